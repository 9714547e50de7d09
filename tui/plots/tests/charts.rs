//! Crossplots, histograms and tables, from wells to cells and pictures.
#![cfg(test)]

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use sondeo_model::plot::{Axis, Crossplot, Figure, Histogram, Listing, Scale, Series};
use sondeo_model::{Aliases, Curve, Well, Zone};
use sondeo_plots::{
    HistogramPlot, Marks, PictureFormat, Prepared, ScatterPlot, Shading, Source, Theme,
    crossplot_of, histogram_of,
};

fn curve(values: &[f64]) -> Curve {
    Curve::numeric("V", "", values.to_vec())
}

fn prepared(figure: &Figure) -> Prepared {
    Prepared::of_figure(figure, &Aliases::default()).unwrap()
}

fn text(figure: &Figure, columns: u16, rows: u16) -> String {
    prepared(figure).to_text("", columns, rows, &Theme::plain())
}

fn well(name: &str, resistivity: &str, density: (&str, f64)) -> Well {
    let log = |name, unit, at: &dyn Fn(f64) -> f64| {
        Curve::numeric(name, unit, (0..300).map(|n| at(n.into())).collect())
    };
    let classes = (0..300).map(|n| ["sand", "shale", ""][n / 100].to_owned()).collect();
    let curves = vec![
        log("DEPT", "m", &|n| 1000.0 + n / 2.0),
        log(resistivity, "ohm.m", &|n| 1.0 + n * n / 500.0),
        log("RHOB", density.0, &|n| density.1 * (2.0 + n / 1000.0 + n * 7.0 % 11.0 / 100.0)),
        Curve::text("LITH", "", classes),
    ];
    Well::new(name, curves).unwrap()
}

#[test]
fn wells_are_brought_to_one_unit_or_left_out() {
    let wells = [
        well("A", "RDEP", ("g/cm3", 1.0)),
        well("B", "ILD", ("kg/m3", 1e3)),
        well("C", "ILD", ("cps", 1.0)),
    ];
    let zones = [Zone::new("Group", "", 1000.0, 1100.0), Zone::new("Sand", "", 1010.0, 1020.0)];
    let sources = wells.each_ref().map(|well| Source { well, zones: &zones });
    let plot =
        |sources, y, shading| crossplot_of(sources, ["RDEP", y], &shading, &Aliases::default());
    let (by_well, warnings) = plot(&sources, "RHOB", Shading::Well).unwrap();
    assert!(by_well.x.logarithmic && by_well.y.label == "RHOB (g/cm3)");
    assert!((by_well.series[1].y.numbers().unwrap()[0] - 2.0).abs() < 1e-12);
    assert!(by_well.series.len() == 2 && warnings[0].starts_with("C is left out"));
    let (by_zone, _) = plot(&sources, "RHOB", Shading::Zone).unwrap();
    let sizes: Vec<_> = by_zone.series.iter().map(|s| (s.label.as_str(), s.x.len())).collect();
    assert_eq!(sizes, [("Group", 360), ("Sand", 40), ("no zone", 200)]);
    let classes = || Shading::Curve("LITH".into());
    assert_eq!(plot(&sources, "RHOB", classes()).unwrap().0.series.len(), 3);
    assert_eq!(plot(&sources[..1], "RHOB", classes()).unwrap().0.series[0].x.len(), 300);
    let error = plot(&sources, "GR", Shading::Density).unwrap_err();
    assert!(error.advice().unwrap().ends_with("DEPT, RDEP, RHOB, ILD"));
}

#[test]
fn the_line_is_fitted_in_the_space_of_the_axes() {
    // By hand, on (1, 1), (2, 3), (3, 2), (4, 4): Sxx = Syy = 5 and Sxy = 4.
    let (x, y) = (curve(&[1.0, 2.0, 3.0, 4.0, 5.0]), curve(&[10.0, 1e3, 100.0, 1e4, f64::NAN]));
    let mut plot =
        Crossplot::new(Axis::linear("x"), Axis::logarithmic("y"), vec![Series::points("", x, y)]);
    plot.regression = true;
    plot.x.scale = Some(Scale::linear(5.0, 0.0));
    plot.polygon = vec![[1.5, 50.0], [3.5, 50.0], [3.5, 2e3], [1.5, 2e3]];
    let [x, y] = ScatterPlot::new(&plot).value_at([0.2, 1.0 / 3.0]);
    assert!((x - 4.0).abs() < 1e-9 && (y - 100.0).abs() < 1e-9);
    let text = text(&Figure::Crossplot(plot), 80, 24);
    assert!(
        text.contains("log10(y) = 0.8 x + 0.5, r = 0.800, n = 4  2 inside the polygon"),
        "{text}"
    );
}

#[test]
fn statistics_cover_values_off_the_axis() {
    // By hand: the squared deviations sum to 32, and the root of 32 / 7 is 2.138.
    let mut axis = Axis::linear("v");
    axis.scale = Some(Scale::linear(3.0, 7.0));
    let values = curve(&[2.0, 4.0, 4.0, 4.0, f64::NAN, 5.0, 5.0, 7.0, 9.0]);
    let text = text(&Figure::Histogram(Histogram::new(axis, vec![("a".into(), values)])), 80, 24);
    let figures: Vec<_> = text.lines().last().unwrap().split_whitespace().skip(2).collect();
    assert_eq!(figures, ["8", "5", "2.138", "2", "3.4", "4.5", "7.6", "9", "2"]);
}

#[test]
fn each_chart_at_two_sizes() {
    let (well, aliases) = (well("A", "RDEP", ("g/cm3", 1.0)), Aliases::default());
    let sources = [Source { well: &well, zones: &[] }];
    let crossplot = |shading| {
        Figure::Crossplot(crossplot_of(&sources, ["RDEP", "RHOB"], &shading, &aliases).unwrap().0)
    };
    let histogram = histogram_of(&sources, "RHOB", &Shading::Density, &aliases).unwrap().0;
    for (name, figure) in [
        ("classes", crossplot(Shading::Curve("LITH".into()))),
        ("density", crossplot(Shading::Density)),
        ("histogram", Figure::Histogram(histogram)),
        ("table", Figure::Table(Listing::new(well.curves().to_vec()))),
    ] {
        insta::assert_snapshot!(name, text(&figure, 80, 24) + &text(&figure, 24, 12));
    }
}

#[test]
fn no_size_or_data_panics() {
    let coloured =
        Theme::detect(&serde_json::from_str(r#"{"colours":"16","ascii":true}"#).unwrap()).unwrap();
    let wild = [f64::MAX, f64::MIN, f64::INFINITY, 0.0, 1e-300];
    let data: [&[f64]; 5] = [&[], &[3.0; 20], &[f64::NAN; 3], &wild, &[-1.0, 2.0, 5.0]];
    for (values, axis) in
        data.iter().flat_map(|&v| [(v, Axis::linear("x")), (v, Axis::logarithmic("x"))])
    {
        let (v, at) = (curve(values), values.first().copied().unwrap_or(0.5));
        let series = vec![
            Series::points("a", v.clone(), v.clone()),
            Series::line("b", v.clone(), v.clone()),
        ];
        let mut crossplot = Crossplot::new(axis.clone(), axis.clone(), series);
        (crossplot.regression, crossplot.polygon) = (true, vec![[at, 1.0], [2.0, at]]);
        let histogram =
            Histogram::new(axis, vec![("a".into(), v.clone()), ("b".into(), curve(&[1.0]))]);
        let (scatter, bars) = (ScatterPlot::new(&crossplot), HistogramPlot::new(&histogram));
        let table = Figure::Table(Listing::new(vec![v.clone(), curve(&[]), v]));
        let plots = [Figure::Crossplot(crossplot), Figure::Histogram(histogram), table]
            .each_ref()
            .map(prepared);
        let mut marks = Marks::default();
        (marks.pen, marks.sample, marks.corners) = (Some([at; 2]), Some([at; 2]), vec![[1.0; 2]]);
        for (columns, rows) in (0..30).flat_map(|columns| (0..12).map(move |rows| (columns, rows)))
        {
            let mut buffer = Buffer::empty(Rect::new(2, 3, columns, rows));
            scatter.draw(buffer.area, &mut buffer, &marks, &Theme::plain());
            bars.draw(buffer.area, &mut buffer, Some(at), &Theme::plain());
            assert!(
                plots.iter().all(|plot| plot.to_text("µ", columns, rows, &coloured).is_ascii())
            );
        }
        for plot in &plots {
            let svg = String::from_utf8(plot.to_picture("", PictureFormat::Svg).unwrap()).unwrap();
            assert!(!svg.contains("NaN"));
        }
    }
}

#[test]
fn a_crowded_cell_shows_its_commonest_series_and_marks_leave_the_axes_still() {
    let cloud =
        |name, count| Series::points(name, curve(&vec![1.0; count]), curve(&vec![1.0; count]));
    let mut axis = Axis::linear("v");
    axis.scale = Some(Scale::linear(0.0, 10.0));
    let plot =
        ScatterPlot::new(&Crossplot::new(axis.clone(), axis, vec![cloud("a", 5), cloud("b", 4)]));
    let draw = |marks: &Marks| {
        let mut buffer = Buffer::empty(Rect::new(0, 0, 60, 20));
        let body = plot.draw(buffer.area, &mut buffer, marks, &Theme::plain());
        let inside: String = body.positions().map(|at| buffer[at].symbol()).collect();
        (body, inside, buffer.content.iter().map(|cell| cell.symbol()).collect::<String>())
    };
    let mut marks = Marks::default();
    let (body, inside, _) = draw(&marks);
    assert_eq!(inside.trim(), "o");
    (marks.pen, marks.sample, marks.corners) = (Some([7.5, 8.0]), Some([1.0; 2]), vec![[3.0; 2]]);
    let (marked_body, inside, whole) = draw(&marks);
    assert!(marked_body == body && whole.contains("┼ 7.5, 8"));
    assert!(["┼", "◉", "◆"].iter().all(|mark| inside.contains(mark)));
}

#[test]
fn only_parts_of_a_whole_are_stacked() {
    let mut histogram =
        Histogram::new(Axis::linear("v"), vec![("a".to_owned(), curve(&[1.0; 25])); 4]);
    assert!(text(&Figure::Histogram(histogram.clone()), 80, 24).contains("% of each set"));
    histogram.stacked = true;
    let piled = text(&Figure::Histogram(histogram), 80, 24);
    assert!(
        piled.contains("samples")
            && piled.lines().nth(2).unwrap().trim_start().starts_with("100 ┤"),
        "{piled}"
    );
}
