//! `sondeo info`

mod columns;

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use serde::Serialize;
use sondeo_engine::{
    Contents, Description, FlagGroup, HostFlag, Options, in_order, read_file, require_files,
    user_aliases,
};
use sondeo_model::{Aliases, Result};
use sondeo_plots::aligned_rows;

use self::columns::{TableInfo, WellInfo};
use crate::console::Console;
use crate::host_flags::{HostFlags, TakesFlags};

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// Files, or folders of them
    #[arg(value_name = "FILE", required = true, value_parser = crate::pipes::input())]
    files: Vec<PathBuf>,
    /// Print one JSON object a line
    #[arg(long)]
    json: bool,
    /// Show a well's header lines, or SEG-Y's text, binary and trace headers
    #[arg(long)]
    headers: bool,
    #[command(flatten)]
    threads: super::Threads,
    #[command(flatten)]
    flags: HostFlags<Self>,
}

impl TakesFlags for Arguments {
    fn takes(flag: &HostFlag) -> bool {
        flag.group != FlagGroup::Wells
    }
}

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
enum Info {
    Well(Box<WellInfo>),
    Table(TableInfo),
    Seismic(Description),
}

/// One line of JSON.
#[derive(Serialize)]
struct Line<'a> {
    #[serde(flatten)]
    info: &'a Info,
    file: &'a str,
    warnings: &'a [String],
}

pub(crate) fn run(arguments: &Arguments, console: &Console) -> Result<()> {
    let (options, aliases) = (arguments.flags.options()?, user_aliases()?);
    console.warn_of_passed_over(sondeo_engine::passed_over(&arguments.files, &options, |_| true));
    let (files, threads) =
        (require_files(&arguments.files, &options, |_| true)?, arguments.threads.count());
    let describe = |path: &PathBuf| {
        (path.clone(), arguments.describe(path, &options, &aliases, (threads / files.len()).max(1)))
    };
    in_order(&files, threads, describe, |(path, described)| {
        let Ok((infos, warnings)) = described.map_err(|error| console.error(&error.in_file(&path)))
        else {
            return ControlFlow::Continue(());
        };
        console.warn_about(&path, &warnings);
        let file = path.to_string_lossy();
        infos.iter().try_for_each(|info| match arguments.json {
            true => console.print_json(&Line { info, file: &file, warnings: &warnings }),
            false => console.print_lines(info.lines(&file)),
        })
    });
    console.warn_of_unused_flags(&options);
    Ok(())
}

impl Arguments {
    fn describe(
        &self,
        path: &Path,
        options: &Options,
        aliases: &Aliases,
        threads: usize,
    ) -> Result<(Vec<Info>, Vec<String>)> {
        let opened = read_file(path, options, aliases)?;
        let mut warnings = opened.warnings;
        let infos = match &opened.value {
            Contents::Wells(parts) => parts
                .iter()
                .map(|part| Info::Well(Box::new(WellInfo::of(part, aliases, self.headers))))
                .collect(),
            Contents::Table(content, table) => {
                vec![Info::Table(TableInfo::of(*content, table, aliases))]
            }
            Contents::Volume(volume) => {
                let described = volume.describe(threads, self.headers)?;
                warnings.extend(described.warnings);
                vec![Info::Seismic(described.value)]
            }
            _ => Vec::new(),
        };
        Ok((infos, warnings))
    }
}

impl Info {
    fn lines(&self, file: &str) -> Vec<String> {
        let (title, body) = match self {
            Self::Well(well) => well.text(),
            Self::Table(table) => table.text(),
            Self::Seismic(Description { title, sections, .. }) => {
                let lines = sections.iter().flat_map(|(heading, rows)| {
                    let heading =
                        (!heading.is_empty()).then(|| [String::new(), (*heading).to_owned()]);
                    heading.into_iter().flatten().chain(aligned_rows(rows))
                });
                (title.clone(), lines.collect())
            }
        };
        let body = body.into_iter().map(|line| format!("  {line}").trim_end().to_owned());
        [format!("{file}: {}", title.trim_end())]
            .into_iter()
            .chain(body)
            .chain([String::new()])
            .collect()
    }
}
