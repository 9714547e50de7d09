//! Logs, tops, heads, check-shots, horizons and points, from tables made for these tests.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use sondeo_formats::delimited::{
    Content, Options, Sheet, content, heads, read, standard, surveys, tops, wells, write,
};

const PETREL_TOPS: &str = "# Well tops\n# Unit in depth: ft\nVERSION 2\nBEGIN HEADER\nX\nY\nZ\nMD\n\
    TWT picked\nType\nSurface\nWell\nEND HEADER\n\
    450000.5 6700000.5 -1475.5 1500.5 -999 Horizon \"Top Blue\" \"A 1\"\n\
    450001.5 6700002.5 -1575.5 1600.5 -999 Horizon \"Grey\" \"A 1\"\n";

const CLASSED: [(&str, &str); 21] = [
    ("logs", "GR,RHOB\n50,2.3\n60,2.4\n"),
    ("logs", "Depth,Odd\n1,2\n2,3\n"),
    (
        "logs",
        "WELL,DEPTH_MD,X_LOC,Y_LOC,FORMATION,GR,RHOB\nA,1,5,6,Blue,50,2.3\nA,2,5,6,Blue,60,2.4\n",
    ),
    ("logs", "MD,TVD,TWT,GR\n1000,990,900,50\n1001,991,901,60\n"),
    ("core", "Depth,Plug,CPOR\n1000,1,20\n1001,2,21\n"),
    ("tops", "well,name,top_md (m),base_md (m)\nA,Blue,10,20\nB,Blue,12,22\n"),
    ("tops", "Well,Top,MD,X,Y,KB\nA,Blue,10,5,6,25\nB,Blue,12,7,8,25\n"),
    ("tops", "100\tBlue Sand\n200\tGrey\n"),
    ("tops", PETREL_TOPS),
    ("heads", "well,easting,northing,kb (m),water_depth (m)\nA,5,6,25,100\n"),
    ("heads", "Name,Surface X,Surface Y,KB (ft)\nA,5,6,25\nB,7,8,30\n"),
    ("check-shots", "MD,OWT\n1000,0.5\n2000,0.9\n"),
    ("deviation", "MD,TVD,TVDSS\n0,0,-25\n100,99,74\n"),
    (
        "deviation",
        "# DEPTH (Z) GIVEN IN m-UNITS\n#====\n MD X Y Z TVD DX DY AZIM INCL DLS\n#====\n 0 5 6 25 0 0 0 0 0 0\n 100 5 6 -75 100 0 0 0 0 0\n",
    ),
    ("deviation", "MD,X,Y,TVDSS\n0,5,6,-25\n100,5,6,75\n"),
    ("deviation", "MD\u{a0}INC\u{a0}AZI\n0\u{a0}0\u{a0}0\n100.5\u{a0}1.5\u{a0}45\n"),
    ("horizon", "Inline,Xline,TWT\n1,1,900\n1,2,904\n"),
    ("horizon", "IL,XL,X,Y,Depth\n1,1,5,6,900\n1,2,7,8,904\n"),
    ("points", "X,Y,Depth\n5,6,900\n7,8,904\n"),
    ("points", "Well,X,Y,PHIE\nA,5,6,0.2\nB,7,8,0.3\n"),
    ("table", "item,count,price\nbit,2,3.5\nmud,4,1.5\n"),
];

fn sheet(text: &str, columns: &str) -> Sheet {
    let mut options = Options::default();
    options.columns = columns.split_terminator(',').map(String::from).collect();
    read(text.as_bytes(), &options).expect(text).value
}

/// The standard table as CSV, or the error.
fn shown(text: &str, columns: &str) -> String {
    let sheet = sheet(text, columns);
    let mut csv = Vec::new();
    match standard(&sheet, content(&sheet, "a.txt")) {
        Ok(table) => assert!(write(&table.value, &mut csv).is_ok()),
        Err(error) => return error.to_string(),
    }
    String::from_utf8_lossy(&csv).into_owned()
}

fn spans(text: &str) -> Vec<String> {
    let all = tops(&sheet(text, "")).expect(text).value;
    all[0].zones().iter().map(|zone| format!("{} {}..{}", zone.name, zone.top, zone.base)).collect()
}

#[test]
fn each_content_is_recognised_and_standardised() {
    for (name, text) in CLASSED {
        let (sheet, expected) = (sheet(text, ""), name.parse::<Content>().expect(name));
        assert_eq!(content(&sheet, "a.txt"), expected, "{text}");
        assert_eq!(standard(&sheet, expected).expect(text).value.rows(), sheet.table.rows());
    }
    assert!("seismic".parse::<Content>().is_err_and(|error| error.is_usage()));
}

#[test]
fn logs_split_by_well_with_their_index_first() {
    let text = "GR,Well,Depth (ft)\n1,31/2-7,20\n2,B,5\n3,31_2-7,10\n";
    let all = wells(&sheet(text, "")).expect(text).value;
    assert_eq!((all.len(), all[0].name.as_str(), all[0].curves().len()), (2, "31/2-7", 2));
    assert_eq!(all[0].index().numbers(), Some(&[20.0, 10.0][..]));
    assert_eq!(wells(&sheet("Depth,API\n1,50\n2,60\n", "")).expect("logs").value.len(), 1);
    let bare = wells(&sheet("GR,RHOB\n50,2.3\n60,2.4\n", "")).expect("logs").value;
    assert_eq!((bare[0].name.as_str(), bare[0].index().name.as_str()), ("", "ROW"));
    assert_eq!(bare[0].index().numbers(), Some(&[1.0, 2.0][..]));
}

#[test]
fn a_group_spans_its_formations() {
    let text = "Name,MD\nA Fm,10\nG Gp,10\nM Mbr,15\nB Fm,20\nH Gp,30\nTD,40\n";
    assert_eq!(
        spans(text),
        ["G Gp 10..30", "A Fm 10..20", "M Mbr 15..20", "B Fm 20..30", "H Gp 30..40"]
    );
}

#[test]
fn base_picks_end_zones_that_may_recur() {
    let text =
        "Pick,Depth\nA Fm. Top,10\nB Fm. Top,20\nA Fm. Base,20\nA Fm. Top,30\nA Fm. Base,35\n";
    assert_eq!(spans(text), ["A Fm. 10..20", "B Fm. 20..30", "A Fm. 30..35"]);
    let text = "Pick,Depth\nTop Pay,10\nShale,12\nBase Pay,20\nSalt,30\n";
    assert_eq!(spans(text), ["Top Pay 10..20", "Shale 12..20", "Salt 30..inf"]);
    assert_eq!(spans("Zone,Top (ft),Base (in)\n1,10,240\n2,30,\n"), ["1 10..20", "2 30..inf"]);
}

#[test]
fn tops_need_a_depth() {
    let error = shown("Name,TWT\nA,10\nB,20\n", "");
    assert!(error.contains("measured depth") && error.contains("--columns"), "{error}");
    assert!(shown("Name,Top,Base\nA,10,5\n", "").starts_with("line 2: A has its base above"));
}

#[test]
fn petrel_tops_keep_their_unit_and_lines() {
    let expected =
        "well,name,level,top (ft),base (ft)\nA 1,Top Blue,,1500.5,1600.5\nA 1,Grey,,1600.5,\n";
    assert_eq!(shown(PETREL_TOPS, ""), expected);
    assert_eq!(sheet(PETREL_TOPS, "").lines, [14, 15]);
}

#[test]
fn elevations_need_a_unit() {
    let error = shown("well,easting,northing,kb,water_depth\nA,5,6,25,100\n", "");
    assert!(error.contains("--unit kb=m --unit water_depth=m"), "{error}");
    let head = &heads(&sheet("Well,KB (ft),GL (m)\nA,100,\n", "")).expect("heads").value[0];
    assert_eq!((head.kb_m, head.ground_m, head.easting), (Some(30.48), None, None));
}

#[test]
fn check_shots_become_two_way_milliseconds() {
    for text in [
        "MD,OWT\n1000,0.5\n2000,0.75\n",
        "MD,TWT\n1000,-1000\n2000,-1500\n",
        "MD,Time (s TWT)\n1000,1\n2000,1.5\n",
        "# One-way times\nMD,Time\n1000,500\n2000,750\n",
    ] {
        assert_eq!(shown(text, ""), "md,twt (ms)\n1000,1000\n2000,1500\n", "{text}");
    }
    let above_sea = "TVDSS (m),TWT (ms)\n-900,100\n-500,500\n";
    assert!(shown(above_sea, "").ends_with("\n-900,100\n-500,500\n"));
    assert!(shown("MD,TWT (ms)\n1000,1\n2000,1.5\n", "").ends_with("--unit TWT=s"));
}

#[test]
fn the_flag_in_an_error_settles_the_doubt() {
    for (text, flag, first_row) in [
        (
            "Depth (ft),Time,Note\n1000,0.5,a\n2000,0.9,b\n",
            "MD,TWT,Note",
            "md (ft),twt (ms)\n1000,500",
        ),
        ("1000 0.5\n2000 0.9\n", "MD (m),TWT (s)", "md (m),twt (ms)\n1000,500"),
        (
            "1 2 450000 6700000 900\n1 3 450025 6700000 904\n",
            "INLINE,CROSSLINE,X,Y,Z",
            "inline,crossline,x,y,z\n1,2,",
        ),
    ] {
        assert!(shown(text, "").contains(&format!("--columns \"{flag}\"")), "{}", shown(text, ""));
        assert!(shown(text, flag).starts_with(first_row), "{}", shown(text, flag));
    }
}

#[test]
fn subsea_depths_make_a_survey_from_the_well_head_only() {
    let vertical_m = |text: &str| {
        let survey = &surveys(&sheet(text, ""))?.value[0];
        survey.trajectory("m").map(|path| path.value.position_m(500.0)[2])
    };
    assert_eq!(vertical_m("450000 6700000 -30 0\n450300 6700000 370 500\n"), Ok(400.0));
    assert_eq!(vertical_m("MD,TVDSS\n0,30\n500,-370\n"), Ok(400.0));
    assert!(vertical_m("MD,TVDSS\n100,70\n500,370\n").is_err());
}

#[test]
fn a_short_row_that_fits_two_columns_is_refused() {
    let text = "MD,PHIE,PHIT\n1,0.1,0.12\n2,0.3,0.32\n3,0.2\n4,0.2,\n";
    assert!(read(text.as_bytes(), &Options::default()).is_err());
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn formations_tile_the_well_in_any_row_order(depths in prop::collection::vec(0..50_u32, 1..12)) {
        let rows: Vec<String> = depths.iter().enumerate().map(|(n, md)| format!("U{n} Fm,{md}\n")).collect();
        let all = tops(&sheet(&format!("Name,MD\n{}", rows.concat()), "")).expect("tops").value;
        for probe in 0..50 {
            let holders = all[0].zones().iter().filter(|zone| zone.contains(f64::from(probe)));
            prop_assert_eq!(holders.count(), usize::from(depths.iter().any(|&top| top <= probe)));
        }
    }

    #[test]
    fn damage_gives_a_table_or_an_error(pick in 0..CLASSED.len(), at in 0..400_usize, byte in prop::sample::select(&b",\n -9\"x"[..]), cuts: bool) {
        let mut bytes = CLASSED[pick].1.as_bytes().to_vec();
        let at = at % bytes.len();
        bytes[at] = byte;
        bytes.truncate(if cuts { at } else { usize::MAX });
        if let Ok(loaded) = read(&bytes, &Options::default()) {
            let sheet = loaded.value;
            let contents = CLASSED.iter().filter_map(|(name, _)| name.parse().ok());
            for table in contents.chain([content(&sheet, "")]).flat_map(|c| standard(&sheet, c)) {
                prop_assert!(table.value.rows() <= sheet.table.rows());
            }
            let rows = wells(&sheet).map(|all| all.value.iter().map(|well| well.rows()).sum());
            prop_assert_eq!(rows.unwrap_or(sheet.table.rows()), sheet.table.rows());
        }
    }
}
