//! Collects the courtyard's parts into a scene, and holds its materials.

use glam::{DMat4, Mat4, Vec3};

use super::paint;
use crate::demo::shape::Shape;
use crate::{AlphaMode, Image, Instance, Light, Material, Scene, Texture, Wrap};

/// Indices of the scene's materials.
#[derive(Clone, Copy)]
pub(super) struct Palette {
    pub paving: usize,
    pub plaster: usize,
    pub stone: usize,
    pub marble: usize,
    pub terracotta: usize,
    pub wood: usize,
    pub blue_paint: usize,
    pub iron: usize,
    pub pierced_brass: usize,
    pub bulb: usize,
    pub orange: usize,
    pub leaves: usize,
    pub dark_leaves: usize,
    pub blossom: usize,
    pub frond: usize,
    pub stained_glass: [usize; 4],
}

pub(super) struct Stage {
    scene: Scene,
    pub palette: Palette,
}

impl Stage {
    pub fn new() -> Self {
        let mut scene = Scene::default();
        let mut texture = |image: Image| {
            scene.images.push(image);
            Texture::new(scene.images.len() - 1)
        };
        let [paving, mottle, holes] = [paint::paving(), paint::mottle(), paint::piercing()].map(&mut texture);
        let [sprig, frond] = [paint::sprig(), paint::frond()].map(texture).map(|mut texture| {
            texture.sampler.wrap = [Wrap::Clamp; 2];
            texture
        });

        let plain =
            |[r, g, b]: [f32; 3], roughness| Material { base_color: [r, g, b, 1.0], roughness, ..Material::default() };
        let textured = |color, texture| Material { base_color_texture: Some(texture), ..plain(color, 0.85) };
        let cutout = |color, texture| Material {
            alpha_mode: AlphaMode::Mask { cutoff: 0.5 },
            double_sided: true,
            roughness: 0.6,
            ..textured(color, texture)
        };
        let mut add = |name: &str, material| {
            scene.materials.push(Material { name: name.to_owned(), ..material });
            scene.materials.len() - 1
        };
        let palette = Palette {
            paving: add("paving", textured([1.0; 3], paving)),
            plaster: add("plaster", textured([0.86, 0.64, 0.48], mottle)),
            stone: add("stone", textured([0.85, 0.80, 0.70], mottle)),
            marble: add("marble", plain([0.7, 0.68, 0.64], 0.3)),
            terracotta: add("terracotta", textured([0.62, 0.20, 0.08], mottle)),
            wood: add("wood", textured([0.26, 0.13, 0.06], mottle)),
            blue_paint: add("blue paint", textured([0.05, 0.26, 0.55], mottle)),
            iron: add("iron", plain([0.025, 0.025, 0.03], 0.5)),
            pierced_brass: add("pierced brass", cutout([0.35, 0.18, 0.05], holes)),
            bulb: add("bulb", Material { emissive: [5.0, 3.0, 1.1], ..plain([0.9; 3], 0.3) }),
            orange: add("orange", plain([0.95, 0.30, 0.01], 0.45)),
            leaves: add("leaves", cutout([0.22, 0.40, 0.07], sprig)),
            dark_leaves: add("dark leaves", cutout([0.08, 0.19, 0.06], sprig)),
            blossom: add("blossom", cutout([0.85, 0.05, 0.28], sprig)),
            frond: add("frond", cutout([0.16, 0.38, 0.09], frond)),
            stained_glass: [[0.95, 0.06, 0.08], [0.05, 0.45, 1.0], [1.0, 0.75, 0.06], [0.08, 0.85, 0.3]].map(|color| {
                // It glows a little, as glass with the sun behind it does.
                let emissive = color.map(|channel| 0.5 * channel);
                add("stained glass", Material { transmission: 1.0, emissive, double_sided: true, ..plain(color, 0.1) })
            }),
        };
        Self { scene, palette }
    }

    /// Adds a mesh that `build` makes in world space.
    pub fn add(&mut self, name: &str, material: usize, build: impl FnOnce(&mut Shape)) {
        self.repeat(name, material, &[Mat4::IDENTITY], build);
    }

    /// Adds a mesh with one instance for each of `places`.
    pub fn repeat(&mut self, name: &str, material: usize, places: &[Mat4], build: impl FnOnce(&mut Shape)) {
        let mut shape = Shape::default();
        build(&mut shape);
        let mesh = self.scene.meshes.len();
        self.scene.meshes.push(shape.into_mesh(name, material));
        let places = places.iter().map(Mat4::as_dmat4);
        self.scene.instances.extend(places.map(|world_from_mesh: DMat4| Instance::new(mesh, world_from_mesh)));
    }

    pub fn light(&mut self, light: Light) {
        self.scene.lights.push(light);
    }

    pub fn finish(self) -> Scene {
        self.scene
    }
}

/// Scales, turns about the vertical by `degrees`, and moves to `position`.
pub(super) fn place(position: impl Into<Vec3>, degrees: f32, scale: f32) -> Mat4 {
    Mat4::from_translation(position.into())
        * Mat4::from_rotation_y(degrees.to_radians())
        * Mat4::from_scale(Vec3::splat(scale))
}
