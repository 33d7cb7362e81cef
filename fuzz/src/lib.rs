//! What the fuzz targets share.

#[path = "../../crates/shadecast-scene/tests/scene/sound.rs"]
mod sound;

use shadecast_scene::{Model, Options};

/// Any bytes give a one-line error or a sound scene.
pub fn load(bytes: &[u8], name: &str) {
    match Model::from_bytes(bytes, name, &Options::default()) {
        Ok(model) => check(model),
        Err(error) => assert!(!error.to_string().contains(char::is_control)),
    }
}

/// Checks the saved pose and an animated one.
pub fn check(mut model: Model) {
    sound::assert_sound(&model.scene);
    model.rig.pose(&mut model.scene, &model.rig.default_animations(), 0.4);
    sound::assert_sound(&model.scene);
}
