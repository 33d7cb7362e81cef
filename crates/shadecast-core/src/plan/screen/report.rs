//! What a run of the screen pass tells the planner, some frames later.

use super::layout::REPORT_WORDS;
use crate::camera::Camera;
use crate::fit::DepthGrid;
use crate::shared::{COUNTERS, LINK_COUNT, PAGE_COUNT, PAGE_WORDS, RAY_COUNT};

/// Says which run a report is of. A back end keeps it beside the read-back.
#[derive(Clone, Copy, Debug)]
pub struct ScreenTicket {
    pub(super) camera: Camera,
    /// The weight of the run's slots.
    pub(super) weight: f64,
}

/// The counts of one run, and the summary of its depth buffer.
#[derive(Clone, Debug)]
pub struct ScreenReport {
    pub(in crate::plan) grid: DepthGrid,
    pub(super) rays: u32,
    /// The words of the pool that the run asked for, for each unit of its slots' weight. `None` if it had no slots.
    pub(super) density: Option<f64>,
}

impl ScreenTicket {
    /// The bytes of a report, which starts the visibility buffer.
    pub const BYTES: usize = REPORT_WORDS as usize * size_of::<u32>();

    /// Reads the run's report from at least [`Self::BYTES`] bytes.
    pub fn read(&self, bytes: &[u8]) -> ScreenReport {
        let (counts, summary) = bytes.split_at(size_of::<[u32; COUNTERS as usize]>());
        let counts: [u32; COUNTERS as usize] = bytemuck::pod_read_unaligned(counts);
        let [pages, links] = [PAGE_COUNT, LINK_COUNT].map(|index| f64::from(counts[index as usize]));
        let (camera, pixels) = (self.camera, self.camera.size());
        let [columns, rows] = DepthGrid::size_for(pixels);
        let ranges = summary.chunks(16).take((columns * rows) as usize).map(bytemuck::pod_read_unaligned).collect();
        ScreenReport {
            grid: DepthGrid { camera, pixels, ranges },
            rays: counts[RAY_COUNT as usize],
            density: (self.weight > 0.0).then(|| (pages * f64::from(PAGE_WORDS) + 4.0 * links) / self.weight),
        }
    }
}
