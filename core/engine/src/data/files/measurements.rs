//! What a well's file shows of how its curves were measured: the neutron's matrix, and which curves
//! are sparse samples and not logs.

use sondeo_model::{Aliases, Conversion, Curve, NeutronMatrix, Result, Well};

/// What laboratories call their measurements on plugs.
const PLUG_MNEMONICS: &str = "CPOR CPORH CPORV CPHI CPERM CKH CKHG CKHL CKHA CKV CKVG CKVL CKVA KAIR KMAX K90 \
    CGD CGDV CSW CSO COREPOR COREPERM";
const CORE_WORDS: [&str; 4] = ["core", "plug", "plugs", "sidewall"];
/// The endings of the families that say where a row is.
const POSITIONS: [&str; 4] = ["depth", "time", "easting", "northing"];
/// The families that are more often measured on samples or computed than logged by a tool.
const ROCK_PROPERTIES: [&str; 5] =
    ["total-porosity", "effective-porosity", "permeability", "water-saturation", "shale-volume"];
/// Fewer readings than this show no pattern in their spacing.
const FEWEST_READINGS: usize = 5;

/// The well with the facts of each curve. Those that Sondeo wrote in the file stand. `is_core`
/// says that the file calls the table one of core.
pub(super) fn stated(well: &Well, aliases: &Aliases, is_core: bool) -> Result<Well> {
    let columns: Vec<Column<'_>> =
        well.curves()[1..].iter().map(|curve| Column::of(curve, aliases)).collect();
    let is_length = |curve: &&Curve| Conversion::between(&curve.unit, "m").is_some();
    // A table whose depth has an unknown name is indexed by the numbers of its rows.
    let depths =
        well.curves().iter().find(is_length).filter(|_| aliases.family_of(well.index()).is_none());
    let rows_are_samples = rows_are_samples(depths.unwrap_or(well.index()), &columns, is_core);
    let with_facts = |column: &Column<'_>| {
        let mut facts = column.curve.measurement();
        if column.family == Some("neutron")
            && let [matrix] = matrices_of(column.curve, &columns, well)[..]
        {
            facts.neutron_matrix.get_or_insert(matrix);
        }
        facts.sparse |= !column.is_position() && (rows_are_samples || column.is_sparse());
        column.curve.clone().with_measurement(facts)
    };
    well.with_curves(
        [well.index().clone()].into_iter().chain(columns.iter().map(with_facts)).collect(),
    )
}

/// What the file states of a neutron's matrix. Vendors often repeat one of their labelled curves
/// under a plain name, so one that states nothing has the matrix of any with the same readings.
fn matrices_of(neutron: &Curve, columns: &[Column<'_>], well: &Well) -> Vec<NeutronMatrix> {
    let stated = NeutronMatrix::stated(neutron, &well.headers);
    if !stated.is_empty() || !neutron.has_readings() {
        return stated;
    }
    let is_same = |other: &&Column<'_>| {
        let [ours, theirs] = [neutron, other.curve].map(|c| c.numbers().unwrap_or_default().iter());
        other.family == Some("neutron") && ours.map(|v| v.to_bits()).eq(theirs.map(|v| v.to_bits()))
    };
    let copies = columns.iter().filter(is_same);
    let mut matrices: Vec<NeutronMatrix> =
        copies.flat_map(|copy| NeutronMatrix::stated(copy.curve, &well.headers)).collect();
    matrices.dedup();
    matrices
}

struct Column<'a> {
    curve: &'a Curve,
    family: Option<&'static str>,
}

impl<'a> Column<'a> {
    fn of(curve: &'a Curve, aliases: &Aliases) -> Self {
        Self { curve, family: aliases.family_of(curve).map(|family| family.name) }
    }

    fn is_position(&self) -> bool {
        // A bore's inclination and azimuth are rightly interpolated between survey stations.
        Conversion::between(&self.curve.unit, "deg").is_some()
            || self
                .family
                .is_some_and(|family| POSITIONS.iter().any(|ending| family.ends_with(ending)))
    }

    fn is_from_a_tool(&self) -> bool {
        !self.is_position() && self.family.is_some_and(|family| !ROCK_PROPERTIES.contains(&family))
    }

    fn has_plug_mnemonic(&self) -> bool {
        PLUG_MNEMONICS.split_whitespace().any(|known| known.eq_ignore_ascii_case(&self.curve.name))
    }

    /// Whether it is samples on the rows of a log. A log on a coarser step also has nulls between
    /// its readings, but those are evenly spaced.
    fn is_sparse(&self) -> bool {
        let Some(values) = self.curve.numbers() else { return false };
        if self.has_plug_mnemonic() {
            return true;
        }
        let is_read = |value: &f64| !value.is_nan();
        let adjacent = values.windows(2).filter(|pair| pair.iter().all(is_read)).count();
        if 2 * adjacent >= values.iter().filter(|value| is_read(value)).count() {
            return false;
        }
        let rows: Vec<usize> = (0..values.len()).filter(|&row| is_read(&values[row])).collect();
        let has_pattern = rows.len() >= FEWEST_READINGS && !self.is_from_a_tool();
        mentions_core(&self.curve.name)
            || mentions_core(&self.curve.description)
            || has_pattern && (self.family.is_some() || !is_evenly_spaced(&rows))
    }
}

fn mentions_core(text: &str) -> bool {
    let mut words = text.split(|c: char| !c.is_alphabetic());
    words.any(|word| CORE_WORDS.iter().any(|known| known.eq_ignore_ascii_case(word)))
}

/// Whether four in five of these rows follow the one before by the usual count, give or take one.
fn is_evenly_spaced(rows: &[usize]) -> bool {
    let mut spacings: Vec<usize> = rows.windows(2).map(|pair| pair[1] - pair[0]).collect();
    spacings.sort_unstable();
    let usual = spacings[spacings.len() / 2];
    5 * spacings.iter().filter(|spacing| spacing.abs_diff(usual) <= 1).count() >= 4 * spacings.len()
}

/// Whether each row is one sample, as in a table of core plugs. Two of three signs must agree: most
/// rows have a core measurement, no column is from a logging tool, and the depths are irregular.
fn rows_are_samples(index: &Curve, columns: &[Column<'_>], is_core: bool) -> bool {
    let of_core = columns
        .iter()
        .filter(|column| column.has_plug_mnemonic() || mentions_core(&column.curve.name));
    let most_readings = of_core.map(|column| column.curve.summary().non_null).max();
    let is_cored = mentions_core(&index.name)
        || most_readings.map_or(is_core, |readings| 2 * readings >= index.len());
    match (is_cored, !columns.iter().any(Column::is_from_a_tool)) {
        (true, true) => true,
        (false, false) => false,
        _ => is_irregular(index.numbers().unwrap_or_default()),
    }
}

/// Whether the step changes at more than a third of the rows, and by more than rounding can explain.
fn is_irregular(depths: &[f64]) -> bool {
    let steps = depths.windows(2).map(|pair| (pair[1] - pair[0]).abs());
    let steps: Vec<f64> = steps.filter(|&step| step > 0.0).collect();
    let changes = steps.windows(2).filter(|pair| (pair[1] / pair[0] - 1.0).abs() > 0.1).count();
    let [least, most] = [f64::min, f64::max].map(|end| steps.iter().copied().fold(f64::NAN, end));
    steps.len() > FEWEST_READINGS + 1 && 3 * changes > steps.len() && most > 2.5 * least
}
