//! Settles before any timing what `--explain` can count, and in which builds.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::rc::Rc;
use std::time::Duration;
use std::{env, fs, io};

use indet_algorithms::{Algorithm, SimdLevel};
use indet_base::catalog::VECTORISED;
use indet_base::machine::current_executable;
use indet_base::{Failure, Result, scratch, terminal};
use indet_config::Config;
use indet_results::Explained;
use indet_study::case::Case;
use indet_timing::contestants::{Contestant, Countable};

use super::callgrind::NotCounted;
use super::counter::Counter;

/// The time allowed for one tiny search, with Valgrind's start.
const TIME_LIMIT: Duration = Duration::from_secs(120);

/// What all the experiments of a command count with.
pub struct Valgrind {
    version: String,
    /// A copy of indet. Valgrind reads a program's symbols by its name, and a new build may take that.
    pub indet: PathBuf,
}

impl Valgrind {
    pub fn find() -> Result<Self> {
        const MISSING: &str = match cfg!(target_os = "linux") {
            true => {
                "--explain needs Valgrind, and cannot start it. Install it, on Debian with \
                `apt-get install valgrind`, or leave --explain out"
            }
            false => {
                "--explain needs Valgrind, and cannot start it. Leave --explain out, or measure on Linux"
            }
        };
        let output = Command::new("valgrind").arg("--version").output().ok();
        let output = output.filter(|output| output.status.success()).ok_or(Failure::Input(MISSING.into()))?;
        let no_room = |error| Failure::Run(format!("cannot copy indet for Valgrind: {error}"));
        let version = String::from_utf8_lossy(&output.stdout).trim().into();
        Ok(Self { version, indet: copy_of_indet().map_err(no_room)? })
    }
}

/// It lasts until indet ends. Where no copy may run, the original must do.
fn copy_of_indet() -> io::Result<PathBuf> {
    let copy = scratch::folder()?.keep().join("indet");
    fs::copy(current_executable()?, &copy)?;
    if scratch::may_run(&copy) { Ok(copy) } else { env::current_exe() }
}

pub struct CountingPlan {
    pub valgrind: Rc<Valgrind>,
    pub by_name: BTreeMap<String, Countable>,
    pub explained: Explained,
}

impl CountingPlan {
    /// Tries Valgrind on the `contestants`, and tells of those that it cannot count as they are timed.
    pub fn of(
        valgrind: &Rc<Valgrind>,
        contestants: &[Rc<dyn Contestant>],
        config: &Config,
        simd: SimdLevel,
        experiment: &str,
    ) -> Self {
        let period = config.period().ok().flatten();
        let counter =
            Counter { indet: &valgrind.indet, simd, period: period.as_ref(), time_limit: TIME_LIMIT };
        let contestants = BTreeMap::from_iter(contestants.iter().map(|one| (one.name(), one)));
        let has_algorithms =
            contestants.values().any(|one| matches!(one.countable(), Some(Countable::Algorithm(_))));
        let simulation =
            has_algorithms.then(|| counter.run_algorithms(&Algorithm::all()[..1], &[Case::tiny()]));
        let simulated = simulation.as_ref().and_then(|outcome| outcome.as_ref().ok());
        let mut explained = Explained {
            valgrind: valgrind.version.clone(),
            sample: config.count_limits,
            period: period.clone(),
            caches: simulated.map(|simulated| simulated.caches.clone()),
            simd: simulated.and_then(|simulated| simulated.simd.clone()).filter(|level| level != simd.name()),
            rebuilt: Vec::new(),
        };

        let (mut by_name, mut lost, mut others) = (BTreeMap::new(), BTreeMap::<_, Vec<_>>::new(), Vec::new());
        for (name, contestant) in contestants {
            let outcome = match (contestant.countable(), &simulation) {
                (None, _) => {
                    others.push(name);
                    continue;
                }
                (Some(Countable::File(timed)), _) => runnable(&**contestant, timed, &counter, &mut explained),
                (Some(_), Some(Err(NotCounted::IllegalInstruction))) => {
                    Err("this build of indet has instructions that Valgrind cannot run; count with one that is not for this CPU alone".into())
                }
                (Some(_), Some(Err(reason))) => Err(reason.to_string()),
                (Some(algorithm), _) => Ok(algorithm),
            };
            match outcome {
                Ok(countable) => _ = by_name.insert(name.to_owned(), countable),
                Err(reason) => lost.entry(reason).or_default().push(name),
            }
        }
        for (reason, names) in lost {
            terminal::warn(&format!(
                "{experiment}: there will be no counts for {}: {reason}",
                names.join(", ")
            ));
        }

        let is_vectorised =
            |one: &Countable| matches!(one, Countable::Algorithm(it) if VECTORISED.contains(&it.name()));
        explained.simd.take_if(|_| !by_name.values().any(is_vectorised));
        let others = (!others.is_empty()).then(|| {
            format!("programs, and peers that have several uses, are not counted: {}", others.join(", "))
        });
        for remark in others.into_iter().chain(explained.departures()) {
            terminal::note(&format!("{experiment}: {remark}"));
        }
        Self { valgrind: Rc::clone(valgrind), by_name, explained }
    }
}

/// The `timed` executable of a user's file if Valgrind can run it, and otherwise a plainer one.
fn runnable(
    file: &dyn Contestant,
    timed: PathBuf,
    counter: &Counter,
    explained: &mut Explained,
) -> Result<Countable, String> {
    // Any other failure may be due to the tiny case.
    let mut is_refused = |executable: &Path| match counter.run_file(executable, &Case::tiny()) {
        Ok(counted) => {
            explained.caches = Some(counted.caches);
            false
        }
        Err(reason) => matches!(reason, NotCounted::IllegalInstruction),
    };
    if !has_avx_512() && !is_refused(&timed) {
        return Ok(Countable::File(timed));
    }
    let plainer = file.plainer_build().filter(|plainer| !is_refused(plainer));
    let plainer = plainer.ok_or_else(|| NotCounted::IllegalInstruction.to_string())?;
    explained.rebuilt.push(file.name().into());
    Ok(Countable::File(plainer))
}

/// A compiler may then have used it anywhere, also where a tiny case does not lead.
fn has_avx_512() -> bool {
    #[cfg(target_arch = "x86_64")]
    return is_x86_feature_detected!("avx512f");
    #[cfg(not(target_arch = "x86_64"))]
    false
}
