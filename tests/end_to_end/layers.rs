//! Imports run one way.

use std::path::{Path, PathBuf};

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
        let allowed = ALLOWED.iter().find(|(start, _)| folder.contains(start)).expect(folder).1;
        let used = package["dependencies"].as_array().unwrap().iter();
        for used in used.filter(|used| used["kind"].is_null()) {
            let ours = used["name"].as_str().unwrap().strip_prefix("sondeo-");
            assert!(ours.is_none_or(|name| allowed.contains(&name)), "{folder} uses {ours:?}");
        }
    }
}

/// The text of each Rust file at or under a path of the repository.
fn sources(path: &Path) -> Vec<(PathBuf, String)> {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(path);
    match path.read_dir() {
        Ok(entries) => entries.flat_map(|entry| sources(&entry.unwrap().path())).collect(),
        Err(_) if path.extension().is_some_and(|extension| extension == "rs") => {
            vec![(path.clone(), std::fs::read_to_string(path).unwrap())]
        }
        Err(_) => Vec::new(),
    }
}

#[test]
fn the_rooms_of_the_engine_import_one_way() {
    for (room, allowed) in [
        ("data", &[][..]),
        ("plugins", &["data"]),
        ("scenes", &["data"]),
        ("jobs", &["data", "plugins"]),
        ("projects", &["data", "jobs"]),
    ] {
        let folder = Path::new("core/engine/src").join(room);
        for (file, text) in [sources(&folder), sources(&folder.with_extension("rs"))].concat() {
            let code = text.lines().filter(|line| !line.trim_start().starts_with("//"));
            for path in code.flat_map(|line| line.split("crate::").skip(1)) {
                let mut known = allowed.iter().chain([&room, &"compat"]);
                assert!(known.any(|room| path.starts_with(room)), "{file:?} uses crate::{path}");
            }
        }
    }
}

#[test]
fn the_host_reaches_no_volume_format_but_through_the_table() {
    for (file, text) in
        ["cli", "core/engine/src", "tui/dashboard/src"].map(Path::new).map(sources).concat()
    {
        assert!(file.ends_with("compat.rs") || !text.contains("segy::"), "{file:?}");
    }
}
