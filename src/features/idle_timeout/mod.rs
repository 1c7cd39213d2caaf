//! The longest silence: before the headers, within an upload and between chunks.

mod flow;
mod large_uploads;
mod link;
mod watchdog;

use std::time::Duration;

use self::watchdog::Watchdog;
use crate::Result;
use crate::message::TimeLimit;
use crate::pipeline::{Assembly, Feature, Place, Settings, Spawner};
use crate::sync::Shared;

pub(crate) use self::watchdog::{SLOW_ANSWER_FACTOR, SlowAnswer};

/// That of a transfer whose caller has set none.
const USUAL_LIMIT: Duration = Duration::from_secs(60);

pub(crate) struct IdleTimeout {
    pub(crate) limit: TimeLimit,
    pub(crate) spawner: Spawner,
}

impl Feature for IdleTimeout {
    fn install(self: Shared<Self>, settings: &Settings, call: &mut Assembly) -> Result<()> {
        large_uploads::install(settings, call, Some(&self));
        call.add(Place::IdleTimeout, Shared::new(Watchdog::new(settings, self.limit, true)?));
        Ok(())
    }
}

impl IdleTimeout {
    /// A transfer has a limit unless that was turned off.
    pub(crate) fn install_for_transfer(
        settings: &Settings,
        call: &mut Assembly,
    ) -> Result<Option<TimeLimit>> {
        let chosen = settings.get::<Self>().map(|chosen| chosen.limit);
        if chosen.is_some() || settings.is_turned_off::<Self>() {
            return Ok(chosen);
        }
        large_uploads::install(settings, call, None);
        let limit = TimeLimit { duration: USUAL_LIMIT, option: settings.names.idle_timeout };
        call.add(Place::IdleTimeout, Shared::new(Watchdog::new(settings, limit, false)?));
        Ok(Some(limit))
    }
}
