//! Hooks the forward pipelines of every material, and draws with them.

use std::any::{Any, TypeId};
use std::hash::{Hash, Hasher};
use std::sync::{Arc, OnceLock};

use bevy::core_pipeline::core_3d::{AlphaMask3d, Opaque3d, Transparent3d};
use bevy::ecs::system::SystemParamItem;
use bevy::ecs::system::lifetimeless::{Read, SRes};
use bevy::log::Level;
use bevy::material::MaterialProperties;
use bevy::material::key::{ErasedMaterialKey, ErasedMaterialPipelineKey};
use bevy::material::specialize::{BaseSpecializeFn, UserSpecializeFn};
use bevy::mesh::MeshVertexBufferLayoutRef;
use bevy::pbr::{
    DrawMaterial, DrawMesh, MATERIAL_BIND_GROUP_INDEX, MainPassOpaqueDrawFunction, MaterialVertexShader,
    MeshPipelineKey, MeshViewBindGroup, PreparedMaterial, SetMaterialBindGroup, SetMeshBindGroup, SetMeshViewBindGroup,
    Transmissive3d, base_specialize,
};
use bevy::prelude::*;
use bevy::render::erased_render_asset::ErasedRenderAssets;
use bevy::render::render_phase::{
    CachedRenderPipelinePhaseItem, DrawFunctions, RenderCommand, RenderCommandResult, RenderCommandState,
    SetItemPipeline, TrackedRenderPass,
};
use bevy::render::render_resource::{CachedRenderPipelineId, RenderPipelineDescriptor, SpecializedMeshPipelineError};
use bevy::render::{Render, RenderSystems};

use super::hooks::Hooks;
use super::slot::Slot;
use super::variant::Variant;
use super::view_group::ViewGroup;
use crate::backend::Backend;
use crate::report::Report;

/// Bevy's `DrawMaterial`, with the shadows.
type DrawShadowed = (
    SetItemPipeline,
    SetMeshViewBindGroup<0>,
    SetProbesAndShadows,
    SetMeshBindGroup<2>,
    SetMaterialBindGroup<MATERIAL_BIND_GROUP_INDEX>,
    DrawMesh,
);

pub(super) fn install(render_app: &mut SubApp) {
    let world = render_app.world_mut();
    replace_draw_function::<Opaque3d>(world);
    replace_draw_function::<AlphaMask3d>(world);
    replace_draw_function::<Transmissive3d>(world);
    replace_draw_function::<Transparent3d>(world);
    render_app
        .add_systems(Render, adopt_materials.after(RenderSystems::PrepareAssets).before(RenderSystems::Specialize));
}

/// Registers [`DrawShadowed`] in place of `DrawMaterial`, so that every material draws with it.
fn replace_draw_function<P: CachedRenderPipelinePhaseItem>(world: &mut World) {
    let draw = RenderCommandState::<P, DrawShadowed>::new(world);
    if let Some(functions) = world.get_resource::<DrawFunctions<P>>() {
        functions.write().add_with::<DrawMaterial, _>(draw);
    }
}

struct SetProbesAndShadows;

impl<P: CachedRenderPipelinePhaseItem> RenderCommand<P> for SetProbesAndShadows {
    type Param = (SRes<Hooks>, SRes<ViewGroup>);
    type ViewQuery = Read<MeshViewBindGroup>;
    type ItemQuery = ();

    fn render<'w>(
        item: &P,
        view: &'w MeshViewBindGroup,
        _: Option<()>,
        (hooks, group): SystemParamItem<'w, '_, Self::Param>,
        pass: &mut TrackedRenderPass<'w>,
    ) -> RenderCommandResult {
        let is_hooked = hooks.pipelines.get(&item.cached_pipeline()) == Some(&true);
        let is_bound = group.into_inner().bind(pass, view, is_hooked);
        if is_bound { RenderCommandResult::Success } else { RenderCommandResult::Skip }
    }
}

/// Has each new material ask [`specialize`] for its pipelines, unless it builds or draws them in a way of its own.
fn adopt_materials(
    mut materials: ResMut<ErasedRenderAssets<PreparedMaterial>>,
    draw_functions: Res<DrawFunctions<Opaque3d>>,
) {
    if !materials.is_changed() {
        return;
    }
    let draw_shadowed = draw_functions.read().get_id::<DrawMaterial>();
    for (id, material) in materials.bypass_change_detection().iter_mut() {
        // With Bevy linked dynamically, `StandardMaterial` has another address for the same function.
        let is_bevys = |function: BaseSpecializeFn| {
            id.type_id() == TypeId::of::<StandardMaterial>()
                || std::ptr::fn_addr_eq(function, base_specialize as BaseSpecializeFn)
        };
        if let Some(properties) = Arc::get_mut(&mut material.properties)
            && properties.base_specialize.is_some_and(is_bevys)
            && properties.get_draw_function(MainPassOpaqueDrawFunction) == draw_shadowed
        {
            properties.base_specialize = Some(specialize);
        }
    }
}

/// Wraps a material's key to carry the hook's inputs. Bevy shows a pipeline's descriptor only to `user_specialize`, and
/// the key is the only argument of that function that can hold them.
#[derive(Clone)]
struct HookedKey {
    material_key: ErasedMaterialKey,
    variant: Variant,
    slot: Slot,
    user_specialize: Option<UserSpecializeFn>,
    /// Why the pipeline could not be hooked.
    failure: Arc<OnceLock<&'static str>>,
}

// Two fields identify the key. The others follow from the device and the material's type, which is in Bevy's key.
impl PartialEq for HookedKey {
    fn eq(&self, other: &Self) -> bool {
        (&self.material_key, self.variant) == (&other.material_key, other.variant)
    }
}

impl Hash for HookedKey {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (&self.material_key, self.variant).hash(state);
    }
}

fn specialize(
    world: &mut World,
    mut key: ErasedMaterialPipelineKey,
    layout: &MeshVertexBufferLayoutRef,
    properties: &Arc<MaterialProperties>,
) -> Result<CachedRenderPipelineId, SpecializedMeshPipelineError> {
    let hooks = world.resource::<Hooks>();
    let (Some(slot), Some(backend)) = (hooks.slot.clone(), world.get_resource::<Backend>()) else {
        let id = base_specialize(world, key, layout, properties)?;
        world.resource_mut::<Hooks>().pipelines.insert(id, false);
        return Ok(id);
    };
    let view: MeshPipelineKey = key.mesh_key.downcast();
    let has_prepass = view.contains(MeshPipelineKey::DEPTH_PREPASS) && backend.can_read_depth(view.msaa_samples());
    let failure = Arc::new(OnceLock::new());
    key.material_key = ErasedMaterialKey::new(HookedKey {
        material_key: key.material_key,
        variant: hooks.variant.for_surface(has_prepass && is_in_prepass(properties)),
        slot,
        user_specialize: properties.user_specialize,
        failure: failure.clone(),
    });
    let id = base_specialize(world, key, layout, &Arc::new(with_hook(properties)))?;
    world.resource_mut::<Hooks>().pipelines.entry(id).or_insert(failure.get().is_none());
    if let Some(why) = failure.get() {
        world.resource::<Report>().give_up(Level::WARN, why);
    }
    Ok(id)
}

/// Whether the depth prepass holds the very surface that the material shades.
fn is_in_prepass(material: &MaterialProperties) -> bool {
    material.prepass_enabled
        && matches!(material.alpha_mode, AlphaMode::Opaque | AlphaMode::Mask(_))
        && !material.reads_view_transmission_texture
        && material.depth_bias == 0.0
        && material.get_shader(MaterialVertexShader).is_none()
}

/// Copies the properties with [`hook`] as `user_specialize`. The original stays as it is, since the prepass uses it.
fn with_hook(properties: &MaterialProperties) -> MaterialProperties {
    MaterialProperties {
        user_specialize: Some(hook),
        material_layout: properties.material_layout.clone(),
        draw_functions: properties.draw_functions.clone(),
        shaders: properties.shaders.clone(),
        material_key: properties.material_key.clone(),
        ..*properties
    }
}

fn hook(
    pipeline: &dyn Any,
    descriptor: &mut RenderPipelineDescriptor,
    layout: &MeshVertexBufferLayoutRef,
    key: ErasedMaterialPipelineKey,
) -> Result<(), SpecializedMeshPipelineError> {
    let HookedKey { material_key, variant, slot, user_specialize, failure } = key.material_key.to_key();
    if let Some(user_specialize) = user_specialize {
        user_specialize(pipeline, descriptor, layout, ErasedMaterialPipelineKey { material_key, ..key })?;
    }
    if let Err(why) = slot.hook(descriptor, variant) {
        failure.get_or_init(|| why);
    }
    Ok(())
}
