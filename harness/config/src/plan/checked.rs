//! What an experiment compares, shows and claims: the checked config, which stored results need too.

use std::collections::{BTreeMap, BTreeSet};

use indet_base::lists::distinct;
use indet_base::{check_known, unknown};
use serde::{Deserialize, Serialize};

use crate::claims::spec::ClaimSpec;
use crate::claims::variants;
use crate::file::ConfigFile;
use crate::file::entry::bests;
use crate::file::period::PeriodSpec;
use crate::{
    Best, Claim, ConstraintName, CountLimits, Entry, External, Fault, FigureSpec, Metric, Period, Sweep,
    TableSpec, Workload, fault,
};

const MAX_BUDGET_SECONDS: f64 = 1e6;

/// A checked config. It is stored as the file that it was made from, and checked again when it is read.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "ConfigFile", into = "ConfigFile")]
pub struct Config {
    pub title: String,
    pub paper: Option<String>,
    pub note: Option<String>,
    pub seed: u64,
    pub repeats: usize,
    pub trials: usize,
    /// Seconds for one pass over a point's patterns.
    pub budget: f64,
    /// At least one.
    pub panels: Vec<PanelConfig>,
    pub bests: Vec<Best>,
    pub figure: FigureSpec,
    /// What figures and tables call an algorithm, in place of its usual name.
    pub labels: BTreeMap<String, String>,
    pub tables: Vec<TableSpec>,
    pub claims: Vec<Claim>,
    pub count_limits: CountLimits,
    pub(crate) file: ConfigFile,
}

#[derive(Clone, Debug, PartialEq)]
pub struct PanelConfig {
    /// Empty in a config without `[[panels]]`.
    pub name: String,
    /// At least one, and each with a name of its own.
    pub entries: Vec<Entry>,
    /// The names in `algorithms`, each that of an entry or of a [`Best`]. They are shown by default.
    pub series: Vec<String>,
    pub constraint: ConstraintName,
    pub sweep: Option<Sweep>,
    pub workload: Workload,
}

impl Config {
    /// Each contestant of the user's own, once for each constraint that it stands under.
    pub fn external_contestants(&self) -> Vec<(&External, ConstraintName)> {
        let entries =
            self.panels.iter().flat_map(|panel| panel.entries.iter().map(move |entry| (entry, panel)));
        distinct(entries.filter_map(|(entry, panel)| match entry {
            Entry::External(external) => Some((external, external.constraint.unwrap_or(panel.constraint))),
            Entry::BuiltIn(_) => None,
        }))
    }

    /// The names of the contestants and of the series that are the best of several, each once.
    pub fn series_names(&self) -> Vec<String> {
        Vec::from_iter(BTreeSet::from_iter(names(&self.panels, &self.bests)))
    }

    /// The members of the series `name`. There are none unless it is the best of several.
    pub fn members_of(&self, name: &str) -> &[String] {
        self.best(name).map_or(&[], |best| &best.members)
    }

    pub fn best(&self, name: &str) -> Option<&Best> {
        self.bests.iter().find(|best| best.name.eq_ignore_ascii_case(name))
    }

    pub fn table(&self, metric: Metric) -> Option<&TableSpec> {
        self.tables.iter().find(|table| table.metric == metric)
    }

    /// Takes the claims of `later`, another version of this experiment, in place of its own. It leaves out
    /// those that name an algorithm or a panel which it lacks.
    pub fn adopt_claims(&mut self, later: &Self) {
        let contestants = KnownNames(names(&self.panels, &self.bests));
        let is_possible = |claim: &ClaimSpec| {
            contestants.check("", &claim.algorithms()).is_ok()
                && claim.panels().all(|name| self.panels.iter().any(|panel| panel.name == *name))
        };
        let ConfigFile { mut claims, mut variants, setting, .. } = later.file.clone();
        claims.retain(is_possible);
        variants::retain(&mut variants, &claims, is_possible);
        if let Ok(config) = (ConfigFile { claims, variants, setting, ..self.file.clone() }).try_into() {
            *self = config;
        }
    }

    /// Takes from `later`, another version of this experiment, what its figure and its tables show. Nothing changes
    /// if that names an algorithm or a panel which it lacks.
    pub fn adopt_figure(&mut self, later: &Self) {
        let mut file = ConfigFile { figure: later.figure.clone(), ..self.file.clone() };
        for table in &mut file.tables {
            table.series =
                later.table(table.metric).map_or(table.series.take(), |theirs| theirs.series.clone());
        }
        if let Ok(config) = file.try_into() {
            *self = config;
        }
    }

    /// The period machine, if it names one.
    pub fn period(&self) -> Result<Option<Period>, Fault> {
        self.file.period.as_ref().map(PeriodSpec::check).transpose()
    }

    pub fn has_named_panels(&self) -> bool {
        !self.file.panels.is_empty()
    }
}

impl From<Config> for ConfigFile {
    fn from(config: Config) -> Self {
        config.file
    }
}

impl TryFrom<ConfigFile> for Config {
    type Error = Fault;

    fn try_from(file: ConfigFile) -> Result<Self, Fault> {
        if !(file.budget > 0.0 && file.budget <= MAX_BUDGET_SECONDS) {
            let message = format!("`budget` must be above 0 and at most {MAX_BUDGET_SECONDS} seconds");
            return Err(fault("budget", message));
        }

        let (bests, mut panels) = (bests(&file)?, Vec::new());
        for index in 0..file.panel_count() {
            let in_panel = |fault: Fault| Fault { key: file.key_in(index, &fault.key), ..fault };
            panels.push(panel(&file, index, &bests).map_err(in_panel)?);
        }

        let contestants = KnownNames(names(&panels, &bests));
        contestants.check("figure.series", file.figure.series.iter().flatten())?;
        contestants.check("figure.relative_to", &file.figure.relative_to)?;
        check_figure_panels(&file.figure, &panels)?;
        check_tables(&file.tables, &contestants)?;
        for (name, label) in &file.labels {
            let key = format!("labels.{name}");
            contestants.check(&key, [name])?;
            if label.trim().is_empty() {
                return Err(fault(key, format!("the label of `{name}` is empty")));
            }
        }

        Ok(Self {
            title: file.title.clone(),
            paper: file.paper.clone(),
            note: file.note.clone(),
            seed: file.seed,
            repeats: file.repeats,
            trials: file.trials,
            budget: file.budget,
            panels,
            bests,
            figure: file.figure.clone(),
            labels: file.labels.clone(),
            tables: file.tables.clone(),
            claims: claims(&file, &contestants)?,

            count_limits: file.explain.unwrap_or_default().check()?,
            file,
        })
    }
}

/// The names of a config's contestants, which are all that its figure, tables and claims may mention.
struct KnownNames(Vec<String>);

impl KnownNames {
    fn check<'a>(&self, key: &str, names: impl IntoIterator<Item = &'a String>) -> Result<(), Fault> {
        check_known("algorithm (in this config)", names, &self.0).map_err(|message| fault(key, message))
    }
}

/// The names of the panels' entries, and of the `bests` that have a member among them.
fn names(panels: &[PanelConfig], bests: &[Best]) -> Vec<String> {
    let entries: Vec<_> = panels.iter().flat_map(|panel| &panel.entries).map(Entry::name).collect();
    let present = bests.iter().filter(|best| best.members.iter().any(|member| entries.contains(member)));
    [&entries[..], &Vec::from_iter(present.map(|best| best.name.clone()))].concat()
}

fn panel(file: &ConfigFile, index: usize, bests: &[Best]) -> Result<PanelConfig, Fault> {
    let panel = file.panel(index);
    let is_name_taken = (0..index).any(|earlier| file.panel(earlier).name == panel.name);
    if !file.panels.is_empty() && (panel.name.is_empty() || is_name_taken) {
        return Err(fault(format!("panels.{index}.name"), "each panel needs a `name` of its own"));
    } else if panel.algorithms.is_empty() {
        return Err(fault("algorithms", "`algorithms` must name at least one; see `indet list algorithms`"));
    }

    let (mut entries, mut series) = (Vec::<Entry>::new(), Vec::<String>::new());
    for (position, typed) in panel.algorithms.iter().enumerate() {
        let meant = Entry::parse(typed, file)?;
        let best = bests.iter().find(|best| best.name.eq_ignore_ascii_case(typed));
        let name = best.map_or_else(|| meant[0].name(), |best| best.name.clone());
        if series.iter().any(|earlier| earlier.eq_ignore_ascii_case(&name)) {
            return Err(fault(format!("algorithms.{position}"), format!("`{name}` is listed twice")));
        }
        series.push(name);
        // A member of several series is measured once.
        for entry in meant {
            if entries.iter().all(|earlier| !earlier.name().eq_ignore_ascii_case(&entry.name())) {
                entries.push(entry);
            }
        }
    }

    panel.sweep.map(Sweep::check).transpose()?;
    Ok(PanelConfig {
        name: panel.name.into(),
        entries,
        series,
        constraint: panel.constraint,
        sweep: panel.sweep.cloned(),
        workload: Workload::of(&panel),
    })
}

fn check_figure_panels(figure: &FigureSpec, panels: &[PanelConfig]) -> Result<(), Fault> {
    if figure.panels.as_ref().is_some_and(Vec::is_empty) {
        return Err(fault("figure.panels", "`panels` must name at least one"));
    }
    let known = Vec::from_iter(panels.iter().map(|panel| &panel.name));
    check_known("panel", figure.panels.iter().flatten(), &known)
        .map_err(|message| fault("figure.panels", message))
}

fn check_tables(tables: &[TableSpec], contestants: &KnownNames) -> Result<(), Fault> {
    for (index, table) in tables.iter().enumerate() {
        contestants.check(&format!("tables.{index}.series"), table.series.iter().flatten())?;
        if tables[..index].iter().any(|earlier| earlier.metric == table.metric) {
            return Err(fault(format!("tables.{index}.metric"), "an earlier table has this metric"));
        }
        for name in table.published.keys() {
            contestants.check(&format!("tables.{index}.published.{name}"), [name])?;
        }
    }
    Ok(())
}

fn claims(file: &ConfigFile, contestants: &KnownNames) -> Result<Vec<Claim>, Fault> {
    let panels: Vec<_> = file.panels.iter().map(|panel| panel.name.as_str()).collect();
    let usual_basis = file.usual_basis();
    variants::check_names(&file.variants, &file.claims)?;
    let mut claims = Vec::new();
    for (index, spec) in file.claims.iter().enumerate() {
        let key = format!("claims.{index}");
        let check = |(setting, spec): (_, ClaimSpec)| {
            let claim = spec.clone().check(usual_basis, setting).map_err(|message| fault(&key, message))?;
            if let Some(name) = spec.panels().find(|name| !panels.contains(&name.as_str())) {
                return Err(fault(&key, unknown("panel", name, panels.clone())));
            }
            contestants.check(&key, &spec.algorithms()).map(|()| claim)
        };
        let claim = check((file.setting.clone(), spec.clone()))?;
        let variants =
            variants::of(spec, &file.setting, &file.variants).map_err(|message| fault(&key, message))?;
        claims.push(Claim { variants: variants.into_iter().map(check).collect::<Result<_, _>>()?, ..claim });
    }
    Ok(claims)
}
