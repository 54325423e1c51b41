//! Users' text on a terminal.

use std::path::{MAIN_SEPARATOR, Path};

/// `text` with the characters that would steer a terminal written as escapes.
pub fn printable(text: &str) -> String {
    let steers =
        |c: char| c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    let mut plain = String::with_capacity(text.len());
    for c in text.chars() {
        if steers(c) { plain.extend(c.escape_default()) } else { plain.push(c) }
    }
    plain
}

/// A path as one word of a command that is to be pasted into a shell.
pub(crate) fn quoted(path: &Path) -> String {
    let text = path.display().to_string();
    let is_plain = |c: char| c.is_alphanumeric() || "_-+./:@".contains(c) || c == MAIN_SEPARATOR;
    match text.chars().all(is_plain) {
        true => text,
        false if cfg!(windows) => format!("\"{text}\""),
        false => format!("'{}'", text.replace('\'', r"'\''")),
    }
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn a_path_is_quoted_only_if_a_shell_would_take_it_apart() {
        let words = ["maps/köln-1", "old 2", "Bob's $HOME"].map(|path| quoted(Path::new(path)));
        assert_eq!(words, ["maps/köln-1", "'old 2'", r"'Bob'\''s $HOME'"]);
    }
}
