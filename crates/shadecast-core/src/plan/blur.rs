//! Sizes the screen-space blur of shadow edges.

use crate::config::Config;
use crate::report::Notice;

/// A texel of the blur has 128 bits, and a light's visibility takes 16.
const LIGHTS_IN_A_PICTURE: u32 = 8;
/// Each picture costs three passes over the screen, and 32 bytes a pixel that the budget does not count.
const MOST_PICTURES: u32 = 4;

/// The blur's two textures: the result, and the one between its two directions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Blur {
    /// How many pictures of the screen each holds, one below another. A picture has eight lights.
    pub pictures: u32,
    /// The width and height of each, in texels.
    pub size: [u32; 2],
}

impl Blur {
    /// `None` if no light is blurred. `lights` is one more than the highest index of a light.
    pub(super) fn new(
        config: &Config,
        lights: u32,
        [width, height]: [u32; 2],
        notices: &mut Vec<Notice>,
    ) -> Option<Self> {
        let wanted = if config.lookup.blurs { lights.div_ceil(LIGHTS_IN_A_PICTURE) } else { 0 };
        let limit = config.device.max_texture_size;
        let room = if width > limit { 0 } else { limit / height };
        let pictures = wanted.min(room).min(MOST_PICTURES);
        if pictures < wanted {
            notices.push(Notice::Unblurred { why: "there are too many lights or pixels" });
        }
        (pictures > 0).then_some(Self { pictures, size: [width, height * pictures] })
    }
}
