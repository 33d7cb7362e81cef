//! The entities that may cast, and the casters that they have in shadecast.

use std::sync::Arc;
use std::task::Poll;

use bevy::asset::UntypedAssetId;
use bevy::camera::visibility::RenderLayers;
use bevy::ecs::entity::{EntityHashMap, EntityHashSet};
use bevy::math::{Affine3A, FloatOrd};
use bevy::platform::collections::HashSet;
use bevy::prelude::*;
use shadecast::{CasterId, Error};

use super::geometry::Geometry;
use super::look::{self, Role};
use super::material::Surface;
use super::shapes::{ShapeKey, Shapes};
use super::workshop::Workshop;
use crate::layers::LightLayers;

/// What the main world says of an entity.
pub(super) struct Description {
    pub mesh: AssetId<Mesh>,
    pub material: UntypedAssetId,
    pub surface: Option<Surface>,
    /// The entity's `ShadowTolerance`, in the mesh's units.
    pub tolerance: f32,
    pub is_visible: bool,
    pub layers: RenderLayers,
    /// The layers of the cameras whose distance is within the entity's `VisibilityRange`.
    pub cameras: u32,
    pub world_from_mesh: Affine3A,
    /// Each joint's matrix from the rest pose to the world. The list is empty without a skin.
    pub joints: Vec<Mat4>,
    pub morph_weights: Vec<f32>,
}

impl Description {
    pub fn is_mirrored(&self) -> bool {
        self.world_from_mesh.matrix3.determinant() < 0.0
    }
}

struct Record {
    description: Description,
    shown: Option<Shown>,
    /// The shape being built for the entity. It is shown once ready even if the entity has changed again, or else the
    /// shadow of an entity that changes in every frame would never follow.
    wanted: Option<ShapeKey>,
}

struct Shown {
    key: ShapeKey,
    caster: CasterId,
    morph_targets: usize,
}

#[derive(Resource, Default)]
pub(super) struct Casters {
    records: EntityHashMap<Record>,
    /// The entities whose shape may be out of date.
    unsettled: EntityHashSet,
    /// The entities whose transform, pose, layers or visibility may be out of date.
    unplaced: EntityHashSet,
    /// The records of entities that are gone, and have a caster or a shape to give back.
    removed: Vec<Record>,
    bevy_casters: EntityHashSet,
    have_bevy_casters_changed: bool,
    light_layers: LightLayers,
    shown_count: usize,
}

impl Casters {
    pub fn description(&self, entity: Entity) -> Option<&Description> {
        self.records.get(&entity).map(|record| &record.description)
    }

    /// Replaces an entity's description. `None` removes an entity that is gone, or casts no more.
    pub fn describe(&mut self, entity: Entity, description: Option<Description>) {
        let old = self.records.remove(&entity);
        if let Some(description) = description {
            let (shown, wanted) = old.map(|old| (old.shown, old.wanted)).unwrap_or_default();
            self.records.insert(entity, Record { description, shown, wanted });
            self.unsettled.insert(entity);
            self.unplaced.insert(entity);
        } else {
            self.removed.extend(old.filter(|old| old.shown.is_some() || old.wanted.is_some()));
            self.unsettled.remove(&entity);
            self.unplaced.remove(&entity);
            self.have_bevy_casters_changed |= self.bevy_casters.remove(&entity);
        }
    }

    pub fn edit(&mut self, entity: Entity, change: impl FnOnce(&mut Description)) {
        let Some(Record { description, .. }) = self.records.get_mut(&entity) else { return };
        let form = |it: &Description| (it.is_mirrored(), it.joints.len());
        let before = form(description);
        change(description);
        if form(description) != before {
            self.unsettled.insert(entity);
        }
        self.unplaced.insert(entity);
    }

    pub fn follow_images(&mut self, changed: &HashSet<AssetId<Image>>) {
        if !changed.is_empty() {
            let is_stale = |record: &Record| {
                record.shown.as_ref().and_then(|it| it.key.look.image()).is_some_and(|id| changed.contains(&id))
            };
            self.unsettled
                .extend(self.records.iter().filter(|(_, record)| is_stale(record)).map(|(entity, _)| *entity));
        }
    }

    /// How many entities cast, and how many wait for a shape.
    pub fn counts(&self) -> (usize, usize) {
        (self.shown_count, self.unsettled.len())
    }

    pub fn settle(&mut self, shapes: &mut Shapes, shop: &mut Workshop) {
        self.unsettled.retain(|&entity| {
            let Some(record) = self.records.get_mut(&entity) else { return false };
            let before = record.shown.as_ref().map(|shown| shown.caster);
            let outcome = record.settle(shapes, shop);
            let after = record.shown.as_ref().map(|shown| shown.caster);
            self.shown_count = self.shown_count + usize::from(after.is_some()) - usize::from(before.is_some());
            if after != before {
                self.unplaced.insert(entity);
            }
            self.have_bevy_casters_changed |= match &outcome {
                Poll::Ready(Role::Bevy(why)) => {
                    shop.report.warn_about(
                        entity,
                        format_args!("a mesh casts through Bevy's maps, which costs time, since {why}"),
                    );
                    self.bevy_casters.insert(entity)
                }
                Poll::Ready(_) => self.bevy_casters.remove(&entity),
                Poll::Pending => false,
            };
            outcome.is_pending()
        });
        // Removals come last, so that a shape survives when another entity takes it over in the same frame.
        for mut record in self.removed.drain(..) {
            self.shown_count -= usize::from(record.shown.is_some());
            record.hide(shapes, shop);
            record.wanted.inspect(|key| shapes.release(key, shop));
        }
        if std::mem::take(&mut self.have_bevy_casters_changed) {
            shop.report.contents().bevy_casters = Some(self.bevy_casters.clone());
        }
    }

    pub fn place(&mut self, light_layers: &LightLayers, shop: &mut Workshop) {
        if self.light_layers != *light_layers {
            self.light_layers = light_layers.clone();
            self.unplaced.extend(self.records.keys().copied());
        }
        for entity in self.unplaced.drain() {
            if let Some(Record { description, shown: Some(shown), .. }) = self.records.get(&entity)
                && let Err(error) = shown.place(description, light_layers, shop)
            {
                shop.report.warn_about(entity, format_args!("a mesh has no shadow: {error}"));
                shop.report.check(shop.shadows.set_visible(shown.caster, false));
            }
        }
    }
}

impl Record {
    fn settle(&mut self, shapes: &mut Shapes, shop: &mut Workshop) -> Poll<Role<()>> {
        loop {
            let failure = match self.take_wanted(shapes, shop) {
                Poll::Ready(failure) => failure,
                Poll::Pending => return Poll::Pending,
            };
            // Bevy draws nothing of an entity whose mesh or material has not come.
            let outcome = match self.shape(shop) {
                None => Poll::Pending,
                Some(Role::Clear) => Poll::Ready(Role::Clear),
                Some(Role::Bevy(why)) => Poll::Ready(Role::Bevy(why)),
                Some(Role::Ours((key, geometry))) => match failure {
                    Some((failed, why)) if failed == key => Poll::Ready(Role::Bevy(why)),
                    _ if self.shown.as_ref().is_some_and(|shown| shown.key == key) => {
                        return Poll::Ready(Role::Ours(()));
                    }
                    _ => {
                        shapes.acquire(key, geometry);
                        self.wanted = Some(key);
                        continue;
                    }
                },
            };
            self.hide(shapes, shop);
            return outcome;
        }
    }

    /// Shows the wanted shape once it is ready. If building it failed, returns the shape and the reason.
    fn take_wanted(&mut self, shapes: &mut Shapes, shop: &mut Workshop) -> Poll<Option<(ShapeKey, String)>> {
        let Some(key) = self.wanted else { return Poll::Ready(None) };
        let caster = match shapes.poll(&key, shop) {
            Poll::Pending => return Poll::Pending,
            // The old shape casts until the new one can.
            Poll::Ready(Ok(mesh)) if !shop.waits && shop.shadows.is_uploaded(mesh) == Ok(false) => {
                return Poll::Pending;
            }
            Poll::Ready(mesh) => mesh.and_then(|mesh| {
                shop.shadows.add_caster(mesh, Mat4::IDENTITY.to_cols_array_2d()).map_err(|error| error.to_string())
            }),
        };
        self.wanted = None;
        match caster {
            Ok(caster) => {
                self.hide(shapes, shop);
                self.shown = Some(Shown { key, caster, morph_targets: shapes.morph_target_count(&key) });
                Poll::Ready(None)
            }
            Err(why) => {
                shapes.release(&key, shop);
                Poll::Ready(Some((key, why)))
            }
        }
    }

    /// The shape that the entity should have now, or `None` while an asset is missing.
    fn shape<'a>(&self, shop: &Workshop<'a>) -> Option<Role<(ShapeKey, &'a Arc<Geometry>)>> {
        let it = &self.description;
        let (copy, material) = (shop.sources.meshes.get(&it.mesh)?, &shop.materials.get(it.material)?.properties);
        let geometry = match &copy.geometry {
            Ok(geometry) => geometry,
            Err(_) if !material.shadows_enabled => return Some(Role::Clear),
            Err(why) => return Some(Role::Bevy((*why).to_owned())),
        };
        let joint_count = if geometry.fixed.joints.is_empty() { 0 } else { it.joints.len() };
        Some(match look::role(material, it.surface.as_ref(), geometry, shop.sources) {
            Role::Clear => Role::Clear,
            Role::Bevy(why) => Role::Bevy(why),
            Role::Ours(look) => {
                let look = if joint_count == 0 && it.is_mirrored() { look.mirrored() } else { look };
                let tolerance = FloatOrd(it.tolerance);
                let key = ShapeKey { mesh: it.mesh, revision: copy.revision, look, joint_count, tolerance };
                Role::Ours((key, geometry))
            }
        })
    }

    fn hide(&mut self, shapes: &mut Shapes, shop: &mut Workshop) {
        if let Some(Shown { key, caster, .. }) = self.shown.take() {
            shop.report.check(shop.shadows.remove_caster(caster));
            shapes.release(&key, shop);
        }
    }
}

impl Shown {
    fn place(&self, it: &Description, light_layers: &LightLayers, shop: &mut Workshop) -> Result<(), Error> {
        let shadows = &mut *shop.shadows;
        if self.key.joint_count == 0 {
            shadows.set_transform(self.caster, Mat4::from(it.world_from_mesh).to_cols_array_2d())?;
        } else if self.key.joint_count == it.joints.len() {
            shadows.set_joints(self.caster, it.joints.iter().map(Mat4::to_cols_array_2d))?;
        }
        if self.morph_targets > 0 {
            let mut weights = it.morph_weights.clone();
            weights.resize(self.morph_targets, 0.0);
            shadows.set_morph_weights(self.caster, &weights)?;
        }
        shadows.set_layers(self.caster, light_layers.of_caster(&it.layers) | it.cameras)?;
        shadows.set_visible(self.caster, it.is_visible)
    }
}
