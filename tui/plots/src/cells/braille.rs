//! A canvas of braille dots: two across and four down in each cell.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;

/// The bit of each dot in a braille character, by row and column.
const DOT_BITS: [[u8; 2]; 4] = [[0x01, 0x08], [0x02, 0x10], [0x04, 0x20], [0x40, 0x80]];
const EMPTY_PATTERN: u32 = 0x2800;

pub(super) struct Canvas {
    area: Rect,
    cells: Vec<(u8, Style)>,
}

impl Canvas {
    pub(super) fn new(area: Rect) -> Self {
        Self { area, cells: vec![(0, Style::new()); area.area() as usize] }
    }

    /// Returns the number of dots across and down.
    pub(super) fn size(&self) -> (usize, usize) {
        (2 * usize::from(self.area.width), 4 * usize::from(self.area.height))
    }

    /// Sets a dot. A cell has one colour: that of its latest dot.
    pub(super) fn dot(&mut self, x: usize, y: usize, style: Style) {
        if x < self.size().0 && y < self.size().1 {
            let cell = &mut self.cells[y / 4 * usize::from(self.area.width) + x / 2];
            *cell = (cell.0 | DOT_BITS[y % 4][x % 2], style);
        }
    }

    /// Writes the cells that have dots, and leaves the others as they are.
    pub(super) fn paint(&self, buffer: &mut Buffer) {
        for (position, &(dots, style)) in
            self.area.positions().zip(&self.cells).filter(|(_, cell)| cell.0 != 0)
        {
            if let (Some(cell), Some(pattern)) =
                (buffer.cell_mut(position), char::from_u32(EMPTY_PATTERN + u32::from(dots)))
            {
                cell.set_char(pattern).set_style(style);
            }
        }
    }
}

/// Counts a braille character's dots in each row and column. Returns `None` for other characters.
pub(super) fn dots_of(symbol: char) -> Option<([usize; 4], [usize; 2])> {
    let dots = u8::try_from(u32::from(symbol).checked_sub(EMPTY_PATTERN)?).ok()?;
    let rows = DOT_BITS.map(|row| row.iter().filter(|&bit| dots & bit != 0).count());
    let columns = [0, 1].map(|side| DOT_BITS.iter().filter(|row| dots & row[side] != 0).count());
    Some((rows, columns))
}
