//! An experiment that has passed every check, and is ready to be timed.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;
use std::time::SystemTime;

use indet_algorithms::{Pattern, SimdLevel};

use super::Options;
use super::brief_check::failed_checks;
use crate::basics::escape::shell;
use crate::basics::files::file_name;
use crate::basics::machine::{Build, Machine};
use crate::basics::{Failure, Result, terminal};
use crate::case::{Case, CaseMaker};
use crate::config::{self, Entry, Outside, Overrides, Plan, Point, Source};
use crate::contestants::{self, Contestant, Identified};
use crate::results::{Explained, FORMAT_VERSION, Header, Input};
use crate::study::Bundle;

/// What all the experiments of one command are run on.
pub struct Platform {
    pub label: String,
    pub machine: Machine,
    pub build: Build,
    /// The version of the Valgrind that will count the work, if any will.
    pub valgrind: Option<String>,
}

pub struct Experiment {
    source: Source,
    pub plan: Plan,
    pub header: Header,
    pub bundle: Bundle,
    /// By point and trial: what its case was when it was checked.
    checked: Vec<Vec<Input>>,
    /// By panel.
    pub contestants: Vec<Vec<Rc<dyn Contestant>>>,
}

impl Experiment {
    /// Makes every case once, so that no fault in any of them can come after timing has begun.
    pub fn prepare(
        source: Source,
        options: &Options,
        maker: &mut CaseMaker,
        platform: &Platform,
    ) -> Result<Self> {
        let Platform { label, machine, build, valgrind } = platform;
        let plan = plan(&source, options.overrides)?;
        let Field { by_panel, outside } = Field::gather(&source, &plan, options)?;

        let (mut checked, mut lengths) = (Vec::new(), BTreeSet::new());
        for point in &plan.points {
            let mut inputs = Vec::new();
            for trial in 0..point.setup.trials {
                let case = make_case(&source, &plan, point, trial, maker)?;
                lengths.extend(case.patterns.iter().map(Pattern::len));
                inputs.push(case.input(point));
            }
            checked.push(inputs);
        }
        let failed_checks = failed_checks(&plan.outline, &outside, &lengths, &source.shown);

        let headers = Vec::from_iter(outside.values().flat_map(|own| own.headers.clone()));
        let bundle = Bundle::gather(&source, plan.draft.clone(), &headers)?;

        let header = Header {
            format_version: FORMAT_VERSION,
            experiment: source.experiment.clone(),
            label: label.clone(),
            date: humantime::format_rfc3339_seconds(SystemTime::now()).to_string(),
            command: command(&source, options, build, !outside.is_empty()),
            quick: options.overrides.quick,
            shard: options.shard,
            machine: machine.clone(),
            build: build.clone(),
            external: outside.into_iter().map(|(name, own)| (name, own.identity)).collect(),
            failed_checks,
            changes: source.changes(),
            config: bundle
                .config
                .clone()
                .outline(options.overrides)
                .map_err(|fault| source.failure(&fault))?,
            study: Some(bundle.manifest.clone()),
            inputs: checked.iter().map(|trials| Input::of_trials(&trials[0], &trials[1..])).collect(),
            explained: valgrind.as_ref().map(|version| Explained {
                valgrind: version.into(),
                sample: plan.outline.count_limits,
                period: plan.outline.period.clone(),
            }),
            full_width: None,
        };
        Ok(Self { source, plan, header, bundle, checked, contestants: by_panel })
    }

    /// Makes the case of a trial again, and makes sure that it is still the one that was checked.
    pub fn case(&self, index: usize, trial: usize, maker: &mut CaseMaker) -> Result<Case> {
        let point = &self.plan.points[index];
        let case = make_case(&self.source, &self.plan, point, trial, maker)?;
        if case.input(point) != self.checked[index][trial] {
            return Err(Failure::Input(format!(
                "{}: an input file changed during the run",
                self.source.shown
            )));
        }
        Ok(case)
    }
}

pub fn plan(source: &Source, overrides: Overrides) -> Result<Plan> {
    let built_in = contestants::all();
    let plan =
        source.plan(&Vec::from_iter(built_in.iter().map(|contestant| contestant.name())), overrides)?;
    if plan.outline.panels.iter().any(|panel| panel.workload.has_stray_patterns) {
        terminal::warn(&format!(
            "{}: `text.random` is swept, but the patterns keep the letters of `patterns.random`; \
            write `random = true` there to draw them from the text's",
            source.shown
        ));
    }
    Ok(plan)
}

pub fn make_case(
    source: &Source,
    plan: &Plan,
    point: &Point,
    trial: usize,
    maker: &mut CaseMaker,
) -> Result<Case> {
    maker.make(&point.setup.of_trial(trial)).map_err(|fault| source.failure(&plan.place(point, fault)))
}

/// The contestants of an experiment.
#[derive(Default)]
struct Field {
    by_panel: Vec<Vec<Rc<dyn Contestant>>>,
    /// By name, so that each is compiled once.
    outside: BTreeMap<String, Identified>,
}

impl Field {
    fn gather(source: &Source, plan: &Plan, options: &Options) -> Result<Self> {
        let mut field = Self::default();
        for (index, panel) in plan.outline.panels.iter().enumerate() {
            let mut contestants = Vec::new();
            for entry in &panel.entries {
                let contestant = match entry {
                    Entry::Named(name) => contestants::named(name),
                    Entry::Outside(outside) if options.allow_external => field.outside(source, outside),
                    Entry::Outside(Outside { name, .. }) => Err(format!(
                        "`{name}` is not indet's, so this config runs code; read it, then add --allow-external"
                    )),
                };
                let refuse = |message| source.failure(&plan.fault_in_entry(index, entry, message));
                contestants.push(contestant.map_err(refuse)?);
            }
            field.by_panel.push(contestants);
        }
        Ok(field)
    }

    fn outside(&mut self, source: &Source, outside: &Outside) -> Result<Rc<dyn Contestant>, String> {
        if !self.outside.contains_key(&outside.name) {
            self.outside.insert(outside.name.clone(), contestants::outside(outside, &source.folder)?);
        }
        Ok(self.outside[&outside.name].contestant.clone())
    }
}

/// The command that repeats the run, without the paths and names of this machine.
fn command(source: &Source, options: &Options, build: &Build, runs_outside_code: bool) -> String {
    let (changes, source) = (source.changes(), source.original());
    let is_this = |known: &Source| known.experiment == source.experiment && known.text == source.text;
    let is_built_in = config::built_in().iter().any(is_this);
    let config =
        if is_built_in { source.experiment.clone() } else { format!("./{}", file_name(&source.shown)) };

    let (overrides, simd) = (options.overrides, options.simd.name());
    let words = [
        Some(if build.features == "hyperscan, sassy" { "cargo peers" } else { "indet" }.into()),
        Some(shell(&config)),
        overrides.quick.then(|| "--quick".into()),
        overrides.repeats.map(|repeats| format!("--repeats {repeats}")),
        overrides.trials.map(|trials| format!("--trials {trials}")),
        overrides.seed.map(|seed| format!("--seed {seed}")),
        (simd != SimdLevel::best().name()).then(|| format!("--simd {simd}")),
        options.explain.then(|| "--explain".into()),
        options.strict.then(|| "--strict".into()),
        runs_outside_code.then(|| "--allow-external".into()),
    ];
    let changes = changes.iter().map(|change| format!("--set {}", shell(change)));
    words.into_iter().flatten().chain(changes).collect::<Vec<String>>().join(" ")
}
