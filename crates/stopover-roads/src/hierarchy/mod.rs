//! A customizable contraction hierarchy, after Dibbelt, Strasser and Wagner.
//!
//! [`relaxation`] says which graph is contracted. Its [`cliques`] are sorted by the nested dissection
//! into a separator [`tree`], which [`customize`] gives the arcs of one [`metric`]. [`rphast`] reads
//! costs from that. This module keeps a network's metrics, and chooses the one for a trip.

mod block;
pub(crate) mod bound;
mod cliques;
mod customize;
mod metric;
mod pages;
mod pauses;
mod relaxation;
mod rphast;
mod tree;

use std::io;
use std::sync::{Arc, Mutex, OnceLock};

use bytemuck::{Pod, Zeroable};
use stopover_geo::store::{Column, Sections, Writer, damaged};

pub(crate) use self::cliques::Halt;
pub(crate) use self::metric::{Metric, Readings};
use self::relaxation::Relaxation;
pub(crate) use self::rphast::{Leg, Row, Rows};
use self::tree::Tree;
use crate::Weight;
use crate::costing::{Costing, Moment, Preferences};
use crate::graph::{Anchor, Flags, Graph};
use crate::ids::{CellId, JunctionId};
use crate::lock::lock;

/// A graph with no more junctions is customized in a few milliseconds, so each traveller gets a metric
/// of their own.
const SMALL: usize = 8000;

/// How many metrics are kept, besides the prepared ones.
const KEPT: usize = 32;

/// All that a metric of a whole graph depends on.
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Terms {
    pub(crate) paces: [f64; 2],
    weight: u16,
    avoided: Flags,
    has_turn_costs: u16,
    /// Whether each way is as quick as it ever is.
    is_eased: u8,
    is_blind: u8,
}

impl Terms {
    /// Those under which the costs of a metric that are not in doubt are those of `costing`.
    pub(crate) fn of(costing: &Costing) -> Self {
        Self {
            paces: if costing.weight == Weight::Distance {
                [1.0; 2]
            } else {
                costing.preferences.paces
            },
            weight: costing.weight as u16,
            avoided: costing.preferences.avoided & costing.graph.measures.flags,
            has_turn_costs: costing.has_turn_costs().into(),
            is_eased: u8::from(
                costing.weight != Weight::Distance
                    && costing.graph.measures.flags.meets(Flags::EASED)
                    && costing.preferences.moment.may_ease(),
            ),
            is_blind: 0,
        }
    }

    /// These at the usual pace, avoiding no more than motorways.
    fn usual(self) -> Self {
        Self { paces: [1.0; 2], avoided: self.avoided & Flags::MOTORWAY, ..self }
    }

    fn relaxation(self, graph: &Arc<Graph>) -> Option<Relaxation> {
        let moment = Moment::Any { is_eased: self.is_eased != 0 };
        let preferences = Preferences { avoided: self.avoided, moment, paces: self.paces };
        let costing = Costing::new(graph, preferences, *Weight::ALL.get(usize::from(self.weight))?);
        Some(Relaxation::new(if self.has_turn_costs == 0 {
            costing.without_turn_costs()
        } else {
            costing
        }))
    }

    fn customize(self, graph: &Arc<Graph>) -> Arc<Metric> {
        Metric::whole(self.relaxation(graph).expect("the weight is a known one"))
    }
}

/// A metric's terms, and the stops that it is tailored to, if any.
type Key = (Terms, Option<Vec<Anchor>>);

type Pending = Arc<OnceLock<Arc<Metric>>>;

/// The metrics of one graph.
#[derive(Debug, Default)]
pub(crate) struct Hierarchy {
    prepared: Vec<(Terms, Arc<Metric>)>,
    /// Those that trips have asked for, the latest last.
    kept: Mutex<Vec<(Key, Pending)>>,
    /// Whether to treat a small graph as a large one, as tests do.
    pub(crate) is_large: bool,
}

impl Hierarchy {
    /// Customizes a metric for each weight, one for the quickest way without motorways, and one for
    /// the quickest with a clock if some way is quicker at times. `advance` is told the share that is done.
    pub(crate) fn prepared(graph: &Arc<Graph>, advance: &dyn Fn(f64)) -> Self {
        let terms = |weight, avoided| {
            Terms::of(&Costing::new(
                graph,
                Preferences { avoided, ..Preferences::default() },
                weight,
            ))
        };
        let mut all = Vec::from(Weight::ALL.map(|weight| terms(weight, Flags::NONE)));
        all.extend(
            Some(terms(Weight::Time, Flags::MOTORWAY)).filter(|it| it.avoided != Flags::NONE),
        );
        let eased = Terms { is_eased: 1, ..terms(Weight::Time, Flags::NONE) };
        all.extend(graph.measures.flags.meets(Flags::EASED).then_some(eased));
        let customize = |(at, terms): (usize, &Terms)| {
            advance(at as f64 / all.len() as f64);
            let metric = terms.customize(graph);
            (Terms::of(&metric.relaxation.costing), metric)
        };
        Self { prepared: all.iter().enumerate().map(customize).collect(), ..Self::default() }
    }

    pub(crate) fn is_prepared(&self) -> bool {
        !self.prepared.is_empty()
    }

    pub(crate) fn is_small(&self, graph: &Graph) -> bool {
        graph.codes.len() <= SMALL && !self.is_large
    }

    /// The terms of the metric that bounds the costs of `costing` best, of those worth having.
    fn choose(&self, costing: &Costing) -> Terms {
        let own = Terms::of(costing);
        // At another pace, a door may cost less than it saves on a turn.
        if self.is_small(&costing.graph) && (own.paces == [1.0; 2] || !costing.has_turn_costs()) {
            return own;
        }
        let fallbacks = [own.usual(), Terms { avoided: Flags::NONE, ..own.usual() }];
        let coarser = fallbacks.map(|terms| Terms { has_turn_costs: 0, ..terms });
        fallbacks
            .into_iter()
            .chain(coarser)
            .find(|&terms| self.find(terms).is_some())
            .unwrap_or(own.usual())
    }

    fn find(&self, terms: Terms) -> Option<&Arc<Metric>> {
        self.prepared.iter().find(|prepared| prepared.0 == terms).map(|prepared| &prepared.1)
    }

    /// Whether [`metric`](Self::metric) has nothing to customize.
    pub(crate) fn is_ready(&self, costing: &Costing) -> bool {
        let terms = self.choose(costing);
        self.find(terms).is_some()
            || lock(&self.kept).iter().any(|it| it.0 == (terms, None) && it.1.get().is_some())
    }

    /// A metric whose costs, at the lesser of their paces, are lower bounds on those of `costing`.
    pub(crate) fn metric(&self, costing: &Costing) -> Arc<Metric> {
        let terms = self.choose(costing);
        let customize = || {
            Arc::clone(self.keep((terms, None)).0.get_or_init(|| terms.customize(&costing.graph)))
        };
        self.find(terms).map_or_else(customize, Arc::clone)
    }

    /// A metric over `junctions`, at least, for just these `stops` and this traveller. Once the same
    /// are asked for again on a small graph, it is made for all of that and kept.
    pub(crate) fn tailored(
        &self,
        costing: &Costing,
        stops: &[Anchor],
        junctions: impl FnOnce() -> Option<Vec<JunctionId>>,
        halt: Halt<'_>,
    ) -> Option<Arc<Metric>> {
        let relaxation = || Relaxation::among(costing.clone(), stops);
        if self.is_small(&costing.graph)
            && !costing.is_timely()
            && let (pending, true) = self.keep((Terms::of(costing), Some(stops.to_vec())))
        {
            return Some(Arc::clone(pending.get_or_init(|| Metric::whole(relaxation()))));
        }
        Metric::new(relaxation(), &junctions()?, halt).map(Arc::new)
    }

    /// The cell for a metric, and whether it was asked for before.
    fn keep(&self, key: Key) -> (Pending, bool) {
        let mut kept = lock(&self.kept);
        let known = kept.iter().position(|it| it.0 == key).map(|at| kept.remove(at).1);
        let (pending, excess) =
            (known.clone().unwrap_or_default(), kept.len().saturating_sub(KEPT - 1));
        kept.drain(..excess);
        kept.push((key, Arc::clone(&pending)));
        (pending, known.is_some())
    }

    /// Writes the prepared metrics. Those with the same tree share it, and all equal blocks of a cell.
    pub(crate) fn write(&self, file: &mut Writer) -> io::Result<()> {
        let terms = self
            .prepared
            .iter()
            .map(|(terms, it)| Terms { is_blind: it.is_blind.into(), ..*terms });
        file.section("terms", &terms.collect::<Vec<_>>())?;
        for (turns, name) in (0..).zip(TREES) {
            let alike = self.prepared.iter().filter(|(terms, _)| terms.has_turn_costs == turns);
            let metrics: Vec<_> = alike.map(|(_, metric)| metric).collect();
            let Some(tree) = metrics.first().map(|metric| &metric.tree) else { continue };
            let (mut starts, mut words, mut written) =
                (vec![[0; 2]; metrics.len() * tree.len()], Vec::new(), Vec::new());
            for cell in 0..tree.len() {
                written.clear();
                for (at, direction) in (0..metrics.len()).flat_map(|at| [(at, 0), (at, 1)]) {
                    let block = metrics[at].block(CellId::new(cell), direction).lists();
                    let same = written.iter().find(|(other, _)| *other == block).map(|it| it.1);
                    let start = same.unwrap_or_else(|| block.write(&mut words));
                    written.push((block, start));
                    starts[at * tree.len() + cell][direction] = start;
                }
            }
            tree.write(file, name)?;
            file.section(&format!("{name} words"), &words)?;
            for (at, starts) in starts.chunks(tree.len()).enumerate() {
                file.section(&format!("{name} blocks {at}"), starts)?;
            }
        }
        Ok(())
    }

    pub(crate) fn open(file: &Sections, graph: &Arc<Graph>) -> io::Result<Self> {
        let (all, mut prepared): (Column<Terms>, _) = (file.column("terms")?, Vec::new());
        for (turns, name) in (0..).zip(TREES) {
            let alike = all.iter().filter(|terms| terms.has_turn_costs == turns);
            let Some(_) = alike.clone().next() else { continue };
            let (tree, words) =
                (Arc::new(Tree::open(file, name)?), file.column(&format!("{name} words"))?);
            for (at, terms) in alike.enumerate() {
                let mut relaxation =
                    terms.relaxation(graph).ok_or_else(|| damaged("a weight is unknown"))?;
                let (blocks, is_blind) =
                    (file.column(&format!("{name} blocks {at}"))?, terms.is_blind != 0);
                relaxation.is_edge_based &= !is_blind;
                let metric = Metric {
                    relaxation,
                    tree: Arc::clone(&tree),
                    blocks,
                    words: Column::clone(&words),
                    is_blind,
                };
                prepared.push((Terms { is_blind: 0, ..*terms }, Arc::new(metric)));
            }
        }
        Ok(Self { prepared, ..Self::default() })
    }
}

/// The names of the trees without turn costs and with them.
const TREES: [&str; 2] = ["junction", "edge"];
