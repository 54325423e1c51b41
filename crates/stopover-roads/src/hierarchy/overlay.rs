//! Searching a cell by the crossings of its children.

use super::cells::{Cell, CellId, Cells};
use super::{Label, Side};

/// Lowers the `labels` of a cell's nodes as far as its children's crossings can, and says how many
/// nodes it settled. `done` has the label from which each node was last spread.
pub(super) fn spread(
    (cells, crossings): (&Cells, &[u32]),
    cell: &Cell,
    side: Side,
    labels: &mut [Label],
    done: &mut [Label],
) -> u64 {
    let children: Vec<_> = cell.children().map(|child| &cells[child]).collect();
    // Each node leads across one child, or else across none, which the last number stands for.
    let mut across = vec![children.len() as u32; labels.len()];
    for (child, number) in children.iter().zip(0..) {
        match side {
            Side::From => across[child.entries()].fill(number),
            Side::To => {
                cells.outward(child).iter().for_each(|&node| across[node as usize] = number)
            }
        }
    }
    let mut least = vec![Label::FAR; children.len() + 1];
    for ((&label, &done), &child) in labels.iter().zip(&*done).zip(&across) {
        least[child as usize] =
            least[child as usize].min(if label < done { label } else { Label::FAR });
    }

    let (mut settled, mut due, mut offers) = (0, Vec::with_capacity(128), Vec::with_capacity(128));
    // The child with the least label goes first, which spares the others most second turns.
    while let Some(number) =
        (0..children.len()).min_by_key(|&at| least[at]).filter(|&at| least[at] < Label::FAR)
    {
        let (child, base) = (children[number], std::mem::replace(&mut least[number], Label::FAR));
        let (exits, rows) = (cells.outward(child), &crossings[child.crossings()]);
        let mut take = |(gate, node): (usize, usize)| match labels[node].above(base) {
            _ if labels[node] >= done[node] => {}
            Some(word) => {
                done[node] = labels[node];
                due.push((gate, word));
            }
            None => least[number] = least[number].min(labels[node]),
        };
        match side {
            Side::From => child.entries().enumerate().for_each(&mut take),
            Side::To => exits.iter().map(|&node| node as usize).enumerate().for_each(&mut take),
        }
        settled += due.len() as u64;
        cross(rows, child.gates.map(|count| count as usize), side, &due, &mut offers);
        due.clear();
        let mut offer = |(node, &word): (usize, &u32)| {
            let label = base.unmarked() + Label::unpack(word);
            if label < labels[node] {
                labels[node] = label;
                least[across[node] as usize] = least[across[node] as usize].min(label);
            }
        };
        match side {
            Side::From => exits.iter().map(|&node| node as usize).zip(&offers).for_each(&mut offer),
            Side::To => child.entries().zip(&offers).for_each(&mut offer),
        }
    }
    settled
}

/// The least words at the gates on the far side of a cell, given those that are `due` on the near
/// side. Words are narrow so that the processor can take several at once.
#[inline]
fn cross(
    rows: &[u32],
    [entries, exits]: [usize; 2],
    side: Side,
    due: &[(usize, u32)],
    offers: &mut Vec<u32>,
) {
    let add = |near: u32, word: u32| word.saturating_add(near & !1) | near & 1;
    offers.clear();
    offers.resize(if side == Side::From { exits } else { entries }, u32::MAX);
    if side == Side::From {
        for &(entry, near) in due {
            for (offer, &word) in offers.iter_mut().zip(&rows[entry * exits..][..exits]) {
                *offer = (*offer).min(add(near, word));
            }
        }
    } else {
        for (offer, row) in offers.iter_mut().zip(rows.chunks_exact(exits.max(1))) {
            *offer =
                due.iter().fold(u32::MAX, |least, &(exit, near)| least.min(add(near, row[exit])));
        }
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
