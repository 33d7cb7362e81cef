//! Between the world and the canvas, for what is drawn over the picture.

use eframe::egui::{Pos2, Rect, vec2};
use glam::{DMat4, DVec2, DVec3, dvec2};
use shadecast_scene::{Camera, Projection};

pub(crate) struct Lens {
    world_from_view: DMat4,
    view_from_world: DMat4,
    /// Half the picture's extent: at unit depth in perspective, else in world units.
    half_extent: DVec2,
    perspective: bool,
    near: f64,
    canvas: Rect,
}

impl Lens {
    pub fn new(camera: &Camera, canvas: Rect) -> Self {
        let (perspective, half_height, near) = match camera.projection {
            Projection::Perspective { vertical_fov, near, .. } => (true, (vertical_fov / 2.0).tan(), near),
            Projection::Orthographic { half_height, near, .. } => (false, half_height.abs(), near),
        };
        Self {
            world_from_view: camera.world_from_view,
            view_from_world: camera.world_from_view.inverse(),
            half_extent: dvec2(canvas.aspect_ratio().into(), 1.0) * f64::from(half_height),
            perspective,
            near: near.into(),
            canvas,
        }
    }

    /// Where a point is on the canvas, if it is in view.
    pub fn project(&self, point: DVec3) -> Option<Pos2> {
        self.segment([point; 2]).map(|[end, _]| end)
    }

    /// The part of a segment that is in view (Liang and Barsky, 1984).
    pub fn segment(&self, ends: [DVec3; 2]) -> Option<[Pos2; 2]> {
        let [a, b] = ends.map(|end| self.view_from_world.transform_point3(end));
        let (mut enter, mut leave) = (0f64, 1f64);
        for (from, to) in self.margins(a).into_iter().zip(self.margins(b)) {
            match (from >= 0.0, to >= 0.0) {
                (false, false) => return None,
                (false, true) => enter = enter.max(from / (from - to)),
                (true, false) => leave = leave.min(from / (from - to)),
                (true, true) => {}
            }
        }
        let place = |point: DVec3| {
            let across = (point.truncate() / self.half_extent_at(-point.z)).as_vec2();
            self.canvas.center() + vec2(across.x, -across.y) * self.canvas.size() / 2.0
        };
        (enter <= leave).then(|| [enter, leave].map(|along| place(a.lerp(b, along))))
    }

    /// The point under `pointer` that is as deep as `like`.
    pub fn unproject(&self, pointer: Pos2, like: DVec3) -> DVec3 {
        let across = (pointer - self.canvas.center()) / self.canvas.size() * 2.0;
        self.point(dvec2(across.x.into(), (-across.y).into()), self.depth(like))
    }

    pub fn depth(&self, point: DVec3) -> f64 {
        -self.view_from_world.transform_point3(point).z
    }

    /// The corners of what it sees up to `far`, in the order of [`shadecast::MapInfo::corners`].
    pub fn frustum(&self, far: f64) -> [DVec3; 8] {
        let sign = |index: usize, bit: usize| if index & bit == 0 { -1.0 } else { 1.0 };
        let depth = |index: usize| if index < 4 { self.near } else { far };
        std::array::from_fn(|index| self.point(dvec2(sign(index, 1), -sign(index, 2)), depth(index)))
    }

    fn point(&self, across: DVec2, depth: f64) -> DVec3 {
        self.world_from_view.transform_point3((across * self.half_extent_at(depth)).extend(-depth))
    }

    fn half_extent_at(&self, depth: f64) -> DVec2 {
        self.half_extent * if self.perspective { depth } else { 1.0 }
    }

    /// How far a point of view space is inside the near plane and each side.
    fn margins(&self, point: DVec3) -> [f64; 5] {
        let half = self.half_extent_at(-point.z);
        [-point.z - self.near, half.x - point.x, half.x + point.x, half.y - point.y, half.y + point.y]
    }
}

#[test]
fn points_and_segments_land_where_the_camera_sees_them() {
    use eframe::egui::pos2;
    use glam::dvec3;

    let projection = Projection::Perspective { vertical_fov: std::f32::consts::FRAC_PI_2, near: 0.1, far: None };
    let camera = Camera::looking_at(DVec3::Z * 10.0, DVec3::ZERO, projection);
    let lens = Lens::new(&camera, Rect::from_min_max(pos2(100.0, 0.0), pos2(500.0, 200.0)));
    assert_eq!(lens.project(dvec3(10.0, 5.0, 0.0)).map(Pos2::round), Some(pos2(400.0, 50.0)));
    assert!(lens.unproject(pos2(400.0, 50.0), DVec3::ZERO).abs_diff_eq(dvec3(10.0, 5.0, 0.0), 1e-4));
    assert_eq!([lens.project(DVec3::Z * 11.0), lens.project(DVec3::Y * 11.0)], [None; 2]);

    let past_the_eye = lens.segment([dvec3(0.0, -1.0, 0.0), dvec3(0.0, -1.0, 1e6)]).unwrap();
    assert_eq!(past_the_eye.map(Pos2::round), [pos2(300.0, 110.0), pos2(300.0, 200.0)]);
}
