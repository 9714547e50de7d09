//! Finds the names of wells in the names of files and in title lines.
//!
//! Such text is free, so these rules serve only to warn. They never choose a well's table.

use sondeo_model::same_well;

/// Words that say what a file holds, or which version it is, and not whose it is.
const NEUTRAL_WORDS: &str = "dev deviation deviations deviated survey surveys svy srv dir \
    directional trajectory traj track trace path wellpath vertical horizontal inclinometry gyro mwd \
    md tvd tvdss ss z inc incl azi azim station stations tops top welltops marker markers pick \
    picks zone zones zonation formation formations fm strat checkshot checkshots check shot shots \
    cs vsp vel velocity td tdr tz twt owt time depth log logs comp cpi las csv txt data table file \
    sheet list export exported output out input in copy of for from the and new old final \
    definitive draft edit edited corrected calibrated raw all my test case example sample temp tmp \
    v ver version rev revision r run pass part set batch step try update updated petrel rms \
    techlog openworks compass utm ed wgs nad epsg m ft unknown none null na default wellbore \
    borehole hole original main oh core cores plug plugs rca rcal scal analysis materials layers \
    velocities";

/// The runs of letters and of digits in a text, each with its byte offset.
fn runs(text: &str) -> Vec<(usize, &str)> {
    let mut runs: Vec<(usize, &str)> = Vec::new();
    for (at, c) in text.char_indices().filter(|(_, c)| c.is_alphanumeric()) {
        match runs.last_mut() {
            Some((start, run)) if *start + run.len() == at && is_number(run) == c.is_numeric() => {
                *run = &text[*start..at + c.len_utf8()];
            }
            _ => runs.push((at, &text[at..at + c.len_utf8()])),
        }
    }
    runs
}

fn is_number(run: &str) -> bool {
    run.starts_with(char::is_numeric)
}

fn is_neutral(run: &str) -> bool {
    NEUTRAL_WORDS.split(' ').any(|word| word.eq_ignore_ascii_case(run))
}

/// Whether a run is the letter of a sidetrack or a re-entry, as in `A-1Z`, though neutral elsewhere.
fn is_bore_letter(runs: &[(usize, &str)], index: usize) -> bool {
    let touches = |left: usize| {
        runs.get(left + 1).is_some_and(|right| runs[left].0 + runs[left].1.len() == right.0)
    };
    ["Z", "z", "R", "V"].contains(&runs[index].1)
        && index > 0
        && touches(index - 1)
        && !touches(index)
}

/// Whether a name is so short that it may be a part of any other, as `a`, `st` and `1` are.
pub(super) fn is_fragment(name: &str) -> bool {
    matches!(runs(name)[..], [(_, run)] if run.len() <= 2)
}

fn is_year(run: &str) -> bool {
    [4, 6, 8].contains(&run.len()) && (run.starts_with("19") || run.starts_with("20"))
}

/// Whether a name is only a placeholder, such as `UNKNOWN` or `Wellbore #1`.
pub(super) fn is_placeholder(name: &str) -> bool {
    let runs = runs(name);
    let is_bore = runs.first().is_some_and(|(_, run)| run.eq_ignore_ascii_case("wellbore"));
    let says_nothing = |run: &str| match is_number(run) {
        true => is_bore || name.starts_with('-') || run.bytes().all(|byte| byte == b'0'),
        false => is_neutral(run) || run.eq_ignore_ascii_case("well"),
    };
    runs.iter().all(|(_, run)| says_nothing(run))
}

/// Whether the text holds the name, and does not go on to make it a sidetrack's or another well's.
pub(super) fn mentions(text: &str, name: &str) -> bool {
    const MOST_RUNS: usize = 10;
    let runs = runs(text);
    let goes_on = |next: usize| {
        runs.get(next).is_some_and(|(_, run)| match is_number(run) {
            true => run.len() < 4,
            false => run.len() <= 2 && !is_neutral(run) || is_bore_letter(&runs, next),
        })
    };
    (0..runs.len()).any(|first| {
        (first..runs.len().min(first + MOST_RUNS)).any(|last| {
            let part = &text[runs[first].0..runs[last].0 + runs[last].1.len()];
            same_well(part, name) && !goes_on(last + 1)
        })
    })
}

/// Whether two names can be one well's, as `L-30` and `PENOBSCOT L-30` can.
pub(super) fn agree(first: &str, second: &str) -> bool {
    mentions(first, second) || mentions(second, first)
}

/// The parts of a text that are shaped like a well's name: `DEMO-6`, `31_2-7 A` or an API number.
/// A word with a number, as in `survey2` or `rev 3`, is none, and nor is a date.
pub(super) fn names_in(text: &str) -> Vec<&str> {
    const API_DIGITS: usize = 10;
    let runs = runs(text);
    let end = |index: usize| runs[index].0 + runs[index].1.len();
    let is_word = |index: usize| {
        let is_numbered = runs.get(index + 1).is_some_and(|(_, next)| is_number(next));
        let run = runs[index].1;
        is_neutral(run) && !is_bore_letter(&runs, index)
            || run.to_lowercase().starts_with("well") && run.len() <= 5 && !is_numbered
    };
    let indices: Vec<usize> = (0..runs.len()).collect();
    let name = |part: &[usize]| {
        // A number that follows a neutral word belongs to it, unless more numbers make it a name.
        let follows_word = part.first().is_some_and(|&first| first > 0 && is_number(runs[first].1));
        let is_attached = follows_word && end(part[0] - 1) == runs[part[0]].0;
        let part = &part[usize::from(is_attached)..];
        let is_dated = |&index: &usize| is_number(runs[index].1) && is_year(runs[index].1);
        let part = match part.iter().position(is_dated) {
            Some(year) if part[..year].iter().all(|&index| is_number(runs[index].1)) => &[],
            Some(year) => &part[..year],
            None => part,
        };
        let numbers = || part.iter().filter(|&&index| is_number(runs[index].1));
        let is_name = numbers().count() > 2
            || numbers().any(|&index| index > part[0] && !is_number(runs[index - 1].1))
            || numbers().any(|&index| runs[index].1.len() >= API_DIGITS);
        is_name.then(|| &text[runs[part[0]].0..end(part[part.len() - 1])])
    };
    indices.split(|&index| is_word(index)).filter_map(name).collect()
}

/// Whether two names differ only in their numbers, as the wells of one field do.
pub(super) fn are_siblings(first: &str, second: &str) -> bool {
    let shape = |name: &str| {
        let letters = |(_, run): (usize, &str)| (!is_number(run)).then(|| run.to_lowercase());
        runs(name).into_iter().map(letters).collect::<Vec<_>>()
    };
    shape(first) == shape(second) && shape(first).len() > 1
}
