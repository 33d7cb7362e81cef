//! What a run of the screen pass tells the planner, some frames later.

use super::layout::REPORT_WORDS;
use crate::camera::Camera;
use crate::fit::DepthGrid;
use crate::shared::{COUNTERS, LINK_COUNT, PAGE_COUNT, PAGE_WORDS, RAY_COUNT, TILE};

/// The share of a peak in the pool's need that is still allowed for after each report. It halves in about two seconds.
const PEAK_KEPT: f64 = 0.995;

/// Says which run a report is of. A back end keeps it beside the read-back.
#[derive(Clone, Copy, Debug)]
pub struct ScreenTicket {
    pub(super) camera: Camera,
    /// The weight of the run's slots.
    pub(super) weight: f64,
    pub(super) pool_words: u32,
}

/// The counts of one run, and the summary of its depth buffer.
#[derive(Clone, Debug)]
pub struct ScreenReport {
    pub(in crate::plan) grid: DepthGrid,
    pub(super) rays: u32,
    /// The words of the pool that the run asked for, unless it had no slots.
    pub(super) usage: Option<Usage>,
    /// Whether some tiles got no page, and were taken to be lit.
    pub(super) has_overflowed: bool,
}

/// The words of the pool that slots of some weight have needed. The weight is at least a screen's tiles, since a few small
/// lights tell nothing of many.
#[derive(Clone, Copy, Debug)]
pub(super) struct Usage {
    words: f64,
    weight: f64,
}

impl Usage {
    /// The words that slots of another weight are likely to need.
    pub fn words_for(self, weight: f64) -> f64 {
        self.words * weight / self.weight
    }

    /// This usage, or what is left of an earlier peak if that is more. The peak shrinks with the weight, and does not grow with it.
    pub fn or_peak(self, peak: Self) -> Self {
        Self { words: self.words.max(PEAK_KEPT * peak.words.min(peak.words_for(self.weight))), ..self }
    }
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
        let screen = f64::from(pixels[0].div_ceil(TILE)) * f64::from(pixels[1].div_ceil(TILE));
        ScreenReport {
            grid: DepthGrid { camera, pixels, ranges },
            has_overflowed: self.weight > 0.0 && pages > f64::from(self.pool_words / PAGE_WORDS),
            rays: counts[RAY_COUNT as usize],
            usage: (self.weight > 0.0).then_some(Usage {
                words: pages * f64::from(PAGE_WORDS) + 4.0 * links,
                weight: self.weight.max(screen),
            }),
        }
    }
}
