//! `indet search`.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use crate::{Outcome, Sandbox};

/// The start and strand of each hit in one record.
fn hits(text: &str, arguments: &str) -> String {
    let sandbox = Sandbox::new();
    sandbox.write("text.fa", format!(">r\n{text}\n"));
    let outcome = sandbox.ok(&format!("search {arguments} text.fa"));
    let fields = outcome.out.lines().map(|line| line.split('\t').collect::<Vec<_>>());
    fields.map(|fields| format!("{}{}", fields[1], fields[5].replace('+', ""))).collect::<Vec<_>>().join(" ")
}

#[test]
fn inputs_that_trip_other_tools() {
    for (text, arguments, expected) in [
        ("TCATCATCAT", "-p TCAT", "0 3 6"),
        ("GGACGG", "-p GG", "0 4"),
        ("CCCNCC", "-p CCCC --match intersect", "0 1 2"),
        ("CCCNCC", "-p CCCC", ""),
        ("GGANTGGACT", "-p GGAN --match intersect", "0 5"),
        ("GGANTGGACT", "-p GGAN", "0 5"),
        ("ttGAtcGATC", "-p GATC --strand forward", "2 6"),
        ("AUGGUA", "-p GGT", "2"),
        ("ATGGTA", "-p ggu", "2"),
        ("ACGA", "-p AIG", "0"),
        ("CCATGG", "-p [AT][AT]G -p WWG", "1- 1- 2 2"),
        ("GGTTTACC", "-p AAA", "2-"),
        ("GGTTTACC", "-p AAA --strand forward", ""),
        ("TGAATTCA", "-p GAATTC --strand both", "1 1-"),
        ("MKDLNLM", "-p BL", "2. 4."),
        ("MKXLNLM", "-p NL", "4."),
        ("MKXLNLM", "-p NL --match intersect", "2. 4."),
        ("ACXGTC*G", "-p CNG", ""),
        ("AC", "-p ACGT", ""),
    ] {
        for algorithm in ["auto", "naive", "bms_3q", "kmp_indet"] {
            assert_eq!(
                hits(text, &format!("-a {algorithm} {arguments}")),
                expected,
                "{algorithm}: {arguments} in {text}"
            );
        }
    }
    for length in [31, 32, 33, 63, 64, 65, 127, 128, 129, 1000] {
        let pattern = "AC".repeat(length)[..length - 1].to_owned() + "K";
        assert_eq!(
            hits(
                &format!("{}T{}G", &pattern[..length - 1], &pattern[..length - 1]),
                &format!("-p {pattern}")
            ),
            format!("0 {length}")
        );
    }
}

#[test]
fn lines_are_bed_with_names_from_files_and_standard_input() {
    let sandbox = Sandbox::new();
    sandbox.write("a.fq", "@read 1\nGGTTT\n+\n@@@@@\n");
    sandbox.write("b.fa", ">x\nAA\n>x\nAAAC\n");
    sandbox.write("empty", "");
    sandbox.write("patterns.fa", ">first one\nAAA\n>again\nAAA\n");
    let mut command = sandbox.command("search -f patterns.fa a.fq empty -");
    let outcome =
        Outcome::from(command.stdin(std::fs::File::open(sandbox.path("b.fa")).unwrap()).output().unwrap())
            .expect(0, &["taken as dna"]);
    assert_eq!(
        outcome.out,
        "read\t2\t5\tfirst\t0\t-\ta.fq\nread\t2\t5\tagain\t0\t-\ta.fq\nx\t0\t3\tfirst\t0\t+\t-\nx\t0\t3\tagain\t0\t+\t-\n"
    );
    assert_eq!(sandbox.ok("search -f patterns.fa --count a.fq b.fa").out, "4\n");

    sandbox.write("plain.txt", "a\tb\nA\tB a\tc");
    assert_eq!(
        Outcome::from(sandbox.command("search plain.txt -p").arg("a\t[bc]").output().unwrap()).out,
        "plain.txt\t0\t3\ta\\t[bc]\t0\t.\nplain.txt\t8\t11\ta\\t[bc]\t0\t.\n"
    );
}

#[test]
fn threads_buffers_and_algorithms_do_not_change_the_lines() {
    let letters = |seed: usize, length: usize| {
        (0..length)
            .map(|index| ["A", "C", "G", "T", "N", "a\n"][(index * index / 7 + seed) % 6])
            .collect::<String>()
    };
    let records: Vec<_> = [900, 0, 3, 1, 40, 2000, 7]
        .iter()
        .enumerate()
        .map(|(index, &length)| letters(index, length))
        .collect();
    let sandbox = Sandbox::new();
    sandbox.write(
        "text.fa",
        records
            .iter()
            .enumerate()
            .map(|(index, letters)| format!(">{index}\n{letters}\n"))
            .collect::<String>(),
    );
    let search = "search --match intersect -p A -p RCN -p NNNNNNNNT text.fa";
    let expected = sandbox.ok(&format!("{search} -a naive")).out;
    let windows = |length: usize| {
        records
            .iter()
            .map(|letters| (letters.replace('\n', "").len() + 1).saturating_sub(length))
            .sum::<usize>()
    };
    assert_eq!(
        sandbox.ok("search --count --strand forward --buffer-size 1 -p NNNNN text.fa").out,
        format!("{}\n", windows(5))
    );
    for flags in [
        "",
        "--threads 1 --buffer-size 1",
        "--threads 7 --buffer-size 33",
        "--threads 3 --buffer-size 892 -a hybrid",
        "--simd scalar --buffer-size 100",
    ] {
        assert!(sandbox.ok(&format!("{search} {flags}")).out == expected, "{flags}");
    }
}

#[test]
fn several_threads_read_large_files_as_one_does() {
    let mut random = indet_corpora::generate::Stream::new(1, "large files");
    let lines = Vec::from_iter((0..30_000).map(|line| match line % 7001 {
        0 => format!(">record-{line}"),
        _ => String::from_iter((0..60).map(|_| random.pick(&['A', 'C', 'G', 'T']))),
    }));
    let sandbox = Sandbox::new();
    sandbox.write("unix.fa", lines.join("\n"));
    sandbox.write("dos.fa", lines.join("\r\n"));
    let search = "search -p GARTTCA unix.fa dos.fa";
    let expected = sandbox.ok(&format!("{search} --threads 1")).out;
    assert!(expected.lines().count() > 500);
    for flags in ["--threads 2", "--threads 5 --buffer-size 10000"] {
        assert!(sandbox.ok(&format!("{search} {flags}")).out == expected, "{flags}");
    }
}

#[test]
fn declared_letters_and_constraints() {
    let sandbox = Sandbox::new();
    sandbox.write("digits", "121 111");
    sandbox.write("text", "abcabadbcabcaba");
    assert_eq!(sandbox.ok("search -c --letter 5=12 -p 551 digits").out, "2\n");
    assert_eq!(sandbox.ok("search -c --letter 5=12 -p 551 --constraint local -a BMS_2d digits").out, "1\n");
    assert_eq!(
        sandbox.ok("search --dont-care * -p *b[ac] --constraint global --buffer-size 2 text").out,
        "aba\t2\t*b[ac]\nabc\t2\t*b[ac]\ndbc\t1\t*b[ac]\n"
    );
    sandbox.run("search --letter d=ab -p a --constraint global text").expect(2, &["letter 7", "unsupported"]);
    sandbox.run("search --letter 5=12 -p 551 -a bms_2d digits").expect(2, &["its constraint is `local`"]);
    sandbox.run("search -p [12] -a horspool digits").expect(2, &["unsupported", "its model is exact"]);
}

#[test]
fn bad_input_names_its_cause_and_place() {
    let sandbox = Sandbox::new();
    sandbox.write("text.fa", ">r\nACGT\n");
    sandbox.write("numbered.fa", ">r\nACGT\n61 ACGT\n");
    sandbox.write("cut.fq", "@r\nACGT\n+\nII");
    sandbox.write("patterns", "ACG\n\nACQT\n");
    sandbox.write("empty", "");
    for (arguments, message) in [
        ("-p ACQT text.fa", "`Q` at position 3"),
        ("--pattern= empty", "the pattern is empty"),
        ("-f patterns text.fa", "patterns, line 3"),
        ("-f empty text.fa", "holds no pattern"),
        ("-p A text.fa absent.fa", "absent.fa"),
        ("-p A .", "directory"),
        ("-p T cut.fq", "cut.fq, line 1"),
        ("-p GG numbered.fa", "`6`, letter 5 of `r`"),
        ("-p A --strand both patterns", "needs DNA"),
        ("-p A --letter X text.fa", "X=ab"),
        ("-p A -a bmz text.fa", "did you mean `bms`?"),
    ] {
        assert_eq!(sandbox.run(&format!("search {arguments}")).expect(2, &[message]).out, "");
    }
}

#[test]
fn by_default_a_reverse_primer_is_found_and_a_gap_has_no_hit() {
    let sandbox = Sandbox::new();
    sandbox.write("primers.fa", ">515F\nGTGYCAGCMGCCGCGGTAA\n>806R\nGGACTACNVGGGTWTCTAAT\n");
    sandbox.write("g.fa", format!(">chr\nGTGCCAGCAGCCGCGGTAA{}attagataccctggtagtccX\n", "N".repeat(100)));
    let outcome = sandbox.run("search -f primers.fa g.fa").expect(0, &["`X`, letter 140"]);
    assert_eq!(outcome.out, "chr\t0\t19\t515F\t0\t+\nchr\t119\t139\t806R\t0\t-\n");
}

#[test]
fn a_site_across_the_origin_of_a_circular_record_is_found() {
    let sandbox = Sandbox::new();
    let record = |topology: &str, letters: &str| {
        format!("LOCUS       P 9 bp DNA {topology}\nVERSION     L09137.2\nORIGIN\n        1 {letters}\n//\n")
    };
    let letters = format!("ttct{}gaa", "c".repeat(93));
    sandbox.write("p.gb", [record("circular", &letters), record("linear", &letters)].concat());
    for flags in ["", "--buffer-size 1", "--buffer-size 94", "--buffer-size 40 -a bndm_3q"] {
        assert_eq!(
            sandbox
                .ok(&format!("search -p GAATTC -p AGAATT -p GAA -p TTCT {flags} p.gb"))
                .out
                .replace('\t', " "),
            "L09137.2 0 3 GAA 0 -\nL09137.2 0 4 TTCT 0 +\nL09137.2 97 103 GAATTC 0 +\nL09137.2 97 103 GAATTC 0 -\n\
            L09137.2 97 100 GAA 0 +\nL09137.2 98 104 AGAATT 0 -\n\
            L09137.2 0 3 GAA 0 -\nL09137.2 0 4 TTCT 0 +\nL09137.2 97 100 GAA 0 +\n",
            "{flags}"
        );
    }
    // A pattern goes round a record at most once.
    sandbox.write("tiny.fa", ">t circular=true\nAAA\n");
    assert_eq!(sandbox.ok("search --count -p AAA -p AAAA tiny.fa").out, "3\n");
}

#[cfg(target_os = "linux")]
#[test]
fn any_algorithm_stays_in_bounded_memory_where_every_position_matches() {
    let sandbox = Sandbox::new();
    sandbox.write("gap.fa", format!(">c\nACG{}\n", "N".repeat(50_000)));
    sandbox.write("patterns", "ACG\n".repeat(200));
    // The 20 million hits would take 320 MB.
    for (flags, count) in [("--match intersect", 200 * 2 * 49_999), ("", 200)] {
        let line =
            format!("ulimit -d 200000; \"$0\" search -c --threads 1 -a bndm_3q {flags} -f patterns gap.fa");
        let mut shell = std::process::Command::new("sh");
        shell.args(["-c", &line, env!("CARGO_BIN_EXE_indet")]).current_dir(sandbox.path(""));
        assert_eq!(Outcome::from(shell.output().unwrap()).expect(0, &[]).out, format!("{count}\n"));
    }
}

#[test]
fn prose_that_looks_like_records_can_be_searched_as_it_is() {
    let sandbox = Sandbox::new();
    sandbox.write("mail", "> ask @ann\nor @ann and @bob");
    sandbox.write("names", "@ann\nbob\n");
    sandbox.write("loud", "> ASK\nOR @ann AND BOB");
    sandbox.run("search --alphabet text -f names loud").expect(2, &["records or prose", "--format plain"]);
    assert_eq!(sandbox.ok("search --count -f names mail").out, "3\n");
    assert_eq!(sandbox.ok("search --format plain --count -f names loud").out, "1\n");
}

#[test]
fn a_closed_pipe_ends_the_search_quietly() {
    let sandbox = Sandbox::new();
    sandbox.write("text", "a".repeat(3_000_000));
    let mut child =
        sandbox.command("search -p a text").stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    assert_eq!(
        BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap(),
        "text\t0\t1\ta\t0\t."
    );
    assert_eq!(Outcome::from(child.wait_with_output().unwrap()).expect(0, &[]).err, "");
}

#[test]
fn rust_log_tells_which_filters_auto_chose_and_where_they_gave_up() {
    let sandbox = Sandbox::new();
    sandbox.write("text", "ab".repeat(50_000));
    let logged =
        |line: &str| Outcome::from(sandbox.command(line).env("RUST_LOG", "indet=debug").output().unwrap());
    let search = format!("search --count -p {}aa text", "ab".repeat(50));
    let told =
        ["debug: pattern 1: the filters are", "then Shift-Or", "cycles a letter", "so the next filter takes"];
    assert_eq!(logged(&search).expect(0, &told).out, "0\n");
    assert!(!sandbox.ok(&search).err.contains("debug"));
    logged("fig6 --quick --algorithms auto").expect(0, &["trial 1", "the filters are"]);
}
