//! The five studies, held against what the demo field is known to contain.

use serde_json::Value;

use crate::manual::commands;
use crate::sandbox::{Sandbox, assert_close, figures};
use crate::terminal::Terminal;

/// Runs a tutorial's commands. Its flow then has nothing left to do, and prints its runs again.
fn study(name: &str) -> (Sandbox, Vec<Value>) {
    let sandbox = Sandbox::with_demo();
    sandbox.shell(&commands(&format!("docs/studies/{name}.md"))).ok();
    let runs = sandbox.run(&format!("flow flows/{name}.toml --json")).ok().json();
    assert!(runs.iter().all(|run| run["skipped"] == true));
    (sandbox, runs)
}

fn report_of<'a>(runs: &'a [Value], operation: &str) -> &'a Value {
    &runs.iter().find(|run| run["operation"] == operation).unwrap()["report"]
}

/// Of the values that are not missing, which must be at least a hundred.
fn mean(values: impl Iterator<Item = f64>) -> f64 {
    let known: Vec<f64> = values.filter(|value| !value.is_nan()).collect();
    assert!(known.len() >= 100, "{} values", known.len());
    known.iter().sum::<f64>() / known.len() as f64
}

fn rms_apart(found: &[f64], truth: &[f64]) -> f64 {
    assert_eq!(found.len(), truth.len());
    mean(found.iter().zip(truth).map(|(found, truth)| (found - truth).powi(2))).sqrt()
}

impl Sandbox {
    /// The share of the true values that lie between a curve's P10 and P90.
    fn share_in_band(&self, file: &str, stem: &str, truth: &[f64]) -> f64 {
        let [low, high] = ["P10", "P90"].map(|edge| self.column(file, &format!("{stem}_{edge}")));
        let known = (0..truth.len()).filter(|&row| !(truth[row] + low[row]).is_nan());
        mean(known.map(|row| (low[row]..=high[row]).contains(&truth[row]).into()))
    }

    /// The ground that two outlines share, over that which either has.
    fn likeness(&self, found: &str, truth: &str) -> f64 {
        let area = |operation: &str| {
            figures(&self.report(&format!("maps.{operation} {found} {truth}")), &["area"])[0]
        };
        area("overlap") / area("union")
    }
}

#[test]
fn pseudo_sonics_beat_faust_in_the_blind_well_and_cokriging_beats_the_wells_alone() {
    let (sandbox, _) = study("pseudo-sonic");
    let blind = "flows/pseudo-sonic/blind/all.las";
    let sonic = sandbox.column(blind, "DTC");
    let [best, mapped, published] =
        ["DT_PS", "DT_PS_2", "DT_PS_1"].map(|name| rms_apart(&sandbox.column(blind, name), &sonic));
    assert!(best < 0.8 * mapped && mapped < 0.7 * published, "{best} {mapped} {published}");
    assert_close(&[sandbox.share_in_band(blind, "DT_PS", &sonic)], &[0.8], 0.1);

    let truth = sandbox.nodes("maps/true-duna-impedance.csv", "value");
    let values = |nodes: &[[f64; 3]]| nodes.iter().map(|node| node[2]).collect::<Vec<_>>();
    let [guided, alone] = ["cokriged", "wells-only"].map(|map| {
        let nodes = sandbox.nodes(&format!("flows/pseudo-sonic/{map}.csv"), "value");
        assert!(nodes.iter().map(|node| &node[..2]).eq(truth.iter().map(|node| &node[..2])));
        rms_apart(&values(&nodes), &values(&truth))
    });
    println!("RMS error: {guided} cokriged, {alone} from the wells alone");
    assert!(guided < 0.6 * alone);
}

#[test]
fn synthetic_logs_give_the_true_porosity_and_fill_a_gap() {
    let (sandbox, runs) = study("log-synthesis");
    let both = "flows/log-synthesis/both.las";
    // The gamma ray's band is too narrow for this well, as the tutorial says.
    for (name, most, least_in_band) in [("GR", 10.0, 0.5), ("RHOB", 0.03, 0.75)] {
        let (truth, found) =
            (sandbox.column(both, name), sandbox.column(both, &format!("{name}_SYN")));
        assert!(rms_apart(&found, &truth) < most, "{name}");
        assert!(
            (least_in_band..0.95).contains(&sandbox.share_in_band(both, name, &truth)),
            "{name}"
        );
    }
    // The plugs hold the earth model's own porosity.
    let against_plugs = figures(report_of(&runs, "petrophysics.core"), &["plugs", "rmse"]);
    assert!(against_plugs[0] == 150.0 && against_plugs[1] < 0.015, "{against_plugs:?}");

    let [logged, filled] =
        ["RHOB", "RHOB_SYN"].map(|name| sandbox.column("flows/log-synthesis/filled.las", name));
    assert_eq!(rms_apart(&filled, &logged), 0.0);
    let in_gaps = logged.iter().zip(&filled).filter(|(logged, _)| logged.is_nan());
    assert_close(&[mean(in_gaps.map(|(_, filled)| *filled))], &[2.35], 0.15);
}

#[test]
fn shear_holds_in_the_blind_well_and_a_wet_sand_given_gas_looks_like_the_real_gas_sand() {
    let (sandbox, runs) = study("rock-physics");
    let blind = "flows/rock-physics/sheared/DEMO-4.las";
    let truth: Vec<f64> = sandbox.column(blind, "DTS").iter().map(|dts| 304_800.0 / dts).collect();
    let promised = figures(report_of(&runs, "rock-physics.shear"), &["validation_rmse"])[0];
    let error = rms_apart(&sandbox.column(blind, "VS_PRED"), &truth);
    assert!(promised < 70.0 && error < 1.2 * promised, "{error} against {promised}");
    assert_close(&[sandbox.share_in_band(blind, "VS_PRED", &truth)], &[0.8], 0.1);

    let ratio = |well: u8, [vp, vs]: [&str; 2], most_water: f64| {
        let file = format!("flows/rock-physics/gas/DEMO-{well}.las");
        let [vp, vs, shale, water, done] =
            [vp, vs, "VSH", "SW", "KDRY"].map(|name| sandbox.column(&file, name));
        let is_clean =
            |&row: &usize| shale[row] < 0.1 && water[row] <= most_water && done[row] > 0.0;
        mean((0..vp.len()).filter(is_clean).map(|row| vp[row] / vs[row]))
    };
    let real_gas = ratio(1, ["VP", "VS"], 0.4);
    assert!(ratio(2, ["VP", "VS"], 1.0) > real_gas + 0.15);
    assert_close(&[ratio(2, ["VP_SUB", "VS_SUB"], 1.0)], &[real_gas], 0.05);
}

#[test]
fn attributes_outline_the_channel_and_the_gas() {
    let (sandbox, runs) = study("thin-sands");
    assert_eq!(report_of(&runs, "tie.avo")["boundaries"][0]["class"], "III");
    // A 30 Hz Ricker wavelet tunes at √6 / (2π f).
    let tuning_ms = 1e3 * 6.0_f64.sqrt() / (60.0 * std::f64::consts::PI);
    assert_close(&figures(report_of(&runs, "tie.wedge"), &["tuning_time"]), &[tuning_ms], 0.1);

    let by_bin = |file: &str, level: &str| {
        let nodes = sandbox.nodes(file, level).into_iter();
        nodes
            .map(|[x, y, time]| ([x as i64, y as i64], time))
            .collect::<std::collections::BTreeMap<_, _>>()
    };
    let (tracked, truth) =
        (by_bin("flows/thin-sands/duna.csv", "z"), by_bin("horizons/duna.csv", "twt"));
    let is_near =
        |(bin, time): (_, &f64)| tracked.get(bin).is_some_and(|own| (own - time).abs() < 8.0);
    let share_near = mean(truth.iter().map(|node| is_near(node).into()));
    let [channel, gas] = ["channel", "gas"].map(|name| {
        sandbox.likeness(&format!("flows/thin-sands/{name}.csv"), &format!("polygons/{name}.csv"))
    });
    println!("{share_near} of the horizon; likeness of channel {channel}, gas {gas}");
    assert!(share_near > 0.95 && channel > 0.85 && gas > 0.8);
}

#[test]
fn from_offset_gathers_the_flow_finds_the_gas() {
    let (sandbox, runs) = study("inversion");
    assert_eq!(report_of(&runs, "inversion.avo")["class"], "III");
    let report = report_of(&runs, "inversion.simultaneous");
    let [error, start, coverage] =
        figures(report, &["left_out_error", "left_out_start_error", "coverage"])[..]
    else {
        unreachable!()
    };
    assert!(error < 0.8 * start && (70.0..95.0).contains(&coverage), "{report}");

    let outline: Vec<(f64, f64)> = sandbox
        .cells("polygons/gas.csv", "x")
        .into_iter()
        .zip(sandbox.cells("polygons/gas.csv", "y"))
        .collect();
    let has_gas = |bin: usize| {
        let (x, y) =
            (497_500.0 + 200.0 * (bin % 26) as f64, 5_997_500.0 + 200.0 * (bin / 26) as f64);
        let edges = outline.iter().zip(outline.iter().cycle().skip(1));
        edges
            .filter(|(a, b)| {
                (a.1 > y) != (b.1 > y) && x < a.0 + (b.0 - a.0) * (y - a.1) / (b.1 - a.1)
            })
            .count()
            % 2
            == 1
    };
    let bodies = sandbox.traces("flows/inversion/bodies/body.sgy");
    let count = |both: fn(bool, bool) -> bool| {
        (0..bodies.len()).filter(|&bin| both(has_gas(bin), bodies[bin].contains(&1.0))).count()
            as f64
    };
    let (shared, either) = (count(|a, b| a && b), count(|a, b| a || b));
    assert!(shared > 0.7 * either, "{shared} of {either}");
}

#[test]
fn the_dashboard_offers_the_studies_and_a_flow_becomes_steps_of_the_project() {
    let sandbox = Sandbox::with_demo();
    let steps = "# Two steps\nversion = 1\n\
        [[step]]\noperation = 'logs.despike'\ninputs = ['../DEMO-1.las']\noutput = 'a.las'\nflags = { curves = 'DTC' }\n\
        [[step]]\noperation = 'rock-physics.elastic'\ninputs = ['a.las']\noutput = 'b.las'\n";
    sandbox.write("flows/quick.toml", steps);
    let mut terminal = Terminal::open(&sandbox, &["."], (140, 40));
    terminal.see(&["gAPI"]).press(":flow ").see(&["flow pseudo-sonic", "flow log-synthesis"]);
    terminal.see(&["flow rock-physics", "flow thin-sands", "flow inversion"]);
    terminal
        .press("quick")
        .see(&["Two steps"])
        .press("\r")
        .see(&["ran 2 steps", "rock-physics.elastic"]);
    terminal.press("N").see(&["logs.despike"]);
    assert_eq!(sandbox.read("sondeo-work/flow.toml").matches("[[step]]").count(), 2);
}

#[test]
fn a_form_starts_with_the_model_that_its_plugin_just_made() {
    let sandbox = Sandbox::with_demo();
    let mut terminal = Terminal::open(&sandbox, &["DEMO-1.las"], (140, 40));
    terminal.see(&["gAPI"]).press(":pseudo-sonic.fit").see(&["Fit"]).press("\r").see(&["zonation"]);
    terminal.press("\r").see(&["wrote"]).press(":pseudo-sonic.predict\r").see(&["--model"]);
    terminal.press("\r").see(&["extrapolated"]);
    assert!(
        sandbox.read("sondeo-work/flow.toml").contains("model = \"results/001-pseudo-sonic.fit/")
    );
}
