//! A peer that can be called in several ways gets the fastest at each point, by a short untimed race.

use indet_algorithms::{Algorithm, Problem, Text};

use super::{Task, scrub_before};
use crate::clock::{count, timed};
use crate::loops::scrub;

/// The race is on the start of the text, and on the first few searches.
const LETTERS: usize = 1 << 19;
const SEARCHES: usize = 4;
const TRIES: usize = 3;

/// One way to call a library.
pub struct Use {
    /// It becomes the result's `detail`.
    pub name: &'static str,
    pub algorithm: Algorithm,
    /// Whether it is worth a try on this search. This must be quick to tell.
    pub suits: fn(&Problem) -> bool,
}

/// The one of `uses` that searches fastest, if any serves the task.
pub fn fastest<'a>(uses: &'a [Use], task: &Task) -> Option<&'a Use> {
    let suits = |one: &&Use| {
        task.searches(one.algorithm.patterns_per_search()).iter().all(|search| (one.suits)(&search.problem))
    };
    let suited: Vec<&Use> = uses.iter().filter(suits).collect();
    if suited.len() < 2 {
        return suited.first().copied();
    }

    let whole = task.problem.text;
    let start = Text::new(whole.alphabet(), whole.bytes()[..whole.bytes().len().min(LETTERS)].to_vec());
    let raced = suited.into_iter().filter_map(|one| Some((one, estimate(&one.algorithm, task, &start)?)));
    raced.min_by(|(_, a), (_, b)| a.total_cmp(b)).map(|(one, _)| one)
}

/// The nanoseconds that all of the task's searches would take on `text`, unless one is declined.
fn estimate(algorithm: &Algorithm, task: &Task, text: &Text) -> Option<f64> {
    let searches = task.searches(algorithm.patterns_per_search());
    let (tried, mut haystack) = (&searches[..searches.len().min(SEARCHES)], algorithm.prepare_text(text));
    let mut total = 0.0;
    for search in tried {
        task.renew_deadline();
        let matcher = algorithm.prepare(&search.problem).ok()?;
        total += (0..TRIES).fold(f64::INFINITY, |least_ns, _| {
            task.renew_deadline();
            scrub(scrub_before(least_ns));
            least_ns.min(timed(1, || count(&*matcher, &mut haystack)).nanoseconds)
        });
    }
    Some(total * searches.len() as f64 / tried.len() as f64)
}

#[test]
fn a_use_that_is_unsuited_or_declines_is_passed_over() {
    use indet_algorithms::{Alphabet, Pattern};

    let one = |name, algorithm, suits| Use { name, algorithm: *Algorithm::named(algorithm).unwrap(), suits };
    let uses = [
        one("unsuited", "auto", |_| false),
        one("declines", "bms", |_| true),
        one("serves", "naive", |_| true),
    ];
    let dna = Alphabet::dna();
    let (text, patterns) = (Text::new(&dna, "ACACAC".into()), [Pattern::parse(&dna, "CN").unwrap()]);
    let task =
        Task::of(Problem::new(&text, &patterns), indet_config::Mode::Each, std::time::Duration::from_secs(1))
            .unwrap();
    assert_eq!(fastest(&uses, &task).map(|best| best.name), Some("serves"));
    assert!(fastest(&uses[..1], &task).is_none());
}
