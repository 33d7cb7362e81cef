//! Which code a hooked shader has. A scene pays for no kind of light that it has never had.

use bevy::shader::ShaderDefVal;

use crate::division::Division;

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Variant {
    /// The surface is in the visibility buffer.
    pub reads_visibility: bool,
    /// Whether point lights, spot lights and suns are served. Bevy has a loop for each, and rays take much code.
    kinds: [bool; 3],
    reads_bevy_maps: bool,
}

impl Variant {
    /// Nothing is taken out again, since each change builds pipelines.
    pub fn grown(self, division: &Division, has_screen_pass: bool) -> Self {
        Self {
            reads_visibility: has_screen_pass,
            kinds: std::array::from_fn(|kind| self.kinds[kind] || division.kinds[kind]),
            reads_bevy_maps: self.reads_bevy_maps || division.has_bevy_maps(),
        }
    }

    /// Reading the mask takes so little code that every kind of light has it.
    pub fn for_surface(self, is_in_prepass: bool) -> Self {
        let reads_visibility = self.reads_visibility && is_in_prepass;
        Self { reads_visibility, kinds: self.kinds.map(|is_served| is_served || reads_visibility), ..self }
    }

    pub fn shader_defs(self) -> impl Iterator<Item = ShaderDefVal> {
        let [points, spots, suns] = self.kinds;
        let defs = [
            ("SHADECAST", true),
            ("SHADECAST_READS_VISIBILITY", self.reads_visibility),
            ("SHADECAST_POINTS", points),
            ("SHADECAST_SPOTS", spots),
            ("SHADECAST_SUNS", suns),
            ("SHADECAST_ALONE", !self.reads_bevy_maps),
        ];
        defs.into_iter().filter(|(_, is_defined)| *is_defined).map(|(name, _)| name.into())
    }
}
