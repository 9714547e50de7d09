//! Tables as people save them, and what they must be read as.

use sondeo_formats::Loaded;
use sondeo_formats::delimited::{Decimal, Options, Sheet, read};
use sondeo_model::{Curve, Result};

fn read_with(text: &str, set: impl FnOnce(&mut Options)) -> Result<Loaded<Sheet>> {
    let mut options = Options::default();
    set(&mut options);
    read(text.as_bytes(), &options)
}

/// `NAME[unit]=1,2` for each column, with text in quotes and `_` for a missing number.
fn shown(loaded: Result<Loaded<Sheet>>) -> String {
    let show = |column: &Curve| {
        let number = |value: &f64| if value.is_nan() { "_".to_owned() } else { value.to_string() };
        let numbers = column.numbers().into_iter().flatten().map(number);
        let texts = column.texts().into_iter().flatten().map(|text| format!("'{text}'"));
        let unit =
            if column.unit.is_empty() { String::new() } else { format!("[{}]", column.unit) };
        format!("{}{unit}={}", column.name, numbers.chain(texts).collect::<Vec<_>>().join(","))
    };
    match loaded {
        Ok(loaded) => loaded.value.table.columns().iter().map(show).collect::<Vec<_>>().join(" "),
        Err(error) => error.to_string(),
    }
}

/// Each text gives its table, or an error that starts as given.
fn check(cases: &[(&str, &str)]) {
    let wrong: Vec<String> = (cases.iter())
        .map(|(text, expected)| (text, expected, shown(read_with(text, |_| ()))))
        .filter(|(_, expected, found)| {
            found != *expected && !(expected.starts_with("line ") && found.starts_with(*expected))
        })
        .map(|(text, expected, found)| {
            format!("{text:?}\n  expected {expected}\n  found    {found}")
        })
        .collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

fn warnings(text: &str) -> String {
    read_with(text, |_| ())
        .map_or_else(|error| panic!("{error}"), |loaded| loaded.warnings.join("\n"))
}

#[test]
fn one_table_in_many_dresses() {
    let dresses = [
        "MD,GR\n100.5,30\n1200,45.25\n",
        "\u{feff}MD;GR\r\n100,5;30\r\n1.200;45,25",
        "MD\tGR\r100.5\t30\r1,200\t45.25\r\u{1a}",
        "| MD | GR |\n|---|---|\n| 100.5 | 30 |\n| 1200 | 45.25 |\n",
        "  MD    GR\n ----  ----\n100.5    30\n 1200 45.25\n",
        "MD GR\n100,5 30\n1200 45,25\n",
        "MD\tGR\n100.5  30\n1200\t45.25\n",
        "MD\t\tGR\n100.5\t30\n1200\t\t45.25\n",
        "MD,\tGR\n100.5,\t30\n1200,\t45.25\n",
        "\"MD\",\"GR\"\n\"100,5\",\"30\"\n\"1 200\",\"45,25\"\n",
        "sep=:\nMD:GR\n100.5:30\n1200:45.25\n",
        "Gamma ray, run 2\nKB 25 m\n\nMD;GR\n100.5;30\n;\n1200;45.25\nExported 2020-01-01\n",
        ",,,\n,Report,,\n,MD,GR,\n,100.5,30,\n,1200,45.25,\n,Total,75.25,\n",
        "Well:,A-1\nKB:,25\nMD,GR\n100.5,30\n1200,45.25\n",
        "# Logged in 2020\n# MD GR\n#=======\n100.5 30 # casing\n# 150 20\n1200 45.25\n",
        "# MD,GR\n100.5,30\n1200,45.25\n",
        "MD,GR\n# first, run\n100.5,30\nMD,GR\n1200,45.25\n",
        "# Title\n#\tMD\tGR\n#\t100.5\t30\n#\t1200\t45.25\n",
        "MD GR MD GR\n100.5 30 1200 45.25\n",
        "Gamma ray\nMD GR\n100.5 30\n1200 45.25\n2 rows were exported\n",
    ];
    check(&dresses.map(|text| (text, "MD=100.5,1200 GR=30,45.25")));
}

#[test]
fn encodings_are_decoded() {
    let text = "NAME;INC (°)\nTop;1,5\n";
    let utf16: Vec<u8> =
        format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let latin: Vec<u8> = text.chars().map(|c| c as u8).collect();
    for bytes in [utf16, latin] {
        assert_eq!(shown(read(&bytes, &Options::default())), "NAME='Top' INC[°]=1.5");
    }
}

#[test]
fn spaces_may_be_part_of_names_and_values() {
    check(&[
        (
            "Pick Name   Two Way Time\nTop A       1.5\nB           2.5\n",
            "Pick Name='Top A','B' Two Way Time=1.5,2.5",
        ),
        (
            "   Depth Two Way Time\n   100.5          1.5\n   200.5          2.5\n",
            "Depth=100.5,200.5 Two Way Time=1.5,2.5",
        ),
        ("MD (m) INC (deg)\n1 2\n", "MD[m]=1 INC[deg]=2"),
        ("MD NAME\n10 Unit 1\n20 Unit 2\n", "MD=10,20 NAME='Unit 1','Unit 2'"),
        ("10 Sea bed\n20 FS 3\n30 Ty\n", "COLUMN_1=10,20,30 COLUMN_2='Sea bed','FS 3','Ty'"),
        ("WELL MD\n\"15/9 A\" 10\nB 20\n", "WELL='15/9 A','B' MD=10,20"),
        (
            "MD INC NOTE\n1 2\n3 4 tie in\n5 6\n7 8 end\n",
            "MD=1,3,5,7 INC=2,4,6,8 NOTE='','tie in','','end'",
        ),
        ("A,B\n\"x, \"\"y\"\"\nz\",1\n9 5/8\" shoe,2\n", "A='x, \"y\"\nz','9 5/8\" shoe' B=1,2"),
        ("WELL,FIELD\nA 1,North Sea\n", "WELL='A 1' FIELD='North Sea'"),
    ]);
}

#[test]
fn units_come_from_a_row_a_bracket_or_a_safe_suffix() {
    check(&[
        ("W,MD,DT\n,m,us/ft\nA,1,2\n", "W='A' MD[m]=1 DT[us/ft]=2"),
        ("W,MD,GR\n,-,-\nA,1,2\n", "W='A' MD=1 GR=2"),
        (
            "Measured,Incl,Vertical\nDepth,,Depth\nft,deg,ft\n1,2,3\n",
            "Measured Depth[ft]=1 Incl[deg]=2 Vertical Depth[ft]=3",
        ),
        ("MD（m）,GR\n1,2\n", "MD[m]=1 GR=2"),
        ("MD,A,B,C\nft,,,\n1,2,3,4\n", "MD[ft]=1 A=2 B=3 C=4"),
        ("WELL MD INC\n(ft) (deg)\nA 1 2\n", "WELL='A' MD[ft]=1 INC[deg]=2"),
        ("# MD INC\n# ft deg\n1 2\n", "MD[ft]=1 INC[deg]=2"),
        ("Survey report\nMD AZI\n1 2\n", "MD=1 AZI=2"),
        (
            "DT (us/ft),DTS[us/m],AI ((m/s)*(g/cc))\n1,2,3\n",
            "DT[us/ft]=1 DTS[us/m]=2 AI[(m/s)*(g/cc)]=3",
        ),
        (
            "top_md_m,hole_temp_f,dt_us_ft\n1,2,3\n",
            "top_md_m[m]=1 hole_temp_f[degF]=2 dt_us_ft[us/ft]=3",
        ),
        (
            "RHO_M,RHOm,DT_S,VEL_CS,VP_MS,DEPTH_MD\n1,2,3,4,5,6\n",
            "RHO_M=1 RHOm=2 DT_S=3 VEL_CS=4 VP_MS=5 DEPTH_MD=6",
        ),
        ("Depth (MD),Depth (TVD),K (mD)\n1,2,3\n", "Depth (MD)=1 Depth (TVD)=2 K[mD]=3"),
        ("MD,PHI\n10 m,15%\n20 m,7.5%\n", "MD[m]=10,20 PHI[%]=15,7.5"),
    ]);
}

#[test]
fn columns_get_distinct_names() {
    check(&[
        ("GR,GR,GR_2\n1,2,3\n", "GR=1 GR_3=2 GR_2=3"),
        (",GR\n0,5\n1,6\n", "COLUMN_1=0,1 GR=5,6"),
        ("MD,GR,MD,GR\n1,5,1,7\n2,6,2,8\n", "MD=1,2 GR=5,6 MD_2=1,2 GR_2=7,8"),
        ("MD,GR,,MD,GR\n1,5,,3,7\n2,6\n", "MD=1,2,3 GR=5,6,7"),
        ("WELL,MD\nA,eroded\nA,1\n", "WELL='A','A' MD=_,1"),
        ("KB,25,\nWELL,MD,GR\nA,1,2\n", "WELL='A' MD=1 GR=2"),
    ]);
    let named = |names: &[&str]| {
        read_with("1 2\n", |options| {
            options.columns = names.iter().map(|&name| name.into()).collect()
        })
    };
    assert_eq!(shown(named(&["MD (ft)", "TVD"])), "MD[ft]=1 TVD=2");
    assert!(!named(&["MD", "TVD"]).unwrap().value.has_header);
    assert!(shown(named(&["MD"])).contains("1 names for 2 columns"));
}

#[test]
fn an_ambiguous_mark_is_settled_by_the_file_or_the_user() {
    check(&[
        ("A;B\n1,234;0,5\n", "A=1.234 B=0.5"),
        ("A;B\n1,234;0.5\n", "A=1234 B=0.5"),
        ("A,B\n1.234,5\n", "A=1.234 B=5"),
        ("DEPTH\n1,5\n2,5\n", "DEPTH=1.5,2.5"),
        ("A;B\n1;2\n1.234;5\n", "line 3: the mark in `1.234`"),
        ("A\tB\n950\t1\n1.050\t5\n", "line 3: the mark in `1.050`"),
        ("A,B\n\"1,234\",5\n", "line 2: the mark in `1,234`"),
        ("A;B\n1.5;1\n2,5;1\n", "line 3: A mixes decimal marks"),
        ("MD,GR\n1,5,2,5\n", "line 1: the header has 2 names"),
    ]);
    let text = "A;B\n1,234;5\n";
    assert!(shown(read_with(text, |_| ())).contains("--decimal point or --decimal comma"));
    assert_eq!(
        shown(read_with(text, |options| options.decimal = Some(Decimal::Point))),
        "A=1234 B=5"
    );
    assert_eq!(
        shown(read_with(text, |options| options.decimal = "comma".parse().ok())),
        "A=1.234 B=5"
    );
}

#[test]
fn a_guessed_null_never_destroys_a_real_value() {
    check(&[
        ("A,B\n#N/A,1\nNA,2\nnan,3\n,4\n5,5\n", "A=_,_,_,_,5 B=1,2,3,4,5"),
        ("GR,SP\n-999,-40\n80,-999.25\n-9999,-45\n", "GR=_,80,_ SP=-40,_,-45"),
        ("Z,N\n-900,1\n-999,2\n-1100,3\n", "Z=-900,-999,-1100 N=1,2,3"),
        ("X,Y\n5,-999\n6,-300\n", "X=5,6 Y=-999,-300"),
        ("Z,N\n25,1\n-200,2\n-999,3\n", "Z=25,-200,-999 N=1,2,3"),
        ("Z,N\n-999,1\n-999,2\n-999,3\n-2000,4\n", "Z=_,_,_,-2000 N=1,2,3,4"),
        ("A,B\n-9.999,0.5\n-99.999,1\n", "A=-9.999,-99.999 B=0.5,1"),
        ("A;B\n1,5;1\n-999.25;2\n", "A=1.5,_ B=1,2"),
        ("CODE,MD\nNA,1\nNU,2\n", "CODE='NA','NU' MD=1,2"),
    ]);
    assert!(warnings("A,B\n-999,1\n5,2\n").contains("-999 was taken as missing in A"));
    assert!(warnings("A,B\n-999,1\n-950,2\n").contains("line 2: -999 in A was kept"));
    assert_eq!(
        shown(read_with("A,B\n-999,-1\n", |options| options.null = Some(-1.0))),
        "A=-999 B=_"
    );
}

#[test]
fn a_ragged_row_never_shifts_values() {
    check(&[
        ("A,B,C\n1,2,3\n4,5\n6,7,8\n", "line 3: the row has 2 values for 3 columns"),
        ("A,B,C\n1,2,3\n4,5,6,7\n6,7,8\n", "line 3: the row has 4 values for 3 columns"),
        ("A B C\n1 2 3\n4 5\n6 7 8\n", "line 3: the row has 2 values"),
        ("A,B,C\n1,2,300\n2,310\n3,320\n4,3,330\n", "line 3: the row has 2 values"),
        ("1,2\n1,2,3\n4,5,6\n", "line 1: the row has 2 values"),
        ("NAME MD\nTy 1\nTop Hugin 2\nHod 3\n", "line 3: the row has 3 values"),
        ("A,B\n1,2\nC,D\n3,4\n", "line 3: `C,D` starts another table"),
        ("A,B,C\n1,2\n2,3,90\n3,2\n", "A=1,2,3 B=2,3,2 C=_,90,_"),
        ("A\tB\tC\n1\t\t90\n2\t3\n3\t4\n", "A=1,2,3 B=_,3,4 C=90,_,_"),
        ("  A    B    C\n  1    2    3\n  4         6\n  7    8    9\n", "A=1,4,7 B=2,_,8 C=3,6,9"),
    ]);
}

#[test]
fn a_stray_token_is_reported_with_its_line() {
    let text = "A,B\n1,2\n2,1O\n3,inf\n4,1e999\n5,6\n";
    check(&[(text, "A=1,2,3,4,5 B=2,_,_,_,6")]);
    assert_eq!(
        warnings(text),
        "line 3: `1O` in B is not a number; it was taken as missing (and 2 more like it)"
    );
    assert!(warnings("A,B\n1,2\n2,x\n3,y\n").contains("line 3: B was read as text"));
    assert!(warnings("A,B\n1,2\nx,\n3,4\n").contains("line 3"));
}

#[test]
fn lines_comments_and_spellings_are_kept() {
    let text = "Tops,,\n# by hand\nWELL,MD,NOTE\n\n007,1,\"a\nb\"\n1.10,2,c\nEnd\n";
    let sheet = read_with(text, |_| ()).unwrap().value;
    assert!(sheet.has_header);
    assert_eq!(sheet.lines, [5, 7]);
    assert_eq!(sheet.comments, ["Tops", "by hand", "End"]);
    assert_eq!(sheet.original_text(0), Some(vec!["007", "1.10"]));
    assert_eq!(sheet.original_text(3), None);
}

#[test]
fn limits_are_refused() {
    let refusal = |text: String| shown(read_with(&text, |_| ()));
    assert!(refusal("1,".repeat(20_001)).contains("more than 20000 columns"));
    assert!(refusal("x".repeat(5 << 20)).contains("longer than 4 MiB"));
    assert!(
        refusal("a,".repeat(9000) + "\n" + &"1,2\n".repeat(9000))
            .contains("values for 9001 columns")
    );
    assert!(refusal("\n \n".to_owned()).contains("no table"));
}
