//! Detour queries on rstar's R*-tree.

use rstar::primitives::GeomWithData;
use rstar::{DefaultParams, ParentNode, RTreeNode, RTreeParams};

use super::flat::{Flat, FlatLeg, centre_and_half};
use super::window::Window;

type Entry = GeomWithData<Flat, u32>;

#[derive(Clone, Debug)]
pub(super) struct RTree(rstar::RTree<Entry>);

impl RTree {
    pub(super) fn new(points: &[Flat]) -> Self {
        let entries = points.iter().zip(0..).map(|(&point, at)| Entry::new(point, at));
        Self(rstar::RTree::bulk_load(entries.collect()))
    }

    pub(super) fn search(
        &self,
        leg: &FlatLeg,
        window: &mut Window,
        measure: &mut impl FnMut(usize, &mut Window),
    ) {
        descend(self.0.root(), leg, window, measure);
    }
}

/// Enters the nearest boxes first, so that a narrowing window soon rules out the others.
fn descend(
    node: &ParentNode<Entry>,
    leg: &FlatLeg,
    window: &mut Window,
    measure: &mut impl FnMut(usize, &mut Window),
) {
    for children in node.children().chunks(DefaultParams::MAX_SIZE) {
        let (mut boxes, mut count) = ([(0.0, node); DefaultParams::MAX_SIZE], 0);
        for child in children {
            match child {
                RTreeNode::Leaf(entry) => {
                    if leg.through(*entry.geom()) <= leg.pad(window.max_cost) {
                        measure(entry.data as usize, window);
                    }
                }
                RTreeNode::Parent(parent) => {
                    let envelope = parent.envelope();
                    let (centre, half) = centre_and_half([envelope.lower(), envelope.upper()]);
                    boxes[count] = (leg.through_box(centre, half), parent);
                    count += 1;
                }
            }
        }
        boxes[..count].sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        for &(bound, parent) in &boxes[..count] {
            if bound <= leg.pad(window.max_cost) {
                descend(parent, leg, window, measure);
            }
        }
    }
}
