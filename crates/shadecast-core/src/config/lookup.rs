//! The variants of the shader that hosts include, and the one table of the files that each is made of.
//!
//! The wgpu back end joins the files that a variant has. `cargo xtask shaders` turns the same table into HLSL's `#if`s.

use super::Technique;
use crate::settings::Filter;

/// How shaders keep a surface from shadowing itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BiasKind {
    /// [`Bias::Auto`](crate::Bias::Auto): each texel is compared with the receiver's plane there.
    Plane,
    /// [`Bias::Angle`](crate::Bias::Angle).
    Angle,
    /// [`Bias::Fixed`](crate::Bias::Fixed).
    Fixed,
    /// The automatic bias at level 9, which can only compare: one offset, from the receiver's slope over the kernel.
    SlopeOffset,
}

/// All that hosts' shaders depend on. Refused memory never changes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Lookup {
    /// Names the [technique](Self::technique).
    pub filter: Filter,
    /// The bias that it applies.
    pub bias: BiasKind,
    /// Whether point lights are in the cube array.
    pub cubes: bool,
    /// Whether it reads the result of the blur.
    pub blurs: bool,
    /// Whether it can gather four texels in one read.
    pub gathers: bool,
    /// Whether it fades from one cascade to the next.
    pub blends: bool,
    /// Whether it has the code for glass. Rays need that for a cut-out's vertex alpha too.
    pub glass: bool,
    /// Whether its rays have the code for volumes.
    pub volumes: bool,
    /// Whether it reads the visibility buffer.
    pub has_screen_pass: bool,
    /// Whether the inline lookups are left out, so that a shader which would be wrong without a BVH does not compile.
    pub is_screen_only: bool,
    /// Whether its rays are ray queries. Only the screen pass's kernels set this.
    pub queries: bool,
    /// The width of the geometry texture in texels, and the most rows that it may have: a power of two.
    pub geometry_width: u32,
}

/// Something that is on or off in a variant, and decides which files it has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "each is the field or method of `Lookup` with that name")]
pub enum Switch {
    Traces,
    Queries,
    Glass,
    Blurs,
    ScreenPass,
    ScreenOnly,
}

/// One or more files, named from the WGSL folder.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    /// Files for the variants whose switches have these states.
    Files(&'static [(Switch, bool)], &'static [&'static str]),
    /// The technique's own file.
    Filter,
    /// The back end's declarations of the textures and constants.
    Bindings,
    /// The back end's functions that read those textures.
    Reads,
}

impl Lookup {
    /// Every part, each after those that it uses, as HLSL needs. Files that define the same functions exclude each other.
    pub const PARTS: &[Part] = {
        use Part::Files;
        use Switch::*;
        &[
            Files(&[], &["shared/constants", "shared/globals", "lookup/numbers"]),
            Part::Bindings,
            Files(&[], &["lookup/surface", "lookup/tile"]),
            Part::Reads,
            Files(&[], &["lookup/light", "lookup/bias", "lookup/receiver", "lookup/view"]),
            Files(&[], &["lookup/classic_bias", "lookup/plane", "lookup/quad"]),
            Files(&[(Traces, true)], &["rays/node", "rays/ray", "rays/triangle", "rays/packet", "rays/caster"]),
            Files(&[(Traces, true)], &["rays/cutout", "rays/self_hit", "rays/terminator", "rays/volume", "rays/tally"]),
            Files(&[(Traces, true), (Queries, false)], &["rays/stack", "rays/walk", "rays/trace"]),
            Files(&[(Traces, true), (Queries, true)], &["rays/queries"]),
            Files(&[(Traces, false), (Glass, true)], &["lookup/color_map"]),
            Files(&[(Traces, false), (Glass, false)], &["lookup/no_color_map"]),
            Part::Filter,
            Files(&[(Traces, false)], &["lookup/cascades"]),
            Files(&[(Blurs, true)], &["lookup/blurred"]),
            Files(&[(Blurs, false)], &["lookup/sharp"]),
            Files(&[], &["lookup/visibility"]),
            Files(&[(ScreenOnly, false)], &["lookup/inline"]),
            Files(&[(ScreenPass, true)], &["lookup/visibility_buffer"]),
            Files(&[(ScreenPass, false)], &["lookup/no_visibility_buffer"]),
        ]
    };

    /// The technique of hosts' inline lookups.
    pub fn technique(&self) -> Technique {
        Technique::of(self.filter)
    }

    /// The shared files that this variant has, in order.
    pub fn files(self) -> impl Iterator<Item = &'static str> {
        let holds = move |&(switch, state): &(Switch, bool)| self.is_on(switch) == state;
        Self::PARTS.iter().flat_map(move |part| match part {
            Part::Files(states, files) if states.iter().all(holds) => files.to_vec(),
            Part::Filter => Vec::from_iter(self.technique().shader.map(|(file, _)| file)),
            _ => Vec::new(),
        })
    }

    fn is_on(&self, switch: Switch) -> bool {
        match switch {
            Switch::Traces => self.technique().traces(),
            Switch::Queries => self.queries,
            Switch::Glass => self.glass,
            Switch::Blurs => self.blurs,
            Switch::ScreenPass => self.has_screen_pass,
            Switch::ScreenOnly => self.is_screen_only,
        }
    }
}
