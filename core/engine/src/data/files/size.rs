//! Refusing a file that is too large to hold in memory, before it is read.

use std::fs::{self, File};
use std::os::unix::fs::FileExt;
use std::path::Path;

use sondeo_model::{Error, Result};

/// A smaller file is read without asking whether it will fit.
const SMALL_BYTES: u64 = 16 << 20;
const SAMPLE_BYTES: usize = 64 << 10;
const REMEDY: &str = "split it, or export fewer rows or curves";

/// How large a kind of file may be, and what it costs in memory beside its own bytes.
pub(super) struct Limit {
    name: &'static str,
    gibibytes: u64,
    /// The least that each value of a text file takes; `None` for a binary file.
    bytes_a_value: Option<u64>,
}

pub(super) const LAS: Limit = Limit { name: "a LAS file", gibibytes: 4, bytes_a_value: Some(8) };
pub(super) const DLIS: Limit = Limit { name: "a DLIS file", gibibytes: 4, bytes_a_value: None };
pub(super) const TABLE: Limit =
    Limit { name: "a table or other text", gibibytes: 1, bytes_a_value: Some(16) };

impl Limit {
    pub(super) fn bytes(&self) -> u64 {
        self.gibibytes << 30
    }

    pub(super) fn exceeded(&self) -> Error {
        let Self { name, gibibytes, .. } = self;
        Error::new(format!("it is larger than {gibibytes} GiB, which is the limit for {name}"))
            .remedy(REMEDY)
    }

    /// Fails if the file is past the limit, or is sure to need more memory than this process may have.
    pub(super) fn check(&self, file: &File, length: u64) -> Result<()> {
        if length > self.bytes() {
            return Err(self.exceeded());
        }
        if length < SMALL_BYTES {
            return Ok(());
        }
        let needed =
            length + self.bytes_a_value.map_or(length, |bytes| bytes * values_in(file, length));
        if can_have(needed) {
            return Ok(());
        }
        Err(Error::new(format!(
            "reading it takes at least {} MB of memory, which is more than this process may have",
            needed / 1_000_000
        ))
        .remedy(format!("{REMEDY}; or run with more memory")))
    }
}

/// About how many values a text file has, by a sample from its middle.
fn values_in(file: &File, length: u64) -> u64 {
    let mut sample = vec![0; SAMPLE_BYTES];
    let read = file.read_at(&mut sample, length / 2).unwrap_or(0);
    let cells = sample[..read].split(|byte| byte.is_ascii_whitespace() || b",;".contains(byte));
    length * cells.filter(|cell| !cell.is_empty()).count() as u64 / SAMPLE_BYTES as u64
}

/// Reserving memory, without touching it, meets the limits of `ulimit` and of the machine. That of a
/// container or a Slurm job shows only when the process is killed, so it is looked up.
fn can_have(bytes: u64) -> bool {
    let mut trial = Vec::<u8>::new();
    let is_granted = usize::try_from(bytes).is_ok_and(|bytes| trial.try_reserve(bytes).is_ok());
    std::hint::black_box(trial);
    let groups = fs::read_to_string("/proc/self/cgroup").unwrap_or_default();
    let group = groups.lines().find_map(|line| line.strip_prefix("0::/")).unwrap_or_default();
    let most = |group: &Path| {
        let limit = Path::new("/sys/fs/cgroup").join(group).join("memory.max");
        fs::read_to_string(limit).ok()?.trim().parse::<u64>().ok()
    };
    is_granted && Path::new(group).ancestors().filter_map(most).all(|most| bytes <= most)
}
