//! Patches Bevy's lighting shaders, so that they call `lighting.wesl` in pipelines that define `SHADECAST`.

mod patches;

use bevy::asset::AssetEventSystems;
use bevy::log::Level;
use bevy::prelude::*;
use bevy::shader::{ShaderImport, Source};

use crate::report::Report;
pub(crate) use patches::VERTEX_SHADER;
use patches::{MARK, PATCHES, Patch};

/// The modules that the patched shaders import, beside `lookup`, which is shadecast's own.
pub(crate) const MODULES: [(&str, &str); 2] =
    [("lighting", include_str!("lighting.wesl")), ("surface", include_str!("surface.wesl"))];

struct Target {
    patch: &'static Patch,
    shader: Handle<Shader>,
    /// The source that the patch replaced.
    original: Option<Source>,
}

#[derive(Resource)]
struct Targets(Vec<Target>);

pub(crate) fn install(app: &mut App) {
    let server = app.world().resource::<AssetServer>();
    let targets =
        PATCHES.iter().map(|patch| Target { patch, shader: server.load(patch.path), original: None }).collect();
    let system = patch_shaders.before(AssetEventSystems).run_if(resource_changed::<Assets<Shader>>);
    app.insert_resource(Targets(targets)).add_systems(PostUpdate, system);
}

/// Patches all the shaders or none, since they call each other's patched functions. A reloaded one is patched again.
fn patch_shaders(
    mut targets: ResMut<Targets>,
    mut shaders: ResMut<Assets<Shader>>,
    server: Res<AssetServer>,
    report: Res<Report>,
) {
    let mut patched = Vec::new();
    let mut failure = None;
    for (index, target) in targets.0.iter().enumerate() {
        let result = match shaders.get(&target.shader).map(|shader| &shader.source) {
            None if server.load_state(&target.shader).is_failed() => Err("it is missing".to_owned()),
            None => return,
            Some(Source::Wesl(source)) if source.ends_with(MARK) => continue,
            Some(Source::Wesl(source)) => target.patch.apply(source),
            Some(_) => Err("it is not WESL".to_owned()),
        };
        match result {
            Ok(source) => patched.push((index, source)),
            Err(why) => failure = Some(format!("the patch does not apply to {}, since {why}", target.patch.path)),
        }
    }
    if let Some(failure) = failure {
        report.give_up(
            Level::ERROR,
            format_args!("{failure}. Check the plugin's version, and what else replaces that shader"),
        );
        return targets.0.drain(..).for_each(|target| restore(target, &mut shaders));
    }
    for (index, source) in patched {
        let target = &mut targets.0[index];
        if let Some(mut shader) = shaders.get_mut(&target.shader) {
            target.original = Some(std::mem::replace(&mut shader.source, Source::Wesl(source.into())));
        }
    }
}

fn restore(target: Target, shaders: &mut Assets<Shader>) {
    if let (Some(original), Some(mut shader)) = (target.original, shaders.get_mut(&target.shader))
        && matches!(&shader.source, Source::Wesl(source) if source.ends_with(MARK))
    {
        shader.source = original;
    }
}

/// Whether a module is one that the crate of that name embeds.
pub(crate) fn is_in_crate(module: &ShaderImport, name: &str) -> bool {
    matches!(module, ShaderImport::Custom(path) if path.split("::").next() == Some(name))
}
