//! The column of words beside the map.

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::marks;
use super::sheet::{INK, Sheet};
use crate::output::xml::escape;

pub(super) const WIDTH: f64 = 320.0;
const PADDING: f64 = 24.0;
const MUTED: &str = "#626b78";
const ROW: f64 = 44.0;

/// The legend, and the height that it takes: at least `least`, with the credits at the foot.
pub(super) fn draw(sheet: &Sheet, least: f64) -> (String, f64) {
    let (mut svg, mut y) = (String::new(), 20.0);
    for line in wrap(&sheet.title, 26) {
        y += 24.0;
        svg += &text([PADDING, y], 19.0, &format!("fill=\"{INK}\" font-weight=\"700\""), &line);
    }
    y += 4.0;
    let muted = format!("fill=\"{MUTED}\"");
    for line in wrap(&sheet.verdict, 42) {
        y += 17.0;
        svg += &text([PADDING, y], 12.5, &muted, &line);
    }
    y += 42.0;

    let (badge, words) = (PADDING + 12.0, PADDING + 36.0);
    for mark in &sheet.marks {
        if let Some(leg) = &mark.leg {
            let top = y - ROW + 16.0;
            svg += &format!(
                "<path d=\"M{badge} {top}V{}\" stroke=\"#c5d4f5\" stroke-width=\"3\"/>\n",
                y + 4.0
            );
            svg += &text([words, y - 7.0], 11.0, "fill=\"#2563eb\"", leg);
            y += 20.0;
        }
        svg += &marks::badge([badge, y], mark);
        let bold = format!("fill=\"{INK}\" font-weight=\"700\"");
        svg += &text([words, y - 2.0], 13.5, &bold, &shorten(&mark.name, 30));
        svg += &text([words, y + 13.0], 11.5, &muted, &shorten(&mark.detail, 40));
        y += ROW;
    }

    let credits: Vec<_> = sheet.credits.iter().flat_map(|credit| wrap(credit, 50)).collect();
    let foot = 14.0 * credits.len() as f64 + 16.0;
    let height = least.max(y + foot);
    for (row, line) in (1..).zip(&credits) {
        svg += &text([PADDING, height - foot + 14.0 * f64::from(row)], 10.5, &muted, line);
    }
    (svg, height)
}

fn text([x, y]: [f64; 2], size: f64, style: &str, content: &str) -> String {
    format!("<text x=\"{x}\" y=\"{y}\" font-size=\"{size}\" {style}>{}</text>\n", escape(content))
}

/// SVG does not wrap text, so it is fitted by counting columns.
fn wrap(text: &str, columns: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        match lines.last_mut() {
            Some(line) if line.width() + word.width() < columns => *line += &format!(" {word}"),
            _ => lines.push(shorten(word, columns)),
        }
    }
    lines
}

fn shorten(text: &str, columns: usize) -> String {
    if text.width() <= columns {
        return text.to_owned();
    }
    let mut used = 0;
    let fits = |c: &char| {
        used += c.width().unwrap_or(1);
        used < columns
    };
    text.chars().take_while(fits).chain(['…']).collect()
}
