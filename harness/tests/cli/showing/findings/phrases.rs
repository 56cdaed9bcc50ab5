//! Each phrase of the pages that has a number in it, made from the report's evidence and measurements.

use super::stored::{Numbers, Rows};

/// `search` is the manual's page with the times of `scripts/bench-search`.
pub fn all(evidence: &Rows, measurements: &Rows, search: &str) -> Vec<String> {
    [
        holub_smyth_wang(evidence, measurements),
        kim_kim(evidence),
        mhaskar_smyth(evidence, measurements),
        smyth_wang_yu(evidence),
        tarhio_peltola(evidence, measurements),
        our_own(measurements, search),
    ]
    .concat()
}

/// The stretch of the sweep that these comparisons cover.
fn stretch(rows: &Rows) -> String {
    rows.column("x").show(0)
}

fn holub_smyth_wang(evidence: &Rows, measurements: &Rows) -> Vec<String> {
    let crossovers =
        evidence.with("claim^The BMS variants are faster than their BNDM counterparts; of^bms_3q");
    let crossover = |conditions| crossovers.with(conditions).values().percent().show(0);
    let own = crossovers.with("machine=reference; setting=");
    let fig6 = measurements.with("machine=reference; experiment=fig6");
    let bms_3q = |rows: &Rows| rows.ratios("total_ns", &["bms_3q"], &["bndm_3q"]).show(2);
    let last = fig6.column("x").most();
    let frequent = evidence.with("claim^On frequent English patterns, BMS is faster; of^bms_3q");
    let in_c = |compiler| {
        frequent.with(&format!("machine^zen3; setting^in C, built by {compiler}")).values().show(2)
    };
    let own_of = |claim| evidence.with(&format!("claim^{claim}; machine=reference; setting="));
    let shift_or = own_of("BNDM is almost always faster than Shift-Or");
    vec![
        format!("BMS_3q takes {} of BNDM_3q's time", bms_3q(&fig6.with("x=0"))),
        format!("that lead at roughly {}%", crossover("machine=reference; setting=")),
        format!("until about {}% of", own.column("published").percent().show(0)),
        format!(
            "anywhere from {:.0}% to {:.0}%",
            own.column("low").percent().least(),
            own.column("high").percent().most()
        ),
        format!("at {:.0}% it takes {}", 100.0 * last, bms_3q(&fig6.with(&format!("x>{last}")))),
        format!("crossover is at {}% on the Zen 3", crossover("machine=zen3; setting=")),
        format!("BMS_3q starts at {}", frequent.with("setting=on novels").values().show(2)),
        format!(
            "{} with GCC 12, {} with GCC 15 and {} with Clang 16",
            in_c("GCC 12"),
            in_c("GCC 15"),
            in_c("Clang 16")
        ),
        format!(
            "it takes {:.2} of BNDM_3q's time",
            shift_or.with("panel=Frequent patterns").values().geometric_mean().recip()
        ),
        format!("patterns of {} letters", stretch(&shift_or.with("panel=Pattern length; verdict=holds"))),
        format!(
            "BNDM is {} times as fast as BMS",
            own_of("Except on very small").with("x=binary").values().show(1)
        ),
    ]
}

fn kim_kim(evidence: &Rows) -> Vec<String> {
    let english = evidence.with("claim^On English, MULTI1 is faster than agrep; machine=reference");
    let own = english.with("setting=");
    let [ahead, level, behind] =
        ["holds", "inconclusive", "fails"].map(|verdict| own.with(&format!("verdict={verdict}")));
    let at_the_end =
        |setting| english.with(&format!("setting={setting}; x>{}", own.column("x").most())).values().show(1);
    let dna =
        evidence.with("claim^On DNA, MULTI1 is faster than agrep; machine=reference; setting=; value>0");
    vec![
        format!("takes {} of agrep's time for {} patterns", ahead.values().show(2), stretch(&ahead)),
        format!("level at {}", stretch(&level)),
        format!("at {} MULTI1 takes {} times as long", stretch(&behind), behind.values().show(2)),
        format!("agrep from {} patterns on", own.column("x").least()),
        format!("has ratios of {}", own.column("published").show(2)),
        format!("{} with linked chains", at_the_end("with linked chains")),
        format!("{} with a whole verse", at_the_end("with a verse to a line")),
        format!("everywhere, with {}", english.with("setting=against our Wu–Manber").values().show(2)),
        format!("On DNA it takes {} of agrep's time for {} patterns", dna.values().show(2), stretch(&dna)),
    ]
}

fn mhaskar_smyth(evidence: &Rows, measurements: &Rows) -> Vec<String> {
    let linear = evidence.with("claim^In practice, KMP_Indet's time is linear; machine=reference; setting=");
    let worst = evidence.with("claim^At worst KMP_Indet; machine=reference; setting=");
    let [four, nine] = ["4", "9"]
        .map(|size| measurements.with(&format!("machine=zen3; experiment=kmp-text; panel={size} letters")));
    let over_both =
        |of, to| Numbers([&four, &nine].map(|rows| rows.ratios("total_ns", &[of], &[to]).0).concat());
    let bits = evidence
        .with("claim^KMP_Indet is faster than the paper's own naive; machine=zen3; setting=with bit sets");
    let with_bits = |size| bits.with(&format!("panel={size} letters")).values().show(2);
    vec![
        format!("within {}% of a straight line", linear.values().percent().most().ceil()),
        format!("at most {:.1} times as long", worst.values().most()),
        format!(
            "takes {} times as long as the paper's naive search",
            over_both("kmp_indet", "naive_primes").show(2)
        ),
        format!("up to {:.0}% of the text's letters", four.column("x").percent().most()),
        format!("is {} times as fast as it is with primes", over_both("kmp_indet", "kmp_indet_bits").show(1)),
        format!("takes {} of its time over 4 letters, and {} over 9", with_bits(4), with_bits(9)),
    ]
}

fn smyth_wang_yu(evidence: &Rows) -> Vec<String> {
    let close = evidence.with("claim^The hybrid is very close; machine=reference");
    let [english, dna] = ["English", "DNA"].map(|text| close.with(&format!("setting=; panel={text}")));
    let (short, long) = (english.with("verdict=fails"), english.with("x>8"));
    let indeterminate = close.with("setting=with indeterminate letters");
    vec![
        format!("{} times as long on English patterns of {} letters", long.values().show(1), stretch(&long)),
        format!("{} times as long on DNA", dna.values().show(1)),
        format!("At {} letters it takes {} times as long", stretch(&short), short.values().show(1)),
        format!("the ratio rises to {:.1}", indeterminate.values().most()),
    ]
}

fn tarhio_peltola(evidence: &Rows, measurements: &Rows) -> Vec<String> {
    let long = evidence.with("claim^For long DNA patterns; setting=");
    let own = long.with("machine=reference");
    let short = measurements.with("machine=reference; experiment=qgram; x<100");
    let (new, earlier) = (["a3.6", "a4.4", "a4.5", "a4.6"], ["g", "rf", "ks", "b.4", "b.6"]);
    vec![
        format!(
            "take {} of the time of the best earlier one for {} letters",
            own.values().show(2),
            stretch(&own)
        ),
        format!(
            "For {} letters they take {} times as long",
            stretch(&short),
            short.ratios("total_ns", &new, &earlier).show(2)
        ),
        format!("the paper's ratios there are {}", own.column("published").show(2)),
        format!("the Zen 3's are {}", long.with("machine=zen3").values().show(2)),
    ]
}

fn our_own(measurements: &Rows, search: &str) -> Vec<String> {
    let peers = ["regex", "aho_corasick", "hyperscan", "sassy"];
    let scalar = ["bms_3q", "bndm_3q", "shift_or", "sbndm.2", "sbndm.4", "sbndm.6", "sbndm.8"];
    let rivals = [&peers[..], &scalar, &["wide_naive"]].concat();
    let run = measurements.with("machine=reference; experiment=peers-indeterminate");
    let auto = run.ratios("search_ns", &rivals, &["auto"]);

    // The cells of a row are the primer, two times and their ratio for FASTA, and the same for gzip.
    let table = search.lines().map(|line| Vec::from_iter(line.split('|').map(str::trim)));
    let mut fasta =
        Numbers(table.filter(|cells| cells.len() == 9).flat_map(|cells| cells[4].parse()).collect());
    let fasta_mean = fasta.0.pop().unwrap();

    let experiments = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/configs")).unwrap();
    let experiments = experiments
        .filter(|entry| entry.as_ref().unwrap().path().extension().is_some_and(|ending| ending == "toml"));
    vec![
        format!("all {} experiments", experiments.count()),
        format!("pattern {}", times_as_fast(auto.geometric_mean(), &auto)),
        format!("in FASTA {}", times_as_fast(fasta_mean, &fasta)),
    ]
}

/// With at least two digits each.
fn times_as_fast(mean: f64, ratios: &Numbers) -> String {
    let shown = |ratio: f64| format!("{ratio:.*}", usize::from(ratio < 10.0) + usize::from(ratio < 1.1));
    let [mean, least, most] = [mean, ratios.least(), ratios.most()].map(shown);
    format!("{mean} times as fast ({least} to {most})")
}
