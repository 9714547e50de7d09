//! How a model is to be trained, and the flags that say so.

use sondeo_sdk::model::{Error, Result};
use sondeo_sdk::{Job, Parameter, ParameterKind};

use crate::learners::{Activation, Adam, Annealing, Method, Schedule, Trainer, TreeSettings};
use crate::study::Study;
use crate::transform::Transform;

pub(crate) const AUTO: &str = "auto";
pub(crate) const METHODS: [&str; 6] = [AUTO, "mlp", "pnn", "linear", "forest", "boost"];
pub(crate) const MAX_WINDOW: f64 = 101.0;
pub(crate) const MAX_LAYER_UNITS: usize = 1024;
/// The default lengths of the running means: a thin bed, a bed, and a sequence of beds.
const DETAILS_M: [f64; 3] = [0.6, 3.0, 15.0];
const ADAM_LAYERS: [usize; 2] = [64, 32];

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Recipe {
    /// The methods to fit. If there are several, they are blended.
    pub(crate) methods: Vec<Method>,
    pub(crate) conditioning: Option<Conditioning>,
    pub(crate) stepwise: bool,
    /// The inputs whose transform the user chose.
    pub(crate) transforms: Vec<(usize, Transform)>,
    pub(crate) window: usize,
    pub(crate) per_zone: bool,
    /// An input that a sweep does without.
    pub(crate) dropped: Option<usize>,
    pub(crate) seed: u64,
}

/// Inputs are clipped, given details and jittered; a stuck tool's targets are ignored, and one
/// target's gaps are filled from another.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Conditioning {
    pub(crate) details_m: Vec<f64>,
    /// The size of the jitter, as a multiple of each input's typical calibration error between wells.
    pub(crate) jitter: f64,
}

pub(crate) fn integer(name: &str, help: &str, (min, max): (f64, f64)) -> Parameter {
    Parameter::new(ParameterKind::Integer, name, "", help).within(min, max)
}

fn switch(name: &str, help: &str) -> Parameter {
    Parameter::new(ParameterKind::Switch, name, "", help)
}

/// The parameters that `train` and `sweep` share.
pub(crate) fn shared_parameters() -> [Parameter; 6] {
    let transforms = "For some inputs, none, log, sqrt, square or reciprocal, as in GR=log; resistivity takes log";
    [
        switch(
            "condition",
            "Clip the inputs, add their shapes and jitter their levels, as auto always does",
        ),
        Parameter::number("details", "m", "In conditioning, the lengths over which each input's shape is given: 0.6,3,15, or 0.6,3 with no depths; 0 for none").list().within(0.0, 1000.0).optional(),
        Parameter::number("jitter", "", "In conditioning, how far the wells' tools are taken to disagree: 1 is usual").within(0.0, 10.0).optional(),
        Parameter::new(ParameterKind::Text, "transform", "", transforms).list().optional(),
        integer(
            "folds",
            "The most fits for validation; more wells than this are left out in sets",
            (2.0, 1000.0),
        )
        .default("10"),
        integer("seed", "One seed gives one model", (0.0, 4_294_967_295.0)).default("0"),
    ]
}

/// The parameters of `train` alone. A method's own are optional, so that `sweep` shares their defaults.
pub(crate) fn parameters() -> Vec<Parameter> {
    let of = |choice: &str, values: &[&str], parameter: Parameter| {
        parameter.optional().when(choice, values)
    };
    let count = |name, help, most| integer(name, help, (1.0, most));
    let trees = ["forest", "boost"];
    let rate = "The learning rate: 0.001 for Adam, 0.05 for boost";
    let iterations = "Of conjugate gradients, for pnn and for each cycle of annealing: 100";
    let rows = "The most rows to fit, evenly spaced: 4,000 for pnn, 10,000 for annealing, 30,000 for forest, else all";
    let layers =
        "Units in each hidden layer: 64,32 for Adam; for annealing, two thirds of the columns";
    let activation = "Of the hidden units: relu for Adam, logistic for annealing";
    vec![
        Parameter::choice(
            "method",
            &METHODS,
            "auto tries the others, and keeps the best or a blend",
        )
        .default(AUTO),
        count("window", "Neighbouring rows of each input: the convolutional operator", MAX_WINDOW)
            .default("1"),
        switch("stepwise", "Choose the inputs and their transforms by stepwise regression"),
        Parameter::choice(
            "trainer",
            &["adam", "annealing"],
            "annealing alternates with conjugate gradients",
        )
        .default("adam")
        .when("method", &["mlp"]),
        of("method", &["mlp"], count("layers", layers, MAX_LAYER_UNITS as f64).list()),
        of(
            "method",
            &["mlp"],
            Parameter::choice("activation", &["relu", "logistic", "tanh"], activation),
        ),
        of("method", &["mlp"], count("ensemble", "Networks to average: 1", 100.0)),
        of("trainer", &["adam"], count("epochs", "The most passes over the rows: 200", 1e5)),
        of(
            "trainer",
            &["adam"],
            integer(
                "patience",
                "Stop after this many epochs with no gain on held-back rows: 10; 0 never stops",
                (0.0, 1e5),
            ),
        ),
        of("trainer", &["adam"], count("batch", "Rows in each step: 200", 1e6)),
        of(
            "trainer",
            &["annealing"],
            count("cycles", "Of annealing and then conjugate gradients: 10", 1000.0),
        ),
        of(
            "trainer",
            &["annealing"],
            integer("perturbations", "In each pass of annealing: 50", (0.0, 1e5)),
        ),
        of("method", &["mlp", "pnn"], integer("iterations", iterations, (0.0, 1e5))),
        of("method", &["mlp", "boost"], Parameter::number("rate", "", rate).within(1e-6, 1.0)),
        of("method", &trees, count("trees", "How many: 100 for forest, 300 for boost", 1e4)),
        of(
            "method",
            &trees,
            count("tree-depth", "The most levels of a tree: 20 for forest, 6 for boost", 60.0),
        ),
        of("method", &trees, count("leaf-rows", "The fewest rows in a leaf: 10", 1e6)),
        of("method", &["mlp", "pnn", "forest", "boost"], integer("max-rows", rows, (100.0, 1e9))),
    ]
}

/// The methods that `auto` tries, each sized to take a few seconds.
fn candidates() -> Vec<Method> {
    let trainer =
        Trainer::Adam(Adam { length: Schedule::Rows(1_000_000), batch: 128, rate: 0.003 });
    let (layers, activation, rows) = (ADAM_LAYERS.to_vec(), Activation::Relu, usize::MAX);
    let mlp = Method::Mlp { layers, activation, trainer, members: 3, rows };
    let boost = Method::Boost {
        settings: TreeSettings { trees: 200, levels: 6, leaf_rows: 10 },
        rate: 0.05,
        rows: 40_000,
    };
    vec![
        mlp.clone(),
        Method::LowJitter(mlp.into()),
        boost,
        Method::Forest {
            settings: TreeSettings { trees: 30, levels: 16, leaf_rows: 5 },
            rows: 8000,
        },
        Method::Pnn { iterations: 15, rows: 2000 },
        Method::Linear,
    ]
}

/// A method by name, with the job's settings for it. `layers` and `iterations` overrule those.
pub(crate) fn methods(
    job: &Job,
    name: &str,
    layers: &[usize],
    iterations: Option<usize>,
) -> Vec<Method> {
    let count = |flag: &str, default: usize| {
        job.optional_number(flag).map_or(default, |value| value as usize)
    };
    let (rows, iterations) = (|default| count("max-rows", default), iterations.unwrap_or(100));
    let rate = |default| job.optional_number("rate").unwrap_or(default);
    let settings = |trees, levels| TreeSettings {
        trees: count("trees", trees),
        levels: count("tree-depth", levels),
        leaf_rows: count("leaf-rows", 10),
    };
    vec![match name {
        AUTO => return candidates(),
        "mlp" => {
            let anneals = job.text("trainer").is_ok_and(|trainer| trainer == "annealing");
            let activation =
                match job.text("activation").unwrap_or(if anneals { "logistic" } else { "relu" }) {
                    "logistic" => Activation::Logistic,
                    "tanh" => Activation::Tanh,
                    _ => Activation::Relu,
                };
            let length =
                Schedule::Epochs { most: count("epochs", 200), patience: count("patience", 10) };
            let (cycles, perturbations) = (count("cycles", 10), count("perturbations", 50));
            let (trainer, rows) = match anneals {
                true => (
                    Trainer::Annealing(Annealing { cycles, perturbations, iterations }),
                    rows(10_000),
                ),
                false => (
                    Trainer::Adam(Adam { length, batch: count("batch", 200), rate: rate(0.001) }),
                    rows(usize::MAX),
                ),
            };
            let layers = if layers.is_empty() && !anneals { &ADAM_LAYERS } else { layers }.to_vec();
            Method::Mlp { layers, activation, trainer, members: count("ensemble", 1), rows }
        }
        "pnn" => Method::Pnn { iterations, rows: rows(4000) },
        "forest" => Method::Forest { settings: settings(100, 20), rows: rows(30_000) },
        "boost" => {
            Method::Boost { settings: settings(300, 6), rate: rate(0.05), rows: rows(usize::MAX) }
        }
        _ => Method::Linear,
    }]
}

impl Recipe {
    /// The plain linear fit to the unconditioned inputs, which every other recipe is compared with.
    pub(crate) fn baseline() -> Self {
        Self {
            methods: vec![Method::Linear],
            conditioning: None,
            stepwise: false,
            transforms: Vec::new(),
            window: 1,
            per_zone: false,
            dropped: None,
            seed: 0,
        }
    }

    /// Reads the [shared parameters](shared_parameters). It fails if `--transform` names no input or no transform.
    pub(crate) fn shared(job: &Job, study: &Study, methods: Vec<Method>) -> Result<Self> {
        let transform = |typed: &str| {
            let known = typed.rsplit_once('=').and_then(|(input, word)| {
                let is_it = |(name, _): &&(&str, Transform)| name.eq_ignore_ascii_case(word.trim());
                Some((input, Transform::ALL.iter().find(is_it)?.1))
            });
            let (input, transform) = known.ok_or_else(|| {
                Error::usage(format!("`{typed}` is not an input and its transform"))
                    .remedy("write it like GR=log, with none, log, sqrt, square or reciprocal")
            })?;
            Ok((study.input_named("transform", input)?, transform))
        };
        let (details_m, jitter) = (job.numbers("details"), job.optional_number("jitter"));
        let is_wanted = job.switch("condition")
            || methods.len() > 1
            || !details_m.is_empty()
            || jitter.is_some();
        // Rows with no depths may have any step, or be several wells end to end: only near ones are safe.
        let has_depths = study.wells.iter().all(|logs| logs.has_depth);
        let usual = if has_depths { &DETAILS_M } else { &DETAILS_M[..2] };
        let details_m = if details_m.is_empty() { usual } else { details_m };
        let details_m = details_m.iter().copied().filter(|&length| length > 0.0).collect();
        Ok(Self {
            conditioning: is_wanted
                .then(|| Conditioning { details_m, jitter: jitter.unwrap_or(1.0) }),
            methods,
            transforms: job.texts("transform").into_iter().map(transform).collect::<Result<_>>()?,
            per_zone: job.switch("per-zone"),
            seed: job.number("seed")? as u64,
            ..Self::baseline()
        })
    }

    pub(crate) fn of_training(job: &Job, study: &Study) -> Result<Self> {
        let anneals = job.text("trainer").is_ok_and(|trainer| trainer == "annealing");
        let (method, unused) = (job.text("method")?, if anneals { "rate" } else { "iterations" });
        if method == "mlp" && job.optional_number(unused).is_some() {
            return Err(Error::usage(format!("--{unused} does not apply to this --trainer"))
                .remedy("leave it out"));
        }
        let layers: Vec<usize> =
            job.numbers("layers").iter().map(|&units| units as usize).collect();
        let iterations = job.optional_number("iterations").map(|count| count as usize);
        let shared = Self::shared(job, study, methods(job, method, &layers, iterations))?;
        Ok(Self {
            stepwise: job.switch("stepwise"),
            window: job.number("window")? as usize,
            ..shared
        })
    }
}
