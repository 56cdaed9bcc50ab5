//! Tests that the intervals hold the true value about 95% of the time.

use indet_config::{Metric, PointId, SeriesId, X};
use indet_corpora::generate::Stream;
use indet_results::{Answer, Input, Interval, Run, Sample, Trial};
use statrs::distribution::{ContinuousCDF, Normal};

use super::tests::{self, judged};
use super::verdict::Comparison;
use crate::{Precision, estimate};

const RUNS: usize = 1000;
/// The true mean times of `a` at x = 0 to 3. That of `b` is 100, so they cross at 1.5.
const TRUE_A: [f64; 4] = [70.0, 90.0, 110.0, 130.0];

/// A factor that is skewed as times are, and whose mean is 1.
fn factor(stream: &mut Stream, spread: f64) -> f64 {
    const STEPS: usize = 1 << 30;
    let normal = Normal::standard().inverse_cdf((stream.below(STEPS) as f64 + 0.5) / STEPS as f64);
    (spread * normal - spread * spread / 2.0).exp()
}

/// A run in which a trial's inputs move both algorithms by about 25%, and each by 10% of its own.
fn simulate(run: &mut Run, true_a: &[f64], trials: usize, stream: &mut Stream) {
    for (measurements, &true_a) in run.measurements.iter_mut().zip(true_a) {
        let shared: Vec<_> = (0..trials).map(|_| factor(stream, 0.25)).collect();
        for (measurement, mean) in measurements.iter_mut().zip([true_a, 100.0]) {
            let sample = |shared| Sample::of_phases(None, 1e4 * mean * shared * factor(stream, 0.1));
            let samples = shared.iter().map(sample);
            measurement.trials =
                samples.map(|sample| Trial { samples: vec![sample], ..Trial::default() }).collect();
        }
    }
}

/// The share of runs in which `interval` holds `truth`.
fn coverage(claim: &str, trials: usize, truth: f64, interval: impl Fn(&Run) -> Interval) -> f64 {
    let (mut run, mut stream) = (tests::run(claim, [1; 4], [1; 4]), Stream::new(1, claim));
    let mut covered = 0;
    for _ in 0..RUNS {
        simulate(&mut run, &TRUE_A, trials, &mut stream);
        let Interval { low, high, .. } = interval(&run);
        covered += usize::from((low..=high).contains(&truth));
    }
    covered as f64 / RUNS as f64
}

/// The interval that the run's claim is judged on.
fn claimed(run: &Run) -> Interval {
    judged(run).comparisons()[0].estimate
}

const RATIO: &str = "form = 'ratio'\nof = 'a'\nto = 'b'\nmax = 1";

#[test]
fn values_ratios_and_trends_are_covered_about_95_times_in_100() {
    let true_mean = TRUE_A.iter().map(|a| (a / 100.0).powf(0.25)).product();
    let true_change = (130.0_f64 / 70.0).powf(0.9) * (110.0_f64 / 90.0).powf(0.3);
    for trials in [3, 5, 20] {
        let coverages = [
            coverage(RATIO, trials, 70e4, |run| {
                estimate(run, Metric::Total, PointId(0), &SeriesId::resolved("a")).unwrap().interval()
            }),
            coverage(&format!("{RATIO}\nuntil = 0"), trials, 0.7, claimed),
            coverage(&format!("{RATIO}\nover = 'sum'"), trials, 1.0, claimed),
            coverage(&format!("{RATIO}\nover = 'mean'"), trials, true_mean, claimed),
            coverage("form = 'trend'\nof = 'a'\ndirection = 'rises'", trials, true_change, claimed),
        ];
        assert!(coverages.iter().all(|share| (0.925..=0.975).contains(share)), "{trials}: {coverages:?}");
    }
}

/// Stopping as soon as an interval is narrow favours those that are too narrow by chance. That is worst with a single
/// ratio, and where few trials are needed.
#[test]
fn runs_that_stop_by_precision_cover_the_truth_92_times_in_100() {
    const MOST_TRIALS: usize = 100;
    for (points, wanted) in [(1, 0.12), (1, 0.09), (1, 0.06), (4, 0.09)] {
        let (mut run, mut stream) = (tests::run(RATIO, [1; 4], [1; 4]), Stream::new(1, "stopping"));
        run.header.inputs.truncate(points);
        run.measurements.truncate(points);
        let mut covered = 0;
        for _ in 0..RUNS {
            simulate(&mut run, &TRUE_A, MOST_TRIALS, &mut stream);
            let all = run.measurements.clone();
            let is_enough = |&trials: &usize| {
                run.header.inputs.iter_mut().for_each(|input| input.trials = trials);
                for (so_far, all) in run.measurements.iter_mut().flatten().zip(all.iter().flatten()) {
                    so_far.trials = all.trials[..trials].into();
                }
                Precision::of(&run).unwrap().suffices_for(wanted)
            };
            assert!((2..=MOST_TRIALS).find(is_enough).is_some());
            let covers = |(ratio, a): &(&Comparison, f64)| {
                (ratio.estimate.low..=ratio.estimate.high).contains(&(a / 100.0))
            };
            covered += judged(&run).comparisons().iter().zip(TRUE_A).filter(covers).count();
        }
        let share = covered as f64 / (RUNS * points) as f64;
        assert!(share >= 0.92, "{points} points to {wanted}: {share}");
    }
}

/// The ends of a crossover's interval are interpolated between points, which can only widen it.
#[test]
fn a_crossover_is_covered_at_least_as_often() {
    let share = coverage("form = 'crossover'\nof = 'a'\nto = 'b'\nat = 1.5\nwithin = 1", 10, 1.5, claimed);
    assert!((0.94..1.0).contains(&share), "{share}");
}

#[test]
fn chance_seldom_gives_an_answer_however_many_points_there_are() {
    const POINTS: usize = 26;
    for claim in
        [RATIO, "form = 'flatness'\nof = 'a'\nmax = 1.001", "form = 'linearity'\nof = 'a'\nwithin = 0.001"]
    {
        let (mut run, mut stream) = (tests::run(claim, [1; 4], [1; 4]), Stream::new(1, claim));
        run.header.inputs =
            (0..POINTS as u64).map(|x| Input { x: X::Whole(x), ..run.header.inputs[0].clone() }).collect();
        run.header.config.points = vec![run.header.config.points[0].clone(); POINTS];
        run.measurements = vec![run.measurements[0].clone(); POINTS];
        let is_answered = |_: &usize| {
            simulate(&mut run, &[100.0; POINTS], 5, &mut stream);
            judged(&run).answer() != Answer::Inconclusive
        };
        let answered = (0..200).filter(is_answered).count();
        assert!(answered <= 16, "{claim}: {answered} of 200");
    }
}

#[test]
fn pairing_cancels_what_a_trial_does_to_both_sides() {
    let mut run = tests::run(RATIO, [1; 4], [1; 4]);
    simulate(&mut run, &TRUE_A, 50, &mut Stream::new(1, "pairing"));
    let [a, b] = ["a", "b"]
        .map(SeriesId::resolved)
        .map(|name| estimate(&run, Metric::Total, PointId(0), &name).unwrap());
    let width = |interval: Interval| interval.high / interval.low;
    assert!(width((&a / &b).interval()) < width(a.interval()));
}

#[test]
fn trials_that_agree_exactly_still_leave_the_floor_of_timing_noise() {
    let mut run = tests::run(RATIO, [99; 4], [100; 4]);
    for measurement in run.measurements.iter_mut().flatten() {
        measurement.trials = vec![measurement.trials[0].clone(); 30];
    }
    let Interval { low, high, .. } = claimed(&run);
    assert!((high / 0.99 - 1.02).abs() < 1e-9 && (0.99 / low - 1.02).abs() < 1e-9);
}
