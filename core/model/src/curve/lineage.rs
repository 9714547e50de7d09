//! A curve's origin, and the marks in its name and description that show it to other programs.

use super::{Curve, Lineage, Origin, without_run_number};

/// Name endings that mark a predicted log even where a format has no room for a description.
pub(crate) const PREDICTED_SUFFIXES: [&str; 6] = ["_PS", "_SYN", "_PRED", "_P10", "_P90", "_SUB"];
/// How the description of any prediction starts, whoever wrote it.
const PREDICTED: &str = "Predicted";
const STAND_IN_MARK: &str = "Predicted, not measured.";
const DERIVED_MARK: &str = "Predicted, as it is computed from a prediction.";
const COPY_MARK: &str = "Converted from ";

impl Curve {
    /// How the curve came to be.
    pub fn origin(&self) -> Origin {
        match self.has_predicted_name() || self.description.starts_with(PREDICTED) {
            true => Origin::Predicted,
            false => self.lineage.origin,
        }
    }

    /// Sets the origin. [`Origin::Predicted`] does what [`Self::predicted`] does.
    #[must_use]
    pub fn with_origin(self, origin: Origin) -> Self {
        match origin {
            Origin::Predicted => self.predicted(),
            _ => self.with_lineage(Lineage::of(origin)),
        }
    }

    /// Marks the curve as a predicted log, which stands in for a measurement. Operations take such
    /// a curve only where the user names it, or where they declare that a prediction will do.
    #[must_use]
    pub fn predicted(self) -> Self {
        let lineage = Lineage { origin: Origin::Predicted, stand_in: true, ..self.lineage() };
        self.with_lineage(lineage)
    }

    /// States all the curves that this one is computed from. It is a prediction if any of them is.
    ///
    /// Without this, the host takes a new curve to depend on every curve that the operation asked for.
    #[must_use]
    pub fn computed_from<'a>(self, sources: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut lineage = Lineage { traced: true, ..self.lineage() };
        if lineage.origin == Origin::Measured {
            lineage.origin = Origin::Computed;
        }
        for source in sources.into_iter().filter(|source| source.is_predicted()) {
            // The seismic, and not the log, vouches for a tied time.
            if lineage.origin != Origin::Tied {
                lineage.origin = Origin::Predicted;
                lineage.predicted_from.extend(source.predictions());
            }
        }
        lineage.predicted_from.sort();
        lineage.predicted_from.dedup();
        self.with_lineage(lineage)
    }

    /// Whether the curve is a predicted log, or is computed from one.
    pub fn is_predicted(&self) -> bool {
        self.origin() == Origin::Predicted
    }

    /// Whether the curve is itself a predicted log, such as a pseudo-sonic.
    #[doc(hidden)]
    pub fn is_stand_in(&self) -> bool {
        let text = &self.description;
        self.lineage.stand_in
            || self.has_predicted_name()
            || text.starts_with(PREDICTED) && !text.starts_with(DERIVED_MARK)
    }

    /// The names of the predicted logs that the curve rests on: its own too, if it is one.
    #[doc(hidden)]
    pub fn predictions(&self) -> Vec<String> {
        let itself = self.is_stand_in().then_some(&self.name);
        self.lineage.predicted_from.iter().chain(itself).cloned().collect()
    }

    /// The origin in full.
    #[doc(hidden)]
    pub fn lineage(&self) -> Lineage {
        Lineage { origin: self.origin(), stand_in: self.is_stand_in(), ..self.lineage.clone() }
    }

    /// Sets the origin in full, and makes the description agree with it.
    #[doc(hidden)]
    #[must_use]
    pub fn with_lineage(self, lineage: Lineage) -> Self {
        let text = self.unmarked_description();
        let mark = match lineage.origin {
            Origin::Predicted if !lineage.stand_in => DERIVED_MARK,
            Origin::Predicted if !text.starts_with(PREDICTED) => STAND_IN_MARK,
            _ => return Self { description: text.to_owned(), lineage, ..self },
        };
        Self { description: format!("{mark} {text}").trim_end().to_owned(), lineage, ..self }
    }

    /// The description without the words that Sondeo puts before that of a prediction.
    #[doc(hidden)]
    pub fn unmarked_description(&self) -> &str {
        let unmarked = |mark| self.description.strip_prefix(mark).map(str::trim_start);
        unmarked(STAND_IN_MARK).or_else(|| unmarked(DERIVED_MARK)).unwrap_or(&self.description)
    }

    fn has_predicted_name(&self) -> bool {
        let name = self.name.to_ascii_uppercase();
        PREDICTED_SUFFIXES.iter().any(|suffix| without_run_number(&name).ends_with(suffix))
    }

    /// Describes the curve as another of the well in other units. Operations prefer the source, which
    /// may since have been edited or predicted anew.
    #[must_use]
    pub fn copy_of(self, source: &str) -> Self {
        self.described(format!("{COPY_MARK}{source}"))
    }

    pub(crate) fn is_copy(&self) -> bool {
        self.description.contains(COPY_MARK)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn curve(name: &str) -> Curve {
        Curve::numeric(name, "", vec![])
    }

    #[test]
    fn a_prediction_is_known_by_description_or_name() {
        assert!(curve("DT").predicted().is_predicted());
        assert!(curve("DT").described("Predicted by hand").is_stand_in());
        assert!(curve("dt_ps").is_predicted() && curve("DT_PS_2").is_predicted());
        assert!(!curve("DT").is_predicted() && !curve("DTPS").is_predicted());
    }

    #[test]
    fn what_is_computed_from_a_prediction_is_one_however_indirectly() {
        let porosity = curve("PHIT").described("Porosity").computed_from([&curve("RHOB_SYN")]);
        let saturation = curve("SW").computed_from([&curve("RT"), &porosity, &porosity]);
        assert!(saturation.is_predicted() && !saturation.is_stand_in());
        assert_eq!(saturation.predictions(), ["RHOB_SYN"]);
        assert!(porosity.description.starts_with("Predicted"));
        assert_eq!(porosity.unmarked_description(), "Porosity");
        assert_eq!(curve("VSH").computed_from([&curve("GR")]).origin(), Origin::Computed);
    }

    #[test]
    fn a_tie_stays_one_whatever_sonic_it_began_with() {
        let times = curve("TWT").with_origin(Origin::Tied).computed_from([&curve("DT_PS")]);
        assert_eq!(times.origin(), Origin::Tied);
    }
}
