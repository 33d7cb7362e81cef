//! Reads the table of lights and views as a shader does.

use glam::{DMat3, DVec2, DVec3, DVec4, Vec4Swizzles};
use shadecast_core::LightId;
use shadecast_core::backend::Texel;

/// Where a shader looks for a point.
#[derive(Clone, Copy, Debug)]
pub struct Lookup {
    /// The view's left and top in the atlas.
    pub tile: [u32; 2],
    pub size: f64,
    /// From the tile's corner.
    pub texel: DVec2,
}

fn floats(texel: Texel) -> DVec4 {
    texel.map(|word| f64::from(f32::from_bits(word))).into()
}

/// Whether shaders look for the light's shadow at all. Where they then find no view, `exact` casts a ray.
pub fn is_shadowed(table: &[Texel], light: LightId) -> bool {
    table[6 * light.index() as usize][3] & 1 != 0
}

/// The first of the light's views that holds the point inside its margin, and between its near and far ends.
pub fn look_up(table: &[Texel], light: LightId, point: DVec3) -> Option<Lookup> {
    let [anchor, right, down, _] = table[6 * light.index() as usize..][..4].try_into().unwrap();
    let flags = anchor[3];
    let [is_shadowed, is_perspective, has_faces] = [1, 2, 4].map(|bit| flags & bit != 0);
    let (right, down) = (floats(right).xyz(), floats(down).xyz());
    let mut local = DMat3::from_cols(right, down, right.cross(down)).transpose() * (point - floats(anchor).xyz());
    let mut first = flags as usize >> 8;
    if has_faces {
        let DVec3 { x, y, z } = local;
        let axis = local.abs().max_position();
        let face = 2 * axis + usize::from(if axis == 1 { y > 0.0 } else { local[axis] < 0.0 });
        local = [[-z, y, x], [z, y, -x], [x, z, -y], [x, -z, y], [x, y, z], [-x, y, -z]][face].into();
        first += 6 * face;
    }
    let across = if is_perspective { local.truncate() / local.z } else { local.truncate() };
    for view in table[first..].chunks(3).filter(|_| is_shadowed) {
        let (grid, [near, far, size, margin]) = (floats(view[0]), floats(view[1]).to_array());
        let texel = across * grid.xy() + grid.zw();
        // A hundredth of a texel allows for the table's single precision.
        let is_inside = (texel - size * 0.5).abs().max_element() <= size * 0.5 - margin.abs() + 0.01;
        if is_inside && (near..=far).contains(&local.z) {
            return Some(Lookup { tile: [view[2][3] & 0xffff, view[2][3] >> 16], size, texel });
        }
        if margin < 0.0 {
            break;
        }
    }
    None
}
