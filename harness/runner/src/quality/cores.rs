//! Chooses the core to measure on: a performance core that no other run holds.

use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};
use std::time::Duration;

use core_affinity::CoreId;
use indet_base::machine::{caches, on_linux};
use indet_base::{Failure, Result, terminal};
use itertools::Itertools;

/// The best cores of one kind boost a few percent higher than the rest. Efficiency cores stay under this
/// share of them.
const PERFORMANCE_SHARE: f64 = 0.85;

/// A logical CPU, which other runs avoid for as long as this lives.
pub struct Core {
    pub id: usize,
    _claim: Option<File>,
    /// The cores that it was chosen from.
    candidates: Vec<usize>,
}

impl Core {
    /// The `wanted` one of the `allowed`, or else the best. None where the system names no cores.
    pub fn choose(allowed: &[CoreId], wanted: Option<usize>, may_wait: bool) -> Result<Option<Self>> {
        let allowed: Vec<_> = allowed.iter().map(|core| core.id).collect();
        let topology = Topology::of_this_machine();
        match wanted {
            None => Ok(topology.first_free(&topology.best_first(&allowed), may_wait)),
            Some(id) if allowed.contains(&id) => Ok(topology.first_free(&[id], may_wait)),
            Some(id) => Err(Failure::Input(format!(
                "--cpu {id} is not one that this process may use; it has {}",
                allowed.iter().join(", ")
            ))),
        }
    }

    /// The next core of this kind that no run holds.
    pub fn next_free(&self) -> Option<Self> {
        Topology::of_this_machine().next_free(self, |id| caches(id) == caches(self.id))
    }

    /// All the others that it was chosen from, and that no run holds.
    pub fn free_others(&self) -> Vec<Self> {
        let topology = Topology::of_this_machine();
        self.candidates
            .iter()
            .filter(|&&id| id != self.id)
            .filter_map(|&id| topology.claim(id, &self.candidates))
            .collect()
    }

    /// Keeps this thread, and what it starts, on the core. Returns whether the system allows that.
    pub fn pin(&self) -> bool {
        core_affinity::set_for_current(CoreId { id: self.id })
    }
}

/// What Linux tells of the cores.
struct Topology {
    devices: PathBuf,
}

impl Topology {
    fn of_this_machine() -> Self {
        Self { devices: on_linux("/sys/devices").unwrap_or_default() }
    }

    fn folder(&self, id: usize) -> PathBuf {
        self.devices.join(format!("system/cpu/cpu{id}"))
    }

    /// The performance cores among `allowed`, or all if there is none.
    fn best_first(&self, allowed: &[usize]) -> Vec<usize> {
        if !self.folder(0).exists() {
            // Hybrid CPUs number their performance cores first, and the very first serves more interrupts.
            return allowed.iter().skip(2).chain(allowed.iter().take(2)).copied().collect();
        }
        let mut cores = allowed.to_vec();
        // Intel's hybrid CPUs list their performance cores.
        let listed = cpu_list(&self.devices.join("cpu_core/cpus"));
        if cores.iter().any(|id| listed.contains(id)) {
            cores.retain(|id| listed.contains(id));
        }
        // ARM's tell them by capacity, and AMD's by clock.
        for measure in ["cpu_capacity", "cpufreq/cpuinfo_max_freq"] {
            let speed =
                |&id: &usize| fs::read_to_string(self.folder(id).join(measure)).ok()?.trim().parse().ok();
            let best = cores.iter().filter_map(speed).fold(0.0, f64::max);
            cores.retain(|id| speed(id).is_none_or(|speed: f64| speed >= PERFORMANCE_SHARE * best));
        }
        // The first ones serve more interrupts.
        cores.reverse();
        cores
    }

    /// If other runs hold them all, it waits for one. A run that may not wait shares the first.
    fn first_free(&self, candidates: &[usize], may_wait: bool) -> Option<Core> {
        let (id, free) =
            (*candidates.first()?, || candidates.iter().find_map(|&id| self.claim(id, candidates)));
        if let Some(core) = free() {
            return Some(core);
        } else if !may_wait {
            terminal::warn(&format!(
                "another run is measuring on CPU {id} too, so the times of both will suffer"
            ));
            return Some(Core { id, _claim: None, candidates: candidates.into() });
        }
        terminal::note("waiting for a core, since other runs are measuring on all that this one may use");
        std::iter::repeat_with(|| std::thread::sleep(Duration::from_millis(200))).find_map(|()| free())
    }

    fn next_free(&self, current: &Core, is_alike: impl Fn(usize) -> bool) -> Option<Core> {
        let all = &current.candidates;
        let others = all.iter().cycle().skip_while(|&&id| id != current.id).skip(1).take(all.len() - 1);
        others.filter(|&&id| is_alike(id)).find_map(|&id| self.claim(id, all))
    }

    fn claim(&self, id: usize, candidates: &[usize]) -> Option<Core> {
        let claim = self.file_to_lock(id);
        let is_held = matches!(claim.as_ref().map(File::try_lock), Some(Err(TryLockError::WouldBlock)));
        (!is_held).then(|| Core { id, _claim: claim, candidates: candidates.into() })
    }

    /// On Linux the core's own folder, which all users share. Its hardware threads count as one.
    fn file_to_lock(&self, id: usize) -> Option<File> {
        let threads = cpu_list(&self.folder(id).join("topology/thread_siblings_list"));
        let elsewhere = std::env::temp_dir().join(format!("indet-cpu-{id}.lock"));
        File::open(self.folder(threads.first().copied().unwrap_or(id)))
            .or_else(|_| File::create_new(&elsewhere))
            .or_else(|_| File::open(&elsewhere))
            .ok()
    }
}

/// The numbers in a file such as `0-3,8`.
fn cpu_list(path: &Path) -> Vec<usize> {
    let range = |text: &str| {
        let (first, last) = text.split_once('-').unwrap_or((text, text));
        Some(first.parse::<usize>().ok()?..=last.parse().ok()?)
    };
    fs::read_to_string(path).unwrap_or_default().trim().split(',').filter_map(range).flatten().collect()
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    /// Six logical CPUs, with a `file` each.
    fn topology(folder: &Path, file: &str, contents: [&str; 6]) -> Topology {
        let topology = Topology { devices: folder.into() };
        for (id, content) in contents.iter().enumerate() {
            let path = topology.folder(id).join(file);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, format!("{content}\n")).unwrap();
        }
        topology
    }

    const ALL: [usize; 6] = [0, 1, 2, 3, 4, 5];

    #[test]
    fn runs_on_a_hybrid_cpu_get_a_whole_performance_core_each() {
        let folder = tempfile::tempdir().unwrap();
        let intel =
            topology(folder.path(), "topology/thread_siblings_list", ["0-1", "0-1", "2,3", "2,3", "4", "5"]);
        fs::create_dir(folder.path().join("cpu_core")).unwrap();
        fs::write(folder.path().join("cpu_core/cpus"), "0-3\n").unwrap();

        let choose = |allowed: &[usize]| intel.first_free(&intel.best_first(allowed), false).unwrap();
        let (first, second, third) = (choose(&ALL), choose(&ALL), choose(&ALL));
        assert_eq!([first.id, second.id, third.id], [3, 1, 3]);
        assert_eq!(choose(&[4, 5]).id, 5);

        // A run moves neither to a core that is held, nor to its own core's other thread.
        assert!(intel.next_free(&first, |_| true).is_none());
        drop(second);
        assert!(intel.next_free(&first, |_| false).is_none());
        assert_eq!(intel.next_free(&first, |_| true).unwrap().id, 1);

        // One that may wait gets the core only when it is free.
        std::thread::scope(|scope| {
            let waiting = scope.spawn(|| intel.first_free(&[3], true).unwrap());
            std::thread::sleep(Duration::from_millis(50));
            assert!(!waiting.is_finished());
            drop(first);
            assert!(waiting.join().unwrap()._claim.is_some());
        });
    }

    #[test]
    fn slow_cores_are_known_by_capacity_or_clock() {
        for (file, speeds) in [
            ("cpu_capacity", ["446", "1024", "1024", "1024", "446", "446"]),
            ("cpufreq/cpuinfo_max_freq", ["3300000", "5100000", "5100000", "4900000", "3300000", "3300000"]),
        ] {
            let folder = tempfile::tempdir().unwrap();
            assert_eq!(topology(folder.path(), file, speeds).best_first(&ALL), [3, 2, 1]);
        }
    }
}
