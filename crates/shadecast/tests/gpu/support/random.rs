//! Seeded parts of scenes, all within a few metres of the origin.

use glam::{DMat4, DQuat, DVec3, dvec3};

use super::{Cutout, Lamp, Mesh, Object, View};

pub struct Random(fastrand::Rng);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(fastrand::Rng::with_seed(seed))
    }

    pub fn below(&mut self, count: usize) -> usize {
        self.0.u32(..count as u32) as usize
    }

    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * self.0.f64()
    }

    pub fn point(&mut self, reach: f64, low: f64, high: f64) -> DVec3 {
        dvec3(self.between(-reach, reach), self.between(low, high), self.between(-reach, reach))
    }

    fn pose(&mut self, scale: DVec3) -> DMat4 {
        let turn = DQuat::from_scaled_axis(self.point(2.0, -2.0, 2.0));
        DMat4::from_scale_rotation_translation(scale, turn, self.point(2.0, 0.2, 1.8))
    }

    /// A solid, a sheet or a cut-out, mirrored one time in four.
    pub fn object(&mut self) -> Object {
        let mesh = match self.below(6) {
            0 | 1 => Mesh::cube(),
            2 => Mesh::shard(),
            3 => Mesh::sphere(6, 4).mapped(|position| position / 2.0),
            4 => Mesh::square(),
            _ => return self.cutout(),
        };
        let mirror = if self.below(4) == 0 { -1.0 } else { 1.0 };
        let scale = dvec3(self.between(0.3, 1.4) * mirror, self.between(0.3, 1.4), self.between(0.3, 1.4));
        Object::new(mesh, self.pose(scale))
    }

    pub fn cutout(&mut self) -> Object {
        let cutout = Cutout::new(self.0.u64(..), self.between(0.3, 0.7) as f32, self.between(0.7, 2.5) as f32);
        Object::new(Mesh::square().with_cutout(cutout), self.pose(DVec3::splat(1.5)))
    }

    /// A rod 3 m long and `thickness` across.
    pub fn wire(&mut self, thickness: f64) -> Object {
        Object::new(Mesh::cube(), self.pose(dvec3(3.0, thickness, thickness)))
    }

    /// A sun, a point light or a spot, as `kind` counts up.
    pub fn lamp(&mut self, kind: usize) -> Lamp {
        let position = self.point(3.5, 3.0, 6.0).into();
        match kind % 3 {
            0 => Lamp::sun(self.between(0.0, 360.0), self.between(15.0, 85.0)),
            1 => Lamp { range: (self.below(2) == 0).then(|| self.between(8.0, 30.0)), ..Lamp::point(position) },
            _ => Lamp::spot(position, self.point(1.0, 0.0, 0.5).into(), self.between(25.0, 85.0)),
        }
    }

    pub fn view(&mut self) -> View {
        let eye = -Lamp::sun(self.between(0.0, 360.0), self.between(20.0, 65.0)).direction * self.between(5.0, 8.0);
        let view = View::new(eye.into(), self.point(0.75, 0.0, 0.75).into());
        let view = View { fov: self.between(35.0, 80.0), reversed: self.below(2) == 0, ..view };
        match self.below(4) {
            0 => View { orthographic: Some(self.between(6.0, 10.0)), far: 50.0, ..view },
            1 => View { far: f64::INFINITY, ..view },
            _ => view,
        }
    }
}
