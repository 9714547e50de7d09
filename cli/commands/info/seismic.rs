//! What `sondeo info` says of SEG-Y.

use serde::Serialize;
use sondeo_engine::segy::{Field, Headers, Layout, Statistics};
use sondeo_model::short_number;
use sondeo_plots::aligned_rows;

#[derive(Serialize)]
pub(super) struct SeismicInfo {
    #[serde(flatten)]
    pub(super) layout: Layout,
    #[serde(flatten)]
    pub(super) statistics: Statistics,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) headers: Option<Headers>,
}

impl SeismicInfo {
    pub(super) fn text(&self) -> (String, Vec<String>) {
        let Self { layout, statistics: found, headers } = self;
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
                format!(
                    "{} to {}, rms {}",
                    number(found.min),
                    number(found.max),
                    number(found.rms)
                ),
            ),
            row("order", found.sorting.clone()),
        ];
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
                rows.push(row(
                    name,
                    format!(
                        "{count}{} to {} (byte {byte})",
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
        let title = format!("seismic, {}, {} traces", found.geometry, layout.traces);
        (
            title,
            aligned_rows(&rows).into_iter().chain(headers.iter().flat_map(header_lines)).collect(),
        )
    }
}

fn header_lines(headers: &Headers) -> Vec<String> {
    let fields = |fields: &[Field]| {
        let set = fields.iter().filter(|field| field.value != 0.0);
        aligned_rows(
            &set.map(|field| {
                vec![field.byte.to_string(), field.name.to_owned(), field.value.to_string()]
            })
            .collect::<Vec<_>>(),
        )
    };
    let sections = [
        ("Text header", headers.text.clone()),
        ("Extended text headers", headers.extended.clone()),
        ("Binary header (fields that are not zero, by byte)", fields(&headers.binary)),
        ("First trace", fields(&headers.first_trace)),
        ("Last trace", fields(&headers.last_trace)),
    ];
    let filled = sections.into_iter().filter(|(_, lines)| !lines.is_empty());
    filled
        .flat_map(|(title, lines)| [String::new(), title.to_owned()].into_iter().chain(lines))
        .collect()
}
