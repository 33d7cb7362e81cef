//! The renderer and the ray tracer, against formulas and each other.

mod agreement;
mod audit;
mod debug_views;
mod framing;
mod materials;
mod shading;
mod stage;
mod tracer;
