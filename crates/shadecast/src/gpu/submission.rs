//! Learns whether the host has dropped an encoder that held the library's work.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

#[derive(Default)]
pub(super) struct Submissions {
    is_any_dropped: Arc<AtomicBool>,
}

impl Submissions {
    /// wgpu calls an encoder's callbacks once its work is done, and drops them uncalled if it is never submitted.
    pub fn watch(&self, encoder: &wgpu::CommandEncoder) {
        let receipt = Receipt(Some(self.is_any_dropped.clone()));
        encoder.on_submitted_work_done(move || receipt.sign());
    }

    pub fn is_any_dropped(&self) -> bool {
        self.is_any_dropped.load(Relaxed)
    }
}

/// Sets its flag if it is dropped unsigned.
struct Receipt(Option<Arc<AtomicBool>>);

impl Receipt {
    fn sign(mut self) {
        self.0 = None;
    }
}

impl Drop for Receipt {
    fn drop(&mut self) {
        self.0.take().inspect(|is_dropped| is_dropped.store(true, Relaxed));
    }
}
