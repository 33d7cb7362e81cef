//! Adding, changing and removing meshes.

use std::mem::MaybeUninit;

use shadecast_d3d11::PreparedMesh;
use windows::core::{BOOL, HRESULT};

use crate::com::{ID3D11Buffer, borrow};
use crate::handles::ShadecastMesh;
use crate::memory::{output, value};
use crate::mesh_desc::{MeshData, ShadecastAttribute, ShadecastMeshDesc};
use crate::objects::Objects;
use crate::result::{Result, guard};
use crate::shadows::{ShadecastShadows, edit, with_state};

/// A mesh that is checked and has its BVH and edges built, which is nearly all the work of adding one.
pub struct ShadecastPreparedMesh(PreparedMesh);

static PREPARED: Objects<ShadecastPreparedMesh> = Objects::new("prepared");

/// # Safety
/// Each pointer is null, or points at three floats.
unsafe fn corners(box_min: *const f32, box_max: *const f32) -> Result<[[f32; 3]; 2]> {
    // SAFETY: the caller's promise.
    Ok(unsafe { [value(box_min, "box_min")?, value(box_max, "box_max")?] })
}

/// Copies a mesh. It casts nothing until `shadecast_add_caster` places it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shadecast_add_mesh(
    shadows: *mut ShadecastShadows,
    desc: *const ShadecastMeshDesc,
    mesh: Option<&mut MaybeUninit<ShadecastMesh>>,
) -> HRESULT {
    edit(shadows, |shadows| {
        // SAFETY: the header asks for the mesh that the structure describes.
        let (data, place) = (unsafe { MeshData::read(desc) }?, output(mesh, "mesh")?);
        place.write(data.with_source(|source| shadows.add_mesh_from(source))?.into());
        Ok(())
    })
}

/// Copies and prepares a mesh. It needs no device and no shadows, so a loading thread can do it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shadecast_create_prepared_mesh(
    desc: *const ShadecastMeshDesc,
    prepared: Option<&mut MaybeUninit<*mut ShadecastPreparedMesh>>,
) -> HRESULT {
    guard(|| {
        // SAFETY: the header asks for the mesh that the structure describes.
        let (data, place) = (unsafe { MeshData::read(desc) }?, output(prepared, "prepared")?);
        place.write(PREPARED.insert(ShadecastPreparedMesh(data.with_source(PreparedMesh::new)?))?);
        Ok(())
    })
}

/// Frees a prepared mesh. Meshes that were added from it live on.
#[unsafe(no_mangle)]
pub extern "C" fn shadecast_destroy_prepared_mesh(prepared: *mut ShadecastPreparedMesh) -> HRESULT {
    guard(|| PREPARED.remove(prepared))
}

/// Adds a prepared mesh, which takes next to no time. Each `shadecast_prepare` then uploads 2 MiB of such meshes,
/// oldest first: some 30,000 triangles. A mesh casts from the one that completes it. `prepared` is still yours to
/// destroy.
#[unsafe(no_mangle)]
pub extern "C" fn shadecast_add_prepared_mesh(
    shadows: *mut ShadecastShadows,
    prepared: *const ShadecastPreparedMesh,
    mesh: Option<&mut MaybeUninit<ShadecastMesh>>,
) -> HRESULT {
    edit(shadows, |shadows| {
        let (prepared, place) = (PREPARED.get(prepared)?, output(mesh, "mesh")?);
        place.write(shadows.add_prepared_mesh(prepared.0.clone())?.into());
        Ok(())
    })
}

/// Tells whether a mesh is on the device. It gives FALSE while a prepared mesh is on its way, and casts nothing.
#[unsafe(no_mangle)]
pub extern "C" fn shadecast_is_uploaded(
    shadows: *mut ShadecastShadows,
    mesh: ShadecastMesh,
    uploaded: Option<&mut MaybeUninit<BOOL>>,
) -> HRESULT {
    with_state(shadows, |state| {
        output(uploaded, "uploaded")?.write(state.shadows.is_uploaded(mesh.into())?.into());
        Ok(())
    })
}

/// Has the next `shadecast_prepare` upload all that is left of the prepared meshes, as a loading screen wants.
#[unsafe(no_mangle)]
pub extern "C" fn shadecast_finish_uploads(shadows: *mut ShadecastShadows) -> HRESULT {
    edit(shadows, |shadows| {
        shadows.finish_uploads();
        Ok(())
    })
}

/// Moves the vertices of a mesh with no skin and no morph targets. Their number stays the same. Each position is three
/// floats, and they start `stride` bytes apart, or with 0 have no gaps. The next `shadecast_prepare` refits the BVH on
/// the CPU.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shadecast_set_positions(
    shadows: *mut ShadecastShadows,
    mesh: ShadecastMesh,
    positions: *const f32,
    stride: usize,
    vertex_count: u32,
) -> HRESULT {
    edit(shadows, |shadows| {
        let attribute = ShadecastAttribute { data: positions.cast(), stride };
        // SAFETY: the header asks for that many positions.
        Ok(shadows.set_positions(mesh.into(), &unsafe { attribute.read(vertex_count, 1, "positions") }?)?)
    })
}

/// Takes a mesh's vertices from a buffer, such as that of a cloth simulation or of your own skinning. Call it whenever
/// they have changed. It needs level 11_0. The shadows hold a reference to the buffer until the first
/// `shadecast_prepare` after the mesh has stopped using it.
///
/// Vertex n's position is three floats at byte `offset` + n * `stride`, both multiples of 4. All lie between `box_min`
/// and `box_max`, in the mesh's space. The buffer may be of any kind. The next `shadecast_prepare` reads it, so write
/// it before that, and do not leave it mapped. It may be read again later, so put nothing else there while the mesh has
/// it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shadecast_set_vertex_buffer(
    shadows: *mut ShadecastShadows,
    mesh: ShadecastMesh,
    buffer: *mut ID3D11Buffer,
    stride: u32,
    offset: u32,
    box_min: *const f32,
    box_max: *const f32,
) -> HRESULT {
    edit(shadows, |shadows| {
        // SAFETY: the host holds the buffer during the call, and the header asks for vectors of three floats.
        let (buffer, [min, max]) = unsafe { (borrow(buffer, "buffer")?, corners(box_min, box_max)?) };
        Ok(shadows.set_vertex_buffer(mesh.into(), &buffer, offset.into(), stride.into(), min, max)?)
    })
}

/// Adds a mesh that you draw yourself, in `shadecast_render_with`, for vertices that only your shaders know. All of it
/// must stay within this box in the mesh's space. No ray can hit it, so the filters "exact" and "edge" act as "linear"
/// where the box's shadow falls.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shadecast_add_host_mesh(
    shadows: *mut ShadecastShadows,
    box_min: *const f32,
    box_max: *const f32,
    mesh: Option<&mut MaybeUninit<ShadecastMesh>>,
) -> HRESULT {
    edit(shadows, |shadows| {
        // SAFETY: the header asks for vectors of three floats.
        let ([min, max], place) = (unsafe { corners(box_min, box_max) }?, output(mesh, "mesh")?);
        place.write(shadows.add_host_mesh(min, max)?.into());
        Ok(())
    })
}

/// Gives a new box to a mesh that you draw.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shadecast_set_host_bounds(
    shadows: *mut ShadecastShadows,
    mesh: ShadecastMesh,
    box_min: *const f32,
    box_max: *const f32,
) -> HRESULT {
    edit(shadows, |shadows| {
        // SAFETY: the header asks for vectors of three floats.
        let [min, max] = unsafe { corners(box_min, box_max) }?;
        Ok(shadows.set_host_bounds(mesh.into(), min, max)?)
    })
}

/// Frees a mesh that has no casters left.
#[unsafe(no_mangle)]
pub extern "C" fn shadecast_remove_mesh(shadows: *mut ShadecastShadows, mesh: ShadecastMesh) -> HRESULT {
    edit(shadows, |shadows| Ok(shadows.remove_mesh(mesh.into())?))
}
