//! Merging picks with those that another dashboard saved while they were in hand.

use std::collections::BTreeSet;

use sondeo_engine::seismic::Picks;
use sondeo_model::seismic::Bin;

/// Times or depths that differ by less are one pick, before and after it is written to a file.
const SAME_LEVEL: f64 = 1e-3;

fn is_same(first: f64, second: f64) -> bool {
    (first - second).abs() < SAME_LEVEL
}

/// Makes the changes between `before` and `ours` to `theirs`, and says what became of anything that
/// both changed. It is `None` where one is a horizon and the other a fault.
pub(super) fn merged(before: &Picks, ours: &Picks, theirs: Picks) -> Option<(Picks, String)> {
    match (before, ours, theirs) {
        (Picks::Horizon(before), Picks::Horizon(ours), Picks::Horizon(mut theirs)) => {
            let differ = |a: Option<&f64>, b: Option<&f64>| match a.zip(b) {
                Some((a, b)) => !is_same(*a, *b),
                None => a.is_some() != b.is_some(),
            };
            let mut overruled = 0;
            for bin in before.picks.keys().chain(ours.picks.keys()).collect::<BTreeSet<_>>() {
                let (old, new) = (before.picks.get(bin), ours.picks.get(bin));
                if !differ(old, new) {
                    continue;
                }
                let other = theirs.picks.get(bin);
                overruled += usize::from(differ(other, old) && differ(other, new));
                match new {
                    Some(level) => theirs.picks.insert(*bin, *level),
                    None => theirs.picks.remove(bin),
                };
            }
            let remark = match overruled {
                0 => String::new(),
                1 => ". Both changed one trace, where yours is kept".to_owned(),
                count => format!(". Both changed {count} traces, where yours are kept"),
            };
            Some((Picks::Horizon(theirs), remark))
        }
        (Picks::Fault(before), Picks::Fault(ours), Picks::Fault(mut theirs)) => {
            let is_dropped =
                |stick: &Vec<_>| has(&before.sticks, stick) && !has(&ours.sticks, stick);
            let both_changed =
                before.sticks.iter().any(|stick| is_dropped(stick) && !has(&theirs.sticks, stick));
            theirs.sticks.retain(|stick| !is_dropped(stick));
            for stick in &ours.sticks {
                if !has(&before.sticks, stick) && !has(&theirs.sticks, stick) {
                    theirs.sticks.push(stick.clone());
                }
            }
            let remark = ". Both changed one stick, and what each left of it is kept";
            Some((Picks::Fault(theirs), if both_changed { remark } else { "" }.to_owned()))
        }
        _ => None,
    }
}

fn has(sticks: &[Vec<(Bin, f64)>], stick: &[(Bin, f64)]) -> bool {
    sticks.iter().any(|other| {
        other.len() == stick.len()
            && other.iter().zip(stick).all(|(a, b)| a.0 == b.0 && is_same(a.1, b.1))
    })
}
