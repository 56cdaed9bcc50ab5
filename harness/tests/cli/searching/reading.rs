//! Files and patterns as people bring them: each is read as its owner means it, or indet says what it took it for.

use crate::{Outcome, Sandbox};

const CHROMOSOME: &str = ">chr\nTTGAATTCAAGATTCGG\n";

/// Searches `text`. The arguments are split at `¦`, and `list` is a file among them.
fn search(text: impl AsRef<[u8]>, list: &str, arguments: &str) -> Outcome {
    let sandbox = Sandbox::new();
    sandbox.write("t", text);
    sandbox.write("list", list);
    sandbox.command("search t").args(arguments.split('¦')).output().unwrap().into()
}

/// The first `columns` of each line.
fn hits(outcome: Outcome, columns: usize) -> String {
    let line = |line: &str| Vec::from_iter(line.split('\t').take(columns)).join(" ");
    Vec::from_iter(outcome.out.lines().map(line)).join("; ")
}

/// The occurrences that a config with these `keys` finds in the file `t`, with what it says on the way.
fn experiment(text: impl AsRef<[u8]>, list: &str, keys: &str, told: &[&str]) -> String {
    let sandbox = Sandbox::with(&format!("repeats = 1\nalgorithms = ['auto']\ntext.file = 't'\n{keys}"));
    sandbox.write("t", text);
    sandbox.write("list", list);
    sandbox.run("small.toml --label box").expect(0, told);
    sandbox.columns("results/box/small/summary.csv", &["matches"]).concat()
}

#[test]
fn each_sequence_of_a_table_is_a_pattern_under_its_name() {
    const BOTH: &str = "chr 2 8 TagA; chr 10 15 TagB";
    for (list, expected) in [
        ("TagA\tGAATTC\nTagB\tGATTC\n", BOTH),
        ("TagA GAATTC\nTagB   GATTC\n", BOTH),
        ("TagA GAA TTC\nTagB GAT TC\n", BOTH),
        ("GAATTC;TagA;\nGATTC;TagB;\n;;\n", BOTH),
        (
            "\u{feff}sep=,\r\nNo.,Primer name,\"Sequence (5'-3')\",Tm\r\n1,TagA,5'-GAA TTC-3',60\r\n2,\"TagB\",gattc,\"58,5\"\r\n",
            BOTH,
        ),
        ("Name,Sequence\r\nsite1,GAATTC\r\n", "chr 2 8 site1"),
        ("Our primers\nName,Sequence,Tm\n,5' to 3',°C\nTagA,GAATTC,60\nTagB,GATTC,58\n", BOTH),
        ("a;b,GAATTC\nc,GATTC\n", "chr 2 8 a;b; chr 10 15 c"),
        ("GAATTC,55.5\n", "chr 2 8 GAATTC"),
        ("primer1,GAATTC\nGATTC\n", "chr 2 8 primer1; chr 10 15 GATTC"),
        ("my tag GAATTC\n27F GATTC\n", "chr 2 8 my tag; chr 10 15 27F"),
        ("Gene\tForward\tReverse\nACT\tGAATTC\tGATTC\n", "chr 2 8 ACT_Forward; chr 10 15 ACT_Reverse"),
        ("Sequence\nGAATTC\n", "chr 2 8 GAATTC"),
    ] {
        assert_eq!(
            hits(search(CHROMOSOME, list, "-f¦list").expect(0, &["is a table"]), 4),
            expected,
            "{list}"
        );
    }
    assert_eq!(
        hits(search(CHROMOSOME, "GAR TTC AA\nG[AT]T T\n", "-f¦list"), 4),
        "chr 2 10 GARTTCAA; chr 10 14 G[AT]TT"
    );
    assert_eq!(hits(search("a,b c\td", "a,b c\td\n", "-f¦list"), 3), "t 0 7");
    assert_eq!(
        experiment(
            CHROMOSOME,
            "TagA\tGAATTC\nTagB\tGATTC\n",
            "alphabet.base = 'dna'\npatterns.file = 'list'",
            &[]
        ),
        "2"
    );
}

#[test]
fn an_unclear_table_is_never_guessed_at() {
    for list in ["ACT\tGAATTC\n", "ACT GAATTC\n"] {
        search(CHROMOSOME, list, "-f¦list").expect(2, &["unclear which of the columns 1, 2", "--column"]);
        assert_eq!(hits(search(CHROMOSOME, list, "-f¦list¦--column¦2"), 4), "chr 2 8 ACT");
    }
    assert_eq!(
        experiment(
            CHROMOSOME,
            "ACT,GAATTC\n",
            "alphabet.base = 'dna'\npatterns = { file = 'list', columns = [2] }",
            &[]
        ),
        "1"
    );
    search(CHROMOSOME, "a1,GAATTC\n", "-f¦list¦--column¦3").expect(2, &["`3` is none of"]);
    // A slip in the first row makes no header of it.
    search(CHROMOSOME, "site1,GAQTTC\nsite2,GATTC\nsite3,GAT\n", "-f¦list")
        .expect(2, &["list, line 1", "`Q`"]);
    search(CHROMOSOME, "site1,GAATTC\nsite2,\n", "-f¦list").expect(0, &["line 2: no sequence"]);
}

#[test]
fn annotated_files_give_the_hits_of_their_sequences() {
    let features = "     gene            1..9\n".repeat(9000);
    let genbank = format!(
        "LOCUS       TEST1  24 bp DNA\nFEATURES\n{features}ORIGIN\n        1 ttttttttga attcaaaaaa gatc\n//\n"
    );
    assert_eq!(hits(search(&genbank, "", "-p¦GARTTC"), 3), "TEST1 8 14");
    assert_eq!(experiment(&genbank, "", "alphabet.base = 'dna'\npatterns.list = ['GARTTC']", &[]), "1");
    assert_eq!(search(&genbank, "", "-c¦--alphabet¦text¦-p¦gene").out, "9000\n");

    let protein = genbank.replace("24 bp", "24 aa");
    search(protein, "", "-p¦A").expect(0, &["taken as protein"]);
    let gff = format!("##gff-version 3\n{features}##FASTA\n>p\nMKLLEF\n");
    assert_eq!(hits(search(gff, "", "-p¦LLZ"), 3), "p 2 5");
    search("LOCUS       a\nDEFINITION\nCONTIG join(b)\n//\n", "", "-p¦A")
        .expect(0, &["1 record(s) have no sequence"]);
}

#[test]
fn a_format_that_is_not_read_is_named_with_its_remedy() {
    let tar = [vec![0; 257], b"ustar  \0".to_vec(), vec![0; 247], CHROMOSOME.into()].concat();
    for (file, name, remedy) in [
        (&tar[..], "a tar archive", "tar -xOf"),
        (b"BAM\x01GAATTC", "BAM", "samtools fasta"),
        (b"@HD\tVN:1.6\nr\t0\tGAATTC\n", "SAM", "samtools fasta"),
        (b" 1 12\nHorse     GAATTCAAAAAA\n", "PHYLIP", "FASTA"),
        (b">DL;a\nA cat\nGAATTC*\n", "PIR", "FASTA"),
        (b"CLUSTAL W\n\na GAATTC\n", "Clustal", "FASTA"),
    ] {
        search(file, "", "-p¦GAATTC").expect(2, &[name, remedy]);
        assert_eq!(search(file, "", "-c¦--format¦plain¦-p¦GAATTC").out, "1\n");
    }
    search(CHROMOSOME, "{\\rtf1 GAATTC}", "-f¦list").expect(2, &["list is RTF"]);
}

#[test]
fn a_pointer_of_git_lfs_is_never_taken_for_the_data() {
    let sandbox = Sandbox::new();
    sandbox.write("data/genome.fa.gz", crate::LFS_POINTER);
    for (text, patterns) in [
        ("file = 'data/genome.fa.gz'", "list = ['a']"),
        ("folder = 'data'", "list = ['a']"),
        ("random = 4, length = 99", "file = 'data/genome.fa.gz'"),
    ] {
        sandbox
            .write("small.toml", format!("algorithms = ['bms']\ntext = {{ {text} }}\npatterns.{patterns}"));
        sandbox.run("small.toml").expect(2, &["genome.fa.gz is a Git LFS pointer", "git lfs pull"]);
    }
    for flags in ["", "--alphabet text", "--alphabet dna"] {
        sandbox.run(&format!("search -p GAATTC {flags} data/genome.fa.gz")).expect(2, &["Git LFS pointer"]);
    }
}

#[test]
fn sequences_that_are_taken_literally_are_pointed_out() {
    search("TTGAAT\nTCAAGATTCGG\n", "", "-p¦GARTTC").expect(0, &["looks like DNA", "--alphabet dna"]);
    assert_eq!(search("a cat and a tan gnat act", "", "-p¦cat¦--alphabet¦text").err, "");
    assert_eq!(search("The cat sat on the mat.", "", "-p¦cat").err, "");
    let told = ["warning", "taken literally", "`base = \"dna\"` under [alphabet]"];
    assert_eq!(experiment(CHROMOSOME, "", "patterns.list = ['GARTTC']", &told), "0");
}

#[test]
fn prose_is_not_taken_for_records_unless_the_config_says_so() {
    let notes = "# Notes\n\n> Be brief.\n\nWe said hello to all, and left.\n";
    assert_eq!(
        experiment(notes, "", "patterns.list = ['said hello']", &["reads like prose", "format = \"fasta\""]),
        "1"
    );
    assert_eq!(experiment(notes, "", "text.format = 'fasta'\npatterns.list = ['saidhello']", &[]), "1");
    assert_eq!(experiment(CHROMOSOME, "", "text.format = 'plain'\npatterns.list = ['>chr']", &[]), "1");
    search("> only a quotation\n", "", "-p¦A").expect(0, &["none has a sequence", "--format plain"]);
}

#[test]
fn the_alphabet_is_not_misjudged_by_gaps_or_low_complexity_and_a_mix_is_told() {
    let simple = format!(">p\n{}NTV\n", "GSYDHKGDNYGHDS".repeat(30));
    assert_eq!(search(simple, "", "-c¦-p¦NTV").expect(0, &["taken as protein"]).out, "1\n");
    search(format!(">p\nMKL{}\n", "-".repeat(500)), "", "-p¦A").expect(0, &["taken as protein"]);
    search(format!(">d\n{}\n", "RYSWKMBDHVN".repeat(9)), "", "-p¦A").expect(0, &["taken as dna"]);

    for (repeats, told) in [(10, "`d` looks like DNA"), (90_000, "`p` looks like protein")] {
        let mixed = format!(">d\n{}\n>p\nMKLLEFPQWRSTV\n", "ACGT".repeat(repeats));
        search(mixed, "", "-p¦GARTTC").expect(0, &["warning", "two kinds", told]);
    }
    search(">s\nTTGA--AT-TCAA\n", "", "-p¦GAATTC").expect(0, &["3 gap(s)", "break any occurrence"]);
}

#[test]
fn habits_of_regular_expressions_keep_their_meaning_with_a_warning() {
    assert_eq!(
        hits(search("a5 b0 c-", "", "-p¦[0-9]").expect(0, &["warning", "[0123456789]"]), 2),
        "t 4; t 7"
    );
    assert_eq!(hits(search("cat car", "", "-p¦ca[^t]").expect(0, &["negates nothing"]), 2), "t 0");
    assert_eq!(experiment("d 1 d", "", r"patterns.list = ['\d']", &["just the letter `d`"]), "2");
}

#[test]
fn bytes_that_begin_like_an_encoding_or_an_archive_can_be_searched() {
    assert_eq!(hits(search(b"\xff\xfe\x01\0hello\0\x80abc", "", "-p¦hello"), 3), "t 4 9");
    search(b"\xff\xfehello!", "", "-p¦hello").expect(0, &["UTF-16", "--format raw"]);
    search(b"\x1f\x8b\x08hello", "", "-p¦hello").expect(2, &["gzip", "`raw`"]);
    for head in [&b"\xff\xfe."[..], b"\x1f\x8b\x08", b"\xef\xbb\xbf"] {
        assert_eq!(hits(search([head, b"hello"].concat(), "", "--format¦raw¦-p¦hello"), 3), "t 3 8");
    }
}

#[test]
fn a_letter_is_a_byte_and_indet_says_so_where_that_matters() {
    search(b"caf\xe9 noir\n", "", "-p¦café").expect(0, &["a letter is a byte", "iconv"]);
    search("café cafe x\n", "", "--dont-care¦?¦-p¦caf? ").expect(0, &["a letter is a byte", "don't-care"]);
    assert_eq!(search("café noir", "", "-p¦café¦--buffer-size¦1").err, "");
    experiment(b"caf\xe9 noir", "", "patterns.list = ['café']", &["a letter is a byte"]);

    for keys in [
        "text.random = 'aé'",
        "text.periodic = 'é'",
        "text.random = 2\npatterns.random = 'é'",
        "text.random = 2\nalphabet.letters.X = 'aé'",
    ] {
        let config = format!(
            "algorithms = ['auto']\ntext.length = 9\npatterns.count = 1\npatterns.length = 2\n{keys}"
        );
        Sandbox::with(&config).run("small.toml").expect(2, &["a letter is a byte", "line "]);
    }
}

#[test]
fn a_pattern_record_without_letters_is_named() {
    let outcome =
        search(CHROMOSOME, ">x\n>y\nGATTC\n", "-f¦list").expect(0, &["warning", "`x` has no sequence"]);
    assert_eq!(hits(outcome, 4), "chr 10 15 y");
}

#[test]
fn catalogue_notation_works_from_flags_files_and_configs() {
    for typed in ["5'-GAR TTC-3'", "G^AATT_C", "GAN{3}CA"] {
        assert!(hits(search(CHROMOSOME, "", &format!("-p¦{typed}")), 2) == "chr 2", "{typed}");
        assert!(hits(search(CHROMOSOME, typed, "-f¦list"), 2) == "chr 2", "{typed}");
        assert_eq!(
            experiment(
                CHROMOSOME,
                "",
                &format!("alphabet.base = 'dna'\npatterns.list = [{typed:?}]"),
                &["is read as"]
            ),
            "1"
        );
    }
    let protein = ">p\nMKNASALLEFNPSQQ\n";
    assert_eq!(hits(search(protein, "", "-p¦N-{P}-[ST]"), 3), "p 2 5");
    assert_eq!(hits(search(protein, "Name\tMotif\nPS00001\tN-{P}-[ST].\n", "-f¦list"), 4), "p 2 5 PS00001");
    search(protein, "C-x(2,4)-C\n", "-f¦list").expect(2, &["line 1", "gap of varying length"]);
}

#[test]
fn a_bad_cell_is_named_with_its_line_also_in_the_first_row() {
    for (list, line, cell) in [
        ("515F\t/5Phos/GTGYCAGC\nEco\tGAATTC\nBam\tGGATCC\n", 1, "/5Phos/"),
        ("m1\tGAATTCN(2,4)GTG\nm2\tGGATCC\n", 1, "GAATTCN(2,4)"),
        ("name\tsequence\nprobe\tFAM-GTGYCAGC-BHQ1\nEco\tGAATTC\n", 2, "FAM-"),
        ("name,sequence\np1,see the order\np2,AAGCTT\n", 2, "see the order"),
        ("name,fwd,rev\np1,GAATTC,GATTC\np2,AAGCTT,GAT.\n", 3, "GAT."),
    ] {
        search(CHROMOSOME, list, "-f¦list").expect(2, &[&format!("list, line {line}: pattern `{cell}")]);
        let sandbox = Sandbox::with(&crate::SMALL.replace(r#"list = ["ACG", "TTT"]"#, "file = 'list'"));
        sandbox.write("list", list);
        sandbox.run("small.toml").expect(2, &[&format!("list, line {line}: ")]);
    }
    search(">p\nMKLLEF\n", "motif1\tC-x(2,4)-C\nmotif2\tK-L-L\n", "-f¦list")
        .expect(2, &["line 1", "varying length"]);
}

#[test]
fn what_a_table_does_not_search_is_named() {
    for (list, found, told) in [
        (
            "name\tfwd\trev\na\tGAATTC\tGATTC\nb\tTCAAG\tNA\n",
            3,
            "line 3: a mark for a missing value, such as `NA`",
        ),
        ("name\tsequence\tstrand\nEco\tGAATTC\t+\nx\tn/a\t+\ny\t\t-\n", 1, "lines 3 to 4: no sequence"),
        ("p1\tsee the order\np2\tGAATTC\np3\tGATTC\n", 2, "line 1: `see the order` is taken for a heading"),
        ("Eco\tGAATTC\n#2\tGATTC\n", 1, "line 2: what begins with `#`"),
        (
            "name,sequence\nEco,GAATTC\nsite 2, t,GATTC\n",
            7,
            "line 3: another column has what looks like a sequence",
        ),
        ("name,Forward,R\nv4,gaattc,ggatcc\n", 1, "line 2: another column has what looks like a sequence"),
        ("name,Forward,R\nv4,GAATTC,GGWYCC\n", 1, "line 2: another column has what looks like a sequence"),
        ("Eco,GAATTC,\"\nHin,GATTC,\"\n", 2, "line 1: a quote is not closed"),
        (
            "name,sequence,note\nEco,GAATTC,\"twice;\n\nuse, if you can, the second\"\nHin,GATTC,\n",
            2,
            "a header in line 1 ",
        ),
    ] {
        let outcome = search(CHROMOSOME, list, "-f¦list").expect(0, &[told]);
        assert_eq!(outcome.out.lines().count(), found, "{list}");
    }
}

#[test]
fn names_come_from_a_column_that_tells_the_rows_apart() {
    let bed = "chr\t2\t8\tamp_1_LEFT\t1\t+\tGAATTC\nother\t10\t15\tamp_1_RIGHT\t1\t-\tGATTC\n";
    let outcome = search(CHROMOSOME, bed, "-f¦list").expect(0, &["names are from column 4; --name-column"]);
    assert_eq!(hits(outcome, 4), "chr 2 8 amp_1_LEFT; chr 10 15 amp_1_RIGHT");
    assert_eq!(hits(search(CHROMOSOME, bed, "-f¦list¦--name-column¦1"), 4), "chr 2 8 chr; chr 10 15 other");
    assert_eq!(
        hits(search(CHROMOSOME, "lot7,e1,GAATTC\nlot7,e2,GATTC\n", "-f¦list"), 4),
        "chr 2 8 e1; chr 10 15 e2"
    );
    search(CHROMOSOME, bed, "-f¦list¦--name-column¦9").expect(2, &["`9` is none of"]);
}

#[test]
fn a_header_without_rows_is_not_searched() {
    for list in ["name,sequence,tm\n", "Our order\nid\tprimer\tstrand\n", "sequence\n", "Sequence;dna\n"] {
        search(CHROMOSOME, list, "-f¦list").expect(2, &["no row follows it", "--column"]);
    }
    for (list, flags) in [
        ("forward,primer,gaattc", ""),
        ("name,sequence\nprimer name,TCGG", ""),
        ("site,motif,CG", "¦--column¦3"),
    ] {
        assert_eq!(search(CHROMOSOME, list, &format!("-c¦-f¦list{flags}")).out, "1\n", "{list}");
    }
}

#[test]
fn names_are_as_written_and_not_those_of_genes() {
    let names = |list: &str| {
        let printed = search(CHROMOSOME, list, "-f¦list").out;
        Vec::from_iter(printed.lines().map(|line| line.split('\t').nth(3).unwrap())).join("; ")
    };
    for list in [
        "gene,name,sequence\n16S,First one,GAATTC\nITS,Second,GATTC\n",
        "Gene ID,Primer name,sequence\n16S,First one,GAATTC\nITS,Second,GATTC\n",
        "First one\tGAATTC\nSecond\t\t\tGATTC\n",
        "name\t\tsequence\tTm\nFirst one\tGAATTC\t\t58\nSecond\t\tGATTC\t\t55\n",
    ] {
        assert_eq!(names(list), "First one; Second", "{list}");
    }
    // Here an empty cell is a missing value.
    assert_eq!(names("name\tfwd\trev\na\tGAATTC\nb\t\tGATTC\n"), "a_fwd; b_rev");
}

#[test]
fn other_tools_notation_keeps_its_meaning_with_a_warning() {
    let found =
        |list, arguments, told| hits(search(CHROMOSOME, list, arguments).expect(0, &["warning", told]), 3);
    assert_eq!(found("", "-p¦GAA|TTC", "Give alternatives as patterns of their own"), "chr 2 8");
    assert_eq!(found("", "-p¦[Btn]GAATTC", "Leave a label out"), "chr 1 8");
    assert_eq!(found(">a\n^GAATTC\n", "-f¦list", "does not tie it to the start"), "chr 2 8");
    assert_eq!(found(">a <mismatch=1>\nGAATTG\n", "-f¦list", "line 1: a setting in a header"), "");
}

#[test]
fn messages_name_the_cause_that_cannot_be_seen() {
    let entry = "ID   RGD; PATTERN.\nAC   PS00016;\nDE   Cell attachment.\nPA   R-G-D.\n//\n";
    for list in [entry.into(), format!("CC   A release.\n//\n{entry}")] {
        search(">p\nMKLLEFRGD\n", &list, "-f¦list").expect(2, &["PROSITE's entries", "`PA` lines"]);
    }
    search(CHROMOSOME, "LOCUS       a\nDEFINITION\nCONTIG join(b)\n//\n", "-f¦list")
        .expect(2, &["line 1: `a` has no sequence"]);
    for line in ["repeats\u{a0}= 3", "repeats =\u{a0}3", "\u{200b}repeats = 3"] {
        Sandbox::with(&format!("title = 'a'\n{line}"))
            .run("small.toml")
            .expect(2, &["line 2", "no-break space"]);
    }
}

#[test]
fn sequences_in_an_unknown_format_get_a_warning() {
    let gcg = "r1  Length: 40  Type: N  Check: 3941 ..\n\n  1 TTGAATTCAA GTGCCAGCAG CCGCGGTAAT TACGTACGGA\n";
    search(gcg, "", "-p¦GAATTC").expect(0, &["warning: t seems to hold sequences", "--format plain"]);
    assert!(!search(gcg, "", "-p¦GAATTC¦--format¦plain").err.contains("warning"));
    assert_eq!(
        experiment(gcg, "", "patterns.list = ['GAATTC']", &["a format that indet does not read"]),
        "1"
    );
}
