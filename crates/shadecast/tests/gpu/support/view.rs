//! Cameras: their matrices for the GPU, and their rays for the reference.

use glam::{DMat4, DVec2, DVec3, DVec4, dvec4};
use shadecast::Camera;

/// What the library is told of a picture of which its camera has only a part, and which is jittered.
#[derive(Clone, Copy, Debug)]
pub struct Part {
    pub corner: [u32; 2],
    pub size: [u32; 2],
    pub jitter: [f32; 2],
}

#[derive(Clone, Copy, Debug)]
pub struct View {
    pub eye: DVec3,
    pub target: DVec3,
    /// The vertical field of view, in degrees.
    pub fov: f64,
    /// The width in world units, which makes the view orthographic.
    pub orthographic: Option<f64>,
    pub near: f64,
    /// May be infinite in perspective.
    pub far: f64,
    pub reversed: bool,
    /// Whether the host draws relative to the eye.
    pub relative: bool,
    pub size: [u32; 2],
    pub id: u32,
    pub layers: u32,
    pub part: Option<Part>,
}

impl Default for View {
    /// Shows the cube at the origin and its shadows.
    fn default() -> Self {
        Self::new([3.0, 3.5, 4.5], [0.25, 0.25, 0.0])
    }
}

impl View {
    pub fn new(eye: [f64; 3], target: [f64; 3]) -> Self {
        Self {
            eye: eye.into(),
            target: target.into(),
            fov: 50.0,
            orthographic: None,
            near: 0.1,
            far: 1000.0,
            reversed: false,
            relative: false,
            size: [256, 192],
            id: 0,
            layers: u32::MAX,
            part: None,
        }
    }

    /// A quarter of the pixels, for tests that draw many frames.
    pub fn small(self) -> Self {
        Self { size: [128, 96], ..self }
    }

    /// Scaled about the origin, then moved.
    pub fn transformed(self, scale: f64, offset: DVec3) -> Self {
        Self {
            eye: self.eye * scale + offset,
            target: self.target * scale + offset,
            orthographic: self.orthographic.map(|width| width * scale),
            near: self.near * scale,
            far: self.far * scale,
            ..self
        }
    }

    /// What the host subtracts from world positions.
    pub fn origin(&self) -> DVec3 {
        if self.relative { self.eye.as_vec3().as_dvec3() } else { DVec3::ZERO }
    }

    pub fn camera(&self) -> Camera {
        let Part { corner, size, jitter } = self.part();
        let [whole, corner, pixels] = [self.size, corner, size].map(|pair| DVec2::from(pair.map(f64::from)));
        let centre = (2.0 * (corner + DVec2::from(jitter.map(f64::from))) + pixels - whole) * DVec2::new(1.0, -1.0);
        let part_from_clip =
            DMat4::from_translation((-centre / pixels).extend(0.0)) * DMat4::from_scale((whole / pixels).extend(1.0));
        let clip_from_view = self.part.map_or(self.clip_from_view(), |_| part_from_clip * self.clip_from_view());
        let camera = Camera::new(self.view_from_world().as_mat4(), clip_from_view.as_mat4(), size);
        if self.relative { camera.with_origin(self.origin().as_vec3()) } else { camera }
            .with_id(self.id)
            .with_layers(self.layers)
    }

    pub fn part(&self) -> Part {
        self.part.unwrap_or(Part { corner: [0; 2], size: self.size, jitter: [0.0; 2] })
    }

    pub fn view_from_world(&self) -> DMat4 {
        let [right, up, forward] = self.axes();
        DMat4::from_cols(right.extend(0.0), up.extend(0.0), (-forward).extend(0.0), DVec4::W).transpose()
            * DMat4::from_translation(self.origin() - self.eye)
    }

    pub fn clip_from_view(&self) -> DMat4 {
        let (near, far, scale) = (self.near, self.far, self.half_extent().recip());
        let (depth, w) = match self.orthographic {
            Some(_) => (dvec4(0.0, 0.0, -1.0, -near) / (far - near), DVec4::W),
            None => (dvec4(0.0, 0.0, -1.0, -near) / (1.0 - near / far), DVec4::NEG_Z),
        };
        let depth = if self.reversed { w - depth } else { depth };
        DMat4::from_cols(DVec4::X * scale.x, DVec4::Y * scale.y, depth, w).transpose()
    }

    /// Gives the origin and direction of the ray through a position in pixels. Its parameter is view depth.
    pub fn rays(&self) -> impl Fn(DVec2) -> (DVec3, DVec3) {
        let ([right, up, forward], half) = (self.axes(), self.half_extent());
        let size = DVec2::from(self.size.map(f64::from));
        move |pixel| {
            let across = (pixel / size * 2.0 - 1.0) * half;
            let across = right * across.x - up * across.y;
            if self.orthographic.is_some() { (self.eye + across, forward) } else { (self.eye, forward + across) }
        }
    }

    fn axes(&self) -> [DVec3; 3] {
        let forward = (self.target - self.eye).normalize();
        let right = forward.cross(DVec3::Y).try_normalize().unwrap_or(DVec3::X);
        [right, right.cross(forward), forward]
    }

    /// At unit depth.
    fn half_extent(&self) -> DVec2 {
        let aspect = f64::from(self.size[0].max(1)) / f64::from(self.size[1].max(1));
        let half_height = self.orthographic.map_or((self.fov.to_radians() / 2.0).tan(), |width| width / aspect / 2.0);
        DVec2::new(aspect, 1.0) * half_height
    }
}
