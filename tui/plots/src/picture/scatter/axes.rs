//! The framed axes that printed crossplots and histograms share.

use sondeo_model::short_number;

use crate::picture::Sheet;
use crate::picture::sheet::{Frame, GRID, INK, TextStyle};
use crate::scale::Ruler;

const TICKS: usize = 10;
const MINOR_GRID: (u8, u8, u8) = (236, 236, 236);
/// Beyond this many decades, the lines between them would merge.
const MAX_RULED_DECADES: f64 = 10.0;
pub(in crate::picture) const AXIS_LABEL: TextStyle = TextStyle { size: 12.5, ..TextStyle::CENTRED };

/// Converts axes coordinates, from 0 to 1 rightwards and upwards, to a point on the sheet.
pub(in crate::picture) fn on_sheet(
    [left, top, width, height]: Frame,
    [x, y]: [f64; 2],
) -> [f64; 2] {
    [left + x * width, top + (1.0 - y) * height]
}

/// Prints the grid, ticks, numbers and labels. The frame is printed later, over the data.
pub(in crate::picture) fn print_axes(sheet: &mut Sheet, frame: Frame, axes: [(&str, Ruler); 2]) {
    let [left, top, width, height] = frame;
    for (vertical, (label, ruler)) in [false, true].into_iter().zip(axes) {
        let minor = minor_ticks(ruler).into_iter().map(|tick| (tick, false));
        let mut widest = 0.0_f64;
        for (tick, numbered) in minor.chain(ruler.ticks(TICKS).into_iter().map(|tick| (tick, true)))
        {
            let fraction = ruler.fraction_of(tick);
            let at = |across| {
                on_sheet(frame, if vertical { [across, fraction] } else { [fraction, across] })
            };
            let [x, y] = at(0.0);
            let outside = |by: f64| if vertical { [x - by, y] } else { [x, y + by] };
            sheet.line([at(0.0), at(1.0)], if numbered { GRID } else { MINOR_GRID }, 0.6, false);
            sheet.line([at(0.0), outside(if numbered { 5.0 } else { 2.5 })], INK, 0.8, false);
            if numbered {
                let text = short_number(tick, 6);
                widest = widest.max(TextStyle::PLAIN.width(&text));
                match vertical {
                    true => sheet.text(outside(8.0), &text, TextStyle::RIGHT),
                    false => sheet.text(outside(14.0), &text, TextStyle::CENTRED),
                }
            }
        }
        let at = match vertical {
            true => [(left - widest - 24.0).max(10.0), top + height / 2.0],
            false => [left + width / 2.0, top + height + 34.0],
        };
        sheet.text(at, label, TextStyle { vertical, ..AXIS_LABEL });
    }
}

fn minor_ticks(ruler: Ruler) -> Vec<f64> {
    let [start, end] = [ruler.scale.start, ruler.scale.end].map(f64::log10);
    if !ruler.scale.logarithmic || (end - start).abs() > MAX_RULED_DECADES {
        return Vec::new();
    }
    ruler
        .log_grid()
        .map(|(_, tick)| tick)
        .filter(|&tick| (0.0..=1.0).contains(&ruler.fraction_of(tick)))
        .collect()
}
