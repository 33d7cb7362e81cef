//! Turns refusals and panics into an `HRESULT` and a message.

use std::cell::RefCell;
use std::ffi::{CString, c_char};
use std::panic::{AssertUnwindSafe, catch_unwind};

use shadecast_d3d11::Error;
use windows::Win32::Foundation::{E_FAIL, E_HANDLE, E_INVALIDARG, E_POINTER, E_UNEXPECTED, S_OK};
use windows::Win32::Graphics::Dxgi::{DXGI_ERROR_DEVICE_REMOVED, DXGI_ERROR_INVALID_CALL, DXGI_ERROR_UNSUPPORTED};
use windows::core::HRESULT;

use crate::texts::c_string;

pub(crate) type Result<T = ()> = std::result::Result<T, Failure>;

#[derive(Debug)]
pub(crate) struct Failure {
    pub code: HRESULT,
    message: String,
}

impl Failure {
    pub fn new(code: HRESULT, message: impl Into<String>) -> Self {
        Self { code, message: message.into() }
    }

    pub fn invalid(message: impl Into<String>) -> Self {
        Self::new(E_INVALIDARG, message)
    }

    pub fn null(name: &str) -> Self {
        Self::new(E_POINTER, format!("`{name}` is null"))
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let code = match error {
            Error::StaleHandle { .. } => E_HANDLE,
            Error::InUse { .. } => DXGI_ERROR_INVALID_CALL,
            Error::DeviceLost => DXGI_ERROR_DEVICE_REMOVED,
            Error::NoComputeShaders | Error::NoShadowSupport => DXGI_ERROR_UNSUPPORTED,
            Error::Refused { code, .. } if HRESULT(code).is_err() => HRESULT(code),
            // A driver can report success and make no object.
            Error::Refused { .. } => E_FAIL,
            _ => E_INVALIDARG,
        };
        Self::new(code, error.to_string())
    }
}

thread_local! {
    static LAST_ERROR: RefCell<CString> = RefCell::default();
}

/// Runs the body of an exported function.
pub(crate) fn guard(body: impl FnOnce() -> Result) -> HRESULT {
    // A panic poisons the lock of the shadows that it interrupted, so nothing reads their broken state.
    let outcome = catch_unwind(AssertUnwindSafe(body)).unwrap_or_else(|panic| {
        let cause = panic.downcast_ref::<String>().map(String::as_str).or_else(|| panic.downcast_ref().copied());
        Err(Failure::new(E_UNEXPECTED, format!("a bug in shadecast: {}", cause.unwrap_or("it panicked"))))
    });
    let Err(Failure { code, message }) = outcome else { return S_OK };
    // A host's destructors may call after this thread's storage has gone. They get the code alone.
    let _ = LAST_ERROR.try_with(|last| last.replace(c_string(&message)));
    code
}

/// Why this thread's last failed call failed, or "" if none has. The text is valid until the thread's next failure.
#[unsafe(no_mangle)]
pub extern "C" fn shadecast_last_error() -> *const c_char {
    LAST_ERROR.try_with(|last| last.borrow().as_ptr()).unwrap_or(c"".as_ptr())
}

#[cfg(test)]
mod tests {
    use windows::Win32::Foundation::E_OUTOFMEMORY;

    use super::*;

    fn last_error() -> String {
        LAST_ERROR.with_borrow(|last| last.to_str().unwrap().to_owned())
    }

    #[test]
    fn a_panic_becomes_a_code_and_a_message_for_its_own_thread() {
        assert_eq!(guard(|| panic!("plain")), E_UNEXPECTED);
        assert_eq!(last_error(), "a bug in shadecast: plain");
        assert_eq!(guard(|| panic!("slot {}", std::hint::black_box(7))), E_UNEXPECTED);
        assert_eq!(guard(|| Ok(())), S_OK);
        assert_eq!(last_error(), "a bug in shadecast: slot 7");
        assert_eq!(std::thread::spawn(last_error).join().unwrap(), "");
    }

    /// The C tests cannot make a device fail.
    #[test]
    fn a_failing_device_gives_the_codes_that_direct3d_would() {
        let code = |error: Error| guard(|| Err(error.into())).0 as u32;
        assert_eq!(code(Error::DeviceLost), 0x887A_0005);
        assert_eq!(code(Error::NoShadowSupport), 0x887A_0004);
        assert_eq!(code(Error::Refused { what: "a map", code: E_OUTOFMEMORY.0 }), 0x8007_000E);
        assert_eq!(code(Error::Refused { what: "a map", code: 0 }), 0x8000_4005);
    }
}
