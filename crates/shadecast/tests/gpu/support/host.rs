//! A renderer that uses the library as any host would, and keeps a [`Scene`] in step with it.

use std::rc::Rc;

use glam::DVec3;
use shadecast::{Attribute, CasterId, LightId, MeshId, MeshSource, PreparedMesh, Rays, Screen, Settings, Shadows};

use super::passes::{self, Points, Readback};
use super::{
    Gpu, Lamp, Mesh, Object, Picture, Pose, Probe, Random, Scene, View, own_casters, source, wants_ray_queries,
};

const VISIBILITY: &str = "shadecast_visibility(light, position, normal)";
const SCREEN_VISIBILITY: &str = "shadecast_screen_visibility(light, pixel, position, normal)";

/// Whether the host shows the library its depth buffer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Feedback {
    Without,
    With,
    /// It runs the screen pass on it, and shades from the mask.
    Screen,
}

impl Feedback {
    pub const BOTH: [Self; 2] = [Self::Without, Self::With];
}

pub struct Host<'a> {
    pub gpu: &'a Gpu,
    pub shadows: Shadows,
    pub scene: Scene,
    pub feedback: Feedback,
    /// Whether the screen pass is left to take gentle bends for smooth surfaces, as it does by default.
    pub is_smooth: bool,
    /// Whether the library's bindings are part of the host's own group.
    pub merged_group: bool,
    /// Whether the screen pass gets depths worked out from the positions, as the docs advise where a rasteriser has 4
    /// sub-pixel bits. It is set on the one such driver.
    has_true_depth: bool,
    /// What pictures show in place of the visibility: WGSL as for [`Self::ask`], which also has `pixel`.
    pub question: Option<&'static str>,
    /// Some text of the library's WGSL, and what takes its place in the shading pass.
    pub edit: Option<[&'static str; 2]>,
    /// One for each object; `None` where it only receives.
    pub casters: Vec<Option<CasterId>>,
    /// One for each lamp.
    pub lights: Vec<LightId>,
    pub meshes: Vec<(Rc<Mesh>, MeshId)>,
    /// The objects that the library knows only by their boxes.
    own: Vec<(MeshId, Rc<Mesh>)>,
    /// That of the last view.
    origin: DVec3,
}

impl<'a> Host<'a> {
    pub fn new(gpu: &'a Gpu, scene: &Scene, mut settings: Settings) -> Self {
        if wants_ray_queries() && settings.rays == Rays::Auto {
            settings.rays = Rays::Hardware;
        }
        let mut host = Self {
            gpu,
            shadows: Shadows::new(&gpu.device, settings).unwrap(),
            scene: Scene::default(),
            feedback: Feedback::Without,
            is_smooth: false,
            merged_group: false,
            has_true_depth: gpu.device.adapter_info().name.contains("SwiftShader"),
            question: None,
            edit: None,
            casters: Vec::new(),
            lights: Vec::new(),
            meshes: Vec::new(),
            own: Vec::new(),
            origin: DVec3::ZERO,
        };
        scene.objects.iter().for_each(|object| host.add(object.clone()));
        scene.lamps.iter().for_each(|&lamp| host.add_lamp(lamp));
        host
    }

    pub fn with(self, feedback: Feedback) -> Self {
        Self { feedback, ..self }
    }

    pub fn configure(&mut self, change: impl FnOnce(&mut Settings)) {
        let mut settings = self.shadows.settings().clone();
        change(&mut settings);
        self.shadows.set_settings(settings).unwrap();
    }

    pub fn add(&mut self, object: Object) {
        let caster = object.casts.then(|| {
            let mesh = self.mesh_id(&object, Shadows::add_mesh_from);
            let caster = self.shadows.add_caster(mesh, object.world_from_mesh).unwrap();
            self.shadows.set_layers(caster, object.layers).unwrap();
            object.mesh.pose.iter().for_each(|pose| self.give_pose(caster, pose));
            caster
        });
        self.casters.push(caster);
        self.scene.objects.push(object);
    }

    /// Adds an object whose mesh is new, as a prepared one.
    pub fn stream(&mut self, object: Object) {
        self.mesh_id(&object, |shadows, source| shadows.add_prepared_mesh(PreparedMesh::new(source)?));
        self.add(object);
    }

    /// The scene as it cast in the last frame.
    pub fn uploaded_scene(&self) -> Scene {
        let mut scene = self.scene.clone();
        for object in &mut scene.objects {
            object.casts &= self.known_id(&object.mesh).is_some_and(|id| self.shadows.is_uploaded(id).unwrap());
        }
        scene
    }

    /// Gives an object a random pose, if it is a figure.
    pub fn repose(&mut self, index: usize, random: &mut Random) {
        if let Some(pose) = self.scene.objects[index].mesh.pose.as_ref().map(|old| Pose::random(&old.figure, random)) {
            self.give_pose(self.casters[index].unwrap(), &pose);
            self.scene.objects[index].mesh = pose.mesh().into();
        }
    }

    fn give_pose(&mut self, caster: CasterId, pose: &Pose) {
        self.shadows.set_joints(caster, pose.joints).unwrap();
        self.shadows.set_morph_weights(caster, &pose.morph_weights).unwrap();
    }

    pub fn set_layers(&mut self, index: usize, layers: u32) {
        self.scene.objects[index].layers = layers;
        self.shadows.set_layers(self.casters[index].unwrap(), layers).unwrap();
    }

    /// Adds an object that this host draws into the maps itself. It stays within `reach` of its origin on each axis.
    pub fn add_own(&mut self, object: Object, reach: f32) -> MeshId {
        let id = self.shadows.add_host_mesh([-reach; 3], [reach; 3]).unwrap();
        self.own.push((id, object.mesh.clone()));
        self.meshes.push((object.mesh.clone(), id));
        self.add(object);
        id
    }

    /// Changes an object's transform.
    pub fn place(&mut self, index: usize, change: impl FnOnce(Object) -> Object) {
        let object = &mut self.scene.objects[index];
        object.world_from_mesh = change(object.clone()).world_from_mesh;
        self.shadows.set_transform(self.casters[index].unwrap(), object.world_from_mesh).unwrap();
    }

    /// Gives new positions to an object's mesh, and so to all of its instances.
    pub fn deform(&mut self, index: usize, map: impl Fn(glam::Vec3) -> glam::Vec3) {
        let old = self.scene.objects[index].mesh.clone();
        let new = Rc::new(Mesh::clone(&old).mapped(map));
        let id = self.known_id(&old).unwrap();
        match self.own.iter_mut().find(|(own, _)| *own == id) {
            Some((_, mesh)) => *mesh = new.clone(),
            None => self.shadows.set_positions(id, &new.positions).unwrap(),
        }
        let objects = self.scene.objects.iter_mut().map(|object| &mut object.mesh);
        let users = objects.chain(self.meshes.iter_mut().map(|(mesh, _)| mesh));
        users.filter(|mesh| Rc::ptr_eq(mesh, &old)).for_each(|mesh| *mesh = new.clone());
    }

    pub fn set_casts(&mut self, index: usize, casts: bool) {
        self.scene.objects[index].casts = casts;
        self.shadows.set_visible(self.casters[index].unwrap(), casts).unwrap();
    }

    pub fn remove(&mut self, index: usize) {
        self.scene.objects.remove(index);
        self.shadows.remove_caster(self.casters.remove(index).unwrap()).unwrap();
    }

    pub fn add_lamp(&mut self, lamp: Lamp) {
        self.lights.push(self.shadows.add_light(lamp.light()).unwrap());
        self.scene.lamps.push(lamp);
    }

    pub fn set_lamp(&mut self, index: usize, lamp: Lamp) {
        self.shadows.set_light(self.lights[index], lamp.light()).unwrap();
        self.scene.lamps[index] = lamp;
    }

    pub fn remove_lamp(&mut self, index: usize) {
        self.shadows.remove_light(self.lights.remove(index)).unwrap();
        self.scene.lamps.remove(index);
    }

    /// All poses of a figure share one.
    fn known_id(&self, mesh: &Rc<Mesh>) -> Option<MeshId> {
        let figure = |mesh: &Mesh| mesh.pose.as_ref().map(|pose| Rc::as_ptr(&pose.figure));
        let is_same =
            |other: &Rc<Mesh>| Rc::ptr_eq(mesh, other) || (mesh.pose.is_some() && figure(mesh) == figure(other));
        self.meshes.iter().find(|(other, _)| is_same(other)).map(|(_, id)| *id)
    }

    fn mesh_id(
        &mut self,
        Object { mesh, is_one_sided, has_unseen_backs, tolerance, .. }: &Object,
        add: fn(&mut Shadows, MeshSource<'_>) -> Result<MeshId, shadecast::Error>,
    ) -> MeshId {
        self.known_id(mesh).unwrap_or_else(|| {
            let (figure, uvs) = (mesh.pose.as_ref().map(|pose| &pose.figure), mesh.uvs());
            let mut source = source(&figure.map_or(&**mesh, |figure| &figure.rest).positions, &mesh.indices)
                .with_tolerance(*tolerance);
            if *is_one_sided {
                source = source.with_one_side();
            }
            if *has_unseen_backs {
                source = source.with_unseen_backs();
            }
            if let Some(cutout) = mesh.cutout {
                source = source
                    .with_cutout(Attribute::new(bytemuck::cast_slice(&uvs), 0, 8), cutout.add_to(&mut self.shadows));
            }
            let id = match figure {
                Some(figure) => figure.with_source(source, |source| add(&mut self.shadows, source)),
                None => add(&mut self.shadows, source),
            };
            self.meshes.push((mesh.clone(), id.unwrap()));
            self.meshes[self.meshes.len() - 1].1
        })
    }

    /// One frame: a picture for each light.
    pub fn frame(&mut self, view: &View) -> Vec<Picture> {
        self.frames_in_one_submit(&[*view]).remove(0)
    }

    /// A frame that any depth feedback has had time to reach.
    pub fn still(&mut self, view: &View) -> Vec<Picture> {
        if self.feedback == Feedback::With {
            self.unshaded_frame(view);
        }
        self.frame(view)
    }

    pub fn frames_in_one_submit(&mut self, views: &[View]) -> Vec<Vec<Picture>> {
        let mut encoder = self.gpu.encoder();
        let mut frames: Vec<Vec<Readback>> = Vec::new();
        for view in views {
            self.draw_maps(&mut encoder, view);
            let points = self.draw_surfaces(&mut encoder, view);
            let lights = 0..self.lights.len();
            frames.push(lights.map(|light| self.shade(&mut encoder, light, &points, self.question())).collect());
        }
        self.gpu.finish(encoder);
        let pictures =
            |frame: Vec<_>| frame.into_iter().enumerate().map(|(light, it)| self.picture(light, it)).collect();
        frames.into_iter().map(pictures).collect()
    }

    /// A frame up to its shading pass, after which points can be probed.
    pub fn unshaded_frame(&mut self, view: &View) {
        let mut encoder = self.gpu.encoder();
        self.draw_maps(&mut encoder, view);
        if self.feedback != Feedback::Without {
            self.draw_surfaces(&mut encoder, view);
        }
        self.gpu.finish(encoder);
    }

    /// A frame of light 0 from a forward renderer with `samples` a pixel. It shows its depth after shading, and shades
    /// again after a screen pass.
    pub fn forward_frame(&mut self, view: &View, samples: u32) -> Picture {
        assert_eq!(self.lights[0].index(), 0);
        let mut encoder = self.gpu.encoder();
        self.draw_maps(&mut encoder, view);
        let (mut readback, depth) =
            passes::draw_forward(self.gpu, &mut encoder, &self.shadows, (&self.scene, view), (VISIBILITY, samples));
        self.observe(&mut encoder, &depth, view);
        if self.feedback == Feedback::Screen {
            let shading = (SCREEN_VISIBILITY, samples);
            (readback, _) = passes::draw_forward(self.gpu, &mut encoder, &self.shadows, (&self.scene, view), shading);
        }
        self.gpu.finish(encoder);
        self.picture(0, readback)
    }

    /// Visibility in the last frame, at points that its camera has in view.
    pub fn probe(&self, light: usize, probes: &[Probe]) -> Picture {
        self.ask(light, probes, VISIBILITY)
    }

    /// Evaluates WGSL in `light`, `position` and `normal` at each probe.
    pub fn ask(&self, light: usize, probes: &[Probe], question: &str) -> Picture {
        let mut encoder = self.gpu.encoder();
        let readback = self.shade(&mut encoder, light, &Points::from_probes(self.gpu, probes, self.origin), question);
        self.gpu.finish(encoder);
        Picture { label: self.label(light), filter: self.shadows.filter(), samples: readback.samples(self.gpu) }
    }

    fn draw_maps(&mut self, encoder: &mut wgpu::CommandEncoder, view: &View) {
        self.origin = view.origin();
        self.shadows.prepare(&self.gpu.device, &self.gpu.queue, &view.camera()).unwrap();
        match self.own.is_empty() {
            true => self.shadows.render(encoder),
            false => own_casters::render(self.gpu, encoder, &mut self.shadows, &self.own),
        }
    }

    fn draw_surfaces(&mut self, encoder: &mut wgpu::CommandEncoder, view: &View) -> Points {
        let (points, depth) = passes::draw_surfaces(
            self.gpu,
            encoder,
            &self.scene,
            view,
            self.has_true_depth && self.feedback == Feedback::Screen,
        );
        self.observe(encoder, &depth, view);
        points
    }

    fn observe(&mut self, encoder: &mut wgpu::CommandEncoder, depth: &wgpu::Texture, view: &View) {
        if self.feedback == Feedback::With && depth.usage().contains(wgpu::TextureUsages::TEXTURE_BINDING) {
            self.shadows.observe_depth(encoder, depth).unwrap();
        } else if self.feedback == Feedback::Screen {
            assert!(!wants_ray_queries() || self.shadows.rays() != Rays::Screen, "{:?}", self.shadows.notices());
            let screen = Screen::new(depth).with_corner(view.part().corner).with_jitter(view.part().jitter);
            let screen = if self.is_smooth { screen } else { screen.with_flat_shading() };
            self.shadows.trace_screen(encoder, screen).unwrap();
        }
    }

    fn question(&self) -> &'static str {
        self.question.unwrap_or(if self.feedback == Feedback::Screen { SCREEN_VISIBILITY } else { VISIBILITY })
    }

    fn shade(&self, encoder: &mut wgpu::CommandEncoder, light: usize, points: &Points, question: &str) -> Readback {
        let light = self.lights[light].index();
        passes::shade(self.gpu, encoder, &self.shadows, (light, points), (question, self.merged_group, self.edit))
    }

    fn picture(&self, light: usize, readback: Readback) -> Picture {
        let (label, samples) = (self.label(light), readback.samples(self.gpu));
        let bad =
            samples.iter().find(|sample| !(0.0..=1.0001).contains(&sample.visibility) || !sample.texel.is_finite());
        assert!(bad.is_none() || self.question.is_some(), "{label}: {bad:?} is out of range");
        Picture { label, filter: self.shadows.filter(), samples }
    }

    fn label(&self, light: usize) -> String {
        format!("{}, {} filter, {:?} feedback, light {light}", self.gpu.name, self.shadows.filter(), self.feedback)
    }
}
