//! Any bytes are read or refused, and what is read can be written as a grid.
#![no_main]

use sondeo_formats::zmap;
use sondeo_model::map::Grid;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    zmap::looks_like(bytes);
    let Ok(table) = zmap::read(bytes) else { return };
    if let Some(grid) = Grid::of(&table, &table.columns()[2]) {
        let _ = zmap::write(&grid, &mut Vec::new());
    }
});
