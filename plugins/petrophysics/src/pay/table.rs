//! The rows of the summary.

use serde::Serialize;
use sondeo_numerics::{mean, percentile};

use super::sums::{Sample, Sums, mean_of};

pub(super) const FIELD: &str = "mean of wells";

#[derive(Serialize, Clone)]
pub(super) struct Row<'a> {
    pub(super) well: &'a str,
    pub(super) zone: String,
    gross: f64,
    unknown: f64,
    net: f64,
    net_to_gross: f64,
    pay: f64,
    hcpt: f64,
    vsh: f64,
    phie: f64,
    sw: f64,
    net_p10: f64,
    net_p50: f64,
    net_p90: f64,
    pay_p10: f64,
    pay_p50: f64,
    pay_p90: f64,
    hcpt_p10: f64,
    hcpt_p50: f64,
    hcpt_p90: f64,
    #[serde(skip)]
    pub(super) trials: Vec<Sums>,
}

impl<'a> Row<'a> {
    pub(super) fn of(well: &'a str, zone: &str, samples: &[Sample], trials: Vec<Sums>) -> Self {
        let (sums, gross) = (
            Sums::of(samples.iter().copied()),
            samples.iter().map(|sample| sample.thickness_m).sum(),
        );
        let averaged = || samples.iter().filter(|sample| sums.net == 0.0 || sample.is_net());
        let values: [fn(&Sample) -> f64; 3] =
            [|sample| sample.shale, |sample| sample.porosity, |sample| sample.water];
        Self::new(well, zone, gross, sums, values.map(|value| mean_of(averaged(), value)), trials)
    }

    /// Each well counts once. Where any has sand, those with none stay out of the means of the rock.
    pub(super) fn of_wells(wells: &[&Self]) -> Self {
        let over = |value: &dyn Fn(&Self) -> f64| {
            mean(
                &wells
                    .iter()
                    .map(|row| value(row))
                    .filter(|value| !value.is_nan())
                    .collect::<Vec<_>>(),
            )
        };
        let has_sand = wells.iter().any(|row| row.net > 0.0);
        let of_rock = |value: fn(&Self) -> f64| {
            over(&|row| if has_sand && row.net == 0.0 { f64::NAN } else { value(row) })
        };
        let sums = |of: &dyn Fn(&Self) -> Sums| Sums {
            unknown: over(&|row| of(row).unknown),
            net: over(&|row| of(row).net),
            pay: over(&|row| of(row).pay),
            hydrocarbon: over(&|row| of(row).hydrocarbon),
        };
        let trials =
            (0..wells[0].trials.len()).map(|trial| sums(&|row| row.trials[trial])).collect();
        let base = sums(&|row| Sums {
            unknown: row.unknown,
            net: row.net,
            pay: row.pay,
            hydrocarbon: row.hcpt,
        });
        Self::new(
            FIELD,
            &wells[0].zone,
            over(&|row| row.gross),
            base,
            [of_rock(|row| row.vsh), of_rock(|row| row.phie), of_rock(|row| row.sw)],
            trials,
        )
    }

    fn new(
        well: &'a str,
        zone: &str,
        gross: f64,
        sums: Sums,
        [vsh, phie, sw]: [f64; 3],
        trials: Vec<Sums>,
    ) -> Self {
        let spread = |of: fn(&Sums) -> f64| {
            [10.0, 50.0, 90.0].map(|percent| percentile(trials.iter().map(of), percent))
        };
        let ([net_p10, net_p50, net_p90], [pay_p10, pay_p50, pay_p90]) =
            (spread(|sums| sums.net), spread(|sums| sums.pay));
        let [hcpt_p10, hcpt_p50, hcpt_p90] = spread(|sums| sums.hydrocarbon);
        let (Sums { unknown, net, pay, hydrocarbon: hcpt }, zone) = (sums, zone.to_owned());
        Self {
            well,
            zone,
            gross,
            unknown,
            net,
            net_to_gross: net / gross,
            pay,
            hcpt,
            vsh,
            phie,
            sw,
            net_p10,
            net_p50,
            net_p90,
            pay_p10,
            pay_p50,
            pay_p90,
            hcpt_p10,
            hcpt_p50,
            hcpt_p90,
            trials,
        }
    }
}
