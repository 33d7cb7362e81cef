//! What each class of hardware has.

use super::Profile;

/// For back ends.
#[doc(hidden)]
impl Profile {
    /// Whether shaders can do no more with a map than compare it, a view at a time.
    pub fn is_level_9(self) -> bool {
        matches!(self, Self::Level9_1 | Self::Level9_2 | Self::Level9_3)
    }

    /// Whether shaders can gather four texels in one read, and read cube arrays.
    pub fn gathers(self) -> bool {
        matches!(self, Self::Auto | Self::Level10_1 | Self::Level11_0)
    }

    /// Whether one draw can place a mesh many times.
    pub fn has_instancing(self) -> bool {
        !matches!(self, Self::Level9_1 | Self::Level9_2)
    }
}
