//! Says what a figure's sweeps searched: what they hold fixed, and what changes by the way.

use indet_analysis::estimate;
use indet_base::lists::common_and_own;
use indet_base::number::plain;
use indet_base::prose::{capitalised, span};
use indet_config::{ConstraintName, Metric, Mode, Place, Rate, Sweep, Workload};
use indet_results::{Header, Input};

use super::texts;
use crate::choices::selection::Selection;

/// Occurrences per position that change by less than this factor go unmentioned.
const NOTABLE_CHANGE: f64 = 1.5;
/// So do fewer than this, which cost no time to speak of.
const FEW_OCCURRENCES: f64 = 10.0;
/// About a line of a wide figure's caption.
const MOST_LETTERS_ON_PANELS: usize = 170;

/// What the sweep of a point's panel varies.
pub fn x_label(header: &Header, point: usize) -> String {
    let unswept = if header.inputs[point].x.number().is_some() { "Text length (letters)" } else { "Text" };
    header.sweep(point).map_or(unswept, Sweep::label).into()
}

/// The workload for a caption, without full stops. First comes what all the sweeps have in common, then what each has
/// alone if that is little.
pub fn sentences(selection: &Selection) -> Vec<String> {
    let panels = selection.panels();
    let (common, by_panel) =
        common_and_own(&Vec::from_iter(panels.iter().map(|points| facts(selection, points))));
    let with_own = panels.iter().zip(by_panel).filter(|(_, facts)| !facts.is_empty());
    let mut own = Vec::from_iter(
        with_own.map(|(points, facts)| format!("{}: {}", selection.panel_name(points), facts.join("; "))),
    );
    if own.concat().chars().count() > MOST_LETTERS_ON_PANELS && !selection.options.whole_caption {
        own = vec!["The set-up paragraph gives each panel's inputs".into()];
    }
    common.iter().map(|fact| capitalised(fact)).chain(own).collect()
}

fn facts(selection: &Selection, points: &[usize]) -> Vec<String> {
    let header = &selection.run.header;
    let inputs: Vec<_> = points.iter().map(|&point| &header.inputs[point]).collect();
    let workload = &header.config.panels[inputs[0].panel].workload;
    let share = |Rate(rate), of| {
        (rate > 0.0).then(|| format!("{}% of the {of} letters indeterminate", plain(100.0 * rate)))
    };
    let number = |count: Option<usize>, place| {
        count.map(|count| {
            format!(
                "{} indeterminate letter{} in {place}",
                plain(count as f64),
                if count == 1 { "" } else { "s" }
            )
        })
    };

    let facts = [
        Some(format!("text of {} letters ({})", texts::length(&inputs), texts::briefly(&inputs))),
        share(workload.text_indeterminacy, "text"),
        number(workload.in_text, "the text"),
        Some(patterns(&inputs, workload)),
        share(workload.pattern_indeterminacy, "pattern"),
        number(workload.in_each_pattern, "each pattern"),
        (workload.place != Place::Any)
            .then(|| format!("indeterminate letters at the {:?}", workload.place).to_lowercase()),
        random_sets(workload),
        (inputs[0].constraint == ConstraintName::Local).then(|| "local constraint".into()),
        in_step(header.sweep(points[0])),
        occurrences(selection, points),
    ];
    facts.into_iter().flatten().collect()
}

fn in_step(sweep: Option<&Sweep>) -> Option<String> {
    let axes = sweep.into_iter().chain(sweep?.by.as_deref());
    let course = |with: &Sweep| {
        let [first, last] = [0, with.values.len() - 1].map(|step| with.name_of(step, &with.values[step]));
        format!("{} {first} to {last}", with.label().to_lowercase())
    };
    let courses: Vec<_> = axes.flat_map(|axis| axis.in_step().skip(1)).map(course).collect();
    (!courses.is_empty()).then(|| format!("in step with the sweep, {}", courses.join(", and ")))
}

/// Such as `7 patterns of 6 letters`.
pub fn counted_patterns(inputs: &[&Input], workload: &Workload) -> String {
    let count = span(inputs.iter().map(|input| input.patterns), plain);
    let mut words = if count == "1" { "1 pattern".into() } else { format!("{count} patterns") };
    match (workload.shortest_pattern, workload.longest_pattern) {
        (Some(shortest), Some(longest)) => {
            words += &format!(" of {} letters", span([shortest, longest].into_iter(), plain))
        }
        (Some(shortest), None) => words += &format!(" of {shortest} letters or more"),
        (None, Some(longest)) => words += &format!(" of up to {longest} letters"),
        (None, None) => {}
    }
    words
}

fn patterns(inputs: &[&Input], workload: &Workload) -> String {
    let mut words = counted_patterns(inputs, workload);
    words.extend(workload.pattern_corpus.iter().map(|corpus| format!(" ({corpus})")));
    match inputs[0].mode {
        _ if inputs.iter().all(|input| input.patterns == 1) => words,
        Mode::Each => words + ", one at a time",
        Mode::Set => words + ", as one set",
    }
}

/// More occurrences cost time too, so a reader must know where they change along with what is swept.
pub fn occurrences(selection: &Selection, points: &[usize]) -> Option<String> {
    let run = selection.run;
    let mut counts = Vec::new();
    for &point in points {
        let counter =
            run.measurements[point].iter().find(|one| one.by_trial(|trial| trial.matches).is_some())?;
        counts.push(
            estimate(run, Metric::Matches, point, &counter.algorithm).map_or(0.0, |count| count.value()),
        );
    }
    let (least, most) = (counts.iter().copied().reduce(f64::min)?, counts.iter().copied().reduce(f64::max)?);
    let densities =
        || counts.iter().zip(points).map(|(count, &point)| count / run.header.inputs[point].positions());
    if densities().fold(0.0, f64::max) <= NOTABLE_CHANGE * densities().fold(f64::MAX, f64::min) {
        return None;
    }

    if most < FEW_OCCURRENCES {
        return None;
    }
    let (first, last) = (counts[0], counts[counts.len() - 1]);
    let show = |count: f64| plain(count.round());
    // Sampling makes a count waver, so a trend need not be strict.
    let is_near = |one: f64, other: f64| one.max(other) <= NOTABLE_CHANGE * one.min(other);
    let has_trend = run.header.inputs[points[0]].x.number().is_some()
        && run.header.inputs[points[0]].y.is_none()
        && !is_near(first, last)
        && is_near(first.min(last), least)
        && is_near(first.max(last), most);
    let course = match has_trend {
        true => {
            format!("{} from {} to {}", if first < last { "rises" } else { "falls" }, show(first), show(last))
        }
        false => format!("lies between {} and {}", show(least), show(most)),
    };
    (show(least) != show(most)).then(|| format!("the number of occurrences {course}"))
}

/// Such as `8 random sets of 3 letters`, without what is swept.
pub fn random_sets(Workload { sets, set_size, .. }: &Workload) -> Option<String> {
    let (count, size) =
        (sets.map(|count| format!("{count} ")), set_size.map(|size| format!(" of {size} letters")));
    (count.is_some() || size.is_some())
        .then(|| format!("{}random sets{}", count.unwrap_or_default(), size.unwrap_or_default()))
}
