//! The statements of MTL files.

use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};

use glam::{Affine2, Vec2, Vec3};

use crate::files::SideFiles;
use crate::{Scene, format, limits, text};

/// A texture statement.
#[derive(Clone)]
pub(super) struct Map {
    pub file: String,
    /// The folder of its library.
    pub folder: PathBuf,
    pub offset: Vec2,
    pub scale: Vec2,
    pub clamp: bool,
    pub bump: f32,
    /// From `-imfchan`: an index into RGBA.
    pub channel: Option<usize>,
}

/// A material as it is written.
#[derive(Clone, Default)]
pub(super) struct Entry {
    pub diffuse: Option<Vec3>,
    pub specular: Option<Vec3>,
    pub emissive: Option<Vec3>,
    pub filter: Option<Vec3>,
    pub shininess: Option<f32>,
    pub dissolve: Option<f32>,
    pub transparency: Option<f32>,
    pub roughness: Option<f32>,
    pub metallic: Option<f32>,
    pub illumination: Option<f32>,
    pub diffuse_map: Option<Map>,
    pub alpha_map: Option<Map>,
    pub emissive_map: Option<Map>,
    pub bump_map: Option<Map>,
    /// The keywords of its other maps.
    pub ignored: Vec<String>,
}

#[derive(Default)]
pub(super) struct Library {
    entries: Vec<Entry>,
    /// By name as written, and folded.
    numbers: HashMap<String, usize>,
    /// Whether a file was missing, which already explains any missing material.
    pub incomplete: bool,
}

impl Library {
    /// Reads the files of the `mtllib` lines. Failing those, the one named as the model is, which has been renamed.
    pub fn read(lines: &[String], wanted: &[String], model: &Path, files: &SideFiles, scene: &mut Scene) -> Self {
        let twin = model.with_extension("mtl");
        let twin = || files.find(&twin.file_name()?.to_string_lossy(), None).ok();
        let mut library = Self::default();
        let mut paths = Vec::new();
        for line in lines {
            // The line is one name with spaces in it, or else several names.
            match files.find(line.trim_matches('"'), None) {
                Ok(path) => paths.push(path),
                Err(why) => {
                    let found: Vec<_> =
                        line.split_whitespace().filter_map(|name| files.find(name, None).ok()).collect();
                    if found.len() < line.split_whitespace().count() {
                        library.incomplete = true;
                        scene.warn(format!("a material library is left out: {why}"));
                    }
                    paths.extend(found);
                }
            }
        }
        if paths.is_empty() && wanted.len() > 1 {
            paths.extend(twin());
        }
        let mut seen = BTreeSet::new();
        for path in paths.iter().filter(|&path| seen.insert(path)) {
            if let Err(why) = library.add_file(path, files, scene) {
                library.incomplete = true;
                scene.warn(format!("a material library is left out: {why}"));
            }
        }
        if let Some(path) = paths.first().filter(|_| wanted.len() > 1 && library.is_empty() && !library.incomplete) {
            scene.warn(format!("{} has no materials in it, so the model is drawn grey", path.display()));
        }
        library
    }

    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    pub fn get(&self, name: &str) -> Option<&Entry> {
        let number = self.numbers.get(name).or_else(|| self.numbers.get(&text::folded(name)));
        number.map(|&number| &self.entries[number])
    }

    /// What to add to the warning that `name` is missing, if the two files' encodings may be why.
    pub fn cause_of_missing(&self, name: &str) -> &'static str {
        let in_library = || self.numbers.keys().filter(|_| !name.is_ascii()).find_map(|own| text::lost_letters(own));
        text::lost_letters(name).or_else(in_library).unwrap_or_default()
    }

    fn add_file(&mut self, path: &Path, files: &SideFiles, scene: &mut Scene) -> Result<(), String> {
        let bytes = files.read(path, limits::SIDE_FILE_BYTES)?;
        if let Some(what) = format::stand_in(&bytes) {
            return Err(format!("{} is {what}", path.display()));
        }
        let text = text::decode(&bytes);
        if text::starts_with_zeros(&text) {
            return Err(format!("{} is not text, or is {}", path.display(), text::UNREAD_ENCODING));
        }
        self.parse(&text, path.parent().unwrap_or(path), scene);
        Ok(())
    }

    fn add_material(&mut self, name: &str, scene: &mut Scene) {
        let is_repeated = self.numbers.insert(name.to_owned(), self.entries.len()).is_some();
        self.numbers.entry(text::folded(name)).or_insert(self.entries.len());
        if let Some(cause) = text::lost_letters(name).filter(|_| is_repeated) {
            scene.warn(format!("materials named \"{name}\" cannot be told apart, and are drawn grey{cause}"));
            // The name leads to this blank entry, and the statements that follow go to the next.
            self.entries.push(Entry::default());
        }
        self.entries.push(Entry::default());
    }

    fn parse(&mut self, text: &str, folder: &Path, scene: &mut Scene) {
        for (number, line) in text::lines(text) {
            let (keyword, rest) = text::keyword(line);
            let keyword = keyword.to_ascii_lowercase();
            if keyword == "newmtl" {
                self.add_material(rest, scene);
            } else if let Some(entry) = self.entries.last_mut()
                && entry.set(&keyword, rest, folder).is_none()
            {
                scene.warn(format!("line {number} of a material library is ignored: {keyword} needs numbers"));
            }
        }
    }
}

fn finite(word: &str) -> Option<f32> {
    text::number(word).ok().map(|number| number as f32).filter(|number| number.is_finite())
}

impl Entry {
    /// `None` if the statement is known and cannot be read.
    fn set(&mut self, keyword: &str, rest: &str, folder: &Path) -> Option<()> {
        let numbers: Vec<_> =
            rest.split_whitespace().take_while(|word| !word.starts_with('#')).filter_map(finite).collect();
        let scalar = || numbers.first().copied();
        let color = || match numbers[..] {
            [red, green, blue, ..] => Some(Vec3::new(red, green, blue).max(Vec3::ZERO)),
            [grey] => Some(Vec3::splat(grey.max(0.0))),
            _ => None,
        };
        match keyword {
            "kd" => self.diffuse = Some(color()?),
            "ks" => self.specular = Some(color()?),
            "ke" => self.emissive = Some(color()?),
            // Its other forms, `xyz` and `spectral`, are too rare to warn of.
            "tf" => self.filter = color(),
            "ns" => self.shininess = Some(scalar()?),
            "d" => self.dissolve = Some(scalar()?),
            "tr" => self.transparency = Some(scalar()?),
            "pr" => self.roughness = Some(scalar()?),
            "pm" => self.metallic = Some(scalar()?),
            "illum" => self.illumination = Some(scalar()?),
            "map_kd" => self.diffuse_map = Map::parse(rest, folder),
            "map_d" | "map_opacity" => self.alpha_map = Map::parse(rest, folder),
            "map_ke" => self.emissive_map = Map::parse(rest, folder),
            "norm" | "map_kn" | "bump" | "map_bump" => self.bump_map = Map::parse(rest, folder),
            _ if keyword.starts_with("map_") || ["disp", "decal", "refl"].contains(&keyword) => {
                self.ignored.push(keyword.to_owned())
            }
            _ => {}
        }
        Some(())
    }
}

impl Map {
    /// Options come first. What is left is the file's name, which may have spaces in it.
    fn parse(mut rest: &str, folder: &Path) -> Option<Self> {
        let (offset, scale, folder) = (Vec2::ZERO, Vec2::ONE, folder.to_owned());
        let mut map = Self { file: String::new(), folder, offset, scale, clamp: false, bump: 1.0, channel: None };
        loop {
            let (option, mut after) = text::keyword(rest);
            let option = option.to_ascii_lowercase();
            let mut numbers = Vec::new();
            match option.as_str() {
                "-o" | "-s" | "-t" | "-mm" | "-bm" | "-boost" | "-texres" => {
                    while let (word, later) = text::keyword(after)
                        && let Some(number) = finite(word).filter(|_| numbers.len() < 3 && !later.is_empty())
                    {
                        numbers.push(number);
                        after = later;
                    }
                }
                "-clamp" | "-imfchan" | "-blendu" | "-blendv" | "-cc" | "-type" | "-colorspace" => {
                    let value;
                    (value, after) = text::keyword(after);
                    map.clamp |= option == "-clamp" && value.eq_ignore_ascii_case("on");
                    if option == "-imfchan" {
                        map.channel = ["r", "g", "b", "m"].iter().position(|&name| name == value);
                    }
                }
                _ => break,
            }
            let pair = |default| Vec2::from([0, 1].map(|axis| numbers.get(axis).copied().unwrap_or(default)));
            match option.as_str() {
                "-o" => map.offset = pair(0.0),
                "-s" => map.scale = pair(1.0),
                "-bm" => map.bump = pair(1.0).x,
                _ => {}
            }
            rest = after;
        }
        // Some exporters put this one option last.
        if let Some((file, bump)) = rest.split_once(" -bm ") {
            (rest, map.bump) = (file.trim_end(), finite(bump.trim()).unwrap_or(1.0));
        }
        map.file = rest.trim_matches('"').to_owned();
        (!map.file.is_empty()).then_some(map)
    }

    /// Its scale and offset, which the file gives for coordinates that start at an image's bottom left.
    pub fn placement(&self) -> Affine2 {
        let offset = Vec2::new(self.offset.x, 1.0 - self.scale.y - self.offset.y);
        Affine2::from_scale_angle_translation(self.scale, 0.0, offset)
    }
}
