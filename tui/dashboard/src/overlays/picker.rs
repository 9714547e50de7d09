//! A list that narrows as the user types.

use nucleo_matcher::pattern::{AtomKind, CaseMatching, Normalization, Pattern};
use nucleo_matcher::{Config, Matcher, Utf32Str};
use ratatui::Frame;
use ratatui::crossterm::event::KeyEvent;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::{List, ListState};
use sondeo_model::printable;
use sondeo_plots::Theme;
use tui_input::Input;

use super::{Choice, Reply, draw_input, edit, open_box};

const SIZE: (u16, usize) = (90, 16);
/// The details start after this column; a longer label pushes its own along.
const WIDEST_LABEL: usize = 26;

pub(crate) struct Item {
    label: String,
    detail: String,
    /// Words that find it, beside its label.
    words: String,
    is_zone: bool,
    choice: Choice,
}

impl Item {
    pub(crate) fn new(label: &str, detail: &str, choice: Choice) -> Self {
        Self {
            label: printable(label).into_owned(),
            detail: printable(detail).into_owned(),
            words: detail.to_owned(),
            is_zone: false,
            choice,
        }
    }

    /// A zone is also found by any name that `--zone` takes for it, such as `Top Hugin Formation`.
    pub(crate) fn zone_if(self, is_zone: bool) -> Self {
        Self { is_zone, ..self }
    }

    pub(crate) fn also_found_by<'a>(mut self, words: impl IntoIterator<Item = &'a str>) -> Self {
        words.into_iter().for_each(|word| self.words.extend([" ", word]));
        self
    }
}

/// A question that any text answers.
pub(crate) struct Prompt {
    title: &'static str,
    start: String,
    offered: Vec<String>,
    wants_existing: bool,
}

impl Prompt {
    pub(crate) fn new(title: &'static str) -> Self {
        Self { title, start: String::new(), offered: Vec::new(), wants_existing: false }
    }

    /// With some text typed already.
    pub(crate) fn starting(self, text: impl Into<String>) -> Self {
        Self { start: text.into(), ..self }
    }

    /// With answers that are chosen only by moving to them.
    pub(crate) fn offering(self, offered: Vec<String>) -> Self {
        Self { offered, ..self }
    }

    /// For something that exists: text which names no file means the best match on offer.
    pub(crate) fn among(self, offered: Vec<String>) -> Self {
        Self { offered, wants_existing: true, ..self }
    }
}

pub(crate) struct Picker {
    title: &'static str,
    items: Vec<Item>,
    query: Input,
    /// What the text itself answers, where it need not match an item.
    answer: Option<Box<dyn Fn(String) -> Choice>>,
    wants_existing: bool,
    /// The indices of the items that match, the best first.
    matches: Vec<usize>,
    list: ListState,
}

impl Picker {
    pub(crate) fn new(title: &'static str, items: Vec<Item>) -> Self {
        let mut picker = Self {
            title,
            items: Vec::new(),
            query: Input::default(),
            answer: None,
            wants_existing: true,
            matches: Vec::new(),
            list: ListState::default(),
        };
        picker.replace(items);
        picker
    }

    /// `answer` makes the choice of whatever is typed or picked.
    pub(crate) fn prompt(prompt: Prompt, answer: impl Fn(String) -> Choice + 'static) -> Self {
        let Prompt { title, start, offered, wants_existing } = prompt;
        let items = offered.iter().map(|text| Item::new(text, "", answer(text.clone()))).collect();
        let (query, empty) = (Input::new(start), Self::new(title, Vec::new()));
        let mut picker = Self { query, answer: Some(Box::new(answer)), wants_existing, ..empty };
        picker.replace(items);
        picker
    }

    pub(crate) fn replace(&mut self, items: Vec<Item>) {
        self.items = items;
        self.search();
    }

    /// The very word typed ranks first, then a loose match of the label, then of the other words.
    fn search(&mut self) {
        let query = self.query.value().trim();
        let pattern =
            Pattern::new(query, CaseMatching::Ignore, Normalization::Smart, AtomKind::Fuzzy);
        let (mut matcher, mut scratch) = (Matcher::new(Config::DEFAULT), Vec::new());
        let mut score = |text: &str| pattern.score(Utf32Str::new(text, &mut scratch), &mut matcher);
        let mut rank = |item: &Item| {
            let has_word = |text: &str| {
                !query.is_empty()
                    && text.split([' ', '.']).any(|word| word.eq_ignore_ascii_case(query))
            };
            let is_called = item.is_zone && sondeo_model::Zone::names_agree(&item.label, query);
            let anywhere =
                score(&format!("{} {}", item.label, item.words)).or(is_called.then_some(0))?;
            Some((
                is_called || item.label.eq_ignore_ascii_case(query),
                has_word(&item.label),
                has_word(&item.words),
                score(&item.label),
                anywhere,
            ))
        };
        let mut ranked: Vec<_> = self
            .items
            .iter()
            .enumerate()
            .filter_map(|(index, item)| Some((rank(item)?, index)))
            .collect();
        ranked.sort_by(|(first, _), (second, _)| second.cmp(first));
        self.matches = ranked.into_iter().map(|(_, index)| index).collect();
        let takes_best =
            self.answer.is_none() || self.wants_existing && !std::path::Path::new(query).is_file();
        self.list = ListState::default().with_selected(takes_best.then_some(0));
    }

    pub(super) fn press(&mut self, name: &str, key: KeyEvent) -> Reply {
        let (selected, count) = (self.list.selected(), self.matches.len().max(1));
        match name {
            "enter" => {
                // The picker closes on a choice, so the item is not missed.
                let listed = selected.and_then(|selected| self.matches.get(selected));
                let listed = listed.map(|&index| self.items.swap_remove(index).choice);
                let text = Some(self.query.value().trim()).filter(|text| !text.is_empty());
                let typed =
                    self.answer.as_ref().zip(text).map(|(answer, text)| answer(text.to_owned()));
                return listed.or(typed).map_or(Reply::Stay, Reply::Chosen);
            }
            "down" | "tab" | "ctrl-n" => {
                self.list.select(Some(selected.map_or(0, |selected| (selected + 1) % count)))
            }
            "up" | "backtab" | "ctrl-p" => {
                self.list.select(Some((selected.unwrap_or(0) + count - 1) % count))
            }
            _ => {
                edit(&mut self.query, name, key);
                self.search();
            }
        }
        Reply::Stay
    }

    pub(super) fn draw(&mut self, frame: &mut Frame<'_>, area: Rect, theme: &Theme) {
        let inner = open_box(
            frame,
            area,
            self.title,
            (SIZE.0, if self.items.is_empty() { 1 } else { SIZE.1.min(self.items.len() + 2) }),
            theme,
        );
        let [prompt, list] =
            Layout::vertical([Constraint::Length(2), Constraint::Fill(1)]).areas(inner);
        let [mark, query] =
            Layout::horizontal([Constraint::Length(2), Constraint::Fill(1)]).areas(prompt);
        frame.render_widget("›", mark);
        draw_input(frame, query, &self.query);
        let items = || self.matches.iter().map(|&index| &self.items[index]);
        let width =
            items().map(|item| item.label.chars().count()).max().unwrap_or(0).min(WIDEST_LABEL);
        let line = |item: &Item| {
            Line::from(vec![
                format!("{:<width$}  ", item.label).into(),
                Span::styled(item.detail.clone(), theme.faint()),
            ])
        };
        let lines = List::new(items().map(line)).highlight_style(Style::reset().reversed());
        frame.render_stateful_widget(lines, list, &mut self.list);
        if self.matches.is_empty() && self.answer.is_none() {
            frame.render_widget(Span::styled("Nothing matches", theme.faint()), list);
        }
    }
}
