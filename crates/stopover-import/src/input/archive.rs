//! Zip archives: workbooks, KMZ, and a single data file that was zipped.

use std::io::Read;

use zip::ZipArchive;
use zip::result::ZipError;

use super::source::{Seekable, SourceFile};
use crate::Error;

/// No archive may unpack to more, however large it is.
const MAX_UNPACKED_BYTES: u64 = 2 << 30;

/// What goes with a data file, and holds no places.
const ENCLOSURES: [&str; 9] = ["md", "pdf", "html", "png", "jpg", "jpeg", "gif", "svg", "prj"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Book {
    Xls,
    Xlsx,
    Xlsb,
    Ods,
}

pub(crate) enum Content {
    Workbook(Book),
    File(SourceFile<'static>),
}

pub(crate) fn open<'a>(source: &'a SourceFile) -> Result<ZipArchive<Seekable<'a>>, Error> {
    ZipArchive::new(source.seekable()?).map_err(|error| damaged(source, error))
}

pub(crate) fn damaged(source: &SourceFile, error: ZipError) -> Error {
    source.invalid(None, format!("cannot unpack the zip archive ({error}); is it whole?"))
}

/// Checks the size of what the archive holds, and tells what that is.
pub(crate) fn content(source: &SourceFile) -> Result<Content, Error> {
    let mut zip = open(source)?;
    let (mut names, mut unpacked) = (Vec::new(), 0_u64);
    for index in 0..zip.len() {
        // The zip crate holds each entry to the size that it declares.
        let entry = zip.by_index_raw(index).map_err(|error| damaged(source, error))?;
        unpacked = unpacked.saturating_add(entry.size());
        names.push(entry.name().map_err(|error| damaged(source, error))?.to_lowercase());
    }
    source.allowance().spend(unpacked).map_err(|excess| source.invalid(None, excess))?;
    if unpacked > MAX_UNPACKED_BYTES {
        let problem = "it unpacks to more than the limit of 2 GiB; unpack it, or save it as CSV";
        return Err(source.invalid(None, problem));
    }
    let has = |wanted: &str| names.iter().any(|name| name.replace('\\', "/") == wanted);
    let marks = [
        ("xl/workbook.xml", Book::Xlsx),
        ("xl/workbook.bin", Book::Xlsb),
        ("content.xml", Book::Ods),
    ];
    if let Some(&(_, book)) = marks.iter().find(|(mark, _)| has(mark)) {
        return Ok(Content::Workbook(book));
    }
    let index = data_file(&names).map_err(|problem| source.invalid(None, problem))?;
    let mut bytes = Vec::new();
    let mut entry = zip.by_index(index).map_err(|error| damaged(source, error))?;
    entry.read_to_end(&mut bytes).map_err(|error| source.io_error(error))?;
    Ok(Content::File(source.unpacked(bytes)))
}

/// The position of the one file that holds the data.
fn data_file(names: &[String]) -> Result<usize, String> {
    let is_data = |name: &str| {
        let file = name.rsplit('/').next().unwrap_or(name);
        let extension = file.rsplit_once('.').map_or("", |(_, extension)| extension);
        let is_aside = [".", "readme", "licen"].iter().any(|start| file.starts_with(start));
        !file.is_empty() && !is_aside && !ENCLOSURES.contains(&extension)
    };
    let files: Vec<_> = names.iter().enumerate().filter(|(_, name)| is_data(name)).collect();
    let ending =
        |end: &str| -> Vec<_> { files.iter().filter(|(_, name)| name.ends_with(end)).collect() };
    match (&files[..], &ending(".kml")[..]) {
        (&[(index, _)], _) | (_, &[&(index, _)]) => Ok(index),
        _ if !ending(".shp").is_empty() => Err("this is a zipped shapefile, which is not read: \
            unpack it, and run `ogr2ogr -t_srs EPSG:4326 places.geojson FILE.shp`"
            .to_owned()),
        _ => Err(format!(
            "this zip archive holds {} data files: unpack it, and give those to read",
            files.len()
        )),
    }
}
