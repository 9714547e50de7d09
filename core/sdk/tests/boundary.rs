//! Every kind of data, and every kind of failure, crosses the C ABI.

use serde_json::json;
use sondeo_sdk::model::plot::{Axis, Crossplot, Figure, Plot, Series};
use sondeo_sdk::model::seismic::Measure;
use sondeo_sdk::model::{Curve, Error, Result, Table};
use sondeo_sdk::testing::Trial;
use sondeo_sdk::{Input, Job, Kind, Operation, Output, Parameter, Plugin, TraceBlock};

sondeo_sdk::export_plugin!(plugin);

fn plugin() -> Plugin {
    let wells = || Input::all_wells("wells", "Wells").curve("gamma-ray", "gAPI");
    let means = Operation::new("means", "Many wells in; a table, a model and a plot out")
        .input(wells())
        .output(Output::new(Kind::Table, "means", "Means"))
        .output(Output::new(Kind::Model, "model", "Model"));
    let shift = Operation::new("shift", "A horizon and a model in; a horizon out")
        .input(Input::new(Kind::Horizon, "horizon", "Horizon"))
        .input(Input::new(Kind::Model, "model", "Shift"))
        .output(Output::new(Kind::Horizon, "horizon", "Shifted"));
    let mix = Operation::new("mix", "Sums each trace with its neighbours")
        .input(Input::new(Kind::Volume, "volume", "Traces").halo(1))
        .output(Output::new(Kind::Volume, "mixed", "Sums"));
    let faults =
        ["panic", "error", "short-curve", "undeclared", "bad-report", "ignored-refusal", "loop"];
    let fault = Operation::new("fault", "Goes wrong")
        .input(wells())
        .parameter(Parameter::choice("how", &faults, "Fault"))
        .output(Output::curves("wells", "Wells"));
    Plugin::new("probe", "1", "Probes the boundary")
        .operation(means, run_means)
        .operation(shift, run_shift)
        .operation(mix, run_mix)
        .operation(fault, run_fault)
}

fn run_means(job: &Job) -> Result<()> {
    let wells = job.wells("wells");
    let mean = |values: &[f64]| values.iter().sum::<f64>() / values.len() as f64;
    let means =
        wells.iter().map(|well| well.curve("gamma-ray").map(mean)).collect::<Result<_>>()?;
    let means = Curve::numeric("mean", "gAPI", means);
    let names = Curve::text("well", "", wells.iter().map(|well| well.name().to_owned()).collect());
    job.emit_table("means", &Table::new(vec![names, means.clone()])?)?;
    job.emit_model("model", &json!({"wells": wells.len()}))?;
    job.report(&json!({"address": wells[0].curve("gamma-ray")?.as_ptr() as usize}))?;
    job.warn("Ø");
    let series = vec![Series::points("means", means.clone(), means)];
    job.emit_plot(Plot::new(
        "means",
        "Means",
        Figure::Crossplot(Crossplot::new(Axis::linear("x"), Axis::linear("y"), series)),
    ))
}

fn run_shift(job: &Job) -> Result<()> {
    let shift: f64 = job.model("model")?;
    let shifted = job.table("horizon")?.numbers("z")?.iter().map(|z| z + shift).collect();
    job.emit_table("horizon", &Table::new(vec![Curve::numeric("z", "ms", shifted)])?)
}

fn run_mix(job: &Job) -> Result<()> {
    let sum = |(): &mut (), block: &TraceBlock<'_>| {
        let length = block.samples().count;
        let mut sums = vec![0.0; block.own_traces().len() * length];
        for (sum, (own, _)) in sums.chunks_mut(length).zip(block.own_traces()) {
            for (_, trace) in
                block.traces().filter(|(place, _)| place.bin[1].abs_diff(own.bin[1]) <= 1)
            {
                sum.iter_mut().zip(trace).for_each(|(sum, sample)| *sum += sample);
            }
        }
        job.emit_traces("mixed", block, &Measure::new("sum", ""), block.samples(), &sums)
    };
    let volume = job.volume("volume")?;
    let asked = volume.traces_at(&[[1, 5], [1, 99], [1, 2]], 0..1)?;
    job.report(&json!({"asked": asked.traces().map(|(_, trace)| trace).collect::<Vec<_>>()}))?;
    volume.stream(|| (), sum).map(drop)
}

fn run_fault(job: &Job) -> Result<()> {
    let (well, short) = (job.well("wells")?, [Curve::numeric("X", "", vec![1.0])]);
    match job.text("how")? {
        "panic" => panic!("index out of reach"),
        "error" => Err(Error::usage("too few samples").remedy("widen --depth")),
        "short-curve" => job.emit_curves("wells", &well, &short),
        "undeclared" => job.emit_model("model", &1),
        "bad-report" => job.report(&[1, 2]),
        "ignored-refusal" => job.emit_curves("wells", &well, &short).or(Ok(())),
        _ => loop {
            job.progress(0.5, "turning")?;
        },
    }
}

fn gamma_ray(values: &[f64]) -> Vec<Curve> {
    vec![Curve::numeric("gamma-ray", "gAPI", values.to_vec())]
}

#[test]
fn wells_go_in_uncopied_and_tables_models_and_plots_come_out() {
    let first = gamma_ray(&[10.0, 30.0]);
    let address = first[0].numbers().unwrap().as_ptr() as usize;
    let trial = Trial::new(sondeo_entry, "means").well("wells", "A", first).well(
        "wells",
        "B",
        gamma_ray(&[50.0]),
    );
    let results = trial.run().unwrap();
    assert_eq!(results.report["address"], json!(address));
    assert_eq!(results.tables[0].columns()[0].texts().unwrap(), ["A", "B"]);
    assert_eq!(results.tables[0].columns()[1].numbers().unwrap(), [20.0, 50.0]);
    assert_eq!(results.model, Some(json!({"wells": 2})));
    assert_eq!(results.warnings, ["Ø"]);
    let Figure::Crossplot(crossplot) = &results.plots[0].figure else { panic!("not a crossplot") };
    assert_eq!(crossplot.series[0].y.numbers().unwrap(), [20.0, 50.0]);
}

#[test]
fn horizons_and_models_go_in() {
    let horizon = Table::new(vec![Curve::numeric("z", "ms", vec![1000.0, 1004.0])]).unwrap();
    let trial = Trial::new(sondeo_entry, "shift")
        .table(Kind::Horizon, "horizon", horizon)
        .model("model", &8.0);
    assert_eq!(trial.run().unwrap().tables[0].columns()[0].numbers().unwrap(), [1008.0, 1012.0]);
}

#[test]
fn traces_stream_in_blocks_with_their_halo_on_several_threads() {
    let traces = (1..=7).map(|number| vec![number as f32, 1.0]).collect();
    let results = Trial::new(sondeo_entry, "mix").line("volume", 4.0, traces).run().unwrap();
    assert_eq!(results.report["asked"], json!([[5.0], [2.0]]));
    let samples = results.volumes["sum"].concat();
    assert_eq!(samples, [3.0, 2.0, 6.0, 3.0, 9.0, 3.0, 12.0, 3.0, 15.0, 3.0, 18.0, 3.0, 13.0, 2.0]);
}

#[test]
fn each_fault_fails_its_job_with_the_reason() {
    let cases = [
        ("panic", "the probe plugin panicked: index out of reach"),
        ("error", "too few samples\n  try: widen --depth"),
        ("short-curve", "X has 1 values for 2 rows"),
        ("undeclared", "declares no model output"),
        ("bad-report", "the JSON of a report is wrong"),
        ("ignored-refusal", "X has 1 values for 2 rows"),
        ("loop", "cancelled"),
    ];
    for (how, message) in cases {
        let trial = Trial::new(sondeo_entry, "fault")
            .well("wells", "A", gamma_ray(&[1.0, 2.0]))
            .set("how", how);
        let error = trial.cancelled().run().unwrap_err();
        assert!(error.to_string().contains(message), "{how}: {error}");
        assert_eq!(error.is_usage(), how == "error");
    }
}
