//! Small maps, drawn in metres.

use std::fmt::Write;

use stopover::{Engine, EngineBuilder, Point};

/// So many metres east and north of a point in Germany.
pub(crate) fn at([east, north]: [f64; 2]) -> Point {
    let degrees = |degrees: f64| (degrees * 1e7).round() / 1e7;
    Point::lat_lon(degrees(51.5 + north / 111_195.08), degrees(10.5 + east / 69_220.6))
}

/// Ways are joined where they have the same point. Tags are written `key=value, key=value`.
#[derive(Clone, Default)]
pub(crate) struct Sketch {
    nodes: Vec<([f64; 2], String)>,
    ways: Vec<String>,
    relations: Vec<String>,
}

fn tags(tags: &str) -> String {
    let pairs = tags.split(", ").filter_map(|tag| tag.split_once('='));
    pairs.map(|(key, value)| format!(r#"<tag k="{key}" v="{value}"/>"#)).collect()
}

impl Sketch {
    pub(crate) fn new() -> Self {
        Self::default()
    }

    fn id(&mut self, point: [f64; 2]) -> usize {
        self.nodes.iter().position(|node| node.0 == point).unwrap_or_else(|| {
            self.nodes.push((point, String::new()));
            self.nodes.len() - 1
        })
    }

    pub(crate) fn node(mut self, point: [f64; 2], its_tags: &str) -> Self {
        let id = self.id(point);
        self.nodes[id].1 = tags(its_tags);
        self
    }

    pub(crate) fn way(mut self, points: &[[f64; 2]], its_tags: &str) -> Self {
        let nodes: String =
            points.iter().map(|&it| format!(r#"<nd ref="{}"/>"#, self.id(it) + 1)).collect();
        self.ways.push(nodes + &tags(its_tags));
        self
    }

    /// Each member is the `node` at a point, or the `way` that begins there.
    pub(crate) fn relation(mut self, its_tags: &str, members: &[(&str, [f64; 2])]) -> Self {
        let mut xml = tags(its_tags);
        for &(kind, point) in members {
            let node = self.id(point);
            let start = format!(r#"<nd ref="{}"/>"#, node + 1);
            let way = || self.ways.iter().position(|way| way.starts_with(&start)).unwrap();
            let (id, role) = if kind == "way" { (way(), "outer") } else { (node, "house") };
            write!(xml, r#"<member type="{kind}" ref="{}" role="{role}"/>"#, id + 1).unwrap();
        }
        self.relations.push(xml);
        self
    }

    pub(crate) fn builder(&self) -> EngineBuilder {
        let mut xml = "<osm>".to_owned();
        for (id, (point, tags)) in (1..).zip(&self.nodes) {
            let (lat, lon) = (at(*point).lat(), at(*point).lon());
            write!(xml, r#"<node id="{id}" lat="{lat}" lon="{lon}">{tags}</node>"#).unwrap();
        }
        for (kind, all) in [("way", &self.ways), ("relation", &self.relations)] {
            for (id, inner) in (1..).zip(all) {
                write!(xml, r#"<{kind} id="{id}">{inner}</{kind}>"#).unwrap();
            }
        }
        Engine::builder().bytes("map.osm", xml + "</osm>")
    }

    pub(crate) fn open(&self) -> Engine {
        self.builder().open().unwrap()
    }
}
