//! A surface picked on seismic.

use std::collections::BTreeMap;

use super::{Bin, Outline, Survey};
use crate::{Curve, Error, Result, Table, short_number, standard_unit};

/// A time or depth at some bins.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Horizon {
    /// In the unit of the volume's samples.
    pub picks: BTreeMap<Bin, f64>,
}

impl Horizon {
    /// The picks of a table with the standard columns that lie on a volume's bins. It is an error
    /// if none does. Of several in one bin, the mean is taken.
    pub fn on(volume: &Outline, table: &Table) -> Result<Self> {
        let mut sums = BTreeMap::<Bin, (f64, f64)>::new();
        for (bin, z) in placed(volume, table)?.into_iter().flatten() {
            let (sum, count) = sums.entry(bin).or_default();
            (*sum, *count) = (*sum + z, *count + 1.0);
        }
        Ok(Self { picks: sums.into_iter().map(|(bin, (sum, count))| (bin, sum / count)).collect() })
    }

    /// `inline`, `crossline`, `x` and `y` where the survey has them, and `z`.
    pub fn to_table(&self, volume: &Outline) -> Result<Table> {
        let picks: Vec<(Bin, f64)> = self.picks.iter().map(|(&bin, &z)| (bin, z)).collect();
        Table::new(columns(volume, &picks))
    }
}

pub(super) fn columns(volume: &Outline, picks: &[(Bin, f64)]) -> Vec<Curve> {
    let column = |name: &str, unit: &str, value: &dyn Fn(Bin, f64) -> f64| {
        Curve::numeric(name, unit, picks.iter().map(|&(bin, z)| value(bin, z)).collect())
    };
    // Tables take coordinates with no unit as metres. Each is kept to about a centimetre.
    let map_unit =
        volume.map_reference.unit.as_deref().filter(|&unit| unit != "m").unwrap_or_default();
    let parts = if volume.map_reference.is_in_degrees() { 1e8 } else { 100.0 };
    let coordinate = |bin: Bin, axis: usize| {
        let position = volume.survey.position(bin.map(f64::from));
        position.map_or(f64::NAN, |position| (position[axis] * parts).round() / parts + 0.0)
    };
    let mut columns = vec![
        column("inline", "", &|bin, _| bin[0].into()),
        column("crossline", "", &|bin, _| bin[1].into()),
    ];
    if volume.survey.moves().is_some() {
        columns.push(column("x", map_unit, &|bin, _| coordinate(bin, 0)));
        columns.push(column("y", map_unit, &|bin, _| coordinate(bin, 1)));
    }
    columns.push(column("z", &volume.unit, &|_, z| (z * 1e4).round() / 1e4));
    columns
}

/// The bin and the time or depth of each row; `None` for one that is missing or off the grid.
pub(super) fn placed(volume: &Outline, table: &Table) -> Result<Vec<Option<(Bin, f64)>>> {
    let (bins, heights) = (bins(&volume.survey, table)?, heights(volume, table)?);
    let rows: Vec<_> =
        bins.into_iter().zip(heights).map(|(bin, z)| bin.zip(z.is_finite().then_some(z))).collect();
    if rows.iter().all(Option::is_none) {
        return Err(Error::new("none of its picks lies on the volume's lines").remedy(format!(
            "check that both are of one survey: the volume has {}",
            volume.survey
        )));
    }
    Ok(rows)
}

fn bins(survey: &Survey, table: &Table) -> Result<Vec<Option<Bin>>> {
    let pairs = |[first, second]: [&str; 2]| {
        let both = table.column(first)?.numbers()?.iter().zip(table.column(second)?.numbers()?);
        Some(both.map(|(&first, &second)| [first, second]))
    };
    // Line numbers between the volume's own belong to a finer survey, and are not moved.
    let exact = |[inline, crossline]: [f64; 2]| {
        Some(survey.bin([survey.inlines.index_of(inline)?, survey.crosslines.index_of(crossline)?]))
    };
    match (pairs(["inline", "crossline"]), pairs(["x", "y"]).filter(|_| survey.moves().is_some())) {
        (Some(numbers), _) => Ok(numbers.map(exact).collect()),
        (None, Some(positions)) => {
            Ok(positions.map(|position| survey.nearest(survey.numbers_at(position)?)).collect())
        }
        (None, None) => Err(Error::new(
            "it has no line numbers, and the volume has no grid of coordinates to place it on",
        )
        .remedy("give it inline and crossline columns, or check --x-byte and --y-byte")),
    }
}

fn heights(volume: &Outline, table: &Table) -> Result<Vec<f64>> {
    let z = table.column("z").filter(|z| z.numbers().is_some());
    let z =
        z.ok_or_else(|| Error::new("it has no times or depths").remedy("add a column named z"))?;
    let (unit, samples) = (&volume.unit, volume.samples);
    let converted = match standard_unit(&z.unit) {
        Some("") => z.clone(),
        _ => z.converted_to(unit).ok_or_else(|| {
            Error::new(format!("it is in {}, and the volume in {unit}", z.unit))
                .remedy("correct its unit with --unit, or the volume's with --domain")
        })?,
    };
    let range = converted.summary();
    // Seconds would pass for milliseconds at the very top of a volume.
    let seems_seconds =
        unit == "ms" && z.unit.is_empty() && range.max < 15.0 && samples.last() > 100.0;
    if range.max < samples.first || range.min > samples.last() || seems_seconds {
        let [low, high] = [range.min, range.max].map(|end| short_number(end, 6));
        return Err(Error::new(format!(
            "it lies from {low} to {high}, and the volume's samples are {samples} {unit}"
        ))
        .remedy("check that it was picked on this volume; if it is in another unit, say which with --unit COLUMN=UNIT"));
    }
    Ok(converted.numbers().unwrap_or_default().to_vec())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::seismic::{Numbering, Steps};

    fn volume() -> Outline {
        let known =
            [([10, 1], [100.0, 100.0]), ([12, 1], [100.0, 150.0]), ([10, 2], [125.0, 100.0])];
        let lines = [Steps::new(10.0, 2.0, 2), Steps::new(1.0, 1.0, 2)];
        Outline::new(
            4,
            Steps::new(0.0, 4.0, 500),
            "ms",
            Survey::new(lines, Numbering::Crossline, &known),
            1,
        )
    }

    fn read(names: [&str; 2], unit: &str, rows: &[[f64; 3]]) -> Result<Vec<(Bin, f64)>> {
        let column = |name, unit, index: usize| {
            Curve::numeric(name, unit, rows.iter().map(|row| row[index]).collect())
        };
        let table = Table::new(vec![
            column(names[0], "", 0),
            column(names[1], "", 1),
            column("z", unit, 2),
        ])?;
        Ok(Horizon::on(&volume(), &table)?.picks.into_iter().collect())
    }

    #[test]
    fn picks_are_placed_by_number_or_position_in_the_volumes_unit() {
        let rows = [[12.0, 2.0, 1.5], [11.0, 2.0, 1.0], [10.0, 1.0, f64::NAN]];
        assert_eq!(read(["inline", "crossline"], "s", &rows), Ok(vec![([12, 2], 1500.0)]));
        let rows = [[124.0, 148.0, 800.0], [126.0, 151.0, 810.0], [900.0, 100.0, 700.0]];
        assert_eq!(read(["x", "y"], "", &rows), Ok(vec![([12, 2], 805.0)]));
    }

    #[test]
    fn a_horizon_of_another_survey_domain_or_unit_is_refused() {
        for (unit, row, message) in [
            ("ms", [99.0, 1.0, 900.0], "none of its picks"),
            ("m", [10.0, 1.0, 900.0], "it is in m"),
            ("", [10.0, 1.0, 0.9], "it lies from 0.9"),
            ("", [10.0, 1.0, -900.0], "it lies from -900"),
        ] {
            assert!(
                read(["inline", "crossline"], unit, &[row]).unwrap_err().cause().contains(message)
            );
        }
    }
}
