//! The `ShadecastShadows` object, and the lock that every call on it takes.

use std::collections::HashSet;
use std::ffi::c_char;
use std::mem::MaybeUninit;
use std::sync::{Arc, Mutex, TryLockError};

use shadecast_d3d11::{Bound, LightId, Settings, Shadows};
use windows::Win32::Foundation::E_UNEXPECTED;
use windows::Win32::Graphics::Dxgi::DXGI_ERROR_INVALID_CALL;
use windows::core::HRESULT;

use crate::com::{ID3D11Device, borrow};
use crate::memory::{output, text};
use crate::objects::Objects;
use crate::result::{Failure, Result, guard};
use crate::settings::Quality;
use crate::texts::Texts;

/// The casters, the lights and their maps.
pub struct ShadecastShadows(Mutex<State>);

static SHADOWS: Objects<ShadecastShadows> = Objects::new("shadows");

self_cell::self_cell! {
    /// Shares the shadows for as long as they are bound, which keeps [`State::edit`] from changing them.
    pub(crate) struct Binding {
        owner: Arc<Shadows>,
        #[covariant]
        dependent: Bound,
    }
}

pub(crate) struct State {
    pub binding: Option<Binding>,
    pub shadows: Arc<Shadows>,
    pub quality: Quality,
    /// The live lights, kept so that a pass for a removed one is an error. The back end would draw it unshadowed.
    pub lights: HashSet<LightId>,
    pub texts: Texts,
}

impl State {
    pub fn edit(&mut self) -> Result<&mut Shadows> {
        let bound = || Failure::new(DXGI_ERROR_INVALID_CALL, "the shadows are bound: call shadecast_unbind first");
        Arc::get_mut(&mut self.shadows).ok_or_else(bound)
    }
}

/// The error for shadows that are locked. Waiting for the lock would hang a call from inside a callback.
fn busy() -> Failure {
    Failure::new(DXGI_ERROR_INVALID_CALL, "the shadows are in another call, on another thread or around this callback")
}

/// Runs the body of a function that takes the shadows.
pub(crate) fn with_state(shadows: *mut ShadecastShadows, body: impl FnOnce(&mut State) -> Result) -> HRESULT {
    guard(|| match SHADOWS.get(shadows)?.0.try_lock() {
        Ok(mut state) => body(&mut state),
        Err(TryLockError::WouldBlock) => Err(busy()),
        Err(TryLockError::Poisoned(_)) => {
            Err(Failure::new(E_UNEXPECTED, "an earlier call met a bug in shadecast: destroy these shadows"))
        }
    })
}

/// [`with_state`] for a function that changes the shadows, and needs nothing else.
pub(crate) fn edit(shadows: *mut ShadecastShadows, body: impl FnOnce(&mut Shadows) -> Result) -> HRESULT {
    with_state(shadows, |state| body(state.edit()?))
}

/// Creates shadows with no casters and no lights. They hold references to the device until they are destroyed or
/// rebuilt.
///
/// `settings` is as for `shadecast_set_settings`, and "" gives the defaults, which need no tuning. At level 9, a driver
/// that does not say whether it has shadows is tried with two draws, which this waits for. A device below 10_0 that
/// lacks them gives DXGI_ERROR_UNSUPPORTED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shadecast_create(
    device: *mut ID3D11Device,
    settings: *const c_char,
    shadows: Option<&mut MaybeUninit<*mut ShadecastShadows>>,
) -> HRESULT {
    guard(|| {
        // SAFETY: the host holds the device during the call, and the header asks for text that ends in a zero.
        let (device, settings) = unsafe { (borrow(device, "device")?, text(settings, "settings")?) };
        let (settings, place) = (Settings::from_toml(&settings)?, output(shadows, "shadows")?);
        let state = State {
            binding: None,
            shadows: Arc::new(Shadows::new(&device, settings.clone())?),
            quality: Quality::new(settings),
            lights: HashSet::new(),
            texts: Texts::default(),
        };
        place.write(SHADOWS.insert(ShadecastShadows(Mutex::new(state)))?);
        Ok(())
    })
}

/// Unbinds the shadows if they are bound, frees all that they hold, and releases every reference that they took.
#[unsafe(no_mangle)]
pub extern "C" fn shadecast_destroy(shadows: *mut ShadecastShadows) -> HRESULT {
    guard(|| match SHADOWS.get(shadows)?.0.try_lock() {
        Err(TryLockError::WouldBlock) => Err(busy()),
        _ => SHADOWS.remove(shadows),
    })
}

/// Moves to a new device, after DXGI_ERROR_DEVICE_REMOVED or for any other reason, and releases the old one. The scene,
/// its handles and the settings are kept. A mesh with a vertex buffer goes back to its last positions until it gets a
/// new one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shadecast_rebuild(shadows: *mut ShadecastShadows, device: *mut ID3D11Device) -> HRESULT {
    // SAFETY: the host holds the device during the call.
    edit(shadows, |shadows| Ok(shadows.rebuild(&*unsafe { borrow(device, "device") }?)?))
}

#[cfg(test)]
mod tests {
    use windows::Win32::Foundation::S_OK;
    use windows::Win32::Graphics::Direct3D::D3D_DRIVER_TYPE_WARP;
    use windows::Win32::Graphics::Direct3D11::{D3D11_SDK_VERSION, D3D11CreateDevice};
    use windows::core::Interface;

    use super::*;

    #[test]
    fn shadows_that_a_panic_interrupted_can_only_be_destroyed() {
        let (mut device, mut shadows) = (None, MaybeUninit::uninit());
        // SAFETY: the places for the results outlive the calls, and the second is read only after a success.
        let shadows = unsafe {
            let (module, flags, place) = (Default::default(), Default::default(), Some(&raw mut device));
            D3D11CreateDevice(None, D3D_DRIVER_TYPE_WARP, module, flags, None, D3D11_SDK_VERSION, place, None, None)
                .unwrap();
            let device = device.as_ref().unwrap().as_raw().cast();
            assert_eq!(shadecast_create(device, c"".as_ptr(), Some(&mut shadows)), S_OK);
            shadows.assume_init()
        };
        assert_eq!(edit(shadows, |_| Ok(())), S_OK);
        assert_eq!(edit(shadows, |_| panic!("half done")), E_UNEXPECTED);
        assert_eq!(edit(shadows, |_| Ok(())), E_UNEXPECTED);
        assert_eq!(shadecast_destroy(shadows), S_OK);
    }
}
