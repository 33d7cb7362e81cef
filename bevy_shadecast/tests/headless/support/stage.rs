//! An app with a floor and a camera. Casters are mostly unseen, so that the picture without shadows stays the same.

use std::sync::{Arc, Mutex};

use bevy::asset::RenderAssetUsages;
use bevy::camera::visibility::RenderLayers;
use bevy::camera::{Hdr, RenderTarget};
use bevy::core_pipeline::tonemapping::{DebandDither, Tonemapping};
use bevy::diagnostic::{DiagnosticPath, DiagnosticsStore};
use bevy::light::{DirectionalLightShadowMap, PointLightShadowMap};
use bevy::log::LogPlugin;
use bevy::math::DVec3;
use bevy::pbr::LightEntity;
use bevy::prelude::*;
use bevy::render::gpu_readback::{Readback, ReadbackComplete};
use bevy::render::pipelined_rendering::PipelinedRenderingPlugin;
use bevy::render::render_resource::{PipelineCache, PollType, TextureFormat, TextureUsages, WgpuLimits};
use bevy::render::renderer::RenderDevice;
use bevy::render::settings::WgpuSettings;
use bevy::render::{RenderApp, RenderPlugin};
use bevy::window::ExitCondition;
use bevy::winit::WinitPlugin;
use bevy_shadecast::{ShadecastPlugin, ShadecastRays, ShadecastSettings};

use super::log::Log;
use super::rays::first_hit;
use super::{Lamp, Picture, Thing};

pub const SIZE: UVec2 = uvec2(96, 72);
const FLOOR_SIDE: f32 = 7.0;
/// The way that the usual sun's light travels.
pub const SUN: Vec3 = vec3(0.31, -1.0, 0.23);
/// Lights are on this layer, and cameras are not.
pub const UNSEEN: RenderLayers = RenderLayers::layer(1);

/// A rasteriser may move an edge by this many pixels.
const SNAP: f32 = 1.0 / 16.0;
/// The standard places of four samples, from a pixel's centre.
const SAMPLES: [Vec2; 4] = [vec2(-0.125, -0.375), vec2(0.375, -0.125), vec2(-0.375, 0.125), vec2(0.125, 0.375)];
/// Glass is kept in 255ths, and the picture in half floats.
const TOLERANCE: f32 = 0.02;
/// As in the suite, the worst case is 5 wrong pixels in 10,000.
const MOST_WRONG: f32 = 5e-4;

pub struct Options {
    pub is_synchronous: bool,
    pub limit: fn(&mut WgpuLimits),
    /// Runs before the plugins are finished.
    pub extend: fn(&mut App),
}

impl Default for Options {
    fn default() -> Self {
        Self { is_synchronous: true, limit: |_| (), extend: |_| () }
    }
}

pub struct Stage {
    pub app: App,
    pub camera: Entity,
    pub floor: Entity,
    /// What cameras see, the floor first.
    pub seen: Vec<Thing>,
    /// The light of the red, the green and the blue channel.
    pub lamps: [Lamp; 3],
    /// How far the picture has been moved, in pixels.
    pub jitter: Vec2,
    open: Vec<(Entity, Picture)>,
    log: Log,
}

pub fn white() -> StandardMaterial {
    StandardMaterial { perceptual_roughness: 1.0, ..default() }
}

impl Stage {
    /// With no light.
    pub fn new(options: Options) -> Self {
        let log = Log::open();
        let mut limits = WgpuLimits::unlimited();
        (options.limit)(&mut limits);
        let render_creation = WgpuSettings { constrained_limits: Some(limits), ..default() }.into();
        let plugins = DefaultPlugins
            .set(WindowPlugin { primary_window: None, exit_condition: ExitCondition::DontExit, ..default() })
            .set(RenderPlugin {
                render_creation,
                synchronous_pipeline_compilation: options.is_synchronous,
                ..default()
            })
            .disable::<PipelinedRenderingPlugin>()
            .disable::<WinitPlugin>()
            .disable::<LogPlugin>();
        let mut app = App::new();
        app.add_plugins((plugins, ShadecastPlugin::default()));
        // The rays that judge a picture go through its pixels' centres.
        app.world_mut().resource_mut::<ShadecastSettings>().antialias = 0;
        (options.extend)(&mut app);
        app.finish();
        app.cleanup();
        // Bevy's maps are so coarse that they could pass no comparison with rays.
        app.insert_resource(GlobalAmbientLight::NONE)
            .insert_resource(ClearColor(Color::BLACK))
            .insert_resource(DirectionalLightShadowMap { size: 128 })
            .insert_resource(PointLightShadowMap { size: 64 });

        let (camera, floor) = (Entity::PLACEHOLDER, Entity::PLACEHOLDER);
        let mut stage = Self {
            app,
            camera,
            floor,
            seen: vec![],
            lamps: [Lamp::Sun(SUN); 3],
            jitter: Vec2::ZERO,
            open: vec![],
            log,
        };
        stage.camera = stage.add_camera(vec3(0.4, 6.0, 3.5), SIZE);
        stage.floor =
            stage.add_seen(Plane3d::default().mesh().size(FLOOR_SIDE, FLOOR_SIDE).build(), Transform::IDENTITY);
        stage
    }

    /// Under the usual sun, and ready for [`Self::expect`].
    pub fn sunlit(options: Options) -> Self {
        let mut stage = Self::new(options);
        stage.add_sun();
        stage.calibrate();
        stage
    }

    pub fn world(&mut self) -> &mut World {
        self.app.world_mut()
    }

    pub fn entity(&mut self, entity: Entity) -> EntityWorldMut<'_> {
        self.app.world_mut().entity_mut(entity)
    }

    pub fn settings(&mut self) -> Mut<'_, ShadecastSettings> {
        self.world().resource_mut()
    }

    pub fn add<A: Asset>(&mut self, asset: A) -> Handle<A> {
        self.world().resource_mut::<Assets<A>>().add(asset)
    }

    pub fn replace<A: Asset>(&mut self, handle: &Handle<A>, asset: A) {
        self.world().resource_mut::<Assets<A>>().insert(handle, asset).unwrap();
    }

    pub fn target(size: UVec2) -> Image {
        let mut image = Image::new_target_texture(size.x, size.y, TextureFormat::Rgba32Float, None);
        image.texture_descriptor.usage |= TextureUsages::COPY_SRC;
        image.asset_usage = RenderAssetUsages::all();
        image
    }

    pub fn add_camera(&mut self, eye: Vec3, size: UVec2) -> Entity {
        let target = RenderTarget::from(self.add(Self::target(size)));
        let place = Transform::from_translation(eye).looking_at(Vec3::ZERO, Vec3::Y);
        self.world()
            .spawn((Camera3d::default(), place, target, Hdr, Msaa::Off, Tonemapping::None, DebandDither::Disabled))
            .id()
    }

    pub fn add_light(&mut self, light: impl Bundle) -> Entity {
        self.world().spawn((light, UNSEEN.with(0))).id()
    }

    pub fn add_sun(&mut self) -> Entity {
        let sun = DirectionalLight { shadow_maps_enabled: true, ..default() };
        self.add_light((sun, Transform::default().looking_to(SUN, Vec3::Z)))
    }

    pub fn add_seen(&mut self, mesh: Mesh, place: Transform) -> Entity {
        self.seen.push(Thing::new(&mesh, place));
        let parts = (Mesh3d(self.add(mesh)), MeshMaterial3d(self.add(white())), place);
        self.world().spawn(parts).id()
    }

    pub fn add_unseen<M: Material>(&mut self, mesh: &Mesh, material: M, place: Transform) -> Entity {
        let parts = (Mesh3d(self.add(mesh.clone())), MeshMaterial3d(self.add(material)), place, UNSEEN);
        self.world().spawn(parts).id()
    }

    pub fn frames(&mut self, count: usize) {
        for _ in 0..count {
            self.app.update();
            self.app.world().resource::<RenderDevice>().poll(PollType::wait_indefinitely()).unwrap();
        }
    }

    /// Draws until Bevy has loaded its shaders and compiled its pipelines.
    pub fn warm_up(&mut self) {
        let mut quiet = 0;
        self.frames_until(|stage| {
            let cache = stage.app.sub_app(RenderApp).world().resource::<PipelineCache>();
            quiet = if cache.waiting_pipelines().next().is_none() { quiet + 1 } else { 0 };
            quiet == 4
        });
    }

    pub fn frames_until(&mut self, mut is_done: impl FnMut(&mut Self) -> bool) {
        for _ in 0..5000 {
            self.frames(1);
            if is_done(self) {
                return;
            }
            std::thread::sleep(std::time::Duration::from_millis(5));
        }
        panic!("it never came about\n{}", self.log.text());
    }

    /// The very next frame.
    pub fn picture(&mut self, camera: Entity) -> Picture {
        let target = self.entity(camera).get::<RenderTarget>().unwrap().as_image().unwrap().clone();
        let size = self.world().resource::<Assets<Image>>().get(&target).unwrap().size();
        let slot = Arc::new(Mutex::new(None));
        let sink = slot.clone();
        let take = move |done: On<ReadbackComplete>| _ = sink.lock().unwrap().get_or_insert_with(|| done.data.clone());
        let reader = self.world().spawn(Readback::texture(target)).observe(take).id();
        self.frames_until(|_| slot.lock().unwrap().is_some());
        self.world().despawn(reader);
        let floats: Vec<[f32; 4]> = bytemuck::pod_collect_to_vec(&slot.lock().unwrap().take().unwrap());
        let rows = floats.chunks(floats.len() / size.y as usize);
        Picture {
            size,
            pixels: rows.flat_map(|row| &row[..size.x as usize]).map(|pixel| Vec3::from_slice(pixel)).collect(),
        }
    }

    pub fn set_shadows(&mut self, on: bool) {
        let world = self.world();
        world.query::<&mut DirectionalLight>().iter_mut(world).for_each(|mut light| light.shadow_maps_enabled = on);
        world.query::<&mut PointLight>().iter_mut(world).for_each(|mut light| light.shadow_maps_enabled = on);
        world.query::<&mut SpotLight>().iter_mut(world).for_each(|mut light| light.shadow_maps_enabled = on);
    }

    /// Takes each camera's picture without shadows, which later ones are divided by.
    pub fn calibrate(&mut self) {
        self.warm_up();
        self.set_shadows(false);
        self.warm_up();
        let world = self.world();
        let mut cameras = world.query::<(Entity, &RenderTarget)>();
        let cameras: Vec<_> =
            cameras.iter(world).filter(|(_, it)| it.as_image().is_some()).map(|(camera, _)| camera).collect();
        self.open = cameras.into_iter().map(|camera| (camera, self.picture(camera))).collect();
        self.set_shadows(true);
        self.warm_up();
    }

    pub fn visibility(&mut self, camera: Entity) -> Picture {
        self.picture(camera).over(&self.open.iter().find(|(it, _)| *it == camera).unwrap().1)
    }

    /// The point that a camera sees at a place in its target.
    pub fn point_at(&self, camera: Entity, place: Vec2) -> Option<DVec3> {
        let camera = self.app.world().entity(camera);
        let (lens, eye) = camera.components::<(&Camera, &GlobalTransform)>();
        lens.logical_viewport_rect()?.contains(place).then_some(())?;
        first_hit(&self.seen, lens.viewport_to_world(eye, place - self.jitter).ok()?)
    }

    /// The share of light in the next frame at a point that the main camera sees.
    pub fn visibility_at(&mut self, point: Vec3) -> Vec3 {
        let visibility = self.visibility(self.camera);
        let (lens, eye) = self.app.world().entity(self.camera).components::<(&Camera, &GlobalTransform)>();
        visibility.at(lens.world_to_viewport(eye, point).unwrap().as_uvec2())
    }

    /// Compares the main camera's next frame with rays.
    #[track_caller]
    pub fn expect(&mut self, what: &str, casters: &[Thing]) {
        self.expect_from(self.camera, what, casters);
    }

    #[track_caller]
    pub fn expect_from(&mut self, camera: Entity, what: &str, casters: &[Thing]) {
        let visibility = self.visibility(camera);
        let truth = |place: Vec2| {
            let point = self.point_at(camera, place)?;
            Some(Vec3::from_array([0, 1, 2].map(|channel| self.lamps[channel].reaching(point, casters)[channel])))
        };
        let is_multisampled = self.app.world().get::<Msaa>(camera) != Some(&Msaa::Off);
        let casts_inline = self.app.world().resource::<ShadecastSettings>().rays == ShadecastRays::Inline;
        let shades_hidden_points = is_multisampled && casts_inline;
        let samples = [Vec2::ZERO].iter().chain(if is_multisampled { &SAMPLES[..] } else { &[] });
        let snaps = [Vec2::ZERO, Vec2::ONE, -Vec2::ONE, vec2(1.0, -1.0), vec2(-1.0, 1.0)];
        let probes: Vec<_> = samples.flat_map(|sample| snaps.map(|to| sample + to * SNAP)).collect();
        let (mut compared, mut shadowed, mut wrong) = (0, 0, Vec::new());
        for pixel in (0..visibility.size.y).flat_map(|y| (0..visibility.size.x).map(move |x| uvec2(x, y))) {
            let (found, centre) = (visibility.at(pixel), pixel.as_vec2() + 0.5);
            let around = probes.iter().map(|probe| truth(centre + probe)).collect::<Option<Vec<_>>>();
            let Some(around) = around.filter(|_| !found.is_nan_mask().all()) else { continue };
            let (least, most) =
                around.iter().fold((Vec3::ONE, Vec3::ZERO), |(least, most), it| (least.min(*it), most.max(*it)));
            // The README's limit: with no prepass, a floor is shaded at the pixel's centre even if that is under what stands on it.
            let is_contact =
                shades_hidden_points && self.point_at(camera, centre).is_some_and(|it| (1e-6..0.2).contains(&it.y));
            let least = if is_contact { Vec3::ZERO } else { least };
            compared += 1;
            shadowed += usize::from(most.min_element() < 1.0);
            if (found.cmplt(least - TOLERANCE) | found.cmpgt(most + TOLERANCE)).any() {
                wrong.push(format!("{pixel}: {found:.2}, not {least:.2} to {most:.2}"));
            }
        }
        assert!(
            compared > 500 && (casters.is_empty() || shadowed > 30),
            "{what}: {shadowed} of {compared} pixels are in shadow"
        );
        let (count, first) = (wrong.len(), &wrong[..wrong.len().min(8)]);
        assert!(
            count as f32 <= MOST_WRONG * compared as f32,
            "{what}: {count} of {compared} are wrong: {first:#?}\n{}",
            visibility.sketch()
        );
    }

    /// The cascades, cube faces and spot maps that Bevy has.
    pub fn bevy_maps(&mut self) -> usize {
        let world = self.app.sub_app_mut(RenderApp).world_mut();
        world.query::<&LightEntity>().iter(world).count()
    }

    pub fn diagnostic(&mut self, path: &DiagnosticPath) -> f64 {
        self.world().resource::<DiagnosticsStore>().get_measurement(path).unwrap().value
    }

    /// Since the last call, exactly one line was logged for each of these texts, in order.
    #[track_caller]
    pub fn expect_log(&self, texts: &[&str]) {
        let lines = self.log.take();
        let is_expected = lines.len() == texts.len() && lines.iter().zip(texts).all(|(line, text)| line.contains(text));
        assert!(is_expected, "expected {texts:?}, but the log has {lines:#?}");
    }
}

impl Drop for Stage {
    fn drop(&mut self) {
        if std::thread::panicking() { eprint!("{}", self.log.text()) } else { self.expect_log(&[]) }
    }
}
