//! A client for the playground's API, from one source for browsers and servers.

mod error;
mod links;

pub use api_types::{NewPerson, Person, Receipt, Visitor};
pub use error::Error;
pub use far_fetch::Part;
use far_fetch::{Auth, ClientBuilder, FarFetch, RequestBuilder, Retry};
use futures_util::{Stream, TryStreamExt, stream};

pub type Result<T> = std::result::Result<T, Error>;

#[derive(Clone, Debug)]
pub struct Playground(FarFetch);

impl Playground {
    pub fn new(origin: &str, key: &str) -> Result<Self> {
        Self::from_builder(FarFetch::builder().retry(Retry::default()), origin, key)
    }

    /// For an app with its own timeouts, layers or transport.
    pub fn from_builder(builder: ClientBuilder, origin: &str, key: &str) -> Result<Self> {
        let builder =
            builder.base_url(format!("{origin}/api")).auth(Auth::header("X-Api-Key", key));
        Ok(Self(builder.build()?))
    }

    /// Whom the key belongs to.
    pub async fn account(&self) -> Result<Visitor> {
        Ok(self.0.get("/account").json().await?)
    }

    pub async fn person(&self, id: u64) -> Result<Person> {
        Ok(self.0.get("/people/{id}").path_param("id", id).json().await?)
    }

    pub async fn add_person(&self, person: &NewPerson) -> Result<Person> {
        Ok(self.0.post("/people").body_json(person).json().await?)
    }

    /// Everyone. A page is fetched when the one before it has been read.
    pub fn people(&self, per_page: u32) -> impl Stream<Item = Result<Person>> + use<> {
        let (sdk, first) = (self.clone(), self.0.get("/people").query(&[("perPage", per_page)]));
        let pages = stream::try_unfold(Some(first), move |request| sdk.clone().page(request));
        pages.map_ok(|people| stream::iter(people.into_iter().map(Ok))).try_flatten()
    }

    /// The people of one page, and the request for the next.
    async fn page(
        self,
        request: Option<RequestBuilder>,
    ) -> Result<Option<(Vec<Person>, Option<RequestBuilder>)>> {
        let Some(request) = request else { return Ok(None) };
        let response = request.await?;
        // Should a link lead to another origin, `Auth` keeps the key from it.
        let next = links::next_page(&response)?.map(|url| self.0.get(url));
        Ok(Some((response.json().await?, next)))
    }

    /// `file` may be a `Part::path` on a server, a `Part::blob` in a browser, or bytes in either.
    pub async fn upload(&self, file: Part) -> Result<Receipt> {
        Ok(self.0.post("/uploads").part("file", file).json().await?)
    }
}
