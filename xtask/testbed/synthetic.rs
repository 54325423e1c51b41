//! The random datasets of the paper's section 4.2.
//!
//! First places are scattered over a square, then they are dealt into sets and given scores. The
//! random stream and all arithmetic are in software, so a seed gives the same data everywhere.

use std::collections::HashMap;
use std::f64::consts::TAU;

use anyhow::{Result, bail, ensure};
use fastrand::Rng;
use stopover_route::Point;

/// The sizes of the seven sets in the paper's Tel-Aviv data.
pub const PAPER_SIZES: [usize; 7] = [20, 29, 31, 54, 136, 169, 189];

/// Where places lie.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Locations {
    /// Anywhere in the square.
    Uniform,
    /// Normally around this many centres, each spreading over 1% to 6% of the side.
    Clustered(usize),
}

/// How scores are drawn.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Scores {
    /// Evenly from 0 to 1.
    Uniform,
    /// Normally with this mean and standard deviation, drawn again if outside 0 to 1.
    Normal(f64, f64),
}

impl Scores {
    /// The distribution of the paper's Tel-Aviv scores.
    pub const PAPER: Self = Self::Normal(0.697, 0.0998);
}

/// How places are dealt into sets.
#[derive(Clone, Debug, PartialEq)]
pub enum Sizes {
    /// This many sets of one size.
    Even(usize),
    /// This many sets in geometric progression, the largest so many times the smallest.
    Skewed(usize, f64),
    /// Sets in these proportions.
    Given(Vec<usize>),
}

/// The parameters of a dataset.
#[derive(Clone, Debug, PartialEq)]
pub struct Spec {
    /// How many places there are.
    pub places: usize,
    /// The side of the square.
    pub side: f64,
    /// The least distance between two places.
    pub spacing: f64,
    /// Where places lie.
    pub locations: Locations,
    /// How scores are drawn.
    pub scores: Scores,
    /// How places are dealt into sets.
    pub sizes: Sizes,
    /// The seed.
    pub seed: u64,
}

/// A generated place.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Place {
    /// Its number among all places.
    pub id: u64,
    /// Where it is.
    pub point: Point,
    /// Its score.
    pub score: f64,
}

impl Spec {
    /// Even sets, uniform over a square of side 10,000, with the paper's scores.
    pub fn uniform(places: usize, sets: usize) -> Self {
        Self {
            places,
            side: 10_000.0,
            spacing: 0.0,
            locations: Locations::Uniform,
            scores: Scores::PAPER,
            sizes: Sizes::Even(sets),
            seed: 1,
        }
    }

    /// Twenty clusters, and sets whose sizes span 1 to 3,000.
    pub fn clustered(places: usize, sets: usize) -> Self {
        let sizes = Sizes::Skewed(sets, 3000.0);
        Self { locations: Locations::Clustered(20), sizes, ..Self::uniform(places, sets) }
    }

    /// A stand-in for the Tel-Aviv data: 628 places, with the paper's set sizes and scores.
    pub fn paper() -> Self {
        Self { side: 5000.0, sizes: Sizes::Given(PAPER_SIZES.to_vec()), ..Self::uniform(628, 7) }
    }

    /// The places of each set.
    ///
    /// # Errors
    /// When the parameters make no sense, or the places do not fit at their spacing.
    pub fn generate(&self) -> Result<Vec<Vec<Place>>> {
        ensure!(self.side > 0.0 && self.side <= 1e15, "--side must be above 0 and at most 1e15");
        ensure!(self.spacing >= 0.0, "--spacing must be 0 or more");
        ensure!(self.locations != Locations::Clustered(0), "there must be at least one cluster");
        if let Scores::Normal(mean, deviation) = self.scores {
            let sane = (0.0..=1.0).contains(&mean) && (0.0..=1.0).contains(&deviation);
            ensure!(sane, "the scores' mean and deviation must each lie in 0 to 1");
        }
        let sizes = self.set_sizes()?;
        let mut rng = Rng::with_seed(self.seed);
        let mut points = self.scatter(&mut rng)?.into_iter().zip(0..);
        let mut place = |(point, id)| Place { id, point, score: self.score(&mut rng) };
        Ok(sizes
            .into_iter()
            .map(|size| points.by_ref().take(size).map(&mut place).collect())
            .collect())
    }

    fn set_sizes(&self) -> Result<Vec<usize>> {
        let weights: Vec<f64> = match &self.sizes {
            Sizes::Even(sets) => vec![1.0; *sets],
            Sizes::Skewed(sets, ratio) => (0..*sets)
                .map(|set| libm::pow(*ratio, set as f64 / (sets - 1).max(1) as f64))
                .collect(),
            Sizes::Given(sizes) => sizes.iter().map(|&size| size as f64).collect(),
        };
        let sets = weights.len();
        ensure!(
            sets > 0 && weights.iter().all(|w| *w > 0.0 && w.is_finite()),
            "every set needs a size above 0"
        );
        ensure!(
            self.places >= sets,
            "{} places cannot fill {sets} sets; raise --places",
            self.places
        );
        let (total, mut sum, mut dealt) = (weights.iter().sum::<f64>(), 0.0, 0);
        let size = |(set, weight): (usize, &f64)| {
            sum += weight;
            let share = (sum / total * self.places as f64).round() as usize;
            let end = share.clamp(dealt + 1, self.places - (sets - 1 - set));
            end - std::mem::replace(&mut dealt, end)
        };
        Ok(weights.iter().enumerate().map(size).collect())
    }

    fn scatter(&self, rng: &mut Rng) -> Result<Vec<Point>> {
        let clusters = if let Locations::Clustered(count) = self.locations { count } else { 0 };
        let clusters: Vec<[f64; 3]> =
            (0..clusters).map(|_| [rng.f64(), rng.f64(), 0.01 + 0.05 * rng.f64()]).collect();
        let mut taken: HashMap<[i64; 2], Vec<Point>> = HashMap::new();
        let (mut points, mut misses) = (Vec::with_capacity(self.places), 0);
        while points.len() < self.places {
            let [u, v] = if clusters.is_empty() {
                [rng.f64(), rng.f64()]
            } else {
                let [u, v, spread] = clusters[rng.u64(0..clusters.len() as u64) as usize];
                [u + spread * normal(rng), v + spread * normal(rng)]
            };
            let point = Point::new(u * self.side, v * self.side);
            if (0.0..=1.0).contains(&u) && (0.0..=1.0).contains(&v) && self.claim(point, &mut taken)
            {
                points.push(point);
                misses = 0;
            } else if misses < 1000 {
                misses += 1;
            } else {
                bail!(
                    "only {} of {} places found room {} apart; lower --spacing or --places, or raise --side",
                    points.len(),
                    self.places,
                    self.spacing
                );
            }
        }
        // Later places crowd less into clusters, so deal them in random order.
        for at in 1..points.len() {
            points.swap(at, rng.u64(0..=at as u64) as usize);
        }
        Ok(points)
    }

    /// Takes `point` unless an earlier one is too near.
    fn claim(&self, point: Point, taken: &mut HashMap<[i64; 2], Vec<Point>>) -> bool {
        if self.spacing == 0.0 {
            return true;
        }
        let cell = self.spacing.max(self.side * 1e-9);
        let [x, y] = [point.x(), point.y()].map(|c| (c / cell) as i64);
        let mut around =
            (0..9).filter_map(|i| taken.get(&[x + i % 3 - 1, y + i / 3 - 1])).flatten();
        let free = around
            .all(|&other| stopover_route::Space::Plane.distance(point, other) >= self.spacing);
        if free {
            taken.entry([x, y]).or_default().push(point);
        }
        free
    }

    fn score(&self, rng: &mut Rng) -> f64 {
        loop {
            let score = match self.scores {
                Scores::Uniform => rng.f64(),
                Scores::Normal(mean, deviation) => mean + deviation * normal(rng),
            };
            if (0.0..=1.0).contains(&score) {
                return score;
            }
        }
    }
}

fn normal(rng: &mut Rng) -> f64 {
    (-2.0 * libm::log(1.0 - rng.f64())).sqrt() * libm::cos(TAU * rng.f64())
}

/// The paper's three ways of placing the start and the end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Case {
    /// A round trip, from anywhere in the middle of the square.
    A,
    /// Two fifths of the side apart.
    B,
    /// Near opposite corners.
    C,
}

impl Case {
    /// All three.
    pub const ALL: [Self; 3] = [Self::A, Self::B, Self::C];

    /// The start and the end of query number `query`, in a square of this side.
    pub fn ends(self, side: f64, query: u64) -> [Point; 2] {
        let mut rng = Rng::with_seed(query ^ 0x5eed_0000);
        let [u, v, w, z] = std::array::from_fn(|_| rng.f64());
        let (x, y) = (0.2 + 0.6 * u, 0.2 + 0.6 * v);
        let (dx, dy) = (0.2 * libm::cos(TAU * w), 0.2 * libm::sin(TAU * w));
        let ends = match self {
            Self::A => [(x, y); 2],
            Self::B => [(x - dx, y - dy), (x + dx, y + dy)],
            Self::C if query.is_multiple_of(2) => {
                [(u / 10.0, v / 10.0), (1.0 - w / 10.0, 1.0 - z / 10.0)]
            }
            Self::C => [(u / 10.0, 1.0 - v / 10.0), (1.0 - w / 10.0, z / 10.0)],
        };
        ends.map(|(x, y)| Point::new(x * side, y * side))
    }
}
