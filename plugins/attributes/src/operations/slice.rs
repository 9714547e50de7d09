//! `attributes.slice`

use sondeo_sdk::model::{Curve, Result};
use sondeo_sdk::{Job, Kind, Operation, Output, Parameter};

use super::maps::{self, horizon_input, sample_value};
use super::streaming::{volume, volume_input};

pub(crate) fn declaration() -> Operation {
    Operation::new("slice", "A volume's values along a horizon")
        .described(
            "Interpolated linearly; a phase goes the short way round, and a peak frequency takes the nearest sample. \
             With --base, the slice lies a fixed share of the way from one horizon to the other.",
        )
        .input(volume_input())
        .input(horizon_input("horizon", "The horizon to follow"))
        .input(horizon_input("base", "A second horizon, for a proportional slice").optional())
        .parameter(Parameter::number("shift", "ms", "How far below to slice; negative is above").default("0"))
        .parameter(Parameter::number("share", "v/v", "With --base: how far toward it").default("0.5").within(0.0, 1.0))
        .output(Output::new(Kind::Grid, "slice", "Each bin, its z, and the value under the attribute's name"))
        .figure("bins", "", "Bins on the horizon")
        .figure("missing", "", "Those with no value")
        .example("The gas sand is a bright trough", "cube.sgy --horizon horizons/duna.csv -o duna-amplitude.csv")
}

pub(crate) fn run(job: &Job<'_>) -> Result<()> {
    let (volume, table) = (volume(job)?, job.table("horizon")?);
    volume.require_stack()?;
    let (mut horizon, measure) = (volume.horizon(&table)?, &volume.outline().measure);
    if let Ok(base) = job.table("base") {
        let (base, share) = (volume.horizon(&base)?, job.number("share")?);
        horizon
            .picks
            .retain(|bin, z| base.picks.get(bin).map(|base| *z += share * (base - *z)).is_some());
    }
    let shift = job.number("shift")?;
    horizon.picks.values_mut().for_each(|z| *z += shift);
    let spans: Vec<_> = horizon.picks.iter().map(|(&bin, &z)| (bin, [z, z])).collect();
    let values = maps::along(job, &volume, &spans, |trace, [position, _]| {
        [sample_value(measure.interpolate(trace, position).into())]
    })?;
    let column = Curve::numeric(&measure.name, &measure.unit, values.concat());
    let subject = format!("{} along {}", volume.name(), table.name());
    maps::emit(job, "slice", &subject, (volume.outline(), &horizon), vec![column], &[&measure.name])
}
