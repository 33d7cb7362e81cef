//! Tests of the public API, on small files that the tests make.

mod animation;
mod broken;
mod colors;
mod compression;
mod demos;
mod geometry;
mod materials;
mod model;
mod mutation;
mod nodes;
mod obj;
mod origin;
mod public_models;
mod saved_forms;
mod side_files;
mod sound;
mod stl_and_ply;
mod subject;
mod two_sided;
