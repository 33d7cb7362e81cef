//! The renderer and the ray tracer, against formulas and each other.

mod agreement;
mod audit;
mod debug_views;
mod file;
mod framing;
mod glass;
mod lamps;
mod materials;
mod rules;
mod shading;
mod stage;
mod textures;
mod tracer;
mod translucent_files;
mod two_sides;
