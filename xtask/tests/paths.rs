//! Each file, folder and heading that the docs name exists.

use std::fs;
use std::path::{Path, PathBuf};

/// The files and folders of the project under `folder`.
fn entries(folder: &Path, all: &mut Vec<PathBuf>) {
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_name().unwrap().to_string_lossy();
        if !["target", "node_modules", ".git", ".venv"].contains(&&*name) {
            if path.is_dir() && !path.is_symlink() {
                entries(&path, all);
            }
            all.push(path);
        }
    }
}

/// The text outside blocks of code.
fn prose(page: &Path) -> String {
    fs::read_to_string(page).unwrap().split("```").step_by(2).collect()
}

fn has_heading(page: &Path, anchor: &str) -> bool {
    let is_kept = |c: &char| c.is_alphanumeric() || [' ', '-', '_'].contains(c);
    prose(page).lines().filter(|line| line.starts_with('#')).any(|line| {
        let words: String = line.to_lowercase().chars().filter(is_kept).collect();
        words.trim().replace(' ', "-") == anchor
    })
}

fn leads_somewhere(page: &Path, link: &str) -> bool {
    let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
    let target = if file.is_empty() { page.into() } else { page.with_file_name(file) };
    target.exists() && (anchor.is_empty() || has_heading(&target, anchor))
}

/// Whether words in backticks name a source file or one of the project's folders, if only by its end.
fn is_source(words: &str, page: &Path) -> bool {
    let is_plain = words.chars().all(|c| c.is_ascii_alphanumeric() || "_-./".contains(c));
    let roots = ["crates/", "xtask/", "benches/", "fixtures/", "docs/", ".ci/"];
    let is_folder = words.ends_with('/') && page.ends_with("ARCHITECTURE.md");
    is_plain
        && (words.ends_with(".rs") || is_folder || roots.iter().any(|it| words.starts_with(it)))
}

#[test]
fn the_paths_in_the_docs_exist() {
    let (root, mut all) = (Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap(), Vec::new());
    entries(root, &mut all);
    let (mut count, mut lost) = (0, Vec::new());
    for page in all
        .iter()
        .filter(|path| path.extension().is_some_and(|it| it == "md") && !path.is_symlink())
    {
        let text = prose(page);
        let links = text.split("](").skip(1).filter_map(|rest| rest.split(')').next());
        let links = links
            .filter(|link| !link.contains("://"))
            .map(|link| (link, leads_somewhere(page, link)));
        let names = text.split('`').skip(1).step_by(2).filter(|words| is_source(words, page));
        for (path, exists) in
            links.chain(names.map(|name| (name, all.iter().any(|it| it.ends_with(name)))))
        {
            count += 1;
            lost.extend((!exists).then(|| format!("{}: {path}", page.display())));
        }
    }
    assert!(lost.is_empty(), "these lead nowhere:\n{}", lost.join("\n"));
    assert!(count > 100, "only {count} paths were found");
}
