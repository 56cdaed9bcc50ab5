use std::path::Path;

use indet_config::{Form, SeriesId, X};
use indet_results::{Answer, Input, Measurement, Run, Sample, Status, Trial, Verified};

use super::judge;
use super::verdict::Judgement;
use super::verdict::Verdict::{self, Fails, Holds, Inconclusive};

/// Times of `a` and `b` at x = 0, 1, 2 and 3, each with a median 10% above its minimum.
pub fn run(claim: &str, a: [u64; 4], b: [u64; 4]) -> Run {
    let mut run =
        indet_results::read(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/fixtures/format-1"))
            .unwrap();
    let inputs = "text.corpus = 'english'\npatterns.list = ['a']\nsweep = { parameter = 'seed', values = [0, 1, 2, 3] }";
    let config = format!("algorithms = ['a', 'b']\n{inputs}\n[[claims]]\nclaim = 'so'\n{claim}");
    run.header.config = toml::from_str(&config).unwrap();
    run.header.inputs =
        (0..4).map(|x| Input { panel: 0, x: X::Whole(x), ..run.header.inputs[0].clone() }).collect();
    run.measurements =
        (0..4).map(|point| vec![measurement("a", a[point]), measurement("b", b[point])]).collect();
    run
}

fn measurement(name: &str, time: u64) -> Measurement {
    let samples = [100, 110, 110].map(|percent| Sample::of_phases(None, (time * percent) as f64)).into();
    Measurement {
        trials: vec![Trial { samples, ..Trial::default() }],
        verified: Verified::Positions,
        ..Measurement::new(name)
    }
}

pub fn judged(run: &Run) -> Judgement<'_> {
    judge(&run.header.config.claims[0], run)
}

/// The worst verdict on any comparison of the run's claim.
fn worst(run: &Run) -> Verdict {
    judged(run).comparisons().iter().filter_map(|one| one.verdict).max().unwrap()
}

/// The worst verdicts for three curves of `a`, against a `b` that stays at 100.
fn verdicts(claim: &str, curves: [[u64; 4]; 3]) -> [Verdict; 3] {
    curves.map(|a| worst(&run(claim, a, [100; 4])))
}

const ALL_THREE: [Verdict; 3] = [Holds, Inconclusive, Fails];

#[test]
fn ordering() {
    let claim = "form = 'ordering'\norder = ['a', ['b']]";
    assert_eq!(verdicts(claim, [[80; 4], [80, 80, 95, 80], [80, 95, 120, 80]]), ALL_THREE);
    assert_eq!(
        verdicts(&format!("{claim}\nover = 'sum'"), [[50, 50, 50, 150], [100; 4], [50, 50, 50, 400]]),
        ALL_THREE
    );
    assert_eq!(
        verdicts(
            &format!("{claim}\nuntil = 2\nmetric = 'throughput'"),
            [[80, 80, 80, 900], [99; 4], [120; 4]]
        ),
        ALL_THREE
    );
}

#[test]
fn ratio() {
    let claim = "form = 'ratio'\nof = 'a'\nto = 'b'\nmin = 1.5\nmax = 2.5";
    assert_eq!(verdicts(claim, [[200; 4], [200, 155, 200, 200], [200, 200, 200, 300]]), ALL_THREE);
    assert_eq!(
        verdicts(&format!("{claim}\nover = 'mean'"), [[100, 400, 100, 400], [245; 4], [100; 4]]),
        ALL_THREE
    );
}

#[test]
fn paired_ratios_are_each_a_condition() {
    let claim = "form = 'ratio'\nof = ['a', 'b']\nto = ['b', 'a']\nmax = 1.5";
    assert_eq!(verdicts(&format!("{claim}\npaired = true"), [[100; 4], [70; 4], [200; 4]]), ALL_THREE);
    assert_eq!(verdicts(claim, [[100; 4], [70; 4], [200; 4]]), [Holds; 3]);
}

#[test]
fn values_choose_points() {
    let claim = "form = 'ordering'\norder = ['a', 'b']";
    let curves = [[50, 50, 50, 200], [50, 50, 100, 200], [50, 50, 200, 200]];
    assert_eq!(verdicts(&format!("{claim}\nvalues = [0.0, 2]"), curves), ALL_THREE);
}

#[test]
fn crossover() {
    let claim = "form = 'crossover'\nof = 'a'\nto = 'b'\nat = 1.5\nwithin = 0.5";
    assert_eq!(verdicts(claim, [[40, 60, 140, 160], [92, 97, 103, 108], [20, 30, 40, 160]]), ALL_THREE);
    assert_eq!(verdicts(claim, [[50; 4], [150; 4], [50, 200, 200, 200]]), [Fails; 3]);
    let run = run(claim, [40, 60, 160, 160], [100; 4]);
    assert_eq!(judged(&run).comparisons()[0].value(), Some(1.4));
}

#[test]
fn each_pair_has_its_own_crossover_and_the_claim_is_about_the_first_that_comes() {
    let claim = "form = 'crossover'\nof = ['b', 'a']\nto = ['b', 'b']\npaired = true\nat = 1.5\nwithin = 0.5";
    let mut run = run(claim, [40, 60, 160, 160], [100; 4]);
    for at_point in &mut run.measurements {
        at_point.push(measurement("c", 50));
    }
    let Form::Crossover { pairs, .. } = &mut run.header.config.claims[0].form else { panic!() };
    pairs[0].of = vec![SeriesId::resolved("c")];
    let judgement = judged(&run);
    let found = judgement.comparisons().iter().map(|one| (one.estimate.value, one.verdict));
    assert_eq!(Vec::from_iter(found), [(f64::INFINITY, None), (1.4, Some(Holds))]);
    assert_eq!(judgement.answer(), Answer::Holds);
}

#[test]
fn linearity() {
    let claim = "form = 'linearity'\nof = 'a'\nwithin = 0.12";
    assert_eq!(
        verdicts(claim, [[100, 200, 300, 400], [100, 220, 290, 400], [100, 400, 1600, 6400]]),
        ALL_THREE
    );
}

#[test]
fn flatness() {
    assert_eq!(
        verdicts(
            "form = 'flatness'\nof = ['a', 'b']\nmax = 1.2",
            [[100, 105, 100, 101], [100, 118, 100, 100], [100, 100, 150, 100]]
        ),
        ALL_THREE
    );
}

#[test]
fn trend() {
    assert_eq!(
        verdicts(
            "form = 'trend'\nof = 'a'\nto = 'b'\ndirection = 'falls'",
            [[200, 150, 120, 90], [100, 99, 98, 97], [90, 120, 150, 200]]
        ),
        ALL_THREE
    );
}

#[test]
fn a_trend_is_not_decided_by_its_ends() {
    let verdict = |a| worst(&run("form = 'trend'\nof = 'a'\ndirection = 'rises'", a, [100; 4]));
    assert_eq!([verdict([100, 900, 20, 130]), verdict([130, 20, 900, 100])], [Fails, Holds]);
}

#[test]
fn winner() {
    assert_eq!(
        verdicts(
            "form = 'winner'\nwinners = ['a', 'a', 'b', 'b']",
            [[50, 50, 150, 150], [50, 98, 150, 150], [50; 4]]
        ),
        ALL_THREE
    );
}

#[test]
fn an_answer_tells_a_claim_that_holds_in_places_from_one_that_holds_nowhere() {
    let answer = |keys, a| {
        judged(&run(&format!("form = 'ordering'\norder = ['a', 'b']\n{keys}"), a, [100; 4])).answer()
    };
    assert_eq!(answer("", [50; 4]), Answer::Holds);
    assert_eq!(answer("share = 0.75", [50, 50, 50, 200]), Answer::Holds);
    assert_eq!(answer("share = 0.75", [50, 50, 100, 200]), Answer::Partly);
    assert_eq!(answer("share = 0.75", [50, 50, 200, 200]), Answer::Fails);
    assert_eq!(answer("share = 0.75", [100, 100, 100, 200]), Answer::Inconclusive);
    assert_eq!(answer("", [50, 50, 50, 200]), Answer::Partly);
    assert_eq!(answer("", [50, 50, 50, 100]), Answer::Partly);
    assert_eq!(answer("", [100, 100, 100, 200]), Answer::Fails);
    assert_eq!(answer("", [100; 4]), Answer::Inconclusive);
}

#[test]
fn a_timeout_loses_only_if_a_timed_pass_met_it_and_a_missing_contestant_decides_nothing() {
    let answer = |claim: &str, status, over_budget| {
        let mut run = run(claim, [80; 4], [100; 4]);
        run.measurements[2][1] = Measurement { status, over_budget, ..Measurement::new("b") };
        let judgement = judged(&run);
        assert!(judgement.comparisons().get(2).is_none_or(|comparison| comparison.value().is_none()));
        judgement.answer()
    };
    let leads = "form = 'ordering'\norder = ['a', 'b']";
    let trails = "form = 'ordering'\norder = ['b', 'a']\nvalues = [2]";
    assert_eq!(answer(leads, Status::Timeout, true), Answer::Holds);
    assert_eq!(answer(trails, Status::Timeout, true), Answer::Fails);
    assert_eq!(answer(trails, Status::Timeout, false), Answer::Inconclusive);
    for status in [Status::Unavailable, Status::Wrong] {
        assert_eq!(answer(leads, status, false), Answer::Inconclusive);
    }
    assert_eq!(answer("form = 'flatness'\nof = 'b'\nmax = 2", Status::Timeout, true), Answer::Inconclusive);
}

#[test]
fn a_rivals_timeout_never_weakens_a_claim_but_ones_own_does() {
    let answer = |claim: &str| {
        let mut run = run(claim, [80; 4], [100; 4]);
        run.measurements.iter_mut().for_each(|at_point| at_point.push(measurement("c", 200)));
        run.measurements[2][1].fail(Status::Timeout, String::new());
        if let Form::Ratio { pairs, .. } = &mut run.header.config.claims[0].form {
            pairs[0].to.extend(claim.contains("# or c").then(|| SeriesId::resolved("c")));
        }
        judged(&run).answer()
    };
    let leads = "form = 'ordering'\norder = ['a', 'b']\n";
    for keys in [
        "",
        "metric = 'search'",
        "metric = 'throughput'",
        "over = 'mean'",
        "over = 'sum'",
        "values = [2] # or c",
    ] {
        assert_eq!(answer(&format!("{leads}{keys}")), Answer::Holds, "{keys}");
    }
    assert_eq!(answer("form = 'winner'\nwinners = ['a', 'a', 'a', 'a']"), Answer::Holds);
    assert_eq!(answer("form = 'ratio'\nof = 'b'\nto = 'a'\nmin = 1.1"), Answer::Holds);

    // A timeout alone shows that a contestant is slower in all, but not by how much, nor in which phase.
    assert_eq!(answer(&format!("{leads}values = [2]")), Answer::Holds);
    assert_eq!(answer(&format!("{leads}values = [2]\nmetric = 'search'")), Answer::Inconclusive);
    assert_eq!(answer("form = 'ratio'\nof = 'a'\nto = 'b'\nmax = 0.1\nvalues = [2]"), Answer::Inconclusive);
    let of_a_program = "values = [2]\n[contestants.b]\ncommand = ['b']";
    assert_eq!(answer(&format!("{leads}{of_a_program}")), Answer::Inconclusive);

    assert_eq!(answer("form = 'ratio'\nof = 'b'\nto = 'a'\nmax = 2"), Answer::Partly);
    assert_eq!(answer("form = 'ratio'\nof = 'a'\nto = 'b'\nmin = 0.5\nmax = 1"), Answer::Partly);
}

#[test]
fn stored_times_of_a_matcher_that_failed_the_brief_check_win_no_claim() {
    let mut run = run("form = 'ordering'\norder = ['a', 'b']", [50; 4], [100; 4]);
    run.header.failed_checks.insert("a".into(), "it misses an occurrence".into());
    assert_eq!(judged(&run).answer(), Answer::Inconclusive);
}
