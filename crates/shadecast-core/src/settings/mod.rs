//! Every setting, declared once with its name, help, range and default.

#[cfg(feature = "toml")]
mod document;
#[cfg(feature = "toml")]
mod file;
mod spelling;
mod values;

pub use values::{Bias, Cull, Depth, Filter, Outside, PointMaps, Preset, Profile, Rays};

use crate::Error;
use crate::text::excerpt;
use spelling::nearest;
use values::Text;

/// Describes one field of [`Settings`], for command lines and user interfaces.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct SettingInfo {
    /// The name that [`Settings::set`] takes, such as `map-size`.
    pub name: &'static str,
    /// The values that it takes, such as `auto|TEXELS`.
    pub values: &'static str,
    /// What it does, with its unit and default.
    pub help: &'static str,
}

/// A field's type may be followed by `[auto = VALUE]`, where one of its ordinary values is spelt `auto`.
macro_rules! settings {
    ($(
        $(#[doc = $doc:literal])+
        $field:ident: $type:ty $([auto = $auto:expr])? = $default:expr, $name:literal, $values:literal $(, $valid:expr, $rule:literal)?;
    )*) => {
        /// How shadows are drawn. The defaults need no tuning.
        #[derive(Clone, Debug, PartialEq)]
        #[non_exhaustive]
        pub struct Settings {
            $($(#[doc = $doc])+ pub $field: $type,)*
        }

        impl Default for Settings {
            fn default() -> Self {
                Self { $($field: $default,)* }
            }
        }

        impl Settings {
            /// Every setting, in the order of the fields.
            pub const FIELDS: &'static [SettingInfo] =
                &[$(SettingInfo { name: $name, values: $values, help: concat!($($doc),+).trim_ascii() },)*];

            /// Sets a field by its name in [`Self::FIELDS`], from text such as `linear` or `fixed:0.001,1`, in
            /// any letter case.
            pub fn set(&mut self, name: &str, text: &str) -> Result<(), Error> {
                let mut changed = self.clone();
                match name {
                    $($name => changed.$field = match text.trim().to_ascii_lowercase().as_str() {
                        $("auto" => $auto,)?
                        lower => Text::read(lower).ok_or_else(|| unreadable(name, text, $values))?,
                    },)*
                    _ => return Err(unknown(name, [])),
                }
                changed.check()?;
                *self = changed;
                Ok(())
            }

            /// A field's value as text that [`Self::set`] takes, or `None` for an unknown name.
            pub fn get(&self, name: &str) -> Option<String> {
                match name {
                    $($($name if self.$field == $auto => Some("auto".to_owned()),)?)*
                    $($name => Some(self.$field.write()),)*
                    _ => None,
                }
            }

            pub(crate) fn check(&self) -> Result<(), Error> {
                $($(
                    let valid: fn($type) -> bool = $valid;
                    if !valid(self.$field) {
                        return Err(refusal($name, $rule));
                    }
                )?)*
                Ok(())
            }
        }
    };
}

settings! {
    /// How a map becomes a shadow. The default, `auto`, is the most accurate filter that the device runs.
    filter: Filter = Filter::Auto, "filter", "auto|exact|edge|pcf|soft|area|linear|point";

    /// Texels along one cascade, cube face or spot map, 16 or more. By default each map's size follows
    /// what it covers on screen.
    map_size: Option<u32> = None, "map-size", "auto|TEXELS",
        |size| size.is_none_or(|size| size >= 16), "it must be at least 16";

    /// Bits of depth in each texel. By default it is the most that the device has, but 16 in profile 9_1.
    depth: Depth = Depth::Auto, "depth", "auto|16|24|32";

    /// The most cascades that a sun gets, from 1 to 8. The default is 4.
    cascades: u32 = 4, "cascades", "COUNT", |count| (1..=8).contains(&count), "it must be from 1 to 8";

    /// How a surface is kept from shadowing itself. The default, `auto`, derives it from the surface's
    /// plane. A fixed bias is in normalised depth, then in texels along the normal.
    bias: Bias = Bias::Auto, "bias", "auto|angle|fixed:DEPTH,NORMAL", Bias::is_finite, "it must be finite";

    /// Which faces of the casters are left out of the maps. The default is none.
    cull: Cull = Cull::None, "cull", "none|front|back";

    /// How far from the camera shadows reach, in world units. They fade over the last tenth. By default
    /// they reach all that the camera sees.
    shadow_distance: Option<f32> = None, "shadow-distance", "auto|DISTANCE",
        |far| far.is_none_or(|far| far > 0.0 && far.is_finite()), "it must be a positive, finite number";

    /// What a surface gets beyond the shadow distance, or outside a light's range or frustum. The default
    /// is lit.
    outside: Outside = Outside::Lit, "outside", "lit|shadow";

    /// The radius of the `pcf` filter in texels, from 0 to 8. The default, 1, weighs 4 by 4 texels.
    pcf_radius: f32 = 1.0, "pcf-radius", "TEXELS", |radius| (0.0..=8.0).contains(&radius), "it must be from 0 to 8";

    /// The radius in pixels, up to 32, of a blur of shadow edges that keeps to one surface. It needs the
    /// camera's depth buffer before shading. The default, 0, is no blur.
    blur: f32 = 0.0, "blur", "PIXELS", |radius| (0.0..=32.0).contains(&radius), "it must be from 0 to 32";

    /// The memory for all maps and visibility buffers together, in MiB. The default is 256.
    budget: u32 = 256, "budget", "MIB", |mebibytes| mebibytes >= 1, "it must be at least 1";

    /// Whether a map, and a pixel that rays have found wholly lit or dark, is kept until something there changes. The default is on.
    cache: bool = true, "cache", "on|off";

    /// Where point lights keep their maps. By default that is the atlas, which is faster and sharper.
    point_maps: PointMaps = PointMaps::Auto, "point-maps", "auto|atlas|cube-array";

    /// A class of hardware: shadows use no more than it has. By default they use all that the device has.
    profile: Profile = Profile::Auto, "profile", "auto|9_1|9_2|9_3|10_0|10_1|11_0|webgl2";

    /// Where rays are cast: in the host's shader, in the screen pass, or in that by ray queries. The default, `auto`,
    /// is the screen pass where the device has one.
    rays: Rays = Rays::Auto, "rays", "auto|inline|screen|hardware";

    /// The rays, up to 64 in steps of 8, across each pixel that a shadow's edge crosses. With the default, `auto`, a lookup
    /// gives the lit share of its pixel, by 8 rays that are traced as one. With 0 it answers for the pixel's centre.
    antialias: u32 [auto = Settings::AUTO_ANTIALIAS] = Settings::AUTO_ANTIALIAS, "antialias", "auto|RAYS",
        |rays| rays <= 64 || rays == Settings::AUTO_ANTIALIAS, "it must be from 0 to 64";

    /// Under the `area` filter, the rays that a pixel in a penumbra gets in each frame until it has converged: 1 to 16.
    /// The default is 2.
    area_rays: u32 = 2, "area-rays", "RAYS", |rays| (1..=16).contains(&rays), "it must be from 1 to 16";
}

impl Settings {
    /// The value of [`antialias`](Self::antialias) that is spelt `auto`, and is its default.
    pub const AUTO_ANTIALIAS: u32 = u32::MAX;
}

fn refusal(name: &str, why: &str) -> Error {
    Error::Setting { name: name.to_owned(), why: why.to_owned() }
}

/// `other_keys` are not settings, but may be what was meant.
fn unknown(name: &str, other_keys: impl IntoIterator<Item = &'static str>) -> Error {
    let names = Settings::FIELDS.iter().map(|field| field.name);
    let hint = match nearest(name, names.clone().chain(other_keys)) {
        Some(meant) => format!("did you mean `{meant}`?"),
        None => format!("the settings are {}", names.collect::<Vec<_>>().join(", ")),
    };
    refusal(name, &format!("there is no such setting; {hint}"))
}

fn unreadable(name: &str, text: &str, values: &str) -> Error {
    // Capitals mark a placeholder, such as TEXELS.
    let words = values.split('|').filter(|word| !word.contains(char::is_uppercase));
    let hint = nearest(text, words).map(|meant| format!("; did you mean `{meant}`?")).unwrap_or_default();
    refusal(name, &format!("expected {values}, not `{}`{hint}", excerpt(text)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_setting_reads_back_what_it_writes() {
        let mut changed = Settings::default();
        let values = [
            "soft",
            "640",
            "16",
            "2",
            "fixed:0.5,-1",
            "back",
            "7.5",
            "shadow",
            "8",
            "3",
            "9",
            "off",
            "cube-array",
            "9_3",
            "screen",
            "8",
            "4",
        ];
        assert_eq!(values.len(), Settings::FIELDS.len());
        for (field, value) in Settings::FIELDS.iter().zip(values) {
            changed.set(field.name, value).unwrap();
            assert_eq!(changed.get(field.name).as_deref(), Some(value));
        }
        assert_eq!(changed.bias, Bias::Fixed { depth: 0.5, normal: -1.0 });
        for field in Settings::FIELDS {
            changed.set(field.name, &Settings::default().get(field.name).unwrap()).unwrap();
        }
        assert_eq!(changed, Settings::default());
    }

    #[test]
    fn a_value_is_read_in_any_letter_case_and_a_near_miss_is_not() {
        for field in Settings::FIELDS {
            for word in field.values.split('|').filter(|word| !word.contains(char::is_uppercase)) {
                let mut settings = Settings::default();
                settings.set(field.name, &word.to_uppercase()).unwrap();
                assert_eq!(settings.get(field.name).as_deref(), Some(word));
                assert!(settings.set(field.name, &(word.to_uppercase() + "S")).is_err(), "{word}");
            }
        }
        assert_eq!("Fixed:1E-3,2".parse(), Ok(Bias::Fixed { depth: 0.001, normal: 2.0 }));
        assert_eq!(("Low".parse(), "WebGL2".parse()), (Ok(Preset::Low), Ok(Profile::WebGl2)));
        assert!("LOWER".parse::<Preset>().unwrap_err().to_string().contains("not `LOWER`"));
    }

    #[test]
    fn a_misspelling_gets_the_nearest_word() {
        let hint = |name, text| {
            let message = Settings::default().set(name, text).unwrap_err().to_string();
            message.split_once("did you mean ").map(|(_, meant)| meant.to_owned())
        };
        assert_eq!(hint("map_size", "512").as_deref(), Some("`map-size`?"));
        assert_eq!(hint("distance", "5").as_deref(), Some("`shadow-distance`?"));
        assert_eq!(hint("filter", "PFC").as_deref(), Some("`pcf`?"));
        assert_eq!(hint("point-maps", "cube").as_deref(), Some("`cube-array`?"));
        assert_eq!([hint("wibble", "1"), hint("filter", "wibble"), hint("map-size", "texels")], [None, None, None]);
    }

    #[test]
    fn a_bad_value_is_named_and_changes_nothing() {
        let bad = [
            ("map-size", "0"),
            ("map-size", "-4"),
            ("cascades", "9"),
            ("bias", "fixed:NaN,0"),
            ("bias", "fixed:1"),
            ("shadow-distance", "inf"),
            ("pcf-radius", "NaN"),
            ("filter", "\u{1b}[2J"),
            ("colour", "red"),
        ];
        let mut settings = Settings::default();
        for (name, text) in bad {
            let message = settings.set(name, text).unwrap_err().to_string();
            assert!(message.contains(name) && !message.contains('\u{1b}'), "{message}");
            assert_eq!(settings, Settings::default());
        }
    }
}
