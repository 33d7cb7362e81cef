//! The screen pass, which the host runs at 11_0. The other files check its pictures too.

use glam::Vec3;
use shadecast_scene::Light;
use windows::Win32::Graphics::Direct3D11::*;
use windows::Win32::Graphics::Dxgi::Common::*;

use super::bound_state::{State, desc, texture_of};
use super::glass::panes;
use super::host::{Pass, Target};
use super::scenes::yard;
use super::{Host, SIZE, spy};
use crate::{Filter, Notice, Profile, Rays};

#[test]
fn its_rays_and_the_hosts_own_are_both_right_and_only_its_are_counted() {
    for (options, rays) in [("", Rays::Screen), ("rays=inline", Rays::Inline), ("rays=hardware", Rays::Screen)] {
        let mut host = Host::new(Profile::Level11_0, yard(), options);
        (0..3).for_each(|light| drop(host.assert_true_shadow(light, 2e-4)));
        let (shadows, is_screen) = (&host.stage.shadows, rays == Rays::Screen);
        assert_eq!(
            (shadows.rays(), shadows.stats().rays > 0, shadows.stats().screen_bytes > 0),
            (rays, is_screen, is_screen)
        );
        assert_eq!(matches!(shadows.notices(), [Notice::RaysLowered { .. }]), options == "rays=hardware");
    }
    let below = Host::new(Profile::Level10_1, yard(), "rays=screen").stage.shadows;
    assert!(matches!(below.notices(), [Notice::RaysLowered { used: Rays::Inline, .. }]));
}

#[test]
fn antialiased_edges_are_nearer_to_a_finer_picture() {
    const FINER: usize = 4;
    let [width, height] = SIZE.map(|side| side as usize);
    let mut host = Host::new(Profile::Level11_0, yard(), "rays=inline");
    let fine = host.visibility_at(SIZE.map(|side| side * FINER as u32), 0);
    let mean = |pixel: usize| {
        let at = |index: usize| {
            (pixel / width * FINER + index / FINER) * width * FINER + pixel % width * FINER + index % FINER
        };
        (0..FINER * FINER).map(|index| f64::from(fine[at(index)])).sum::<f64>() / (FINER * FINER) as f64
    };
    let [jagged, smooth, inline] = ["", "antialias=auto", "antialias=auto rays=inline"].map(|options| {
        host.set(options);
        let picture = host.visibility(0);
        (0..width * height).map(|pixel| (f64::from(picture[pixel]) - mean(pixel)).abs()).sum::<f64>()
    });
    // The outlines of objects count too, and only multisampling smooths those.
    assert!(smooth.max(inline) < 0.7 * jagged, "{smooth} and {inline} against {jagged}");
}

#[test]
fn it_reads_multisampled_depth() {
    let mut host = Host::new(Profile::Level11_0, panes(), "");
    let (gpu, size) = (host.renderer.gpu.clone(), [160, 40]);
    let expected = host.renderer.picture(&mut host.stage, size, Pass::Transmittance(0)).unwrap();
    let mut target = Target::new(&gpu, size, false).unwrap();
    let bind = D3D11_BIND_RENDER_TARGET | D3D11_BIND_SHADER_RESOURCE;
    let mut shape = desc!(texture_of(&target.depth), D3D11_TEXTURE2D_DESC);
    (shape.SampleDesc.Count, shape.Format, shape.BindFlags) = (4, DXGI_FORMAT_R32_FLOAT, bind.0 as u32);
    // The camera looks straight down, so the floor has one depth.
    let floor = host.stage.camera(size).1.project_point3(-host.stage.origin()).z as f32;
    let (mut texture, mut output) = (None, None);
    // SAFETY: the descriptor and the places for the results outlive the calls.
    unsafe {
        gpu.device.CreateTexture2D(&shape, None, Some(&mut texture)).unwrap();
        gpu.device.CreateRenderTargetView(texture.as_ref().unwrap(), None, Some(&mut output)).unwrap();
        gpu.device.CreateShaderResourceView(texture.as_ref().unwrap(), None, Some(&mut target.readable_depth)).unwrap();
        gpu.context.ClearRenderTargetView(output.as_ref().unwrap(), &[floor; 4]);
    }
    host.renderer.draw(&mut host.stage, &target, Pass::Transmittance(0)).unwrap();
    let drawn = target.read(&gpu).unwrap();
    let differing = drawn.iter().zip(expected.iter()).filter(|(a, b)| a.abs_diff(**b) > 2).count();
    assert!(expected.iter().any(|value| (1..255).contains(value)) && differing == 0, "{differing} values differ");
}

#[test]
fn an_area_lights_penumbra_converges_to_the_share_of_its_disc_that_shows_and_rests() {
    // The cut-out's solid half ends at x = 3, 2 above the floor, so the penumbra reaches 0.5 to each side.
    let mut scene = panes();
    scene.instances = vec![scene.instances[0], scene.instances[3]];
    (scene.meshes[3].colors, scene.lights) = (None, vec![Light::sun(Vec3::NEG_Y)]);
    scene.lights[0].size = Some(2.0 * 0.25_f32.atan());
    for has_glass in [false, true] {
        scene.materials[1].transmission = f32::from(has_glass);
        scene.materials[2].transmission = f32::from(has_glass);
        let mut host = Host::new(Profile::Level11_0, scene.clone(), "filter=area area-rays=16");
        let pictures: Vec<_> = (0..6).map(|_| host.visibility_at([160, 40], 0)).collect();
        assert_eq!((&pictures[4], host.stage.shadows.stats().rays), (&pictures[5], 0));
        for (index, &drawn) in pictures[5].iter().enumerate().filter(|(index, _)| index % 160 >= 125) {
            let past_edge = ((((index % 160) as f64 + 0.5) / 20.0 - 7.0) / 0.5).clamp(-1.0, 1.0);
            let share =
                0.5 + (past_edge * (1.0 - past_edge * past_edge).sqrt() + past_edge.asin()) / std::f64::consts::PI;
            assert!((f64::from(drawn) / 255.0 - share).abs() < 0.05, "{drawn} for {share} at {index}");
        }
    }
    let below = Host::new(Profile::Level10_1, yard(), "filter=area").stage.shadows;
    assert!(matches!(below.notices(), [Notice::FilterLowered { used: Filter::Soft, .. }]));
}

#[test]
fn a_refused_mask_is_an_error_and_the_next_frame_is_right() {
    let mut host = Host::new(Profile::Level11_0, yard(), "");
    host.draw_maps();
    spy::with(|spy| spy.most_geometry_bytes = Some(0));
    let error = host.renderer.picture(&mut host.stage, SIZE, Pass::Color).unwrap_err();
    assert!(error.to_string().contains("screen pass"), "{error}");
    spy::with(|spy| spy.most_geometry_bytes = None);
    host.assert_true_shadow(0, 2e-4);
}

#[test]
fn it_leaves_the_hosts_state_as_it_was() {
    let mut host = Host::new(Profile::Level11_0, yard(), "antialias=4");
    let gpu = host.renderer.gpu.clone();
    let (context, target) = (&gpu.context, Target::new(&gpu, SIZE, false).unwrap());
    host.renderer.draw(&mut host.stage, &target, Pass::Color).unwrap();
    let own = State::of(context);
    // SAFETY: setters that take slices of live interfaces.
    unsafe {
        for slot in 0..14 {
            context.CSSetShaderResources(slot, Some(&own.textures[..1]));
            context.CSSetSamplers(slot, Some(&own.samplers[..1]));
            context.CSSetConstantBuffers(slot, Some(&own.constants[0][..1]));
        }
    }
    let state = || {
        let (mut textures, mut samplers, mut constants) =
            ([const { None }; 16], [const { None }; 16], [const { None }; 14]);
        let (mut outputs, mut shader) = ([const { None }; 8], None);
        // SAFETY: getters that fill empty places of the counts given.
        unsafe {
            context.CSGetShaderResources(0, Some(&mut textures));
            context.CSGetSamplers(0, Some(&mut samplers));
            context.CSGetConstantBuffers(0, Some(&mut constants));
            context.CSGetUnorderedAccessViews(0, Some(&mut outputs));
            context.CSGetShader(&mut shader, None, None);
        }
        (State::of(context), textures, samplers, constants, outputs, shader)
    };
    let before = state();
    assert!(before.0.depth.is_some() && before.1[13].is_some());
    host.stage.shadows.trace_screen(context, target.readable_depth.as_ref().unwrap()).unwrap();
    assert_eq!(state(), before);
}
