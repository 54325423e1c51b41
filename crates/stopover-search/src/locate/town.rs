//! Whether a place lies in a town. This goes by the town that the place states and by the map's
//! boundaries, or else by the centres of the settlements around it.

use std::ops::ControlFlow;

use stopover_geo::ground::OUTLINE;
use stopover_geo::{Bounds, Place, PlaceId, Point};

use super::outline::Outline;
use super::standing::MAX_CANDIDATES;
use crate::corpus::Corpus;
use crate::corpus::describe::{names, towns_stated};
use crate::corpus::document::fact;
use crate::corpus::plan::Plan;
use crate::language::forms::loose_words;

/// For each sort of settlement: how many metres it may reach from its centre, and whether it is a
/// part of another.
const SETTLEMENTS: [(&str, f64, bool); 8] = [
    ("city", 15_000.0, false),
    ("town", 6000.0, false),
    ("village", 2500.0, false),
    ("borough", 4000.0, true),
    ("suburb", 2000.0, true),
    ("quarter", 1000.0, true),
    ("neighbourhood", 700.0, true),
    ("hamlet", 700.0, true),
];

/// A village may have houses that state their municipality. They lie so many times nearer to it.
const VILLAGE: f64 = 2500.0;
const NEARER: f64 = 2.0;

/// In a town with no centre, a place that states none goes by its nearest neighbour within this.
const NEIGHBOURS: f64 = 500.0;

/// Words that begin what tells namesakes apart, as in "Krems an der Donau".
const LINKS: [&str; 13] =
    ["an", "am", "im", "in", "bei", "ob", "aan", "sur", "en", "les", "upon", "on", "nad"];

#[derive(Clone, Debug)]
struct Centre {
    point: Point,
    reach: f64,
    is_part: bool,
    names: Vec<Vec<String>>,
}

impl Centre {
    fn of(corpus: &Corpus, place: Place) -> Option<Self> {
        let sort = place.attribute("place")?;
        let &(_, reach, is_part) = SETTLEMENTS.iter().find(|(name, ..)| *name == sort)?;
        Some(Self {
            point: place.point(),
            reach: reach * corpus.metre(),
            is_part,
            names: names(place).map(loose_words).collect(),
        })
    }

    fn is_called(&self, name: &[String]) -> bool {
        self.names.iter().any(|own| is_same(own, name))
    }
}

/// Whether the names are equal, or one is the other with a river or the like.
fn is_same(a: &[String], b: &[String]) -> bool {
    let (short, long) = if a.len() < b.len() { (a, b) } else { (b, a) };
    !short.is_empty()
        && long.starts_with(short)
        && long.get(short.len()).is_none_or(|next| LINKS.contains(&next.as_str()))
}

/// The centres among a plan's places.
fn centres(corpus: &Corpus, plan: Plan) -> impl Iterator<Item = (PlaceId, Centre)> {
    let places = corpus.first(&plan.among(Plan::fact(fact::has("place"))), usize::MAX);
    places.into_iter().filter_map(|id| Some((id, Centre::of(corpus, corpus.places.get(id))?)))
}

fn called(corpus: &Corpus, name: &[String]) -> (Vec<PlaceId>, Vec<Centre>) {
    let all =
        name.first().into_iter().flat_map(|first| centres(corpus, Plan::fact(fact::town(first))));
    all.filter(|(_, centre)| centre.is_called(name)).unzip()
}

/// The centres of the settlements of this name.
pub(crate) fn centres_called(corpus: &Corpus, name: &str) -> Plan {
    Plan::only(called(corpus, &loose_words(name)).0)
}

/// A town, a village or a district, or all that share a name.
#[derive(Clone, Debug)]
pub(crate) struct Town {
    pub(crate) name: String,
    spellings: Vec<Vec<String>>,
    outlines: Vec<Outline>,
    /// Those that lie in none of the outlines.
    centres: Vec<Centre>,
    /// The other settlements around.
    rivals: Vec<Centre>,
    /// Whether addresses name it as their town. If not, one that names another may still lie in it.
    is_postal: bool,
    /// A set that holds all its places.
    pub(crate) region: Plan,
}

impl Town {
    pub(crate) fn find(corpus: &Corpus, name: &str) -> Option<Self> {
        let typed = Some(loose_words(name)).filter(|words| !words.is_empty())?;
        let (ids, mut own) = called(corpus, &typed);
        let bounded = Plan::fact(fact::town(&typed[0])).among(Plan::fact(fact::has(OUTLINE)));
        let bounded =
            corpus.first(&bounded, usize::MAX).into_iter().map(|id| corpus.places.get(id));
        let bounded =
            bounded.filter(|&place| names(place).any(|own| is_same(&loose_words(own), &typed)));
        let outlines: Vec<_> = bounded.filter_map(Outline::of).collect();
        let mut spellings: Vec<_> = own.iter().flat_map(|centre| centre.names.clone()).collect();
        spellings.push(typed);
        spellings.sort_unstable();
        spellings.dedup();
        let first_words = spellings.iter().filter_map(|words| words.first());
        let stating = Plan::Best(first_words.map(|word| Plan::fact(fact::town(word))).collect());

        let around = |factor: f64| {
            corpus.around(own.iter().map(|centre| (centre.point, factor * centre.reach)))
        };
        let rivals = centres(corpus, around(2.0).without(Plan::only(ids))).map(|(_, rival)| rival);
        let balls = outlines.iter().map(|outline| outline.bounds.ball(corpus.places.space()));
        let (rivals, region) =
            (rivals.collect(), Plan::Best(vec![around(1.0), corpus.around(balls)]));
        let is_mapped = !own.is_empty() || !outlines.is_empty();
        own.retain(|centre| !outlines.iter().any(|outline| outline.contains(centre.point)));
        let name = name.trim().to_owned();
        let mut town =
            Self { name, spellings, outlines, centres: own, rivals, is_postal: false, region };

        let mut witnesses = Vec::new();
        let enough = if is_mapped { 1 } else { MAX_CANDIDATES };
        let _ = corpus.walk(&stating, &corpus.whole(), |id, _| {
            let place = corpus.places.get(id);
            if let Some(is_postal) = town.is_stated_by(place) {
                town.is_postal |= is_postal;
                witnesses.push(place.point());
            }
            if witnesses.len() < enough {
                ControlFlow::Continue(())
            } else {
                ControlFlow::Break(())
            }
        });
        if witnesses.len() == MAX_CANDIDATES {
            // Those that were not looked at may lie anywhere.
            town.region = Plan::Everything;
        } else if !is_mapped {
            let bounds = Bounds::around(witnesses)?;
            let size = corpus.places.space().distance(bounds.min(), bounds.max());
            town.region = corpus.around([(bounds.centre(), size + NEIGHBOURS * corpus.metre())]);
        }
        town.region = Plan::Best(vec![town.region, stating]);
        Some(town)
    }

    /// `Some` if the place's address names this, and `Some(true)` if as its town.
    pub(super) fn is_stated_by(&self, place: Place) -> Option<bool> {
        let stated = place.attributes().flat_map(|(key, value)| towns_stated(key, value));
        let own = stated.filter(|(name, _)| {
            let name = loose_words(name);
            self.spellings.iter().any(|own| is_same(own, &name))
        });
        own.map(|(_, is_postal)| is_postal).max()
    }

    /// Roughly the memory that it takes.
    pub(crate) fn bytes(&self) -> usize {
        let centres = self.centres.iter().chain(&self.rivals);
        let names = centres.clone().flat_map(|centre| &centre.names).chain(&self.spellings);
        let words = names.flatten().map(|word| 2 * size_of::<String>() + word.len());
        words.chain(self.outlines.iter().map(Outline::bytes)).sum::<usize>()
            + centres.count() * size_of::<Centre>()
            + self.region.bytes()
    }

    pub(crate) fn holds(&self, corpus: &Corpus, place: Place) -> bool {
        let (space, point) = (corpus.places.space(), place.point());
        if self.is_stated_by(place).is_some() || self.outlines.iter().any(|at| at.contains(point)) {
            return true;
        }
        // Addresses often give a district in place of its town, or the municipality of a village.
        let is_district = |name: &str| {
            let name = loose_words(name);
            let mut stated = self.rivals.iter().filter(|rival| rival.is_called(&name));
            let is_in_village = |centre: &Centre| {
                let reach = NEARER * space.distance(centre.point, point);
                centre.reach <= VILLAGE
                    && stated.clone().all(|at| space.distance(at.point, point) > reach)
            };
            self.centres.iter().any(is_in_village) || stated.any(|rival| rival.is_part)
        };
        let is_whole = self.centres.iter().all(|centre| !centre.is_part);
        if self.is_postal && is_whole && postal_town(place).is_some_and(|at| !is_district(at)) {
            return false;
        }
        if self.centres.is_empty() && self.outlines.is_empty() {
            return nearest_stating(corpus, place)
                .is_some_and(|at| self.is_stated_by(at).is_some());
        }
        let remoteness =
            |centre: &Centre| space.distance(centre.point, place.point()) / centre.reach;
        self.centres.iter().any(|centre| {
            let mut rivals = self.rivals.iter().filter(|rival| rival.is_part == centre.is_part);
            let own = remoteness(centre);
            own <= 1.0 && rivals.all(|rival| own <= remoteness(rival))
        })
    }
}

/// The nearest neighbour whose address names a town.
fn nearest_stating<'a>(corpus: &'a Corpus, place: Place) -> Option<Place<'a>> {
    let reach = NEIGHBOURS * corpus.metre();
    let plan = corpus.around([(place.point(), reach)]).among(Plan::fact(fact::IN_TOWN));
    let near = corpus.first(&plan, usize::MAX).into_iter().map(|id| corpus.places.get(id));
    let near = near.map(|at| (corpus.places.space().distance(at.point(), place.point()), at));
    let nearest = near.min_by(|a, b| a.0.total_cmp(&b.0));
    nearest.filter(|(distance, _)| *distance <= reach).map(|(_, at)| at)
}

/// The town that a place's address names.
pub(crate) fn postal_town(place: Place<'_>) -> Option<&str> {
    let mut stated = place.attributes().flat_map(|(key, value)| towns_stated(key, value));
    stated.find(|(_, is_postal)| *is_postal).map(|(name, _)| name)
}
