//! When textures and buffers are freed.
//!
//! wgpu frees them on a drop, except on a browser's WebGPU, where that is left to the garbage collector. It knows
//! nothing of video memory, so there the library destroys them itself. Submitting work that uses a destroyed resource is
//! an error, so whatever records such work keeps an [`Owned`] until then.

#![allow(clippy::arc_with_non_send_sync, reason = "wgpu's types are Send and Sync, except in a browser")]

use std::ops::Deref;
use std::sync::{Arc, Mutex, PoisonError};

pub(super) enum Resource {
    Buffer(wgpu::Buffer),
    Texture(wgpu::Texture),
    Queries(wgpu::QuerySet),
}

/// Resources that have no owner left.
#[derive(Default)]
pub(super) struct Retired(Mutex<Vec<Resource>>);

impl Retired {
    pub fn destroy_all(&self) {
        for resource in self.0.lock().unwrap_or_else(PoisonError::into_inner).drain(..) {
            match resource {
                Resource::Buffer(buffer) => buffer.destroy(),
                Resource::Texture(texture) => texture.destroy(),
                Resource::Queries(queries) => queries.destroy(),
            }
        }
    }
}

impl Drop for Retired {
    fn drop(&mut self) {
        self.destroy_all();
    }
}

/// Retires its resource when it is dropped.
struct Lease {
    resource: Option<Resource>,
    retired: Arc<Retired>,
}

impl Drop for Lease {
    fn drop(&mut self) {
        self.retired.0.lock().unwrap_or_else(PoisonError::into_inner).extend(self.resource.take());
    }
}

/// A wgpu handle, and a share in the resources behind it.
#[derive(Clone)]
pub(crate) struct Owned<T> {
    handle: T,
    /// Empty outside a browser.
    leases: Vec<Arc<Lease>>,
}

impl<T: Clone> Owned<T> {
    /// The resource goes to `retired`, if there is one, with its last owner.
    pub(super) fn new(handle: T, kind: fn(T) -> Resource, retired: Option<&Arc<Retired>>) -> Self {
        let lease = |retired: &Arc<Retired>| Lease { resource: Some(kind(handle.clone())), retired: retired.clone() };
        Self { leases: retired.map(lease).map(Arc::new).into_iter().collect(), handle }
    }
}

impl<T> Owned<T> {
    /// Wraps a resource of the host's, which the library never destroys.
    pub(super) fn borrowed(handle: T) -> Self {
        Self { handle, leases: Vec::new() }
    }

    /// A view or a bind group, which shares in this one's resources.
    pub(super) fn share<U>(&self, handle: U) -> Owned<U> {
        Owned { handle, leases: self.leases.clone() }
    }

    /// Takes a share in another's resources too.
    pub(super) fn and<U>(mut self, other: Owned<U>) -> Self {
        self.leases.extend(other.leases);
        self
    }
}

impl<T> Deref for Owned<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.handle
    }
}

impl<T: PartialEq> PartialEq for Owned<T> {
    fn eq(&self, other: &Self) -> bool {
        self.handle == other.handle
    }
}
