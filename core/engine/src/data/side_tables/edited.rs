//! A well's zones after the dashboard's edits, where `--tops` names a file of those.

use sondeo_formats::Loaded;
use sondeo_model::{Datum, Error, Result, Zone};

use super::{SideTables, Subject};
use crate::data::top_edits::{WellTops, written_ms};

impl SideTables {
    /// Like [`Self::zones`], for a well whose depths are vertical and count from this datum.
    pub(crate) fn zones_along(
        &self,
        subject: Subject<'_>,
        unit: &str,
        vertical_from: Option<Datum>,
    ) -> Result<Option<Loaded<Vec<Zone>>>> {
        let in_file = self.zones_in_file(subject, unit, vertical_from)?;
        if self.top_edits.wells.is_empty() {
            return Ok(in_file);
        }
        let zones = in_file.as_ref().map_or(&[][..], |read| &read.value);
        let well = WellTops {
            id: &subject.well.id(),
            unit,
            zones,
            written_ms: self.tops_written_ms(subject),
        };
        let Some(mut edited) = self.top_edits.apply(well)? else { return Ok(in_file) };
        edited.warnings.splice(..0, in_file.into_iter().flat_map(|read| read.warnings));
        Ok(Some(edited))
    }

    /// When the file of the well's tops was last written, in milliseconds since 1970.
    #[doc(hidden)]
    pub fn tops_written_ms(&self, subject: Subject<'_>) -> Option<u64> {
        written_ms(&self.tops.of(subject).ok()??.0.path)
    }

    pub(crate) fn no_tops(&self, subject: Subject<'_>) -> Error {
        match self.tops.files.is_empty() && !self.top_edits.wells.is_empty() {
            true => Error::new(format!("the project has no tops for {}", subject.well.name))
                .remedy("add them in the dashboard, or give a table with --tops FILE"),
            false => self.tops.absence(subject),
        }
    }
}
