//! The manual's page of keys, which a test keeps in step with the table of bindings.

use std::collections::BTreeMap;

use super::{Bound, Keymap, Scope};

const PAGE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/keys.md");
const HEAD: &str = "# Keys

<!-- Written from the table of bindings by `SONDEO_RENEW_DOCS=1 cargo test --workspace`. -->

In the [dashboard](dashboard.md), `?` lists those that apply where you are. `gg` is one key after another. The last
column names the action for the [configuration](dashboard.md#configuration).
";
const SECTIONS: [(Scope, &str); 15] = [
    (Scope::Wells, "The list of wells"),
    (Scope::Items, "Curves, zones, files and results"),
    (Scope::Tracks, "Tracks"),
    (Scope::Correlation, "Correlation"),
    (Scope::MovingTop, "Moving a top"),
    (Scope::Crossplot, "Crossplot"),
    (Scope::Polygon, "Drawing a polygon on a crossplot"),
    (Scope::Histogram, "Histogram"),
    (Scope::Table, "Values and headers"),
    (Scope::Coverage, "Coverage"),
    (Scope::Result, "Results"),
    (Scope::Seismic, "Seismic"),
    (Scope::Picking, "Picking, beside the keys of the seismic"),
    (Scope::Map, "Map"),
    (Scope::MapPolygon, "Drawing a polygon on the map"),
];

fn row(bound: &Bound) -> String {
    let keys: Vec<String> = bound.shown_keys().map(|keys| format!("`{keys}`")).collect();
    let mut name = String::new();
    for letter in format!("{:?}", bound.action).chars() {
        name.extend((letter.is_uppercase() && !name.is_empty()).then_some('-'));
        name.push(letter.to_ascii_lowercase());
    }
    format!("| {} | {} | `{name}` |\n", keys.join(" "), bound.label)
}

fn page() -> String {
    let keymap = Keymap::new(&BTreeMap::new()).unwrap();
    let section = |title: &str, belongs: &dyn Fn(&Bound) -> bool| {
        let rows: String = keymap.all().iter().filter(|bound| belongs(bound)).map(row).collect();
        format!("\n## {title}\n\n| Keys | Action | Name |\n|---|---|---|\n{rows}")
    };
    let is_general = |bound: &Bound| bound.applies_in(Scope::Wells) && bound.applies_in(Scope::Map);
    let of_scope = |(scope, title): (Scope, &str)| {
        let is_told = |bound: &Bound| scope == Scope::Picking && bound.applies_in(Scope::Seismic);
        section(title, &|bound| bound.applies_in(scope) && !is_general(bound) && !is_told(bound))
    };
    [HEAD.to_owned(), section("Anywhere", &is_general), SECTIONS.map(of_scope).concat()].concat()
}

#[test]
fn the_page_of_keys_is_current() {
    if std::env::var_os("SONDEO_RENEW_DOCS").is_some() {
        std::fs::write(PAGE, page()).unwrap();
    }
    let is_current = std::fs::read_to_string(PAGE).is_ok_and(|stored| stored == page());
    assert!(is_current, "docs/keys.md is out of date: run the tests with SONDEO_RENEW_DOCS=1");
}
