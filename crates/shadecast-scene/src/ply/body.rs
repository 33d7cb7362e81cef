//! The rows of a PLY file, as text or binary.

use super::header::{Element, Encoding, Scalar};
use crate::text;

const CUT_SHORT: &str = "the file is cut short";

/// One vertex or face.
#[derive(Default)]
pub(super) struct Row {
    values: Vec<f64>,
    /// Where each property's values start, and where the last ones end.
    starts: Vec<usize>,
}

impl Row {
    pub fn list(&self, property: usize) -> &[f64] {
        &self.values[self.starts[property]..self.starts[property + 1]]
    }

    pub fn value(&self, property: usize) -> f64 {
        self.list(property).first().copied().unwrap_or(f64::NAN)
    }
}

#[derive(Clone)]
pub(super) struct Body<'a> {
    pub encoding: Encoding,
    pub rest: &'a [u8],
}

impl Body<'_> {
    /// Calls `visit` with each row of `element`, which must be next in the file.
    pub fn rows(&mut self, element: &Element, mut visit: impl FnMut(&Row) -> Result<(), String>) -> Result<(), String> {
        if element.properties.is_empty() {
            return Ok(());
        }
        let mut row = Row::default();
        for index in 0..element.count {
            let place = |why| format!("{why}, at {} {index} of {}", text::excerpt(&element.name), element.count);
            self.read_row(element, &mut row).and_then(|()| visit(&row)).map_err(place)?;
        }
        Ok(())
    }

    fn read_row(&mut self, element: &Element, row: &mut Row) -> Result<(), String> {
        row.values.clear();
        row.starts.clear();
        row.starts.push(0);
        for property in &element.properties {
            let length = property.length.map_or(Ok(1.0), |scalar| self.next(scalar))?;
            if length < 0.0 || length.fract() != 0.0 {
                return Err(format!("{length} is not the length of a list"));
            }
            for _ in 0..length as u64 {
                row.values.push(self.next(property.scalar)?);
            }
            row.starts.push(row.values.len());
        }
        Ok(())
    }

    fn next(&mut self, scalar: Scalar) -> Result<f64, String> {
        if self.encoding == Encoding::Text {
            let rest = self.rest.trim_ascii_start();
            let word;
            (word, self.rest) = rest.split_at(rest.iter().position(|&byte| byte <= b' ').unwrap_or(rest.len()));
            return if word.is_empty() {
                Err(CUT_SHORT.to_owned())
            } else {
                text::number(&String::from_utf8_lossy(word))
            };
        }
        let bytes;
        (bytes, self.rest) = self.rest.split_at_checked(scalar.size()).ok_or(CUT_SHORT)?;
        let append = |bits: u64, byte: &u8| bits << 8 | u64::from(*byte);
        let bits = match self.encoding {
            Encoding::BigEndian => bytes.iter().fold(0, append),
            _ => bytes.iter().rfold(0, append),
        };
        Ok(match scalar {
            Scalar::I8 => (bits as i8).into(),
            Scalar::I16 => (bits as i16).into(),
            Scalar::I32 => (bits as i32).into(),
            Scalar::U8 | Scalar::U16 | Scalar::U32 | Scalar::I64 => bits as i64 as f64,
            Scalar::F32 => f32::from_bits(bits as u32).into(),
            Scalar::F64 => f64::from_bits(bits),
        })
    }
}
