//! Times the map passes on devices that have timestamps.

use std::time::Duration;

use super::helpers;
use super::readback::Readbacks;

pub(super) struct Timer {
    queries: wgpu::QuerySet,
    resolved: wgpu::Buffer,
    readbacks: Readbacks<()>,
    latest: Option<Duration>,
}

impl Timer {
    pub fn new(device: &wgpu::Device) -> Option<Self> {
        device.features().contains(wgpu::Features::TIMESTAMP_QUERY).then(|| Self {
            queries: device.create_query_set(&wgpu::QuerySetDescriptor {
                label: Some("shadecast"),
                ty: wgpu::QueryType::Timestamp,
                count: 2,
            }),
            resolved: helpers::buffer(
                device,
                "shadecast times",
                16,
                wgpu::BufferUsages::QUERY_RESOLVE | wgpu::BufferUsages::COPY_SRC,
            ),
            readbacks: Readbacks::new(),
            latest: None,
        })
    }

    pub fn writes(&self, is_first: bool, is_last: bool) -> Option<wgpu::RenderPassTimestampWrites<'_>> {
        (is_first || is_last).then(|| wgpu::RenderPassTimestampWrites {
            query_set: &self.queries,
            beginning_of_pass_write_index: is_first.then_some(0),
            end_of_pass_write_index: is_last.then_some(1),
        })
    }

    /// Ends a frame, whose passes have made both writes if it had any.
    pub fn finish(&mut self, device: &wgpu::Device, encoder: &mut wgpu::CommandEncoder, had_passes: bool) {
        if had_passes {
            encoder.resolve_query_set(&self.queries, 0..2, &self.resolved, 0);
            let readback = self.readbacks.request(device, encoder, 16, ());
            encoder.copy_buffer_to_buffer(&self.resolved, 0, &readback, 0, 16);
        } else {
            self.latest = Some(Duration::ZERO);
        }
    }

    pub fn latest(&mut self, queue: &wgpu::Queue) -> Option<Duration> {
        self.readbacks.collect(|(), bytes| {
            let [start, end]: [u64; 2] = bytemuck::pod_read_unaligned(bytes);
            let nanoseconds = end.saturating_sub(start) as f64 * f64::from(queue.get_timestamp_period());
            self.latest = Some(Duration::from_nanos(nanoseconds as u64));
        });
        self.latest
    }
}
