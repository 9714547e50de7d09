//! Writing a volume, to a file of any format or to memory.

use std::sync::Arc;

use sondeo_formats::volume::{
    FORMATS, Finished, MemoryVolume, Plan, TraceHeaders, VolumeSink, format_of,
};
use sondeo_model::seismic::{Measure, TracePlace, Traces};
use sondeo_model::{Error, Result};

use crate::data::output::{Destination, Growing};
use crate::data::paths::extension;

/// A volume that is being written.
pub(crate) struct NewVolume<'a> {
    pub(crate) sink: Box<dyn VolumeSink + 'a>,
    file: Option<(Destination, Arc<Growing>)>,
}

/// A volume that has all its traces.
pub(crate) enum Written {
    /// See [`Finished::File`]. The file is still under its temporary name.
    File {
        destination: Destination,
        file: Growing,
        head_bytes: u64,
        bytes: u64,
        has_note: bool,
    },
    Memory(MemoryVolume),
}

impl<'a> NewVolume<'a> {
    /// Begins a file in the format that its name ends in or, with no destination, a volume in memory.
    pub(crate) fn begin(plan: Plan<'a>, destination: Option<Destination>) -> Result<Self> {
        let Some(destination) = destination else {
            return Ok(Self { sink: MemoryVolume::create(plan)?, file: None });
        };
        let format = format_of(&extension(destination.path())).unwrap_or(&FORMATS[0]);
        let file = Arc::new(destination.begin()?);
        let sink = (format.create)(plan, file.clone())
            .map_err(|error| error.in_file(destination.path()))?;
        Ok(Self { sink, file: Some((destination, file)) })
    }

    /// Writes all the traces of a volume that has no source, one after another in `samples`.
    pub(crate) fn whole(
        plan: Plan<'a>,
        destination: Option<Destination>,
        places: Vec<TracePlace>,
        samples: &[f32],
    ) -> Result<Written> {
        let traces: Vec<&[f32]> = samples.chunks(plan.samples.count.max(1)).collect();
        let volume = Self::begin(plan, destination)?;
        volume.sink.write(0, &TraceHeaders { places, bytes: Vec::new() }, &traces)?;
        volume.finish()
    }

    pub(crate) fn finish(self) -> Result<Written> {
        let finished = self.sink.finish()?;
        let file =
            self.file.and_then(|(destination, file)| Some((destination, Arc::into_inner(file)?)));
        match (finished, file) {
            (Finished::Memory(volume), _) => Ok(Written::Memory(volume)),
            (Finished::File { head_bytes, bytes, has_note }, Some((destination, file))) => {
                Ok(Written::File { destination, file, head_bytes, bytes, has_note })
            }
            _ => Err(Error::new("the volume's file is still being written")),
        }
    }
}

/// Writes traces in two-way time, in the format that the destination's name ends in.
pub fn write_volume(
    traces: &Traces,
    measure: Measure,
    note: &str,
    destination: &Destination,
) -> Result<()> {
    let plan = Plan::new(traces.times_ms, traces.places.len(), measure, note.to_owned());
    if let Written::File { file, .. } =
        NewVolume::whole(plan, Some(destination.clone()), traces.places.clone(), &traces.samples)?
    {
        Growing::finish_all(vec![file])?
            .into_iter()
            .try_for_each(|file| file.commit().map(drop))?;
    }
    Ok(())
}
