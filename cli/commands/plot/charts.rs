//! Crossplots and histograms, as the flags describe them.

use sondeo_model::plot::{Axis, Figure, Plot, Scale};
use sondeo_model::{Aliases, Error, Result};
use sondeo_plots::{Shading, Source, crossplot_of, histogram_of};

use super::Subject;

#[derive(clap::Args)]
#[group(skip)]
#[command(next_help_heading = "Crossplots and histograms")]
pub(super) struct Arguments {
    /// One curve against another, for all the wells together
    #[arg(long, value_name = "X,Y", group = "chart")]
    crossplot: Option<String>,
    /// How often a curve's values occur, for all the wells together
    #[arg(long, value_name = "CURVE", group = "chart")]
    histogram: Option<String>,
    /// density, well, zone, or on a crossplot a curve [default: well for several, else density]
    #[arg(long, alias = "color-by", value_name = "WHAT", requires = "chart")]
    colour_by: Option<String>,
    /// Fit a line through the crossplot, and give its figures
    #[arg(long, requires = "crossplot")]
    regression: bool,
    /// The axes that are logarithmic [default: those of resistivity and permeability]
    #[arg(long, value_name = "AXES", value_parser = ["none", "x", "y", "both"], requires = "chart")]
    log: Option<String>,
    /// The ends of the axis across; they may run backwards
    #[arg(long, value_name = "A..B", allow_hyphen_values = true, requires = "chart")]
    x_range: Option<String>,
    /// The ends of the axis upwards
    #[arg(long, value_name = "A..B", allow_hyphen_values = true, requires = "crossplot")]
    y_range: Option<String>,
}

impl Arguments {
    pub(super) fn is_asked(&self) -> bool {
        self.crossplot.is_some() || self.histogram.is_some()
    }

    pub(super) fn plot(
        &self,
        subjects: &[Subject],
        aliases: &Aliases,
        warn: impl Fn(&str),
    ) -> Result<Plot> {
        let sources: Vec<_> =
            subjects.iter().map(|Subject { well, zones, .. }| Source { well, zones }).collect();
        let title = if let [one] = subjects {
            one.well.name.clone()
        } else {
            format!("{} wells", subjects.len())
        };
        let shading = self.shading(subjects)?;
        if let Some(curve) = &self.histogram {
            let (mut histogram, warnings) =
                histogram_of(&sources, curve.trim(), &shading, aliases)?;
            warnings.iter().for_each(|warning| warn(warning));
            self.adjust(&mut histogram.axis, "x", self.x_range.as_ref())?;
            return Ok(Plot::new("histogram", title, Figure::Histogram(histogram)));
        }
        let pair = self.crossplot.as_ref().and_then(|pair| pair.split_once(','));
        let (x, y) = pair.ok_or_else(|| {
            Error::usage("--crossplot takes two curves").remedy("write it like NPHI,RHOB")
        })?;
        let (mut crossplot, warnings) =
            crossplot_of(&sources, [x.trim(), y.trim()], &shading, aliases)?;
        warnings.iter().for_each(|warning| warn(warning));
        self.adjust(&mut crossplot.x, "x", self.x_range.as_ref())?;
        self.adjust(&mut crossplot.y, "y", self.y_range.as_ref())?;
        crossplot.regression = self.regression;
        Ok(Plot::new("crossplot", title, Figure::Crossplot(crossplot)))
    }

    fn shading(&self, subjects: &[Subject]) -> Result<Shading> {
        Ok(match self.colour_by.as_deref() {
            None if subjects.len() > 1 => Shading::Well,
            None | Some("density") => Shading::Density,
            Some("well") => Shading::Well,
            Some("zone") if subjects.iter().all(|subject| subject.zones.is_empty()) => {
                return Err(
                    Error::usage("there are no zones to colour by").remedy("give them with --tops")
                );
            }
            Some("zone") => Shading::Zone,
            Some(_) if self.histogram.is_some() => {
                return Err(Error::usage("a histogram is coloured by well or zone"));
            }
            Some(curve) => Shading::Curve(curve.to_owned()),
        })
    }

    fn adjust(&self, axis: &mut Axis, name: &str, ends: Option<&String>) -> Result<()> {
        if let Some(axes) = &self.log {
            (axis.logarithmic, axis.scale) = (axes == name || axes == "both", None);
        }
        if let Some(ends) = ends {
            axis.scale = Some(
                Scale::parse(ends, axis.logarithmic)
                    .map_err(|error| error.at(format!("--{name}-range")))?,
            );
        }
        Ok(())
    }
}
