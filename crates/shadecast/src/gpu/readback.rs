//! Small results that come back from the device whenever they are ready.

use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::helpers;

/// A host that never polls the device must not pile these up.
const MOST_IN_FLIGHT: usize = 32;

/// Buffers on their way back, each with a note of what it holds.
pub(super) struct Readbacks<Note>(VecDeque<(wgpu::Buffer, Arc<AtomicBool>, Note)>);

impl<Note> Readbacks<Note> {
    pub fn new() -> Self {
        Self(VecDeque::new())
    }

    /// Returns a buffer for the caller to copy into, which is mapped once the encoder has run.
    pub fn request(
        &mut self,
        device: &wgpu::Device,
        encoder: &wgpu::CommandEncoder,
        size: u64,
        note: Note,
    ) -> wgpu::Buffer {
        let usage = wgpu::BufferUsages::MAP_READ | wgpu::BufferUsages::COPY_DST;
        let (buffer, ready) =
            (helpers::buffer(device, "shadecast read-back", size, usage), Arc::new(AtomicBool::new(false)));
        let signal = ready.clone();
        encoder.map_buffer_on_submit(&buffer, wgpu::MapMode::Read, .., move |result| {
            signal.store(result.is_ok(), Ordering::Release)
        });
        if self.0.len() == MOST_IN_FLIGHT {
            self.0.pop_front();
        }
        self.0.push_back((buffer.clone(), ready, note));
        buffer
    }

    /// Hands over those that have arrived, oldest first.
    pub fn collect(&mut self, mut receive: impl FnMut(&Note, &[u8])) {
        self.0.retain(|(buffer, ready, note)| {
            let arrived = ready.load(Ordering::Acquire);
            if arrived && let Ok(bytes) = buffer.get_mapped_range(..) {
                receive(note, &bytes);
            }
            !arrived
        });
    }
}
