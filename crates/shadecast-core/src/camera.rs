//! The host's camera, and what can be read from its matrices.

use glam::{DMat4, DVec2, DVec3, DVec4, Mat4, Vec3, Vec4Swizzles};
use mint::{ColumnMatrix4, Vector3};

use crate::error::{Error, finite, require};
use crate::math::{matrix, vector};

/// The view that shadows are fitted to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Camera {
    view_from_world: Mat4,
    clip_from_view: Mat4,
    size: [u32; 2],
    origin: Vec3,
    id: u32,
    pub(crate) layers: u32,
    pub(crate) share: f32,
    pub(crate) is_supersampled: bool,
}

impl Camera {
    /// A camera that draws `size` pixels, width first. The projection is perspective or orthographic, with
    /// depth from 0 to 1, forward or reversed, and a finite or infinite far plane. With no pixels, the
    /// frame is skipped and everything is lit.
    pub fn new(
        view_from_world: impl Into<ColumnMatrix4<f32>>,
        clip_from_view: impl Into<ColumnMatrix4<f32>>,
        size: [u32; 2],
    ) -> Self {
        let (view_from_world, clip_from_view) = (matrix(view_from_world), matrix(clip_from_view));
        Self {
            view_from_world,
            clip_from_view,
            size,
            origin: Vec3::ZERO,
            id: 0,
            layers: u32::MAX,
            share: 1.0,
            is_supersampled: false,
        }
    }

    /// For hosts that work relative to the camera: the view matrix and the positions that shaders pass
    /// are then measured from this world position. Casters and lights stay in world space. The default is zero.
    #[must_use]
    pub fn with_origin(self, origin: impl Into<Vector3<f32>>) -> Self {
        Self { origin: vector(origin), ..self }
    }

    /// Tells one camera from another, so that each keeps its own maps from frame to frame. The cameras in
    /// use [share](Self::with_share) the budget. One is in use until 240 calls of `prepare` have passed without it.
    /// The default is 0.
    #[must_use]
    pub fn with_id(self, id: u32) -> Self {
        Self { id, ..self }
    }

    /// This camera's share of the budget, relative to those of the others in use: beside one of 1, one of 0.25 gets a
    /// fifth. The default is 1.
    #[must_use]
    pub fn with_share(self, share: f32) -> Self {
        Self { share, ..self }
    }

    /// The layers whose casters throw shadows in this camera's picture, as bits. The default is all 32.
    /// `Shadows::set_layers` puts a caster on layers.
    #[must_use]
    pub fn with_layers(self, layers: u32) -> Self {
        Self { layers, ..self }
    }

    /// Says that you average several jittered pictures, which smooths shadows' edges by itself. With the default
    /// [`antialias`](crate::Settings::antialias), lookups then answer for their own point, which is sharper and costs less.
    #[must_use]
    pub fn with_supersampling(self) -> Self {
        Self { is_supersampled: true, ..self }
    }

    /// The number given to [`Self::with_id`].
    pub fn id(&self) -> u32 {
        self.id
    }

    /// The width and height in pixels.
    pub fn size(&self) -> [u32; 2] {
        self.size
    }
}

/// A camera in world space and double precision. Depth is distance along `forward`, in world units.
#[derive(Clone, Debug)]
pub(crate) struct WorldCamera {
    /// The camera as the host gave it.
    pub source: Camera,
    pub origin: DVec3,
    pub eye: DVec3,
    pub forward: DVec3,
    pub perspective: bool,
    pub near: f64,
    pub far: f64,
    pub pixels: DVec2,
    /// The matrices to and from the positions that shaders use: world space less `origin`.
    pub clip_from_shader: DMat4,
    pub shader_from_clip: DMat4,
    /// The sight line through the screen's centre, and its change for one unit of clip x and y.
    lines: [SightLine; 3],
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct SightLine {
    pub start: DVec3,
    pub per_depth: DVec3,
}

impl SightLine {
    pub fn at(&self, depth: f64) -> DVec3 {
        self.start + self.per_depth * depth
    }
}

pub(crate) const SCREEN_CORNERS: [DVec2; 4] =
    [DVec2::new(-1.0, -1.0), DVec2::new(1.0, -1.0), DVec2::new(-1.0, 1.0), DVec2::new(1.0, 1.0)];

impl WorldCamera {
    /// `None` for a camera with no pixels, whose aspect ratio may well be NaN.
    pub fn new(camera: &Camera) -> Result<Option<Self>, Error> {
        if camera.size.contains(&0) {
            return Ok(None);
        }
        finite("the camera's view matrix", camera.view_from_world.as_ref())?;
        finite("the camera's projection", camera.clip_from_view.as_ref())?;
        finite("the camera's origin", camera.origin.as_ref())?;
        finite("the camera's share", [&camera.share])?;
        require(camera.share > 0.0, "the camera's share", "it must be positive")?;
        let (view, projection) = (camera.view_from_world.as_dmat4(), camera.clip_from_view.as_dmat4());
        let invertible = view.determinant().is_normal() && projection.determinant().is_normal();
        require(invertible, "the camera", "its matrices cannot be inverted")?;

        let (clip_from_shader, shader_from_clip) = (projection * view, view.inverse() * projection.inverse());
        let unproject = |screen: DVec2, depth: f64| {
            let point = shader_from_clip * DVec4::new(screen.x, screen.y, depth, 1.0);
            point.xyz() / point.w
        };
        let perspective = projection.row(3).xyz() != DVec3::ZERO;
        let (eye, forward);
        if perspective {
            // The apex is the one point with no clip x, y or w.
            let apex = shader_from_clip.z_axis;
            eye = apex.xyz() / apex.w;
            forward = clip_from_shader.row(3).xyz().normalize_or_zero();
        } else {
            // Reversed depth and a left-handed view look alike, so go by the side that the volume is on.
            eye = view.inverse().w_axis.xyz();
            let axis = -view.row(2).xyz().normalize_or_zero();
            forward = if (unproject(DVec2::ZERO, 0.5) - eye).dot(axis) < 0.0 { -axis } else { axis };
        }

        let origin = camera.origin.as_dvec3();
        let line = |screen| {
            let (a, b) = (unproject(screen, 0.25), unproject(screen, 0.75));
            let per_depth = (b - a) / (b - a).dot(forward);
            SightLine { start: if perspective { eye } else { a - per_depth * (a - eye).dot(forward) }, per_depth }
        };
        let centre = line(DVec2::ZERO);
        let [across, up] = [DVec2::X, DVec2::Y]
            .map(line)
            .map(|line| SightLine { start: line.start - centre.start, per_depth: line.per_depth - centre.per_depth });
        let mut resolved = Self {
            source: *camera,
            origin,
            eye: eye + origin,
            forward,
            perspective,
            near: f64::INFINITY,
            far: f64::NEG_INFINITY,
            pixels: DVec2::new(camera.size[0].into(), camera.size[1].into()),
            clip_from_shader,
            shader_from_clip,
            lines: [SightLine { start: centre.start + origin, ..centre }, across, up],
        };
        for (corner, plane) in SCREEN_CORNERS.into_iter().flat_map(|corner| [(corner, 0.0), (corner, 1.0)]) {
            let depth = resolved.depth_of(corner, plane);
            (resolved.near, resolved.far) = (resolved.near.min(depth), resolved.far.max(depth));
        }
        let usable = resolved.lines.iter().all(|line| line.at(1.0).is_finite()) && resolved.near < resolved.far;
        require(usable, "the camera's projection", "it is neither perspective nor orthographic")?;
        Ok(Some(resolved))
    }

    /// The depth in world units of a value in the depth buffer, at a position in clip space.
    pub fn depth_of(&self, screen: DVec2, buffer_depth: f64) -> f64 {
        let point = self.shader_from_clip * DVec4::new(screen.x, screen.y, buffer_depth, 1.0);
        let depth = (point.xyz() / point.w - (self.eye - self.origin)).dot(self.forward);
        if self.perspective && !(depth > 0.0 && point.w > 0.0) { f64::INFINITY } else { depth }
    }

    pub fn sight_line(&self, screen: DVec2) -> SightLine {
        let [centre, across, up] = self.lines;
        SightLine {
            start: centre.start + across.start * screen.x + up.start * screen.y,
            per_depth: centre.per_depth + across.per_depth * screen.x + up.per_depth * screen.y,
        }
    }

    /// Whether a world position is between the view's sides, when they are `widened` times as far apart.
    pub fn shows(&self, point: DVec3, widened: f64) -> bool {
        let clip = self.clip_from_shader * (point - self.origin).extend(1.0);
        clip.x.abs().max(clip.y.abs()) <= clip.w * widened
    }

    /// Half the width and height of the view at a depth, in world units.
    pub fn half_extent(&self, depth: f64) -> DVec2 {
        DVec2::new(self.lines[1].at(depth).length(), self.lines[2].at(depth).length())
    }

    /// The height of a pixel at a depth, in world units.
    pub fn pixel_size(&self, depth: f64) -> f64 {
        2.0 * self.half_extent(depth).y / self.pixels.y
    }

    /// The corners of the view between two depths. Bits 0, 1 and 2 of the index pick x, y and depth.
    pub fn slice(&self, near: f64, far: f64) -> [DVec3; 8] {
        std::array::from_fn(|corner| self.sight_line(SCREEN_CORNERS[corner & 3]).at([near, far][corner >> 2]))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Looks down -z, with clip z = `scale` × z + `offset`.
    fn projection(scale: f32, offset: f32, perspective: bool) -> [[f32; 4]; 4] {
        let (w_from_z, w) = if perspective { (-1.0, 0.0) } else { (0.0, 1.0) };
        [[0.5, 0.0, 0.0, 0.0], [0.0, 1.0, 0.0, 0.0], [0.0, 0.0, scale, w_from_z], [0.0, 0.0, offset, w]]
    }

    #[test]
    fn every_depth_convention_gives_the_same_view() {
        let cases = [
            (projection(-10.0 / 8.0, -20.0 / 8.0, true), 10.0),
            (projection(2.0 / 8.0, 20.0 / 8.0, true), 10.0),
            (projection(-1.0, -2.0, true), f64::INFINITY),
            (projection(0.0, 2.0, true), f64::INFINITY),
            (projection(-1.0 / 8.0, -2.0 / 8.0, false), 10.0),
            (projection(1.0 / 8.0, 10.0 / 8.0, false), 10.0),
        ];
        for (clip_from_view, far) in cases {
            let view = Mat4::from_translation(Vec3::new(0.0, -1.0, 0.0)).to_cols_array_2d();
            let camera = Camera::new(view, clip_from_view, [200, 100]).with_origin([5.0, 0.0, 0.0]);
            let resolved = WorldCamera::new(&camera).unwrap().unwrap();
            assert!((resolved.near - 2.0).abs() < 1e-9, "{resolved:?}");
            assert!(resolved.far == far || (resolved.far - far).abs() < 1e-9, "{resolved:?}");
            let spread = if resolved.perspective { 4.0 } else { 1.0 };
            let corner = DVec3::new(5.0 + 2.0 * spread, 1.0 + spread, -4.0);
            assert!(resolved.slice(2.0, 4.0)[7].distance(corner) < 1e-9, "{resolved:?}");
        }
    }
}
