//! Adding, changing and removing lights.

use std::mem::MaybeUninit;

use shadecast_d3d11::{Frustum, Light};
use windows::core::HRESULT;

use crate::handles::ShadecastLight;
use crate::memory::{growable, known_flags, output, read};
use crate::result::{Failure, Result};
use crate::shadows::{ShadecastShadows, edit, with_state};

/// For `ShadecastLightDesc::kind`: parallel light that travels along `direction`.
pub const SHADECAST_KIND_SUN: u32 = 1;
/// For `ShadecastLightDesc::kind`: a cone of light from `position` along `direction`.
pub const SHADECAST_KIND_SPOT: u32 = 2;
/// For `ShadecastLightDesc::kind`: light in all directions from `position`.
pub const SHADECAST_KIND_POINT: u32 = 3;

/// For `ShadecastLightDesc::flags`: the light casts no shadows.
pub const SHADECAST_LIGHT_UNSHADOWED: u32 = 1;

/// Your own shadow frustum, along the light's direction: a square perspective one for a spot, or a box for a sun. Only
/// what is inside it casts, and a surface outside it gets the setting "outside". Lengths are in world units.
#[repr(C)]
pub struct ShadecastFrustumDesc {
    /// The structure's `sizeof`.
    pub struct_size: u32,
    /// The direction that is up in the map.
    pub up: [f32; 3],
    /// The distance of the near plane from the light's `position`, which for a sun is a point on the box's axis.
    pub near_z: f32,
    /// The distance of the far plane from the light's `position`.
    pub far_z: f32,
    /// For a spot, the whole angle in radians.
    pub field_of_view: f32,
    /// For a sun, the box's width.
    pub width: f32,
    /// For a sun, the box's height.
    pub height: f32,
}
growable!(ShadecastFrustumDesc, height);

/// A source of light. Its colour and strength are your business.
#[repr(C)]
pub struct ShadecastLightDesc {
    /// The structure's `sizeof`.
    pub struct_size: u32,
    /// Any of SHADECAST_LIGHT_*.
    pub flags: u32,
    /// One of SHADECAST_KIND_*.
    pub kind: u32,
    /// The light's position in the world. A sun needs it only with a frustum.
    pub position: [f32; 3],
    /// The direction in which the light of a sun or a spot travels, of any length.
    pub direction: [f32; 3],
    /// For a spot, the angle from the axis to the rim, from 0 to pi radians.
    pub half_angle: f32,
    /// How far a spot or point light reaches, in world units. 0 means no limit.
    pub range: f32,
    /// The diameter, for the filters "soft" and "area": radians for a sun, and world units for the others. The real
    /// sun's is 0.00925. With 0 the shadows are hard.
    pub size: f32,
    /// How much the light counts when the budget is short: as if this many times as many pixels rested on it. 0 means
    /// 1.
    pub priority: f32,
    /// The layers whose casters do not block this light, as bits.
    pub ignored_layers: u32,
    /// Draws one map through this frustum. With NULL, the views are fitted to the scene.
    pub frustum: *const ShadecastFrustumDesc,
}
growable!(ShadecastLightDesc, frustum);

/// # Safety
/// `desc` and its frustum are each null, or of the size that they state.
unsafe fn read_light(desc: *const ShadecastLightDesc) -> Result<Light> {
    // SAFETY: the caller's promise.
    let desc = unsafe { read(desc, "desc") }?;
    known_flags(desc.flags, SHADECAST_LIGHT_UNSHADOWED, "desc->flags")?;
    let mut light = match desc.kind {
        SHADECAST_KIND_SUN => Light::sun(desc.direction),
        SHADECAST_KIND_SPOT => Light::spot(desc.position, desc.direction, desc.half_angle),
        SHADECAST_KIND_POINT => Light::point(desc.position),
        other => return Err(Failure::invalid(format!("`desc->kind` is {other}, which is not a SHADECAST_KIND_*"))),
    };
    if desc.range != 0.0 {
        light = light.with_range(desc.range);
    }
    if desc.priority != 0.0 {
        light = light.with_priority(desc.priority);
    }
    if !desc.frustum.is_null() {
        // SAFETY: the caller's promise.
        let own = unsafe { read(desc.frustum, "desc->frustum") }?;
        light = light.with_frustum(match desc.kind {
            SHADECAST_KIND_SUN => {
                Frustum::orthographic(desc.position, own.up, [own.width, own.height], own.near_z, own.far_z)
            }
            _ => Frustum::perspective(own.up, own.field_of_view, own.near_z, own.far_z),
        });
    }
    let casts = desc.flags & SHADECAST_LIGHT_UNSHADOWED == 0;
    Ok(light.with_size(desc.size).with_layers(!desc.ignored_layers).with_shadows(casts))
}

/// Adds a light.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shadecast_add_light(
    shadows: *mut ShadecastShadows,
    desc: *const ShadecastLightDesc,
    light: Option<&mut MaybeUninit<ShadecastLight>>,
) -> HRESULT {
    with_state(shadows, |state| {
        // SAFETY: the header asks for structures of the sizes that they state.
        let (desc, place) = (unsafe { read_light(desc) }?, output(light, "light")?);
        let light = state.edit()?.add_light(desc)?;
        state.lights.insert(light);
        place.write(light.into());
        Ok(())
    })
}

/// Replaces a light, which keeps its handle.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shadecast_set_light(
    shadows: *mut ShadecastShadows,
    light: ShadecastLight,
    desc: *const ShadecastLightDesc,
) -> HRESULT {
    // SAFETY: the header asks for structures of the sizes that they state.
    edit(shadows, |shadows| Ok(shadows.set_light(light.into(), unsafe { read_light(desc) }?)?))
}

/// Removes a light. In shaders its index reads as fully lit until a new light takes it.
#[unsafe(no_mangle)]
pub extern "C" fn shadecast_remove_light(shadows: *mut ShadecastShadows, light: ShadecastLight) -> HRESULT {
    with_state(shadows, |state| {
        state.edit()?.remove_light(light.into())?;
        state.lights.remove(&light.into());
        Ok(())
    })
}
