//! All that is stored of streets beyond their lines, speeds, barriers and turns.

use std::io;

use stopover_geo::store::{Column, Sections, Writer};

use super::records::{
    Barrier, Delay, Detail, GateChange, LineChange, LineClosure, Sign, Usage, ViaStep,
};

/// Each array may be empty, as all are in format 1.
#[derive(Clone, Debug, Default)]
pub(crate) struct Rules {
    /// One for each line.
    pub(super) details: Column<Detail>,
    /// For each profile in turn, one for each line.
    pub(super) usages: Column<Usage>,
    /// For each profile, the seconds that a right-angled turn takes.
    pub(super) turn_times: Column<f32>,
    /// Those that are private.
    pub(crate) gates: Column<Barrier>,
    pub(crate) tolls: Column<Barrier>,
    pub(crate) delays: Column<Delay>,
    pub(crate) vias: Column<ViaStep>,
    /// These five are sorted by what they are about.
    pub(super) closures: Column<LineClosure>,
    pub(crate) changes: Column<LineChange>,
    pub(crate) gate_changes: Column<GateChange>,
    pub(super) signs: Column<Sign>,
    /// A junction, and the name that is its number.
    pub(super) exits: Column<[u32; 2]>,
}

impl Rules {
    pub(super) fn write(&self, file: &mut Writer) -> io::Result<()> {
        file.section("details", &self.details)?;
        file.section("usages", &self.usages)?;
        file.section("turn times", &self.turn_times)?;
        file.section("gates", &self.gates)?;
        file.section("tolls", &self.tolls)?;
        file.section("delays", &self.delays)?;
        file.section("vias", &self.vias)?;
        file.section("closures", &self.closures)?;
        file.section("changes", &self.changes)?;
        file.section("gate changes", &self.gate_changes)?;
        file.section("signs", &self.signs)?;
        file.section("exits", &self.exits)
    }

    pub(super) fn open(file: &Sections) -> io::Result<Self> {
        Ok(Self {
            details: file.optional("details")?,
            usages: file.optional("usages")?,
            turn_times: file.optional("turn times")?,
            gates: file.optional("gates")?,
            tolls: file.optional("tolls")?,
            delays: file.optional("delays")?,
            vias: file.optional("vias")?,
            closures: file.optional("closures")?,
            changes: file.optional("changes")?,
            gate_changes: file.optional("gate changes")?,
            signs: file.optional("signs")?,
            exits: file.optional("exits")?,
        })
    }

    /// The gates that are private, take a toll or keep hours. One may come several times.
    pub(crate) fn all_gates(&self) -> impl Iterator<Item = &Barrier> {
        self.gates.iter().chain(&*self.tolls).chain(self.gate_changes.iter().map(|it| &it.gate))
    }

    /// What a line is like for a profile on each condition, in ascending priority.
    pub(crate) fn changes_of(&self, profile: u32, line: u32) -> impl Iterator<Item = LineChange> {
        let order = |case: &LineClosure| (case.profile, case.line).cmp(&(profile, line));
        let closures = equal(&self.closures, order).iter();
        let closures =
            closures.map(|&case| LineChange { case, speed: 0.0, usage: Usage::default() });
        equal(&self.changes, |change| order(&change.case)).iter().copied().chain(closures)
    }

    /// The same for a gate.
    pub(crate) fn changes_at(&self, gate: Barrier) -> &[GateChange] {
        equal(&self.gate_changes, |change| change.gate.cmp(&gate))
    }
}

/// The part of some sorted items that is in order with what is sought.
fn equal<T>(all: &[T], order: impl Fn(&T) -> std::cmp::Ordering) -> &[T] {
    let rest = &all[all.partition_point(|it| order(it).is_lt())..];
    &rest[..rest.iter().take_while(|it| order(it).is_eq()).count()]
}
