//! Which conditions hold for one trip, and how the streets then stand.

use std::fmt;
use std::panic::AssertUnwindSafe;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

use rustc_hash::FxHashMap;

use crate::graph::{Condition, Edge, Flags, Graph};
use crate::ids::{ArcId, EdgeId};
use crate::lock::lock;

/// Whether a condition holds over some time.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Holds {
    Never,
    Always,
    /// For a part of it. Each way is taken to be as it suits the traveller.
    AtBest,
    /// For a part of it. Each way is taken to be as it hinders them.
    AtWorst,
}

/// How a way stands, given how it `usual`ly does and its rules in ascending priority.
pub(crate) fn prevailing<T>(
    usual: T,
    rules: impl Iterator<Item = (Holds, T)>,
    cost: impl Fn(&T) -> u64,
) -> T {
    rules.fold(usual, |state, (holds, other)| match holds {
        Holds::Always => other,
        Holds::AtBest if cost(&other) < cost(&state) => other,
        Holds::AtWorst if cost(&other) > cost(&state) => other,
        _ => state,
    })
}

#[derive(Clone, Debug, Default)]
pub(crate) enum Moment {
    /// No condition holds.
    #[default]
    Usual,
    /// Every way that is ever open is, so that distances and the usual times are bounded. If it
    /// `is_eased`, each is as quick as it ever is, which bounds the times of any moment.
    Any {
        is_eased: bool,
    },
    Given(Arc<Judge>),
}

type Question = Box<dyn Fn(&str) -> Holds + Send + Sync>;

/// Each condition is asked about when a search first meets it, and only once.
pub(crate) struct Judge {
    holds: AssertUnwindSafe<Question>,
    known: Mutex<FxHashMap<String, Holds>>,
    /// Whether a search has found a way or a turn shut.
    has_shut: AtomicBool,
}

impl Moment {
    pub(crate) fn new(holds: Question) -> Self {
        let (known, has_shut) = Default::default();
        Self::Given(Arc::new(Judge { holds: AssertUnwindSafe(holds), known, has_shut }))
    }

    pub(crate) fn is_given(&self) -> bool {
        matches!(self, Self::Given(_))
    }

    /// Whether a search has found a way or a turn shut on a condition.
    pub(crate) fn has_shut(&self) -> bool {
        matches!(self, Self::Given(judge) if judge.has_shut.load(Ordering::Relaxed))
    }

    fn note(&self, is_shut: bool) -> bool {
        if let (Self::Given(judge), true) = (self, is_shut) {
            judge.has_shut.store(true, Ordering::Relaxed);
        }
        is_shut
    }

    /// Whether a way may be quicker than usual.
    pub(crate) fn may_ease(&self) -> bool {
        matches!(self, Self::Given(_) | Self::Any { is_eased: true })
    }

    fn judge(&self, graph: &Graph, condition: Condition) -> Holds {
        let Self::Given(judge) = self else {
            return if self.may_ease() { Holds::AtBest } else { Holds::Never };
        };
        let (text, mut known) = (graph.text(condition), lock(&judge.known));
        let ask = |known: &mut FxHashMap<_, _>| {
            *known.entry(text.to_owned()).or_insert((judge.holds.0)(text))
        };
        known.get(text).copied().unwrap_or_else(|| ask(&mut known))
    }

    /// Whether a turn that is forbidden on this condition is.
    #[cold]
    pub(crate) fn forbids(&self, graph: &Graph, condition: Condition) -> bool {
        self.note(matches!(self.judge(graph, condition), Holds::Always | Holds::AtWorst))
    }

    /// The edge of `arc` as it stands in that direction, unless it is shut.
    #[cold]
    pub(crate) fn standing(
        &self,
        graph: &Graph,
        arc: ArcId,
        cost: impl Fn(&Edge) -> u64,
    ) -> Option<Edge> {
        let (edge, is_any) = (graph.edge(arc.edge()), matches!(self, Self::Any { .. }));
        let is_open =
            edge.is_usually_open(arc.direction()) || is_any && edge.is_open(arc.direction());
        let changes = if self.may_ease() { graph.changes_of(arc) } else { &[] };
        let rules = changes.iter().map(|it| (self.judge(graph, it.condition), it.of(edge)));
        let cost = |edge: &Option<Edge>| edge.as_ref().map_or(u64::MAX, &cost);
        let standing = prevailing(is_open.then_some(*edge), rules, cost);
        self.note(standing.is_none() && !changes.is_empty());
        standing
    }

    /// Whether it leaves no direction of an edge open.
    #[inline]
    pub(crate) fn shuts(&self, graph: &Graph, id: EdgeId) -> bool {
        graph.edge(id).flags.meets(Flags::CONDITIONAL)
            && (0..2).all(|way| self.standing(graph, id.arc(way), |_| 0).is_none())
    }
}

impl fmt::Debug for Judge {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Judge").finish_non_exhaustive()
    }
}
