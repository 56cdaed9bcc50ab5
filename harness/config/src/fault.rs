//! What is wrong with a config, and at which key.

use std::fmt;

use indet_base::unknown;

/// Something wrong with the value at a dotted `key`, such as `patterns.list.2`.
#[derive(Debug)]
pub struct Fault {
    pub key: String,
    pub message: String,
}

impl fmt::Display for Fault {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "`{}`: {}", self.key, self.message)
    }
}

pub fn fault(key: impl Into<String>, message: impl ToString) -> Fault {
    Fault { key: key.into(), message: message.to_string() }
}

/// Serde's message in a user's words, with the nearest spelling of an unknown key or name.
pub fn plainly(message: &str) -> String {
    for (prefix, what) in [("unknown field `", "key"), ("unknown variant `", "name")] {
        if let Some((name, known)) =
            message.strip_prefix(prefix).and_then(|rest| rest.rsplit_once("`, expected"))
        {
            return unknown(what, name, known.split('`').skip(1).step_by(2));
        }
    }
    let words = [
        ("usize", "a whole number"),
        ("u64", "a whole number"),
        ("u32", "a whole number"),
        ("f64", "a number"),
        ("a sequence", "a list in [ ]"),
    ];
    let message = words.iter().fold(message.to_owned(), |message, (rust, plain)| {
        message.replace(&format!("expected {rust}"), &format!("expected {plain}"))
    });
    message.replace("missing field", "missing key")
}
