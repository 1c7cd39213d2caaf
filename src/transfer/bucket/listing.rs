//! The parts that a bucket says it has.

use std::ops::Range;

use super::CompletedPart;

pub(super) const MOST_PARTS: u16 = 10_000;

/// Far above that of any service's `ETag` or checksum, so that no list can fill the memory.
const LONGEST_FIELD: usize = 1024;

const ALGORITHMS: [&str; 5] = ["CRC32", "CRC32C", "CRC64NVME", "SHA1", "SHA256"];

/// The versions of each part, from the first. SeaweedFS lists one for each time that it was sent.
#[derive(Default)]
pub(super) struct Listing(Vec<Vec<ListedPart>>);

impl Listing {
    pub(super) fn add(&mut self, version: ListedPart) {
        let number = usize::from(version.part.part_number);
        self.0.resize_with(number.max(self.0.len()), Vec::new);
        self.0[number - 1].push(version);
    }

    pub(super) fn versions(&self, number: u16) -> &[ListedPart] {
        self.0.get(usize::from(number - 1)).map_or(&[], Vec::as_slice)
    }

    /// Those of the parts that are there, in order.
    pub(super) fn numbers(&self) -> impl Iterator<Item = u16> {
        (1..self.0.len() as u16 + 1).filter(|number| !self.versions(*number).is_empty())
    }
}

pub(super) struct ListedPart {
    pub(super) part: CompletedPart,
    /// Supabase gives none.
    pub(super) size: Option<u64>,
}

impl ListedPart {
    /// `field` gives the text under one of S3's names, or none.
    pub(super) fn read(field: &dyn Fn(&str) -> String) -> Option<Self> {
        let (number, size) = (part_number(&field("PartNumber"))?, field("Size"));
        let size = if size.is_empty() { None } else { Some(size.parse().ok()?) };
        let checksums = checksums(&|algorithm| field(&format!("Checksum{algorithm}")));
        let part = CompletedPart { checksums, ..CompletedPart::new(number, field("ETag")) };
        (1..=LONGEST_FIELD).contains(&part.etag.len()).then_some(Self { part, size })
    }

    pub(super) fn fits(&self, range: &Range<u64>) -> bool {
        self.size.is_none_or(|size| size == range.end - range.start)
    }
}

/// `value_of` gives the checksum by an algorithm, or none.
pub(super) fn checksums(value_of: &dyn Fn(&str) -> String) -> Vec<(String, String)> {
    let mut checksums = Vec::new();
    for algorithm in ALGORITHMS {
        let value = value_of(algorithm);
        if (1..=LONGEST_FIELD).contains(&value.len()) {
            checksums.push((format!("Checksum{algorithm}"), value));
        }
    }
    checksums
}

pub(super) fn part_number(text: &str) -> Option<u16> {
    let number: u64 = text.parse().ok()?;
    (1..=MOST_PARTS.into()).contains(&number).then_some(number as u16)
}
