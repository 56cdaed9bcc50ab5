//! What git and other tools do to the files of a result folder on their way to another machine.

use indet_corpora::checksum;

/// The name and the content of the file that makes git leave a folder's line ends alone.
pub const GIT_ATTRIBUTES: (&str, &str) = (
    ".gitattributes",
    "# These files are known by their checksums, so git must not change their line ends.\n* -text\n",
);

/// The `content` as it is, or with LF or CRLF as its line ends: whichever has the checksum `sha256`.
pub fn restored(content: &[u8], sha256: &str) -> Option<Vec<u8>> {
    let forms = [content.to_vec(), with_line_ends(content, b"\n"), with_line_ends(content, b"\r\n")];
    forms.into_iter().find(|form| checksum(form) == sha256)
}

fn with_line_ends(content: &[u8], end: &[u8]) -> Vec<u8> {
    let mut changed = Vec::new();
    for line in content.split_inclusive(|&byte| byte == b'\n') {
        match line.strip_suffix(b"\r\n").or(line.strip_suffix(b"\n")) {
            Some(letters) => changed.extend([letters, end].concat()),
            None => changed.extend(line),
        }
    }
    changed
}

/// Refuses a file that a clone without Git LFS has left as a pointer.
pub fn check_is_no_pointer(content: &[u8]) -> Result<(), &'static str> {
    let is_pointer = content.starts_with(b"version https://git-lfs.github.com/spec/");
    if is_pointer { Err("it is a Git LFS pointer; get the data with `git lfs pull`") } else { Ok(()) }
}
