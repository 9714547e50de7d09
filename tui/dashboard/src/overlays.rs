//! Boxes that open over the panes and take the keys until they close.

mod form;
mod help;
mod picker;

use std::collections::BTreeMap;
use std::path::PathBuf;

use ratatui::Frame;
use ratatui::crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use ratatui::layout::{Constraint, Rect};
use ratatui::style::{Style, Stylize};
use ratatui::widgets::{Block, BorderType, Clear, Padding};
use sondeo_engine::Request;
use sondeo_model::printable;
use sondeo_plots::Theme;
use tui_input::{Input, InputRequest};

pub(crate) use self::form::{Form, Names, Target};
pub(crate) use self::help::Help;
pub(crate) use self::picker::{Item, Picker, Prompt};
use crate::browser::Section;
use crate::context::Task;
use crate::keys::{self, Action, Scope};

pub(crate) enum Overlay {
    Help(Help),
    Palette(Picker),
    /// A prompt, or a list of choices.
    Picker(Picker),
    Form(Box<Form>),
}

/// What an overlay can end in.
pub(crate) enum Choice {
    /// With the scopes where it applies.
    Action(Action, &'static [Scope]),
    /// By its index in the library.
    Well(usize),
    /// By its full name.
    Operation(String),
    Flow(PathBuf),
    /// By its index in a list of the browser.
    Item(Section, usize),
    /// With what was typed in the form.
    Run(Request, BTreeMap<String, String>),
    /// With whether that is the name that was suggested, and so must replace no picture.
    Export(PathBuf, bool),
    /// The answer to a view's question.
    Task(Task),
}

pub(crate) enum Reply {
    Stay,
    Close,
    Chosen(Choice),
}

impl Overlay {
    pub(crate) fn press(&mut self, key: KeyEvent) -> Reply {
        let name = keys::name_of(key);
        match self {
            _ if name == "esc" || name == "ctrl-c" => Reply::Close,
            Self::Help(help) => help.press(&name),
            Self::Palette(picker) | Self::Picker(picker) => picker.press(&name, key),
            Self::Form(form) => form.press(&name, key),
        }
    }

    /// The keys for the footer.
    pub(crate) fn hints(&self) -> &'static [(&'static str, &'static str)] {
        match self {
            Self::Help(_) => &[("esc", "close"), ("↑↓", "scroll")],
            Self::Palette(_) | Self::Picker(_) => {
                &[("enter", "choose"), ("esc", "close"), ("↑↓", "move"), ("type", "to search")]
            }
            Self::Form(_) => &[
                ("enter", "run"),
                ("esc", "close"),
                ("↑↓", "field"),
                ("←→", "change a choice"),
                ("tab →", "complete"),
            ],
        }
    }

    pub(crate) fn draw(&mut self, frame: &mut Frame<'_>, area: Rect, theme: &Theme) {
        match self {
            Self::Help(help) => help.draw(frame, area, theme),
            Self::Palette(picker) | Self::Picker(picker) => picker.draw(frame, area, theme),
            Self::Form(form) => form.draw(frame, area, theme),
        }
    }
}

/// Clears and frames a box in the middle, and returns its inside: this size, if there is room.
fn open_box(
    frame: &mut Frame<'_>,
    area: Rect,
    title: &str,
    (columns, rows): (u16, usize),
    theme: &Theme,
) -> Rect {
    let rows = u16::try_from(rows + 2).unwrap_or(u16::MAX);
    let outer = area.centered(Constraint::Length(columns + 4), Constraint::Length(rows));
    let block = Block::bordered()
        .border_type(BorderType::Rounded)
        .border_style(theme.faint())
        .padding(Padding::horizontal(1));
    let block = block.title(format!(" {} ", printable(title)).bold()).title_style(Style::reset());
    let inner = block.inner(outer);
    frame.render_widget(Clear, outer);
    frame.render_widget(block, outer);
    inner
}

/// Applies a key to a line of text, as a shell would.
fn edit(input: &mut Input, name: &str, key: KeyEvent) {
    let request = match (name, key.code) {
        ("backspace" | "ctrl-h", _) => InputRequest::DeletePrevChar,
        ("del", _) => InputRequest::DeleteNextChar,
        ("left", _) => InputRequest::GoToPrevChar,
        ("right", _) => InputRequest::GoToNextChar,
        ("home" | "ctrl-a", _) => InputRequest::GoToStart,
        ("end" | "ctrl-e", _) => InputRequest::GoToEnd,
        ("ctrl-w", _) => InputRequest::DeletePrevWord,
        ("ctrl-u", _) => InputRequest::DeleteLine,
        ("ctrl-k", _) => InputRequest::DeleteTillEnd,
        (_, KeyCode::Char(c))
            if !key.modifiers.contains(KeyModifiers::CONTROL) && !c.is_control() =>
        {
            InputRequest::InsertChar(c)
        }
        _ => return,
    };
    input.handle(request);
}

/// Draws a line of text being edited, scrolled to keep the terminal's cursor in view.
fn draw_input(frame: &mut Frame<'_>, area: Rect, input: &Input) {
    if area.is_empty() {
        return;
    }
    let scroll = input.visual_scroll(usize::from(area.width - 1));
    let text =
        ratatui::widgets::Paragraph::new(printable(input.value())).scroll((0, scroll as u16));
    frame.render_widget(text, area);
    frame.set_cursor_position((
        area.x + input.visual_cursor().saturating_sub(scroll) as u16,
        area.y,
    ));
}
