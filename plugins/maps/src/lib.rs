//! The `maps` plugin: grids from points, geostatistics, and polygons.
//!
//! A position is an easting and a northing, and an azimuth runs clockwise from north.

mod barriers;
mod cokriging;
mod curvature;
mod gridding;
mod operations;
mod plots;
mod points;
mod significance;
mod variography;

use operations::{average, cokrige, grid, outline, polygons, rank, sample, validate, variogram};
use sondeo_sdk::Plugin;

sondeo_sdk::export_plugin!(plugin);

fn plugin() -> Plugin {
    Plugin::new("maps", env!("CARGO_PKG_VERSION"), "Gridding, geostatistics and polygons")
        .operation(average::declaration(), average::run)
        .operation(grid::declaration(), grid::run)
        .operation(validate::declaration(), validate::run)
        .operation(variogram::declaration(), variogram::run)
        .operation(sample::declaration(), sample::run)
        .operation(rank::declaration(), rank::run)
        .operation(cokrige::declaration(), cokrige::run)
        .operation(outline::declaration(), outline::run)
        .operation(polygons::area_declaration(), polygons::area)
        .operation(polygons::union_declaration(), polygons::union)
        .operation(polygons::overlap_declaration(), polygons::overlap)
}
