//! The statements of an OBJ file.

use std::collections::HashMap;

use glam::DVec3;

use crate::polygons::{Corner, NONE, Polygons, Style};
use crate::{colors, text};

const KINDS: [&str; 3] = ["vertex", "texture coordinate", "normal"];

#[derive(Default)]
pub(super) struct Parsed {
    pub polygons: Polygons,
    /// The rest of each `mtllib` line.
    pub libraries: Vec<String>,
    /// The name of each material that faces index. The first is empty.
    pub materials: Vec<String>,
    pub has_lines: bool,
}

#[derive(Default)]
struct Parser {
    parsed: Parsed,
    numbers: HashMap<String, usize>,
    style: Style,
    corners: Vec<Corner>,
    /// By vertex, as written: from 0 to 1, or to 255.
    colors: Vec<Option<[f32; 3]>>,
    /// For each of `KINDS`, the highest index so far, from 1, and its line. A face may come before its vertices.
    highest: [(usize, usize); 3],
}

pub(super) fn parse(text: &str) -> Result<Parsed, String> {
    let mut parser = Parser::default();
    parser.use_material("");
    let mut joined = String::new();
    let mut lines = text::lines(text).peekable();
    while let Some((number, mut line)) = lines.next() {
        if line.ends_with('\\') && !line.starts_with('#') {
            joined.clear();
            while let Some(start) = line.strip_suffix('\\') {
                joined.extend([start, " "]);
                line = lines.next().map_or("", |(_, line)| line);
            }
            joined.push_str(line);
            line = &joined;
        }
        parser.statement(line, number).map_err(|why| match lines.peek() {
            None => format!("the file is cut short or broken in its last line, {number}: {why}"),
            Some(_) => format!("line {number}: {why}"),
        })?;
        // Elsewhere a face of two corners is a harmless leftover.
        if lines.peek().is_none() && text::keyword(line).0 == "f" && parser.corners.len() < 3 {
            return Err(format!("the file is cut short, inside the face on line {number}"));
        }
    }
    parser.finish()
}

/// Reads up to `N` numbers, of which `needed` must be there, and counts them.
fn numbers<const N: usize>(rest: &str, needed: usize) -> Result<([f64; N], usize), String> {
    let (mut values, mut count) = ([0.0; N], 0);
    for (value, word) in values.iter_mut().zip(words(rest)) {
        *value = text::number(word)?;
        count += 1;
    }
    if count < needed { Err(format!("expected {needed} numbers, and found {count}")) } else { Ok((values, count)) }
}

fn words(rest: &str) -> impl Iterator<Item = &str> {
    rest.split_whitespace().take_while(|word| !word.starts_with('#'))
}

impl Parser {
    fn statement(&mut self, line: &str, number: usize) -> Result<(), String> {
        let (keyword, rest) = text::keyword(line);
        let polygons = &mut self.parsed.polygons;
        match keyword {
            "v" => {
                let ([x, y, z, color @ ..], count) = numbers::<6>(rest, 3)?;
                if count == 6 {
                    self.colors.resize(polygons.positions.len(), None);
                    self.colors.push(Some(color.map(|channel| channel as f32)));
                }
                polygons.positions.push(DVec3::new(x, y, z));
            }
            "vt" => {
                let ([u, v], _) = numbers(rest, 1)?;
                polygons.uvs.push([u as f32, (1.0 - v) as f32]);
            }
            "vn" => polygons.normals.push(DVec3::from(numbers(rest, 3)?.0).as_vec3()),
            "f" | "fo" => self.face(rest, number)?,
            "s" => {
                let group = words(rest).next().unwrap_or("off");
                self.style.smoothing = group.parse().unwrap_or(group.eq_ignore_ascii_case("on").into());
            }
            "usemtl" => self.use_material(rest),
            "mtllib" => self.parsed.libraries.push(rest.to_owned()),
            "l" | "p" | "curv" | "surf" => self.parsed.has_lines = true,
            _ if keyword.bytes().any(|byte| byte.is_ascii_uppercase()) => {
                return self.statement(&format!("{} {rest}", keyword.to_ascii_lowercase()), number);
            }
            _ => {}
        }
        Ok(())
    }

    fn use_material(&mut self, name: &str) {
        let names = &mut self.parsed.materials;
        self.style.material = *self.numbers.entry(name.to_owned()).or_insert_with(|| {
            names.push(name.to_owned());
            names.len() - 1
        });
    }

    fn counts(&self) -> [usize; 3] {
        let Polygons { positions, uvs, normals, .. } = &self.parsed.polygons;
        [positions.len(), uvs.len(), normals.len()]
    }

    fn face(&mut self, rest: &str, line: usize) -> Result<(), String> {
        let counts = self.counts();
        self.corners.clear();
        for word in words(rest) {
            let mut indices = [NONE; 3];
            for (kind, part) in word.split('/').take(3).enumerate() {
                // Some exporters write 0 for an attribute that a corner lacks.
                if kind > 0 && matches!(part, "" | "0") {
                    continue;
                }
                let written: i64 = part.parse().map_err(|_| format!("\"{}\" is not an index", text::excerpt(word)))?;
                let index = if written < 0 { counts[kind] as i64 + 1 + written } else { written };
                if !(1..i64::from(NONE)).contains(&index) {
                    return Err(out_of_range(kind, written, counts[kind]));
                }
                if index as usize > self.highest[kind].0 {
                    self.highest[kind] = (index as usize, line);
                }
                indices[kind] = index as u32 - 1;
            }
            let [position, uv, normal] = indices;
            self.corners.push(Corner { position, uv, normal });
        }
        self.parsed.has_lines |= self.corners.len() < 3;
        self.parsed.polygons.add_face(&self.corners, self.style)
    }

    fn finish(mut self) -> Result<Parsed, String> {
        for (kind, ((index, line), count)) in self.highest.into_iter().zip(self.counts()).enumerate() {
            // Exporters that are told to leave out an attribute may still index it.
            if index > count && (kind == 0 || count > 0) {
                return Err(format!("line {line}: {}", out_of_range(kind, index as i64, count)));
            }
        }
        let full = colors::full_scale(self.colors.iter().flatten().copied(), 1.0);
        let convert = |color: &Option<[f32; 3]>| color.map_or([1.0; 4], |rgb| colors::linear(rgb, full));
        self.parsed.polygons.colors = self.colors.iter().map(convert).collect();
        Ok(self.parsed)
    }
}

fn out_of_range(kind: usize, index: i64, count: usize) -> String {
    format!("{} index {index} is out of range: there are {count}, counted from 1", KINDS[kind])
}
