//! A tile server that the map page may draw from.

use std::str::FromStr;

use axum::http::Uri;

/// Raster tiles in Web Mercator to lay under the page's map, parsed from an address such as
/// `https://tiles.example.org/{z}/{x}/{y}.png`. `{-y}` counts rows from the south.
///
/// Visitors' browsers fetch them, so their server learns where each visitor looks, and visitors see
/// any key in the address.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tiles {
    pub(crate) template: String,
    /// The scheme, host and port, which the page's policy lets images come from.
    pub(crate) origin: String,
    pub(crate) credit: String,
}

impl Tiles {
    /// Sets the words that the map shows for them. By default it names their host.
    #[must_use]
    pub fn credit(self, credit: impl Into<String>) -> Self {
        Self { credit: credit.into(), ..self }
    }
}

impl FromStr for Tiles {
    type Err = ParseTilesError;

    fn from_str(text: &str) -> Result<Self, ParseTilesError> {
        // Providers write `{s}` for any of their mirrors, and `{r}` for an optional `@2x`.
        let template = text.trim().replace("{s}", "a").replace("{r}", "");
        let has = |part: &str| template.contains(part);
        if !(has("{z}") && has("{x}") && (has("{y}") || has("{-y}"))) {
            return Err(ParseTilesError("it lacks one of {z}, {x} and {y}"));
        }
        let parts = ["{z}", "{x}", "{y}", "{-y}"];
        let filled = parts.iter().fold(template.clone(), |text, part| text.replace(part, "0"));
        if filled.contains(['{', '}']) {
            return Err(ParseTilesError(
                "only {z}, {x} and {y} are filled in, so write out the rest",
            ));
        }
        let uri: Uri = filled.parse().map_err(|_| ParseTilesError("it is no address"))?;
        let (Some(scheme @ ("http" | "https")), Some(authority)) =
            (uri.scheme_str(), uri.authority())
        else {
            return Err(ParseTilesError("it does not begin with https:// or http://"));
        };
        let is_plain = |c: char| c.is_ascii_alphanumeric() || ".-:".contains(c);
        if !authority.as_str().chars().all(is_plain) || !has(authority.as_str()) {
            return Err(ParseTilesError("its host is not a plain name or an IPv4 address"));
        }
        let credit = format!("Tiles: {}", authority.host());
        Ok(Self { origin: format!("{scheme}://{authority}"), template, credit })
    }
}

/// A text is not an address of [`Tiles`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}; give one such as https://tiles.example.org/{{z}}/{{x}}/{{y}}.png")]
pub struct ParseTilesError(&'static str);
