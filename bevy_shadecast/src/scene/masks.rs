//! The masks that shapes share, each made from a material's base colour texture.

use std::task::Poll;

use bevy::math::FloatOrd;
use bevy::platform::collections::HashMap;
use bevy::prelude::*;
use shadecast::{Mask, MaskId};
use wgpu::util::TextureBlitter;

use super::readback::{self, Readback};
use super::workshop::Workshop;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct MaskKey {
    /// The image and its revision. With no image, the mask is white and solid.
    pub image: Option<(AssetId<Image>, u64)>,
    pub cutoff: Option<FloatOrd>,
    pub has_color: bool,
}

#[derive(Default)]
pub(super) struct Masks {
    entries: HashMap<MaskKey, Entry>,
    blitter: Option<TextureBlitter>,
}

#[derive(Default)]
struct Entry {
    users: usize,
    stage: Stage,
}

#[derive(Default)]
enum Stage {
    #[default]
    Unread,
    Reading(Readback),
    Done(Result<MaskId, String>),
}

impl Masks {
    pub fn acquire(&mut self, key: MaskKey) {
        self.entries.entry(key).or_default().users += 1;
    }

    pub fn release(&mut self, key: &MaskKey, shop: &mut Workshop) {
        let Some(entry) = self.entries.get_mut(key) else { return };
        entry.users -= 1;
        if entry.users == 0
            && let Some(Entry { stage: Stage::Done(Ok(mask)), .. }) = self.entries.remove(key)
        {
            shop.report.check(shop.shadows.remove_mask(mask));
        }
    }

    pub fn forget_device(&mut self) {
        self.blitter = None;
        for entry in self.entries.values_mut().filter(|it| matches!(it.stage, Stage::Reading(_))) {
            entry.stage = Stage::Unread;
        }
    }

    /// Takes an acquired mask as far as it can go in this frame.
    pub fn poll(&mut self, key: &MaskKey, shop: &mut Workshop) -> Poll<Result<MaskId, String>> {
        let Some(Entry { stage, .. }) = self.entries.get_mut(key) else { return Poll::Pending };
        let device = shop.device.wgpu_device();
        loop {
            *stage = match (&*stage, key.image) {
                (Stage::Done(mask), _) => return Poll::Ready(mask.clone()),
                (_, None) => Stage::Done(add(key, [1, 1], vec![u8::MAX; 4], shop)),
                (Stage::Unread, Some((id, _))) => match shop.images.get(id) {
                    Some(image) => {
                        let blitter = self.blitter.get_or_insert_with(|| TextureBlitter::new(device, readback::FORMAT));
                        Stage::Reading(Readback::start(image, blitter, device, shop.queue))
                    }
                    None if shop.sources.images.contains_key(&id) => return Poll::Pending,
                    None => Stage::Done(Err("its texture was removed".to_owned())),
                },
                (Stage::Reading(readback), Some(_)) => {
                    if shop.waits {
                        // A lost device leaves the read-back unfinished, and Bevy reports the loss.
                        _ = device.poll(wgpu::PollType::wait_indefinitely());
                    }
                    let Some(texels) = readback.texels() else { return Poll::Pending };
                    Stage::Done(texels.and_then(|texels| add(key, readback.size, texels, shop)))
                }
            };
        }
    }
}

fn add(key: &MaskKey, [width, height]: [u32; 2], mut rgba: Vec<u8>, shop: &mut Workshop) -> Result<MaskId, String> {
    // A white mask takes a quarter of the memory.
    if !key.has_color {
        rgba.chunks_exact_mut(4).for_each(|texel| texel[..3].fill(u8::MAX));
    }
    let mut mask = Mask::from_rgba(width, height, &rgba, key.cutoff.map(|cutoff| cutoff.0));
    if let Some(image) = key.image.and_then(|(id, _)| shop.sources.images.get(&id)) {
        mask = mask.with_wrap(image.wrap).with_nearest(image.is_nearest);
    }
    shop.shadows.add_mask(mask).map_err(|error| error.to_string())
}
