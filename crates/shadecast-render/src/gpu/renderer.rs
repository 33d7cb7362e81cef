//! A scene on the GPU, and the steps of a frame.

mod debug;
mod materials;
mod shadows;

use std::sync::Arc;
use std::time::Duration;

use glam::{DMat4, DVec2, Vec4};
use image::{GrayImage, Luma, Rgb, RgbImage};
use shadecast::{Settings, Shadows};
use shadecast_scene::{Light, Material, Scene};

use super::Gpu;
use super::batches::Instances;
use super::casters::Casters;
use super::passes::Passes;
use super::program::{Inspect, Lighting, Lookup, Program};
use super::targets::Target;
use crate::coverage::Finish;
use crate::lamp::Lamp;
use crate::meter::LightMeter;
use crate::view::View;
use crate::{Error, Frame, Pass, Picture, Shading, film};

/// Draws one scene on the GPU, with shadows from [`Shadows`].
///
/// # Cut-outs and blending
///
/// Cut-outs are tested at mip level 0. The passes other than colour show a blended surface where its alpha is 0.5 or
/// more. In the colour pass, its opaque fragments hide what is behind them. The rest are sorted by instance, so those of
/// one mesh can overlap in the wrong order. They write no depth, so in a scene that has any, the colour pass fits the
/// maps without the depth buffer, except under `exact` or a blur.
///
/// # Glass
///
/// In the colour pass, each texel of glass is drawn at an alpha of 1 − transmission × (1 − metallic) / 2, in the colour
/// that its thickness leaves.
///
/// For its shadow, a material's textures are multiplied into one image, with the first one's sampler and the largest
/// one's size. That is at most 2048 texels a side, or less in a scene with over eight such images. Textures that have
/// other coordinates than the base colour's become a second caster, or count as their mean where the glass has holes or
/// blends. A notice names what lost detail. [`Tracer`](crate::Tracer) reads each texture as it is.
///
/// # Thin surfaces and soft light
///
/// With diffuse transmission, a leaf shows the light and the shadows that fall on its far side, and still casts a full
/// shadow. A far side is not in the visibility buffer, so its rays are cast inline.
///
/// Under `area`, a colour picture runs the screen pass until each penumbra has had 64 more rays. The other passes show
/// one frame.
pub struct Renderer {
    scene: Arc<Scene>,
    instances: Instances,
    lights: Vec<Light>,
    /// As the device and the shadow library have them.
    materials: Vec<Material>,
    frees_images: bool,
    meter: LightMeter,
    key_illuminance: Option<f32>,
    /// How the last frame's shadows are read.
    lookup: Lookup,
    /// Whether [`draw_frozen`](Self::draw_frozen) has been called.
    has_onlooker: bool,
    casters: Casters,
    passes: Passes,
}

impl Renderer {
    /// Hands the scene's casters and lights to the shadow library. Meshes, textures and pipelines follow when a
    /// frame needs them. A map size past the device's limit is lowered, with a [notice](Self::notices).
    ///
    /// # Errors
    ///
    /// If the library refuses the settings, a mesh or a light.
    pub fn new(gpu: Gpu, scene: Arc<Scene>, settings: Settings) -> Result<Self, Error> {
        let finishes = Finish::of_each(&scene, &scene.meshes);
        let mut casters = Casters::new(&gpu, &scene, &finishes, settings)?;
        let passes = Passes::new(gpu, &scene, finishes);
        casters.notices.extend(passes.materials.textures.notice(&passes.gpu, &scene));
        let mut renderer = Self {
            instances: Instances::new(&scene),
            lights: scene.lights.clone(),
            materials: scene.materials.clone(),
            frees_images: false,
            meter: LightMeter::default(),
            key_illuminance: None,
            lookup: Lookup::Inline,
            has_onlooker: false,
            casters,
            passes,
            scene,
        };
        renderer.make_room_for_textures().map(|()| renderer)
    }

    /// The device that it draws on.
    pub fn gpu(&self) -> &Gpu {
        &self.passes.gpu
    }

    /// The scene, as it was last [posed](Self::pose).
    pub fn scene(&self) -> &Arc<Scene> {
        &self.scene
    }

    /// The shadow library, for its settings, filter and statistics.
    pub fn shadows(&self) -> &Shadows {
        &self.casters.shadows
    }

    /// What was lowered or left out, as of the last frame, one line each.
    pub fn notices(&self) -> Vec<String> {
        self.casters.notices.iter().cloned().chain(self.casters.library_notices(&self.scene)).collect()
    }

    /// The CPU time of the library's calls for the last frame with shadows: its poses, its moves, `prepare` and `render`.
    pub fn prepare_time(&self) -> Duration {
        self.casters.prepare_time
    }

    /// Changes the shadow settings.
    ///
    /// # Errors
    ///
    /// If the library refuses them.
    pub fn set_settings(&mut self, settings: Settings) -> Result<(), Error> {
        self.casters.set_settings(settings)?;
        self.casters.notices.retain(|notice| notice != materials::NO_CUBES);
        self.make_room_for_textures()
    }

    /// Replaces the light with this index in the scene.
    ///
    /// # Errors
    ///
    /// If there is no such light, or the library refuses the new one.
    pub fn set_light(&mut self, index: usize, light: Light) -> Result<(), Error> {
        let slot = self.lights.get_mut(index).ok_or_else(|| Error::Invalid(format!("there is no light {index}")))?;
        self.casters.set_light(index, &light)?;
        *slot = light;
        self.key_illuminance = None;
        Ok(())
    }

    /// Moves the instance with this index in the scene.
    ///
    /// # Errors
    ///
    /// If there is no such instance, or the transform is not finite.
    pub fn set_transform(&mut self, index: usize, world_from_mesh: DMat4) -> Result<(), Error> {
        let rounded = world_from_mesh.as_mat4();
        match self.instances.transforms.get_mut(index) {
            None => Err(Error::Invalid(format!("there is no instance {index}"))),
            Some(_) if !rounded.is_finite() => {
                Err(Error::Invalid(format!("the transform of instance {index} is not finite")))
            }
            Some(slot) => {
                *slot = rounded;
                self.casters.set_transform(index, world_from_mesh);
                Ok(())
            }
        }
    }

    /// Lets `pose` move and hide instances, change lights and the factors of materials, and rewrite the positions and normals of the `deformed`
    /// meshes. It must add and remove nothing. The scene is copied first if anything else holds it.
    ///
    /// # Errors
    ///
    /// If the counts have changed, or the library refuses the result. The renderer is then of no further use.
    pub fn pose(&mut self, deformed: &[usize], pose: impl FnOnce(&mut Scene)) -> Result<(), Error> {
        let counts =
            |scene: &Scene| [scene.meshes.len(), scene.instances.len(), scene.lights.len(), scene.materials.len()];
        let before = counts(&self.scene);
        pose(Arc::make_mut(&mut self.scene));
        if counts(&self.scene) != before || deformed.iter().any(|&mesh| mesh >= self.scene.meshes.len()) {
            return Err(Error::Invalid(
                "a pose cannot add or remove meshes, instances, lights or materials".to_owned(),
            ));
        }
        self.follow_materials()?;
        self.casters.follow(&self.scene, &self.passes.finishes, deformed)?;
        self.instances = Instances::new(&self.scene);
        self.passes.forget_meshes(deformed);
        if self.lights != self.scene.lights {
            (self.lights, self.key_illuminance) = (self.scene.lights.clone(), None);
        }
        Ok(())
    }

    /// Drops the maps and how they were fitted, so that the next picture does not depend on those before it.
    ///
    /// # Errors
    ///
    /// If the device is lost.
    pub fn forget_frames(&mut self) -> Result<(), Error> {
        self.casters.shadows.forget_frames();
        self.gpu().check()
    }

    /// Submits one frame without waiting for it, and returns its `Rgba8Unorm` texture, already encoded for display.
    ///
    /// The maps are fitted to the depth of earlier frames, which suits a moving camera. Outside a browser, the first frame
    /// of visibility or transmittance does wait, to learn how finely the device rasterises.
    ///
    /// # Errors
    ///
    /// If the frame cannot be drawn as asked, or the device fails.
    pub fn draw(&mut self, frame: &Frame) -> Result<wgpu::TextureView, Error> {
        self.draw_as(frame, if frame.samples > 1 { Pace::Still } else { Pace::Live })
    }

    fn draw_as(&mut self, frame: &Frame, pace: Pace) -> Result<wgpu::TextureView, Error> {
        let view = self.load(frame)?;
        let shown = match frame.pass {
            Pass::Color => None,
            Pass::Visibility => Some(Inspect::Visibility),
            Pass::Transmittance => Some(Inspect::Transmittance),
            Pass::ShadowMap => Some(Inspect::Maps),
            Pass::Cascades => Some(Inspect::Cascades),
            Pass::Traced => Some(Inspect::Traced),
        };
        if let Some(shown) = shown {
            self.draw_depth(frame, &view)?;
            self.inspect(frame, &view, frame.light, shown)?;
        } else {
            let radiance = self.draw_samples(frame, &view, frame.samples > 1, pace)?;
            self.develop(radiance, frame.shading)?;
        }
        Ok(self.passes.view(Target::Output))
    }

    /// Draws depth alone and waits, so that the next frame's maps fit this view.
    ///
    /// # Errors
    ///
    /// As for [`draw`](Self::draw).
    pub fn settle(&mut self, frame: &Frame) -> Result<(), Error> {
        let view = self.load(frame)?;
        if has_shadows(frame) && self.observes_depth(frame) {
            self.draw_depth(frame, &view)?;
        }
        // A large scene's ray queries take several frames to build.
        while has_shadows(frame) && self.shadows().stats().pending_bytes > 0 {
            self.draw_depth(frame, &view)?;
        }
        self.gpu().wait()
    }

    /// Draws a still picture: [settles](Self::settle), draws and reads back. In the colour pass, area lights converge.
    ///
    /// # Errors
    ///
    /// As for [`draw`](Self::draw).
    pub fn picture(&mut self, frame: &Frame) -> Result<Picture, Error> {
        if frame.pass == Pass::Color && (frame.transparent || frame.linear || frame.exposure.is_some()) {
            return film::develop(frame, |frame| self.shoot(frame));
        }
        self.settle(frame)?;
        let output = self.draw_as(frame, Pace::Still)?;
        let bytes = self.gpu().read(output.texture())?;
        let [width, height] = frame.size;
        let pixel = |x: u32, y: u32| &bytes[(y * width + x) as usize * 4..];
        Ok(match frame.pass {
            Pass::Visibility | Pass::Traced => GrayImage::from_fn(width, height, |x, y| Luma([pixel(x, y)[0]])).into(),
            _ => RgbImage::from_fn(width, height, |x, y| Rgb([0, 1, 2].map(|channel| pixel(x, y)[channel]))).into(),
        })
    }

    /// The colour pass before exposure and tone mapping, in rows from the top: linear RGB, in which 1 is a white
    /// surface that faces the key illuminance, and the share of the pixel that is not sky.
    ///
    /// # Errors
    ///
    /// As for [`draw`](Self::draw).
    pub fn radiance(&mut self, frame: &Frame) -> Result<Vec<[f32; 4]>, Error> {
        let frame = &Frame { pass: Pass::Color, ..frame.clone() };
        self.settle(frame)?;
        self.draw_samples(frame, &View::new(frame), true, Pace::Still)?;
        let mean = self.passes.view(Target::MeanBits { odd: frame.samples.is_multiple_of(2) });
        Ok(self.gpu().read(mean.texture())?.chunks_exact(16).map(bytemuck::pod_read_unaligned).collect())
    }

    /// The [exposure](Frame::exposure) that suits this frame, to be held through a sequence.
    ///
    /// # Errors
    ///
    /// As for [`draw`](Self::draw).
    pub fn exposure(&mut self, frame: &Frame) -> Result<f32, Error> {
        film::exposure(frame, |frame| self.shoot(frame))
    }

    fn shoot(&mut self, frame: &Frame) -> Result<Vec<Vec4>, Error> {
        Ok(self.radiance(frame)?.into_iter().map(Vec4::from).collect())
    }

    /// Draws the maps and the G-buffer that [`read_light`](Self::read_light) then uses for any light.
    pub(crate) fn draw_for_audit(&mut self, frame: &Frame) -> Result<(), Error> {
        self.settle(frame)?;
        self.draw_depth(frame, &View::new(frame))
    }

    /// For each pixel, the light's transmittance and whether a ray was cast.
    pub(crate) fn read_light(&mut self, frame: &Frame, light: usize) -> Result<Vec<([u8; 3], bool)>, Error> {
        self.inspect(frame, &View::new(frame), light, Inspect::TransmittanceAndTraced)?;
        let output = self.passes.view(Target::Output);
        let bytes = self.gpu().read(output.texture())?;
        Ok(bytes.as_chunks::<4>().0.iter().map(|&[color @ .., traced]| (color, traced > 0)).collect())
    }

    /// Culls, and uploads what is in view.
    fn load(&mut self, frame: &Frame) -> Result<View, Error> {
        self.load_view(frame, View::new(frame))
    }

    fn load_view(&mut self, frame: &Frame, view: View) -> Result<View, Error> {
        frame.check(self.lights.len())?;
        let ([width, height], limit) = (frame.size, self.gpu().device().limits().max_texture_dimension_2d);
        if width.max(height) > limit {
            return Err(Error::Invalid(format!(
                "{width}x{height} is past the device's limit of {limit} pixels a side"
            )));
        }
        let shaded = frame.pass == Pass::Color;
        self.passes.targets.resize(frame.size);
        let batches = self.instances.batches(&self.scene, &self.passes.finishes, &view, shaded);
        self.upload_images(&batches, shaded)?;
        self.passes.load(&self.scene, batches, shaded);
        self.gpu().check()?;
        Ok(view)
    }

    fn draw_depth(&mut self, frame: &Frame, view: &View) -> Result<(), Error> {
        self.passes.globals.upload(&self.passes.gpu, frame, view, 0, DVec2::ZERO);
        let mut encoder = self.gpu().encoder();
        self.record_depth(&mut encoder, frame, view, DVec2::ZERO, true)?;
        self.gpu().submit(encoder)
    }

    fn inspect(&mut self, frame: &Frame, view: &View, light: usize, shown: Inspect) -> Result<(), Error> {
        let lamp = Lamp::new(&self.lights[light], frame.shading, 1.0);
        self.passes.globals.show_light(view, &lamp, self.casters.lights[light]);
        self.passes.globals.upload(&self.passes.gpu, frame, view, 0, DVec2::ZERO);
        let mut encoder = self.gpu().encoder();
        let shadows = &self.casters.shadows;
        self.passes.screen(
            &mut encoder,
            shadows,
            Program::Inspect(shown, self.lookup, frame.is_smooth()),
            &[Target::Geometry, if frame.is_smooth() { Target::Material } else { Target::Geometry }],
            &[Target::Output],
        );
        self.gpu().submit(encoder)
    }

    /// Returns the target that holds the radiance. The maps are drawn once, with the first sample.
    fn draw_samples(&mut self, frame: &Frame, view: &View, accumulate: bool, pace: Pace) -> Result<Target, Error> {
        let meter = || self.meter.key_illuminance(&self.scene, &self.lights);
        let key = frame.key_illuminance.unwrap_or_else(|| *self.key_illuminance.get_or_insert_with(meter));
        let lamps: Vec<_> = self.lights.iter().map(|light| Lamp::new(light, frame.shading, key)).collect();
        self.passes.globals.set_lamps(&self.passes.gpu, view, &lamps);

        for (sample, offset) in (0..).zip(frame.sample_offsets()) {
            self.passes.globals.upload(&self.passes.gpu, frame, view, sample, offset);
            let mut encoder = self.gpu().encoder();
            self.record_depth(&mut encoder, frame, view, offset, sample == 0)?;
            if pace == Pace::Still {
                self.converge(&mut encoder, frame, offset)?;
            }
            let lighting = Lighting { shading: frame.shading, shadows: frame.shadows.then_some(self.lookup) };
            self.passes.shade(&mut encoder, &self.scene, &self.casters.shadows, lighting);
            if accumulate {
                let inputs = [Target::Radiance, Target::MeanBits { odd: sample % 2 == 0 }];
                let outputs = [Target::MeanBits { odd: sample % 2 == 1 }, Target::Mean];
                self.passes.screen(&mut encoder, &self.casters.shadows, Program::Accumulate, &inputs, &outputs);
            }
            self.gpu().submit(encoder)?;
        }
        Ok(if accumulate { Target::Mean } else { Target::Radiance })
    }

    fn develop(&mut self, radiance: Target, shading: Shading) -> Result<(), Error> {
        let mut encoder = self.gpu().encoder();
        let shadows = &self.casters.shadows;
        if shading == Shading::Phong {
            self.passes.screen(&mut encoder, shadows, Program::CopyRadiance, &[radiance], &[Target::Output]);
        } else {
            self.passes.screen(&mut encoder, shadows, Program::Meter, &[radiance], &[Target::Exposure]);
            self.passes.screen(
                &mut encoder,
                shadows,
                Program::ToneMap,
                &[radiance, Target::Exposure],
                &[Target::Output],
            );
        }
        self.gpu().submit(encoder)
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Pace {
    /// One frame of many.
    Live,
    /// A picture by itself, whose area lights must converge within it.
    Still,
}

fn has_shadows(frame: &Frame) -> bool {
    frame.shadows || frame.pass != Pass::Color
}
