//! Unpacks the primitives of `KHR_draco_mesh_compression`.

use draco_core::{DataType, DecodeLimits, DecoderBuffer, ErrorKind, Mesh, MeshDecoder};

use super::buffers::Buffers;
use super::schema::Draco;
use crate::limits;

/// About what the decoder needs for each face, or each point.
const WORKING_BYTES: u64 = 64;

pub(super) struct Decoded<'a> {
    extension: &'a Draco,
    mesh: Mesh,
}

impl<'a> Decoded<'a> {
    pub fn new(extension: &'a Draco, buffers: &Buffers) -> Result<Self, String> {
        let bytes = buffers.view(extension.buffer_view)?.0;
        let memory = buffers.files.budget.left();
        let limits = DecodeLimits::default()
            .with_max_faces(limits::TRIANGLES.min(memory / WORKING_BYTES))
            .with_max_points((limits::TRIANGLES * 3).min(memory / WORKING_BYTES))
            .with_max_decoded_bytes(memory);
        let mut mesh = Mesh::new();
        MeshDecoder::new().decode(&mut DecoderBuffer::new(bytes).with_limits(limits), &mut mesh).map_err(|error| {
            let fault = if error.kind() == ErrorKind::LimitExceeded { "unpacks past the limit" } else { "is broken" };
            format!("its Draco data {fault}: {error}")
        })?;
        Ok(Self { extension, mesh })
    }

    pub fn corners(&self) -> Vec<u32> {
        self.mesh.faces().iter().flatten().map(|point| point.0).collect()
    }

    /// The `width` numbers of each vertex, if the attribute is among those compressed.
    pub fn attribute(&self, name: &str, width: usize, normalized: bool) -> Result<Option<Vec<f32>>, String> {
        let Some(&id) = self.extension.attributes.get(name) else { return Ok(None) };
        let attribute = self.mesh.attribute_by_unique_id(id).ok_or_else(|| format!("its Draco data has no {name}"))?;
        let mut values = attribute.read_f32s(self.mesh.num_points(), width);
        let largest = match attribute.data_type() {
            DataType::Int8 => i8::MAX.into(),
            DataType::Uint8 => u8::MAX.into(),
            DataType::Int16 => i16::MAX.into(),
            DataType::Uint16 => u16::MAX.into(),
            _ => 1f32,
        };
        if normalized && largest > 1.0 {
            values.iter_mut().for_each(|value| *value = (*value / largest).max(-1.0));
        }
        Ok(Some(values))
    }
}
