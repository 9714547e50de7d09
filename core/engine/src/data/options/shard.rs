//! Which part of a volume a run computes, as `--shard` gives it.

use std::ops::Range;

use serde::{Deserialize, Serialize};
use sondeo_model::{Error, Result};

#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub(crate) struct Shard {
    /// From 1.
    pub(crate) shard: usize,
    pub(crate) shards: usize,
}

impl std::str::FromStr for Shard {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let numbers = text.split_once('/').and_then(|(shard, shards)| {
            shard.trim().parse::<u32>().ok().zip(shards.trim().parse::<u32>().ok())
        });
        let (shard, shards) =
            numbers.filter(|(shard, shards)| (1..=*shards).contains(shard)).ok_or_else(|| {
                Error::usage(format!("`{text}` is not a shard"))
                    .remedy("write it like 3/8, counting from 1")
            })?;
        Ok(Self { shard: shard as usize, shards: shards as usize })
    }
}

impl Shard {
    /// This shard's range among so many traces or gathers. It fails if there are fewer than shards.
    pub(crate) fn part_of(self, count: usize) -> Result<Range<usize>> {
        match count < self.shards {
            true => Err(Error::usage(format!(
                "{count} traces or gathers do not make {} shards",
                self.shards
            ))
            .remedy("use fewer")),
            false => Ok(count * (self.shard - 1) / self.shards..count * self.shard / self.shards),
        }
    }
}
