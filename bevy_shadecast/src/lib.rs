//! Shadows that match a ray tracer, for Bevy, with no bias to tune.
//!
//! ```no_run
//! use bevy::prelude::*;
//! use bevy_shadecast::ShadecastPlugin;
//!
//! App::new().add_plugins((DefaultPlugins, ShadecastPlugin::default())).run();
//! ```
//!
//! Every light with `shadow_maps_enabled` then gets its shadows from [shadecast]. [`ShadecastSettings`] changes them at run
//! time, [`KeepBevyShadows`] opts a light out, and [`diagnostics`] says what they cost.

pub mod diagnostics;

mod backend;
mod division;
mod frame;
mod layers;
mod lights;
mod pipelines;
mod prepass;
mod report;
mod scene;
mod settings;
mod shader;

use bevy::pbr::PbrPlugin;
use bevy::prelude::*;
use bevy::render::{RenderApp, RenderPlugin};

pub use division::KeepBevyShadows;
pub use scene::ShadowTolerance;
pub use settings::{ShadecastFilter, ShadecastRays, ShadecastSettings};

/// Takes over the shadows of every light that has them enabled. It does nothing in an app that draws no 3D scene.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ShadecastPlugin {}

impl Plugin for ShadecastPlugin {
    fn build(&self, app: &mut App) {
        app.init_resource::<ShadecastSettings>()
            .register_type::<ShadecastSettings>()
            .register_type::<KeepBevyShadows>()
            .register_type::<ShadowTolerance>();
    }

    // Set-up waits for `finish`, when Bevy's own plugins are built whatever the order they were added in.
    fn finish(&self, app: &mut App) {
        if app.get_sub_app(RenderApp).is_none() || !app.is_plugin_added::<PbrPlugin>() {
            return;
        }
        let is_synchronous =
            app.get_added_plugins::<RenderPlugin>().iter().any(|it| it.synchronous_pipeline_compilation);
        let report = report::Report::default();
        app.insert_resource(report.clone());
        diagnostics::install(app);
        division::install(app);
        prepass::install(app);
        shader::install(app);

        let render_app = app.sub_app_mut(RenderApp);
        render_app.insert_resource(report);
        backend::install(render_app);
        scene::install(render_app, is_synchronous);
        lights::install(render_app);
        pipelines::install(render_app);
        frame::install(render_app);
    }
}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
