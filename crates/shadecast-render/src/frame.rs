//! What to draw.

use glam::DVec2;
use shadecast_scene::{Camera, Projection};

use crate::Error;

/// One picture of a scene.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Frame {
    /// The viewpoint.
    pub camera: Camera,
    /// Width and height in pixels.
    pub size: [u32; 2],
    /// What the picture shows. Default: colour.
    pub pass: Pass,
    /// The index of the light that passes other than colour show. Default: 0.
    pub light: usize,
    /// How the colour pass is shaded. Default: physically based.
    pub shading: Shading,
    /// Samples in each pixel of the colour pass, from 1 to [`Frame::MAX_SAMPLES`]. Default: 8.
    pub samples: u32,
    /// Whether the colour pass has shadows. Without them, no shadow work is done at all. Default: true.
    pub shadows: bool,
    /// The illuminance, in lux, that counts as full light. Ambient light and the sky follow it.
    /// Default: `None`, which takes what the lights typically give to the scene.
    pub key_illuminance: Option<f32>,
    /// What a colour [`Picture`](crate::Picture)'s radiance is multiplied by. Default: `None`, which meters each one.
    pub exposure: Option<f32>,
    /// Whether a colour `Picture` has an alpha channel in place of the sky. Default: false.
    pub transparent: bool,
    /// The index of an instance that a transparent `Picture` shows only by the shadows on it, behind all else.
    /// Default: none.
    pub shadow_catcher: Option<usize>,
    /// Whether a colour `Picture` holds exposed linear floats, with no tone curve and any alpha premultiplied.
    /// Default: false.
    pub linear: bool,
    /// Whether passes other than colour shade meshes smoothly, as that one does. Default: false, which gives the triangles'
    /// own shadows.
    pub smooth_shading: bool,
    pub(crate) layer: Layer,
}

/// The instances that the camera sees. The others cast all the same.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Layer {
    All,
    Only(usize),
    Without(usize),
}

impl Layer {
    pub fn shows(self, instance: usize) -> bool {
        match self {
            Self::All => true,
            Self::Only(shown) => instance == shown,
            Self::Without(hidden) => instance != hidden,
        }
    }
}

/// What a picture shows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Pass {
    /// The shaded scene.
    #[default]
    Color,
    /// The share of each pixel that one light reaches: 255 is lit, and so is the background.
    Visibility,
    /// One light's maps, dark where near.
    ShadowMap,
    /// The scene, tinted by the cascade or face that serves each pixel.
    Cascades,
    /// White where the exact filter casts a ray.
    Traced,
    /// [`Visibility`](Self::Visibility) in the colour of any glass. It is linear.
    Transmittance,
}

/// How the colour pass is shaded.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Shading {
    /// glTF's metallic-roughness model under a sky, with automatic exposure and a filmic curve. The sky follows the light
    /// that typically reaches the model's area, so the picture does not depend on the scene's scale, how finely it is
    /// cut, or the lights' units.
    #[default]
    Pbr,
    /// The classic Direct3D sample's Phong model, written out with no exposure, tone mapping or gamma. It is
    /// `colour × (0.1 + lit × direct)`, where `direct = (0.5, 0.5, 0.4) × N·L + (0.2, 0.2, 0.3) × (R·V)³`. It uses a
    /// light's colour, cone and range, but not its intensity.
    Phong,
}

impl Frame {
    /// The most samples in a pixel.
    pub const MAX_SAMPLES: u32 = 1024;
    /// The longest side of a picture, in pixels. A device may allow less.
    pub const MAX_SIDE: u32 = 16384;

    /// A colour picture from `camera`.
    pub fn new(camera: Camera, size: [u32; 2]) -> Self {
        let (pass, shading) = Default::default();
        Self {
            camera,
            size,
            pass,
            light: 0,
            shading,
            samples: 8,
            shadows: true,
            key_illuminance: None,
            exposure: None,
            transparent: false,
            shadow_catcher: None,
            linear: false,
            smooth_shading: false,
            layer: Layer::All,
        }
    }

    pub(crate) fn check(&self, lights: usize) -> Result<(), Error> {
        let [width, height] = self.size;
        let lens_is_sound = match self.camera.projection {
            Projection::Perspective { vertical_fov, near, far } => {
                vertical_fov > 0.0 && vertical_fov < std::f32::consts::PI && near > 0.0 && far.is_none_or(|f| f > near)
            }
            Projection::Orthographic { half_height, near, far, .. } => half_height.abs() > 0.0 && far > near,
        };
        let why = if self.size.iter().any(|side| !(1..=Self::MAX_SIDE).contains(side)) {
            format!("a picture cannot be {width}x{height}: each side is from 1 to {} pixels", Self::MAX_SIDE)
        } else if !(1..=Self::MAX_SAMPLES).contains(&self.samples) {
            format!("a pixel has from 1 to {} samples, not {}", Self::MAX_SAMPLES, self.samples)
        } else if self.pass != Pass::Color && self.light >= lights {
            format!("there is no light {}: the scene has {lights}", self.light)
        } else if !lens_is_sound || !self.camera.world_from_view.as_mat4().is_finite() {
            "the camera sees nothing: its position, angle or depth range is not usable".to_owned()
        } else if self.key_illuminance.is_some_and(|key| !(key > 0.0 && key.is_finite())) {
            "the key illuminance must be above 0".to_owned()
        } else if self.exposure.is_some_and(|exposure| !(exposure > 0.0 && exposure.is_finite())) {
            "the exposure must be above 0".to_owned()
        } else {
            return Ok(());
        };
        Err(Error::Invalid(why))
    }

    /// Whether shadows are looked up with vertex normals.
    pub(crate) fn is_smooth(&self) -> bool {
        self.smooth_shading || self.pass == Pass::Color
    }

    /// The indices of all pixels, in rows from the top.
    pub(crate) fn pixels(&self) -> std::ops::Range<usize> {
        0..self.size[0] as usize * self.size[1] as usize
    }

    /// The centre of the pixel with this index, from the top left.
    pub(crate) fn centre(&self, index: usize) -> DVec2 {
        DVec2::new((index as u32 % self.size[0]).into(), (index as u32 / self.size[0]).into()) + 0.5
    }

    /// Where each sample lies from its pixel's centre. The first is at the centre.
    ///
    /// They follow Roberts's R2 sequence, which is even at any length.
    pub(crate) fn sample_offsets(&self) -> impl Iterator<Item = DVec2> + use<> {
        const PLASTIC: f64 = 1.324_717_957_244_746;
        let step = DVec2::new(1.0 / PLASTIC, 1.0 / (PLASTIC * PLASTIC));
        let count = if self.pass == Pass::Color { self.samples } else { 1 };
        // Alternate signs keep the samples centred on the pixel.
        let term = |index: u32| f64::from(index.div_ceil(2)) * if index.is_multiple_of(2) { -1.0 } else { 1.0 };
        (0..count).map(move |index| (step * term(index) + 0.5).fract_gl() - 0.5)
    }

    /// More samples resolve finer texture detail.
    pub(crate) fn mip_bias(&self) -> f32 {
        (-0.5 * (self.samples as f32).log2()).max(-2.0)
    }
}
