//! Log tracks and correlation panels, as the flags describe them.

use sondeo_dashboard::saved_tracks;
use sondeo_model::plot::{Correlation, Figure, Plot, Top, Track, Tracks};
use sondeo_model::{Aliases, Curve, Error, Result, Well, Zone};
use sondeo_plots::conventional_tracks;

use super::{Session, Subject};

const USUAL_PANEL: [&str; 2] = ["gamma-ray", "deep-resistivity"];

#[derive(clap::Args)]
#[group(id = "logs", conflicts_with = "chart")]
#[command(next_help_heading = "Log tracks")]
pub(super) struct Arguments {
    /// The tracks, with + between curves that share one, as in GR,RDEP,DTC+DT_PS [default: a standard log print]
    #[arg(long, value_name = "CURVES", value_delimiter = ',')]
    tracks: Vec<String>,
    /// The tracks of a layout saved in the dashboard's --project
    #[arg(long, value_name = "NAME", conflicts_with = "tracks")]
    layout: Option<String>,
    /// The depth to draw against: tvd needs --deviation, and tvdss that or --heads [default: md]
    #[arg(long, value_name = "AXIS", ignore_case = true)]
    depth_axis: Option<DepthAxis>,
    /// The wells side by side, as they always are in one picture file
    #[arg(long)]
    correlation: bool,
    /// The wells side by side, with this top level
    #[arg(long, value_name = "TOP", requires = "tops")]
    flatten: Option<String>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum DepthAxis {
    Md,
    Tvd,
    Tvdss,
}

impl Arguments {
    /// Each flag, with whether it was given.
    pub(super) fn given(&self) -> [(&str, bool); 5] {
        [
            ("tracks", !self.tracks.is_empty()),
            ("layout", self.layout.is_some()),
            ("depth-axis", self.depth_axis.is_some()),
            ("correlation", self.correlation),
            ("flatten", self.flatten.is_some()),
        ]
    }

    pub(super) fn is_panel(&self) -> bool {
        self.correlation || self.flatten.is_some()
    }

    pub(super) fn plot(
        &self,
        subject: &Subject,
        session: &Session,
        aliases: &Aliases,
    ) -> Result<Plot> {
        let well = &subject.well;
        let tracks = self.chosen(well, session, aliases, Err).and_then(|chosen| {
            let tracks = chosen.unwrap_or_else(|| conventional_tracks(well.curves(), aliases));
            match tracks.iter().all(|track| track.lines.is_empty()) {
                true => Err(Error::new("no curve has readings to plot")),
                false => self.against_depth(subject, tracks, &well.index().unit, aliases),
            }
        });
        Ok(Plot::new(
            &well.name,
            &well.name,
            Figure::Tracks(tracks.map_err(|error| error.in_file(&subject.path))?),
        ))
    }

    /// A well that lacks a curve keeps its place, with that track empty.
    pub(super) fn panel(
        &self,
        subjects: &[Subject],
        session: &Session,
        aliases: &Aliases,
        warn: impl Fn(&str),
    ) -> Result<Plot> {
        let mut panel = Correlation::new(Vec::new());
        for subject @ Subject { path, well, .. } in subjects {
            let lacking = |error: Error| {
                warn(&error.in_file(path).on_one_line());
                Ok(())
            };
            let usual = || {
                USUAL_PANEL
                    .map(|family| Track::of(aliases.find(well.curves(), family).cloned()))
                    .to_vec()
            };
            let tracks = self.chosen(well, session, aliases, lacking)?.unwrap_or_else(usual);
            let tracks =
                self.against_depth(subject, tracks, &subjects[0].well.index().unit, aliases);
            panel.wells.push((well.name.clone(), tracks.map_err(|error| error.in_file(path))?));
        }
        if panel.wells.iter().flat_map(|(_, well)| &well.tracks).all(|track| track.lines.is_empty())
        {
            return Err(Error::new("no well has a curve to plot").remedy("name some with --tracks"));
        }
        panel.space_by(subjects.iter().map(|subject| subject.position));
        panel.flattened_on =
            self.flatten.as_ref().map(|typed| top_called(typed, subjects)).transpose()?;
        let title = panel
            .flattened_on
            .as_ref()
            .map_or("Correlation".to_owned(), |top| format!("Correlation, flattened on {top}"));
        Ok(Plot::new("correlation", title, Figure::Correlation(panel)))
    }

    /// `None` where the flags name no tracks. `lacking` decides whether a missing curve is fatal.
    fn chosen(
        &self,
        well: &Well,
        session: &Session,
        aliases: &Aliases,
        lacking: impl Fn(Error) -> Result<()>,
    ) -> Result<Option<Vec<Track>>> {
        if let Some(layout) = &self.layout {
            return saved_tracks(session.project.clone(), layout, well, aliases).map(Some);
        }
        let curve = |name: &str| match aliases.find(well.curves(), name.trim()) {
            Some(curve) => Ok(Some(curve.clone())),
            None => {
                let names: Vec<&str> =
                    well.curves().iter().map(|curve| curve.name.as_str()).collect();
                lacking(
                    Error::new(format!("there is no curve {name}"))
                        .remedy(format!("one of {}", names.join(", "))),
                )
                .map(|()| None)
            }
        };
        let track = |names: &String| {
            names
                .split('+')
                .filter_map(|name| curve(name).transpose())
                .collect::<Result<Vec<_>>>()
                .map(Track::of)
        };
        (!self.tracks.is_empty()).then(|| self.tracks.iter().map(track).collect()).transpose()
    }

    fn against_depth(
        &self,
        Subject { well, zones, .. }: &Subject,
        mut tracks: Vec<Track>,
        unit: &str,
        aliases: &Aliases,
    ) -> Result<Tracks> {
        let found = |name: &str, remedy: &str| {
            aliases
                .find(well.curves(), name)
                .ok_or_else(|| Error::new(format!("the well has no {name}")).remedy(remedy))
        };
        let depth: &Curve = match self.depth_axis {
            None | Some(DepthAxis::Md) => well.index(),
            Some(DepthAxis::Tvd) => found("TVD", "give its survey with --deviation")?,
            Some(DepthAxis::Tvdss) => found(
                "TVDSS",
                "give its elevation with --heads, or --datum sea-level if its header has it",
            )?,
        };
        tracks.retain(|track| track.lines.len() != 1 || track.lines[0].curve.name != depth.name);
        let converted =
            if depth.unit == unit { Some(depth.clone()) } else { depth.converted_to(unit) };
        let mut tracks = Tracks::new(
            converted.ok_or_else(|| {
                Error::new(format!("{} does not convert to `{unit}`", depth.name))
            })?,
            tracks,
        );
        tracks.tops =
            zones.iter().filter_map(|zone| Top::of(zone, well.index(), &tracks.depth)).collect();
        Ok(tracks)
    }
}

fn top_called(typed: &str, subjects: &[Subject]) -> Result<String> {
    let zones: Vec<Zone> = subjects.iter().flat_map(|subject| subject.zones.clone()).collect();
    let name = Zone::full_name(typed, &zones)?;
    let found = zones.iter().find(|zone| zone.is_called(&name));
    found.map(|zone| zone.name.clone()).ok_or_else(|| {
        let names: Vec<&str> = subjects[0].zones.iter().map(|zone| zone.name.as_str()).collect();
        Error::new(format!("no well has a top {typed}"))
            .remedy(format!("one of {}", names.join(", ")))
    })
}
