//! Tests of the public API, on small files that the tests make.

mod broken;
mod demos;
mod geometry;
mod materials;
mod model;
mod nodes;
mod public_models;
mod saved_forms;
