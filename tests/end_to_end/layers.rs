//! Imports run one way.

use serde_json::Value;

/// The crates of ours that each may use, by its folder. The binary may use any.
const ALLOWED: [(&str, &[&str]); 11] = [
    ("core/model", &[]),
    ("core/numerics", &[]),
    ("core/physics", &["model", "numerics"]),
    ("core/formats", &["model"]),
    ("core/sdk", &["model"]),
    ("core/engine", &["formats", "sdk", "model", "numerics", "physics"]),
    ("tui/plots", &["model", "numerics"]),
    ("tui/dashboard", &["plots", "engine", "sdk", "model"]),
    ("samples/demo-field", &["model", "numerics", "physics"]),
    ("plugins/", &["sdk", "model", "numerics", "physics"]),
    ("tests/", &["sdk"]),
];

#[test]
fn no_crate_imports_one_above_it_and_no_plugin_another() {
    let mut cargo = std::process::Command::new(env!("CARGO"));
    let printed = cargo.args(["metadata", "--no-deps", "--format-version=1"]).output().unwrap();
    let workspace: Value = serde_json::from_slice(&printed.stdout).unwrap();
    let packages = workspace["packages"].as_array().unwrap();
    assert!(packages.len() > ALLOWED.len());
    for package in packages.iter().filter(|package| package["name"] != "sondeo") {
        let path = package["manifest_path"].as_str().unwrap();
        let folder = path.strip_prefix(concat!(env!("CARGO_MANIFEST_DIR"), "/")).unwrap();
        let allowed = ALLOWED.iter().find(|(own, _)| folder.contains(own)).expect(folder).1;
        let used = package["dependencies"].as_array().unwrap().iter();
        for used in used.filter(|used| used["kind"].is_null()) {
            let ours = used["name"].as_str().unwrap().strip_prefix("sondeo-");
            assert!(ours.is_none_or(|name| allowed.contains(&name)), "{folder} uses {ours:?}");
        }
    }
}
