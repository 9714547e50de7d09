//! The dashboard's views, and what the user can change of them.

use crate::sandbox::Sandbox;
use crate::terminal::{LARGE, SMALL, Terminal};

/// The keys of each view, and a text that shows when it is ready.
const VIEWS: [(&str, &str, &str); 8] = [
    ("tracks", "t", "+ zoom"),
    ("correlation", "c", "DEMO-3"),
    ("crossplot", "x", "points"),
    ("histogram", "H", "cumulative %"),
    ("values", "v", "zone"),
    ("coverage", "M", "logged"),
    ("headers", "i", "STRT"),
    ("result", ":transform\r\r", "max_drift"),
];

fn on_demo(sandbox: &Sandbox, size: (u16, u16)) -> Terminal {
    let mut terminal = Terminal::open(sandbox, &["."], size);
    terminal
        .see(&["gAPI"])
        .press(":")
        .see(&["attributes.energy"])
        .press("\x03")
        .lose("attributes.energy");
    terminal
}

/// One well of five samples, whose values are easy to follow.
fn small_well() -> Sandbox {
    let sandbox = Sandbox::new();
    let rows = "1000 30 2.1 0.1 0; 1001 60 2.2 0.2 0; 1002 90 2.3 0.3 1; 1003 120 2.4 0.4 1; 1004 140 2.5 0.5 0";
    sandbox.write_las("a", "DEPT.m GR.gAPI RHOB.g/cm3 NPHI.v/v PAY.", rows);
    sandbox
}

#[test]
fn each_view_at_two_sizes() {
    for (columns, rows) in [SMALL, (140, 36)] {
        let sandbox = Sandbox::with_demo();
        let mut terminal = on_demo(&sandbox, (columns, rows));
        // Every well is read once the crossplot of all of them is up.
        terminal.press("xw").see(&["8 wells", "points"]).press("w").lose("8 wells");
        // Nothing on screen says that a zoom is done, so another view follows it.
        terminal.press("t+i").see(&["STRT"]);
        for (name, keys, sign) in VIEWS {
            // A result shows before its well has been read again for the list of curves.
            let listed = if name == "result" && columns > SMALL.0 { "• DT_PS" } else { "" };
            let screen = terminal.press(keys).see(&[sign, &format!(" {name} "), listed]).screen();
            let lines: Vec<String> =
                screen.rows(0, columns).map(|line| line.trim_end().to_owned()).collect();
            let folder = sandbox.path("").canonicalize().unwrap();
            let text = lines.join("\n").replace(folder.to_str().unwrap(), "FOLDER");
            insta::assert_snapshot!(format!("{name}_{columns}x{rows}"), text);
        }
    }
}

#[test]
fn no_view_or_overlay_panics_at_any_size() {
    let sandbox = Sandbox::with_demo();
    let mut terminal = on_demo(&sandbox, SMALL);
    terminal.press(":transform\r\r").see(&["max_drift"]);
    let overlays = ["?", "\x03:", "transform\r", "\x03e", "\x03/", "\x03xp l j ", "\r\t"];
    for (columns, rows) in
        [(1, 1), (2, 2), (1, 30), (90, 1), (7, 3), (9, 5), (18, 4), (30, 8), (121, 6)]
    {
        terminal.resize(columns, rows);
        for keys in
            ["t", "c", "x", "H", "v", "M", "i", "r", "l", "l", "h"].into_iter().chain(overlays)
        {
            terminal.redraw_by(keys);
        }
    }
    assert_eq!(terminal.resize(SMALL.0, SMALL.1).press("q").ended(), 0);
}

#[test]
fn tracks_are_edited_and_the_layout_applies_to_another_well_and_to_scripts() {
    let sandbox = small_well();
    sandbox.write_las("b", "DEPT.ft DEN.kg/m3 SGR.gAPI", "10 2100 20; 11 2200 25");
    let mut terminal = Terminal::open(&sandbox, &[], SMALL);
    terminal.see(&["GR gAPI"]).press("ts\x1510..1000\rL").see(&["10 ", " 1000"]);
    terminal.press("R>").until("the reversed scale in the second track", |screen| {
        screen
            .rows(0, 80)
            .nth(1)
            .is_some_and(|row| row.contains("│1000 ") && row.trim_end().ends_with(" 10"))
    });
    terminal.press("APAY\rSflag\r").see(&["PAY", "████"]).press("Wmine\r").see(&["saved as mine"]);
    terminal.press("]").see(&["DEN g/cm3", "SGR gAPI", "│1000 ", "DEN 2.1"]);
    terminal.press("Ostandard\r").see(&["150"]).lose("│1000 ");
    let scripted = sandbox.run("plot b.las --layout mine").ok().output;
    assert!(scripted.contains("│1000 ") && scripted.contains("SGR gAPI"), "{scripted}");
}

#[test]
fn the_views_share_one_cursor() {
    let sandbox = small_well();
    let mut terminal = Terminal::open(&sandbox, &[], SMALL);
    terminal.see(&["GR gAPI"]).press("tgd1003\r").see(&["MD 1003.00 m  GR 120"]);
    terminal.press("H").see(&["▲ 120"]).press("vk").press("x").see(&["DEPT 1002.00 m"]);
    terminal.press("kt").see(&["MD 1001.00 m  GR 60"]);
}

#[test]
fn depths_can_be_vertical_or_below_the_sea() {
    let sandbox = small_well();
    sandbox.write("survey.csv", "well,MD (m),inclination,azimuth\na,0,60,0\na,2000,60,0\n");
    sandbox.write("heads.csv", "well,x,y,kb (m)\na,0,0,25\n");
    let mut terminal = Terminal::open(&sandbox, &[], SMALL);
    terminal.see(&["GR gAPI"]).press("tggz").see(&["TVD 500.00 m  GR 30"]);
    terminal.press("z").see(&["TVDSS 475.00 m  GR 30"]);
}

#[test]
fn a_polygon_lights_its_samples_and_becomes_a_class() {
    let sandbox = small_well();
    let mut terminal = Terminal::open(&sandbox, &[], SMALL);
    terminal
        .see(&["GR gAPI"])
        .press(":classify")
        .see(&["logs.classify"])
        .press("\x03x")
        .see(&["5 points"]);
    // The pen starts in the middle, on the third sample.
    terminal.press("pHK LL JJ HH \r").see(&["1 inside the polygon"]);
    terminal
        .press("t")
        .see(&["█"])
        .press("P")
        .see(&["sondeo run logs.classify"])
        .press("\r")
        .see(&["inside 1"]);
    assert_eq!(
        sandbox.last_column("sondeo-work/results/001-logs.classify/a.las"),
        [0.0, 0.0, 1.0, 0.0, 0.0]
    );
}

#[test]
fn the_mouse_picks_a_well_and_a_view() {
    let sandbox = Sandbox::with_demo();
    let mut terminal = on_demo(&sandbox, LARGE);
    let click = |column: usize, row: usize| format!("\x1b[<0;{};{}M", column + 1, row + 1);
    terminal.press(&click(4, 4)).see(&["Sondeo  DEMO-3"]);
    let tab = terminal.screen().contents().find("histogram").unwrap();
    terminal.press(&click(tab, 0)).see(&["cumulative %"]);
}

#[test]
fn keys_and_theme_follow_the_configuration() {
    let sandbox = small_well();
    let config = "[theme]\ncolours = \"true\"\npalette.green = \"#010203\"\n[keys]\nshow-histogram = [\"ctrl-g\"]\n";
    sandbox.write("config/sondeo/config.toml", config);
    let mut terminal = Terminal::open(&sandbox, &[], SMALL);
    assert!(colours(terminal.see(&["GR gAPI"]).screen()).contains(&vt100::Color::Rgb(1, 2, 3)));
    terminal.press("\x07").see(&["cumulative %"]);
}

fn colours(screen: &vt100::Screen) -> Vec<vt100::Color> {
    let cells = (0..SMALL.1)
        .flat_map(|row| (0..SMALL.0).filter_map(move |column| screen.cell(row, column)));
    cells
        .flat_map(|cell| [cell.fgcolor(), cell.bgcolor()])
        .filter(|&colour| colour != vt100::Color::Default)
        .collect()
}

#[test]
fn a_plain_terminal_gets_only_what_it_has() {
    let sandbox = Sandbox::with_demo();
    for (variable, value, allowed) in [("NO_COLOR", "1", 0), ("TERM", "xterm", 16)] {
        let mut terminal =
            Terminal::open_with(&sandbox, &[".", "--ascii"], SMALL, &[(variable, value)]);
        terminal.see(&["gAPI"]);
        for (_, keys, sign) in &VIEWS[..7] {
            let screen = terminal.press(keys).see(&[sign]).screen();
            assert!(screen.contents().is_ascii() && !screen.contents().contains("??"));
            assert!(
                colours(screen)
                    .iter()
                    .all(|colour| matches!(colour, vt100::Color::Idx(index) if *index < allowed))
            );
        }
    }
}

#[test]
fn a_key_that_comes_with_a_resize_is_not_held_back() {
    let sandbox = small_well();
    let mut terminal = Terminal::open(&sandbox, &["a.las"], SMALL);
    terminal.see(&["gAPI"]);
    for round in 0..20 {
        terminal.signal("STOP").resize(90 + round, 30).press("i").signal("CONT").see(&["NULL"]);
        terminal.press("t").lose("NULL");
    }
}
