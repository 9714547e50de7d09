//! One curve of the current well against another.

use ratatui::Frame;
use ratatui::layout::Rect;
use sondeo_model::{Aliases, Curve, Family, Well};
use sondeo_plots::{ScatterPlot, Theme, crossplot_of};

use super::draw_message;

#[derive(Default)]
pub(crate) struct CrossplotPane {
    /// The curves that the user chose, across and upwards.
    chosen: [Option<String>; 2],
    plot: Option<ScatterPlot>,
}

impl CrossplotPane {
    pub(crate) fn show(&mut self, well: &Well, aliases: &Aliases) {
        let usual = usual_pair(well, aliases);
        let curve = |axis: usize| {
            self.chosen[axis]
                .as_ref()
                .and_then(|name| well.curve(name))
                .or(usual.map(|pair| pair[axis]))
        };
        self.plot =
            curve(0).zip(curve(1)).map(|(x, y)| ScatterPlot::new(&crossplot_of(x, y, aliases)));
    }

    pub(crate) fn choose(&mut self, axis: usize, name: String, well: &Well, aliases: &Aliases) {
        self.chosen[axis] = Some(name);
        self.show(well, aliases);
    }

    pub(crate) fn draw(&self, frame: &mut Frame<'_>, area: Rect, theme: &Theme) {
        match &self.plot {
            Some(plot) => plot.draw(area, frame.buffer_mut(), theme),
            None => draw_message(
                frame,
                area,
                "The well has no two curves of numbers to crossplot.",
                theme.faint(),
            ),
        }
    }
}

/// The newest prediction against its measurement, or density against neutron, or the last two curves.
fn usual_pair<'a>(well: &'a Well, aliases: &Aliases) -> Option<[&'a Curve; 2]> {
    let has_readings = |curve: &&Curve| {
        curve.numbers().is_some_and(|values| values.iter().any(|value| !value.is_nan()))
    };
    let measured = |family: &Family| {
        aliases
            .candidates(well.curves(), family)
            .into_iter()
            .filter(has_readings)
            .find(|curve| !curve.is_predicted())
    };
    let newest_first = || well.curves().iter().rev().filter(has_readings);
    let checked = newest_first()
        .filter(|curve| curve.is_predicted())
        .find_map(|curve| Some([measured(aliases.family_of(curve)?)?, curve]));
    checked
        .or_else(|| {
            Some([measured(Family::named("neutron")?)?, measured(Family::named("density")?)?])
        })
        .or_else(|| Some([newest_first().nth(1)?, newest_first().next()?]))
}
