//! What the host reads back.

use shadecast::Filter;

#[derive(Clone, Copy, Debug)]
pub struct Sample {
    pub visibility: f32,
    /// The cascade or face that served the point, or -1.
    pub view: i32,
    /// A map texel's longer side there, in world units.
    pub texel: f32,
    /// Counted from 1; 0 is the background.
    pub triangle: u32,
}

/// One light's visibility, in rows from the top.
#[derive(Clone)]
pub struct Picture {
    /// How it was drawn, for failure messages.
    pub label: String,
    pub filter: Filter,
    pub samples: Vec<Sample>,
}

impl Picture {
    pub fn values(&self) -> Vec<f32> {
        self.samples.iter().map(|sample| sample.visibility).collect()
    }

    /// How many samples are neither lit nor in shadow.
    pub fn fractions(&self) -> usize {
        self.samples.iter().filter(|sample| (0.02..0.98).contains(&sample.visibility)).count()
    }

    /// How many samples of the same triangle differ by more than `tolerance`.
    pub fn differences(&self, other: &Self, tolerance: f32) -> usize {
        assert_eq!(self.samples.len(), other.samples.len());
        let pairs = self.samples.iter().zip(&other.samples).filter(|(a, b)| a.triangle == b.triangle);
        assert!(pairs.clone().count() * 100 >= self.samples.len() * 98, "{}: the host drew another scene", self.label);
        pairs.filter(|(a, b)| (a.visibility - b.visibility).abs() > tolerance).count()
    }

    /// Requires that no sample differs by a step of an 8-bit image.
    #[track_caller]
    pub fn assert_equals(&self, case: &str, other: &Self) {
        let count = self.differences(other, 1.0 / 255.0);
        assert_eq!(count, 0, "{case}: pixels differ between ({}) and ({})", self.label, other.label);
    }

    /// Like [`Self::assert_equals`], but allows for rounding, which can flip a texel on an outline.
    #[track_caller]
    pub fn assert_resembles(&self, case: &str, other: &Self) {
        let (count, allowed) = (self.differences(other, 0.1), self.samples.len().div_ceil(2000));
        assert!(count <= allowed, "{case}: {count} pixels differ between ({}) and ({})", self.label, other.label);
    }

    /// Requires each sample within a hundredth of its expected value.
    #[track_caller]
    pub fn assert_values(&self, case: &str, expected: &[f32]) {
        let values = self.values();
        let close = values.len() == expected.len() && values.iter().zip(expected).all(|(a, b)| (a - b).abs() <= 0.01);
        assert!(close, "{case}: {values:?} should be {expected:?} ({})", self.label);
    }
}
