//! What Direct3D's level 9 rules out. Its shaders can only compare a depth with a map, one view at a time.

use super::Config;

/// The views that one level 9 shader can test a point against: one for each component of a register.
pub(crate) const LEVEL_9_TESTED_VIEWS: usize = 4;

impl Config {
    /// Whether the profile is of level 9. There is then no fit to the depth buffer, no blur and no static cache.
    pub fn is_level_9(&self) -> bool {
        self.settings.profile.is_level_9()
    }

    /// Whether shaders can read a depth as a number, as a summary, a blur, a copy and the plane bias all must.
    pub(crate) fn reads_depth(&self) -> bool {
        !self.is_level_9()
    }

    /// The most cascades that a sun gets.
    pub(crate) fn cascades(&self) -> u32 {
        self.settings.cascades.min(if self.is_level_9() { LEVEL_9_TESTED_VIEWS as u32 } else { u32::MAX })
    }
}
