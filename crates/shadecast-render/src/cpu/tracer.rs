//! Pictures by ray tracing.

use std::ops::Range;
use std::sync::Arc;

use glam::{DVec2, DVec3, Vec3, Vec4};
use image::{GrayImage, Luma, Rgb, RgbImage};
use rayon::prelude::*;
use shadecast::{Filter, Settings};
use shadecast_scene::Scene;

use super::shade;
use super::shadow::{self, Receiver, Share};
use super::surface::Surface;
use super::texture::Mips;
use super::world::World;
use crate::lamp::Lamp;
use crate::meter::key_illuminance;
use crate::view::{Ray, View};
use crate::{Error, Frame, Pass, Picture, film, look};

/// Blended layers past this many are left out.
const MAX_LAYERS: usize = 64;

/// The points of a pixel that are tried first, and those that measure an edge which they find. Each is a Fibonacci number.
const FEW_POINTS: u32 = 8;
pub(crate) const MANY_POINTS: u32 = 55;

/// Draws one scene by ray tracing, on all cores.
///
/// Shadow rays start off the surface by only their rounding, about 5 × 10⁻⁷ of its distance from the camera, and aim at
/// the light. Under the soft and area filters, a light's disc gets 128 rays a pixel. All that is outside a spot's cone
/// counts as outside its map.
pub struct Tracer {
    world: World,
    mips: Mips,
    settings: Settings,
}

impl Tracer {
    /// Builds the scene's acceleration structures.
    ///
    /// Of `settings` it honours `shadow_distance`, `outside`, whether `antialias` is 0, and the soft and area filters, which make each light a disc.
    pub fn new(scene: Arc<Scene>, settings: Settings) -> Self {
        Self { mips: Mips::new(&scene), world: World::new(scene), settings }
    }

    /// Draws the colour, the visibility or the transmittance pass.
    ///
    /// # Errors
    ///
    /// If the frame cannot be drawn as asked, or its pass shows shadow maps, which a ray tracer lacks.
    pub fn picture(&self, frame: &Frame) -> Result<Picture, Error> {
        frame.check(self.scene().lights.len())?;
        match frame.pass {
            Pass::Visibility => Ok(grey_picture(frame, &self.levels(frame, frame.pixels()))),
            Pass::Transmittance => {
                let ([width, height], lights) = (frame.size, self.lights(frame, frame.pixels()));
                let pixel = |x: u32, y: u32| Rgb(lights[(y * width + x) as usize].to_array().map(look::byte));
                Ok(RgbImage::from_fn(width, height, pixel).into())
            }
            Pass::Color => film::develop(frame, |frame| Ok(self.radiance(frame, frame.pixels()))),
            _ => Err(Error::Invalid(
                "the ray tracer draws only the colour, visibility and transmittance passes".to_owned(),
            )),
        }
    }

    /// The [exposure](Frame::exposure) that suits this frame, to be held through a sequence.
    ///
    /// # Errors
    ///
    /// If the frame cannot be drawn as asked.
    pub fn exposure(&self, frame: &Frame) -> Result<f32, Error> {
        frame.check(self.scene().lights.len())?;
        film::exposure(frame, |frame| Ok(self.radiance(frame, frame.pixels())))
    }

    pub(crate) fn scene(&self) -> &Scene {
        &self.world.scene
    }

    /// What the visibility pass sees at a point of the picture.
    pub(crate) fn receiver(&self, view: &View, pixel: DVec2) -> Option<Receiver> {
        let ray = view.ray(pixel);
        self.world.nearest(&ray, false, view.layer).map(|hit| Receiver::new(&self.world, view, &ray, &hit))
    }

    pub(crate) fn transmittance(&self, light: usize, lamp: &Lamp, receiver: &Receiver) -> Vec3 {
        shadow::transmittance(&self.world, &self.settings, (&self.scene().lights[light], lamp), receiver, Share::WHOLE)
    }

    /// Whether a shadow is that of a pixel's square, and not of its centre. A penumbra is smooth enough without.
    pub(crate) fn antialiases(&self) -> bool {
        self.settings.antialias != 0 && !matches!(self.settings.filter, Filter::Soft | Filter::Area)
    }

    /// What is seen at the points of a Fibonacci lattice over a pixel. They are `None` off the surface at its `centre`.
    pub(crate) fn across_pixel(
        &self,
        view: &View,
        pixel: DVec2,
        centre: Receiver,
        count: u32,
    ) -> impl Iterator<Item = Option<Receiver>> {
        let stride = (f64::from(count) * (5f64.sqrt() - 1.0) / 2.0).round() as u32;
        let offset = move |index: u32| {
            (DVec2::new(index.into(), (index * stride % count).into()) + 0.5) / f64::from(count) - 0.5
        };
        (0..count).map(move |index| self.receiver(view, pixel + offset(index)).filter(|it| centre.continues_to(it)))
    }

    /// Whether shadows fade with distance there.
    pub(crate) fn fades(&self, receiver: &Receiver) -> bool {
        receiver.fade(&self.settings) > 0.0
    }

    /// What reaches a point from the light's centre, or the instance that blocks it.
    pub(crate) fn central_ray(&self, light: usize, lamp: &Lamp, receiver: &Receiver) -> Result<Vec3, usize> {
        self.shine(light, &receiver.ray_to(lamp, DVec3::ZERO))
    }

    /// What of a light gets along any ray, or the instance that blocks it.
    pub(crate) fn shine(&self, light: usize, ray: &Ray) -> Result<Vec3, usize> {
        self.world
            .transmittance(ray, self.scene().lights[light].layers, |hit| shadow::holds_lamp(&self.world, ray, hit))
    }

    /// Some of the transmittance pass's pixels.
    fn lights(&self, frame: &Frame, pixels: Range<usize>) -> Vec<Vec3> {
        let (view, lamp) = (View::new(frame), Lamp::new(&self.scene().lights[frame.light], frame.shading, 1.0));
        let lit =
            |it: Receiver| self.transmittance(frame.light, &lamp, &if frame.smooth_shading { it } else { it.flat() });
        each_pixel(pixels, |index| {
            let Some(centre) = self.receiver(&view, frame.centre(index)) else { return Vec3::ONE };
            let lights = |count| self.across_pixel(&view, frame.centre(index), centre, count).flatten().map(lit);
            let central = lit(centre);
            if !self.antialiases() || lights(FEW_POINTS).all(|light| light == central) {
                return central;
            }
            let sum: Vec4 = lights(MANY_POINTS).map(|light| light.extend(1.0)).sum();
            if sum.w > 0.0 { sum.truncate() / sum.w } else { central }
        })
    }

    /// Some of the visibility pass's pixels.
    pub(crate) fn levels(&self, frame: &Frame, pixels: Range<usize>) -> Vec<u8> {
        self.lights(frame, pixels).into_iter().map(|light| look::byte(light.element_sum() / 3.0)).collect()
    }

    /// Some of the colour pass's pixels, before they are developed.
    pub(crate) fn radiance(&self, frame: &Frame, pixels: Range<usize>) -> Vec<Vec4> {
        let view = &View::new(frame);
        let lights = &self.scene().lights;
        let key = frame.key_illuminance.unwrap_or_else(|| key_illuminance(self.scene()));
        let lamps: Vec<_> = lights.iter().map(|light| Lamp::new(light, frame.shading, key)).collect();
        let offsets: Vec<_> = frame.sample_offsets().collect();
        each_pixel(pixels, |index| {
            let pixel = frame.centre(index);
            let sample =
                |(index, offset)| self.sample(frame, view, &lamps, pixel + offset, Share { index, of: frame.samples });
            (0..).zip(offsets.iter().copied()).map(sample).sum::<Vec4>() / frame.samples as f32
        })
    }

    /// Radiance along one camera ray, and how much of it is not sky.
    fn sample(&self, frame: &Frame, view: &View, lamps: &[Lamp], pixel: DVec2, share: Share) -> Vec4 {
        let mut ray = view.ray(pixel);
        let to_eye = -ray.direction.normalize().as_vec3();
        let (mut sum, mut clear) = (Vec3::ZERO, 1.0);
        for _ in 0..MAX_LAYERS {
            let Some(hit) = self.world.nearest(&ray, true, view.layer) else { break };
            let receiver = Receiver::new(&self.world, view, &ray, &hit);
            let neighbours = [DVec2::X, DVec2::Y].map(|step| view.ray(pixel + step));
            let surface = Surface::new(&self.world, &self.mips, &hit, &receiver, neighbours, frame.mip_bias());
            let mut radiance = shade::ambient(&surface, frame.shading, to_eye);
            let mesh = self.scene().instances[hit.instance].mesh;
            let finish = self.world.finishes[mesh];
            let is_backlit = finish.is_backlit(&self.scene().materials[self.scene().meshes[mesh].material]);
            for (light, lamp) in self.scene().lights.iter().zip(lamps) {
                let (to_light, distance) = lamp.seen_from(receiver.position);
                let mut arriving = Vec3::splat(lamp.falloff(to_light, distance, frame.shading));
                let is_far = is_backlit && receiver.shading_normal().dot(to_light) < 0.0;
                let mut sent = shade::transmitted(&surface, to_light.as_vec3());
                if (finish.is_foliage || !is_far) && surface.shading_normal.dot(to_light.as_vec3()) > 0.0 {
                    sent += shade::reflected(&surface, frame.shading, to_eye, to_light.as_vec3());
                }
                if frame.shadows && arriving * sent != Vec3::ZERO {
                    let lit_side = if is_far { receiver.far_side() } else { receiver };
                    arriving *= shadow::transmittance(&self.world, &self.settings, (light, lamp), &lit_side, share);
                }
                radiance += lamp.color * arriving * sent;
            }
            sum += radiance.min(Vec3::splat(look::MAX_RADIANCE)) * surface.alpha * clear;
            clear *= 1.0 - surface.alpha;
            if clear <= 0.0 {
                break;
            }
            ray.near = hit.t + hit.t.abs() * 1e-9;
        }
        let ([x, y, z], ndc) = (view.sky_axes(), view.ndc(pixel));
        (sum + look::sky((x * ndc.x + y * ndc.y + z).as_vec3()) * clear).extend(1.0 - clear)
    }
}

/// Calls `shade` with the index of each pixel, on all cores.
pub(crate) fn each_pixel<T: Send>(pixels: Range<usize>, shade: impl Fn(usize) -> T + Send + Sync) -> Vec<T> {
    pixels.into_par_iter().with_max_len(4096).map(shade).collect()
}

pub(crate) fn grey_picture(frame: &Frame, levels: &[u8]) -> Picture {
    let [width, height] = frame.size;
    GrayImage::from_fn(width, height, |x, y| Luma([levels[(y * width + x) as usize]])).into()
}
