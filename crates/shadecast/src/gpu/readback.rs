//! Small results that come back from the device whenever they are ready.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use shadecast_core::backend::Counted;

use super::allocator::{Allocator, Purpose};
use super::ring::Staging;

/// A host that never polls the device must not pile these up.
const MOST_IN_FLIGHT: usize = 32;

struct Readback<Note> {
    staging: Staging,
    size: u64,
    ready: Arc<AtomicBool>,
    /// What the buffer holds.
    note: Note,
}

/// Buffers on their way back.
pub(super) struct Readbacks<Note>(Vec<Readback<Note>>);

impl<Note> Default for Readbacks<Note> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<Note> Readbacks<Note> {
    /// Returns a buffer for the caller to copy into, which is mapped once the encoder has run. A frame can do without a
    /// read-back, so there is none if the device refuses it.
    pub fn request(
        &mut self,
        allocator: &Allocator,
        encoder: &wgpu::CommandEncoder,
        size: u64,
        note: Note,
    ) -> Option<&wgpu::Buffer> {
        let usage = wgpu::BufferUsages::MAP_READ | wgpu::BufferUsages::COPY_DST;
        let (staging, ready) =
            (allocator.ring_buffer(Purpose::Frame, size, usage).ok()?, Arc::new(AtomicBool::new(false)));
        allocator.counters.add(Counted::Copy);
        let (signal, owner) = (ready.clone(), staging.buffer.share(()));
        encoder.map_buffer_on_submit(&staging.buffer, wgpu::MapMode::Read, ..size, move |result| {
            signal.store(result.is_ok(), Ordering::Release);
            drop(owner);
        });
        if self.0.len() == MOST_IN_FLIGHT {
            self.0.remove(0);
        }
        self.0.push(Readback { staging, size, ready, note });
        self.0.last().map(|readback| &*readback.staging.buffer)
    }

    /// Reads the buffers that have arrived, oldest first.
    pub fn collect<T>(&mut self, read: impl Fn(&Note, &[u8]) -> T) -> Vec<T> {
        let arrived = self.0.extract_if(.., |readback| readback.ready.load(Ordering::Acquire));
        let finish = |Readback { staging, size, note, .. }| {
            let result = read(&note, &staging.buffer.get_mapped_range(..size).ok()?);
            staging.free();
            Some(result)
        };
        arrived.filter_map(finish).collect()
    }
}
