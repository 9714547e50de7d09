//! The current well's values, row by row.

use ratatui::Frame;
use ratatui::layout::Rect;
use sondeo_model::{Curve, Result};
use sondeo_plots::PictureFormat;

use super::stage::{Click, Cursors, Plot, Stage};
use super::{Picture, Tab, View};
use crate::context::Context;
use crate::keys::{Action, Scope};

#[derive(Default)]
pub(super) struct ValuesView {
    stage: Stage,
}

impl ValuesView {
    fn share_cursor(&self, cx: &mut Context) {
        if self.stage.plot().is_ok() {
            cx.put_cursor_on(self.stage.row);
        }
    }
}

impl View for ValuesView {
    fn tab(&self) -> Tab {
        Tab::new("values", Action::ShowValues, Scope::Table)
    }

    fn stage(&self) -> &Stage {
        &self.stage
    }

    fn prepare(&mut self, cx: &mut Context) {
        self.stage.row = cx.cursor.row.unwrap_or(0);
        self.stage
            .set(cx.open_well().and_then(|open| Plot::table(&open.well.name, columns(cx)?, cx)));
    }

    fn act(&mut self, action: Action, cx: &mut Context) -> Result<()> {
        match action {
            Action::GoToDepth => cx.ask_for_depth(),
            _ => {
                self.stage.navigate(action, cx);
                self.share_cursor(cx);
            }
        }
        Ok(())
    }

    fn click(&mut self, click: Click, cx: &mut Context) {
        self.stage.click(click, cx);
        self.share_cursor(cx);
    }

    fn draw(&mut self, frame: &mut Frame<'_>, area: Rect, cx: &mut Context) {
        self.stage.draw(frame, area, &Cursors::default(), cx);
    }

    /// A well has far more rows than a page, so the picture has those on screen.
    fn export(&self, format: PictureFormat, cx: &Context) -> Result<Vec<Picture>> {
        let (title, all) = (&self.stage.plot()?.title, cx.open_well()?.well.rows());
        let rows: Vec<usize> =
            (self.stage.first.0..all).take(cx.screen.plot_area.height.into()).collect();
        let in_view = columns(cx)?.iter().map(|column| column.rows(&rows)).collect();
        Ok(vec![(None, Plot::table(title, in_view, cx)?.to_picture(format)?)])
    }

    fn leave(&mut self) {
        self.stage = Stage::default();
    }
}

/// The index, whether the row is selected and its zone, then every curve.
fn columns(cx: &Context) -> Result<Vec<Curve>> {
    let (open, zones) = (cx.open_well()?, cx.library.current_zones());
    let zone_at = |depth: &f64| {
        let innermost = zones.iter().rfind(|zone| zone.contains(*depth));
        innermost.map(|zone| zone.name.clone()).unwrap_or_default()
    };
    let depths = open.well.index().numbers().filter(|_| !zones.is_empty());
    let named = depths.map(|depths| Curve::text("zone", "", depths.iter().map(zone_at).collect()));
    let mut columns = open.well.curves().to_vec();
    columns
        .splice(1..1, cx.selection.lit(&open.well, &zones, &cx.aliases).into_iter().chain(named));
    Ok(columns)
}
