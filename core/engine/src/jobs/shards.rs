//! Parts of a streamed volume that separate runs write, and their joining.
//!
//! A shard is a volume file with the whole result's file header and some of its traces. A label beside it says which.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use sondeo_model::{Error, Result};

use crate::data::files::{Holds, require_files};
use crate::data::options::{Options, Shard};
use crate::data::output::{Destination, Staged};
use crate::data::paths::{cannot_read, file_name, is_volume_file, read_text_if_any};
use crate::data::record;
use crate::data::watch::Watched;

const VERSION: u32 = 1;
const LABEL: &str = "shard.json";

#[derive(Serialize, Deserialize)]
pub(crate) struct Label {
    version: u32,
    #[serde(flatten)]
    shard: Shard,
    /// The same for the shards of one result, from the same inputs and settings.
    run: String,
    head_bytes: u64,
    bytes: u64,
}

impl Label {
    pub(crate) fn new(shard: Shard, run: String, head_bytes: u64, bytes: u64) -> Self {
        Self { version: VERSION, shard, run, head_bytes, bytes }
    }

    pub(crate) fn stage_beside(&self, shard: &Destination) -> Result<Staged> {
        Destination::new(shard.path().with_extension(LABEL), &[])?
            .stage(|out| Ok(serde_json::to_writer(out, self)?))
    }

    fn of(shard: &Path) -> Result<Self> {
        let refuse = |cause: &str| {
            Error::new(cause)
                .in_file(shard)
                .remedy("run that shard again, and keep its .shard.json beside it")
        };
        let bytes = shard.metadata().map_err(|error| cannot_read(shard, &error))?.len();
        let text = read_text_if_any(&shard.with_extension(LABEL))?
            .ok_or_else(|| refuse("it is not a shard"))?;
        let label = serde_json::from_str::<Self>(&text)
            .ok()
            .filter(|label| label.version == VERSION)
            .ok_or_else(|| refuse("its label is damaged, or is another Sondeo's"))?;
        if label.bytes == bytes {
            Ok(label)
        } else {
            Err(refuse("it is not as long as when it was written"))
        }
    }
}

/// In order, once they are seen to be all those of one run.
fn ordered(files: &[&PathBuf]) -> Result<Vec<(Label, PathBuf)>> {
    let mut shards = files
        .iter()
        .map(|&file| Ok((Label::of(file)?, file.clone())))
        .collect::<Result<Vec<_>>>()?;
    shards.sort_by_key(|(label, _)| label.shard.shard);
    let (first, first_file) = &shards[0];
    if let Some((_, other)) = shards
        .iter()
        .find(|(label, _)| (&label.run, label.shard.shards) != (&first.run, first.shard.shards))
    {
        return Err(Error::new(format!("it is not of the same run as {}", first_file.display()))
            .in_file(other)
            .remedy("run all the shards with the same files and flags"));
    }
    if let Some(pair) =
        shards.windows(2).find(|pair| pair[0].0.shard.shard == pair[1].0.shard.shard)
    {
        return Err(Error::new(format!("it is the same shard as {}", pair[0].1.display()))
            .in_file(&pair[1].1)
            .remedy("give each once"));
    }
    let is_there = |number: &usize| {
        shards.binary_search_by_key(number, |(label, _)| label.shard.shard).is_ok()
    };
    match (1..=first.shard.shards)
        .filter(|number| !is_there(number))
        .take(50)
        .map(|number| number.to_string())
        .collect::<Vec<_>>()
    {
        missing if missing.is_empty() => Ok(shards),
        missing => Err(Error::new(format!(
            "of the {} shards of {}, these are missing: {}",
            first.shard.shards,
            file_name(first_file),
            missing.join(", ")
        ))
        .remedy("run them, and give them too")),
    }
}

/// Joins shards into the bytes that one run gives, and returns the files written. Of folders, the files of each name are joined, into a folder.
pub fn merge(shards: &[PathBuf], output: &Path) -> Result<Vec<PathBuf>> {
    merge_sparing(shards, output, &[])
}

/// Joins shards as [`merge`] does, but never in place of one of `inputs`, the files that they were made from.
pub fn merge_sparing(
    shards: &[PathBuf],
    output: &Path,
    inputs: &[PathBuf],
) -> Result<Vec<PathBuf>> {
    let (files, mut groups) = (
        require_files(shards, &Options::default(), |holds| holds == Holds::Seismic)?,
        BTreeMap::<PathBuf, Vec<_>>::new(),
    );
    let watched: Vec<Watched> = files.iter().map(|file| Watched::new(file)).collect();
    let spared = [&files, inputs].concat();
    let is_one_file = is_volume_file(output);
    files.iter().for_each(|file| {
        groups
            .entry(if is_one_file { output.to_owned() } else { output.join(file_name(file)) })
            .or_default()
            .push(file)
    });
    let groups = groups
        .into_iter()
        .map(|(path, parts)| Ok((Destination::new(path, &spared)?, ordered(&parts)?)))
        .collect::<Result<Vec<_>>>()?;
    let (mut volumes, mut records) = (Vec::new(), Vec::new());
    for (destination, shards) in &groups {
        volumes.push(destination.stage(|out| {
            shards.iter().try_for_each(|(label, path)| {
                let mut file = File::open(path)?;
                let start = file.seek(SeekFrom::Start(if label.shard.shard == 1 {
                    0
                } else {
                    label.head_bytes
                }))?;
                io::copy(
                    &mut io::BufReader::with_capacity(
                        1 << 20,
                        file.take(label.bytes.saturating_sub(start)),
                    ),
                    out,
                )
                .map(drop)
            })
        })?);
        let made_by = record::of(&shards[0].1).and_then(|path| record::read(&path));
        if made_by.is_some() || record::is_there_for(destination) {
            records.push(record::stage(destination, made_by.as_ref(), None)?);
        }
    }
    watched.iter().try_for_each(Watched::require_unchanged)?;
    records.into_iter().try_for_each(|record| record.commit().map(drop))?;
    volumes.into_iter().map(Staged::commit).collect()
}
