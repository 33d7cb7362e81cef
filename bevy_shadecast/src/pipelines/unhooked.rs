//! Finds what would lose its shadows without Bevy's maps, and gives the lights back to Bevy if there is any.

use bevy::log::Level;
use bevy::pbr::Shadow;
use bevy::prelude::*;
use bevy::render::render_phase::DrawFunctions;
use bevy::render::render_resource::{
    CachedPipelineState, CachedRenderPipelineId, FragmentState, PipelineCache, PipelineDescriptor,
};
use bevy::render::{Extract, RenderStartup};
use bevy::shader::{ShaderDefVal, Source};

use super::hooks::Hooks;
use crate::backend::is_in_use;
use crate::report::Report;
use crate::shader::is_in_crate;

/// The number of draw functions that Bevy itself has for casters: one with the material, and one for depth alone.
const BEVY_SHADOW_DRAWS: usize = 2;
/// Calls of Bevy's lighting that give shadecast's shadows, but only in a hooked pipeline.
const LIGHTING: [&str; 4] =
    ["apply_pbr_lighting", "fetch_point_shadow(", "fetch_spot_shadow(", "fetch_directional_shadow("];
/// Names that show a shader reads Bevy's maps or their flags directly, and so would miss shadecast's shadows.
const BEVY_MAPS: [&str; 4] = ["SHADOWS_ENABLED_BIT", "_shadow_textures", "sample_shadow_map", "sample_shadow_cubemap"];

/// The pipelines that are still to be checked, as indices into the pipeline cache.
#[derive(Resource, Default)]
struct Unchecked {
    compiling: Vec<usize>,
    first_unseen: usize,
}

pub(super) fn install(render_app: &mut SubApp) {
    let start_over = |mut commands: Commands| commands.insert_resource(Unchecked::default());
    render_app
        .add_systems(RenderStartup, (start_over, check_casters))
        .add_systems(ExtractSchedule, check_pipelines.run_if(is_in_use));
}

fn check_casters(draw_functions: Res<DrawFunctions<Shadow>>, report: Res<Report>) {
    if draw_functions.read().draw_functions.len() > BEVY_SHADOW_DRAWS {
        report.give_up(Level::WARN, "another plugin draws casters of its own into Bevy's maps. Remove one of the two");
    }
}

/// A pipeline is checked once it has compiled, since its shader and all that it imports have then been loaded.
fn check_pipelines(
    shaders: Extract<Res<Assets<Shader>>>,
    cache: Res<PipelineCache>,
    hooks: Res<Hooks>,
    mut unchecked: ResMut<Unchecked>,
    report: Res<Report>,
) {
    let (first, count) = (unchecked.first_unseen, cache.pipelines().count());
    unchecked.compiling.extend(first..count);
    unchecked.first_unseen = count;
    unchecked.compiling.retain(|&index| {
        let Some(pipeline) = cache.pipelines().nth(index) else { return false };
        let fragment = match (&pipeline.state, &pipeline.descriptor) {
            (CachedPipelineState::Ok(_), PipelineDescriptor::RenderPipelineDescriptor(it)) => &it.fragment,
            (CachedPipelineState::Ok(_), PipelineDescriptor::MeshPipelineDescriptor(it)) => &it.fragment,
            (CachedPipelineState::Ok(_), _) => return false,
            _ => return true,
        };
        let is_material = hooks.pipelines.contains_key(&CachedRenderPipelineId::new(index));
        if let Some(why) = fragment.as_ref().and_then(|fragment| obstacle(fragment, is_material, &shaders)) {
            report.give_up(Level::WARN, why);
        }
        false
    });
}

fn obstacle(fragment: &FragmentState, is_material: bool, shaders: &Assets<Shader>) -> Option<String> {
    let defines = |name: &'static str| fragment.shader_defs.contains(&ShaderDefVal::from(name));
    if defines("MESHLET_MESH_MATERIAL_PASS") {
        return Some(
            "meshlets neither cast nor receive shadecast's. Draw them as ordinary meshes to change that".to_owned(),
        );
    }
    let root = shaders.get(&fragment.shader)?;
    // A prepass shares its file with the lighting, and Bevy's deferred lighting has a hooked twin.
    if defines("PREPASS_PIPELINE") || (defines("DEFERRED_LIGHTING_PIPELINE") && is_bevys(root)) {
        return None;
    }
    let modules = own_modules(root, shaders);
    if let Some(module) = modules.iter().find(|module| !is_bevys(module) && mentions(module, &BEVY_MAPS)) {
        let advice = "Call `fetch_directional_shadow` and its like with no test, or `apply_pbr_lighting`";
        return Some(format!("{} reads Bevy's shadow maps or their flags. {advice}", module.path));
    }
    let lit = modules.iter().find(|module| !is_material && mentions(module, &LIGHTING))?;
    Some(format!("{} is lit by a pipeline that is no Material's. Draw it as a Material to change that", lit.path))
}

fn is_bevys(shader: &Shader) -> bool {
    is_in_crate(&shader.import_path, "bevy_pbr")
}

/// A shader and all that it imports, other than Bevy's lighting.
fn own_modules<'a>(root: &'a Shader, shaders: &'a Assets<Shader>) -> Vec<&'a Shader> {
    let mut modules = vec![root];
    let mut next = 0;
    while let Some(&module) = modules.get(next) {
        for (_, shader) in shaders.iter().filter(|(_, it)| module.imports.contains(&it.import_path) && !is_bevys(it)) {
            if !modules.iter().any(|known| std::ptr::eq(*known, shader)) {
                modules.push(shader);
            }
        }
        next += 1;
    }
    modules
}

fn mentions(shader: &Shader, names: &[&str]) -> bool {
    let (Source::Wesl(source) | Source::Wgsl(source)) = &shader.source else { return false };
    let mut code = source.lines().map(|line| line.split_once("//").map_or(line, |(code, _)| code));
    code.any(|line| names.iter().any(|name| line.contains(name)))
}
