//! Records with their location among their members, as web services and Parquet tables have them.

use super::properties::Properties;
use super::table::{Location, Row};
use crate::gather::intake::Intake;
use crate::gather::survey::Claim;
use crate::syntax::json::{Json, geometry};
use crate::{DecimalMark, Error};

#[derive(Default)]
pub(crate) struct Records {
    /// How the latest record gave its location, and under which keys.
    known: Option<(Location, [String; 2])>,
    has_changed: bool,
}

impl Records {
    /// `claim` is what the file says of its geometries.
    pub(crate) fn add(
        &mut self,
        mut record: Json,
        claim: &Claim,
        line: Option<u64>,
        intake: &mut Intake,
    ) -> Result<(), Error> {
        if let Some(key) = geometry_key(&record) {
            let shape = geometry::take_shape(&mut record.take(&key));
            return Properties::read(record, line, intake)?.add(
                &Json::Null,
                shape,
                claim,
                line,
                intake,
            );
        }
        let mut properties = Properties::read(record, line, intake)?;
        let Some((location, [x, y])) = self.take_location(&mut properties.attributes, intake)
        else {
            return properties.add(&Json::Null, Err("no location"), claim, line, intake);
        };
        // Flattening has joined the items of a list with semicolons.
        let is_list = matches!(location, Location::Pair { .. }) && x.contains(';');
        let x = if is_list { format!("[{x}]") } else { x };
        let claim = location.claim().unwrap_or_else(|| claim.clone());
        let marks = [intake.settings.decimal_mark.unwrap_or(DecimalMark::Point); 2];
        let (shape, own) = location.read([&x, &y], marks, claim.space(intake.settings.space));
        properties.add(&Json::Null, shape, &own.unwrap_or(claim), line, intake)
    }

    fn take_location(
        &mut self,
        attributes: &mut Vec<(String, String)>,
        intake: &mut Intake,
    ) -> Option<(Location, [String; 2])> {
        let value = |key: &String| Some(&attributes.iter().find(|(own, _)| own == key)?.1);
        if !self.known.as_ref().is_some_and(|(_, keys)| keys.iter().all(|key| value(key).is_some()))
        {
            let location = find(attributes)?;
            let keys = location.columns().map(|at| attributes[at].0.clone());
            if let Some((_, [_, old])) = &self.known
                && !std::mem::replace(&mut self.has_changed, true)
            {
                let new = &keys[1];
                intake
                    .sink
                    .note(format!("some records are located by {old:?}, and some by {new:?}"));
            }
            self.known = Some((location, keys));
        }
        let (location, keys) = self.known.as_ref()?;
        let cells = [value(&keys[0])?.clone(), value(&keys[1])?.clone()];
        attributes.retain(|(key, _)| !keys.contains(key));
        Some((*location, cells))
    }
}

/// If `wrapper` is an object around a list of records, takes that list out of it.
pub(crate) fn take_list(wrapper: &mut Json) -> Option<Vec<Json>> {
    if geometry_key(wrapper).is_some() {
        return None;
    }
    let (path, _) = longest_list(wrapper)?;
    let items = std::mem::take(list_at(wrapper, &path)?);
    let rest = Properties::flat(wrapper).unwrap_or_default();
    let has_location = |record: &Json| {
        geometry_key(record).is_some()
            || Properties::flat(record).is_ok_and(|flat| find(&flat.attributes).is_some())
    };
    // A search's answer may tell its centre, but only a place has a name as well.
    let is_place = find(&rest.attributes).is_some() && wrapper.has("name");
    if is_place || !items.iter().any(has_location) {
        *list_at(wrapper, &path)? = items;
        return None;
    }
    Some(items)
}

/// Finds the location as in a table of one row.
fn find(attributes: &[(String, String)]) -> Option<Location> {
    let (mut keys, mut values) = (Row::default(), Row::default());
    for (key, value) in attributes {
        keys.push(key);
        values.push(value);
    }
    Location::find(&keys, &[values])
}

fn geometry_key(record: &Json) -> Option<String> {
    let shapes = record.members().iter().filter(|(_, value)| geometry::is_geometry(value));
    shapes.min_by_key(|(key, _)| key != "geometry").map(|(key, _)| key.clone())
}

/// The way to the longest list of objects, innermost member first, and its length.
fn longest_list(value: &Json) -> Option<(Vec<usize>, usize)> {
    if let items @ [Json::Object(_), ..] = value.items() {
        return Some((Vec::new(), items.len()));
    }
    let lists = value.members().iter().enumerate();
    let lists = lists.filter_map(|(at, (_, member))| Some((at, longest_list(member)?)));
    let (at, (mut path, length)) = lists.max_by_key(|(_, (_, length))| *length)?;
    path.push(at);
    Some((path, length))
}

fn list_at<'a>(value: &'a mut Json, path: &[usize]) -> Option<&'a mut Vec<Json>> {
    match (value, path) {
        (Json::List(items), []) => Some(items),
        (Json::Object(members), [rest @ .., at]) => list_at(&mut members[*at].1, rest),
        _ => None,
    }
}
