//! What the user can do, and the keys that do it. Help, footer and palette all come from this table.

use ratatui::crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Action {
    Quit,
    Suspend,
    Help,
    Palette,
    Back,
    NextPane,
    PreviousPane,
    ShowLogs,
    ShowCrossplot,
    ShowResult,
    FindWell,
    NextWell,
    PreviousWell,
    CancelJob,
    Down,
    Up,
    PageDown,
    PageUp,
    Top,
    Bottom,
    Open,
    Mark,
    ZoomIn,
    ZoomOut,
    FitAll,
    ChooseX,
    ChooseY,
    NextPage,
    PreviousPage,
}

/// Where the keyboard is.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Scope {
    Wells,
    Curves,
    Logs,
    Crossplot,
    Result,
}

pub(crate) struct Binding {
    pub(crate) action: Action,
    /// Separated by spaces. `g,g` is one key after another.
    pub(crate) keys: &'static str,
    pub(crate) label: &'static str,
    /// A word for the footer, where the key earns a place there.
    pub(crate) hint: &'static str,
    /// Empty where it applies everywhere.
    pub(crate) scopes: &'static [Scope],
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

const ANYWHERE: &[Scope] = &[];
const MOVING: &[Scope] = &[Scope::Wells, Scope::Curves, Scope::Logs, Scope::Result];
const DEPTHS: &[Scope] = &[Scope::Logs, Scope::Result];

#[rustfmt::skip]
pub(crate) static BINDINGS: &[Binding] = &[
    bind(Action::Help, "?", "List the keys", "keys", ANYWHERE),
    bind(Action::Palette, ": ctrl-p", "Run an operation or any action", "run", ANYWHERE),
    bind(Action::Quit, "q", "Leave", "quit", ANYWHERE),
    bind(Action::Open, "enter", "Open the well", "open", &[Scope::Wells]),
    bind(Action::Open, "enter", "Show or hide the curve", "show/hide", &[Scope::Curves]),
    bind(Action::Mark, "space", "Mark the well, for jobs on several", "mark", &[Scope::Wells]),
    bind(Action::NextPage, "l right", "Next page of the result", "next plot", &[Scope::Result]),
    bind(Action::PreviousPage, "h left", "Previous page of the result", "", &[Scope::Result]),
    bind(Action::ChooseX, "X", "Choose the curve across", "across", &[Scope::Crossplot]),
    bind(Action::ChooseY, "Y", "Choose the curve upwards", "up", &[Scope::Crossplot]),
    bind(Action::ShowLogs, "t", "Show the log tracks", "tracks", ANYWHERE),
    bind(Action::ShowCrossplot, "x", "Show the crossplot", "crossplot", ANYWHERE),
    bind(Action::ShowResult, "r", "Show the last result", "", ANYWHERE),
    bind(Action::ZoomIn, "+ =", "Zoom in on the cursor", "zoom", DEPTHS),
    bind(Action::ZoomOut, "-", "Zoom out", "", DEPTHS),
    bind(Action::FitAll, "_", "Show every depth", "", DEPTHS),
    bind(Action::Down, "j down", "Down", "", MOVING),
    bind(Action::Up, "k up", "Up", "", MOVING),
    bind(Action::PageDown, "ctrl-d pagedown", "Half a page down", "", MOVING),
    bind(Action::PageUp, "ctrl-u pageup", "Half a page up", "", MOVING),
    bind(Action::Top, "g,g home", "To the top", "", MOVING),
    bind(Action::Bottom, "G end", "To the bottom", "", MOVING),
    bind(Action::NextPane, "tab", "Next pane: wells, curves, view", "pane", ANYWHERE),
    bind(Action::PreviousPane, "backtab", "Previous pane", "", ANYWHERE),
    bind(Action::Back, "esc", "Back to the wells", "", ANYWHERE),
    bind(Action::FindWell, "/", "Find a well", "", ANYWHERE),
    bind(Action::NextWell, "]", "Next well", "", ANYWHERE),
    bind(Action::PreviousWell, "[", "Previous well", "", ANYWHERE),
    bind(Action::CancelJob, "ctrl-c", "Cancel the newest job, or leave", "", ANYWHERE),
    bind(Action::Suspend, "ctrl-z", "Suspend to the shell", "", ANYWHERE),
];

pub(crate) fn in_scope(scope: Scope) -> impl Iterator<Item = &'static Binding> {
    BINDINGS
        .iter()
        .filter(move |binding| binding.scopes.is_empty() || binding.scopes.contains(&scope))
}

impl Binding {
    /// The keys as the user reads them.
    pub(crate) fn shown_keys(&self) -> impl Iterator<Item = String> {
        self.keys.split(' ').map(|sequence| sequence.replace(',', ""))
    }
}

/// A key as the table spells it.
pub(crate) fn name_of(key: KeyEvent) -> String {
    let name = match key.code {
        KeyCode::Char(' ') => "space".to_owned(),
        KeyCode::Char(c) => c.to_string(),
        other => other.to_string().to_lowercase().replace(' ', ""),
    };
    match key.modifiers {
        modifiers if modifiers.contains(KeyModifiers::CONTROL) => format!("ctrl-{name}"),
        modifiers if modifiers.contains(KeyModifiers::ALT) => format!("alt-{name}"),
        _ => name,
    }
}

/// Turns keys into actions, remembering the first key of a pair.
#[derive(Default)]
pub(crate) struct Reader {
    pending: Option<String>,
}

impl Reader {
    pub(crate) fn press(&mut self, key: KeyEvent, scope: Scope) -> Option<Action> {
        let name = name_of(key);
        let bound = |typed: &str| {
            in_scope(scope).find(|binding| binding.keys.split(' ').any(|keys| keys == typed))
        };
        let pair = self.pending.take().and_then(|first| bound(&format!("{first},{name}")));
        let binding = pair.or_else(|| bound(&name));
        self.pending = binding.is_none().then_some(name);
        binding.map(|binding| binding.action)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_key_means_two_things_in_one_place() {
        for scope in [Scope::Wells, Scope::Curves, Scope::Logs, Scope::Crossplot, Scope::Result] {
            let mut keys: Vec<&str> =
                in_scope(scope).flat_map(|binding| binding.keys.split(' ')).collect();
            keys.sort_unstable();
            assert_eq!(keys.windows(2).find(|pair| pair[0] == pair[1]), None, "{scope:?}");
        }
    }

    #[test]
    fn named_keys_and_pairs_reach_their_actions() {
        let mut reader = Reader::default();
        let keys = [
            KeyCode::Char('g'),
            KeyCode::Char('g'),
            KeyCode::Char('g'),
            KeyCode::PageDown,
            KeyCode::BackTab,
        ];
        let actions = keys.map(|code| reader.press(code.into(), Scope::Logs));
        assert_eq!(
            actions,
            [None, Some(Action::Top), None, Some(Action::PageDown), Some(Action::PreviousPane)]
        );
    }
}
