//! The headers of the current well, or the contents of another file.

use std::path::{Path, PathBuf};

use ratatui::Frame;
use ratatui::layout::Rect;
use sondeo_engine::{Contents, read_file};
use sondeo_model::{Curve, Error, Result};
use sondeo_plots::{aligned_rows, header_lines};

use super::stage::{Click, Cursors, Plot, Stage};
use super::{Tab, View};
use crate::context::{Context, News, Subject};
use crate::keys::{Action, Scope};

#[derive(Default)]
pub(super) struct HeadersView {
    stage: Stage,
    /// The seismic file or table that is shown in place of the well.
    inspected: Option<PathBuf>,
}

impl View for HeadersView {
    fn tab(&self) -> Tab {
        Tab::new("headers", Action::ShowHeaders, Scope::Table)
    }

    fn stage(&self) -> &Stage {
        &self.stage
    }

    fn prepare(&mut self, cx: &mut Context) {
        self.stage.set(match &self.inspected {
            Some(path) => contents_of(path, cx)
                .and_then(|columns| Plot::table(path.to_string_lossy(), columns, cx)),
            None => well_headers(cx),
        });
    }

    fn act(&mut self, action: Action, cx: &mut Context) -> Result<()> {
        match action {
            Action::GoToDepth => cx.ask_for_depth(),
            _ => self.stage.navigate(action, cx),
        }
        Ok(())
    }

    fn click(&mut self, click: Click, cx: &mut Context) {
        self.stage.click(click, cx);
    }

    fn draw(&mut self, frame: &mut Frame<'_>, area: Rect, cx: &mut Context) {
        self.stage.draw(frame, area, &Cursors::default(), cx);
    }

    fn leave(&mut self) {
        *self = Self::default();
    }

    fn show(&mut self, subject: &Subject, _: &mut Context) -> Option<Result<()>> {
        let Subject::Contents(path) = subject else { return None };
        self.inspected = Some(path.clone());
        Some(Ok(()))
    }

    fn hear(&mut self, news: &News, _: &mut Context) -> Result<()> {
        if matches!(news, News::WellChosen) {
            self.leave();
        }
        Ok(())
    }
}

/// The warnings from reading the current well, its header lines, and its curves.
fn well_headers(cx: &Context) -> Result<Plot> {
    let (open, entry) = (cx.open_well()?, &cx.library.entries[cx.library.selected()]);
    let warnings = entry.summary.iter().flat_map(|summary| &summary.warnings);
    let row =
        |curve: &Curve| vec![curve.name.clone(), curve.unit.clone(), curve.description.clone()];
    let lines = (warnings.map(|warning| format!("warning: {warning}")))
        .chain(header_lines(&open.well.headers))
        .chain([String::new()])
        .chain(aligned_rows(&open.well.curves().iter().map(row).collect::<Vec<_>>()));
    Plot::table(
        &entry.name,
        vec![Curve::text(entry.version.0.to_string_lossy(), "", lines.collect())],
        cx,
    )
}

/// A table's columns, or a volume's layout and headers as one column: no more of it is read.
fn contents_of(path: &Path, cx: &Context) -> Result<Vec<Curve>> {
    let opened = read_file(path, &cx.options()?, &cx.aliases)?;
    match opened.value {
        Contents::Table(_, table) => Ok(table.into()),
        Contents::Volume(file) => {
            let (heading, lines) = file.header_listing()?;
            Ok(vec![Curve::text(heading, "", [opened.warnings, lines].concat())])
        }
        _ => Err(Error::new("it holds logs")
            .in_file(path)
            .remedy("start Sondeo on this file to see them")),
    }
}
