//! How the samples in view are shown.

use sondeo_engine::seismic::Site;
use sondeo_model::plot::{Arrangement, Palette, TraceStyle};
use sondeo_model::{Error, Result};
use sondeo_plots::SectionPlot;

use super::Viewer;
use crate::keys::Action;
use crate::views::Plot;

const GAIN_STEP: f64 = std::f64::consts::SQRT_2;

impl Viewer {
    /// The section, and any time-frequency panel. Fails until the first read, or as that did.
    pub(crate) fn plots(&mut self, sites: &[Site]) -> Result<(Plot, Option<SectionPlot>)> {
        let read = self
            .section
            .as_mut()
            .ok_or_else(|| Error::new("Reading…"))?
            .as_mut()
            .map_err(|error| error.clone())?;
        read.overlay(
            self.layers.iter().filter(|layer| !layer.hidden).map(|layer| &*layer.picked),
            sites,
        );
        let section = &mut read.section;
        let arrangement = match (self.look.arrangement, section.layers.len(), read.scene.blend) {
            (Arrangement::SharedBlend, _, Some(_))
            | (Arrangement::Over, 2, None)
            | (Arrangement::Blend | Arrangement::SharedBlend, 4, None) => self.look.arrangement,
            (.., Some(_)) => Arrangement::Blend,
            _ => Arrangement::Beside,
        };
        section.look = self.look;
        section.look.arrangement = arrangement;
        // Three attributes are blended without the amplitudes. The samples are too many to copy.
        let colours: Vec<_> =
            section.layers.iter().map(|layer| (layer.palette, layer.scale)).collect();
        let left_out = (section.layers.len() == 4 && arrangement != Arrangement::Beside)
            .then(|| section.layers.remove(0));
        section.recolour(self.palette, self.scale);
        let plot = SectionPlot::new(section);
        section.layers.splice(0..0, left_out);
        section
            .layers
            .iter_mut()
            .zip(colours)
            .for_each(|(layer, colours)| (layer.palette, layer.scale) = colours);
        let plot = Plot::section(&read.title, plot?);
        self.panel.iter_mut().for_each(|panel| panel.overlay_panel(sites));
        Ok((plot, self.panel().map(|(_, panel)| SectionPlot::new(panel)).transpose()?))
    }

    /// The time-frequency panel that is shown, under its title.
    pub(crate) fn panel(&self) -> Option<(&str, &sondeo_model::plot::Section)> {
        let panel = self.panel.as_ref().filter(|_| self.has_panel)?;
        Some((&panel.title, &panel.section))
    }

    /// Changes how the samples are shown, where that is what the action does.
    pub(crate) fn restyle(&mut self, action: Action) -> bool {
        use Arrangement::{Beside, Blend, Over, SharedBlend};
        fn after<T: Copy + PartialEq>(now: T, all: &[T]) -> T {
            all[(all.iter().position(|&other| other == now).unwrap_or(0) + 1) % all.len()]
        }
        let look = &mut self.look;
        match action {
            Action::MoreGain | Action::LessGain => {
                let steps = look.gain.log(GAIN_STEP).round()
                    + if action == Action::MoreGain { 1.0 } else { -1.0 };
                (look.gain, self.scale) = (GAIN_STEP.powf(steps.clamp(-10.0, 20.0)), None);
            }
            Action::ReversePolarity => look.reversed ^= true,
            Action::NextTraceStyle => {
                look.traces =
                    after(look.traces, &[TraceStyle::Density, TraceStyle::Wiggle, TraceStyle::Both])
            }
            Action::NextPalette => {
                self.palette = after(
                    self.palette,
                    &[None, Some(Palette::Grey), Some(Palette::Ramp), Some(Palette::BlueWhiteRed)],
                )
            }
            Action::NextArrangement => {
                let all: &[Arrangement] = match self.attributes.len() {
                    _ if self.scene.blend.is_some() => &[Blend, SharedBlend],
                    3 => &[Beside, Blend, SharedBlend],
                    _ => &[Beside, Over],
                };
                look.arrangement = after(look.arrangement, all);
            }
            Action::TogglePanel => {
                (self.has_panel, self.panel, self.ordered_panel) = (!self.has_panel, None, None)
            }
            _ => return false,
        }
        true
    }
}
