//! What `sondeo info` says of wells and tables.

use serde::Serialize;
use serde_json::Value;
use sondeo_engine::{Content, Part};
use sondeo_model::{Aliases, Curve, Headers, Origin, Table, VerticalAxis, WellId, short_number};
use sondeo_plots::{aligned_rows, header_lines};

#[derive(Serialize)]
pub(super) struct WellInfo {
    name: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    part: Option<String>,
    id: WellId,
    vertical_axis: VerticalAxis,
    rows: usize,
    first_index: Value,
    last_index: Value,
    curves: Vec<CurveInfo>,
    #[serde(skip_serializing_if = "Option::is_none")]
    headers: Option<Headers>,
}

#[derive(Serialize)]
pub(super) struct TableInfo {
    content: &'static str,
    rows: usize,
    wells: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    horizons: Vec<String>,
    columns: Vec<CurveInfo>,
}

#[derive(Serialize)]
struct CurveInfo {
    name: String,
    unit: String,
    family: Option<&'static str>,
    numeric: bool,
    predicted: bool,
    origin: Origin,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    predicted_from: Vec<String>,
    #[serde(flatten)]
    measurement: sondeo_model::Measurement,
    non_null: usize,
    min: f64,
    max: f64,
    sum: f64,
    description: String,
}

impl WellInfo {
    pub(super) fn of(
        Part { well, label, .. }: &Part,
        aliases: &Aliases,
        with_headers: bool,
    ) -> Self {
        let index_at = |row: usize| match well.index().numbers() {
            Some(numbers) => numbers.get(row).copied().into(),
            None => well.index().texts().and_then(|texts| texts.get(row)).cloned().into(),
        };
        Self {
            name: well.name.clone(),
            part: label.clone(),
            id: well.id(),
            vertical_axis: VerticalAxis::of_log(well.index(), aliases),
            rows: well.rows(),
            first_index: index_at(0),
            last_index: index_at(well.rows().saturating_sub(1)),
            curves: CurveInfo::of_all(well.curves(), aliases),
            headers: with_headers.then(|| well.headers.clone()),
        }
    }

    pub(super) fn text(&self) -> (String, Vec<String>) {
        let shown = |value: &Value| {
            value
                .as_str()
                .map_or_else(|| short_number(value.as_f64().unwrap_or(f64::NAN), 8), str::to_owned)
        };
        let (first, last, index) =
            (shown(&self.first_index), shown(&self.last_index), &self.curves[0]);
        let frame = self
            .part
            .as_ref()
            .filter(|part| **part != self.name)
            .map(|part| format!(", frame {part}"))
            .unwrap_or_default();
        let title = format!(
            "well {}{frame}, {} rows, {} {first} to {last} {}",
            self.name, self.rows, index.name, index.unit
        );
        let headers = self
            .headers
            .iter()
            .flat_map(|headers| [String::new()].into_iter().chain(header_lines(headers)));
        (title, CurveInfo::table("curve", &self.curves).into_iter().chain(headers).collect())
    }
}

impl TableInfo {
    pub(super) fn of(content: Content, table: &Table, aliases: &Aliases) -> Self {
        let distinct = |column: &str| -> Vec<String> {
            let mut seen = std::collections::HashSet::new();
            let names = table.column(column).and_then(Curve::texts).unwrap_or_default();
            names.iter().filter(|name| seen.insert(*name)).cloned().collect()
        };
        Self {
            content: content.name(),
            rows: table.rows(),
            wells: distinct("well"),
            horizons: distinct("horizon"),
            columns: CurveInfo::of_all(table.columns(), aliases),
        }
    }

    pub(super) fn text(&self) -> (String, Vec<String>) {
        let wells = if self.wells.is_empty() {
            String::new()
        } else {
            format!(", {} wells", self.wells.len())
        };
        let horizons = match self.horizons.len() {
            0 | 1 => String::new(),
            count => format!(", {count} horizons: {}", self.horizons.join(", ")),
        };
        (
            format!("{}, {} rows{wells}{horizons}", self.content, self.rows),
            CurveInfo::table("column", &self.columns),
        )
    }
}

impl CurveInfo {
    fn of_all(curves: &[Curve], aliases: &Aliases) -> Vec<Self> {
        let of = |curve: &Curve| {
            let (summary, numeric) = (curve.summary(), curve.numbers().is_some());
            Self {
                name: curve.name.clone(),
                unit: curve.unit.clone(),
                family: aliases.family_of(curve).map(|family| family.name),
                numeric,
                predicted: curve.is_predicted(),
                origin: curve.origin(),
                predicted_from: curve.lineage().predicted_from,
                measurement: curve.measurement(),
                non_null: summary.non_null,
                min: summary.min,
                max: summary.max,
                sum: if numeric { summary.sum } else { f64::NAN },
                description: curve.description.clone(),
            }
        };
        curves.iter().map(of).collect()
    }

    fn table(noun: &str, curves: &[Self]) -> Vec<String> {
        let heading = [noun, "unit", "family", "values", "min", "max"].map(str::to_owned).to_vec();
        aligned_rows(
            &[heading].into_iter().chain(curves.iter().map(Self::cells)).collect::<Vec<_>>(),
        )
    }

    fn cells(&self) -> Vec<String> {
        let family = self.family.unwrap_or(if self.numeric { "" } else { "(text)" });
        let family =
            if self.predicted { format!("{family} (predicted)") } else { family.to_owned() };
        let remark = self.measurement.neutron_matrix.map(sondeo_model::NeutronMatrix::name);
        let family = match remark.or((self.numeric && self.measurement.sparse).then_some("sparse"))
        {
            Some(remark) => format!("{family} ({remark})").trim_start().to_owned(),
            None => family,
        };
        let (min, max) = (short_number(self.min, 6), short_number(self.max, 6));
        vec![self.name.clone(), self.unit.clone(), family, self.non_null.to_string(), min, max]
    }
}
