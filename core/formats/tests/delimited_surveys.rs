//! Deviation surveys, against geometry that can be worked by hand.

use sondeo_formats::Loaded;
use sondeo_formats::delimited::{Options, Survey, read, surveys};
use sondeo_model::{Result, Trajectory};

fn wells(text: &str) -> Result<Loaded<Vec<Survey>>> {
    surveys(&read(text.as_bytes(), &Options::default())?.value)
}

fn path(text: &str) -> Result<Loaded<Trajectory>> {
    wells(text)?.value[0].trajectory("m")
}

fn assert_vertical_depth(text: &str, depth_m: f64, expected_m: f64) {
    let found_m = path(text).map(|path| path.value.position_m(depth_m)[2]);
    assert!(found_m.as_ref().is_ok_and(|m| (m - expected_m).abs() < 0.01), "{text}: {found_m:?}");
}

#[test]
fn columns_are_found_by_name_in_any_order_and_unit() {
    // A quarter circle 1000 m long has a radius of 2000/π.
    for text in [
        "MD,INC,AZI\n0,0,\n1000,90,45\n",
        "aziuth (deg),dev (deg),depth (mRKB)\n45,90,1000\n0,0,0\n",
        "Measured Depth [km];Inclinaton [rad];AZIM_GN\n0;0;0\n1;1,5707963;45\n1;1,5707963;45\n",
        "Depth (TVD),md_ft,Incl,Az\n0,0,0,0\n,500,,\n,3280.84,90,45\n",
        "0 0 0\n1000 90 45\n",
        "MD,TVD\n0,0\n1000,-636.62\n",
    ] {
        assert_vertical_depth(text, 1000.0, 636.62);
    }
    assert!(wells("0 0 0\n1000 90 45\n").unwrap().warnings[0].contains("unnamed columns"));
}

#[test]
fn the_callers_unit_counts_only_where_the_file_gives_none() {
    for (header, unit, last_m) in [("MD", None, 304.8), ("MD (M)", Some("m"), 1000.0)] {
        let survey = &wells(&format!("{header},INC,AZI\n0,0,0\n1000,0,0\n")).unwrap().value[0];
        assert_eq!(survey.depth_unit(), unit);
        assert_eq!(survey.trajectory("F").unwrap().value.last_station_m(), last_m);
    }
}

#[test]
fn wells_keep_their_spelling_and_their_own_faults() {
    let text = "Well,MD,TVD\n31/2-7,0,0\n007,0,0\n,10,50\n31_2-7,100,80\n";
    let found = wells(text).unwrap().value;
    assert_eq!(
        found.iter().map(|survey| survey.well.as_deref()).collect::<Vec<_>>(),
        [Some("31/2-7"), Some("007")]
    );
    assert_eq!(found[0].trajectory("m").unwrap().value.position_m(50.0)[2], 40.0);
    assert!(found[1].trajectory("m").unwrap_err().to_string().starts_with("line 4"));
}

#[test]
fn an_api_number_is_one_well_in_any_form_but_a_sidetrack_is_another() {
    let text = "UWI,MD,TVD\n42-303-34774,0,0\n42-303-34774-01,0,0\n42-303-34774-00-01,100,80\n";
    let found = wells(text).unwrap().value;
    assert_eq!(
        found.iter().map(|survey| survey.well.as_deref()).collect::<Vec<_>>(),
        [Some("42-303-34774"), Some("42-303-34774-01")]
    );
    assert_eq!(found[0].trajectory("m").unwrap().value.position_m(50.0)[2], 40.0);
}

#[test]
fn a_deep_inclined_start_is_tied_to_its_vertical_depth_or_warned_of() {
    let tied = "MD,INC,AZI,TVD\n2000,60,0,1500\n2100,60,0,\n";
    assert_vertical_depth(tied, 2100.0, 1550.0);
    assert_vertical_depth(tied, 0.0, 0.0);
    assert!(
        path("MD,INC,AZI\n2000,60,0\n2100,60,0\n").unwrap().warnings[0]
            .contains("tie-in is a guess")
    );
    assert!(path("MD,INC,AZI\n500,0.1,0\n600,1,0\n").unwrap().warnings.is_empty());
    assert!(
        path("MD,INC,AZI,TVD\n0,0,0,0\n100,0,0,75\n").unwrap().warnings[0].contains("25 m from")
    );
}

#[test]
fn what_is_not_a_survey_is_refused() {
    for (text, expected) in [
        ("MD,GR\n1,2\n", "no column gives the inclination; the table has MD, GR"),
        ("MD,INC\n1,2\n", "no column gives the azimuth"),
        ("MD,TVDSS\n1,2\n", "no station at the well head"),
        ("Depth (m TVD),INC,AZI\n1,2,3\n", "not a unit of a depth"),
        ("MD,INC (m),AZI\n1,2,3\n", "not a unit of an angle"),
        ("MD,INC,AZI,AZI\n1,2,3,4\n", "both AZI and AZI_2"),
        ("MD,INC,AZI\n1,2,N45E\n", "line 2: AZI holds text"),
        ("100 99 0.1\n200 198 0.2\n", "line 2: the columns have no names"),
        ("0 0 0\n10 80 1\n20 20 1\n", "line 2: the columns have no names"),
        ("MD,INC,AZI\n0,0,0\n20,1,0\n10,1,0\n", "line 4: the station is not below"),
        ("MD,INC,AZI\n0,0,0\n10,200,0\n20,1,0\n", "line 3: inclination 200"),
        ("MD,TVD\n100,-99\n200,-9\n", "line 3: the vertical depths are negative"),
    ] {
        let error = path(text).unwrap_err().to_string();
        assert!(error.contains(expected), "{text}: {error}");
    }
}
