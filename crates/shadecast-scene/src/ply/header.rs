//! The header of a PLY file.

use crate::text;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Encoding {
    Text,
    LittleEndian,
    BigEndian,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Scalar {
    I8,
    U8,
    I16,
    U16,
    I32,
    U32,
    I64,
    F32,
    F64,
}

impl Scalar {
    fn named(name: &str) -> Result<Self, String> {
        Ok(match name {
            "char" | "int8" => Self::I8,
            "uchar" | "uint8" => Self::U8,
            "short" | "int16" => Self::I16,
            "ushort" | "uint16" => Self::U16,
            "int" | "int32" => Self::I32,
            "uint" | "uint32" => Self::U32,
            "int64" | "uint64" => Self::I64,
            "float" | "float32" => Self::F32,
            "double" | "float64" => Self::F64,
            _ => return Err(format!("\"{}\" is not a PLY type", text::excerpt(name))),
        })
    }

    pub fn size(self) -> usize {
        match self {
            Self::I8 | Self::U8 => 1,
            Self::I16 | Self::U16 => 2,
            Self::I32 | Self::U32 | Self::F32 => 4,
            Self::I64 | Self::F64 => 8,
        }
    }

    /// The value of a colour channel at its brightest, if the file keeps to the custom for this type.
    pub fn full(self) -> f32 {
        match self {
            Self::F32 | Self::F64 => 1.0,
            Self::U16 => 65535.0,
            _ => 255.0,
        }
    }
}

pub(super) struct Property {
    pub name: String,
    /// The type of a list's length.
    pub length: Option<Scalar>,
    pub scalar: Scalar,
}

pub(super) struct Element {
    pub name: String,
    pub count: u64,
    pub properties: Vec<Property>,
}

impl Element {
    /// The index of the first property with one of these names.
    pub fn find(&self, names: &[&str]) -> Option<usize> {
        self.properties.iter().position(|property| names.contains(&property.name.as_str()))
    }
}

pub(super) struct Header {
    pub encoding: Encoding,
    pub elements: Vec<Element>,
    /// From MeshLab's `TextureFile` comments.
    pub textures: Vec<String>,
}

impl Header {
    /// Returns the header and what follows it.
    pub fn split(bytes: &[u8]) -> Result<(Self, &[u8]), String> {
        const END: &[u8] = b"end_header";
        let is_end = |run: &[u8]| b"\r\n \t".contains(&run[0]) && run[1..].eq_ignore_ascii_case(END);
        let end = bytes.windows(END.len() + 1).position(is_end).ok_or("the file is cut short: it has no end_header")?;
        let (head, mut body) = (&bytes[..=end], &bytes[end + 1 + END.len()..]);
        while let [b' ' | b'\t', rest @ ..] = body {
            body = rest;
        }
        // Binary data may start with a line feed, so only the header's own kind of line ending is skipped.
        let body = match body {
            [b'\r', b'\n', rest @ ..] if head.contains(&b'\n') => rest,
            [b'\r' | b'\n', rest @ ..] => rest,
            _ => body,
        };
        let mut header = Self { encoding: Encoding::Text, elements: Vec::new(), textures: Vec::new() };
        for (number, line) in text::lines(&text::decode(head)) {
            header.read_line(line).map_err(|why| format!("line {number}: {why}"))?;
        }
        Ok((header, body))
    }

    fn read_line(&mut self, line: &str) -> Result<(), String> {
        let lower = line.to_lowercase();
        let (name, length, scalar) = match lower.split_whitespace().collect::<Vec<_>>()[..] {
            ["format", encoding, ..] => {
                self.encoding = match encoding {
                    "ascii" => Encoding::Text,
                    "binary_little_endian" => Encoding::LittleEndian,
                    "binary_big_endian" => Encoding::BigEndian,
                    _ => return Err(format!("\"{}\" is not a PLY format", text::excerpt(encoding))),
                };
                return Ok(());
            }
            ["element", name, count, ..] => {
                let count = count.parse().map_err(|_| format!("\"{}\" is not a count", text::excerpt(count)))?;
                self.elements.push(Element { name: name.to_owned(), count, properties: Vec::new() });
                return Ok(());
            }
            ["comment", "texturefile", _, ..] => {
                self.textures.push(text::keyword(text::keyword(line).1).1.to_owned());
                return Ok(());
            }
            ["property", "list", length, scalar, name, ..] => (name, Some(Scalar::named(length)?), scalar),
            ["property", scalar, name, ..] => (name, None, scalar),
            [keyword @ ("property" | "element"), ..] => return Err(format!("the {keyword} is incomplete")),
            _ => return Ok(()),
        };
        let element = self.elements.last_mut().ok_or("a property comes before any element")?;
        element.properties.push(Property { name: name.to_owned(), length, scalar: Scalar::named(scalar)? });
        Ok(())
    }
}
