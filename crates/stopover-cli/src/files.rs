//! Writing a user's file without harm to what is there.

use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind, Write};
use std::path::{Component, Path, Prefix};

use same_file::{Handle, is_same_file};
use stopover::stopover_geo::store::sync;

/// The endings of the files that are read from a folder of heights.
const HEIGHTS: [&str; 5] = ["hgt", "zip", "gz", "tif", "tiff"];

/// Whether `path` is the file `input` under any name, or a file that is read from that folder.
pub(crate) fn is_part_of(path: &Path, input: &Path) -> bool {
    // Opening a pipe to compare it could wait for ever.
    if !path.is_file() || !input.is_dir() {
        return path.is_file() && input.is_file() && is_same_file(input, path).unwrap_or(false);
    }
    let [Ok(path), Ok(folder)] = [path, input].map(fs::canonicalize) else { return false };
    let Ok(inner) = path.strip_prefix(folder).map(Path::to_string_lossy) else { return false };
    ["stopover-index.", "generation-"].iter().any(|start| inner.starts_with(start))
        || path.extension().is_some_and(|it| HEIGHTS.iter().any(|end| it.eq_ignore_ascii_case(end)))
}

/// Adds to a stream, or replaces a file whole or not at all.
pub(crate) fn write(path: &Path, content: &[u8]) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    // The shell has opened these, and has chosen between adding and replacing.
    let handle = path.is_file().then(|| Handle::from_path(path).ok()).flatten();
    for stream in [Handle::stdout(), Handle::stderr()].into_iter().flatten() {
        if Some(&stream) == handle.as_ref() {
            return stream.as_file().write_all(content);
        }
    }
    if is_stream(path) || old.as_ref().is_some_and(|old| !old.is_file()) {
        return File::options().append(true).open(path)?.write_all(content);
    }
    drop(handle);
    replace(path, old.as_ref(), content)
}

/// Whether a path names an open descriptor, or on Windows a device such as `NUL`.
fn is_stream(path: &Path) -> bool {
    let path = std::path::absolute(path).unwrap_or_default();
    let is_device =
        |part| matches!(part, Component::Prefix(it) if matches!(it.kind(), Prefix::DeviceNS(_)));
    path.starts_with("/dev/fd") || path.starts_with("/proc") || path.components().any(is_device)
}

fn replace(path: &Path, old: Option<&Metadata>, content: &[u8]) -> io::Result<()> {
    // A rename asks only the folder for leave, so the file is asked here.
    if old.is_some_and(|old| old.permissions().readonly()) {
        return Err(io::Error::new(
            ErrorKind::PermissionDenied,
            "it is read-only; give another file",
        ));
    } else if old.is_some() {
        File::options().write(true).open(path)?;
    }
    let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let mut file = tempfile::Builder::new()
        .prefix(".stopover")
        .make_in(path.parent().unwrap_or(&path), |path| File::create_new(path))?;
    let has_owner = old.is_none_or(|old| pass_on(old, file.as_file()).is_ok());
    file.write_all(content)?;
    sync(file.as_file())?;
    if has_owner {
        return Ok(file.persist(&path).map(drop)?);
    }
    // Another user's file keeps its owner only if it is written where it is. That there is room for
    // it has just been shown.
    drop(file);
    fs::write(path, content)
}

/// Gives a new file the owner and the permissions of the old.
fn pass_on(old: &Metadata, new: &File) -> io::Result<()> {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        let owner = |file: &Metadata| (file.uid(), file.gid());
        if owner(&new.metadata()?) != owner(old) {
            fchown(new, Some(old.uid()), Some(old.gid()))?;
        }
    }
    new.set_permissions(old.permissions())
}
