//! The places of a file's code in the cache line, of which the trials take one after another.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::process::Command;
use std::time::{Duration, Instant};

use indet_algorithms::Haystack;

use crate::process::{Process, garbled};

/// The assembly that is linked just before the file's code.
pub fn padding(layout: usize) -> String {
    // Without the note, the linker would make the stack executable.
    let note = if cfg!(target_os = "linux") { ".section .note.GNU-stack,\"\",%progbits\n" } else { "" };
    format!(".text\n.p2align 12\n.skip {}\n{note}", 64 + Haystack::LAYOUT_STEP * layout)
}

/// At how many places in a cache line the timed `executables` have the search. Absent if one does not say.
pub fn distinct_places(executables: impl Iterator<Item = PathBuf>) -> Option<usize> {
    let place = |executable| {
        let mut process = Process::start(Command::new(executable).arg("place"), 20, garbled()).ok()?;
        process.line(Instant::now() + Duration::from_secs(5)).ok()
    };
    Some(executables.map(place).collect::<Option<BTreeSet<_>>>()?.len())
}

/// The `assembly` with no code aligned to more than 16 bytes. GCC 14.2 and later align tight loops to 32 or 64, so the
/// linker rounds the padding up. Not all of them have a flag against that.
pub fn with_less_alignment(assembly: &str) -> String {
    let (mut lines, mut is_code) = (Vec::new(), true);
    for line in assembly.lines() {
        let mut words = line.split([' ', '\t', ',']).filter(|word| !word.is_empty());
        let (directive, operand) = (words.next().unwrap_or_default(), words.next().unwrap_or_default());
        match directive {
            ".text" => is_code = true,
            ".section" => is_code = operand.starts_with(".text"),
            ".data" | ".bss" => is_code = false,
            _ => {}
        }
        let is_wide = is_code && directive == ".p2align" && operand.parse().is_ok_and(|power: u32| power > 4);
        lines.push(if is_wide { "\t.p2align 4" } else { line });
    }
    lines.join("\n") + "\n"
}

#[test]
fn only_code_loses_its_alignment() {
    let assembly = |power| {
        format!(
            "\t.text\n\t.p2align {power}\n\t.p2align 3\n\t.section\t.rodata.cst32,\"aM\"\n\t.p2align\t5, 0x0\n"
        )
    };
    assert_eq!(with_less_alignment(&assembly("6,,40")), assembly("4"));
}
