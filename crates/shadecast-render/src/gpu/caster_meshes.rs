//! Hands the scene's meshes and masks to the shadow library.

use std::collections::{BTreeSet, HashMap};

use bytemuck::cast_slice;
use shadecast::{Attribute, Mask, MaskId, MeshId, MeshSource, Shadows};
use shadecast_scene::{Material, Mesh, Pose, Scene, Texture, Translucency, Wrap};

use crate::Error;
use crate::coverage::{Coverage, Finish};

/// What the library has for one of the scene's meshes.
#[derive(Clone, Copy)]
pub(super) struct CasterMesh {
    pub id: MeshId,
    /// The [`Pose::rest_key`] of the poses that its casters take. Without one, it takes positions.
    pub rest_key: Option<RestKey>,
}

type RestKey = (usize, usize);

/// What a mask is made from: its textures and the bits of its cutoff. For glass also the bits of the metalness, and whether the
/// base texture tints.
type MaskKey = ([Option<Texture>; 3], Option<u32>, Option<(u32, bool)>);

/// The library's mesh has one set of texture coordinates. Glass whose textures use both is two meshes in one place, whose
/// tints multiply.
struct Layer {
    /// All of its textures take the layer's coordinates.
    material: Material,
    is_second: bool,
}

#[derive(Default)]
pub(super) struct CasterMeshes {
    masks: HashMap<MaskKey, MaskId>,
    /// By rest key and layer: the first of the scene's meshes that had it, and the library's mesh, which all alike share. The
    /// pose keeps the key from being reused.
    rigged: HashMap<(RestKey, bool), (usize, MeshId, Pose)>,
    /// The names of the images that shadows have with less detail, and of those that they have only the mean of.
    coarse: BTreeSet<String>,
    averaged: BTreeSet<String>,
}

impl CasterMeshes {
    /// One for each layer, and none for a mesh that casts nothing. With a pose, the library gets the skin and the morph targets.
    pub fn add(
        &mut self,
        shadows: &mut Shadows,
        scene: &Scene,
        (index, finish): (usize, Finish),
        pose: Option<&Pose>,
    ) -> Result<Vec<CasterMesh>, Error> {
        let mesh = &scene.meshes[index];
        let material = &scene.materials[mesh.material];
        let casting = finish.casting(material);
        if mesh.indices.is_empty() || casting == Some(Coverage::Empty) {
            return Ok(Vec::new());
        }
        let mut added = Vec::new();
        for layer in layers(material, finish) {
            let Translucency { color, cutoff, .. } = layer.material.translucency();
            let mask = match casting {
                Some(Coverage::Cutout) => Some(self.mask(shadows, scene, material, cutoff.map(|it| it / color[3]))?),
                Some(_) => None,
                None => Some(self.mask(shadows, scene, &layer.material, cutoff)?),
            };
            let uvs = mask.map_or_else(Vec::new, |_| layer.uvs(mesh));
            let source = |positions| {
                let source = MeshSource::new(packed(positions)).with_indices_u32(&mesh.indices);
                let source = if material.double_sided { source } else { source.with_unseen_backs() };
                mask.map_or(source, |mask| {
                    layer.tinting(source.with_cutout(packed(&uvs), mask), mesh, casting.is_none())
                })
            };
            let id = match pose {
                Some(pose) => self.add_rigged(shadows, scene, (index, &layer), pose, source(pose.rest_positions()))?,
                None => shadows.add_mesh_from(source(&mesh.positions))?,
            };
            added.push(CasterMesh { id, rest_key: pose.map(Pose::rest_key) });
        }
        Ok(added)
    }

    fn add_rigged(
        &mut self,
        shadows: &mut Shadows,
        scene: &Scene,
        (index, layer): (usize, &Layer),
        pose: &Pose,
        at_rest: MeshSource<'_>,
    ) -> Result<MeshId, Error> {
        let (mesh, key) = (&scene.meshes[index], (pose.rest_key(), layer.is_second));
        let is_alike = |other: &Mesh| {
            (&other.indices, &other.uvs, &other.colors, other.material, other.is_backed)
                == (&mesh.indices, &mesh.uvs, &mesh.colors, mesh.material, mesh.is_backed)
        };
        if let Some((_, id, _)) = self.rigged.get(&key).filter(|(first, ..)| is_alike(&scene.meshes[*first])) {
            return Ok(*id);
        }
        let ((joints, weights), targets, count) = (pose.influences(), pose.morph_targets(), pose.joints().len());
        let morphed = at_rest.with_morph_targets(&targets);
        let id =
            shadows.add_mesh_from(if count > 0 { morphed.with_skin(count, &joints, &weights) } else { morphed })?;
        self.rigged.insert(key, (index, id, pose.clone()));
        Ok(id)
    }

    /// These meshes are about to be removed, so nothing more may share them.
    pub fn forget(&mut self, meshes: &BTreeSet<MeshId>) {
        self.rigged.retain(|_, (_, id, _)| !meshes.contains(id));
    }

    /// The library refuses to remove a mask that is in use.
    pub fn free_unused_masks(&mut self, shadows: &mut Shadows) {
        self.masks.retain(|_, mask| shadows.remove_mask(*mask).is_err());
    }

    pub fn notices(&self) -> Vec<String> {
        let kinds = [
            (&self.coarse, "these textures are scaled down in shadows"),
            (
                &self.averaged,
                "these textures of glass with holes have other coordinates than its colour, and count as their mean in shadows",
            ),
        ];
        let line = |(names, what): (&BTreeSet<String>, &str)| {
            format!("{what}: {}", Vec::from_iter(names.iter().cloned()).join(", "))
        };
        kinds.into_iter().filter(|(names, _)| !names.is_empty()).map(line).collect()
    }

    fn mask(
        &mut self,
        shadows: &mut Shadows,
        scene: &Scene,
        material: &Material,
        cutoff: Option<f32>,
    ) -> Result<MaskId, Error> {
        let (textures, of_glass) =
            (material.textures_in_shadow(), (material.metallic.to_bits(), material.transmission_color.is_none()));
        let key = (textures, cutoff.map(f32::to_bits), material.translucency().transmits().then_some(of_glass));
        if let Some(mask) = self.masks.get(&key) {
            return Ok(*mask);
        }
        let (mut image, sampler) = scene.translucency_image(material);
        let wrap = sampler.wrap.map(|wrap| match wrap {
            Wrap::Repeat => shadecast::Wrap::Repeat,
            Wrap::Clamp => shadecast::Wrap::Clamp,
            Wrap::Mirror => shadecast::Wrap::Mirror,
        });
        let id = loop {
            let mask = Mask::from_rgba(image.width, image.height, &image.rgba, cutoff);
            match shadows.add_mask(mask.with_wrap(wrap).with_nearest(sampler.nearest)) {
                Err(shadecast::Error::TooLarge { .. }) if image.width.max(image.height) > 1 => image = image.halved(),
                result => break result?,
            }
        };
        for texture in textures.into_iter().flatten() {
            let read = &scene.images[texture.image];
            if texture.second_uvs {
                self.averaged.insert(scene.image_name(texture.image));
            } else if read.width.max(read.height) > image.width.max(image.height) {
                self.coarse.insert(scene.image_name(texture.image));
            }
        }
        self.masks.insert(key, id);
        Ok(id)
    }
}

fn layers(material: &Material, finish: Finish) -> Vec<Layer> {
    let (mut first, mut second) = (material.clone(), Material::default());
    // The texture of a material with no metal has only its roughness.
    first.metallic_roughness_texture.take_if(|_| material.metallic == 0.0);
    // Tints multiply only where alpha is 1.
    if material.translucency().transmits() && finish.is_whole(material) {
        let moved = |slot: &mut Option<Texture>| {
            let mut texture = slot.take_if(|texture| texture.second_uvs)?;
            texture.second_uvs = false;
            Some(texture)
        };
        (second.transmission, second.transmission_texture) = (1.0, moved(&mut first.transmission_texture));
        second.metallic_roughness_texture = moved(&mut first.metallic_roughness_texture);
        if second.metallic_roughness_texture.is_some() {
            second.metallic = std::mem::take(&mut first.metallic);
        }
    }
    let second = second.textures().iter().any(Option::is_some).then_some(Layer { material: second, is_second: true });
    [Layer { material: first, is_second: false }].into_iter().chain(second).collect()
}

impl Layer {
    fn uvs(&self, mesh: &Mesh) -> Vec<[f32; 2]> {
        let uvs = mesh.second_uvs.as_ref().filter(|_| self.is_second).unwrap_or(&mesh.uvs);
        uvs.iter().map(|uv| self.material.uv_transform.transform_point2((*uv).into()).into()).collect()
    }

    /// Adds all that a cut-out or glass has besides its mask.
    fn tinting<'a>(&self, masked: MeshSource<'a>, mesh: &'a Mesh, is_glass: bool) -> MeshSource<'a> {
        let colors = mesh.colors.as_ref().filter(|_| !self.is_second);
        let colored = colors.map_or(masked, |colors| masked.with_vertex_colors(packed(colors)));
        if !is_glass {
            return colored;
        }
        let translucency = self.material.translucency();
        let glass = colored.with_glass(translucency.color);
        let volume = self.material.volume.filter(|_| translucency.transmits());
        let glass = volume.map_or(glass, |volume| glass.with_volume(volume.color, volume.distance, volume.thickness));
        if mesh.is_backed { glass.with_one_side() } else { glass }
    }
}

fn packed<const N: usize>(values: &[[f32; N]]) -> Attribute<'_> {
    Attribute::new(cast_slice(values.as_flattened()), 0, size_of::<[f32; N]>())
}
