//! A plugin that goes wrong on purpose, in one well of a batch.

use sondeo_sdk::model::{Curve, Result};
use sondeo_sdk::{Input, Job, Operation, Output, Parameter, Plugin};

sondeo_sdk::export_plugin!(plugin);

fn plugin() -> Plugin {
    let misbehave = Operation::new("misbehave", "Go wrong")
        .input(Input::each_well("well", "Wells").depth("m"))
        .parameter(
            Parameter::choice("how", &["panic", "abort", "spin", "short", "noise"], "The fault")
                .default("panic"),
        )
        .parameter(
            Parameter::new(sondeo_sdk::ParameterKind::Text, "only", "", "The one well to fail in")
                .optional(),
        )
        .output(Output::curves("well", "The well").curve("TVD_COPY", "m"));
    Plugin::new("faulty", "1.0.0", "Goes wrong on purpose").operation(misbehave, run)
}

fn run(job: &Job) -> Result<()> {
    let well = job.well("well")?;
    job.emit_curves(
        "well",
        &well,
        &[Curve::numeric("TVD_COPY", "m", well.vertical_depth()?.to_vec())],
    )?;
    if job.text("only").is_ok_and(|only| only != well.name()) {
        return Ok(());
    }
    match job.text("how")? {
        "panic" => panic!("deliberate"),
        "abort" => std::process::abort(),
        "short" => job.emit_curves("well", &well, &[Curve::numeric("SHORT", "", Vec::new())]),
        "noise" => {
            print!("noise, with no end of line");
            std::io::Write::flush(&mut std::io::stdout())
                .map_err(|_| sondeo_sdk::model::Error::new("it cannot print"))
        }
        _ => loop {
            // It ignores being cancelled, too.
            let _ = job.progress(0.5, "spinning");
            std::thread::sleep(std::time::Duration::from_millis(20));
        },
    }
}
