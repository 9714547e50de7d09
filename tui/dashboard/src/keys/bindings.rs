//! Every action, where it applies, and its usual keys.

use serde::Deserialize;

use self::Scope::*;

/// The configuration file names these in lower case, with hyphens.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Action {
    Help,
    Palette,
    Quit,
    Confirm,
    Back,
    AddCorner,
    RemoveCorner,
    Open,
    Mark,
    MarkAll,
    Right,
    Left,
    PenLeft,
    PenDown,
    PenUp,
    PenRight,
    ChooseX,
    ChooseY,
    ChooseShading,
    DrawPolygon,
    SaveClass,
    ToggleWells,
    ToggleRegression,
    ToggleLogX,
    ToggleLogY,
    RangeX,
    RangeY,
    Flatten,
    AddTop,
    MoveTop,
    RemoveTop,
    ZoomIn,
    ZoomOut,
    FitAll,
    GoToDepth,
    NextDepthAxis,
    AddCurve,
    AddTrack,
    ChooseCurves,
    NextCurve,
    RemoveCurve,
    RemoveTrack,
    TrackLeft,
    TrackRight,
    CurveLeft,
    CurveRight,
    RaiseCurve,
    SetScale,
    ToggleLog,
    ReverseScale,
    ChooseColour,
    ChooseStyle,
    ChooseBand,
    ToggleFills,
    SaveLayout,
    OpenLayout,
    ShowTracks,
    ShowCorrelation,
    ShowCrossplot,
    ShowHistogram,
    ShowValues,
    ShowCoverage,
    ShowHeaders,
    ShowResult,
    Down,
    Up,
    PageDown,
    PageUp,
    Top,
    Bottom,
    NextPane,
    PreviousPane,
    Find,
    NextWell,
    PreviousWell,
    ClearSelection,
    Undo,
    Redo,
    Export,
    CancelJob,
    Suspend,
}

/// Where the keyboard is.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Scope {
    Wells,
    Items,
    Tracks,
    Correlation,
    Crossplot,
    Histogram,
    Table,
    Coverage,
    Result,
    Polygon,
    MovingTop,
}

pub(crate) struct Binding {
    pub(crate) action: Action,
    /// Separated by spaces.
    pub(super) keys: &'static str,
    pub(crate) label: &'static str,
    /// A word for the footer, where the key earns a place there.
    pub(crate) hint: &'static str,
    pub(crate) scopes: &'static [Scope],
}

impl Binding {
    pub(crate) fn applies_in(&self, scope: Scope) -> bool {
        self.scopes.contains(&scope)
    }

    pub(super) fn overlaps(&self, other: &Self) -> bool {
        self.scopes.iter().any(|&scope| other.applies_in(scope))
    }
}

const fn bind(
    action: Action,
    keys: &'static str,
    label: &'static str,
    hint: &'static str,
    scopes: &'static [Scope],
) -> Binding {
    Binding { action, keys, label, hint, scopes }
}

/// Everywhere but in the middle of drawing a polygon or moving a top.
const ANYWHERE: &[Scope] =
    &[Wells, Items, Tracks, Correlation, Crossplot, Histogram, Table, Coverage, Result];
const ALWAYS: &[Scope] = &[
    Wells,
    Items,
    Tracks,
    Correlation,
    Crossplot,
    Histogram,
    Table,
    Coverage,
    Result,
    Polygon,
    MovingTop,
];
const ACROSS: &[Scope] = &[Tracks, Correlation, Table, Coverage, Polygon];
const DEPTHS: &[Scope] = &[Tracks, Correlation, Result, MovingTop];
const LOGS: &[Scope] = &[Tracks, Correlation];
const CHARTS: &[Scope] = &[Crossplot, Histogram];

#[rustfmt::skip]
pub(super) static BINDINGS: &[Binding] = &[
    bind(Action::Help, "?", "List the keys", "keys", ALWAYS),
    bind(Action::Palette, ": ctrl-p", "Run an operation or any action", "run", ANYWHERE),
    bind(Action::Quit, "q", "Leave", "quit", ANYWHERE),
    bind(Action::Confirm, "enter", "Close the polygon, and select what is inside", "close", &[Polygon]),
    bind(Action::Confirm, "enter", "Put the top here", "put here", &[MovingTop]),
    bind(Action::Back, "esc", "Give this up", "cancel", &[Polygon, MovingTop]),
    bind(Action::AddCorner, "space", "Add a corner at the pen", "corner", &[Polygon]),
    bind(Action::RemoveCorner, "backspace", "Remove the last corner", "remove", &[Polygon]),
    bind(Action::Open, "enter", "Open the well", "open", &[Wells, Coverage]),
    bind(Action::Open, "enter", "Show or hide the curve; select the zone; open the file or result", "choose", &[Items]),
    bind(Action::Mark, "space", "Mark the well, for jobs and plots of several", "mark", &[Wells, Coverage]),
    bind(Action::MarkAll, "*", "Mark every well, or none", "", &[Wells, Coverage]),
    bind(Action::Right, "l right", "Next list: curves, zones, files, results", "next list", &[Items]),
    bind(Action::Right, "l right", "Next page of the result", "next plot", &[Result]),
    bind(Action::Right, "l right", "Right: the next track, well or column, or the pen", "", ACROSS),
    bind(Action::Left, "h left", "Left", "", &[Items, Result, Tracks, Correlation, Table, Coverage, Polygon]),
    bind(Action::PenLeft, "H", "Pen far left", "", &[Polygon]),
    bind(Action::PenDown, "J", "Pen far down", "", &[Polygon]),
    bind(Action::PenUp, "K", "Pen far up", "", &[Polygon]),
    bind(Action::PenRight, "L", "Pen far right", "", &[Polygon]),
    bind(Action::ChooseX, "X", "Choose the curve across", "across", CHARTS),
    bind(Action::ChooseY, "Y", "Choose the curve upwards", "up", &[Crossplot]),
    bind(Action::ChooseShading, "C", "Colour by density, well, zone or a curve", "colour", CHARTS),
    bind(Action::DrawPolygon, "p", "Draw a polygon, to select samples", "polygon", &[Crossplot]),
    bind(Action::SaveClass, "P", "Save the polygon as a class curve", "", &[Crossplot, Tracks]),
    bind(Action::ToggleWells, "w", "This well, or the marked ones (all, with none marked)", "wells", CHARTS),
    bind(Action::ToggleRegression, "R", "Regression line, on or off", "", &[Crossplot]),
    bind(Action::ToggleLogX, "L,x", "Logarithmic axis across, on or off", "", CHARTS),
    bind(Action::ToggleLogY, "L,y", "Logarithmic axis upwards, on or off", "", &[Crossplot]),
    bind(Action::RangeX, "s,x", "Set the range across", "", CHARTS),
    bind(Action::RangeY, "s,y", "Set the range upwards", "", &[Crossplot]),
    bind(Action::Flatten, "F", "Flatten on a top", "flatten", &[Correlation]),
    bind(Action::AddTop, "T", "Add a top at the cursor", "add top", LOGS),
    bind(Action::MoveTop, "m", "Move the nearest top", "", LOGS),
    bind(Action::RemoveTop, "del", "Remove the nearest top", "", LOGS),
    bind(Action::ZoomIn, "+ =", "Zoom in on the cursor", "zoom", DEPTHS),
    bind(Action::ZoomOut, "-", "Zoom out", "", DEPTHS),
    bind(Action::FitAll, "_", "Show every depth", "", DEPTHS),
    bind(Action::GoToDepth, "g,d", "Go to a depth", "", &[Tracks, Table, MovingTop]),
    bind(Action::NextDepthAxis, "z", "Depth as MD, TVD or TVDSS", "", LOGS),
    bind(Action::AddCurve, "a", "Add a curve to this track", "add curve", &[Tracks]),
    bind(Action::AddTrack, "A", "Add a track", "", &[Tracks]),
    bind(Action::ChooseCurves, "a", "Show or hide a curve in every well", "curves", &[Correlation]),
    bind(Action::NextCurve, "n", "Next curve of this track", "", &[Tracks]),
    bind(Action::RemoveCurve, "d", "Remove this curve", "", &[Tracks]),
    bind(Action::RemoveTrack, "D", "Remove this track", "", &[Tracks]),
    bind(Action::TrackLeft, "<", "Move this track left", "", &[Tracks]),
    bind(Action::TrackRight, ">", "Move this track right", "", &[Tracks]),
    bind(Action::CurveLeft, "{", "Move this curve a track left", "", &[Tracks]),
    bind(Action::CurveRight, "}", "Move this curve a track right", "", &[Tracks]),
    bind(Action::RaiseCurve, "^", "Draw this curve over the others", "", &[Tracks]),
    bind(Action::SetScale, "s", "Set this curve's scale", "", &[Tracks]),
    bind(Action::ToggleLog, "L", "Logarithmic scale, on or off", "", &[Tracks]),
    bind(Action::ReverseScale, "R", "Reverse the scale", "", &[Tracks]),
    bind(Action::ChooseColour, "C", "Choose this curve's colour", "", &[Tracks]),
    bind(Action::ChooseStyle, "S", "Draw it as a line, shaded, points, classes or a flag", "", &[Tracks]),
    bind(Action::ChooseBand, "b", "Give it an uncertainty band", "", &[Tracks]),
    bind(Action::ToggleFills, "f", "This track's fills, on or off", "", &[Tracks]),
    bind(Action::SaveLayout, "W", "Save the layout under a name", "", &[Tracks]),
    bind(Action::OpenLayout, "O", "Use a saved layout, or the standard one", "", &[Tracks]),
    bind(Action::ShowTracks, "t 1", "Show the log tracks", "tracks", ANYWHERE),
    bind(Action::ShowCorrelation, "c 2", "Show the correlation panel", "", ANYWHERE),
    bind(Action::ShowCrossplot, "x 3", "Show the crossplot", "crossplot", ANYWHERE),
    bind(Action::ShowHistogram, "H 4", "Show the histogram", "", ANYWHERE),
    bind(Action::ShowValues, "v 5", "Show the table of values", "", ANYWHERE),
    bind(Action::ShowCoverage, "M 6", "Show which well has which curves", "", ANYWHERE),
    bind(Action::ShowHeaders, "i 7", "Show the file's headers", "", ANYWHERE),
    bind(Action::ShowResult, "r 8", "Show the last result", "", ANYWHERE),
    bind(Action::Down, "j down", "Down", "", ALWAYS),
    bind(Action::Up, "k up", "Up", "", ALWAYS),
    bind(Action::PageDown, "ctrl-d pagedown", "Half a page down", "", ALWAYS),
    bind(Action::PageUp, "ctrl-u pageup", "Half a page up", "", ALWAYS),
    bind(Action::Top, "g,g home", "To the top", "", ALWAYS),
    bind(Action::Bottom, "G end", "To the bottom", "", ALWAYS),
    bind(Action::NextPane, "tab", "Next pane: wells, lists, view", "pane", ANYWHERE),
    bind(Action::PreviousPane, "backtab", "Previous pane", "", ANYWHERE),
    bind(Action::Back, "esc", "Back to the wells", "", ANYWHERE),
    bind(Action::Find, "/", "Find a well, curve, zone, file or result", "find", ANYWHERE),
    bind(Action::NextWell, "]", "Next well", "", ANYWHERE),
    bind(Action::PreviousWell, "[", "Previous well", "", ANYWHERE),
    bind(Action::ClearSelection, "ctrl-x", "Clear the selected zone and polygon", "", ANYWHERE),
    bind(Action::Undo, "u", "Undo the last step or change of tops", "", ANYWHERE),
    bind(Action::Redo, "U", "Redo", "", ANYWHERE),
    bind(Action::Export, "e", "Export the view as PNG or SVG", "export", ANYWHERE),
    bind(Action::CancelJob, "ctrl-c", "Cancel the newest job, or leave", "", ALWAYS),
    bind(Action::Suspend, "ctrl-z", "Suspend to the shell", "", ALWAYS),
];
