//! An example of a streaming volume plugin. The host deals out blocks of traces, on all cores or over a cluster.

use sondeo_sdk::model::Result;
use sondeo_sdk::model::seismic::Measure;
use sondeo_sdk::{Input, Job, Kind, Operation, Output, Parameter, Plugin};

sondeo_sdk::export_plugin!(plugin);

fn plugin() -> Plugin {
    let power = Operation::new("power", "Multiply each sample by a power of its time in seconds")
        .input(Input::each_volume("volume", "SEG-Y in time"))
        .parameter(
            Parameter::number("exponent", "", "2 makes up for spreading and absorption")
                .default("2")
                .within(0.0, 4.0),
        )
        .output(Output::new(Kind::Volume, "volume", "SEG-Y with the input's headers"))
        .example("The whole cube", "cube.sgy -o gained.sgy");
    Plugin::new("gain", env!("CARGO_PKG_VERSION"), "An example").operation(power, run)
}

fn run(job: &Job) -> Result<()> {
    let (volume, exponent) = (job.volume("volume")?, job.number("exponent")?);
    let times_ms = volume.outline().samples;
    let gains: Vec<f32> =
        times_ms.values().map(|ms| (ms.abs() / 1e3).powf(exponent) as f32).collect();
    // Each thread keeps one buffer for all its blocks.
    volume.stream(Vec::new, |gained, block| {
        gained.clear();
        for (_, trace) in block.own_traces() {
            gained.extend(trace.iter().zip(&gains).map(|(sample, gain)| sample * gain));
        }
        job.emit_traces("volume", block, &Measure::new("gained", ""), times_ms, gained)
    })?;
    Ok(())
}

#[cfg(test)]
mod tests {
    #[test]
    fn ones_become_the_squares_of_their_times() -> super::Result<()> {
        let trial = sondeo_sdk::testing::Trial::new(super::sondeo_entry, "power").line(
            "volume",
            500.0,
            vec![vec![1.0; 4]; 7],
        );
        assert_eq!(trial.run()?.volumes["gained"], [[0.0, 0.25, 1.0, 2.25]; 7]);
        Ok(())
    }
}
