//! A cookie's `Expires`, by section 5.1.1 of RFC 6265: the parts may come in any order, among any
//! other text, and the zone is always UTC.

use std::ops::RangeInclusive;

use time::{Date, Month, OffsetDateTime, Time};

const MONTHS: [&str; 12] =
    ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];

pub(super) fn parse(text: &str) -> Option<OffsetDateTime> {
    let (mut time, mut day, mut month, mut year) = (None, None, None, None);
    let is_delimiter = |char: char| char.is_ascii() && !char.is_ascii_alphanumeric() && char != ':';
    for token in text.split(is_delimiter) {
        _ = fill(&mut time, clock(token))
            || fill(&mut day, number(token, 1..=2))
            || fill(&mut month, month_of(token))
            || fill(&mut year, number(token, 2..=4));
    }
    let year = match year? {
        year @ 0..70 => year + 2000,
        year @ 70..100 => year + 1900,
        year => year,
    };
    let (hour, minute, second) = time?;
    let date = Date::from_calendar_date(year.into(), month?, day? as u8).ok()?;
    Some(date.with_time(Time::from_hms(hour, minute, second).ok()?).assume_utc())
}

/// Whether `part` was still missing, and is now found.
fn fill<T>(part: &mut Option<T>, found: Option<T>) -> bool {
    part.is_none() && found.map(|found| *part = Some(found)).is_some()
}

/// The number that `token` starts with, if that has so many digits.
fn number(token: &str, digits: RangeInclusive<usize>) -> Option<u16> {
    let length = token.bytes().take_while(u8::is_ascii_digit).count();
    token.get(..length).filter(|_| digits.contains(&length))?.parse().ok()
}

fn clock(token: &str) -> Option<(u8, u8, u8)> {
    let mut fields = token.split(':').map(|field| Some(number(field, 1..=2)? as u8));
    Some((fields.next()??, fields.next()??, fields.next()??))
}

fn month_of(token: &str) -> Option<Month> {
    let name = token.get(..3)?;
    let index = MONTHS.iter().position(|month| month.eq_ignore_ascii_case(name))?;
    Some(Month::January.nth_next(index as u8))
}
