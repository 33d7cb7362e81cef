//! What the plugin cannot serve, or is told not to, keeps Bevy's shadows.

use bevy::asset::uuid_handle;
use bevy::core_pipeline::prepass::DepthPrepass;
use bevy::light::VolumetricLight;
use bevy::pbr::PreparedMaterial;
use bevy::prelude::*;
use bevy::render::RenderApp;
use bevy::render::erased_render_asset::ErasedRenderAssets;
use bevy::render::render_resource::AsBindGroup;
use bevy::shader::{ShaderRef, Source};
use bevy_shadecast::{KeepBevyShadows, ShadecastFilter};

use crate::casters::{ALOFT, sheet};
use crate::lights::{make_deferred, three_lights};
use crate::materials::{Custom, Extended, cutout, set_floor, set_fragment};
use crate::support::{Options, SUN, Stage, Thing, white};

/// Where the usual sun throws a point onto the floor.
fn shadow_of(point: Vec3) -> Vec3 {
    point - SUN * point.y / SUN.y
}

/// For a sheet at `ALOFT`. Bevy's shadow is the one with a blurred edge.
#[track_caller]
fn expect_bevys(stage: &mut Stage) {
    stage.warm_up();
    let blurred = stage.visibility(stage.camera).pixels.iter().filter(|pixel| (0.1..0.9).contains(&pixel.x)).count();
    let core = stage.visibility_at(shadow_of(ALOFT.translation + Vec3::NEG_X / 2.0)).x;
    assert!(stage.bevy_maps() > 0 && blurred > 50 && core < 0.1, "{blurred} blurred pixels, and {core} in the core");
}

#[test]
fn switched_off_it_gives_bevys_own_picture_and_no_empty_frame() {
    let mut stage = Stage::new(Options { is_synchronous: false, ..default() });
    three_lights(&mut stage);
    let (camera, casters) = (stage.camera, stage.seen.clone());
    stage.settings().enabled = false;
    for path in ["forward", "deferred"] {
        stage.calibrate();
        let bevys = stage.picture(camera);
        assert!(stage.bevy_maps() > 0);
        stage.settings().enabled = true;
        stage.expect(path, &casters);
        assert_eq!(stage.bevy_maps(), 0);
        stage.settings().enabled = false;
        stage.warm_up();
        assert!(stage.picture(camera) == bevys, "{path}");
        make_deferred(&mut stage);
    }
}

#[test]
fn a_light_that_opts_out_or_is_volumetric_keeps_bevys_maps() {
    let mut stage = Stage::new(default());
    let sun = stage.add_sun();
    stage.add_unseen(&sheet(), white(), ALOFT);
    stage.calibrate();
    stage.entity(sun).insert(KeepBevyShadows);
    expect_bevys(&mut stage);
    stage.entity(sun).remove::<KeepBevyShadows>();
    stage.expect("served again", &[Thing::new(&sheet(), ALOFT)]);
    stage.expect_log(&[]);
    stage.entity(sun).insert(VolumetricLight);
    expect_bevys(&mut stage);
    stage.expect_log(&["volumetric"]);
}

const SHIFT: Handle<Shader> = uuid_handle!("b7e3a2c4-6d15-4f08-8a9e-41c5d0f7e326");

/// Its shadow falls two units along x from where its mesh is.
#[derive(Asset, AsBindGroup, TypePath, Clone)]
struct Shifted {}

impl Material for Shifted {
    fn prepass_vertex_shader() -> ShaderRef {
        SHIFT.into()
    }
}

#[test]
fn bevys_maps_hold_just_the_casters_that_shadecast_cannot_draw() {
    let extend = |app: &mut App| {
        _ = app.add_plugins((MaterialPlugin::<Shifted>::default(), MaterialPlugin::<Extended>::default()))
    };
    let mut stage = Stage::sunlit(Options { extend, ..default() });
    let source = "import bevy_pbr::{prepass::io::{Vertex, VertexOutput}, render::{mesh_functions, view_transformations}};
        @vertex
        fn vertex(in: Vertex) -> VertexOutput {
            var out: VertexOutput;
            out.world_position = mesh_functions::get_world_from_local(in.instance_index) * vec4f(in.position, 1.0) + vec4f(2.0, 0.0, 0.0, 0.0);
            out.position = view_transformations::position_world_to_clip(out.world_position.xyz);
            @if(UNCLIPPED_DEPTH_ORTHO_EMULATION) out.unclipped_depth = out.position.z;
            return out;
        }";
    stage.replace(&SHIFT, Shader::from_wesl(source, "shift.wesl"));
    let (aside, small) = (Transform::from_xyz(0.0, 1.0, 1.5), Plane3d::default().mesh().size(1.0, 1.0).build());
    stage.add_unseen(&sheet(), white(), ALOFT.with_translation(vec3(-1.5, 1.0, -1.0)));
    let ours = stage.visibility(stage.camera);

    let shifted = stage.add_unseen(&small, Shifted {}, aside);
    stage.warm_up();
    stage.expect_log(&["vertex shader"]);
    let [unmoved, moved] = [0.0, 2.0].map(|x| stage.visibility_at(shadow_of(aside.translation + Vec3::X * x)).x);
    assert!(unmoved > 0.99 && moved < 0.1, "{unmoved} and {moved}");
    let both = stage.visibility(stage.camera);
    let left_half = (0..both.size.y).flat_map(|y| (0..both.size.x / 2).map(move |x| uvec2(x, y)));
    assert_eq!(left_half.filter(|pixel| (both.at(*pixel).x - ours.at(*pixel).x).abs() > 0.01).count(), 0);
    stage.world().despawn(shifted);
    stage.frames(3);
    assert_eq!(stage.bevy_maps(), 0);

    let base = cutout(&mut stage);
    stage.add_unseen(&sheet(), Extended { base, extension: Custom {} }, ALOFT);
    expect_bevys(&mut stage);
    stage.expect_log(&["register_asset_reflect"]);
}

#[test]
fn a_shader_that_the_patch_does_not_fit_leaves_bevys_shadows_and_an_error() {
    let mut stage = Stage::sunlit(default());
    stage.add_unseen(&sheet(), white(), ALOFT);
    // Bevy's own file is gone from the assets, so take the plugin's edits out of this one, and change an anchor.
    let handle = stage.world().resource::<AssetServer>().load("embedded://bevy_pbr/render/pbr_fragment.wesl");
    let mut shader: Shader = stage.world().resource::<Assets<Shader>>().get(&handle).unwrap().clone();
    let lines = shader.source.as_str().lines().filter(|line| !line.contains("shadecast"));
    shader.source = Source::Wesl(
        lines
            .collect::<Vec<_>>()
            .join("\n")
            .replace("prepass_normal(in.position, 0u)", "prepass_normal(in.position, 0)")
            .into(),
    );
    stage.replace(&handle, shader);
    expect_bevys(&mut stage);
    stage.expect_log(&["ERROR bevy_shadecast: Bevy's own shadows stay in use: the patch does not apply to embedded://bevy_pbr/render/pbr_fragment"]);
}

#[test]
fn a_shader_that_tests_bevys_flag_keeps_bevys_shadows() {
    let mut stage =
        Stage::new(Options { extend: |app| _ = app.add_plugins(MaterialPlugin::<Custom>::default()), ..default() });
    stage.add_sun();
    stage.add_unseen(&sheet(), white(), ALOFT);
    let body = "let flags = mesh_view_bindings::lights.directional_lights[0].flags;
        if (flags & mesh_view_types::DIRECTIONAL_LIGHT_FLAGS_SHADOWS_ENABLED_BIT) == 0u { return vec4f(1.0); }
        return vec4f(shadows::fetch_directional_shadow(0u, in.world_position, in.world_normal, -5.0, in.position.xy));";
    set_fragment(&mut stage, body);
    set_floor(&mut stage, Custom {});
    stage.calibrate();
    expect_bevys(&mut stage);
    stage.expect_log(&["custom.wesl reads Bevy's shadow maps or their flags"]);
}

#[test]
fn a_lit_pipeline_that_the_plugin_does_not_build_keeps_bevys_shadows() {
    let mut stage = Stage::sunlit(default());
    stage.add_unseen(&sheet(), white(), ALOFT);
    let floor = stage.floor;
    let material = stage.entity(floor).get::<MeshMaterial3d<StandardMaterial>>().unwrap().id();
    let mut materials =
        stage.app.sub_app_mut(RenderApp).world_mut().resource_mut::<ErasedRenderAssets<PreparedMaterial>>();
    let properties = &mut materials.bypass_change_detection().get_mut(material).unwrap().properties;
    std::sync::Arc::get_mut(properties).unwrap().base_specialize = Some(bevy::pbr::base_specialize);
    // While it is shared, the plugin cannot adopt it again.
    let _shared = properties.clone();
    stage.entity(floor).get_mut::<Mesh3d>().unwrap().set_changed();
    expect_bevys(&mut stage);
    stage.expect_log(&["is lit by a pipeline that is no Material's"]);
}

#[test]
fn a_device_with_too_few_textures_keeps_bevys_shadows() {
    let limit = |limits: &mut bevy::render::settings::WgpuLimits| {
        limits.max_sampled_textures_per_shader_stage = 12;
        limits.max_binding_array_elements_per_shader_stage = 0;
    };
    let mut stage = Stage::sunlit(Options { limit, ..default() });
    stage.add_unseen(&sheet(), white(), ALOFT);
    expect_bevys(&mut stage);
    stage.expect_log(&["too few textures"]);
}

#[test]
fn settings_change_live_and_what_cannot_be_had_is_logged_once() {
    let mut stage = Stage::sunlit(default());
    let camera = stage.camera;
    stage.add_unseen(&sheet(), white(), ALOFT);
    let grey = |stage: &mut Stage| {
        stage.visibility(camera).pixels.iter().filter(|pixel| (0.1..0.9).contains(&pixel.x)).count()
    };
    assert_eq!(grey(&mut stage), 0);

    // As an inspector would.
    let mut settings = stage.settings();
    settings.field_mut("filter").unwrap().apply(&ShadecastFilter::Pcf);
    settings.field_mut("map_size").unwrap().apply(&Some(32_u32));
    assert!(grey(&mut stage) > 50);

    stage.settings().cascades = 99;
    assert!(grey(&mut stage) > 50);
    stage.expect_log(&["cascades"]);
    *stage.settings() = default();
    stage.warm_up();
    assert!(grey(&mut stage) > 20);
    stage.settings().antialias = 0;
    stage.expect("the defaults again", &[Thing::new(&sheet(), ALOFT)]);

    // Such a material takes the plugin's own prepass away.
    let _kept = stage.add(StandardMaterial { alpha_mode: AlphaMode::AlphaToCoverage, ..white() });
    stage.frames(3);
    stage.settings().filter = ShadecastFilter::Area;
    stage.frames(3);
    stage.expect_log(&["add DepthPrepass", "no screen pass"]);
    *stage.settings() = default();
    stage.entity(camera).insert(DepthPrepass);
    stage.warm_up();
    assert!(grey(&mut stage) > 20);

    stage.settings().map_size = Some(4096);
    stage.settings().budget = 1;
    stage.frames(5);
    stage.expect_log(&["do not fit the budget"]);
}
