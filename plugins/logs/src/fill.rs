//! `logs.fill`

use serde::Serialize;
use sondeo_numerics::Depths;
use sondeo_sdk::model::Result;
use sondeo_sdk::{Job, Operation, Parameter};

use crate::common::{WELL, changes, editable_curves, editing, emit_edits, values};

const DESCRIPTION: &str = "\
A gap is measured between the readings on either side of it, and filled by a straight line between \
them. Longer gaps and the ends of a curve stay null. FILL_FLAG marks what was made up. Sparse \
samples, such as core plugs, are left as they are.";

#[derive(Serialize)]
struct Report {
    filled: usize,
    gaps_left: usize,
}

pub(crate) fn declaration() -> Operation {
    editing("fill", "Bridge short gaps with straight lines")
        .described(DESCRIPTION)
        .parameter(
            Parameter::number("max-gap", "m", "The longest gap to fill")
                .default("1")
                .within(0.0, f64::INFINITY)
                .by_zone(),
        )
        .figure("filled", "", "Values made up, over all the curves")
        .figure("gaps_left", "", "Gaps that were too long")
        .example(
            "Gaps of up to two metres",
            "DEMO-4.las --curves RHOB,NPHI --max-gap 2m -o filled.las",
        )
}

pub(crate) fn run(job: &Job) -> Result<()> {
    let well = job.well(WELL)?;
    let (curves, longest) = (editable_curves(job, &well)?, job.number_by_zone("max-gap", &well));
    let Depths { sorted, rows, .. } = Depths::new(well.measured_depth()?);
    let (mut edits, mut gaps_left) = (Vec::new(), 0);
    for curve in &curves {
        let mut all = values(curve).to_vec();
        if curve.is_sparse() {
            job.warn(format!(
                "{} is not filled: it is sparse samples, such as core plugs, which say nothing of the rock between them",
                curve.name
            ));
            edits.push((curve, all));
            continue;
        }
        let readings: Vec<usize> =
            (0..rows.len()).filter(|&rank| !all[rows[rank]].is_nan()).collect();
        for (above, below) in readings
            .windows(2)
            .map(|pair| (pair[0], pair[1]))
            .filter(|(above, below)| below - above > 1)
        {
            let (length, rise) =
                (sorted[below] - sorted[above], all[rows[below]] - all[rows[above]]);
            if (above + 1..below).any(|rank| length > longest.at(rows[rank]) + 1e-9) {
                gaps_left += 1;
                continue;
            }
            for rank in above + 1..below {
                all[rows[rank]] = all[rows[above]] + rise * (sorted[rank] - sorted[above]) / length;
            }
        }
        edits.push((curve, all));
    }
    let (flag, filled) =
        changes("FILL_FLAG", "1 where a value is interpolated", &edits, well.rows());
    job.report(&Report { filled, gaps_left })?;
    emit_edits(job, &well, "gaps filled", edits, Some(flag))
}
