//! Updates a camera's maps from one frame to the next.

use std::cell::OnceCell;
use std::collections::BTreeMap;

use super::layout::{self, Allotment, FittedLight, Layout};
use super::{MappedLight, Maps, Place, ShadowView, Work, atlas, cull::Volume, proxies, static_cache};
use crate::config::{Config, Filtering};
use crate::fit::{self, Context, History, LightFrame, Request, Window};
use crate::handle::LightId;
use crate::light::{Kind, Light};
use crate::report::Notice;

impl Maps {
    /// Fits the maps to a frame, within `budget` texels. Returns the work that each of [`Self::views`] then needs.
    pub fn update(&mut self, context: &Context<'_>, budget: u64, notices: &mut Vec<Notice>) -> Vec<Work> {
        let Context { scene, config, .. } = *context;
        let fitted = self.fit_lights(context, budget);
        let layout = Layout::new(config, &fitted, self.atlas, budget, notices);
        let (mut views, mut work) = self.update_views(context, &fitted, &layout);
        let room = budget.saturating_sub(layout.texels());
        let static_cache = static_cache::arrange(config, &mut views, &mut work, self.static_cache, room);
        views.iter().zip(&mut work).for_each(|(view, work)| work.cull_what_is_drawn(scene, view));

        *self = Self {
            lights: mapped_lights(fitted, &layout),
            views,
            atlas: layout.atlas,
            static_cache,
            cubes: layout.cubes,
            bytes: (layout.texels() + atlas::area(static_cache)) * config.texel_bytes(),
            intact: true,
        };
        for light in self.lights.values() {
            proxies::choose(context, self.views_of(light), &mut work[light.views.clone()]);
        }
        work
    }

    /// Asks each light that casts shadows for the views that it needs.
    fn fit_lights(&self, context: &Context<'_>, budget: u64) -> Vec<FittedLight<'_>> {
        let config = context.config;
        let mut free_cubes = 0..if config.lookup.cubes { layout::cube_capacity(config, budget) } else { 0 };
        let fit_light = |(id, light): (LightId, &Light)| {
            let old = self.lights.get(&id);
            let mut history = old.map_or_else(History::default, |old| old.history.clone());
            let frame = LightFrame::new(light, context.camera.source.layers);
            let cube = if light.kind == Kind::Point { free_cubes.next() } else { None };
            let requests = fit::requests(context, light, &frame, cube.is_some(), &mut history);
            let old_views = old.map_or(&[][..], |old| self.views_of(old));
            FittedLight { id, light: *light, frame, requests, cube, old_views, history }
        };
        context.scene.lights.iter().filter(|(_, light)| light.shadows).map(fit_light).collect()
    }

    /// Lays each view's texel grid over its receivers, and compares the view with what it was.
    fn update_views(
        &self,
        context: &Context<'_>,
        lights: &[FittedLight<'_>],
        layout: &Layout,
    ) -> (Vec<ShadowView>, Vec<Work>) {
        let Context { scene, config, .. } = *context;
        let mut updated = (Vec::new(), Vec::new());
        for (light, allotments) in lights.iter().zip(&layout.allotments) {
            // Clearance takes a search of the triangles, so it is found at most once for a light, and only if needed.
            let clearance = OnceCell::new();
            let clearance = || *clearance.get_or_init(|| scene.clearance(light.frame.position, light.frame.layers));
            updated.extend(light.requests.iter().zip(allotments).map(|(request, allotment)| {
                let old = light.old_view(request);
                let has_texels = self.intact && self.keeps_texture(allotment.place, layout);
                let volume = steady_volume(config, light, request, allotment.size);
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
        let FittedLight { id, light, frame, requests, history, .. } = fitted;
        let views = end..end + allotments.len();
        end = views.end;
        (id, MappedLight { light, frame, is_shadowed: views.len() == requests.len(), views, history })
    };
    fitted.into_iter().zip(&layout.allotments).map(map).collect()
}
