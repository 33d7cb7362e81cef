//! Times the map passes on devices that have timestamps.

use std::time::Duration;

use shadecast_core::backend::Failure;

use super::allocator::{Allocator, Purpose};
use super::helpers;
use super::owned::Owned;
use super::readback::Readbacks;

pub(super) struct Timer {
    queries: Owned<wgpu::QuerySet>,
    resolved: Owned<wgpu::Buffer>,
    readbacks: Readbacks<()>,
    latest: Option<Duration>,
}

impl Timer {
    pub fn new(allocator: &Allocator) -> Result<Option<Self>, Failure> {
        if !allocator.device.features().contains(wgpu::Features::TIMESTAMP_QUERY) {
            return Ok(None);
        }
        let queries = wgpu::QuerySetDescriptor { label: Some("shadecast"), ty: wgpu::QueryType::Timestamp, count: 2 };
        let usage = wgpu::BufferUsages::QUERY_RESOLVE | wgpu::BufferUsages::COPY_SRC;
        Ok(Some(Self {
            queries: allocator.queries(&queries)?,
            resolved: allocator.buffer(Purpose::Frame, &helpers::buffer_descriptor("shadecast times", 16, usage))?,
            readbacks: Readbacks::default(),
            latest: None,
        }))
    }

    /// A share in what its recorded work uses.
    pub fn resources(&self) -> Owned<()> {
        self.queries.share(()).and(self.resolved.clone())
    }

    pub fn writes(&self, is_first: bool, is_last: bool) -> Option<wgpu::RenderPassTimestampWrites<'_>> {
        (is_first || is_last).then(|| wgpu::RenderPassTimestampWrites {
            query_set: &self.queries,
            beginning_of_pass_write_index: is_first.then_some(0),
            end_of_pass_write_index: is_last.then_some(1),
        })
    }

    /// Ends a frame, whose passes have made both writes if it had any.
    pub fn finish(&mut self, allocator: &Allocator, encoder: &mut wgpu::CommandEncoder, had_passes: bool) {
        if !had_passes {
            self.latest = Some(Duration::ZERO);
        } else if let Some(readback) = self.readbacks.request(allocator, encoder, 16, ()) {
            encoder.resolve_query_set(&self.queries, 0..2, &self.resolved, 0);
            encoder.copy_buffer_to_buffer(&self.resolved, 0, readback, 0, 16);
        }
    }

    pub fn latest(&mut self, queue: &wgpu::Queue) -> Option<Duration> {
        let read = |(): &(), bytes: &[u8]| elapsed(bytemuck::pod_read_unaligned(bytes), queue.get_timestamp_period());
        self.latest = self.readbacks.collect(read).pop().unwrap_or(self.latest);
        self.latest
    }
}

/// The time between two timestamps, or `None` where they tell nothing. A query that was not written reads 0, a counter may be reset between the
/// two, and a browser's clock may be too coarse to tell them apart.
fn elapsed([start, end]: [u64; 2], nanoseconds_per_tick: f32) -> Option<Duration> {
    let ticks = end.checked_sub(start).filter(|_| start > 0)?;
    let nanoseconds = (ticks as f64 * f64::from(nanoseconds_per_tick)) as u64;
    (nanoseconds > 0).then(|| Duration::from_nanos(nanoseconds))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn zero_or_unordered_timestamps_give_no_time() {
        assert_eq!(elapsed([1000, 3000], 2.5), Some(Duration::from_micros(5)));
        for stamps in [[0, 0], [0, 3000], [1000, 0], [3000, 1000], [1000, 1000]] {
            assert_eq!(elapsed(stamps, 2.5), None, "{stamps:?}");
        }
        assert_eq!(elapsed([1000, 3000], 0.0), None);
    }
}
