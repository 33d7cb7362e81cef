//! Translucent casters, and vertex alpha.

use glam::{DMat4, DVec3, Vec3, dvec3, vec3};
use shadecast_scene::{AlphaMode, Camera, Image, Instance, Light, Material, Projection, Scene, Texture, Volume};

use super::Host;
use super::host::Pass;
use super::scenes::{CUBE, quads, yard};
use crate::{Notice, Profile};

/// Above the camera: red glass over -3 < x < 0, textured glass over -1 < x < 1, and a cut-out over 1 < x < 3 whose vertex alpha
/// reaches its cutoff at 2.
pub(super) fn panes() -> Scene {
    let strip = |from: f32, to: f32, y| [vec3(from, y, -4.0), Vec3::Z * 8.0, Vec3::X * (to - from)];
    let strips = [strip(-6.0, 6.0, 0.0), strip(-3.0, 0.0, 2.0), strip(-1.0, 1.0, 2.5), strip(1.0, 3.0, 2.0)];
    let mut scene = Scene::default();
    scene.meshes = strips.into_iter().enumerate().map(|(index, strip)| quads([strip], index)).collect();
    scene.meshes[3].colors = Some([0.0, 0.0, 1.0, 1.0].map(|alpha| [1.0, 1.0, 1.0, alpha]).into());
    scene.instances = (0..4).map(|mesh| Instance::new(mesh, DMat4::IDENTITY)).collect();
    scene.materials = vec![Material::default(); 4];
    (scene.materials[1].transmission, scene.materials[1].base_color) = (1.0, [0.8, 0.2, 0.2, 1.0]);
    (scene.materials[2].transmission, scene.materials[2].base_color_texture) = (1.0, Some(Texture::new(0)));
    // 188 is a half in sRGB.
    scene.images = vec![Image { width: 2, height: 2, rgba: [188, 255, 188, 255].repeat(4) }];
    scene.materials[3].alpha_mode = AlphaMode::Mask { cutoff: 0.5 };
    let lens = Projection::Orthographic { half_width: 4.0, half_height: 1.0, near: 0.0, far: 5.0 };
    scene.cameras = vec![Camera::looking_at(DVec3::Y, DVec3::ZERO, lens)];
    scene.lights = vec![Light::sun(vec3(0.01, -1.0, 0.02)), Light::point(dvec3(0.0, 30.0, 0.1))];
    scene
}

/// At x = -2.5, -1.5 and so on, to 2.5.
#[track_caller]
fn assert_colors(host: &mut Host, light: usize, expected: [[u8; 3]; 6]) {
    let picture = host.renderer.picture(&mut host.stage, [160, 40], Pass::Transmittance(light)).unwrap();
    let drawn: Vec<_> = (0..6).map(|step| picture.get_pixel(30 + 20 * step, 20).0).collect();
    let is_near = drawn.iter().zip(expected).all(|(drawn, it)| (0..3).all(|at| drawn[at].abs_diff(it[at]) <= 2));
    assert!(is_near, "{drawn:?}: light {light}, {}, {:?}", host.renderer.gpu.level, host.stage.shadows);
}

#[test]
fn glass_tints_the_light_from_10_0_on() {
    const COLORS: [[u8; 3]; 6] = [[204, 51, 51], [204, 51, 51], [102, 51, 26], [128, 255, 128], [255; 3], [0; 3]];
    let cases = [
        (Profile::Level10_0, ["", "filter=pcf", "filter=linear blur=2"]),
        (Profile::Level11_0, ["blur=2", "filter=edge", "filter=linear point-maps=cube-array"]),
    ];
    for (level, all) in cases {
        let mut host = Host::new(level, panes(), "");
        assert!(host.stage.shadows.defines().contains(&("SHADECAST_GLASS", "1")));
        for options in all {
            host.set(options);
            (0..2).for_each(|light| assert_colors(&mut host, light, COLORS));
        }
    }
}

#[test]
fn a_volume_absorbs_by_its_thickness_from_10_0_on() {
    // The yard's cube, as a slab that is a quarter thick over -2 < x < 0. Its mean scale is 2.
    let mut scene = panes();
    scene.meshes[1] = yard().meshes.swap_remove(CUBE);
    scene.instances[1].world_from_mesh =
        DMat4::from_translation(dvec3(-1.0, 2.0, 0.0)) * DMat4::from_scale(dvec3(2.0, 0.25, 3.75));
    scene.instances.truncate(2);
    (scene.meshes[1].material, scene.materials[1].base_color) = (1, [1.0; 4]);
    scene.materials[1].volume = Some(Volume { color: [0.8, 0.4, 0.2], distance: 0.25, thickness: 0.25 });
    let under = |color| [[255; 3], color, color, [255; 3], [255; 3], [255; 3]];
    for level in [Profile::Level10_0, Profile::Level11_0] {
        let mut host = Host::new(level, scene.clone(), "");
        (0..2).for_each(|light| assert_colors(&mut host, light, under([204, 102, 51])));
        host.set("filter=pcf");
        assert_colors(&mut host, 0, under([163, 41, 10]));
    }
}

#[test]
fn level_9_casts_all_or_nothing_and_says_so() {
    for level in [Profile::Level9_1, Profile::Level9_3] {
        let mut host = Host::new(level, panes(), "");
        assert_colors(&mut host, 0, [0, 0, 0, 255, 255, 0].map(|level| [level; 3]));
        assert!(host.stage.shadows.notices().contains(&Notice::GlassLowered));
        assert!(host.stage.shadows.defines().contains(&("SHADECAST_GLASS", "0")));
    }
}
