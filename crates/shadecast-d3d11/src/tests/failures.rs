//! Drivers that lack something, and devices that are lost.

use windows::Win32::Graphics::Dxgi::Common::*;

use super::host::{Gpu, Renderer};
use super::scenes::yard;
use super::{Host, PATHS, SIZE, settings, spy};
use crate::{Depth, Error, Notice, Profile, Shadows};

fn compared_at_level_9() -> bool {
    spy::with(|spy| std::mem::take(&mut spy.shaders)).iter().any(|name| name.starts_with("trial"))
}

#[test]
fn a_driver_without_shadows_is_told_to_update_or_gets_model_4() {
    spy::with(|spy| spy.shadow_support = Some(Some(false)));
    let error = Shadows::new(&Gpu::open(Profile::Level9_3).unwrap().device, settings("")).unwrap_err();
    assert!(error == Error::NoShadowSupport && error.to_string().contains("needs an update"));
    let mut host = Host::new(Profile::Level10_0, yard(), "profile=9_1");
    assert_eq!((host.stage.shadows.profile(), host.stage.shadows.shader_model()), (Profile::Level9_1, "4_0"));
    host.assert_true_shadow(0, 0.003);
    assert!(!compared_at_level_9());
}

#[test]
fn a_driver_that_does_not_answer_is_tried() {
    let device = Gpu::open(Profile::Level9_1).unwrap().device;
    spy::with(|spy| spy.shadow_support = Some(Some(true)));
    assert!(Shadows::new(&device, settings("")).is_ok() && !compared_at_level_9());
    spy::with(|spy| spy.shadow_support = Some(None));
    assert!(Shadows::new(&device, settings("")).is_ok() && compared_at_level_9());
    spy::with(|spy| spy.skips_draws = true);
    assert_eq!(Shadows::new(&device, settings("")).unwrap_err(), Error::NoShadowSupport);
}

#[test]
fn a_refused_format_gives_the_next_lower_and_a_notice() {
    spy::with(|spy| spy.refuses = Some(|desc| desc.Format == DXGI_FORMAT_R24G8_TYPELESS));
    for level in [Profile::Level9_1, Profile::Level11_0] {
        let mut host = Host::new(level, yard(), "filter=linear depth=24");
        host.assert_true_shadow(0, 0.0025);
        let notices = host.stage.shadows.notices();
        assert!(
            matches!(notices, [Notice::DepthLowered { wanted: Depth::Bits24, used: Depth::Bits16, .. }]),
            "{notices:?}"
        );
    }
    spy::with(|spy| spy.refuses = Some(|desc| desc.Format == DXGI_FORMAT_R32_TYPELESS));
    assert_eq!(Host::new(Profile::Level10_0, yard(), "depth=32").stage.shadows.depth(), Depth::Bits24);
    spy::with(|spy| spy.refuses = Some(|_| true));
    let refusal = Shadows::new(&Gpu::open(Profile::Level10_0).unwrap().device, settings(""));
    assert!(matches!(refusal, Err(Error::Refused { what: "a shadow map", .. })));
}

#[test]
fn a_refused_size_gives_smaller_maps_and_a_notice() {
    spy::with(|spy| spy.refuses = Some(|desc| desc.Width * desc.Height > 1 << 20));
    let mut host = Host::new(Profile::Level9_3, yard(), "map-size=2048");
    host.assert_true_shadow(0, 0.0045);
    let notices = host.stage.shadows.notices();
    assert!(notices.iter().any(|notice| matches!(notice, Notice::BudgetLowered { wanted: 256, used: ..=4, .. })));
    assert!(notices.iter().any(|notice| matches!(notice, Notice::MapSizeLowered { wanted: 2048, .. })));
}

#[test]
fn a_lost_device_is_an_error_and_a_new_one_draws_the_same() {
    for level in PATHS {
        let mut host = Host::new(level, yard(), "");
        let before = host.assert_true_shadow(2, 0.002);
        let (old, new, camera) = (host.renderer.gpu.clone(), Gpu::open(level).unwrap(), host.stage.camera(SIZE).0);
        spy::with(|spy| spy.lost = Some(old.device.clone()));
        let shadows = &mut host.stage.shadows;
        assert_eq!(shadows.prepare(&old.context, &camera), Err(Error::DeviceLost));
        assert_eq!(shadows.rebuild(&old.device), Err(Error::DeviceLost));
        assert_eq!(shadows.prepare(&new.context, &camera), Err(Error::WrongDevice));
        shadows.rebuild(&new.device).unwrap();
        host.renderer = Renderer::new(new, &host.stage.scene).unwrap();
        assert_eq!(host.visibility(2), before, "{level}");
    }
}

#[test]
fn frames_that_are_empty_or_never_drawn_do_no_harm() {
    for level in PATHS {
        let mut host = Host::new(level, yard(), "");
        let (context, camera) = (host.renderer.gpu.context.clone(), host.stage.camera(SIZE).0);
        for camera in [camera, host.stage.camera([0, 0]).0, camera.with_id(1), camera] {
            host.stage.shadows.prepare(&context, &camera).unwrap();
        }
        host.assert_true_shadow(0, 0.003);
        host.stage
            .shadows
            .set_light(host.stage.lights[0], crate::Light::sun([0.0, -1.0, 0.0]).with_shadows(false))
            .unwrap();
        assert!(host.visibility(0).iter().all(|value| *value == 255), "{level}");
    }
}
