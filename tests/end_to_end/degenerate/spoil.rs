//! Copies of a folder in which every well, volume or map has one fault.

use std::path::{Path, PathBuf};

use crate::sandbox::Sandbox;

const SEGY_HEADERS: usize = 3600;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Sort {
    Wells,
    Volumes,
    Tables,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Fault {
    Null,
    Zero,
    /// Each log or column keeps one of its values throughout.
    Constant,
    /// One row, or one trace.
    OneRow,
    /// Every row at one depth, or one sample in each trace.
    OneDepth,
    /// Every other trace is flagged dead.
    DeadTraces,
}

use Fault::{Constant, DeadTraces, Null, OneDepth, OneRow, Zero};
use Sort::{Tables, Volumes, Wells};

#[rustfmt::skip]
pub(super) const ALL: [(Sort, Fault); 15] = [
    (Wells, Null), (Wells, Zero), (Wells, Constant), (Wells, OneRow), (Wells, OneDepth),
    (Volumes, Null), (Volumes, Zero), (Volumes, Constant), (Volumes, OneRow), (Volumes, OneDepth), (Volumes, DeadTraces),
    (Tables, Null), (Tables, Zero), (Tables, Constant), (Tables, OneRow),
];

impl Sort {
    /// Whether an input of this kind reads such files.
    pub(super) fn feeds(self, kind: &str) -> bool {
        match self {
            Wells => kind == "well",
            Volumes => kind == "volume",
            Tables => ["horizon", "grid", "lines"].contains(&kind),
        }
    }
}

fn files(folder: &Path) -> Vec<PathBuf> {
    let entries = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    entries.flat_map(|path| if path.is_dir() { files(&path) } else { vec![path] }).collect()
}

pub(super) fn traces(file: &[u8]) -> impl Iterator<Item = &[u8]> {
    assert_eq!(file[3224..3226], [0, 5], "IEEE floats");
    let samples = usize::from(u16::from_be_bytes([file[3220], file[3221]]));
    file[SEGY_HEADERS..].chunks(240 + 4 * samples)
}

/// The header and the rows of a LAS file.
fn split_las(text: &str) -> (&str, Vec<Vec<&str>>) {
    let start = text.find("\n~A").unwrap() + 1;
    let (header, rows) = text.split_at(start + text[start..].find('\n').unwrap() + 1);
    (header, rows.lines().map(|row| row.split_whitespace().collect()).collect())
}

fn joined(header: &str, rows: &[Vec<&str>], separator: &str) -> Vec<u8> {
    let rows: String = rows.iter().map(|row| row.join(separator) + "\n").collect();
    (header.to_owned() + &rows).into()
}

/// Keeps every eighth row of each well and every other line of each volume, so that the sweep is quick.
pub(super) fn thin(field: &Sandbox) {
    for path in files(&field.path("")) {
        let bytes = std::fs::read(&path).unwrap();
        let thinned = match path.extension().unwrap().to_str().unwrap() {
            "las" => {
                let (header, rows) = split_las(str::from_utf8(&bytes).unwrap());
                joined(header, &rows.into_iter().step_by(8).collect::<Vec<_>>(), " ")
            }
            "sgy" => {
                let kept =
                    traces(&bytes).filter(|trace| trace[191] % 2 == 0 && trace[195] % 2 == 0);
                [&bytes[..SEGY_HEADERS]].into_iter().chain(kept).collect::<Vec<_>>().concat()
            }
            _ => continue,
        };
        std::fs::write(path, thinned).unwrap();
    }
}

/// Spoils the columns from `first` on. The rows that are kept lie in the demo field's reservoir.
fn spoil_rows(rows: &mut Vec<Vec<&str>>, first: usize, fault: Fault, null: &'static str) {
    let typical = rows[rows.len() * 3 / 5].clone();
    if fault == OneRow {
        *rows = vec![typical.clone()];
    }
    for row in rows {
        match fault {
            Null => row[first..].fill(null),
            Zero => row[first..].fill("0"),
            Constant => row[first..].copy_from_slice(&typical[first..]),
            OneDepth => row[0] = typical[0],
            OneRow | DeadTraces => {}
        }
    }
}

fn spoil_volume(file: &[u8], fault: Fault) -> Vec<u8> {
    let mut spoilt = file[..SEGY_HEADERS].to_vec();
    let all: Vec<&[u8]> = traces(file).collect();
    let middle = all.len() / 2;
    for (number, trace) in
        if fault == OneRow { &all[middle..=middle] } else { &all[..] }.iter().enumerate()
    {
        let mut trace = trace.to_vec();
        let fill = |trace: &mut [u8], sample: &[u8]| {
            trace[240..].chunks_mut(4).for_each(|to| to.copy_from_slice(sample))
        };
        match fault {
            Null => fill(&mut trace, &f32::NAN.to_be_bytes()),
            Zero => fill(&mut trace, &[0; 4]),
            Constant => fill(&mut trace, &all[middle][240 + (all[0].len() - 240) / 8 * 4..][..4]),
            OneDepth => {
                trace.truncate(244);
                trace[114..116].copy_from_slice(&[0, 1]);
                spoilt[3220..3222].copy_from_slice(&[0, 1]);
                spoilt[3268..3272].fill(0);
            }
            DeadTraces if number % 2 == 0 => trace[28..30].copy_from_slice(&[0, 2]),
            OneRow | DeadTraces => {}
        }
        spoilt.extend(trace);
    }
    spoilt
}

pub(super) fn copy(field: &Sandbox, sort: Sort, fault: Fault) -> Sandbox {
    let copy = Sandbox::new();
    for path in files(&field.path("")) {
        let name = path.strip_prefix(field.path("")).unwrap().to_str().unwrap();
        let is_map =
            ["horizons/", "polygons/", "heads."].iter().any(|start| name.starts_with(start));
        let text = || std::fs::read_to_string(&path).unwrap();
        match (sort, path.extension().unwrap().to_str().unwrap()) {
            (Wells, "las") => {
                let text = text();
                let (header, mut rows) = split_las(&text);
                spoil_rows(&mut rows, 1, fault, "-999.25");
                copy.write(name, joined(header, &rows, " "));
            }
            (Volumes, "sgy") => {
                copy.write(name, spoil_volume(&std::fs::read(&path).unwrap(), fault))
            }
            (Tables, "csv") if is_map => {
                let text = text();
                let (header, rows) = text.split_at(text.find('\n').unwrap() + 1);
                let mut rows: Vec<Vec<&str>> =
                    rows.lines().map(|row| row.split(',').collect()).collect();
                let last = rows[0].len() - 1;
                spoil_rows(&mut rows, last, fault, "");
                copy.write(name, joined(header, &rows, ","));
            }
            _ => {
                std::fs::create_dir_all(copy.path(name).parent().unwrap()).unwrap();
                std::fs::hard_link(&path, copy.path(name)).unwrap();
            }
        }
    }
    copy
}
