//! Takes the header and the footer of Project Gutenberg off a book. Their wording has changed over the years.

/// A long title wraps the line that ends a header, at most so often.
const MOST_WRAPS: usize = 3;

/// The book's own text. Its lines must end in LF.
pub fn body(book: &[u8]) -> Vec<u8> {
    let lines = Vec::from_iter(book.split_inclusive(|&byte| byte == b'\n'));
    let words = Vec::from_iter(lines.iter().map(|line| words_of(line)));
    let is_marker = |index: usize, beginnings: &[&str]| {
        let (line, next) = (&words[index], words.get(index + 1).map_or("", String::as_str));
        beginnings.iter().any(|beginning| line.starts_with(beginning))
            && (line.contains("PROJECT GUTENBERG")
                || (line.ends_with("PROJECT") && next.starts_with("GUTENBERG")))
    };

    let start = (0..lines.len()).find(|&index| is_marker(index, &["START OF"]));
    let first = start.map_or(0, |start| start + marker_length(&lines[start..]));
    let end = (first..lines.len()).find(|&index| is_marker(index, &["END OF", "THE END OF", "END PROJECT"]));

    // The oldest books have no such start, and their licence ends the header. Some have it below the text instead.
    let is_licence_end = |&index: &usize| {
        lines[index].trim_ascii_start().starts_with(b"*") && words[index].starts_with("END THE SMALL PRINT")
    };
    let has_text_after = |&index: &usize| words[index + 1..].iter().any(|line| !line.is_empty());
    let end = end.unwrap_or(lines.len());
    let licence = (first..end).find(is_licence_end).filter(|index| start.is_none() && has_text_after(index));
    let first = licence.map_or(first, |licence| licence + marker_length(&lines[licence..end]));
    lines[first..end].concat().trim_ascii().to_vec()
}

/// In capitals, with one space between them and no marks.
fn words_of(line: &[u8]) -> String {
    let words = line.split(|byte| !byte.is_ascii_alphabetic()).filter(|word| !word.is_empty());
    String::from_utf8_lossy(&Vec::from_iter(words).join(&b' ')).to_ascii_uppercase()
}

/// The number of `lines` that the marker at their start takes. One that opens with a star closes with one.
fn marker_length(lines: &[&[u8]]) -> usize {
    let mut paragraph =
        lines.iter().map(|line| line.trim_ascii()).take_while(|line| !line.is_empty()).take(1 + MOST_WRAPS);
    let last = paragraph.position(|line| line.ends_with(b"*"));
    1 + last.filter(|_| lines[0].trim_ascii_start().starts_with(b"*")).unwrap_or(0)
}

#[test]
fn every_kind_of_header_and_footer_goes() {
    let text = "Start of a tale.\nThe end of the project\nwas near. *\n\n* * *\n\nThe end.";
    let licence = "*END*THE SMALL PRINT! FOR PUBLIC DOMAIN ETEXTS*Ver.04.29.93*END*";
    let headers = [
        "",
        "Notes\n*** START OF THE PROJECT GUTENBERG EBOOK A ***",
        "Notes\n***START OF THIS PROJECT GUTENBERG EBOOK A LONG\nAND WRAPPED\nTITLE***",
        "Notes\n*** START OF THE PROJECT GUTENBERG EBOOK NEVER CLOSED\n",
        "Notes\n*END THE SMALL PRINT! FOR PUBLIC DOMAIN EBOOKS*Ver.02/11/02*END*",
        &format!("The Project Gutenberg Etext of A\n***START**THE SMALL PRINT!**START***\nTerms\n{licence}"),
    ];
    let footers = [
        "",
        "*** END OF THE PROJECT GUTENBERG EBOOK A ***\nTerms",
        "End of the Project\nGutenberg Etext of A",
        "End Project Gutenberg's A",
        &format!("The End of The Project Gutenberg Etext of A\nTerms\n{licence}\nMore"),
    ];
    for (header, footer) in headers.iter().flat_map(|header| footers.map(|footer| (header, footer))) {
        let book = format!("{header}\n{text}\n\n{footer}\n");
        assert_eq!(String::from_utf8(body(book.as_bytes())).unwrap(), text, "{book}");
    }
}
