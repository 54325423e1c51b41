//! Line plots, side by side on one vertical scale.

use anyhow::Result;
use plotters::prelude::*;

use super::runs::{Measure, View};

/// A palette that colour-blind readers can tell apart (Okabe and Ito).
const COLOURS: [RGBColor; 6] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(0, 0, 0),
];

/// An axis's label, with its unit, and its scale.
#[derive(Clone, Copy, Debug)]
pub(super) enum Axis {
    Linear(&'static str),
    Log(&'static str),
}

pub(super) const LIMIT_AXIS: Axis = Axis::Linear("limit (× the shortest route)");
pub(super) const TIME_AXIS: Axis = Axis::Log("running time (ms)");

impl Axis {
    fn label(self) -> &'static str {
        let (Self::Linear(label) | Self::Log(label)) = self;
        label
    }

    fn position(self, value: f64) -> f64 {
        if matches!(self, Self::Log(_)) { value.log10() } else { value }
    }

    /// The range of these positions, and how many ticks suit it. A log scale ends on powers of ten.
    fn range(self, positions: impl Iterator<Item = f64> + Clone) -> (std::ops::Range<f64>, usize) {
        let (low, high) =
            (positions.clone().fold(f64::MAX, f64::min), positions.fold(f64::MIN, f64::max));
        let margin = ((high - low) * 0.04).max(1e-3);
        match self {
            Self::Linear(_) => (low - margin..high + margin, 7),
            Self::Log(_) => {
                (low.floor() - 0.05..high.ceil() + 0.05, (high.ceil() - low.floor()) as usize + 2)
            }
        }
    }

    fn tick(self, position: f64) -> String {
        match self {
            Self::Linear(_) => ((position * 1e6).round() / 1e6).to_string(),
            Self::Log(_) if position.fract().abs() > 1e-6 => String::new(),
            Self::Log(_) => format!("1e{position:.0}")
                .parse()
                .map_or(String::new(), |power: f64| power.to_string()),
        }
    }
}

/// An algorithm's name, and for each `x` its quartiles, all as positions on the axes.
type Line = (String, Vec<(f64, [f64; 3])>);

#[derive(Debug)]
pub(super) struct Plot {
    /// The stem of its file's name.
    pub(super) name: String,
    pub(super) title: String,
    axes: [Axis; 2],
    panels: Vec<(String, Vec<Line>)>,
}

impl Plot {
    /// A panel for each view, with a line for each algorithm.
    pub(super) fn new(
        name: &str,
        title: &str,
        axes: [Axis; 2],
        measure: Measure,
        panels: &[(String, View<'_>)],
    ) -> Self {
        let line = |(algorithm, runs): (String, View<'_>)| {
            let mut points: Vec<_> = (runs.by(|run| run.x).into_iter())
                .map(|(x, runs)| {
                    (
                        axes[0].position(x),
                        [25, 50, 75].map(|p| axes[1].position(runs.sample(measure).percentile(p))),
                    )
                })
                .filter(|(_, quartiles)| quartiles.iter().all(|y| y.is_finite()))
                .collect();
            points.sort_by(|a, b| a.0.total_cmp(&b.0));
            (algorithm, points)
        };
        let lines =
            |runs: &View<'_>| runs.by(|run| run.algorithm.clone()).into_iter().map(line).collect();
        let panels = panels.iter().map(|(title, runs)| (title.clone(), lines(runs))).collect();
        Self { name: name.to_owned(), title: title.to_owned(), axes, panels }
    }

    pub(super) fn svg(&self) -> Result<String> {
        let mut svg = String::new();
        self.draw(&mut svg)?;
        Ok(svg)
    }

    fn draw(&self, svg: &mut String) -> Result<()> {
        let width = 240 + 240 * self.panels.len().max(2) as u32;
        let page = SVGBackend::with_string(svg, (width, 400)).into_drawing_area();
        page.fill(&WHITE)?;
        let (body, legend) = page.titled(&self.title, ("sans-serif", 21))?.split_vertically(335);
        let points = self.panels.iter().flat_map(|panel| &panel.1).flat_map(|line| &line.1);
        let [x_axis, y_axis] = self.axes;
        let (xs, x_ticks) = x_axis.range(points.clone().map(|point| point.0));
        let (ys, y_ticks) = y_axis.range(points.flat_map(|point| point.1));

        for (area, (title, lines)) in
            body.split_evenly((1, self.panels.len())).iter().zip(&self.panels)
        {
            let mut chart = ChartBuilder::on(area)
                .caption(title, ("sans-serif", 17))
                .margin(8)
                .margin_right(32)
                .x_label_area_size(42)
                .y_label_area_size(58)
                .build_cartesian_2d(xs.clone(), ys.clone())?;
            (chart.configure_mesh().max_light_lines(0).bold_line_style(RGBColor(228, 228, 228)))
                .label_style(("sans-serif", 14))
                .x_desc(x_axis.label())
                .y_desc(y_axis.label())
                .x_labels(x_ticks)
                .y_labels(y_ticks)
                .x_label_formatter(&|&x| x_axis.tick(x))
                .y_label_formatter(&|&y| y_axis.tick(y))
                .draw()?;
            // Earlier lines get larger dots, which still show where a later line covers them.
            for (((_, points), colour), size) in
                lines.iter().zip(COLOURS.iter().cycle()).zip((2..lines.len() as i32 + 2).rev())
            {
                let quartile =
                    |at: usize| points.iter().map(move |(x, quartiles)| (*x, quartiles[at]));
                let band: Vec<_> = quartile(0).chain(quartile(2).rev()).collect();
                chart.draw_series([Polygon::new(band, colour.mix(0.14))])?;
                chart.draw_series([PathElement::new(
                    quartile(1).collect::<Vec<_>>(),
                    colour.stroke_width(2),
                )])?;
                chart.draw_series(
                    quartile(1).map(|point| Circle::new(point, size, colour.filled())),
                )?;
            }
        }

        let mut left = 66;
        for ((name, _), colour) in
            self.panels.iter().take(1).flat_map(|panel| &panel.1).zip(COLOURS.iter().cycle())
        {
            legend
                .draw(&PathElement::new([(left, 14), (left + 22, 14)], colour.stroke_width(3)))?;
            legend.draw(&Text::new(name.as_str(), (left + 28, 9), ("sans-serif", 15)))?;
            left += 50 + 7 * name.len() as i32;
        }
        Ok(page.present()?)
    }
}
