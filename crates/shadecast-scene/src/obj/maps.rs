//! Turns the maps of MTL materials into textures.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::path::PathBuf;

use glam::{Affine2, Vec2};

use super::mtl::{Entry, Map};
use crate::files::SideFiles;
use crate::images::{self, Encoded, pixels};
use crate::{Image, Sampler, Scene, Texture, Wrap, limits};

/// An image that joins a colour map and an alpha map grows by at most this along each side, to hold the repeats of one of them.
const MOST_REPEATS: f32 = 4.0;

/// The placements that become a mesh's first and second coordinates. A third counts as the second.
pub(super) struct UvSets {
    pub first: Affine2,
    pub second: Option<Affine2>,
}

impl UvSets {
    /// A colour map and an alpha map become one image, with the placement of the one that repeats less.
    pub fn of(entry: &Entry) -> Self {
        let placements =
            |maps: [&Option<Map>; 2]| maps.map(|map| map.as_ref().map(Map::placement)).into_iter().flatten();
        let repeats = |placement: &Affine2| placement.matrix2.determinant().abs();
        let base = placements([&entry.diffuse_map, &entry.alpha_map]).min_by(|a, b| repeats(a).total_cmp(&repeats(b)));
        let mut others = placements([&entry.emissive_map, &entry.bump_map]);
        let first = base.or_else(|| others.next()).unwrap_or_default();
        Self { first, second: others.find(|placement| *placement != first) }
    }

    /// From the first coordinates to a map's own.
    fn relative(&self, map: &Map) -> Affine2 {
        let relative = map.placement() * self.first.inverse();
        if map.placement() != self.first && relative.is_finite() { relative } else { Affine2::IDENTITY }
    }
}

/// How many times a map's image fits along each side of the joined one.
fn repeats(relative: Affine2) -> Vec2 {
    relative.transform_vector2(Vec2::ONE).abs().round().clamp(Vec2::ONE, Vec2::splat(MOST_REPEATS))
}

/// A map as part of a joined image: its image, and the bits of its [relative](UvSets::relative) placement.
type Layer = (usize, [u32; 6]);

pub(super) struct Images {
    /// The scene's index, by the library's folder and the name in it.
    numbers: HashMap<(PathBuf, String), usize>,
    /// For each image from a file. An alpha channel that is clear all over is only padding.
    pub has_holes: Vec<bool>,
    /// What to say of the bump maps that are not drawn.
    pub height_maps: BTreeSet<String>,
    /// The scene's index, by the colour map, the alpha map and its channel.
    joined: HashMap<(Option<Layer>, Layer, Option<usize>), usize>,
}

impl Images {
    pub fn load<'a>(entries: impl Iterator<Item = &'a Entry>, files: &SideFiles, scene: &mut Scene) -> Self {
        // For each name, the copies of it that joined images will hold.
        let mut wanted: BTreeMap<_, BTreeSet<_>> = BTreeMap::new();
        for entry in entries {
            let (sets, base) = (UvSets::of(entry), [&entry.diffuse_map, &entry.alpha_map]);
            let joined =
                base.map(|it| it.as_ref().map(|map| (map.file.clone(), bits(sets.relative(map)), map.channel)));
            for (slot, map) in base.into_iter().chain([&entry.emissive_map, &entry.bump_map]).enumerate() {
                let Some(map) = map else { continue };
                let copies = (joined.clone(), repeats(sets.relative(map)).element_product() as u64);
                let is_joined = slot < base.len() && entry.alpha_map.is_some() && joined[0] != joined[1];
                wanted.entry((map.folder.clone(), map.file.clone())).or_default().extend(is_joined.then_some(copies));
            }
        }
        let mut paths: BTreeMap<PathBuf, Vec<_>> = BTreeMap::new();
        for name @ (folder, file) in wanted.keys() {
            match files.find(file, Some(folder)) {
                Ok(path) => paths.entry(path).or_default().push(name),
                Err(why) => scene.warn(format!("a texture is left out: {why}")),
            }
        }
        let encoded = paths.iter().map(|(path, names)| Encoded {
            name: names[0].1.clone(),
            bytes: files.read(path, limits::SIDE_FILE_BYTES).map(Cow::Owned),
            copies: 1 + names.iter().flat_map(|name| &wanted[*name]).map(|(_, copies)| copies).sum::<u64>(),
        });
        let mut numbers = HashMap::new();
        for (names, image) in paths.values().zip(images::add_all(encoded.collect(), scene)) {
            match image {
                Ok(image) => numbers.extend(names.iter().map(|&name| (name.clone(), image))),
                Err(why) => scene.warn(format!("the texture {} is left out: {why}", names[0].1)),
            }
        }
        let has_holes = scene.images.iter().map(|image| image.has_alpha_across(128)).collect();
        Self { numbers, has_holes, height_maps: BTreeSet::new(), joined: HashMap::new() }
    }

    pub fn texture(&self, map: &Option<Map>, sets: &UvSets) -> Option<Texture> {
        let map = map.as_ref()?;
        let image = *self.numbers.get(&(map.folder.clone(), map.file.clone()))?;
        let sampler = Sampler { wrap: [if map.clamp { Wrap::Clamp } else { Wrap::Repeat }; 2], nearest: false };
        Some(Texture { image, sampler, second_uvs: map.placement() != sets.first })
    }

    /// A texture with the colour of the colour map. Its alpha is that of any alpha map, or that one's brightness if it has none.
    pub fn base_color(&mut self, entry: &Entry, sets: &UvSets, scene: &mut Scene) -> Option<Texture> {
        let [colors, alpha] = [&entry.diffuse_map, &entry.alpha_map]
            .map(|map| Some((self.texture(map, sets)?, sets.relative(map.as_ref()?))));
        let channel = entry.alpha_map.as_ref().and_then(|map| map.channel);
        let layer = |(texture, relative): (Texture, Affine2)| (texture.image, bits(relative));
        let mut texture = [colors, alpha].into_iter().flatten().min_by_key(|(texture, _)| texture.second_uvs)?.0;
        if let Some(alpha) = alpha.filter(|alpha| colors.map(layer) != Some(layer(*alpha)) || channel.is_some()) {
            texture.image = *self.joined.entry((colors.map(layer), layer(alpha), channel)).or_insert_with(|| {
                scene.add_image(join(scene, colors, alpha, channel), &scene.image_name(texture.image))
            });
        }
        Some(Texture { second_uvs: false, ..texture })
    }
}

fn bits(placement: Affine2) -> [u32; 6] {
    placement.to_cols_array().map(f32::to_bits)
}

/// Each map comes with its [relative](UvSets::relative) placement.
fn join(scene: &Scene, colors: Option<(Texture, Affine2)>, alpha: (Texture, Affine2), channel: Option<usize>) -> Image {
    let size = |(texture, relative): (Texture, Affine2)| {
        let own = Vec2::from(scene.images[texture.image].size().map(|side| side as f32));
        (own * repeats(relative)).min(Vec2::splat(limits::IMAGE_SIDE as f32)).as_uvec2().to_array()
    };
    let read = |(texture, relative): (Texture, Affine2), uv: [f32; 2]| {
        let uv = relative.transform_point2(uv.into());
        scene.images[texture.image].at(if texture.sampler.wrap[0] == Wrap::Clamp { uv } else { uv.fract_gl() }.into())
    };
    let channel = channel.or(scene.images[alpha.0.image].has_holes().then_some(3));
    let largest = colors.map(size).filter(|colors| pixels(*colors) > pixels(size(alpha))).unwrap_or(size(alpha));
    Image::from_fn(largest, |uv| {
        let ([red, green, blue, _], texel) = (colors.map_or([255; 4], |colors| read(colors, uv)), read(alpha, uv));
        let brightness = texel[..3].iter().copied().map(u16::from).sum::<u16>() / 3;
        [red, green, blue, channel.map_or(brightness as u8, |channel| texel[channel])]
    })
}
