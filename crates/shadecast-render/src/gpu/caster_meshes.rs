//! Hands the scene's meshes and masks to the shadow library.

use std::collections::HashMap;

use bytemuck::cast_slice;
use shadecast::{Attribute, Mask, MaskId, MeshId, MeshSource, Shadows};
use shadecast_scene::{Mesh, Pose, Scene, Texture, Translucency, Wrap};

use crate::Error;
use crate::coverage::{AlphaRange, Coverage};

/// What the library has for one of the scene's meshes.
#[derive(Clone, Copy)]
pub(super) struct CasterMesh {
    pub id: MeshId,
    /// The [`Pose::rest_key`] of the poses that its casters take. Without one, it takes positions.
    pub rest_key: Option<(usize, usize)>,
}

/// What the masks of several materials have in common: the base texture, the bits of the cutoff, and the material itself if
/// it transmits.
type MaskKey = (Option<Texture>, Option<u32>, Option<usize>);

pub(super) struct CasterMeshes {
    /// For each of the scene's meshes.
    alphas: Vec<AlphaRange>,
    masks: HashMap<MaskKey, MaskId>,
    /// By rest key: the first of the scene's meshes that had it, and the library's mesh, which all alike share. The pose
    /// keeps the key from being reused.
    rigged: HashMap<(usize, usize), (usize, MeshId, Pose)>,
}

impl CasterMeshes {
    pub fn new(alphas: &[AlphaRange]) -> Self {
        Self { alphas: alphas.to_vec(), masks: HashMap::new(), rigged: HashMap::new() }
    }

    /// `None` for a mesh that casts nothing. With a pose, the library gets the skin and the morph targets.
    pub fn add(
        &mut self,
        shadows: &mut Shadows,
        scene: &Scene,
        index: usize,
        pose: Option<&Pose>,
    ) -> Result<Option<CasterMesh>, Error> {
        let mesh = &scene.meshes[index];
        let material = &scene.materials[mesh.material];
        let (Translucency { color, cutoff, .. }, casting) =
            (material.translucency(), self.alphas[index].casting(material));
        let (glass, mask) = match casting {
            _ if mesh.indices.is_empty() => return Ok(None),
            Some(Coverage::Empty) => return Ok(None),
            Some(Coverage::Solid) => (None, None),
            Some(Coverage::Cutout) => (None, Some(self.mask(shadows, scene, mesh, cutoff.map(|it| it / color[3]))?)),
            None => (Some(color), Some(self.mask(shadows, scene, mesh, cutoff)?)),
        };
        let source = |positions| {
            let source = source(mesh, positions, glass, mask);
            if material.double_sided { source } else { source.with_unseen_backs() }
        };
        let Some(pose) = pose else {
            let id = shadows.add_mesh_from(source(&mesh.positions))?;
            return Ok(Some(CasterMesh { id, rest_key: None }));
        };
        let is_alike = |other: &Mesh| {
            (&other.indices, &other.uvs, &other.colors, other.material)
                == (&mesh.indices, &mesh.uvs, &mesh.colors, mesh.material)
        };
        let id = match self.rigged.get(&pose.rest_key()).filter(|(first, ..)| is_alike(&scene.meshes[*first])) {
            Some((_, id, _)) => *id,
            None => {
                let ((joints, weights), targets) = (pose.influences(), pose.morph_targets());
                let morphed = source(pose.rest_positions()).with_morph_targets(&targets);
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

    fn mask(
        &mut self,
        shadows: &mut Shadows,
        scene: &Scene,
        mesh: &Mesh,
        cutoff: Option<f32>,
    ) -> Result<MaskId, Error> {
        let material = &scene.materials[mesh.material];
        let own = material.translucency().transmits().then_some(mesh.material);
        let key = (material.base_color_texture, cutoff.map(f32::to_bits), own);
        if let Some(mask) = self.masks.get(&key) {
            return Ok(*mask);
        }
        let (image, sampler) = scene.translucency_image(material);
        let wrap = sampler.wrap.map(|wrap| match wrap {
            Wrap::Repeat => shadecast::Wrap::Repeat,
            Wrap::Clamp => shadecast::Wrap::Clamp,
            Wrap::Mirror => shadecast::Wrap::Mirror,
        });
        let mask = Mask::from_rgba(image.width, image.height, &image.rgba, cutoff);
        let id = shadows.add_mask(mask.with_wrap(wrap).with_nearest(sampler.nearest))?;
        self.masks.insert(key, id);
        Ok(id)
    }
}

/// A mesh with no mask is opaque.
fn source<'a>(
    mesh: &'a Mesh,
    positions: &'a [[f32; 3]],
    glass: Option<[f32; 4]>,
    mask: Option<MaskId>,
) -> MeshSource<'a> {
    let opaque = MeshSource::new(Attribute::new(cast_slice(positions), 0, 12)).with_indices_u32(&mesh.indices);
    let Some(mask) = mask else { return opaque };
    let masked = opaque.with_cutout(Attribute::new(cast_slice(&mesh.uvs), 0, 8), mask);
    let colors = mesh.colors.as_ref().map(|colors| Attribute::new(cast_slice(colors), 0, 16));
    let colored = colors.map_or(masked, |colors| masked.with_vertex_colors(colors));
    glass.map_or(colored, |color| colored.with_glass(color))
}
