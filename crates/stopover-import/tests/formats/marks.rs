//! KML, KMZ and GPX.

use crate::listing::{assert_mentions, import, listing, refusal};
use crate::{assert_survives_damage, zip};

const KML: &str = r##"<?xml version="1.0" encoding="UTF-8"?>
<kml xmlns="http://www.opengis.net/kml/2.2"><Document><name>Trip</name><Folder><name>Food</name>
<Placemark id="a"><name>Mill &amp; Caf&#233;</name><description><![CDATA[<b>Good</b>]]></description>
  <ExtendedData><Data name="Kind"><displayName>Sort</displayName><value>cafe</value></Data>
  <SchemaData schemaUrl="#s"><SimpleData name="stars">4</SimpleData></SchemaData></ExtendedData>
  <Point><coordinates> 24.94, 60.17, 0 </coordinates></Point></Placemark></Folder>
<Placemark><Polygon><outerBoundaryIs><LinearRing><coordinates>0,0 4,0 4,4 0,4 0,0</coordinates>
  </LinearRing></outerBoundaryIs><innerBoundaryIs><LinearRing><coordinates>0,0 2,0 2,4 0,4 0,0
  </coordinates></LinearRing></innerBoundaryIs></Polygon></Placemark>
<Placemark><name>Nowhere</name></Placemark>
<Placemark><Point><coordinates>24,94,60,17</coordinates></Point></Placemark>
<NetworkLink><name>More</name></NetworkLink></Document></kml>"##;

const GPX: &str = r#"<gpx version="1.1"><metadata><name>Trip</name></metadata>
<wpt lon="24.94" lat="60.17"><ele>9</ele><name>Mill</name><desc>Old</desc><type>cafe</type>
<link href="https://example.org"><type>text/html</type></link></wpt>
<wpt lat="north" lon="1"/>
<trk><name>Walk</name><trkseg><trkpt lat="1" lon="2"/></trkseg></trk></gpx>"#;

#[test]
fn placemarks_keep_their_data_in_any_packing() {
    let wide = format!("\u{feff}{}", KML.replace("UTF-8", "UTF-16"));
    let wide = wide.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let kmz =
        zip(&[("files/icon.png", b""), ("files/model.dae", b""), ("doc.kml", KML.as_bytes())]);
    for bytes in [KML.into(), wide, kmz] {
        let imported = import("trip", bytes);
        let mill =
            "a 24.94 60.17 description=<b>Good</b> folder=Food kind=cafe name=Mill & Café stars=4";
        assert_eq!(listing(&imported), [mill, "row/2 3 2"]);
        assert_eq!(
            imported.report.to_string(),
            "trip: 2 places\n  skipped 1: no location (line 10)\n  \
             skipped 1: location is not a number (line 11)\n  \
             skipped 1: a link to another file (line 12)"
        );
    }
}

#[test]
fn waypoints_are_places_and_tracks_are_counted() {
    let imported = import("trip", GPX);
    let mill =
        "row/1 24.94 60.17 description=Old ele=9 name=Mill type=cafe website=https://example.org";
    assert_eq!(listing(&imported), [mill]);
    assert_mentions(&imported.report.to_string(), &["number (line 4)", "not a waypoint (line 5)"]);
}

#[test]
fn damage_is_refused() {
    for text in [KML, GPX] {
        assert_mentions(&refusal("trip", &text[..text.len() - 8]), &["cut short"]);
        assert_survives_damage(text.as_bytes());
    }
}
