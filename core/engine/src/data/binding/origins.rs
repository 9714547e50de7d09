//! What a run's results owe to predictions, and what its user is told of that.

use sondeo_model::{Curve, Lineage, Origin};
use sondeo_sdk::host::{ALL_CURVES, CurveRole, item_of};

use super::{Binder, BoundWell};

impl BoundWell {
    /// The curves that the operation asked for by family or by parameter, or that `--curve` names.
    pub(crate) fn sources<'a>(&'a self, binder: &'a Binder<'_>) -> impl Iterator<Item = &'a Curve> {
        let takes_all = self.columns.iter().any(|(name, _)| item_of(name).0 == ALL_CURVES);
        let named = binder.options.curves.iter().map(|(_, name)| name).filter(move |_| takes_all);
        let chosen = self.choices.iter().map(|choice| &choice.name);
        chosen.chain(named).filter_map(|name| self.well.curve(name))
    }

    /// A result with its origin settled. A new version of a curve rests on the earlier version. A
    /// new curve rests on all the sources, unless the plugin has said on which.
    pub(crate) fn with_origin(&self, binder: &Binder<'_>, role: CurveRole, curve: &Curve) -> Curve {
        let earlier = self.well.curve(&curve.name).filter(|_| role != CurveRole::Added);
        // A plugin that traces nothing may know nothing of these facts either.
        let curve =
            &match earlier.filter(|_| !curve.lineage().traced && curve.measurement().is_plain()) {
                Some(earlier) => curve.clone().with_measurement(earlier.measurement()),
                None => curve.clone(),
            };
        let curve = match earlier {
            _ if curve.lineage().traced => curve.clone(),
            Some(earlier) => curve.clone().with_lineage(match earlier.origin() {
                _ if curve.is_predicted() && !earlier.is_predicted() => curve.lineage(),
                Origin::Measured if role == CurveRole::Edited => Lineage::of(Origin::Edited),
                _ => earlier.lineage(),
            }),
            None => curve.clone().computed_from(self.sources(binder)),
        };
        // The range flag is renamed with the earlier version of a predicted log, so the new one must name that.
        let flagged = earlier.filter(|earlier| {
            role == CurveRole::Edited && earlier.is_stand_in() && curve.is_predicted()
        });
        untraced(match flagged {
            Some(earlier) => curve.computed_from([earlier]),
            None => curve,
        })
    }

    /// Warns of each source that is computed from a prediction, and of the rows that are flagged
    /// as out of range in any prediction that the sources or these results rest on.
    pub(crate) fn prediction_warnings<'a>(
        &'a self,
        binder: &'a Binder<'_>,
        results: impl Iterator<Item = &'a Curve>,
    ) -> Vec<String> {
        let mut derived: Vec<&Curve> = self
            .sources(binder)
            .filter(|curve| curve.is_predicted() && !curve.is_stand_in())
            .collect();
        derived.sort_by_key(|curve| &curve.name);
        derived.dedup_by_key(|curve| &curve.name);
        let mut predictions: Vec<String> =
            self.sources(binder).flat_map(Curve::predictions).collect();
        predictions.extend(results.flat_map(|curve| curve.lineage().predicted_from));
        predictions.sort();
        predictions.dedup();
        let not_measured = |curve: &Curve| {
            let mut others = curve.predictions();
            others.retain(|name| *name != curve.name);
            match others.is_empty() {
                true => format!("{} is a prediction, not a measurement", curve.name),
                false => format!(
                    "{} is a prediction, as it is computed from {}",
                    curve.name,
                    others.join(" and ")
                ),
            }
        };
        let flagged = |name: &String| {
            let flag = self.selected(self.well.curve(&format!("{name}_FLAG"))?);
            let (rows, count) = (
                flag.summary().non_null,
                flag.numbers()?.iter().filter(|&&value| value > 0.0).count(),
            );
            let meaning = Some(flag.unmarked_description()).filter(|text| !text.is_empty());
            let meaning = meaning.map(|text| format!(" ({text})")).unwrap_or_default();
            (count > 0).then(|| {
                format!("the results rest on {name}, and are doubtful in the {count} of its {rows} rows that {} marks{meaning}", flag.name)
            })
        };
        derived
            .into_iter()
            .map(not_measured)
            .chain(predictions.iter().filter_map(flagged))
            .collect()
    }
}

/// What a plugin traced holds for one run only.
pub(crate) fn untraced(curve: Curve) -> Curve {
    let mut lineage = curve.lineage();
    lineage.traced = false;
    curve.with_lineage(lineage)
}
