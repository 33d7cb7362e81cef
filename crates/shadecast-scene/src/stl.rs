//! Reads STL. Its normals are often zero or stale, so faces are shaded flat from their corners.

use foldhash::HashMap;
use glam::DVec3;

use crate::polygons::{Corner, Polygons, Style};
use crate::{Material, Scene, limits, text};

const HEADER: usize = 84;
const RECORD: usize = 50;

fn claimed_triangles(bytes: &[u8]) -> Option<u32> {
    Some(u32::from_le_bytes(*bytes.get(HEADER - 4..)?.first_chunk()?))
}

/// How many bytes follow the triangles, if `bytes` is long enough to be a binary file.
pub(crate) fn spare_bytes(bytes: &[u8]) -> Option<u64> {
    (bytes.len() as u64).checked_sub(HEADER as u64 + u64::from(claimed_triangles(bytes)?) * RECORD as u64)
}

pub(crate) fn read_binary(bytes: &[u8]) -> Result<Scene, String> {
    let claimed = claimed_triangles(bytes).ok_or("the file is cut short, inside its STL header")? as usize;
    let (records, rest) = bytes[HEADER..].as_chunks::<RECORD>();
    let records = match claimed {
        // A program that streams its output cannot go back to write the count.
        0 if rest.is_empty() => records,
        _ => records
            .get(..claimed)
            .ok_or_else(|| format!("the file is cut short: it has {} of its {claimed} triangles", records.len()))?,
    };
    limits::check_triangles(records.len() as u64)?;
    let mut solid = Solid::default();
    for record in records {
        let words = record.as_chunks().0;
        let point = |first: usize| DVec3::from([0, 1, 2].map(|axis| f32::from_le_bytes(words[first + axis]).into()));
        let corners = [3, 6, 9].map(|first| solid.corner(point(first)));
        solid.polygons.add_face(&corners, Style::default())?;
    }
    let mut scene = solid.into_scene()?;
    // The last two bytes of a record are padding, unless they differ from face to face or have the bit that marks a colour.
    if records.iter().any(|record| record[48..] != records[0][48..] || record[49] >= 0x80) {
        scene.warn("the colours of its faces are ignored");
    }
    Ok(scene)
}

pub(crate) fn read_text(bytes: &[u8]) -> Result<Scene, String> {
    const CUT_SHORT: &str = "the file is cut short: it has no endsolid";
    let text = text::decode(bytes);
    let mut solid = Solid::default();
    let mut corners = Vec::new();
    let mut ended = false;
    let mut words = text::lines(&text).flat_map(|(line, text)| text.split_whitespace().map(move |word| (line, word)));
    // A solid's name may hold any word, so vertices count only inside a loop.
    let (mut in_loop, mut previous) = (false, "");
    while let Some((line, word)) = words.next() {
        let is = |keyword: &str| word.eq_ignore_ascii_case(keyword);
        if in_loop && is("vertex") {
            let mut point = DVec3::ZERO;
            for axis in 0..3 {
                let (line, word) = words.next().ok_or(CUT_SHORT)?;
                let explain = |why| words.next().map_or(CUT_SHORT.to_owned(), |_| format!("line {line}: {why}"));
                point[axis] = text::number(word).map_err(explain)?;
            }
            corners.push(solid.corner(point));
        } else if in_loop && (is("endloop") || is("endfacet")) {
            if corners.len() < 3 {
                return Err(format!("line {line}: a facet has {} vertices", corners.len()));
            }
            solid.polygons.add_face(&corners, Style::default())?;
            corners.clear();
            in_loop = false;
        } else if is("outerloop") || is("loop") && previous.eq_ignore_ascii_case("outer") {
            (in_loop, ended) = (true, false);
        } else if !in_loop {
            ended |= word.get(..8).is_some_and(|start| start.eq_ignore_ascii_case("endsolid"))
                || is("solid") && previous.eq_ignore_ascii_case("end");
        }
        previous = word;
    }
    if ended { solid.into_scene() } else { Err(CUT_SHORT.to_owned()) }
}

/// Joins the corners that STL repeats for every face, which leaves a sixth of the vertices.
#[derive(Default)]
struct Solid {
    polygons: Polygons,
    numbers: HashMap<[u64; 3], u32>,
}

impl Solid {
    fn corner(&mut self, point: DVec3) -> Corner {
        let positions = &mut self.polygons.positions;
        Corner::at(*self.numbers.entry(point.to_array().map(f64::to_bits)).or_insert_with(|| {
            positions.push(point);
            positions.len() as u32 - 1
        }))
    }

    fn into_scene(self) -> Result<Scene, String> {
        drop(self.numbers);
        let materials = vec![Material { double_sided: true, ..Material::plain(false) }];
        Ok(Scene { materials, ..self.polygons.into_scene()? })
    }
}
