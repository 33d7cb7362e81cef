//! The library's one object: its settings, its frame, and what shaders need from it.

use std::hash::{DefaultHasher, Hash, Hasher};

use shadecast_core::backend::{Driver, Planner};

use crate::gpu::{self, Gpu, Style};
use crate::shader;
use crate::{Camera, Error, Filter, HostDraw, Notice, Rays, Screen, Settings, Stats};

/// The casters, the lights and their maps.
///
/// A frame is [`prepare`](Self::prepare), [`render`](Self::render), then the host's own passes with
/// [`bind_group`](Self::bind_group). Repeat the three for each camera; they may share one submit.
pub struct Shadows {
    pub(crate) driver: Driver<Gpu>,
}

impl Shadows {
    /// Optional features that the library uses if the device has them: clip distances, to draw many views
    /// in one call, and timestamps, for [`Stats::gpu_time`]. Ask for `adapter.features() & Shadows::FEATURES`.
    pub const FEATURES: wgpu::Features = wgpu::Features::CLIP_DISTANCES.union(wgpu::Features::TIMESTAMP_QUERY);

    /// Shadows with no casters and no lights.
    pub fn new(device: &wgpu::Device, settings: Settings) -> Result<Self, Error> {
        let planner = Planner::new(settings, gpu::capabilities(device))?;
        let gpu = Gpu::new(device, planner.config())?;
        Ok(Self { driver: Driver::new(planner, gpu) })
    }

    /// Moves to a new device, after a loss or for any other reason. The scene and its handles are kept. The
    /// host's pipelines need the new [`bind_group_layout`](Self::bind_group_layout). A mesh with a
    /// [vertex buffer](Self::set_vertex_buffer) goes back to its last positions until it gets a new one.
    pub fn rebuild(&mut self, device: &wgpu::Device) -> Result<(), Error> {
        self.driver.scene.check_fit(&gpu::capabilities(device))?;
        self.driver.replace(Self::new(device, self.settings().clone())?.driver);
        // The device may only seem the same: those of two instances can compare as equal.
        self.driver.forget_buffers();
        Ok(())
    }

    /// The settings as they were asked for.
    pub fn settings(&self) -> &Settings {
        &self.driver.planner.config().settings
    }

    /// Changes the settings from the next [`prepare`](Self::prepare) on. If [`shader_key`](Self::shader_key)
    /// changes with them, the host must build its pipelines again.
    pub fn set_settings(&mut self, settings: Settings) -> Result<(), Error> {
        let before = self.settings().clone();
        let Driver { planner, gpu, .. } = &mut self.driver;
        planner.set_settings(settings)?;
        gpu.configure(planner.config()).or_else(|refusal| planner.set_settings(before).and(Err(refusal)))
    }

    /// Says that the host's shaders call only the `shadecast_screen_` lookups. [`wgsl`](Self::wgsl) then leaves the other two
    /// out, and under [`Rays::Hardware`] the library keeps no BVH of its own. The default is false.
    pub fn set_screen_only(&mut self, is_screen_only: bool) {
        self.driver.planner.set_screen_only(is_screen_only);
    }

    /// Fits the maps to a camera, and works out what must be drawn. After an error the last frame's shadows stay, unless
    /// their memory was given up to make room, or the casters have changed since.
    ///
    /// If the device refuses maps so large, it halves their memory until it does not. It does the same with the
    /// ray-tracing data, and the least important meshes go without. Both give a notice, and last until the settings change. Any other refusal is
    /// [`Error::Refused`], and the next call tries again.
    ///
    /// A browser's WebGPU tells of a refusal or a loss a frame or two late. Until then, work that uses the refused
    /// memory fails validation.
    pub fn prepare(&mut self, device: &wgpu::Device, queue: &wgpu::Queue, camera: &Camera) -> Result<(), Error> {
        self.driver.gpu.check_device(device)?;
        self.driver.prepare(queue, camera)
    }

    /// Records the passes that [`prepare`](Self::prepare) planned. The encoder also uploads the meshes. If it is
    /// dropped and not submitted, the next frame uploads and draws everything again.
    pub fn render(&mut self, encoder: &mut wgpu::CommandEncoder) {
        let mut undrawn = false;
        self.driver.gpu.render(encoder, &mut |_, _, _| undrawn = true);
        self.driver.notices.extend(undrawn.then_some(Notice::HostMeshesUndrawn));
    }

    /// [`render`](Self::render) for a scene with [meshes that the host draws](Self::add_host_mesh). `draw` is called
    /// for each of their casters in each view that it reaches, with the viewport set, and the caster's matrix bound
    /// at `group`. It sets a pipeline and draws.
    ///
    /// The pipeline has no colour target. It takes [`host_wgsl`](Self::host_wgsl),
    /// [`host_bind_group_layout`](Self::host_bind_group_layout) and [`host_depth_state`](Self::host_depth_state).
    /// Culling is its own choice: with none, both sides cast. A `group` past the device's limit is refused, and
    /// nothing is recorded.
    pub fn render_with(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        group: u32,
        mut draw: impl FnMut(&mut wgpu::RenderPass<'_>, &HostDraw),
    ) -> Result<(), Error> {
        self.driver.gpu.check_group(group)?;
        self.driver.gpu.render(encoder, &mut |pass, request, (matrices, offset)| {
            pass.set_bind_group(group, matrices, &[offset]);
            draw(pass, request);
        });
        Ok(())
    }

    /// WGSL for the vertex shader of a mesh that the host draws. It declares the bind group with this number, and
    /// `shadecast_clip_position(position)`, which takes a point in the mesh's space to the shader's
    /// `@builtin(position)`. It may share a module, and a group number, with [`wgsl`](Self::wgsl).
    pub fn host_wgsl(&self, group: u32) -> String {
        shader::host_source(group)
    }

    /// The layout of the group that [`host_wgsl`](Self::host_wgsl) declares.
    pub fn host_bind_group_layout(&self) -> &wgpu::BindGroupLayout {
        &self.driver.gpu.host_layout
    }

    /// The depth format and test of the maps, for pipelines that [`render_with`](Self::render_with) uses.
    pub fn host_depth_state(&self) -> wgpu::DepthStencilState {
        Style::new(self.driver.planner.config()).caster_depth()
    }

    /// Shows the library the depth buffer of the camera last prepared, so that later frames spend their
    /// texels on the surfaces in view. It is optional, except for [`Settings::blur`].
    ///
    /// Call it after [`render`](Self::render) and after the depth is drawn; for a blur, before shading. The
    /// texture needs [`wgpu::TextureUsages::TEXTURE_BINDING`], is cleared to 0 or 1, and may be multisampled,
    /// except on OpenGL, where wgpu cannot read such a texture.
    /// A summary comes back once the device has been polled, with no stall. For one still picture, draw a
    /// frame, wait for it, and draw another.
    pub fn observe_depth(&mut self, encoder: &mut wgpu::CommandEncoder, depth: &wgpu::Texture) -> Result<(), Error> {
        self.driver.gpu.observe_depth(encoder, depth)?;
        self.driver.planner.depth_shown();
        Ok(())
    }

    /// The screen pass: works out every light's shadow at each pixel of the depth buffer, for
    /// `shadecast_screen_visibility` to read. That is faster than casting rays from the host's shader, and leaves that
    /// shader its registers. It takes the place of [`observe_depth`](Self::observe_depth).
    ///
    /// Call it after [`render`](Self::render) and after the depth is drawn, and ask for
    /// [`bind_group`](Self::bind_group) again before shading. It may be called again for another jitter. Where
    /// there is [no such pass](Self::has_screen_pass) it only observes the depth, and the same shaders still work.
    pub fn trace_screen<'a>(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        screen: impl Into<Screen<'a>>,
    ) -> Result<(), Error> {
        let screen = screen.into();
        self.driver.trace_screen(gpu::depth_info(&screen)?, |gpu, _, plan| gpu.trace_screen(encoder, &screen, plan))
    }

    /// WGSL to put before the host's own, which declares the bind group with this number and these functions.
    /// Every name in it starts with `shadecast`, in some case.
    ///
    /// | Function | Result |
    /// |---|---|
    /// | `shadecast_visibility(light, position, normal)` | The lit share of the pixel: 1 for lit, 0 for shadow. `normal` is the one that you shade with, smooth or flat, before any normal map. It is on the side being shaded, and of any length. |
    /// | `shadecast_transmittance(…)` | The same as a `vec3f`, in the colour of any glass. The visibility is its mean. |
    /// | `shadecast_screen_visibility(light, pixel, position, normal)`, `shadecast_screen_transmittance(…)` | The same two from [`trace_screen`](Self::trace_screen), for a surface that is in the depth buffer. `pixel` is the `xy` of `@builtin(position)`. |
    /// | `shadecast_debug_view(light, position)` | The cascade or face in use, or -1. |
    /// | `shadecast_debug_texel(light, position)` | A texel's longer side there, in world units. |
    /// | `shadecast_debug_traced(light, position, normal)` | Whether a ray is cast there. |
    /// | `shadecast_debug_map(light, uv)` | The light's maps side by side: 0 near, 1 far, negative for none. |
    /// | `shadecast_debug_tile(light, slot, uv)` | The same for one of [`maps`](Self::maps). |
    pub fn wgsl(&self, group: u32) -> String {
        self.wgsl_at(group, 0)
    }

    /// [`wgsl`](Self::wgsl) for a host that adds the library's entries to a group of its own.
    pub fn wgsl_at(&self, group: u32, first_binding: u32) -> String {
        shader::lookup_source(self.driver.planner.config().lookup, group, first_binding)
    }

    /// A number that changes when [`wgsl`](Self::wgsl), the layout or [`host_depth_state`](Self::host_depth_state)
    /// does, to key the host's pipelines by. Only these change it: the settings,
    /// [`set_screen_only`](Self::set_screen_only), and the first [glass](crate::MeshSource::with_glass),
    /// [volume](crate::MeshSource::with_volume) or [vertex alpha](crate::MeshSource::with_vertex_colors), or a
    /// [`warm_up`](Self::warm_up) that announces one.
    pub fn shader_key(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        (self.driver.planner.config().lookup, self.host_depth_state()).hash(&mut hasher);
        hasher.finish()
    }

    /// The layout of [`bind_group`](Self::bind_group), for fragment and compute shaders. Of the settings, only
    /// [`Settings::point_maps`] and [`Settings::profile`] change it.
    pub fn bind_group_layout(&self) -> &wgpu::BindGroupLayout {
        &self.driver.gpu.bindings.layout
    }

    /// The maps of the camera last prepared. Ask for it again after each [`prepare`](Self::prepare).
    ///
    /// On a browser's WebGPU the library destroys the maps that it has replaced. Record passes that use this in the
    /// encoder given to [`render`](Self::render), or submit them before returning to the event loop.
    pub fn bind_group(&self) -> &wgpu::BindGroup {
        &self.driver.gpu.bound.group
    }

    /// The entries of [`bind_group_layout`](Self::bind_group_layout), numbered from `first_binding`.
    pub fn layout_entries(&self, first_binding: u32) -> Vec<wgpu::BindGroupLayoutEntry> {
        self.driver.gpu.bindings.layout_entries(first_binding)
    }

    /// The entries of [`bind_group`](Self::bind_group), numbered from `first_binding`.
    pub fn bind_group_entries(&self, first_binding: u32) -> Vec<wgpu::BindGroupEntry<'_>> {
        self.driver.gpu.bindings.entries(&self.driver.gpu.bound.resources, first_binding)
    }
}

shadecast_core::driver_methods!();

// Hosts keep it where their other threads can reach it.
const _: fn(&Shadows) -> &dyn wgpu::WasmNotSendSync = |shadows| shadows;
