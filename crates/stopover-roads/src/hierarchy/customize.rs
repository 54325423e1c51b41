//! Customization: giving a separator tree its arcs and their weights.
//!
//! It is multifrontal, as a sparse Gaussian elimination is, so all the work is on one small dense
//! matrix at a time. *Basic* customization goes up the tree and contracts each separator. *Perfect*
//! customization comes down again, and drops each arc that is no shortest path, as in Dibbelt,
//! Strasser and Wagner. Matrices are of `f64`, whose sums are exact here and whose minima vectorize.

use std::{panic, thread};

use super::block::{Lists, Packing, Start, start};
use super::bound::settle;
use super::cliques::Cliques;
use super::tree::{Leaves, Tree};
use crate::ids::CellId;

/// A cell with fewer cliques is customized on one thread.
const WORTH_SHARING: usize = 20_000;

/// The blocks of some consecutive cells: where each one's two begin, and their words.
#[derive(Default)]
pub(super) struct Arcs {
    pub(super) blocks: Vec<[Start; 2]>,
    pub(super) words: Vec<u64>,
}

/// The arcs that contracting a cell's separator makes, upwards and downwards, and those of its halves.
struct Contracted {
    lists: [Lists; 2],
    halves: Option<Box<[Contracted; 2]>>,
}

/// The costs among a front, with a row for each tail, and the same with a row for each head.
struct Distances {
    size: usize,
    matrices: [Vec<f64>; 2],
}

/// `None` if it was halted.
pub(super) fn customize(tree: &Tree, cliques: &Cliques<'_>, leaves: &Leaves) -> Option<Arcs> {
    let (customizer, threads) =
        (Customizer { tree, cliques, leaves }, rayon::current_num_threads());
    let (contracted, _) = customizer.contract(CellId(0), threads)?;
    let (nothing, mut arcs) =
        (Distances { size: 0, matrices: Default::default() }, Arcs::default());
    customizer.prune(CellId(0), contracted, &nothing, threads, &mut arcs)?;
    Some(arcs)
}

struct Customizer<'a> {
    tree: &'a Tree,
    cliques: &'a Cliques<'a>,
    leaves: &'a Leaves,
}

impl Customizer<'_> {
    /// Also gives the weights of the shortcuts among the cell's boundary, in rows as long as its front.
    fn contract(&self, id: CellId, threads: usize) -> Option<(Contracted, Vec<f64>)> {
        self.cliques.go_on(self.leaves.cliques[id.index()].len())?;
        let cell = self.tree.cell(id);
        let (boundary, size) = (usize::from(cell.boundary), usize::from(cell.front));
        let mut halves = None;
        if let Some(ids) = self.tree.halves(id) {
            let contract = |half: usize| move || self.contract(ids[half], threads.div_ceil(2));
            let (first, second) = join(self.is_shared(id, threads), contract(0), contract(1));
            halves = Some((ids, [first?, second?]));
        }
        let mut weights = vec![f64::INFINITY; size * size];
        for (half, (_, shortcuts)) in halves.iter().flat_map(|(ids, both)| ids.iter().zip(both)) {
            let half = self.tree.cell(*half);
            let (slots, rows) =
                (self.tree.slots(half), shortcuts.chunks(usize::from(half.front).max(1)));
            for (&tail, row) in slots.iter().zip(rows) {
                let own = &mut weights[usize::from(tail) * size..][..size];
                slots
                    .iter()
                    .zip(row)
                    .for_each(|(&head, &it)| lower(&mut own[usize::from(head)], it));
            }
        }
        for clique in self.leaves.cliques[id.index()].clone().take_while(|_| halves.is_none()) {
            self.cliques.arcs(clique, &self.leaves.slots, |tail, head, weight| {
                lower(&mut weights[tail * size + head], weight as i64 as f64);
            });
        }
        let lists = eliminate(&mut weights, boundary, size);
        let halves = halves.map(|(_, both)| Box::new(both.map(|half| half.0)));
        Some((Contracted { lists, halves }, weights))
    }

    /// Adds the blocks of a cell and of those within it to `out`, given the distances of its parent.
    fn prune(
        &self,
        id: CellId,
        contracted: Contracted,
        above: &Distances,
        threads: usize,
        out: &mut Arcs,
    ) -> Option<()> {
        self.cliques.go_on(self.leaves.cliques[id.index()].len())?;
        let (cell, Contracted { lists, halves }) = (self.tree.cell(id), contracted);
        let (slots, size) = (self.tree.slots(cell), usize::from(cell.front));
        let matrices = above.matrices.each_ref().map(|above_all| {
            let mut matrix = vec![f64::INFINITY; size * size];
            for (&tail, row) in slots.iter().zip(matrix.chunks_mut(size.max(1))) {
                let known = &above_all[usize::from(tail) * above.size..][..above.size];
                slots.iter().zip(row).for_each(|(&head, cost)| *cost = known[usize::from(head)]);
            }
            matrix
        });
        let mut distances = Distances { size, matrices };
        let [up, down] = distances.extend(slots.len(), lists);
        let first = up.write(&mut out.words);
        out.blocks.push([first, if up == down { first } else { down.write(&mut out.words) }]);

        let Some((ids, [first, second])) = self.tree.halves(id).zip(halves.map(|both| *both))
        else {
            return Some(());
        };
        let prune = |half: usize, contracted, out: &mut Arcs| {
            self.prune(ids[half], contracted, &distances, threads.div_ceil(2), out)
        };
        if !self.is_shared(id, threads) {
            prune(0, first, out)?;
            return prune(1, second, out);
        }
        let mut later = Arcs::default();
        let (first, second) = join(true, || prune(0, first, out), || prune(1, second, &mut later));
        let offset = 2 * out.words.len();
        out.blocks
            .extend(later.blocks.iter().map(|both| both.map(|it| start(offset + it as usize))));
        out.words.append(&mut later.words);
        first.and(second)
    }

    fn is_shared(&self, cell: CellId, threads: usize) -> bool {
        threads > 1 && self.leaves.cliques[cell.index()].len() >= WORTH_SHARING
    }
}

/// Contracts the vertices of a front from the last down to its `boundary`, and gives their arcs.
fn eliminate(weights: &mut [f64], boundary: usize, size: usize) -> [Lists; 2] {
    let settled = |weight: f64| (weight < f64::INFINITY).then(|| settle(weight as i64 as u64));
    let [mut up, mut down] = [(); 2].map(|()| Lists::with_room(size - boundary));
    for vertex in (boundary..size).rev() {
        let (higher, own) = weights.split_at_mut(vertex * size);
        let (onward, before) = (&mut own[..vertex], [up.arcs.len(), down.arcs.len()]);
        for (head, onward) in onward.iter_mut().enumerate() {
            if let Some(weight) = settled(*onward) {
                *onward = weight as i64 as f64;
                up.arcs.push(Packing::new(size).pack(head, weight));
            }
        }
        for (tail, row) in higher.chunks_exact_mut(size).enumerate() {
            if let Some(weight) = settled(row[vertex]) {
                down.arcs.push(Packing::new(size).pack(tail, weight));
                relax(row, weight as i64 as f64, onward);
            }
        }
        for (lists, before) in [&mut up, &mut down].into_iter().zip(before) {
            lists.counts.push((lists.arcs.len() - before) as u16);
        }
    }
    [up, down].map(|Lists { mut counts, mut arcs }| {
        counts.reverse();
        arcs.reverse();
        arcs.shrink_to_fit();
        Lists { counts, arcs }
    })
}

impl Distances {
    /// Goes on from the `boundary` through the separator, and keeps the arcs that are shortest paths.
    fn extend(&mut self, boundary: usize, basic: [Lists; 2]) -> [Lists; 2] {
        let (size, mut kept, mut sorted) =
            (self.size, [(); 2].map(|()| Lists::with_room(self.size - boundary)), Vec::new());
        let [up, down] = basic.each_ref().map(Lists::iter);
        for (vertex, both) in (boundary..).zip(up.zip(down)) {
            for ((arcs, matrix), kept) in
                <[_; 2]>::from(both).iter().zip(&mut self.matrices).zip(&mut kept)
            {
                let ((higher, own), before) = (matrix.split_at_mut(vertex * size), kept.arcs.len());
                // An arc can be replaced only by a way that begins with a lighter one.
                (**arcs).clone_into(&mut sorted);
                sorted.sort_unstable();
                for &arc in &sorted {
                    let (slot, weight) = Packing::new(size).unpack(arc);
                    let cost = (weight >> 2) as i64 as f64;
                    if cost < own[slot] {
                        kept.arcs.push(arc);
                        relax(own, cost, &higher[slot * size..][..vertex]);
                    }
                }
                own[vertex] = 0.0;
                kept.counts.push((kept.arcs.len() - before) as u16);
            }
            let [from, to] = &mut self.matrices;
            for other in 0..vertex {
                from[other * size + vertex] = to[vertex * size + other];
                to[other * size + vertex] = from[vertex * size + other];
            }
        }
        kept
    }
}

#[inline(always)]
fn lower(value: &mut f64, other: f64) {
    *value = if other < *value { other } else { *value };
}

/// Lowers each of `costs` to `first` plus the matching one of `onward`.
#[inline(always)]
fn relax(costs: &mut [f64], first: f64, onward: &[f64]) {
    costs.iter_mut().zip(onward).for_each(|(cost, &onward)| lower(cost, first + onward));
}

/// Runs two tasks, if `is_shared` on two threads. They are not rayon's: a worker that waited there
/// could take up a request that needs this very hierarchy, and so wait for itself.
fn join<A: Send, B>(
    is_shared: bool,
    a: impl FnOnce() -> A + Send,
    b: impl FnOnce() -> B,
) -> (A, B) {
    if !is_shared {
        return (a(), b());
    }
    thread::scope(|scope| {
        let (a, b) = (scope.spawn(a), b());
        (a.join().unwrap_or_else(|cause| panic::resume_unwind(cause)), b)
    })
}
