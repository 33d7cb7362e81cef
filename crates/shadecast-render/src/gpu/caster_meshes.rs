//! Hands the scene's meshes and masks to the shadow library.

use std::collections::HashMap;

use bytemuck::cast_slice;
use shadecast::{Attribute, Mask, MaskId, MeshId, MeshSource, Shadows};
use shadecast_scene::{Mesh, Pose, Scene, Texture, Wrap};

use crate::Error;
use crate::coverage::Coverage;

/// What the library has for one of the scene's meshes.
#[derive(Clone, Copy)]
pub(super) struct CasterMesh {
    pub id: MeshId,
    /// The [`Pose::rest_key`] of the poses that its casters take. Without one, it takes positions.
    pub rest_key: Option<(usize, usize)>,
}

#[derive(Default)]
pub(super) struct CasterMeshes {
    masks: HashMap<(Texture, u32), MaskId>,
    /// By rest key: the first of the scene's meshes that had it, and the library's mesh, which all alike share. The pose
    /// keeps the key from being reused.
    rigged: HashMap<(usize, usize), (usize, MeshId, Pose)>,
}

impl CasterMeshes {
    /// `None` for a mesh that casts nothing. With a pose, the library gets the skin and the morph targets.
    pub fn add(
        &mut self,
        shadows: &mut Shadows,
        scene: &Scene,
        index: usize,
        pose: Option<&Pose>,
    ) -> Result<Option<CasterMesh>, Error> {
        let mesh = &scene.meshes[index];
        let mask = match Coverage::of(&scene.materials[mesh.material]) {
            _ if mesh.indices.is_empty() => return Ok(None),
            Coverage::Empty => return Ok(None),
            Coverage::Solid => None,
            Coverage::Cutout { texture, cutoff } => Some(self.mask(shadows, scene, texture, cutoff)?),
        };
        let Some(pose) = pose else {
            let id = shadows.add_mesh_from(source(mesh, &mesh.positions, mask))?;
            return Ok(Some(CasterMesh { id, rest_key: None }));
        };
        let is_alike =
            |other: &Mesh| (&other.indices, &other.uvs, other.material) == (&mesh.indices, &mesh.uvs, mesh.material);
        let id = match self.rigged.get(&pose.rest_key()).filter(|(first, ..)| is_alike(&scene.meshes[*first])) {
            Some((_, id, _)) => *id,
            None => {
                let ((joints, weights), targets) = (pose.influences(), pose.morph_targets());
                let morphed = source(mesh, pose.rest_positions(), mask).with_morph_targets(&targets);
                let count = pose.joints().len();
                let id = shadows.add_mesh_from(if count > 0 {
                    morphed.with_skin(count, &joints, &weights)
                } else {
                    morphed
                })?;
                self.rigged.insert(pose.rest_key(), (index, id, pose.clone()));
                id
            }
        };
        Ok(Some(CasterMesh { id, rest_key: Some(pose.rest_key()) }))
    }

    fn mask(&mut self, shadows: &mut Shadows, scene: &Scene, texture: Texture, cutoff: f32) -> Result<MaskId, Error> {
        if let Some(mask) = self.masks.get(&(texture, cutoff.to_bits())) {
            return Ok(*mask);
        }
        let image = &scene.images[texture.image];
        let alpha: Vec<u8> = image.rgba.iter().skip(3).step_by(4).copied().collect();
        let wrap = texture.sampler.wrap.map(|wrap| match wrap {
            Wrap::Repeat => shadecast::Wrap::Repeat,
            Wrap::Clamp => shadecast::Wrap::Clamp,
            Wrap::Mirror => shadecast::Wrap::Mirror,
        });
        let mask = Mask::new(image.width, image.height, &alpha, cutoff);
        let id = shadows.add_mask(mask.with_wrap(wrap).with_nearest(texture.sampler.nearest))?;
        self.masks.insert((texture, cutoff.to_bits()), id);
        Ok(id)
    }
}

fn source<'a>(mesh: &'a Mesh, positions: &'a [[f32; 3]], mask: Option<MaskId>) -> MeshSource<'a> {
    let opaque = MeshSource::new(Attribute::new(cast_slice(positions), 0, 12)).with_indices_u32(&mesh.indices);
    mask.map_or(opaque, |mask| opaque.with_cutout(Attribute::new(cast_slice(&mesh.uvs), 0, 8), mask))
}
