//! Which conditions hold for one trip.

use std::fmt;
use std::panic::AssertUnwindSafe;
use std::sync::{Arc, Mutex};

use rustc_hash::FxHashMap;

use crate::graph::{Condition, Flags, Graph};
use crate::ids::{ArcId, EdgeId};
use crate::lock::lock;

/// By default none does. Each is asked about when a search first meets it, and only once.
#[derive(Clone, Default)]
pub(crate) struct Moment(Option<Arc<Judge>>);

type Holds = Box<dyn Fn(&str) -> bool + Send + Sync>;

struct Judge {
    holds: AssertUnwindSafe<Holds>,
    known: Mutex<FxHashMap<String, bool>>,
}

impl Moment {
    pub(crate) fn new(holds: Holds) -> Self {
        Self(Some(Arc::new(Judge { holds: AssertUnwindSafe(holds), known: Mutex::default() })))
    }

    pub(crate) fn is_given(&self) -> bool {
        self.0.is_some()
    }

    #[cold]
    pub(crate) fn holds(&self, graph: &Graph, condition: Condition) -> bool {
        self.0.as_ref().is_some_and(|judge| {
            let text = graph.text(condition);
            let mut known = lock(&judge.known);
            known
                .get(text)
                .copied()
                .unwrap_or_else(|| *known.entry(text.to_owned()).or_insert((judge.holds.0)(text)))
        })
    }

    #[cold]
    pub(crate) fn closes(&self, graph: &Graph, arc: ArcId) -> bool {
        let from = graph.closures.partition_point(|closure| closure.arc < arc);
        let mut own = graph.closures[from..].iter().take_while(|closure| closure.arc == arc);
        own.any(|closure| self.holds(graph, closure.condition))
    }

    /// Whether it leaves no direction of an edge open.
    #[inline]
    pub(crate) fn shuts(&self, graph: &Graph, id: EdgeId) -> bool {
        let edge = graph.edge(id);
        edge.flags.meets(Flags::CONDITIONAL)
            && self.is_given()
            && (0..2).all(|way| !edge.is_open(way) || self.closes(graph, id.arc(way)))
    }
}

impl fmt::Debug for Moment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Moment").field(&self.is_given()).finish()
    }
}
