//! Errands after work: opening hours, an appointment, an optional stop and second choices.

use stopover_route::{AtSpeed, Clock, Openings, Point, Problem, Solver, Space, Straight};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // Lengths are in metres, and times in minutes since midnight.
    let plane = Straight::new(Space::Plane);
    let walking = AtSpeed::new(plane, 80.0)?;
    let at = |id, x, y| (id, Point::new(x, y), 1.0);
    let post = plane.candidates([at(1, 300.0, 0.0), at(2, 900.0, 400.0), at(3, 0.0, 900.0)])?;
    let dentist = plane.candidates([at(4, 1500.0, 0.0)])?;
    let florist = plane.candidates([at(5, 1200.0, 300.0)])?;

    let mut hours = Openings::new();
    hours.set(1, [540.0..720.0, 780.0..1050.0]);
    hours.set(2, Some(540.0..1080.0));
    hours.set(5, Some(600.0..1020.0));
    let clock = Clock::new(1050.0).stay(0, 5.0).stay(1, 30.0).window(1, 1095.0..=1100.0);

    let work = plane.site(Point::new(0.0, 0.0))?;
    let errands = Problem::new(&walking, work, work).stops([&post, &dentist, &florist]);
    let errands = errands.clock(clock).hours(&hours).optional(2).open_end(true).choices(1);
    let solution = Solver::new().solve(&errands)?;
    let route = solution.route().ok_or("there is no route")?;

    let show = |time: f64| format!("{:02}:{:02}", time as u32 / 60, time as u32 % 60);
    for (visit, times) in route.visits().iter().filter_map(|visit| Some((visit, visit.times()?))) {
        println!("{} to {}  place {}", show(times.begin), show(times.leave), visit.id());
        for other in solution.choices(visit.stop()) {
            let place = other.visit(visit.stop()).ok_or("a choice serves its stop")?;
            println!("  or place {}, {:+.0} min", place.id(), other.cost() - route.cost());
        }
    }
    println!("left out: {:?}", route.skipped());
    Ok(())
}
