//! Times the passes on devices that have timestamps.
//!
//! Nothing tells which call ends a camera's frame, so the next frame reads all of its timestamps back, in one copy.

use shadecast_core::backend::{Failure, FrameTimes, Spans, Timed};

use super::allocator::{Allocator, Purpose};
use super::helpers;
use super::owned::Owned;
use super::readback::Readbacks;

#[derive(Default)]
pub(super) struct Timer {
    /// The timestamps and the buffer that they are resolved into, if the device has any.
    queries: Option<(Owned<wgpu::QuerySet>, Owned<wgpu::Buffer>)>,
    spans: Spans,
    /// Whether `spans` holds a camera's maps, so that the next call of `render` starts another frame.
    has_frame: bool,
    readbacks: Readbacks<Spans>,
    /// The frames that had no pass, and so need no read-back.
    idle: Vec<FrameTimes>,
}

/// The two timestamps of a stretch of passes.
#[derive(Clone, Copy)]
pub(super) struct Span<'a> {
    query_set: &'a wgpu::QuerySet,
    first: u32,
}

impl Timer {
    pub fn new(allocator: &Allocator) -> Result<Self, Failure> {
        if !allocator.device.features().contains(wgpu::Features::TIMESTAMP_QUERY) {
            return Ok(Self::default());
        }
        let count = Spans::MOST_TIMESTAMPS;
        let queries = wgpu::QuerySetDescriptor { label: Some("shadecast"), ty: wgpu::QueryType::Timestamp, count };
        let usage = wgpu::BufferUsages::QUERY_RESOLVE | wgpu::BufferUsages::COPY_SRC;
        let resolved = helpers::buffer_descriptor("shadecast times", (count * wgpu::QUERY_SIZE).into(), usage);
        let queries = Some((allocator.queries(&queries)?, allocator.buffer(Purpose::Frame, &resolved)?));
        Ok(Self { queries, ..Self::default() })
    }

    pub fn has_timestamps(&self) -> bool {
        self.queries.is_some()
    }

    /// A share in what its recorded work uses.
    pub fn resources(&self) -> Option<Owned<()>> {
        self.queries.as_ref().map(|(queries, resolved)| queries.share(()).and(resolved.clone()))
    }

    /// The caller's passes must write both timestamps.
    pub fn span(&mut self, timed: Timed) -> Option<Span<'_>> {
        Some(Span { query_set: &self.queries.as_ref()?.0, first: self.spans.add(timed)? })
    }

    /// Gives a camera the spans since the last frame ended, and those until this one does.
    pub fn assign(&mut self, camera: u32) {
        (self.spans.camera, self.has_frame) = (camera, true);
    }

    /// Ends any frame that has been assigned, and has its timestamps read back.
    pub fn end_frame(&mut self, allocator: &Allocator, encoder: &mut wgpu::CommandEncoder) {
        let Some((queries, resolved)) = self.queries.as_ref().filter(|_| std::mem::take(&mut self.has_frame)) else {
            return;
        };
        let (count, spans) = (self.spans.timestamps(), std::mem::take(&mut self.spans));
        let size = u64::from(count * wgpu::QUERY_SIZE);
        if count == 0 {
            self.idle.push(spans.read(&[], 0.0));
        } else if let Some(readback) = self.readbacks.request(allocator, encoder, size, spans) {
            encoder.resolve_query_set(queries, 0..count, resolved, 0);
            encoder.copy_buffer_to_buffer(resolved, 0, readback, 0, size);
        }
    }

    pub fn collect(&mut self, queue: &wgpu::Queue) -> Vec<FrameTimes> {
        let mut times = self.readbacks.collect(|spans, bytes| {
            let timestamps: Vec<_> = bytes.as_chunks().0.iter().copied().map(u64::from_le_bytes).collect();
            spans.read(&timestamps, queue.get_timestamp_period().into())
        });
        times.append(&mut self.idle);
        times
    }
}

impl<'a> Span<'a> {
    /// The writes of a compute pass that is the whole span.
    pub fn compute(self) -> wgpu::ComputePassTimestampWrites<'a> {
        wgpu::ComputePassTimestampWrites {
            query_set: self.query_set,
            beginning_of_pass_write_index: Some(self.first),
            end_of_pass_write_index: Some(self.first + 1),
        }
    }

    /// The writes of the render pass at `index`, among the span's `count`.
    pub fn render(self, index: usize, count: usize) -> Option<wgpu::RenderPassTimestampWrites<'a>> {
        let (is_first, is_last) = (index == 0, index + 1 == count);
        (is_first || is_last).then(|| wgpu::RenderPassTimestampWrites {
            query_set: self.query_set,
            beginning_of_pass_write_index: is_first.then_some(self.first),
            end_of_pass_write_index: is_last.then_some(self.first + 1),
        })
    }
}
