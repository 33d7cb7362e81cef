//! Every object on the device. All are made from here, so that they can be made again on a new one.

use std::collections::HashMap;
use std::sync::Arc;

use shadecast_core::backend::{Commands, DeviceMasks, Tier};

use super::context::Buffer;
use super::device::Device;
use super::maps::CameraMaps;
use super::masks::GpuMask;
use super::objects::Objects;
use super::observe::Observer;
use super::screen::ScreenPass;
use super::store::Store;
use super::timer::Timer;
use crate::{Camera, Error};

pub(crate) struct Gpu {
    pub device: Device,
    /// The shader model of the host's shaders.
    pub model: &'static str,
    pub(super) observer: Observer,
    pub(super) objects: Objects,
    pub(super) masks: DeviceMasks<GpuMask>,
    pub(super) store: Store,
    /// The instances of the pending plan, where the profile has instancing.
    pub(super) instances: Option<Buffer>,
    pub(super) cameras: HashMap<u32, CameraMaps>,
    /// The camera last prepared, unless its frame was skipped.
    pub(super) camera: Option<Camera>,
    /// The commands of that camera's plan, until they are drawn.
    pub(super) pending: Option<Arc<Commands>>,
    pub(super) timer: Timer,
    pub(super) screen: ScreenPass,
}

impl Gpu {
    pub fn new(device: Device, tier: Tier, model: &'static str) -> Result<Self, Error> {
        Ok(Self {
            objects: Objects::new(&device, tier)?,
            device,
            model,
            observer: Observer::default(),
            masks: DeviceMasks::default(),
            store: Store::default(),
            instances: None,
            cameras: HashMap::new(),
            camera: None,
            pending: None,
            timer: Timer::default(),
            screen: ScreenPass::default(),
        })
    }

    pub(super) fn current_maps(&self) -> Option<&CameraMaps> {
        self.cameras.get(&self.camera?.id())
    }
}
