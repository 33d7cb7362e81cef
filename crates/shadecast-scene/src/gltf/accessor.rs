//! Typed reads from buffers. An accessor is checked once when opened, and allocates nothing for its elements.

use std::collections::HashMap;
use std::ops::RangeInclusive;

use super::buffers::Buffers;
use super::{item, schema};

#[derive(Clone, Copy)]
enum Component {
    I8,
    U8,
    I16,
    U16,
    U32,
    F32,
}

impl Component {
    fn from_code(code: u32) -> Result<Self, String> {
        Ok(match code {
            5120 => Self::I8,
            5121 => Self::U8,
            5122 => Self::I16,
            5123 => Self::U16,
            5125 => Self::U32,
            5126 => Self::F32,
            _ => return Err(format!("{code} is not a component type")),
        })
    }

    fn for_indices(self) -> Result<Self, String> {
        match self {
            Self::U8 | Self::U16 | Self::U32 => Ok(self),
            _ => Err("indices must be unsigned integers".to_owned()),
        }
    }

    fn size(self) -> usize {
        match self {
            Self::I8 | Self::U8 => 1,
            Self::I16 | Self::U16 => 2,
            Self::U32 | Self::F32 => 4,
        }
    }

    fn bits(self, bytes: &[u8]) -> u32 {
        match self.size() {
            1 => bytes[0].into(),
            2 => u16::from_le_bytes([bytes[0], bytes[1]]).into(),
            _ => u32::from_le_bytes([bytes[0], bytes[1], bytes[2], bytes[3]]),
        }
    }

    fn float(self, bytes: &[u8], normalized: bool) -> f32 {
        let bits = self.bits(bytes);
        let (value, largest) = match self {
            Self::F32 => return f32::from_bits(bits),
            Self::I8 => (f32::from(bits as i8), f32::from(i8::MAX)),
            Self::U8 => (bits as f32, f32::from(u8::MAX)),
            Self::I16 => (f32::from(bits as i16), f32::from(i16::MAX)),
            Self::U16 => (bits as f32, f32::from(u16::MAX)),
            Self::U32 => (bits as f32, u32::MAX as f32),
        };
        if normalized { (value / largest).max(-1.0) } else { value }
    }
}

/// Elements of one size, all known to lie inside their buffer view.
struct Array<'a> {
    bytes: &'a [u8],
    stride: usize,
}

impl<'a> Array<'a> {
    fn open(buffers: &'a Buffers, view: usize, offset: usize, count: usize, size: usize) -> Result<Self, String> {
        let (bytes, stride) = buffers.view(view)?;
        let stride = if stride == 0 { size } else { stride };
        if stride < size {
            return Err(format!("buffer view {view} has a stride of {stride} for elements of {size} bytes"));
        }
        let length = count.checked_sub(1).map_or(0, |last| last.saturating_mul(stride).saturating_add(size));
        let bytes = bytes.get(offset..).and_then(|rest| rest.get(..length));
        let bytes = bytes.ok_or_else(|| format!("its {count} elements run past the end of buffer view {view}"))?;
        Ok(Self { bytes, stride })
    }

    fn at(&self, index: usize) -> &'a [u8] {
        &self.bytes[index * self.stride..]
    }
}

pub(super) struct Accessor<'a> {
    pub count: usize,
    component: Component,
    pub width: usize,
    pub normalized: bool,
    /// Takes the place of the rest.
    decoded: Option<Vec<f32>>,
    dense: Option<Array<'a>>,
    sparse: HashMap<usize, &'a [u8]>,
}

impl<'a> Accessor<'a> {
    /// Opens an accessor whose number of components must be in `widths`.
    pub fn open(
        document: &schema::Document,
        buffers: &'a Buffers,
        index: usize,
        widths: RangeInclusive<usize>,
    ) -> Result<Self, String> {
        let accessor = item(&document.accessors, index, "accessor")?;
        Self::check(accessor, buffers, widths).map_err(|why| format!("accessor {index}: {why}"))
    }

    fn check(accessor: &schema::Accessor, buffers: &'a Buffers, widths: RangeInclusive<usize>) -> Result<Self, String> {
        let component = Component::from_code(accessor.component_type)?;
        let width = [("SCALAR", 1), ("VEC2", 2), ("VEC3", 3), ("VEC4", 4), ("MAT4", 16)]
            .into_iter()
            .find_map(|(kind, width)| (kind == accessor.kind && widths.contains(&width)).then_some(width));
        let width = width.ok_or_else(|| format!("its type, {}, does not suit its use", accessor.kind))?;
        let (count, size) = (accessor.count, width * component.size());
        let dense = accessor.buffer_view.map(|view| Array::open(buffers, view, accessor.byte_offset, count, size));

        let mut sparse = HashMap::new();
        if let Some(schema::Sparse { count: changes, indices, values }) = &accessor.sparse {
            let index_type = Component::from_code(indices.component_type)?.for_indices()?;
            let indices = Array::open(buffers, indices.buffer_view, indices.byte_offset, *changes, index_type.size())?;
            let values = Array::open(buffers, values.buffer_view, values.byte_offset, *changes, size)?;
            buffers.files.budget.spend(*changes, size_of::<(usize, &[u8])>())?;
            for change in 0..*changes {
                let index = index_type.bits(indices.at(change)) as usize;
                if index >= count {
                    return Err(format!("sparse index {index} is out of range: it has {count} elements"));
                }
                sparse.insert(index, values.at(change));
            }
        }
        let normalized = accessor.normalized;
        Ok(Self { count, component, width, normalized, decoded: None, dense: dense.transpose()?, sparse })
    }

    /// Takes its elements from a decompressor.
    pub fn replace(&mut self, values: Vec<f32>) {
        self.count = values.len() / self.width;
        self.decoded = Some(values);
    }

    /// Whether it has no data, and so reads as zeros.
    pub fn is_zero(&self) -> bool {
        self.decoded.is_none() && self.dense.is_none() && self.sparse.is_empty()
    }

    fn element(&self, index: usize) -> &[u8] {
        match (self.sparse.get(&index), &self.dense) {
            (Some(bytes), _) => bytes,
            (None, Some(dense)) => dense.at(index),
            (None, None) => &[0; 64],
        }
    }

    /// The element at `index`, which must be under `count`. A component that it lacks is 1, as a colour's alpha is.
    pub fn floats<const N: usize>(&self, index: u32) -> [f32; N] {
        if let Some(values) = &self.decoded {
            let element = &values[index as usize * self.width..][..self.width];
            return std::array::from_fn(|i| element.get(i).copied().unwrap_or(1.0));
        }
        let bytes = self.element(index as usize);
        std::array::from_fn(|i| {
            if i < self.width {
                self.component.float(&bytes[i * self.component.size()..], self.normalized)
            } else {
                1.0
            }
        })
    }

    /// Every element as an index. The caller has limited `count`.
    pub fn indices(&self) -> Result<Vec<u32>, String> {
        let component = self.component.for_indices()?;
        Ok((0..self.count).map(|index| component.bits(self.element(index))).collect())
    }
}
