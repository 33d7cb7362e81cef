//! Unpacks the buffer views of `EXT_meshopt_compression` and `KHR_meshopt_compression`.

use meshoptimizer_rs::{Workspace, codec};

use super::schema::Meshopt;

/// The caller has limited the size of the result.
pub(super) fn decode(view: &Meshopt, source: &[u8]) -> Result<Vec<u8>, String> {
    let (count, stride, workspace) = (view.count, view.byte_stride, &mut Workspace::default());
    let broken = |error| format!("its meshopt data is broken: {error}");
    let mut bytes = match view.mode.as_str() {
        "ATTRIBUTES" => codec::decode_vertex_buffer(count, stride, source, workspace),
        "TRIANGLES" => codec::decode_index_buffer(count, stride, source, workspace),
        "INDICES" => codec::decode_index_sequence(count, stride, source, workspace),
        mode => return Err(format!("\"{mode}\" is not a meshopt mode")),
    }
    .map_err(broken)?;
    match view.filter.as_deref().unwrap_or("NONE") {
        "NONE" => Ok(()),
        "OCTAHEDRAL" => codec::decode_filter_oct(&mut bytes, count, stride, workspace),
        "QUATERNION" => codec::decode_filter_quat(&mut bytes, count, stride, workspace),
        "EXPONENTIAL" => codec::decode_filter_exp(&mut bytes, count, stride, workspace),
        "COLOR" => codec::decode_filter_color(&mut bytes, count, stride, workspace),
        filter => return Err(format!("\"{filter}\" is not a meshopt filter")),
    }
    .map_err(broken)?;
    Ok(bytes)
}
