//! The folds of a study: whole wells, or depth blocks of the only well that has a target.

use sondeo_sdk::Folds;

use crate::samples::BLOCKS;
use crate::study::Study;

/// Rows this close to a blind block are correlated with it and share its windows, so they are not trained on.
const MARGIN_M: f64 = 15.0;

/// A list of rows for each file of the study.
pub(crate) type Rows = Vec<Vec<usize>>;

pub(crate) struct Fold {
    pub(crate) name: String,
    pub(crate) training: Rows,
    pub(crate) parts: Vec<BlindInterval>,
    /// The targets that the fold scores.
    pub(crate) targets: Vec<usize>,
}

/// The rows of one file that a fold leaves out and scores.
pub(crate) struct BlindInterval {
    pub(crate) name: String,
    pub(crate) well: usize,
    pub(crate) rows: Vec<usize>,
}

/// The rows that have any of these targets.
pub(crate) fn rows_with(study: &Study, targets: &[usize]) -> Rows {
    let of_well = |logs: &crate::logs::Logs| {
        (0..logs.rows.len())
            .filter(|&row| targets.iter().any(|&target| logs.has(target, row)))
            .collect()
    };
    study.wells.iter().map(of_well).collect()
}

pub(crate) fn all_rows(study: &Study) -> Rows {
    rows_with(study, &(0..study.targets.len()).collect::<Vec<_>>())
}

/// Makes the folds for every target. With more wells than `max_folds`, several are left out together.
pub(crate) fn folds(study: &Study, max_folds: usize) -> Vec<Fold> {
    let (by_wells, by_blocks): (Vec<usize>, Vec<usize>) =
        (0..study.targets.len()).partition(|&target| study.wells_with(target).len() > 1);
    let mut folds = well_folds(study, &by_wells, max_folds);
    for well in 0..study.by_well.well_count() {
        let targets: Vec<usize> = by_blocks
            .iter()
            .copied()
            .filter(|&target| study.wells_with(target) == [well])
            .collect();
        folds.extend(
            (0..BLOCKS)
                .filter(|_| !targets.is_empty())
                .map(|block| block_fold(study, &targets, block)),
        );
    }
    folds
}

fn well_folds(study: &Study, targets: &[usize], max_folds: usize) -> Vec<Fold> {
    // Dealing out the wells of the rarest target first spreads them over the folds.
    let mut wells_by_target: Vec<Vec<usize>> =
        targets.iter().map(|&target| study.wells_with(target)).collect();
    wells_by_target.sort_by_key(Vec::len);
    let (wells, scored) = (wells_by_target.concat(), rows_with(study, targets));
    let dealt = Folds::by_key(&wells).at_most(max_folds);
    let fold = |fold: usize| {
        let blind_wells: Vec<usize> =
            dealt.blind(fold).into_iter().map(|index| wells[index]).collect();
        let (mut training, mut parts) = (all_rows(study), Vec::new());
        for (well, logs) in study.wells.iter().enumerate() {
            if blind_wells.contains(&study.by_well.well_of(well)) {
                training[well].clear();
                parts.push(BlindInterval {
                    name: logs.name.clone(),
                    well,
                    rows: scored[well].clone(),
                });
            }
        }
        let more = if parts.len() > 1 { " and others" } else { "" };
        Fold {
            name: format!("without {}{more}", parts[0].name),
            training,
            parts,
            targets: targets.to_vec(),
        }
    };
    (0..dealt.fold_count()).map(fold).collect()
}

fn block_fold(study: &Study, targets: &[usize], block: usize) -> Fold {
    let (scored, mut training) = (rows_with(study, targets), all_rows(study));
    // Files of one well may overlap, so blocks are cut by position, the same in each.
    let position = |well: usize, row: usize| study.wells[well].positions_m[row];
    let mut positions: Vec<f64> = scored
        .iter()
        .enumerate()
        .flat_map(|(well, rows)| rows.iter().map(move |&row| position(well, row)))
        .collect();
    positions.sort_by(f64::total_cmp);
    let edge = |block: usize| {
        positions.get(block * positions.len() / BLOCKS).copied().unwrap_or(f64::INFINITY)
    };
    let (top, base) = (edge(block), edge(block + 1));
    let length_m = positions[positions.len() - 1].min(base) - top;
    let margin_m = MARGIN_M.min(length_m / 4.0);
    let mut parts = Vec::new();
    for (well, rows) in scored.iter().enumerate().filter(|(_, rows)| !rows.is_empty()) {
        training[well]
            .retain(|&row| !(top - margin_m..base + margin_m).contains(&position(well, row)));
        let rows = rows.iter().copied().filter(|&row| (top..base).contains(&position(well, row)));
        let name = format!("{}, block {}", study.wells[well].name, block + 1);
        parts.push(BlindInterval { name, well, rows: rows.collect() });
    }
    Fold {
        name: format!("without block {}", block + 1),
        training,
        parts,
        targets: targets.to_vec(),
    }
}
