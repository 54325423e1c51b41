//! Travel costs from a table.

use super::closure::Closure;
use crate::{Error, Travel};

/// Costs from a square table of your own, such as a routing server's. Sites are its row numbers.
///
/// The table may be asymmetric, may have unreachable pairs and may break the triangle inequality.
/// A leg always costs what the table says, even where a way through other sites would be cheaper.
///
/// ```
/// use stopover_route::{Candidate, Candidates, CostMatrix, Problem, Solver};
///
/// let no_way = f64::INFINITY;
/// let minutes = CostMatrix::new([[0.0, 4.0, 9.0], [no_way, 0.0, 2.0], [3.0, 7.0, 0.0]])?;
/// let bakery = Candidates::new([Candidate::new(1, 1, 1.0)])?;
/// let bank = Candidates::new([Candidate::new(2, 2, 1.0)])?;
/// let round_trip = Problem::new(&minutes, 0, 0).stop(&bank).stop(&bakery);
/// assert_eq!(Solver::new().solve(&round_trip)?.route().map(|route| route.cost()), Some(9.0));
/// # Ok::<(), stopover_route::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct CostMatrix(Closure);

impl CostMatrix {
    /// Takes the cost from site `i` to site `j` from column `j` of row `i`; infinity means that
    /// there is no way. The bounds that keep proofs sound, whatever the table holds, are found by
    /// the searches that need them, within their time limit, and are kept for later ones.
    ///
    /// # Errors
    /// When the table is not square, or a cost is negative or NaN.
    pub fn new<R: AsRef<[f64]>>(rows: impl IntoIterator<Item = R>) -> Result<Self, Error> {
        let rows: Vec<R> = rows.into_iter().collect();
        let size = rows.len();
        let mut costs = Vec::new();
        for (from, row) in rows.iter().map(AsRef::as_ref).enumerate() {
            if row.len() != size {
                return Err(Error::NotSquare { row: from, columns: row.len(), rows: size });
            }
            if let Some(to) = row.iter().position(|cost| cost.is_nan() || *cost < 0.0) {
                return Err(Error::Cost { from, to, cost: row[to] });
            }
            costs.extend_from_slice(row);
        }
        Ok(Self(Closure::new(costs, size)))
    }

    /// How many sites there are.
    pub fn len(&self) -> usize {
        self.0.size()
    }

    /// Whether there are no sites.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }
}

impl Travel for CostMatrix {
    type Site = usize;

    fn cost(&self, from: usize, to: usize) -> f64 {
        if from.max(to) < self.len() {
            self.0.costs()[from * self.len() + to]
        } else {
            f64::INFINITY
        }
    }

    fn bound(&self, from: usize, to: usize) -> f64 {
        self.0.way(0, from, to)
    }

    fn bound_into(&self, from: usize, to: usize) -> f64 {
        self.0.way(1, to, from)
    }

    fn contains(&self, site: usize) -> bool {
        site < self.len()
    }
}

/// A matrix is its rows, with none where there is no way, since JSON has no infinity.
#[cfg(feature = "serde")]
impl serde::Serialize for CostMatrix {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let cell = |&cost: &f64| cost.is_finite().then_some(cost);
        let rows = self.0.costs().chunks(self.len().max(1));
        serializer.collect_seq(rows.map(|row| row.iter().map(cell).collect::<Vec<_>>()))
    }
}

#[cfg(feature = "serde")]
impl<'de> serde::Deserialize<'de> for CostMatrix {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let cell = |cost: Option<f64>| cost.unwrap_or(f64::INFINITY);
        let rows = Vec::<Vec<Option<f64>>>::deserialize(deserializer)?.into_iter();
        Self::new(rows.map(|row| row.into_iter().map(cell).collect::<Vec<_>>()))
            .map_err(serde::de::Error::custom)
    }
}
