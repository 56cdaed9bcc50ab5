//! Measures one trial: verify every contestant, then time them in interleaved rounds, and retake what was disturbed.

use std::rc::Rc;

use indet_corpora::generate::Stream;
use indet_results::{Measurement, Status};
use indet_timing::contestants::{Contestant, NotTimed, Ready, Task, Timer, guarded};

use crate::quality::{Host, JudgedTiming, Monitor, Timings};

/// A step is tried so often at most, should pauses never cease.
const TRIES_ACROSS_PAUSES: usize = 8;

/// A contestant that is still being timed.
struct Running<'a> {
    /// The contestant's place among the point's contestants.
    index: usize,
    contestant: &'a dyn Contestant,
    timer: Box<dyn Timer + 'a>,
    timings: Timings,
}

/// `order` shuffles each round. Calls `progress` after the verification and after each round.
pub fn measure(
    task: &Task,
    contestants: &[Rc<dyn Contestant>],
    repeats: usize,
    order: &mut Stream,
    monitor: &mut Monitor<impl Host>,
    progress: impl Fn(),
) -> Vec<Measurement> {
    let (mut measurements, mut running) = (Vec::new(), Vec::new());
    for (index, contestant) in contestants.iter().enumerate() {
        let mut measurement = Measurement::new(contestant.name());
        match without_pause(&monitor.host, |_| contestant.verify(task)) {
            Ok(Ready { timer, verified, detail, needs_fresh_process, trial }) => {
                measurement =
                    Measurement { verified, detail, needs_fresh_process, trials: vec![trial], ..measurement };
                let timings = Timings::new(task.whole().len(), timer.is_divisible(), repeats);
                running.push(Running { index, contestant: &**contestant, timer, timings });
            }
            Err(failure) => failure.record(&mut measurement),
        }
        measurements.push(measurement);
    }
    progress();

    for _ in 0..repeats {
        order.shuffle(&mut running, usize::MAX);
        running.retain_mut(|one| {
            let outcome = one.take_turn(task, monitor);
            outcome.map_err(|failure| failure.record(&mut measurements[one.index])).is_ok()
        });
        progress();
    }

    while !running.iter().all(|one| one.timings.lacking().is_empty()) && monitor.is_patient() {
        running.retain_mut(|one| {
            let parts = one.timings.lacking();
            if parts.is_empty() || !monitor.wait_for_pass() || !monitor.is_patient() {
                return true;
            }
            let outcome = monitor.as_extra(|monitor| one.pass(task, &parts, monitor));
            outcome.map_err(|failure| failure.record(&mut measurements[one.index])).is_ok()
        });
    }

    for Running { index, timings, .. } in running {
        let trial = &mut measurements[index].trials[0];
        (trial.matches, trial.samples) =
            (timings.matches(), timings.into_samples(|core| monitor.vouches_for(core)));
    }
    measurements
}

/// Tries `step` again if the run was stopped in it, since its time or its timeout then means nothing. It is told
/// whether the try before has failed.
fn without_pause<T>(
    host: &impl Host,
    mut step: impl FnMut(bool) -> Result<T, NotTimed>,
) -> Result<T, NotTimed> {
    let (mut tries, mut has_failed) = (0, false);
    loop {
        let before = host.paused();
        let outcome = guarded(|| step(has_failed));
        tries += 1;
        let is_at_fault = outcome.as_ref().is_err_and(|failure| failure.status != Status::Timeout);
        if host.paused() == before || is_at_fault || tries == TRIES_ACROSS_PAUSES {
            return outcome;
        }
        has_failed = outcome.is_err();
    }
}

impl<'a> Running<'a> {
    /// Makes the passes of one round.
    fn take_turn(&mut self, task: &'a Task, monitor: &mut Monitor<impl Host>) -> Result<(), NotTimed> {
        let all = Vec::from_iter(0..self.timings.parts.len());
        for passes in 1.. {
            monitor.wait_for_pass();
            self.pass(task, &all, monitor)?;
            if passes >= self.timings.passes_per_sample() {
                break;
            }
        }
        Ok(())
    }

    /// Times the parts with these `indices`, and checks their counts.
    fn pass(
        &mut self,
        task: &'a Task,
        indices: &[usize],
        monitor: &mut Monitor<impl Host>,
    ) -> Result<(), NotTimed> {
        let parts: Vec<_> = indices.iter().map(|&index| self.timings.parts[index].clone()).collect();
        let timings = without_pause(&monitor.host, |has_failed| {
            // Its process may have been ended, or be in the middle of a reply.
            if has_failed {
                self.timer = self.contestant.verify(task)?.timer;
            }
            self.timer.pass(&parts).map_err(NotTimed::in_a_timed_pass)
        })?;
        for ((&index, part), timing) in indices.iter().zip(parts).zip(timings) {
            let expected = task.matches(part);
            if let Some(count) = timing.matches.filter(|&count| count != expected) {
                let detail = format!("a timed pass counted {count} occurrences, not {expected}");
                return Err(NotTimed::new(Status::Wrong, detail));
            }
            let clean = monitor.judge(&timing.core, task.timing.is_probed);
            self.timings.add(index, JudgedTiming { timing, clean });
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use std::path::Path;
    use std::sync::atomic::{AtomicUsize, Ordering};
    use std::time::Duration;

    use indet_algorithms::{Algorithm, Haystack, Matcher, Model, SimdLevel, Sink};
    use indet_config::ConfigSource;
    use indet_study::case::CaseMaker;
    use indet_timing::contestants::BuiltIn;

    use super::*;
    use crate::quality::RealHost;
    use crate::quality::full_width::FullWidth;
    use crate::quality::patience::Patience;

    struct Fake(fn(&mut Sink));

    impl Matcher for Fake {
        fn search(&self, _: &mut Haystack, sink: &mut Sink) {
            self.0(sink);
        }
    }

    /// Measures `algorithm` beside `bms`, where the pattern occurs at 1 and 4. `progress` follows each round.
    fn outcome(algorithm: Algorithm, progress: impl Fn()) -> Measurement {
        let source = "algorithms = ['bms']\ntext = { periodic = 'xab', length = 6 }\npatterns.list = ['ab']";
        let config = ConfigSource::parse(Path::new("test.toml"), source.into()).unwrap().config().unwrap();
        let case = CaseMaker::default().make(&config.points[0].setup).unwrap();
        let task = Task::new(&case, SimdLevel::best(), Duration::from_millis(200)).unwrap();
        let contestants = [algorithm, *Algorithm::named("bms").unwrap()]
            .map(|algorithm| Rc::new(BuiltIn::new(algorithm)) as _);
        let host = RealHost::new(None, false);
        let monitor = &mut Monitor::new(host, FullWidth::unknown(), Patience::new(1.0));
        let mut measurements =
            measure(&task, &contestants, 3, &mut Stream::new(1, "order"), monitor, progress);
        assert_eq!(
            (
                measurements[1].status,
                measurements[1].trials[0].matches,
                measurements[1].trials[0].samples.len()
            ),
            (Status::Ok, Some(2), 3)
        );
        assert_eq!(measurements[0].trials.is_empty(), measurements[0].status != Status::Ok);
        measurements.swap_remove(0)
    }

    macro_rules! fake {
        ($search:expr) => {
            Algorithm::new("fake", "", Model::Exact, |_| Ok(Box::new(Fake($search))))
        };
    }

    #[test]
    fn the_right_count_at_wrong_positions_is_wrong() {
        let measurement =
            outcome(fake!(|sink| [1, 3].into_iter().for_each(|start| sink.report(0, start))), || ());
        assert_eq!(measurement.status, Status::Wrong);
        assert!(measurement.detail.contains("false occurrence of pattern 1 at 3"), "{}", measurement.detail);
    }

    #[test]
    fn a_matcher_that_goes_wrong_after_verification_is_caught() {
        static ROUNDS: AtomicUsize = AtomicUsize::new(0);
        let tiring = fake!(|sink| [1, 4]
            .into_iter()
            .skip(ROUNDS.load(Ordering::Relaxed) / 2)
            .for_each(|start| sink.report(0, start)));
        let measurement = outcome(tiring, || _ = ROUNDS.fetch_add(1, Ordering::Relaxed));
        assert_eq!(measurement.status, Status::Wrong);
        assert!(measurement.detail.contains("counted 1 occurrences, not 2"), "{}", measurement.detail);
    }

    #[test]
    fn memory_is_what_a_matcher_allocates_whatever_it_declares() {
        let modest = fake!(|sink| {
            std::hint::black_box(vec![0_u8; 70_000]);
            [1, 4].into_iter().for_each(|start| sink.report(0, start));
        });
        assert_eq!(outcome(modest, || ()).trials[0].memory_bytes, Some(70_000 + size_of::<Fake>() as u64));
    }

    #[test]
    fn a_panic_or_a_passed_budget_is_only_a_status() {
        assert_eq!(outcome(fake!(|_| panic!("on purpose")), || ()).status, Status::Crashed);
        assert_eq!(
            outcome(fake!(|_| std::thread::sleep(Duration::from_millis(300))), || ()).status,
            Status::Timeout
        );
    }

    #[test]
    fn only_a_timed_pass_puts_a_matcher_over_the_budget() {
        static ROUNDS: AtomicUsize = AtomicUsize::new(0);
        let slow_once_verified = fake!(|sink| {
            std::thread::sleep(Duration::from_millis(if ROUNDS.load(Ordering::Relaxed) == 0 {
                2
            } else {
                300
            }));
            [1, 4].into_iter().for_each(|start| sink.report(0, start));
        });
        for is_verified in [true, false] {
            let measurement = outcome(slow_once_verified, || _ = ROUNDS.fetch_add(1, Ordering::Relaxed));
            assert_eq!((measurement.status, measurement.over_budget), (Status::Timeout, is_verified));
        }
    }
}
