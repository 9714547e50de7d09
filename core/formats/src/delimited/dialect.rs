//! Rewrites vendor dialects as a plain table, without changing any line's number.

use super::number::is_number;

/// Returns the text as a plain table, or `None` if it already is one.
pub(super) fn plain(text: &str) -> Option<String> {
    with_header_on_one_line(text).or_else(|| with_ordinary_spaces(text))
}

/// Petrel lists the column names one to a line, between `BEGIN HEADER` and `END HEADER`.
fn with_header_on_one_line(text: &str) -> Option<String> {
    const LINES_SEARCHED: usize = 1000;
    let lines: Vec<&str> = text.split_inclusive('\n').take(LINES_SEARCHED).collect();
    let find = |mark: &str| lines.iter().position(|line| line.trim().eq_ignore_ascii_case(mark));
    let (begin, end) = (find("begin header")?, find("end header")?);
    let names = lines.get(begin + 1..end)?.iter().map(|line| line.trim());
    // A name may follow its type: `FLOAT,Porosity`.
    let names = names.filter(|line| !line.is_empty()).filter_map(|line| line.rsplit(',').next());
    let names: Vec<String> = names.map(|name| format!("\"{}\"", name.replace('"', ""))).collect();
    let rows = &text[lines[..=end].iter().map(|line| line.len()).sum()..];
    let has_tabs = rows.trim_start().lines().next().is_some_and(|row| row.trim().contains('\t'));

    let mut plain = String::new();
    for title in lines[..begin].iter().map(|line| line.trim()) {
        plain.extend([if title.starts_with('#') || title.is_empty() { "" } else { "# " }, title]);
        plain.push('\n');
    }
    plain.push_str(&"\n".repeat(end - begin));
    plain.extend([&names.join(if has_tabs { "\t" } else { " " }), "\n", rows]);
    Some(plain)
}

/// Text copied from a web page can have non-breaking spaces for its only separators.
fn with_ordinary_spaces(text: &str) -> Option<String> {
    const NO_BREAK: char = '\u{a0}';
    let last = text.trim_end().rsplit(['\n', '\r']).next()?.trim();
    let separates = last.contains(NO_BREAK)
        && !last.contains([' ', '\t', ',', ';', '|', '"'])
        && !is_number(last);
    separates.then(|| text.replace(NO_BREAK, " "))
}
