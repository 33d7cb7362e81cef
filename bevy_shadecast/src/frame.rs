//! Draws one camera's shadows, between its prepass and its main pass.

use bevy::camera::MainPassResolutionOverride;
use bevy::camera::visibility::RenderLayers;
use bevy::core_pipeline::core_3d::{main_opaque_pass_3d, main_transparent_pass_3d};
use bevy::core_pipeline::prepass::{DepthPrepass, ViewPrepassTextures};
use bevy::core_pipeline::{Core3d, Core3dSystems};
use bevy::ecs::query::QueryData;
use bevy::ecs::schedule::ScheduleLabel;
use bevy::log::Level;
use bevy::prelude::*;
use bevy::render::camera::{ExtractedCamera, TemporalJitter};
use bevy::render::renderer::{RenderContext, RenderQueue, ViewQuery};
use bevy::render::view::{ExtractedView, ViewDepthStencilTexture};
use bevy::render::{Render, RenderSystems};
use shadecast::{Camera, Error, Filter, Notice, Screen};
use wgpu::TextureUsages;

use crate::backend::{Backend, is_in_use};
use crate::layers::{CameraIds, camera_layer};
use crate::lights::Lights;
use crate::pipelines::bind_view;
use crate::report::{Figures, Report};

pub(crate) fn install(render_app: &mut SubApp) {
    let before_shading =
        (draw_shadows, bind_view).chain().after(Core3dSystems::Prepass).before(Core3dSystems::MainPass);
    let after_shading =
        observe_depth.in_set(Core3dSystems::MainPass).after(main_opaque_pass_3d).before(main_transparent_pass_3d);
    render_app
        .init_resource::<Figures>()
        .add_systems(Render, prepare_cameras.in_set(RenderSystems::PrepareViews).run_if(is_in_use))
        .add_systems(Render, report_figures.in_set(RenderSystems::Cleanup))
        .add_systems(Core3d, (before_shading, after_shading).run_if(is_in_use));
}

fn prepare_cameras(
    mut cameras: Query<(&ExtractedCamera, &mut Camera3d, &Msaa, Has<DepthPrepass>)>,
    backend: Res<Backend>,
    report: Res<Report>,
) {
    for (camera, mut camera_3d, msaa, has_prepass) in &mut cameras {
        if camera.schedule != Core3d.intern() {
            report.give_up(Level::WARN, "a 3D camera has a render schedule other than Core3d");
        }
        if has_prepass || !backend.can_read_depth(msaa.samples()) {
            continue;
        }
        let usage = TextureUsages::from(camera_3d.depth_texture_usages) | TextureUsages::TEXTURE_BINDING;
        camera_3d.depth_texture_usages = usage.into();
        if backend.shadows.settings().filter == Filter::Area && backend.shadows.has_screen_pass() {
            report.warn("area lights need a depth prepass: add DepthPrepass to the camera");
        }
    }
}

#[derive(QueryData)]
struct View {
    view: &'static ExtractedView,
    layers: Option<&'static RenderLayers>,
    jitter: Option<&'static TemporalJitter>,
    resolution: Option<&'static MainPassResolutionOverride>,
    prepass: Option<&'static ViewPrepassTextures>,
    depth: &'static ViewDepthStencilTexture,
}

impl ViewItem<'_, '_> {
    fn size(&self) -> UVec2 {
        self.resolution.map_or(self.view.viewport.zw(), |resolution| resolution.0)
    }

    fn prepass_depth(&self) -> Option<&wgpu::Texture> {
        self.prepass?.depth.as_ref().map(|depth| &*depth.texture.texture)
    }

    /// Returns shadecast's camera, and the temporal jitter in pixels that its matrices leave out.
    fn camera(&self, id: u32) -> (Camera, Vec2) {
        let (mut clip_from_view, size) = (self.view.clip_from_view, self.size());
        let mut shift = Vec2::ZERO;
        match self.jitter {
            // Bevy jitters an orthographic camera by a shear, not a shift, so the jitter goes in the matrix.
            Some(jitter) if clip_from_view.w_axis.w == 1.0 => {
                jitter.jitter_projection(&mut clip_from_view, size.as_vec2())
            }
            Some(jitter) => shift = -jitter.offset,
            None => {}
        }
        let view_from_world = self.view.world_from_view.to_matrix().inverse();
        let camera =
            Camera::new(view_from_world.to_cols_array_2d(), clip_from_view.to_cols_array_2d(), size.to_array());
        let megapixels = size.max(UVec2::ONE).as_vec2().element_product() / 1e6;
        (camera.with_id(id).with_layers(camera_layer(id)).with_share(megapixels), shift)
    }
}

fn draw_shadows(
    view: ViewQuery<View>,
    (ids, lights): (Res<CameraIds>, Res<Lights>),
    mut backend: ResMut<Backend>,
    mut figures: ResMut<Figures>,
    queue: Res<RenderQueue>,
    report: Res<Report>,
    mut context: RenderContext,
) {
    let view = view.into_inner();
    let entity = view.view.retained_view_entity.main_entity.id();
    let (camera, jitter) = view.camera(ids.id(entity).unwrap_or_default());
    let depth = view.prepass_depth().filter(|depth| backend.can_read_depth(depth.sample_count()));
    let shadows = &mut backend.shadows;
    let mut draw = || {
        lights.choose_for_camera(shadows, view.layers.unwrap_or_default())?;
        shadows.prepare(context.render_device().wgpu_device(), &queue, &camera)?;
        shadows.render(context.command_encoder());
        let Some(depth) = depth else { return Ok(()) };
        let screen = Screen::new(depth).with_corner(view.view.viewport.xy().to_array()).with_jitter(jitter.to_array());
        shadows.trace_screen(context.command_encoder(), screen)
    };
    match draw() {
        // A lost device needs no warning: Bevy makes a new one, or quits.
        Ok(()) | Err(Error::DeviceLost) => {}
        Err(error) => report.warn_about(entity, format_args!("a camera's shadows were not drawn: {error}")),
    }
    figures.cameras.push(shadows.stats());
    // The plugin rebuilds the pipelines itself whenever the shaders change.
    for notice in shadows.notices().iter().filter(|notice| **notice != Notice::ShaderLacksGlass) {
        let light = match notice {
            Notice::Unshadowed { light, .. } | Notice::ShadowHardened { light, .. } => lights.entity(*light),
            _ => None,
        };
        light.map_or_else(|| report.warn(notice), |light| report.warn_about(light, notice));
    }
}

/// Without a prepass, the main pass's depth tells later frames where to spend their texels.
fn observe_depth(view: ViewQuery<View>, mut backend: ResMut<Backend>, report: Res<Report>, mut context: RenderContext) {
    let view = view.into_inner();
    let depth = view.depth.texture();
    let is_readable =
        depth.usage().contains(TextureUsages::TEXTURE_BINDING) && backend.can_read_depth(depth.sample_count());
    if view.prepass_depth().is_none()
        && is_readable
        && view.size() == UVec2::new(depth.width(), depth.height())
        && let Err(error) = backend.shadows.observe_depth(context.command_encoder(), depth)
    {
        report.warn(error);
    }
}

fn report_figures(mut figures: ResMut<Figures>, report: Res<Report>) {
    report.contents().figures = Some(std::mem::take(&mut *figures));
}
