//! What shaders need, what is in use, what a frame cost, and what had to be lowered.

use std::ffi::c_char;
use std::mem::MaybeUninit;
use std::time::Duration;

use shadecast_d3d11::Notice;
use windows::Win32::Graphics::Direct3D::D3D_SHADER_MACRO;
use windows::Win32::Graphics::Dxgi::DXGI_ERROR_NOT_FOUND;
use windows::core::HRESULT;

use crate::handles::{ShadecastLight, ShadecastMesh};
use crate::memory::{fill, growable, output};
use crate::result::Failure;
use crate::shadows::{ShadecastShadows, State, with_state};

/// A number that changes when your shaders must: with some settings, with the device's level, and with the first glass.
/// It is cheap enough to ask for in each frame. It may differ between builds of the library, so do not save it.
#[unsafe(no_mangle)]
pub extern "C" fn shadecast_get_shader_key(
    shadows: *mut ShadecastShadows,
    key: Option<&mut MaybeUninit<u64>>,
) -> HRESULT {
    with_state(shadows, |state| {
        output(key, "key")?.write(state.shadows.shader_key());
        Ok(())
    })
}

/// What your shaders need. `shadecast.hlsl` lists its functions at its top.
#[repr(C)]
pub struct ShadecastShaderInfo {
    /// The structure's `sizeof`.
    pub struct_size: u32,
    /// The library sets it to 0.
    pub reserved: u32,
    /// `shadecast.hlsl` with `defines` set and its includes filled in, to put before your own HLSL at run time.
    pub hlsl: *const c_char,
    /// The variant of `shadecast.hlsl`, to pick among shaders that were compiled ahead of time. The last `Name` is
    /// NULL.
    pub defines: *const D3D_SHADER_MACRO,
    /// What to compile for, after "vs_" or "ps_": "4_0_level_9_1", "4_0_level_9_3", "4_0" or "4_1". A higher model that
    /// the device has will do too.
    pub model: *const c_char,
}
growable!(ShadecastShaderInfo, model);

/// Gets the HLSL, defines and shader model for the present shader key.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shadecast_get_shader_info(
    shadows: *mut ShadecastShadows,
    info: *mut ShadecastShaderInfo,
) -> HRESULT {
    with_state(shadows, |State { shadows, texts, .. }| {
        let describe = || {
            Ok(ShadecastShaderInfo {
                struct_size: 0,
                reserved: 0,
                hlsl: texts.keep(shadows.hlsl()),
                defines: texts.keep_macros(shadows.defines()),
                model: texts.keep(shadows.shader_model()),
            })
        };
        // SAFETY: the header asks for a structure of the size that it states.
        unsafe { fill(info, "info", describe) }
    })
}

/// What is in use, in the words of the settings. None of it is "auto".
#[repr(C)]
pub struct ShadecastInfo {
    /// The structure's `sizeof`.
    pub struct_size: u32,
    /// The library sets it to 0.
    pub reserved: u32,
    /// The lower of the device's feature level and the setting, such as "9_1".
    pub profile: *const c_char,
    /// The filter in use, such as "exact".
    pub filter: *const c_char,
    /// The bits of the maps' depth: "16", "24" or "32".
    pub depth: *const c_char,
    /// Where `shadecast_trace_screen` has rays cast: "screen" or "inline".
    pub rays: *const c_char,
    /// The preset that `shadecast_set_preset` or `shadecast_govern` last chose.
    pub preset: *const c_char,
}
growable!(ShadecastInfo, preset);

/// Gets what the settings resolve to on this device.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shadecast_get_info(shadows: *mut ShadecastShadows, info: *mut ShadecastInfo) -> HRESULT {
    with_state(shadows, |State { shadows, texts, quality, .. }| {
        let describe = || {
            Ok(ShadecastInfo {
                struct_size: 0,
                reserved: 0,
                profile: texts.keep(shadows.profile()),
                filter: texts.keep(shadows.filter()),
                depth: texts.keep(shadows.depth()),
                rays: texts.keep(shadows.rays()),
                preset: texts.keep(quality.preset),
            })
        };
        // SAFETY: the header asks for a structure of the size that it states.
        unsafe { fill(info, "info", describe) }
    })
}

/// The work and memory of one frame's shadows.
#[repr(C)]
pub struct ShadecastStats {
    /// The structure's `sizeof`.
    pub struct_size: u32,
    /// The library sets it to 0.
    pub reserved: u32,
    /// Cascades, cube faces and spot maps that were drawn, whole or only their dynamic casters.
    pub views_drawn: u32,
    /// Views kept from an earlier frame.
    pub views_reused: u32,
    /// All draw calls: casters, silhouettes, and the resetting and copying of tiles.
    pub draw_calls: u32,
    /// The draw calls that put casters' triangles into the maps.
    pub caster_draws: u32,
    /// Calls of your callback. The other counts leave out what it draws.
    pub host_draws: u32,
    /// 1 if the lights' constants changed and were uploaded, else 0.
    pub light_uploads: u32,
    /// Triangles drawn into the maps, counted once for each view that draws them.
    pub triangles: u64,
    /// Mesh edges tested for being silhouettes, by the filters "exact" and "edge".
    pub edges: u64,
    /// Texels in the views that were drawn.
    pub texels: u64,
    /// The rays that a recent screen pass of this camera cast. Rays that your own shaders cast cannot be counted.
    pub rays: u64,
    /// Bytes of map textures, over all cameras. The setting "budget" limits this.
    pub map_bytes: u64,
    /// Bytes that screen passes take, over all cameras. They count against the budget too.
    pub screen_bytes: u64,
    /// Bytes of map attachments that the frame's passes store, which a tile-based GPU writes back to memory.
    pub stored_bytes: u64,
    /// Bytes of meshes, masks and ray-tracing data on the device.
    pub geometry_bytes: u64,
    /// Bytes of prepared meshes that later frames will upload.
    pub pending_bytes: u64,
    /// Compute dispatches.
    pub dispatches: u32,
    /// Uploads, copies and read-backs. Constants are mapped, and take none.
    pub copies: u32,
    /// The screen pass's share of `dispatches`.
    pub screen_dispatches: u32,
    /// The screen pass's share of `copies`.
    pub screen_copies: u32,
    /// Buffers and textures that were created. A steady frame has none.
    pub resources_made: u32,
    /// Shaders that were created. Each may stall a frame, which `shadecast_warm_up` avoids.
    pub pipelines_built: u32,
    /// The device's nanoseconds for a recent frame of this camera: the sum of the eight parts that follow. It is 0
    /// without timestamps.
    pub gpu_ns: u64,
    /// Skinning, morphing, and refitting BVHs and edges.
    pub deform_ns: u64,
    /// Drawing the maps, with the casters that you draw.
    pub maps_ns: u64,
    /// The blur.
    pub blur_ns: u64,
    /// Summarising the depth buffer.
    pub summary_ns: u64,
    /// In the screen pass, resolving the depth and settling whole tiles.
    pub screen_tiles_ns: u64,
    /// In the screen pass, settling the pixels that the maps are sure of.
    pub screen_classify_ns: u64,
    /// In the screen pass, casting rays.
    pub screen_rays_ns: u64,
    /// The rest of the screen pass, which denoises area lights.
    pub screen_rest_ns: u64,
}
growable!(ShadecastStats, pending_bytes);

/// The work and memory of the last `shadecast_prepare`, and of the calls since.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shadecast_get_stats(shadows: *mut ShadecastShadows, stats: *mut ShadecastStats) -> HRESULT {
    with_state(shadows, |state| {
        let last = state.shadows.stats();
        let (times, nanoseconds) = (last.pass_times.unwrap_or_default(), |time: Duration| time.as_nanos() as u64);
        let copy = ShadecastStats {
            struct_size: 0,
            reserved: 0,
            views_drawn: last.views_drawn,
            views_reused: last.views_reused,
            draw_calls: last.draw_calls,
            caster_draws: last.caster_draws,
            host_draws: last.host_draws,
            light_uploads: last.light_uploads,
            triangles: last.triangles,
            edges: last.edges,
            texels: last.texels,
            rays: last.rays,
            map_bytes: last.map_bytes,
            screen_bytes: last.screen_bytes,
            stored_bytes: last.stored_bytes,
            geometry_bytes: last.geometry_bytes,
            pending_bytes: last.pending_bytes,
            dispatches: last.dispatches,
            copies: last.copies,
            screen_dispatches: last.screen_dispatches,
            screen_copies: last.screen_copies,
            resources_made: last.resources_made,
            pipelines_built: last.pipelines_built,
            gpu_ns: nanoseconds(last.gpu_time.unwrap_or_default()),
            deform_ns: nanoseconds(times.deform),
            maps_ns: nanoseconds(times.maps),
            blur_ns: nanoseconds(times.blur),
            summary_ns: nanoseconds(times.summary),
            screen_tiles_ns: nanoseconds(times.screen_tiles),
            screen_classify_ns: nanoseconds(times.screen_classify),
            screen_rays_ns: nanoseconds(times.screen_rays),
            screen_rest_ns: nanoseconds(times.screen_rest),
        };
        // SAFETY: the header asks for a structure of the size that it states.
        unsafe { fill(stats, "stats", || Ok(copy)) }
    })
}

/// Something that the device or the budget forced lower than was asked for.
#[repr(C)]
pub struct ShadecastNotice {
    /// The structure's `sizeof`.
    pub struct_size: u32,
    /// The library sets it to 0.
    pub reserved: u32,
    /// What the notice is about: the name of a setting that was lowered, or one of these. Later versions may add more.
    ///
    /// - "unshadowed": the budget is full, and `light` has no shadow.
    /// - "hardened": the budget is full, and the screen pass keeps no colour or smooth edge for `light`.
    /// - "untraced": there is no room to trace `mesh`, so its shadow is from the maps alone.
    /// - "glass": glass casts all or nothing.
    /// - "shaders": the first glass has come, so the shader key has changed.
    /// - "host-meshes": meshes that you draw cast nothing, since `shadecast_render_with` was not called.
    pub topic: *const c_char,
    /// A sentence for a log, with what was wanted and what is used.
    pub message: *const c_char,
    /// The light that the notice is about, or zero.
    pub light: ShadecastLight,
    /// The mesh that the notice is about, or zero.
    pub mesh: ShadecastMesh,
}
growable!(ShadecastNotice, mesh);

fn topic(notice: Notice) -> &'static str {
    match notice {
        Notice::FilterLowered { .. } => "filter",
        Notice::DepthLowered { .. } => "depth",
        Notice::MapSizeLowered { .. } => "map-size",
        Notice::CascadesLowered { .. } => "cascades",
        Notice::BudgetLowered { .. } => "budget",
        Notice::Unblurred { .. } => "blur",
        Notice::PointMapsLowered { .. } => "point-maps",
        Notice::RaysLowered { .. } | Notice::OneDepthLayer => "rays",
        Notice::Jagged => "antialias",
        Notice::Unshadowed { .. } => "unshadowed",
        Notice::ShadowHardened { .. } => "hardened",
        Notice::Untraced { .. } => "untraced",
        Notice::GlassLowered => "glass",
        Notice::ShaderLacksGlass => "shaders",
        Notice::HostMeshesUndrawn => "host-meshes",
        _ => "other",
    }
}

/// Notice number `index`, from 0, as of the last frame. Past the last it gives DXGI_ERROR_NOT_FOUND.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shadecast_enum_notices(
    shadows: *mut ShadecastShadows,
    index: u32,
    notice: *mut ShadecastNotice,
) -> HRESULT {
    with_state(shadows, |State { shadows, texts, .. }| {
        let describe = || {
            let notices = shadows.notices();
            let past = || Failure::new(DXGI_ERROR_NOT_FOUND, format!("there are {} notices", notices.len()));
            let notice = *notices.get(index as usize).ok_or_else(past)?;
            let (mut its_light, mut its_mesh) = Default::default();
            match notice {
                Notice::Unshadowed { light, .. } | Notice::ShadowHardened { light, .. } => its_light = light.into(),
                Notice::Untraced { mesh, .. } => its_mesh = mesh.into(),
                _ => {}
            }
            let (topic, message) = (texts.keep(topic(notice)), texts.keep(notice));
            Ok(ShadecastNotice { struct_size: 0, reserved: 0, topic, message, light: its_light, mesh: its_mesh })
        };
        // SAFETY: the header asks for a structure of the size that it states.
        unsafe { fill(notice, "notice", describe) }
    })
}
