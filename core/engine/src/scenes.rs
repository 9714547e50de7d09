//! What viewers draw from users' files: seismic sections and base maps.

pub mod map;
pub mod seismic;
