//! The library's one object: its settings, its frame, and what shaders need from it.

use std::hash::{DefaultHasher, Hash, Hasher};

use shadecast_core::backend::{Backend, BiasKind, Config, Driver, Planner};
use windows::Win32::Graphics::Direct3D11::{ID3D11Device, ID3D11DeviceContext, ID3D11ShaderResourceView};

use crate::gpu::{self, Device, Gpu};
use crate::{
    Bound, Camera, Depth, Error, Filter, HostDraw, Notice, Profile, Rays, Screen, Settings, Stats, level, shaders,
};

/// The casters, the lights and their maps.
///
/// A frame is [`prepare`](Self::prepare), [`render`](Self::render), then the host's own draws while
/// [`bind`](Self::bind)'s result lives. Repeat the three for each camera. Each takes the immediate context.
pub struct Shadows {
    pub(crate) driver: Driver<Gpu>,
    /// The settings as they were asked for. The planner's have the device's profile.
    settings: Settings,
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
        let gpu = Gpu::new(device, planner.config().tier, model)?;
        Ok(Self { driver: Driver::new(planner, gpu), settings })
    }

    /// Moves to a new device, after a loss or for any other reason. The scene and its handles are kept. A mesh with a
    /// [vertex buffer](Self::set_vertex_buffer) goes back to its last positions until it gets a new one.
    pub fn rebuild(&mut self, device: &ID3D11Device) -> Result<(), Error> {
        self.driver.replace(Self::new(device, self.settings.clone())?.driver);
        self.driver.forget_buffers();
        Ok(())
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
            self.driver.replace(Self::new(&self.driver.gpu.device.raw, settings.clone())?.driver);
        } else {
            let mut resolved = settings.clone();
            resolved.profile = self.profile();
            self.driver.planner.set_settings(resolved)?;
            self.driver.gpu.skip_frame();
            self.driver.notices.clone_from(&self.driver.planner.config().lowered);
        }
        self.settings = settings;
        Ok(())
    }

    /// The profile in use. It is never [`Profile::Auto`].
    pub fn profile(&self) -> Profile {
        self.driver.planner.config().settings.profile
    }

    /// The maps' precision. It is never [`Depth::Auto`].
    pub fn depth(&self) -> Depth {
        self.driver.planner.config().depth
    }

    /// Fits the maps to a camera, works out what must be drawn, and uploads it. If the device refuses maps so
    /// large, it halves their memory until it does not, with a notice. It does the same with the ray-tracing data, and
    /// the least important meshes go without.
    pub fn prepare(&mut self, context: &ID3D11DeviceContext, camera: &Camera) -> Result<(), Error> {
        self.driver.gpu.device.check(context)?;
        self.driver.prepare(&(), camera)
    }

    /// Draws the maps that [`prepare`](Self::prepare) planned, and puts the context's state back.
    pub fn render(&mut self, context: &ID3D11DeviceContext) -> Result<(), Error> {
        let mut undrawn = false;
        self.render_with(context, |_| undrawn = true)?;
        self.driver.notices.extend(undrawn.then_some(Notice::HostMeshesUndrawn));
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
        self.driver.gpu.device.check(context)?;
        self.driver.gpu.render(self.driver.planner.config(), &mut draw);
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
        self.driver.gpu.device.check(context)?;
        self.driver.gpu.observe_depth(self.driver.planner.config(), depth)?;
        self.driver.planner.depth_shown();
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
        self.driver.gpu.device.check(context)?;
        let screen = screen.into();
        let depth = gpu::depth_info(&self.driver.gpu.device, &screen)?;
        self.driver.trace_screen(depth, |gpu, config, plan| gpu.trace_screen(config, &screen, plan))
    }

    /// Binds the maps of the camera last prepared, until the result is dropped. Its slots then hold again what
    /// they held before.
    pub fn bind(&self, context: &ID3D11DeviceContext) -> Result<Bound<'_>, Error> {
        self.driver.gpu.device.check(context)?;
        Ok(Bound::new(&self.driver.gpu, self.driver.planner.config()))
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
        shaders::source(&["shadecast"], &self.defines())
    }

    /// The defines in [`hlsl`](Self::hlsl), to pick among variants of `hlsl/shadecast.hlsl` compiled ahead of time. The
    /// first [glass](crate::MeshSource::with_glass) or [vertex alpha](crate::MeshSource::with_vertex_colors) can turn
    /// `SHADECAST_GLASS` on.
    pub fn defines(&self) -> Vec<(&'static str, &'static str)> {
        let Config { tier, lookup, .. } = *self.driver.planner.config();
        let bias = match lookup.bias {
            BiasKind::Plane | BiasKind::SlopeOffset => "SHADECAST_AUTO_BIAS",
            BiasKind::Angle => "SHADECAST_ANGLE_BIAS",
            BiasKind::Fixed => "SHADECAST_FIXED_BIAS",
        };
        shaders::defines(tier, lookup.technique(), bias, [lookup.blurs, lookup.glass, lookup.has_screen_pass])
    }

    /// What to compile [`hlsl`](Self::hlsl) for, after `vs_` or `ps_`: `4_0_level_9_1`, `4_0_level_9_3`, `4_0` or
    /// `4_1`. A higher model that the device has will do too.
    pub fn shader_model(&self) -> &'static str {
        self.driver.gpu.model
    }

    /// A number that changes when [`hlsl`](Self::hlsl) or [`shader_model`](Self::shader_model) does, to key the
    /// host's shaders by.
    pub fn shader_key(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        (self.defines(), self.shader_model()).hash(&mut hasher);
        hasher.finish()
    }
}

shadecast_core::driver_methods!();

// It can move to a render thread. The context that its calls take serves one thread at a time.
const _: fn(&Shadows) -> &(dyn Send + Sync) = |shadows| shadows;
