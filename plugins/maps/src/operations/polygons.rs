//! `maps.area`, `maps.union` and `maps.overlap`, and how polygons are handed over

use geo::{Area, BooleanOps, Centroid, LineString, MultiPolygon, Polygon, Validation};
use serde::Serialize;
use serde_json::json;
use sondeo_sdk::model::map::{self, Line};
use sondeo_sdk::model::plot::{Colour, Figure, Path, Plot, Section};
use sondeo_sdk::model::{Conversion, Error, Result};
use sondeo_sdk::{Input, Job, Kind, Operation, Output, Parameter, ParameterKind};

use super::source::{about, map_unit, table_in, warn_of_stray};

const FILES: &str = "Each file holds one horizon's polygons, unless a horizon column says otherwise. The rings of one \
    polygon combine by the even-odd rule, so a ring inside another is a hole.";
/// A piece smaller than this share of the whole is rounding along a shared edge.
const SLIVER: f64 = 1e-7;

/// The polygons of the inputs.
struct Shapes {
    all: Vec<(Line, MultiPolygon)>,
    unit: String,
}

#[derive(Serialize)]
struct Row<'a> {
    #[serde(skip_serializing_if = "str::is_empty")]
    horizon: &'a str,
    polygon: &'a str,
    area: f64,
    x: Option<f64>,
    y: Option<f64>,
}

fn on_polygons(name: &str, summary: &str, output: Output, example: &str) -> Operation {
    Operation::new(name, summary)
        .described(FILES)
        .input(Input::new(Kind::Lines, "polygons", "Tables of polygon, x and y").several())
        .output(output)
        .figure("area", "km2", "In all, and of each, whose x and y are its centroid's")
        .example(example, &format!("polygons/channel.csv polygons/gas.csv -o {name}.csv"))
}

pub(super) fn pieces_output() -> Output {
    Output::new(Kind::Lines, "pieces", "Each connected piece as a polygon, the largest first")
}

pub(crate) fn area_declaration() -> Operation {
    on_polygons(
        "area",
        "The area of each polygon",
        Output::new(Kind::Table, "areas", "Each polygon's area and centroid"),
        "The channel and the gas",
    )
}

pub(crate) fn union_declaration() -> Operation {
    on_polygons(
        "union",
        "The ground that any polygon covers",
        pieces_output(),
        "Over either target",
    )
}

pub(crate) fn overlap_declaration() -> Operation {
    let least = Parameter::new(
        ParameterKind::Integer,
        "min-horizons",
        "",
        "Where at least so many overlap; without it, all",
    );
    on_polygons(
        "overlap",
        "The ground where the polygons of several horizons overlap",
        pieces_output(),
        "Where one well meets both",
    )
    .parameter(least.optional().within(1.0, 1000.0))
}

pub(crate) fn area(job: &Job<'_>) -> Result<()> {
    let shapes = Shapes::read(job)?;
    let rows: Vec<Row<'_>> =
        shapes.all.iter().map(|(line, shape)| Row::of(line, shape, &shapes.unit)).collect();
    job.report(&json!({"area": rows.iter().map(|row| row.area).sum::<f64>()}))?;
    job.emit_plot(shapes.plot("Polygons", &[]))?;
    job.emit_records("areas", &rows)
}

pub(crate) fn union(job: &Job<'_>) -> Result<()> {
    let shapes = Shapes::read(job)?;
    shapes.emit(job, "Union", shapes.united(|_| true))
}

pub(crate) fn overlap(job: &Job<'_>) -> Result<()> {
    let shapes = Shapes::read(job)?;
    let horizons = shapes.horizons();
    let least = job.optional_number("min-horizons").map_or(horizons.len(), |least| least as usize);
    if horizons.len() < least.max(2) {
        return Err(Error::usage(format!(
            "the polygons are of {} horizons, and this needs {}",
            horizons.len(),
            least.max(2)
        ))
        .remedy("give a file for each horizon, or a horizon column"));
    }
    // The regions under at least one horizon, under at least two, and so on.
    let mut covered = vec![MultiPolygon::new(Vec::new()); least];
    for horizon in horizons {
        let region = shapes.united(|line| line.horizon == horizon);
        for count in (1..least).rev() {
            covered[count] = covered[count].union(&covered[count - 1].intersection(&region));
        }
        covered[0] = covered[0].union(&region);
    }
    shapes.emit(job, "Overlap", covered.swap_remove(least - 1))
}

/// Reports, emits and returns each connected piece of a region whose area is at least `least_km2`.
pub(super) fn emit_pieces(
    job: &Job<'_>,
    region: MultiPolygon,
    unit: &str,
    least_km2: f64,
) -> Result<Vec<Line>> {
    let mut pieces = region.0;
    pieces.retain(|piece| piece.unsigned_area() * km2_in(unit) >= least_km2);
    pieces.sort_by(|a, b| b.unsigned_area().total_cmp(&a.unsigned_area()));
    let line = |(piece, number): (&Polygon, usize)| {
        let rings = [piece.exterior()].into_iter().chain(piece.interiors());
        let corners = |ring: &LineString| {
            ring.0[1..]
                .iter()
                .map(|corner| [corner.x, corner.y].map(|value| (value * 1e4).round() / 1e4))
                .collect()
        };
        Line::new(format!("piece {number}"), rings.map(corners).collect())
    };
    let lines: Vec<Line> = pieces.iter().zip(1..).map(line).collect();
    let rows: Vec<Row<'_>> =
        lines.iter().zip(pieces).map(|(line, piece)| Row::of(line, &piece.into(), unit)).collect();
    job.report(
        &json!({"area": rows.iter().map(|row| row.area).sum::<f64>() + 0.0, "pieces": rows}),
    )?;
    job.emit_table("pieces", &Line::polygon_table(&lines, unit)?).map(|()| lines)
}

/// The area in km² of one square unit of the map.
fn km2_in(unit: &str) -> f64 {
    Conversion::between(unit, "km").map_or(1e-3, |conversion| conversion.apply(1.0)).powi(2)
}

impl<'a> Row<'a> {
    fn of(line: &'a Line, shape: &MultiPolygon, unit: &str) -> Self {
        // Clipping works on a lattice of about a billion steps, so further digits are noise.
        let area = format!("{:.7e}", shape.unsigned_area() * km2_in(unit)).parse();
        let centroid = shape.centroid();
        Self {
            horizon: &line.horizon,
            polygon: &line.name,
            area: area.unwrap_or(f64::NAN),
            x: centroid.map(|at| at.x()),
            y: centroid.map(|at| at.y()),
        }
    }
}

impl Shapes {
    fn read(job: &Job<'_>) -> Result<Self> {
        let (mut all, unit, mut stems) =
            (Vec::new(), map_unit(&job.table("polygons")?), Vec::new());
        for input in job.tables("polygons") {
            let table = table_in(&input, &unit)?;
            let mut stem =
                input.name().rsplit_once('.').map_or(input.name(), |(stem, _)| stem).to_owned();
            while stems.contains(&stem) {
                stem.push('\'');
            }
            stems.push(stem.clone());

            let lines = Line::all(&table, |_| f64::NAN);
            if lines.is_empty() {
                return Err(about(&input)(Error::new("it holds no polygon")));
            }
            for mut line in lines {
                let rings: Vec<Polygon> = line
                    .parts
                    .iter()
                    .map(|ring| Polygon::new(LineString::from(ring.clone()), Vec::new()))
                    .collect();
                let shape =
                    rings.iter().fold(MultiPolygon::new(Vec::new()), |shape, ring| shape.xor(ring));
                if shape.0.is_empty() {
                    return Err(about(&input)(
                        Error::new(format!("polygon {} has no area", line.name))
                            .remedy("give it three corners that are off one line"),
                    ));
                }
                if rings.iter().any(|ring| ring.exterior().0.len() < 2000 && !ring.is_valid()) {
                    job.warn(format!(
                        "{}: polygon {} crosses itself, or has a ring with no area",
                        input.name(),
                        line.name
                    ));
                }
                let corner = format!("{}: the corner of polygon {}", input.name(), line.name);
                line.parts.iter().for_each(|ring| warn_of_stray(job, ring, &corner));
                line.horizon = if line.horizon.is_empty() { stem.clone() } else { line.horizon };
                all.push((line, shape));
            }
        }
        Ok(Self { all, unit })
    }

    fn horizons(&self) -> Vec<&str> {
        let all: std::collections::BTreeSet<&str> =
            self.all.iter().map(|(line, _)| line.horizon.as_str()).collect();
        all.into_iter().collect()
    }

    fn united(&self, is_wanted: impl Fn(&Line) -> bool) -> MultiPolygon {
        self.all
            .iter()
            .filter(|(line, _)| is_wanted(line))
            .fold(MultiPolygon::new(Vec::new()), |all, (_, shape)| all.union(shape))
    }

    fn emit(&self, job: &Job<'_>, title: &str, region: MultiPolygon) -> Result<()> {
        let whole: f64 = self.all.iter().map(|(_, shape)| shape.unsigned_area()).sum();
        let lines = emit_pieces(job, region, &self.unit, SLIVER * whole * km2_in(&self.unit))?;
        if lines.is_empty() {
            job.warn("the polygons do not overlap");
        }
        job.emit_plot(self.plot(title, &lines))
    }

    fn plot(&self, title: &str, pieces: &[Line]) -> Plot {
        let corners = self.all.iter().flat_map(|(line, _)| line.parts.iter().flatten().copied());
        let mut section = Section::blank_map(map::bounds(corners).unwrap_or_default());
        let horizons = self.horizons();
        let colours = [Colour::Blue, Colour::Green, Colour::Purple, Colour::Cyan, Colour::Brown];
        let colour = |line: &Line| {
            colours[horizons.iter().position(|name| *name == line.horizon).unwrap_or(0)
                % colours.len()]
        };
        section.paths = self
            .all
            .iter()
            .map(|(line, _)| Path::new(&line.name, line.rings(), colour(line)))
            .collect();
        section
            .paths
            .extend(pieces.iter().map(|line| Path::new(&line.name, line.rings(), Colour::Red)));
        Plot::new("map", title, Figure::Section(section))
    }
}
