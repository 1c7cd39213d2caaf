//! What a Rust request's options add up to.
//!
//! Function pointers and trait objects stand where a direct call, or even a field's destructor,
//! would link a feature that the app never uses.

use std::mem::take;
use std::rc::Rc;

use wasm_bindgen::JsValue;

use super::caller::Reporter;
use super::client::Client;
use super::options::Step;
use crate::cancel::Cancel;
use crate::encoding::{Draft, JsonText, path_params, set_json};
use crate::route::Route;
use crate::{Error, Headers, QueryFormat, Request, Result};

type Deadline = (f64, fn(&mut Cancel, f64));

pub(super) struct Plan {
    pub(super) client: Rc<Client>,
    pub(super) headers: Headers,
    pub(super) init: JsValue,
    pub(super) data: Option<Rc<String>>,
    pub(super) body: JsValue,
    encoder: Option<Box<dyn Encoder>>,
    path: Option<Box<dyn PathFiller>>,
    pub(super) watch: Option<fn(&mut Cancel, JsValue) -> Result<()>>,
    pub(super) deadline: Option<Deadline>,
    pub(super) reporter: Option<Reporter>,
    pub(super) map_error: Option<Rc<dyn Fn(Error) -> Error>>,
}

impl Plan {
    #[inline(never)]
    pub(super) fn new(client: Rc<Client>) -> Self {
        Self {
            client,
            headers: Headers::default(),
            init: JsValue::UNDEFINED,
            data: None,
            body: JsValue::UNDEFINED,
            encoder: None,
            path: None,
            watch: None,
            deadline: None,
            reporter: None,
            map_error: None,
        }
    }

    pub(super) fn apply(&mut self, steps: &[Step], route: &mut Route) -> Result<()> {
        steps.iter().try_for_each(|step| step(self, route))
    }

    /// Called by whatever can make the request more than a JSON body.
    pub(super) fn encoding(&mut self) -> &mut Encoding {
        self.encoder.get_or_insert_with(|| Box::<Encoding>::default()).settings()
    }

    pub(super) fn add_path_param(&mut self, param: (String, String)) {
        self.path.get_or_insert_with(|| Box::<PathParams>::default()).add(param);
    }

    pub(super) fn encode(&mut self, method: &str, url: &str) -> Result<Request> {
        let mut url = match &self.client.hooks.base_url {
            Some((base, join)) => join(base, url)?,
            None => url.into(),
        };
        if let Some(path) = &self.path {
            url = path.fill(&url)?;
        }
        let (headers, body, init) =
            (take(&mut self.headers), take(&mut self.body), take(&mut self.init));
        let mut request = Request::new(method.into(), url, headers, body, init);
        let data = self.data.as_ref().map(|json| JsonText(json));
        match (&self.encoder, data) {
            (Some(encoder), _) => encoder.encode(data, &mut request)?,
            // With no encoder, no header was set.
            (None, Some(JsonText(json))) => set_json(json.into(), &mut request),
            (None, None) => {}
        }
        Ok(request)
    }
}

/// The query and the form.
#[derive(Default)]
pub(super) struct Encoding {
    pub(super) params: Vec<Rc<String>>,
    pub(super) files: Option<Vec<(String, JsValue)>>,
    pub(super) format: QueryFormat,
}

trait Encoder {
    fn settings(&mut self) -> &mut Encoding;
    fn encode(&self, data: Option<JsonText>, request: &mut Request) -> Result<()>;
}

impl Encoder for Encoding {
    fn settings(&mut self) -> &mut Encoding {
        self
    }

    fn encode(&self, data: Option<JsonText>, request: &mut Request) -> Result<()> {
        let params: Vec<_> = self.params.iter().map(|json| JsonText(json)).collect();
        let (files, format) = (self.files.as_deref(), self.format);
        Draft { params: &params, data: data.as_ref(), files, format, write_query: None }
            .encode(request)
    }
}

type PathParams = Vec<(String, String)>;

trait PathFiller {
    fn add(&mut self, param: (String, String));
    fn fill(&self, url: &str) -> Result<String>;
}

impl PathFiller for PathParams {
    fn add(&mut self, param: (String, String)) {
        self.push(param);
    }

    fn fill(&self, url: &str) -> Result<String> {
        path_params::fill(url, &|wanted| {
            let param = self.iter().rfind(|(name, _)| name == wanted);
            Ok(param.map(|(_, value)| value.clone()).unwrap_or_default())
        })
    }
}
