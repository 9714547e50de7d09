//! Facies and other classes: a name, a colour and a pattern for each distinct value.

use std::collections::{BTreeSet, HashMap};
use std::ops::Range;

use sondeo_model::plot::{Colour, LineStyle};
use sondeo_model::{Curve, short_number};

use crate::conventions::{SERIES_COLOURS, usual_style};

/// Numbers with more distinct values than this are a log, not classes.
const MAX_CODES: usize = 64;
/// How many samples of a slice vote on its class.
const VOTES: usize = 32;
const PATTERNS: [char; 8] = ['#', '/', 'o', '=', '+', 'x', '\\', '~'];

/// The FORCE 2020 lithology codes, each with its name, a word that matches it, and its look.
#[rustfmt::skip]
const LITHOLOGIES: [(f64, &str, &str, Colour, char); 12] = [
    (65030.0, "sandstone/shale", "silt", Colour::Orange, ';'),
    (30000.0, "sandstone", "sand", Colour::Yellow, ':'),
    (65000.0, "shale", "shale", Colour::Grey, '-'),
    (80000.0, "marl", "marl", Colour::Green, '~'),
    (74000.0, "dolomite", "dolo", Colour::Purple, '/'),
    (70000.0, "limestone", "lime", Colour::Blue, '#'),
    (70032.0, "chalk", "chalk", Colour::Cyan, 'o'),
    (88000.0, "halite", "halite", Colour::Red, '+'),
    (86000.0, "anhydrite", "anhy", Colour::Purple, 'x'),
    (99000.0, "tuff", "tuff", Colour::Brown, 'v'),
    (90000.0, "coal", "coal", Colour::Ink, '='),
    (93000.0, "basement", "basement", Colour::Red, '*'),
];

pub(crate) struct Class {
    pub(crate) name: String,
    pub(crate) colour: Colour,
    /// The pattern that distinguishes it on a monochrome terminal.
    pub(crate) pattern: char,
}

pub(crate) struct Classes {
    pub(crate) all: Vec<Class>,
    of_row: Vec<Option<u32>>,
}

impl Class {
    fn numbered(name: String, number: usize) -> Self {
        Self {
            name,
            colour: SERIES_COLOURS[number % SERIES_COLOURS.len()],
            pattern: PATTERNS[number % PATTERNS.len()],
        }
    }
}

impl Classes {
    /// Finds a curve's classes. Returns `None` for numbers that are too varied to be codes.
    pub(super) fn new(curve: &Curve) -> Option<Self> {
        curve
            .texts()
            .map(Self::of_names)
            .or_else(|| Self::of_described_codes(curve))
            .or_else(|| Self::of_codes(curve.numbers()?))
    }

    /// Reads the classes from a description that names every code, as in `1 = sand, 2 = shale`.
    fn of_described_codes(curve: &Curve) -> Option<Self> {
        let named = |item: &'_ str| {
            let (code, name) = item.split_once('=')?;
            Some((
                code.split_whitespace().next_back()?.parse::<f64>().ok()?,
                name.trim().to_owned(),
            ))
        };
        let (codes, names): (Vec<f64>, Vec<String>) =
            curve.unmarked_description().split(',').filter_map(named).unzip();
        let legend = Self::of_names(&names);
        let class = |value: &f64| match value.is_nan() {
            true => Some(None),
            false => codes.iter().position(|code| code == value).map(|index| legend.of_row[index]),
        };
        let of_row = curve.numbers()?.iter().map(class).collect::<Option<_>>()?;
        Some(Self { all: legend.all, of_row })
    }

    fn of_names(names: &[String]) -> Self {
        let distinct: BTreeSet<&str> =
            names.iter().map(|name| name.trim()).filter(|name| !name.is_empty()).collect();
        let numbers: HashMap<&str, u32> = distinct.iter().copied().zip(0..).collect();
        let mut all: Vec<Class> = Vec::new();
        let mut unused = LITHOLOGIES.to_vec();
        for name in distinct {
            let lower_case = name.to_lowercase().replace("/sh", "silt");
            let lithology = unused.iter().position(|(_, _, word, ..)| lower_case.contains(word));
            all.push(match lithology.map(|lithology| unused.remove(lithology)) {
                Some((.., colour, pattern)) => Class { name: name.to_owned(), colour, pattern },
                None => Class::numbered(name.to_owned(), all.len()),
            });
        }
        Self { all, of_row: names.iter().map(|name| numbers.get(name.trim()).copied()).collect() }
    }

    fn of_codes(values: &[f64]) -> Option<Self> {
        let mut codes: Vec<f64> = Vec::new();
        for &value in values.iter().filter(|value| !value.is_nan()) {
            if !codes.contains(&value) {
                codes.push(value);
                (codes.len() <= MAX_CODES).then_some(())?;
            }
        }
        codes.sort_by(f64::total_cmp);
        let lithology = |&code: &f64| {
            let &(_, name, _, colour, pattern) =
                LITHOLOGIES.iter().find(|lithology| lithology.0 == code)?;
            Some(Class { name: name.to_owned(), colour, pattern })
        };
        // A small whole code keeps its colour from well to well, whichever others occur.
        let small = codes
            .iter()
            .all(|code| code.fract() == 0.0 && (0.0..=SERIES_COLOURS.len() as f64).contains(code));
        let numbered = |(index, &code): (usize, &f64)| {
            Class::numbered(short_number(code, 6), if small { code as usize } else { index })
        };
        let all = codes
            .iter()
            .map(lithology)
            .collect::<Option<_>>()
            .unwrap_or_else(|| codes.iter().enumerate().map(numbered).collect());
        let number =
            |value: &f64| codes.iter().position(|code| code == value).map(|index| index as u32);
        Some(Self { all, of_row: values.iter().map(number).collect() })
    }

    /// Returns a class curve with its codes replaced by names, or `None` for any other curve.
    pub(crate) fn named(curve: &Curve) -> Option<Curve> {
        let classes = (usual_style(curve) == LineStyle::Classes).then(|| Self::new(curve))??;
        let name = |class: &Option<u32>| {
            class.map(|class| classes.all[class as usize].name.clone()).unwrap_or_default()
        };
        Some(Curve::text(&curve.name, "", classes.of_row.iter().map(name).collect()))
    }

    /// Returns the index of the commonest class in these rows.
    pub(crate) fn commonest(&self, rows: Range<usize>) -> Option<usize> {
        let rows = self.of_row.get(rows)?;
        let mut votes: Vec<u32> =
            rows.iter().step_by(rows.len() / VOTES + 1).flatten().copied().collect();
        votes.sort_unstable();
        votes
            .chunk_by(|a, b| a == b)
            .max_by_key(|same_class| same_class.len())
            .map(|same_class| same_class[0] as usize)
    }
}
