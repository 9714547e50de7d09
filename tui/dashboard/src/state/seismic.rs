//! The seismic view: opening volumes, reading them in the background, and its keys.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use sondeo_engine::seismic::{Cut, Direction, Site, Traverse, Volume};
use sondeo_engine::{Change, Holds, Options, SideTables};
use sondeo_model::plot::Scale;
use sondeo_model::{Error, Quantity, Result};

use super::running::typed;
use super::{Dashboard, View};
use crate::keys::Action;
use crate::overlays::{Asked, Question};
use crate::stage::Stage;
use crate::viewer::Viewer;

const MOST_ATTRIBUTES: usize = 3;
const USUAL_BLEND: &str = "21,35,42";
/// Typed for a blend or a colour range, it goes back to the usual.
const NONE: &str = "none";

#[derive(Default)]
pub(crate) struct Seismic {
    pub(crate) viewer: Option<Viewer>,
    /// Whether the user has been told that leaving would lose picks.
    pub(super) is_warned: bool,
    /// The place on the map to show, once the volume has opened.
    awaited_position: Option<[f64; 2]>,
    /// The file that was last asked for, and why it did not open.
    wanted: Option<(PathBuf, Option<Error>)>,
}

impl Seismic {
    /// The file that was last asked for, whether or not it opened.
    pub(super) fn file(&self) -> Option<PathBuf> {
        self.wanted.as_ref().map(|(path, _)| path.clone())
    }
}

impl Dashboard {
    pub(super) fn viewer(&mut self) -> Result<&mut Viewer> {
        self.seismic.viewer.as_mut().ok_or_else(|| Error::new("no seismic is open"))
    }

    /// The user's volumes, and then those that steps wrote, the newest first.
    pub(super) fn volumes(&self) -> Vec<PathBuf> {
        let own = self
            .library
            .files
            .iter()
            .filter(|file| file.holds == Holds::Seismic)
            .map(|file| file.path.clone());
        let runs = self.history.iter().rev().flat_map(|change| {
            if let Change::Step { runs, .. } = change { &runs[..] } else { &[] }
        });
        let written =
            runs.flat_map(|run| &run.outcome.outputs).filter(|path| path.ends_with(".sgy"));
        own.chain(written.map(|path| typed(path.as_ref()).into())).collect()
    }

    pub(super) fn options(&self) -> Result<Options> {
        Options::parse(&self.flags)
    }

    pub(super) fn open_volume(&mut self, path: PathBuf) -> Result<()> {
        self.save_picks()?;
        self.seismic.wanted = Some((path.clone(), None));
        self.open(View::Seismic);
        let heads = self.library.side_flags.iter().filter(|(flag, _)| flag == "heads");
        let (options, with_heads) = (
            self.options()?,
            Options::parse(heads.chain(self.flags.iter().filter(|(flag, _)| flag != "heads")))?,
        );
        let open = move || {
            // The wells' loader reports a table that cannot be read.
            let sites = SideTables::read(&with_heads)
                .map(|tables| tables.sites().collect())
                .unwrap_or_default();
            (Volume::open(&path, &options), sites, path)
        };
        self.in_background(open, |this, (opened, sites, path)| {
            let Some((_, failure)) =
                this.seismic.wanted.as_mut().filter(|(wanted, _)| *wanted == path)
            else {
                return Ok(());
            };
            let opened = opened.inspect_err(|error| *failure = Some(error.clone()))?;
            this.save_picks()?;
            this.seismic.viewer =
                Some(Viewer::new(opened.value, sites, this.seismic.viewer.take()));
            this.tell_warnings(&opened.warnings);
            this.follow_picks()?;
            this.seismic.awaited_position.take().map_or(Ok(()), |at| this.open_section_at(at))
        });
        Ok(())
    }

    /// Shows the section through a place on the map: of the open volume, or else of the first.
    pub(super) fn open_section_at(&mut self, at: [f64; 2]) -> Result<()> {
        let Some(viewer) = &mut self.seismic.viewer else {
            let first = self
                .volumes()
                .into_iter()
                .next()
                .ok_or_else(|| Error::new("there is no well here, and no seismic"))?;
            self.seismic.awaited_position = Some(at);
            return self.open_volume(first);
        };
        let survey = &viewer.volume.outline().survey;
        let mut numbers = survey
            .numbers_at(at)
            .ok_or_else(|| Error::new("the seismic has no grid of coordinates"))?;
        // A 2D line is too thin to hit, so the place is taken across to it.
        (0..2)
            .filter(|&axis| survey.lines()[axis].count == 1)
            .for_each(|axis| numbers[axis] = survey.lines()[axis].first);
        let bin =
            survey.nearest(numbers).ok_or_else(|| Error::new("that place lies off the survey"))?;
        if viewer.scene.is_map() {
            viewer.scene.set_cut(Cut::Inline)?;
        }
        go_to_bin(&mut viewer.scene, bin.map(f64::from))?;
        self.open(View::Seismic);
        Ok(())
    }

    pub(super) fn toggle_attribute(&mut self, path: PathBuf, alone: bool) -> Result<()> {
        let (options, viewer) = (self.options()?, self.viewer()?);
        if let Some(place) = viewer.others.iter().position(|other| other.path() == path) {
            viewer.others.remove(place);
            viewer.read_again();
            return Ok(());
        }
        self.in_background(
            move || Volume::open(&path, &options),
            move |this, opened| {
                let (viewer, opened) = (this.viewer()?, opened?);
                viewer.volume.check_match(&opened.value)?;
                viewer.others.drain(
                    ..viewer.others.len().saturating_sub(if alone {
                        0
                    } else {
                        MOST_ATTRIBUTES - 1
                    }),
                );
                viewer.others.push(Arc::new(opened.value));
                viewer.scene.blend = None;
                viewer.read_again();
                this.tell_warnings(&opened.warnings);
                Ok(())
            },
        );
        Ok(())
    }

    /// Opens the first volume if none was asked for, and starts any read that the view needs.
    pub(super) fn keep_seismic_coming(&mut self) {
        if let Some(first) =
            self.seismic.wanted.is_none().then(|| self.volumes().into_iter().next()).flatten()
        {
            let opening = self.open_volume(first);
            self.tell_failure(opening);
        }
        if let Some(read) = self.seismic.viewer.as_mut().and_then(Viewer::next_read) {
            self.in_background(read, |this, read| this.viewer()?.receive(read));
        }
    }

    pub(super) fn seismic_stage(&mut self) -> Result<Stage> {
        let sites = self.sites();
        match (&mut self.seismic.viewer, &self.seismic.wanted) {
            (Some(viewer), _) => viewer.stage(&sites),
            (_, Some((_, Some(failure)))) => Err(failure.clone()),
            (_, Some(_)) => Err(Error::new("Opening…")),
            _ => Err(Error::new(format!(
                "There is no seismic here. Open a SEG-Y file with {}",
                self.keymap.key_of(Action::OpenVolume)
            ))),
        }
    }

    pub(super) fn sites(&self) -> Vec<Site> {
        let mut sites: Vec<Site> = self
            .library
            .entries
            .iter()
            .filter_map(|entry| entry.summary.as_ref()?.site.clone())
            .collect();
        for listed in self.seismic.viewer.iter().flat_map(|viewer| &viewer.sites) {
            sites.extend(
                sites.iter().all(|site| site.position != listed.position).then(|| listed.clone()),
            );
        }
        sites
    }

    pub(super) fn act_on_seismic(&mut self, action: Action) -> Result<()> {
        let volumes = || self.volumes().iter().map(|path| typed(path)).collect::<Vec<_>>();
        if action == Action::OpenVolume {
            self.ask("Open a volume", Question::Seismic(Asked::Volume), "", volumes());
            return Ok(());
        }
        let (mut volumes, frame) = (
            if action == Action::ToggleAttribute { volumes() } else { Vec::new() },
            self.staging.frame(),
        );
        let viewer = self.viewer()?;
        match action {
            _ if viewer.navigate(action, frame) => {}
            _ if viewer.restyle(action) => self.staging.invalidate(),
            Action::CutInline => viewer.scene.set_cut(Cut::Inline)?,
            Action::CutCrossline => viewer.scene.set_cut(Cut::Crossline)?,
            Action::CutSlice => viewer.scene.set_cut(Cut::Slice)?,
            Action::CutGather => viewer.scene.set_cut(Cut::Gather)?,
            Action::CutThrough => self.ask_for_stops(),
            Action::GoToBin => self.ask(
                "Go to INLINE:CROSSLINE, and then :TIME if you like",
                Question::Seismic(Asked::Bin),
                "",
                Vec::new(),
            ),
            Action::SetColourRange => self.ask(
                "The ends of the colour bar, as A..B",
                Question::Seismic(Asked::ColourRange),
                "",
                vec![NONE.to_owned()],
            ),
            Action::Blend if viewer.scene.blend.is_some() => {
                (viewer.scene.blend, viewer.scale) = (None, None)
            }
            Action::Blend => self.ask(
                "Frequencies for red, green and blue; then a window if you like",
                Question::Seismic(Asked::Blend),
                USUAL_BLEND,
                Vec::new(),
            ),
            Action::ToggleAttribute => {
                volumes.retain(|path| Path::new(path) != viewer.volume.path());
                self.ask(
                    "Show or hide an attribute",
                    Question::Seismic(Asked::Attribute),
                    "",
                    volumes,
                );
            }
            _ => self.act_on_picks(action)?,
        }
        Ok(())
    }

    /// Suggests the marked wells.
    fn ask_for_stops(&mut self) {
        let marked = (self.library.marked().into_iter())
            .map(|place| &self.library.entries[place])
            .filter_map(|entry| Some(entry.summary.as_ref()?.well_name.as_str()));
        let (marked, names) = (
            marked.collect::<Vec<_>>().join(","),
            self.sites().into_iter().map(|site| site.name).collect(),
        );
        self.ask(
            "Through wells or bins, as in A-1,120:250,B-2",
            Question::Seismic(Asked::Stops),
            &marked,
            names,
        );
    }

    pub(super) fn answer_for_seismic(&mut self, question: Asked, answer: &str) -> Result<()> {
        if question == Asked::Volume {
            return self.open_volume(answer.into());
        }
        let sites = self.sites();
        self.staging.invalidate();
        let viewer = self.viewer()?;
        let (scene, outline) = (&mut viewer.scene, viewer.volume.outline());
        let length = |text: &str| text.trim().parse::<Quantity>()?.value_in(&outline.unit);
        match question {
            Asked::Attribute => return self.toggle_attribute(answer.into(), false),
            Asked::ColourRange => {
                viewer.scale = (answer != NONE).then(|| Scale::parse(answer, false)).transpose()?
            }
            Asked::Blend => {
                let (items, mut tried) = (answer.splitn(4, ',').collect::<Vec<_>>(), scene.clone());
                tried.taper = items.get(3).map_or(Ok(tried.taper), |taper| length(taper))?;
                tried.set_blend(&items[..items.len().min(3)].join(","))?;
                (*scene, viewer.scale) = (tried, None);
            }
            Asked::Bin => {
                let is_line = outline.survey.lines().iter().any(|lines| lines.count == 1);
                let has_level = answer.split(':').count() > if is_line { 1 } else { 2 };
                let (bin, level) =
                    answer.rsplit_once(':').filter(|_| has_level).unwrap_or((answer, ""));
                let bin =
                    if bin.is_empty() { scene.bin() } else { outline.survey.bin_called(bin)? };
                if has_level {
                    scene.go_to(Direction::Sample, length(level)?)?;
                }
                go_to_bin(scene, bin.map(f64::from))?;
            }
            Asked::Stops => match (
                &answer.split(',').map(|stop| stop.trim().to_owned()).collect::<Vec<_>>()[..],
                &outline.survey,
            ) {
                ([one], survey)
                    if let Some(site) =
                        sites.iter().find(|site| sondeo_model::same_well(&site.name, one)) =>
                {
                    go_to_bin(
                        scene,
                        survey
                            .nearest(site.numbers_in(survey)?)
                            .unwrap_or(scene.bin())
                            .map(f64::from),
                    )?
                }
                (stops, survey) => scene
                    .set_cut(Cut::Traverse(Arc::new(Traverse::through(stops, survey, &sites)?)))?,
            },
            _ => return self.answer_for_picks(question, answer),
        }
        Ok(())
    }
}

/// An arbitrary line gives way to the inline there.
fn go_to_bin(
    scene: &mut sondeo_engine::seismic::Scene,
    [inline, crossline]: [f64; 2],
) -> Result<()> {
    if matches!(scene.cut(), Cut::Traverse(_)) {
        scene.set_cut(Cut::Inline)?;
    }
    scene
        .go_to(Direction::Inline, inline)
        .and_then(|()| scene.go_to(Direction::Crossline, crossline))
}
