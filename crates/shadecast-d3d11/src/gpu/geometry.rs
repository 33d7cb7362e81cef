//! The planner's geometry on the device: one buffer, which silhouettes read as vertices and rays as texels.

use shadecast_core::backend::{GeometryUpload, HEAP_WIDTH};
use windows::Win32::Graphics::Direct3D11::*;

use super::device::{Buffer, Device};
use crate::Error;

/// What a refusal of it is called.
pub(crate) const GEOMETRY: &str = "the geometry's buffer";

pub(super) struct Geometry {
    pub buffer: Buffer,
    pub view: ID3D11ShaderResourceView,
}

impl Geometry {
    /// Brings it up to date, or makes it anew. There is none for an empty scene.
    pub fn update(geometry: &mut Option<Self>, device: &Device, upload: &GeometryUpload<'_>) -> Result<(), Error> {
        let texels = upload.texels;
        geometry.take_if(|geometry| geometry.buffer.bytes != size_of_val(texels));
        if let Some(Self { buffer, .. }) = geometry {
            for rows in &upload.changed_rows {
                let [start, end] = [rows.start, rows.end].map(|row| (row * HEAP_WIDTH) as usize);
                device.context.write_part(buffer, texels, start..end);
            }
        } else if !texels.is_empty() {
            let made = device.buffer(D3D11_BIND_VERTEX_BUFFER | D3D11_BIND_SHADER_RESOURCE, texels);
            *geometry = match made.and_then(|buffer| Ok(Self { view: device.texel_view(&buffer)?, buffer })) {
                Err(Error::Refused { code, .. }) => return Err(Error::Refused { what: GEOMETRY, code }),
                made => Some(made?),
            };
        }
        Ok(())
    }
}
