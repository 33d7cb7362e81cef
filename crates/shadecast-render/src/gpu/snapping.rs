//! Gets the surface at each pixel's centre from a rasteriser that snaps coarsely.
//!
//! Vulkan and OpenGL ES promise a grid of only 4 bits, which moves an outline by up to a 32nd of a pixel. A pixel beside
//! one may then show the surface across it, whose shadow is another. The passes that are compared with a ray tracer pixel by
//! pixel therefore draw their geometry larger on such a device, and keep the middle of each block of pixels.

use shadecast::Shadows;

use super::passes::Passes;
use super::program::Program;
use super::targets::Target;
use crate::Error;

/// The fine pixels along a pixel's side. It is odd, so that one shares the pixel's centre. Errors fall in proportion to it,
/// and the cost grows as its square.
pub(super) const FINENESS: u32 = 3;
/// A picture with more pixels than 1920×1080 is left as it is, since the fine targets would take over 370 MB.
const MOST_PIXELS: u32 = 1920 * 1080;

impl Passes {
    /// Whether a picture of this size should be drawn finely, and can be. The first call waits for the device, which a
    /// browser does not allow.
    pub fn needs_fine_geometry(&mut self, shadows: &Shadows, [width, height]: [u32; 2]) -> Result<bool, Error> {
        let fits = width.max(height) <= self.gpu.device().limits().max_texture_dimension_2d / FINENESS;
        if cfg!(target_family = "wasm") || !fits || width * height > MOST_PIXELS {
            return Ok(false);
        }
        if self.snaps_coarsely.is_none() {
            let mut encoder = self.gpu.encoder();
            self.screen(&mut encoder, shadows, Program::Sliver, &[Target::Geometry], &[Target::Sliver]);
            self.gpu.submit(encoder)?;
            let target = self.view(Target::Sliver);
            self.snaps_coarsely = Some(self.gpu.read(target.texture())?[0] == 0);
        }
        Ok(self.snaps_coarsely == Some(true))
    }
}
