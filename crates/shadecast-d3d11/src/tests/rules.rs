//! Descriptors, bound state and draws against Direct3D's rules, which Wine does not enforce.

use glam::{DMat4, Vec3, dvec3, vec3};
use shadecast_scene::{Instance, Light};
use windows::Win32::Graphics::Direct3D11::*;
use windows::Win32::Graphics::Dxgi::Common::*;
use windows::core::Interface;

use super::bound_state::{State, desc, texture_of};
use super::host::{Pass, Target};
use super::scenes::{CUBE, quads, yard};
use super::{Host, LEVEL_9, PATHS, SIZE, spy};
use crate::{Depth, Notice, Profile};

/// What a host's draw would find bound.
fn bound_state(host: &Host) -> State {
    let context = &host.renderer.gpu.context;
    let _bound = host.stage.shadows.bind(context).unwrap();
    State::of(context)
}

#[test]
fn maps_have_the_formats_of_their_precision() {
    let bits_16 = [DXGI_FORMAT_R16_TYPELESS, DXGI_FORMAT_D16_UNORM, DXGI_FORMAT_R16_UNORM];
    let bits_24 = [DXGI_FORMAT_R24G8_TYPELESS, DXGI_FORMAT_D24_UNORM_S8_UINT, DXGI_FORMAT_R24_UNORM_X8_TYPELESS];
    let bits_32 = [DXGI_FORMAT_R32_TYPELESS, DXGI_FORMAT_D32_FLOAT, DXGI_FORMAT_R32_FLOAT];
    let cases = [
        (Profile::Level9_1, "auto", bits_16),
        (Profile::Level9_1, "24", bits_24),
        (Profile::Level9_3, "32", bits_24),
        (Profile::Level10_0, "16", bits_16),
        (Profile::Level10_0, "24", bits_24),
        (Profile::Level10_0, "32", bits_32),
    ];
    for (level, depth, expected) in cases {
        let mut host = Host::new(level, yard(), &format!("depth={depth}"));
        let output = host.draw_maps().remove(0).state.depth.unwrap();
        let input = bound_state(&host).textures[7].clone().unwrap();
        assert_eq!(texture_of(&input), texture_of(&output));
        let texture = desc!(texture_of(&input), D3D11_TEXTURE2D_DESC);
        let views =
            [desc!(output, D3D11_DEPTH_STENCIL_VIEW_DESC).Format, desc!(input, D3D11_SHADER_RESOURCE_VIEW_DESC).Format];
        assert_eq!([texture.Format, views[0], views[1]], expected, "{level}, {depth}");
        let both = D3D11_BIND_DEPTH_STENCIL | D3D11_BIND_SHADER_RESOURCE;
        assert_eq!((texture.MipLevels, texture.BindFlags), (1, both.0 as u32));
        let lowered = |notice: &Notice| matches!(notice, Notice::DepthLowered { used: Depth::Bits24, .. });
        assert_eq!(host.stage.shadows.notices().iter().any(lowered), level == Profile::Level9_3);
        host.assert_true_shadow(0, 0.003);
    }
}

#[test]
fn the_comparison_sampler_keeps_to_level_9() {
    let mut host = Host::new(Profile::Level9_1, yard(), "");
    let cases = [
        ("filter=point", D3D11_FILTER_COMPARISON_MIN_MAG_MIP_POINT, 1.0),
        ("filter=linear outside=shadow", D3D11_FILTER_COMPARISON_MIN_MAG_MIP_LINEAR, 0.0),
    ];
    for (options, filter, border) in cases {
        host.set(options);
        // Even with no frame yet, the sampler has a depth texture beside it, and nothing else is bound.
        let state = bound_state(&host);
        assert_eq!(desc!(state.inputs()[0], D3D11_TEXTURE2D_DESC).Format, DXGI_FORMAT_R16_TYPELESS);
        assert_eq!((state.inputs().len(), state.samplers.iter().flatten().count()), (1, 1));
        let sampler = desc!(state.samplers[7].clone().unwrap(), D3D11_SAMPLER_DESC);
        assert_eq!((sampler.Filter, sampler.ComparisonFunc), (filter, D3D11_COMPARISON_LESS_EQUAL));
        assert_eq!((sampler.MinLOD, sampler.MaxLOD, sampler.MaxAnisotropy), (0.0, f32::MAX, 0));
        assert_eq!([sampler.AddressU, sampler.AddressV], [D3D11_TEXTURE_ADDRESS_BORDER; 2]);
        assert_eq!(sampler.BorderColor, [border; 4]);
    }
}

#[test]
fn culling_follows_the_setting_and_the_winding_with_depth_clipping_on() {
    for level in PATHS {
        let mut scene = yard();
        (scene.instances, scene.lights) = (vec![scene.instances[CUBE]], vec![scene.lights[1].clone()]);
        let mut host = Host::new(level, scene, "");
        let (none, front, back) = (D3D11_CULL_NONE, D3D11_CULL_FRONT, D3D11_CULL_BACK);
        for (cull, scale, expected) in
            [("none", 1.0, none), ("front", 1.0, front), ("back", 1.0, back), ("front", -1.0, back)]
        {
            host.set(&format!("filter=linear cull={cull}"));
            host.stage.place(0, DMat4::from_scale(dvec3(scale, 1.0, 1.0))).unwrap();
            let call = host.draw_maps().pop().unwrap();
            let state = desc!(call.state.rasteriser.clone().unwrap(), D3D11_RASTERIZER_DESC);
            assert_eq!((state.CullMode, state.FrontCounterClockwise.as_bool()), (expected, true), "{level}");
            assert!(state.DepthClipEnable.as_bool() && call.state.shaders.2.is_none());
        }
    }
}

#[test]
fn level_9_draws_keep_to_its_limits() {
    for level in LEVEL_9 {
        let mut scene = yard();
        let tile = |index: u32| {
            [vec3((index % 200) as f32, 0.0, (index / 200) as f32) * 0.01, Vec3::Z * 0.009, Vec3::X * 0.009]
        };
        scene.meshes.push(quads((0..35_000).map(tile), 0));
        scene.instances.extend([0.3, 0.6].map(|y| Instance::new(3, DMat4::from_translation(dvec3(0.0, y, 0.0)))));
        scene.lights.drain(..1);
        spy::with(|spy| *spy = Default::default());
        let mut host = Host::new(level, scene, "map-size=8192 depth=32 blur=2");
        let mut calls = host.draw_maps();
        let triangles = |call: &spy::Call| u64::from(call.count / 3 * call.instances.unwrap_or(1));
        assert_eq!(calls.iter().map(triangles).sum::<u64>(), host.stage.shadows.stats().triangles);
        assert_eq!(calls.len() as u32, host.stage.shadows.stats().draw_calls);
        assert!(host.stage.shadows.notices().iter().any(|notice| matches!(notice, Notice::MapSizeLowered { .. })));
        host.stage.place(CUBE, DMat4::from_translation(dvec3(-1.0, 1.0, 0.0))).unwrap();
        calls.extend(host.draw_maps());

        for call in &calls {
            assert!(call.count / 3 <= 65535 && (!call.indexed || call.state.indices.1 == DXGI_FORMAT_R16_UINT));
            assert!(call.instances.is_none() || (level == Profile::Level9_3 && call.indexed));
            assert!(call.state.shaders.1.is_none());
            assert!(desc!(call.state.rasteriser.clone().unwrap(), D3D11_RASTERIZER_DESC).DepthClipEnable.as_bool());
            for sampler in call.state.samplers.iter().flatten().map(|sampler| desc!(sampler, D3D11_SAMPLER_DESC)) {
                assert!(sampler.Filter.0 < D3D11_FILTER_COMPARISON_MIN_MAG_MIP_POINT.0 && sampler.MaxLOD == f32::MAX);
            }
        }
        assert_eq!(calls.iter().any(|call| call.instances > Some(1)), level == Profile::Level9_3);
        let (textures, shaders) = spy::with(|spy| (spy.textures.clone(), spy.shaders.clone()));
        let largest = if level == Profile::Level9_3 { 4096 } else { 2048 };
        assert_eq!(textures.iter().map(|texture| texture.Width.max(texture.Height)).max(), Some(largest));
        for texture in textures {
            assert!(texture.ArraySize == 1 && texture.Format != DXGI_FORMAT_R32_TYPELESS);
            assert!(texture.Format != DXGI_FORMAT_R8_UNORM || texture.Width.is_power_of_two());
        }
        let is_allowed = |name: &String| name.ends_with("level_9_1") || name.ends_with(&format!("level_{level}"));
        assert!(shaders.iter().all(is_allowed), "{shaders:?}");
    }
}

#[test]
fn one_mesh_under_16_point_lights_takes_1_draw_at_10_1_and_16_at_10_0() {
    for (level, expected) in [(Profile::Level11_0, 1), (Profile::Level10_1, 1), (Profile::Level10_0, 16)] {
        let mut scene = yard();
        scene.instances = vec![scene.instances[CUBE]];
        let around = |index| DMat4::from_rotation_y(0.39 * f64::from(index)).transform_point3(dvec3(2.5, 3.0, 0.0));
        scene.lights = (0..16).map(|index| Light::point(around(index))).collect();
        let mut host = Host::new(level, scene, "filter=linear map-size=64 point-maps=cube-array");
        let calls = host.draw_maps();
        let casters: Vec<_> = calls.iter().filter(|call| call.indexed).collect();
        assert_eq!((casters.len(), host.stage.shadows.stats().caster_draws), (expected, expected as u32), "{level}");
        assert!(casters.iter().map(|call| call.instances.unwrap()).sum::<u32>() > 16, "a cube has several faces");
        let layers = desc!(texture_of(casters[0].state.depth.as_ref().unwrap()), D3D11_TEXTURE2D_DESC).ArraySize;
        assert_eq!(layers, if expected == 1 { 96 } else { 1 });
    }
}

#[test]
fn every_call_leaves_the_hosts_state_as_it_was() {
    for level in PATHS {
        let mut host = Host::new(level, yard(), "cache=off blur=1");
        let (gpu, camera) = (host.renderer.gpu.clone(), host.stage.camera(SIZE).0);
        let target = Target::new(&gpu, SIZE, false).unwrap();
        host.renderer.draw(&mut host.stage, &target, Pass::Color).unwrap();
        let own = State::of(&gpu.context);
        assert!(own.textures[7..].iter().all(Option::is_none) && own.samplers[7..].iter().all(Option::is_none));
        // SAFETY: setters that take slices of live interfaces.
        unsafe {
            gpu.context.PSSetShaderResources(7, Some(&own.textures[..1]));
            gpu.context.PSSetSamplers(7, Some(&own.samplers[..1]));
            gpu.context.VSSetConstantBuffers(12, Some(&own.constants[0][..2]));
        }
        let (before, shadows) = (State::of(&gpu.context), &mut host.stage.shadows);
        assert!(before.depth.is_some() && before.blend.0.is_some());
        shadows.rebuild(&gpu.device).unwrap();
        shadows.prepare(&gpu.context, &camera).unwrap();
        shadows.render(&gpu.context).unwrap();
        assert_eq!(State::of(&gpu.context), before, "{level}");
        target.readable_depth.iter().for_each(|depth| shadows.observe_depth(&gpu.context, depth).unwrap());
        assert_eq!(State::of(&gpu.context), before, "{level}");
        shadows
            .bind(&gpu.context)
            .unwrap()
            .for_each_pass(host.stage.lights[0], || assert_ne!(State::of(&gpu.context), before));
        assert_eq!(State::of(&gpu.context), before, "{level}");
    }
}

#[test]
fn constant_offsets_and_unordered_access_views_come_back() {
    let mut host = Host::new(Profile::Level11_0, yard(), "cache=off blur=1");
    let (gpu, camera) = (host.renderer.gpu.clone(), host.stage.camera(SIZE).0);
    let target = Target::new(&gpu, SIZE, false).unwrap();
    let context: ID3D11DeviceContext1 = gpu.context.cast().unwrap();
    let constants = Some(gpu.buffer(D3D11_BIND_CONSTANT_BUFFER, &[0.0; 4096]).unwrap());
    let mut shape = desc!(texture_of(&target.depth), D3D11_TEXTURE2D_DESC);
    (shape.Format, shape.BindFlags) = (DXGI_FORMAT_R32_UINT, D3D11_BIND_UNORDERED_ACCESS.0 as u32);
    let (mut texture, mut view) = (None, None);
    // SAFETY: the descriptor and the places for the results outlive the calls, and each count of 1 has one item.
    unsafe {
        gpu.device.CreateTexture2D(&shape, None, Some(&mut texture)).unwrap();
        gpu.device.CreateUnorderedAccessView(texture.as_ref().unwrap(), None, Some(&mut view)).unwrap();
        context.OMSetRenderTargetsAndUnorderedAccessViews(Some(&[]), &target.depth, 3, 1, Some(&view), Some(&0));
        for slot in 0..14 {
            context.VSSetConstantBuffers1(slot, 1, Some(&constants), Some(&(16 * slot)), Some(&32));
            context.PSSetConstantBuffers1(slot, 1, Some(&constants), Some(&(32 * slot)), Some(&16));
        }
    }
    let state = || {
        let (mut windows, mut views) = ([[0; 14]; 4], [const { None }; 8]);
        let mut buffers = [const { [const { None }; 14] }; 2];
        let [first, count, pixel_first, pixel_count] = windows.each_mut().map(|numbers| Some(numbers.as_mut_ptr()));
        // SAFETY: getters that fill empty places of the counts given.
        unsafe {
            context.VSGetConstantBuffers1(0, 14, Some(buffers[0].as_mut_ptr()), first, count);
            context.PSGetConstantBuffers1(0, 14, Some(buffers[1].as_mut_ptr()), pixel_first, pixel_count);
            context.OMGetRenderTargetsAndUnorderedAccessViews(None, None, 0, Some(&mut views));
        }
        (windows, views, buffers)
    };
    let (before, shadows) = (state(), &mut host.stage.shadows);
    assert_eq!((before.0.map(|numbers| numbers[13]), &before.1[3]), ([208, 32, 416, 16], &view));
    shadows.prepare(&gpu.context, &camera).unwrap();
    shadows.render(&gpu.context).unwrap();
    assert_eq!(state(), before, "after render");
    shadows.observe_depth(&gpu.context, target.readable_depth.as_ref().unwrap()).unwrap();
    assert_eq!(state(), before, "after observe_depth");
    drop(shadows.bind(&gpu.context).unwrap());
    assert_eq!(state(), before, "after bind");
}

/// Direct3D resolves such a clash by unbinding the input, so a clash shows as a missing view.
#[test]
fn a_map_is_never_input_and_output_at_once_and_frames_repeat() {
    for level in PATHS {
        let mut host = Host::new(level, yard(), "cache=off");
        host.visibility(0);
        assert_eq!(host.visibility(0), host.visibility(0), "{level}");
        let state = bound_state(&host);
        let map = texture_of(state.textures[7].as_ref().expect("the map is bound for shading"));
        assert!(!state.outputs().contains(&map) && !State::of(&host.renderer.gpu.context).inputs().contains(&map));
        let calls = host.draw_maps();
        assert!(calls.iter().any(|call| call.state.outputs().contains(&map)));
        assert!(calls.iter().all(|call| !call.state.inputs().contains(&map)));
    }

    // With a moving caster, the atlas and its static cache are copied into each other.
    let mut host = Host::new(Profile::Level10_0, yard(), "filter=linear");
    let mut copies = Vec::new();
    for step in 0..4 {
        host.stage.place(CUBE, DMat4::from_translation(dvec3(-1.0, 1.0, 0.01 * f64::from(step)))).unwrap();
        copies.extend(host.draw_maps().into_iter().filter(|call| !call.indexed && call.state.shaders.2.is_some()));
    }
    assert!(copies.len() >= 2 && copies.iter().all(|copy| copy.state.textures[0].is_some()));
    assert!(copies.iter().any(|copy| copy.state.inputs() == copies[0].state.outputs()));
}
