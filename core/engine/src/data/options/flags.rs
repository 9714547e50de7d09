//! The list of the engine's flags.

use sondeo_sdk::{Kind, Operation};

/// What a flag is about.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum FlagGroup {
    /// The rows, depths and curves of a well.
    Wells,
    /// How to read logs and tables.
    Reading,
    /// How to read a seismic file.
    Seismic,
    /// The samples of a volume that an operation reads or writes.
    Volumes,
    /// Sharing a run among machines.
    Cluster,
}

/// A flag that belongs to the engine.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct HostFlag {
    /// Without its dashes.
    pub name: &'static str,
    /// What its value looks like, such as `A..B` or `FILE`; empty for a switch.
    pub value_name: &'static str,
    /// One line.
    pub help: &'static str,
    /// Whether it can be given several times.
    pub repeatable: bool,
    /// What it is about.
    pub group: FlagGroup,
}

use FlagGroup::{Cluster, Reading, Seismic, Volumes, Wells};

const fn once(
    group: FlagGroup,
    name: &'static str,
    value_name: &'static str,
    help: &'static str,
) -> HostFlag {
    HostFlag { name, value_name, help, repeatable: false, group }
}

const fn many(
    group: FlagGroup,
    name: &'static str,
    value_name: &'static str,
    help: &'static str,
) -> HostFlag {
    HostFlag { repeatable: true, ..once(group, name, value_name, help) }
}

#[rustfmt::skip]
static FLAGS: &[HostFlag] = &[
    once(Wells, "depth", "A..B", "Only this interval of measured depth; bare numbers are in the file's unit"),
    many(Wells, "zone", "NAME,...", "Only these zones of --tops"),
    many(Wells, "tops", "FILE", "A table of formation tops"),
    many(Wells, "deviation", "FILE", "A deviation survey, for true vertical depth"),
    many(Wells, "heads", "FILE", "A table of well heads, for their positions and elevations"),
    once(Wells, "datum", "DEPTH", "Count vertical depth from here: seabed, ground, sea-level, or a depth below the log's zero"),
    many(Wells, "curve", "FAMILY=NAME", "Use this curve for a family, as in deep-resistivity=ILD"),
    many(Reading, "unit", "NAME=UNIT", "Take a curve or column to be in this unit, as in DEPT=ft"),
    many(Reading, "well", "NAME", "Only this well of a file that holds several"),
    many(Reading, "interpreter", "NAME,...", "Only the tops of these interpreters, sources or versions, the most trusted first"),
    once(Reading, "as", "KIND", "What a table holds: logs, core, tops, heads, check-shots, deviation, horizon, faults, polygons, points or table"),
    many(Reading, "columns", "[FILE=]A,B,C", "Name every column of a table, as in \"MD (m),TWT (s)\""),
    many(Reading, "horizon-name", "[FILE=]NAME", "Only this horizon of a file that holds several; FILE may also be an input, as in base=Fondo"),
    once(Reading, "decimal", "MARK", "A table's decimal mark: point or comma"),
    once(Reading, "null", "N", "The number that means missing in a table, or beside the null of a LAS or DLIS file; NaN for none"),
    once(Reading, "table", "NAME", "The data section of a LAS file that has several, by name or number"),
    once(Reading, "logical-file", "N", "The logical file of a DLIS file, from 1"),
    once(Reading, "frame", "NAME", "The frame of a DLIS file"),
    once(Reading, "channels", "NAME,...", "Only these channels of a DLIS file"),
    once(Seismic, "inline-byte", "BYTE", "Where the trace header has the inline number: 189, or 189:2 for two bytes"),
    once(Seismic, "crossline-byte", "BYTE", "Where it has the crossline number"),
    once(Seismic, "offset-byte", "BYTE", "Where it has the offset or angle"),
    once(Seismic, "x-byte", "BYTE", "Where it has the easting; 73:ibm or 73:ieee for a float"),
    once(Seismic, "y-byte", "BYTE", "Where it has the northing"),
    once(Seismic, "endian", "ORDER", "The byte order: big or little"),
    once(Seismic, "sample-format", "CODE", "The sample format, in place of the binary header's"),
    once(Seismic, "domain", "DOMAIN", "What the samples step through: time or depth"),
    once(Seismic, "interval", "STEP", "The sample interval, as in 4ms or 20m"),
    once(Seismic, "map-unit", "UNIT", "The unit of the coordinates and offsets, in place of the headers': m or ft"),
    once(Seismic, "weighting", "CHOICE", "Whether to apply or ignore the trace weighting factor in bytes 169-170"),
    once(Seismic, "salvage", "", "Read the whole traces of a file whose size does not fit its headers"),
];

/// For operations with parameters that may differ by zone.
const BY_ZONE: HostFlag =
    once(Wells, "by-zone", "FILE", "A table of parameters by well, zone or depth");

/// For operations that ask for it.
const CHECK_SHOTS: HostFlag =
    many(Wells, "checkshots", "FILE", "A table of seismic time against depth");

/// For operations on volumes. Beside wells, `--depth` is theirs.
#[rustfmt::skip]
static VOLUME_FLAGS: [HostFlag; 3] = [
    once(Volumes, "time", "A..B", "Only these two-way times; bare numbers are in ms"),
    once(Volumes, "depth", "A..B", "Only these depths of a volume in depth; bare numbers are in its unit"),
    once(Volumes, "missing", "N", "Write this number in place of NaN, for programs that cannot read that"),
];

/// For operations that take volumes and give nothing else.
const SHARD: HostFlag = once(
    Cluster,
    "shard",
    "I/N",
    "Write only the Ith of N parts, from 1, for `sondeo merge` to join",
);

impl HostFlag {
    /// Every flag that is not for operations alone.
    pub fn all() -> &'static [Self] {
        FLAGS
    }

    /// The flags that an operation gets from the engine. Its own parameters keep their names.
    pub fn of(operation: &Operation) -> Vec<Self> {
        let takes = |kind| operation.inputs.iter().any(|input| input.kind == kind);
        let applies = |flag: &&Self| match flag.group {
            Wells => takes(Kind::Well),
            Reading => operation.inputs.iter().any(|input| input.kind != Kind::Volume),
            Volumes if flag.name == "missing" => {
                operation.outputs.iter().any(|output| output.kind == Kind::Volume)
            }
            Volumes => takes(Kind::Volume) && (flag.name != "depth" || !takes(Kind::Well)),
            Cluster => {
                takes(Kind::Volume)
                    && !operation.outputs.is_empty()
                    && operation.outputs.iter().all(|output| output.kind == Kind::Volume)
            }
            Seismic => takes(Kind::Volume),
        };
        let declared = operation
            .parameters
            .iter()
            .map(|parameter| &parameter.name)
            .chain(operation.inputs.iter().skip(1).map(|input| &input.name));
        FLAGS
            .iter()
            .chain(
                operation.parameters.iter().any(|parameter| parameter.by_zone).then_some(&BY_ZONE),
            )
            .chain(operation.inputs.iter().any(|input| input.check_shots).then_some(&CHECK_SHOTS))
            .chain(&VOLUME_FLAGS)
            .chain([&SHARD])
            .filter(applies)
            .filter(|flag| declared.clone().all(|name| name != flag.name))
            .copied()
            .collect()
    }
}
