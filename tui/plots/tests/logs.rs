//! Log tracks and correlation panels, from descriptions to cells and pictures.
#![cfg(test)]

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use sondeo_model::plot::{Colour, Correlation, Figure, LineStyle, Scale, Top, Track, Tracks};
use sondeo_model::{Aliases, Curve};
use sondeo_plots::{
    CorrelationPlot, LogPlot, PictureFormat, Prepared, Theme, TrackCursor, conventional_tracks,
};

/// A curve of 100 samples, with one value in its upper half and another in its lower.
fn halves(name: &str, unit: &str, values: [f64; 2]) -> Curve {
    Curve::numeric(name, unit, (0..100).map(|row| values[row / 50]).collect())
}

fn tracks(tracks: Vec<Track>) -> Tracks {
    Tracks::new(Curve::numeric("DEPT", "m", (1000..1100).map(f64::from).collect()), tracks)
}

fn logs(tracks: &Tracks) -> LogPlot {
    LogPlot::new(tracks, &Aliases::default()).unwrap()
}

fn true_colour() -> Theme {
    Theme::detect(&serde_json::from_str(r#"{"colours":"true"}"#).unwrap()).unwrap()
}

/// The cells of a track 20 wide that have a fill of this colour, near its top and near its base.
fn filled(track: Track, colour: Colour) -> [Vec<u16>; 2] {
    let (plot, theme) = (logs(&tracks(vec![track])), true_colour());
    let mut buffer = Buffer::empty(Rect::new(0, 0, 28, 20));
    let drawn = plot.draw(buffer.area, &mut buffer, &plot.whole(), None, &theme);
    let (left, tint) = (drawn.columns[0].1.x, theme.tint(colour, 0.3).unwrap().bg.unwrap());
    [drawn.body.y + 1, drawn.body.bottom() - 2]
        .map(|y| (0..20).filter(|x| buffer[(left + x, y)].bg == tint).collect())
}

#[test]
fn crossover_is_yellow_where_density_lies_left_of_neutron() {
    // Across the track, density is at 0.2 and 0.6, and neutron at 0.5 and 0.25.
    let mut track =
        Track::of([halves("NPHI", "%", [15.0, 30.0]), halves("RHOB", "g/cm3", [2.15, 2.55])]);
    assert_eq!(filled(track.clone(), Colour::Yellow), [(4..10).collect(), vec![]]);
    assert_eq!(filled(track.clone(), Colour::Grey), [vec![], (5..12).collect()]);
    track.lines[1].scale = Some(Scale::linear(2.95, 1.95));
    assert!(filled(track.clone(), Colour::Yellow).concat().is_empty());
    (track.lines[1].scale, track.unfilled) = (None, true);
    assert!(filled(track, Colour::Yellow).concat().is_empty());
}

#[test]
fn a_curve_computed_from_a_prediction_is_drawn_as_its_family_is() {
    let sonic = halves("DT_PS", "us/ft", [90.0; 2]).predicted();
    let density = halves("RHOB", "g/cm3", [2.15, 2.55]);
    let crossover = |density: Curve| {
        let curves = [halves("DEPT", "m", [0.0; 2]), halves("NPHI", "%", [15.0, 30.0]), density];
        let track = conventional_tracks(&curves, &Aliases::default()).remove(0);
        let colour = logs(&tracks(vec![track.clone()])).readout(1000.0).1[0].2;
        (colour, filled(track, Colour::Yellow).concat())
    };
    let derived = density.clone().computed_from([&sonic]);
    assert!(derived.is_predicted());
    assert_eq!(crossover(derived), (Colour::Red, (4..10).collect()));
    assert_eq!(crossover(density.predicted()), (Colour::Orange, vec![]));
}

#[test]
fn a_legend_of_classes_is_read_behind_the_mark_of_a_prediction() {
    let legend = "Predicted, as it is computed from a prediction. 0 = brine, 1 = oil, 2 = gas";
    let fluid = halves("FLUID", "", [0.0, 2.0]).described(legend);
    let plot = logs(&tracks(vec![Track::of([fluid])]));
    assert_eq!([1000.0, 1099.0].map(|depth| plot.readout(depth).1.remove(0).1), ["brine", "gas"]);
}

#[test]
fn clean_gamma_ray_and_washouts_are_shaded() {
    let track = Track::of([
        halves("BS", "in", [12.0; 2]),
        halves("CALI", "in", [11.0, 14.0]),
        halves("GR", "gAPI", [30.0, 120.0]),
    ]);
    assert_eq!(filled(track.clone(), Colour::Yellow), [(4..10).collect(), vec![]]);
    assert_eq!(filled(track, Colour::Brown), [vec![], (12..16).collect()]);
}

#[test]
fn a_band_is_found_by_name_and_converted_with_its_line() {
    let curve = |name, us_ft: f64| halves(name, "us/m", [us_ft / 0.3048; 2]);
    let curves = [
        halves("DEPT", "m", [0.0; 2]),
        curve("DT", 90.0),
        curve("DT_P10", 80.0),
        curve("DT_P90", 110.0),
    ];
    let [track] = &conventional_tracks(&curves, &Aliases::default())[..] else {
        panic!("one track")
    };
    assert_eq!(filled(track.clone(), Colour::Purple)[0], (6..12).collect::<Vec<_>>());
    let plot = logs(&tracks(vec![track.clone()]));
    assert_eq!(plot.readout(1000.0).1[0].1, "90 (80 to 110)");
    assert!((plot.scale_of(TrackCursor::default()).unwrap().end - 40.0 / 0.3048).abs() < 1e-9);
}

#[test]
fn classes_are_named_and_one_flagged_sample_shows() {
    let flag = Curve::numeric("BAD_FLAG", "", (0..100).map(|row| f64::from(row == 77)).collect());
    let described =
        tracks(vec![Track::of([halves("LITH", "", [30000.0, 65000.0])]), Track::of([flag])]);
    let prepared = Prepared::of_figure(&Figure::Tracks(described), &Aliases::default()).unwrap();
    let text = prepared.to_text("", 40, 13, &Theme::plain());
    let row_of = |mark| text.lines().skip(3).position(|line| line.contains(mark));
    assert_eq!(["sandstone", "shale", "░"].map(row_of), [Some(0), Some(5), Some(7)], "{text}");
}

#[test]
fn the_focused_track_is_always_in_view() {
    let plot = logs(&tracks(vec![Track::of([halves("X", "", [1.0, 2.0])]); 12]));
    for track in 0..12 {
        let mut buffer = Buffer::empty(Rect::new(0, 0, 40, 10));
        let drawn = plot.draw(
            buffer.area,
            &mut buffer,
            &plot.whole(),
            Some(TrackCursor { track, line: 0 }),
            &Theme::plain(),
        );
        assert!(
            drawn.columns.len() == 3 && drawn.columns.iter().any(|&(number, _)| number == track)
        );
    }
}

#[test]
fn flattening_hangs_each_well_from_its_top_and_wells_share_a_scale() {
    let well = |name: &str, top: Option<f64>, most| {
        let mut well = tracks(vec![Track::of([halves("X", "m", [0.0, most])])]);
        well.tops.extend(top.map(|depth| Top::new("Sand", depth)));
        (name.to_owned(), well)
    };
    let mut panel = Correlation::new(vec![
        well("A", Some(1010.0), 1.0),
        well("B", Some(1050.0), 5.0),
        well("C", None, 10.0),
    ]);
    panel.flattened_on = Some("SAND".into());
    let plot = CorrelationPlot::new(&panel, &Aliases::default()).unwrap();
    assert_eq!([0, 1, 2].map(|place| plot.well(place).unwrap().1), [1010.0, 1050.0, 1030.0]);
    assert_eq!(
        plot.well(0).unwrap().0.scale_of(TrackCursor::default()),
        Some(Scale::linear(0.0, 10.0))
    );
    let window = plot.whole();
    assert!(
        Prepared::Correlation(plot, window)
            .to_text("", 80, 20, &Theme::plain())
            .contains("C (no top)")
    );
    panel.flattened_on = Some("Shale".into());
    assert!(
        CorrelationPlot::new(&panel, &Aliases::default())
            .err()
            .unwrap()
            .advice()
            .unwrap()
            .ends_with("Sand")
    );
}

#[test]
fn no_size_or_data_panics() {
    let wild = [f64::MAX, f64::MIN, f64::INFINITY, 0.0, 1e-300];
    let data: [&[f64]; 5] = [&[], &[3.0; 20], &[f64::NAN; 3], &wild, &[-1.0, 2.0, 5.0]];
    for (depths, values) in
        data.iter().flat_map(|depths| data.iter().map(move |values| (depths, values)))
    {
        let curve = |name, unit| Curve::numeric(name, unit, values.to_vec());
        let mut mixed = Track::of([
            curve("GR", "gAPI"),
            curve("A", ""),
            curve("B", ""),
            curve("RDEP", "ohm.m"),
            Curve::text("T", "", vec!["井".into()]),
        ]);
        (mixed.lines[1].style, mixed.lines[2].style) =
            (Some(LineStyle::Shaded), Some(LineStyle::Flag));
        mixed.lines[3].band = Some([curve("L", "ohm.m"), curve("H", "ohm.m")]);
        let mut described = Tracks::new(
            Curve::numeric("DEPT", "m", depths.to_vec()),
            vec![mixed, Track::of([]), Track::of([curve("FACIES", "")])],
        );
        (described.lit, described.tops) =
            (Some(curve("S", "")), values.iter().map(|&depth| Top::new("<&>", depth)).collect());
        let panel = Correlation::new(vec![("a".to_owned(), described.clone()); 3]);
        let figures = [Figure::Tracks(described), Figure::Correlation(panel)];
        for plot in figures
            .iter()
            .filter_map(|figure| Prepared::of_figure(figure, &Aliases::default()).ok())
        {
            for (columns, rows) in (0..45)
                .chain([110, 200])
                .flat_map(|columns| [0, 1, 2, 3, 9].map(|rows| (columns, rows)))
            {
                let (mut buffer, theme) =
                    (Buffer::empty(Rect::new(2, 3, columns, rows)), true_colour());
                let drawn = match &plot {
                    Prepared::Logs(logs, window) => logs.draw(
                        buffer.area,
                        &mut buffer,
                        window,
                        Some(TrackCursor { track: 9, line: 9 }),
                        &theme,
                    ),
                    Prepared::Correlation(panel, window) => {
                        panel.draw(buffer.area, &mut buffer, window, Some(2), &theme)
                    }
                    _ => unreachable!(),
                };
                assert!(
                    drawn.columns.iter().all(|(_, column)| column.right() <= buffer.area.right())
                );
            }
            let svg = String::from_utf8(plot.to_picture("", PictureFormat::Svg).unwrap()).unwrap();
            assert!(!svg.contains("NaN") && !svg.contains("<&>"));
        }
    }
}

#[test]
fn a_velocity_over_a_sonic_shares_its_scale() {
    let velocity = halves("VP_SUB", "m/s", [3048.0; 2]);
    for (sonic, shown) in
        [(halves("DT", "us/ft", [80.0; 2]), "100"), (halves("DT", "m/s", [3810.0; 2]), "3048")]
    {
        let plot = logs(&tracks(vec![Track::of([sonic, velocity.clone()])]));
        assert_eq!(plot.readout(1000.0).1[0].1, shown);
    }
}
