//! The way by which every row, feature and placemark becomes a place, or is counted as skipped.

use stopover_roads::{Class, Street};

use super::shape::Shape;
use super::sink::Sink;
use super::survey::{Claim, Survey};
use crate::Error;
use crate::input::source::{Allowance, SourceFile};
use crate::settings::Settings;

const RECORDS_BETWEEN_REPORTS: u64 = 1 << 12;

/// A key is stored once, so it counts against the allowance only beyond this length.
const FREE_KEY_BYTES: usize = 64;

/// What the records are read as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Target {
    Places,
    Streets,
}

/// Takes the records of one file.
pub(crate) struct Intake<'a> {
    pub(crate) source: &'a SourceFile<'a>,
    pub(crate) settings: &'a Settings,
    pub(crate) sink: &'a mut Sink,
    target: Target,
    /// Begun by the first record that has a location.
    survey: Option<Survey>,
    /// That an earlier file is in degrees. It waits for the survey, which may know better.
    clash: Option<Error>,
    allowance: Allowance,
}

impl<'a> Intake<'a> {
    pub(crate) fn new(
        source: &'a SourceFile,
        settings: &'a Settings,
        target: Target,
        sink: &'a mut Sink,
    ) -> Self {
        Self {
            source,
            settings,
            sink,
            target,
            survey: None,
            clash: None,
            allowance: source.allowance(),
        }
    }

    pub(crate) fn has_begun(&self) -> bool {
        self.survey.is_some()
    }

    /// Adds a record. In place of its shape may stand the reason to skip it.
    pub(crate) fn add(
        &mut self,
        id: Option<&str>,
        shape: Result<Shape, &'static str>,
        claim: &Claim,
        attributes: &[(impl AsRef<str>, impl AsRef<str>)],
        line: Option<u64>,
    ) -> Result<(), Error> {
        let number = self.sink.next_record();
        if number.is_multiple_of(RECORDS_BETWEEN_REPORTS) {
            self.sink.progress(self.source.fraction_read());
        }
        let mut attributes = attributes.iter().map(|(key, value)| (key.as_ref(), value.as_ref()));
        let bytes =
            attributes.clone().map(|(key, it)| key.len().saturating_sub(FREE_KEY_BYTES) + it.len());
        let bytes = bytes.sum::<usize>() + id.map_or(0, str::len);
        self.allowance.spend(bytes as u64).map_err(|excess| self.source.invalid(line, excess))?;
        if shape.is_ok() && self.survey.is_none() {
            let survey = self.survey.insert(Survey::new(claim.clone(), self.settings.space));
            match self.sink.set_space(survey.space()) {
                Err(clash) if *claim == Claim::Unstated => self.clash = Some(clash),
                agreed => agreed?,
            }
        }
        let added = shape.and_then(|shape| {
            let survey = self.survey.as_mut().filter(|survey| survey.admits(claim));
            let survey = survey.ok_or("location in another coordinate system than the first")?;
            survey.see(&shape, line);
            let centre = shape.centre(survey.space())?;
            match (self.target, id) {
                _ if self.clash.is_some() => {}
                (Target::Streets, _) => {
                    let name = attributes.find(|(key, _)| *key == "name");
                    self.add_streets(&shape, name.map_or("", |(_, name)| name))?;
                }
                (_, Some(id)) => self.sink.place(id, centre, attributes, line),
                (_, None) => self.sink.place(&format!("row/{number}"), centre, attributes, line),
            }
            Ok(())
        });
        added.unwrap_or_else(|reason| self.sink.skip(reason, line));
        Ok(())
    }

    fn add_streets(&mut self, shape: &Shape, name: &str) -> Result<(), &'static str> {
        let mut lines = shape.lines.iter().filter(|line| line.len() > 1).peekable();
        lines.peek().ok_or("not a line")?;
        let street = Street::two_way(Class::Local).name(name);
        for line in lines {
            self.sink.streets().add_street(line, &street).map_err(|_| "the network is full")?;
            self.sink.count_street();
        }
        Ok(())
    }

    pub(crate) fn finish(self) -> Result<(), Error> {
        self.survey.map_or(Ok(()), |survey| survey.conclude(self.source, self.sink))?;
        self.clash.map_or(Ok(()), Err)?;
        self.sink.end_records()
    }
}
