//! Files and patterns as people bring them: each is read as its owner means it, or is refused with its remedy.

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

/// The starts and names of the hits on the forward strand of [`CHROMOSOME`], for the patterns in `list`.
#[track_caller]
fn listed(list: &str, flags: &str) -> String {
    let outcome = search(CHROMOSOME, list, &format!("-f¦list¦--strand¦forward{flags}")).expect(0, &[]);
    let line = |line: &str| Vec::from_iter(line.split('\t').skip(1).step_by(2).take(2)).join(" ");
    Vec::from_iter(outcome.out.lines().map(line)).join("; ")
}

/// Runs a config with these `keys` on the file `t`.
fn config(text: impl AsRef<[u8]>, list: &str, keys: &str) -> (Sandbox, Outcome) {
    let sandbox = Sandbox::with(&format!("repeats = 1\nalgorithms = ['auto']\ntext.file = 't'\n{keys}"));
    sandbox.write("t", text);
    sandbox.write("list", list);
    let outcome = sandbox.run("small.toml --label box");
    (sandbox, outcome)
}

/// The occurrences that such a config finds, with what it says on the way.
fn experiment(text: impl AsRef<[u8]>, list: &str, keys: &str, told: &[&str]) -> String {
    let (sandbox, outcome) = config(text, list, keys);
    outcome.expect(0, told);
    sandbox.columns("results/box/small/summary.csv", &["matches"]).concat()
}

#[test]
fn each_sequence_of_a_table_is_a_pattern_under_its_name() {
    const BOTH: &str = "2 TagA; 10 TagB";
    for (list, expected) in [
        ("TagA\tGAATTC\nTagB\tGATTC\n", BOTH),
        ("TagA GAATTC\nTagB   GATTC\n", BOTH),
        ("TagA\tGAATTC\nTagB\t\t\tGAT TC\n", BOTH),
        ("TagA GAA TTC\nTagB 5'-GAT TC-3'\n", BOTH),
        ("GATA_F,GAATTC\nACTB_R,GATTC\n", "2 GATA_F; 10 ACTB_R"),
        ("GAATTC;TagA;\nGATTC;TagB;\n;;\n", BOTH),
        ("# Our order\n#,NAME,SEQUENCE\n1,TagA,GAATTC\n# 2,old,TTGA\n\n3, \"TagB\", GATTC\n", BOTH),
        (
            "\u{feff}sep=,\r\nNo.,Primer name,\"Sequence (5'-3')\",Tm\r\n1,TagA,5'-GAA TTC-3',60\r\n2,\"TagB\",gattc,\"58,5\"\r\n",
            BOTH,
        ),
        ("Our primers\nName,sgRNA,Purification\nTagA,GAATTC,STD\nTagB,GATTC,STD\n", BOTH),
        ("Gene ID,Primer name,sequence\n16S,TagA,GAATTC\nITS,TagB,GATTC\n", BOTH),
        ("name,sequence,note\nTagA,GAATTC,\"twice;\n\nuse, if you can, the second\"\nTagB,GATTC,\n", BOTH),
        ("lot7,TagA,GAATTC\nlot7,TagB,GATTC\n", BOTH),
        ("chr\t2\t8\tTagA\t1\t+\tGAATTC\nchr\t10\t15\tTagB\t1\t-\tGATTC\n", BOTH),
        ("a;b,GAATTC\nc,GATTC\n", "2 a;b; 10 c"),
        ("name;sequence\n;GAATTC\n", "2 GAATTC"),
        ("GAATTC,55.5\n", "2 GAATTC"),
        ("Sequence\nGAATTC\n", "2 GAATTC"),
        ("GAR TTC AA\nG[AT]T T\n", "2 GARTTCAA; 10 G[AT]TT"),
        ("Gene\tForward\tReverse\nACT\tGAATTC\tGATTC\n", "2 ACT_Forward; 10 ACT_Reverse"),
        ("name,forward,rv\nV4,GAATTC,GATTC\n", "2 V4_forward; 10 V4_rv"),
        ("name,Forward,R\nv4,gaattc,KWYYS\n", "2 v4_Forward; 10 v4_R"),
        ("name\tfwd\trev\na\tGAATTC\tNA\nb\t\tGATTC\n", "2 a_fwd; 10 b_rev"),
    ] {
        assert_eq!(listed(list, ""), expected, "{list}");
    }
    assert_eq!(hits(search("a,b c\td", "a,b c\td\n", "-f¦list"), 3), "t 0 7");
    let keys = "alphabet.base = 'dna'\npatterns.file = 'list'";
    assert_eq!(experiment(CHROMOSOME, "TagA\tGAATTC\nTagB\tGATTC\n", keys, &[]), "2");
}

#[test]
fn a_table_with_two_readings_is_refused_until_its_columns_are_chosen() {
    for (list, flags, expected) in [
        ("ACT\tGAATTC\n", "¦--column¦2", "2 ACT"),
        ("ACT GAATTC\n", "¦--column¦2", "2 ACT"),
        ("v4,GAATTC,GATTC\n", "¦--column¦2,3", "2 v4_2; 10 v4_3"),
        ("name,primer,amplicon\nv4,GAATTC,GAATTCAAGATTC\n", "¦--column¦PRIMER", "2 v4"),
        ("Nr,Wort,Folge\n1,Eco,GAATTC\n", "¦--column¦Folge¦--name-column¦2", "2 Eco"),
    ] {
        search(CHROMOSOME, list, "-f¦list").expect(2, &["list, line 1", "--column"]);
        assert_eq!(listed(list, flags), expected);
    }
    let keys = "alphabet.base = 'dna'\npatterns.file = 'list'";
    config(CHROMOSOME, "ACT,GAATTC\n", keys).1.expect(2, &["`columns` under [patterns]"]);
    assert_eq!(experiment(CHROMOSOME, "ACT,GAATTC\n", &format!("{keys}\npatterns.columns = [2]"), &[]), "1");
    search(CHROMOSOME, "a1,GAATTC\n", "-f¦list¦--column¦3").expect(2, &["`3` is none of"]);
    search(CHROMOSOME, "a1,GAATTC\n", "-f¦list¦--name-column¦9").expect(2, &["`9` is none of"]);
    search(CHROMOSOME, "name,sequence\nsite 2, t,GATTC\n", "-f¦list¦--column¦2").expect(2, &["more cells"]);
}

#[test]
fn a_heading_is_never_searched_as_a_pattern() {
    for heading in ["sgRNA", "gRNA", "cDNA", "DNA", "RNA", "Tag", "TAG", "tags", "Bait", "strand", "Folge"] {
        let list = format!("{heading}\nGAATTC\n");
        search(CHROMOSOME, &list, "-f¦list").expect(2, &["line 1", "If it is a heading", "--column"]);
        search(CHROMOSOME, &list, "-f¦list¦--column¦1").expect(2, &["If it is a heading"]);
        assert_eq!(listed(&list, &format!("¦--column¦{heading}")), "2 GAATTC");
    }
    search(CHROMOSOME, "sequence\nGAATTC\nTag\nGATTC\n", "-f¦list").expect(2, &["line 3", "`Tag`"]);
    assert_eq!(listed("sequence\nRRWWYY\n", ""), "2 RRWWYY; 9 RRWWYY");

    let protein = ">p\nMKPEPTIDELLEF\n";
    for list in ["Peptide\nLLEF\n", "NAME,SEQUENCE\np1,LLEF\n"] {
        assert_eq!(hits(search(protein, list, "-f¦list"), 2), "p 9");
    }
    for list in ["PEPTIDE\nLLEF\n", "Ligand\nLLEF\n", "ligand\nLLEF\n"] {
        search(protein, list, "-f¦list").expect(2, &["If it is a heading"]);
    }
}

#[test]
fn annotated_files_give_the_hits_of_their_sequences() {
    let features = "     gene            1..9\n".repeat(9000);
    let genbank = format!(
        "LOCUS       TEST1  24 bp DNA\nFEATURES\n{features}ORIGIN\n        1 ttttttttga attcaaaaaa gatc\n//\n"
    );
    assert_eq!(hits(search(&genbank, "", "-p¦GARTTCAAAAAAG"), 3), "TEST1 8 21");
    assert_eq!(experiment(&genbank, "", "alphabet.base = 'dna'\npatterns.list = ['GARTTC']", &[]), "1");
    assert_eq!(search(&genbank, "", "-c¦--alphabet¦text¦-p¦gene").out, "9000\n");

    let protein = genbank.replace("24 bp", "24 aa").replace("gatc", "mkvw");
    search(protein, "", "-p¦A").expect(0, &["taken as protein"]);
    let gff = format!("##gff-version 3\n{features}##FASTA\n>p\nMKLLEF\n");
    assert_eq!(hits(search(gff, "", "-p¦LLZ"), 3), "p 2 5");
    search("LOCUS       a\nDEFINITION\nCONTIG join(b)\n//\n", "", "-p¦A")
        .expect(2, &["line 1: the record has no sequence"]);
}

#[test]
fn a_format_that_is_not_read_is_refused_with_the_flag_that_searches_it() {
    let tar = [vec![0; 257], b"ustar  \0".to_vec(), vec![0; 247], CHROMOSOME.into()].concat();
    for (file, cause, format) in [
        (&tar[..], "t is not text", "raw"),
        (b"BAM\x01\0GAATTC", "t is not text", "raw"),
        (b"@HD\tVN:1.6\nr\t0\tGAATTC\n", "as FASTA", "plain"),
        (b" 1 30\nHorse     GAATTCAAAA AACCGGTTAC GTACGTACGT\n", "as FASTA", "plain"),
        (b">DL;a\nA cat\nGAATTC*\n", "as FASTA", "plain"),
        (b"CLUSTAL W\n\na GAATTC\n", "as FASTA", "plain"),
    ] {
        search(file, "", "-p¦GAATTC").expect(2, &[cause, &format!("--format {format}")]);
        assert_eq!(search(file, "", &format!("-c¦--format¦{format}¦-p¦GAATTC")).out, "1\n");
    }
    search(CHROMOSOME, "{\\rtf1 GAATTC}", "-f¦list")
        .expect(2, &["list is in a format that indet does not read"]);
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
fn sequences_without_a_header_need_an_alphabet() {
    for text in ["TTGAAT\nTCAAGATTCGG\n", "# a note\nttgaat\ntcaagattcgg\n", "TTGAATTC"] {
        search(text, "", "-p¦GARTTC").expect(2, &["looks like dna", "--alphabet dna", "--alphabet text"]);
        assert_eq!(hits(search(text, "", "-p¦GARTTC¦--alphabet¦dna"), 2), "t 2; t 2");
    }
    assert_eq!(search("a cat and a tan gnat act", "", "-p¦cat¦--alphabet¦text").err, "");
    assert_eq!(search("The cat sat on the mat.", "", "-p¦cat").err, "");
    config(CHROMOSOME, "", "patterns.list = ['GARTTC']").1.expect(2, &["`base = \"dna\"` under [alphabet]"]);
    assert_eq!(experiment(CHROMOSOME, "", "alphabet.base = 'text'\npatterns.list = ['GARTTC']", &[]), "0");
}

#[test]
fn prose_is_not_taken_for_records_unless_the_config_says_so() {
    let notes = "# Notes\n\n> Be brief.\n\nWe said hello to all, and left.\n";
    assert_eq!(experiment(notes, "", "patterns.list = ['said hello']", &[]), "1");
    let keys = "alphabet.base = 'text'\ntext.format = 'fasta'\npatterns.list = ['saidhello']";
    assert_eq!(experiment(notes, "", keys, &[]), "1");
    assert_eq!(experiment(CHROMOSOME, "", "text.format = 'plain'\npatterns.list = ['>chr']", &[]), "1");
    search("> only a quotation\n", "", "-p¦A").expect(2, &["no sequence", "--format plain"]);
}

#[test]
fn a_doubtful_alphabet_must_be_named() {
    search(format!(">p\nMKL{}\n", "X".repeat(500)), "", "-p¦A").expect(0, &["taken as protein"]);
    search(format!(">d\n{}\n", "RYSWKMBDHVN".repeat(9)), "", "-p¦A").expect(0, &["taken as dna"]);
    let mixed = |repeats| format!(">d\n{}\n>p\nMKLLEFPQWRSTV\n", "ACGT".repeat(repeats));
    for (text, told) in [
        (format!(">p\n{}NTV\n", "GSYDHKGDNYGHDS".repeat(30)), "could be DNA or protein"),
        (">p\nMKNTVSAWRD\n".into(), "could be DNA or protein"),
        (mixed(10), "`d` looks like DNA"),
        (mixed(90_000), "`p` looks like protein"),
    ] {
        search(&text, "", "-p¦NTV").expect(2, &[told, "--alphabet"]);
        search(&text, "", "-p¦NTV¦--alphabet¦protein").expect(0, &[]);
    }
}

#[test]
fn the_gaps_of_an_alignment_are_refused_unless_they_are_declared() {
    let aligned = ">s\nTTGA--AT-TCAA\n";
    assert_eq!(search(aligned, "", "-p¦TTGA").expect(2, &["has gaps", "remove each `-`"]).out, "");
    config(aligned, "", "alphabet.base = 'dna'\npatterns.list = ['GAATTC']").1.expect(2, &["has gaps"]);
    assert_eq!(hits(search(aligned, "", "-p¦GANNAT¦--dont-care¦-"), 3), "s 2 8");
}

#[test]
fn a_set_of_text_may_have_ranges() {
    assert_eq!(hits(search("a5 b0 c-", "", "-p¦[a-z][0-9]"), 2), "t 0; t 3");
    assert_eq!(experiment("d 1 d 7", "", "patterns.list = ['[0-9]']", &[]), "2");
}

#[test]
fn other_tools_notation_is_refused_with_the_way_to_write_it() {
    for (text, pattern, advice) in [
        ("cat dog", "(cat|dog)", r"write `\(`"),
        ("A B", "A|B", "a pattern of its own"),
        ("color", "colou?r", r"write `\?`"),
        (CHROMOSOME, "GAA|TTC", "patterns of their own"),
        (CHROMOSOME, "rGrA", "GA for rGrA"),
        (CHROMOSOME, "[Btn]GAATTC", "Leave out a label"),
        (CHROMOSOME, "(VIC)GTGCCAGC(MGB)", "Leave out a label"),
    ] {
        search(text, "", &format!("-p¦{pattern}")).expect(2, &[pattern, advice]);
        search(text, pattern, "-f¦list").expect(2, &["line 1", advice]);
    }
    assert_eq!(hits(search("color colou?r", "", r"-p¦colou\?r"), 2), "t 6");
    config("d 1 d", "", r"patterns.list = ['\d']").1.expect(2, &["line 4", "no class"]);
    search(CHROMOSOME, ">a <mismatch=1>\nGAATTG\n", "-f¦list").expect(2, &["line 1", "no setting"]);
}

#[test]
fn spaces_in_a_list_of_text_are_never_lost_or_added_in_silence() {
    assert_eq!(hits(search("a cat, a dog", ">pet\na dog\n", "-f¦list"), 4), "t 7 12 pet");
    assert_eq!(hits(search("a cat, a dog", " a[ ]\n  \ndog\n", "-f¦list"), 2), "t 6; t 9");
    search("a cat, a dog", "cat \n", "-f¦list").expect(2, &["line 1", "ends with white space"]);
}

#[test]
fn bytes_that_begin_like_an_encoding_or_an_archive_can_be_searched() {
    search(b"\xff\xfe\0\0hello", "", "-p¦hello").expect(2, &["not text", "--format raw"]);
    search(b"\x1f\x8b\x08hello", "", "-p¦hello").expect(2, &["gzip", "`raw`"]);
    for head in [&b"\xff\xfe."[..], b"\x1f\x8b\x08", b"\xef\xbb\xbf"] {
        assert_eq!(hits(search([head, b"hello"].concat(), "", "--format¦raw¦-p¦hello"), 3), "t 3 8");
    }
}

#[test]
fn a_letter_is_a_byte_and_indet_says_so_where_that_matters() {
    search(b"caf\xe9 noir\n", "", "-p¦café").expect(2, &["a letter is a byte", "iconv"]);
    search("café cafe x\n", "", "--dont-care¦?¦-p¦caf? ").expect(2, &["don't-care", "--format plain"]);
    assert_eq!(hits(search("café cafe x\n", "", "--dont-care¦?¦-p¦caf? ¦--format¦plain"), 2), "t 6");
    assert_eq!(search("café noir", "", "-p¦café¦--buffer-size¦1").err, "");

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
fn a_pattern_record_without_letters_is_refused() {
    search(CHROMOSOME, ">x\n>y\nGATTC\n", "-f¦list").expect(2, &["line 1: `x` has no sequence"]);
}

#[test]
fn catalogue_notation_works_from_flags_files_and_configs() {
    for typed in ["5'-GAR TTC-3'", "G^AATT_C", "GAN{3}CA"] {
        assert_eq!(hits(search(CHROMOSOME, "", &format!("--strand¦forward¦-p¦{typed}")), 2), "chr 2");
        assert!(listed(typed, "").starts_with("2 "), "{typed}");
        assert_eq!(
            experiment(CHROMOSOME, "", &format!("alphabet.base = 'dna'\npatterns.list = [{typed:?}]"), &[]),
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
fn no_row_of_a_table_is_passed_over() {
    for (list, told) in [
        ("name\tsequence\nEco\tGAATTC\nx\tNA\n", "line 3: there is no sequence in column sequence"),
        ("site1,GAATTC\nsite2,\n", "line 2: there is no sequence"),
        ("GAATTC\nNA\n", "line 2: there is no sequence"),
        ("Primer 1,NA\nPrimer 2,GATTC\n", "line 1: `NA` could be a heading"),
        ("site1,GAQTTC\nsite2,GATTC\n", "line 1: pattern `GAQTTC`"),
        ("p1\tsee the order\np2\tGAATTC\n", "line 1: pattern `see the order`"),
        ("Eco\tGAATTC\n#2\tGATTC\n", "line 2: `#` could begin a comment or a name"),
        ("Eco,GAATTC,\"\nHin,GATTC,\"\n", "line 1: a quote is not closed"),
        (&"GAATTC,".repeat(1001), "line 1: the row passes the limit of 1000 columns"),
        ("name,sequence,tm\n", "holds no pattern"),
        ("Our order\nid\tprimer\tstrand\n", "holds no pattern"),
    ] {
        search(CHROMOSOME, list, "-f¦list").expect(2, &[told]);
    }
}

#[test]
fn messages_name_the_cause_that_cannot_be_seen() {
    let entry = "ID   RGD; PATTERN.\nAC   PS00016;\nDE   Cell attachment.\nPA   R-G-D.\n//\n";
    for list in [entry.into(), format!("CC   A release.\n//\n{entry}")] {
        search(">p\nMKLLEFRGD\n", &list, "-f¦list").expect(2, &["PROSITE's entries", "`PA` lines"]);
    }
    search(CHROMOSOME, "LOCUS       a\nDEFINITION\nCONTIG join(b)\n//\n", "-f¦list")
        .expect(2, &["line 1: the record has no sequence"]);
    for line in ["repeats\u{a0}= 3", "repeats =\u{a0}3", "\u{200b}repeats = 3"] {
        Sandbox::with(&format!("title = 'a'\n{line}"))
            .run("small.toml")
            .expect(2, &["line 2", "no-break space"]);
    }
}

#[test]
fn sequences_in_an_unknown_format_are_refused() {
    let gcg = "r1  Length: 40  Type: N  Check: 3941 ..\n\n  1 TTGAATTCAA GTGCCAGCAG CCGCGGTAAT TACGTACGGA\n";
    search(gcg, "", "-p¦GAATTC").expect(2, &["t seems to hold sequences", "--format plain"]);
    assert_eq!(search(gcg, "", "-c¦-p¦GAATTC¦--format¦plain").out, "1\n");
    config(gcg, "", "patterns.list = ['GAATTC']").1.expect(2, &["a format that indet does not read"]);
}
