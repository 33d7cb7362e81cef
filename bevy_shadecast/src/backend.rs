//! The render world's `Shadows`, and what it takes from the main world's settings.

use bevy::log::Level;
use bevy::prelude::*;
use bevy::render::renderer::{RenderAdapterInfo, RenderDevice};
use bevy::render::{Extract, RenderStartup};
use shadecast::{Settings, Shadows};

use crate::ShadecastSettings;
use crate::division::Division;
use crate::report::Report;

/// The library's state in the render world. The resource is absent if the device cannot run shadecast.
#[derive(Resource)]
pub(crate) struct Backend {
    pub shadows: Shadows,
    /// Whether materials read shadecast's shadows. It stays true when the last light goes, to spare pipeline rebuilds.
    pub is_in_use: bool,
    is_opengl: bool,
}

impl Backend {
    /// On OpenGL, wgpu cannot read a multisampled depth buffer.
    pub fn can_read_depth(&self, samples: u32) -> bool {
        samples == 1 || !self.is_opengl
    }
}

pub(crate) fn is_in_use(backend: Option<Res<Backend>>) -> bool {
    backend.is_some_and(|backend| backend.is_in_use)
}

pub(crate) fn install(render_app: &mut SubApp) {
    render_app.init_resource::<Division>().add_systems(RenderStartup, open).add_systems(ExtractSchedule, extract);
}

/// Creates the `Shadows`, or moves them to the new device when Bevy runs this again after a device loss.
fn open(
    mut commands: Commands,
    backend: Option<ResMut<Backend>>,
    device: Res<RenderDevice>,
    adapter: Res<RenderAdapterInfo>,
    report: Res<Report>,
) {
    let is_opengl = adapter.backend == wgpu::Backend::Gl;
    if is_opengl && cfg!(target_family = "wasm") {
        return report
            .give_up(Level::WARN, "WebGL2 has too few textures for a shader: build with Bevy's `webgpu` feature");
    }
    let opened = match backend {
        Some(mut backend) => {
            backend.is_opengl = is_opengl;
            backend.shadows.rebuild(device.wgpu_device())
        }
        None => Shadows::new(device.wgpu_device(), Settings::default())
            .map(|shadows| commands.insert_resource(Backend { shadows, is_in_use: false, is_opengl })),
    };
    if let Err(error) = opened {
        commands.remove_resource::<Backend>();
        report.give_up(Level::ERROR, error);
    }
}

fn extract(
    settings: Extract<Res<ShadecastSettings>>,
    decided: Extract<Res<Division>>,
    mut division: ResMut<Division>,
    backend: Option<ResMut<Backend>>,
    report: Res<Report>,
) {
    division.clone_from(&decided);
    let Some(mut backend) = backend else { return };
    backend.is_in_use = division.is_active && (backend.is_in_use || !division.lights.is_empty());
    if settings.for_library() != *backend.shadows.settings()
        && let Err(error) = backend.shadows.set_settings(settings.for_library())
    {
        report.error(format_args!("ShadecastSettings were not applied: {error}"));
    }
}
