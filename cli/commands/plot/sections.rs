//! Seismic sections and maps, as the flags describe them.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use sondeo_engine::seismic::{Cut, Cutting, Direction, Picked, Scene, Site, Traverse, Volume};
use sondeo_engine::{Loaded, Options};
use sondeo_model::plot::{Arrangement, Figure, Palette, Plot, Scale, Section, TraceStyle};
use sondeo_model::{Error, Quantity, QuantityRange, Result};

use crate::console::Console;

const MOST_VOLUMES: usize = 4;

#[derive(clap::Args, Default, PartialEq)]
#[group(id = "section", conflicts_with_all = ["chart", "logs"])]
#[command(next_help_heading = "Seismic")]
pub(super) struct Arguments {
    /// This inline, or only these inlines [default: the middle one, or the line that there is]
    #[arg(long, value_name = "N|A..B", allow_hyphen_values = true)]
    inline: Option<String>,
    /// This crossline, or only these crosslines or CDPs. With one inline too: the gather there
    #[arg(long, alias = "cdp", value_name = "N|A..B", allow_hyphen_values = true)]
    crossline: Option<String>,
    /// Only these two-way times; bare numbers are in ms. A volume in depth takes --depth
    #[arg(long, value_name = "A..B", allow_hyphen_values = true)]
    time: Option<String>,
    /// Of gathers: a section or map of the Nth trace of each
    #[arg(long, value_name = "N")]
    member: Option<u32>,
    /// A map at this time or depth
    #[arg(long, value_name = "Z", allow_hyphen_values = true, group = "cut")]
    slice: Option<String>,
    /// A map along this horizon
    #[arg(long, value_name = "FILE", group = "cut")]
    along: Option<PathBuf>,
    /// How far below that horizon; negative is above
    #[arg(long, value_name = "Z", allow_hyphen_values = true, requires = "along")]
    shift: Option<String>,
    /// A line through wells of --heads or of the files given, or bins as INLINE:CROSSLINE
    #[arg(long, value_name = "STOP,...", value_delimiter = ',', group = "cut")]
    through: Vec<String>,
    /// The time-frequency panel of the trace at --inline and --crossline
    #[arg(long, group = "cut", conflicts_with_all = ["rgb", "blend", "over"])]
    panel: bool,
    /// A horizon, faults or, on a slice, polygons to draw over it; may be repeated
    #[arg(long, value_name = "FILE", visible_aliases = ["faults", "polygons"])]
    horizon: Vec<PathBuf>,
    /// The second volume in colour over the first, not beside it
    #[arg(long, group = "mixing")]
    over: bool,
    /// Three volumes as red, green and blue
    #[arg(long, group = "mixing")]
    blend: bool,
    /// The magnitudes of three frequencies as red, green and blue
    #[arg(long, value_name = "F,F,F", value_delimiter = ',', group = "mixing")]
    rgb: Vec<String>,
    /// One scale for the three, not one each
    #[arg(long, requires = "mixing", conflicts_with = "over")]
    shared_scale: bool,
    /// The STFT's window for --rgb and --panel [default: 42ms]
    #[arg(long, value_name = "LENGTH")]
    window: Option<String>,
    /// How traces are drawn [default: density]
    #[arg(long, value_name = "STYLE", value_parser = ["density", "wiggle", "both"])]
    traces: Option<String>,
    /// The colours of the last volume [default: what suits it]
    #[arg(long, value_name = "NAME", value_parser = ["blue-white-red", "grey", "ramp"])]
    palette: Option<String>,
    /// The ends of its colour bar [default: around 99% of the values in view]
    #[arg(long, alias = "color-range", value_name = "A..B", allow_hyphen_values = true)]
    colour_range: Option<String>,
    /// Above 1, colours and wiggles reach their ends sooner
    #[arg(long, value_name = "N")]
    gain: Option<f64>,
    /// Draw peaks as troughs
    #[arg(long)]
    reverse_polarity: bool,
}

impl Arguments {
    pub(super) fn is_asked(&self) -> bool {
        *self != Self::default()
    }

    pub(super) fn warn_of_unused_flags(&self, is_map: bool, console: &Console) {
        let has_no_spectrum = self.window.is_some() && !self.panel && self.rgb.is_empty();
        console.warn_of_no_effect(&[("window", has_no_spectrum)], "it is for --rgb and --panel");
        let of_sections = [
            ("inline", self.inline.is_some()),
            ("crossline", self.crossline.is_some()),
            ("member", self.member.is_some()),
            ("traces", self.traces.is_some()),
        ];
        if is_map {
            console.warn_of_no_effect(&of_sections, "a base map shows no traces");
        }
    }

    pub(super) fn mixes_volumes(&self) -> bool {
        self.over || self.blend
    }

    pub(super) fn typed_time(&self) -> Option<(String, String)> {
        Some(("time".to_owned(), self.time.clone()?))
    }

    /// One picture of these volumes, on the bins and samples of the first.
    pub(super) fn plot(
        &self,
        paths: &[PathBuf],
        sites: &[Site],
        options: &Options,
        console: &Console,
    ) -> Result<Plot> {
        self.check_count(paths.len())?;
        let volumes = paths
            .iter()
            .map(|path| told(path, Volume::open(path, options), console))
            .collect::<Result<Vec<_>>>()?;
        let (volume, others) = (&volumes[0], volumes[1..].iter().collect::<Vec<_>>());
        sites
            .iter()
            .find_map(|site| site.doubt_on(volume.outline()))
            .inspect(|doubt| console.warn(doubt));
        let sites = &sites.iter().map(|site| site.on(volume.outline())).collect::<Vec<_>>();
        let picked =
            |path: &PathBuf| told(path, Picked::read(path, volume.outline(), options), console);
        let along = self.along.as_ref().map(picked).transpose()?;
        let in_volume = |error: Error| error.in_file(volume.path());
        let scene = self.scene(volume, along, sites, options).map_err(in_volume)?;
        let cutting = if self.panel {
            Cutting::panel(&scene, volume)
        } else {
            Cutting::read(&scene, volume, &others, &|| false)
        };
        let mut cutting = cutting.map_err(in_volume)?;
        if self.panel {
            cutting.overlay_panel(sites);
        } else {
            cutting.overlay(&self.horizon.iter().map(picked).collect::<Result<Vec<_>>>()?, sites);
        }
        self.style(&mut cutting.section)?;
        let name = volume.path().file_stem().unwrap_or_default().to_string_lossy();
        Ok(Plot::new(name, cutting.title, Figure::Section(cutting.section)))
    }

    fn check_count(&self, volumes: usize) -> Result<()> {
        let (allowed, what) = match self {
            Self { over: true, .. } => (2..=2, "--over takes two volumes"),
            Self { blend: true, .. } => (3..=3, "--blend takes three volumes"),
            _ if self.panel || !self.rgb.is_empty() => (1..=1, "--panel and --rgb take one volume"),
            _ => (1..=MOST_VOLUMES, "a picture takes up to four volumes"),
        };
        allowed
            .contains(&volumes)
            .then_some(())
            .ok_or_else(|| Error::usage(format!("{what}, not {volumes}")))
    }

    fn scene(
        &self,
        volume: &Volume,
        along: Option<Picked>,
        sites: &[Site],
        options: &Options,
    ) -> Result<Scene> {
        let (outline, mut scene) = (volume.outline(), Scene::new(volume.outline()));
        let length = |text: &String| text.parse::<Quantity>()?.value_in(&outline.unit);
        scene.show(Direction::Sample, options.window(outline, true)?);
        let inline = choose(&mut scene, Direction::Inline, self.inline.as_deref())?;
        let crossline = choose(&mut scene, Direction::Crossline, self.crossline.as_deref())?;
        if let Some(member) = self.member {
            scene.go_to(Direction::Offset, member.into())?;
        }
        let cut = match (&self.slice, along, inline, crossline) {
            _ if self.panel => scene.cut().clone(),
            (Some(_), _, true, _)
            | (Some(_), _, _, true)
            | (_, Some(_), true, _)
            | (_, Some(_), _, true) => {
                return Err(Error::usage("a map takes a range of lines, not one")
                    .remedy("write it like 100..150"));
            }
            (Some(level), ..) => {
                scene.go_to(Direction::Sample, length(level)?).map(|()| Cut::Slice)?
            }
            (_, Some(horizon), ..) => Cut::Horizon(Arc::new(horizon)),
            _ if !self.through.is_empty() => {
                Cut::Traverse(Arc::new(Traverse::through(&self.through, &outline.survey, sites)?))
            }
            (.., true, true) => Cut::Gather,
            (.., true, _) if outline.survey.crosslines.count > 1 || outline.fold == 1 => {
                Cut::Inline
            }
            (.., true) if outline.survey.inlines.count > 1 || outline.fold == 1 => Cut::Crossline,
            _ if self.member.is_some() && outline.survey.crosslines.count == 1 => Cut::Crossline,
            _ if self.member.is_some() => Cut::Inline,
            _ => scene.cut().clone(),
        };
        scene.set_cut(cut)?;
        scene.shift = self.shift.as_ref().map_or(Ok(0.0), length)?;
        scene.taper = self.window.as_ref().map_or(Ok(scene.taper), length)?;
        if !self.rgb.is_empty() {
            scene.set_blend(&self.rgb.join(","))?;
        }
        Ok(scene)
    }

    pub(super) fn overlays(&self) -> &[PathBuf] {
        &self.horizon
    }

    pub(super) fn style(&self, section: &mut Section) -> Result<()> {
        let look = &mut section.look;
        look.arrangement = match self {
            Self { shared_scale: true, .. } => Arrangement::SharedBlend,
            Self { blend: true, .. } => Arrangement::Blend,
            Self { over: true, .. } => Arrangement::Over,
            _ => look.arrangement,
        };
        look.traces = match self.traces.as_deref() {
            Some("wiggle") => TraceStyle::Wiggle,
            Some("both") => TraceStyle::Both,
            _ => TraceStyle::Density,
        };
        (look.gain, look.reversed) = (self.gain.unwrap_or(1.0), self.reverse_polarity);
        if !(1e-6..=1e6).contains(&look.gain) {
            return Err(Error::usage("--gain must be above zero, and at most a million"));
        }
        let scale = self.colour_range.as_ref().map(|ends| Scale::parse(ends, false)).transpose();
        let palette = self.palette.as_deref().map(|name| match name {
            "grey" => Palette::Grey,
            "ramp" => Palette::Ramp,
            _ => Palette::BlueWhiteRed,
        });
        section.recolour(palette, scale.map_err(|error| error.at("--colour-range"))?);
        Ok(())
    }
}

/// Goes to one line, and says so; or keeps a range of them in view.
fn choose(scene: &mut Scene, direction: Direction, text: Option<&str>) -> Result<bool> {
    let (steps, label) = (scene.steps(direction), scene.label(direction));
    match text {
        None => Ok(false),
        Some(range) if range.contains("..") => {
            let (low, high) = range.parse::<QuantityRange>()?.ends_in("")?;
            let indices = Some(steps.within(low, high)).filter(|indices| !indices.is_empty());
            let none = || {
                Error::new(format!("no {label} lies in {range}")).remedy(format!("it has {steps}"))
            };
            scene.show(direction, indices.ok_or_else(none)?);
            Ok(false)
        }
        Some(number) => {
            scene.go_to(direction, number.parse::<Quantity>()?.value_in("")?).map(|()| true)
        }
    }
}

pub(super) fn told<T>(path: &Path, loaded: Result<Loaded<T>>, console: &Console) -> Result<T> {
    loaded.inspect(|loaded| console.warn_about(path, &loaded.warnings)).map(|loaded| loaded.value)
}
