//! Lists the SDK's files, so that `sondeo plugin new` can write them out where there is no checkout.

use std::path::{Path, PathBuf};

fn gather(folder: &Path, files: &mut Vec<PathBuf>) -> std::io::Result<()> {
    for entry in folder.read_dir()? {
        match entry?.path() {
            path if path.is_dir() => gather(&path, files)?,
            path if path.extension().is_some_and(|extension| {
                extension == "rs" || extension == "h" || extension == "py"
            }) =>
            {
                files.push(path)
            }
            _ => {}
        }
    }
    Ok(())
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut rows = Vec::new();
    for (name, parts) in [("model", &["src"][..]), ("sdk", &["src", "include", "python"])] {
        let (root, mut files) = (
            PathBuf::from(std::env::var(format!("DEP_SONDEO_{}_FOLDER", name.to_uppercase()))?),
            Vec::new(),
        );
        for part in parts {
            println!("cargo::rerun-if-changed={}", root.join(part).display());
            gather(&root.join(part), &mut files)?;
        }
        for file in files {
            rows.push(format!(
                "({:?}, include_str!({file:?}))",
                Path::new(name).join(file.strip_prefix(&root)?)
            ));
        }
    }
    rows.sort();
    Ok(std::fs::write(
        Path::new(&std::env::var("OUT_DIR")?).join("sdk_files.rs"),
        format!("&[{}]", rows.join(",")),
    )?)
}
