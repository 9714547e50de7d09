//! How a form looks.

use std::ffi::OsString;

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::{Style, Stylize};
use ratatui::text::{Line, Span};
use ratatui::widgets::{Paragraph, Wrap};
use sondeo_model::plot::Colour;
use sondeo_model::printable;
use sondeo_plots::Theme;

use super::{Field, Form};
use crate::overlays::{draw_input, open_box};

const COLUMNS: u16 = 86;
/// A blank row, two for the help or the fault, and three for the command.
const ROWS_BELOW: u16 = 6;

impl Form {
    pub(in crate::overlays) fn draw(&self, frame: &mut Frame<'_>, area: Rect, theme: &Theme) {
        let fields = self.fields();
        let inner = open_box(
            frame,
            area,
            &self.name,
            (COLUMNS, fields.len() + 2 + usize::from(ROWS_BELOW)),
            theme,
        );
        let heights = [
            Constraint::Length(2),
            Constraint::Fill(1),
            Constraint::Length(1),
            Constraint::Length(2),
            Constraint::Length(3),
        ];
        let [summary, rows, _, help, command] = Layout::vertical(heights).areas(inner);
        frame.render_widget(Span::raw(printable(&self.operation.summary)), summary);

        let selected = self.selected.min(fields.len() - 1);
        let first = (selected + 1).saturating_sub(rows.height.into());
        let name_width = fields.iter().map(|field| field.name.len()).max().unwrap_or(0) as u16 + 4;
        for ((place, field), row) in fields.iter().enumerate().skip(first).zip(rows.rows()) {
            self.draw_field(frame, row, field, (name_width, place == selected), theme);
        }
        let wrapped = |text: &str, style: Style| {
            Paragraph::new(printable(text).into_owned()).style(style).wrap(Wrap { trim: true })
        };
        match self.fault(&fields[selected]) {
            Some(fault) => frame.render_widget(wrapped(&fault, theme.style(Colour::Red)), help),
            None => frame.render_widget(wrapped(fields[selected].help, Style::new()), help),
        }
        frame.render_widget(
            wrapped(&shell_line(&self.request().arguments()), theme.faint()),
            command,
        );
    }

    fn draw_field(
        &self,
        frame: &mut Frame<'_>,
        row: Rect,
        field: &Field<'_>,
        (name_width, selected): (u16, bool),
        theme: &Theme,
    ) {
        let hint = printable(&field.hint);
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
    let shown = |place: usize| {
        if field.choices[place].is_empty() {
            "unset".into()
        } else {
            printable(&field.choices[place])
        }
    };
    let span = |place: usize| match place == chosen {
        true => format!("‹{}›", shown(place)).bold(),
        false => Span::styled(format!(" {} ", shown(place)), theme.faint()),
    };
    let all: Line<'_> = (0..field.choices.len()).map(span).collect();
    if all.width() <= columns.into() { all } else { span(chosen).into() }
}

/// The command as a shell would need it typed.
fn shell_line(arguments: &[OsString]) -> String {
    let quoted = |argument: &OsString| {
        let word = argument.to_string_lossy();
        let plain = !word.is_empty()
            && word.chars().all(|c| c.is_alphanumeric() || "-_./=,+:%".contains(c));
        if plain { word.into_owned() } else { format!("'{}'", word.replace('\'', r"'\''")) }
    };
    ["sondeo".to_owned()]
        .into_iter()
        .chain(arguments.iter().map(quoted))
        .collect::<Vec<_>>()
        .join(" ")
}

#[cfg(test)]
mod tests {
    use super::shell_line;

    #[test]
    fn a_name_cannot_become_a_shell_word() {
        let arguments = ["run", "a b.las", "$(x)'.las", "--depth=1..2"].map(Into::into);
        assert_eq!(shell_line(&arguments), r"sondeo run 'a b.las' '$(x)'\''.las' --depth=1..2");
    }
}
