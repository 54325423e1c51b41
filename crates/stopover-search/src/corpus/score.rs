//! BM25, scaled to a band of 0 to 1 that depends on where a term was found.
//!
//! A term's BM25 score is divided by the most that the term could score. That removes its rarity,
//! which would rank every pharmacy above every café, and leaves a share that means the same for
//! every query. Rarity still weighs the words of one keyword against each other.

use tantivy::fieldnorm::FieldNormReader;
use tantivy::query::Bm25Weight;

use super::document::Field;
use super::segment::Segment;

/// What is left of a text score when the keyword names a kind that the place is not of. It puts
/// every such mention below every place of the kind.
pub(crate) const MENTION: f64 = 0.5;

pub(crate) struct Scorer {
    name: Bm25Weight,
    text: Bm25Weight,
    /// A place without a name counts as having one of average length.
    average_name: u8,
}

impl Scorer {
    pub(crate) fn new(average_name: f32, average_text: f32) -> Self {
        let weight = |average| {
            let weight = Bm25Weight::for_one_term_without_explain(1, 1, average);
            weight.boost_by(ceiling(&weight).recip())
        };
        Self {
            name: weight(average_name),
            text: weight(average_text),
            average_name: FieldNormReader::fieldnorm_to_id(average_name.round() as u32),
        }
    }

    /// The score of a term that occurs `frequency` times in a field of a document.
    #[inline]
    pub(crate) fn score(&self, segment: &Segment, field: Field, doc: u32, frequency: u32) -> f64 {
        let name = || match segment.name_lengths.fieldnorm_id(doc) {
            0 => self.name.score(self.average_name, frequency),
            length => self.name.score(length, frequency),
        };
        let text = || self.text.score(segment.text_lengths.fieldnorm_id(doc), frequency);
        match field {
            Field::Kind => 0.5 + 0.5 * f64::from(name()),
            Field::Name => 0.4 + 0.5 * f64::from(name()),
            Field::Text => 0.2 + 0.5 * f64::from(text()),
            Field::Fact => 1.0,
        }
    }
}

/// BM25's weight for a term that `frequency` of `total` places have.
pub(crate) fn rarity(frequency: u64, total: u64) -> f64 {
    ceiling(&Bm25Weight::for_one_term_without_explain(frequency.min(total), total, 1.0)).into()
}

/// The score that a term nears as it is repeated. `max_score` is lower: it lengthens the field too.
fn ceiling(weight: &Bm25Weight) -> f32 {
    weight.score(0, u32::MAX)
}
