//! A logged well as its vendor delivers it: names, units, rounding, coverage and headers.

use sondeo_model::{Curve, HeaderItem, Result, Well};

use crate::borehole::FILTRATE_OHM_M;
use crate::fluids::SURFACE_TEMPERATURE_C;
use crate::noise::Noise;
use crate::plans::{Sonde, Sonic, Vendor};
use crate::rounded;
use crate::tools::Tools;
use crate::wellbore::Wellbore;

const FOOT_M: f64 = 0.3048;
const COVERAGE: Noise = Noise(50);

pub(crate) fn logged(bore: &Wellbore) -> Result<Well> {
    let mut well = Well::new(bore.plan.name(), curves(bore))?;
    let (unit, unit_m) = length_unit(bore.plan.vendor);
    let number = |name, unit, value: f64, description| {
        HeaderItem::new(name, unit, rounded(value, 2).to_string(), description)
    };
    well.headers.well = vec![
        HeaderItem::new("FLD", "", "Sondeo Demo", "Field"),
        HeaderItem::new("LOC", "", "Offshore (synthetic)", "Location"),
        number("XCOORD", "m", bore.easting_m(), "Easting of the well head"),
        number("YCOORD", "m", bore.northing_m(), "Northing of the well head"),
    ];
    well.headers.parameters = vec![
        number("EKB", unit, bore.plan.kb_m / unit_m, "Kelly bushing above sea level"),
        number("WDEP", unit, bore.water_depth_m() / unit_m, "Water depth"),
        HeaderItem::new("LMF", "", "KB", "Log measured from"),
        number("RMF", "ohm.m", FILTRATE_OHM_M, "Resistivity of the mud filtrate"),
        number("MFT", "degC", SURFACE_TEMPERATURE_C, "Temperature of the filtrate sample"),
    ];
    well.headers.notes = vec!["Synthetic data from a made-up field. Nothing was measured.".into()];
    Ok(well)
}

fn length_unit(vendor: Vendor) -> (&'static str, f64) {
    match vendor {
        Vendor::Metric => ("m", 1.0),
        Vendor::Imperial => ("ft", FOOT_M),
    }
}

#[rustfmt::skip]
fn curves(bore: &Wellbore) -> Vec<Curve> {
    use Sonde::{Acoustic, Gamma, Induction, Nuclear};

    let (plan, tools) = (bore.plan, Tools::new(bore));
    // Names and units are given in the order of `Vendor`.
    let curve = |names: [&str; 2], units: [&str; 2], decimals, sonde, values, description| {
        let vendor = plan.vendor as usize;
        let values = recorded(bore, sonde, values, decimals);
        Curve::numeric(names[vendor], units[vendor], values).described(description)
    };
    let (depth_unit, unit_m) = length_unit(plan.vendor);
    let depths = bore.depths_m.iter().map(|depth_m| rounded(depth_m / unit_m, 4)).collect();
    let (neutron_scale, neutron_decimals) = match plan.vendor {
        Vendor::Metric => (1.0, 4),
        Vendor::Imperial => (100.0, 2),
    };
    let neutron = tools.neutron_v_v().iter().map(|porosity| porosity * neutron_scale).collect();
    let mut curves = vec![
        Curve::numeric("DEPT", depth_unit, depths).described("Measured depth"),
        curve(["GR", "GR"], ["gAPI", "API"], 2, Gamma, tools.gamma_api(), "Gamma ray"),
        curve(["CALI", "CAL"], ["in", "IN"], 2, Nuclear, tools.caliper_in(), "Caliper"),
        curve(["BS", "BIT"], ["in", "IN"], 2, Gamma, tools.bit_size_in(), "Bit size"),
        curve(["SP", "SP"], ["mV", "MV"], 2, Induction, tools.spontaneous_potential_mv(), "Spontaneous potential"),
        curve(["RDEP", "ILD"], ["ohm.m", "OHMM"], 3, Induction, tools.deep_resistivity_ohm_m(), "Deep resistivity"),
        curve(["RMED", "ILM"], ["ohm.m", "OHMM"], 3, Induction, tools.medium_resistivity_ohm_m(), "Medium resistivity"),
        curve(["RHOB", "DEN"], ["g/cm3", "G/CC"], 3, Nuclear, tools.density_g_cm3(), "Bulk density"),
        curve(["DRHO", "DCOR"], ["g/cm3", "G/CC"], 3, Nuclear, tools.density_correction_g_cm3(), "Density correction"),
        curve(["NPHI", "NEU"], ["v/v", "%"], neutron_decimals, Nuclear, neutron, "Neutron porosity, limestone units"),
        curve(["PEF", "PE"], ["b/e", "B/E"], 2, Nuclear, tools.photoelectric_b_e(), "Photoelectric factor"),
    ];
    if plan.sonic >= Sonic::Compressional {
        curves.push(curve(["DTC", "DT"], ["us/ft", "US/F"], 2, Acoustic, tools.compressional_us_ft(), "Compressional slowness"));
    }
    if plan.sonic == Sonic::WithShear {
        curves.push(curve(["DTS", "DTSM"], ["us/ft", "US/F"], 2, Acoustic, tools.shear_us_ft(), "Shear slowness"));
    }
    curves
}

/// Rounds the readings, and makes them NaN where the sonde was off or could not reach.
fn recorded(bore: &Wellbore, sonde: Sonde, mut values: Vec<f64>, decimals: i32) -> Vec<f64> {
    let (late_start_m, above_bottom_m) = match sonde {
        Sonde::Gamma => (0.0, 0.0),
        Sonde::Induction => (8.0, 1.5),
        Sonde::Acoustic => (22.0, 11.0),
        Sonde::Nuclear => (60.0, 5.0),
    };
    let lateness = 1.0 + 0.6 * bore.noise(COVERAGE).uniform(sonde as i64);
    let start_m = bore.depths_m[0] + late_start_m * lateness;
    let covered_m = start_m..=bore.plan.logged_m[1] - above_bottom_m;
    let gap_m = bore.plan.gap_m.filter(|gap| gap.0 == sonde).map(|(_, [top, base])| top..base);
    for (value, depth_m) in values.iter_mut().zip(&bore.depths_m) {
        let in_gap = gap_m.as_ref().is_some_and(|gap_m| gap_m.contains(depth_m));
        let is_on = covered_m.contains(depth_m) && !in_gap;
        *value = if is_on { rounded(*value, decimals) } else { f64::NAN };
    }
    values
}
