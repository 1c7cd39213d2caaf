//! What the fuzz targets check. Each panics if a parser is wrong about its input.

mod model;
#[path = "../../src/stream/parse/mod.rs"]
mod parse;

use parse::{EventParser, NdjsonParser, Parser};

/// A size limit, the lengths of the chunks (repeated as needed), and the stream.
pub type Input<'a> = (u8, [u8; 6], &'a [u8]);

/// All that a parser tells of a stream.
#[derive(Debug, Default, PartialEq)]
struct Outcome {
    records: Vec<u8>,
    is_too_long: bool,
    last_id: Option<Vec<u8>>,
    retry: Option<u32>,
}

pub fn check_events(input: Input) {
    check::<EventParser>(input, model::events);
}

pub fn check_ndjson(input: Input) {
    check::<NdjsonParser>(input, model::ndjson);
}

fn check<P: Parser + Default>((limit, lengths, stream): Input, model: fn(&[u8]) -> Outcome) {
    assert_eq!(run::<P>(&[stream], usize::MAX), model(stream), "differs from the model");

    let bytes: Vec<_> = stream.chunks(1).collect();
    let chunks = cut(stream, lengths);
    for limit in [limit.into(), usize::MAX] {
        let whole = run::<P>(&[stream], limit);
        assert_eq!(run::<P>(&bytes, limit), whole, "differs byte by byte");
        assert_eq!(run::<P>(&chunks, limit), whole, "differs in chunks");
    }
}

/// Empty chunks are allowed, so the last one takes whatever is left.
fn cut(mut rest: &[u8], lengths: [u8; 6]) -> Vec<&[u8]> {
    let mut chunks = Vec::new();
    for length in lengths.into_iter().cycle().take(rest.len()) {
        let Some(chunk) = rest.split_off(..usize::from(length)) else { break };
        chunks.push(chunk);
    }
    chunks.push(rest);
    chunks
}

fn run<P: Parser + Default>(chunks: &[&[u8]], limit: usize) -> Outcome {
    let (mut parser, mut records) = (P::default(), Vec::new());
    let is_too_long = chunks.iter().any(|chunk| parser.feed(chunk, limit, &mut records).is_err());
    if !is_too_long {
        parser.end(&mut records).expect("a short stream fits in memory");
    }
    let last_id = parser.last_id().map(Vec::from);
    Outcome { records, is_too_long, last_id, retry: parser.retry() }
}
