//! Tests of the public API on real devices, against brute-force rays.
//!
//! They share one binary so that they share devices and compiled shaders.

mod antialias;
mod area;
mod bad_input;
mod bias;
mod binding;
mod blur;
mod cache;
mod cameras;
mod casters;
mod classic;
mod deforming;
mod devices;
mod far_side;
mod filters;
mod glass;
mod host_drawn;
mod layers;
mod lights;
mod many_lights;
mod maps;
#[cfg(target_os = "linux")]
mod out_of_memory;
mod passes;
mod proxies;
mod queries;
mod random_edits;
mod random_scenes;
mod recall;
mod screen;
mod self_hits;
mod skins;
mod soft;
mod stability;
mod streaming;
mod sun;
mod support;
mod surfaces;
mod traps;
mod vertex_buffers;
mod volumes;
#[cfg(not(since_wgpu_31))]
mod work;
