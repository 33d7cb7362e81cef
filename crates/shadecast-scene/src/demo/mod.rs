//! The built-in scenes.

mod classic;
mod courtyard;
mod shape;

use crate::{Error, Scene};

/// The names that [`demo`] accepts, in any letter case.
pub const DEMOS: &[&str] = &["default", "classic"];

/// Builds a built-in scene.
///
/// - `default`: a courtyard under a low sun, with a lantern, a spot, thin casters and cut-outs.
/// - `classic`: a cube above a floor, under one spot with a fixed shadow frustum.
///
/// # Errors
///
/// If `name` is not in [`DEMOS`].
pub fn demo(name: &str) -> Result<Scene, Error> {
    match name.to_ascii_lowercase().as_str() {
        "default" => Ok(courtyard::scene()),
        "classic" => Ok(classic::scene()),
        _ => Err(Error::UnknownDemo { name: name.to_owned() }),
    }
}
