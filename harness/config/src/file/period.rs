//! The model of a paper's machine, and how much of an experiment `--explain` counts.

use std::fmt;

use indet_base::{BuiltIn, unknown};
use serde::de::value::MapAccessDeserializer;
use serde::de::{MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize};

use crate::{Fault, fault};

/// Valgrind needs a line to hold the widest register.
const SHORTEST_LINE: u32 = 32;
const LARGEST_CACHE: u32 = 1 << 30;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Period {
    pub name: String,
    pub megahertz: f64,
    pub instruction_cache: Cache,
    pub data_cache: Cache,
    pub last_cache: Cache,
    pub cycles: Cycles,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Cache {
    pub bytes: u32,
    pub ways: u32,
    pub line: u32,
}

/// What each event costs. A miss in the last cache has also paid for one in the first.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Cycles {
    pub instruction: f64,
    pub misprediction: f64,
    pub l1_miss: f64,
    pub ll_miss: f64,
}

impl Period {
    pub fn check(&self) -> Result<(), Fault> {
        let caches = [
            ("instruction_cache", self.instruction_cache),
            ("data_cache", self.data_cache),
            ("last_cache", self.last_cache),
        ];
        for (key, cache) in caches {
            cache.check().map_err(|message| fault(format!("period.{key}"), message))?;
        }

        let Cycles { instruction, misprediction, l1_miss, ll_miss } = self.cycles;
        let numbers = [
            ("megahertz", self.megahertz),
            ("cycles.instruction", instruction),
            ("cycles.misprediction", misprediction),
            ("cycles.l1_miss", l1_miss),
            ("cycles.ll_miss", ll_miss),
        ];
        match numbers.into_iter().find(|(_, number)| !(1e-3..=1e6).contains(number)) {
            Some((key, _)) => {
                Err(fault(format!("period.{key}"), format!("`{key}` must be from 0.001 to 1,000,000")))
            }
            None => Ok(()),
        }
    }
}

impl Cache {
    fn check(self) -> Result<(), String> {
        let Self { bytes, ways, line } = self;
        let set_bytes = ways.saturating_mul(line);
        if line < SHORTEST_LINE || !line.is_power_of_two() {
            Err(format!("a cache's `line` must be a power of two, and at least {SHORTEST_LINE}"))
        } else if bytes <= line || bytes > LARGEST_CACHE {
            Err(format!("a cache must be larger than its line, and at most {LARGEST_CACHE} bytes"))
        } else if !bytes.is_multiple_of(set_bytes) || !(bytes / set_bytes).is_power_of_two() {
            Err("a cache's `bytes` must be its `ways` times its `line` times a power of two".into())
        } else {
            Ok(())
        }
    }
}

/// `period` as it is typed: the name of a file in `configs/periods`, or a table of one's own.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(untagged)]
pub enum PeriodSpec {
    Named(String),
    Own(Period),
}

impl PeriodSpec {
    pub fn check(&self) -> Result<Period, Fault> {
        let period = match self {
            Self::Named(name) => built_in(name).map_err(|message| fault("period", message))?,
            Self::Own(period) => period.clone(),
        };
        period.check().map(|()| period)
    }
}

fn built_in(name: &str) -> Result<Period, String> {
    match BuiltIn::toml_files("periods").find(|(known, _)| known.eq_ignore_ascii_case(name)) {
        Some((_, text)) => toml::from_str(text).map_err(|error| error.to_string()),
        None => Err(unknown("period", name, BuiltIn::toml_files("periods").map(|(known, _)| known))),
    }
}

/// Not derived: an untagged enum would hide what is wrong inside the table.
impl<'de> Deserialize<'de> for PeriodSpec {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct NameOrTable;

        impl<'de> Visitor<'de> for NameOrTable {
            type Value = PeriodSpec;

            fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                formatter.write_str("a name or a table")
            }

            fn visit_str<E>(self, name: &str) -> Result<PeriodSpec, E> {
                Ok(PeriodSpec::Named(name.into()))
            }

            fn visit_map<A: MapAccess<'de>>(self, table: A) -> Result<PeriodSpec, A::Error> {
                Period::deserialize(MapAccessDeserializer::new(table)).map(PeriodSpec::Own)
            }
        }
        deserializer.deserialize_any(NameOrTable)
    }
}

/// The most that is counted of a point, since counting is about a hundred times slower than timing.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct CountLimits {
    pub trials: usize,
    /// The most patterns, where they are searched one by one. A set is always whole.
    pub patterns: usize,
    pub letters: usize,
}

impl Default for CountLimits {
    fn default() -> Self {
        Self { trials: 3, patterns: 10, letters: 4_000_000 }
    }
}

impl CountLimits {
    pub fn check(self) -> Result<Self, Fault> {
        let limits = [("trials", self.trials), ("patterns", self.patterns), ("letters", self.letters)];
        match limits.into_iter().find(|&(_, limit)| limit == 0) {
            Some((key, _)) => {
                Err(fault(format!("explain.{key}"), format!("`explain.{key}` must be at least 1")))
            }
            None => Ok(self),
        }
    }
}
