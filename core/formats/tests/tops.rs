//! How picks become zones.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use sondeo_formats::delimited::{
    Content, Options, Sheet, content, read, tops, tops_on_any_axis, write, zone_table,
};

fn sheet(text: &str) -> Sheet {
    read(text.as_bytes(), &Options::default()).expect(text).value
}

/// The zones of the last well, and all that was said of it.
fn chosen(text: &str, interpreters: &str) -> (String, String) {
    let names: Vec<String> = interpreters.split_terminator(',').map(String::from).collect();
    let read = read(text.as_bytes(), &Options::default()).expect(text);
    assert_eq!(content(&read.value, "a.csv"), Content::Tops, "{text}");
    let all = tops_on_any_axis(&read.value, &names).expect(text);
    let well = all.value.last().expect(text);
    let spans =
        well.zones().iter().map(|zone| format!("{} {}..{}", zone.name, zone.top, zone.base));
    let warnings = [read.warnings, all.warnings.clone(), well.warnings()].concat();
    (spans.collect::<Vec<_>>().join(", "), warnings.join("\n"))
}

fn table(rows: &str) -> String {
    format!("Name,MD\n{}\n", rows.replace("; ", "\n"))
}

#[track_caller]
fn assert_zones(text: &str, expected: &str, warning: &str) {
    let (zones, warnings) = chosen(text, "");
    assert_eq!(zones, expected);
    assert!(warnings.contains(warning) && warnings.is_empty() == warning.is_empty(), "{warnings}");
}

#[test]
fn a_base_pick_wins_over_the_next_top() {
    let rows = "Pardo Fm. Top,1100; Pardo Fm. Base,1300; Rojo Fm. Top,1100; Rojo Fm. Base,1300; \
        Verde Fm. Top,1200; Verde Fm. Base,1450";
    assert_zones(
        &table(rows),
        "Pardo Fm. 1100..1300, Rojo Fm. 1100..1300, Verde Fm. 1200..1450",
        "",
    );
    let absent = "Pardo Fm Base,10; Pardo Fm Top,10; Rojo Fm Top,10; Rojo Fm Base,20";
    assert_zones(&table(absent), "Rojo Fm 10..20, Pardo Fm 10..10", "");
    let faulted = "Pardo Fm Base,10; Pardo Fm Top,10; Pardo Fm Base,20";
    assert_zones(&table(faulted), "Pardo Fm 10..20", "follows no top of its own");
}

#[test]
fn a_zone_that_another_zonation_cuts_to_nothing_is_reported() {
    let rows = "Old 1 Top,10; New 1 Top,10.001; New 1 Base,20";
    assert_zones(&table(rows), "Old 1 10..10.001, New 1 10.001..20", "add a pick `Old 1 Base`");
    assert_zones(&table(&format!("{rows}; Old 1 Base,21")), "Old 1 10..21, New 1 10.001..20", "");
}

#[test]
fn a_top_with_no_level_ends_a_formation_or_lies_inside_it() {
    for (rows, expected, warning) in [
        (
            "Marisma Formation,10; Faro Limestone,20; Duna,30; Sima Formation,40",
            "Marisma Formation 10..20, Faro Limestone 20..30, Duna 30..40, Sima Formation 40..inf",
            "",
        ),
        (
            "Niebla,10; Duna Member,20; Sima,30",
            "Niebla 10..20, Duna Member 20..30, Sima 30..inf",
            "",
        ),
        (
            "Duna Fm,10; Duna 2,15; OWC,18; Sima Fm,30",
            "Duna Fm 10..30, Duna 2 15..30, OWC 18..30, Sima Fm 30..inf",
            "",
        ),
        (
            "Duna Sandstone,10; Lower Duna Mbr,15; Sima Fm,30",
            "Duna Sandstone 10..30, Lower Duna Mbr 15..30, Sima Fm 30..inf",
            "",
        ),
        (
            "Duna Fm,10; Sand A,15; Sima Fm,30",
            "Duna Fm 10..30, Sand A 15..30, Sima Fm 30..inf",
            "Sand A has no level, and was taken to lie inside Duna Fm",
        ),
    ] {
        assert_zones(&table(rows), expected, warning);
    }
    let with_level = "Name,MD,Level\nDuna Fm,10,\nSand A,15,formation\n";
    assert_zones(with_level, "Duna Fm 10..15, Sand A 15..inf", "");
}

#[test]
fn a_group_with_no_base_keeps_only_what_is_known_to_be_its_own() {
    assert_zones(
        &table("Shetland Gp,10; Ekofisk Fm,10; Hod Fm,20; Draupne Fm,30"),
        "Shetland Gp 10..30, Ekofisk Fm 10..20, Hod Fm 20..30, Draupne Fm 30..inf",
        "",
    );
    let (rows, formations) =
        ("Alba Gp,10; Pardo Fm,10; Rojo Fm,20; Verde Fm,30", "Pardo Fm 10..20, Rojo Fm 20..30");
    let expected = |base| format!("Alba Gp 10..{base}, {formations}, Verde Fm 30..inf");
    assert_zones(&table(rows), &expected(20), "add a pick `Alba Gp Base`");
    assert_zones(&table(&format!("{rows}; Alba Gp Base,30")), &expected(30), "");
    let other_well =
        "Well,Name,MD\nA,Alba Gp,1\nA,Rojo Fm,2\nA,Cima Gp,3\nA,Verde Fm,3\nA,Ola Gp,4\nB,";
    assert_zones(&format!("{other_well}{}\n", rows.replace("; ", "\nB,")), &expected(30), "");
}

#[test]
fn a_later_part_shows_that_a_formation_goes_on() {
    let first = |rows: &str| {
        let (zones, warnings) = chosen(
            &table(&format!("Bone Spring Fm,10; Avalon Shale,12; {rows}; Wolfcamp Fm,30")),
            "",
        );
        (zones.split(',').next().expect(rows).replace("Bone Spring Fm ", ""), warnings.is_empty())
    };
    assert_eq!(first("1st Bone Spring Sand,15; 2nd Bone Spring Sand,20"), ("10..30".into(), true));
    assert_eq!(first("Lower Bone Spring Mbr,15"), ("10..30".into(), true));
    assert_eq!(first("Bone Spring 2,15; Harkey Shale,20"), ("10..20".into(), false));
    for outside in ["Bone Spring,15", "Pre-Bone Spring,15"] {
        assert_eq!(first(outside), ("10..12".into(), true));
    }
}

#[test]
fn faults_contacts_and_casing_end_no_zone() {
    let typed =
        "Surface,MD,Type\nAustin,10,Horizon\nF12,15,Fault\nShow,17,Other\nBuda,20,Horizon\n";
    assert_zones(typed, "Austin 10..20, F12 15..17, Show 17..20, Buda 20..inf", "");
    assert_zones(
        "Surface,MD,Type\nAustin,10,Other\nBuda,20,Other\n",
        "Austin 10..20, Buda 20..inf",
        "",
    );
    let austin = |name: &str, base: u32| {
        let expected = format!("Austin 10..{base}, {name} 15..20, Buda 20..inf");
        assert_zones(&table(&format!("Austin,10; {name},15; Buda,20")), &expected, "");
    };
    for event in ["OWC", "Austin Fm GOC", "Oil-water contact", "Fault 2", "9 5/8 csg", "Top perfs"]
    {
        austin(event, 20);
    }
    for top in ["MFS4", "Eagle Ford (fault)", "Shoe Bar Sand", "Top Eagle Ford (above OWC)"] {
        austin(top, 15);
    }
    let cored = table("Austin,10; Core 1 Top,12; Core 1 Base,14; Buda,20");
    assert_zones(&cored, "Austin 10..20, Core 1 12..14, Buda 20..inf", "");
}

#[test]
fn a_known_group_takes_in_no_other_formation_in_silence() {
    let rows = |group: &str, last: &str| {
        table(&format!("{group} Gp,10; Tor Fm,15; {last} Fm,20; Zechstein Gp,40"))
    };
    let zones = |group: &str, last: &str, base: u32| {
        format!("{group} Gp 10..{base}, Tor Fm 15..20, {last} Fm 20..40, Zechstein Gp 40..inf")
    };
    for group in ["Shetland", "Chalk"] {
        assert_zones(&rows(group, "Kimmeridge Clay"), &zones(group, "Kimmeridge Clay", 20), "");
        let unknown = rows(group, "Pardo");
        assert_zones(&unknown, &zones(group, "Pardo", 40), &format!("a pick `{group} Gp Base`"));
        assert_zones(&format!("{unknown}{group} Gp Base,20\n"), &zones(group, "Pardo", 20), "");
    }
}

#[test]
fn bases_are_read_however_the_table_gives_them() {
    for text in [
        "Formation,Top (ft),Thickness (ft)\nAustin,1100,20\nBuda,1200,30\n",
        "Formation,Top/Base,MD\nAustin,Top,1100\nAustin,Base,1120\nBuda,Top,1200\nBuda,Base,1230\n",
        "Formation,Type,MD\nAustin,T,1100\nAustin,B,1120\nBuda,T,1200\nBuda,B,1230\n",
    ] {
        assert_zones(text, "Austin 1100..1120, Buda 1200..1230", "");
    }
    let rounded = "Formation,MD (m),Thickness (m)\nAustin,1100,100\nBuda,1200.3,\n";
    assert_zones(rounded, "Austin 1100..1200.3, Buda 1200.3..inf", "");
    let vertical =
        "Formation,MD (m),TVD (m),Thickness (m)\nAustin,1100,1000,80\nBuda,1200,1080,0\n";
    assert_zones(vertical, "Austin 1100..1200, Buda 1200..inf", "");
    assert_zones(&table("T_Ula,10; B_Ula,20; B_Tor,30"), "T_Ula 10..20, B_Tor 30..inf", "");
    assert_zones(&table("T Sand,10; B Sand,20"), "T Sand 10..20, B Sand 20..inf", "");
    let mixed = "Formation,Top MD (m),Base TVDSS (m)\nAustin,1100,1120\nBuda,1200,1230\n";
    assert_zones(mixed, "Austin 1100..1200, Buda 1200..inf", "Base TVDSS is another kind of depth");
}

#[test]
fn a_zone_that_a_pick_at_its_own_depth_leaves_empty_is_reported() {
    let rows = "Hugin Fm,10; Hugin Fm eroded,10; Sleipner Fm,20";
    let zones = "Hugin Fm eroded 10..20, Hugin Fm 10..10, Sleipner Fm 20..inf";
    assert_zones(&table(rows), zones, "add a pick `Hugin Fm Base`");
    assert_zones(&table("Hugin Fm,10; Sleipner Fm,10"), "Sleipner Fm 10..inf, Hugin Fm 10..10", "");
}

#[test]
fn a_gap_ends_a_zone_and_starts_none() {
    for gap in ["-9999", "-999.25", "-999", "UNDEF", "Undefined", "NaN", "None", "-", ""] {
        let text = format!(
            "Well,MD,Zone Name\nA,1100,Alba Fm\nA,1150,{gap}\nA,1200,Bruma\nA,1300,{gap}\n"
        );
        let warning = if gap.is_empty() { "lacks a name" } else { "" };
        assert_zones(&text, "Alba Fm 1100..1150, Bruma 1200..1300", warning);
    }
    assert_eq!(chosen(&table("Alba,10; 9999,20; Bruma,30"), "").0, "Alba 10..20, Bruma 30..inf");
}

#[test]
fn one_interpreter_is_used_for_each_top() {
    for column in ["Interpreter", "Source", "Author", "Version"] {
        let text = format!(
            "Surface,MD,{column}\nNiebla,10,AB\nDuna,20,AB\nSima,30,AB\nNiebla,11,\"Díaz, C\"\nDuna,22,\"Díaz, C\"\n"
        );
        assert_zones(&text, "Niebla 10..20, Duna 20..30, Sima 30..inf", "--interpreter Díaz__C");
        let (zones, warnings) = chosen(&text, "Díaz__C");
        assert_eq!(zones, "Niebla 11..22, Duna 22..inf");
        assert!(warnings.ends_with("give --interpreter Díaz__C,AB"), "{warnings}");
        let both = ("Niebla 11..22, Duna 22..30, Sima 30..inf".to_owned(), String::new());
        assert_eq!(chosen(&text, "Díaz__C,AB"), both);
        assert!(tops_on_any_axis(&sheet(&text), &["EF".to_owned()]).is_err());
    }
    let shared = "Surface,MD,Interpreter\nNiebla,10,AB\nDuna,20,CD\nSima,30,AB\nSima,30,CD\n";
    assert_zones(shared, "Niebla 10..20, Duna 20..30, Sima 30..inf", "");
}

#[test]
fn a_name_without_its_rock_is_the_same_unit() {
    let text = "Name,MD,Interpreter\nDuna Sst,10,AB\nSima,20,AB\nTop Duna,12,CD\n";
    assert_zones(text, "Duna Sst 10..20, Sima 20..inf", "picks by both AB and CD");
    assert_zones(&table("Faro Limestone,10; Base Faro,15"), "Faro Limestone 10..15", "");
    let both = table("Duna,10; Duna Shale,15; Base Duna,30");
    assert_zones(&both, "Duna 10..30, Duna Shale 15..30", "");
}

#[test]
fn two_zonations_are_not_interleaved() {
    let text = "Zone,MD,Dataset\nNiebla,10,Litho\nDuna,30,Litho\nAlbian,5,Ages\nAptian,20,Ages\n";
    assert_zones(text, "Niebla 10..30, Duna 30..inf", "--interpreter Ages");
    assert_eq!(chosen(text, "ages"), ("Albian 5..20, Aptian 20..inf".to_owned(), String::new()));
}

#[test]
fn a_repeat_is_doubted_unless_the_bore_left_the_zone() {
    assert_zones(
        &table("Niebla,10; Duna,20; Niebla,12"),
        "Niebla 10..12, Niebla 12..20, Duna 20..inf",
        "Niebla is picked at 10 and again at 12",
    );
    assert_zones(&table("Duna,10; Sima,20; Duna,30"), "Duna 10..20, Sima 20..30, Duna 30..inf", "");
    assert_zones(
        &table("Duna Fm,10; Fault,20; Duna Fm,20"),
        "Duna Fm 10..20, Duna Fm 20..inf, Fault 20..inf",
        "",
    );
    let counted = "Pick,MD,Obs,Interpreter\nDuna,10,1,AB\nDuna,30,2,CD\n";
    assert_zones(counted, "Duna 10..30, Duna 30..inf", "");
}

#[test]
fn vertical_depths_are_never_called_measured() {
    for (heading, sign, column) in [
        ("TVD (m)", "", "top_tvd"),
        ("top_tvd_m", "", "top_tvd"),
        ("Depth (m TVD RKB)", "", "top_tvd"),
        ("Depth (m TVDSS)", "", "top_tvdss"),
        ("Depth (mSS)", "", "top_tvdss"),
        ("Top (m TVD MSL)", "-", "top_tvdss"),
        ("Depth (m below sea level)", "", "top_tvdss"),
        ("Depth\n,m TVDSS", "", "top_tvdss"),
        ("Z (m)", "-", "top_tvdss"),
        ("Top elevation (m)", "-", "top_tvdss"),
    ] {
        let sheet = sheet(&format!("Formation,{heading}\nNiebla,{sign}2117\nDuna,{sign}2287\n"));
        assert_eq!(content(&sheet, "a.csv"), Content::Tops, "{heading}");
        let (read, mut csv) = (zone_table(&sheet, &[]).expect(heading), Vec::new());
        write(&read.value, &mut csv).expect(heading);
        let base = column.replace("top", "base");
        let expected =
            format!("name,level,{column} (m),{base} (m)\nNiebla,,2117,2287\nDuna,,2287,\n");
        assert_eq!((String::from_utf8_lossy(&csv), read.warnings.len()), (expected.into(), 0));
        assert!(tops(&sheet).is_err(), "{heading}");
    }
    let typed = sheet("Name,Depth,Depth type\nNiebla,2117,TVDSS\nDuna,2287,TVDSS\n");
    assert!(zone_table(&typed, &[]).expect("tops").value.column("top_tvdss").is_some());
}

#[test]
fn measured_depth_is_found_among_other_depths_and_spellings() {
    let text = "Formation tops,Depth (m TVD MSL),Depth (m TVD RKB),Depth (m MD RKB)\n\
        Pardo,1070,1100,1105\nVerde,1260,1290,1300\n";
    assert_eq!(chosen(text, "").0, "Pardo 1105..1300, Verde 1300..inf");
    let text = "Well,Stratigraphical Unit,Top,Bottom\nA,Pardo Formation,1100,1300\nA,Verde Member,1300,1450\n";
    assert_zones(text, "Pardo Formation 1100..1300, Verde Member 1300..1450", "");
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn every_zone_keeps_its_own_picks_in_any_row_order(
        spans in prop::collection::vec((0..30_u32, 0..20_u32, 0..4_usize, any::<[u8; 2]>()), 1..10)
    ) {
        let name = |index: usize, level: usize| format!("U{index} {}", ["Gp", "Fm", "Mbr", "Sand"][level]);
        let mut rows = Vec::new();
        for (index, &(top, thickness, level, order)) in spans.iter().enumerate() {
            rows.push((order[0], format!("{} Top,{top}", name(index, level))));
            rows.push((order[1], format!("{} Base,{}", name(index, level), top + thickness)));
        }
        rows.sort();
        let rows: Vec<String> = rows.into_iter().map(|(_, row)| row).collect();
        let all = tops(&sheet(&table(&rows.join("; ")))).expect("tops");
        prop_assert_eq!((all.value[0].zones().len(), all.warnings.len()), (spans.len(), 0));
        for (index, &(top, thickness, level, _)) in spans.iter().enumerate() {
            let zone = all.value[0].zones().iter().find(|zone| zone.name == name(index, level));
            prop_assert_eq!(zone.map(|zone| (zone.top, zone.base)), Some((top.into(), (top + thickness).into())));
        }
    }
}

fn public(path: &str) -> String {
    let folder = std::env::var("SONDEO_DATA").expect("SONDEO_DATA names the folder of public data");
    String::from_utf8_lossy(&std::fs::read(format!("{folder}/{path}")).expect(path)).into_owned()
}

#[test]
#[ignore = "needs SONDEO_DATA"]
fn norne_zones_end_at_their_base_picks() {
    let text = public("exchange/Final_Well.txt");
    let rows: Vec<Vec<&str>> = text.lines().skip(10).map(|row| row.split('\t').collect()).collect();
    let mut checked = 0;
    for well in tops(&sheet(&text)).expect("tops").value {
        let rows: Vec<_> = rows.iter().filter(|row| Some(row[0]) == well.well.as_deref()).collect();
        for zone in well.zones() {
            let [top, base] = ["Top", "Base"].map(|end| {
                let name = format!("{} {end}", zone.name);
                let picks = rows.iter().filter(|row| row[3] == name);
                picks.map(|row| row[4].parse().expect("a depth")).collect::<Vec<f64>>()
            });
            if let (&[top], &[base]) = (&top[..], &base[..])
                && top <= base
            {
                assert_eq!((zone.top, zone.base), (top, base), "{}", zone.name);
                checked += 1;
            }
        }
    }
    assert_eq!(checked, 2742);
}

#[test]
#[ignore = "needs SONDEO_DATA"]
fn volve_groups_hold_only_their_own_formations() {
    let all = tops(&sheet(&public("wells/volve/picks.csv"))).expect("picks").value;
    let well = all.iter().find(|tops| tops.well.as_deref() == Some("NO 15/9-19 A")).expect("19 A");
    for (name, span) in [("Shetland", (3313.42, 3666.5)), ("Hordaland", (1107.5, 3180.89))] {
        let zone = well.zones().iter().find(|zone| zone.is_called(name)).expect(name);
        assert_eq!((zone.top, zone.base), span);
    }
}

/// The Directorate's lists give every base, so they test the bases that are found without them.
#[test]
#[ignore = "needs SONDEO_DATA"]
fn no_norwegian_group_is_cut_short_when_its_base_is_withheld() {
    for field in ["troll", "johan-sverdrup", "north-sea"] {
        let text = public(&format!("wells/{field}/tops.csv"));
        let [stated, found] = [text.clone(), text.replace("base_md_m", "withheld")]
            .map(|text| tops(&sheet(&text)).expect(field).value);
        for (stated, found) in stated.iter().zip(&found) {
            for group in stated.zones().iter().filter(|zone| zone.level == "group") {
                let mut same = found.zones().iter().filter(|zone| zone.name == group.name);
                assert!(
                    same.any(|zone| zone.top == group.top && zone.base >= group.base),
                    "{:?} {group:?}",
                    stated.well
                );
            }
        }
    }
}
