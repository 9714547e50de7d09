//! Flows with variables and patterns that resume; pipes; completions.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use crate::sandbox::{Sandbox, TRANSFORM, assert_close};

const FLOW: &str = "version = 1
variables = { a = 2000 }
[[step]]
operation = 'pseudo-sonic.transform'
inputs = ['w[0-9]*.las']
output = '${to}/sonic/'
flags = { a = '${a}' }
[[step]]
operation = 'logs.smooth'
inputs = ['${to}/sonic/*.las']
output = '${to}/smooth/'
flags = { curves = 'DT_PS', window = '1ft' }
";

fn with_wells(count: u32) -> Sandbox {
    let sandbox = Sandbox::new();
    (0..count).for_each(|well| {
        sandbox.write_las(
            &format!("w{well}"),
            "DEPT.ft RDEP.ohm.m",
            &format!("8000 {0}; 8001 {0}", 1 + well),
        )
    });
    sandbox.write("flow.toml", FLOW);
    sandbox
}

#[test]
fn only_what_changed_is_done_again() {
    let sandbox = with_wells(3);
    let done = |flags: &str| {
        sandbox
            .run(&format!("flow flow.toml --set to=out --json {flags}"))
            .ok()
            .json()
            .iter()
            .filter(|run| run["skipped"] != true)
            .count()
    };
    let planned = sandbox.run("flow flow.toml --set to=out --dry-run").ok().output;
    assert!(
        planned.contains("--a 2000 -o out/sonic/") && !sandbox.path("out").exists(),
        "{planned}"
    );
    assert_eq!([done(""), done("")], [6, 0]);
    sandbox.write_las("w1", "DEPT.ft RDEP.ohm.m", "8000 8; 8001 8");
    assert_eq!(done(""), 2);
    sandbox.write("out/smooth/w2.las", "spoilt");
    assert_eq!([done(""), done("--force"), done("--set a=4000")], [1, 6, 6]);
    assert_close(
        &sandbox.column("out/sonic/w1.las", "DT_PS")[..1],
        &[1e6 / 4000.0 / 64_000_f64.powf(1.0 / 6.0)],
        1e-6,
    );

    std::fs::remove_file(sandbox.path("w2.las")).unwrap();
    let ran = sandbox
        .run("flow flow.toml --set to=out --force")
        .ends(0, &["out/sonic/w2.las: the flow no longer makes"]);
    assert_eq!(ran.errors.matches("no longer").count(), 1);
    sandbox.write("flow.toml", FLOW.replace("w[0-9]*", "**/w0").rsplit_once("[[step]]").unwrap().0);
    std::fs::remove_dir_all(sandbox.path("out")).unwrap();
    assert_eq!([done(""), done("")], [1, 0]);

    sandbox.run("flow flow.toml").ends(2, &["step 1", "--set to=VALUE"]);
    sandbox
        .run("flow flow.toml --set to=out --set b=1")
        .ends(2, &["no step uses the variable `b`"]);
    sandbox.write("flow.toml", FLOW.replace("w[0-9]", "x"));
    sandbox.run("flow flow.toml --set to=out --dry-run").ends(1, &["no file matches"]);
}

#[test]
fn a_flow_over_a_thousand_wells_that_is_killed_halfway_resumes_to_the_same_results() {
    let sandbox = with_wells(1000);
    sandbox.run("flow flow.toml --set to=whole").ok();
    let mut flow = sandbox
        .command("flow flow.toml --set to=killed --json")
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    let mut lines = BufReader::new(flow.stdout.take().unwrap()).lines();
    assert!(lines.nth(499).is_some());
    flow.kill().and_then(|()| flow.wait()).unwrap();
    sandbox.write("killed/sonic/.sondeo-left.partial", "");
    let runs = sandbox.run("flow flow.toml --set to=killed --json").ok().json();
    assert!(
        runs.len() == 2000
            && (500..1000).contains(&runs.iter().filter(|run| run["skipped"] == true).count())
    );
    sandbox.shell("diff -r whole killed").ok();
}

#[test]
fn wells_go_through_pipes_and_a_closed_one_ends_quietly() {
    let sandbox = Sandbox::with_well(
        "DEPT.ft RDEP.ohm.m",
        &crate::sandbox::rows(20_000, |row| [8000.0 + row, 8.0]),
    );
    sandbox.shell(&format!("sondeo convert in.las - | sondeo {TRANSFORM} - --a 2000 -o - | tee piped.las | sondeo info - | grep DT_PS")).ok();
    assert_close(
        &sandbox.column("piped.las", "DT_PS")[..1],
        &[500.0 / 64_000_f64.powf(1.0 / 6.0)],
        1e-6,
    );
    let ran = sandbox.shell("sondeo convert in.las - | head -1").ok();
    assert!(ran.errors.is_empty() && ran.output.starts_with("~V"), "{}", ran.errors);
    sandbox.run(&format!("{TRANSFORM} in.las -o - --json")).ends(2, &["both write"]);
}

#[test]
fn bash_completes_operations_and_their_flags_and_there_is_a_man_page() {
    let sandbox = Sandbox::new();
    let offered = |words: &str| {
        let call = r#"COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _sondeo sondeo "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"; echo "${COMPREPLY[@]}""#;
        sandbox
            .shell(&format!(
                "source <(sondeo completions bash); COMP_WORDS=(sondeo {words}); {call}"
            ))
            .ok()
            .output
    };
    assert_eq!(
        [offered("run inversion.po"), offered("run inversion.post-stack --wav")],
        ["inversion.post-stack\n", "--wavelet\n"]
    );
    let page = sandbox.run("man").ok().output;
    assert!(
        [".TH sondeo 1", "SONDEO FLOW", "dry\\-run"].iter().all(|part| page.contains(part)),
        "{page}"
    );
}
