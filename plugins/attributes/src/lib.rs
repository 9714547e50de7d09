//! The `attributes` plugin: attributes of seismic traces, and of the horizons picked on them.

mod conditioning;
mod instantaneous;
mod operations;
mod phase;
mod semblance;
mod slopes;
mod spectra;
mod tracking;

use sondeo_sdk::Plugin;

sondeo_sdk::export_plugin!(plugin);

fn plugin() -> Plugin {
    use operations::{
        coherence, difference, dip, energy, flatten, instantaneous, panel, slice, spectral,
        spectrum, statistics, track,
    };
    Plugin::new("attributes", env!("CARGO_PKG_VERSION"), "Seismic attributes and horizons")
        .operation(instantaneous::declaration(), instantaneous::run)
        .operation(energy::declaration(), energy::run)
        .operation(spectral::declaration(), spectral::run)
        .operation(panel::declaration(), panel::run)
        .operation(spectrum::declaration(), spectrum::run)
        .operation(coherence::declaration(), coherence::run)
        .operation(difference::declaration(), difference::run)
        .operation(track::declaration(), track::run)
        .operation(flatten::declaration(), flatten::run)
        .operation(slice::declaration(), slice::run)
        .operation(statistics::declaration(), statistics::run)
        .operation(dip::declaration(), dip::run)
}
