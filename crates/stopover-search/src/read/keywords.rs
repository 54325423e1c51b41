//! Puts a query's keywords together: those that name kinds are alternatives, and the others narrow
//! them. With no kind among them, any one is enough.

use super::clauses::{AnyOf, Clauses};
use super::known::{is_english, known};
use super::phrase;
use super::sense::{Class, Context, Sense, added, listed};
use crate::corpus::plan::Plan;
use crate::language::vocabulary;
use crate::language::words::{name_key, phrase_key};
use crate::locate::houses::is_street;
use crate::locate::whereabouts::is_no_town;
use crate::note::Note;

/// What the keywords ask for, if anything. `is_stop` asks for a note on several kinds in one stop.
pub(crate) fn wanted(cx: Context, keywords: &[Clauses], is_stop: bool) -> Option<Sense> {
    let is_filler = |keyword: &Clauses| match (&keyword.any_of[..], &keyword.with[..]) {
        ([only], []) => {
            vocabulary::filler(&name_key(only)).is_some()
                && known(cx, only).is_none_or(|at| !at.is_found())
        }
        _ => false,
    };
    let skips_filler = keywords.len() > 1 && !keywords.iter().all(is_filler);
    let kept = keywords.iter().filter(|at| !(skips_filler && is_filler(at)));
    let mut all: Vec<_> = kept.filter_map(|at| Some((at, keyword(cx, at)?))).collect();
    if all.len() <= 1 {
        return all.pop().map(|(_, sense)| sense);
    }

    let named = all.iter().filter(|(clauses, _)| !clauses.any_of.is_empty());
    let lead = Lead::of(cx, named.map(|(_, sense)| sense), is_stop);
    let (mut subjects, mut others) = (Vec::new(), Vec::new());
    for (at, (clauses, sense)) in all.into_iter().enumerate() {
        if !clauses.any_of.is_empty()
            && ((at == 0 && lead == Lead::Name) || lead.admits(cx, &sense))
        {
            subjects.push(sense);
        } else if lead == Lead::Kinds && sense.class == Class::Kind && !has_kind(&sense) {
            // A kind that the data lacks may be a facility of one that it has, but a name is none.
            let plan = cx.mentioning(&sense.typed).without(cx.in_name(&sense.typed));
            others.push(Sense::quoting(Class::Qualifier, &sense.typed, plan));
        } else {
            // What narrows a kind is no certain place: "cafe, Stockmann" is not the store itself.
            others.extend(keyword(Context { certain: false, ..cx }, clauses));
        }
    }
    if subjects.is_empty() {
        subjects.push(others.remove(0));
    }
    Some(together(cx, subjects, is_stop).ask(cx, &others, added))
}

/// Which keywords say what the place is.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Lead {
    /// Those that name kinds that the data has.
    Kinds,
    /// Those of this class or a better one, found or not.
    AtLeast(Class),
    /// The first, which is a name. Its street or a qualifier may follow.
    Name,
    All,
}

impl Lead {
    fn of<'s>(
        cx: Context,
        mut all: impl Iterator<Item = &'s Sense> + Clone,
        is_stop: bool,
    ) -> Self {
        let sure = all.clone().filter(|sense| has_kind(sense) || is_english(&sense.typed));
        match sure.map(|sense| sense.class).max() {
            _ if cx.loose => Self::All,
            Some(Class::Kind) if all.clone().any(|at| at.class == Class::Kind && has_kind(at)) => {
                Self::Kinds
            }
            Some(class @ (Class::Kind | Class::Need | Class::Related)) => Self::AtLeast(class),
            _ if is_stop && all.next().is_some_and(|first| first.class == Class::Name) => {
                Self::Name
            }
            _ => Self::All,
        }
    }

    fn admits(self, cx: Context, sense: &Sense) -> bool {
        let is_where = || is_street(cx.corpus, &sense.typed) || is_no_town(&sense.typed);
        match self {
            Self::Kinds => sense.class == Class::Kind && has_kind(sense),
            Self::AtLeast(class) => sense.class >= class,
            Self::Name => sense.class != Class::Qualifier && !is_where(),
            Self::All => true,
        }
    }
}

/// Whether it finds places for what they are, and not for a mention.
fn has_kind(sense: &Sense) -> bool {
    sense.is_found() && !sense.notes.iter().any(|note| matches!(note, Note::OnlyMentions { .. }))
}

/// One keyword's alternatives, narrowed by what they are to be `with`.
fn keyword(cx: Context, clauses: &Clauses) -> Option<Sense> {
    let plain = Context { certain: false, ..cx };
    let mut with = clauses.with.iter().map(|asked| any_of(plain, asked));
    let sense = match clauses.any_of.is_empty() {
        true => with.next()?,
        false => any_of(cx, &completed(cx, &clauses.any_of)),
    };
    Some(sense.ask(cx, &with.collect::<Vec<_>>(), added))
}

fn any_of(cx: Context, texts: &AnyOf) -> Sense {
    Sense::any(texts.iter().map(|text| phrase::read(cx, text)).collect(), Plan::Best)
}

/// In "thai or vegan restaurant" the last word belongs to both, and in "halal cafe or restaurant"
/// the first.
fn completed(cx: Context, texts: &AnyOf) -> AnyOf {
    let class = |text: &str| known(cx, text).map(|sense| sense.class);
    let last = texts.last().filter(|_| texts.len() > 1).and_then(|last| last.rsplit_once(' '));
    let head = last.map(|(_, head)| head).filter(|head| class(head) == Some(Class::Kind));
    let requirement = |text: &str| {
        let starts = text.match_indices(' ').map(|(at, _)| &text[..at]);
        let is_required = |start: &&str| {
            vocabulary::qualifier(&phrase_key(start)).is_some_and(|at| at.is_required)
        };
        starts.rev().find(is_required).map(str::to_owned)
    };
    let first = texts.first().filter(|_| texts.len() > 1).and_then(|first| requirement(first));
    let whole = |text: &String| match head {
        _ if let Some(first) = &first
            && phrase::read(cx, text).requirement.is_none() =>
        {
            format!("{first} {text}")
        }
        Some(head) if matches!(class(text), Some(Class::Qualifier | Class::Cuisine)) => {
            format!("{text} {head}")
        }
        _ => text.clone(),
    };
    AnyOf(texts.iter().map(whole).collect())
}

/// Several subjects of one query: any will do, unless they are needs that one place serves.
fn together(cx: Context, subjects: Vec<Sense>, is_stop: bool) -> Sense {
    if subjects.len() > 1 && !cx.loose && subjects.iter().all(|at| at.class == Class::Need) {
        let all = subjects.iter().map(|at| at.plan.clone()).reduce(Plan::among);
        if let Some(plan) = all.and_then(|plan| cx.inhabited(plan)) {
            let needs: Vec<_> = subjects.iter().map(|at| at.typed.as_str()).collect();
            let needs = needs.join(" and ");
            let mut sense = Sense::new(Class::Need, &needs, plan, format!("place for {needs}"));
            sense.notes = subjects.into_iter().flat_map(|at| at.notes).collect();
            return sense;
        }
    }
    let kinds = subjects.iter().filter(|at| at.is_subject() && at.is_found());
    let mut kinds: Vec<_> = kinds.map(|at| at.reading.clone()).collect();
    kinds.dedup();
    let sense = Sense::any(subjects, Plan::Several);
    if is_stop && kinds.len() > 1 {
        sense.noting(Note::SeveralKinds { kinds: listed(kinds) })
    } else {
        sense
    }
}
