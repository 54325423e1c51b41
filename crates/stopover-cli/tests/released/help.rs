//! The commands, flags, values and defaults that `-h` lists.

use crate::facts::Facts;

pub(crate) fn add(facts: &mut Facts, help: &str) {
    for (heading, entry) in entries(help) {
        let (names, text) = entry.split_once("  ").unwrap_or((&entry, ""));
        let words: Vec<_> = names.split([' ', ',']).filter(|word| !word.is_empty()).collect();
        let subject = match words.iter().find(|word| word.starts_with("--")) {
            Some(flag) => flag,
            None if heading == "Arguments:" => "arguments",
            None if heading == "Commands:" => "commands",
            None => continue,
        };
        for word in words {
            facts.add(subject, if word.starts_with(['<', '[']) { "value" } else { word });
        }
        for label in ["possible values", "alias", "aliases"] {
            let listed = bracketed(text, label).into_iter().flat_map(|list| list.split(", "));
            listed.for_each(|word| facts.add(subject, word));
        }
        // A default of several words is prose, and the requests show what it means.
        if let Some(default) = bracketed(text, "default").filter(|it| !it.contains(' ')) {
            facts.add(subject, format_args!("default={default}"));
        }
    }
}

/// Each entry on one line, with the heading above it.
fn entries(help: &str) -> Vec<(&str, String)> {
    let (mut entries, mut heading): (Vec<(&str, String)>, _) = (Vec::new(), "");
    for line in help.lines().filter(|line| !line.is_empty()) {
        match (line.len() - line.trim_start().len(), entries.last_mut()) {
            (0, _) => heading = line,
            _ if heading.starts_with("Examples") => {}
            (7.., Some((_, entry))) => *entry += line,
            _ => entries.push((heading, line.trim_start().to_owned())),
        }
    }
    entries
}

fn bracketed<'a>(text: &'a str, label: &str) -> Option<&'a str> {
    Some(text.split_once(&format!("[{label}: "))?.1.split_once(']')?.0)
}
