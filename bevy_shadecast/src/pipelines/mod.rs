//! Gets shadecast's bindings into the pipelines that light surfaces. A pipeline that has them is hooked.

mod deferred;
mod forward;
mod hooks;
mod slot;
mod unhooked;
mod variant;
mod view_group;

use bevy::prelude::*;
use bevy::render::{Render, RenderStartup, RenderSystems};

use crate::scene::SceneSystems;
use hooks::{Hooks, follow_backend, wait_for_replacements};
pub(crate) use view_group::bind_view;

pub(crate) fn install(render_app: &mut SubApp) {
    // A new device has a new pipeline cache, so the recorded pipeline ids no longer hold.
    let start_over = |mut hooks: ResMut<Hooks>| *hooks = Hooks::default();
    render_app
        .init_resource::<Hooks>()
        .init_resource::<view_group::ViewGroup>()
        .add_systems(RenderStartup, start_over)
        .add_systems(Render, follow_backend.after(SceneSystems).before(RenderSystems::Specialize))
        .add_systems(Render, wait_for_replacements.after(RenderSystems::Prepare).before(RenderSystems::Render));
    forward::install(render_app);
    deferred::install(render_app);
    unhooked::install(render_app);
}
