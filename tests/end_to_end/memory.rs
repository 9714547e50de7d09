//! A run in memory gives what a recorded run writes.

use std::sync::Mutex;

use sondeo_engine::{
    Data, Held, MemoryVolume, Monitor, Options, Outcome, Plugins, Request, read_wells,
    run_in_memory, segy,
};
use sondeo_model::seismic::{Measure, Numbering, Steps, Traces};
use sondeo_model::{Aliases, Curve, Result, Table};

use crate::sandbox::{Sandbox, assert_close, rows};

#[derive(Default)]
struct Outcomes(Mutex<Vec<Result<Outcome>>>);

impl Monitor for Outcomes {
    fn progress(&self, _: f64, _: &str) -> bool {
        true
    }

    fn finished(&self, result: Result<Outcome>) {
        self.0.lock().unwrap().push(result);
    }
}

/// The first result of a command line of the form `OPERATION INPUT --flag value…`.
fn in_memory(sandbox: &Sandbox, command: &str, held: &[(&str, Data)]) -> Data {
    let words: Vec<&str> = command.split(' ').collect();
    let mut request = Request::new(words[0]);
    request.inputs.push(words[1].into());
    request.flags =
        words[2..].chunks(2).map(|pair| (pair[0][2..].into(), pair[1].into())).collect();
    let held: Held = held.iter().map(|(name, data)| (name.into(), data.clone())).collect();
    let (plugins, outcomes) = (Plugins::at(&sandbox.path("plugins")), Outcomes::default());
    run_in_memory(&plugins, &request, held, 2, &outcomes).unwrap();
    let mut outcome = outcomes.0.into_inner().unwrap().remove(0).unwrap();
    assert!(outcome.outputs.is_empty());
    outcome.data.remove(0).1
}

fn traces_of(sandbox: &Sandbox, file: &str) -> Traces {
    let file = std::fs::File::open(sandbox.path(file)).unwrap();
    let reader = segy::Reader::open(file, &segy::Options::default()).unwrap().value;
    let (layout, mut block) = (reader.layout(), segy::Block::default());
    reader.read(0..layout.traces, 0..layout.samples, &mut block).unwrap();
    let times_ms = Steps::new(layout.first_sample, layout.interval.unwrap(), layout.samples);
    Traces::new(times_ms, block.places(Numbering::Crossline).collect(), block.samples)
}

#[test]
fn a_well_its_tops_and_a_model_pass_from_run_to_run() {
    let log = |row: f64| [1000.0 + 10.0 * row, 2.0 + row.sin(), 110.0 - row - 5.0 * row.sin()];
    let sandbox = Sandbox::with_well("DEPT.m RDEP.ohm.m DTC.us/ft", &rows(60, log));
    sandbox.install("sondeo_pseudo_sonic");
    sandbox.write("tops.csv", "Formation,MD (m)\nSand,1100\n");
    let fit = "pseudo-sonic.fit in.las --tops tops.csv --zone Sand";
    let predict = "pseudo-sonic.predict in.las --model model.json";
    sandbox.report(&format!("{fit} -o model.json"));
    sandbox.report(&format!("{predict} -o out.las"));

    let read = read_wells(&sandbox.path("in.las"), &Options::default(), &Aliases::default());
    let well = ("in.las", Data::Well(read.unwrap().value.remove(0).well.into()));
    let tops = vec![
        Curve::text("Formation", "", vec!["Sand".into()]),
        Curve::numeric("MD", "m", vec![1100.0]),
    ];
    let model = in_memory(
        &sandbox,
        fit,
        &[well.clone(), ("tops.csv", Data::Table(Table::new(tops).unwrap()))],
    );
    let Data::Well(result) = in_memory(&sandbox, predict, &[well, ("model.json", model)]) else {
        panic!("no well")
    };
    let sonic = result.curve("DT_PS").unwrap();
    assert!(sonic.is_predicted() && sonic.has_readings());
    assert_close(sonic.numbers().unwrap(), &sandbox.column("out.las", "DT_PS"), 0.0);
}

#[test]
fn a_volume_is_streamed_with_its_halo_and_window() {
    let sandbox = Sandbox::new();
    sandbox.install("sondeo_attributes");
    sandbox.write_cube("cube.sgy", [9, 11], |[inline, crossline], ms| {
        (0.2 * ms + f64::from(inline * crossline % 5)).sin()
    });
    let cube = MemoryVolume::new(traces_of(&sandbox, "cube.sgy"), "ms", Measure::amplitude());
    let held = [("cube.sgy", Data::Volume(cube.unwrap().into()))];
    let command = "attributes.coherence cube.sgy --time 100..200";
    sandbox.report(&format!("{command} -o out.sgy"));
    let Data::Volume(result) = in_memory(&sandbox, command, &held) else { panic!("no volume") };
    let (found, written) = (result.traces(), traces_of(&sandbox, "out.sgy"));
    assert_eq!(found.times_ms, Steps::new(100.0, 4.0, 26));
    assert_eq!((&found.places, &found.samples), (&written.places, &written.samples));
}
