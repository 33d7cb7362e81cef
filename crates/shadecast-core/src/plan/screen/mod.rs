//! Plans the screen pass, which works out every light's shadow at each pixel of the camera's depth buffer.
//!
//! The result is the *visibility buffer*. How much of it a frame needs is known only on the device, so each run reports that,
//! and later ones are sized by it.

mod history;
mod layout;
mod report;
mod slots;
mod steps;

use std::collections::BTreeSet;

use glam::{DVec3, UVec2};
use history::History;
pub(super) use layout::least_for_maps;
use layout::{Layout, Need, Room};
use report::Usage;
pub use report::{ScreenReport, ScreenTicket};
use slots::Allowance;
pub(super) use slots::Slots;
pub use steps::{ScreenConstants, ScreenKernel, ScreenStep, Workgroups};

use super::{Globals, Shortage};
use crate::camera::WorldCamera;
use crate::config::Config;
use crate::error::{Error, finite, require, within};
use crate::maps::Maps;
use crate::report::{Notice, Stats};
use crate::screen::Screen;
use crate::shared::{COUNTERS, MOST_SLOTS, MOST_SPHERES};
use crate::texel::Texel;

/// What the planner needs to know of a [`Screen`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct DepthInfo {
    /// The depth buffer's width and height.
    pub size: [u32; 2],
    samples: u32,
    bits: Option<u32>,
    corner: [u32; 2],
    jitter: [f32; 2],
    has_smooth_normals: bool,
    is_flat_shaded: bool,
}

impl DepthInfo {
    /// `bits` is the width of a fixed-point depth format, or `None` for floats.
    pub fn new<T>(screen: &Screen<'_, T>, size: [u32; 2], samples: u32, bits: Option<u32>) -> Self {
        let Screen { corner, jitter, smooth_normals, is_flat_shaded, .. } = *screen;
        Self { size, samples, bits, corner, jitter, has_smooth_normals: smooth_normals.is_some(), is_flat_shaded }
    }

    pub(super) fn check(&self, camera: UVec2) -> Result<(), Error> {
        finite("the screen's jitter", &self.jitter)?;
        let fits = UVec2::from(self.corner).saturating_add(camera).cmple(self.size.into()).all();
        require(fits, "the depth buffer", "the camera's picture does not fit in it")?;
        within("the depth buffer's side", self.size[0].max(self.size[1]).into(), u16::MAX.into())?;
        require(
            steps::sample_places(self.samples).is_some(),
            "the depth buffer",
            "it must have 1, 2, 4, 8 or 16 samples",
        )
    }
}

/// One run of the screen pass.
#[derive(Clone, Debug)]
pub struct ScreenPlan {
    /// The camera's constants, with those of the visibility buffer filled in.
    pub globals: Globals,
    /// The kernels' constants.
    pub constants: ScreenConstants,
    /// Bounding spheres of the casters that have changed since the last run: a centre and a radius.
    pub spheres: Vec<Texel>,
    /// For each slot that has a history, the one that its light had in the last run, counted from 1, or 0 if that history is of no use.
    pub last_slots: Vec<u32>,
    /// The visibility buffer's rows of [`geometry_width`](crate::backend::Lookup::geometry_width) words. Its content must be
    /// kept while they stay the same.
    pub rows: u32,
    /// Whether rays are cast by the device's ray queries.
    pub queries: bool,
    /// The dispatches, in order.
    pub steps: Vec<ScreenStep>,
    /// Reads the report that the steps leave.
    pub ticket: ScreenTicket,
    /// The bytes of all cameras' screen passes, this one's included.
    pub(super) all_bytes: u64,
    notices: Vec<Notice>,
}

impl ScreenPlan {
    /// The most bytes of [`Self::inputs`].
    pub const INPUT_BYTES: usize = size_of::<ScreenConstants>() + 16 * MOST_SPHERES as usize + 4 * MOST_SLOTS as usize;
    /// The kernels' counters. They must start at 0, and each run leaves them so.
    pub const COUNTERS: [u32; COUNTERS as usize] = [0; _];

    /// The start of the kernels' uniform buffer: the constants, the spheres and the last slots. They read no more of it.
    pub fn inputs(&self) -> Vec<u8> {
        let mut bytes = [bytemuck::bytes_of(&self.constants), bytemuck::cast_slice(&self.spheres)].concat();
        if !self.last_slots.is_empty() {
            bytes.resize(size_of::<ScreenConstants>() + 16 * MOST_SPHERES as usize, 0);
            bytes.extend_from_slice(bytemuck::cast_slice(&self.last_slots));
        }
        bytes
    }

    /// What to tell the planner if the device refuses the pass's memory.
    pub fn shortage(&self) -> Shortage {
        Shortage::Maps { map_bytes: self.all_bytes }
    }

    /// Adds the pass's memory to the frame's statistics, and its notices to the frame's.
    pub fn report(self, stats: &mut Stats, notices: &mut Vec<Notice>) {
        stats.screen_bytes = self.all_bytes;
        // An earlier run of the frame may have given the same notices, and thousands of lights may have one.
        let about_a_light = |notice: &Notice| match *notice {
            Notice::Unshadowed { light } => Some((light, false)),
            Notice::ShadowHardened { light } => Some((light, true)),
            _ => None,
        };
        let (known, mut new) = (BTreeSet::from_iter(notices.iter().filter_map(about_a_light)), self.notices);
        if !notices.is_empty() {
            new.retain(|it| about_a_light(it).map_or_else(|| !notices.contains(it), |key| !known.contains(&key)));
        }
        notices.append(&mut new);
    }
}

pub(super) struct Inputs<'a> {
    pub config: &'a Config,
    pub camera: &'a WorldCamera,
    pub maps: &'a Maps,
    pub globals: Globals,
    pub depth: DepthInfo,
    /// With ray queries: the origin of their casters' space, and the word of the first caster's record.
    pub queries: Option<(DVec3, u32)>,
    /// The camera's bytes, for its maps and its screen pass together.
    pub budget: u64,
}

/// What the planner keeps of one camera's screen pass.
#[derive(Default)]
pub(super) struct ScreenState {
    pub slots: Slots,
    pub history: History,
    /// The bytes of the visibility buffer, and the latest count of rays.
    pub bytes: u64,
    pub rays: u32,
    layout: Layout,
    /// Whether any light of the scene is to be soft.
    has_area_lights: bool,
    /// Whether hard lights should recall the last run, if there is room to spare.
    wants_recall: bool,
    usage: Option<Usage>,
}

impl ScreenState {
    pub fn take_report(&mut self, report: &ScreenReport) {
        self.rays = report.rays;
        if report.has_overflowed {
            self.history.forget();
        }
        if let Some(usage) = report.usage {
            self.usage = Some(self.usage.map_or(usage, |peak| usage.or_peak(peak)));
        }
    }

    /// Lets go of the visibility buffer, after a frame that had no run.
    pub fn release(&mut self) {
        let Self { slots, usage, bytes, .. } = std::mem::take(self);
        // A host that never runs the pass keeps its slots, so that they and the table need not be made in each frame.
        (self.slots, self.usage) = (if bytes == 0 { slots } else { Slots::default() }, usage);
    }

    /// The bytes that the next run is likely to take, which the maps should leave. It is 0 before the first.
    pub fn expected_bytes(&self, config: &Config, budget: u64) -> u64 {
        let Layout { size, is_multisampled, .. } = self.layout;
        let layout = (self.bytes > 0).then(|| self.next_layout(config, size, is_multisampled, budget));
        layout.flatten().map_or(0, |layout| layout.bytes(config))
    }

    /// Chooses the lights of a frame's runs, whose depth buffers are taken to be like the last.
    pub fn assign_slots(&mut self, config: &Config, camera: &WorldCamera, maps: &Maps, budget: u64) {
        let softens = config.technique.samples_lights();
        self.has_area_lights = softens && maps.has_sized_lights;
        // A single ray says nothing of the rest of its pixel.
        self.wants_recall = config.settings.cache && config.packets(&camera.source) > 0;
        let (size, room) = (camera.source.size().into(), Room::new(config, budget));
        let least = Layout::least(size, self.layout.is_multisampled, self.has_area_lights, room);
        let Some(least) = least.filter(|_| config.lookup.has_screen_pass) else { return self.slots = Slots::default() };
        let weight = |slots| self.usage.map_or(f64::INFINITY, |it| least.most_need(slots, room) / it.words_for(1.0));
        self.slots.update(camera, maps, Allowance { slots: least.most_slots(room), softens, weight });
    }

    fn next_layout(&self, config: &Config, size: UVec2, is_multisampled: bool, budget: u64) -> Option<Layout> {
        let room = Room::new(config, budget);
        let least = Layout::least(size, is_multisampled, self.has_area_lights, room)?;
        let need = Need {
            slots: (self.slots.lights.len() as u32).min(least.most_slots(room)),
            links: config.lookup.glass || least.sides > 1,
            words: self.usage.map_or(f64::INFINITY, |usage| usage.words_for(self.slots.weight)),
        };
        let recalling = Layout::least(size, is_multisampled, self.wants_recall, room);
        let recalling = recalling.filter(|it| it.sides > least.sides && it.is_cheap(need, room, self.layout));
        Some(recalling.unwrap_or(least).grown(need, room, self.layout))
    }

    /// Plans one run, and assumes from then on that it was executed.
    pub fn plan(&mut self, inputs: &Inputs<'_>) -> Result<ScreenPlan, Error> {
        let Inputs { config, camera, depth, budget, .. } = *inputs;
        let layout = self.next_layout(config, camera.source.size().into(), depth.samples > 1, budget);
        let why = "it has too many pixels for the device's screen pass";
        self.layout = layout.ok_or(Error::Invalid { what: "the camera", why })?;
        self.bytes = self.layout.bytes(config);

        // The slots were chosen before the depth buffer was known, and the layout for that may hold fewer.
        let (lights, left_out) = self.slots.lights.split_at(self.slots.lights.len().min(self.layout.slots() as usize));
        let soft = &lights[..lights.len().min(self.slots.soft as usize)];
        let (soft, hardened) = soft.split_at(if self.layout.sides > 1 { soft.len() } else { 0 });
        let mut notices = self.slots.notices.clone();
        notices.extend(left_out.iter().map(|&light| Notice::Unshadowed { light }));
        notices.extend(hardened.iter().map(|&light| Notice::ShadowHardened { light }));
        notices.extend((depth.samples > 1 && self.layout.layers == 1).then_some(Notice::OneDepthLayer));

        let kept = if self.wants_recall && self.layout.sides > 1 { lights } else { soft };
        let run = self.history.advance(inputs, self.layout, (kept, soft.len() as u32), self.slots.revision);
        let constants = steps::constants(inputs, self.layout, soft.len() as u32, &run);
        let globals = Globals {
            screen_corner: depth.corner,
            screen_size: self.layout.size.into(),
            screen_layers: self.layout.layers,
            screen_slots: lights.len() as u32,
            screen_depths: self.layout.depths(run.side) as u32,
            screen_entries: self.layout.entries(run.side) as u32,
            screen_pool: self.layout.pool(if soft.is_empty() { run.side } else { 1 - run.side }) as u32,
            ..inputs.globals
        };
        Ok(ScreenPlan {
            steps: steps::list(self.layout, &globals, &constants),
            globals,
            constants,
            spheres: run.spheres,
            last_slots: run.last_slots,
            rows: self.layout.rows(config),
            queries: inputs.queries.is_some(),
            ticket: ScreenTicket {
                camera: camera.source,
                weight: self.slots.weight,
                pool_words: self.layout.pool_words,
            },
            all_bytes: 0,
            notices,
        })
    }
}
