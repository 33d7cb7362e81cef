//! Small results that come back from the device whenever they are ready.

use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::allocator::{Allocator, Purpose};
use super::helpers;
use super::owned::Owned;

/// A host that never polls the device must not pile these up.
const MOST_IN_FLIGHT: usize = 32;

struct Readback<Note> {
    buffer: Owned<wgpu::Buffer>,
    ready: Arc<AtomicBool>,
    /// What it holds.
    note: Note,
}

/// Buffers on their way back.
pub(super) struct Readbacks<Note>(VecDeque<Readback<Note>>);

impl<Note> Readbacks<Note> {
    pub fn new() -> Self {
        Self(VecDeque::new())
    }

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
        let descriptor = helpers::buffer_descriptor("shadecast read-back", size, usage);
        let (buffer, ready) = (allocator.buffer(Purpose::Frame, &descriptor).ok()?, Arc::new(AtomicBool::new(false)));
        let (signal, owner) = (ready.clone(), buffer.share(()));
        encoder.map_buffer_on_submit(&buffer, wgpu::MapMode::Read, .., move |result| {
            signal.store(result.is_ok(), Ordering::Release);
            drop(owner);
        });
        if self.0.len() == MOST_IN_FLIGHT {
            self.0.pop_front();
        }
        self.0.push_back(Readback { buffer, ready, note });
        self.0.back().map(|readback| &*readback.buffer)
    }

    /// Hands over those that have arrived, oldest first.
    pub fn collect(&mut self, mut receive: impl FnMut(&Note, &[u8])) {
        self.0.retain(|Readback { buffer, ready, note }| {
            let arrived = ready.load(Ordering::Acquire);
            if arrived && let Ok(bytes) = buffer.get_mapped_range(..) {
                receive(note, &bytes);
            }
            !arrived
        });
    }
}
