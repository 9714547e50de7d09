//! Bodies of samples that touch face to face, kept as runs down each trace.

use std::collections::BTreeMap;
use std::ops::Range;

use sondeo_sdk::model::seismic::{Bin, Survey};

/// The runs of each body. Bodies are in the order of their first bins, and so are their runs.
pub(crate) fn bodies(
    survey: &Survey,
    runs: &BTreeMap<Bin, Vec<Range<usize>>>,
) -> Vec<Vec<(Bin, Range<usize>)>> {
    let all: Vec<(Bin, Range<usize>)> = runs
        .iter()
        .flat_map(|(&bin, runs)| runs.iter().map(move |run| (bin, run.clone())))
        .collect();
    let mut parents: Vec<usize> = (0..all.len()).collect();
    for (run_index, (bin, run)) in all.iter().enumerate() {
        for other in [[-1, 0], [0, -1]].map(|side| survey.neighbour(*bin, side)) {
            let first = all.partition_point(|(run_bin, samples)| {
                (*run_bin, samples.end) <= (other, run.start)
            });
            for touching in (first..all.len())
                .take_while(|&next| all[next].0 == other && all[next].1.start < run.end)
            {
                let [a, b] = [run_index, touching].map(|member| root(&mut parents, member));
                parents[a.max(b)] = a.min(b);
            }
        }
    }
    let mut bodies = BTreeMap::<usize, Vec<_>>::new();
    all.into_iter().enumerate().for_each(|(run_index, run)| {
        bodies.entry(root(&mut parents, run_index)).or_default().push(run)
    });
    bodies.into_values().collect()
}

fn root(parents: &mut [usize], mut member: usize) -> usize {
    while parents[member] != member {
        parents[member] = parents[parents[member]];
        member = parents[member];
    }
    member
}

#[cfg(test)]
mod tests {
    use sondeo_sdk::model::seismic::{Numbering, Steps};

    use super::*;

    #[test]
    fn a_fork_is_one_body_and_a_corner_joins_nothing() {
        let survey = Survey::new(
            [Steps::new(0.0, 2.0, 2), Steps::new(0.0, 1.0, 3)],
            Numbering::Crossline,
            &[],
        );
        let runs = BTreeMap::from([
            ([0, 0], vec![0..2, 5..7]),
            ([0, 1], vec![1..6, 20..21]),
            ([0, 2], vec![6..9, 21..22]),
            ([2, 1], vec![5..6, 30..31]),
        ]);
        assert_eq!(
            bodies(&survey, &runs).iter().map(Vec::len).collect::<Vec<_>>(),
            [4, 1, 1, 1, 1]
        );
    }
}
