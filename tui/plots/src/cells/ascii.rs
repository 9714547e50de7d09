//! Replaces symbols for terminals that have only ASCII.

use ratatui::buffer::Buffer;

use super::braille::dots_of;

/// Each ASCII character, and the symbols that it replaces.
#[rustfmt::skip]
const LOOK_ALIKES: &[(char, &str)] = &[
    ('-', "─━═╌╍┄┅┈┉╴╶╸╺–—−‐‑"), ('|', "│┃║╎╏┆┇┊┋╵╷╹╻▏▕▎▍▌▐¦"), ('/', "╱÷⁄"), ('\\', "╲"),
    ('_', "▁▂"), ('=', "▃▄▅▒≡"), ('#', "▆▇█▉▊▋■◼▪"), ('%', "▓‰"), ('.', "░·…⋯∙"), ('"', "▀▔“”″"),
    ('<', "‹«◂◀◄←⇐≤⟨"), ('>', "›»▸▶►→⇒≥⟩❯↵⏎"), ('^', "▴▲↑⇑"), ('v', "▾▼↓⇓✓✔"), ('*', "•●◆★∗"),
    ('@', "◉◎"), ('\'', "‘’′"), ('~', "≈∼"), ('+', "±✚"), ('!', "⚠"), (' ', "\u{a0}\u{2009}\u{202f}"),
    ('1', "¹₁"), ('2', "²₂"), ('3', "³₃"), ('x', "×╳✗✘"),
    ('a', "àáâãäåæāąα"), ('A', "ÀÁÂÃÄÅÆ"), ('c', "çćč"), ('C', "ÇĆČ"), ('d', "ðδ"), ('D', "ÐΔ"),
    ('e', "èéêëēęě"), ('E', "ÈÉÊË"), ('g', "ğγ"), ('i', "ìíîïı"), ('I', "ÌÍÎÏİ"), ('l', "łλ"), ('L', "Ł"),
    ('n', "ñńň"), ('N', "Ñ"), ('o', "òóôõöøőœ°○◦◇□"), ('O', "ÒÓÔÕÖØŒΩ"), ('r', "řρ"), ('R', "Ř"),
    ('s', "śšşßσ"), ('S', "ŚŠŞ"), ('u', "ùúûüůűµμ"), ('U', "ÙÚÛÜ"), ('y', "ýÿ"), ('Y', "Ý"),
    ('z', "źżž"), ('Z', "ŹŻŽ"),
];

/// Replaces whatever is not ASCII by its nearest look-alike.
pub(crate) fn to_ascii(buffer: &mut Buffer) {
    for cell in buffer.content.iter_mut().filter(|cell| !cell.symbol().is_ascii()) {
        let replacement = cell.symbol().chars().next().map_or(' ', look_alike);
        cell.set_char(replacement);
    }
}

fn look_alike(symbol: char) -> char {
    if let Some((rows, columns)) = dots_of(symbol) {
        return for_dots(rows, columns);
    }
    match (LOOK_ALIKES.iter().find(|(_, symbols)| symbols.contains(symbol)), symbol) {
        (Some(&(replacement, _)), _) => replacement,
        // A letter followed by its accent.
        (_, ' '..='~') => symbol,
        (_, '\u{2500}'..='\u{257f}') => '+',
        (_, '\u{2580}'..='\u{259f}') => '#',
        _ => '?',
    }
}

fn for_dots(rows: [usize; 4], columns: [usize; 2]) -> char {
    let (count, filled_rows) =
        (columns[0] + columns[1], rows.iter().filter(|&&dots| dots > 0).count());
    match (count, rows) {
        (0, _) => ' ',
        (7.., _) => '#',
        (5.., _) => '*',
        (_, [0, 0, 0, 2]) => '_',
        (1, [_, _, 0, 0]) => '\'',
        (1, _) => '.',
        _ if filled_rows >= 3 && (columns.contains(&0) || count == filled_rows) => '|',
        (_, [_, _, 0, 0] | [0, _, _, 0] | [0, 0, _, _]) if !columns.contains(&0) => '-',
        (2, _) => ':',
        _ => '*',
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_mark_gets_a_look_alike() {
        let mut buffer = Buffer::with_lines(["⡇⠒⡀⠁⠅⣿┌─│█░‹▾µØe\u{301}井"]);
        to_ascii(&mut buffer);
        assert_eq!(crate::cells::to_text(&buffer), "|-.':#+-|#.<vuOe?\n");
    }
}
