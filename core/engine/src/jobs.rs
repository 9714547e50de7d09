//! Running operations: one request, a flow of them, or a shard of one.

pub(crate) mod flow;
pub(crate) mod parallel;
mod parameter_table;
pub(crate) mod request;
pub(crate) mod run;
pub(crate) mod shards;
