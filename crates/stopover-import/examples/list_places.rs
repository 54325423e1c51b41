//! Lists the places in some files: `cargo run --example list_places -- shops.csv`

use std::process::ExitCode;

use stopover_import::Importer;

fn main() -> ExitCode {
    let imported = match std::env::args_os().skip(1).try_fold(Importer::new(), Importer::read_path)
    {
        Ok(importer) => importer.finish(),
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
