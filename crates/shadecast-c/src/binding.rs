//! The maps, bound for the host's shaders, and each light's passes.

use std::mem::MaybeUninit;

use shadecast_d3d11::{Bound, Error};
use windows::Win32::Graphics::Dxgi::DXGI_ERROR_INVALID_CALL;
use windows::core::HRESULT;

use crate::com::{ID3D11DeviceContext, borrow};
use crate::handles::ShadecastLight;
use crate::memory::output;
use crate::result::{Failure, Result};
use crate::shadows::{Binding, ShadecastShadows, State, with_state};

fn unbound() -> Failure {
    Failure::new(DXGI_ERROR_INVALID_CALL, "the shadows are not bound: call shadecast_bind first")
}

/// Returns the bound maps, after checking that the light has not been removed.
fn bound_for(state: &State, light: ShadecastLight) -> Result<&Bound<'_>> {
    if !state.lights.contains(&light.into()) {
        return Err(Error::StaleHandle { what: "light" }.into());
    }
    Ok(state.binding.as_ref().ok_or_else(unbound)?.borrow_dependent())
}

/// Binds the maps of the camera last prepared, for your vertex and pixel shaders: b12, b13, t7 to t12, s7 and s8. Until
/// `shadecast_unbind`, calls that would change the shadows are refused.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shadecast_bind(shadows: *mut ShadecastShadows, context: *mut ID3D11DeviceContext) -> HRESULT {
    with_state(shadows, |state| {
        // SAFETY: the host holds the context during the call.
        let context = unsafe { borrow(context, "context") }?;
        // This refuses a second binding, which would save the first one's maps as the host's state.
        state.edit()?;
        state.binding = Some(Binding::try_new(state.shadows.clone(), |shadows| shadows.bind(&context))?);
        Ok(())
    })
}

/// The number of times to draw the scene for a light, while the shadows are bound. Each pass adds the light times
/// HLSL's `shadecast_visibility(varyings)` to the picture. From level 10_0 on there is one. At level 9 there is one for
/// each cascade, spot map or view of a cube face, and each pixel gets its light from one of them.
#[unsafe(no_mangle)]
pub extern "C" fn shadecast_get_pass_count(
    shadows: *mut ShadecastShadows,
    light: ShadecastLight,
    count: Option<&mut MaybeUninit<u32>>,
) -> HRESULT {
    with_state(shadows, |state| {
        output(count, "count")?.write(bound_for(state, light)?.pass_count(light.into()) as u32);
        Ok(())
    })
}

/// Sets the constants for a light's pass number `pass`, from 0, while the shadows are bound. Shaders that take a
/// light's index, which they can from level 10_0 on, need no passes.
#[unsafe(no_mangle)]
pub extern "C" fn shadecast_set_pass(shadows: *mut ShadecastShadows, light: ShadecastLight, pass: u32) -> HRESULT {
    with_state(shadows, |state| {
        let bound = bound_for(state, light)?;
        let count = bound.pass_count(light.into());
        if pass as usize >= count {
            return Err(Failure::invalid(format!("`pass` is {pass}, but the light's pass count is {count}")));
        }
        bound.set_pass(light.into(), pass as usize);
        Ok(())
    })
}

/// Puts back what the registers held before `shadecast_bind`. Do it before draws that read no shadows: level 9_1 skips
/// a draw whose textures and samplers do not match.
#[unsafe(no_mangle)]
pub extern "C" fn shadecast_unbind(shadows: *mut ShadecastShadows) -> HRESULT {
    with_state(shadows, |state| state.binding.take().map(drop).ok_or_else(unbound))
}
