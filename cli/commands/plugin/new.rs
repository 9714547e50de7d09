//! `sondeo plugin new`

use std::env::consts::DLL_SUFFIX;
use std::os::unix::fs::PermissionsExt;
use std::path::Path;

use sondeo_model::{Error, Result};

use super::failed;
use crate::console::Console;

/// Each one's path, under `model` or `sdk`, and its text.
const SDK_FILES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/sdk_files.rs"));
pub(super) const PYTHON_MODULE: &str = "sondeo_plugin.py";

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// Lower-case words joined by hyphens; it may end a path
    name: String,
    /// The language
    #[arg(long, default_value = "rust")]
    lang: Language,
    /// For Rust: the SDK's folder or a git URL, in place of a copy of its sources
    #[arg(long, value_name = "PATH|URL")]
    sdk: Option<String>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Language {
    Rust,
    C,
    Python,
}

pub(super) fn sdk_file(name: &str) -> String {
    SDK_FILES
        .iter()
        .filter(|(path, _)| Path::new(path).ends_with(name))
        .map(|(_, text)| *text)
        .collect()
}

fn manifest(name: &str, version: &str, rest: &str) -> String {
    format!("[package]\nname = \"{name}\"\nversion = \"{version}\"\nedition = \"2024\"\n\n{rest}")
}

fn rust_files(name: &str, sdk: Option<&str>) -> Result<Vec<(String, String)>> {
    let source = match sdk {
        None => "path = \"sondeo/sdk\"".to_owned(),
        Some(url) if url.contains("://") => format!("git = {url:?}"),
        Some(path) => {
            let folder = [Path::new(path).join("core/sdk"), path.into()]
                .into_iter()
                .find(|folder| folder.join("include/sondeo.h").is_file());
            let folder = folder.ok_or_else(|| {
                Error::usage("it holds no SDK")
                    .in_file(path)
                    .remedy("give Sondeo's checkout, or leave --sdk out")
            })?;
            format!("path = {:?}", folder.canonicalize().map_err(failed(&folder))?)
        }
    };
    let sdk_dependencies = format!(
        "[lib]\ncrate-type = [\"lib\", \"cdylib\"]\n\n[dependencies]\nsondeo-sdk = {{ {source} }}\n\n[workspace]\n"
    );
    let mut files = vec![
        ("Cargo.toml".to_owned(), manifest(name, "0.1.0", &sdk_dependencies)),
        (".gitignore".to_owned(), "/target\n".to_owned()),
        (
            "src/lib.rs".to_owned(),
            include_str!("../../templates/plugin.rs").replace("@NAME@", name),
        ),
    ];
    if sdk.is_none() {
        let shared = "[lib]\ntest = false\n\n[dependencies]\nserde = { version = \"1\", features = [\"derive\"] }\n";
        let more = "serde_json = { version = \"1\", features = [\"preserve_order\", \"float_roundtrip\"] }\nsondeo-model = { path = \"../model\" }\n";
        for (part, rest) in [("model", shared.to_owned()), ("sdk", [shared, more].concat())] {
            files.push((
                format!("sondeo/{part}/Cargo.toml"),
                manifest(&format!("sondeo-{part}"), env!("CARGO_PKG_VERSION"), &rest),
            ));
        }
        files.extend(
            SDK_FILES.iter().map(|(path, text)| (format!("sondeo/{path}"), (*text).to_owned())),
        );
    }
    Ok(files)
}

pub(super) fn run(arguments: &Arguments, console: &Console) -> Result<()> {
    let folder = Path::new(&arguments.name);
    let name = folder.file_name().and_then(|name| name.to_str()).unwrap_or_default();
    if !sondeo_sdk::host::is_name(name) {
        return Err(Error::usage(format!("`{name}` is not a name for a plugin"))
            .remedy("use lower-case words joined by hyphens, like house-logs"));
    }
    if folder.symlink_metadata().is_ok() {
        return Err(Error::new("it is there already")
            .in_file(folder)
            .remedy("choose another name"));
    }
    let (library, script) =
        (format!("lib{}{DLL_SUFFIX}", name.replace('-', "_")), format!("sondeo-plugin-{name}.py"));
    let filled = |template: &str| template.replace("@NAME@", name).replace("@FILE@", &library);
    let copied = |file: &str| (file.to_owned(), sdk_file(file));
    let (files, build, built) = match arguments.lang {
        Language::Rust => (
            rust_files(name, arguments.sdk.as_deref())?,
            Some("cargo test && cargo build --release"),
            format!("target/release/{library}"),
        ),
        Language::C => {
            let files = [
                ("plugin.c", include_str!("../../templates/plugin.c")),
                ("Makefile", include_str!("../../templates/Makefile")),
            ];
            (
                files
                    .map(|(file, text)| (file.to_owned(), filled(text)))
                    .into_iter()
                    .chain([copied("sondeo.h")])
                    .collect(),
                Some("make"),
                library.clone(),
            )
        }
        Language::Python => (
            vec![
                (script.clone(), filled(include_str!("../../templates/plugin.py"))),
                copied(PYTHON_MODULE),
            ],
            None,
            script.clone(),
        ),
    };
    let parent =
        folder.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let write = || {
        let (staging, executable) = (
            tempfile::Builder::new().prefix(".sondeo-").tempdir_in(parent)?,
            std::fs::Permissions::from_mode(0o755),
        );
        let whole = staging.path().join(name);
        for (file, text) in &files {
            whole.join(file).parent().map_or(Ok(()), std::fs::create_dir_all)?;
            std::fs::write(whole.join(file), text)?;
        }
        if build.is_none() {
            std::fs::set_permissions(whole.join(&script), executable)?;
        }
        std::fs::rename(whole, folder)
    };
    write().map_err(failed(folder))?;
    let next = [format!("cd {}", folder.display())]
        .into_iter()
        .chain(build.map(str::to_owned))
        .chain(["check", "install"].map(|verb| format!("sondeo plugin {verb} {built}")));
    let _ = console.print_lines(
        [format!("wrote {}, with the operation {name}.porosity. Next:", folder.display())]
            .into_iter()
            .chain(next.map(|line| format!("  {line}"))),
    );
    Ok(())
}
