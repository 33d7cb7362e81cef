//! Compares two programs' pictures of one scene.

use std::fs::File;
use std::io::BufReader;
use std::path::Path;

use crate::shell::Result;

/// Of 255. The programs' shading rounds differently, by a step or two.
const MOST_CHANGE: u8 = 8;
/// The share of pixels that may change by more. The programs' matrices round differently, which moves a few edges.
const MOST_CHANGED: f64 = 0.0002;

fn read(path: &Path) -> Result<Vec<u8>> {
    let decode = || -> std::result::Result<_, Box<dyn std::error::Error>> {
        let mut reader = png::Decoder::new(BufReader::new(File::open(path)?)).read_info()?;
        if reader.output_color_type() != (png::ColorType::Rgb, png::BitDepth::Eight) {
            return Err("it is not 8-bit RGB".into());
        }
        let mut bytes = vec![0; reader.output_buffer_size().ok_or("it is too large")?];
        reader.next_frame(&mut bytes)?;
        Ok(bytes)
    };
    decode().map_err(|why| format!("cannot read {}: {why}", path.display()))
}

pub fn agree(first: &Path, second: &Path) -> Result<bool> {
    let (a, b) = (read(first)?, read(second)?);
    let differs = |(a, b): &(&[u8], &[u8])| a.iter().zip(*b).any(|(a, b)| a.abs_diff(*b) > MOST_CHANGE);
    let (changed, pixels) = (a.chunks(3).zip(b.chunks(3)).filter(differs).count(), a.len() / 3);
    let [first, second] = [first, second].map(|path| path.file_name().unwrap_or_default().display());
    eprintln!("xtask: {first} and {second} differ in {changed} of {pixels} pixels");
    Ok(a.len() == b.len() && changed as f64 <= MOST_CHANGED * pixels as f64)
}
