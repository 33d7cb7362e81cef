//! Times the passes on devices that have timestamps. A camera's frame lasts from its `prepare` until the next.

use std::sync::Arc;

use shadecast_core::backend::{FrameTimes, Spans, Timed};
use windows::Win32::Graphics::Direct3D11::*;

use super::context::Context;
use super::device::Device;
use super::readback::Readbacks;
use crate::Error;

/// One frame's queries.
struct Queries {
    /// Gives the clock's frequency, and tells whether that changed during the frame.
    disjoint: ID3D11Query,
    timestamps: Vec<ID3D11Query>,
}

impl Queries {
    fn new(device: &Device) -> Result<Arc<Self>, Error> {
        let query = |kind| device.query(D3D11_QUERY_DESC { Query: kind, MiscFlags: 0 });
        let timestamps = (0..Spans::MOST_TIMESTAMPS).map(|_| query(D3D11_QUERY_TIMESTAMP));
        Ok(Arc::new(Self {
            disjoint: query(D3D11_QUERY_TIMESTAMP_DISJOINT)?,
            timestamps: timestamps.collect::<Result<_, _>>()?,
        }))
    }
}

#[derive(Default)]
pub(super) struct Timer {
    frames: Readbacks<Spans, Arc<Queries>>,
    /// Whether the newest of the frames has yet to end.
    is_open: bool,
    /// Level 9 drivers need not have the queries.
    is_refused: bool,
}

/// Writes its last timestamp when it is dropped.
pub(super) struct Span(Context, ID3D11Query);

impl Drop for Span {
    fn drop(&mut self) {
        self.0.end_query(&self.1);
    }
}

impl Timer {
    /// Starts a frame, unless one is open.
    pub fn open(&mut self, device: &Device, camera: u32) {
        if !self.is_open && !self.is_refused {
            let queries = self.frames.request(Spans::of(camera), || Queries::new(device));
            self.is_refused = queries.is_err();
            self.is_open = queries.ok().flatten().inspect(|it| device.context.begin_query(&it.disjoint)).is_some();
        }
    }

    /// Times the work until the result is dropped.
    pub fn span(&mut self, context: &Context, timed: Timed) -> Option<Span> {
        let (spans, queries) = self.frames.newest().filter(|_| self.is_open)?;
        let first = spans.add(timed)? as usize;
        context.end_query(&queries.timestamps[first]);
        Some(Span(context.clone(), queries.timestamps[first + 1].clone()))
    }

    /// Ends any open frame, and returns the times of those that the device has finished.
    pub fn collect(&mut self, context: &Context) -> Vec<FrameTimes> {
        if let Some((_, queries)) = self.frames.newest().filter(|_| std::mem::take(&mut self.is_open)) {
            context.end_query(&queries.disjoint);
        }
        self.frames.collect(|spans, queries| {
            // This is `D3D11_QUERY_DATA_TIMESTAMP_DISJOINT`, whose flag is the low half of its second word.
            let [frequency, is_disjoint]: [u64; 2] = context.answer(&queries.disjoint)?;
            if is_disjoint as u32 != 0 || frequency == 0 {
                return Some((spans.camera, None));
            }
            let used = &queries.timestamps[..spans.timestamps() as usize];
            let timestamps: Vec<u64> = used.iter().map(|query| context.answer(query)).collect::<Option<_>>()?;
            Some(spans.read(&timestamps, 1e9 / frequency as f64))
        })
    }
}
