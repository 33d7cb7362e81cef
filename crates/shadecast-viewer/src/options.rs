//! What the viewer starts with.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use shadecast::{Preset, Settings};
use shadecast_render::Staging;
use shadecast_scene::{Model, Scene};

use crate::Error;
use crate::world::World;

/// What the viewer starts with.
#[derive(Debug)]
#[non_exhaustive]
pub struct Options {
    /// The shadow settings. Default: the library's.
    pub settings: Settings,
    /// A cap on them. Default: high, which is none.
    pub preset: Preset,
    /// What the picture shows. Default: colour.
    pub show: Show,
    /// What is right of the divider. Default: nothing.
    pub compare: Compare,
    /// The index of the light that the debug views show. Default: 0.
    pub light: usize,
    /// How the models that the user opens later are read. Default: with Y up, and side files from anywhere.
    pub files: shadecast_scene::Options,
    /// Where settings are saved and loaded. Default: `shadows.toml`.
    pub settings_path: String,
    pub(crate) world: World,
    pub(crate) scene: Arc<Scene>,
}

impl Options {
    /// Stages a model, over a floor if it has none of its own. `name` is for the window's title.
    ///
    /// # Errors
    ///
    /// If `staging` does not suit the model, or it has no triangles.
    pub fn new(name: String, model: Model, staging: &Staging) -> Result<Self, Error> {
        let (world, scene) = World::new(name, model, staging)?;
        let (settings, show, compare, files) = Default::default();
        let settings_path = "shadows.toml".to_owned();
        Ok(Self { settings, preset: Preset::High, show, compare, light: 0, files, settings_path, world, scene })
    }

    /// Stages a built-in scene.
    ///
    /// # Errors
    ///
    /// If `name` is not in [`shadecast_scene::DEMOS`].
    pub fn demo(name: &str) -> Result<Self, Error> {
        Self::new(name.to_owned(), crate::inbox::demo(name)?, &Staging::default())
    }

    /// The staged scene, which has at least one light.
    pub fn scene(&self) -> &Scene {
        &self.scene
    }
}

macro_rules! modes {
    ($($(#[doc = $doc:literal])+ $mode:ident {
        $(#[doc = $help:literal] $(#[$default:ident])? $variant:ident = $name:literal, $label:literal;)+
    })*) => {$(
        $(#[doc = $doc])+
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum $mode {
            $(#[doc = $help] $(#[$default])? $variant,)+
        }

        impl $mode {
            /// All of them, in the toolbar's order.
            pub const ALL: &[Self] = &[$(Self::$variant),+];

            /// The text that it is parsed from.
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)+ }
            }

            pub(crate) fn label(self) -> &'static str {
                match self { $(Self::$variant => $label,)+ }
            }

            pub(crate) fn help(self) -> &'static str {
                match self { $(Self::$variant => $help.trim_ascii(),)+ }
            }
        }

        impl fmt::Display for $mode {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(self.name())
            }
        }

        impl FromStr for $mode {
            type Err = Error;

            fn from_str(text: &str) -> Result<Self, Error> {
                match text.to_ascii_lowercase().as_str() {
                    $($name => Ok(Self::$variant),)+
                    _ => Err(Error::Other(format!("expected {}, not {text:?}", [$($name),+].join("|")))),
                }
            }
        }
    )*};
}

modes! {
    /// What the picture shows.
    Show {
        /// The shaded scene.
        #[default] Color = "color", "Scene";
        /// The chosen light's shadow alone: white is lit.
        Visibility = "visibility", "Shadow";
        /// The chosen light's maps, dark where near.
        Maps = "shadow-map", "Maps";
        /// Every light's maps, where they lie in the atlas.
        Atlas = "atlas", "Atlas";
        /// The scene, tinted by the cascade or cube face that serves each pixel.
        Cascades = "cascades", "Cascades";
        /// The chosen light's frusta, frozen for the present camera and seen from outside.
        Frusta = "frusta", "Frusta";
        /// White where the exact filter casts a ray.
        Traced = "traced", "Traced";
    }

    /// What is right of the divider.
    Compare {
        /// One picture, with no divider.
        #[default] Nothing = "nothing", "Single";
        /// Two sets of settings side by side.
        Settings = "settings", "Split";
        /// The shadows beside ray-traced ones, with the wrong pixels marked and counted.
        Truth = "truth", "Truth";
    }
}

impl Show {
    /// Whether the ray tracer can draw it too.
    pub(crate) fn has_truth(self) -> bool {
        matches!(self, Self::Color | Self::Visibility)
    }

    /// Whether it shows maps in place of what a camera sees.
    pub(crate) fn is_flat(self) -> bool {
        matches!(self, Self::Maps | Self::Atlas)
    }
}

#[test]
fn views_comparisons_and_scenes_are_named_in_any_letter_case() {
    assert_eq!(("Shadow-Map".parse().ok(), "TRUTH".parse().ok()), (Some(Show::Maps), Some(Compare::Truth)));
    assert!("TRUE".parse::<Compare>().is_err());
    assert!(Options::demo("Classic").is_ok() && Options::demo("Classics").is_err());
}
