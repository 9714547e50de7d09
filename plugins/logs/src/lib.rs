//! The `logs` plugin: everyday work on well logs.

mod classify;

use sondeo_sdk::Plugin;

sondeo_sdk::export_plugin!(plugin);

fn plugin() -> Plugin {
    Plugin::new("logs", env!("CARGO_PKG_VERSION"), "Everyday work on well logs")
        .operation(classify::declaration(), classify::run)
}
