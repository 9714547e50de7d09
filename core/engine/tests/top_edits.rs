//! Edits to tops, as changes to the user's file.
#![expect(clippy::unwrap_used, reason = "test helpers")]

use std::collections::BTreeMap;

use sondeo_engine::{Loaded, Project, ProjectTops, TopChange, WellTops};
use sondeo_model::{Curve, Result, Table, WellId, Zone};

/// One dashboard's hold on a project, and the well that it has open.
struct Seat {
    project: Project,
    tops: ProjectTops,
    id: WellId,
    unit: &'static str,
    file: Vec<Zone>,
    written_ms: Option<u64>,
}

/// Zones that each end at the next top.
fn stacked(tops: &[(&str, f64)]) -> Vec<Zone> {
    let base = |index: usize| tops.get(index + 1).map_or(f64::INFINITY, |next| next.1);
    tops.iter()
        .enumerate()
        .map(|(index, &(name, top))| Zone::new(name, "", top, base(index)))
        .collect()
}

const FILE: [(&str, f64); 3] = [("A", 100.0), ("B", 200.0), ("C", 300.0)];

impl Seat {
    fn at(folder: &tempfile::TempDir, file: Vec<Zone>) -> Self {
        let project = Project::join(folder.path().to_owned()).unwrap();
        let tops = ProjectTops::new(!file.is_empty());
        Self { project, tops, id: WellId::named("W-1"), unit: "m", file, written_ms: Some(0) }
    }

    fn shown(&mut self) -> Loaded<Vec<Zone>> {
        self.tops.follow(&self.project.history().unwrap()).unwrap();
        self.tops.zones(WellTops {
            id: &self.id,
            unit: self.unit,
            zones: &self.file,
            written_ms: self.written_ms,
        })
    }

    fn zone(&mut self, name: &str) -> Zone {
        self.shown().value.into_iter().rfind(|zone| zone.name == name).unwrap()
    }

    fn edit(&mut self, change: TopChange) -> Result<String> {
        let well = WellTops {
            id: &self.id,
            unit: self.unit,
            zones: &self.file,
            written_ms: self.written_ms,
        };
        self.tops.edit(self.project.take_turn()?, well, &[well], change)
    }

    fn add(&mut self, name: &str, depth: f64) {
        self.edit(TopChange::Add(name.to_owned(), depth)).unwrap();
    }

    fn shift(&mut self, name: &str, depth: f64) -> Result<String> {
        let zone = self.zone(name);
        self.edit(TopChange::Move(zone, depth))
    }

    fn rename(&mut self, name: &str, new: &str) -> Result<String> {
        let zone = self.zone(name);
        self.edit(TopChange::Rename(zone, new.to_owned()))
    }

    fn remove(&mut self, name: &str) {
        let zone = self.zone(name);
        self.edit(TopChange::Remove(zone)).unwrap();
    }

    /// Checks the zones, and that there is one warning for each of these words.
    #[track_caller]
    fn has(&mut self, tops: &[(&str, f64)], warnings: &[&str]) {
        let shown = self.shown();
        assert_eq!(shown.value, stacked(tops));
        assert_eq!(shown.warnings.len(), warnings.len(), "{:?}", shown.warnings);
        for (found, words) in shown.warnings.iter().zip(warnings) {
            assert!(found.contains(words), "{found}");
        }
    }

    /// Records a table as release 0.1.0 does after an edit.
    fn record_table(&self, tops: &[(&str, f64)], description: &str) {
        let zones = stacked(tops);
        let texts =
            |text: fn(&Zone) -> &str| zones.iter().map(|zone| text(zone).to_owned()).collect();
        let table = Table::new(vec![
            Curve::text("well", "", texts(|_| "W-1")),
            Curve::text("name", "", texts(|zone| &zone.name)),
            Curve::text("level", "", texts(|_| "")),
            Curve::numeric("top_md", "m", zones.iter().map(|zone| zone.top).collect()),
            Curve::numeric("base_md", "m", zones.iter().map(|zone| zone.base).collect()),
        ]);
        self.project.record_tops(&table.unwrap(), description).unwrap();
    }
}

fn seated() -> (tempfile::TempDir, Seat) {
    let folder = tempfile::tempdir().unwrap();
    let seat = Seat::at(&folder, stacked(&FILE));
    (folder, seat)
}

fn nested(ends: [f64; 3]) -> Vec<Zone> {
    vec![
        Zone::new("G", "group", ends[0], ends[2]),
        Zone::new("A", "formation", ends[0], ends[1]),
        Zone::new("B", "formation", ends[1], ends[2]),
    ]
}

#[test]
fn a_new_top_splits_its_formation_and_removing_it_mends_that() {
    let (_folder, mut seat) = seated();
    seat.file = nested([100.0, 200.0, 300.0]);
    seat.add("N", 150.0);
    let shown = seat.shown().value;
    assert_eq!(
        shown.iter().map(|zone| (zone.name.as_str(), zone.top, zone.base)).collect::<Vec<_>>(),
        [("G", 100.0, 300.0), ("A", 100.0, 150.0), ("N", 150.0, 200.0), ("B", 200.0, 300.0)]
    );
    seat.remove("N");
    assert_eq!(seat.shown().value, seat.file);

    seat.file = stacked(&FILE);
    seat.add("Hugin Fm", 150.0);
    assert_eq!([seat.zone("A").base, seat.zone("Hugin Fm").base], [150.0, 200.0]);
    seat.remove("Hugin Fm");
    seat.has(&FILE, &[]);
}

#[test]
fn a_moved_top_takes_its_boundary_along_but_crosses_no_other() {
    let (_folder, mut seat) = seated();
    seat.file = nested([100.0, 200.0, 300.0]);
    seat.shift("B", 220.0).and(seat.shift("A", 110.0)).unwrap();
    assert_eq!(seat.shown().value, nested([110.0, 220.0, 300.0]));
    assert!(seat.shift("B", 300.0).is_err() && seat.shift("B", 105.0).is_err());
}

#[test]
fn a_zones_own_base_stays_where_the_file_has_it() {
    let (_folder, mut seat) = seated();
    seat.file[0].base = 150.0;
    assert!(seat.shift("B", 140.0).unwrap_err().to_string().contains("the base of A"));
    seat.shift("B", 160.0).unwrap();
    assert_eq!([seat.zone("A").base, seat.zone("B").top], [150.0, 160.0]);
    seat.remove("B");
    assert_eq!(seat.zone("A").base, 150.0);
}

#[test]
fn corrections_to_the_file_apply_beside_the_edits() {
    let (_folder, mut seat) = seated();
    seat.add("N", 150.0);
    seat.shift("B", 210.0).and(seat.rename("C", "Chalk")).unwrap();
    // An export that rounds a depth has not corrected it.
    seat.file = stacked(&[("A", 90.0), ("B", 200.04), ("C", 310.0), ("D", 400.0)]);
    seat.has(&[("A", 90.0), ("N", 150.0), ("B", 210.0), ("Chalk", 310.0), ("D", 400.0)], &[]);
    assert!(seat.rename("A", "chalk").is_err());
}

#[test]
fn the_file_overrules_an_edit_of_the_same_top_until_the_user_settles_it() {
    let (_folder, mut seat) = seated();
    seat.add("N", 150.0);
    seat.shift("B", 210.0).and(seat.shift("B", 220.0)).unwrap();
    seat.rename("B", "Sand").unwrap();
    seat.remove("C");
    seat.file = stacked(&[("A", 100.0), ("N", 160.0), ("B", 190.0), ("C", 310.0)]);
    let corrected = [("A", 100.0), ("N", 160.0), ("Sand", 190.0), ("C", 310.0)];
    seat.has(&corrected, &["add N at 150", "move B to 220", "put that top at 310"]);
    seat.shift("N", 160.0).and(seat.shift("Sand", 220.0)).unwrap();
    seat.remove("C");
    seat.has(&[("A", 100.0), ("N", 160.0), ("Sand", 220.0)], &[]);
}

#[test]
fn an_edit_that_the_file_leaves_no_room_for_is_named_and_kept() {
    let (_folder, mut seat) = seated();
    seat.shift("B", 250.0).unwrap();
    let crowded = [("A", 100.0), ("B", 200.0), ("C", 240.0)];
    seat.file = stacked(&crowded);
    seat.has(&crowded, &["B would have no thickness"]);
    seat.file = stacked(&[FILE[0], FILE[2]]);
    seat.has(&[FILE[0], FILE[2]], &["no longer has that top"]);
    seat.add("B", 260.0);
    seat.has(&[FILE[0], ("B", 260.0), FILE[2]], &[]);
    seat.project.undo().unwrap();
    seat.file = stacked(&FILE);
    seat.has(&[FILE[0], ("B", 250.0), FILE[2]], &[]);
}

#[test]
fn a_file_that_takes_up_the_edits_gets_no_warning() {
    let (_folder, mut seat) = seated();
    seat.add("N", 150.0);
    seat.shift("N", 160.0).and(seat.shift("B", 210.0)).unwrap();
    seat.rename("B", "Sand").and(seat.rename("N", "Cap")).unwrap();
    seat.remove("C");
    let edited = [("A", 100.0), ("Cap", 160.0), ("Sand", 210.0)];
    seat.file = stacked(&edited);
    seat.has(&edited, &[]);
}

#[test]
fn an_edit_keeps_to_its_own_of_two_tops_of_one_name() {
    let (_folder, mut seat) = seated();
    seat.file = stacked(&[("A", 100.0), ("B", 200.0), ("A", 300.0), ("B", 400.0)]);
    seat.shift("A", 310.0).unwrap();
    seat.remove("B");
    seat.file = stacked(&[("A", 90.0), ("B", 200.0), ("A", 300.0)]);
    seat.has(&[("A", 90.0), ("B", 200.0), ("A", 310.0)], &[]);
}

#[test]
fn edits_follow_a_well_into_another_unit_and_outlast_its_file() {
    let (folder, mut seat) = seated();
    seat.shift("B", 213.36).unwrap();
    seat.unit = "ft";
    seat.file = stacked(&FILE.map(|(name, metres)| (name, metres / 0.3048)));
    assert!((seat.zone("B").top - 700.0).abs() < 1e-9);
    Seat::at(&folder, Vec::new()).has(&[FILE[0], ("B", 213.36), FILE[2]], &["project's copy"]);
}

#[test]
fn wells_of_one_name_or_one_api_number_keep_their_edits_apart() {
    let (folder, mut seat) = seated();
    let id = |name: &str, uwi: &str| {
        let mut id = WellId::named(name);
        id.uwi = Some(uwi.to_owned());
        id
    };
    seat.id = id("State 1", "15-191-22591");
    seat.remove("A");
    for other in [id("State 1 ST", "15-191-22591"), id("State 1", "15-191-22592")] {
        seat.id = other;
        seat.has(&FILE, &[]);
    }
    seat.remove("C");
    seat.id = id("STATE-1", "15191225910000");
    seat.has(&FILE[1..], &[]);
    let table = std::fs::read_to_string(folder.path().join("tops/002-tops.csv")).unwrap();
    assert!(table.contains("22591,C,,300,\n") && table.contains("22592,B,,200,\n"), "{table}");
}

#[test]
fn the_tables_of_an_older_release_become_edits() {
    let (_folder, mut seat) = seated();
    seat.record_table(&[FILE[0], ("B", 210.0), FILE[2]], "move B to 210 in W-1");
    seat.record_table(&[FILE[0], ("B", 220.0), FILE[2]], "move B to 220 in W-1");
    seat.record_table(&[FILE[0], ("B", 220.0), ("C", 320.0)], "move C to 320 in W-1");
    seat.has(&[FILE[0], ("B", 220.0), ("C", 320.0)], &[]);
    seat.file = stacked(&[("A", 90.0), FILE[1], ("C", 330.0)]);
    seat.has(&[("A", 90.0), ("B", 220.0), ("C", 330.0)], &["move C to 320"]);

    // That release, running beside this one, writes a table that lacks what it has not seen.
    seat.file = stacked(&FILE);
    seat.add("N", 150.0);
    seat.record_table(&[("B", 220.0), ("C", 320.0)], "remove A in W-1");
    seat.has(&[("N", 150.0), ("B", 220.0), ("C", 320.0)], &[]);

    // It needs only its newest table, so a user may have deleted the others.
    let (folder, mut seat) = seated();
    seat.record_table(&[FILE[0], FILE[2]], "remove B in W-1");
    seat.record_table(&[FILE[0], ("C", 320.0)], "move C to 320 in W-1");
    std::fs::remove_file(folder.path().join("tops/001-tops.csv")).unwrap();
    seat.file[0].top = 90.0;
    seat.has(&[("A", 90.0), ("C", 320.0)], &[]);
}

#[test]
fn a_first_edit_of_an_older_release_is_in_doubt_once_the_file_is_written_again() {
    let (_folder, mut seat) = seated();
    let moved = [FILE[0], ("B", 210.0), FILE[2]];
    seat.record_table(&moved, "move B to 210 in W-1");
    (seat.file, seat.written_ms) = (stacked(&[FILE[0], ("B", 190.0), FILE[2]]), Some(u64::MAX));
    seat.has(&moved, &["B stays at 210"]);
    seat.shift("B", 210.0).unwrap();
    seat.has(&moved, &[]);

    let (_folder, mut seat) = seated();
    seat.record_table(&[FILE[0], FILE[2]], "remove B in W-1");
    seat.written_ms = Some(u64::MAX);
    seat.has(&[FILE[0], FILE[2]], &["B stays removed"]);
    seat.add("B", 200.0);
    seat.has(&FILE, &[]);
    seat.remove("B");
    seat.has(&[FILE[0], FILE[2]], &[]);
}

/// Each seat has tops of its own, so the outcome is known whatever the order of their changes.
#[test]
fn seats_that_edit_undo_and_redo_in_any_order_lose_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let file = stacked(&[("Start", 0.0)]);
    let mut seats = [0, 1, 2].map(|_| Seat::at(&folder, file.clone()));
    // For each seat, its tops after each of its edits, and how many of those are in force.
    let mut states = [0, 1, 2].map(|_| (vec![BTreeMap::<u64, (String, f64)>::new()], 0));
    let mut seed = 17_u64;
    let mut random = |below: u64| {
        seed = seed.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (seed >> 33) % below
    };
    for round in 0..150 {
        let who = random(3);
        let (seat, (stack, in_force)) = (&mut seats[who as usize], &mut states[who as usize]);
        let (slot, mut next) = (1 + who + 3 * random(3), stack[*in_force].clone());
        let (depth, name) = (100.0 * slot as f64 + random(90) as f64, format!("T{round}"));
        match (random(6), next.get(&slot).cloned()) {
            (0, _) => *in_force -= usize::from(seat.project.undo().unwrap().is_some()),
            (1, _) => *in_force += usize::from(seat.project.redo().unwrap().is_some()),
            (action, old) => {
                match (action, old) {
                    (_, None) => {
                        seat.add(&name, depth);
                        next.insert(slot, (name, depth))
                    }
                    (2, Some((old, _))) => {
                        seat.remove(&old);
                        next.remove(&slot)
                    }
                    (3, Some((old, depth))) => {
                        seat.rename(&old, &name).unwrap();
                        next.insert(slot, (name, depth))
                    }
                    (_, Some((old, _))) => {
                        seat.shift(&old, depth).unwrap();
                        next.insert(slot, (old, depth))
                    }
                };
                *in_force += 1;
                stack.truncate(*in_force);
                stack.push(next);
            }
        }
        let all: BTreeMap<_, _> = states.iter().flat_map(|(stack, at)| &stack[*at]).collect();
        let tops = all.values().map(|(name, depth)| (name.as_str(), *depth));
        let expected: Vec<_> = [("Start", 0.0)].into_iter().chain(tops).collect();
        seats.iter_mut().for_each(|seat| seat.has(&expected, &[]));
    }
}
