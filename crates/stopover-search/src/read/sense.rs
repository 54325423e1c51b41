//! What a phrase was taken to mean, and what that is judged against.

use stopover_geo::PlaceId;

use crate::corpus::Corpus;
use crate::corpus::document::{Field, fact};
use crate::corpus::plan::Plan;
use crate::language::vocabulary::Qualifier;
use crate::language::words;
use crate::locate::town::Town;
use crate::note::Note;

/// What a place scores for a tag that it has. Tags have no length or frequency to tell them apart,
/// so this is about what an unnamed place scores for its kind.
const TAGGED: f64 = 0.75;

/// Keys whose value says which sort of its kind a place is.
const SORTS: [&str; 5] = ["denomination", "religion", "museum", "sport", "healthcare:speciality"];

#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub(crate) corpus: &'a Corpus,
    pub(crate) loose: bool,
    /// Whether a whole name stands for its foremost bearer alone.
    pub(crate) certain: bool,
    /// The disused and private places that are left out.
    pub(crate) unused: &'a Plan,
    pub(crate) towns: &'a [Town],
}

impl Context<'_> {
    /// The plan, if a place in use matches it.
    pub(crate) fn inhabited(&self, plan: Plan) -> Option<Plan> {
        self.corpus.inhabited(plan.clone().without(self.unused.clone())).map(|_| plan)
    }

    /// The places that have all the words in their main name.
    pub(crate) fn in_name(&self, text: &str) -> Plan {
        let terms = words::words(text).into_iter().flat_map(|word| words::terms(&word));
        Plan::mean(terms.map(|term| (1.0, Plan::Term(Field::Name, term))).collect())
    }

    /// The places that have all the words anywhere. A bare number is never a house's.
    pub(crate) fn mentioning(&self, text: &str) -> Plan {
        let plan = self.corpus.text(&words::words(text));
        if text.contains(char::is_alphabetic) { plan } else { plan.among(self.in_name(text)) }
    }

    /// Those of `places` that are tagged as being of this sort, if there are any.
    pub(crate) fn of_sort(&self, places: &Plan, sort: &str) -> Option<Plan> {
        let tags = SORTS.map(|key| Plan::fact(fact::equals(key, sort)));
        self.inhabited(places.clone().among(Plan::Best(tags.into())))
    }

    /// The places whose tags say what is asked, going by keys that begin with `prefix`.
    pub(crate) fn tagged(&self, qualifier: Qualifier, prefix: &str) -> Plan {
        let any = |wanted: bool| {
            let tags = qualifier.tags().filter(|tag| tag.2 == wanted);
            let tag = |(key, value, _)| match ([prefix, key].concat(), value) {
                (key, "*") => {
                    Plan::fact(fact::has(&key)).without(Plan::fact(fact::says(&key, "no")))
                }
                (key, value) => Plan::fact(fact::says(&key, value)),
            };
            Plan::Best(tags.map(tag).collect())
        };
        any(true).without(any(false)).scaled(TAGGED)
    }
}

/// What sort of thing a phrase names. A later one makes a better subject of a query.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Class {
    Qualifier,
    Text,
    Name,
    Cuisine,
    /// A term that the vocabulary relates to a kind, which is less sure than a need.
    Related,
    Need,
    Kind,
}

#[derive(Clone, Debug)]
pub(crate) struct Sense {
    pub(crate) class: Class,
    pub(crate) typed: String,
    pub(crate) plan: Plan,
    /// In a few words, such as "hotel with wifi".
    pub(crate) reading: String,
    /// Set if the phrase is one qualifier and no more.
    pub(crate) qualifier: Option<Qualifier>,
    /// One of the requirements among its words.
    pub(crate) requirement: Option<Qualifier>,
    /// Whether it is one certain place, which may then be private.
    pub(crate) is_one: bool,
    /// Whether namesakes side by side are one thing, which is then found once.
    pub(crate) is_once: bool,
    /// If it is one certain address, the place that marks the house.
    pub(crate) house: Option<PlaceId>,
    pub(crate) notes: Vec<Note>,
    /// Why no place matches, if none does.
    pub(crate) miss: Option<String>,
}

impl Sense {
    pub(crate) fn new(class: Class, typed: &str, plan: Plan, reading: impl Into<String>) -> Self {
        let (typed, reading) = (typed.to_owned(), reading.into());
        Self {
            class,
            typed,
            plan,
            reading,
            qualifier: None,
            requirement: None,
            is_one: false,
            is_once: false,
            house: None,
            notes: Vec::new(),
            miss: None,
        }
    }

    pub(crate) fn quoting(class: Class, typed: &str, plan: Plan) -> Self {
        Self::new(class, typed, plan, format!("{typed:?}"))
    }

    pub(crate) fn missing(self, why: String) -> Self {
        Self { plan: Plan::NOTHING, miss: Some(why), ..self }
    }

    pub(crate) fn noting(mut self, note: Note) -> Self {
        self.notes.push(note);
        self
    }

    /// Roughly the memory that it takes, without its notes.
    pub(crate) fn bytes(&self) -> usize {
        let texts = [&self.typed, &self.reading].into_iter().chain(&self.miss);
        size_of::<Self>() + self.plan.bytes() + texts.map(String::len).sum::<usize>()
    }

    pub(crate) fn is_found(&self) -> bool {
        self.miss.is_none()
    }

    pub(crate) fn dropped_words(&self) -> usize {
        let words = |note: &Note| match note {
            Note::Dropped { keyword, .. } => keyword.split(' ').count(),
            _ => 0,
        };
        self.notes.iter().map(words).sum()
    }

    /// Whether it has no match for want of a place that meets its requirement.
    pub(crate) fn is_unmet(&self) -> bool {
        !self.is_found() && self.requirement.is_some()
    }

    /// Whether it says what sort of place is wanted.
    pub(crate) fn is_subject(&self) -> bool {
        self.class >= Class::Related
    }

    /// The places that have what `self` asks, when it is asked of `subject`.
    fn asked_of(&self, cx: Context, subject: &Self) -> Plan {
        match self.qualifier {
            // That a café is free to enter or has no steps says nothing of its toilets.
            Some(qualifier)
                if subject.reading.ends_with("toilets")
                    && qualifier.tags().any(|(key, ..)| matches!(key, "fee" | "wheelchair")) =>
            {
                let own = self.plan.clone().among(Plan::fact(fact::says("amenity", "toilets")));
                Plan::Best(vec![own, cx.tagged(qualifier, "toilets:")])
            }
            _ if self.class == Class::Qualifier || self.requirement.is_some() => self.plan.clone(),
            // "Art" leads to all museums, but not in "art museum".
            _ if self.class == Class::Need
                && let Some(sort) = cx.of_sort(&subject.plan, &self.typed) =>
            {
                sort
            }
            _ if self.is_implied_by(cx, subject) => cx.mentioning(&self.typed),
            _ => Plan::Best(vec![self.plan.clone(), cx.mentioning(&self.typed)]),
        }
    }

    /// Whether it is a term that leads to all of `subject`, as "steeple" does to churches. Its
    /// kinds then tell none of those places apart.
    fn is_implied_by(&self, cx: Context, subject: &Self) -> bool {
        self.class == Class::Related
            && cx.inhabited(subject.plan.clone().without(self.plan.clone())).is_none()
    }

    /// Keeps the places that match `other` too, scored by `join`, unless there are none.
    pub(crate) fn narrow(
        &mut self,
        cx: Context,
        other: &Self,
        join: fn(Plan, Plan) -> Plan,
    ) -> bool {
        let Some(plan) = cx.inhabited(join(self.plan.clone(), other.asked_of(cx, self))) else {
            return false;
        };
        let with = if self.reading.contains(" with ") { " and " } else { " with " };
        self.reading = match (other.qualifier, other.class) {
            (Some(qualifier), _) => {
                qualifier.reading.replace(" with ", with).replace('*', &self.reading)
            }
            (_, Class::Cuisine) => format!("{} {}", other.reading, self.reading),
            (_, Class::Text | Class::Name) => {
                format!("{} matching {}", self.reading, other.reading)
            }
            (_, Class::Related) => format!("{} matching {:?}", self.reading, other.typed),
            _ => [&self.reading, with, &other.typed].concat(),
        };
        let spelling =
            |note: &&Note| matches!(note, Note::NearSpelling { .. } | Note::Dropped { .. });
        self.notes.extend(other.notes.iter().filter(spelling).cloned());
        (self.plan, self.qualifier) = (plan, None);
        self.requirement = self.requirement.or(other.requirement);
        true
    }

    /// The places of any of `all`, which must not be empty, scored by `join`.
    pub(crate) fn any(mut all: Vec<Self>, join: fn(Vec<Plan>) -> Plan) -> Self {
        if all.len() == 1 {
            return all.remove(0);
        }
        let class = all.iter().map(|sense| sense.class).max().unwrap_or(Class::Text);
        let typed = all.iter().map(|sense| &*sense.typed).collect::<Vec<_>>().join(", ");
        let (found, missing): (Vec<_>, Vec<_>) = all.iter().partition(|sense| sense.is_found());
        let shown = if found.is_empty() { &missing } else { &found };
        let reading = listed(shown.iter().map(|sense| sense.reading.clone()));
        let plan = join(found.iter().map(|sense| sense.plan.clone()).collect());
        let mut sense = Self::new(class, &typed, plan, reading);
        if all.iter().all(|sense| sense.requirement.is_some()) {
            sense.requirement = all[0].requirement;
        }
        let misses = missing.iter().filter_map(|sense| sense.miss.clone());
        if found.is_empty() {
            return sense.missing(misses.collect::<Vec<_>>().join("; "));
        }
        sense.notes.extend(found.iter().flat_map(|sense| sense.notes.clone()));
        sense.notes.extend(missing.iter().map(|at| Note::Unmatched { keyword: at.typed.clone() }));
        sense
    }
}

/// How the words of one keyword are scored together.
pub(crate) fn averaged(a: Plan, b: Plan) -> Plan {
    Plan::mean(vec![(1.0, a), (1.0, b)])
}

/// How keywords are scored together: each closes its share of the gap to 1.
pub(crate) fn added(a: Plan, b: Plan) -> Plan {
    a.clone().among(b.clone()).scored_by(Plan::Several(vec![a, b]))
}

/// "a, b or c", with no item twice.
pub(crate) fn listed(items: impl IntoIterator<Item = String>) -> String {
    let mut all = Vec::new();
    for item in items {
        if !all.contains(&item) {
            all.push(item);
        }
    }
    match &all[..] {
        [others @ .., last] if !others.is_empty() => format!("{} or {last}", others.join(", ")),
        _ => all.pop().unwrap_or_default(),
    }
}
