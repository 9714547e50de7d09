//! `inversion.classify`

use serde_json::json;
use sondeo_sdk::model::map::Line;
use sondeo_sdk::model::plot::{Axis, Crossplot, Figure, Plot, Series};
use sondeo_sdk::model::seismic::{Horizon, Measure};
use sondeo_sdk::model::{Curve, Error, Polygon, Result, Table};
use sondeo_sdk::{Aligned, Input, Job, Kind, Operation, Parameter, ParameterKind, Station};

use super::volumes;

const PLOTTED_BINS: usize = 1000;
const PLOTTED_SAMPLES: usize = 30_000;

pub(crate) fn declaration() -> Operation {
    Operation::new("classify", "Crossplot two volumes, and paint the samples inside polygons as classes")
        .described(
            "With no polygon it only plots, from about a thousand bins. The class is the number of the first polygon that holds \
             a sample, 0 if none does, and missing where either volume is, or outside the window. Corners are in the volumes' units.",
        )
        .input(volumes::input("volumes", "The volume across, the one upwards, and any to colour by; without that, time").several())
        .input(Input::new(Kind::Lines, "classes", "A table of polygons on the crossplot: name, x and y").optional())
        .input(Input::new(Kind::Horizon, "horizon", "Only a window about this horizon").optional())
        .input(Input::new(Kind::Horizon, "base", "Or from it down to this one").optional())
        .parameter(Parameter::new(ParameterKind::Polygon, "polygon", "", "One more class, as x1:y1,x2:y2,x3:y3").optional())
        .parameter(Parameter::number("above", "ms", "Start this far above the horizon; negative is below").default("0"))
        .parameter(Parameter::number("below", "ms", "End this far below it, or below --base").default("0"))
        .output(volumes::output("The class of each sample"))
        .figure("share", "%", "Of the samples that have both values")
        .example("Soft rock with a low Vp/Vs", "inverted/zp.sgy derived/vpvs.sgy --horizon horizons/duna.csv --above 20 --below 80 --polygon 4000:1.3,6800:1.3,6800:1.72,4000:1.72 -o class.sgy")
}

struct Window {
    /// The top and base, if there is a horizon.
    horizons: Option<[Horizon; 2]>,
    margins: [f64; 2],
}

impl Window {
    fn read(job: &Job<'_>, aligned: &Aligned<'_>) -> Result<Self> {
        let [top, base] = ["horizon", "base"].map(|slot| {
            job.table(slot).ok().map(|table| aligned.volumes()[0].horizon(&table)).transpose()
        });
        let margins = [job.number("above")?, job.number("below")?];
        let horizons = match (top?, base?) {
            (Some(top), Some(base)) => Some([top, base]),
            (Some(top), None) if margins[0] + margins[1] > 0.0 => Some([top.clone(), top]),
            (None, None) if margins == [0.0; 2] => None,
            _ => {
                return Err(Error::usage("the window has no horizon, or no length")
                    .remedy("give --horizon with --above and --below, or with --base"));
            }
        };
        Ok(Self { horizons, margins })
    }

    /// Each sample in the window that has both values: its index, those two, and the one to colour by.
    fn points(&self, aligned: &Aligned<'_>, station: &Station<'_>) -> Vec<(usize, [f64; 3])> {
        let (times, traces) = (aligned.samples(), [0, 1, 2].map(|volume| station.trace(volume)));
        let range = match self
            .horizons
            .as_ref()
            .map(|both| both.each_ref().map(|horizon| horizon.picks.get(&station.bin)))
        {
            Some([Some(top), Some(base)]) => {
                times.within(top - self.margins[0], base + self.margins[1])
            }
            Some(_) => 0..0,
            None => 0..times.count,
        };
        let point = |sample: usize| {
            let [x, y, shade] =
                traces.map(|trace| trace.map_or(f64::NAN, |trace| trace[sample].into()));
            (x + y).is_finite().then_some((
                sample,
                [x, y, if aligned.volumes().len() > 2 { shade } else { times.at(sample) }],
            ))
        };
        range.filter_map(point).collect()
    }
}

fn plot(aligned: &Aligned<'_>, window: &Window, classes: &[Line]) -> Result<Plot> {
    let (outline, mut points) = (aligned.volumes()[0].outline(), Vec::new());
    for bins in outline.survey.scattered(PLOTTED_BINS).chunks(100) {
        aligned.read(bins, |stations| {
            points.extend(
                stations
                    .iter()
                    .flat_map(|station| window.points(aligned, station))
                    .map(|(_, point)| point),
            );
            Ok(())
        })?;
    }
    let stride = points.len().div_ceil(PLOTTED_SAMPLES) | 1;
    let [x, y, shades] = [0, 1, 2].map(|axis| {
        let values = points.iter().step_by(stride).map(|point| point[axis]).collect();
        match aligned.volumes().get(axis) {
            Some(volume) => Curve::numeric(
                volume.outline().measure.mnemonic(volume.name()),
                &volume.outline().measure.unit,
                values,
            ),
            None => Curve::numeric(outline.sample_label(), "", values),
        }
    });
    let (title, mut crossplot) = (
        format!("{} against {}", y.name, x.name),
        Crossplot::new(Axis::of(&x), Axis::of(&y), vec![Series::points("", x, y)]),
    );
    (crossplot.shade, crossplot.series[0].shades) = (Some(Axis::of(&shades)), Some(shades));
    for (class, ring) in
        classes.iter().flat_map(|class| class.rings().into_iter().map(move |ring| (class, ring)))
    {
        let [x, y] = [0, 1]
            .map(|axis| Curve::numeric("", "", ring.iter().map(|corner| corner[axis]).collect()));
        crossplot.series.push(Series::line(&class.name, x, y));
    }
    Ok(Plot::new("crossplot", title, Figure::Crossplot(crossplot)))
}

pub(crate) fn run(job: &Job<'_>) -> Result<()> {
    let given = job.volumes("volumes")?;
    if !(2..=3).contains(&given.len()) {
        return Err(Error::usage(format!(
            "a crossplot takes two or three volumes, not {}",
            given.len()
        ))
        .remedy("name them, as in zp.sgy vpvs.sgy"));
    }
    given.iter().try_for_each(|volume| volume.require_stack())?;
    let aligned = Aligned::new(given, 0)?;
    let (window, times, mut classes) = (
        Window::read(job, &aligned)?,
        aligned.samples(),
        Line::all(&Table::new(job.optional_columns("classes"))?, |_| 0.0),
    );
    classes.extend(
        Some(job.numbers("polygon").as_chunks().0)
            .filter(|corners| !corners.is_empty())
            .map(|corners| Line::new("polygon", vec![corners.to_vec()])),
    );
    if let Some(class) = classes.iter().find(|class| class.parts.iter().any(|ring| ring.len() < 3))
    {
        return Err(Error::new(format!(
            "the polygon `{}` has fewer than three corners",
            class.name
        ))
        .remedy(
            "give its corners in rows that follow one another, under one spelling of its name",
        ));
    }
    job.emit_plot(plot(&aligned, &window, &classes)?)?;
    if classes.is_empty() {
        job.warn("there is no polygon, so no classes are written; give --polygon or --classes");
        return Ok(());
    }
    let outlines: Vec<Vec<Polygon>> = classes
        .iter()
        .map(|class| class.parts.iter().map(|ring| Polygon::new(ring, [false; 2])).collect())
        .collect();
    let counts = aligned.stream(
        || vec![0; classes.len() + 1],
        |counts, block, stations| {
            let mut samples = vec![f32::NAN; stations.len() * times.count];
            for (station, trace) in stations.iter().zip(samples.chunks_mut(times.count)) {
                for (sample, [x, y, _]) in window.points(&aligned, station) {
                    let holds = |rings: &Vec<Polygon>| {
                        rings.iter().filter(|ring| ring.contains([x, y])).count() % 2 == 1
                    };
                    let class = outlines
                        .iter()
                        .position(holds)
                        .map_or(0, |polygon_index| polygon_index + 1);
                    (trace[sample], counts[class]) = (class as f32, counts[class] + 1);
                }
            }
            volumes::emit_alike(job, block, &Measure::new("class", ""), times, &samples)
        },
    )?;
    let all: usize = counts.iter().flatten().sum();
    if all == 0 {
        return Err(Error::new("no sample in the window has both values")
            .remedy("check --time, and that --base lies below --horizon"));
    }
    let rows = ["none"].into_iter().chain(classes.iter().map(|class| class.name.as_str())).enumerate().map(|(class, name)| {
        let samples: usize = counts.iter().map(|thread_counts| thread_counts[class]).sum();
        json!({"class": class, "name": name, "samples": samples, "share": 100.0 * samples as f64 / all as f64})
    });
    job.report_records("classes", &rows.collect::<Vec<_>>())
}
