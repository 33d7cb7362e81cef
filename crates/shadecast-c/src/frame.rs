//! The calls of one frame, up to the host's shading.

use std::ffi::c_void;

use shadecast_d3d11::{Camera, Screen, WarmUp};
use windows::core::HRESULT;

use crate::com::{ID3D11DeviceContext, ID3D11ShaderResourceView, borrow};
use crate::handles::{ShadecastCaster, ShadecastMesh};
use crate::memory::{Matrix, growable, known_flags, read, value};
use crate::result::{Failure, Result};
use crate::shadows::{ShadecastShadows, edit, with_state};
use crate::texts::Texts;

/// The view that shadows are fitted to. Only the size and the two matrices are needed.
#[repr(C)]
pub struct ShadecastCameraDesc {
    /// The structure's `sizeof`.
    pub struct_size: u32,
    /// Tells one camera from another, so that each keeps its own maps from frame to frame. One is in use until 240
    /// calls of `shadecast_prepare` have passed without it.
    pub id: u32,
    /// The viewport's width in pixels. If it or the height is 0, the frame is skipped and everything is lit.
    pub width: u32,
    /// The viewport's height in pixels.
    pub height: u32,
    /// The view matrix, left-handed or right-handed.
    pub view_from_world: *const f32,
    /// The projection: perspective or orthographic, with depth from 0 to 1, forward or reversed, and a finite or
    /// infinite far plane.
    pub clip_from_view: *const f32,
    /// For renderers that work relative to the camera: the view matrix and the positions that shaders pass are measured
    /// from this world position. Casters and lights stay in world space.
    pub origin: [f32; 3],
    /// This camera's share of the budget, relative to those of the others in use. 0 means 1.
    pub share: f32,
    /// The layers whose casters throw no shadow in this camera's picture, as bits.
    pub ignored_layers: u32,
    /// Must be 0.
    pub reserved: u32,
}
growable!(ShadecastCameraDesc, reserved);

/// # Safety
/// `camera` is null or of the size that it states, and each of its matrices is null or whole.
unsafe fn read_camera(camera: *const ShadecastCameraDesc) -> Result<Camera> {
    // SAFETY: the caller's promise.
    let (desc, view, projection): (_, Matrix, Matrix) = unsafe {
        let desc = read(camera, "camera")?;
        let view = value(desc.view_from_world, "camera->view_from_world")?;
        let projection = value(desc.clip_from_view, "camera->clip_from_view")?;
        (desc, view, projection)
    };
    known_flags(desc.reserved, 0, "camera->reserved")?;
    let camera = Camera::new(view, projection, [desc.width, desc.height]).with_origin(desc.origin).with_id(desc.id);
    Ok(camera.with_layers(!desc.ignored_layers).with_share(if desc.share == 0.0 { 1.0 } else { desc.share }))
}

/// Fits the maps to a camera, works out what must be drawn, and uploads it. Changes to the scene show from here on. If
/// the device refuses memory, it tries half as much, with a notice. A lost device gives DXGI_ERROR_DEVICE_REMOVED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shadecast_prepare(
    shadows: *mut ShadecastShadows,
    context: *mut ID3D11DeviceContext,
    camera: *const ShadecastCameraDesc,
) -> HRESULT {
    with_state(shadows, |state| {
        // SAFETY: the host holds the context during the call, and the header asks for the camera described.
        let (context, camera) = unsafe { (borrow(context, "context")?, read_camera(camera)?) };
        state.edit()?.prepare(&context, &camera)?;
        state.texts = Texts::default();
        Ok(())
    })
}

/// Draws the maps that `shadecast_prepare` planned.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shadecast_render(
    shadows: *mut ShadecastShadows,
    context: *mut ID3D11DeviceContext,
) -> HRESULT {
    // SAFETY: the host holds the context during the call.
    edit(shadows, |shadows| Ok(shadows.render(&*unsafe { borrow(context, "context") }?)?))
}

/// A request that you draw one of your own casters into one view. Later versions may add fields at its end.
#[repr(C)]
pub struct ShadecastHostDraw {
    /// The structure's `sizeof` in the library.
    pub struct_size: u32,
    /// Always 0.
    pub reserved: u32,
    /// The mesh to draw.
    pub mesh: ShadecastMesh,
    /// The caster that places it.
    pub caster: ShadecastCaster,
    /// The matrix from the mesh's space to clip space. It includes the caster's matrix.
    pub clip_from_mesh: [f32; 16],
}

/// Draws one caster. The target, viewport and depth test are set, no face is culled, and there is no geometry or pixel
/// shader.
///
/// The callback sets its input, its constants and a vertex shader that applies `draw->clip_from_mesh`, and may add a
/// pixel shader that discards. It must not leave a tessellation shader, a predicate or another target bound. It must
/// return, and not throw. Calls that it makes on these shadows are refused.
pub type ShadecastDrawCallback = Option<unsafe extern "C" fn(user: *mut c_void, draw: *const ShadecastHostDraw)>;

/// `shadecast_render` for a scene with meshes that you draw. `callback` is called for each of their casters in each
/// view that it reaches. It is given `user`, which may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shadecast_render_with(
    shadows: *mut ShadecastShadows,
    context: *mut ID3D11DeviceContext,
    callback: ShadecastDrawCallback,
    user: *mut c_void,
) -> HRESULT {
    edit(shadows, |shadows| {
        // SAFETY: the host holds the context during the call.
        let context = unsafe { borrow(context, "context") }?;
        let callback = callback.ok_or_else(|| Failure::null("callback"))?;
        Ok(shadows.render_with(&context, |draw| {
            let draw = ShadecastHostDraw {
                struct_size: size_of::<ShadecastHostDraw>() as u32,
                reserved: 0,
                mesh: draw.mesh.into(),
                caster: draw.caster.into(),
                clip_from_mesh: bytemuck::cast(draw.clip_from_mesh),
            };
            // SAFETY: the request outlives the call, and the header asks for a callback that returns.
            unsafe { callback(user, &raw const draw) }
        })?)
    })
}

/// Shows the library the depth buffer of the camera last prepared, so that later frames spend their texels on the
/// surfaces in view. It is optional, except for the setting "blur", and does nothing at level 9.
///
/// Call it after the maps and the depth are drawn; for a blur, before shading. The buffer is cleared to 0 or 1, may be
/// multisampled, and may still be bound as a target. For one still picture, draw a frame, wait for it, and draw
/// another.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shadecast_observe_depth(
    shadows: *mut ShadecastShadows,
    context: *mut ID3D11DeviceContext,
    depth: *mut ID3D11ShaderResourceView,
) -> HRESULT {
    edit(shadows, |shadows| {
        // SAFETY: the host holds both during the call.
        let (context, depth) = unsafe { (borrow(context, "context")?, borrow(depth, "depth")?) };
        Ok(shadows.observe_depth(&context, &depth)?)
    })
}

/// For `ShadecastScreenDesc::flags`: every triangle is shaded flat, so each casts its own shadow. By default a gentle bend is
/// taken for a smooth-shaded surface, and the shadows of its facets are left out.
pub const SHADECAST_SCREEN_FLAT_SHADING: u32 = 1;

/// What the screen pass reads. Only `depth` is needed.
#[repr(C)]
pub struct ShadecastScreenDesc {
    /// The structure's `sizeof`.
    pub struct_size: u32,
    /// Must be 0.
    pub reserved: u32,
    /// The depth buffer, as `shadecast_observe_depth` takes it, with a texel for each of the camera's pixels. Shadows
    /// are as precise as its depths are, so reversed 32-bit floats are best.
    pub depth: *mut ID3D11ShaderResourceView,
    /// Tells smooth surfaces from flat ones pixel by pixel. It has four channels of floats, one sample, and the depth
    /// buffer's size. Each texel is the normal that the lookups get, and a w that is 0 where the triangle is shaded flat.
    pub smooth_normals: *mut ID3D11ShaderResourceView,
    /// The top left pixel of the camera's viewport, where that is only a part of the buffer.
    pub corner: [u32; 2],
    /// How far the picture was moved from where the camera's matrices put it, in pixels to the right and down.
    pub jitter: [f32; 2],
    /// Any of SHADECAST_SCREEN_*.
    pub flags: u32,
    /// Must be 0.
    pub also_reserved: u32,
}
growable!(ShadecastScreenDesc, jitter);

/// The screen pass: works out every light's shadow at each pixel of the depth buffer, for HLSL's
/// `shadecast_screen_visibility` to read. It takes the place of `shadecast_observe_depth`. Call it after the maps and
/// the depth are drawn, and before `shadecast_bind`. Below level 11_0 it only observes the depth, and the same shaders
/// still work from 10_0 on.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shadecast_trace_screen(
    shadows: *mut ShadecastShadows,
    context: *mut ID3D11DeviceContext,
    screen: *const ShadecastScreenDesc,
) -> HRESULT {
    edit(shadows, |shadows| {
        // SAFETY: the host holds the context during the call, and the header asks for a structure of its stated size.
        let (context, desc) = unsafe { (borrow(context, "context")?, read(screen, "screen")?) };
        known_flags(desc.reserved, 0, "screen->reserved")?;
        known_flags(desc.also_reserved, 0, "screen->also_reserved")?;
        known_flags(desc.flags, SHADECAST_SCREEN_FLAT_SHADING, "screen->flags")?;
        // SAFETY: the host holds the views during the call.
        let (depth, normals) = unsafe {
            (borrow(desc.depth, "screen->depth")?, borrow(desc.smooth_normals, "screen->smooth_normals").ok())
        };
        let screen = Screen::new(&*depth).with_corner(desc.corner).with_jitter(desc.jitter);
        let screen = normals.as_deref().map_or(screen, |normals| screen.with_smooth_normals(normals));
        let screen = if desc.flags & SHADECAST_SCREEN_FLAT_SHADING != 0 { screen.with_flat_shading() } else { screen };
        Ok(shadows.trace_screen(&context, screen)?)
    })
}

/// For `shadecast_warm_up`: glass, a volume or vertex alpha may come. From then on the scene counts as having glass, at
/// the same cost, so the first pane changes no shader. Get your own shaders' HLSL afterwards.
pub const SHADECAST_WARM_UP_GLASS: u32 = 1;

/// Creates every shader of the library's that frames may need under the present settings, so that none stalls on one. Call
/// it while loading, and again after a change of the settings or of the device. `depth_samples` is the samples in each
/// pixel of your depth buffer, or 0 if the library is never shown one. `flags` is any of SHADECAST_WARM_UP_*.
#[unsafe(no_mangle)]
pub extern "C" fn shadecast_warm_up(shadows: *mut ShadecastShadows, depth_samples: u32, flags: u32) -> HRESULT {
    edit(shadows, |shadows| {
        known_flags(flags, SHADECAST_WARM_UP_GLASS, "flags")?;
        let expected = WarmUp::new().with_depth_samples(depth_samples);
        Ok(shadows.warm_up(if flags & SHADECAST_WARM_UP_GLASS != 0 { expected.with_volumes() } else { expected })?)
    })
}

/// Forgets all that earlier frames have left: the maps, how they were fitted, and which casters move. What follows then
/// depends on the scene alone, as frames that are rendered on several machines must.
#[unsafe(no_mangle)]
pub extern "C" fn shadecast_forget_frames(shadows: *mut ShadecastShadows) -> HRESULT {
    edit(shadows, |shadows| {
        shadows.forget_frames();
        Ok(())
    })
}
