//! What a picture should be, and how far one is from it.

use std::f64::consts::TAU;

use glam::{DVec2, dvec2};
use shadecast::Filter;

use super::rays::Surface;
use super::{Lamp, Picture, Scene, Tracer, View};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Answer {
    Lit,
    Shadow,
    /// Background, out of the light's reach, N·L of 0.1 or less, or an answer that changes within 1/16 pixel.
    Unscored,
}

pub struct Truth {
    pub answers: Vec<Answer>,
    pub surfaces: Vec<Option<Surface>>,
    pub tracer: Tracer,
    lamp: Lamp,
    size: [usize; 2],
}

impl Truth {
    pub fn of_each_light(scene: &Scene, view: &View) -> Vec<Self> {
        let (tracer, rays) = (Tracer::new(scene), view.rays());
        let size = view.size.map(|side| side as usize);
        let offsets = [(0.0, 0.0), (-1.0, -1.0), (1.0, -1.0), (-1.0, 1.0), (1.0, 1.0)].map(|(x, y)| dvec2(x, y) / 16.0);
        let casting_for = |lamp: &Lamp| {
            let mut scene = scene.clone();
            scene
                .objects
                .iter_mut()
                .for_each(|it| it.casts &= it.layers & lamp.layers != 0 && it.layers & view.layers != 0);
            Tracer::new(&scene)
        };
        let mut truths: Vec<_> = (scene.lamps.iter())
            .map(|&lamp| Self { answers: vec![], surfaces: vec![], tracer: casting_for(&lamp), lamp, size })
            .collect();
        for pixel in 0..size[0] * size[1] {
            let centre = dvec2((pixel % size[0]) as f64, (pixel / size[0]) as f64) + 0.5;
            let surfaces = offsets.map(|offset| {
                let (origin, direction) = rays(centre + offset);
                tracer.look(origin, direction, view.near, view.far)
            });
            for truth in &mut truths {
                let answer = truth.answer_at(&surfaces[0]);
                let steady = surfaces[1..].iter().all(|surface| truth.answer_at(surface) == answer);
                truth.answers.push(if steady { answer } else { Answer::Unscored });
                truth.surfaces.push(surfaces[0]);
            }
        }
        truths
    }

    /// For a scene with one light.
    pub fn of(scene: &Scene, view: &View) -> Self {
        assert_eq!(scene.lamps.len(), 1);
        Self::of_each_light(scene, view).remove(0)
    }

    fn answer_at(&self, surface: &Option<Surface>) -> Answer {
        let Some(Surface { position, normal, .. }) = *surface else { return Answer::Unscored };
        if !self.lamp.reaches(position) || normal.dot(self.lamp.seen_from(position).0) <= 0.1 {
            Answer::Unscored
        } else if self.tracer.is_lit(&self.lamp, position, normal) {
            Answer::Lit
        } else {
            Answer::Shadow
        }
    }

    pub fn count(&self, answer: Answer) -> usize {
        self.answers.iter().filter(|&&other| other == answer).count()
    }

    pub fn scored(&self) -> usize {
        self.answers.len() - self.count(Answer::Unscored)
    }

    #[track_caller]
    pub fn assert_has_light_and_shadow(&self, case: &str) {
        let (lit, shadow) = (self.count(Answer::Lit), self.count(Answer::Shadow));
        let least = self.answers.len() / 400;
        assert!(lit > least && shadow > least, "{case}: a poor scene, with {lit} lit and {shadow} shadowed pixels");
    }

    /// The pixels at most `radius` away along each axis.
    pub fn around(&self, pixel: usize, radius: usize) -> impl Iterator<Item = usize> {
        let [width, height] = self.size;
        let span = move |centre: usize, end: usize| centre.saturating_sub(radius)..(centre + radius + 1).min(end);
        span(pixel / width, height).flat_map(move |y| span(pixel % width, width).map(move |x| y * width + x))
    }

    /// Each scored pixel, and how far the picture is from its answer.
    pub fn errors(&self, picture: &Picture) -> Vec<(usize, f32)> {
        assert_eq!(picture.samples.len(), self.answers.len());
        // Where the host's rasteriser chose another triangle than the ray did, the library was asked another question.
        let errors: Vec<_> = (picture.samples.iter().zip(&self.answers).enumerate())
            .filter(|(_, (_, answer))| **answer != Answer::Unscored)
            .filter(|(pixel, (sample, _))| self.surfaces[*pixel].is_some_and(|hit| hit.triangle == sample.triangle))
            .map(|(pixel, (sample, answer))| (pixel, (sample.visibility - f32::from(*answer == Answer::Lit)).abs()))
            .collect();
        assert!(errors.len() * 100 >= self.scored() * 98, "{}: the host drew another scene", picture.label);
        errors
    }

    /// The pixels on the wrong side of one half.
    pub fn wrong(&self, picture: &Picture) -> Vec<usize> {
        self.errors(picture).into_iter().filter(|(_, error)| *error >= 0.5).map(|(pixel, _)| pixel).collect()
    }

    /// The pixels that are off by over a tenth with no true edge within `texels`: acne, leaks and lost shadows.
    pub fn stains(&self, picture: &Picture, texels: f64) -> Vec<usize> {
        let off = self.errors(picture).into_iter().filter(|(_, error)| *error > 0.1).map(|(pixel, _)| pixel);
        // At its border a cascade blends into a coarser one.
        let texel = |pixel| self.around(pixel, 2).map(|other| picture.samples[other].texel).fold(0.0, f32::max);
        off.filter(|&pixel| !self.has_edge_within(pixel, texels * f64::from(texel(pixel)))).collect()
    }

    /// Whether the answer changes on the pixel's plane within `reach`, measured across the light's direction.
    fn has_edge_within(&self, pixel: usize, reach: f64) -> bool {
        let Surface { position, normal, .. } = self.surfaces[pixel].expect("a scored pixel");
        let to_light = self.lamp.seen_from(position).0;
        let (right, up) = to_light.any_orthonormal_pair();
        (0..256).any(|step| {
            let offset = DVec2::from_angle(f64::from(step % 32) / 32.0 * TAU) * reach * f64::from(step / 32 + 1) / 8.0;
            let across = right * offset.x + up * offset.y;
            let nearby = position + across - to_light * (across.dot(normal) / to_light.dot(normal));
            self.tracer.is_lit(&self.lamp, nearby, normal) != (self.answers[pixel] == Answer::Lit)
        })
    }

    /// The scored pixels that touch one with the other answer: about two for each pixel of shadow outline.
    fn outline(&self) -> usize {
        let touches = |pixel, answer| self.around(pixel, 1).any(|other| self.answers[other] == answer);
        (0..self.answers.len()).filter(|&pixel| touches(pixel, Answer::Lit) && touches(pixel, Answer::Shadow)).count()
    }

    /// The exact filter may have 1 wrong pixel in 20,000. The others may err only within their footprint of a true
    /// edge, and may move the outline by about two pixels on average.
    #[track_caller]
    pub fn assert_matches(&self, case: &str, picture: &Picture) {
        let wrong = self.wrong(picture);
        let allowed = if picture.filter == Filter::Exact { self.scored().div_ceil(20_000) } else { self.outline() };
        assert!(wrong.len() <= allowed, "{case}: over {allowed} wrong pixels: {}", self.describe(picture, &wrong));
        let footprint = if matches!(picture.filter, Filter::Pcf | Filter::Soft) { 4.0 } else { 2.0 };
        self.assert_no_stains(case, picture, footprint);
    }

    #[track_caller]
    pub fn assert_no_stains(&self, case: &str, picture: &Picture, texels: f64) {
        let stains = self.stains(picture, texels);
        assert!(stains.is_empty(), "{case}: stains: {}", self.describe(picture, &stains));
    }

    /// Requires that no scored pixel is off by more than a hundredth.
    #[track_caller]
    pub fn assert_flawless(&self, case: &str, picture: &Picture) {
        let off: Vec<_> =
            self.errors(picture).into_iter().filter(|(_, error)| *error > 0.01).map(|(at, _)| at).collect();
        assert!(off.is_empty(), "{case}: flaws: {}", self.describe(picture, &off));
    }

    pub fn describe(&self, picture: &Picture, pixels: &[usize]) -> String {
        let dark = pixels.iter().filter(|&&pixel| self.answers[pixel] == Answer::Lit).count();
        let mut text =
            format!("{dark} too dark, {} too light of {} ({})", pixels.len() - dark, self.scored(), picture.label);
        for &pixel in pixels.iter().step_by(pixels.len().div_ceil(4).max(1)) {
            let Surface { position, normal, object, .. } = self.surfaces[pixel].expect("a scored pixel");
            let (x, y, sample) = (pixel % self.size[0], pixel / self.size[0], picture.samples[pixel]);
            text += &format!("\n  pixel {x},{y} of object {object} at {position:.4} facing {normal:.2}: {sample:?}");
        }
        text
    }
}
