//! Runs in shards, by hand and on Slurm, against single runs.

use crate::sandbox::Sandbox;
use crate::seismic::ricker;

const COHERENCE: &str = "attributes.coherence near.sgy --dip 4";
const INVERSION: &str = "inversion.simultaneous near.sgy far.sgy --angles 5,30 --start start --wavelet ricker:25 --smooth 1 --percentiles";

/// With a dipping bed, a ripple, and a mute in a few bins.
fn with_stacks() -> Sandbox {
    let sandbox = Sandbox::new();
    for (name, size) in [("near", 0.1), ("far", 0.07)] {
        sandbox.write_cube(&format!("{name}.sgy"), [11, 13], |[up, across], ms| {
            match (up + across) % 17 == 0 && ms < 160.0 {
                true => 0.0,
                false => {
                    size * ricker(ms - 150.0 - f64::from(2 * up + across))
                        + 0.003 * (f64::from(7 * up + across * across) + ms * ms).sin()
                }
            }
        });
    }
    for (name, value) in [("zp", 7200.0), ("zs", 3600.0), ("rho", 2.4)] {
        sandbox.write_cube(&format!("start/{name}.sgy"), [11, 13], |_, _| value);
    }
    sandbox
        .shell(&format!(
            "sondeo run {COHERENCE} -o whole/coherence.sgy; sondeo run {INVERSION} -o whole"
        ))
        .ok();
    sandbox
}

#[test]
fn merged_shards_are_the_bytes_of_one_run() {
    let sandbox = with_stacks();
    for shard in 1..=3 {
        sandbox.run(&format!("run {COHERENCE} --shard {shard}/3 -o {shard}.sgy")).ok();
        sandbox.run(&format!("run {INVERSION} --shard {shard}/3 -o part-{shard}")).ok();
    }
    sandbox.shell("sondeo merge 3.sgy 1.sgy 2.sgy -o merged/coherence.sgy; sondeo merge part-* -o merged; diff -r whole merged").ok();

    sandbox.run("merge 1.sgy 3.sgy -o bad.sgy").ends(1, &["these are missing: 2"]);
    sandbox.run("merge 1.sgy near.sgy -o bad.sgy").ends(1, &["not a shard"]);
    sandbox.run(&format!("run {COHERENCE} --window 40 --shard 2/3 -o 2.sgy")).ok();
    sandbox.run("merge 1.sgy 2.sgy 3.sgy -o bad.sgy").ends(1, &["not of the same run"]);
    sandbox
        .shell("truncate -s -640 1.sgy; sondeo merge 1.sgy -o bad.sgy")
        .ends(1, &["not as long"]);
    sandbox.run(&format!("run {COHERENCE} --shard 0/3")).ends(2, &["counting from 1"]);
    assert!(!sandbox.path("bad.sgy").exists());
}

#[test]
fn gathers_are_sharded_whole() {
    let sandbox = Sandbox::with_demo();
    let run =
        "sondeo run inversion.angles prestack/gathers.sgy --velocities prestack/velocities.csv";
    sandbox.shell(&format!("{run} -o whole.sgy; {run} --shard 1/2 -o a.sgy; {run} --shard 2/2 -o b.sgy; sondeo merge a.sgy b.sgy -o merged.sgy; cmp whole.sgy merged.sgy")).ok();
}

#[test]
#[ignore = "needs Slurm, as .ci/slurm starts it"]
fn on_slurm_only_the_shard_that_failed_runs_again() {
    // Without it, sbatch would look for whatever cluster the machine belongs to.
    std::env::var_os("SLURM_CONF").expect("SLURM_CONF names the test's own Slurm: see .ci/run");
    let sandbox = with_stacks();
    // The second shard cannot write its log.
    sandbox.write("it's/coherence.sgy.shards/2.log/in-the-way", "");
    let coherence = format!(
        "run {COHERENCE} -o it's/coherence.sgy --on slurm --shards 3 --sbatch=--time=5 --json"
    );
    sandbox.run(&coherence).ends(1, &["of 3 shards, these failed: 2."]);
    std::fs::remove_dir_all(sandbox.path("it's/coherence.sgy.shards/2.log")).unwrap();
    assert_eq!(sandbox.run(&coherence).ok().json()[0]["report"]["submitted"], 1);

    let flags = "{ angles = '5,30', start = 'start', wavelet = 'ricker:25', smooth = 1, percentiles = true }";
    sandbox.write("flow.toml", format!("version = 1\n[[step]]\noperation = 'inversion.simultaneous'\ninputs = ['near.sgy', 'far.sgy']\noutput = \"it's/\"\nflags = {flags}\n"));
    let [first, second] = [(); 2]
        .map(|()| sandbox.run("flow flow.toml --on slurm --shards 2 --json").ok().json().remove(0));
    assert!(first["report"]["shards"] == 2 && second["skipped"] == true, "{first} {second}");
    sandbox.shell("diff -r whole it?s").ok();
    sandbox
        .run(&format!("{coherence} --sbatch=--partition=none"))
        .ends(1, &["sbatch refused", "partition"]);
}
