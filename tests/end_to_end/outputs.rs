//! What is written, where, and what never is.

use crate::sandbox::{Sandbox, TRANSFORM};

fn with_wells(names: &[&str]) -> Sandbox {
    let sandbox = Sandbox::new();
    for name in names {
        sandbox.write_las(
            name,
            "DEPT.ft RT.ohm.m DT.us/ft",
            "9000 4 90.123456789012; 10000 10 76; 11000 20 62",
        );
    }
    sandbox
}

#[test]
fn a_result_keeps_its_input_and_says_how_it_was_made() {
    let sandbox = with_wells(&["a"]);
    let run =
        &sandbox.run(&format!("{TRANSFORM} a.las --law smith -o out.las --json")).ok().json()[0];
    assert_eq!(
        (&run["operation"], &run["outputs"][0]),
        (&"pseudo-sonic.transform".into(), &"out.las".into())
    );
    let written = sandbox.read("out.las");
    for text in [
        "90.123456789012",
        "Predicted",
        "pseudo-sonic.transform 0.",
        "--law smith --k 94.2",
        "well a.las",
    ] {
        assert!(written.contains(text), "no {text} in {written}");
    }
    sandbox
        .run(&format!("{TRANSFORM} out.las -o again.las"))
        .ends(0, &["the earlier DT_PS is kept as DT_PS_1"]);
    let curves =
        sandbox.run("info again.las --json").json()[0]["curves"].as_array().unwrap().clone();
    assert_eq!(
        curves.iter().map(|curve| &curve["name"]).collect::<Vec<_>>(),
        ["DEPT", "RT", "DT", "DT_PS_1", "DT_PS"]
    );
}

#[test]
fn one_bad_file_does_not_stop_a_batch_and_threads_change_nothing() {
    let sandbox = with_wells(&["a", "z", "more/a"]);
    sandbox.write("bad.las", "no log");
    for threads in [1, 3] {
        let ran = sandbox.run(&format!(
            "{TRANSFORM} a.las bad.las gone.las more z.las -o {threads} --threads {threads} --json"
        ));
        assert_eq!(ran.ends(1, &["bad.las", "gone.las: there is no such file"]).json().len(), 3);
        assert_eq!(sandbox.names_in(&threads.to_string()), ["a-2.las", "a.las", "z.las"]);
    }
    assert_eq!(sandbox.read("1/z.las"), sandbox.read("3/z.las"));
}

#[test]
fn an_input_is_never_written_over() {
    let sandbox = with_wells(&["a", "b"]);
    let before = sandbox.read("a.las");
    for arguments in ["a.las -o ./a.las", "a.las -o .", "a.las b.las -o ."] {
        sandbox.run(&format!("{TRANSFORM} {arguments}")).ends(1, &["also an input"]);
    }
    assert_eq!(sandbox.read("a.las"), before);
}

#[test]
fn wrong_usage_is_status_two_and_writes_nothing() {
    let sandbox = with_wells(&["a", "b"]);
    let cases = [
        ("a.las --law fast -o out", "faust, delaplanche"),
        ("a.las --law smith --m 5 -o out", "--m applies only with --law faust"),
        ("a.las --law kim-rudman -o out", "no value for --a, --b, --c"),
        ("a.las --m 0 -o out", "out of range"),
        ("a.las b.las -o out.las", "folder"),
        ("a.las -o out.png", ".las"),
        ("-o out", "<WELL>"),
    ];
    for (arguments, message) in cases {
        sandbox.run(&format!("{TRANSFORM} {arguments}")).ends(2, &[message]);
    }
    sandbox.run("run pseudo-sonic.guess a.las").ends(2, &["pseudo-sonic.fit"]);
    assert_eq!(sandbox.names_in(""), ["a.las", "b.las", "plugins"]);
}

#[test]
fn a_model_carries_from_fit_to_predict_and_nothing_else_passes_for_one() {
    let sandbox = with_wells(&["a"]);
    sandbox.write_las("dry", "DEPT.m RT.ohm.m", "3048 10");
    let fit = sandbox
        .run("run pseudo-sonic.fit a.las dry.las -o model.json --json")
        .ends(0, &["left out dry.las"]);
    let constant = |name: &str| fit.json()[0]["report"][name].as_f64().unwrap();
    sandbox.run("run pseudo-sonic.predict dry.las --model model.json -o out.las").ok();
    let expected = 1e6 / (constant("a") * 1e5_f64.powf(1.0 / constant("m")));
    assert!((sandbox.column("out.las", "DT_PS")[0] - expected).abs() < 1e-7);

    sandbox.write(
        "newer.json",
        sandbox.read("model.json").replacen("\"version\": 1", "\"version\": 2", 1),
    );
    sandbox.write("other.json", "{}");
    for (model, message) in
        [("newer.json", "upgrade"), ("other.json", "not a Sondeo model"), ("a.las", "not JSON")]
    {
        sandbox
            .run(&format!("run pseudo-sonic.predict dry.las --model {model}"))
            .ends(1, &[model, message]);
    }
    sandbox
        .run("run pseudo-sonic.predict dry.las --model model.json --datum 100m")
        .ends(1, &["without a datum"]);
}
