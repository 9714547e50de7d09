//! The wells of an inversion, each with the data and low-frequency model along its bore.

use sondeo_numerics::root_mean_square;
use sondeo_sdk::Folds;
use sondeo_sdk::model::seismic::Bin;
use sondeo_sdk::model::{Error, Result};

use super::problem::Problem;
use crate::bore::Bore;
use crate::calibration::Tie;
use crate::layering::Layering;
use crate::low_frequency::LowFrequencyModel;
use crate::operations::{spread, wells};
use crate::site::{Site, logarithms};

/// By more than these, in the RMS of ln Zp, a low-frequency model was made in another way, and is in another unit.
const OTHER_BACKGROUND: f64 = 0.01;
const OTHER_UNIT: f64 = 0.7;

/// A bore that has logs where the seismic is live.
pub(super) struct CalibrationWell {
    /// Its index among the bores, and so among the input wells.
    pub(super) bore: usize,
    /// The bin nearest to the bore at each sample.
    bins: Vec<Bin>,
    pub(super) site: Site<'static>,
    /// The logarithm of each property at each sample; NaN outside the window and where no trace is live.
    pub(super) logs: Vec<Vec<f64>>,
}

pub(super) struct CalibrationWells {
    pub(super) bores: Vec<Bore>,
    pub(super) wells: Vec<CalibrationWell>,
    /// Which of the bores are files of the same well.
    pub(super) folds: Folds,
    layering: Layering,
    cut_hz: [f64; 2],
}

impl CalibrationWells {
    pub(super) fn read(problem: &Problem<'_>) -> Result<Self> {
        let (job, sources, times) = (problem.job, &problem.sources, problem.times_ms());
        // Where a step reflects at its first sample, each sample stands for the rock half an interval earlier.
        let bores = wells::bores(
            job,
            sources.aligned.volumes()[0].outline(),
            times,
            if problem.is_centred { 0.0 } else { times.step / 2.0 },
        )?;
        if !bores.is_empty()
            && sources.has_background()
            && !(0..problem.forward.properties).all(|property| problem.has_usual_unit(property))
        {
            return Err(Error::new(
                "the start model is not in (m/s)(g/cm³) and g/cm³, as the wells are",
            )
            .remedy("make it with inversion.start-model"));
        }
        let (window, mut wells) = (sources.aligned.volumes()[0].window_steps(), Vec::new());
        for (bore_index, bore) in bores.iter().enumerate() {
            let bins: Vec<Option<Bin>> = times
                .values()
                .map(|time_ms| sources.survey().nearest_along(bore.numbers_at(time_ms)))
                .collect();
            let runs: Vec<&[Option<Bin>]> = bins.chunk_by(PartialEq::eq).collect();
            let nearest = |numbers: [f64; 2]| {
                sources
                    .survey()
                    .bin([0, 1].map(|axis| sources.survey().lines()[axis].nearest(numbers[axis])))
            };
            let held: Vec<Bin> =
                times.values().map(|time_ms| nearest(bore.numbers_at(time_ms))).collect();
            let starts = runs
                .iter()
                .scan(0, |first, run| Some(std::mem::replace(first, *first + run.len())));
            let read = sources.read(&starts.map(|first| held[first]).collect::<Vec<_>>())?;
            let each: Vec<&Site<'_>> = runs
                .iter()
                .zip(&read)
                .flat_map(|(run, site)| std::iter::repeat_n(site, run.len()))
                .collect();
            let seismic = (0..problem.usual.len()).map(|angle| {
                (0..times.count)
                    .map(|sample| {
                        bins[sample].map_or(f32::NAN, |_| each[sample].seismic[angle][sample])
                    })
                    .collect()
            });
            let background = (0..problem.forward.properties).map(|property| {
                (0..times.count).map(|sample| each[sample].background[property][sample]).collect()
            });
            let site = Site { seismic: seismic.collect(), background: background.collect() };
            let counts = |sample: usize| {
                window.index_of(times.at(sample)).is_some()
                    && site.seismic.iter().any(|trace| !trace[sample].is_nan())
            };
            let log = |property| {
                (0..times.count)
                    .map(|sample| {
                        if counts(sample) {
                            bore.value(property, times.at(sample))
                        } else {
                            f64::NAN
                        }
                    })
                    .collect::<Vec<f64>>()
            };
            let logs: Vec<Vec<f64>> = (0..problem.forward.properties).map(log).collect();
            match site.is_live() && logs[0].iter().any(|value| !value.is_nan()) {
                true => wells.push(CalibrationWell { bore: bore_index, bins: held, site, logs }),
                false => job.warn(format!(
                    "{} has no logs where there are data, so it is not checked",
                    bore.name
                )),
            }
        }
        if wells.is_empty() && !bores.is_empty() {
            return Err(Error::new("no well has logs where there are data")
                .remedy("check --time, and the wells' times and places"));
        }
        let read = Self {
            bores,
            wells,
            folds: Folds::by_well(job.wells(wells::WELLS).iter().map(|well| well.id())),
            layering: spread::layering(job, &sources.aligned.volumes()[0])?,
            cut_hz: spread::cut_hz(job)?,
        };
        read.check_background(problem).map(|()| read)
    }

    /// The figures for wells left out speak of the low-frequency model that was given only if these wells give that one.
    fn check_background(&self, problem: &Problem<'_>) -> Result<()> {
        if self.wells.is_empty() || !problem.sources.has_background() {
            return Ok(());
        }
        let bores = self.all_bores();
        let apart =
            self.background_misfit(&bores, |well| self.background_from(problem, well, &bores))[0];
        let fold = |well: &CalibrationWell| self.folds.fold_of(well.bore);
        let has_blind_well = self.wells.iter().any(|well| fold(well) != fold(&self.wells[0]));
        if apart > OTHER_UNIT {
            let cause =
                format!("at the wells, the start model is off by a factor of {:.1}", apart.exp());
            return Err(Error::new(cause)
                .remedy("give it in (m/s)(g/cm3), or make it with inversion.start-model"));
        }
        if has_blind_well && !problem.job.has_input("horizons") {
            problem.job.warn("with no --horizons, the start model for each well left out takes the beds to be flat");
        }
        if has_blind_well && apart > OTHER_BACKGROUND {
            problem.job.warn(format!("these wells, --horizons and --cut give a start model {:.1}% from the one given, so the left-out figures are not its own", 100.0 * apart));
        }
        Ok(())
    }

    /// The index of every bore, for a calibration that leaves none out.
    pub(super) fn all_bores(&self) -> Vec<usize> {
        self.folds.training(&[])
    }

    fn among<'a>(&'a self, bores: &[usize]) -> impl Iterator<Item = &'a CalibrationWell> {
        self.wells.iter().filter(move |well| bores.contains(&well.bore))
    }

    /// The logs and traces of those of these bores that have both.
    pub(super) fn ties(&self, bores: &[usize]) -> Vec<Tie<'_>> {
        self.among(bores).map(|well| Tie { logs: &well.logs, site: well.site.clone() }).collect()
    }

    /// The logarithms of the low-frequency model along a well, built from only these bores.
    pub(super) fn background_from(
        &self,
        problem: &Problem<'_>,
        well: &CalibrationWell,
        bores: &[usize],
    ) -> [Vec<f64>; 3] {
        let bores = bores.iter().map(|&bore| &self.bores[bore]);
        LowFrequencyModel::new(&self.layering, bores, problem.times_ms(), self.cut_hz)
            .along(|sample| well.bins[sample], f64::INFINITY)
    }

    /// For each property, the RMS by which the logarithm of the low-frequency model moves at each of
    /// these bores when it is built from the other wells among them. It is 0 where that is unknown.
    pub(super) fn background_errors(&self, problem: &Problem<'_>, bores: &[usize]) -> [f64; 3] {
        self.background_misfit(bores, |well| {
            let mut others = self.folds.training(&[self.folds.fold_of(well.bore)]);
            others.retain(|bore| bores.contains(bore));
            self.background_from(problem, well, &others)
        })
    }

    /// The RMS difference of logarithms between the given model and a rebuilt one, where there are logs.
    fn background_misfit(
        &self,
        bores: &[usize],
        rebuild: impl Fn(&CalibrationWell) -> [Vec<f64>; 3],
    ) -> [f64; 3] {
        let mut differences = <[Vec<f64>; 3]>::default();
        for well in self.among(bores) {
            let rebuilt = rebuild(well);
            for (property, log) in well.logs.iter().enumerate() {
                let pairs =
                    rebuilt[property].iter().zip(logarithms(&well.site.background[property]));
                let logged = pairs.zip(log).filter(|(_, log)| !log.is_nan());
                differences[property].extend(logged.map(|((rebuilt, given), _)| rebuilt - given));
            }
        }
        differences.map(|differences| root_mean_square(differences).max(0.0))
    }
}
