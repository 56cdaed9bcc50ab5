//! The checked config: what an experiment searches, compares, shows and claims.
//!
//! Users write names in any letter case. Here each gets the one spelling that results have, so later code compares
//! names exactly.

pub mod limits;
pub mod patterns;
pub mod points;
pub mod text;

use std::collections::BTreeMap;

use indet_base::{resolve, unknown};
use itertools::Itertools;
use serde::{Deserialize, Serialize};

use self::points::PointCheck;
use crate::claims::spec::ClaimSpec;
use crate::claims::variants;
use crate::file::entry::bests;
use crate::file::period;
use crate::{
    Best, Claim, ConfigFile, ConstraintName, CountLimits, Entry, External, Fault, FigureSpec, Metric, Origin,
    Period, Point, StoredText, Sweep, TableSpec, TextSource, fault,
};

const MAX_BUDGET_SECONDS: f64 = 1e6;

/// A checked config. It is stored as the file that it was made from.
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
    /// Panel by panel.
    pub points: Vec<Point>,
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
}

impl From<Config> for ConfigFile {
    fn from(config: Config) -> Self {
        config.file
    }
}

impl TryFrom<ConfigFile> for Config {
    type Error = Fault;

    fn try_from(file: ConfigFile) -> Result<Self, Fault> {
        Self::new(file, |_| Ok(()))
    }
}

impl Config {
    fn new(file: ConfigFile, check: PointCheck) -> Result<Self, Fault> {
        if !(file.budget > 0.0 && file.budget <= MAX_BUDGET_SECONDS) {
            let message = format!("`budget` must be above 0 and at most {MAX_BUDGET_SECONDS} seconds");
            return Err(fault("budget", message));
        }
        let ConfigFile {
            title,
            paper,
            note,
            seed,
            repeats,
            trials,
            budget,
            figure,
            tables,
            labels,
            explain,
            ..
        } = file.clone();
        let (bests, count_limits) = (bests(&file)?, explain.unwrap_or_default().check()?);

        let (mut panels, mut points) = (Vec::<PanelConfig>::new(), Vec::new());
        for (index, panel) in file.each_panel().enumerate() {
            let is_name_taken = panels.iter().any(|earlier| earlier.name == panel.title);
            if !file.panels.is_empty() && (panel.title.is_empty() || is_name_taken) {
                return Err(fault(format!("panels.{index}.name"), "each panel needs a `name` of its own"));
            }
            let in_panel = |fault| file.in_panel(index, fault);
            panels.push(PanelConfig::new(&panel, &file, &bests).map_err(in_panel)?);
            points::add(&mut points, index, panel, check).map_err(in_panel)?;
        }

        let claims = Vec::new();
        let mut config = Self {
            title,
            paper,
            note,
            seed,
            repeats,
            trials,
            budget,
            panels,
            points,
            bests,
            figure,
            labels,
            tables,
            claims,
            count_limits,
            file,
        };
        config.resolve_what_is_shown()?;
        config.claims = config.claims_of(&config.file)?;
        Ok(config)
    }

    fn resolve_what_is_shown(&mut self) -> Result<(), Fault> {
        let (names, figure) = (SeriesNames(self.series_names()), &mut self.figure);
        names.resolve("figure.series", figure.series.iter_mut().flatten())?;
        names.resolve("figure.relative_to", &mut figure.relative_to)?;
        if figure.panels.as_ref().is_some_and(Vec::is_empty) {
            return Err(fault("figure.panels", "`panels` must name at least one"));
        }
        for name in figure.panels.iter_mut().flatten() {
            let known = self.panels.iter().map(|panel| panel.name.as_str());
            *name = resolve("panel", name, known).map_err(|message| fault("figure.panels", message))?.into();
        }

        if let Some((index, _)) =
            self.tables.iter().enumerate().duplicates_by(|(_, table)| table.metric.key()).next()
        {
            return Err(fault(format!("tables.{index}.metric"), "an earlier table has this metric"));
        }
        for (index, table) in self.tables.iter_mut().enumerate() {
            names.resolve(&format!("tables.{index}.series"), table.series.iter_mut().flatten())?;
            names.resolve_keys(&format!("tables.{index}.published"), &mut table.published)?;
        }
        if let Some((name, _)) = self.labels.iter().find(|(_, label)| label.trim().is_empty()) {
            return Err(fault(format!("labels.{name}"), format!("the label of `{name}` is empty")));
        }
        names.resolve_keys("labels", &mut self.labels)
    }

    fn claims_of(&self, file: &ConfigFile) -> Result<Vec<Claim>, Fault> {
        let names = SeriesNames(self.series_names());
        let panels: Vec<_> = file.panels.iter().map(|panel| panel.name.as_str()).collect();
        variants::check_names(&file.variants, &file.claims)?;
        let mut claims = Vec::new();
        for (index, spec) in file.claims.iter().enumerate() {
            let key = format!("claims.{index}");
            let check = |(setting, mut spec): (_, ClaimSpec)| {
                if let Some(name) = spec.panels().find(|name| !panels.contains(&name.as_str())) {
                    return Err(fault(&key, unknown("panel", name, panels.clone())));
                }
                names.resolve(&key, spec.algorithms_mut())?;
                spec.check(file.usual_basis(), setting).map_err(|message| fault(&key, message))
            };
            let claim = check((file.setting.clone(), spec.clone()))?;
            let variants =
                variants::of(spec, &file.setting, &file.variants).map_err(|message| fault(&key, message))?;
            claims.push(Claim { variants: variants.into_iter().map(check).try_collect()?, ..claim });
        }
        Ok(claims)
    }

    /// Without a sweep, each book of a folder is a point. `books` tells how many the folder of a panel has.
    pub fn spread_books(
        &mut self,
        mut books: impl FnMut(usize, &str) -> Result<usize, Fault>,
    ) -> Result<(), Fault> {
        for mut point in std::mem::take(&mut self.points) {
            let count = match point.setup.text.source.origin() {
                Some(Origin::Folder { path, .. }) if point.x.is_none() => {
                    books(point.panel, path).map_err(|fault| self.file.in_panel(point.panel, fault))?
                }
                _ => 0,
            };
            self.points.extend((count == 0).then(|| point.clone()));
            for index in 0..count {
                if let TextSource::Stored(StoredText { origin: Origin::Folder { book, .. }, .. }) =
                    &mut point.setup.text.source
                {
                    *book = Some(index);
                }
                self.points.push(Point { steps: [index, 0], ..point.clone() });
            }
        }
        Ok(())
    }

    /// This config as `file` has it, which differs only in its paths.
    pub fn stored_as(&self, file: ConfigFile) -> Result<Self, Fault> {
        let mut config = Self::try_from(file)?;
        config
            .spread_books(|panel, _| Ok(self.points.iter().filter(|point| point.panel == panel).count()))?;
        Ok(config)
    }

    /// Takes the claims of `later`, another version of this experiment, in place of its own. It leaves out
    /// those that name an algorithm or a panel which it lacks.
    pub fn adopt_claims(&mut self, later: &Self) {
        let names = SeriesNames(self.series_names());
        let is_possible = |claim: &ClaimSpec| {
            names.resolve("", &mut claim.algorithms()).is_ok()
                && claim.panels().all(|name| self.panels.iter().any(|panel| panel.name == *name))
        };
        let ConfigFile { mut claims, mut variants, setting, .. } = later.file.clone();
        claims.retain(is_possible);
        variants::retain(&mut variants, &claims, is_possible);
        let file = ConfigFile { claims, variants, setting, ..self.file.clone() };
        if let Ok(claims) = self.claims_of(&file) {
            (self.claims, self.file) = (claims, file);
        }
    }

    /// Moves a fault in a point's setup to where the file has that value.
    pub fn in_point(&self, point: &Point, fault: Fault) -> Fault {
        let sweep = self.panels[point.panel].sweep.as_ref();
        self.file.in_panel(point.panel, points::in_sweep(sweep, point.steps, fault))
    }

    /// A fault in a panel's `algorithms`, at the name that stands for `entry`.
    pub fn in_entry(&self, panel: usize, entry: &Entry, message: String) -> Fault {
        let has_it =
            |series: &String| *series == entry.name() || self.members_of(series).contains(&entry.name());
        let position = self.panels[panel].series.iter().position(has_it).unwrap_or(0);
        self.file.in_panel(panel, fault(format!("algorithms.{position}"), message))
    }

    /// Each contestant of the user's own, once for each constraint that it stands under.
    pub fn external_contestants(&self) -> Vec<(&External, ConstraintName)> {
        let entries =
            self.panels.iter().flat_map(|panel| panel.entries.iter().map(move |entry| (entry, panel)));
        let own = entries.filter_map(|(entry, panel)| match entry {
            Entry::External(external) => Some((external, external.constraint.unwrap_or(panel.constraint))),
            Entry::BuiltIn(_) => None,
        });
        own.unique_by(|&(external, constraint)| (&external.name, constraint)).collect()
    }

    /// The names of the contestants, and of the series that are the best of some of them. Each stands once.
    pub fn series_names(&self) -> Vec<String> {
        let entries: Vec<_> = self.panels.iter().flat_map(|panel| &panel.entries).map(Entry::name).collect();
        let bests =
            self.bests.iter().filter(|best| best.members.iter().any(|member| entries.contains(member)));
        bests.map(|best| &best.name).chain(&entries).sorted().dedup().cloned().collect()
    }

    /// The members of the series `name`. There are none unless it is the best of several.
    pub fn members_of(&self, name: &str) -> &[String] {
        self.best(name).map_or(&[], |best| &best.members)
    }

    pub fn best(&self, name: &str) -> Option<&Best> {
        self.bests.iter().find(|best| best.name == name)
    }

    pub fn table(&self, metric: Metric) -> Option<&TableSpec> {
        self.tables.iter().find(|table| table.metric == metric)
    }

    /// The period machine, if it names one.
    pub fn period(&self) -> Result<Option<Period>, Fault> {
        self.file.period.as_ref().map(period::resolve).transpose()
    }

    pub fn has_named_panels(&self) -> bool {
        !self.file.panels.is_empty()
    }
}

impl PanelConfig {
    fn new(panel: &ConfigFile, file: &ConfigFile, bests: &[Best]) -> Result<Self, Fault> {
        if panel.algorithms.is_empty() {
            return Err(fault(
                "algorithms",
                "`algorithms` must name at least one; see `indet list algorithms`",
            ));
        }
        let (mut entries, mut series) = (Vec::new(), Vec::<String>::new());
        for (position, typed) in panel.algorithms.iter().enumerate() {
            let meant = Entry::parse(typed, file)?;
            let best = bests.iter().find(|best| best.name.eq_ignore_ascii_case(typed));
            let name = best.map_or_else(|| meant[0].name(), |best| best.name.clone());
            if series.iter().any(|earlier| earlier.eq_ignore_ascii_case(&name)) {
                return Err(fault(format!("algorithms.{position}"), format!("`{name}` is listed twice")));
            }
            series.push(name);
            entries.extend(meant);
        }
        // A member of several series is measured once.
        let entries = entries.into_iter().unique_by(|entry| entry.name().to_ascii_lowercase()).collect();

        panel.sweep.iter().try_for_each(Sweep::check)?;
        Ok(Self {
            name: panel.title.clone(),
            entries,
            series,
            constraint: panel.constraint,
            sweep: panel.sweep.clone(),
        })
    }
}

/// The names of a config's series, which are all that its figure, tables and claims may mention.
struct SeriesNames(Vec<String>);

impl SeriesNames {
    /// Gives the names that are typed at `key` their spelling.
    fn resolve<'a>(&self, key: &str, typed: impl IntoIterator<Item = &'a mut String>) -> Result<(), Fault> {
        for name in typed {
            let known = resolve("algorithm (in this config)", name, self.0.iter().map(String::as_str));
            *name = known.map_err(|message| fault(key, message))?.into();
        }
        Ok(())
    }

    fn resolve_keys<T>(&self, key: &str, table: &mut BTreeMap<String, T>) -> Result<(), Fault> {
        for (mut name, value) in std::mem::take(table) {
            self.resolve(&format!("{key}.{name}"), [&mut name])?;
            table.insert(name, value);
        }
        Ok(())
    }
}
