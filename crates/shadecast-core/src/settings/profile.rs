//! What each class of hardware has. Direct3D's limits are those of Microsoft's table of feature levels.

use super::{Depth, Filter, Profile};
use crate::plan::Capabilities;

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

impl Profile {
    /// What is left of a device within this profile.
    pub(crate) fn restrict(self, device: Capabilities) -> Capabilities {
        let (texture_size, cube_layers) = match self {
            Self::Auto => return device,
            Self::Level9_1 | Self::Level9_2 | Self::WebGl2 => (2048, 0),
            Self::Level9_3 => (4096, 0),
            Self::Level10_0 => (8192, 0),
            Self::Level10_1 => (8192, 512),
            Self::Level11_0 => (16384, 2048),
        };
        let depth = if self.is_level_9() { Depth::Bits24 } else { Depth::Bits32 };
        Capabilities {
            max_texture_size: device.max_texture_size.min(texture_size),
            max_cube_layers: device.max_cube_layers.min(cube_layers),
            max_depth: device.max_depth.at_most(depth),
            draws_many_views: device.draws_many_views && !self.is_level_9() && self != Self::WebGl2,
            fine_depth_near_zero: device.fine_depth_near_zero && self != Self::WebGl2,
            ..device
        }
    }

    /// The nearest filter to `wanted` that this profile runs.
    pub(crate) fn nearest_filter(self, wanted: Filter, device: Capabilities) -> Filter {
        match wanted {
            _ if self == Self::WebGl2 && device.emulates_gather => wanted,
            Filter::Exact if self == Self::Auto => wanted,
            Filter::Exact if self.gathers() => Filter::Edge,
            _ if self.gathers() => wanted,
            Filter::Soft | Filter::Pcf if !self.is_level_9() => Filter::Pcf,
            Filter::Point => wanted,
            _ => Filter::Linear,
        }
    }
}

impl Depth {
    /// The lesser precision. [`Depth::Auto`] counts as the greatest.
    pub(crate) fn at_most(self, most: Self) -> Self {
        if self as u8 > most as u8 { most } else { self }
    }
}

#[cfg(test)]
mod tests {
    use crate::plan::{Capabilities, Config};
    use crate::{Depth, Filter, Notice, Settings};

    fn config(options: &[(&str, &str)]) -> Config {
        let mut settings = Settings::default();
        options.iter().for_each(|(name, text)| settings.set(name, text).unwrap());
        let device = Capabilities {
            max_texture_size: 16384,
            max_buffer_bytes: 1 << 30,
            max_cube_layers: 2048,
            max_depth: Depth::Bits32,
            draws_many_views: true,
            draws_many_layers: true,
            emulates_gather: true,
            fine_depth_near_zero: true,
        };
        Config::new(settings, device).unwrap()
    }

    #[test]
    fn each_profile_has_its_defaults_and_limits() {
        let expected = [
            ("9_1", Filter::Point, Depth::Bits16, 2048, false),
            ("9_2", Filter::Linear, Depth::Bits24, 2048, false),
            ("9_3", Filter::Linear, Depth::Bits24, 4096, false),
            ("10_0", Filter::Linear, Depth::Bits32, 8192, false),
            ("10_1", Filter::Edge, Depth::Bits32, 8192, true),
            ("11_0", Filter::Edge, Depth::Bits32, 16384, true),
            ("webgl2", Filter::Exact, Depth::Bits32, 2048, false),
            ("auto", Filter::Exact, Depth::Bits32, 16384, false),
        ];
        for (profile, filter, depth, size, cubes) in expected {
            let config = config(&[("profile", profile)]);
            let found = (config.filter, config.depth, config.device.max_texture_size, config.uses_cubes());
            assert_eq!(found, (filter, depth, size, cubes), "{profile}");
        }
    }

    #[test]
    fn what_a_profile_lacks_is_lowered_and_reported() {
        let filters = [
            ("9_1", Filter::Exact, Filter::Linear),
            ("9_3", Filter::Pcf, Filter::Linear),
            ("10_0", Filter::Soft, Filter::Pcf),
            ("10_0", Filter::Edge, Filter::Linear),
            ("11_0", Filter::Exact, Filter::Edge),
        ];
        for (profile, wanted, used) in filters {
            let config = config(&[("profile", profile), ("filter", &wanted.to_string())]);
            assert_eq!(config.notices().collect::<Vec<_>>(), [Notice::FilterLowered { wanted, used }]);
        }
        let options = [("profile", "9_3"), ("filter", "point"), ("depth", "32"), ("cascades", "8"), ("blur", "2")];
        let notices: Vec<_> = config(&options).notices().collect();
        assert!(matches!(
            notices[..],
            [
                Notice::DepthLowered { used: Depth::Bits24, .. },
                Notice::CascadesLowered { wanted: 8, used: 4 },
                Notice::Unblurred { .. }
            ]
        ));
    }
}
