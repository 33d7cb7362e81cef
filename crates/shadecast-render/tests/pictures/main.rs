//! The renderer and the ray tracer, against formulas and each other.

mod agreement;
mod audit;
mod debug_views;
mod framing;
mod glass;
mod materials;
mod rules;
mod shading;
mod stage;
mod tracer;
