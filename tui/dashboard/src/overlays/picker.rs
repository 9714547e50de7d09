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

use super::{Choice, Question, Reply, draw_input, edit, open_box};

const SIZE: (u16, usize) = (90, 16);
/// The details start after this column; a longer label pushes its own along.
const WIDEST_LABEL: usize = 26;

pub(crate) struct Item {
    label: String,
    detail: String,
    /// Words that find it, beside its label.
    words: String,
    choice: Choice,
}

impl Item {
    pub(crate) fn new(label: &str, detail: &str, choice: Choice) -> Self {
        Self {
            label: printable(label).into_owned(),
            detail: printable(detail).into_owned(),
            words: detail.to_owned(),
            choice,
        }
    }

    pub(crate) fn also_found_by<'a>(mut self, words: impl IntoIterator<Item = &'a str>) -> Self {
        words.into_iter().for_each(|word| self.words.extend([" ", word]));
        self
    }
}

pub(crate) struct Picker {
    title: &'static str,
    items: Vec<Item>,
    query: Input,
    /// What the text itself answers, where it need not match an item.
    question: Option<Question>,
    /// The places of the items that match, the best first.
    matches: Vec<usize>,
    list: ListState,
}

impl Picker {
    pub(crate) fn new(title: &'static str, items: Vec<Item>) -> Self {
        let mut picker = Self {
            title,
            items: Vec::new(),
            query: Input::default(),
            question: None,
            matches: Vec::new(),
            list: ListState::default(),
        };
        picker.replace(items);
        picker
    }

    /// Takes any text. The answers on offer are chosen only by moving to them, unless the question
    /// [wants something that exists](Question::wants_existing).
    pub(crate) fn prompt(
        title: &'static str,
        question: Question,
        start: &str,
        offered: Vec<String>,
    ) -> Self {
        let mut prompt = Self {
            query: Input::new(start.to_owned()),
            question: Some(question.clone()),
            ..Self::new(title, Vec::new())
        };
        prompt.replace(
            offered
                .into_iter()
                .map(|answer| {
                    Item::new(&answer, "", Choice::Answer(question.clone(), answer.clone()))
                })
                .collect(),
        );
        prompt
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
            let anywhere = score(&format!("{} {}", item.label, item.words))?;
            Some((
                item.label.eq_ignore_ascii_case(query),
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
            .filter_map(|(place, item)| Some((rank(item)?, place)))
            .collect();
        ranked.sort_by(|(first, _), (second, _)| second.cmp(first));
        self.matches = ranked.into_iter().map(|(_, place)| place).collect();
        let takes_best = self.question.as_ref().is_none_or(|question| {
            question.wants_existing() && !std::path::Path::new(query).is_file()
        });
        self.list = ListState::default().with_selected(takes_best.then_some(0));
    }

    pub(super) fn press(&mut self, name: &str, key: KeyEvent) -> Reply {
        let (selected, count) = (self.list.selected(), self.matches.len().max(1));
        match name {
            "enter" => {
                let listed = selected
                    .and_then(|selected| self.matches.get(selected))
                    .map(|&place| self.items[place].choice.clone());
                let text = self.query.value().trim();
                let typed = self
                    .question
                    .clone()
                    .filter(|_| !text.is_empty())
                    .map(|question| Choice::Answer(question, text.to_owned()));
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
        let items = || self.matches.iter().map(|&place| &self.items[place]);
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
        if self.matches.is_empty() && self.question.is_none() {
            frame.render_widget(Span::styled("Nothing matches", theme.faint()), list);
        }
    }
}
