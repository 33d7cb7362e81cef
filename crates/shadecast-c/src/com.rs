//! The host's COM pointers.
//!
//! The `windows` crate's interfaces are the pointers themselves, and cbindgen would write them with no `*`. These types
//! have the names of what they point at.

use std::ptr::NonNull;

use windows::Win32::Graphics::Direct3D11 as d3d11;
use windows::core::{Interface, InterfaceRef};

use crate::result::{Failure, Result};

pub(crate) trait Pointee {
    type Interface: Interface;
}

macro_rules! pointees {
    ($($name:ident),*) => {$(
        pub enum $name {}

        impl Pointee for $name {
            type Interface = d3d11::$name;
        }
    )*};
}

pointees!(ID3D11Buffer, ID3D11Device, ID3D11DeviceContext, ID3D11ShaderResourceView);

/// Borrows a host's interface without adding a reference. The back end clones what it keeps.
///
/// # Safety
/// `pointer` is null, or the host holds a reference to it while the result lives. COM asks that of every argument.
pub(crate) unsafe fn borrow<'a, T: Pointee>(pointer: *mut T, name: &str) -> Result<InterfaceRef<'a, T::Interface>> {
    let pointer = NonNull::new(pointer).ok_or_else(|| Failure::null(name))?;
    // SAFETY: the caller's promise.
    Ok(unsafe { InterfaceRef::from_raw(pointer.cast()) })
}
