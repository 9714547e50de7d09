//! The methods that solve for a change of the low-frequency model, and how sure they are of it.

use sondeo_numerics::percentile;
use sondeo_sdk::model::{Error, Result};

use super::fit::Fit;
use super::problem::Problem;
use crate::band::Band;
use crate::constraint::{Constraint, Rule};
use crate::forward::Live;
use crate::restraint::shrink;
use crate::site::Site;
use crate::system::{Batch, System};

/// The 90th percentile of the standard normal distribution.
const P90: f64 = 1.281_551_6;

pub(super) struct Equations {
    system: System,
    constraint: Option<Constraint>,
    scale: f64,
    shares: [f64; 3],
    trends: [f64; 2],
}

impl Equations {
    pub(super) fn new(problem: &Problem<'_>, fit: &Fit, gram: &Band) -> Result<Self> {
        let (job, plain) = (problem.job, fit.prior.damping(&problem.forward, fit.noise));
        let rule = job
            .optional_number("sparsity")
            .map(Rule::Sparse)
            .or(job.optional_number("bound").map(|percent| Rule::Bounded(percent / 100.0)));
        let constraint =
            rule.map(|rule| Constraint::new(rule, problem.forward.samples, &fit.prior, fit.noise));
        let system = System::new(
            gram,
            constraint
                .as_ref()
                .map_or_else(|| plain.clone(), |constraint| constraint.damping(&plain)),
        );
        let system = system.ok_or_else(|| {
            Error::new("the damping is too weak to solve with").remedy("raise --noise or --damping")
        })?;
        Ok(Self {
            system: system.with_fast_solver(&problem.forward, gram),
            constraint,
            scale: fit.scale,
            shares: fit.well_misfit.map_or([1.0; 3], |well_misfit| well_misfit.shares),
            trends: fit.prior.trends,
        })
    }

    pub(super) fn is_linear(&self) -> bool {
        self.constraint.is_none()
    }

    /// Leaves the change of a batch of sites in `batch`.
    pub(super) fn solve(
        &self,
        problem: &Problem<'_>,
        usual: &Live,
        sites: &[Site<'_>],
        batch: &mut Batch,
    ) {
        let forward = &problem.forward;
        batch.load(forward, usual, sites, self.scale);
        match &self.constraint {
            Some(constraint) => constraint.solve(&self.system, forward, batch),
            None => self.system.solve(forward, batch),
        }
        problem.low_cut.iter().for_each(|cut| cut.apply(&mut batch.change, &mut batch.whole));
        shrink(&mut batch.change, forward.properties, self.shares, self.trends);
    }

    /// For each property and sample, P90 over the result: where the usual data are there, and where they are not.
    pub(super) fn spreads(&self, fit: &Fit, count: usize) -> Vec<Vec<[f32; 2]>> {
        let inverse = self.system.factor.inverse();
        let of = |property: usize| {
            let deviations: Vec<f64> = (property..inverse.size)
                .step_by(count)
                .map(|unknown| fit.noise * inverse.at(unknown, unknown).sqrt())
                .collect();
            // The theory gives the shape in time, and any wells the size.
            let size = fit
                .well_misfit
                .map(|well_misfit| {
                    well_misfit.errors[property] / percentile(deviations.iter().copied(), 50.0)
                })
                .filter(|size| size.is_finite());
            let prior = fit.prior.covariance(count, [property; 2]).sqrt();
            let spread = |posterior: f64| {
                [posterior, posterior.max(prior)].map(|deviation| {
                    (P90 * deviation.hypot(fit.background_errors[property])).exp() as f32
                })
            };
            deviations.iter().map(|deviation| spread(size.unwrap_or(1.0) * deviation)).collect()
        };
        (0..count).map(of).collect()
    }
}
