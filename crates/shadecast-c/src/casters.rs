//! Adding, changing and removing casters.

use std::mem::MaybeUninit;

use windows::core::{BOOL, HRESULT};

use crate::handles::{ShadecastCaster, ShadecastMesh};
use crate::memory::{Matrix, array, output, value};
use crate::shadows::{ShadecastShadows, edit};

/// Places a mesh in the world. The matrix is affine, and may mirror, shear or flatten.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shadecast_add_caster(
    shadows: *mut ShadecastShadows,
    mesh: ShadecastMesh,
    world_from_mesh: *const f32,
    caster: Option<&mut MaybeUninit<ShadecastCaster>>,
) -> HRESULT {
    edit(shadows, |shadows| {
        // SAFETY: the header asks for a matrix of 16 floats.
        let matrix: Matrix = unsafe { value(world_from_mesh, "world_from_mesh") }?;
        output(caster, "caster")?.write(shadows.add_caster(mesh.into(), matrix)?.into());
        Ok(())
    })
}

/// Moves a caster. Giving the matrix that it has already redraws nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shadecast_set_transform(
    shadows: *mut ShadecastShadows,
    caster: ShadecastCaster,
    world_from_mesh: *const f32,
) -> HRESULT {
    edit(shadows, |shadows| {
        // SAFETY: the header asks for a matrix of 16 floats.
        let matrix: Matrix = unsafe { value(world_from_mesh, "world_from_mesh") }?;
        Ok(shadows.set_transform(caster.into(), matrix)?)
    })
}

/// Hides or shows a caster. Casters start out visible.
#[unsafe(no_mangle)]
pub extern "C" fn shadecast_set_visible(
    shadows: *mut ShadecastShadows,
    caster: ShadecastCaster,
    visible: BOOL,
) -> HRESULT {
    edit(shadows, |shadows| Ok(shadows.set_visible(caster.into(), visible.as_bool())?))
}

/// Puts a caster on these layers, as bits. It throws a shadow only if it is on one that the light does not ignore, and
/// on one that the camera does not. It starts out with bit 0 alone.
#[unsafe(no_mangle)]
pub extern "C" fn shadecast_set_layers(
    shadows: *mut ShadecastShadows,
    caster: ShadecastCaster,
    layers: u32,
) -> HRESULT {
    edit(shadows, |shadows| Ok(shadows.set_layers(caster.into(), layers)?))
}

/// Poses one caster of a mesh with a skin, with a matrix for each of its joints. Each is affine, and takes the rest
/// pose to the mesh's space: it includes the inverse bind matrix, and not the caster's own. They start out as
/// identities.
///
/// At level 11_0 the device skins the vertices and refits the BVH. Below it, `shadecast_prepare` does so on the CPU.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shadecast_set_joints(
    shadows: *mut ShadecastShadows,
    caster: ShadecastCaster,
    matrices: *const f32,
    joint_count: u32,
) -> HRESULT {
    edit(shadows, |shadows| {
        // SAFETY: the header asks for that many matrices.
        let matrices: Vec<Matrix> = unsafe { array(matrices.cast(), joint_count, "matrices") }?;
        Ok(shadows.set_joints(caster.into(), matrices)?)
    })
}

/// Gives one caster a weight for each of its mesh's morph targets. They start out as 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shadecast_set_morph_weights(
    shadows: *mut ShadecastShadows,
    caster: ShadecastCaster,
    weights: *const f32,
    morph_target_count: u32,
) -> HRESULT {
    edit(shadows, |shadows| {
        // SAFETY: the header asks for that many weights.
        let weights = unsafe { array(weights.cast(), morph_target_count, "weights") }?;
        Ok(shadows.set_morph_weights(caster.into(), &weights)?)
    })
}

/// Removes a caster, and keeps its mesh.
#[unsafe(no_mangle)]
pub extern "C" fn shadecast_remove_caster(shadows: *mut ShadecastShadows, caster: ShadecastCaster) -> HRESULT {
    edit(shadows, |shadows| Ok(shadows.remove_caster(caster.into())?))
}
