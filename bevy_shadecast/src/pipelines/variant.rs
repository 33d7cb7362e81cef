//! Which code a hooked shader has. A scene pays for no kind of light that it has never had.

use bevy::shader::ShaderDefVal;

use crate::division::Division;

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Variant {
    /// Whether the shader reads its shadows from the screen pass's visibility buffer.
    pub reads_visibility: bool,
    /// Whether point lights, spot lights and suns are served. Bevy has a loop for each, and rays take much code.
    kinds: [bool; 3],
    reads_bevy_maps: bool,
}

impl Variant {
    /// Adds the code that this frame's lights need. None is ever removed, since each change rebuilds pipelines.
    pub fn grown(self, division: &Division, has_screen_pass: bool) -> Self {
        Self {
            reads_visibility: has_screen_pass,
            kinds: std::array::from_fn(|kind| self.kinds[kind] || division.kinds[kind]),
            reads_bevy_maps: self.reads_bevy_maps || division.has_bevy_maps(),
        }
    }

    /// The variant for one surface. Reading the visibility buffer takes little code, so every kind of light gets it.
    pub fn for_surface(self, is_in_prepass: bool) -> Self {
        let reads_visibility = self.reads_visibility && is_in_prepass;
        Self { reads_visibility, kinds: self.kinds.map(|is_served| is_served || reads_visibility), ..self }
    }

    pub fn shader_defs(self) -> impl Iterator<Item = ShaderDefVal> {
        let [points, spots, suns] = self.kinds;
        let defs = [
            ("SHADECAST", true),
            ("SHADECAST_VISIBILITY_BUFFER", self.reads_visibility),
            ("SHADECAST_POINTS", points),
            ("SHADECAST_SPOTS", spots),
            ("SHADECAST_SUNS", suns),
            ("SHADECAST_ALONE", !self.reads_bevy_maps),
        ];
        defs.into_iter().filter(|(_, is_defined)| *is_defined).map(|(name, _)| name.into())
    }
}
