//! Judges screenshots of the stage.

use std::fs::File;
use std::io::BufReader;
use std::path::Path;

use crate::Result;
use crate::stage::Paint;

type Pixel = [u8; 3];

pub struct Screenshot {
    pixels: Vec<Pixel>,
}

pub struct Score {
    /// Pixels that are lit and should not be, or the reverse.
    pub wrong: usize,
    /// Pixels that should be in shadow.
    pub shadowed: usize,
}

impl Screenshot {
    pub fn read(path: &Path) -> Result<Self> {
        let mut reader = png::Decoder::new(BufReader::new(File::open(path)?)).read_info()?;
        let mut bytes = vec![0; reader.output_buffer_size().ok_or("the screenshot is too large")?];
        let samples = reader.next_frame(&mut bytes)?.color_type.samples();
        Ok(Self { pixels: bytes.chunks(samples).filter_map(|pixel| pixel.first_chunk().copied()).collect() })
    }

    /// Fails unless it shows the floor, with `paint` in the shadow's place and on the whole darker than the rest.
    pub fn score(&self, paint: Paint) -> Result<Score> {
        let [inside, outside] = [paint, paint.other()].map(|paint| self.sorted_blues(paint));
        if inside.len() < 3_000 || outside.len() < 5 * inside.len() {
            let counts = format!("{} pixels in the shadow's place, {} around it", inside.len(), outside.len());
            return Err(format!("the floor is not in view: {counts}").into());
        }
        let [dark, lit] = [&inside, &outside].map(|blues| blues[blues.len() / 2]);
        if lit.saturating_sub(dark) < 24 {
            return Err(format!("there is no shadow: the floor's blue is {dark} there and {lit} around it").into());
        }
        let count_dark = |blues: &[u8]| blues.partition_point(|&blue| blue <= dark.midpoint(lit));
        Ok(Score { wrong: inside.len() - count_dark(&inside) + count_dark(&outside), shadowed: inside.len() })
    }

    /// The viewer's errors are on dark red, which nothing else has.
    pub fn shows_error(&self) -> bool {
        self.pixels.iter().filter(|[red, green, blue]| (100..200).contains(red) && *green.max(blue) < red / 3).count()
            > 1_000
    }

    /// The blues of the pixels that have this paint alone. A mix of the two lacks neither red nor green.
    fn sorted_blues(&self, paint: Paint) -> Vec<u8> {
        let is_painted = |&&[red, green, blue]: &&Pixel| {
            let (lacked, kept) = if paint == Paint::Cyan { (red, green) } else { (green, red) };
            lacked.max(12) < kept.min(blue) / 4 && kept.abs_diff(blue) < blue / 4
        };
        let mut blues: Vec<_> = self.pixels.iter().filter(is_painted).map(|pixel| pixel[2]).collect();
        blues.sort_unstable();
        blues
    }
}
