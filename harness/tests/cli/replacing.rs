//! What happens to a stored run and its figures when another takes its place, or is compared with it.

use crate::{SMALL, Sandbox};

#[test]
fn compare_names_what_only_one_side_has() {
    let sandbox = Sandbox::with(SMALL);
    sandbox.ok("small.toml --label a");
    sandbox.edit("small.toml", "shift_or", "naive");
    sandbox.write("extra.toml", SMALL);
    sandbox.ok("small.toml extra.toml --label b");

    let printed = sandbox.run("compare results/a results/b").expect(0, &["only in results/b: extra"]).out;
    for (label, name) in [("a", "shift_or"), ("b", "naive")] {
        assert!(
            printed.contains(&format!("of {label}, so they are left out of the speed-ups: {name}.")),
            "{printed}"
        );
    }
}
