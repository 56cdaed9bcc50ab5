//! One experiment in the running text of a paper, in TeX. No sentence has its full stop yet.

use indet_base::escape::latex;
use indet_base::lists::{common_and_own, grouped};
use indet_base::number::plain;
use indet_base::prose::{capitalised, listed};
use indet_config::{Code, ConstraintName, Mode, Place, Rate, Sweep, Workload};
use indet_results::{Header, Input};

use super::citations::{self, cited};
use super::remarks::Remark;
use super::{marks, texts, workload};
use crate::choices::selection::Selection;

/// The sentences on an experiment. With `is_named` they name it, since it is one of several.
pub fn sentences(selection: &Selection, is_named: bool) -> Vec<String> {
    let (ids, title) = (selection.algorithms(), latex(&selection.run.header.config.title));
    let subject = if is_named { format!("In the experiment ``{title}'' we") } else { "We".into() };
    let mut sentences = vec![format!("{subject} measured {}", algorithms(selection, &ids))];

    let panels = selection.panels();
    let (common, by_panel) =
        common_and_own(&Vec::from_iter(panels.iter().map(|points| clauses(selection, points))));
    sentences.extend(common.iter().map(|clause| capitalised(clause)));
    for (points, own) in panels.iter().zip(by_panel) {
        let name = latex(&selection.panel_name(points));
        sentences.extend((!own.is_empty()).then(|| format!("In the panel ``{name}'', {}", own.join("; "))));
    }

    sentences.extend(external_code(selection, &ids));
    for (remark, ids) in Remark::all(selection, &ids) {
        let names = Vec::from_iter(ids.into_iter().map(|id| name(selection, id)));
        sentences.push(remark.sentence(&listed(&names, "and")));
    }
    sentences.extend(marks::all(selection.run).iter().map(|mark| latex(mark)));
    sentences
}

fn name(selection: &Selection, id: &str) -> String {
    selection.tex_names().latex(&selection.names.algorithm(id))
}

/// How the user's own contestants among `ids` were built, and who timed them.
fn external_code(selection: &Selection, ids: &[&str]) -> Vec<String> {
    let header = &selection.run.header;
    let (own, mut makers) = (header.config.external_contestants(), Vec::new());
    for &id in ids {
        let members = header.config.members_of(id);
        for (external, _) in
            own.iter().filter(|(external, _)| external.name == id || members.contains(&external.name))
        {
            let flags = header
                .compiler_flags
                .get(&external.name)
                .map(|flags| format!(" and the flags \\texttt{{{}}}", latex(flags)));
            let compiler =
                header.compiler_of(external).map(|compiler| latex(&compiler) + &flags.unwrap_or_default());
            let maker = (compiler, name(selection, id));
            if (maker.0.is_some() || matches!(external.code, Code::Command(_))) && !makers.contains(&maker) {
                makers.push(maker);
            }
        }
    }
    let sentence = |same: Vec<(Option<String>, String)>| {
        let names = listed(&Vec::from_iter(same.iter().map(|(_, name)| name.clone())), "and");
        match &same[0].0 {
            Some(compiler) => format!("We compiled {names} with {compiler}, and indet took the times"),
            None => format!("For {names}, the program took its own times and reported them to indet"),
        }
    };
    grouped(makers, |(compiler, _)| compiler.clone()).into_iter().map(sentence).collect()
}

/// Neighbours from one source share its citation.
fn algorithms(selection: &Selection, ids: &[&str]) -> String {
    let keys_of = |id: &str| citations::of_algorithm(selection.run, id);
    let mut names = Vec::new();
    for family in ids.chunk_by(|one, other| keys_of(one) == keys_of(other)) {
        for (index, id) in family.iter().enumerate() {
            names.push(cited(name(selection, id), if index + 1 == family.len() { keys_of(id) } else { &[] }));
        }
    }
    listed(&names, "and")
}

/// What a panel searched. Each can stand as a sentence.
fn clauses(selection: &Selection, points: &[usize]) -> Vec<String> {
    let header = &selection.run.header;
    let inputs = Vec::from_iter(points.iter().map(|&point| &header.inputs[point]));
    let workload = &header.config.panels[inputs[0].panel].workload;
    let clauses = [
        Some(format!("the text has {} letters, {}", texts::length(&inputs), texts::origin(header, &inputs))),
        Some(patterns(header, &inputs, workload)),
        indeterminate_letters(workload),
        workload::random_sets(workload).map(|sets| format!("the indeterminate letters are {sets}")),
        (inputs[0].constraint == ConstraintName::Local)
            .then(|| "matches are under the local constraint".into()),
        header.sweep(points[0]).map(varied),
        workload::occurrences(selection, points),
    ];
    clauses.into_iter().flatten().collect()
}

fn patterns(header: &Header, inputs: &[&Input], workload: &Workload) -> String {
    let corpus =
        workload.pattern_corpus.as_ref().map(|name| format!(" from {}", texts::corpus(header, name)));
    let manner = match inputs[0].mode {
        _ if inputs.iter().all(|input| input.patterns == 1) => "",
        Mode::Each => ", one at a time",
        Mode::Set => ", all at once",
    };
    format!(
        "we search for {}{}{manner}",
        workload::counted_patterns(inputs, workload),
        corpus.unwrap_or_default()
    )
}

fn indeterminate_letters(workload: &Workload) -> Option<String> {
    let amount = |Rate(rate), count: Option<usize>, of: &str| {
        let share = (rate > 0.0).then(|| format!("{}\\%", plain(100.0 * rate)));
        Some(format!("{} of the letters of {of}", share.or(count.map(|count| plain(count as f64)))?))
    };
    let patterns = if workload.in_each_pattern.is_some() { "each pattern" } else { "the patterns" };
    let amounts = [
        amount(workload.text_indeterminacy, workload.in_text, "the text"),
        amount(workload.pattern_indeterminacy, workload.in_each_pattern, patterns),
    ];
    let amounts = Vec::from_iter(amounts.into_iter().flatten());
    let place = match workload.place {
        Place::Any => None,
        Place::Left => Some("at its left end"),
        Place::Middle => Some("in its middle"),
        Place::Right => Some("at its right end"),
    };
    let clauses = [
        (!amounts.is_empty()).then(|| format!("we make {} indeterminate", listed(&amounts, "and"))),
        place.map(|place| format!("a pattern's indeterminate letters stand {place}")),
    ];
    clauses.into_iter().flatten().reduce(|first, second| format!("{first}, and {second}"))
}

fn varied(sweep: &Sweep) -> String {
    let course = |sweep: &Sweep| {
        let name = |step: usize| latex(&sweep.name_of(step, &sweep.values[step]));
        let are_numbers = sweep.names.is_none() && sweep.values.iter().all(|value| value.number().is_some());
        match sweep.values.len() {
            2.. if are_numbers => {
                format!("{} from {} to {}", quantity(sweep), name(0), name(sweep.values.len() - 1))
            }
            _ => quantity(sweep),
        }
    };
    let axis = |axis: &Sweep| Vec::from_iter(axis.in_step().map(course)).join(", and in step with it ");
    format!(
        "we vary {}",
        Vec::from_iter([sweep].into_iter().chain(sweep.by.as_deref()).map(axis)).join(", and ")
    )
}

fn quantity(sweep: &Sweep) -> String {
    let words = match sweep.parameter.as_str() {
        "text.length" => "the length of the text",
        "text.copies" => "the number of copies of the text",
        "text.wrap" => "the width of the text's lines",
        "text.random" => "the alphabet",
        "text.corpus" | "text.periodic" | "text.fibonacci" => "the text",
        "text.indeterminacy" => "the share of indeterminate letters in the text",
        "text.indeterminate_letters" => "the number of indeterminate letters in the text",
        "patterns.corpus" | "patterns.from" | "patterns.skip" => "the source of the patterns",
        "patterns.count" => "the number of patterns",
        "patterns.length" => "the length of the patterns",
        "patterns.min_length" => "the least length of the patterns",
        "patterns.max_length" => "the greatest length of the patterns",
        "patterns.indeterminacy" => "the share of indeterminate letters in the patterns",
        "patterns.indeterminate_letters" => "the number of indeterminate letters in each pattern",
        "alphabet.unused" => "the share of the alphabet that is indeterminate but unused",
        "repeats" | "trials" => return format!("the number of {}", sweep.parameter),
        _ => {
            return format!(
                "the {}",
                latex(&sweep.label().to_lowercase().replace("patterns.", "number of "))
            );
        }
    };
    let is_size = sweep.parameter == "text.random" && sweep.values[0].number().is_some();
    if is_size { format!("the size of {words}") } else { words.into() }
}
