//! Parquet and GeoParquet, read a few rows at a time.

mod pages;

use std::fs::File;

use ::parquet::basic::{ConvertedType, LogicalType, Type as Physical};
use ::parquet::errors::ParquetError;
use ::parquet::file::metadata::FileMetaData;
use ::parquet::file::reader::{ChunkReader, FileReader, SerializedFileReader};
use ::parquet::record::Field;
use ::parquet::schema::types::ColumnDescPtr;
use bytes::Bytes;
use serde_json::Number;

use super::properties::Properties;
use super::records::Records;
use crate::gather::intake::Intake;
use crate::gather::shape::Shape;
use crate::gather::survey::Claim;
use crate::input::source::SourceFile;
use crate::syntax::json::{Json, geometry};
use crate::syntax::text;
use crate::{Error, MAX_COLUMNS, MAX_NESTING};
use pages::Checked;

/// Binary columns that hold WKB in files that do not say so.
const WKB_COLUMNS: [&str; 5] = ["geometry", "geom", "wkb_geometry", "wkb", "the_geom"];

pub(crate) fn read(intake: &mut Intake) -> Result<(), Error> {
    let source = intake.source;
    match source.path() {
        Some(path) => read_from(File::open(path).map_err(|e| source.io_error(e))?, intake),
        None => read_from(Bytes::from(source.head(u64::MAX)?), intake),
    }
}

fn read_from(file: impl ChunkReader + 'static, intake: &mut Intake) -> Result<(), Error> {
    let source = intake.source;
    let failed = |error| unreadable(source, &error);
    let file = SerializedFileReader::new(Checked::new(file, source.allowance())).map_err(failed)?;
    let about = file.metadata().file_metadata();
    let columns = about.schema_descr().columns();
    if columns.len() > MAX_COLUMNS || columns.iter().any(|it| it.path().parts().len() > MAX_NESTING)
    {
        let problem =
            format!("it exceeds the limit of {MAX_COLUMNS} columns or {MAX_NESTING} levels");
        return Err(source.invalid(None, problem));
    }
    if columns.is_empty() {
        return Ok(());
    }
    let geometry = Geometry::find(about);
    let is_uuid = |column: &&ColumnDescPtr| column.logical_type_ref() == Some(&LogicalType::Uuid);
    let uuids: Vec<_> =
        columns.iter().filter(is_uuid).map(|it| it.path().parts()[0].clone()).collect();
    let object = |fields: &[(String, Field)]| {
        let member =
            |(key, field): &(String, Field)| (key.clone(), value(field, uuids.contains(key)));
        Json::object(fields.iter().map(member).collect())
    };
    let mut records = Records::default();
    for (number, row) in (1_u64..).zip(file.get_row_iter(None).map_err(failed)?) {
        source.set_fraction_read(number as f64 / about.num_rows() as f64);
        let (mut fields, line) = (row.map_err(failed)?.into_columns(), Some(number));
        // pandas stores the row labels of a frame, and GeoParquet a box around each shape.
        fields.retain(|(key, _)| {
            !key.starts_with("__index_level_") && (key != "bbox" || geometry.is_none())
        });
        let Some(geometry) = &geometry else {
            records.add(object(&fields), &Claim::Customary, line, intake)?;
            continue;
        };
        let at = fields.iter().position(|(key, _)| *key == geometry.column);
        let shape = geometry.shape(&at.map_or(Field::Null, |at| fields.remove(at).1));
        let properties = Properties::read(object(&fields), line, intake)?;
        properties.add(&Json::Null, shape, &geometry.claim, line, intake)?;
    }
    Ok(())
}

fn unreadable(source: &SourceFile, error: &ParquetError) -> Error {
    let cause = text::excerpt(&error.to_string());
    source.invalid(
        None,
        match error {
            ParquetError::External(limit) if limit.to_string().contains("the limit of") => {
                limit.to_string()
            }
            _ if cause.contains("Disabled feature") => {
                "its compression is not read; save it with snappy, gzip, lz4 or zstd".to_owned()
            }
            _ => format!("cannot read it as Parquet ({cause}); is it whole?"),
        },
    )
}

/// The column of shapes.
struct Geometry {
    column: String,
    /// `WKB`, or the type of geometry whose coordinates stand in lists.
    encoding: String,
    claim: Claim,
}

impl Geometry {
    /// As GeoParquet's metadata names it, or else by its type or its name.
    fn find(about: &FileMetaData) -> Option<Self> {
        let geo = about.key_value_metadata().into_iter().flatten().find(|pair| pair.key == "geo");
        let geo = geo.and_then(|pair| Json::parse(pair.value.as_deref()?)).unwrap_or_default();
        if let Some(column) = geo.get("primary_column").text() {
            let details = geo.get("columns").get(column);
            let encoding = details.get("encoding").to_string();
            return Some(Self {
                column: column.to_owned(),
                encoding,
                claim: claim(details.get("crs")),
            });
        }
        about.schema_descr().columns().iter().find_map(|column| {
            let is_named = WKB_COLUMNS.contains(&column.name().to_lowercase().as_str());
            let is_binary = column.physical_type() == Physical::BYTE_ARRAY
                && column.converted_type() == ConvertedType::NONE;
            let crs = match column.logical_type_ref() {
                _ if column.path().parts().len() > 1 => return None,
                Some(LogicalType::Geometry(geometry)) => geometry.crs.clone(),
                Some(LogicalType::Geography(geography)) => geography.crs.clone(),
                None if is_named && is_binary => None,
                _ => return None,
            };
            let crs = crs.map_or(Json::Null, |crs| Json::parse(&crs).unwrap_or(Json::Text(crs)));
            Some(Self {
                column: column.name().to_owned(),
                encoding: "WKB".to_owned(),
                claim: claim(&crs),
            })
        })
    }

    fn shape(&self, field: &Field) -> Result<Shape, &'static str> {
        match field {
            Field::Null => Err("no location"),
            Field::Bytes(bytes) => wkb::reader::read_wkb(bytes.data())
                .map(|it| Shape::of(&it))
                .map_err(|_| "geometry is not valid WKB"),
            lists => {
                let kind = ("type".to_owned(), Json::Text(self.encoding.clone()));
                geometry::take_shape(&mut Json::object(vec![
                    kind,
                    ("coordinates".to_owned(), value(lists, false)),
                ]))
            }
        }
    }
}

/// For a system's name, or its description in PROJJSON.
fn claim(crs: &Json) -> Claim {
    let (authority, code) = (crs.get("id").get("authority"), crs.get("id").get("code"));
    match crs.text().or(crs.get("name").text()) {
        _ if !code.is_null() => Claim::of_system(&format!("{authority}:{code}")),
        Some(name) if !name.is_empty() && name != "WGS 84" => Claim::of_system(name),
        _ => Claim::Customary,
    }
}

fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

/// `has_uuids` says that the column's strings of 16 bytes are such.
fn value(field: &Field, has_uuids: bool) -> Json {
    let value = |field| value(field, has_uuids);
    let number = |number: f64| match number as i64 {
        // A column of whole numbers with gaps is often stored as floats.
        whole if whole as f64 == number => Json::Number(whole.into()),
        _ => Number::from_f64(number).map_or(Json::Null, Json::Number),
    };
    match field {
        Field::Null => Json::Null,
        Field::Bool(value) => Json::Bool(*value),
        Field::Double(value) => number(*value),
        // By way of its digits, 0.9 stays 0.9.
        Field::Float(value) => number(value.to_string().parse().unwrap_or(f64::NAN)),
        Field::Str(text) => Json::Text(text.clone()),
        Field::Decimal(_) => Json::Text(field.to_string().trim_end_matches('.').to_owned()),
        Field::Bytes(bytes) if has_uuids && bytes.len() == 16 => Json::Text(
            [0..4, 4..6, 6..8, 8..10, 10..16].map(|part| hex(&bytes.data()[part])).join("-"),
        ),
        Field::Bytes(bytes) => Json::Text(match bytes.as_utf8() {
            Ok(text) if !text.contains('\0') => text.to_owned(),
            _ => hex(bytes.data()),
        }),
        Field::Group(row) => {
            Json::object(row.get_column_iter().map(|(key, it)| (key.clone(), value(it))).collect())
        }
        Field::ListInternal(list) => Json::List(list.elements().iter().map(value).collect()),
        Field::MapInternal(map) => Json::object(
            map.entries().iter().map(|(key, it)| (value(key).to_string(), value(it))).collect(),
        ),
        other => Json::Text(other.to_string()),
    }
}
