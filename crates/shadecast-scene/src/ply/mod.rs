//! Reads PLY. Memory grows with the rows that are read, never with the counts that the header claims.

mod body;
mod header;

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8};
use glam::DVec3;

use crate::files::SideFiles;
use crate::images::{self, Encoded};
use crate::polygons::{Corner, NONE, Polygons, Style};
use crate::{Material, Scene, Texture, colors, limits, text};
use body::{Body, Row};
use header::{Element, Header};

pub(crate) fn read(bytes: &[u8], files: &SideFiles) -> Result<Scene, String> {
    // Only a text file can have been saved again as UTF-16.
    let decoded = Encoding::for_bom(bytes).filter(|(marked, _)| *marked != UTF_8).map(|_| text::decode(bytes));
    let (header, rest) = Header::split(decoded.as_ref().map_or(bytes, |text| text.as_bytes()))?;
    let vertex =
        header.elements.iter().position(|element| element.name == "vertex").ok_or("it has no vertex element")?;
    let layout = VertexLayout::of(&header.elements[vertex])?;

    let mut body = Body::new(&header, rest);
    let mut polygons = Polygons::default();
    // Coordinates on faces are kept apart until the vertices' own are all in.
    let mut face_uvs = Vec::new();
    for (index, element) in header.elements.iter().enumerate() {
        match element.name.as_str() {
            _ if index == vertex => body.rows(element, |row| {
                layout.add(row, &mut polygons);
                Ok(())
            })?,
            "face" | "tristrips" if element.count > 0 => {
                limits::check_triangles(element.count)?;
                let mut faces = FaceLayout::of(element, &layout, header.textures.len())?;
                if let Some(color) = &mut faces.color {
                    color.measure(body.clone(), element)?;
                }
                body.rows(element, |row| faces.add(row, &mut polygons, &mut face_uvs))?;
            }
            _ => body.rows(element, |_| Ok(()))?,
        }
    }
    if let Some(color) = layout.color {
        let full = colors::full_scale(polygons.colors.iter().map(colors::rgb), color.full);
        polygons.colors.iter_mut().for_each(|color| *color = colors::linear(colors::rgb(color), full));
    }
    polygons.uvs.append(&mut face_uvs);
    let has_uvs = !polygons.uvs.is_empty();
    let mut scene = polygons.into_scene()?;
    if body.long_rows > 0 {
        scene.warn(format!("{} rows have more values than the header declares: those are ignored", body.long_rows));
    }
    add_materials(if has_uvs { &header.textures } else { &[] }, files, &mut scene);
    Ok(scene)
}

fn add_materials(textures: &[String], files: &SideFiles, scene: &mut Scene) {
    let has_colors = scene.meshes.iter().any(|mesh| mesh.colors.is_some());
    let count = scene.meshes.iter().map(|mesh| mesh.material + 1).max().unwrap_or(1);
    scene.materials = vec![Material { double_sided: true, ..Material::plain(has_colors) }; count];
    let file = |name: &String| Encoded {
        name: name.clone(),
        bytes: files.read_uri(name, limits::SIDE_FILE_BYTES).map(Cow::Owned),
        copies: 1,
    };
    for (index, image) in
        images::add_all(textures.iter().take(count).map(file).collect(), scene).into_iter().enumerate()
    {
        match image {
            Ok(image) => {
                scene.materials[index].base_color = [1.0; 4];
                scene.materials[index].base_color_texture = Some(Texture::new(image));
            }
            Err(why) => scene.warn(format!("the texture {} is left out: {why}", textures[index])),
        }
    }
}

fn find_all<const N: usize>(element: &Element, names: [&[&str]; N]) -> Option<[usize; N]> {
    names.iter().map(|names| element.find(names)).collect::<Option<Vec<_>>>()?.try_into().ok()
}

#[derive(Clone, Copy)]
struct ColorLayout {
    channels: [usize; 3],
    /// The value of a channel at its brightest.
    full: f32,
}

impl ColorLayout {
    fn of(element: &Element) -> Option<Self> {
        let names: [&[&str]; 3] =
            [&["red", "diffuse_red", "r"], &["green", "diffuse_green", "g"], &["blue", "diffuse_blue", "b"]];
        find_all(element, names).map(|channels| Self { channels, full: element.properties[channels[0]].scalar.full() })
    }

    fn read(&self, row: &Row) -> [f32; 3] {
        self.channels.map(|channel| row.value(channel) as f32)
    }

    /// Reads ahead through `element`, to find the scale that its colours really have.
    fn measure(&mut self, mut body: Body, element: &Element) -> Result<(), String> {
        let mut all = Vec::new();
        body.rows(element, |row| {
            all.push(self.read(row));
            Ok(())
        })?;
        self.full = colors::full_scale(all.into_iter(), self.full);
        Ok(())
    }
}

struct VertexLayout {
    count: u32,
    position: [usize; 3],
    normal: Option<[usize; 3]>,
    uv: Option<[usize; 2]>,
    color: Option<ColorLayout>,
}

impl VertexLayout {
    fn of(element: &Element) -> Result<Self, String> {
        let (count, limit) = (element.count, limits::TRIANGLES * 3);
        if count > limit {
            return Err(format!("it claims {count} vertices, and the limit is {limit}"));
        }
        Ok(Self {
            count: count as u32,
            position: find_all(element, [&["x"], &["y"], &["z"]]).ok_or("its vertices lack x, y or z")?,
            normal: find_all(element, [&["nx", "normal_x"], &["ny", "normal_y"], &["nz", "normal_z"]]),
            uv: find_all(element, [&["s", "u", "texture_u", "texture_s"], &["t", "v", "texture_v", "texture_t"]]),
            color: ColorLayout::of(element),
        })
    }

    /// Colours are added as they are written, since their scale depends on all of them.
    fn add(&self, row: &Row, polygons: &mut Polygons) {
        let values = |properties: [usize; 3]| properties.map(|property| row.value(property));
        polygons.positions.push(values(self.position).into());
        polygons.normals.extend(self.normal.map(|normal| DVec3::from(values(normal)).as_vec3()));
        polygons.uvs.extend(self.uv.map(|[u, v]| flipped(row.value(u), row.value(v))));
        polygons.colors.extend(self.color.map(|color| color.read(row)).map(|[r, g, b]| [r, g, b, 1.0]));
    }

    fn corner(&self, index: f64) -> Result<Corner, String> {
        if !(0.0..f64::from(self.count)).contains(&index) || index.fract() != 0.0 {
            return Err(format!("vertex index {index} is out of range: there are {} vertices", self.count));
        }
        let position = index as u32;
        Ok(Corner { position, uv: self.uv.map_or(NONE, |_| position), normal: self.normal.map_or(NONE, |_| position) })
    }
}

fn flipped(u: f64, v: f64) -> [f32; 2] {
    [u as f32, (1.0 - v) as f32]
}

struct FaceLayout<'a> {
    vertices: &'a VertexLayout,
    strips: bool,
    indices: usize,
    uvs: Option<usize>,
    texture: Option<usize>,
    textures: usize,
    color: Option<ColorLayout>,
    corners: Vec<Corner>,
}

impl<'a> FaceLayout<'a> {
    fn of(element: &Element, vertices: &'a VertexLayout, textures: usize) -> Result<Self, String> {
        Ok(Self {
            vertices,
            strips: element.name == "tristrips",
            indices: element.find(&["vertex_indices", "vertex_index"]).ok_or("its faces have no vertex_indices")?,
            uvs: element.find(&["texcoord"]).filter(|_| textures > 0),
            texture: element.find(&["texnumber"]),
            textures,
            color: ColorLayout::of(element).filter(|_| vertices.color.is_none()),
            corners: Vec::new(),
        })
    }

    fn add(&mut self, row: &Row, polygons: &mut Polygons, face_uvs: &mut Vec<[f32; 2]>) -> Result<(), String> {
        let style = Style {
            material: self
                .texture
                .map(|texture| row.value(texture) as usize)
                .filter(|&i| i < self.textures)
                .unwrap_or(0),
            smoothing: 0,
            color: self.color.map(|color| color.read(row).map(|channel| (channel / color.full * 255.0).round() as u8)),
        };
        if self.strips {
            for strip in row.list(self.indices).split(|&index| index == -1.0) {
                for (i, run) in strip.windows(3).enumerate() {
                    let [a, b, c] = [0, 1 + i % 2, 2 - i % 2].map(|corner| self.vertices.corner(run[corner]));
                    polygons.add_face(&[a?, b?, c?], style)?;
                }
            }
            return Ok(());
        }
        self.corners.clear();
        let mut uvs = self.uvs.map_or(&[][..], |uvs| row.list(uvs)).chunks_exact(2);
        for &index in row.list(self.indices) {
            let mut corner = self.vertices.corner(index)?;
            if let Some(uv) = uvs.next() {
                corner.uv = self.vertices.uv.map_or(0, |_| self.vertices.count) + face_uvs.len() as u32;
                face_uvs.push(flipped(uv[0], uv[1]));
            }
            self.corners.push(corner);
        }
        polygons.add_face(&self.corners, style)
    }
}
