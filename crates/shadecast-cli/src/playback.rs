//! Plays an animation on one renderer, frame after frame, as a game would.

use shadecast_render::{Error, Frame, Renderer, Script};

/// The seconds from one of a game's frames to the next.
pub const FRAME_TIME: f64 = 1.0 / 60.0;

/// Poses the scene, and the frame's camera if that is the file's. With no animation it changes nothing.
pub fn pose(renderer: &mut Renderer, script: &Script, frame: &mut Frame, time: f64) -> Result<(), Error> {
    if script.animations.is_empty() {
        return Ok(());
    }
    renderer.pose(&script.rig.deformed_meshes(), |scene| _ = script.pose(scene, time))?;
    script.aim(renderer.scene(), &mut frame.camera);
    Ok(())
}

/// Draws the `count` frames before `time`, and leaves the scene posed at that. With no time, the pose is held.
pub fn lead_in(
    renderer: &mut Renderer,
    script: &Script,
    frame: &Frame,
    time: Option<f64>,
    count: u32,
) -> Result<(), Error> {
    if count == 0 {
        return Ok(());
    }
    let mut frame = frame.clone();
    frame.samples = 1;
    for frames_before in (0..=count).rev() {
        if let Some(time) = time {
            pose(renderer, script, &mut frame, (time - f64::from(frames_before) * FRAME_TIME).max(0.0))?;
        }
        if frames_before > 0 {
            renderer.draw(&frame)?;
            renderer.gpu().wait()?;
        }
    }
    Ok(())
}
