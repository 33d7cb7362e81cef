use bevy::asset::{RenderAssetUsages, uuid_handle};
use bevy::core_pipeline::prepass::DepthPrepass;
use bevy::image::{ImageAddressMode, ImageSampler, ImageSamplerDescriptor};
use bevy::light::TransmittedShadowReceiver;
use bevy::math::Affine2;
use bevy::pbr::{ExtendedMaterial, MaterialExtension};
use bevy::prelude::*;
use bevy::render::render_resource::{AsBindGroup, Extent3d, TextureDimension, TextureFormat};
use bevy::shader::ShaderRef;

use crate::casters::{ALOFT, sheet};
use crate::support::{Lamp, Options, SUN, Stage, Thing, white};

const FRAGMENT: Handle<Shader> = uuid_handle!("5d0c7b1e-3f47-4a59-9c61-0e8b2a7d4f13");

/// Its shader is whatever a test gives to [`set_fragment`].
#[derive(Asset, AsBindGroup, Reflect, Clone, Default)]
pub struct Custom {}

impl Material for Custom {
    fn fragment_shader() -> ShaderRef {
        FRAGMENT.into()
    }
}

impl MaterialExtension for Custom {
    fn fragment_shader() -> ShaderRef {
        FRAGMENT.into()
    }
}

pub type Extended = ExtendedMaterial<StandardMaterial, Custom>;

pub fn set_fragment(stage: &mut Stage, body: &str) {
    let source = format!(
        "import bevy_pbr::render::{{forward_io::VertexOutput, mesh_view_bindings, mesh_view_types, pbr_fragment, pbr_functions, pbr_types, shadows}};
        @fragment
        fn fragment(in: VertexOutput, @builtin(front_facing) is_front: bool) -> @location(0) vec4f {{ {body} }}"
    );
    stage.replace(&FRAGMENT, Shader::from_wesl(source, "custom.wesl"));
}

pub fn set_floor<M: Material>(stage: &mut Stage, material: M) {
    let (floor, material) = (stage.floor, MeshMaterial3d(stage.add(material)));
    stage
        .entity(floor)
        .remove::<(MeshMaterial3d<StandardMaterial>, MeshMaterial3d<Custom>, MeshMaterial3d<Extended>)>();
    stage.entity(floor).insert(material);
}

/// Two texels side by side, which repeat and are not interpolated. The main world loses them.
fn stripes(left: [u8; 4], right: [u8; 4]) -> Image {
    let size = Extent3d { width: 2, height: 1, depth_or_array_layers: 1 };
    let format = TextureFormat::Rgba8UnormSrgb;
    let mut image =
        Image::new(size, TextureDimension::D2, [left, right].concat(), format, RenderAssetUsages::RENDER_WORLD);
    image.sampler =
        ImageSampler::Descriptor(ImageSamplerDescriptor::nearest().set_address_mode(ImageAddressMode::Repeat).clone());
    image
}

/// Solid on the left, and clear on the right.
pub fn cutout(stage: &mut Stage) -> StandardMaterial {
    let base_color_texture = Some(stage.add(stripes([255, 255, 255, 200], [255, 255, 255, 60])));
    StandardMaterial { base_color_texture, alpha_mode: AlphaMode::Mask(0.5), ..white() }
}

fn right_half(uv: Vec2) -> Vec3 {
    Vec3::splat(uv.x.round())
}

#[test]
fn cutouts_follow_their_materials_and_textures() {
    let mut stage = Stage::sunlit(default());
    let (material, thing) = (cutout(&mut stage), Thing::new(&sheet(), ALOFT));
    let caster = stage.add_unseen(&sheet(), material.clone(), ALOFT);
    let handle = stage.entity(caster).get::<MeshMaterial3d<StandardMaterial>>().unwrap().0.clone();
    // Bevy prepares a material once it has the image.
    stage.frames(1);
    let faint = Color::WHITE.with_alpha(0.5);
    let thrice = Affine2::from_scale(vec2(3.0, 1.0));
    let cases = [
        ("cut", material.clone(), vec![thing.clone().passing(right_half)]),
        (
            "with a low cutoff",
            StandardMaterial { alpha_mode: AlphaMode::Mask(0.2), ..material.clone() },
            vec![thing.clone()],
        ),
        ("with a faint colour", StandardMaterial { base_color: faint, ..material.clone() }, vec![]),
        ("opaque", StandardMaterial { alpha_mode: AlphaMode::Opaque, ..material.clone() }, vec![thing.clone()]),
        (
            "repeated",
            StandardMaterial { uv_transform: thrice, ..material.clone() },
            vec![thing.clone().passing(|uv| right_half((uv * 3.0).fract()))],
        ),
        (
            "by coverage",
            StandardMaterial { alpha_mode: AlphaMode::AlphaToCoverage, ..material.clone() },
            vec![thing.clone().passing(right_half)],
        ),
    ];
    for (what, material, truth) in cases {
        stage.replace(&handle, material);
        stage.expect(what, &truth);
    }
    stage.replace(material.base_color_texture.as_ref().unwrap(), stripes([0; 4], [255; 4]));
    stage.expect("with another image", &[thing.clone().passing(|uv| 1.0 - right_half(uv))]);

    let late = stage.world().resource::<Assets<Image>>().reserve_handle();
    stage.replace(&handle, StandardMaterial { base_color_texture: Some(late.clone()), ..material });
    stage.expect("with an image that has not loaded", &[]);
    stage.replace(&late, stripes([255; 4], [0; 4]));
    stage.frames(1);
    stage.expect("with an image that loaded late", &[thing.passing(right_half)]);
}

#[test]
fn glass_lets_through_what_its_material_says() {
    type Passes = fn(Vec2) -> Vec3;
    const COLOR: Vec3 = vec3(0.9, 0.5, 0.2);
    let mut stage = Stage::sunlit(default());
    let tinted =
        |alpha| StandardMaterial { base_color: LinearRgba::from_vec3(COLOR).with_alpha(alpha).into(), ..white() };
    let stained = Some(stage.add(stripes([255, 0, 0, 0], [0, 255, 255, 255])));
    let cases: [(_, _, Passes); 6] = [
        ("blended", StandardMaterial { alpha_mode: AlphaMode::Blend, ..tinted(0.4) }, |_| Vec3::splat(0.6)),
        ("multiplied", StandardMaterial { alpha_mode: AlphaMode::Multiply, ..tinted(0.5) }, |_| 0.5 + 0.5 * COLOR),
        ("transmissive", StandardMaterial { specular_transmission: 0.8, metallic: 0.25, ..tinted(0.1) }, |_| {
            0.6 * COLOR
        }),
        ("both", StandardMaterial { specular_transmission: 1.0, alpha_mode: AlphaMode::Blend, ..tinted(0.5) }, |_| {
            0.5 + 0.5 * COLOR
        }),
        (
            "stained",
            StandardMaterial { specular_transmission: 1.0, base_color_texture: stained.clone(), ..white() },
            |uv| {
                if uv.x < 0.5 { Vec3::X } else { 1.0 - Vec3::X }
            },
        ),
        (
            "a textured veil",
            StandardMaterial { alpha_mode: AlphaMode::Blend, base_color_texture: stained, ..white() },
            |uv| 1.0 - right_half(uv),
        ),
    ];
    let camera = stage.camera;
    for has_prepass in [false, true] {
        for (what, material, passes) in cases.clone() {
            let caster = stage.add_unseen(&sheet(), material, ALOFT);
            stage.expect(&format!("{what}, prepass: {has_prepass}"), &[Thing::new(&sheet(), ALOFT).passing(passes)]);
            stage.world().despawn(caster);
        }
        stage.entity(camera).insert(DepthPrepass);
        stage.warm_up();
    }
    stage.add_unseen(&sheet(), StandardMaterial { alpha_mode: AlphaMode::Add, ..white() }, ALOFT);
    stage.expect("added", &[]);

    let fading = sheet().with_inserted_attribute(
        Mesh::ATTRIBUTE_COLOR,
        [0.0, 1.0, 0.0, 1.0].map(|alpha| [1.0, 1.0, 1.0, alpha]).to_vec(),
    );
    let caster = stage.add_unseen(&fading, StandardMaterial { alpha_mode: AlphaMode::Blend, ..white() }, ALOFT);
    stage.expect("by vertex alpha", &[Thing::new(&sheet(), ALOFT).passing(|uv| Vec3::splat(1.0 - uv.x))]);
    let cut = MeshMaterial3d(stage.add(StandardMaterial { alpha_mode: AlphaMode::Mask(0.25), ..white() }));
    stage.entity(caster).insert(cut);
    stage.expect(
        "cut by vertex alpha",
        &[Thing::new(&sheet(), ALOFT).passing(|uv| Vec3::splat(f32::from(uv.x < 0.25)))],
    );
}

#[test]
fn glass_absorbs_along_its_path_and_tints_once_where_it_is_saved_twice() {
    const COLOR: Vec3 = vec3(0.9, 0.5, 0.2);
    let mut stage = Stage::sunlit(default());
    let clear = StandardMaterial { specular_transmission: 1.0, ..white() };
    let attenuation_color = LinearRgba::from_vec3(COLOR).into();
    // The slab is so thin that its sides do not show. Rays measure it, whatever its `thickness` says.
    let amber = StandardMaterial { attenuation_color, attenuation_distance: 0.002, thickness: 1.0, ..clear.clone() };
    let slab = stage.add_unseen(&Cuboid::new(2.0, 0.004, 2.0).into(), amber, ALOFT);
    stage.expect("a slab", &[Thing::new(&sheet(), ALOFT).passing(|_| COLOR.powf(2.0 * SUN.length() / -SUN.y))]);
    stage.world().despawn(slab);

    let mut twice = sheet();
    twice.merge(&sheet().scaled_by(vec3(-1.0, 1.0, 1.0))).unwrap();
    stage.add_unseen(&twice, StandardMaterial { base_color: attenuation_color, cull_mode: None, ..clear }, ALOFT);
    stage.expect("saved twice", &[Thing::new(&sheet(), ALOFT).passing(|_| COLOR)]);
}

#[test]
fn extended_and_custom_materials_receive_and_cast() {
    let extend = |app: &mut App| {
        app.add_plugins((MaterialPlugin::<Custom>::default(), MaterialPlugin::<Extended>::default()))
            .register_asset_reflect::<Extended>();
    };
    let mut stage = Stage::new(Options { extend, ..default() });
    stage.add_sun();
    let (base, beside) = (cutout(&mut stage), Transform::from_xyz(1.5, 0.5, 1.0).with_scale(Vec3::splat(0.4)));
    stage.add_unseen(&sheet(), Extended { base, extension: Custom {} }, ALOFT);
    stage.add_unseen(&sheet(), Custom {}, beside);
    let casters = [Thing::new(&sheet(), ALOFT).passing(right_half), Thing::new(&sheet(), beside)];

    set_fragment(
        &mut stage,
        "return pbr_functions::apply_pbr_lighting(pbr_fragment::pbr_input_from_standard_material(in, is_front));",
    );
    set_floor(&mut stage, Extended { base: white(), extension: Custom {} });
    stage.calibrate();
    stage.expect("extended", &casters);

    let by_hand = "var pbr = pbr_types::pbr_input_new();
        pbr.flags = bevy_pbr::render::mesh_types::MESH_FLAGS_SHADOW_RECEIVER_BIT;
        pbr.frag_coord = in.position;
        pbr.world_position = in.world_position;
        pbr.world_normal = in.world_normal;
        pbr.N = in.world_normal;
        pbr.V = in.world_normal;
        return pbr_functions::apply_pbr_lighting(pbr);";
    let toon = "return vec4f(shadows::fetch_directional_shadow(0u, in.world_position, in.world_normal, -5.0, in.position.xy));";
    set_floor(&mut stage, Custom {});
    for (what, body) in [("filled in by hand", by_hand), ("with its own lighting", toon)] {
        set_fragment(&mut stage, body);
        stage.calibrate();
        stage.expect(what, &casters);
        assert_eq!(stage.bevy_maps(), 0);
    }
}

#[test]
fn surfaces_that_are_not_in_the_prepass_receive_their_own_shadows() {
    let mut stage = Stage::new(default());
    let camera = stage.camera;
    stage.entity(camera).insert(DepthPrepass);
    stage.add_sun();
    stage.add_unseen(&sheet(), white(), ALOFT);
    set_floor(&mut stage, StandardMaterial { alpha_mode: AlphaMode::Blend, ..white() });
    stage.calibrate();
    stage.expect("blended", &[Thing::new(&sheet(), ALOFT)]);
}

#[test]
fn light_from_behind_and_in_fog_is_shadowed() {
    let mut stage = Stage::new(default());
    let (camera, floor) = (stage.camera, stage.floor);
    let (rising, below) = (SUN * vec3(1.0, -1.0, 1.0), Transform::from_xyz(0.0, -1.0, 0.0));
    let sun = stage.add_sun();
    stage.entity(sun).insert(Transform::default().looking_to(rising, Vec3::Z));
    stage.lamps = [Lamp::Sun(rising); 3];
    stage.add_unseen(&sheet(), StandardMaterial { cull_mode: None, ..white() }, below);
    set_floor(
        &mut stage,
        StandardMaterial { diffuse_transmission: 1.0, cull_mode: None, double_sided: true, ..white() },
    );
    stage.calibrate();
    stage.expect("with no TransmittedShadowReceiver", &[]);
    stage.entity(floor).insert(TransmittedShadowReceiver);
    stage.expect("transmitted", &[Thing::new(&sheet(), below)]);

    // The camera looks towards a low sun, and all that it sees is the sun's glow in the fog.
    let low = vec3(0.0, -0.4, 1.0);
    stage.entity(sun).insert(Transform::default().looking_to(low, Vec3::Y));
    stage.lamps = [Lamp::Sun(low); 3];
    let ahead = Transform::from_xyz(0.0, 1.0, -3.5);
    stage.add_unseen(&sheet(), white(), ahead);
    set_floor(&mut stage, StandardMaterial { base_color: Color::BLACK, unlit: true, ..white() });
    let falloff = FogFalloff::Linear { start: 0.0, end: 1.0 };
    stage.entity(camera).insert(DistanceFog {
        color: Color::BLACK,
        directional_light_color: Color::WHITE,
        directional_light_exponent: 1.0,
        falloff,
    });
    stage.calibrate();
    stage.expect("in fog", &[Thing::new(&sheet(), ahead)]);
}
