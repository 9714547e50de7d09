//! Which flags had a part in what an operation read of a well.

use sondeo_model::Family;
use sondeo_sdk::Input;
use sondeo_sdk::host::{BORE_POSITION, CHECK_SHOTS, ELEVATIONS, Used, VERTICAL_DEPTH};

use super::{Binder, BoundWell};

impl BoundWell {
    /// For a command that is no operation, and uses every curve that it chose.
    pub(super) fn mark_chosen_curves(&self, binder: &Binder<'_>) {
        let families = self.choices.iter().map(|choice| &choice.family);
        families.for_each(|family| binder.options.ledger.mark_item("curve", family));
    }

    /// Likewise, once it has selected the well's rows and added its vertical depths.
    pub(super) fn mark_selection_flags(&self, binder: &Binder<'_>) {
        let ledger = &binder.options.ledger;
        ledger.mark(&["depth", "zone", "deviation", "heads", "datum"]);
        if !binder.options.zones.is_empty() {
            ledger.mark(&["tops", "interpreter"]);
        }
        self.mark_chosen_curves(binder);
    }

    pub(crate) fn mark_used_flags(&self, binder: &Binder<'_>, input: &Input, used: &Used) {
        let (options, ledger) = (binder.options, &binder.options.ledger);
        let read = |column: &str| {
            used.column(column) && self.columns.iter().any(|(name, _)| name == column)
        };
        let is_vertical_read = read(VERTICAL_DEPTH);
        let are_shots_read = CHECK_SHOTS.into_iter().any(read);
        let is_placed = BORE_POSITION.into_iter().chain(ELEVATIONS).any(read) || are_shots_read;
        let is_zoned = used.zones()
            || !options.zones.is_empty()
            || binder.settings.iter().any(|setting| !setting.overrides.is_empty());
        let is_placed = is_placed || is_zoned && binder.tables.has_vertical_tops(self.subject());
        let needs_elevation =
            options.datum.is_some() || binder.tables.survey_has_datum(self.subject());
        let flags = [
            ("tops", is_zoned),
            ("interpreter", is_zoned && !options.tops.is_empty()),
            ("checkshots", are_shots_read),
            ("datum", is_vertical_read),
            ("deviation", is_placed || is_vertical_read),
            ("heads", is_placed || is_vertical_read && needs_elevation),
        ];
        ledger.mark(&["depth", "zone", "by-zone"]);
        flags.iter().filter(|(_, is_used)| *is_used).for_each(|(flag, _)| ledger.mark(&[flag]));
        for (named, _) in &options.curves {
            let serves =
                |family: &str| Family::named(family).is_some_and(|f| f.is_served_by(named));
            let is_read = |family: &str| match family {
                "depth" => true,
                "vertical-depth" => is_vertical_read,
                _ => read(family),
            };
            if self.choices.iter().any(|choice| serves(&choice.family) && is_read(&choice.family))
                || input.all_curves && used.named_curve(named.name)
            {
                ledger.mark_item("curve", named.name);
            }
        }
    }
}
