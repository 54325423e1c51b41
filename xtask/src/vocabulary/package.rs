//! The npm packages that the tables are made from.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use crate::workspace::output;

/// An unpacked npm package.
pub(super) struct Package {
    folder: PathBuf,
    title: String,
}

impl Package {
    /// Takes the unpacked `copy`, or else fetches the package with npm into `scratch`.
    pub(super) fn get(
        (name, version): (&str, &str),
        copy: Option<&Path>,
        scratch: &Path,
    ) -> Result<Self> {
        let folder = match copy {
            Some(copy) => copy.to_owned(),
            None => fetch(&format!("{name}@{version}"), &scratch.join(name))?,
        };
        let package = Self { folder, title: format!("{name} {version}") };
        let found = &package.json("package.json")?["version"];
        ensure!(found == version, "{name} has version {found}, not {version}");
        Ok(package)
    }

    fn text(&self, name: &str) -> Result<String> {
        let bytes = fs::read(self.folder.join(name));
        let bytes = bytes.with_context(|| format!("cannot read {name} of {}", self.title))?;
        Ok(String::from_utf8_lossy(&bytes).into_owned())
    }

    pub(super) fn json(&self, name: &str) -> Result<Value> {
        serde_json::from_str(&self.text(name)?).with_context(|| format!("cannot parse {name}"))
    }

    /// The `presets` and `fields` of one language.
    pub(super) fn translation(&self, language: &str) -> Result<Value> {
        Ok(self.json(&format!("dist/translations/{language}.json"))?[language]["presets"].take())
    }

    /// A section that credits the package for `tables`, with the licence in its `file`.
    pub(super) fn credit(&self, tables: &str, file: &str) -> Result<String> {
        Ok(format!("# {tables}\n\nDerived from {}.\n\n{}\n", self.title, self.text(file)?.trim()))
    }
}

fn fetch(package: &str, folder: &Path) -> Result<PathBuf> {
    fs::create_dir_all(folder)?;
    let archive =
        output(Command::new("npm").args(["pack", "--silent", package]).current_dir(folder))?;
    output(Command::new("tar").args(["xzf", &archive]).current_dir(folder))?;
    Ok(folder.join("package"))
}

pub(super) fn members(object: &Value) -> impl Iterator<Item = (&String, &Value)> {
    object.as_object().into_iter().flatten()
}

/// The strings of an array, or a lone string.
pub(super) fn texts(value: &Value) -> impl Iterator<Item = &str> {
    let items = value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice);
    items.iter().filter_map(Value::as_str)
}
