//! Odd and damaged LAS files: what is read, what is warned of, and what is refused.
#![cfg(test)]

use sondeo_formats::{Loaded, las};
use sondeo_model::Well;

/// The data starts on line 10.
const HEAD: &str =
    "~V\nVERS. 2.0 :\n~W\nNULL. -999.25 :\n~C\nDEPT.m :\nGR.gAPI :\nRT.ohm.m :\n~A\n";

fn read(text: &str) -> Loaded<Well> {
    las::read(text.as_bytes()).unwrap()
}

fn refusal(text: &str) -> String {
    las::read(text.as_bytes()).unwrap_err().to_string()
}

/// The rows, with `|` between them, `_` for a missing number and text in angle brackets.
fn rows(well: &Well) -> String {
    let row = |row: usize| {
        let cells = well.curves().iter().map(|curve| match curve.numbers() {
            Some(numbers) => numbers[row].to_string().replace("NaN", "_"),
            None => format!("<{}>", curve.texts().unwrap()[row]),
        });
        cells.collect::<Vec<_>>().join(" ")
    };
    (0..well.rows()).map(row).collect::<Vec<_>>().join("|")
}

/// An empty `warning` means that there must be none.
#[track_caller]
fn check(head: &str, data: &str, expected: &str, warning: &str) {
    let Loaded { value, warnings, .. } = read(&format!("{head}{data}"));
    assert_eq!(rows(&value), expected, "{warnings:?}");
    assert_eq!(warnings.is_empty(), warning.is_empty(), "{warnings:?}");
    assert!(warnings.concat().contains(warning), "{warnings:?}");
}

#[test]
fn ordinary_files_give_no_warning() {
    for end in ["\n", "\r\n", "\r", "\r\r\n"] {
        let text = format!("{HEAD}3 +4 .5\n\n# pause\n2.5 -999.2500 1E2\n\x1a");
        check(&text.replace('\n', end), "", "3 4 0.5|2.5 _ 100", "");
    }
    check(HEAD, "1 2.50 3.50\n2 2.50 13.25", "1 2.5 3.5|2 2.5 13.25", "");
    check(
        HEAD,
        "1 '7' 1.5D2\n2 \"fine sand\" 3\n3 -999.25 4\n",
        "1 <7> 150|2 <fine sand> 3|3 <> 4",
        "",
    );
    let legacy = las::read(b"~C\nDEPT.m :\nDT.\xb5s/ft :\n~A\n1 2\n").unwrap();
    assert_eq!((legacy.value.curves()[1].unit.as_str(), legacy.warnings.len()), ("µs/ft", 0));
}

#[test]
fn other_delimiters_and_number_styles_are_recognised() {
    check(HEAD, "1, 2, 3\n2,,4,\n", "1 2 3|2 _ 4", "separated by \",\"");
    check(HEAD, "1,5;2,5;3\n2;4;5\n", "1.5 2.5 3|2 4 5", "decimal comma");
    check(HEAD, "1,5 2,5 3\n2 4 5\n", "1.5 2.5 3|2 4 5", "decimal comma");
    check(HEAD, "1 1,234.5 3\n2 1,240 5\n", "1 1234.5 3|2 1240 5", "thousands");
    check(HEAD, "1\t\t3\n2\t4\t5\n", "1 _ 3|2 4 5", "");
    check(HEAD, "a b ';0;'\n", "<a> <b> <;0;>", "");
    check(HEAD, "DEPT GR RT\n(m) api ohmm\n1 2 3\n", "1 2 3", "line 11: column titles");
}

#[test]
fn a_misfit_row_shifts_nothing() {
    check(HEAD, "1 2 3\n2 9\n3 4 5\n", "1 2 3|3 4 5", "line 11: the row has 2 values");
    check(HEAD, "1 2 3\n2 9 8 7\n3 4 5\n", "1 2 3|3 4 5", "line 11: the row has 4 values");
    check(HEAD, "  1  2  3\n  2  9\n", "1 2 3", "left out");
    assert!(refusal(&format!("{HEAD}1 2 3\n{}", "2 9\n".repeat(5))).starts_with("line 11"));
    assert!(refusal(&format!("{HEAD}1 2.03.0\n2 2.03.0\n")).contains("2 values for 3"));
    assert!(refusal(&HEAD.replace("~A\n", "~A DEPT RT\n1 3\n2 4\n")).contains("2 values for 3"));
}

#[test]
fn rows_are_mended_where_each_place_is_plain() {
    check(HEAD, "1 2.5-999.25\n2 3.5-1.5e-2\n", "1 2.5 _|2 3.5 -0.015", "minus sign");
    check(
        HEAD,
        " 1  2.5  3.5\n 2  2.5100.5\n 3       4.5\n",
        "1 2.5 3.5|2 2.5 100.5|3 _ 4.5",
        "width",
    );
    check(HEAD, "1 2020-01-31 10:15:00 3\n", "1 <2020-01-31 10:15:00> 3", "joined");
    check(HEAD, "1 2 Top Chalk\n2 3 Shale\n", "1 2 <Top Chalk>|2 3 <Shale>", "joined");
    check(HEAD, "1 2 3 4\n2 3 4 5\n", "1 2 3 4|2 3 4 5", "4 values for 3 curves");
    check(&HEAD.replace("GR.gAPI :", "GR"), "1 2 3\n", "1 2 3", "no dot");
}

#[test]
fn wrapped_rows_must_all_be_whole() {
    let head = HEAD.replace("VERS. 2.0", "WRAP. YES");
    check(&head, "1\n2 3\n2\n4\n5\n", "1 2 3|2 4 5", "");
    check(HEAD, "1\n2 3\n2\n4 5\n", "1 2 3|2 4 5", "wrapped");
    check(&head, "1\n2 3\n2\n4\n", "1 2 3", "line 12: the last row has 2");
    for data in ["1\n2\n2\n4 5\n3\n6 7\n", "1\n2 3 4\n2\n4 5\n", "1\n50\n2\n60\n7\n3\n40\n8\n"] {
        assert!(refusal(&format!("{head}{data}")).contains("wrapped row"), "{data}");
    }
}

#[test]
fn damage_and_infinities_are_missing_and_named() {
    check(HEAD, "1 2 3\n2 4.O1 5\n", "1 2 3|2 _ 5", "line 11: \"4.O1\" in GR is not a number");
    for marker in ["inf", "-Infinity", "1e999", "NaN", "#N/A", "1.#QNAN", "*****"] {
        check(HEAD, &format!("1 {marker} 3\n"), "1 _ 3", "taken as missing");
    }
    check(HEAD, "1 a 3\n2 b 3\n3 7 3\n", "1 <a> 3|2 <b> 3|3 <7> 3", "the curve is text");
}

#[test]
fn a_guessed_null_spares_real_values() {
    let head = HEAD.replace("NULL. -999.25 :\n", "");
    check(&head, "1 -999.25 -999.25\n2 50 -999.5\n", "1 _ -999.25|2 50 -999.5", "GR holds -999.25");
    check(HEAD, "1 -9999 3\n2 50 3\n", "1 -9999 3|2 50 3", "kept as a value");
    check(HEAD, "-999 1 1\n-999.25 1 1\n-999.5 1 1\n", "-999 1 1|-999.25 1 1|-999.5 1 1", "");
    check(HEAD, "1 1 1\n-999.25 1 1\n3 1 1\n", "1 1 1|_ 1 1|3 1 1", "index DEPT is missing");
}

#[test]
fn a_cut_file_is_never_read_silently() {
    let head = HEAD.replace("~C", "STOP.m 6 :\n~C");
    for gap in [" ", "\t", ","] {
        let head = head.replace("VERS. 2.0", if gap == "," { "DLM. COMMA" } else { "VERS. 2.0" });
        let data: String = (1..=6).map(|n| format!("{n}.0{gap}2{n}.25{gap}13{n}.75\n")).collect();
        let last_row = data.find("6.0").unwrap();
        // STOP may be a step past the last row, so the loss of just that row cannot be seen.
        for end in (0..data.len() - 1).filter(|end| !(last_row - 1..=last_row).contains(end)) {
            let loaded = las::read(format!("{head}{}", &data[..end]).as_bytes());
            assert!(!loaded.is_ok_and(|loaded| loaded.warnings.is_empty()), "{:?}", &data[..end]);
        }
    }
    check(HEAD, "1 2 130.5\n2 2 131.5\n3 2 13", "1 2 130.5|2 2 131.5|3 2 _", "ends at \"13\"");
}

#[test]
fn the_index_is_checked_against_strt() {
    let head = HEAD.replace("~C", "STRT.ft 1 :\n~C");
    check(&head, "1 2 3\n", "1 2 3", "DEPT is in m but STRT is in ft");
    check(&head.replace("DEPT.m", "DEPT.F"), "1 2 3\n", "1 2 3", "");
    assert_eq!(read(&(head.replace("DEPT.m", "DEPT.") + "1 2 3\n")).value.index().unit, "ft");
    check(HEAD, "1 0 0\n9 0 0\n3 0 0\n", "1 0 0|9 0 0|3 0 0", "turns back in row 3");
}

#[test]
fn every_curve_gets_its_own_name() {
    let well = read("~C\nD.m:\nGR.:\nGR.:\nGR_2.:\n.m:\n.m:\nGR.:\n~A\n1 2 3 4 5 6 7\n").value;
    let names: Vec<&str> = well.curves().iter().map(|curve| curve.name.as_str()).collect();
    assert_eq!(names, ["D", "GR", "GR_3", "GR_2", "UNKNOWN", "UNKNOWN_2", "GR_4"]);
}

#[test]
fn the_name_is_found_in_either_layout() {
    for (version, line, name) in [
        ("1.2", "WELL. WELL: Elm No. 4", "Elm No. 4"),
        ("1.2", "WELL. Elm No. 4 : WELL", "Elm No. 4"),
        ("2.0", "WELL. : WELL\nUWI. 0012 : ID", "0012"),
        ("2.0", "FLD. Elm : FIELD", ""),
    ] {
        let text = format!("~V\nVERS. {version}:\n~W\n{line}\n~C\nD.m:\n~A\n1\n");
        assert_eq!(read(&text).value.name, name);
    }
}

#[test]
fn tables_are_chosen_by_name_or_number() {
    let text = "~V\nVERS. 3.0:\nDLM. COMMA:\n~Core_Definition\nTOP.m:\nBOX.: {S}\n\
        ~Core_Data | Core_Definition\n5,01\n~Log_Definition\nD.m:\n~Log_Data\n7\n";
    check(text, "", "7", "--table picks another: 1 (Core_Data)");
    for name in ["1", "core", "~CORE_DATA"] {
        let core = las::read_table(text.as_bytes(), name).unwrap();
        assert_eq!((rows(&core.value).as_str(), core.warnings.len()), ("5 <01>", 0));
    }
    for name in ["0", "3", "tops"] {
        let error = las::read_table(text.as_bytes(), name).unwrap_err();
        assert!(error.advice().unwrap().contains("2 (Log_Data)"));
    }
    let joined =
        ["A", "B"].map(|name| HEAD.replace("~C", &format!("WELL. {name}:\n~C")) + "1 2 3\n");
    assert_eq!(las::read_table(joined.concat().as_bytes(), "2").unwrap().value.name, "B");
}

#[test]
fn limits_and_other_formats_are_refused() {
    assert!(refusal(&format!("~C\n{}", "A.m:\n".repeat(20_001))).contains("20000 curves"));
    assert!(refusal(&format!("{HEAD}{}", "1 ".repeat(30_000))).contains("20000 curves"));
    assert!(
        refusal(&format!("{HEAD}{}", "1".repeat(5 << 20))).contains("line 10: the line is longer")
    );
    assert!(refusal(&"~A\n".repeat(10_001)).contains("10000 sections"));
    assert!(refusal("LASF\0\0").contains("LiDAR") && refusal("").contains("empty"));
    assert!(refusal("~A\n1 2\n").contains("~Curve"));
    assert!(las::looks_like(b"# note\r~version\r") && !las::looks_like(b"DEPT,GR\n~5,3\n"));
}
