//! The images that cut holes in casters, and colour glass.

use std::ffi::c_void;
use std::mem::MaybeUninit;

use shadecast_d3d11::{Mask, Wrap};
use windows::Win32::Graphics::Direct3D11::*;
use windows::Win32::Graphics::Dxgi::Common::*;
use windows::core::HRESULT;

use crate::handles::ShadecastMask;
use crate::memory::{growable, known_flags, output, read, rows};
use crate::result::{Failure, Result};
use crate::shadows::{ShadecastShadows, edit};

/// For `ShadecastMaskDesc::flags`: takes the nearest texel, where by default four are interpolated.
pub const SHADECAST_MASK_NEAREST: u32 = 1;

/// An image that cuts holes in a mesh's shadow, or colours that of glass.
#[repr(C)]
pub struct ShadecastMaskDesc {
    /// The structure's `sizeof`.
    pub struct_size: u32,
    /// Any of SHADECAST_MASK_*.
    pub flags: u32,
    /// The image's width in texels.
    pub width: u32,
    /// The image's height in texels.
    pub height: u32,
    /// The image, in rows from the top.
    pub texels: *const c_void,
    /// The bytes from one row to the next. 0 means that they have no gaps.
    pub row_pitch: usize,
    /// DXGI_FORMAT_A8_UNORM, or DXGI_FORMAT_R8G8B8A8_UNORM_SRGB with alpha that is not premultiplied.
    pub format: DXGI_FORMAT,
    /// The least alpha that is solid, up to 1. With 0, alpha blends on glass, and cuts other meshes at a half.
    pub cutoff: f32,
    /// How the image continues along u: D3D11_TEXTURE_ADDRESS_WRAP, _MIRROR or _CLAMP. 0 means _WRAP.
    pub address_u: D3D11_TEXTURE_ADDRESS_MODE,
    /// How the image continues along v, with the values that `address_u` takes.
    pub address_v: D3D11_TEXTURE_ADDRESS_MODE,
}
growable!(ShadecastMaskDesc, address_v);

fn wrap(mode: D3D11_TEXTURE_ADDRESS_MODE, name: &str) -> Result<Wrap> {
    match mode {
        D3D11_TEXTURE_ADDRESS_MODE(0) | D3D11_TEXTURE_ADDRESS_WRAP => Ok(Wrap::Repeat),
        D3D11_TEXTURE_ADDRESS_MIRROR => Ok(Wrap::Mirror),
        D3D11_TEXTURE_ADDRESS_CLAMP => Ok(Wrap::Clamp),
        _ => Err(Failure::invalid(format!("`{name}` is {}, which is not WRAP, MIRROR or CLAMP", mode.0))),
    }
}

impl ShadecastMaskDesc {
    /// # Safety
    /// `texels` holds the image that the other fields describe.
    unsafe fn rgba(&self) -> Result<Vec<[u8; 4]>> {
        let (first, size, name) = (self.texels.cast(), [self.height, self.width], "desc->texels");
        match self.format {
            // SAFETY: the caller's promise.
            DXGI_FORMAT_R8G8B8A8_UNORM_SRGB => unsafe { rows(first, size, self.row_pitch, name) },
            DXGI_FORMAT_A8_UNORM => {
                // SAFETY: the caller's promise.
                let alphas = unsafe { rows(first, size, self.row_pitch, name) }?;
                Ok(alphas.into_iter().map(|alpha| [255, 255, 255, alpha]).collect())
            }
            DXGI_FORMAT(other) => Err(Failure::invalid(format!(
                "`desc->format` is {other}, which is not A8_UNORM or R8G8B8A8_UNORM_SRGB"
            ))),
        }
    }
}

/// Copies a mask, which any number of meshes may share.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shadecast_add_mask(
    shadows: *mut ShadecastShadows,
    desc: *const ShadecastMaskDesc,
    mask: Option<&mut MaybeUninit<ShadecastMask>>,
) -> HRESULT {
    edit(shadows, |shadows| {
        // SAFETY: the header asks for a structure of the size that it states.
        let (desc, place) = (unsafe { read(desc, "desc") }?, output(mask, "mask")?);
        known_flags(desc.flags, SHADECAST_MASK_NEAREST, "desc->flags")?;
        let wrap = [wrap(desc.address_u, "desc->address_u")?, wrap(desc.address_v, "desc->address_v")?];
        // SAFETY: the header asks for the image that the structure describes.
        let rgba = unsafe { desc.rgba() }?;
        let cutoff = (desc.cutoff != 0.0).then_some(desc.cutoff);
        let mask = Mask::from_rgba(desc.width, desc.height, rgba.as_flattened(), cutoff).with_wrap(wrap);
        place.write(shadows.add_mask(mask.with_nearest(desc.flags & SHADECAST_MASK_NEAREST != 0))?.into());
        Ok(())
    })
}

/// Frees a mask that has no meshes left.
#[unsafe(no_mangle)]
pub extern "C" fn shadecast_remove_mask(shadows: *mut ShadecastShadows, mask: ShadecastMask) -> HRESULT {
    edit(shadows, |shadows| Ok(shadows.remove_mask(mask.into())?))
}
