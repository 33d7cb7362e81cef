//! Which casters a light shadows for a camera.

/// The layers of a caster that was given none.
pub(crate) const FIRST_LAYER: u32 = 1;

/// The layers of one light and of one camera, as bits.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct LayerBits {
    pub light: u32,
    pub camera: u32,
}

impl LayerBits {
    /// Whether a caster shares a layer with each. So some bits can choose among lights, and others among cameras.
    pub fn admit(self, caster: u32) -> bool {
        caster & self.light != 0 && caster & self.camera != 0
    }
}
