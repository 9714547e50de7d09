//! The damped normal equations: factored once, and solved for a batch of sites at a time.

use multiversion::multiversion;
use sondeo_numerics::{fill_gaps, quick_ln};

use crate::band::{Band, Factor};
use crate::forward::{Forward, Live};
use crate::lanes::{self, LANES, Lanes};
use crate::separation::Separation;
use crate::site::{Site, is_whole, logarithms};

/// Conjugate gradients stop once the error's energy has fallen by this.
const SETTLED: f64 = 1e-9;
const MOST_ITERATIONS: usize = 1000;

/// Up to [`LANES`] sites on their way through the equations. Its memory serves one batch after another.
#[derive(Default)]
pub(crate) struct Batch {
    /// The logarithms of the low-frequency model.
    pub(crate) background: Vec<Lanes>,
    /// For each angle: the data less what the low-frequency model gives, and 0 where missing.
    pub(crate) residuals: Vec<Vec<Lanes>>,
    /// For each angle: 1 where live, and 0 elsewhere. Empty where all sites have just the usual samples.
    masks: Vec<Vec<Lanes>>,
    usual: Live,
    /// The right-hand sides, and then what is to be added to the background.
    pub(crate) change: Vec<Lanes>,
    /// Whether an iteration gave up.
    pub(crate) is_unsettled: bool,
    logarithms: Vec<f32>,
    /// Room for a trace each.
    pub(crate) spare: [Vec<Lanes>; 2],
    /// Room for a model. Kept apart, because growing and shrinking would clear it each time.
    pub(crate) whole: Vec<Lanes>,
}

#[multiversion(targets("x86_64+avx512f+fma", "x86_64+avx2+fma"))]
fn quick_logarithms(values: &[f32], out: &mut [f32]) {
    out.iter_mut().zip(values).for_each(|(out, &value)| *out = quick_ln(value));
}

impl Batch {
    /// The data are divided by `scale`. Lanes with no live site solve to nothing.
    pub(crate) fn load(&mut self, forward: &Forward, usual: &Live, sites: &[Site<'_>], scale: f64) {
        let length = forward.samples;
        self.background.resize(forward.unknowns(), Lanes::default());
        self.logarithms.resize(LANES * length, 0.0);
        for property in 0..forward.properties {
            for (site, out) in sites.iter().zip(self.logarithms.chunks_mut(length)) {
                match &site.background[property] {
                    background if is_whole(background) => quick_logarithms(background, out),
                    background => out.iter_mut().zip(fill_gaps(&logarithms(background))).for_each(
                        |(out, value)| *out = if value.is_nan() { 0.0 } else { value as f32 },
                    ),
                }
            }
            lanes::pack(
                &std::array::from_fn(|lane| &self.logarithms[lane * length..][..length]),
                &mut self.background[property..],
                forward.properties,
            );
        }

        let (nothing, live) =
            (vec![f32::NAN; length], sites.iter().map(Site::is_live).collect::<Vec<_>>());
        let trace = |lane: usize, angle: usize| {
            live.get(lane).is_some_and(|&is| is).then(|| &sites[lane].seismic[angle][..])
        };
        let is_usual = |(angle, usual): (usize, &Vec<bool>)| {
            let mut traces = (0..LANES).filter_map(|lane| trace(lane, angle));
            match usual.contains(&false) {
                true => traces.all(|trace| {
                    trace.iter().zip(usual).all(|(value, &is_live)| value.is_nan() != is_live)
                }),
                false => traces.all(is_whole),
            }
        };
        self.masks.clear();
        if !usual.iter().enumerate().all(is_usual) {
            self.usual.clone_from(usual);
            let mask = |angle, sample: usize| {
                Lanes::of(|lane| {
                    f64::from(trace(lane, angle).is_some_and(|trace| !trace[sample].is_nan()))
                })
            };
            self.masks
                .extend((0..usual.len()).map(|angle| {
                    (0..length).map(|sample| mask(angle, sample)).collect::<Vec<_>>()
                }));
        }

        self.residuals.resize(usual.len(), Vec::new());
        let (spare, shrink) = (&mut self.spare[0], 1.0 / scale);
        for (angle, residual) in self.residuals.iter_mut().enumerate() {
            residual.resize(length, Lanes::default());
            lanes::pack(
                &std::array::from_fn(|lane| trace(lane, angle).unwrap_or(&nothing)),
                residual,
                1,
            );
            forward.merge_into(residual, angle, &self.background, spare, |datum, synthetic| {
                if datum.is_nan() { 0.0 } else { shrink * datum - synthetic }
            });
        }
        forward.adjoint(&self.residuals, &mut self.change);
    }

    /// Makes every site pass for one with the usual samples, which is near enough for statistics.
    pub(crate) fn conform(&mut self, forward: &Forward, usual: &Live) {
        self.masks.clear();
        let samples = self.residuals.iter_mut().flatten().zip(usual.iter().flatten());
        samples
            .filter(|(_, is_live)| !**is_live)
            .for_each(|(residual, _)| *residual = Lanes::default());
        forward.adjoint(&self.residuals, &mut self.change);
    }

    /// Once solved: takes what the change explains out of the residuals.
    pub(crate) fn explain(&mut self, forward: &Forward) {
        let spare = &mut self.spare[0];
        for (angle, residual) in self.residuals.iter_mut().enumerate() {
            forward.merge_into(residual, angle, &self.change, spare, |rest, synthetic| {
                rest - synthetic
            });
        }
    }
}

pub(crate) struct System {
    damping: Band,
    pub(crate) factor: Factor,
    separation: Option<Box<Separation>>,
}

impl System {
    /// `gram` is that of the usual samples. `None` where the damping is too weak to solve with.
    pub(crate) fn new(gram: &Band, damping: Band) -> Option<Self> {
        let normal =
            Band::new(gram.size, [gram.reach[0].max(damping.reach[0]), 0], |row, column| {
                gram.at(row, column) + damping.at(row, column)
            });
        Some(Self { factor: Factor::new(normal)?, damping, separation: None })
    }

    /// Looks for a quicker way to solve, which pays over a volume.
    pub(crate) fn with_fast_solver(self, forward: &Forward, gram: &Band) -> Self {
        let separation = (forward.properties == 3).then(|| Separation::new(gram, &self.damping));
        Self { separation: separation.flatten().map(Box::new), ..self }
    }

    /// Solves as if every site had just the usual samples.
    fn solve_usual(&self, vectors: &mut [Lanes], spare: &mut Vec<Lanes>) {
        match &self.separation {
            Some(separation) => separation.solve(vectors, spare),
            None => self.factor.solve(vectors),
        }
    }

    /// Turns the batch's right-hand sides into its change.
    pub(crate) fn solve(&self, forward: &Forward, batch: &mut Batch) {
        match batch.masks.is_empty() {
            true => self.solve_usual(&mut batch.change, &mut batch.whole),
            false => self.iterate(forward, batch),
        }
    }

    /// Conjugate gradients on each lane's own equations, with the shared factor as the preconditioner.
    fn iterate(&self, forward: &Forward, batch: &mut Batch) {
        let Batch { masks, usual, change, spare: [spare, trace], whole, .. } = batch;
        let mut rest = std::mem::replace(change, vec![Lanes::default(); forward.unknowns()]);
        let (mut direction, mut image) = (rest.clone(), Vec::new());
        self.solve_usual(&mut direction, whole);
        let mut energy = lanes::dot(&rest, &direction);
        // For a site with just the usual samples that is the answer, to the bit as in any other batch.
        let is_usual: [bool; LANES] = std::array::from_fn(|lane| {
            masks
                .iter()
                .flatten()
                .zip(usual.iter().flatten())
                .all(|(mask, &is_live)| (mask.0[lane] == 1.0) == is_live)
        });
        lanes::add_scaled(change, &Lanes::of(|lane| is_usual[lane].into()), &direction);
        let goal =
            Lanes::of(|lane| if is_usual[lane] { f64::INFINITY } else { SETTLED * energy.0[lane] });
        for _ in 0..MOST_ITERATIONS {
            // A lane that has settled stands still, so that its result does not depend on the others.
            let is_moving: [bool; LANES] =
                std::array::from_fn(|lane| energy.0[lane] > goal.0[lane]);
            if !is_moving.contains(&true) {
                return;
            }
            let ratio = |over: Lanes, under: Lanes, sign: f64| {
                Lanes::of(
                    |lane| if is_moving[lane] { sign * over.0[lane] / under.0[lane] } else { 0.0 },
                )
            };
            self.damping.multiply(&direction, &mut image);
            for (angle, mask) in masks.iter().enumerate() {
                forward.apply(angle, &direction, spare, trace);
                lanes::update(trace, mask, |value, mask| value * mask);
                forward.add_adjoint(angle, trace, &mut image);
            }
            let curvature = lanes::dot(&direction, &image);
            lanes::add_scaled(change, &ratio(energy, curvature, 1.0), &direction);
            lanes::add_scaled(&mut rest, &ratio(energy, curvature, -1.0), &image);
            image.copy_from_slice(&rest);
            self.solve_usual(&mut image, whole);
            let next = lanes::dot(&rest, &image);
            lanes::add_scaled(&mut image, &ratio(next, energy, 1.0), &direction);
            std::mem::swap(&mut direction, &mut image);
            energy = next;
        }
        batch.is_unsettled = true;
    }
}

#[cfg(test)]
pub(crate) mod tests {
    use sondeo_numerics::correlation;
    use sondeo_physics::ricker;

    use super::*;
    use crate::assert_close;
    use crate::prior::Prior;

    const BACKGROUND: [f64; 3] = [7200.0, 3600.0, 2.4];
    pub(crate) const PRIOR: Prior =
        Prior { trends: [1.3, 0.15], scatter: [0.1, 0.05, 0.02], continuity: 0.0 };

    /// A stiff layer in a uniform background, which is also the background.
    pub(crate) fn layer(angles_deg: &[f64], properties: usize) -> (Forward, Site<'static>) {
        let taps: Vec<f64> = (-32..=32).map(|lag| ricker(25.0, 0.002 * f64::from(lag))).collect();
        let forward = Forward::new(
            101,
            properties,
            0.5,
            &angles_deg.iter().map(|&angle| (angle, taps.clone())).collect::<Vec<_>>(),
        );
        let rocks = (0..101).map(|sample| {
            if (45..55).contains(&sample) { [9750.0, 5500.0, 2.5] } else { BACKGROUND }
        });
        let model =
            lanes::broadcast(rocks.flat_map(|rock| rock.into_iter().take(properties).map(f64::ln)));
        let shoot = |angle| {
            let mut trace = Vec::new();
            forward.apply(angle, &model, &mut Vec::new(), &mut trace);
            trace.iter().map(|row| row.0[0] as f32).collect()
        };
        let site = Site {
            seismic: (0..angles_deg.len()).map(shoot).collect(),
            background: BACKGROUND[..properties]
                .iter()
                .map(|&value| vec![value as f32; 101].into())
                .collect(),
        };
        (forward, site)
    }

    fn solved(forward: &Forward, site: &Site<'_>, usual: &Live) -> (System, Batch) {
        let (system, mut batch) = (
            System::new(&forward.gram(usual), PRIOR.damping(forward, 0.01)).unwrap(),
            Batch::default(),
        );
        batch.load(forward, usual, std::slice::from_ref(site), 1.0);
        system.solve(forward, &mut batch);
        (system, batch)
    }

    #[test]
    fn the_reference_simultaneous_inversion() {
        let ((forward, site), all) = (layer(&[7.5, 20.5, 35.5], 3), vec![vec![true; 101]; 3]);
        assert_close(
            site.seismic.iter().map(|trace| trace[44].into()),
            &[0.196_045, 0.160_650, 0.109_767],
            1e-6,
        );
        assert_eq!(forward.gram(&all).reach[0], 197);
        let (system, mut batch) = solved(&forward, &site, &all);
        let found = |sample: usize, property: usize| {
            BACKGROUND[property] * batch.change[3 * sample + property].0[0].exp()
        };
        assert_close(
            [found(50, 0), found(50, 1), found(30, 0), found(30, 1)],
            &[9166.07, 4989.90, 6931.42, 3431.88],
            0.01,
        );
        assert_close([found(50, 2), found(30, 2)], &[2.490_42, 2.386_41], 1e-5);

        batch.explain(&forward);
        let (data, rest): (Vec<f64>, _) = (
            site.seismic.concat().into_iter().map(f64::from).collect(),
            lanes::first(&batch.residuals.concat()),
        );
        let synthetic: Vec<f64> =
            data.iter().zip(&rest).map(|(datum, rest)| datum - rest).collect();
        let size = |values: &[f64]| values.iter().map(|value| value * value).sum::<f64>().sqrt();
        assert_close(
            [correlation(&data, &synthetic), size(&rest) / size(&data)],
            &[0.999_719, 0.024_616],
            1e-6,
        );

        let inverse = system.factor.inverse();
        let about = |unknown: usize, slope: f64| {
            0.01 * (inverse.at(unknown, unknown) - 2.0 * slope * inverse.at(150, unknown)
                + slope * slope * inverse.at(150, 150))
            .sqrt()
        };
        assert_close(
            [about(150, 0.0), about(151, 1.3), about(152, 0.15)],
            &[0.087_971, 0.046_051, 0.019_976],
            1e-6,
        );
    }

    #[test]
    fn the_reference_post_stack_inversion() {
        let (forward, site) = layer(&[0.0], 1);
        let (_, batch) = solved(&forward, &site, &vec![vec![true; 101]]);
        assert_close(
            [50, 30].map(|sample| 7200.0 * batch.change[sample].0[0].exp()),
            &[9141.12, 6931.60],
            0.01,
        );
    }

    #[test]
    fn an_unusual_mute_gives_what_its_own_factor_would() {
        let (forward, mut site) = layer(&[7.5, 20.5, 35.5], 3);
        site.seismic[2].to_mut()[..52].fill(f32::NAN);
        let [exact, shared] = [Site::usual(std::slice::from_ref(&site)), vec![vec![true; 101]; 3]]
            .map(|usual| solved(&forward, &site, &usual).1);
        assert!(exact.masks.is_empty() && !shared.masks.is_empty() && !shared.is_unsettled);
        assert_close(lanes::first(&shared.change), &lanes::first(&exact.change), 1e-4);
    }
}
