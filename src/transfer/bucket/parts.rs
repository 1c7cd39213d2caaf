//! How a file is divided into parts, and what is known of each.

use std::ops::Range;

use super::listing::{ListedPart, Listing, MOST_PARTS};
use crate::host::File;
use crate::transfer::md5::Md5;
use crate::transfer::upload::USUAL_CHUNK_SIZE;
use crate::{CompletedPart, Result};

const SMALLEST_PART: u64 = 5 << 20;

/// All parts but the last have one size, as R2 insists.
#[derive(Clone, Copy)]
pub(super) struct Layout {
    length: u64,
    part_size: u64,
}

impl Layout {
    fn new(length: u64, wanted: u64) -> Self {
        Self {
            length,
            part_size: wanted.max(SMALLEST_PART).max(length.div_ceil(MOST_PARTS.into())),
        }
    }

    pub(super) fn whole(length: u64) -> Self {
        Self::new(length, length)
    }

    /// Where the caller has `chosen` no size, it is one that the `stored` parts fit, if any does.
    pub(super) fn choose(length: u64, chosen: Option<u64>, stored: &Listing) -> Self {
        let usual = Self::new(length, chosen.unwrap_or(USUAL_CHUNK_SIZE));
        let first = stored.numbers().next().filter(|_| chosen.is_none());
        let Some((number, size)) =
            first.and_then(|it| Some((it, stored.versions(it).first()?.size?)))
        else {
            return usual;
        };
        let if_last = length.saturating_sub(size).checked_div((number - 1).into()).unwrap_or(size);
        let mut layouts = [usual, Self::new(length, size), Self::new(length, if_last)].into_iter();
        layouts.find(|layout| layout.misfit(stored).is_none()).unwrap_or(usual)
    }

    /// An empty file has one empty part.
    fn count(self) -> u16 {
        self.length.div_ceil(self.part_size).max(1) as u16
    }

    /// `number` is that of one of the parts.
    fn range(self, number: u16) -> Range<u64> {
        let start = u64::from(number - 1) * self.part_size;
        start..start + self.part_size.min(self.length - start)
    }

    /// The number of a stored part that cannot be one of the file's, in any of its versions.
    pub(super) fn misfit(self, stored: &Listing) -> Option<u16> {
        let fits = |number| stored.versions(number).iter().any(|it| it.fits(&self.range(number)));
        stored.numbers().find(|number| *number > self.count() || !fits(*number))
    }

    pub(super) fn parts(self) -> Vec<FilePart> {
        let part = |number| FilePart {
            range: self.range(number),
            md5: None,
            stored: CompletedPart::new(number, String::new()),
            was_checked: false,
        };
        (1..self.count() + 1).map(part).collect()
    }
}

pub(super) struct FilePart {
    pub(super) range: Range<u64>,
    /// Of the file's range, once that has been read.
    pub(super) md5: Option<Md5>,
    /// What the bucket has said of its copy. The `ETag` is empty until it is known.
    pub(super) stored: CompletedPart,
    /// Whether the bucket was given `Content-MD5`, and so has compared its copy by itself.
    pub(super) was_checked: bool,
}

impl FilePart {
    pub(super) fn number(&self) -> u16 {
        self.stored.part_number
    }

    pub(super) fn size(&self) -> u64 {
        self.range.end - self.range.start
    }

    pub(super) fn lacks_etag(&self) -> bool {
        self.stored.etag.is_empty()
    }

    /// Its bytes, as a file of their own.
    pub(super) fn of(&self, file: &File) -> Result<File> {
        Ok(file.with_content(file.range(self.range.start, self.range.end)?))
    }

    /// Whether its `ETag` is the MD5 of its bytes. `None` for one that is plainly no MD5.
    pub(super) fn matches(&self) -> Option<bool> {
        Md5::parse(&self.stored.etag).map(|etag| Some(etag) == self.md5)
    }

    /// The version whose `ETag` is the MD5 of its bytes.
    pub(super) fn proven_version<'a>(&self, stored: &'a Listing) -> Option<&'a ListedPart> {
        let md5 = self.md5?;
        stored.versions(self.number()).iter().find(|it| Md5::parse(&it.part.etag) == Some(md5))
    }
}

/// The `ETag` that S3 gives to an object which was joined from `parts`.
pub(super) fn joined_etag(parts: &[FilePart]) -> Option<String> {
    let md5 = Md5::of_all(parts.iter().map(|part| Md5::parse(&part.stored.etag)))?;
    Some(format!("{}-{}", md5.hex(), parts.len()))
}

#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::testing::seeded())]

        #[test]
        fn any_file_is_covered_by_parts_that_a_bucket_takes(
            length in prop_oneof![0..50u64 << 20, 0..50u64 << 40, Just(0)],
            chosen in prop::option::of(prop_oneof![1..20u64 << 20, Just(u64::MAX)]),
        ) {
            let parts = Layout::choose(length, chosen, &Listing::default()).parts();
            let ranges: Vec<_> = parts.into_iter().map(|part| part.range).collect();
            let (last, others) = ranges.split_last().unwrap();
            prop_assert!(ranges.len() <= 10_000);
            prop_assert!(ranges.windows(2).all(|pair| pair[0].end == pair[1].start));
            prop_assert!(others.iter().all(|range| range.end - range.start == ranges[0].end));
            prop_assert!(others.is_empty() || ranges[0].end >= 5 << 20);
            prop_assert_eq!((ranges[0].start, last.end), (0, length));
            prop_assert!(length == 0 || !last.is_empty());
        }
    }
}
