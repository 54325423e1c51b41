//! Lists the places in some files: `cargo run --example list_places -- shops.csv`

use std::process::ExitCode;

use stopover_import::Importer;

fn main() -> ExitCode {
    let importer = std::env::args_os().skip(1).try_fold(Importer::new(), Importer::read_path);
    let imported = match importer.and_then(Importer::finish) {
        Ok(imported) => imported,
        Err(error) => {
            eprintln!("{error}");
            return ExitCode::from(2);
        }
    };
    for place in imported.places.iter() {
        let mut attributes: Vec<_> = place.attributes().collect();
        attributes.sort_unstable();
        println!("{:?} {} {} {attributes:?}", place.id(), place.point().x(), place.point().y());
    }
    eprintln!("{}", imported.report);
    ExitCode::SUCCESS
}
