//! Release builds of the `stopover` command, from the working tree or from any commit.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use crate::workspace::{git, output, root};

fn cargo(workspace: &Path) -> Command {
    let mut cargo = Command::new(std::env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    cargo.current_dir(workspace);
    cargo
}

/// The command as the working tree has it.
pub(crate) fn current() -> Result<PathBuf> {
    build(cargo(root()))
}

/// The command as it was at `commit`, which is a whole hash. It is kept in the target folder.
pub(crate) fn of_commit(commit: &str) -> Result<PathBuf> {
    if changes_since(commit)?.is_empty() {
        return current();
    }
    let metadata = output(cargo(root()).args(["metadata", "--no-deps", "--format-version=1"]))?;
    let metadata: Value = serde_json::from_str(&metadata)?;
    let shared = Path::new(metadata["build_directory"].as_str().context("cargo has no folder")?);
    let own = shared.join("commits").join(commit);
    if !own.exists() {
        let unpacked = tempfile::tempdir_in(shared)?;
        unpack(commit, unpacked.path())?;
        fs::create_dir_all(shared.join("commits"))?;
        fs::rename(unpacked.keep(), &own)?;
    }
    // The compiled dependencies are shared with the working tree, and the finished programs are not.
    let mut cargo = cargo(&own);
    cargo.env("CARGO_BUILD_BUILD_DIR", shared).env("CARGO_TARGET_DIR", own.join("target"));
    build(cargo).with_context(|| format!("cannot build {commit}"))
}

/// The files that have a say in the command, and that the working tree has otherwise than `commit`.
pub(crate) fn changes_since(commit: &str) -> Result<String> {
    let sources = ["--", "crates", "Cargo.toml", "Cargo.lock", ".cargo", ":!crates/*/tests/*"];
    git(&[&["diff", "--name-only", commit], &sources[..]].concat())
}

fn unpack(commit: &str, folder: &Path) -> Result<()> {
    let archive = folder.join("sources.tar");
    git(&["archive", "--output", &archive.to_string_lossy(), commit])?;
    output(Command::new("tar").arg("-xmf").arg(&archive).current_dir(folder))?;
    fs::remove_file(archive)?;
    // Under the same version, cargo would take one side's compiled crates for the other's.
    let manifest = folder.join("Cargo.toml");
    let text = fs::read_to_string(&manifest)?;
    let version = text.lines().find(|line| line.starts_with("version = \""));
    let version = version.with_context(|| format!("{commit} gives its workspace no version"))?;
    let marked = format!("{}+{commit}\"", version.trim_end_matches('"'));
    Ok(fs::write(manifest, text.replacen(version, &marked, 1))?)
}

/// Naming the workspace gives the dependencies the features that they have in its other builds.
fn build(mut cargo: Command) -> Result<PathBuf> {
    cargo.args(["build", "--release", "--workspace", "--bin", "stopover"]);
    cargo.arg("--message-format=json-render-diagnostics").stderr(Stdio::inherit());
    let output = cargo.output().context("cannot run cargo")?;
    ensure!(output.status.success(), "cannot build the stopover binary");
    let messages = serde_json::Deserializer::from_slice(&output.stdout).into_iter::<Value>();
    let mut binaries =
        messages.flatten().filter_map(|it| it["executable"].as_str().map(Into::into));
    binaries.next().context("cargo named no binary")
}
