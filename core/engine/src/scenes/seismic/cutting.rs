//! The samples of a scene, as a plot.

use sondeo_model::plot::{Arrangement, Dimension, Layer, Palette, Section};
use sondeo_model::seismic::{Bin, Measure, Steps};
use sondeo_model::{Curve, Error, Result, short_number};

use super::sampling::{Column, Columns, Filters};
use super::{Cut, Direction, Scene, Volume};
use crate::data::paths::file_name;

/// Beyond these, only some traces are read, and the picture says so.
const MOST_SECTION_SAMPLES: usize = 8_000_000;
const MOST_MAP_BINS: usize = 640 * 640;
/// A panel has this many steps from zero to the Nyquist frequency.
const PANEL_STEPS: usize = 125;
const SWINGING: [&str; 6] =
    ["amplitude", "quadrature", "derivative", "second-derivative", "relief", "cosine-phase"];

/// What was read for a scene.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Cutting {
    /// The scene as it stood.
    pub scene: Scene,
    /// The file, and which cut through it this is.
    pub title: String,
    /// A layer for each volume, or for each frequency of a blend.
    pub section: Section,
    /// The value in the plot of every place across and down, in view or not.
    pub axes: [Steps; 2],
}

impl Cutting {
    /// The cause of the error from a read that was no longer wanted.
    pub const GIVEN_UP: &str = "the read was given up";

    /// Reads only what is in view: of the scene's own volume, and then of others on the same bins and
    /// samples. It gives up once `is_unwanted` says so.
    pub fn read(
        scene: &Scene,
        first: &Volume,
        others: &[&Volume],
        is_unwanted: &dyn Fn() -> bool,
    ) -> Result<Self> {
        let (directions, outline) = (scene.axes(), scene.outline());
        let [across, down] = directions.map(|direction| scene.window(direction));
        let stride = match scene.is_map() {
            true => {
                ((across.len() * down.len()) as f64 / MOST_MAP_BINS as f64).sqrt().ceil() as usize
            }
            false => (across.len() * down.len()).div_ceil(MOST_SECTION_SAMPLES),
        };
        let columns = columns_of(scene, stride);
        let (mut layers, mut offsets) = (Vec::new(), Vec::new());
        for volume in [first].iter().chain(others.iter().filter(|_| scene.blend.is_none())) {
            first.check_match(volume)?;
            let filters =
                scene.blend.map(|blend| Filters::new(outline, scene.taper, blend)).transpose()?;
            let sampled = columns.read(volume, &filters.unwrap_or_default(), is_unwanted)?;
            for (number, values) in sampled.layers.into_iter().enumerate() {
                let band = scene.blend.map(|blend| {
                    Measure::new(format!("{} {}", blend[number], outline.frequency_unit()), "")
                });
                let values = if scene.is_map() {
                    transposed(&values, across.len().div_ceil(stride))
                } else {
                    values
                };
                layers.push(layer(band.as_ref().unwrap_or(&volume.outline().measure), values));
            }
            offsets = if std::ptr::eq(*volume, first) { sampled.offsets } else { offsets };
        }
        tell_apart(&mut layers, [first].iter().chain(others));
        let (mut axes, mut labels) = (
            directions.map(|direction| scene.steps(direction)),
            directions.map(|direction| scene.label(direction)),
        );
        if let (Cut::Gather, Some(steps)) =
            (scene.cut(), even_offsets(&offsets, across.start, stride))
        {
            (axes[0], labels[0]) =
                (Steps { count: axes[0].count, ..steps }, "offset or angle".to_owned());
        }
        let mut section = match (scene.is_map(), labels) {
            (true, _) => Section::map(
                &outline.survey,
                [axes[1].part(down, stride), axes[0].part(across, stride)],
                layers,
            ),
            (false, [first, second]) => Section::new(
                Dimension::new(first, axes[0].part(across, stride)),
                Dimension::new(second, axes[1].part(down, 1)),
                layers,
            ),
        };
        if scene.blend.is_some() {
            section.look.arrangement = Arrangement::Blend;
            section.notes.push(format!("STFT over {} {}", scene.taper, outline.unit));
        }
        if let (Some(least), Some(most), 2..) =
            (offsets.iter().min(), offsets.iter().max(), outline.fold)
        {
            section.notes.push(if least == most {
                format!("offset {least}")
            } else {
                format!("offsets {least} to {most}")
            });
        }
        section
            .notes
            .extend((stride > 1).then(|| format!("1 line in {stride} is read: zoom in for all")));
        Ok(Self {
            scene: scene.clone(),
            title: format!("{}: {}", file_name(first.path()), name_of(scene)),
            section,
            axes,
        })
    }

    /// The time-frequency panel of the trace under the cursor, over the samples in view.
    pub fn panel(scene: &Scene, volume: &Volume) -> Result<Self> {
        let (outline, bin) = (scene.outline(), scene.bin());
        let times = outline.samples.part(scene.window(Direction::Sample), 1);
        let nyquist = 500.0 / times.step;
        let frequencies = Steps::new(0.0, nyquist / PANEL_STEPS as f64, PANEL_STEPS + 1);
        let filters = Filters::new(
            outline,
            scene.taper,
            frequencies.values().map(|frequency| frequency.min(nyquist)),
        )?;
        let column =
            Column { bin: Some(bin), member: scene.at(Direction::Offset), top: times.first };
        let columns = Columns { list: vec![column], step: times.step, length: times.count };
        let magnitudes = Curve::numeric(
            "magnitude",
            "",
            columns.read(volume, &filters, &|| false)?.layers.concat(),
        );
        let mut section = Section::new(
            Dimension::new(format!("frequency ({})", outline.frequency_unit()), frequencies),
            Dimension::new(outline.sample_label(), times),
            vec![Layer::new(magnitudes)],
        );
        let bin_name = outline.survey.name_of(bin);
        section.notes.push(format!("STFT over {} {} at {bin_name}", scene.taper, outline.unit));
        let title = format!("{}: spectra at {bin_name}", file_name(volume.path()));
        Ok(Self { scene: scene.clone(), title, section, axes: [frequencies, outline.samples] })
    }

    /// Of a section: the first layer's samples in view, at a place across. `None` if it was not read.
    pub fn trace(&self, trace_index: usize) -> Option<Vec<f32>> {
        let (column, length) = (
            self.section.across.steps.index_of(self.axes[0].at(trace_index))?,
            self.section.down.steps.count,
        );
        let values = self
            .section
            .layers
            .first()?
            .values
            .numbers()?
            .get(column * length..(column + 1) * length)?;
        Some(values.iter().map(|&value| value as f32).collect())
    }
}

/// A map's bins go inline by inline, as most files have them.
fn columns_of(scene: &Scene, stride: usize) -> Columns {
    let ([across, down], outline) =
        (scene.axes().map(|direction| scene.window(direction)), scene.outline());
    let (across, member, step) =
        (across.step_by(stride), scene.at(Direction::Offset), outline.samples.step);
    if scene.is_map() {
        let node = |bin: Bin| Column { bin: Some(bin), member, top: scene.map_level(bin) };
        let line = |inline| {
            across.clone().map(move |crossline| node(outline.survey.bin([inline, crossline])))
        };
        return Columns { list: down.step_by(stride).flat_map(line).collect(), step, length: 1 };
    }
    let column = |trace_index: usize| Column {
        bin: scene.bin_across(trace_index),
        member: if matches!(scene.cut(), Cut::Gather) { trace_index } else { member },
        top: outline.samples.at(down.start),
    };
    Columns { list: across.map(column).collect(), step, length: down.len() }
}

fn transposed(rows: &[f64], width: usize) -> Vec<f64> {
    (0..width).flat_map(|column| rows[column..].iter().step_by(width).copied()).collect()
}

fn layer(measure: &Measure, values: Vec<f64>) -> Layer {
    // A file that does not say what it holds may be of velocities or impedances.
    let is_positive =
        values.iter().any(|&value| value > 0.0) && !values.iter().any(|&value| value < 0.0);
    let is_unknown = *measure == Measure::amplitude() && is_positive;
    let mut layer = Layer::new(Curve::numeric(
        if is_unknown { "value" } else { &measure.name },
        &measure.unit,
        values,
    ));
    layer.oscillates = SWINGING.contains(&measure.name.as_str()) && !is_unknown;
    layer.palette = match measure.name.as_str() {
        _ if measure.is_cyclic() => Some(Palette::Cyclic),
        "coherence" | "relief" => Some(Palette::Grey),
        name if name.ends_with("frequency") => Some(Palette::Ramp),
        _ => None,
    };
    layer
}

/// Layers of one measure are called after their files too.
fn tell_apart<'a>(layers: &mut [Layer], volumes: impl Iterator<Item = &'a &'a Volume>) {
    let names: Vec<String> = layers.iter().map(|layer| layer.values.name.clone()).collect();
    for (layer, volume) in layers.iter_mut().zip(volumes) {
        if names.iter().filter(|name| **name == layer.values.name).count() > 1 {
            layer.values.name = format!("{} of {}", layer.values.name, file_name(volume.path()));
        }
    }
}

/// The offsets of a whole gather, where those read from place `first` on rise evenly.
fn even_offsets(offsets: &[i32], first: usize, stride: usize) -> Option<Steps> {
    let gap = |pair: &[i32]| f64::from(pair[1]) - f64::from(pair[0]);
    let step = gap(offsets.get(..2)?);
    let each = step / stride as f64;
    (step > 0.0 && offsets.windows(2).all(|pair| gap(pair) == step))
        .then(|| Steps::new(f64::from(offsets[0]) - first as f64 * each, each, 0))
}

fn name_of(scene: &Scene) -> String {
    let (outline, [inline, crossline]) = (scene.outline(), scene.bin());
    let (labels, unit) = (outline.survey.labels(), &outline.unit);
    match scene.cut() {
        Cut::Inline => format!("{} {inline}", labels[0]),
        Cut::Crossline => format!("{} {crossline}", labels[1]),
        Cut::Slice => format!("slice at {} {unit}", short_number(scene.map_level(scene.bin()), 7)),
        Cut::Gather => format!("gather at {}", outline.survey.name_of(scene.bin())),
        Cut::Traverse(line) => format!("through {}", line.name),
        Cut::Horizon(picked) if scene.shift == 0.0 => format!("along {}", picked.name),
        Cut::Horizon(picked) => format!(
            "{} {unit} {} {}",
            short_number(scene.shift.abs(), 7),
            if scene.shift > 0.0 { "below" } else { "above" },
            picked.name
        ),
    }
}

impl Volume {
    /// Whether another volume can be shown on this one's bins and samples.
    pub fn check_match(&self, other: &Self) -> Result<()> {
        let (ours, theirs) = (self.outline(), other.outline());
        let overlap = |a: Steps, b: Steps| a.first <= b.last() && b.first <= a.last();
        let first = theirs.survey.bin([0, 0]).map(f64::from);
        let apart = ours
            .survey
            .position(first)
            .zip(theirs.survey.position(first))
            .map(|(a, b)| (a, b.map(|value| value * ours.map_factor(&theirs.map_reference, &[b]))))
            .map(|(a, b)| (a[0] - b[0]).hypot(a[1] - b[1]));
        let cause = if ours.unit != theirs.unit || !overlap(ours.samples, theirs.samples) {
            format!(
                "its samples are {} {}, against {} {}",
                theirs.samples, theirs.unit, ours.samples, ours.unit
            )
        } else if ours.survey.numbering != theirs.survey.numbering
            || !(0..2).all(|axis| overlap(ours.survey.lines()[axis], theirs.survey.lines()[axis]))
        {
            format!("it has {}, against {}", theirs.survey, ours.survey)
        } else if apart
            .zip(ours.survey.spacing())
            .is_some_and(|(apart, [a, b])| apart > 2.0 * a.max(b))
        {
            "its lines lie elsewhere on the map than those of the same numbers".to_owned()
        } else {
            return Ok(());
        };
        Err(Error::new(format!("{cause} in {}", file_name(self.path())))
            .in_file(other.path())
            .remedy("show it by itself"))
    }
}
