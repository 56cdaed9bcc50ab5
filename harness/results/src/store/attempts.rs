//! The attempts at a run. Each is a numbered folder with a header and its finished trials.
//!
//! A folder counts as an attempt only while it has its header, so that file is written last and removed first.

use std::fs;
use std::path::{Path, PathBuf};

use indet_base::Result;
use indet_base::files::write_atomically;

use crate::files::{header_json, is_whole, json, parse_header};
use crate::{Header, Measurement};

const TRIALS: &str = "points";

pub struct Attempt(PathBuf);

impl Attempt {
    /// Those in the `partial` folder, the latest last.
    pub(super) fn all(partial: &Path) -> impl Iterator<Item = Self> {
        let all = Self::numbered(partial).take_while(|attempt| attempt.0.exists());
        all.filter(|attempt| attempt.header_file().exists())
    }

    /// One that has no folder yet.
    pub(super) fn next(partial: &Path) -> Self {
        Self::numbered(partial).find(|attempt| !attempt.0.exists()).expect("some number is free")
    }

    fn numbered(partial: &Path) -> impl Iterator<Item = Self> {
        (1..).map(|number: u64| Self(partial.join(number.to_string())))
    }

    pub(super) fn header_file(&self) -> PathBuf {
        self.0.join("header.json")
    }

    /// The file with the checksum of the finished run that this attempt mends, if it does.
    pub(super) fn mends_file(&self) -> PathBuf {
        self.0.join("mends")
    }

    /// Its header, or why that cannot be read.
    pub fn header(&self) -> Result<Header, String> {
        parse_header(&fs::read(self.header_file()).map_err(|error| error.to_string())?)
    }

    /// Also when the run has been given more trials.
    pub fn store_header(&self, header: &Header) -> Result<()> {
        write_atomically(&self.header_file(), &header_json(header, None))
    }

    /// How many it has finished, over all points.
    pub fn trials(&self) -> usize {
        fs::read_dir(self.0.join(TRIALS)).map_or(0, Iterator::count)
    }

    /// `trial` counts from 0.
    fn trial_file(&self, point: usize, trial: usize) -> PathBuf {
        self.0.join(format!("{TRIALS}/{point}.{trial}.json"))
    }

    /// A trial of `contestants` that it has finished. A damaged one is measured again.
    pub fn stored_trial(
        &self,
        point: usize,
        trial: usize,
        contestants: &[&str],
        repeats: usize,
    ) -> Option<Vec<Measurement>> {
        let mut stored: Vec<Measurement> =
            serde_json::from_slice(&fs::read(self.trial_file(point, trial)).ok()?).ok()?;
        // It also has those that failed in an earlier trial.
        stored.retain(|measurement| contestants.contains(&&*measurement.algorithm));
        let is_sound =
            stored.iter().map(|measurement| &*measurement.algorithm).eq(contestants.iter().copied())
                && stored.iter().all(|measurement| is_whole(measurement, 1, repeats));
        is_sound.then_some(stored)
    }

    /// Stores one trial of a point's `measurements`.
    pub fn store_trial(&self, point: usize, trial: usize, measurements: &[Measurement]) -> Result<()> {
        let outcomes = Vec::from_iter(measurements.iter().map(|measurement| measurement.of_trial(trial)));
        write_atomically(&self.trial_file(point, trial), &json(&outcomes))
    }
}
