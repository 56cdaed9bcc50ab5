//! `memchr::memmem`, restarted one letter after each match.

use indet_algorithms::{Algorithm, Haystack, Matcher, Sink, Unsupported};
use indet_base::catalog::MEMMEM;
use memchr::memmem::Finder;

pub const PEER: Algorithm = MEMMEM.prepared_by(|problem| {
    let needle = problem.patterns[0].as_bytes().ok_or_else(|| Unsupported::new("the pattern has a set"))?;
    Ok(Box::new(Memmem(Finder::new(needle).into_owned())))
});

struct Memmem(Finder<'static>);

impl Matcher for Memmem {
    fn search(&self, haystack: &mut Haystack, sink: &mut Sink) {
        let (text, mut from) = (haystack.bytes(), 0);
        while let Some(offset) = self.0.find(&text[from..]) {
            sink.report(0, from + offset);
            from += offset + 1;
        }
    }
}
