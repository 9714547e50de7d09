//! What a curve measures, told from its name and unit.

mod table;

use self::table::Entry;
use crate::curve::{PREDICTED_SUFFIXES, without_run_number};
use crate::{Conversion, Curve, Error, NeutronMatrix, Result, standard_unit};

/// A kind of measurement, under whatever mnemonic.
#[derive(Debug, PartialEq)]
#[non_exhaustive]
pub struct Family {
    /// The name used in declarations and by `--curve`, such as `deep-resistivity`.
    pub name: &'static str,
    /// The unit that its plots use.
    pub unit: &'static str,
    /// Units that files of this family come in, tried when a curve has none.
    usual_units: &'static [&'static str],
    /// Where nine samples in ten lie in any real rock, in `unit`.
    plausible: (f64, f64),
    /// The family that gives this one by its reciprocal.
    reciprocal: Option<&'static str>,
    /// Mnemonics separated by spaces, the most trusted first.
    mnemonics: &'static str,
}

impl Family {
    /// Every family.
    pub fn all() -> &'static [Self] {
        table::FAMILIES
    }

    /// The family of this name, in any letter case and with `-`, `_` or a space between words.
    pub fn named(name: &str) -> Option<&'static Self> {
        let name = name.trim().replace(['_', ' '], "-");
        Self::all().iter().find(|family| family.name.eq_ignore_ascii_case(&name))
    }

    /// Whether a curve of the other family can serve as this one: itself, or its reciprocal.
    pub fn is_served_by(&self, other: &Self) -> bool {
        self == other || self.reciprocal == Some(other.name)
    }

    /// The least and the greatest value that rock gives, in [`Self::unit`].
    #[doc(hidden)]
    pub fn physical_range(&self) -> [f64; 2] {
        self.plausible.into()
    }

    /// The usual units in which these values would be believable for this family.
    pub fn units_that_fit(&self, values: &[f64]) -> Vec<&'static str> {
        let mut units = self.usual_units.to_vec();
        units.retain(|unit| self.is_plausible(values, unit));
        // Any fraction is also a believable percentage, but no log stays under 1% throughout.
        if units.contains(&"v/v") {
            units.retain(|unit| *unit != "%");
        }
        units
    }

    /// Whether nine in ten of the values, taken in `unit`, are believable for this family.
    pub fn is_plausible(&self, values: &[f64], unit: &str) -> bool {
        let present = values.iter().filter(|value| !value.is_nan()).count();
        self.count_implausible(values, unit) * 10 <= present
    }

    /// How many of the values, taken in `unit`, lie outside what rocks give for this family.
    pub fn count_implausible(&self, values: &[f64], unit: &str) -> usize {
        let (conversion, believable) =
            (Conversion::between(unit, self.unit), self.plausible.0..=self.plausible.1);
        let fits = |value: f64| {
            conversion.is_some_and(|conversion| believable.contains(&conversion.apply(value)))
        };
        values.iter().filter(|&&value| !value.is_nan() && !fits(value)).count()
    }
}

/// How far a curve is trusted within its family. The least comes first.
#[derive(Clone, Copy)]
struct Rank {
    /// Whether it states a unit that does not convert to the family's.
    has_other_unit: bool,
    is_fallback: bool,
    /// How far its name was shortened, and then its position in the table.
    by_name: (usize, usize),
}

/// A curve's name in capitals, and then without its run number and its ending, such as `_EDIT`.
pub(crate) fn shortened_names(name: &str) -> [String; 4] {
    let as_given = name.trim().to_uppercase();
    let name = as_given.replace([' ', '-'], "_");
    let stem = without_run_number(&name).to_owned();
    let mut endings = PREDICTED_SUFFIXES.iter().chain(table::EDIT_SUFFIXES);
    let base = endings.find_map(|ending| stem.strip_suffix(ending)).unwrap_or(&stem).to_owned();
    [as_given, name, stem, base]
}

/// The table from mnemonics to families: the built-in one, after whatever users add.
#[derive(Debug, Clone, Default)]
pub struct Aliases {
    added: Vec<(String, &'static Family)>,
}

impl Aliases {
    /// Adds a mnemonic, which then outranks the built-in ones and any added later.
    pub fn add(&mut self, family: &str, mnemonic: &str) -> Result<()> {
        let family = Family::named(family).ok_or_else(|| {
            let names: Vec<_> = Family::all().iter().map(|family| family.name).collect();
            Error::new(format!("there is no curve family `{family}`"))
                .remedy(format!("one of {}", names.join(", ")))
        })?;
        self.added.push((mnemonic.trim().to_uppercase(), family));
        Ok(())
    }

    /// The family and mnemonic of each that was added, in turn.
    pub fn added(&self) -> impl Iterator<Item = (&'static str, &str)> {
        self.added.iter().map(|(mnemonic, family)| (family.name, mnemonic.as_str()))
    }

    /// The family of a curve. A unit of something else rules a family out: `RT` in metres is the
    /// rotary table, not a resistivity.
    pub fn family_of(&self, curve: &Curve) -> Option<&'static Family> {
        self.classify(curve).map(|(family, _)| family)
    }

    /// The family that has this name, or this mnemonic.
    pub fn family_of_name(&self, name: &str) -> Option<&'static Family> {
        Family::named(name).or_else(|| self.family_of(&Curve::numeric(name, "", Vec::new())))
    }

    /// The curves that can serve as `family`, the most trusted first. Those in a unit that does not
    /// convert, such as a gamma ray in counts, come after the others, and predicted logs come last.
    pub fn candidates<'a>(&self, curves: &'a [Curve], family: &Family) -> Vec<&'a Curve> {
        let mut ranked: Vec<_> = curves
            .iter()
            .filter_map(|curve| {
                let (found, rank) = self.classify(curve)?;
                let stands_in = family.reciprocal == Some(found.name);
                let Rank { has_other_unit, is_fallback, by_name } = rank;
                (found == family || stands_in).then(|| {
                    let class = (curve.is_stand_in(), has_other_unit, is_fallback);
                    ((class, curve.is_copy(), stands_in, by_name), curve)
                })
            })
            .collect();
        ranked.sort_by_key(|(rank, _)| *rank);
        ranked.into_iter().map(|(_, curve)| curve).collect()
    }

    /// The curve of this name or, in a well that calls it something else, the most trusted measured
    /// one of that name's family. A prediction is found by its own name only.
    pub fn find<'a>(&self, curves: &'a [Curve], name: &str) -> Option<&'a Curve> {
        let by_name =
            |same: fn(&str, &str) -> bool| curves.iter().find(|curve| same(&curve.name, name));
        by_name(|a, b| a == b).or_else(|| by_name(str::eq_ignore_ascii_case)).or_else(|| {
            let is_prediction = Curve::numeric(name, "", Vec::new()).is_predicted();
            let family = self.family_of_name(name).filter(|_| !is_prediction)?;
            self.candidates(curves, family)
                .into_iter()
                .find(|curve| !curve.is_stand_in() && curve.has_readings())
        })
    }

    /// Whether the curve's mnemonic is one of those that serve only where a well has no usual one.
    #[doc(hidden)]
    pub fn is_fallback(&self, curve: &Curve) -> bool {
        self.classify(curve).is_some_and(|(_, rank)| rank.is_fallback)
    }

    /// The family, and the rank in it.
    fn classify(&self, curve: &Curve) -> Option<(&'static Family, Rank)> {
        let values = curve.numbers()?;
        let unit = standard_unit(&curve.unit);
        let converts = |family: &Family| Conversion::between(&curve.unit, family.unit).is_some();
        let unit_allows = |&Entry { mnemonic, family, needs_unit, .. }: &Entry<'_>| match unit {
            _ if converts(family) => true,
            _ if needs_unit => false,
            // On a mud log C1 is methane, in one of many units or in none.
            None if mnemonic == "C1" => false,
            Some("") if mnemonic == "C1" => !family.units_that_fit(values).is_empty(),
            None | Some("") => true,
            // Counts still show sand and shale, and can be normalised to API units.
            Some(unit) => family.name == "gamma-ray" && Conversion::between(unit, "cps").is_some(),
        };
        let find = |name: &str| {
            self.entries()
                .enumerate()
                .find(|(_, entry)| entry.mnemonic == name && unit_allows(entry))
        };
        let names = shortened_names(&curve.name);
        let without_matrix = || {
            let (position, entry) = find(NeutronMatrix::split_ending(&names[3])?.0)?;
            let entry = Entry { is_fallback: true, ..entry };
            table::WITH_MATRIX
                .contains(&entry.family.name)
                .then_some((names.len(), (position, entry)))
        };
        let (shortened, (position, Entry { family, is_fallback, .. })) = (names.iter().enumerate())
            .find_map(|(shortened, name)| Some((shortened, find(name)?)))
            .or_else(without_matrix)?;
        let has_other_unit = unit != Some("") && !converts(family);
        Some((family, Rank { has_other_unit, is_fallback, by_name: (shortened, position) }))
    }

    fn entries(&self) -> impl Iterator<Item = Entry<'_>> {
        let added = self.added.iter().map(|(mnemonic, family)| Entry {
            mnemonic,
            family,
            is_fallback: false,
            needs_unit: false,
        });
        added.chain(table::mnemonics().iter().map(|entry| Entry { ..*entry }))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn curve(name: &str, unit: &str) -> Curve {
        Curve::numeric(name, unit, vec![1.0])
    }

    fn family(name: &str, unit: &str) -> Option<&'static str> {
        Aliases::default().family_of(&curve(name, unit)).map(|family| family.name)
    }

    #[test]
    fn names_and_units_tell_the_family() {
        assert_eq!(family("ild", "OHMM"), Some("deep-resistivity"));
        assert_eq!(family("DTSM", "US/F"), Some("shear-sonic"));
        assert_eq!(family("GR_2", ""), Some("gamma-ray"));
        assert_eq!(family("DT_PS", "us/ft"), Some("sonic"));
        assert_eq!(family("RT", "m"), None);
        assert_eq!(family("TENS", "lbf"), None);
    }

    #[test]
    fn measured_curves_outrank_stand_ins_and_predictions() {
        let curves = [
            curve("DT_PS", "us/ft"),
            curve("VP", "m/s"),
            curve("AC", "us/m"),
            curve("DTC", "us/ft"),
        ];
        let found = Aliases::default().candidates(&curves, Family::named("sonic").unwrap());
        assert_eq!(
            found.iter().map(|curve| &curve.name).collect::<Vec<_>>(),
            ["DTC", "AC", "VP", "DT_PS"]
        );
    }

    #[test]
    fn a_name_finds_its_family_in_another_well_but_never_a_prediction() {
        let curves = [curve("ILD", "ohm.m"), curve("DT_PS", "us/ft"), curve("DTS", "us/ft")];
        let found = ["RDEP", "deep-resistivity", "dt_ps", "DTC", "DTS_SYN"]
            .map(|name| Aliases::default().find(&curves, name).map(|curve| curve.name.as_str()));
        assert_eq!(found, [Some("ILD"), Some("ILD"), Some("DT_PS"), None, None]);
    }

    #[test]
    fn a_users_alias_comes_first() {
        let mut aliases = Aliases::default();
        aliases.add("Deep Resistivity", "house_rt").unwrap();
        let curves = [curve("RDEP", "ohm.m"), curve("HOUSE_RT", "ohm.m")];
        assert_eq!(
            aliases.candidates(&curves, Family::named("deep-resistivity").unwrap())[0].name,
            "HOUSE_RT"
        );
        assert!(aliases.add("colour", "X").is_err());
    }

    #[test]
    fn values_settle_a_unit_only_where_one_fits() {
        let fits = |family, values: &[f64]| Family::named(family).unwrap().units_that_fit(values);
        assert_eq!(fits("sonic", &[60.0, 90.0, 110.0]), ["us/ft"]);
        assert_eq!(fits("sonic", &[250.0, 400.0]), ["us/m"]);
        assert_eq!(fits("sonic", &[160.0, 180.0]), ["us/ft", "us/m"]);
        assert_eq!(fits("density", &[2300.0]), ["kg/m3"]);
        assert_eq!(fits("neutron", &[0.1, 0.3]), ["v/v"]);
        assert_eq!(fits("depth", &[1000.0, 3000.0]), ["m", "ft"]);
    }

    #[test]
    fn the_table_is_consistent() {
        for family in Family::all() {
            assert!(
                family
                    .usual_units
                    .iter()
                    .all(|unit| Conversion::between(unit, family.unit).is_some())
            );
            assert!(
                family.reciprocal.is_none_or(|name| Family::named(name).is_some()),
                "{}",
                family.name
            );
        }
        let mut mnemonics: Vec<_> = table::mnemonics().iter().map(|entry| entry.mnemonic).collect();
        assert!(table::FALLBACKS.iter().all(|(name, _)| Family::named(name).is_some()));
        mnemonics.sort();
        assert_eq!(mnemonics.windows(2).find(|pair| pair[0] == pair[1]), None);
    }
}
