//! What a cut-out or glass has at each vertex, besides its position.

use std::sync::Arc;

use crate::texel::Texel;

/// For each vertex, two texture coordinates and then any colour.
#[derive(Clone, Debug)]
pub(crate) struct Attributes {
    pub values: Arc<Vec<f32>>,
    /// The number of values for each vertex.
    pub width: usize,
}

impl Attributes {
    /// `None` for an opaque mesh.
    pub fn new(uvs: Option<&[[f32; 2]]>, colors: Option<&[[f32; 4]]>) -> Option<Self> {
        let Some(colors) = colors else {
            return uvs.map(|uvs| Self { values: Arc::new(uvs.as_flattened().to_vec()), width: 2 });
        };
        let uv = |vertex: usize| uvs.map_or([0.0; 2], |uvs| uvs[vertex]);
        let values = colors.iter().enumerate().flat_map(|(vertex, color)| uv(vertex).into_iter().chain(*color));
        Some(Self { values: Arc::new(values.collect()), width: 6 })
    }

    pub fn of(&self, vertex: u32) -> &[f32] {
        &self.values[vertex as usize * self.width..][..self.width]
    }

    pub fn gather(&self, vertices: &[u32]) -> Self {
        let values = vertices.iter().flat_map(|vertex| self.of(*vertex)).copied().collect();
        Self { values: Arc::new(values), width: self.width }
    }

    /// The [`width`](Self::width) texels of a leaf: its four vertices' texture coordinates, and then their colours.
    pub fn texels(&self, vertices: [u32; 4]) -> impl Iterator<Item = Texel> {
        let all = vertices.map(|vertex| self.of(vertex));
        let uvs: [Texel; 2] = bytemuck::cast(all.map(|values| [values[0], values[1]]));
        let colors = all.into_iter().filter_map(|values| values[2..].first_chunk::<4>());
        uvs.into_iter().chain(colors.map(|color| color.map(f32::to_bits)))
    }
}
