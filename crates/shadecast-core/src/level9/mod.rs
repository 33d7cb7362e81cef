//! Direct3D's level 9, whose shaders read no table and can only compare depths.
//!
//! What its profiles rule out for the rest of the planner is in `config/level9.rs`.

mod masks;
mod passes;

pub use passes::Level9Pass;
pub(crate) use passes::passes;
