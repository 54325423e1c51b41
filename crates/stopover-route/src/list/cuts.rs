//! Branch and cut for the shortest path through a [`Skeleton`]: step 10 of [`crate::proof`].
//!
//! The program is that of Dantzig, Fulkerson and Johnson, whose optimum is Held and Karp's bound. Each
//! hub is entered once, each door is left as often as it is entered, each kind is carried once, and no
//! set of hubs holds a circle. It knows nothing of windows, and little of the order rules.

use fastrand::Rng;
use rustc_hash::FxHashMap;

use super::model::{Corridor, END, Incumbent, Model, START, TIME};
use super::separation::{BROKEN, DEPOT, Hubs, broken_sets};
use super::simplex::{LOOSE, Program, Variable};
use super::skeleton::{Arc, Skeleton};
use crate::budget::Budget;
use crate::problem::outline::each;
use crate::proof::PRICE_TIE;

/// A program with more rows is too slow to go on with.
const MOST_ROWS: usize = 1000;

/// Once so many rows have no say, they are dropped.
const MOST_IDLE: usize = 24;

/// The part of the search in which `variable` has these bounds, below so many other such choices.
#[derive(Clone, Copy)]
struct Branch {
    depth: usize,
    variable: Option<(usize, [f64; 2])>,
    bound: f64,
}

/// What each door and each kind costs in the program's dual.
#[derive(Debug)]
pub(super) struct Prices {
    /// For each node, what is added to an arc that leaves it, and to one that enters it.
    pub(super) nodes: Vec<[f64; 2]>,
    /// What is taken from an arc that carries each kind.
    pub(super) kinds: Vec<f64>,
    /// The arcs that a better route may have.
    pub(super) arcs: Vec<Arc>,
}

pub(super) struct Cutter {
    pub(super) skeleton: Skeleton,
    /// Its first variables are the skeleton's arcs.
    program: Program,
    /// The hubs at the ends of each arc, and whether its cost is sure.
    arcs: Vec<([usize; 2], bool)>,
    /// For each set with a row, the variable that says how many more times than once it is entered.
    slacks: FxHashMap<Hubs, usize>,
    /// What the stays add to a route's cost.
    stays: f64,
    /// More than any path costs.
    ceiling: f64,
    open: Vec<Branch>,
    /// The choices that lead to the present branch, each with the bounds that it replaced.
    chosen: Vec<(usize, [f64; 2])>,
    /// No path costs less in the branches that were closed without being ruled out.
    floor: f64,
    /// For each arc, the least that a path with it costs, and the cutoff that they were last held against.
    floors: Vec<f64>,
    last_cutoff: f64,
    /// Those of the first branch, once that is solved.
    pub(super) prices: Option<Prices>,
}

impl Cutter {
    pub(super) fn new(model: &Model<'_>, skeleton: Skeleton) -> Self {
        let mut program = Program::default();
        let dearest = skeleton.arcs.iter().map(|arc| arc.cost).fold(0.0, f64::max);
        // A row for each node's balance, for each hub's entry, and for each kind.
        let mut rows = vec![Vec::new(); model.len() + DEPOT + 1 + skeleton.kinds.len()];
        let mut arcs = Vec::new();
        for &Arc { ends, kinds, cost } in &skeleton.arcs {
            let variable = program.add_variable(shaded(cost, arcs.len()), 1.0) as u32;
            let hubs = ends.map(|node| model.nodes[node].stop.min(DEPOT));
            let carried = each(kinds as u64).map(|kind| model.len() + DEPOT + 1 + kind);
            carried
                .chain([ends[0], model.len() + hubs[1]])
                .for_each(|row| rows[row].push((variable, 1.0)));
            rows[ends[1]].extend((ends[1] != END).then_some((variable, -1.0)));
            arcs.push((hubs, model.is_unsure.is_empty()));
        }
        for row in Self::rows(model, &skeleton) {
            let sum = f64::from(row == START || row >= model.len());
            program.add_row(std::mem::take(&mut rows[row]), sum, 0.0);
        }
        let stays =
            model.stops.iter().filter(|_| model.aim.lane == TIME).map(|stop| stop.stay).sum();
        let (ceiling, open) =
            (dearest * 1e3 + 1.0, vec![Branch { depth: 0, variable: None, bound: 0.0 }]);
        let (slacks, chosen) = Default::default();
        Self {
            skeleton,
            program,
            arcs,
            slacks,
            stays,
            ceiling,
            open,
            chosen,
            floor: f64::INFINITY,
            floors: Vec::new(),
            last_cutoff: f64::INFINITY,
            prices: None,
        }
    }

    /// The numbers of the first rows: nodes, then hubs after all nodes, then kinds after all hubs.
    fn rows(model: &Model<'_>, skeleton: &Skeleton) -> Vec<usize> {
        let doors = each(skeleton.hubs).flat_map(|hub| model.stops[hub].nodes.clone());
        let others = each(skeleton.hubs).chain(DEPOT..=DEPOT + skeleton.kinds.len());
        doors.chain([START]).chain(others.map(|row| model.len() + row)).collect()
    }

    /// No route costs less than the lesser of this and the incumbent's cost, or else the limit.
    pub(super) fn bound(&self) -> f64 {
        self.open.iter().map(|branch| branch.bound).fold(self.floor, f64::min) + self.stays
    }

    /// Whether it has more to search.
    pub(super) fn is_open(&self) -> bool {
        !self.open.is_empty()
    }

    /// Every place of a route that beats `best` lies in one of these, whichever candidates the model lacks.
    pub(super) fn corridors(&self, model: &Model<'_>, best: &Incumbent) -> Option<Vec<Corridor>> {
        let (cutoff, _) = (self.cutoff(model, best), self.prices.as_ref()?);
        let arcs = self.skeleton.arcs.iter().zip(&self.floors).zip(&self.program.variables);
        let arcs = arcs.filter(|((_, floor), _)| floor.is_finite() && **floor <= cutoff);
        let mut all: Vec<_> =
            arcs.map(|((arc, floor), own)| (arc.ends, own.cost + cutoff - floor)).collect();
        all.sort_by(|a, b| a.0.cmp(&b.0).then(b.1.total_cmp(&a.1)));
        all.dedup_by_key(|it| it.0);
        Some(
            all.into_iter()
                .map(|(ends, most)| (ends.map(|node| model.nodes[node].clone()), most))
                .collect(),
        )
    }

    /// Whether it is proved that no route beats `best`.
    pub(super) fn has_proved(&self, model: &Model<'_>, best: &Incumbent) -> bool {
        self.bound() - self.stays > self.cutoff(model, best)
    }

    /// The most that a path may cost, to be of a route that is worth finding.
    fn cutoff(&self, model: &Model<'_>, best: &Incumbent) -> f64 {
        let tie = if best.value.is_some() { -PRICE_TIE } else { PRICE_TIE };
        best.cutoff(model) * (1.0 + tie) - self.stays
    }

    /// Searches on until the budget is over or no branch is left, or with `is_brief`, there are prices.
    pub(super) fn run(
        &mut self,
        model: &mut Model<'_>,
        best: &mut Incumbent,
        is_brief: bool,
        budget: &mut Budget<'_>,
    ) {
        while !(is_brief && self.prices.is_some() || budget.is_over())
            && let Some(mut branch) = self.open.pop()
        {
            let cutoff = self.cutoff(model, best).min(self.floor * (1.0 - PRICE_TIE));
            if branch.bound > cutoff {
                continue;
            }
            for (variable, bounds) in self.chosen.drain(branch.depth..).rev() {
                self.program.variables[variable].bounds = bounds;
            }
            if let Some((variable, bounds)) = branch.variable {
                self.chosen.push((
                    variable,
                    std::mem::replace(&mut self.program.variables[variable].bounds, bounds),
                ));
            }
            self.shed(cutoff);
            let is_solved = self.tighten(model, &mut branch, cutoff, budget);
            if branch.bound > cutoff {
                continue;
            } else if !is_solved && budget.is_over() {
                self.open.push(branch);
            } else if let Some((variable, halves)) = is_solved.then(|| self.split()).flatten() {
                let (depth, bound) = (self.chosen.len(), branch.bound);
                self.open.extend(halves.map(|half| Branch {
                    depth,
                    variable: Some((variable, half)),
                    bound,
                }));
            } else {
                let route = is_solved.then(|| self.route(model, budget));
                route.into_iter().for_each(|route| _ = best.offer(model, &route));
                self.floor = self.floor.min(branch.bound);
            }
        }
    }

    /// Drops the arcs that the first branch's prices now rule out, and the cuts that have fallen idle.
    fn shed(&mut self, cutoff: f64) {
        if cutoff < std::mem::replace(&mut self.last_cutoff, cutoff) {
            self.program
                .drop_variables(|_, at| self.floors.get(at).is_some_and(|&floor| floor > cutoff));
        }
        let is_chosen = |slack: usize| self.chosen.iter().any(|it| it.0 == slack);
        let idle =
            self.slacks.values().copied().filter(|&it| self.program.is_idle(it) && !is_chosen(it));
        let idle: Vec<_> = idle.collect();
        if idle.len() > MOST_IDLE {
            self.program.drop_rows(&idle);
            self.slacks.retain(|_, slack| !idle.contains(slack));
        }
    }

    /// Solves a branch, adding cuts and measuring arcs until there is no more of either to do.
    fn tighten(
        &mut self,
        model: &mut Model<'_>,
        branch: &mut Branch,
        cutoff: f64,
        budget: &mut Budget<'_>,
    ) -> bool {
        loop {
            let is_solved = self.program.solve(cutoff.min(self.ceiling), budget);
            let bound = self.program.bound();
            branch.bound = branch.bound.max(bound);
            if !is_solved || branch.bound > cutoff || self.program.row_count() > MOST_ROWS {
                return false;
            } else if branch.variable.is_none() {
                let is_dear =
                    |program: &Program, at| program.priced(&program.variables[at]) > cutoff - bound;
                self.program
                    .drop_variables(|program, at| at < self.arcs.len() && is_dear(program, at));
            }
            let broken = broken_sets(self.skeleton.hubs, &self.flows(), budget);
            let new: Vec<_> =
                broken.into_iter().filter(|set| !self.slacks.contains_key(set)).collect();
            new.iter().for_each(|&set| _ = self.slack(set));
            if new.is_empty() && !self.measure(model, budget) {
                if self.prices.is_none() {
                    let floor = |arc: &Variable| bound + self.program.priced(arc).max(0.0);
                    self.floors = vec![f64::INFINITY; self.arcs.len()];
                    self.live_arcs()
                        .collect::<Vec<_>>()
                        .into_iter()
                        .for_each(|at| self.floors[at] = floor(&self.program.variables[at]));
                    self.prices = Some(self.read_prices(model));
                }
                return true;
            }
        }
    }

    fn read_prices(&self, model: &Model<'_>) -> Prices {
        let mut all = vec![0.0; model.len() + DEPOT + 1 + self.skeleton.kinds.len()];
        Self::rows(model, &self.skeleton)
            .into_iter()
            .zip(&self.program.prices)
            .for_each(|(row, &price)| all[row] = price);
        let entry = |node: usize| all[model.len() + model.nodes[node].stop.min(DEPOT)];
        let nodes = (0..model.len()).map(|node| [-all[node], all[node] - entry(node)]).collect();
        let arcs = self
            .live_arcs()
            .map(|at| Arc { cost: self.program.variables[at].cost, ..self.skeleton.arcs[at] });
        Prices { nodes, kinds: all[model.len() + DEPOT + 1..].to_vec(), arcs: arcs.collect() }
    }

    fn live_arcs(&self) -> impl Iterator<Item = usize> {
        self.program.live.iter().copied().take_while(|&arc| arc < self.arcs.len())
    }

    /// The arcs that the solution uses, and how much.
    fn support(&self) -> impl Iterator<Item = (usize, f64)> {
        self.live_arcs()
            .map(|arc| (arc, self.program.variables[arc].value))
            .filter(|it| it.1 > LOOSE)
    }

    /// What flows between each two hubs, either way.
    fn flows(&self) -> Vec<[f64; DEPOT + 1]> {
        let mut flows = vec![[0.0; DEPOT + 1]; DEPOT + 1];
        for (arc, flow) in self.support() {
            let [a, b] = self.arcs[arc].0;
            flows[a][b] += flow;
            flows[b][a] += flow;
        }
        flows
    }

    /// Makes sure of the costs of the arcs in use, and says whether any rose.
    fn measure(&mut self, model: &mut Model<'_>, budget: &mut Budget<'_>) -> bool {
        let unsure: Vec<_> =
            self.support().map(|it| it.0).filter(|&arc| !self.arcs[arc].1).collect();
        let mut risen = Vec::new();
        for arc in unsure {
            let cost = self.skeleton.trace(model, self.skeleton.arcs[arc], budget).0;
            let (cost, variable) =
                (shaded(cost.min(self.ceiling), arc), &mut self.program.variables[arc]);
            self.arcs[arc].1 = true;
            if cost > variable.cost {
                risen.push((arc, cost, std::mem::take(&mut variable.bounds)));
            }
        }
        // A new cost in the basis would upset all prices, so those arcs are first pivoted out.
        if !risen.is_empty() {
            self.program.solve(self.ceiling, budget);
        }
        for &(arc, cost, bounds) in &risen {
            (self.program.variables[arc].cost, self.program.variables[arc].bounds) = (cost, bounds);
        }
        !risen.is_empty()
    }

    fn slack(&mut self, set: Hubs) -> usize {
        let Self { program, arcs, slacks, .. } = self;
        *slacks.entry(set).or_insert_with(|| {
            let is_inner = |&&arc: &&usize| arcs[arc].0.iter().all(|hub| set & 1 << hub != 0);
            let inner = program.live.iter().take_while(|&&arc| arc < arcs.len()).filter(is_inner);
            let (terms, most) =
                (inner.map(|&arc| (arc as u32, 1.0)).collect(), f64::from(set.count_ones() - 1));
            program.add_row(terms, most, most)
        })
    }

    /// A variable that is not whole, and its bounds in the branch to search later and in the one to
    /// search first. Streets cost about the same both ways, so it is first settled which hubs are neighbours.
    fn split(&mut self) -> Option<(usize, [[f64; 2]; 2])> {
        let (flows, doubt) =
            (self.flows(), |flow: f64| Some(flow.min(1.0 - flow)).filter(|&it| it > BROKEN));
        let weighed = |arc: usize, flow: f64| {
            Some((doubt(flow)? * (self.program.variables[arc].cost + LOOSE), arc))
        };
        let by_weight = |a: &(f64, usize), b: &(f64, usize)| a.0.total_cmp(&b.0);
        let pairs = self
            .support()
            .filter_map(|(arc, _)| weighed(arc, flows[self.arcs[arc].0[0]][self.arcs[arc].0[1]]));
        if let Some((_, arc)) = pairs.max_by(by_weight) {
            let [a, b] = self.arcs[arc].0;
            return Some((self.slack(1 << a | 1 << b), [[1.0; 2], [0.0; 2]]));
        }
        let (_, arc) =
            self.support().filter_map(|(arc, flow)| weighed(arc, flow)).max_by(by_weight)?;
        Some((arc, [[0.0; 2], [1.0; 2]]))
    }

    /// The nodes of a solution that is a path.
    fn route(&self, model: &mut Model<'_>, budget: &mut Budget<'_>) -> Vec<usize> {
        let arcs: Vec<_> =
            self.support().filter(|it| it.1 > 0.5).map(|it| self.skeleton.arcs[it.0]).collect();
        let next = |node: usize| arcs.iter().find(|arc| arc.ends[0] == node);
        let mut route = Vec::new();
        for &arc in std::iter::successors(next(START), |arc| next(arc.ends[1])).take(arcs.len()) {
            route.extend(self.skeleton.trace(model, arc, budget).1);
            route.extend((arc.ends[1] != END).then_some(arc.ends[1]));
        }
        route
    }
}

/// An arc's cost less a sliver of its own, without which the simplex method would stall among ties.
fn shaded(cost: f64, arc: usize) -> f64 {
    cost * (1.0 - PRICE_TIE / 4.0 * Rng::with_seed(arc as u64).f64())
}
