use bevy::prelude::*;

/// Linear colours, in rows from the top.
#[derive(Clone, PartialEq)]
pub struct Picture {
    pub size: UVec2,
    pub pixels: Vec<Vec3>,
}

impl Picture {
    pub fn at(&self, pixel: UVec2) -> Vec3 {
        self.pixels[(pixel.y * self.size.x + pixel.x) as usize]
    }

    /// The share of `open`'s light in each channel, or NaN where that is too dim to tell.
    pub fn over(&self, open: &Self) -> Self {
        let least = open.pixels.iter().fold(0.0_f32, |most, pixel| most.max(pixel.max_element())) / 100.0;
        assert!(least > 0.0, "the picture without shadows is black");
        let share = |(lit, open): (&Vec3, &Vec3)| Vec3::select(open.cmpgt(Vec3::splat(least)), lit / open, Vec3::NAN);
        Self { size: self.size, pixels: self.pixels.iter().zip(&open.pixels).map(share).collect() }
    }

    /// The red channel as text, for a failure's message.
    pub fn sketch(&self) -> String {
        let shade = |pixel: &Vec3| {
            if pixel.x.is_nan() { '?' } else { ['#', '+', '-', '.'][(pixel.x.clamp(0.0, 1.0) * 3.0).round() as usize] }
        };
        self.pixels
            .chunks(self.size.x as usize)
            .step_by(2)
            .flat_map(|row| row.iter().map(shade).chain(['\n']))
            .collect()
    }
}
