//! Small random towns as OpenStreetMap files, with every sort of thing that bears on a request.

use std::fmt::Write;

use fastrand::Rng;

/// Corners along each side, and the metres between them.
const SIDE: i64 = 6;
const BLOCK: f64 = 150.0;

pub(super) const KINDS: [&str; 4] = ["pharmacy", "cafe", "bank", "library"];
pub(super) const CHAIN: &str = "Tuckshop";

const HOURS: [&str; 7] = [
    "08:00-18:00",
    "09:00-12:00,14:00-17:30",
    "Mo-Fr 10:00-20:00",
    "16:00-02:30",
    "02:15-11:00",
    "07:00-09:00 open, 12:00-16:00 unknown",
    "24/7",
];

const STREETS: [&[(&str, &str)]; 10] = [
    &[("access", "destination")],
    &[("access", "private")],
    &[("oneway", "yes")],
    &[("oneway", "-1")],
    &[("maxspeed", "50")],
    &[("surface", "gravel")],
    &[("access:conditional", "no @ (07:00-17:00)")],
    &[("access:conditional", "no @ (16:30-19:00)")],
    &[("access", "no"), ("access:conditional", "yes @ (06:00-18:00)")],
    &[("maxspeed", "30"), ("maxspeed:conditional", "50 @ (12:00-22:00)")],
];

#[derive(Default)]
struct File {
    text: String,
    last_id: i64,
}

impl File {
    /// A node so many metres east and north of a point in Germany, where the clocks change.
    fn node(&mut self, [east, north]: [f64; 2], tags: &[(&str, &str)]) -> i64 {
        let (lat, lon) = (51.0 + north / 111_195.0, 10.0 + east / 69_977.0);
        self.element("node", &format!(" lat='{lat:.7}' lon='{lon:.7}'"), "", tags)
    }

    fn way(&mut self, nodes: &[i64], tags: &[(&str, &str)]) -> i64 {
        let nodes: String = nodes.iter().map(|id| format!("<nd ref='{id}'/>")).collect();
        self.element("way", "", &nodes, tags)
    }

    fn element(&mut self, name: &str, place: &str, parts: &str, tags: &[(&str, &str)]) -> i64 {
        let tags: String = tags.iter().map(|(k, v)| format!("<tag k='{k}' v='{v}'/>")).collect();
        self.last_id += 1;
        writeln!(self.text, "<{name} id='{}'{place}>{parts}{tags}</{name}>", self.last_id).unwrap();
        self.last_id
    }

    fn streets(&mut self, rng: &mut Rng) {
        for corner in 0..SIDE * SIDE {
            let at = [corner % SIDE, corner / SIDE].map(|at| at as f64 * BLOCK + 20.0 * rng.f64());
            self.node(at, &[]);
        }
        let mut ways = Vec::new();
        for (line, step) in (0..SIDE).flat_map(|line| (1..SIDE).map(move |step| (line, step))) {
            for (to, back) in [(line * SIDE + step + 1, 1), (step * SIDE + line + 1, SIDE)] {
                // The streets round the edge are plain, so that most of the town hangs together.
                let is_inner = (1..SIDE - 1).contains(&line);
                let more = STREETS.get(rng.usize(..16)).filter(|_| is_inner).copied();
                if !is_inner || rng.u8(..6) > 0 {
                    let tags = [&[("highway", "residential")], more.unwrap_or_default()].concat();
                    ways.push((self.way(&[to - back, to], &tags), [to - back, to]));
                }
            }
        }
        for _ in 0..8 {
            let (from, [_, via]) = ways[rng.usize(..ways.len())];
            let Some((to, _)) = ways.iter().find(|way| way.1[0] == via) else { continue };
            let members = [("way", from, "from"), ("node", via, "via"), ("way", *to, "to")].map(
                |(kind, id, role)| format!("<member type='{kind}' ref='{id}' role='{role}'/>"),
            );
            let tags = [("type", "restriction"), ("restriction", "no_straight_on")];
            self.element("relation", "", &members.concat(), &tags);
        }
    }

    /// A point, or a building that fills most of a block and has a door on some of its sides.
    fn place(&mut self, rng: &mut Rng, kind: &[(&str, &str)], name: &str) {
        let rating = format!("0.{}", rng.u8(1..10));
        let mut tags = [kind, &[("name", name), ("rating", &rating)]].concat();
        tags.extend(HOURS.get(rng.usize(..9)).map(|&hours| ("opening_hours", hours)));
        if rng.u8(..3) > 0 {
            self.node([(); 2].map(|()| rng.f64() * BLOCK * (SIDE - 1) as f64), &tags);
            return;
        }
        let [x, y] = [(); 2].map(|()| (rng.i64(0..SIDE - 1) as f64 + 0.55) * BLOCK);
        let reach = 30.0 + 20.0 * rng.f64();
        let ring = [[1.0, 0.0], [0.0, 1.0], [-1.0, 0.0], [0.0, -1.0]].map(|[east, north]| {
            let door = [("entrance", "yes")];
            self.node([x + reach * east, y + reach * north], &door[..usize::from(rng.u8(..4) > 0)])
        });
        tags.push(("building", "yes"));
        self.way(&[&ring[..], &ring[..1]].concat(), &tags);
    }
}

pub(super) fn town(rng: &mut Rng) -> String {
    let mut file = File::default();
    file.streets(rng);
    for kind in KINDS {
        for number in 0..rng.u8(1..7) {
            file.place(
                rng,
                &[("amenity", kind)],
                &format!("The {kind} of {}", char::from(b'A' + number)),
            );
        }
    }
    for _ in 0..rng.u8(2..16) {
        file.place(rng, &[("shop", "convenience")], CHAIN);
    }
    for kind in ["parking", "bicycle_parking"] {
        for access in &["yes", "private", "yes", "yes", "yes"][..rng.usize(2..6)] {
            file.place(rng, &[("amenity", kind), ("access", access)], "Bays");
        }
    }
    format!("<osm version='0.6'>\n{}</osm>", file.text)
}
