//! The views. Each owns its state, takes actions, draws itself and says what it can export.
//!
//! A view reaches the shell and the other views only through the [`Context`]. To add one, write a
//! module with a [`View`], list it in [`all`], and give it a scope and keys in the table of bindings.

mod charts;
mod correlation;
mod coverage;
mod crossplot;
mod headers;
mod histogram;
mod logs;
mod map;
mod pen;
mod result;
mod seismic;
mod stage;
mod tracks;
mod values;

use std::any::Any;

use ratatui::Frame;
use ratatui::layout::Rect;
use sondeo_model::{Result, Zone};
use sondeo_plots::PictureFormat;
use sondeo_sdk::Operation;

use self::stage::Stage;
pub(crate) use self::stage::{Click, Plot};
use crate::context::{Context, News, Subject};
use crate::keys::{Action, Scope};

/// Every view, in the order of their tabs. The dashboard opens on the first.
pub(crate) fn all() -> Vec<Box<dyn View>> {
    vec![
        Box::<tracks::TracksView>::default(),
        Box::<correlation::CorrelationView>::default(),
        Box::<crossplot::CrossplotView>::default(),
        Box::<histogram::HistogramView>::default(),
        Box::<values::ValuesView>::default(),
        Box::<coverage::CoverageView>::default(),
        Box::<headers::HeadersView>::default(),
        Box::<result::ResultView>::default(),
        Box::<seismic::SeismicView>::default(),
        Box::<map::MapView>::default(),
    ]
}

/// How the shell lists a view.
pub(crate) struct Tab {
    /// In the title bar, and in the names of its pictures.
    pub(crate) name: &'static str,
    /// The action that shows it.
    pub(crate) action: Action,
    /// Its keys.
    pub(crate) scope: Scope,
    pub(crate) follows: Follows,
}

impl Tab {
    fn new(name: &'static str, action: Action, scope: Scope) -> Self {
        Self { name, action, scope, follows: Follows::ChosenWells }
    }

    fn following(self, follows: Follows) -> Self {
        Self { follows, ..self }
    }
}

/// What a view is about.
#[derive(PartialEq)]
pub(crate) enum Follows {
    /// The wells that it has asked the library for.
    ChosenWells,
    /// Every well, so it is prepared again as each is read.
    AllWells,
    /// A step, so it gives way when a well is chosen or a change is undone.
    Step,
}

/// An encoded picture. Any but the first has a word that tells its file from the first's.
pub(crate) type Picture = (Option<&'static str>, Vec<u8>);

/// One way of looking at the data. The shell calls `prepare` whenever the context has been
/// invalidated, so the plot is up to date in `act`, `click` and `draw`.
pub(crate) trait View: Any {
    fn tab(&self) -> Tab;

    /// Its plot as last prepared.
    fn stage(&self) -> &Stage;

    /// Builds the plot anew from the context, and keeps the user's position in it.
    fn prepare(&mut self, cx: &mut Context);

    /// Takes an action of its scope or mode. The shell tells the user of a failure.
    fn act(&mut self, action: Action, cx: &mut Context) -> Result<()>;

    /// Takes a click within the plot's body.
    fn click(&mut self, _click: Click, _cx: &mut Context) {}

    fn draw(&mut self, frame: &mut Frame<'_>, area: Rect, cx: &mut Context);

    /// Pictures of what it shows. Fails if it has no plot.
    fn export(&self, format: PictureFormat, _cx: &Context) -> Result<Vec<Picture>> {
        Ok(vec![(None, self.stage().plot()?.to_picture(format)?)])
    }

    /// For the title bar; `None` leaves the current well's name there.
    fn title(&self) -> Option<String> {
        self.stage().plot().ok().map(|plot| plot.title.clone())
    }

    /// Where the cursor is, for the title bar, if the plot does not say.
    fn cursor_label(&self, _cx: &Context) -> Option<String> {
        None
    }

    /// The keys of what the user is in the middle of, such as drawing a polygon. While there is a
    /// mode, the view gets every action, and nothing that a job brings is taken in.
    fn mode(&self) -> Option<Scope> {
        None
    }

    /// A line about unfinished work, shown under any view.
    fn status(&self) -> Option<String> {
        None
    }

    /// Stores unfinished work before the dashboard ends.
    fn save(&mut self, _cx: &mut Context) -> Result<()> {
        Ok(())
    }

    /// The user has turned to its tab.
    fn enter(&mut self, _cx: &mut Context) {}

    /// The user has turned to a tab or a subject, which may be this view's again.
    fn leave(&mut self) {}

    /// Starts any background work that it needs. It is called before each key and frame.
    fn poll(&mut self, _cx: &mut Context) {}

    /// Gets ready to show a subject; `None` if that is another view's.
    fn show(&mut self, _subject: &Subject, _cx: &mut Context) -> Option<Result<()>> {
        None
    }

    /// Follows a change, whether or not it is shown.
    fn hear(&mut self, _news: &News, _cx: &mut Context) -> Result<()> {
        Ok(())
    }

    /// Fills the plot with a zone of the current well, if it has a depth axis.
    fn zoom_to(&mut self, _zone: &Zone, _cx: &mut Context) {}

    /// The file that it shows, if that is not the current well's.
    fn file(&self) -> Option<std::path::PathBuf> {
        None
    }

    /// The files that it holds for an operation's inputs, by the inputs' names.
    fn form_inputs(&self, _operation: &Operation, _cx: &Context) -> Vec<(String, String)> {
        Vec::new()
    }
}
