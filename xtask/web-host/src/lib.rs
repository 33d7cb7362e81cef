//! Tests of the library on a browser's WebGPU, where wgpu frees nothing on a drop and every error comes late.
//!
//! `web/loader.js` runs them. Each returns what it measured.

#![cfg(target_arch = "wasm32")]

mod host;

use std::sync::atomic::Ordering;

use shadecast::{Error, Filter, Notice};
use wasm_bindgen::prelude::*;

use host::{Gpu, Host};

type Outcome<T = String> = Result<T, JsError>;

#[wasm_bindgen(js_namespace = spy)]
extern "C" {
    /// How many textures, buffers and query sets the library has made.
    fn created() -> u32;
    /// The labels of those that it has not destroyed.
    fn live() -> Vec<String>;
    #[wasm_bindgen(js_name = liveMapBytes)]
    fn live_map_bytes() -> f64;
    /// From here on, the device has no room for larger textures with this label.
    #[wasm_bindgen(js_name = refuseTextures)]
    fn refuse_textures(label: &str, most_texels: u32);
    #[wasm_bindgen(js_name = nextTask)]
    async fn next_task();
}

fn require(holds: bool, otherwise: impl AsRef<str>) -> Outcome<()> {
    if holds { Ok(()) } else { Err(JsError::new(otherwise.as_ref())) }
}

/// A browser's compiler is stricter than wgpu's own.
#[wasm_bindgen]
pub async fn skins_and_vertex_buffers_are_deformed_on_the_device() -> Outcome {
    let gpu = Gpu::open().await?;
    let (mut skinned, mut buffered) = (Host::new(&gpu)?, Host::new(&gpu)?);
    skinned.swap_for_skinned_card()?;
    skinned.check_frame(&gpu).await?;
    buffered.take_card_from_buffer(&gpu)?;
    buffered.check_frame(&gpu).await?;
    Ok("both shadows are right".to_owned())
}

/// `prepare` tells of a loss, the host's own callback still runs, and `rebuild` brings the shadow back.
#[wasm_bindgen]
pub async fn a_lost_device_is_an_error_and_a_rebuild_restores_the_shadow() -> Outcome {
    let lost = Gpu::open().await?;
    let mut host = Host::new(&lost)?;
    host.check_frame(&lost).await?;

    lost.device.destroy();
    for _ in 0..2 {
        let result = host.prepare(&lost, 0);
        require(result == Err(Error::DeviceLost), format!("after destroy, prepare gave {result:?}"))?;
        lost.settle().await?;
    }
    require(lost.lost.load(Ordering::Relaxed), "the host's own callback did not run")?;

    // A loss that the host did not ask for unmaps no buffer. Shadows that are built after a loss see the same.
    host.shadows.rebuild(&lost.device)?;
    let mut frames = 0;
    while host.prepare(&lost, 0) != Err(Error::DeviceLost) {
        frames += 1;
        require(frames <= 2, "prepare has not noticed that the device was lost from the start")?;
        lost.settle().await?;
    }

    let replacement = Gpu::open().await?;
    host.shadows.rebuild(&replacement.device)?;
    host.check_frame(&replacement).await?;
    Ok(format!("a destroyed device was noticed at once, and a silent loss after {frames} frames"))
}

/// Each submit holds two cameras, with a new atlas and a new pose for each, so that destroying too soon is an error.
#[wasm_bindgen]
pub async fn what_is_replaced_is_destroyed_once_no_work_needs_it() -> Outcome {
    let gpu = Gpu::open().await?;
    let mut host = Host::new(&gpu)?;
    let mut counts = Vec::new();
    for frame in 0..6 {
        let (mut encoder, mut answers) = (gpu.encoder(), Vec::new());
        for camera in 0..2 {
            host.set_map_size([256, 512, 128][(frame + camera as usize) % 3])?;
            host.raise_card(1.0 + 0.5 * camera as f32)?;
            answers.push(host.record(&gpu, &mut encoder, camera)?);
            host.observe(&gpu, &mut encoder)?;
        }
        // A host may keep an encoder while the browser runs callbacks.
        gpu.settle().await?;
        gpu.queue.submit([encoder.finish()]);
        for answers in answers {
            answers.check(&gpu).await?;
        }
        // The stand-ins for absent maps take a few bytes.
        let (bytes, reported) = (live_map_bytes() as u64, host.shadows.stats().map_bytes);
        require(bytes.abs_diff(reported) < 100, format!("{bytes} bytes of maps are live, and {reported} reported"))?;
        counts.push(live().len());
    }
    require(counts[5] <= counts[2], format!("ever more is live: {counts:?}, {:?}", live()))?;

    // A frame that is never recorded, and an encoder that is never submitted.
    host.prepare(&gpu, 0)?;
    host.record(&gpu, &mut gpu.encoder(), 0)?;

    // The host's own passes may be in an encoder that the library never sees, and outlive the shadows.
    host.shadows.rebuild(&gpu.device)?;
    host.check_frame(&gpu).await?;
    let mut encoder = gpu.encoder();
    let answers = host.probe(&gpu, &mut encoder);
    drop(host);
    gpu.queue.submit([encoder.finish()]);
    answers.check(&gpu).await?;
    require(live().is_empty(), format!("of {} created, these outlive the shadows: {:?}", created(), live()))?;
    Ok(format!("{} created and all destroyed, with {} live between frames", created(), counts[5]))
}

/// Draws until a frame is valid. A refusal comes after its texture is in use, so the frames until then are not.
async fn draw_until_valid(gpu: &Gpu, host: &mut Host) -> Outcome<Result<(), Error>> {
    for _ in 0..3 {
        let scope = gpu.device.push_error_scope(wgpu::ErrorFilter::Validation);
        let mut encoder = gpu.encoder();
        let recorded = host.record(gpu, &mut encoder, 0).map(drop);
        gpu.queue.submit([encoder.finish()]);
        if scope.pop().await.is_none() {
            return Ok(recorded);
        }
    }
    Err(JsError::new("an invalid texture stays bound"))
}

/// Maps lower the budget, the geometry lowers the filter, and a mask is an error until there is room.
#[wasm_bindgen]
pub async fn refused_memory_is_a_notice_or_an_error_and_later_frames_are_right() -> Outcome {
    let gpu = Gpu::open().await?;
    let mut host = Host::new(&gpu)?;
    refuse_textures("shadecast mask", 0);
    let result = draw_until_valid(&gpu, &mut host).await?;
    let is_refused = matches!(result, Err(Error::Refused { what: "memory for a mask", .. }));
    require(is_refused, format!("with no room for a mask, prepare gave {result:?}"))?;
    refuse_textures("shadecast mask", u32::MAX);
    host.check_frame(&gpu).await?;

    host.set_map_size(2048)?;
    for (label, most_texels) in [("shadecast geometry", 0), ("shadecast depths", 1024 * 1024)] {
        refuse_textures(label, most_texels);
        host.shadows.rebuild(&gpu.device)?;
        draw_until_valid(&gpu, &mut host).await??;
        host.check_frame(&gpu).await?;
        let notices = host.shadows.notices();
        let is_expected = |notice: &Notice| match notice {
            Notice::FilterLowered { used: Filter::Linear, .. } => label == "shadecast geometry",
            Notice::BudgetLowered { .. } => label == "shadecast depths",
            _ => false,
        };
        require(notices.iter().any(is_expected), format!("with no room for {label}, the notices are {notices:?}"))?;
    }
    Ok(format!("{} bytes of maps in the end", live_map_bytes()))
}
