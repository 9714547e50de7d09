//! What is said of the files in a folder that are not read.

use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};
use std::os::unix::process::CommandExt;
use std::process::Command;

use crate::sandbox::{PROGRAM, Ran, Sandbox};
use crate::terminal::{LARGE, Terminal};

/// The central directory of a zip archive with one file.
fn zip_of(name: &str) -> Vec<u8> {
    [b"PK\x03\x04PK\x01\x02", &[0; 24][..], &[name.len() as u8], &[0; 17], name.as_bytes()].concat()
}

/// `d` has a well, a volume, tops, and files that are no data.
fn with_folder() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write_las("d/a", "DEPT.m GR.gAPI", "1 50; 2 60; 3 70");
    sandbox.write_cube("d/cube.sgy", [3, 3], |_, ms| (ms / 9.0).sin());
    sandbox.write("d/tops.csv", "NAME,MD (m)\nUpper,1\nLower,2\n");
    for (name, content) in [
        ("README", "Wells of 2019\n1 2 3\n4 5 6\n"),
        (
            "notes.txt",
            "To do\n1. Ask for the sonic\n2. Check the datum\nThe logs were run in 2019 by the operator.\n",
        ),
        ("plot.png", "\0\0"),
        ("fit.py", "1, 2\n3, 4\n"),
        ("g.made-by.json", "{}"),
        ("a.las.bak", &sandbox.read("d/a.las")),
        ("~$core.xlsx", "\0"),
        ("report.pdf.gz", "\x1f"),
        (".hidden.zip", "PK"),
        ("sub/b.zip", "PK"),
    ] {
        sandbox.write(&format!("d/{name}"), content);
    }
    sandbox.write("d/reports.zip", zip_of("report.pdf"));
    sandbox
}

fn left_out(ran: &Ran) -> Vec<&str> {
    let named = ran.errors.lines().filter_map(|line| line.split_once(": left out, because"));
    named.map(|(start, _)| start.trim_start_matches("warning: d/")).collect()
}

#[test]
fn data_that_is_not_read_is_named_where_its_kind_is_wanted() {
    let sandbox = with_folder();
    assert!(left_out(&sandbox.run("info d").ok()).is_empty());
    sandbox.write("d/well.las.gz", b"\x1f\x8b\x08\0");
    sandbox.write("d/well.zip", zip_of("well.las"));
    sandbox.write("d/core.xlsx", zip_of("xl/workbook.xml"));
    sandbox.write("d/far.sgy.gz", b"\x1f\x8b\x08\0");
    sandbox.write("d/top.gri", b"\0\0\0\x20");
    sandbox.write("d/cut.txt", "DEPT,GR,RHOB\n1,50,2.2\n2,60,2.3\n3,70,2.3,9,9\n4,80,2.1\n5\n");
    sandbox.write("d/B-2", sandbox.read("d/a.las"));
    symlink("/nowhere/at/all", sandbox.path("d/share")).unwrap();
    let of_wells = ["B-2", "core.xlsx", "cut.txt", "share", "well.las.gz", "well.zip"];
    let all = [
        "B-2",
        "core.xlsx",
        "cut.txt",
        "far.sgy.gz",
        "share",
        "top.gri",
        "well.las.gz",
        "well.zip",
    ];
    sandbox.write(
        "f.toml",
        "version = 1\n[[step]]\noperation = 'logs.statistics'\ninputs = ['d']\noutput = 's.csv'",
    );
    for (command, named) in [
        ("info d", &all[..]),
        ("run logs.statistics d", &of_wells),
        ("plot d", &of_wells),
        ("flow f.toml", &of_wells),
        // A step that is skipped still leaves them out.
        ("flow f.toml", &of_wells),
        ("run attributes.energy d", &["far.sgy.gz", "share"]),
    ] {
        assert_eq!(left_out(&sandbox.run(command).ok()), named, "{command}");
    }
    let ran =
        sandbox.run("run logs.statistics d --json").ends(0, &["broken link to /nowhere/at/all"]);
    assert!(ran.json()[0]["warnings"].to_string().contains("d/well.zip: left out"));
    // The remedy of naming the file.
    let ran = sandbox.run("info d d/B-2 d/cut.txt --json").ends(1, &["cut.txt, line"]);
    assert!(ran.output.contains("d/B-2") && !left_out(&ran).contains(&"B-2"));

    let mut terminal = Terminal::open(&sandbox, &["d"], LARGE);
    terminal.see(&["8 files are left out", "core.xlsx", "well.zip"]);
    assert_eq!(terminal.press("q").ended(), 0);
}

#[test]
fn a_damaged_table_is_named_in_a_run_on_tables() {
    let sandbox = Sandbox::new();
    sandbox.write("d/a.csv", "name,x (m),y (m)\nA,0,0\nA,1000,0\nA,1000,1000\nA,0,0\n");
    sandbox.write("d/b.csv", "name,x (m),y (m)\nB,0,0\nB,1000,0,7,7\nB,1000\nB,0,0\n");
    assert_eq!(left_out(&sandbox.run("run maps.area d").ok()), ["b.csv"]);
}

#[test]
fn what_we_may_not_read_is_named() {
    let sandbox = with_folder();
    sandbox.write("d/survey.dev", "MD INC AZI\n0 0 0\n100 1 5\n");
    sandbox.write("d/c.las", sandbox.read("d/a.las"));
    let set_mode = |name: &str, mode| {
        std::fs::set_permissions(sandbox.path(name), PermissionsExt::from_mode(mode)).unwrap();
    };
    ["d/survey.dev", "d/c.las", "d/sub", "d/plot.png"].iter().for_each(|name| set_mode(name, 0));
    let mut command = sandbox.command("info d");
    // Root may read anything, so it hands the work to nobody, with a program that nobody can reach.
    if sandbox.path("").metadata().unwrap().uid() == 0 {
        let copy = sandbox.path("sondeo");
        Ran::of(Command::new("cp").arg(PROGRAM).arg(&copy)).ok();
        set_mode("", 0o755);
        command = Command::new(copy);
        command.args(["info", "d"]).current_dir(sandbox.path("")).envs(sandbox.environment());
        command.uid(65534).gid(65534);
    }
    let ran = Ran::of(&mut command).ends(1, &["d/c.las: you may not read it"]);
    set_mode("d/sub", 0o755);
    assert_eq!(left_out(&ran), ["sub", "survey.dev"]);
    assert!(ran.output.contains("d/a.las"));
}
