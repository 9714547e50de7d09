//! What a file holds, in words and as JSON.

use serde::Serialize;
use sondeo_model::short_number;

use super::{Field, Headers, Layout, Statistics};
use crate::volume::{Description, Facts};

/// Up to this, the offset field may hold angles in degrees.
const STEEPEST_ANGLE: f64 = 90.0;

/// What `sondeo info --json` says of a file.
#[derive(Serialize)]
pub(crate) struct Summary {
    #[serde(flatten)]
    layout: Layout,
    #[serde(flatten)]
    statistics: Statistics,
    #[serde(skip_serializing_if = "Option::is_none")]
    headers: Option<Headers>,
}

pub(super) fn description(
    layout: Layout,
    statistics: Statistics,
    headers: Option<Headers>,
) -> Description {
    let first = ("", summary(&layout, &statistics));
    Description {
        title: format!("seismic, {}, {} traces", statistics.geometry, layout.traces),
        sections: [first].into_iter().chain(headers.iter().flat_map(header_sections)).collect(),
        facts: Facts::Segy(Box::new(Summary { layout, statistics, headers })),
    }
}

pub(super) fn header_listing(layout: &Layout, headers: Headers) -> (String, Vec<String>) {
    let Layout { traces, samples, sample_unit, format_name, .. } = layout;
    let interval = short_number(layout.interval.unwrap_or(f64::NAN), 6);
    let set = headers.binary.iter().filter(|field| field.value != 0.0);
    let fields = set.map(|field| format!("{:>4}  {}: {}", field.byte, field.name, field.value));
    (
        format!("{traces} traces of {samples} samples at {interval} {sample_unit}; {format_name}"),
        headers.text.into_iter().chain([String::new()]).chain(fields).collect(),
    )
}

fn summary(layout: &Layout, found: &Statistics) -> Vec<Vec<String>> {
    let (bytes, unit, number) =
        (&layout.header_bytes, layout.sample_unit, |value| short_number(value, 7));
    let interval = layout
        .interval
        .map_or("an unknown interval".to_owned(), |step| format!("{} {unit}", number(step)));
    let row = |name: &str, text: String| vec![name.to_owned(), text];
    let mut rows = vec![
        row(
            "samples",
            format!(
                "{} at {interval}, from {} {unit}, in {}",
                layout.samples,
                number(layout.first_sample),
                layout.domain
            ),
        ),
        row(
            "format",
            format!(
                "{} ({}), {}-endian, revision {}",
                layout.format, layout.format_name, layout.endian, layout.revision
            ),
        ),
        row(
            "amplitude",
            format!("{} to {}, rms {}", number(found.min), number(found.max), number(found.rms)),
        ),
        row("order", found.sorting.clone()),
    ];
    // Metres go without saying.
    let [of_map, of_offsets] = [layout.map_unit, layout.offset_unit].map(|unit| {
        unit.filter(|&unit| unit != "m").map(|unit| format!(" {unit}")).unwrap_or_default()
    });
    for (name, count, range, byte) in [
        ("inlines", Some(found.inlines), found.inline_range, bytes.inline),
        ("crosslines", Some(found.crosslines), found.crossline_range, bytes.crossline),
        ("offsets", Some(found.offsets), found.offset_range, bytes.offset),
        ("CDPs", Some(found.cdps), found.cdp_range, bytes.cdp),
        ("x", None, found.x_range, bytes.x),
        ("y", None, found.y_range, bytes.y),
    ] {
        if let (Some([low, high]), Some(byte)) = (range, byte) {
            let count = count.map(|count| format!("{count}, ")).unwrap_or_default();
            let unit = match name {
                "x" | "y" => of_map.as_str(),
                "offsets" if high > STEEPEST_ANGLE => of_offsets.as_str(),
                _ => "",
            };
            rows.push(row(
                name,
                format!(
                    "{count}{} to {}{unit} (byte {byte})",
                    short_number(low, 10),
                    short_number(high, 10)
                ),
            ));
        }
    }
    rows.extend(
        found
            .missing_traces
            .filter(|&missing| missing > 0)
            .map(|missing| row("missing", format!("{missing} traces of the grid"))),
    );
    rows.extend(
        (found.dead_traces > 0).then(|| row("dead", format!("{} traces", found.dead_traces))),
    );
    rows.extend(layout.crs.clone().map(|crs| row("CRS", crs)));
    rows
}

fn header_sections(headers: &Headers) -> impl Iterator<Item = (&'static str, Vec<Vec<String>>)> {
    let lines = |lines: &[String]| lines.iter().map(|line| vec![line.clone()]).collect::<Vec<_>>();
    let fields = |fields: &[Field]| {
        let set = fields.iter().filter(|field| field.value != 0.0);
        set.map(|field| {
            vec![field.byte.to_string(), field.name.to_owned(), field.value.to_string()]
        })
        .collect()
    };
    let sections = [
        ("Text header", lines(&headers.text)),
        ("Extended text headers", lines(&headers.extended)),
        ("Binary header (fields that are not zero, by byte)", fields(&headers.binary)),
        ("First trace", fields(&headers.first_trace)),
        ("Last trace", fields(&headers.last_trace)),
    ];
    sections.into_iter().filter(|(_, rows)| !rows.is_empty())
}
