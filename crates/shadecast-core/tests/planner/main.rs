//! The planner against independent answers, with no GPU: rays say what each map must hold, and a model of a back end
//! says what it does hold.

mod admission;
mod blur;
mod cache;
mod control;
mod crowds;
mod culling;
mod device;
mod fit;
mod geometry;
mod host;
mod layout;
mod queries;
mod refusals;
mod reuse;
mod screen;
mod store;
mod table;
mod world;
