//! Net sand thickness by two evaluations.

use serde::Serialize;
use sondeo_numerics::row_thicknesses;
use sondeo_sdk::model::{Curve, Result};
use sondeo_sdk::{Job, Operation, WellInput};

use super::Pair;
use crate::channel::{Channel, has_depth, values};

/// A tolerance, so that rounding cannot push a sand volume at the cut-off below it.
const ROUNDING: f64 = 1e-9;

#[derive(Debug, Default, Serialize)]
struct NetSand<'a> {
    zone: &'a str,
    unit: &'a str,
    gross: f64,
    net_measured: f64,
    net_synthetic: f64,
    net_error: f64,
    misplaced: f64,
    sands: usize,
    sands_found: usize,
}

pub(super) fn with_figures(operation: Operation) -> Operation {
    operation
        .figure("gross", "", "The length along the bore that both evaluations cover")
        .figure("net_measured", "", "Of that, the sand by the measured logs")
        .figure("net_synthetic", "", "Likewise by the synthetic ones")
        .figure("net_error", "%", "Synthetic less measured, over measured")
        .figure("misplaced", "", "The length that is sand by only one of them")
        .figure("sands", "", "Unbroken beds of sand by the measured logs")
        .figure("sands_found", "", "Those of which at least half is sand by the synthetic ones")
}

/// The measured and synthetic VSAN in v/v, if the pairs include a shale volume and an effective porosity.
pub(super) fn sand_volumes(pairs: &[Pair]) -> Option<Pair> {
    let of =
        |family: &str| pairs.iter().find(|pair| pair.channel.family.as_deref() == Some(family));
    let (shale, pores) = (of("shale-volume")?, of("effective-porosity")?);
    let sand = |name: &str, shale: &Curve, pores: &Curve| {
        let (shale, pores) = (shale.converted_to("v/v")?, pores.converted_to("v/v")?);
        let sand = values(&shale)
            .iter()
            .zip(values(&pores))
            .map(|(shale, pores)| (1.0 - shale - pores).clamp(0.0, 1.0));
        Some(Curve::numeric(name, "v/v", sand.collect()))
    };
    Some(Pair {
        channel: Channel {
            name: "VSAN".to_owned(),
            unit: "v/v".to_owned(),
            family: None,
            shared_name: None,
            neutron_matrix: None,
        },
        measured: sand("VSAN", &shale.measured, &pores.measured)?,
        synthetic: sand("VSAN_SYN", &shale.synthetic, &pores.synthetic)?,
    })
}

/// Sums net sand over rows, each a thickness with its measured and synthetic sand volumes in v/v.
fn sum(rows: impl Iterator<Item = (f64, [f64; 2])>, cutoff: f64) -> NetSand<'static> {
    let rows: Vec<_> = rows.collect();
    let is_sand = |volume: f64| volume >= cutoff - ROUNDING;
    let mut net = NetSand::default();
    for bed in
        rows.chunk_by(|a, b| is_sand(a.1[0]) == is_sand(b.1[0])).filter(|bed| is_sand(bed[0].1[0]))
    {
        let known = || bed.iter().filter(|(_, [_, synthetic])| !synthetic.is_nan());
        let found: f64 = known().filter(|row| is_sand(row.1[1])).map(|row| row.0).sum();
        let whole: f64 = known().map(|row| row.0).sum();
        net.sands += usize::from(whole > 0.0);
        net.sands_found += usize::from(whole > 0.0 && 2.0 * found >= whole);
    }
    for (thickness, volumes) in
        rows.into_iter().filter(|(_, [first, second])| !(first + second).is_nan())
    {
        let [measured, synthetic] = volumes.map(|volume| f64::from(is_sand(volume)) * thickness);
        net.gross += thickness;
        net.net_measured += measured;
        net.net_synthetic += synthetic;
        net.misplaced += (measured - synthetic).abs();
    }
    NetSand { net_error: 100.0 * (net.net_synthetic / net.net_measured - 1.0), ..net }
}

pub(super) fn report(
    job: &Job,
    well: &WellInput<'_>,
    sand: &Pair,
    zones: &[(String, Vec<usize>)],
) -> Result<()> {
    let (index, cutoff) = (well.index()?, job.number("min-sand")?);
    let (thicknesses, unit) = match has_depth(well)? {
        true => (row_thicknesses(values(&index), values(&index)), index.unit.as_str()),
        false => (vec![1.0; well.rows()], "rows"),
    };
    let at = |&row: &usize| {
        (thicknesses[row], [&sand.measured, &sand.synthetic].map(|curve| values(curve)[row]))
    };
    let nets =
        zones.iter().map(|(zone, rows)| NetSand { zone, unit, ..sum(rows.iter().map(at), cutoff) });
    job.report_records("net_sand", &nets.filter(|net| net.gross > 0.0).collect::<Vec<_>>())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_reference_rows_hold() {
        let volumes = [0.2, 0.5, 0.7, 0.49, 0.9].map(|volume| [volume; 2]);
        let depths = [100.0, 100.5, 101.0, 101.5, 102.0];
        let rows = row_thicknesses(&depths, &depths).into_iter().zip(volumes);
        assert_eq!(sum(rows, 0.5).net_measured, 1.5);
        let net = sum([(425.60, [1.0, 1.0]), (432.26 - 425.60, [0.0, 1.0])].into_iter(), 0.5);
        assert!((net.net_error - 1.56).abs() < 0.005, "{net:?}");
    }

    #[test]
    fn a_sand_is_found_where_half_of_it_is() {
        let rows = [[1.0, 1.0], [1.0, 0.0], [0.0, 1.0], [1.0, 0.0], [0.0, 0.0], [1.0, f64::NAN]];
        let net = sum(rows.into_iter().map(|volumes| (1.0, volumes)), 0.5);
        assert_eq!((net.sands, net.sands_found), (2, 1));
    }
}
