//! The SEG-Y files that a run fills, block by block and in any order.

use std::fs::File;
use std::ops::Range;
use std::sync::{Arc, Mutex};

use sondeo_formats::segy::Rewrite;
use sondeo_model::seismic::{Steps, Traces};
use sondeo_model::{Error, Result};
use sondeo_sdk::host::EmittedTraces;

use super::streams::{Stream, lock};
use super::{Job, Provenance};
use crate::Destination;
use crate::output::{Growing, Staged};
use crate::shards::Label;

pub(super) struct VolumeFiles<'a> {
    job: &'a Job<'a>,
    stem: Option<&'a str>,
    made_by: &'a Provenance,
    files: Mutex<Vec<Arc<VolumeFile<'a>>>>,
    /// Those that came whole, with headers of their own.
    new: Mutex<Vec<(Staged, Destination)>>,
    /// Memory for encoding, kept between blocks.
    spare: Mutex<Vec<Vec<u8>>>,
}

struct VolumeFile<'a> {
    /// The output's name and the measure's.
    key: (String, String),
    /// The samples as the plugin emits them, and those of them that are kept.
    emitted: Steps,
    kept: Range<usize>,
    rewrite: Rewrite<'a, File>,
    destination: Destination,
    staged: Growing,
    /// Of the whole result, those that it holds.
    traces: Range<usize>,
    /// Of each gather, where the traces are not the input's own.
    offsets: Vec<i32>,
    source: &'a Stream,
    filled: Mutex<Vec<Range<usize>>>,
}

fn plugins_fault(cause: &str) -> Error {
    Error::new(format!("the plugin returned a bad result: {cause}"))
        .remedy("this is a fault in the plugin: tell its author")
}

impl<'a> VolumeFiles<'a> {
    pub(super) fn new(job: &'a Job<'a>, stem: Option<&'a str>, made_by: &'a Provenance) -> Self {
        Self {
            job,
            stem,
            made_by,
            files: Mutex::default(),
            new: Mutex::default(),
            spare: Mutex::default(),
        }
    }

    /// Writes traces that have places of their own.
    pub(super) fn write_new(&self, result: EmittedTraces<'_>) -> Result<()> {
        if self.job.checked.options.shard.is_some() {
            return Err(Error::usage("the operation makes its volume whole, so it has no shards")
                .remedy("leave --shard out"));
        }
        let Some(destination) = self.job.destinations.of_volume(&result.measure.name, self.stem)?
        else {
            return Ok(());
        };
        let missing = self.job.checked.options.missing.unwrap_or(f32::NAN);
        let samples = result
            .samples
            .iter()
            .map(|&value| if value.is_nan() { missing } else { value })
            .collect();
        let (traces, note) = (
            Traces::new(result.times, result.places, samples),
            self.made_by.note(&result.measure.name),
        );
        let staged = destination
            .stage(|out| sondeo_formats::segy::write(&traces, &result.measure, &note, out))?;
        lock(&self.new).push((staged, destination));
        Ok(())
    }

    /// Writes traces under the headers that they have in `source`.
    pub(super) fn write(
        &self,
        slot: &str,
        result: &EmittedTraces<'_>,
        source: &'a Stream,
    ) -> Result<()> {
        let Some(file) = self.file(slot, result, source)? else { return Ok(()) };
        let is_alike = result.times == file.emitted
            && result.offsets == file.offsets
            && std::ptr::eq(source, file.source);
        if !is_alike
            || result.traces.start < file.traces.start
            || result.traces.end > file.traces.end
        {
            return Err(plugins_fault("its blocks do not fit one another, or the input"));
        }
        let headers = match result.offsets.len() {
            0 => source.headers(result.traces.clone())?,
            fold => source.first_headers(result.traces.start / fold..result.traces.end / fold)?,
        };
        let traces =
            result.samples.chunks_exact(file.emitted.count).map(|trace| &trace[file.kept.clone()]);
        let (mut bytes, missing) =
            (lock(&self.spare).pop().unwrap_or_default(), self.job.checked.options.missing);
        let offset = file.rewrite.encode(
            result.traces.start,
            &headers,
            traces,
            missing.unwrap_or(f32::NAN),
            &mut bytes,
        )?;
        file.staged.write_at(&bytes, offset - file.rewrite.bytes_of(file.traces.start))?;
        lock(&self.spare).push(bytes);
        lock(&file.filled).push(result.traces.clone());
        Ok(())
    }

    /// The file for a result, begun if need be; `None` where the user asked for no files.
    fn file(
        &self,
        slot: &str,
        result: &EmittedTraces<'_>,
        source: &'a Stream,
    ) -> Result<Option<Arc<VolumeFile<'a>>>> {
        let (mut files, key) = (lock(&self.files), (slot.to_owned(), result.measure.name.clone()));
        if let Some(file) = files.iter().find(|file| file.key == key) {
            return Ok(Some(Arc::clone(file)));
        }
        let Some(destination) = self.job.destinations.of_volume(&key.1, self.stem)? else {
            return Ok(None);
        };
        let (outline, emitted) = (&source.facts.outline, result.times);
        let window = outline.samples.part(source.facts.window.clone(), 1);
        let kept = match window.count == outline.samples.count {
            true => 0..emitted.count,
            false => emitted.within(window.first, window.last()),
        };
        if kept.is_empty() || emitted.step != window.step {
            return Err(plugins_fault(
                "its traces lack the input's interval, or any sample in the window",
            ));
        }
        let note = self.made_by.note(&key.1);
        let rewrite =
            source.volume.reader.rewrite(emitted.part(kept.clone(), 1), &result.measure, &note)?;
        let (gathers, offsets) = (source.gathering.gathers(), result.offsets.clone());
        let (rewrite, traces) = match offsets.len() {
            0 => (rewrite, source.gathering.traces_of(source.dealt.clone())),
            fold => (
                rewrite.regathered(gathers, &offsets),
                source.dealt.start * fold..source.dealt.end * fold,
            ),
        };
        let staged = destination.begin()?;
        staged.write_at(rewrite.head(), 0)?;
        let filled = Mutex::default();
        files.push(Arc::new(VolumeFile {
            key,
            emitted,
            kept,
            rewrite,
            destination,
            staged,
            traces,
            offsets,
            source,
            filled,
        }));
        Ok(files.last().cloned())
    }

    /// The files, once each is seen to have every trace; and those that had no room to say how they were made.
    pub(super) fn finish(self) -> Result<(Vec<Staged>, Vec<Destination>)> {
        let (mut whole, mut unrecorded): (Vec<_>, Vec<_>) = lock(&self.new).drain(..).unzip();
        let (mut growing, mut labels) = (Vec::new(), Vec::new());
        for file in std::mem::take(&mut *lock(&self.files)).into_iter().filter_map(Arc::into_inner)
        {
            let mut filled = std::mem::take(&mut *lock(&file.filled));
            filled.sort_by_key(|traces| (traces.start, traces.end));
            let reached = filled.iter().try_fold(file.traces.start, |reached, traces| {
                (traces.start == reached).then_some(traces.end)
            });
            if reached != Some(file.traces.end) {
                return Err(plugins_fault(&format!(
                    "its {} lacks traces, or repeats some",
                    file.key.1
                )));
            }
            if let Some(shard) = self.job.checked.options.shard {
                let head_bytes = file.rewrite.head().len() as u64;
                let label = Label::new(
                    shard,
                    self.made_by.digest(&file.key.1) + &self.job.plugin.digest(),
                    head_bytes,
                    head_bytes + file.rewrite.bytes_of(file.traces.len()),
                );
                labels.push(label.stage_beside(&file.destination)?);
            }
            unrecorded.extend((!file.rewrite.note_fits()).then_some(file.destination));
            growing.push(file.staged);
        }
        whole.extend(Growing::finish_all(growing)?);
        labels.into_iter().try_for_each(|label| label.commit().map(drop))?;
        Ok((whole, unrecorded))
    }
}
