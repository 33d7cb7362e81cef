//! Staging and read-back buffers that are used again once the device is done with them, so that a steady frame makes none.

use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use wgpu::BufferUsages;

use super::owned::Owned;

/// A larger buffer is kept only if such uploads recur, since most of them load a scene, once.
const LARGE_BYTES: u64 = 4 << 20;
/// Smaller buffers would fit fewer of the uploads that follow.
const SMALLEST_BYTES: u64 = 4 << 10;
/// Enough for 64 MiB in each of four frames in flight.
const MOST_BYTES: u64 = 256 << 20;
/// The plans after which an unused buffer is freed: enough for 32 cameras with four frames in flight.
const LIFE: u32 = u128::BITS;

/// A buffer to copy from, or to read back through.
#[derive(Clone)]
pub(super) struct Staging {
    pub buffer: Owned<wgpu::Buffer>,
    /// For a buffer of the ring, whether it is free. It stays false if the buffer's work is dropped.
    is_free: Option<Arc<AtomicBool>>,
}

impl Staging {
    pub fn used_once(buffer: Owned<wgpu::Buffer>) -> Self {
        Self { buffer, is_free: None }
    }

    /// Gives a buffer that was copied from back to the ring, once the device has run the encoder.
    pub fn free_after(&self, encoder: &wgpu::CommandEncoder) {
        let Some(is_free) = self.is_free.clone() else { return };
        if self.buffer.usage().contains(BufferUsages::MAP_WRITE) {
            let free = move |mapped: Result<(), _>| is_free.store(mapped.is_ok(), Ordering::Release);
            encoder.map_buffer_on_submit(&self.buffer, wgpu::MapMode::Write, .., free);
        } else {
            encoder.on_submitted_work_done(move || is_free.store(true, Ordering::Release));
        }
    }

    /// Gives a buffer that has been read back to the ring.
    pub fn free(self) {
        self.buffer.unmap();
        self.is_free.inspect(|is_free| is_free.store(true, Ordering::Release));
    }
}

struct Kept {
    buffer: Owned<wgpu::Buffer>,
    is_free: Arc<AtomicBool>,
    /// The plans since it was last taken.
    age: u32,
}

#[derive(Default)]
pub(super) struct Ring {
    /// The latest to be taken comes first, so that any surplus ages.
    kept: VecDeque<Kept>,
    /// A bit for each recent plan that asked for a large buffer. The present plan's is the lowest.
    large_plans: u128,
}

impl Ring {
    /// Starts a plan, and lets go of the buffers that are unused, or that nothing is left to free.
    pub fn advance(&mut self) {
        self.large_plans <<= 1;
        self.kept.retain_mut(|it| {
            it.age += 1;
            it.age < LIFE && (Arc::strong_count(&it.is_free) > 1 || it.is_free.load(Ordering::Acquire))
        });
    }

    /// A buffer of at least `size` bytes, which is mapped if it is for writing. `create` makes one of a given size, which is
    /// at most `limit`.
    pub fn take<E>(
        &mut self,
        (size, usage): (u64, BufferUsages),
        limit: u64,
        create: impl FnOnce(u64) -> Result<Owned<wgpu::Buffer>, E>,
    ) -> Result<Staging, E> {
        let size_class = size.next_power_of_two().max(SMALLEST_BYTES).min(limit.max(size) / 4 * 4);
        self.large_plans |= u128::from(size_class > LARGE_BYTES);
        let claim = |it: &Kept| {
            (it.buffer.size(), it.buffer.usage()) == (size_class, usage) && it.is_free.swap(false, Ordering::Acquire)
        };
        let Kept { buffer, is_free, .. } = match self.kept.iter().position(claim).and_then(|at| self.kept.remove(at)) {
            Some(free) => free,
            None if self.would_keep(size_class) => {
                Kept { buffer: create(size_class)?, is_free: Arc::default(), age: 0 }
            }
            None => return create(size).map(Staging::used_once),
        };
        self.kept.push_front(Kept { buffer: buffer.clone(), is_free: is_free.clone(), age: 0 });
        Ok(Staging { buffer, is_free: Some(is_free) })
    }

    fn would_keep(&self, size: u64) -> bool {
        let held: u64 = self.kept.iter().map(|it| it.buffer.size()).sum();
        (size <= LARGE_BYTES || self.large_plans > 1) && held + size <= MOST_BYTES
    }
}
