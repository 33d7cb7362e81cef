//! Updates a camera's maps from one frame to the next.

use std::cell::OnceCell;
use std::collections::BTreeMap;

use super::layout::{self, Allotment, FittedLight, Layout};
use super::{MappedLight, Maps, Place, ShadowView, Work, atlas, cull::Volume, proxies, static_cache};
use crate::config::{Config, Filtering};
use crate::fit::{Context, Fit, LightFrame, Reach, Request, Window};
use crate::handle::{LightId, fresh_stamp};
use crate::light::Kind;

impl Maps {
    /// Fits the maps to a frame, within `budget` texels. Returns the work that each of [`Self::views`] then needs.
    pub fn update(&mut self, context: &Context<'_>, budget: u64) -> Vec<Work> {
        let Context { scene, config, .. } = *context;
        let (mut admissions, old_layout) = (std::mem::take(&mut self.admissions), self.layout.take());
        let (outlook, revision) = (Some(context.outlook()), fresh_stamp());
        let fitted = self.fit_lights(context, budget);
        let are_lights_unchanged = fitted.len() == self.lights.len() && fitted.iter().all(|light| light.is_unchanged);
        let kept_layout = old_layout.filter(|old| are_lights_unchanged && old.budget == budget);
        let keeps_lights = kept_layout.is_some() && outlook == self.outlook;
        let layout = kept_layout.unwrap_or_else(|| {
            let is_gone = |id: &LightId| !scene.lights.get(*id).is_ok_and(|light| light.shadows);
            let was_relieved = self.lights.iter().any(|(id, light)| !light.views.is_empty() && is_gone(id));
            Layout::new(config, &fitted, self.atlas, budget, &mut admissions, was_relieved)
        });
        let (mut views, mut work) = self.update_views(context, &fitted, &layout);
        let room = budget.saturating_sub(layout.texels());
        let static_cache = static_cache::arrange(config, &mut views, &mut work, self.static_cache, room);
        views.iter().zip(&mut work).for_each(|(view, work)| work.cull_what_is_drawn(scene, view));

        *self = Self {
            lights: mapped_lights(fitted, &layout),
            tolerance: views.iter().map(ShadowView::tolerance).fold(0.0, f64::max),
            views,
            atlas: layout.atlas,
            static_cache,
            cubes: layout.cubes,
            bytes: (layout.texels() + atlas::area(static_cache)) * config.texel_bytes(),
            intact: true,
            has_sized_lights: scene.casting_lights().any(|(_, light)| light.size > 0.0),
            revision,
            lights_revision: if keeps_lights { self.lights_revision } else { revision },
            was_idle: work.iter().all(Work::is_idle),
            outlook,
            layout: Some(layout),
            admissions,
        };
        for light in self.lights.values() {
            proxies::choose(context, self.views_of(light), &mut work[light.views.clone()]);
        }
        work
    }

    /// Asks each light that may reach the view for the views that it needs.
    fn fit_lights(&self, context: &Context<'_>, budget: u64) -> Vec<FittedLight<'_>> {
        let Context { scene, config, camera, .. } = *context;
        let mut free_cubes = 0..if config.lookup.cubes { layout::cube_capacity(config, budget) } else { 0 };
        let (reach, is_same_outlook) = (Reach::new(config, camera), self.outlook == Some(context.outlook()));
        let mut fitted = Vec::with_capacity(self.lights.len());
        for (id, light) in scene.casting_lights() {
            let cube = if light.kind == Kind::Point { free_cubes.next() } else { None };
            let reaches_view = reach.admits(light);
            // A cube keeps its layers, a host's frustum is drawn wherever it is, and level 9 has no table to fall back on.
            if !(reaches_view || cube.is_some() || light.frustum.is_some() || config.tier.is_level_9()) {
                continue;
            }
            let old = self.lights.get(&id);
            let same = old.filter(|old| old.light == *light && old.frame.layers.camera == camera.source.layers);
            let frame = same.map_or_else(|| LightFrame::new(light, camera.source.layers), |old| old.frame);
            let is_alike = is_same_outlook && same.is_some();
            let fit = Fit::new(context, light, &frame, cube.is_some(), old.map(|old| &old.fit), is_alike);
            let is_unchanged = same.is_some_and(|old| old.cube == cube && old.fit.asks_as(&fit));
            let old_views = old.map_or(&[][..], |old| self.views_of(old));
            fitted.push(FittedLight { id, light: *light, frame, fit, is_unchanged, reaches_view, cube, old_views });
        }
        fitted
    }

    /// Lays each view's texel grid over its receivers, and compares the view with what it was.
    fn update_views(
        &self,
        context: &Context<'_>,
        lights: &[FittedLight<'_>],
        layout: &Layout,
    ) -> (Vec<ShadowView>, Vec<Work>) {
        let Context { scene, config, .. } = *context;
        let count = layout.allotments.iter().map(Vec::len).sum();
        let mut updated = (Vec::with_capacity(count), Vec::with_capacity(count));
        for (light, allotments) in lights.iter().zip(&layout.allotments) {
            // Clearance takes a search of the triangles, so it is found at most once for a light, and only if needed.
            let clearance = OnceCell::new();
            let clearance = || *clearance.get_or_init(|| scene.clearance(light.frame.position, light.frame.layers));
            updated.extend(light.fit.requests.iter().zip(allotments).map(|(request, allotment)| {
                let old = light.old_view(request);
                let has_texels = self.intact && self.keeps_texture(allotment.place, layout);
                let kept = old.filter(|old| light.is_unchanged && old.volume.window.size == allotment.size);
                let volume =
                    kept.map_or_else(|| steady_volume(config, light, request, allotment.size), |old| old.volume);
                ShadowView::update(context, request, volume, allotment.place, old, has_texels, clearance)
            }));
        }
        updated
    }

    /// Whether the texture that holds `place` keeps its size. One that changes size starts out empty.
    fn keeps_texture(&self, place: Place, layout: &Layout) -> bool {
        match place {
            Place::Atlas(_) => layout.atlas == self.atlas,
            Place::CubeLayer(_) => layout.cubes == self.cubes,
        }
    }
}

fn steady_volume(config: &Config, light: &FittedLight<'_>, request: &Request, size: u32) -> Volume {
    // Under `exact`, neighbouring cascades agree, and need no blending.
    let blends = !light.frame.perspective && config.technique.filtering != Filtering::None;
    let old = light.old_view(request).map(|old| &old.volume.window);
    let window = Window::fit(request, size, config.kernel_radius(), blends, old);
    Volume::new(config, &light.frame, request.face, window)
}

fn mapped_lights(fitted: Vec<FittedLight<'_>>, layout: &Layout) -> BTreeMap<LightId, MappedLight> {
    let mut end = 0;
    let map = |(fitted, allotments): (FittedLight<'_>, &Vec<Allotment>)| {
        let is_shadowed = fitted.is_shadowed(allotments);
        let FittedLight { id, light, frame, fit, reaches_view, cube, .. } = fitted;
        let views = end..end + allotments.len();
        end = views.end;
        (id, MappedLight { light, frame, is_shadowed, reaches_view, views, fit, cube })
    };
    fitted.into_iter().zip(&layout.allotments).map(map).collect()
}
