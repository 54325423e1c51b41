//! What the columns of a sheet of stops mean.

use stopover_import::List;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Column {
    At,
    Address,
    Street,
    Query,
    Number,
    Postcode,
    Town,
    Label,
    Stay,
    Window,
    Earliest,
    Latest,
    Optional,
    Count,
    Role,
}

/// The headings of each, in order of preference, and without case or punctuation.
const HEADINGS: [(Column, &str); 15] = [
    (Column::At, "at place where location"),
    (
        Column::Address,
        "address streetaddress fulladdress deliveryaddress address1 addressline1 adresse anschrift adres \
         adress osoite dirección indirizzo endereço адрес כתובת 住所 地址",
    ),
    (Column::Street, "street streetname addrstreet straße strasse katu"),
    (Column::Query, "query via"),
    (Column::Number, "housenumber addrhousenumber houseno streetnumber hausnummer"),
    (Column::Postcode, "postcode postalcode zip zipcode addrpostcode plz postinumero"),
    (Column::Town, "city town addrcity ort stadt kaupunki"),
    (Column::Label, "label name title customer order reference ref nimi nom nombre bezeichnung"),
    (Column::Stay, "stay staytime servicetime service duration dwell dwelltime"),
    (Column::Window, "window timewindow deliverywindow slot timeslot zeitfenster time"),
    (Column::Earliest, "earliest earliesttime windowstart windowfrom notbefore from"),
    (Column::Latest, "latest latesttime windowend windowto notafter deadline to until"),
    (Column::Optional, "optional"),
    (Column::Count, "count"),
    (Column::Role, "role"),
];

/// The further columns of an itinerary, which say what was found and not what was asked.
pub(super) const RESULTS: &str = "number name kind address lat lon x y query arrive wait_s leave closes \
     score leg_by leg_length leg_duration_s status credits";

/// Units that may end the heading of a stay.
const UNITS: [(&str, &str); 3] =
    [("min", "minutes minute mins min"), ("h", "hours hour hrs h"), ("s", "seconds secs sec s")];

/// A heading's column, its rank among those for that column, and any unit of time that it names.
fn meaning(heading: &str) -> Option<(Column, usize, Option<&'static str>)> {
    let words = heading.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    let mut words: Vec<_> = words.map(str::to_lowercase).collect();
    let is_named =
        |unit: &&(_, &str)| unit.1.split(' ').any(|name| words.last().is_some_and(|it| it == name));
    let unit = UNITS.iter().find(is_named).map(|unit| unit.0);
    words.truncate(words.len() - usize::from(unit.is_some()));
    let name = words.concat();
    let ranked = |&(column, names): &(Column, &str)| {
        Some((column, names.split(' ').position(|it| it == name)?, unit))
    };
    HEADINGS.iter().find_map(ranked).filter(|found| unit.is_none() || found.0 == Column::Stay)
}

/// For a heading that is known, whether its column says where a stop is.
pub(super) fn locates(heading: &str) -> Option<bool> {
    Some(matches!(
        meaning(heading)?.0,
        Column::At | Column::Address | Column::Street | Column::Query
    ))
}

pub(super) struct Columns {
    positions: [Option<usize>; HEADINGS.len()],
    /// That of a stay that is a bare number.
    pub(super) unit: &'static str,
}

impl Columns {
    pub(super) fn of(list: &List) -> Self {
        let meanings: Vec<_> = list.headings.iter().map(|heading| meaning(heading)).collect();
        let positions = HEADINGS.map(|(column, _)| {
            let rank = |at: usize| meanings[at].filter(|it| it.0 == column).map(|it| (it.1, at));
            (0..meanings.len()).filter_map(rank).min().map(|(_, at)| at)
        });
        let unit = positions[Column::Stay as usize].and_then(|at| meanings[at]?.2);
        Self { positions, unit: unit.unwrap_or("min") }
    }

    pub(super) fn position(&self, column: Column) -> Option<usize> {
        self.positions[column as usize]
    }
}
