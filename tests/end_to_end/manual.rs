//! The manual is current, and its commands work.

use std::path::{Path, PathBuf};

use crate::sandbox::Sandbox;

fn in_project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// A page's blocks of shell commands, one after another.
pub(crate) fn commands(page: &str) -> String {
    let text = std::fs::read_to_string(in_project(page)).unwrap();
    text.split("```sh\n").skip(1).map(|block| block.split("```").next().unwrap()).collect()
}

fn pages_in(folder: &str) -> impl Iterator<Item = String> {
    let names = in_project(folder).read_dir().unwrap().map(|entry| entry.unwrap().file_name());
    let paths = names.map(move |name| format!("{folder}/{}", name.display()));
    paths.filter(|path| path.ends_with(".md"))
}

#[test]
fn the_reference_is_current() {
    let sandbox = Sandbox::new();
    let plugins = sandbox.run("plugins --json").ok().json();
    for name in plugins.iter().map(|plugin| plugin["name"].as_str().unwrap()) {
        let page = sandbox.run(&format!("reference {name}")).ok().output;
        let file = in_project(&format!("docs/reference/{name}.md"));
        if std::env::var_os("SONDEO_RENEW_DOCS").is_some() {
            std::fs::write(&file, &page).unwrap();
        }
        let is_current = std::fs::read_to_string(&file).is_ok_and(|stored| stored == page);
        assert!(is_current, "{file:?} is out of date: run the tests with SONDEO_RENEW_DOCS=1");
    }
    assert_eq!(pages_in("docs/reference").count(), plugins.len());
    sandbox.run("reference nothing").ends(2, &["no plugin `nothing`", "pseudo-sonic"]);
}

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    let pages = ["docs", "docs/studies", "docs/reference"].into_iter().flat_map(pages_in);
    for page in pages.chain(["README.md".to_owned()]).map(|page| in_project(&page)) {
        let text = std::fs::read_to_string(&page).unwrap();
        let links = text.split("](").skip(1).map(|rest| rest.split(')').next().unwrap());
        for link in links.filter(|link| !link.starts_with("https:") && !link.contains(' ')) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let file =
                if file.is_empty() { page.clone() } else { page.parent().unwrap().join(file) };
            let has_heading = || {
                let is_kept = |letter: &char| letter.is_alphanumeric() || " -".contains(*letter);
                let text = std::fs::read_to_string(&file).unwrap().to_lowercase();
                text.lines().filter(|line| line.starts_with('#')).any(|line| {
                    line.chars().filter(is_kept).collect::<String>().trim().replace(' ', "-")
                        == anchor
                })
            };
            assert!(file.exists() && (anchor.is_empty() || has_heading()), "{link} in {page:?}");
        }
    }
}

/// The tutorials have tests of their own, and so do the reference's examples.
#[test]
#[ignore = "takes a minute"]
fn each_page_runs_on_the_demo_field() {
    let needs_more = ["docs/figures.md", "docs/first-plugin.md"];
    let pages = pages_in("docs").filter(|page| !needs_more.contains(&page.as_str()));
    for script in pages.map(|page| commands(&page)).filter(|script| !script.is_empty()) {
        Sandbox::with_demo().shell(&format!("set -x\n{script}")).ok();
    }
    let readme = commands("README.md");
    let lines: Vec<&str> = readme.lines().filter(|line| !line.starts_with("cargo ")).collect();
    Sandbox::new().shell(&lines.join("\n")).ok();
}
