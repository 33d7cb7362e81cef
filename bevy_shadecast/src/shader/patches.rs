//! The edits to Bevy's shaders. Without the switches of `pipelines/variant.rs`, the patched files do what they did before.

/// The last line of a patched file, which keeps it from being patched twice.
pub(super) const MARK: &str = "\n// Patched by bevy_shadecast.\n";

/// Bevy's mesh vertex shader. Under `SHADECAST_POSITION` it also outputs the position relative to the eye.
pub(crate) const VERTEX_SHADER: &str = "embedded://bevy_pbr/render/mesh.wesl";

pub(super) struct Patch {
    pub path: &'static str,
    edits: &'static [Edit],
    appendix: &'static str,
}

enum Edit {
    /// Replaces each occurrence of a statement, in order, under a condition: `(condition, replacement)`.
    Switch(&'static str, &'static [(&'static str, &'static str)]),
    /// Inserts the second text, which has its own `@if`, before the only occurrence of the first.
    Precede(&'static str, &'static str),
    /// Replaces every occurrence of the first text with the second.
    Rename(&'static str, &'static str),
}

pub(super) static PATCHES: [Patch; 5] = [
    Patch {
        path: "embedded://bevy_pbr/render/pbr_functions.wesl",
        edits: &[
            Edit::Precede(
                "var output_color: vec4<f32> = in.material.base_color;",
                "@if(SHADECAST) bevy_shadecast::surface::note(in.world_normal);",
            ),
            // Bevy's loops are over point lights, spot lights and then suns.
            Edit::Switch("direct_light += light_contrib * shadow;", &[(POINTS, FROM_LAMP), (SPOTS, FROM_LAMP), (SUNS, FROM_SUN)]),
            Edit::Switch(
                "transmitted_light += transmitted_light_contrib * transmitted_shadow;",
                &[(POINTS, THROUGH_FROM_LAMP), (SPOTS, THROUGH_FROM_LAMP), (SUNS, THROUGH_FROM_SUN)],
            ),
            Edit::Switch("scattering += scattering_contribution * shadow;", &[(SUNS, IN_FOG)]),
            Edit::Rename("shadows::fetch_point_shadow(", "shadows::map_point_shadow("),
            Edit::Rename("shadows::fetch_spot_shadow(", "shadows::map_spot_shadow("),
            Edit::Rename("shadows::fetch_directional_shadow(", "shadows::map_directional_shadow("),
        ],
        appendix: "",
    },
    Patch {
        path: "embedded://bevy_pbr/render/pbr_fragment.wesl",
        edits: &[Edit::Precede(
            "@if(LOAD_PREPASS_NORMALS)\n    pbr_input.N = prepass_utils::prepass_normal(in.position, 0u);",
            "@if(SHADECAST_POSITION) bevy_shadecast::surface::correct(in.world_position.xyz, in.shadecast_from_eye);",
        )],
        appendix: "",
    },
    Patch {
        path: "embedded://bevy_pbr/render/shadows.wesl",
        edits: &[
            Edit::Rename("fn fetch_point_shadow(", "@if(!SHADECAST_ALONE) fn map_point_shadow("),
            Edit::Rename("fn fetch_spot_shadow(", "@if(!SHADECAST_ALONE) fn map_spot_shadow("),
            Edit::Rename("fn fetch_directional_shadow(", "@if(!SHADECAST_ALONE) fn map_directional_shadow("),
        ],
        appendix: include_str!("fetch.wesl"),
    },
    // The last two patches pass the position relative to the eye to `surface::correct`.
    Patch {
        path: "embedded://bevy_pbr/render/forward_io.wesl",
        edits: &[Edit::Precede(
            "@location(1) world_normal: vec3<f32>,",
            "@if(SHADECAST_POSITION) @location(12) @interpolate(perspective, centroid) shadecast_from_eye: vec4<f32>,",
        )],
        appendix: "",
    },
    Patch {
        path: VERTEX_SHADER,
        edits: &[Edit::Precede(
            "return out;",
            "@if(SHADECAST_POSITION)
             out.shadecast_from_eye = vec4f(out.world_position.xyz - package::render::mesh_view_bindings::view.world_position, 1.0);",
        )],
        appendix: "",
    },
];

const POINTS: &str = "SHADECAST_POINTS";
const SPOTS: &str = "SHADECAST_SPOTS";
const SUNS: &str = "SHADECAST_SUNS";

const IN_FOG: &str = "scattering += bevy_shadecast::lighting::shadowed(bevy_shadecast::lighting::sun(i), \
     scattering_contribution * shadow, fragment_world_position, frag_coord_xy);";
const FROM_LAMP: &str = "direct_light += bevy_shadecast::lighting::from_lamp(light_id, light_contrib * shadow, in);";
const FROM_SUN: &str = "direct_light += bevy_shadecast::lighting::from_sun(i, light_contrib * shadow, in);";
const THROUGH_FROM_LAMP: &str = "transmitted_light += bevy_shadecast::lighting::from_behind(bevy_shadecast::lighting::lamp(light_id, \
     in.world_position.xyz), transmitted_light_contrib * transmitted_shadow, diffuse_transmissive_lobe_world_position.xyz, in.flags);";
const THROUGH_FROM_SUN: &str = "transmitted_light += bevy_shadecast::lighting::from_behind(bevy_shadecast::lighting::sun(i), \
     transmitted_light_contrib * transmitted_shadow, diffuse_transmissive_lobe_world_position.xyz, in.flags);";

impl Patch {
    /// The patched source, or why there is none.
    pub fn apply(&self, source: &str) -> Result<String, String> {
        let unix = source.replace("\r\n", "\n");
        Ok(self.edits.iter().try_fold(unix, |source, edit| edit.apply(&source))? + self.appendix + MARK)
    }
}

impl Edit {
    fn apply(&self, source: &str) -> Result<String, String> {
        let (Self::Switch(anchor, _) | Self::Precede(anchor, _) | Self::Rename(anchor, _)) = *self;
        let found = source.matches(anchor).count();
        let replacements = match *self {
            Self::Switch(_, ours) => {
                ours.iter().map(|(when, ours)| format!("@if({when}) {ours}\n@if(!{when}) {anchor}")).collect()
            }
            Self::Precede(_, ours) => vec![format!("{ours}\n{anchor}")],
            Self::Rename(_, name) => vec![name.to_owned(); found.max(1)],
        };
        if found != replacements.len() {
            return Err(format!("it has `{anchor}` {found} times, not {}", replacements.len()));
        }
        let between = replacements.iter().map(String::as_str).chain([""]);
        Ok(source.split(anchor).zip(between).flat_map(|(kept, ours)| [kept, ours]).collect())
    }
}
