//! Whether the bucket's copy of each part is the file's.
//!
//! An `ETag` is most often the MD5 of the bytes that arrived. Under KMS or a customer's key it only
//! looks like one, and differs each time. So where none matches, one part is sent again, with
//! `Content-MD5` if the bucket takes that. A match then shows that the others were damaged.

use super::part_sender::PartSender;
use super::parts::FilePart;
use super::refusal::Failure;
use crate::features::client_state::ClientState;
use crate::features::concurrency::Queue;
use crate::pipeline::Settings;
use crate::sync::Shared;
use crate::transfer::trust::{UploadOrigins, Verdicts};
use crate::{Error, ErrorKind, Result};

/// What can be true of an origin's buckets.
#[derive(Clone, Copy, Debug)]
pub(super) enum Habit {
    /// Their `ETag`s are no MD5s.
    Opaque,
    /// They take a `Content-MD5` that is not signed, and that is the only proof to be had.
    TakesMd5,
}

/// What a client has found out about its buckets, so that it asks only once.
pub(super) struct EtagHabits {
    verdicts: Option<Shared<dyn Verdicts>>,
    trials: Shared<Queue>,
}

impl EtagHabits {
    pub(super) fn of(settings: &Settings) -> Result<Self> {
        let verdicts = settings.get().map(|UploadOrigins(verdicts)| verdicts.clone());
        Ok(Self { verdicts, trials: ClientState::of(settings)?.store.get() })
    }

    pub(super) fn has(&self, origin: &str, habit: Habit) -> bool {
        self.verdicts.as_ref().and_then(|all| all.get(&format!("{habit:?} {origin}"))) == Some(true)
    }

    fn set(&self, origin: &str, habit: Habit, is_so: bool) {
        self.verdicts.iter().for_each(|all| all.set(&format!("{habit:?} {origin}"), is_so));
    }
}

impl PartSender<'_> {
    /// Sends again whatever has arrived damaged.
    pub(super) async fn prove(&mut self) -> Result<(), Failure> {
        let (habits, operations) = (self.session.habits, self.session.operations);
        let origin = operations.origin();
        // Even with no retries, it takes a second try to tell damage from encryption.
        let mut tries_left = operations.rules.policy.rules.retries().max(1);
        loop {
            let shows_md5s = self.shows_md5s();
            if shows_md5s {
                habits.set(&origin, Habit::Opaque, false);
            }
            let is_doubtful = |part: &FilePart| {
                part.matches() == Some(false) && (shows_md5s || !part.was_checked)
            };
            let Some(last) = self.parts.iter().rposition(is_doubtful) else { return Ok(()) };
            let mut turn = habits.trials.join(1, false);
            if !shows_md5s {
                turn.wait().await;
            }
            if habits.has(&origin, Habit::Opaque) {
                return Ok(());
            }
            tries_left = tries_left.checked_sub(1).ok_or_else(|| self.damage(last))?;
            if shows_md5s {
                drop(turn);
                self.send_again(&is_doubtful).await?;
            } else if self.is_opaque_on_trial(last).await? {
                habits.set(&origin, Habit::Opaque, true);
                habits.set(&origin, Habit::TakesMd5, self.parts[last].was_checked);
                return Ok(());
            }
        }
    }

    fn shows_md5s(&self) -> bool {
        self.parts.iter().any(|part| part.matches() == Some(true))
    }

    /// The same wrong `ETag` twice is the same damage twice, unless the bucket has checked the bytes.
    async fn is_opaque_on_trial(&mut self, index: usize) -> Result<bool, Failure> {
        let before = self.parts[index].stored.clone();
        self.send_again(&|part| part.number() == before.part_number).await?;
        let part = &self.parts[index];
        Ok(part.matches() == Some(false) && (part.was_checked || part.stored.etag != before.etag))
    }

    fn damage(&self, index: usize) -> Error {
        let subject = match self.upload_id {
            Some(_) => format!("part {}", self.parts[index].number()),
            None => "the file".into(),
        };
        let message = format!(
            "The bucket's `ETag` for {subject} is not the MD5 of its bytes, though they were sent \
             again. They are changed on the way, or else this bucket needs `verify` turned off"
        );
        Error::new(ErrorKind::Decode, message)
    }
}
