//! The values that settings take, and their spelling as text.

use std::fmt;
use std::str::FromStr;

use super::unreadable;
use crate::Error;

pub(super) trait Text: Sized {
    /// `text` is in lower case.
    fn read(text: &str) -> Option<Self>;
    fn write(&self) -> String;
}

macro_rules! choices {
    ($($(#[doc = $doc:literal])+ $name:ident $setting:literal {
        $($(#[doc = $variant_doc:literal])+ $variant:ident = $text:literal,)+
    })*) => {$(
        $(#[doc = $doc])+
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $name {
            $($(#[doc = $variant_doc])+ $variant,)+
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(match self { $(Self::$variant => $text,)+ })
            }
        }

        impl FromStr for $name {
            type Err = Error;

            fn from_str(text: &str) -> Result<Self, Error> {
                match text.to_ascii_lowercase().as_str() {
                    $($text => Ok(Self::$variant),)+
                    _ => Err(unreadable($setting, text, &[$($text),+].join("|"))),
                }
            }
        }
    )*};
}

choices! {
    /// How a map becomes a shadow.
    Filter "filter" {
        /// [`Exact`](Self::Exact) where the device runs it, else the next best. With a classic bias or
        /// with culling, which rays know nothing of, it means [`Linear`](Self::Linear).
        Auto = "auto",
        /// The map decides where it is sure, and rays decide near silhouettes.
        Exact = "exact",
        /// Follows the casters' true edges inside each texel, with no rays.
        Edge = "edge",
        /// A smooth edge of a fixed width in texels.
        Pcf = "pcf",
        /// Sharp at contact and wider with distance, from the light's size: percentage-closer soft shadows (PCSS).
        Soft = "soft",
        /// The lit fraction of four texels.
        Linear = "linear",
        /// One texel: 0 or 1.
        Point = "point",
        /// Soft shadows that match a ray tracer: rays at the light's disc, gathered over frames in the screen pass. All
        /// that the pass does not hold gets [`Soft`](Self::Soft).
        Area = "area",
    }

    /// The precision of a map's depth.
    Depth "depth" {
        /// 16-bit fixed point, 2 bytes a texel.
        Bits16 = "16",
        /// At least 24-bit fixed point, 4 bytes a texel.
        Bits24 = "24",
        /// 32-bit floating point, 4 bytes a texel.
        Bits32 = "32",
        /// The most that the device has, but 16 bits in [`Profile::Level9_1`].
        Auto = "auto",
    }

    /// Which faces are left out of the maps. A front face winds counter-clockwise as the light sees it.
    Cull "cull" {
        /// Every face casts. A sun skips the back faces of a closed, opaque mesh, since its front faces hide them. That
        /// is wrong only inside a pocket where such a mesh passes through itself and turns inside out.
        None = "none",
        /// Only faces that look away from the light cast.
        Front = "front",
        /// Only faces that look at the light cast.
        Back = "back",
    }

    /// What a surface gets where no map applies.
    Outside "outside" {
        /// Full light.
        Lit = "lit",
        /// Full shadow.
        Shadow = "shadow",
    }

    /// Where point lights keep their maps.
    PointMaps "point-maps" {
        /// The atlas.
        Auto = "auto",
        /// In tiles of one texture, each cropped and sized by itself, and drawn together.
        Atlas = "atlas",
        /// In a cube map array, at one size; wgpu needs a pass for each face. Lights past its layer limit go to
        /// the atlas. So do all, with a notice, if the device has no cube arrays for the filter.
        CubeArray = "cube-array",
    }

    /// Where rays are cast. All give the same shadows.
    Rays "rays" {
        /// In the screen pass where the device has one, and otherwise inline.
        Auto = "auto",
        /// In the host's own shader. `Shadows::trace_screen` then casts none.
        Inline = "inline",
        /// In the compute shaders of `Shadows::trace_screen`, through the library's BVH.
        Screen = "screen",
        /// In those compute shaders, by the device's ray queries.
        Hardware = "hardware",
    }

    /// A class of hardware. Shadows use no more than it has, on any back end.
    Profile "profile" {
        /// All that the device has.
        Auto = "auto",
        /// Direct3D's level 9_1: `point` and `linear`, 24 bits and 2048 texels at most, and a bias from the
        /// texel's size. It defaults to `point` and 16 bits.
        Level9_1 = "9_1",
        /// As 9_1, with `linear` and 24 bits by default.
        Level9_2 = "9_2",
        /// As 9_2, with 4096 texels and instancing.
        Level9_3 = "9_3",
        /// Adds `exact`, `pcf`, the blur, 32 bits, the fit to the depth buffer and the bias from the surface's plane.
        /// 8192 texels.
        Level10_0 = "10_0",
        /// Adds `edge`, `soft` and cube arrays.
        Level10_1 = "10_1",
        /// Adds compute shaders, and with them the screen pass, `area` and deformation on the GPU. 16384 texels.
        Level11_0 = "11_0",
        /// 2048 texels, a draw for each view, no gather and no compute shaders. wgpu keeps every filter but `area`;
        /// Direct3D 11 has those of 10_0.
        WebGl2 = "webgl2",
    }

    /// A cap on what shadows cost, for [`Settings::limited_to`](crate::Settings::limited_to).
    Preset "preset" {
        /// `linear`, 16 bits, two cascades, no blur and 16 MiB. A set map size is 512 at most.
        Low = "low",
        /// Three cascades and 64 MiB. A set map size is 1024 at most. `pcf` and `soft` become `pcf`, `area` keeps one
        /// ray a frame, `point` stays, and the rest become `linear`. `antialias` takes 8 rays at most.
        Medium = "medium",
        /// No cap.
        High = "high",
    }
}

/// How a surface is kept from shadowing itself.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Bias {
    /// Each texel is compared with the surface's own plane there. Nothing to tune, at any scale.
    Auto,
    /// Adds `clamp(k / acos(saturate(N·L)), 0, 0.1)` to the surface's normalised depth, with k = 0.001
    /// for [`Filter::Point`] and 0.0005 otherwise. It is meant for [`Cull::Front`].
    Angle,
    /// Constant offsets. With both at 0 there is no bias at all.
    Fixed {
        /// Towards the light, in normalised depth.
        depth: f32,
        /// Along the surface's normal, in texels.
        normal: f32,
    },
}

impl Bias {
    pub(super) fn is_finite(self) -> bool {
        match self {
            Self::Fixed { depth, normal } => depth.is_finite() && normal.is_finite(),
            Self::Auto | Self::Angle => true,
        }
    }
}

impl fmt::Display for Bias {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Auto => f.pad("auto"),
            Self::Angle => f.pad("angle"),
            Self::Fixed { depth, normal } => write!(f, "fixed:{depth},{normal}"),
        }
    }
}

impl FromStr for Bias {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let lower = text.to_ascii_lowercase();
        let fixed = || {
            let (depth, normal) = lower.strip_prefix("fixed:")?.split_once(',')?;
            Some(Self::Fixed { depth: depth.trim().parse().ok()?, normal: normal.trim().parse().ok()? })
        };
        match lower.as_str() {
            "auto" => Ok(Self::Auto),
            "angle" => Ok(Self::Angle),
            _ => fixed().ok_or_else(|| unreadable("bias", text, "auto|angle|fixed:DEPTH,NORMAL")),
        }
    }
}

macro_rules! spelt_as_displayed {
    ($($type:ty),*) => {$(
        impl Text for $type {
            fn read(text: &str) -> Option<Self> {
                text.parse().ok()
            }

            fn write(&self) -> String {
                self.to_string()
            }
        }
    )*};
}

spelt_as_displayed!(u32, f32, Filter, Depth, Cull, Outside, PointMaps, Profile, Rays, Bias);

impl Text for bool {
    fn read(text: &str) -> Option<Self> {
        match text {
            "on" => Some(true),
            "off" => Some(false),
            _ => None,
        }
    }

    fn write(&self) -> String {
        if *self { "on" } else { "off" }.to_owned()
    }
}

impl<T: Text> Text for Option<T> {
    fn read(text: &str) -> Option<Self> {
        if text == "auto" { Some(None) } else { T::read(text).map(Some) }
    }

    fn write(&self) -> String {
        self.as_ref().map_or_else(|| "auto".to_owned(), T::write)
    }
}
