//! Edits to tops, kept as changes to the user's file so that later corrections to it still apply.

mod boundaries;
mod edit;
mod replay;

use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::time::UNIX_EPOCH;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use sondeo_formats::Loaded;
use sondeo_model::{Conversion, Error, Result, WellId, Zone, same_well};

pub(crate) use self::edit::Edit;
pub use self::edit::TopChange;
use self::replay::Replay;
use crate::data::files::read_bytes;
use crate::data::paths::extension;
use crate::data::toml_text::check_version;

const VERSION: u32 = 1;

/// A well, and its zones as the user's tops file gives them.
#[derive(Clone, Copy)]
pub struct WellTops<'a> {
    /// Which well it is.
    pub id: &'a WellId,
    /// The unit of its depths.
    pub unit: &'a str,
    /// Empty where no file has the well.
    pub zones: &'a [Zone],
    /// When that file was last written, in milliseconds since 1970.
    pub written_ms: Option<u64>,
}

/// The edits to any number of wells.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(crate) struct TopEdits {
    pub(crate) wells: Vec<WellEdits>,
}

/// The edits to one well, the oldest first.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct WellEdits {
    pub(crate) well: WellId,
    pub(crate) depth_unit: String,
    /// The zones of the user's file as last read. They stand in where no file has the well.
    #[serde(with = "stored_zones")]
    pub(crate) copy: Vec<Zone>,
    pub(crate) edits: Vec<Edit>,
}

/// Those of the paths of `--tops` that are files of edits, and the rest.
pub(crate) fn edits_and_tables(paths: &[PathBuf]) -> (Vec<PathBuf>, Vec<PathBuf>) {
    paths.iter().cloned().partition(|path| extension(path) == "json")
}

/// When a file was last written, in milliseconds since 1970.
pub(crate) fn written_ms(path: &Path) -> Option<u64> {
    let written = path.metadata().ok()?.modified().ok()?;
    written.duration_since(UNIX_EPOCH).ok()?.as_millis().try_into().ok()
}

impl TopEdits {
    /// The edits of these files, in their order.
    pub(crate) fn read(paths: &[PathBuf]) -> Result<Self> {
        let mut all = Self::default();
        for path in paths {
            let wells = read_versioned::<Self>(path)?.wells;
            wells.into_iter().try_for_each(|well| all.add(well).map_err(|e| e.in_file(path)))?;
        }
        Ok(all)
    }

    fn index_of(&self, id: &WellId) -> Option<usize> {
        let is_spelt_so =
            |known: &WellEdits| known.well.name == id.name && known.well.uwi == id.uwi;
        let exact = self.wells.iter().position(is_spelt_so);
        exact.or_else(|| self.wells.iter().position(|known| is_one_wellbore(&known.well, id)))
    }

    pub(crate) fn of(&self, id: &WellId) -> Option<&WellEdits> {
        self.index_of(id).map(|index| &self.wells[index])
    }

    /// Appends a well's later edits. Their copy of the user's zones replaces the earlier one.
    pub(crate) fn add(&mut self, mut later: WellEdits) -> Result<()> {
        let Some(index) = self.index_of(&later.well) else {
            self.wells.push(later);
            return Ok(());
        };
        let earlier = self.wells[index].in_unit(&later.depth_unit)?.into_owned();
        later.edits.splice(..0, earlier.edits);
        if later.well.uwi.is_none() && earlier.well.uwi.is_some() {
            later.well = earlier.well;
        }
        self.wells[index] = later;
        Ok(())
    }

    /// A well's zones after its edits, with a warning for each edit that the file overrules.
    /// It is `None` where nothing is kept of the well.
    pub(crate) fn apply(&self, well: WellTops<'_>) -> Result<Option<Loaded<Vec<Zone>>>> {
        let Some(known) = self.of(well.id) else { return Ok(None) };
        let (known, name) = (known.in_unit(well.unit)?, &well.id.name);
        let replay = known.replay_on(well);
        let mut warnings: Vec<String> =
            replay.conflicts().map(|conflict| format!("in {name}, {conflict}")).collect();
        if well.zones.is_empty() && !known.copy.is_empty() {
            warnings.push(format!(
                "no tops file that is in use has {name}, so the project's copy of its tops is used"
            ));
        }
        Ok(Some(Loaded::new(replay.zones(), warnings)))
    }

    /// A zone for each name that the edits may give a well. Only the names and levels count.
    pub(crate) fn named_zones(&self) -> Vec<Zone> {
        self.wells.iter().flat_map(|well| well.replay().zones()).collect()
    }
}

impl WellEdits {
    /// A well as the user's file has it, with no edits.
    pub(crate) fn unedited(WellTops { id, unit, zones, .. }: WellTops<'_>) -> Self {
        let mut well = id.clone();
        well.spellings.clear();
        Self { well, depth_unit: unit.to_owned(), copy: zones.to_vec(), edits: Vec::new() }
    }

    /// Fails unless both units are lengths.
    pub(crate) fn in_unit(&self, unit: &str) -> Result<Cow<'_, Self>> {
        if unit == self.depth_unit {
            return Ok(Cow::Borrowed(self));
        }
        let conversion = Conversion::between(&self.depth_unit, unit).ok_or_else(|| {
            let (name, from) = (&self.well.name, &self.depth_unit);
            Error::new(format!(
                "the edited tops of {name}, in `{from}`, do not convert to `{unit}`"
            ))
        })?;
        let mut converted = Self { depth_unit: unit.to_owned(), ..self.clone() };
        let ends = converted.copy.iter_mut().flat_map(|zone| [&mut zone.top, &mut zone.base]);
        ends.chain(converted.edits.iter_mut().flat_map(Edit::depths_mut))
            .for_each(|depth| *depth = conversion.apply(*depth));
        Ok(Cow::Owned(converted))
    }

    /// The edits, made to the copy.
    pub(crate) fn replay(&self) -> Replay {
        Replay::of(&self.copy, None, &self.edits, &self.depth_unit)
    }

    /// The edits, made to the zones of the user's file or, where it has none, to the copy.
    pub(crate) fn replay_on(&self, well: WellTops<'_>) -> Replay {
        match well.zones {
            [] => self.replay(),
            zones => Replay::of(zones, well.written_ms, &self.edits, &self.depth_unit),
        }
    }
}

/// The names must agree, because a sidetrack may share its parent's API number. A project's table
/// of tops gives the UWI for a name where two wells share one.
fn is_one_wellbore(first: &WellId, second: &WellId) -> bool {
    let agree = |a: &String, b: &String| a == b || same_well(a, b);
    match (&first.uwi, &second.uwi) {
        (Some(a), Some(b)) if !agree(a, b) => false,
        _ if agree(&first.name, &second.name) => true,
        (Some(uwi), None) => agree(uwi, &second.name),
        (None, Some(uwi)) => agree(uwi, &first.name),
        _ => false,
    }
}

/// The text of a file that [`read_versioned`] reads.
pub(crate) fn versioned_text(content: &impl Serialize) -> Result<String> {
    #[derive(Serialize)]
    struct Versioned<T> {
        version: u32,
        #[serde(flatten)]
        content: T,
    }
    let text = serde_json::to_string(&Versioned { version: VERSION, content });
    text.map(|text| text + "\n")
        .map_err(|error| Error::new(format!("the edits cannot be written: {error}")))
}

/// Reads a file of edits. Fails if it is damaged, or of a later version.
pub(crate) fn read_versioned<T: DeserializeOwned>(path: &Path) -> Result<T> {
    #[derive(Deserialize)]
    struct Head {
        version: u64,
    }
    let bytes = read_bytes(path)?;
    let unfit = |error: serde_json::Error| {
        Error::new(format!("it is not a whole file of the dashboard's edits to tops: {error}"))
            .in_file(path)
            .remedy("restore it if it is one; other tops must be a table")
    };
    let version = serde_json::from_slice::<Head>(&bytes).map_err(unfit)?.version;
    check_version(&version.to_string(), VERSION).map_err(|error| error.in_file(path))?;
    serde_json::from_slice(&bytes).map_err(unfit)
}

/// Each zone as its name, level, top and base. JSON has no infinity, so an open base is null.
mod stored_zones {
    use serde::{Deserialize, Deserializer, Serializer};
    use sondeo_model::Zone;

    pub(super) fn serialize<S: Serializer>(zones: &[Zone], out: S) -> Result<S::Ok, S::Error> {
        out.collect_seq(zones.iter().map(|Zone { name, level, top, base, .. }| {
            (name, level, top, base.is_finite().then_some(base))
        }))
    }

    pub(super) fn deserialize<'de, D: Deserializer<'de>>(input: D) -> Result<Vec<Zone>, D::Error> {
        let rows = Vec::<(String, String, f64, Option<f64>)>::deserialize(input)?.into_iter();
        Ok(rows
            .map(|(name, level, top, base)| {
                Zone::new(name, level, top, base.unwrap_or(f64::INFINITY))
            })
            .collect())
    }
}
