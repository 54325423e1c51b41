//! What a query was taken to ask for: the places, where they lie, and what they are not.

use stopover_geo::PlaceId;

use super::clauses::{AnyOf, Clauses};
use super::known::known;
use super::near::{INSIDE, NEAR, Near};
use super::sense::{Class, Context, Sense};
use super::{certain, phrase};
use crate::corpus::Corpus;
use crate::corpus::plan::Plan;
use crate::locate::candidates::whole_name;
use crate::locate::town::Town;
use crate::note::Note;

#[derive(Clone, Default)]
pub(crate) struct Reading {
    /// `None` if they say only where a place is, or what it is not.
    pub(crate) wanted: Option<Sense>,
    pub(crate) unwanted: Vec<Sense>,
    /// A place must lie in a town of each list.
    pub(crate) towns: Vec<Vec<Town>>,
    pub(crate) near: Vec<Near>,
    pub(crate) notes: Vec<Note>,
    /// Whether it is an address or an id, which may well be private.
    pub(crate) is_exact: bool,
}

fn towns(corpus: &Corpus, names: &AnyOf) -> Option<Vec<Town>> {
    names.iter().map(|name| Town::find(corpus, name)).collect()
}

impl Reading {
    pub(crate) fn of_place(corpus: &Corpus, place: PlaceId) -> Self {
        let wanted = Sense { is_one: true, ..certain::places(corpus, &[place]) };
        Self { wanted: Some(wanted), is_exact: true, ..Self::default() }
    }

    /// Roughly the memory that its parts take.
    pub(super) fn bytes(&self) -> usize {
        let senses = || self.wanted.iter().chain(&self.unwanted);
        let notes = senses().flat_map(|sense| &sense.notes).chain(&self.notes);
        (notes.map(|note| size_of::<Note>() + note.to_string().len()))
            .chain(senses().map(Sense::bytes))
            .chain(self.towns.iter().flatten().map(Town::bytes))
            .chain(self.near.iter().map(Near::bytes))
            .sum()
    }

    /// Settles `in` and `near`. Returns why that failed, if it did.
    pub(super) fn place(&mut self, cx: Context, keyword: &Clauses) -> Option<String> {
        let mut near: Vec<_> = keyword.near.iter().map(|text| (text, NEAR)).collect();
        for texts in &keyword.inside {
            let is_place = |text: &String| {
                let kind = known(cx, text.trim_start_matches("a ")).filter(Sense::is_found);
                kind.is_some_and(|kind| kind.class == Class::Kind)
                    || whole_name(cx.corpus, text).is_some()
            };
            match towns(cx.corpus, texts) {
                Some(towns) => self.towns.push(towns),
                None if texts.iter().all(is_place) => near.push((texts, INSIDE)),
                None => {
                    self.notes.push(Note::PassedOver { text: format!("in {}", texts.join(" or ")) })
                }
            }
        }
        near.into_iter().find_map(|(text, metres)| {
            Near::find(cx, text, metres, &mut self.notes).map(|near| self.near.push(near)).err()
        })
    }

    pub(super) fn leave_out(&mut self, cx: Context, text: &str) {
        let mut sense = phrase::read(cx, text);
        if sense
            .notes
            .iter()
            .any(|note| matches!(note, Note::Dropped { .. } | Note::OtherKind { .. }))
        {
            sense = Sense::quoting(Class::Text, text, Plan::NOTHING);
        }
        // A need's kinds serve much else: "restaurant, no breakfast" is about the word.
        let named = if sense.class == Class::Qualifier { Plan::NOTHING } else { cx.in_name(text) };
        let own = if sense.class == Class::Need { cx.mentioning(text) } else { sense.plan };
        match cx.corpus.inhabited(Plan::Best(vec![own, named])) {
            Some(plan) => {
                let spelling =
                    sense.notes.into_iter().filter(|at| matches!(at, Note::NearSpelling { .. }));
                self.notes.extend(spelling);
                self.unwanted.push(Sense::new(sense.class, text, plan, text));
            }
            None => self.notes.push(Note::NothingLeftOut { keyword: text.to_owned() }),
        }
    }
}
