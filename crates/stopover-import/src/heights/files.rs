//! Finding the tiles of heights in a file, an archive or a folder.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::{fs, io};

use stopover_geo::Bounds;

use super::geotiff::{self, GeoTiff};
use super::grid::{Frame, Grid};
use super::hgt;
use crate::Error;
use crate::input::archive;
use crate::input::guard::guarded;
use crate::input::source::SourceFile;

/// How far down folders are searched.
const DEEPEST: usize = 4;

/// No tile may unpack to more.
const MAX_TILE_BYTES: u64 = 512 << 20;

/// The layers that come with the Copernicus model, and are no heights: masks, errors and previews.
const LAYERS: [&str; 6] = ["_edm.", "_flm.", "_hem.", "_wbm.", "_ql.", "_ql_"];

const FORMATS: &str = "give SRTM tiles (.hgt, zipped or not) or GeoTIFF";

#[derive(Debug)]
pub(super) struct Tile {
    /// For messages.
    pub(super) name: String,
    path: PathBuf,
    /// Its position in the archive, if the file is one.
    entry: Option<usize>,
    pub(super) frame: Frame,
}

/// Whether a file in a folder or an archive is meant as heights.
fn is_tile(name: &str) -> bool {
    let name = file_name(name).to_lowercase();
    let bare = name.trim_end_matches(".gz").trim_end_matches(".bz2");
    [".hgt", ".tif", ".tiff"].iter().any(|ending| bare.ends_with(ending))
        && !name.starts_with('.')
        && !LAYERS.iter().any(|layer| name.contains(layer))
}

fn file_name(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or(path)
}

pub(super) fn tiles(path: &Path) -> Result<Vec<Tile>, Error> {
    let tiles = if path.is_dir() { in_folder(path, DEEPEST)? } else { in_file(path)? };
    if tiles.is_empty() {
        let problem = format!("there are no heights in it; {FORMATS}");
        return Err(Error::Invalid { file: path.display().to_string(), line: None, problem });
    }
    Ok(tiles)
}

fn in_folder(folder: &Path, depth: usize) -> Result<Vec<Tile>, Error> {
    let paths = fs::read_dir(folder)
        .and_then(|all| all.map(|it| Ok(it?.path())).collect::<io::Result<Vec<_>>>());
    let mut paths =
        paths.map_err(|cause| Error::Io { file: folder.display().to_string(), cause })?;
    paths.sort_unstable();
    let mut tiles = Vec::new();
    for path in paths {
        let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        match path.is_dir() {
            _ if name.starts_with('.') => {}
            true if depth > 0 => tiles.extend(in_folder(&path, depth - 1)?),
            false if is_tile(&name) || name.ends_with(".zip") => tiles.extend(in_file(&path)?),
            _ => {}
        }
    }
    Ok(tiles)
}

fn in_file(path: &Path) -> Result<Vec<Tile>, Error> {
    let source = SourceFile::from_path(path)?;
    let tile = |name, entry, frame| Tile { name, path: path.to_owned(), entry, frame };
    if !source.head(2)?.starts_with(b"PK") {
        let unpacked = source.decompressed()?;
        let frame = frame(unpacked.as_ref().unwrap_or(&source))?;
        return Ok(vec![tile(source.name().to_owned(), None, frame)]);
    }
    let (mut zip, mut tiles) = (archive::open(&source)?, Vec::new());
    for index in 0..zip.len() {
        let entry = zip.by_index_raw(index).map_err(|error| archive::damaged(&source, error))?;
        let (own, size) =
            (entry.name().map_err(|error| archive::damaged(&source, error))?, entry.size());
        let name = format!("{}/{own}", source.name());
        if is_tile(&own) {
            let frame = match own.to_lowercase().ends_with(".hgt") {
                true => {
                    hgt::frame(file_name(&own), size).map_err(|problem| invalid(&name, problem))
                }
                false => frame(&SourceFile::from_bytes(&name, &unzip(&source, index)?)),
            };
            tiles.push(tile(name, Some(index), frame?));
        }
    }
    Ok(tiles)
}

fn invalid(name: &str, problem: impl Into<String>) -> Error {
    Error::Invalid { file: name.to_owned(), line: None, problem: problem.into() }
}

/// Where a file that is not compressed lies.
fn frame(source: &SourceFile) -> Result<Frame, Error> {
    let name = file_name(source.name());
    if geotiff::has_mark(&source.head(4)?) {
        guarded(source, || Ok(open_tiff(source)?.frame))
    } else if name.to_lowercase().contains(".hgt") {
        hgt::frame(name, source.size()).map_err(|problem| source.invalid(None, problem))
    } else {
        Err(source.invalid(None, format!("this is no file of heights; {FORMATS}")))
    }
}

fn open_tiff<'a>(source: &'a SourceFile) -> Result<GeoTiff<impl Read + io::Seek + 'a>, Error> {
    GeoTiff::open(source.seekable()?).map_err(|problem| source.invalid(None, problem))
}

fn unzip(source: &SourceFile, index: usize) -> Result<Vec<u8>, Error> {
    let (mut zip, mut bytes) = (archive::open(source)?, Vec::new());
    let mut entry = zip.by_index(index).map_err(|error| archive::damaged(source, error))?;
    if entry.size() > MAX_TILE_BYTES {
        return Err(source.invalid(None, "a tile in it unpacks to more than 512 MiB; unpack it"));
    }
    entry.read_to_end(&mut bytes).map_err(|error| source.io_error(error))?;
    Ok(bytes)
}

impl Tile {
    pub(super) fn invalid(&self, problem: &str) -> Error {
        invalid(&self.name, problem)
    }

    pub(super) fn is_copernicus(&self) -> bool {
        file_name(&self.name).starts_with("Copernicus_DSM")
    }

    /// Its heights under an `area`, at least.
    pub(super) fn read(&self, area: Bounds) -> Result<Grid, Error> {
        let file = SourceFile::from_path(&self.path)?;
        let unpacked = match self.entry {
            Some(index) => Some(file.unpacked(unzip(&file, index)?)),
            None => file.decompressed()?,
        };
        let source = unpacked.as_ref().unwrap_or(&file);
        let grid = if geotiff::has_mark(&source.head(4)?) {
            guarded(source, || open_tiff(source)?.grid(area).map_err(|it| self.invalid(&it)))?
        } else {
            hgt::grid(self.frame, &source.head(u64::MAX)?)
        };
        grid.ok_or_else(|| {
            self.invalid(&format!("its numbers are no heights in metres; {FORMATS}"))
        })
    }
}
