//! What a device offers: its feature level, its depth formats, and whether it can compare depths.

use shadecast_core::backend::{Capabilities, Tier};
use windows::Win32::Graphics::Direct3D::*;

use crate::gpu::{self, Device};
use crate::{Depth, Error, Profile};

const LEVELS: [(Profile, D3D_FEATURE_LEVEL); 6] = [
    (Profile::Level9_1, D3D_FEATURE_LEVEL_9_1),
    (Profile::Level9_2, D3D_FEATURE_LEVEL_9_2),
    (Profile::Level9_3, D3D_FEATURE_LEVEL_9_3),
    (Profile::Level10_0, D3D_FEATURE_LEVEL_10_0),
    (Profile::Level10_1, D3D_FEATURE_LEVEL_10_1),
    (Profile::Level11_0, D3D_FEATURE_LEVEL_11_0),
];

/// The profile asked for, or the device's own if that is lower.
pub(crate) fn profile(device: &Device, wanted: Profile) -> Profile {
    let needs = if wanted == Profile::WebGl2 { Profile::Level10_0 } else { wanted };
    let own: Vec<_> = LEVELS.iter().filter(|(_, level)| device.has(*level)).map(|(profile, _)| *profile).collect();
    if own.contains(&needs) { wanted } else { own.last().copied().unwrap_or(Profile::Level9_1) }
}

/// The shader model for a profile. Loads no level 9 shader that compares unless the driver may have comparison.
pub(crate) fn shader_model(device: &Device, profile: Profile) -> Result<&'static str, Error> {
    match Tier::of(profile) {
        Tier::Level10_0 => return Ok("4_0"),
        Tier::Level10_1 => return Ok("4_1"),
        Tier::Level9_1 | Tier::Level9_3 => {}
    }
    let compares = device.shadow_support().map_or_else(|| gpu::comparison_works(device), Ok)?;
    match (compares, profile) {
        (true, Profile::Level9_3) => Ok("4_0_level_9_3"),
        (true, _) => Ok("4_0_level_9_1"),
        (false, _) if device.has(D3D_FEATURE_LEVEL_10_0) => Ok("4_0"),
        (false, _) => Err(Error::NoShadowSupport),
    }
}

/// The limits of Direct3D 11 itself, which the profile then narrows, and the best depth that can be created.
pub(crate) fn capabilities(device: &Device, profile: Profile, wanted: Depth) -> Result<Capabilities, Error> {
    // `CheckFormatSupport` says nothing of use about shadow formats at level 9.
    let first = match wanted {
        Depth::Bits16 => 2,
        Depth::Bits24 => 1,
        _ => usize::from(Tier::of(profile).is_level_9()),
    };
    let mut found = Err(Error::NoShadowSupport);
    for depth in &[Depth::Bits32, Depth::Bits24, Depth::Bits16][first..] {
        found = gpu::try_depth(device, *depth).map(|()| *depth);
        if !matches!(found, Err(Error::Refused { .. })) {
            break;
        }
    }
    Ok(Capabilities {
        max_texture_size: 16384,
        max_buffer_bytes: u32::MAX.into(),
        // The least that every device allows one resource.
        max_storage_bytes: if device.has(D3D_FEATURE_LEVEL_11_0) { 128 << 20 } else { 0 },
        max_cube_layers: 2048,
        cubes_beside_rays: false,
        gathers: true,
        max_depth: found?,
        draws_many_views: true,
        draws_many_layers: true,
        emulates_gather: false,
        fine_depth_near_zero: true,
        ray_queries: None,
    })
}
