//! Ends a group that has no base where its formations end.
//!
//! Lists often pick only some of the groups. A group that simply ran on to the next would then be
//! credited with the rock of those that were not picked.

use std::collections::{HashMap, HashSet};

use sondeo_model::short_number;

use super::doubts::{Doubt, Topic};
use super::pick::{FORMATION, Kind, Pick, is_listed};
use crate::delimited::excerpt;

/// The groups of the Norwegian North Sea and the Norwegian Sea, two British ones, and their
/// formations, as [`folded`] spells them. A formation stands under every group that lists put it in.
const LEXICON: [(&str, &str); 17] = [
    ("nordland", "naust utsira kai molo"),
    ("hordaland", "skade grid frigg vade brygge"),
    ("rogaland", "balder sele lista vale heimdal hermod ty maureen andrew forties vidar tare tang"),
    (
        "shetland",
        "ekofisk tor hod blodoks hidra svarte tryggvason kyrre jorsalfare hardrade springar nise \
         kvitnos herring mackerel flounder plenus",
    ),
    (
        "chalk",
        "ekofisk tor hod blodoks hidra svarte tryggvason kyrre jorsalfare hardrade herring mackerel flounder plenus",
    ),
    ("humber", "kimmeridge heather fulmar piper draupne mandal farsund ula hugin"),
    ("cromerknoll", "rodby sola asgard agat tuxen mime lysing lange lyr valhall carrack"),
    (
        "viking",
        "draupne heather sognefjord fensfjord krossfjord spekk rogn melke kimmeridge fulmar piper",
    ),
    ("tyne", "mandal farsund eldfisk haugesund kimmeridge"),
    ("boknfjord", "flekkefjord sauda tau egersund"),
    ("vestland", "hugin sleipner ula sandnes bryne fulmar"),
    ("brent", "tarbert ness etive rannoch broom oseberg"),
    ("fangst", "garn not ile"),
    ("dunlin", "drake cook burton amundsen johansen"),
    ("bat", "ror tofte tilje are"),
    ("statfjord", "nansen eiriksson raude"),
    ("hegre", "lunde lomvi teist alke skagerrak smithbank"),
];
const GROUP: usize = 1;

/// One spelling of `Våle`, `Vaale` and `Vale`.
fn folded(name: &str) -> String {
    name.replace(' ', "").replace("aa", "a").replace("oe", "o").replace('å', "a").replace('ø', "o")
}

/// Whether the lexicon puts the formation in the group; `None` unless it knows both.
fn is_in_by_lexicon(formation: &Pick, group: &Pick) -> Option<bool> {
    let (own, name) = (known_formations(group)?, folded(&formation.proper_name));
    LEXICON.iter().any(|(_, all)| is_listed(all, &name)).then(|| is_listed(own, &name))
}

fn known_formations(group: &Pick) -> Option<&'static str> {
    // `Chalk` is a rock, and so no proper name.
    let name = folded(if group.proper_name.is_empty() { &group.unit } else { &group.proper_name });
    LEXICON.iter().find(|(known, _)| group.rank == GROUP && *known == name).map(|(_, all)| *all)
}

fn is_group(pick: &Pick) -> bool {
    pick.rank < FORMATION && !pick.is_end && !pick.is_base
}

/// The formations whose tops lie in a group's zone. `picks` are sorted by depth.
fn formations_in(picks: &[Pick], group: usize) -> impl Iterator<Item = &Pick> {
    let (group, below) = (&picks[group], &picks[group + 1..]);
    below.iter().take_while(|pick| pick.zone.top < group.zone.base).filter(|pick| {
        let is_unit = pick.kind == Kind::Unit && !pick.is_end && !pick.is_base;
        is_unit && pick.rank > group.rank && (pick.rank <= FORMATION || pick.lacks_level())
    })
}

/// Whether the table says where the group ends, by its base or by a later group.
fn is_closed(picks: &[Pick], group: usize) -> bool {
    let zone = &picks[group].zone;
    let at_base = picks[picks.partition_point(|pick| pick.zone.top < zone.base)..].iter();
    let mut at_base = at_base.take_while(|pick| pick.zone.top == zone.base);
    picks[group].has_own_base || at_base.any(|pick| !matches!(pick.kind, Kind::TotalDepth))
}

/// Ends each group that has no base at the first formation that the lexicon puts in another.
pub(super) fn end_by_lexicon(picks: &mut [Pick], doubts: &mut Vec<Doubt>) {
    for index in 0..picks.len() {
        let group = &picks[index];
        if !is_group(group) || group.has_own_base {
            continue;
        }
        let is_foreign = |pick: &&Pick| {
            pick.zone.top > group.zone.top && is_in_by_lexicon(pick, group) == Some(false)
        };
        let end = formations_in(picks, index).find(is_foreign).map(|pick| pick.zone.top);
        if let Some(end) = end {
            picks[index].zone.base = end;
        }
        doubts.extend(unknown_tail(picks, index));
    }
}

/// Doubts a known group whose last formations are not known. [`Membership`] sees to an open group.
fn unknown_tail(picks: &[Pick], index: usize) -> Option<Doubt> {
    const UNNAMED: &str = "noformalname undifferentiated undiff unnamed unknown";
    let group = &picks[index];
    known_formations(group).filter(|_| is_closed(picks, index))?;
    let mut first_unknown = None;
    for pick in formations_in(picks, index).filter(|pick| pick.zone.top > group.zone.top) {
        let name = folded(&pick.proper_name);
        if pick.is_named_after(group) || is_in_by_lexicon(pick, group) == Some(true) {
            first_unknown = None;
        } else if pick.rank == FORMATION && !name.is_empty() && !is_listed(UNNAMED, &name) {
            first_unknown = first_unknown.or(Some(pick));
        }
    }
    let [name, formation] = [group, first_unknown?].map(|pick| excerpt(&pick.zone.name));
    let text = format!(
        "{name} has no base, and was taken to run to {} though {formation} is not known to be its \
         own; add a pick `{name} Base`",
        short_number(group.zone.base, 7)
    );
    Some(Doubt { topic: Topic::GroupBase, line: group.line, text })
}

/// The groups in which a table has each formation, in the wells where those groups have an end.
#[derive(Default)]
pub(super) struct Membership(HashMap<(String, usize), HashSet<String>>);

impl Membership {
    pub(super) fn learn_from(&mut self, picks: &[Pick]) {
        for (index, group) in picks.iter().enumerate() {
            if is_group(group) && is_closed(picks, index) {
                for formation in formations_in(picks, index) {
                    let groups = self.0.entry((formation.unit.clone(), group.rank)).or_default();
                    groups.insert(group.unit.clone());
                }
            }
        }
    }

    /// Ends a group that would run to total depth at the first formation not known to be its own.
    pub(super) fn end_open_groups(&self, picks: &mut [Pick], doubts: &mut Vec<Doubt>) {
        // A list that gives other groups their bases leaves one out because the well ends in it.
        if picks.iter().any(|pick| is_group(pick) && pick.has_own_base) {
            return;
        }
        for index in 0..picks.len() {
            let group = &picks[index];
            if !is_group(group) || is_closed(picks, index) {
                continue;
            }
            let is_in = |pick: &Pick| {
                let listed = self.0.get(&(pick.unit.clone(), group.rank));
                (pick.zone.top == group.zone.top || pick.is_named_after(group))
                    .then_some(true)
                    .or_else(|| is_in_by_lexicon(pick, group))
                    .or_else(|| listed.map(|groups| groups.contains(&group.unit)))
            };
            let Some(first) = formations_in(picks, index).find(|pick| is_in(pick) != Some(true))
            else {
                continue;
            };
            let end = first.zone.top;
            if is_in(first).is_none() {
                let [name, formation] = [group, first].map(|pick| excerpt(&pick.zone.name));
                let text = format!(
                    "{name} has no base, and the table does not say which of the tops below it are \
                     its own, so it was ended at {formation} ({}); add a pick `{name} Base`",
                    short_number(end, 7)
                );
                doubts.push(Doubt { topic: Topic::GroupBase, line: group.line, text });
            }
            picks[index].zone.base = end;
        }
    }
}
