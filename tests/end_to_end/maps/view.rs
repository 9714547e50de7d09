//! Maps as pictures, and in the dashboard.

use super::lattice;
use crate::sandbox::Sandbox;
use crate::terminal::Terminal;

#[test]
fn a_grid_is_drawn_with_north_up_its_contours_and_what_lies_on_it() {
    let sandbox = Sandbox::with_points(lattice(11, 100.0, |_, y| y / 10.0));
    sandbox.write("heads.csv", "well,x,y,kb (m)\nNORTH,100,900,25\nSOUTH,500,100,25\n");
    sandbox.write("lease.csv", "polygon,x,y\n<Lease>,200,400\n<Lease>,800,400\n<Lease>,500,700\n");
    let arguments = "plot points.csv lease.csv --heads heads.csv --contours 25";
    let text = sandbox.run(&format!("{arguments} --width 100 --height 30")).ok().output;
    let rows: Vec<&str> = text.lines().filter(|line| line.contains(['┤', '│'])).collect();
    assert!(
        text.find("NORTH") < text.find("SOUTH") && text.contains("contours every 25"),
        "{text}"
    );
    assert!(rows[0].contains('█') && !rows[rows.len() - 1].contains('█'), "{text}");
    // A square is twice as many cells across as down.
    assert_eq!(
        rows[0].chars().skip_while(|c| !['┤', '│'].contains(c)).count() - 1,
        2 * rows.len(),
        "{text}"
    );
    sandbox.run(&format!("{arguments} -o map.svg")).ok();
    assert!(
        [">75<", "&lt;Lease&gt;", "NORTH"]
            .iter()
            .all(|part| sandbox.read("map.svg").contains(part))
    );
    sandbox.run("plot points.csv --value v").ends(1, &["points.csv", "one of u"]);
}

#[test]
fn enter_opens_a_well_or_a_section_and_polygons_come_back() {
    let sandbox = Sandbox::with_demo();
    let mut terminal = Terminal::open(&sandbox, &["."], (150, 44));
    terminal.press("gm").see(&["Map", "cube", "•DEMO-8", "inline 150, crossline 250"]);
    terminal.press("]").see(&["x 498070 y 6001040  inline 171, crossline 211  DEMO-2"]);
    terminal.press("\r").see(&["DEMO-2", "GR gAPI"]).press("gms").see(&["cube.sgy: inline 171"]);
    terminal.press("0oduna.csv\r").see(&["contours every"]).press("Ofaults/duna\r").see(&["Fault"]);
    terminal.press("p LL JJ\rlead\r").see(&["lead 1", "001-lead.csv"]);
    let [x, y] =
        ["x", "y"].map(|column| sandbox.cells("sondeo-work/polygons/001-lead.csv", column));
    assert!(
        x[0] == 498_070.0
            && x[1] == x[2]
            && y[0] == y[1]
            && ((x[1] - x[0]) / (y[1] - y[2]) - 1.0).abs() < 1e-4,
        "{x:?} {y:?}"
    );
    terminal.press(":maps.area\r").see(&["001-lead.csv"]).press("\r").see(&["km2"]).press("q");
    assert_eq!(terminal.ended(), 0);

    let mut terminal = Terminal::open(&sandbox, &["."], (150, 44));
    terminal.press("0").see(&["lead 1"]).press("uu").lose("lead 1").press("U").see(&["lead 1"]);
}
