//! Tracks by the names of their curves, so that they apply to any well.

use serde::{Deserialize, Serialize};
use sondeo_model::plot::{Line, Track};
use sondeo_model::{Aliases, Curve, Well};
use sondeo_plots::{TrackCursor, conventional_tracks};

/// Scales are in the unit of each curve's family, whatever unit a well has it in.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(crate) struct Layout {
    pub(crate) tracks: Vec<Track<String>>,
}

impl Layout {
    pub(crate) fn standard(well: &Well, aliases: &Aliases) -> Self {
        let by_name = |track: Track| {
            let mut named = Track::of([]);
            named.lines.extend(
                track
                    .lines
                    .into_iter()
                    .filter_map(|line| line.try_map(|curve| Ok::<_, ()>(curve.name)).ok()),
            );
            named
        };
        Self {
            tracks: conventional_tracks(well.curves(), aliases).into_iter().map(by_name).collect(),
        }
    }

    /// Every track, with those of its lines that the well has.
    pub(crate) fn tracks_of(&self, well: &Well, aliases: &Aliases) -> Vec<Track> {
        let resolve = |named: &Track<String>| {
            let mut track = Track::of([]);
            track.unfilled = named.unfilled;
            for line in &named.lines {
                let mut line = line.clone();
                line.band.take_if(|edges| edges.iter().any(|edge| well.curve(edge).is_none()));
                track.lines.extend(line.try_map(|name| find(well, &name, aliases).ok_or(())).ok());
            }
            track
        };
        self.tracks.iter().map(resolve).collect()
    }

    /// The indices in a track of the lines that the well has.
    pub(crate) fn lines_shown(&self, track: usize, well: &Well, aliases: &Aliases) -> Vec<usize> {
        let lines =
            self.tracks.get(track).into_iter().flat_map(|track| track.lines.iter().enumerate());
        lines
            .filter(|(_, line)| aliases.find(well.curves(), &line.curve).is_some())
            .map(|(index, _)| index)
            .collect()
    }

    /// The index in its track of the line under a cursor, which counts only those shown.
    pub(crate) fn line_under(
        &self,
        cursor: TrackCursor,
        well: &Well,
        aliases: &Aliases,
    ) -> Option<usize> {
        self.lines_shown(cursor.track, well, aliases).get(cursor.line).copied()
    }

    /// The well's curves that are drawn.
    pub(crate) fn curves<'a>(
        &'a self,
        well: &'a Well,
        aliases: &'a Aliases,
    ) -> impl Iterator<Item = &'a Curve> {
        self.tracks
            .iter()
            .flat_map(|track| &track.lines)
            .filter_map(|line| aliases.find(well.curves(), &line.curve))
    }

    pub(crate) fn shows(&self, curve: &Curve, well: &Well, aliases: &Aliases) -> bool {
        self.curves(well, aliases).any(|shown| shown.name == curve.name)
    }

    /// Hides a curve that is shown. Shows one that is not: with its family, or else in a new track.
    pub(crate) fn toggle(&mut self, curve: &Curve, well: &Well, aliases: &Aliases) {
        if self.shows(curve, well, aliases) {
            self.tracks.iter_mut().for_each(|track| {
                track.lines.retain(|line| !stands_for(line, curve, well, aliases))
            });
            self.tracks.retain(|track| !track.lines.is_empty());
            return;
        }
        let family = aliases.family_of(curve);
        let is_kin = |line: &&Line<String>| {
            family.is_some()
                && aliases
                    .find(well.curves(), &line.curve)
                    .and_then(|other| aliases.family_of(other))
                    == family
        };
        match self
            .tracks
            .iter_mut()
            .find_map(|track| Some((track.lines.iter().find(is_kin)?.scale, track)))
        {
            Some((scale, track)) => {
                let mut line = Line::of(curve.name.clone());
                line.scale = scale;
                track.lines.push(line);
            }
            None => self.tracks.push(Track::of([curve.name.clone()])),
        }
    }
}

fn stands_for(line: &Line<String>, curve: &Curve, well: &Well, aliases: &Aliases) -> bool {
    aliases.find(well.curves(), &line.curve).is_some_and(|found| found.name == curve.name)
}

/// The curve that a name means in this well, in its family's unit where it converts.
pub(crate) fn find(well: &Well, name: &str, aliases: &Aliases) -> Option<Curve> {
    let curve = aliases.find(well.curves(), name)?;
    Some(
        aliases
            .family_of(curve)
            .and_then(|family| curve.converted_to(family.unit))
            .unwrap_or_else(|| curve.clone()),
    )
}

#[cfg(test)]
mod tests {
    use sondeo_model::plot::Scale;

    use super::*;

    #[test]
    fn a_layout_applies_to_a_well_with_other_names_and_units() {
        let mut layout = Layout { tracks: vec![Track::of(["GR".to_owned(), "RHOB".to_owned()])] };
        layout.tracks[0].lines[1].scale = Some(Scale::linear(2.0, 3.0));
        let curves = vec![
            Curve::numeric("DEPT", "ft", vec![1.0]),
            Curve::numeric("DEN", "kg/m3", vec![2500.0]),
        ];
        let (well, aliases) = (Well::new("B", curves).unwrap(), Aliases::default());
        let [line] = &layout.tracks_of(&well, &aliases)[0].lines[..] else {
            panic!("one line is shown")
        };
        assert_eq!((line.curve.name.as_str(), line.curve.numbers().unwrap()), ("DEN", &[2.5][..]));
        assert_eq!(layout.line_under(TrackCursor::default(), &well, &aliases), Some(1));
    }
}
