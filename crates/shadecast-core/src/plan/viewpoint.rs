//! One camera's maps from frame to frame, and the steps of planning its next frame.

use std::cell::OnceCell;
use std::collections::HashMap;

use super::layout::{self, Layout};
use super::passes::Builder;
use super::table::{Globals, Table};
use super::view::{self, Place, View, Work};
use super::{Config, Plan, atlas, lookups, store};
use crate::camera::Viewer;
use crate::fit::{self, Context, DepthGrid, LightFrame, Memory, Receivers, Request, Window};
use crate::light::Kind;
use crate::scene::Scene;
use crate::trace::Geometry;
use crate::{Camera, Filter, Light, LightId};

/// Frames for which a depth buffer is believed after the camera has moved on.
const OBSERVATION_LIFE: u32 = 8;

#[derive(Default)]
struct LightState {
    memory: Memory,
    views: Vec<View>,
}

/// A light with shadows, and the views that it asks for this frame.
pub(super) struct Fitted<'a> {
    pub id: LightId,
    pub light: &'a Light,
    pub requests: Vec<Request>,
    /// Its place in the cube array.
    pub cube: Option<u32>,
    pub old_views: Vec<View>,
    frame: LightFrame,
    memory: Memory,
}

impl Fitted<'_> {
    pub fn old_view(&self, request: &Request) -> Option<&View> {
        self.old_views.iter().find(|view| view.key == request.key)
    }
}

#[derive(Default)]
pub(super) struct Viewpoint {
    lights: HashMap<LightId, LightState>,
    observation: Option<DepthGrid>,
    observation_age: u32,
    was_observed: bool,
    atlas: [u32; 2],
    store: [u32; 2],
    cubes: [u32; 2],
    /// Whether the textures hold what the last plan drew.
    pub intact: bool,
    pub bytes: u64,
}

impl Viewpoint {
    pub fn observe(&mut self, grid: DepthGrid) {
        (self.observation, self.observation_age) = (Some(grid), 0);
    }

    /// A light's views, and the size of the atlas that holds them.
    pub fn views_of(&self, light: LightId) -> (&[View], [u32; 2]) {
        (self.lights.get(&light).map_or(&[], |state| &state.views), self.atlas)
    }

    /// Forgets the maps, but not what the camera has seen.
    pub fn reset(&mut self) {
        *self = Self { observation: self.observation.take(), observation_age: self.observation_age, ..Self::default() };
    }

    /// `budget` is in texels.
    pub fn plan(
        &mut self,
        (scene, config, geometry): (&Scene, &Config, &Geometry),
        (camera, viewer): (&Camera, &Viewer),
        budget: u64,
        plan: &mut Plan<'_>,
    ) {
        let mut lights = self.fit(scene, config, (camera, viewer), budget);
        let layout = Layout::new(config, &lights, self.atlas, budget, &mut plan.notices);
        let mut updated: Vec<_> = lights
            .iter()
            .zip(&layout.views)
            .map(|(light, places)| self.update_views((scene, config), light, places, &layout))
            .collect();

        let mut views: Vec<_> = updated.iter_mut().flat_map(|(views, work)| views.iter_mut().zip(work)).collect();
        self.store = store::arrange(config, &mut views, self.store, budget.saturating_sub(layout.texels()));
        views.iter_mut().for_each(|(view, work)| work.complete(scene, &view.volume));
        (self.atlas, self.cubes, self.intact) = (layout.atlas, [layout.cube_size, layout.cube_layers], true);
        self.bytes = (layout.texels() + atlas::area(self.store)) * config.texel_bytes();

        (plan.atlas, plan.static_cache, plan.cubes) = (self.atlas, self.store, self.cubes);
        let views: Vec<_> = views.into_iter().map(|(view, work)| (&*view, &*work)).collect();
        let mut commands = super::Commands::default();
        Builder {
            scene,
            config,
            geometry,
            atlas: self.atlas,
            static_cache: self.store,
            commands: &mut commands,
            stats: &mut plan.stats,
        }
        .build(&views);
        plan.commands = commands.into();

        let mut table = Table::new(config, viewer, scene.lights.span());
        for (light, (views, _)) in lights.drain(..).zip(updated) {
            if views.len() == light.requests.len() {
                table.add(light.id.index(), light.light, &light.frame, &views);
                if config.is_level_9() {
                    let passes = lookups::lookups((config, viewer), self.atlas, &light.frame, &views);
                    plan.level9_passes.insert(light.id.index(), passes);
                }
            }
            self.lights.insert(light.id, LightState { memory: light.memory, views });
        }
        plan.table = table.finish();
        plan.globals = Globals::new(config, viewer, self.atlas, scene.lights.span() as u32, geometry.root(), plan.blur);
    }

    fn fit<'a>(
        &mut self,
        scene: &'a Scene,
        config: &Config,
        (camera, viewer): (&Camera, &Viewer),
        budget: u64,
    ) -> Vec<Fitted<'a>> {
        let shadowed: Vec<_> = scene.lights.iter().filter(|(_, light)| light.shadows).collect();
        let casters = scene.casters.bounds().widen();
        // An endless view must end somewhere: past where even a very low sun throws the farthest shadow.
        let horizon =
            if casters.is_empty() { 0.0 } else { 1e3 * (casters.distance_to(viewer.eye) + casters.size().length()) };
        let farthest = config.settings.shadow_distance.map_or(f64::INFINITY, f64::from);
        let depths = (viewer.near, (viewer.far + viewer.far.abs() * 0.01).min(farthest).min(horizon));

        self.observation_age = self.observation_age.saturating_add(1);
        self.observation.take_if(|grid| self.observation_age > OBSERVATION_LIFE && grid.camera != *camera);
        self.observation.take_if(|_| config.is_level_9());
        let observed = self.observation.as_ref().and_then(|grid| {
            let receivers = Receivers::observe(grid, farthest).ok()?;
            (grid.camera == *camera || receivers.suit(viewer)).then_some(receivers)
        });
        let receivers = match observed {
            Some(receivers) => receivers,
            None if shadowed.is_empty() => Receivers::default(),
            None => Receivers::guess(scene, viewer, depths),
        };
        let mut states = std::mem::take(&mut self.lights);
        if std::mem::replace(&mut self.was_observed, receivers.observed) != receivers.observed {
            // Loyalty to a guess would keep the first true fit loose.
            states.clear();
            self.atlas = [0; 2];
        }

        let context = Context { scene, config, viewer, receivers: &receivers, depths, casters };
        let mut cubes = 0..if config.uses_cubes() { layout::cube_capacity(config, budget) } else { 0 };
        let fit_light = |(id, light): (LightId, &'a Light)| {
            let LightState { mut memory, views } = states.remove(&id).unwrap_or_default();
            let (frame, cube) = (LightFrame::new(light), if light.kind == Kind::Point { cubes.next() } else { None });
            let requests = fit::requests(&context, light, &frame, cube.is_some(), &mut memory);
            Fitted { id, light, requests, cube, old_views: views, frame, memory }
        };
        shadowed.into_iter().map(fit_light).collect()
    }

    fn update_views(
        &self,
        (scene, config): (&Scene, &Config),
        light: &Fitted<'_>,
        places: &[(Place, u32)],
        layout: &Layout,
    ) -> (Vec<View>, Vec<Work>) {
        let clearance = OnceCell::new();
        let blends = !light.frame.perspective && config.filter != Filter::Exact;
        let update = |(request, (place, size)): (&Request, &(Place, u32))| {
            let old = light.old_view(request);
            let window = Window::fit(request, *size, config.reach(), blends, old.map(|old| &old.volume.window));
            let volume = view::volume(config, &light.frame, request.face, window);
            let same_texture = match place {
                Place::Atlas(_) => layout.atlas == self.atlas,
                Place::CubeLayer(_) => [layout.cube_size, layout.cube_layers] == self.cubes,
            };
            let clearance = || *clearance.get_or_init(|| scene.clearance(light.frame.position));
            View::update((scene, config), (request.key, volume, *place), old, self.intact && same_texture, clearance)
        };
        light.requests.iter().zip(places).map(update).unzip()
    }
}
