//! When places are open, and what time it is there.

mod diary;
mod rules;
mod spelling;
mod time;
mod zone;

pub(crate) use self::diary::{Clock, Shelf, is_hours_key};
pub use self::diary::{Diary, Span};
pub use self::rules::Hours;
pub use self::time::{LocalTime, ParseTimeError};
pub use self::zone::Zone;
