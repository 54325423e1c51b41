//! Places that stand in several files.

use stopover_import::{Imported, Importer};

use crate::listing::{assert_mentions, listing};

fn merged(files: &[&str]) -> Imported {
    let read = |importer: Importer, file: &&str| importer.read_bytes("file", file.as_bytes());
    files.iter().try_fold(Importer::new(), read).unwrap().finish().unwrap()
}

#[test]
fn a_place_counts_once_and_keeps_what_each_file_knows() {
    let first = "id,name,lat,lon,phone\n7,Corner Café,60.17,24.94,1\n";
    for second in [
        "name,lat,lon,phone,stars\nCORNER CAFÉ,60.1701,24.9401,2,5\n",
        "id,name,lat,lon,stars\n7,Corner Café,60.1707,24.94,5\n",
        "id,name,lat,lon,stars\n7,Renamed,60.17,24.94,5\n",
        "id,lat,lon,stars\n7,60.1701,24.94,5\n",
        "<osm><node id='1' lat='60.1701' lon='24.94'><tag k='name' v='Corner café'/>\
         <tag k='stars' v='5'/></node></osm>",
    ] {
        let both = merged(&[first, second]);
        assert_eq!(listing(&both), ["7 24.94 60.17 name=Corner Café phone=1 stars=5"], "{second}");
        assert_mentions(&both.report.to_string(), &["1 place stands in another file too"]);
    }
}

#[test]
fn likeness_alone_is_not_enough() {
    let first = "id,name,kind,lat,lon\n1,Kamppi,cafe,60.17,24.94\n";
    for second in [
        "id,name,lat,lon\n1,Other,60.1701,24.94\n",
        "id,name,lat,lon\n1,Kamppi,60.18,24.94\n",
        "name,lat,lon\nKamppi,60.17,24.941\n",
        "name,kind,lat,lon\nKamppi,pharmacy,60.17,24.94\n",
        "name,highway,lat,lon\nKamppi,bus_stop,60.17,24.94\n",
        "lat,lon\n60.17,24.94\n",
    ] {
        assert_eq!(merged(&[first, second]).places.len(), 2, "{second}");
    }
    assert_eq!(merged(&["name,x,y\nA,300,1\n", "name,x,y\nA,301,1\n"]).places.len(), 2);
}

#[test]
fn a_file_given_again_adds_nothing_and_loses_none_of_its_own_repeats() {
    for file in ["name,lat,lon\nA,1,2\nA,1,2\n,3,4\n", "name,x,y\nA,300,2\nA,300,2\n,3,4\n"] {
        assert_eq!(listing(&merged(&[file; 3])), listing(&merged(&[file])));
        assert_eq!(merged(&[file]).places.len(), 3);
    }
}

#[test]
fn a_place_gains_the_entrances_of_its_twin_on_the_map() {
    let map = "<osm><node id='1' lat='0.0001' lon='1'><tag k='entrance' v='main'/></node>\
        <node id='2' lat='0.0001' lon='1.0002'/><node id='3' lat='0.0003' lon='1.0001'/>\
        <way id='5'><nd ref='1'/><nd ref='2'/><nd ref='3'/><nd ref='1'/>\
        <tag k='building' v='yes'/><tag k='shop' v='mall'/></way></osm>";
    let both = merged(&[map, "id,lat,lon,rating\nway/5,0.001,1,4\n"]);
    assert_eq!(listing(&both), ["way/5 1 0.001 building=yes rating=4 shop=mall"]);
    assert_eq!(both.places.iter().flat_map(|place| place.entrances()).count(), 1);
}
