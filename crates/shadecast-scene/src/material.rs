//! Metallic-roughness materials and their textures.

use glam::Affine2;

/// A surface in glTF's metallic-roughness model. Each texture multiplies its factor.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Material {
    /// The name in the file, or empty.
    pub name: String,
    /// Linear RGBA. Default: opaque white.
    pub base_color: [f32; 4],
    /// sRGB colour with linear alpha.
    pub base_color_texture: Option<Texture>,
    /// From 0 to 1. Default: 0, though a material in a glTF file that does not say has 1.
    pub metallic: f32,
    /// Perceptual roughness, from 0 to 1. Default: 1.
    pub roughness: f32,
    /// Linear: roughness in green, metalness in blue.
    pub metallic_roughness_texture: Option<Texture>,
    /// Linear tangent-space normals, with green towards the top of the image.
    pub normal_texture: Option<Texture>,
    /// Scales the x and y of the normal texture. Default: 1.
    pub normal_scale: f32,
    /// Linear: the share of ambient light that arrives, in red.
    pub occlusion_texture: Option<Texture>,
    /// How much of the occlusion texture applies, from 0 to 1. Default: 1.
    pub occlusion_strength: f32,
    /// Linear RGB light given off, which may exceed 1. Default: black.
    pub emissive: [f32; 3],
    /// sRGB colour.
    pub emissive_texture: Option<Texture>,
    /// What the base colour's alpha means. Default: opaque.
    pub alpha_mode: AlphaMode,
    /// Whether back faces are drawn. Default: false.
    pub double_sided: bool,
    /// The share of light that passes through what is not metal, from 0 to 1. Default: 0.
    pub transmission: f32,
    /// Linear: the transmission, in red.
    pub transmission_texture: Option<Texture>,
    /// Linear RGB that tints that light in place of the base colour and its texture. Default: none.
    pub transmission_color: Option<[f32; 3]>,
    /// What absorbs that light inside the mesh. Default: none.
    pub volume: Option<Volume>,
    /// The share of the diffuse light that leaves by the far side, as through a leaf or paper, from 0 to 1. Default: 0.
    pub diffuse_transmission: f32,
    /// Linear: that share, in alpha.
    pub diffuse_transmission_texture: Option<Texture>,
    /// Linear RGB that tints that light in place of the base colour. Default: white.
    pub diffuse_transmission_color: [f32; 3],
    /// sRGB colour.
    pub diffuse_transmission_color_texture: Option<Texture>,
    /// How an animation has moved its meshes' first texture coordinates. Default: not at all.
    pub uv_transform: Affine2,
    /// Whether the file says that its colours need no light. It is shaded all the same. Default: false.
    pub unlit: bool,
    /// Whether any of the model's animations changes it. Default: false.
    pub is_animated: bool,
}

impl Default for Material {
    fn default() -> Self {
        Self {
            name: String::new(),
            base_color: [1.0; 4],
            base_color_texture: None,
            metallic: 0.0,
            roughness: 1.0,
            metallic_roughness_texture: None,
            normal_texture: None,
            normal_scale: 1.0,
            occlusion_texture: None,
            occlusion_strength: 1.0,
            emissive: [0.0; 3],
            emissive_texture: None,
            alpha_mode: AlphaMode::Opaque,
            double_sided: false,
            transmission: 0.0,
            transmission_texture: None,
            transmission_color: None,
            volume: None,
            diffuse_transmission: 0.0,
            diffuse_transmission_texture: None,
            diffuse_transmission_color: [1.0; 3],
            diffuse_transmission_color_texture: None,
            uv_transform: Affine2::IDENTITY,
            unlit: false,
            is_animated: false,
        }
    }
}

impl Material {
    /// For a mesh that has none: matte light grey, or white under vertex colours.
    ///
    /// glTF's own default is a rough metal, which is nearly black without an environment map.
    pub(crate) fn plain(has_colors: bool) -> Self {
        let shade = if has_colors { 1.0 } else { 0.8 };
        Self { base_color: [shade, shade, shade, 1.0], ..Self::default() }
    }

    /// Its textures, in the order of the fields.
    pub fn textures(&self) -> [Option<Texture>; 8] {
        [
            self.base_color_texture,
            self.metallic_roughness_texture,
            self.normal_texture,
            self.occlusion_texture,
            self.emissive_texture,
            self.transmission_texture,
            self.diffuse_transmission_texture,
            self.diffuse_transmission_color_texture,
        ]
    }

    pub(crate) fn textures_mut(&mut self) -> [&mut Option<Texture>; 8] {
        [
            &mut self.base_color_texture,
            &mut self.metallic_roughness_texture,
            &mut self.normal_texture,
            &mut self.occlusion_texture,
            &mut self.emissive_texture,
            &mut self.transmission_texture,
            &mut self.diffuse_transmission_texture,
            &mut self.diffuse_transmission_color_texture,
        ]
    }
}

/// Glass that absorbs by Beer's law, as `KHR_materials_volume` describes it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Volume {
    /// The linear RGB that white light has after `distance` inside it.
    pub color: [f32; 3],
    /// In world units, above 0.
    pub distance: f32,
    /// In the mesh's units. It stands for the light's path where the mesh is not closed.
    pub thickness: f32,
}

impl Volume {
    /// A file gives a thin wall no thickness, and clear glass no distance.
    pub(crate) fn absorbs(&self) -> bool {
        self.distance > 0.0 && self.thickness > 0.0
    }
}

/// What a material's alpha means.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum AlphaMode {
    /// Alpha is ignored.
    #[default]
    Opaque,
    /// A cut-out.
    Mask {
        /// The surface is solid where alpha is at least this.
        cutoff: f32,
    },
    /// The surface is blended over what lies behind it.
    Blend,
}

/// A material's use of an image.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Texture {
    /// An index into [`Scene::images`](crate::Scene::images).
    pub image: usize,
    /// How the image is read.
    pub sampler: Sampler,
    /// Whether it is mapped by [`Mesh::second_uvs`](crate::Mesh::second_uvs). Never set on a base colour texture.
    pub second_uvs: bool,
}

impl Texture {
    /// The image with index `image`, repeating, filtered, and mapped by the first texture coordinates.
    pub fn new(image: usize) -> Self {
        Self { image, sampler: Sampler::default(), second_uvs: false }
    }
}

/// How an image is read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Sampler {
    /// Along u, then v. Default: repeat.
    pub wrap: [Wrap; 2],
    /// Whether magnified texels stay square. Default: false, which is bilinear.
    pub nearest: bool,
}

/// What lies outside texture coordinates 0 to 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Wrap {
    /// The image again.
    #[default]
    Repeat,
    /// The edge texel.
    Clamp,
    /// The image, flipped each time.
    Mirror,
}

/// A decoded image. Whether it is sRGB depends on the texture that uses it.
#[derive(Clone, PartialEq, Eq)]
pub struct Image {
    /// In pixels, at least 1.
    pub width: u32,
    /// In pixels, at least 1.
    pub height: u32,
    /// Four bytes for each pixel, in rows from the top. Alpha is not premultiplied.
    pub rgba: Vec<u8>,
}

impl std::fmt::Debug for Image {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Image").field("width", &self.width).field("height", &self.height).finish_non_exhaustive()
    }
}
