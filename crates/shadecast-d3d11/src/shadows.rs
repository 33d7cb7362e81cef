//! The library's one object: its settings, its frame, and what shaders need from it.

use std::hash::{DefaultHasher, Hash, Hasher};

use shadecast_core::backend::{Planner, Scene, Shortage, Step};
use windows::Win32::Graphics::Direct3D11::{ID3D11Device, ID3D11DeviceContext, ID3D11ShaderResourceView};

use crate::gpu::{self, Device, Gpu, HostBuffers};
use crate::{
    Bias, Bound, Camera, Depth, Error, Filter, HostDraw, Notice, Profile, Rays, Screen, Settings, Stats, level, shaders,
};

/// The casters, the lights and their maps.
///
/// A frame is [`prepare`](Self::prepare), [`render`](Self::render), then the host's own draws while
/// [`bind`](Self::bind)'s result lives. Repeat the three for each camera. Each takes the immediate context.
pub struct Shadows {
    pub(crate) scene: Scene,
    pub(crate) planner: Planner,
    /// As asked for. The planner's have the device's profile.
    settings: Settings,
    pub(crate) gpu: Gpu,
    pub(crate) host_buffers: HostBuffers,
    stats: Stats,
    notices: Vec<Notice>,
}

impl Shadows {
    /// Shadows with no casters and no lights, at the lower of the device's feature level and [`Settings::profile`].
    ///
    /// At level 9, a driver that does not say whether it has shadows is tried with two draws, which this waits
    /// for. A device below 10_0 that lacks them gives [`Error::NoShadowSupport`].
    pub fn new(device: &ID3D11Device, settings: Settings) -> Result<Self, Error> {
        let device = Device::new(device)?;
        device.check_alive()?;
        let mut resolved = settings.clone();
        resolved.profile = level::profile(&device, settings.profile);
        let model = level::shader_model(&device, resolved.profile)?;
        let capabilities = level::capabilities(&device, resolved.profile, settings.depth)?;
        let planner = Planner::new(resolved, capabilities)?;
        let gpu = Gpu::new(device, planner.allowed().settings.profile, model)?;
        let notices = planner.config().notices().collect();
        Ok(Self {
            scene: Scene::default(),
            planner,
            settings,
            gpu,
            host_buffers: HostBuffers::new(),
            stats: Stats::default(),
            notices,
        })
    }

    /// Moves to a new device, after a loss or for any other reason. The scene and its handles are kept. A mesh with a
    /// [vertex buffer](Self::set_vertex_buffer) goes back to its last positions until it gets a new one.
    pub fn rebuild(&mut self, device: &ID3D11Device) -> Result<(), Error> {
        self.start_over(device, self.settings.clone())?;
        self.host_buffers.drain().for_each(|(mesh, _)| self.scene.forget_buffer(mesh));
        Ok(())
    }

    fn start_over(&mut self, device: &ID3D11Device, settings: Settings) -> Result<(), Error> {
        let mut rebuilt = Self::new(device, settings)?;
        rebuilt.planner.follow(&self.scene);
        let (scene, host_buffers) = (std::mem::take(&mut self.scene), std::mem::take(&mut self.host_buffers));
        *self = Self { scene, host_buffers, ..rebuilt };
        Ok(())
    }

    /// Forgets all that earlier frames have left: the maps, how they were fitted, and which casters move. What follows
    /// then depends on the scene alone, as frames that are rendered on several machines must. Meshes stay on the device.
    pub fn forget_frames(&mut self) {
        self.planner.forget_frames(&mut self.scene);
        self.gpu.forget_frames();
    }

    /// The settings as they were asked for.
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// Changes the settings. Everything is lit until the next [`prepare`](Self::prepare). If
    /// [`shader_key`](Self::shader_key) changes with them, the host needs other shaders.
    pub fn set_settings(&mut self, settings: Settings) -> Result<(), Error> {
        if settings == self.settings {
            return Ok(());
        }
        if (settings.profile, settings.depth) != (self.settings.profile, self.settings.depth) {
            return self.start_over(&self.gpu.device.raw.clone(), settings);
        }
        let mut resolved = settings.clone();
        resolved.profile = self.profile();
        self.planner.set_settings(resolved)?;
        self.withdraw();
        (self.settings, self.notices) = (settings, self.planner.config().notices().collect());
        Ok(())
    }

    /// The profile in use. It is never [`Profile::Auto`].
    pub fn profile(&self) -> Profile {
        self.planner.config().settings.profile
    }

    /// The filter in use. It is never [`Filter::Auto`].
    pub fn filter(&self) -> Filter {
        self.planner.config().filter
    }

    /// Where rays are cast: [`Rays::Screen`] or [`Rays::Inline`]. It is inline from the second frame of a host that has never
    /// called [`trace_screen`](Self::trace_screen).
    pub fn rays(&self) -> Rays {
        self.planner.rays()
    }

    /// Whether the device and the settings let [`trace_screen`](Self::trace_screen) cast rays, so that a depth prepass pays.
    pub fn has_screen_pass(&self) -> bool {
        self.planner.allowed().has_screen_pass()
    }

    /// The maps' precision. It is never [`Depth::Auto`].
    pub fn depth(&self) -> Depth {
        self.planner.config().depth
    }

    /// Fits the maps to a camera, works out what must be drawn, and uploads it. If the device refuses maps so
    /// large, it halves their memory until it does not, with a notice. It does the same with the ray-tracing data, and
    /// the least important meshes go without.
    pub fn prepare(&mut self, context: &ID3D11DeviceContext, camera: &Camera) -> Result<(), Error> {
        self.gpu.device.check(context)?;
        self.gpu.device.check_alive()?;
        self.gpu.depth_grids().into_iter().for_each(|grid| self.planner.observe(grid));
        self.host_buffers.retain(|mesh, _| self.scene.reads_buffer(*mesh));
        loop {
            // A camera that is refused must leave the last frame bound.
            if self.gpu.has_undrawn_frame() {
                self.withdraw();
            }
            let Some(plan) = self.planner.plan(&mut self.scene, camera)? else {
                self.withdraw();
                self.stats = Stats::default();
                return Ok(());
            };
            let executed = self.gpu.execute_steps(&plan, &self.host_buffers);
            let are_steps_lost = executed.is_err();
            let error = match executed.and_then(|()| self.gpu.prepare(&self.scene, &plan)) {
                Ok(stats) => {
                    (self.stats, self.notices) = (stats, plan.notices);
                    return Ok(());
                }
                Err(error) => error,
            };
            let shortage = match error {
                Error::Refused { what: gpu::MAP, .. } => Some(Shortage::Maps { map_bytes: plan.stats.map_bytes }),
                Error::Refused { what: gpu::GEOMETRY, .. } => {
                    plan.steps.iter().find_map(Step::geometry_rows).map(|rows| Shortage::Geometry { rows })
                }
                _ => None,
            };
            self.planner.discard(camera.id());
            if are_steps_lost {
                self.planner.steps_lost();
            }
            if !shortage.is_some_and(|shortage| self.planner.refused(shortage)) {
                return Err(error);
            }
        }
    }

    /// Leaves everything lit until the next `prepare`, and tells the planner of a frame that was never drawn.
    fn withdraw(&mut self) {
        if let Some(camera) = self.gpu.withdraw() {
            self.planner.discard(camera);
        }
    }

    /// Draws the maps that [`prepare`](Self::prepare) planned, and puts the context's state back.
    pub fn render(&mut self, context: &ID3D11DeviceContext) -> Result<(), Error> {
        let mut undrawn = false;
        self.render_with(context, |_| undrawn = true)?;
        self.notices.extend(undrawn.then_some(Notice::HostMeshesUndrawn));
        Ok(())
    }

    /// [`render`](Self::render) for a scene with [meshes that the host draws](Self::add_host_mesh). `draw` is called
    /// for each of their casters in each view that it reaches. The target, viewport and depth test are set,
    /// no face is culled, and there is no geometry or pixel shader.
    ///
    /// In each call `draw` sets its input, its constants and a vertex shader that applies
    /// [`HostDraw::clip_from_mesh`], and draws. It may add a pixel shader that discards. It must not leave a
    /// tessellation shader, a predicate or another target bound.
    pub fn render_with(&mut self, context: &ID3D11DeviceContext, mut draw: impl FnMut(&HostDraw)) -> Result<(), Error> {
        self.gpu.device.check(context)?;
        self.gpu.render(self.planner.config(), &mut draw);
        Ok(())
    }

    /// Shows the library the depth buffer of the camera last prepared, so that later frames spend their texels
    /// on the surfaces in view. It is optional, except for [`Settings::blur`], and does nothing at level 9.
    ///
    /// Call it after [`render`](Self::render) and after the depth is drawn; for a blur, before shading. The buffer
    /// is cleared to 0 or 1, may be multisampled, and may still be bound as a target. A summary comes back with no
    /// stall. For one still picture, draw a frame, wait for it, and draw another.
    pub fn observe_depth(
        &mut self,
        context: &ID3D11DeviceContext,
        depth: &ID3D11ShaderResourceView,
    ) -> Result<(), Error> {
        self.gpu.device.check(context)?;
        self.gpu.observe_depth(self.planner.config(), depth)?;
        self.planner.depth_shown();
        Ok(())
    }

    /// The screen pass, from level 11_0: works out every light's shadow at each pixel of the depth buffer, for
    /// `shadecast_screen_visibility` to read. It takes the place of [`observe_depth`](Self::observe_depth).
    ///
    /// Call it after [`render`](Self::render) and after the depth is drawn, and [`bind`](Self::bind) after it. Where
    /// [`rays`](Self::rays) is [`Rays::Inline`] it only observes the depth, and the same shaders still work.
    pub fn trace_screen<'a>(
        &mut self,
        context: &ID3D11DeviceContext,
        screen: impl Into<Screen<'a>>,
    ) -> Result<(), Error> {
        self.gpu.device.check(context)?;
        let screen = screen.into();
        let (depth, Some(camera)) = (gpu::depth_info(&self.gpu.device, &screen)?, self.gpu.camera()) else {
            return Ok(());
        };
        let Some(plan) = self.planner.plan_screen(&camera, depth, !self.gpu.has_undrawn_frame())? else {
            // The summary cannot read a part of a buffer.
            return if depth.size == camera.size() { self.observe_depth(context, screen.depth) } else { Ok(()) };
        };
        self.gpu.trace_screen(self.planner.config(), &screen, &plan)?;
        plan.report(&mut self.stats, &mut self.notices);
        Ok(())
    }

    /// Binds the maps of the camera last prepared, until the result is dropped. Its slots then hold again what
    /// they held before.
    pub fn bind(&self, context: &ID3D11DeviceContext) -> Result<Bound<'_>, Error> {
        self.gpu.device.check(context)?;
        Ok(Bound::new(&self.gpu, self.planner.config()))
    }

    /// HLSL to put before the host's own. Every name in it starts with `shadecast`, in some case. It takes the
    /// registers `b12`, `b13`, `t7` to `t12`, `s7` and `s8`, and the semantics `TEXCOORD4` to `TEXCOORD7`.
    ///
    /// | Function | From level | Result |
    /// |---|---|---|
    /// | `shadecast_project(position, normal)` | 9_1 | `ShadecastVaryings`, for the vertex shader to pass on. `normal` is the one that you shade with, on the side being shaded. At level 9 it must be of unit length. |
    /// | `shadecast_visibility(varyings)` | 9_1 | The share of its light that a pass of [`Bound::for_each_pass`] adds. |
    /// | `shadecast_visibility(light, position, normal)` | 10_0 | The lit share of the pixel, from 0 to 1, for any light in any draw. |
    /// | `shadecast_transmittance(…)` | as above | Either of those as a `float3`, in the colour of any glass. The visibility is its mean. |
    /// | `shadecast_screen_visibility(light, pixel, position, normal)`, `shadecast_screen_transmittance(…)` | 10_0 | The same from [`trace_screen`](Self::trace_screen), for a surface that is in the depth buffer. `pixel` is the `xy` of `SV_Position`. |
    ///
    /// It defines `SHADECAST_SCREEN` as 1 where [`has_screen_pass`](Self::has_screen_pass) says so.
    pub fn hlsl(&self) -> String {
        let screen = self.planner.allowed().has_screen_pass().then_some(("SHADECAST_SCREEN", "1"));
        let glass = self.planner.for_source().shades_glass().then_some(("SHADECAST_GLASS", "1"));
        shaders::source(&["shadecast"], &Vec::from_iter(self.defines().into_iter().chain(glass).chain(screen)))
    }

    /// Whether [`hlsl`](Self::hlsl) also defines `SHADECAST_GLASS` as 1. The first [glass](crate::MeshSource::with_glass) or
    /// [vertex alpha](crate::MeshSource::with_vertex_colors) can turn it on.
    pub fn has_glass(&self) -> bool {
        self.planner.allowed().shades_glass()
    }

    /// The defines in [`hlsl`](Self::hlsl), to pick among variants of `hlsl/shadecast.hlsl` compiled ahead of time.
    /// See also [`has_glass`](Self::has_glass).
    pub fn defines(&self) -> [(&'static str, &'static str); 4] {
        let config = self.planner.allowed();
        let level = match self.profile() {
            profile if profile.is_level_9() => "90",
            profile if profile.gathers() => "101",
            _ => "100",
        };
        let filter = match config.inline_filter() {
            Filter::Point => "SHADECAST_POINT",
            Filter::Pcf => "SHADECAST_PCF",
            Filter::Edge => "SHADECAST_EDGE",
            Filter::Soft => "SHADECAST_SOFT",
            Filter::Exact => "SHADECAST_EXACT",
            _ => "SHADECAST_LINEAR",
        };
        let bias = match config.settings.bias {
            Bias::Angle => "SHADECAST_ANGLE_BIAS",
            Bias::Fixed { .. } => "SHADECAST_FIXED_BIAS",
            _ => "SHADECAST_AUTO_BIAS",
        };
        let blur = if config.blurs() { "1" } else { "0" };
        [("SHADECAST_LEVEL", level), ("SHADECAST_FILTER", filter), ("SHADECAST_BIAS", bias), ("SHADECAST_BLUR", blur)]
    }

    /// What to compile [`hlsl`](Self::hlsl) for, after `vs_` or `ps_`: `4_0_level_9_1`, `4_0_level_9_3`, `4_0` or
    /// `4_1`. A higher model that the device has will do too.
    pub fn shader_model(&self) -> &'static str {
        self.gpu.model
    }

    /// A number that changes when [`hlsl`](Self::hlsl) or [`shader_model`](Self::shader_model) does, to key the
    /// host's shaders by.
    pub fn shader_key(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        (self.defines(), self.has_glass(), self.has_screen_pass(), self.shader_model()).hash(&mut hasher);
        hasher.finish()
    }

    /// The work and memory of the last [`prepare`](Self::prepare). It has no [`Stats::gpu_time`].
    pub fn stats(&self) -> Stats {
        self.stats
    }

    /// What the device or the budget forced lower, as of the last [`prepare`](Self::prepare).
    pub fn notices(&self) -> &[Notice] {
        &self.notices
    }
}

// It can move to a render thread. The context that its calls take serves one thread at a time.
const _: fn(&Shadows) -> &(dyn Send + Sync) = |shadows| shadows;

impl std::fmt::Debug for Shadows {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Shadows").field("settings", &self.settings).field("stats", &self.stats).finish_non_exhaustive()
    }
}
