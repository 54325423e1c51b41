//! CSV, as in RFC 4180. A sheet of stops can be read from a route's.

use super::caption::{self, Halt};
use crate::data::loaded::Data;
use crate::locate::is_point_or_link;
use crate::terms::formula;
use crate::terms::terminal::printable;
use crate::{Answer, End, Leg, Place, Position, SearchAnswer, Stop};

const ROUTE: &str = "role number label name kind address at {} query stay window arrive wait_s leave \
                     closes score leg_by leg_length leg_duration_s status credits";
const SEARCH: &str = "number name kind address id {} score distance hours credits";

/// The cells of one row, by their headings.
#[derive(Default)]
struct Row(Vec<(&'static str, String)>);

impl Row {
    fn text(mut self, heading: &'static str, text: Option<&str>) -> Self {
        let lines = |text: &str| text.lines().map(printable).collect::<Vec<_>>().join("\n");
        self.0.extend(text.map(|text| (heading, formula::escaped(&lines(text)))));
        self
    }

    fn number(mut self, heading: &'static str, number: Option<f64>, decimals: i32) -> Self {
        let unit = 10f64.powi(decimals);
        self.0.extend(number.map(|number| (heading, ((number * unit).round() / unit).to_string())));
        self
    }

    /// Spreadsheets take a time for one only if it has no `T`.
    fn time(self, heading: &'static str, iso: Option<&String>) -> Self {
        self.text(heading, iso.map(|iso| iso.replace('T', " ")).as_deref())
    }

    fn spot(mut self, position: Position, [name, kind, address]: [&Option<String>; 3]) -> Self {
        let (point, axes) = (position.point(), axes(position));
        let values =
            if axes[0] == "x" { [point.x(), point.y()] } else { [point.lat(), point.lon()] };
        self.0.extend(axes.into_iter().zip(values.map(|value| value.to_string())));
        self.text("name", name.as_deref())
            .text("kind", kind.as_deref())
            .text("address", address.as_deref())
    }

    fn place(self, number: usize, place: &Place) -> Self {
        let row = self.spot(place.position, [&place.name, &place.kind, &place.address]);
        row.number("number", Some(number as f64), 0).number("score", Some(place.score), 3)
    }

    fn end(role: &str, end: &End) -> Self {
        let row = Self::default().spot(end.position, [&end.name, &end.kind, &end.address]);
        row.text("role", Some(role)).text("at", end.id.as_deref())
    }

    fn leg(self, leg: &Leg) -> Self {
        let row = self.text("leg_by", leg.by.map(|by| by.to_string()).as_deref());
        row.number("leg_length", Some(leg.length), 3).number("leg_duration_s", leg.duration, 0)
    }
}

fn axes(position: Position) -> [&'static str; 2] {
    if let Position::Planar { .. } = position { ["x", "y"] } else { ["lat", "lon"] }
}

pub(super) fn route(data: &Data, answer: &Answer) -> String {
    let first = Row::end("from", &answer.from).time("leave", answer.depart.as_ref());
    let first = first.text("status", Some(&caption::verdict(answer)));
    let mut rows = vec![first.text("credits", Some(&answer.credits.join("; ")))];
    rows.extend(caption::halts(answer).map(|(leg, halt)| {
        let row = match halt {
            Halt::Stop(number, stop) => self::stop(data, number, stop),
            Halt::Park(it) => Row::end("parking", &it.place).time("arrive", it.arrive.as_ref()),
            Halt::Fetch(it) => Row::end("parking", &it.place).time("leave", it.leave.as_ref()),
            Halt::End(end) => Row::end("to", end).time("arrive", answer.finish.as_ref()),
        };
        row.leg(leg)
    }));
    let skipped = answer.notices.iter().filter(|notice| notice.code == "left_out");
    rows.extend(skipped.map(|notice| {
        let row =
            Row::default().text("role", Some("skipped")).text("status", Some(&notice.message));
        row.text("label", notice.details.get("label").map(String::as_str))
    }));
    table(ROUTE, axes(answer.from.position), &rows)
}

fn stop(data: &Data, number: usize, stop: &Stop) -> Row {
    // Where the id does not name the place alone, its coordinates do.
    let id = Some(&*stop.place.id).filter(|id| match data.index.with_id(id).len() {
        0 => !is_point_or_link(data, id),
        places => places == 1,
    });
    let at = stop.at.as_deref().or(id);
    let stay = stop.stay.map(|stay| {
        if stay % 60.0 == 0.0 { format!("{}min", stay / 60.0) } else { format!("{stay}s") }
    });
    let row = Row::default().place(number, &stop.place).text("role", Some("stop")).text("at", at);
    let row = row.text("label", stop.label.as_deref()).text("query", Some(&stop.query));
    let row = row.text("stay", stay.as_deref()).text("window", stop.window.as_deref());
    let row = row.time("arrive", stop.arrive.as_ref()).number("wait_s", stop.wait, 0);
    row.time("leave", stop.leave.as_ref()).time("closes", stop.closes.as_ref())
}

pub(super) fn search(data: &Data, answer: &SearchAnswer) -> String {
    let rows = (1..).zip(&answer.places).map(|(number, found)| {
        let row = Row::default().place(number, &found.place).text("id", Some(&found.place.id));
        let row = row.text("hours", found.place.hours.map(|hours| hours.to_string()).as_deref());
        let credits = (number == 1).then(|| answer.credits.join("; "));
        row.number("distance", found.distance, 3).text("credits", credits.as_deref())
    });
    table(SEARCH, axes(Position::new(data.space(), [0.0; 2].into())), &rows.collect::<Vec<_>>())
}

fn table(headings: &str, axes: [&str; 2], rows: &[Row]) -> String {
    let headings = headings.replace("{}", &axes.join(" "));
    let cell = |row: &Row, heading: &str| match row.0.iter().find(|cell| cell.0 == heading) {
        // Many spreadsheets part cells at a semicolon, which would let a formula begin there.
        Some((_, text)) if text.contains([',', ';', '"', '\n']) => {
            format!("\"{}\"", text.replace('"', "\"\""))
        }
        cell => cell.map(|cell| cell.1.clone()).unwrap_or_default(),
    };
    let line = |row| {
        headings.split(' ').map(|heading| cell(row, heading)).collect::<Vec<_>>().join(",") + "\n"
    };
    [headings.replace(' ', ",") + "\n"].into_iter().chain(rows.iter().map(line)).collect()
}
