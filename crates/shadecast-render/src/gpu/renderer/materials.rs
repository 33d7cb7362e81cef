//! Keeps the device in step with the scene's materials and images.

use std::sync::Arc;

use shadecast::PointMaps;
use shadecast_scene::{AlphaMode, Image, Material, Scene};

use super::Renderer;
use crate::Error;
use crate::coverage::Finish;
use crate::gpu::batches::Batches;
use crate::mips::SLOTS;

/// A material's, the two tables of lamps, and the shadow library's nine.
const TEXTURES_WITH_CUBES: u32 = SLOTS as u32 + 2 + 9;
pub(super) const NO_CUBES: &str =
    "the device has too few textures for a cube array beside glass or leaves: using the atlas";

impl Renderer {
    /// Frees each of the scene's images once the device has it, so that it is held only once. One texel takes its place, so the
    /// [scene](Self::scene) no longer suits a [`Tracer`](crate::Tracer). It keeps the images of cut-outs and glass, and all of
    /// them while anything else holds the scene.
    #[must_use]
    pub fn with_images_freed(self) -> Self {
        Self { frees_images: true, ..self }
    }

    pub(super) fn upload_images(&mut self, batches: &Batches, shaded: bool) -> Result<(), Error> {
        let keys = batches.meshes().map(|mesh| (self.scene.meshes[mesh].material, shaded));
        for index in self.passes.materials.missing_images(&self.scene, keys) {
            self.passes.materials.textures.upload(&self.passes.gpu, index, &self.scene.images[index])?;
            if self.frees_images
                && let Some(Scene { images, materials, .. }) = Arc::get_mut(&mut self.scene)
            {
                if !materials.iter().any(|material| is_in_mask(material, index)) {
                    let middle = images[index].rgba.as_chunks::<4>().0[images[index].rgba.len() / 8];
                    images[index] = Image { width: 1, height: 1, rgba: middle.into() };
                }
                self.passes.gpu.wait()?;
            }
        }
        Ok(())
    }

    /// Takes on the materials that a pose has changed.
    pub(super) fn follow_materials(&mut self) -> Result<(), Error> {
        let scene = &*self.scene;
        let has_changed: Vec<_> =
            scene.materials.iter().zip(&self.materials).map(|(now, before)| now != before).collect();
        if !has_changed.contains(&true) {
            return Ok(());
        }
        let meshes: Vec<_> = (0..scene.meshes.len()).filter(|mesh| has_changed[scene.meshes[*mesh].material]).collect();
        for (&mesh, finish) in meshes.iter().zip(Finish::of_each(scene, meshes.iter().map(|mesh| &scene.meshes[*mesh])))
        {
            self.passes.finishes[mesh] = finish;
            self.passes.materials.forget(scene.meshes[mesh].material);
        }
        self.materials.clone_from(&scene.materials);
        self.casters.renew(scene, &self.passes.finishes, &meshes)?;
        self.make_room_for_textures()
    }

    /// A shader that has both a material and shadows may have no room for the cube array. The atlas gives the same shadows.
    pub(super) fn make_room_for_textures(&mut self) -> Result<(), Error> {
        let (mut settings, limit) =
            (self.shadows().settings().clone(), self.gpu().device().limits().max_sampled_textures_per_shader_stage);
        let is_short = limit < TEXTURES_WITH_CUBES && self.has_mesh(Finish::is_shaded_forward);
        if is_short && std::mem::replace(&mut settings.point_maps, PointMaps::Atlas) == PointMaps::CubeArray {
            self.casters.set_settings(settings)?;
            self.casters.notices.push(NO_CUBES.to_owned());
        }
        Ok(())
    }

    /// Whether any mesh passes a test.
    pub(super) fn has_mesh(&self, test: fn(Finish, &Material) -> bool) -> bool {
        let mut meshes = self.scene.meshes.iter().zip(&self.passes.finishes);
        meshes.any(|(mesh, finish)| test(*finish, &self.scene.materials[mesh.material]))
    }
}

/// Whether a mask is made from an image, or may be once an animation has changed the material.
fn is_in_mask(material: &Material, image: usize) -> bool {
    let lets_light_by = material.alpha_mode != AlphaMode::Opaque || material.translucency().transmits();
    let of_glass = [material.base_color_texture, material.transmission_texture, material.metallic_roughness_texture];
    let textures = if material.is_animated { of_glass } else { material.textures_in_shadow() };
    (lets_light_by || material.is_animated) && textures.iter().flatten().any(|texture| texture.image == image)
}
