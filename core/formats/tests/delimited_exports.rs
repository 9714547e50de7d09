//! Other programs' exports, titles, rows of 999s, and files of several horizons.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use sondeo_formats::delimited::{
    Content, Options, content, read, standard, standard_with_all_horizons, write,
};
use sondeo_formats::rms_well;
use sondeo_model::{Result, Table};

const CHARISMA_HORIZON: &str = "INLINE :    100 XLINE :    300    510000.00   6200000.00   200.00\n\
    INLINE :100000 XLINE :    301    510025.00   6200000.00   204.50\n";
const CHARISMA_FAULTS: &str = "INLINE-  2147483647 2147483647  510055.0  6200050.0  150.0 Falla Uno 1\n\
    INLINE-  2147483647 2147483647  510060.0  6200100.0  230.0 Falla Uno 2\n";
const OPENWORKS: &str = "@File_Version: 4\n#Horizon_name____-> Cima\n#Export_XY_Unit___-> feet\n\
    #Export_Z_Unit____-> meters\n#Horizon_data_domain___-> DEPTH\n#End_of_Horizon_ASCII_Header_\n\
    100.0 300 510000.0 6200000.0 1500.5\nEOB\n";
const RMS_POINTS: &str = "String Block\nFloat Net\n510000.5 6200000.5 1500.5 \"A b\" UNDEF\n510100.5 6200000.5 1510.5 UNDEF 2.5\n";
const ZMAP_LINES: &str = "! Map grid is unknown\n@FREE POINT , DATA, 80, 1\n\
    X (EASTING) , 1, 1, 1,  1,  8,, 1.0E+30,,, 4, 0\nY (NORTHING), 2, 2, 1,  9, 18,, 1.0E+30,,, 4, 0\n\
    Z VALUE , 3, 3, 1, 19, 25,, -77.0,,, 4, 0\nSEG I.D. , 4, 35, 1, 26, 28,, 1.0E+30,,, 0, 0\n@\n\
    450000.0 6100000.0 1500.0  0\n451000.06100000.00  -77.0  1\n";
const PETREL_WAVELET: &str = "WAVELET-NAME A b\nWAVELET-TFS -4.0\nSAMPLE-RATE 4.0\nEOH\n0.00 -0.5\n4.00 1.0\n8.00 -0.25\nEOD\n";
const STRATA_WAVELET: &str = "~Strata wavelet\n~SR 4\n~TZ\n2\n~NS 3\n~PR 0\n-0.5\n1.0\n-0.25\n";
const RMS_WELL: &str = "1.0\nOIL - DRILLED\nALISO 7 510050.0 6200050.0 30.0\n2\n\
    Zone DISC 0 Above 1 Sand\nMDepth UNK lin\n\
    510050.0 6200050.0 970.0 -999.000 1000.0\n510050.5 6200050.0 971.0 1.0 1001.5\n";

fn csv(table: Result<Table>) -> String {
    let mut bytes = Vec::new();
    match table {
        Ok(table) => assert!(write(&table, &mut bytes).is_ok()),
        Err(error) => return error.to_string(),
    }
    String::from_utf8_lossy(&bytes).trim_end().replace('\n', " | ")
}

/// The sheet as CSV with ` | ` between its rows, or the error.
fn plain(text: &str) -> String {
    csv(read(text.as_bytes(), &Options::default()).map(|sheet| sheet.value.table))
}

/// Likewise the standard table, followed by any warnings.
fn shown_as(text: &str, content: Content, set: impl FnOnce(&mut Options)) -> String {
    let (mut options, mut warnings) = (Options::default(), Vec::new());
    set(&mut options);
    let table = read(text.as_bytes(), &options).and_then(|sheet| {
        let table = standard(&sheet.value, content)?;
        warnings = [sheet.warnings, table.warnings].concat();
        Ok(table.value)
    });
    [vec![csv(table)], warnings].concat().join(" ! ")
}

fn shown(text: &str, content: Content) -> String {
    shown_as(text, content, |_| ())
}

fn names(list: &str) -> impl FnOnce(&mut Options) {
    move |options| options.columns = list.split(',').map(String::from).collect()
}

#[test]
fn exports_are_read_by_their_own_rules() {
    let wavelet = "time (ms),amplitude | -4,-0.5 | 0,1 | 4,-0.25";
    for (text, kind, expected) in [
        (
            CHARISMA_HORIZON,
            Content::Horizon,
            "inline,crossline,x,y,z | 100,300,510000,6200000,200 | 100000,301,510025,6200000,204.5",
        ),
        (
            CHARISMA_FAULTS,
            Content::Faults,
            "fault,stick,x,y,z | Falla Uno,1,510055,6200050,150 | Falla Uno,2,510060,6200100,230",
        ),
        (
            OPENWORKS,
            Content::Horizon,
            "inline,crossline,x (ft),y (ft),z (m) | 100,300,510000,6200000,1500.5",
        ),
        (
            RMS_POINTS,
            Content::Points,
            "x,y,Z,Block,Net | 510000.5,6200000.5,1500.5,A b, | 510100.5,6200000.5,1510.5,,2.5",
        ),
        (
            ZMAP_LINES,
            Content::Polygons,
            "name,part,x,y,z | '0,1,450000,6100000,1500 | '1,2,451000,6100000,",
        ),
        (PETREL_WAVELET, Content::Other, wavelet),
        (STRATA_WAVELET, Content::Other, wavelet),
    ] {
        for text in [text.to_owned(), text.replace('\n', "\r\n"), format!("\u{feff}{text}")] {
            assert_eq!(shown(&text, kind), expected);
            let sheet = read(text.as_bytes(), &Options::default()).unwrap().value;
            assert!(kind == Content::Other || content(&sheet, "a.txt") == kind, "{text}");
        }
    }
    assert!(shown(CHARISMA_FAULTS, Content::Horizon).contains("fault sticks, not a horizon"));
    assert!(plain(&STRATA_WAVELET.replace("-0.25\n", "")).contains("~NS says 3"));
    assert!(plain(&CHARISMA_HORIZON.replace("   204.50", "")).starts_with("line 2"));
}

#[test]
fn columns_may_still_name_every_word_of_an_export() {
    let text = CHARISMA_HORIZON.replace(":100000", ": 100");
    let found = shown_as(&text, Content::Horizon, names("A,B,INLINE,C,D,CROSSLINE,X,Y,Z"));
    assert!(found.ends_with("| 100,301,510025,6200000,204.5"), "{found}");
    let text = CHARISMA_FAULTS.replace("Falla Uno", "Uno");
    let found = shown_as(&text, Content::Faults, names("FAULT,X,Y,Z,STICK,A,B,C"));
    assert!(found.contains("2147483647 in X") && found.contains("leave it out"), "{found}");
}

#[test]
fn an_rms_well_has_no_rows_from_its_header() {
    assert!(
        rms_well::looks_like(RMS_WELL.as_bytes()) && !rms_well::looks_like(b"1.0\n2.0\n3\n4\n")
    );
    let well = rms_well::read(RMS_WELL.as_bytes()).unwrap().value;
    assert_eq!(
        csv(Table::new(well.curves().to_vec())),
        "MDepth,X_LOC,Y_LOC,TVDSS,Zone | 1000,510050,6200050,970, | 1001.5,510050.5,6200050,971,1"
    );
    assert_eq!(
        (well.name.as_str(), &*well.headers.item("EKB").unwrap().value),
        ("ALISO 7", "30.0")
    );
    let without_md = rms_well::read(RMS_WELL.replace("MDepth", "Perm").as_bytes()).unwrap().value;
    assert_eq!(without_md.index().name, "TVDSS");
    let cut = rms_well::read(RMS_WELL.replace(" 1001.5", "").as_bytes()).unwrap_err();
    assert!(cut.to_string().starts_with("line 8: the row has 4 values for 5"));
}

#[test]
fn formats_that_are_not_tables_are_refused_by_name() {
    for (text, name) in [
        ("{\n \"type\": \"Polygon\",\n \"coordinates\": [\n[\n450000,\n6100000\n],\n", "GeoJSON"),
        ("[\n [1, 2],\n [3, 4]\n]\n", "JSON"),
        ("<?xml version=\"1.0\"?>\n<kml>\n3,60,0\n", "KML"),
        ("-996 2 10 10\n0 10 0 10\n2 0 0 0\n0 0 0 0 0 0 0\n1 2 3 4\n", "IRAP"),
        ("FSASCI 0 1 COMPUTED 0 1E30\nFSNROW 2 2\n1 2\n3 4\n", "CPS-3"),
        ("DSAA\n2 2\n0 10\n0 10\n1 4\n1 2\n3 4\n", "Surfer"),
        ("ncols 2\nnrows 2\ncellsize 10\n1 2\n3 4\n", "Esri"),
        ("GOCAD TSurf 1\nHEADER {\n}\nVRTX 1 5 6 7\nVRTX 2 6 7 8\n", "GOCAD"),
        ("PROFILE Cima TYPE 1 4\nSNAPPING PARAMETERS 5 0 1\n1 2 3 4 5\n", "IESX"),
    ] {
        let found = plain(text);
        assert!(found.contains(name) && found.contains("does not read"), "{found}");
    }
    assert_eq!(plain("[MD],[GR]\n1,2\n"), "MD,GR | 1,2");
    assert_eq!(plain("-996 5 1 1\n-995 6 1 1\n").matches('|').count(), 2);
}

#[test]
fn titles_are_neither_names_nor_rows() {
    for title in [
        "# Well ALISO-7",
        "Well ALISO-7",
        "Well A",
        "# 15/9-19 shots",
        "# Checkshot data",
        "Checkshot data",
        "! Made today",
    ] {
        assert_eq!(
            plain(&format!("{title}\n1000 400\n")),
            "COLUMN_1,COLUMN_2 | 1000,400",
            "{title}"
        );
    }
    for (text, expected) in [
        ("Well,ALISO-7\n1000,400\n", "COLUMN_1,COLUMN_2 | 1000,400"),
        ("# Depth in metres\n1 2 3\n", "COLUMN_1,COLUMN_2,COLUMN_3 | 1,2,3"),
        (
            "   2\n  10   20   30\n  11   21   31\n",
            "COLUMN_1,COLUMN_2,COLUMN_3 | 10,20,30 | 11,21,31",
        ),
        ("# MD TWT\n# Well ALISO-7\n1000 400\n", "MD,TWT | 1000,400"),
        ("# Well MD\n7 1000\n", "Well,MD | 7,1000"),
        ("# MD CALI\n# ft in\n1 2\n", "MD (ft),CALI (in) | 1,2"),
        ("A-7 510 620\n0 1 2\n3 4 5\n", "COLUMN_1,COLUMN_2,COLUMN_3 | 0,1,2 | 3,4,5"),
        ("# u v\n1 2\n", "u,v | 1,2"),
        ("# vp vs ip is\n1 2 3 4\n", "vp,vs,ip,is | 1,2,3,4"),
        ("from to lith\n1 2 3\n", "from,to,lith | 1,2,3"),
        ("%  ' depth(m)'\t'Vp'\n1000.5 2.5\n", "depth (m),Vp | 1000.5,2.5"),
        ("'P wave' 'S wave'\n2.5 1.2\n", "P wave,S wave | 2.5,1.2"),
        ("'MD','GR'\n1,2\n", "MD,GR | 1,2"),
    ] {
        assert_eq!(plain(text), expected, "{text}");
    }
}

#[test]
fn a_comment_that_may_be_a_title_gets_a_warning() {
    for (comment, is_doubtful) in [
        ("Sonic calibration", true),
        ("ALISO7 VSP", true),
        ("depth saturation", false),
        ("u v", false),
        ("Alpha  Bravo", false),
    ] {
        let found = shown(&format!("# {comment}\n100 300\n"), Content::Other);
        assert_eq!(found.contains("if it is a title"), is_doubtful, "{found}");
    }
}

#[test]
fn comments_may_list_the_columns() {
    let shots = "# Well ALISO-7\n# Column 1 depth MDRKB (m)\n# Column 2 corrected oneway time (ms)\n\n\
        1000 400.0\n1500 566.0\n";
    assert_eq!(shown(shots, Content::CheckShots), "md (m),twt (ms) | 1000,800 | 1500,1132");
    let sheet = read(shots.as_bytes(), &Options::default()).unwrap().value;
    assert!(sheet.has_header && sheet.comments[0] == "Well ALISO-7");
    for (text, expected) in [
        ("# 1: Inline\n# 2: Crossline\n# 3: Z\n# - - -\n1\t2\t3\n", "Inline,Crossline,Z | 1,2,3"),
        ("# 1: X\n# 2: Y\n# 3: Z\n\"A\"\t1\t2\t3\n", "Horizon,X,Y,Z | A,1,2,3"),
        ("# Col 1: TVD below sea level\n# Col 2: TWT\n1 2\n", "TVDSS,TWT | 1,2"),
        ("# Col 1: raw OWT\n# Col 2: edited OWT\n1 2\n", "raw OWT,edited OWT | 1,2"),
        ("# 1: X\n# 2: Y\n1\t2\t\n", "X,Y | 1,2"),
        ("# X\tY\tZ\nA\t1\t2\t3\n", "Horizon,X,Y,Z | A,1,2,3"),
        ("# 1: X\n# 2: Y\n1 2 3\n", "COLUMN_1,COLUMN_2,COLUMN_3 | 1,2,3"),
    ] {
        assert_eq!(plain(text), expected, "{text}");
    }
}

/// The number of the part of each point.
fn parts(text: &str, set: impl FnOnce(&mut Options)) -> Result<Vec<f64>> {
    let mut options = Options::default();
    set(&mut options);
    let table = standard(&read(text.as_bytes(), &options)?.value, Content::Polygons)?.value;
    Ok(table.column("part").and_then(|parts| parts.numbers()).unwrap_or_default().to_vec())
}

#[test]
fn a_row_of_999s_ends_a_line_in_any_spelling() {
    let expected = Ok(vec![1.0, 1.0, 2.0, 2.0]);
    for (header, row, end) in [
        ("", "450000.5 6100000.5 1500.5", "999 999 999"),
        ("", "450000.5 6100000.5 1500.5", "999.000 999.000 999.000"),
        ("", "450000.5 6100000.5 1500.5", "9.99E+02 0.999E+03 999."),
        ("", "450000.5 6100000.5 1500.5", "999.0 999.0 0.0"),
        ("", "450000.5 6100000.5 1500.5", "9999 9999 9999"),
        ("", "450000.5 6100000.5", "999 999"),
        ("", "450000,5;6100000,5;1500,5", "999,000000;999,000000;999,000000"),
        ("X,Y,Z\n", "450000.5,6100000.5,1500.5", "999,999,999"),
        ("X,Y,Z\n", "450000.5,6100000.5,1500.5", "999 999 999"),
        ("X Y Z ID\n", "450000.5 6100000.5 1500.5 7", "999 999 999"),
        ("name,x,y\n", "A,450000.5,6100000.5", "A,999,999"),
        ("X Y Z\n", "500.5 1500.5 10.5", "999 999 999"),
    ] {
        let text = format!("{header}{row}\n{row}\n{end}\n{row}\n{row}\n{end}\n");
        assert_eq!(parts(&text, |_| ()), expected, "{text}");
    }
    let text = "0 0\n2000 1500\n999 999\n50 50\n1200 70\n999 999\n";
    assert_eq!(parts(text, names("X,Y")), expected);
    let sticks = "450000 6100000 900\n450010 6100000 950\n999 999 999\n450000 6100100 900\n";
    assert!(
        shown(sticks, Content::Faults).ends_with("| 1,450010,6100000,950 | 2,450000,6100100,900")
    );
}

#[test]
fn a_real_999_is_kept() {
    for text in [
        "x,y\n0,0\n999,0\n999,999\n0,1200\n",
        "x,y,z\n0,0,1\n1200,0,2\n0,1200,3\n999,999,4\n",
        "x,y,u\n450000,6100000,1\n9999,9999,2\n450100,6100000,3\n450000,6100100,4\n",
        "MD,TVD,TVDSS\n0,0,0\n500,500,500\n999,999,999\n1200,1200,1200\n",
        "0 0 0\n500 500 500\n999 999 999\n1200 1200 1200\n",
        "inline,crossline,z\n998,998,999\n998,999,999\n999,998,999\n999,999,999\n",
    ] {
        assert_eq!(plain(text).matches('|').count(), 4, "{text}");
    }
}

#[test]
fn several_horizons_are_refused_until_one_is_picked() {
    let rows = "Cima,1,1,200\nCima,1,2,204\nFondo,1,1,300\nFondo,1,2,304\n";
    let openworks = |name: &str, z: u32| {
        format!(
            "#Horizon_name_-> {name}\n#End_of_Horizon_ASCII_Header_\n1 1 450000 6100000 {z}\nEOB\n"
        )
    };
    for text in [
        format!("horizon,inline,crossline,z\n{rows}"),
        format!("pick,inline,crossline,z\n{rows}"),
        format!("# \"Inline\"\t\"Crossline\"\t\"Z\"\n{}", rows.replace(',', "\t")),
        "Surface,inline,crossline,z\nCima,5,5,200\nFondo,1,1,300\n".to_owned(),
        openworks("Cima", 200) + &openworks("Fondo", 300),
    ] {
        let refusal = shown(&text, Content::Horizon);
        assert!(refusal.contains("2 horizons: Cima, Fondo"), "{refusal}");
        let pick = |name: &str| {
            shown_as(&text, Content::Horizon, |options| options.horizon_name = Some(name.into()))
        };
        let picked = pick("fondo");
        assert!(picked.contains(",300") && !picked.contains(",200") && !picked.contains('!'));
        assert!(pick("Techo").contains("Cima, Fondo"));
        let sheet = read(text.as_bytes(), &Options::default()).unwrap().value;
        let all = standard_with_all_horizons(&sheet, Content::Horizon).unwrap().value;
        assert_eq!(all.column("horizon").unwrap().texts().unwrap().last().unwrap(), "Fondo");
    }
}

#[test]
fn repeated_bins_without_names_are_refused_unless_they_are_misties() {
    let line: String = (1..=20).map(|crossline| format!("1,{crossline},2000\n")).collect();
    let with = |more: &str| shown(&format!("inline,crossline,z\n{line}{more}"), Content::Horizon);
    assert!(!with(&line).contains('!') && with(&line).starts_with("inline"));
    assert!(with("1,5,2004\n").contains("! it has more than one time or depth at 1 of its 20"));
    assert!(with("1,5,2300\n").contains("2000 on line 6 and 2300 on line 22\n  try:"));
    assert!(with(&line.replace("2000", "2008")).contains("at 20 of its 20 positions"));
    let apart = "name,inline,crossline,z\nA,1,1,5\nA,1,2,5\nB,2,1,9\nB,2,2,9\n";
    assert!(shown(apart, Content::Horizon).contains("! its rows are read as one horizon"));
}

#[test]
fn degrees_are_told_from_a_local_grid() {
    for (rows, are_degrees) in [
        ("3.0,60.0\n3.2,60.1", true),
        ("3,60\n4,61", true),
        ("31.9,-102.1\n32.0,-102.3", true),
        ("-4.1234,52.5\n12.75,70.125", true),
        ("0,0\n1,1", false),
        ("0.125,2.5\n40.375,80.5", false),
        ("20,30\n45.5,60", false),
        ("100,100\n101,101", false),
    ] {
        let warns =
            |header| shown(&format!("{header}\n{rows}\n"), Content::Points).contains("degrees");
        assert_eq!((warns("x,y"), warns("x (m),y (m)")), (are_degrees, false), "{rows}");
    }
}

#[test]
fn well_heads_in_degrees_get_a_warning() {
    let found = shown("Well,X,Y\nA,3.1,60.1\nB,3.2,60.2\n", Content::Heads);
    assert!(found.contains("look like degrees"), "{found}");
}

#[test]
fn petrels_titles_give_the_units_of_points() {
    let text = "# Unit in X and Y direction: ft\n# Unit in depth: ms\nVERSION 1\nBEGIN HEADER\nX\nY\nZ\n\
        END HEADER\n510000 6200000 -200\n";
    assert_eq!(shown(text, Content::Horizon), "x (ft),y (ft),z (ms) | 510000,6200000,-200");
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn lines_keep_their_points_wherever_the_999s_fall(lengths in prop::collection::vec(1..9_usize, 1..6)) {
        let (mut text, mut expected) = (String::new(), Vec::new());
        for (part, length) in (1_u32..).zip(lengths) {
            (0..length).for_each(|point| text += &format!("45{point}000.5 610{part}000.5 999.0\n"));
            text += "999.000000 999.000000 999.000000\n";
            expected.extend(vec![f64::from(part); length]);
        }
        prop_assert_eq!(parts(&text, |_| ()), Ok(expected));
    }

    #[test]
    fn a_damaged_export_gives_no_more_rows_than_it_has_lines(pick in 0..8_usize, at in 0..400_usize, byte in prop::sample::select(&b",\n -9\"x@~:\xc3"[..]), cuts: bool) {
        let all = [CHARISMA_HORIZON, CHARISMA_FAULTS, OPENWORKS, RMS_POINTS, ZMAP_LINES, PETREL_WAVELET, STRATA_WAVELET, RMS_WELL];
        let mut bytes = all[pick].as_bytes().to_vec();
        let at = at % bytes.len();
        bytes[at] = byte;
        bytes.truncate(if cuts { at } else { usize::MAX });
        let lines = bytes.split(|&byte| byte == b'\n').count();
        prop_assert!(rms_well::read(&bytes).map_or(0, |well| well.value.rows()) <= lines);
        if let Ok(sheet) = read(&bytes, &Options::default()) {
            for kind in [Content::Horizon, Content::Faults, Content::Polygons, Content::Points] {
                prop_assert!(standard(&sheet.value, kind).map_or(0, |table| table.value.rows()) <= lines);
            }
        }
    }
}
