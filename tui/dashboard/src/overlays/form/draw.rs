//! How a form looks.

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::{Style, Stylize};
use ratatui::text::{Line, Span};
use ratatui::widgets::{Paragraph, Wrap};
use sondeo_engine::shell_line;
use sondeo_model::plot::Colour;
use sondeo_model::printable;
use sondeo_plots::Theme;

use super::{Field, Form};
use crate::overlays::{draw_input, open_box};

const COLUMNS: u16 = 86;
/// The summary and a blank row, a row for completions, and two for the help or the fault.
const FIXED_ROWS: usize = 5;
/// The command gives way before the list of fields gets shorter than this.
const LEAST_FIELD_ROWS: usize = 6;
const LEAST_COMMAND_ROWS: usize = 3;

impl Form {
    pub(in crate::overlays) fn draw(&self, frame: &mut Frame<'_>, area: Rect, theme: &Theme) {
        let fields = self.fields();
        let line: Vec<char> = printable(&shell_line(&self.request().arguments())).chars().collect();
        let lines = line.chunks(usize::from(COLUMNS.min(area.width.saturating_sub(4))).max(1));
        let most = usize::from(area.height).saturating_sub(2 + FIXED_ROWS + LEAST_FIELD_ROWS);
        let command_rows = lines.len().min(most).max(LEAST_COMMAND_ROWS);
        let inner = open_box(
            frame,
            area,
            &self.name,
            (COLUMNS, fields.len() + FIXED_ROWS + command_rows),
            theme,
        );
        let heights = [
            Constraint::Length(2),
            Constraint::Fill(1),
            Constraint::Length(1),
            Constraint::Length(2),
            Constraint::Length(command_rows as u16),
        ];
        let [summary, rows, offered, help, command] = Layout::vertical(heights).areas(inner);
        frame.render_widget(Span::raw(printable(&self.operation.summary)), summary);

        let selected = self.selected.min(fields.len().saturating_sub(1));
        let first = (selected + 1).saturating_sub(rows.height.into());
        let name_width = fields.iter().map(|field| field.name.len()).max().unwrap_or(0) as u16 + 4;
        for ((index, field), row) in fields.iter().enumerate().skip(first).zip(rows.rows()) {
            self.draw_field(frame, row, field, (name_width, index == selected), theme);
        }
        let wrapped = |text: &str, style: Style| {
            Paragraph::new(printable(text).into_owned()).style(style).wrap(Wrap { trim: true })
        };
        let field = fields.get(selected);
        let completions = field.map(|field| self.completions(field)).unwrap_or_default();
        let last_items: Vec<&str> = completions
            .iter()
            .filter_map(|text| text.trim_end_matches(['/', '=']).rsplit([',', '/', '=']).next())
            .collect();
        if !completions.is_empty() {
            frame.render_widget(
                wrapped(&format!("→ {}", last_items.join("  ")), theme.style(Colour::Cyan)),
                offered,
            );
        }
        match field.and_then(|field| self.fault(field)) {
            Some(fault) => frame.render_widget(wrapped(&fault, theme.style(Colour::Red)), help),
            None => frame
                .render_widget(wrapped(field.map_or("", |field| field.help), Style::new()), help),
        }
        let whole = lines.len() <= command_rows;
        let mut shown: Vec<String> = lines.take(command_rows).map(String::from_iter).collect();
        if let Some(last) = shown.last_mut().filter(|_| !whole) {
            last.pop();
            last.push('…');
        }
        frame.render_widget(Paragraph::new(shown.join("\n")).style(theme.faint()), command);
    }

    fn draw_field(
        &self,
        frame: &mut Frame<'_>,
        row: Rect,
        field: &Field<'_>,
        (name_width, selected): (u16, bool),
        theme: &Theme,
    ) {
        // A long list of choices is offered below as the user types, and must leave room for that.
        let hint =
            printable(if field.hint.len() > usize::from(row.width) / 2 && field.lists_choices() {
                "one or several"
            } else {
                &field.hint
            });
        let widths = [
            Constraint::Length(name_width),
            Constraint::Fill(1),
            Constraint::Length(hint.chars().count() as u16 + 1),
        ];
        let [name, value, hint_area] = Layout::horizontal(widths).areas(row);
        let style =
            if self.fault(field).is_some() { theme.style(Colour::Red) } else { Style::new() };
        let label = format!(
            "{} {}{}",
            if selected { "▸" } else { " " },
            field.name,
            if field.required { "*" } else { "" }
        );
        frame.render_widget(Span::styled(label, if selected { style.bold() } else { style }), name);
        frame.render_widget(Line::styled(hint, theme.faint()).right_aligned(), hint_area);

        let text = self.text(field);
        if !field.choices.is_empty() {
            return frame
                .render_widget(choices(field, field.chosen(text), value.width, theme), value);
        }
        if text.is_empty() {
            frame.render_widget(Span::styled(printable(field.default), theme.faint()), value);
        }
        match selected {
            true => {
                draw_input(frame, value, &self.values.get(&field.key).cloned().unwrap_or_default())
            }
            false => frame.render_widget(Span::raw(printable(text)), value),
        }
    }
}

/// Every choice with the chosen one lit or, where they do not fit, that one between arrows.
fn choices(field: &Field<'_>, chosen: usize, columns: u16, theme: &Theme) -> Line<'static> {
    let shown = |index: usize| {
        if field.choices[index].is_empty() {
            "unset".into()
        } else {
            printable(&field.choices[index])
        }
    };
    let span = |index: usize| match index == chosen {
        true => format!("‹{}›", shown(index)).bold(),
        false => Span::styled(format!(" {} ", shown(index)), theme.faint()),
    };
    let all: Line<'_> = (0..field.choices.len()).map(span).collect();
    if all.width() <= columns.into() { all } else { span(chosen).into() }
}
