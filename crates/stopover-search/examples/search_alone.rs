//! Searches a few places without any routing: `cargo run --example search_alone -- "coffee shop"`

use stopover_geo::{PlacesBuilder, Point, Space};
use stopover_search::{Index, Options, Query};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let rows = [
        ("Corner Café", 60.1652, 24.9381, ("amenity", "cafe"), "4.5"),
        ("The Daily Grind", 60.1687, 24.9476, ("kind", "coffee shop"), "3.9"),
        ("Coffee Table Books", 60.1681, 24.9432, ("shop", "books"), "4.7"),
        ("Harbour Pharmacy", 60.1698, 24.9395, ("amenity", "pharmacy"), "4.1"),
    ];
    let mut places = PlacesBuilder::new(Space::Sphere);
    for (id, (name, lat, lon, kind, rating)) in rows.into_iter().enumerate() {
        let attributes = [("name", name), kind, ("rating", rating)];
        places.push(&id.to_string(), Point::lat_lon(lat, lon), attributes)?;
    }
    let places = places.finish();
    let index = Index::build(&places)?;

    let text = std::env::args().nth(1).unwrap_or("kahvila, rating > 3".into());
    let query: Query = text.parse()?;
    let matcher = index.prepare(&query, &Options::new())?;
    matcher.notes().iter().for_each(|note| eprintln!("{note}"));

    let mut hits = matcher.all();
    hits.sort_by(|a, b| b.score.total_cmp(&a.score));
    for hit in hits {
        let name = places.get(hit.place).name().unwrap_or_default();
        println!("{:.2}  {name} ({})", hit.score, index.kind(hit.place).unwrap_or_default());
    }
    Ok(())
}
