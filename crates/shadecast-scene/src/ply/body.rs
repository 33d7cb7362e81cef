//! The rows of a PLY file, as text or binary.

use super::header::{Element, Encoding, Header, Scalar};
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
    encoding: Encoding,
    rest: &'a [u8],
    /// Whether a row ends its line, as the format asks of text. If not, line breaks are only spaces.
    by_line: bool,
    /// The rows so far that had more values than the header declares.
    pub long_rows: u64,
}

fn is_line_break(byte: &u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

fn has_words(line: &[u8]) -> bool {
    line.iter().any(|&byte| byte > b' ')
}

impl<'a> Body<'a> {
    pub fn new(header: &Header, rest: &'a [u8]) -> Self {
        let body = Self { encoding: header.encoding, rest, by_line: false, long_rows: 0 };
        let elements = header.elements.iter().filter(|element| !element.properties.is_empty());
        let rows = elements.fold(0, |sum: u64, element| sum.saturating_add(element.count));
        let lines = || rest.split(is_line_break).filter(|line| has_words(line)).count() as u64;
        let by_line = header.encoding == Encoding::Text && (lines() == rows || !body.clone().holds_exactly(header));
        Self { by_line, ..body }
    }

    /// Whether its numbers are those that the header declares, with none to spare.
    fn holds_exactly(mut self, header: &Header) -> bool {
        header.elements.iter().all(|element| self.rows(element, |_| Ok(())).is_ok()) && self.next(Scalar::F64).is_err()
    }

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
        let start = self.rest.trim_ascii_start();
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
        if self.by_line { self.end_line(&start[..start.len() - self.rest.len()]) } else { Ok(()) }
    }

    /// Skips what follows the text of a `row` on its line.
    fn end_line(&mut self, row: &[u8]) -> Result<(), String> {
        let spare;
        (spare, self.rest) = self.rest.split_at(self.rest.iter().position(is_line_break).unwrap_or(self.rest.len()));
        if has_words(spare) && row.iter().any(is_line_break) {
            return Err("a line is cut short: it has fewer values than the header declares".to_owned());
        }
        self.long_rows += u64::from(has_words(spare));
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
