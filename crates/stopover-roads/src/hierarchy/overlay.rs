//! Searching a cell by the crossings of its children.

use super::Label;
use super::cells::{Cell, CellId, Cells};
use super::reach::Side;

/// Lowers the `labels` of a cell's nodes as far as its children's crossings can, and says how many
/// nodes it settled. `done` has the label from which each node was last spread.
pub(super) fn spread(
    (cells, crossings): (&Cells, &[u32]),
    cell: &Cell,
    side: Side,
    labels: &mut [Label],
    done: &mut [Label],
) -> u64 {
    let (mut settled, mut due, mut offers) = (0, Vec::new(), Vec::new());
    loop {
        // The child with the least label goes first, which spares the others most second turns.
        let least = |child: &Cell| {
            let due =
                |node: usize| if labels[node] < done[node] { labels[node] } else { Label::FAR };
            match side {
                Side::From => child.entries().map(due).min(),
                Side::To => cells.outward(child).iter().map(|&node| due(node as usize)).min(),
            }
        };
        let children = cell.children().map(|child| &cells[child]);
        let children = children.filter_map(|child| Some((least(child)?, child)));
        let Some((_, child)) = children.filter(|it| it.0 < Label::FAR).min_by_key(|it| it.0) else {
            return settled;
        };
        let (exits, rows) = (cells.outward(child), &crossings[child.crossings()]);
        let mut take = |(gate, node): (usize, usize)| {
            if labels[node] < done[node] {
                done[node] = labels[node];
                due.push((gate, labels[node]));
            }
        };
        match side {
            Side::From => child.entries().enumerate().for_each(&mut take),
            Side::To => exits.iter().map(|&node| node as usize).enumerate().for_each(&mut take),
        }
        settled += due.len() as u64;
        let rows = rows.chunks_exact(exits.len().max(1));
        if side == Side::From {
            offers.clear();
            offers.resize(exits.len(), Label::FAR);
            for &(entry, label) in &due {
                for (offer, &word) in
                    offers.iter_mut().zip(rows.clone().nth(entry).unwrap_or_default())
                {
                    *offer = (*offer).min(label + Label::unpack(word));
                }
            }
            for (&node, &offer) in exits.iter().zip(&offers) {
                labels[node as usize] = labels[node as usize].min(offer);
            }
        } else {
            for (own, row) in labels[child.entries()].iter_mut().zip(rows) {
                let offers = due.iter().map(|&(exit, label)| label + Label::unpack(row[exit]));
                *own = offers.fold(*own, Label::min);
            }
        }
        due.clear();
    }
}

/// The crossings of a cell, from those of its children.
pub(super) fn crossings(cells: &Cells, cell: CellId, crossings: &[u32]) -> Vec<Label> {
    let cell = &cells[cell];
    let row = |&entry: &u32| {
        let mut labels = vec![Label::FAR; (cell.inner + cell.gates[1]) as usize];
        let mut done = labels.clone();
        labels[entry as usize] = Label::ZERO;
        spread((cells, crossings), cell, Side::From, &mut labels, &mut done);
        labels.split_off(cell.inner as usize)
    };
    cells.inward(cell).iter().flat_map(row).collect()
}
