//! Times, efforts and outputs on streets that have heights.

use stopover::{Answer, Avoid, By, Engine, Format, Minimize, Request};

use crate::sketch::{Sketch, at};

/// The sketch on a tile whose `ground` is given for metres east and north.
fn on(sketch: &Sketch, ground: impl Fn([f64; 2]) -> f64) -> Engine {
    let cells = (0..1201).flat_map(|row| (0..1201).map(move |column| [column - 600, 600 - row]));
    let height = |[east, north]: [i32; 2]| {
        let is_near = east.abs() < 100 && north.abs() < 100;
        if is_near {
            ground([f64::from(east) * 57.684, f64::from(north) * 92.663]).round() as i16
        } else {
            0
        }
    };
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(
        folder.path().join("N51E010.hgt"),
        cells.flat_map(|it| height(it).to_be_bytes()).collect::<Vec<_>>(),
    )
    .unwrap();
    sketch.builder().elevation(folder.path()).open().unwrap()
}

fn trip(by: By, from: f64, to: f64) -> Request {
    Request::new(at([from, 0.0])).to(at([to, 0.0])).by(by)
}

fn street(tags: &str) -> Sketch {
    Sketch::new().way(&[[-1000.0, 0.0], [3000.0, 0.0]], tags)
}

fn assert_near(got: Option<f64>, expected: f64) {
    assert!((got.unwrap() - expected).abs() <= 0.02 * expected + 0.5, "{got:?} for {expected}");
}

#[test]
fn times_on_a_slope_are_those_of_the_models() {
    let tobler = |slope: f64| 5.0 * (-3.5 * (slope + 0.05).abs()).exp() / (-3.5_f64 * 0.05).exp();
    // The km/h on foot and by bike. A rider pushes where that is quicker, and has a top speed.
    for (slope, foot, bike) in [
        (0.05, tobler(0.05), 15.0 * (6.01 - 0.4002 * 5.0) / 6.01),
        (-0.05, tobler(-0.05), 15.0 * (6.01 + 0.2379 * 5.0) / 6.01),
        (0.2, tobler(0.2), tobler(0.2)),
        (-0.2, tobler(-0.2), 15.0 * 35.0 / 3.6 / 6.01),
    ] {
        let engine = on(&street("highway=residential"), |[east, _]| 2000.0 + slope * east);
        for (by, speed) in [(By::Foot, foot), (By::Bike, bike), (By::Car, 25.0)] {
            let answer = engine.route(&trip(by, 0.0, 2000.0)).unwrap();
            assert_near(answer.duration, 7200.0 / speed);
            assert_near(answer.ascent, (2000.0 * slope).max(0.0));
            assert_near(answer.legs[0].descent, (-2000.0 * slope).max(0.0));
        }
    }
}

#[test]
fn noise_a_tunnels_ridge_and_a_bridges_valley_are_no_climb() {
    let noise = |[east, north]: [f64; 2]| {
        100.0 + 8.0 * (fastrand::Rng::with_seed((east + 77.0 * north).to_bits()).f64() - 0.5)
    };
    let answer =
        on(&street("highway=path"), noise).route(&trip(By::Foot, -1000.0, 3000.0)).unwrap();
    assert!(answer.ascent.unwrap() + answer.descent.unwrap() < 5.0, "{:?}", answer.ascent);
    assert_near(answer.duration, 2880.0);

    for (tags, rise, ascent) in
        [("tunnel=yes", 0.2, 0.0), ("bridge=yes", -0.2, 0.0), ("", 0.2, 140.0)]
    {
        let sketch = Sketch::new()
            .way(&[[-500.0, 0.0], [0.0, 0.0]], "highway=path")
            .way(&[[0.0, 0.0], [900.0, 0.0]], &format!("highway=path, {tags}"))
            .way(&[[900.0, 0.0], [2000.0, 0.0]], &format!("highway=path, {tags}"))
            .way(&[[2000.0, 0.0], [2500.0, 0.0]], "highway=path");
        let engine =
            on(&sketch, |[east, _]| 500.0 + rise * (770.0 - (east - 1000.0).abs()).max(0.0));
        let answer = engine.route(&trip(By::Foot, -500.0, 2500.0)).unwrap();
        assert!(
            (answer.ascent.unwrap() - ascent).abs() <= 0.05 * ascent,
            "{tags}: {:?}",
            answer.ascent
        );
    }
}

#[test]
fn a_hill_or_a_steep_way_is_gone_round() {
    let bypass = [[0.0, 0.0], [0.0, 450.0], [2000.0, 450.0], [2000.0, 0.0]];
    let sketch = |tags: &str| {
        Sketch::new()
            .way(&bypass, "highway=path")
            .way(&[[0.0, 0.0], [2000.0, 0.0]], &format!("highway=path, {tags}"))
    };
    let hill = |[east, north]: [f64; 2]| {
        (80.0 - 0.1 * (east - 1000.0).abs() - 0.3 * north.abs()).max(0.0) * 1.2
    };
    let is_direct = |answer: Answer| answer.length.unwrap() < 2100.0;
    let (walk, engine) = (trip(By::Foot, 0.0, 2000.0), on(&sketch(""), hill));
    let direct = |request: Request| is_direct(engine.route(&request).unwrap());
    assert!(direct(walk.clone().minimize(Minimize::Time)));
    assert!(
        !direct(walk.clone().minimize(Minimize::Effort))
            && !direct(walk.clone().avoid(Avoid::Steep))
    );

    let walk = walk.avoid(Avoid::Steep);
    assert!(is_direct(on(&sketch("incline=4%"), hill).route(&walk).unwrap()));
    for (incline, expected) in
        [("-8%", false), ("5°", false), ("1:10", false), ("6%", true), ("up", true)]
    {
        let answer = sketch(&format!("incline={incline}")).open().route(&walk).unwrap();
        assert_eq!(answer.notices[0].code, "no_heights");
        assert_eq!(is_direct(answer), expected, "{incline}");
    }
}

#[test]
fn the_outputs_carry_the_heights_and_what_they_lack_is_told() {
    // The tile ends 34.6 km to the east.
    let sketch = Sketch::new()
        .way(&[[0.0, 0.0], [69_220.0, 0.0]], "highway=path")
        .node([1000.0, 30.0], "shop=bakery");
    let engine = on(&sketch, |[east, _]| 100.0 + 0.1 * east.clamp(-500.0, 2000.0));
    assert!(
        engine.report().to_string().contains("49% of the streets lie beyond"),
        "{}",
        engine.report()
    );
    let answer = engine.route(&trip(By::Foot, 500.0, 1500.0).via("bakery")).unwrap();
    let leg = &answer.legs[0];
    let heights: Vec<_> = leg.heights.iter().flatten().map(|height| height.unwrap()).collect();
    assert_eq!(heights.len(), leg.geometry.len());
    assert_near(heights.first().copied(), 150.0);
    assert_near(heights.last().copied(), 200.0);
    let gpx = engine.render(&answer, Format::Gpx).unwrap();
    assert!(
        gpx.contains(&format!("<ele>{:.1}</ele></trkpt>", heights[0]))
            && !gpx.contains("\"/>\n    </trkseg>")
    );
    let geojson: serde_json::Value =
        serde_json::from_str(&engine.render(&answer, Format::GeoJson).unwrap()).unwrap();
    assert_eq!(geojson["features"][0]["geometry"]["coordinates"][0][2], heights[0]);

    let beyond = engine.route(&trip(By::Foot, 34_000.0, 36_000.0)).unwrap();
    assert_eq!((&*beyond.notices.last().unwrap().code, beyond.ascent), ("flat_way", Some(0.0)));
    assert_near(beyond.duration, 1440.0);
    assert_eq!(sketch.open().route(&trip(By::Foot, 0.0, 100.0)).unwrap().ascent, None);
}
