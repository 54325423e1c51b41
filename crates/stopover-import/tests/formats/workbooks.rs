//! Excel and OpenDocument workbooks.

use stopover_import::Importer;

use crate::listing::{assert_mentions, import, listing, refusal};
use crate::{assert_survives_damage, gzip, zip};

const BOOKS: [&[u8]; 3] = [
    include_bytes!("fixtures/shops.xlsx"),
    include_bytes!("fixtures/shops.xls"),
    include_bytes!("fixtures/shops.ods"),
];

fn ods(sheets: &[(&str, String)]) -> Vec<u8> {
    let sheet = |(name, rows): &(&str, String)| {
        format!("<table:table table:name='{name}'>{rows}</table:table>")
    };
    let content = format!(
        "<office:document-content>{}</office:document-content>",
        sheets.iter().map(sheet).collect::<String>()
    );
    zip(&[
        ("mimetype", b"application/vnd.oasis.opendocument.spreadsheet"),
        ("META-INF/manifest.xml", b"<manifest:manifest/>"),
        ("content.xml", content.as_bytes()),
    ])
}

/// A row that stands `rows` times, with each cell `columns` times.
fn row(cells: &[&str], rows: u32, columns: u32) -> String {
    let cell = |text: &&str| {
        let value = if text.is_empty() { "" } else { "office:value-type='string'" };
        format!(
            "<table:table-cell {value} table:number-columns-repeated='{columns}'><text:p>{text}</text:p></table:table-cell>"
        )
    };
    let cells: String = cells.iter().map(cell).collect();
    format!("<table:table-row table:number-rows-repeated='{rows}'>{cells}</table:table-row>")
}

fn table(lat: &str) -> String {
    row(&["lat", "lon"], 1, 1) + &row(&[lat, "2"], 1, 1)
}

#[test]
fn every_kind_of_workbook_reads_alike() {
    for book in
        BOOKS.map(Vec::from).into_iter().chain([gzip(BOOKS[0]), zip(&[("a.xlsx", BOOKS[0])])])
    {
        let imported = import("book", book);
        let cafe = "007 24.94 60.17 name=Café opens=09:30 price=1.234";
        assert_eq!(listing(&imported), [cafe, "8 18.4 -33.9 column_7=no heading name=Bar"]);
        assert_mentions(&imported.report.to_string(), &["no location (line 6)", "sheet \"Shops\""]);
    }
}

#[test]
fn one_of_several_sheets_must_be_chosen() {
    let book = ods(&[("North", table("1")), ("South", table("-1")), ("Notes", row(&["Hi"], 1, 1))]);
    assert_mentions(&refusal("book", &book), &["--sheet with \"North\" or \"South\""]);
    let read = |sheet| Importer::new().sheet(sheet).read_bytes("book", &book)?.finish();
    for sheet in ["South", "south", "2"] {
        assert_eq!(listing(&read(sheet).unwrap()), ["row/1 2 -1"]);
    }
    assert_mentions(&read("West").unwrap_err().to_string(), &["no sheet \"West\"", "\"Notes\""]);
    assert_mentions(&read("Notes").unwrap_err().to_string(), &["\"Notes\"", "lat and lon"]);
}

#[test]
fn repeats_count_against_the_limit_unless_they_are_padding() {
    let padded = table("1") + &row(&[""], 1_048_000, 16_384);
    assert_eq!(import("book", ods(&[("A", padded)])).places.len(), 1);
    for rows in [
        row(&["1"], 5000, 16_000),
        row(&[&"a".repeat(100_000)], 1, 16_000),
        row(&[""], 1_000_000, 1) + &row(&["1"], 1, 90),
        row(&["", ""], 1, 8000).repeat(2000),
    ] {
        assert_mentions(&refusal("book", ods(&[("A", table("1") + &rows)])), &["200 times"]);
    }
}

#[test]
fn damage_is_refused() {
    BOOKS.into_iter().for_each(assert_survives_damage);
}
