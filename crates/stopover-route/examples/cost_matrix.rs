//! Routes by travel times of your own, such as a routing server's table.

use stopover_route::{Candidate, Candidates, CostMatrix, Error, Problem, Solver};

const SITES: [&str; 5] = ["depot", "north fuel", "south fuel", "post office", "customer"];
const NO_WAY: f64 = f64::INFINITY;

fn main() -> Result<(), Error> {
    // Minutes from each site (row) to each site (column). One-way streets make them uneven.
    let minutes = CostMatrix::new([
        [0.0, 6.0, 4.0, 9.0, 15.0],
        [7.0, 0.0, 8.0, 3.0, 10.0],
        [4.0, 8.0, 0.0, NO_WAY, 14.0],
        [11.0, 5.0, 7.0, 0.0, 8.0],
        [16.0, 12.0, 13.0, 8.0, 0.0],
    ])?;
    let at = |site: usize| Candidate::new(site as u64, site, 1.0);
    let (fuel, post) = (Candidates::new([at(1), at(2)])?, Candidates::new([at(3)])?);

    let delivery = Problem::new(&minutes, 0, 4).stops([&fuel, &post]).before(0, 1);
    let solution = Solver::new().solve(&delivery)?;
    if let Some(route) = solution.route() {
        for (visit, leg) in route.visits().iter().zip(route.legs()) {
            println!("{leg} min to the {}", SITES[visit.id() as usize]);
        }
        println!("{} min in all: {:?}", route.cost(), solution.status());
    }
    Ok(())
}
