//! The rock for which a neutron log reads true porosity, and how a file states it.

use serde::{Deserialize, Serialize};

use self::NeutronMatrix::{Dolomite, Limestone, Sandstone};
use crate::family::shortened_names;
use crate::unit::normalised;
use crate::{Curve, HeaderItem, Headers, Origin};

/// The water-filled rock in which a neutron log reads true porosity.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum NeutronMatrix {
    /// Limestone units, in which tools are calibrated.
    Limestone,
    /// Sandstone units, which read about 0.04 higher.
    Sandstone,
    /// Dolomite units, which read about 0.03 lower.
    Dolomite,
}

/// The ways in which files name a matrix. Each is a list separated by spaces.
struct Spellings {
    matrix: NeutronMatrix,
    mnemonics: &'static str,
    units: &'static str,
    /// In a description, a header's value, or the ending of a mnemonic.
    words: &'static str,
}

const SPELLINGS: [Spellings; 3] = [
    Spellings {
        matrix: Limestone,
        mnemonics: "NPHILS NPRL APLC NPHL NPLS NLIM CNLS CNCLS NCNPL TNPL",
        units: "lpu %lim %lime %ls pu_ls pu-ls puls",
        words: "limestone lime lim ls lst calcite",
    },
    Spellings {
        matrix: Sandstone,
        mnemonics: "NPHISS NPRS APSC NPHS NPSS CNSS CNCSS",
        units: "spu %san %sand %ss pu_ss pu-ss puss",
        words: "sandstone sand san ss sst quartz",
    },
    Spellings {
        matrix: Dolomite,
        mnemonics: "NPHIDOL NPRD APDC NPHD NPDL NDOL CNDL",
        units: "dpu %dol %dolo pu_dol pu-dol",
        words: "dolomite dolo dol",
    },
];

const HEADER_MNEMONICS: &str = "MATR NMAT MATRIX NMATR NLIT";

impl NeutronMatrix {
    /// The word for it in files and in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Limestone => "limestone",
            Sandstone => "sandstone",
            Dolomite => "dolomite",
        }
    }

    /// What a neutron porosity on this matrix would read on another, both in v/v. Tools differ, so
    /// it is good to about 0.01 for sandstone and 0.03 for dolomite.
    pub fn convert(self, porosity: f64, to: Self) -> f64 {
        if self == to {
            return porosity;
        }
        let (from, to) = (self.equivalents(), to.equivalents());
        let above = from.partition_point(|&reading| reading < porosity);
        let (low, high) = (above.saturating_sub(1), above.min(from.len() - 1));
        let share =
            if low == high { 0.0 } else { (porosity - from[low]) / (from[high] - from[low]) };
        let [first, second] = [low, high].map(|point| to[point] - from[point]);
        porosity + first + share * (second - first)
    }

    /// What it reads in solid quartz, in solid dolomite, in two porous limestones and in water.
    fn equivalents(self) -> [f64; 5] {
        match self {
            Limestone => [-0.02, 0.02, 0.1, 0.4, 1.0],
            Sandstone => [0.0, 0.05, 0.14, 0.44, 1.0],
            Dolomite => [-0.04, 0.0, 0.07, 0.37, 1.0],
        }
    }

    /// The matrix that one word names, such as `SAND` or `limestone`.
    #[doc(hidden)]
    pub fn named(word: &str) -> Option<Self> {
        spelt(word, |spellings| spellings.words)
    }

    /// The matrices that a file gives a neutron curve: none, one, or several that contradict each
    /// other. Its unit, mnemonic and description outweigh the header, which is for the whole file.
    #[doc(hidden)]
    pub fn stated(curve: &Curve, headers: &Headers) -> Vec<Self> {
        let [.., name] = shortened_names(&curve.name);
        let by_name = spelt(&name, |spellings| spellings.mnemonics)
            .or_else(|| Some(Self::split_ending(&name)?.1));
        // A computed curve is described by its formula, and may be the user's own conversion.
        if !matches!(curve.origin(), Origin::Measured | Origin::Edited) {
            return Vec::from_iter(by_name);
        }
        let by_unit = spelt(&normalised(&curve.unit), |spellings| spellings.units);
        let mut found: Vec<Self> = by_unit.into_iter().chain(by_name).collect();
        // Beside a word for the spacing of detectors, LS and SS mean long and short.
        if !curve.description.to_lowercase().contains("spac") {
            found.extend(named_in(&curve.description));
        }
        if found.is_empty() {
            found.extend(headers.well.iter().chain(&headers.parameters).flat_map(in_header));
        }
        SPELLINGS
            .iter()
            .map(|spellings| spellings.matrix)
            .filter(|one| found.contains(one))
            .collect()
    }

    /// `TNPH` and sandstone for `TNPH_SS`.
    pub(crate) fn split_ending(mnemonic: &str) -> Option<(&str, Self)> {
        let (stem, ending) = mnemonic.rsplit_once('_')?;
        Some((stem, Self::named(ending)?))
    }
}

fn is_listed(list: &str, word: &str) -> bool {
    list.split(' ').any(|listed| listed.eq_ignore_ascii_case(word))
}

fn spelt(word: &str, list: fn(&Spellings) -> &str) -> Option<NeutronMatrix> {
    SPELLINGS.iter().find(|spellings| is_listed(list(spellings), word)).map(|found| found.matrix)
}

fn named_in(text: &str) -> impl Iterator<Item = NeutronMatrix> {
    text.split(|c: char| !c.is_alphabetic()).filter_map(NeutronMatrix::named)
}

/// The matrices in a header line such as `MATR. SAND`, or `MATR. 1 : MATRIX (0=LIME,1=SAND)`.
fn in_header(item: &HeaderItem) -> Vec<NeutronMatrix> {
    let (name, description) =
        (item.name.trim_end_matches(|c: char| !c.is_alphabetic()), item.description.to_lowercase());
    let is_described = description.contains("neutron") && description.contains("matrix");
    if !is_listed(HEADER_MNEMONICS, name) && !is_described {
        return Vec::new();
    }
    let Ok(code) = item.value.trim().parse::<f64>() else {
        // Without a blank after its dot, the value is read as the unit.
        return named_in(&item.value).chain(named_in(&item.unit)).collect();
    };
    let meaning = |entry: &str| {
        let (number, word) = entry.split_once('=')?;
        named_in(word).next().filter(|_| number.trim().parse() == Ok(code))
    };
    description.split([',', ';', '(']).filter_map(meaning).collect()
}
