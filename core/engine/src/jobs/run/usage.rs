//! The flags of a request that none of its runs used.

use sondeo_sdk::host::{Used, item_column};
use sondeo_sdk::{Kind, ParameterKind};

use super::inputs::Bound;
use super::{Job, Outcome};

impl Job<'_> {
    /// Notes the flags that had a part in one run.
    pub(super) fn mark_used_flags(&self, inputs: &[&Bound], used: &Used) {
        let ledger = &self.checked.options.ledger;
        for parameter in self.checked.settings.iter().map(|setting| setting.parameter) {
            let name = parameter.name.as_str();
            let is_curve_read = parameter.kind == ParameterKind::Curve
                && (used.column(name) || used.column(&item_column(name, 0)));
            if used.parameter(name) || is_curve_read {
                ledger.mark(&[name]);
                // A choice has its say through the parameters that it lets in.
                parameter.when.iter().for_each(|when| ledger.mark(&[&when.parameter]));
            }
        }
        // The first input has no flag, and may share its name with one of the engine's.
        for input in self.operation.inputs.iter().skip(1).filter(|input| used.input(&input.name)) {
            ledger.mark(&[&input.name]);
        }
        for input in &self.operation.inputs {
            let given = inputs.iter().filter(|bound| bound.slot() == input.name);
            for well in given.filter_map(|bound| bound.well()) {
                well.mark_used_flags(&self.binder, input, used);
            }
        }
        if used.window() {
            self.mark_window_used();
        }
    }

    /// Notes that a volume's samples were limited by `--time` or, where no well takes it, `--depth`.
    pub(super) fn mark_window_used(&self) {
        let takes_wells = self.operation.inputs.iter().any(|input| input.kind == Kind::Well);
        self.checked.options.ledger.mark(if takes_wells { &["time"] } else { &["time", "depth"] });
    }

    /// Adds the warnings to the outcome of the last run. Another file of a batch may have used what this one did not.
    pub(super) fn warn_of_unused_flags(&self, last: &mut Outcome) {
        let (ledger, of_host) = (&self.checked.options.ledger, &self.checked.host_flags);
        if self.request.has_preset_flags {
            let preset = of_host.iter().map(|(flag, _)| flag).filter(|flag| *flag != "curve");
            preset.for_each(|flag| ledger.mark(&[flag]));
        }
        last.warnings.extend(self.binder.mixed_depth_warning());
        last.warnings.extend(ledger.warnings(|flag| of_host.iter().all(|(name, _)| name != flag)));
    }
}
