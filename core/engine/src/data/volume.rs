//! An open volume, with its survey.

mod crowding;
mod levels;
mod positions;
mod write;

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use sondeo_formats::Loaded;
use sondeo_formats::volume::{Block, Index, VolumeFile, VolumeSource};
use sondeo_model::seismic::{Bin, Outline, TracePlace};
use sondeo_model::{Aliases, Error, Result};

pub(crate) use self::crowding::check_one_surface;
pub(crate) use self::levels::levels_on;
pub(crate) use self::positions::{factor_onto, mismatch};
pub use self::write::write_volume;
pub(crate) use self::write::{NewVolume, Written};
use crate::data::files::{Contents, read_file};
use crate::data::memory::Data;
use crate::data::options::Options;

/// A seismic volume whose traces can be found by their bins. Any number of threads can read it.
pub struct Volume {
    path: PathBuf,
    pub(crate) source: Arc<dyn VolumeSource>,
    outline: Outline,
    index: Index,
    /// Made from every header, once a trace has turned up where `index` did not expect it.
    corrected: OnceLock<Result<Index>>,
}

impl Volume {
    /// Opens a file of any size at once, by reading few of its headers. It fails if the file holds
    /// no seismic traces, or if their sample interval is unknown.
    pub fn open(path: &Path, options: &Options) -> Result<Loaded<Self>> {
        Self::open_with(path, options, false)
    }

    /// With `exact`, it reads every header first.
    pub(crate) fn open_with(path: &Path, options: &Options, exact: bool) -> Result<Loaded<Self>> {
        if let Some(Data::Volume(volume)) = options.held(path) {
            return Self::of(path, volume.clone(), exact, Vec::new());
        }
        let opened = read_file(path, options, &Aliases::default())?;
        let Contents::Volume(file) = opened.value else {
            return Err(Error::new("it holds no seismic traces")
                .in_file(path)
                .remedy("give a SEG-Y file"));
        };
        Self::of(path, Arc::<dyn VolumeFile>::from(file), exact, opened.warnings)
    }

    fn of(
        path: &Path,
        source: Arc<dyn VolumeSource>,
        exact: bool,
        earlier: Vec<String>,
    ) -> Result<Loaded<Self>> {
        let Loaded { value: (outline, index), warnings, .. } =
            source.geometry(exact).map_err(|error| error.in_file(path))?;
        let volume =
            Self { path: path.to_owned(), source, outline, index, corrected: OnceLock::new() };
        Ok(Loaded::new(volume, [earlier, warnings].concat()))
    }

    /// The file.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Its size, samples and survey.
    pub fn outline(&self) -> &Outline {
        &self.outline
    }

    pub(crate) fn traces_at(&self, bin: Bin) -> impl ExactSizeIterator<Item = usize> {
        self.corrected
            .get()
            .and_then(|index| index.as_ref().ok())
            .unwrap_or(&self.index)
            .traces_at(bin)
    }

    /// Adds samples of these traces to a block, reading neighbours in the file together.
    pub(crate) fn read(
        &self,
        traces: &[usize],
        samples: Range<usize>,
        block: &mut Block,
    ) -> Result<()> {
        traces
            .chunk_by(|a, b| a.checked_add(1) == Some(*b))
            .try_for_each(|run| {
                self.source.read(run[0]..run[0].saturating_add(run.len()), samples.clone(), block)
            })
            .map_err(|error| error.in_file(&self.path))
    }

    pub(crate) fn places(&self, block: &Block) -> Vec<TracePlace> {
        block.places(self.outline.survey.numbering).collect()
    }

    /// Replaces a block with samples of the traces in these bins: those at `members` of each gather.
    pub(crate) fn read_bins(
        &self,
        bins: &[Bin],
        members: Range<usize>,
        samples: Range<usize>,
        block: &mut Block,
    ) -> Result<Vec<TracePlace>> {
        let members_of = |bin| self.traces_at(bin).take(members.end).skip(members.start);
        let (expected, traces): (Vec<Bin>, Vec<usize>) =
            bins.iter().flat_map(|&bin| members_of(bin).map(move |trace| (bin, trace))).unzip();
        block.clear();
        self.read(&traces, samples.clone(), block)?;
        let places = self.places(block);
        if places.iter().map(|place| place.bin).eq(expected) {
            return Ok(places);
        }
        let is_first = self.corrected.get().is_none();
        let exact =
            self.corrected.get_or_init(|| self.source.geometry(true).map(|found| found.value.1));
        let grid = |index: &Index| (index.survey().lines(), index.survey().numbering);
        match exact.as_ref().map_err(Clone::clone)? {
            exact if is_first && grid(exact) == grid(&self.index) => {
                self.read_bins(bins, members, samples, block)
            }
            _ => Err(Error::new("some traces have line numbers that do not fit the others'")
                .in_file(&self.path)
                .remedy(
                    "`sondeo info` shows their ranges, and `sondeo convert` crops the strays away",
                )),
        }
    }
}
