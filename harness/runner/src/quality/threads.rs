//! What is known of a core's second hardware thread, from its model and from the system.

use std::env::consts::ARCH;

use indet_base::machine::{Machine, field, linux_file};

/// The makers of ARM cores with one thread, by their numbers: Arm, Fujitsu, Qualcomm, Apple and Ampere.
const ONE_THREAD_MAKERS: [&str; 5] = ["0x41", "0x46", "0x51", "0x61", "0xc0"];
/// Arm's own exceptions: Cortex-A65, Cortex-A65AE and Neoverse E1.
const TWO_THREAD_PARTS: [&str; 3] = ["0xd06", "0xd43", "0xd4a"];

/// Whether the core that `machine` describes is known to run one thread only, so that no neighbour can share it.
pub fn has_one_thread(machine: &Machine) -> bool {
    let siblings =
        format!("/sys/devices/system/cpu/cpu{}/topology/thread_siblings_list", machine.core.unwrap_or(0));
    let by_topology = |(cpuinfo, siblings): (String, String)| is_alone_on_bare_metal(&cpuinfo, &siblings);
    (ARCH == "aarch64" && has_one_thread_by_model(machine))
        || linux_file("/proc/cpuinfo").zip(linux_file(&siblings)).is_some_and(by_topology)
}

fn has_one_thread_by_model(machine: &Machine) -> bool {
    let is_among =
        |key, values: &[&str]| fact(machine, key).is_some_and(|value| values.contains(&value.as_str()));
    machine.cpu.starts_with("Apple")
        || (is_among("implementer", &ONE_THREAD_MAKERS) && !is_among("part", &TWO_THREAD_PARTS))
}

/// A virtual machine shows one thread to a core even where there are two. Only on x86 do the flags tell of a hypervisor.
fn is_alone_on_bare_metal(cpuinfo: &str, siblings: &str) -> bool {
    let is_bare =
        field(cpuinfo, "flags", ':').is_some_and(|flags| flags.split(' ').all(|flag| flag != "hypervisor"));
    is_bare && siblings.trim().parse::<usize>().is_ok()
}

/// A width that no thread reaches beside a neighbour, and every thread does alone: about four fifths of the
/// instructions that the core can start in a cycle.
pub fn least_full_width(machine: &Machine) -> f64 {
    let number = |key| fact(machine, key)?.parse::<u32>().ok();
    match (number("family"), number("model")) {
        // Intel's Ice Lake, Tiger Lake and Rocket Lake start 5.
        (Some(6), Some(106 | 108 | 125 | 126 | 140 | 141 | 167)) => 4.0,
        // Its older cores start 4, and those from Golden Cove on start 6 or more.
        (Some(6), Some(..143 | 150 | 156 | 158 | 165 | 166)) => 3.5,
        (None, _) if machine.cpu.contains("Intel") => 3.5,
        // AMD's start 6, and 8 from Zen 5 on.
        (Some(26..), _) => 6.5,
        _ => 4.5,
    }
}

/// The word after `key` in the CPU's identity, as Linux and Windows write it.
fn fact(machine: &Machine, key: &str) -> Option<String> {
    let identity = machine.cpu_id.to_lowercase();
    identity.split([' ', ',']).skip_while(|word| *word != key).nth(1).map(String::from)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn machine(cpu: &str, cpu_id: &str) -> Machine {
        Machine { cpu: cpu.into(), cpu_id: cpu_id.into(), ..Machine::this(Default::default(), None) }
    }

    #[test]
    fn arm_cores_are_known_by_their_model() {
        let is_alone = |maker, part| {
            has_one_thread_by_model(&machine(
                "",
                &format!("CPU implementer {maker}, CPU part {part}, CPU variant 0x1"),
            ))
        };
        assert!(is_alone("0x41", "0xd40") && has_one_thread_by_model(&machine("Apple M2", "")));
        assert!(!is_alone("0x41", "0xd4a") && !is_alone("0x43", "0x0af"));
    }

    #[test]
    fn the_topology_counts_only_without_a_hypervisor() {
        assert!(is_alone_on_bare_metal("flags\t: fpu sse2", "3\n"));
        assert!(!is_alone_on_bare_metal("flags\t: fpu sse2", "2-3\n"));
        assert!(!is_alone_on_bare_metal("flags\t: fpu hypervisor sse2", "3\n"));
        assert!(!is_alone_on_bare_metal("Features\t: fp asimd", "3\n"));
    }

    #[test]
    fn the_bound_follows_the_model_whatever_the_cpu_is_called() {
        for (cpu, cpu_id, bound) in [
            ("QEMU Virtual CPU", "cpu family 6, model 85, stepping 4", 3.5),
            ("Intel(R) Xeon(R)", "cpu family 6, model 106, stepping 6", 4.0),
            ("Intel(R) Xeon(R)", "cpu family 6, model 143, stepping 8", 4.5),
            ("12th Gen Intel(R)", "Intel64 Family 6 Model 154 Stepping 3, GenuineIntel", 4.5),
            ("AMD EPYC", "cpu family 25, model 1, stepping 1", 4.5),
            ("AMD EPYC", "cpu family 26, model 2, stepping 1", 6.5),
        ] {
            assert_eq!(least_full_width(&machine(cpu, cpu_id)), bound, "{cpu_id}");
        }
    }
}
