//! The check of every result, whichever plugin gave it: is it empty, all zero, or more than rock allows?

use std::sync::atomic::{AtomicU8, Ordering};

use sondeo_model::seismic::Measure;
use sondeo_model::{Aliases, Conversion, Curve, Family, Table, Well, map, short_number};
use sondeo_sdk::host::CurveRole;
use sondeo_sdk::{Kind, Output};

/// The most that some values hold, from the least up.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Content {
    Missing = 1,
    Zero,
    Signal,
}

impl Content {
    /// It stops at the first value that is not zero, so it costs nothing on ordinary data.
    fn of(values: impl Iterator<Item = f64>) -> Self {
        let mut present = values.filter(|value| value.is_finite()).peekable();
        match (present.peek().is_some(), present.any(|value| value != 0.0)) {
            (false, _) => Self::Missing,
            (true, false) => Self::Zero,
            (true, true) => Self::Signal,
        }
    }

    fn of_curve(curve: &Curve) -> Self {
        curve.numbers().map_or(Self::Signal, |values| Self::of(values.iter().copied()))
    }
}

/// The most that the blocks of a volume have held so far. Any thread can add to it.
#[derive(Default)]
pub(super) struct Tally(AtomicU8);

impl Tally {
    pub(super) fn add(&self, samples: &[f32]) {
        if !samples.is_empty() && self.0.load(Ordering::Relaxed) < Content::Signal as u8 {
            let content = Content::of(samples.iter().map(|&sample| sample.into()));
            self.0.fetch_max(content as u8, Ordering::Relaxed);
        }
    }

    /// `missing` or `zero`, if every sample was that.
    pub(super) fn emptiness(&self) -> Option<&'static str> {
        let all = [(Content::Missing, "missing"), (Content::Zero, "zero")];
        let found = self.0.load(Ordering::Relaxed);
        all.into_iter().find(|(content, _)| *content as u8 == found).map(|(_, word)| word)
    }
}

/// The values of a result that lie outside its family's physical range.
#[derive(Clone, Copy)]
pub(super) struct Strays {
    family: &'static Family,
    to_family: Conversion,
    count: usize,
    /// With how far outside it lies.
    worst: (f64, f64),
}

impl Strays {
    /// `None` where the unit is not one of the family's, and so says nothing.
    fn new(family: &'static Family, unit: &str) -> Option<Self> {
        let to_family = Conversion::between(unit, family.unit)?;
        Some(Self { family, to_family, count: 0, worst: (f64::NAN, 0.0) })
    }

    /// For a volume that is compared with a log of a known family.
    pub(super) fn of_volume(measure: &Measure, aliases: &Aliases) -> Option<Self> {
        Self::new(aliases.family_of_name(measure.matching_log.as_deref()?)?, &measure.unit)
    }

    fn of_curve(curve: &Curve, aliases: &Aliases) -> Option<Self> {
        Self::new(aliases.family_of(curve)?, &curve.unit)
    }

    /// Zero within the range, and where the value is missing.
    fn excess(&self, value: f64) -> f64 {
        let ([low, high], value) = (self.family.physical_range(), self.to_family.apply(value));
        (low - value).max(value - high).max(0.0)
    }

    /// The ends are found first, in a loop that vectorises, as nearly every trace lies within the range.
    pub(super) fn add_samples(&mut self, samples: &[f32]) {
        let ends = sondeo_numerics::extremes(samples);
        if ends.into_iter().any(|end| self.excess(end.into()) > 0.0) {
            self.add(samples.iter().map(|&sample| sample.into()));
        }
    }

    fn add(&mut self, values: impl Iterator<Item = f64>) {
        for value in values {
            let excess = self.excess(value);
            if excess > 0.0 {
                self.join(&Self { count: 1, worst: (value, excess), ..*self });
            }
        }
    }

    pub(super) fn join(&mut self, other: &Self) {
        self.count += other.count;
        if other.worst.1 > self.worst.1 {
            self.worst = other.worst;
        }
    }

    /// `units` are what was counted: rows or samples.
    pub(super) fn warning(&self, name: &str, unit: &str, units: &str) -> Option<String> {
        let Self { family, count, worst, .. } = self;
        let [low, high] = family.physical_range();
        (*count > 0).then(|| {
            format!(
                "{name} reaches {} {unit}: {count} of its {units} lie outside the physical range of {}, {low} to {high} {}",
                short_number(worst.0, 4),
                family.name.replace('-', " "),
                family.unit
            )
        })
    }
}

/// A flag is zero where no row is doubtful, and a line number where the seismic has no such lines.
fn may_be_zero(curve: &Curve) -> bool {
    let name = curve.name.to_ascii_uppercase();
    name.ends_with("_FLAG") || ["INLINE", "CROSSLINE", "XLINE"].contains(&name.as_str())
}

fn emptiness_warnings(curves: &[&Curve], of: &str) -> Vec<String> {
    let kinds = [(Content::Missing, "missing"), (Content::Zero, "zero")];
    let warning = |(content, word): (Content, &str)| {
        let is_so = |curve: &&&Curve| {
            Content::of_curve(curve) == content && !(content == Content::Zero && may_be_zero(curve))
        };
        let names: Vec<&str> = curves.iter().filter(is_so).map(|c| c.name.as_str()).collect();
        let listed = match names.split_last()? {
            (only, []) => format!("{only} is"),
            (last, others) => format!("{} and {last} are", others.join(", ")),
        };
        Some(format!("{listed} {word} in every row of {of}"))
    };
    kinds.into_iter().filter_map(warning).collect()
}

/// Checks a well's new curves. `sources` are the logs that the operation read, on the same rows.
pub(super) fn of_curves(
    new: &[(CurveRole, Curve)],
    well: &Well,
    sources: &[&Curve],
    aliases: &Aliases,
) -> Vec<String> {
    let earlier = |role: CurveRole, curve: &Curve| {
        well.curve(&curve.name).filter(|_| role != CurveRole::Added)
    };
    let is_whole = new.iter().any(|(role, _)| *role == CurveRole::Whole);
    let logs = &new[usize::from(is_whole).min(new.len())..];
    let has_signal = logs.iter().any(|(_, curve)| Content::of_curve(curve) == Content::Signal);
    // A well on new rows carries all its curves along, and real wells have some empty ones.
    let is_news = |(role, curve): &&(CurveRole, Curve)| {
        let was = earlier(*role, curve).map(Content::of_curve);
        !(is_whole && has_signal && was.is_none_or(|was| was == Content::of_curve(curve)))
    };
    let checked: Vec<&Curve> = logs.iter().filter(is_news).map(|(_, curve)| curve).collect();
    let mut warnings = emptiness_warnings(&checked, "the result");
    let ranged: Vec<(Strays, &[f64])> = sources
        .iter()
        .filter_map(|source| Some((Strays::of_curve(source, aliases)?, source.numbers()?)))
        .collect();
    let was_impossible = |row: usize| {
        ranged.iter().any(|(range, values)| values.get(row).is_some_and(|&v| range.excess(v) > 0.0))
    };
    for (role, curve) in logs {
        let (Some(mut strays), Some(values)) = (Strays::of_curve(curve, aliases), curve.numbers())
        else {
            continue;
        };
        match earlier(*role, curve).and_then(|earlier| earlier.converted_to(&curve.unit)) {
            // An edit may move impossible readings to other rows, but may not make worse ones.
            Some(earlier) => {
                let before = earlier.summary();
                strays
                    .add(values.iter().copied().filter(|v| !(before.min..=before.max).contains(v)));
            }
            None if is_whole => {}
            None => {
                let rows = values.iter().enumerate().filter(|(row, _)| !was_impossible(*row));
                strays.add(rows.map(|(_, value)| *value));
            }
        }
        warnings.extend(strays.warning(&curve.name, &curve.unit, "rows"));
    }
    warnings
}

/// Checks a table. A map must have values in each column; a summary may rightly lack some figures.
pub(super) fn of_table(table: &Table, output: &Output, aliases: &Aliases) -> Vec<String> {
    let of = format!("the resulting {}", output.kind.name());
    if table.rows() == 0 {
        return vec![format!("there are no rows in {of}")];
    }
    let is_quality = |column: &Curve| output.quality_columns.contains(&column.name);
    let values: Vec<&Curve> = map::value_columns(table).filter(|c| !is_quality(c)).collect();
    let is_empty = |column: &&Curve| Content::of_curve(column) != Content::Signal;
    match output.kind {
        Kind::Lines => Vec::new(),
        Kind::Table if !values.is_empty() && values.iter().all(is_empty) => {
            vec![format!("every number in {of} is zero or missing")]
        }
        Kind::Table => Vec::new(),
        _ => {
            let outside = |column: &&Curve| {
                let mut strays = Strays::of_curve(column, aliases)?;
                strays.add(column.numbers()?.iter().copied());
                strays.warning(&column.name, &column.unit, "rows")
            };
            let impossible: Vec<String> = values.iter().filter_map(outside).collect();
            [emptiness_warnings(&values, &of), impossible].concat()
        }
    }
}
