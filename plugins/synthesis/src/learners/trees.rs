//! Forests from smartcore and boosted trees from forust, both kept in a form of our own.

use forust_ml::objective::ObjectiveType;
use forust_ml::sampler::SampleMethod;
use forust_ml::{GradientBooster, Matrix};
use ndarray::{ArrayView2, Axis};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use smartcore::ensemble::random_forest_regressor::{
    RandomForestRegressor, RandomForestRegressorParameters,
};
use smartcore::linalg::basic::matrix::DenseMatrix;
use sondeo_sdk::model::{Result, check_result_size};

use super::linear::failed;
use crate::samples::Samples;

/// smartcore grows a forest on one thread, so each task grows this many trees.
const TREES_PER_TASK: usize = 10;
/// Rows that go down one tree before the next, while it is in the cache.
const CHUNK_ROWS: usize = 256;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct TreeSettings {
    pub(crate) trees: usize,
    pub(crate) levels: usize,
    pub(crate) leaf_rows: usize,
}

/// A column, a value, and the nodes for rows at or below that value and above it.
/// In a leaf those are 0, and the value is the result.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
struct Node(u32, f32, u32, u32);

/// An ensemble whose prediction is `base` plus one leaf value from each tree.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Trees {
    base: f32,
    trees: Vec<Vec<Node>>,
}

/// The part of smartcore's serialised forest that we read: it has no other way to show its trees.
#[derive(Deserialize)]
struct Grown {
    forest_regressor: GrownForest,
}

#[derive(Deserialize)]
struct GrownForest {
    trees: Vec<GrownTree>,
}

#[derive(Deserialize)]
struct GrownTree {
    nodes: Vec<GrownNode>,
}

#[derive(Deserialize)]
struct GrownNode {
    output: f64,
    split_feature: u32,
    split_value: Option<f64>,
    true_child: Option<u32>,
    false_child: Option<u32>,
}

type Forest = RandomForestRegressor<f64, f64, DenseMatrix<f64>, Vec<f64>>;

/// The values in column-major order, as both libraries take them.
fn by_columns(x: ArrayView2<'_, f32>) -> Vec<f64> {
    x.t().iter().copied().map(f64::from).collect()
}

/// The greatest single-precision number that is not above `value`.
fn rounded_down(value: f64) -> f32 {
    let near = value as f32;
    if f64::from(near) > value { near.next_down() } else { near }
}

fn nodes_of(forest: &Forest, share: f64) -> Result<Vec<Vec<Node>>> {
    let grown: Grown = serde_json::to_vec(forest)
        .and_then(|json| serde_json::from_slice(&json))
        .map_err(failed)?;
    let node = |node: &GrownNode| match (node.split_value, node.true_child, node.false_child) {
        (Some(split), Some(low), Some(high)) => {
            Node(node.split_feature, rounded_down(split), low, high)
        }
        _ => Node(0, (node.output * share) as f32, 0, 0),
    };
    let trees = grown.forest_regressor.trees.iter();
    Ok(trees.map(|tree| tree.nodes.iter().map(node).collect()).collect())
}

impl Trees {
    pub(super) fn forest(samples: &Samples, settings: TreeSettings, seed: u64) -> Result<Self> {
        let ((rows, columns), y) = (samples.x.dim(), by_columns(samples.y.view()));
        // A tree has about a node for every leaf's worth of rows, and a node is four numbers.
        let nodes =
            ((rows / settings.leaf_rows.max(1)) as f64).min((settings.levels as f64).exp2());
        check_result_size("the forest", 4.0 * nodes * settings.trees as f64)
            .map_err(|error| error.remedy("ask for fewer --trees, or more --leaf-rows"))?;
        let x =
            DenseMatrix::new(rows, columns, by_columns(samples.x.view()), true).map_err(failed)?;
        let grow = |first: usize| {
            let parameters = RandomForestRegressorParameters::default()
                .with_n_trees(TREES_PER_TASK.min(settings.trees - first))
                .with_max_depth(settings.levels as u16)
                .with_min_samples_leaf(settings.leaf_rows)
                .with_m(columns.div_ceil(3).max(2).min(columns))
                .with_seed(seed.wrapping_add(first as u64));
            nodes_of(&Forest::fit(&x, &y, parameters).map_err(failed)?, 1.0 / settings.trees as f64)
        };
        let batches = (0..settings.trees).into_par_iter().step_by(TREES_PER_TASK).map(grow);
        Ok(Self { base: 0.0, trees: batches.collect::<Result<Vec<_>>>()?.concat() })
    }

    pub(super) fn boosted(
        samples: &Samples,
        settings: TreeSettings,
        rate: f64,
        seed: u64,
    ) -> Result<Self> {
        Ok(Self::of_booster(&booster(samples, settings, rate, seed)?))
    }

    fn of_booster(booster: &GradientBooster) -> Self {
        let of_tree = |tree: &forust_ml::tree::Tree| {
            let nodes = tree.nodes.iter().map(|node| match node.is_leaf {
                true => Node(0, node.weight_value, 0, 0),
                // In forust, a row at the split value itself goes to the right.
                false => Node(
                    node.split_feature as u32,
                    rounded_down(node.split_value.next_down()).clamp(f32::MIN, f32::MAX),
                    node.left_child as u32,
                    node.right_child as u32,
                ),
            });
            nodes.collect()
        };
        Self { base: booster.base_score as f32, trees: booster.trees.iter().map(of_tree).collect() }
    }

    /// Whether every split names one of these columns, and has children that come after it, so that every walk ends.
    pub(super) fn is_valid(&self, columns: usize) -> bool {
        self.trees.iter().all(|tree| {
            !tree.is_empty()
                && tree.iter().enumerate().all(|(index, &Node(column, _, low, high))| {
                    let is_later = |child: u32| (index + 1..tree.len()).contains(&(child as usize));
                    low == 0 || (column as usize) < columns && is_later(low) && is_later(high)
                })
        })
    }

    pub(super) fn predict(&self, x: ArrayView2<'_, f32>) -> Vec<f32> {
        let of_chunk = |x: ArrayView2<'_, f32>| {
            let mut sums = vec![self.base; x.nrows()];
            for tree in &self.trees {
                for (sum, row) in sums.iter_mut().zip(x.rows()) {
                    let mut node = tree[0];
                    while node.2 != 0 {
                        node = tree
                            [if row[node.0 as usize] <= node.1 { node.2 } else { node.3 } as usize];
                    }
                    *sum += node.1;
                }
            }
            sums
        };
        let chunks: Vec<_> = x.axis_chunks_iter(Axis(0), CHUNK_ROWS).collect();
        chunks.into_par_iter().flat_map_iter(of_chunk).collect()
    }
}

fn booster(
    samples: &Samples,
    settings: TreeSettings,
    rate: f64,
    seed: u64,
) -> Result<GradientBooster> {
    let mut booster = GradientBooster::default()
        .set_objective_type(ObjectiveType::SquaredLoss)
        .set_iterations(settings.trees)
        .set_learning_rate(rate as f32)
        .set_max_depth(settings.levels)
        .set_min_leaf_weight(settings.leaf_rows as f32)
        .set_nbins(63)
        .set_sample_method(SampleMethod::Random)
        .set_subsample(0.5)
        .set_seed(seed)
        .set_parallel(false);
    let (x, y) = (by_columns(samples.x.view()), by_columns(samples.y.view()));
    let matrix = Matrix::new(&x, samples.rows(), samples.x.ncols());
    booster.fit_unweighted(&matrix, &y, None).map_err(failed)?;
    Ok(booster)
}

#[cfg(test)]
mod tests {
    use ndarray::Array2;
    use sondeo_numerics::Random;

    use super::*;

    #[test]
    fn our_trees_answer_as_the_libraries_that_grew_them() {
        let mut random = Random::new(4);
        // Coarse values fall on the splits themselves, and the last column is constant.
        let mut value =
            |column| if column == 3 { 0.0 } else { (4.0 * random.normal()).round() as f32 / 3.0 };
        let x = Array2::from_shape_fn((400, 4), |(_, column)| value(column));
        let y = Array2::from_shape_fn((400, 1), |(row, _)| x[[row, 0]] * x[[row, 1]] + 3.0);
        let (samples, values) = (Samples::of(x.clone(), y.clone()), by_columns(x.view()));

        let matrix = DenseMatrix::new(400, 4, values.clone(), true).unwrap();
        let forest = Forest::fit(&matrix, &by_columns(y.view()), Default::default()).unwrap();
        let trees = nodes_of(&forest, 0.1).unwrap();
        let booster =
            booster(&samples, TreeSettings { trees: 20, levels: 4, leaf_rows: 3 }, 0.3, 1).unwrap();
        let pairs = [
            (Trees { base: 0.0, trees }, forest.predict(&matrix).unwrap()),
            (Trees::of_booster(&booster), booster.predict(&Matrix::new(&values, 400, 4), false)),
        ];
        for (ours, theirs) in pairs {
            assert!(ours.is_valid(4) && !ours.is_valid(1));
            let ours = ours.predict(x.view());
            assert!(ours.iter().zip(theirs).all(|(&a, b)| (f64::from(a) - b).abs() < 1e-4));
        }
    }
}
