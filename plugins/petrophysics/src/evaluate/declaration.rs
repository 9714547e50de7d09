//! What `petrophysics.evaluate` says of itself.

use sondeo_sdk::{Input, Operation, Output, Parameter, ParameterKind};

use crate::common::*;

const FROM_GAMMA_RAY: [&str; 4] = ["linear", "larionov-old", "larionov-tertiary", "stieber"];
const FROM_NEUTRON: [&str; 2] = ["neutron-density", "neutron-density-gas"];
const FROM_SONIC: [&str; 2] = ["sonic", "raymer"];

const DESCRIPTION: &str = "\
By default VSH is linear in gamma ray, PHIT comes from density, PHIE = PHIT (1 - VSH), and SW is \
Archie's on PHIE. Volumes are held between 0 and 1.

A reading of sand or shale that you leave out is estimated from the selected rows of each well, and \
reported. Rw is --rw, or else the well's RW curve, or else the 10th percentile of the apparent Rw in \
clean, porous rock, which is right only if a tenth of that holds water. With no resistivity, there \
is no SW.

FACIES follows VSH unless --facies overrules it. PERM is Timur's, with an irreducible saturation of \
--buckles over PHIE, or SW where that is less, but at least 0.05. It is held under 50 darcies and, until \
checked against core, is good to a factor of ten.";

/// The families of log that a model of `--shale` reads.
pub(super) fn shale_logs(model: &str) -> &'static [&'static str] {
    match model {
        "sp" => &[SP],
        "neutron-density" => &[NEUTRON, DENSITY],
        "resistivity" => &[RESISTIVITY],
        "curve" => &[SHALE],
        _ => &[GAMMA_RAY],
    }
}

/// The families of log that a model of `--porosity` reads.
pub(super) fn porosity_logs(model: &str) -> &'static [&'static str] {
    match model {
        "curve" => &[TOTAL_POROSITY],
        _ if FROM_SONIC.contains(&model) => &[SONIC],
        _ if FROM_NEUTRON.contains(&model) => &[NEUTRON, DENSITY],
        _ => &[DENSITY],
    }
}

pub(crate) fn declaration() -> Operation {
    let from_density = [&[DENSITY][..], &FROM_NEUTRON].concat();
    let logs = Input::each_well(WELL, "Wells with the logs that the chosen models need")
        .curve(GAMMA_RAY, "gAPI")
        .when("shale", &FROM_GAMMA_RAY)
        .curve(SP, "mV")
        .when("shale", &["sp"])
        .curve(DENSITY, "g/cm3")
        .when("shale", &FROM_NEUTRON[..1])
        .when("porosity", &from_density)
        .curve(NEUTRON, "v/v")
        .when("shale", &FROM_NEUTRON[..1])
        .when("porosity", &FROM_NEUTRON)
        .curve(SONIC, "us/ft")
        .when("porosity", &FROM_SONIC)
        .curve(SHALE, "v/v")
        .when("shale", &["curve"])
        .curve(TOTAL_POROSITY, "v/v")
        .when("porosity", &["curve"])
        .optional_curve(RESISTIVITY, "ohm.m")
        .optional_curve(super::WATER_RESISTIVITY, "ohm.m")
        .optional_curve(TEMPERATURE, "degC");
    let volumes = ["VSH", "PHIT", "PHIE", "VSAND", "SW"].into_iter();
    let output = volumes
        .fold(Output::curves(WELL, "The evaluated well"), |output, name| output.curve(name, "v/v"));
    Operation::new("evaluate", "Shale, porosity, water saturation, facies and permeability")
        .described(DESCRIPTION)
        .input(logs)
        .input(materials_input())
        .parameters(shale())
        .parameters(porosity(&from_density))
        .parameters(saturation())
        .parameters(facies())
        .output(output.curve("RWA", "ohm.m").curve("FACIES", "").curve("PERM", "mD"))
        .figure("samples", "", "Rows with shale and porosity")
        .figure("clamped", "", "Of those, where the logs give a porosity of zero or less")
        .figure("gr_sand", "gAPI", "Where it was estimated; so with the other readings")
        .figure("gr_shale", "gAPI", "Where it was estimated")
        .figure("rt_shale", "ohm.m", "Where it was estimated")
        .figure("rw", "ohm.m", "Where it was estimated")
        .example("With the usual models", "DEMO-1.las DEMO-2.las DEMO-4.las --gr-sand 25 --gr-shale 120 --rw 0.09 -o evaluated/")
        .example(
            "A shaly-sand model in the gas sand",
            "DEMO-1.las --tops tops.csv --rw '0.12,Duna Sandstone=0.09' --porosity 2300..2340m=neutron-density-gas --saturation simandoux -o gas.las",
        )
}

fn model(name: &str, choices: &[&str], help: &str) -> Parameter {
    Parameter::choice(name, choices, help).default(choices[0]).by_zone()
}

fn shale() -> Vec<Parameter> {
    let models = [&FROM_GAMMA_RAY[..], &["sp", "neutron-density", "resistivity", "curve"]].concat();
    let reading = |name, unit, help, models: &[&str]| {
        zoned(name, unit, help).optional().when("shale", models)
    };
    vec![
        model("shale", &models, "The model of VSH; curve takes the well's own"),
        reading(
            "gr-sand",
            "gAPI",
            "Gamma ray in clean sand; without it, the 5th percentile",
            &FROM_GAMMA_RAY,
        ),
        reading(
            "gr-shale",
            "gAPI",
            "Gamma ray in shale; without it, the 95th percentile",
            &FROM_GAMMA_RAY,
        ),
        zoned("stieber", "", "The k of I / (k - (k - 1) I)")
            .default("3")
            .within(1.0, 10.0)
            .when("shale", &["stieber"]),
        reading("sp-sand", "mV", "SP in clean sand; without it, the 5th percentile", &["sp"]),
        reading("sp-shale", "mV", "The shale baseline; without it, the 95th percentile", &["sp"]),
        reading(
            "separation",
            "v/v",
            "Neutron minus density porosity in shale; without it, the 95th percentile",
            &["neutron-density"],
        )
        .above(0.0),
        zoned("rt-sand", "ohm.m", "Resistivity in clean sand")
            .above(0.0)
            .when("shale", &["resistivity"]),
        zoned(
            "rt-shale",
            "ohm.m",
            "Resistivity in shale; without it, the median in the shaliest tenth",
        )
        .optional()
        .above(0.0),
    ]
}

fn porosity(from_density: &[&str]) -> Vec<Parameter> {
    let material = |name, help, default| {
        Parameter::new(ParameterKind::Text, name, "", help).default(default).by_zone()
    };
    let subtracted =
        |name, unit, help| zoned(name, unit, help).optional().when("effective", &["subtract"]);
    vec![
        model(
            "porosity",
            &[from_density, &FROM_SONIC, &["curve"]].concat(),
            "The model of PHIT; curve takes the well's own",
        ),
        material("matrix", "The mineral of the grains", "quartz"),
        material("fluid", "What the density and sonic see in the pores", "brine"),
        zoned("rho-matrix", "g/cm3", "Grain density, in place of the mineral's 2.65")
            .optional()
            .within(1.0, 8.0),
        zoned("rho-fluid", "g/cm3", "Fluid density, in place of the fluid's 1.05")
            .optional()
            .within(0.0, 2.0),
        zoned("dt-matrix", "us/ft", "Grain slowness, in place of the mineral's")
            .optional()
            .above(0.0)
            .when("porosity", &FROM_SONIC),
        zoned("dt-fluid", "us/ft", "Fluid slowness, in place of the fluid's")
            .optional()
            .above(0.0)
            .when("porosity", &FROM_SONIC),
        model(
            "effective",
            &["proportional", "subtract"],
            "PHIE as PHIT (1 - VSH), or as PHIT less VSH times the shale's",
        ),
        subtracted(
            "phi-shale",
            "v/v",
            "PHIT in shale; without it, the median in the shaliest tenth",
        )
        .within(0.0, 1.0),
        subtracted("rho-shale", "g/cm3", "Density in shale, which gives that").within(1.0, 4.0),
    ]
}

fn saturation() -> Vec<Parameter> {
    let water = [
        model("saturation", &["archie", "simandoux", "indonesia"], "The model of SW"),
        zoned("rw", "ohm.m", "The water's resistivity, at formation temperature")
            .optional()
            .above(0.0),
        zoned(
            "rw-temperature",
            "degC",
            "The temperature that --rw was measured at instead; it needs a TEMP curve",
        )
        .optional()
        .within(-5.0, 400.0),
        zoned("a", "", "The tortuosity factor").default("1").above(0.0),
    ];
    water.into_iter().chain(exponents()).collect()
}

fn facies() -> [Parameter; 4] {
    [
        fraction("sand-cutoff", "The most shale in a sandstone", "0.4"),
        fraction("shale-cutoff", "The most shale in a siltstone", "0.6"),
        Parameter::choice(
            "facies",
            &super::FACIES,
            "Intervals to overrule, as in 1500..1510m=shale",
        )
        .optional()
        .by_zone(),
        fraction("buckles", "Porosity times irreducible water saturation", "0.04").above(0.0),
    ]
}
