//! A small forward renderer that keeps to level 9_1's rules, and so runs at every level.

pub mod compile;
mod gpu;
mod renderer;
mod stage;

pub use gpu::{Gpu, Target};
pub use renderer::{Pass, Renderer};
pub use stage::Stage;

pub type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;
