//! The repository, and running programs in it.

use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};

/// The workspace's top folder.
pub(crate) fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask lies inside the workspace")
}

/// What a program prints, if it succeeds.
pub(crate) fn output(command: &mut Command) -> Result<String> {
    let name = command.get_program().display().to_string();
    let output =
        command.output().with_context(|| format!("cannot run {name}; is it installed?"))?;
    let complaint = String::from_utf8_lossy(&output.stderr);
    ensure!(output.status.success(), "{name} failed: {}", complaint.trim());
    Ok(String::from_utf8_lossy(&output.stdout).trim().to_owned())
}

pub(crate) fn git(args: &[&str]) -> Result<String> {
    output(Command::new("git").args(args).current_dir(root()))
}

/// The whole hash of a commit, a branch or a tag.
pub(crate) fn commit(revision: &str) -> Result<String> {
    let peeled = format!("{revision}^{{commit}}");
    git(&["rev-parse", "--verify", "--end-of-options", &peeled]).with_context(|| {
        format!("this clone has no commit {revision}; if it is shallow, run git fetch --unshallow")
    })
}
