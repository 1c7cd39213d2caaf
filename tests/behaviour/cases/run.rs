//! Takes the steps of one row, and checks what the server and the hooks saw.

use far_fetch::RequestBuilder;

use super::Checked;
use super::call::Started;
use super::compare::{compare, describe_request, equal};
use super::hooks::Context;
use super::options::on_client;
use super::row::{Action, Call, Object, OneOf, Row, Step};
use crate::support::*;

struct Run {
    id: String,
    controls: FarFetch,
    context: Context,
    calls: Vec<Started>,
    #[cfg(target_arch = "wasm32")]
    cookies: Vec<String>,
}

pub async fn run(row: Row) -> Checked {
    let mut run = Run {
        id: row.id.clone(),
        // The other origin has connections to spare while replies are held.
        controls: FarFetch::builder().base_url(other_origin()).build()?,
        context: Context::new(),
        calls: Vec::new(),
        #[cfg(target_arch = "wasm32")]
        cookies: Vec::new(),
    };
    let verdict = run.check(row).await;
    #[cfg(target_arch = "wasm32")]
    run.cookies.iter().for_each(|cookie| set_cookie(&format!("{cookie}; max-age=0")));
    verdict
}

async fn wait_for(what: String, is_done: impl AsyncFn() -> bool) -> Checked {
    match eventually(is_done).await {
        true => Ok(()),
        false => Err(format!("gave up waiting for {what}").into()),
    }
}

impl Run {
    async fn check(&mut self, row: Row) -> Checked {
        // As text, which needs no preflight.
        let replies = row.replies.unwrap_or(json!([])).to_string();
        let script = self.control("POST", "script").body_text(replies);
        script.await.map_err(|error| format!("{error}: {:?}", error.body_text()))?;
        let builder = FarFetch::builder().base_url(format!("{}/play/{}", origin(), self.id));
        let set = |to, option| on_client(to, option, &self.context);
        self.context.client = Some(row.client.into_iter().try_fold(builder, set)?.build()?);

        for step in row.steps {
            self.take(Step::parse(step)?).await?;
        }
        for call in &self.calls {
            call.finish().await?;
        }

        let log = self.log().await;
        let expected = match row.requests {
            Some(OneOf::First(count)) => vec![Object::new(); count],
            Some(OneOf::Second(requests)) => requests,
            None => vec![Object::new(); log.len()],
        };
        equal(&log.len().into(), &expected.len().into(), "the number of requests")?;
        for (index, (seen, expected)) in log.iter().zip(&expected).enumerate() {
            compare(&describe_request(seen, &self.id), expected, &format!("request {index}"))?;
        }
        if let Some(expected) = row.most_in_flight {
            let most = log.iter().map(|seen| seen.in_flight).max();
            equal(&most.into(), &expected.into(), "the most requests in flight")?;
        }
        compare(&self.context.heard(), &row.heard, "what was heard")
    }

    async fn take(&mut self, step: Step) -> Checked {
        match step {
            Step::Call(call) => self.start(*call)?.finish().await?,
            Step::Start(call) => _ = self.start(*call)?,
            Step::Await(name) => self.named(&name)?.finish().await?,
            Step::Abort(name) => {
                let call = self.named(&name)?;
                call.dropper.abort();
                call.finish().await?;
            }
            Step::Held(index) => self.reaches(index, "held").await?,
            Step::Closed(index) => self.reaches(index, "closed-early").await?,
            Step::Release(index) => {
                self.reaches(index, "held").await?;
                self.control("POST", "release").query(&[("index", index)]).await?;
            }
            Step::Sent(count) => {
                let have_arrived = async || self.log().await.len() >= count;
                wait_for(format!("{count} requests"), have_arrived).await?;
                pause().await;
                equal(&self.log().await.len().into(), &count.into(), "the requests so far")?;
            }
            Step::Heard(hook, count) => {
                let has_heard = async || self.context.heard()[&hook].get(count - 1).is_some();
                wait_for(format!("{hook} to hear {count}"), has_heard).await?;
            }
            Step::Do(Action::Pause) => pause().await,
            Step::Do(Action::PassLimit) => pass_limit().await,
            #[cfg(target_arch = "wasm32")]
            Step::Do(Action::FireSignal) => self.context.controller.abort(),
            #[cfg(target_arch = "wasm32")]
            Step::Cookie(cookie) => {
                set_cookie(&cookie);
                self.cookies.push(cookie);
            }
        }
        Ok(())
    }

    fn start(&mut self, call: Call) -> Checked<&Started> {
        let number = self.calls.len();
        self.calls.push(Started::new(call, number, &self.context)?);
        Ok(&self.calls[number])
    }

    fn named(&self, name: &str) -> Checked<&Started> {
        let call = self.calls.iter().find(|call| call.name == name);
        Ok(call.ok_or_else(|| format!("no call is named {name:?}"))?)
    }

    fn control(&self, method: &str, route: &str) -> RequestBuilder {
        self.controls.request(method, format!("/{route}/{}", self.id))
    }

    async fn log(&self) -> Vec<Echo> {
        self.control("GET", "log").json().await.unwrap()
    }

    async fn reaches(&self, index: usize, state: &str) -> Checked {
        let has_state = async || self.log().await.get(index).is_some_and(|it| it.state == state);
        wait_for(format!("request {index} to be {state}"), has_state).await
    }
}
