//! Staging buffers that are mapped again once the device has read them, so that a steady frame makes none.

use std::collections::VecDeque;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use super::owned::Owned;

/// Larger uploads are rare, and get buffers of their own. This holds the poses of a thousand characters of 80 joints.
const LARGEST_BYTES: u64 = 4 << 20;
/// Smaller buffers would fit fewer of the uploads that follow.
const SMALLEST_BYTES: u64 = 4 << 10;
/// Enough for the uploads of two cameras with four frames in flight. The buffer that was used longest ago makes way.
const MOST_BUFFERS: usize = 24;

/// A buffer to copy from.
#[derive(Clone)]
pub(super) struct Staging {
    pub buffer: Owned<wgpu::Buffer>,
    /// For a buffer of the ring, whether it is mapped and free. It stays false if the buffer's work is dropped.
    is_free: Option<Arc<AtomicBool>>,
}

impl Staging {
    pub fn used_once(buffer: Owned<wgpu::Buffer>) -> Self {
        Self { buffer, is_free: None }
    }

    /// Gives the buffer back to the ring once the device has run the encoder.
    pub fn free_after(&self, encoder: &wgpu::CommandEncoder) {
        if let Some(is_free) = self.is_free.clone() {
            let free = move |mapped: Result<(), _>| is_free.store(mapped.is_ok(), Ordering::Release);
            encoder.map_buffer_on_submit(&self.buffer, wgpu::MapMode::Write, .., free);
        }
    }
}

#[derive(Default)]
pub(super) struct Ring(Mutex<VecDeque<Staging>>);

impl Ring {
    /// A mapped buffer of at least `size` bytes. `create` makes one of a given size, which is at most `limit`.
    pub fn take<E>(
        &self,
        size: u64,
        limit: u64,
        create: impl FnOnce(u64) -> Result<Owned<wgpu::Buffer>, E>,
    ) -> Result<Staging, E> {
        let size_class = size.next_power_of_two().max(SMALLEST_BYTES);
        if size_class > LARGEST_BYTES.min(limit) {
            return create(size).map(Staging::used_once);
        }
        let mut ring = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let claim = |it: &Staging| {
            it.buffer.size() == size_class && it.is_free.as_ref().is_some_and(|it| it.swap(false, Ordering::Acquire))
        };
        let staging = match ring.iter().position(claim).and_then(|index| ring.remove(index)) {
            Some(free) => free,
            None => Staging { buffer: create(size_class)?, is_free: Some(Arc::default()) },
        };
        ring.push_front(staging.clone());
        ring.truncate(MOST_BUFFERS);
        Ok(staging)
    }
}
