//! A camera's matrices and rays, in double precision.

use glam::{DMat4, DVec2, DVec3, DVec4, dvec2, dvec3, dvec4};
use shadecast_scene::Projection;

use crate::Frame;
use crate::frame::Layer;

/// The points `origin + direction * t` for `t` from `near` to `far`.
#[derive(Clone, Copy)]
pub(crate) struct Ray {
    pub origin: DVec3,
    pub direction: DVec3,
    pub near: f64,
    pub far: f64,
}

#[derive(Clone, Copy)]
pub(crate) struct View {
    pub world_from_view: DMat4,
    pub eye: DVec3,
    /// The eye as the shadow library can hold it. All positions on the GPU are relative to this.
    pub origin: DVec3,
    pub size: DVec2,
    pub perspective: bool,
    /// Half the picture's extent: at unit distance in perspective, else in world units.
    pub half_extent: DVec2,
    pub layer: Layer,
    /// Whether the picture is the mean of several samples in each pixel.
    pub is_supersampled: bool,
    near: f64,
    far: f64,
}

impl View {
    pub fn new(frame: &Frame) -> Self {
        let (perspective, half_height, near, far) = match frame.camera.projection {
            Projection::Perspective { vertical_fov, near, far } => {
                (true, (f64::from(vertical_fov) / 2.0).tan(), near, far.unwrap_or(f32::INFINITY))
            }
            Projection::Orthographic { half_height, near, far, .. } => (false, half_height.abs().into(), near, far),
        };
        let size = DVec2::from(frame.size.map(f64::from));
        let eye = frame.camera.world_from_view.w_axis.truncate();
        Self {
            world_from_view: frame.camera.world_from_view,
            eye,
            origin: eye.as_vec3().as_dvec3(),
            size,
            perspective,
            half_extent: dvec2(size.x / size.y, 1.0) * half_height,
            layer: frame.layer,
            is_supersampled: frame.sample_offsets().count() > 1,
            near: near.into(),
            far: far.into(),
        }
    }

    pub fn view_from_relative(&self) -> DMat4 {
        (DMat4::from_translation(-self.origin) * self.world_from_view).inverse()
    }

    /// With reversed depth: 1 at the near plane.
    pub fn clip_from_view(&self) -> DMat4 {
        let (x, y) = (DVec4::X / self.half_extent.x, DVec4::Y / self.half_extent.y);
        let depth = self.far - self.near;
        if self.perspective {
            let slope = self.near / depth;
            DMat4::from_cols(x, y, dvec4(0.0, 0.0, slope, -1.0), DVec4::Z * self.near * (1.0 + slope))
        } else {
            DMat4::from_cols(x, y, DVec4::Z / depth, dvec4(0.0, 0.0, self.far / depth, 1.0))
        }
    }

    /// Moves the point `offset` pixels from each pixel's centre to that centre.
    pub fn clip_from_relative(&self, offset: DVec2) -> DMat4 {
        let shift = (dvec2(-2.0, 2.0) * offset / self.size).extend(0.0);
        DMat4::from_translation(shift) * self.clip_from_view() * self.view_from_relative()
    }

    /// The world-space ray through a point given in pixels from the top left. Its `t` is view depth.
    pub fn ray(&self, pixel: DVec2) -> Ray {
        let across = self.ndc(pixel) * self.half_extent;
        let (origin, direction) =
            if self.perspective { (DVec3::ZERO, across.extend(-1.0)) } else { (across.extend(0.0), DVec3::NEG_Z) };
        Ray {
            origin: self.world_from_view.transform_point3(origin),
            direction: self.world_from_view.transform_vector3(direction),
            near: self.near,
            far: self.far,
        }
    }

    pub fn ndc(&self, pixel: DVec2) -> DVec2 {
        (pixel / self.size - 0.5) * dvec2(2.0, -2.0)
    }

    /// The columns that take (x, y, 1) in device coordinates to the direction in which the sky is seen.
    /// An orthographic view borrows a lens, so that its sky is not flat.
    pub fn sky_axes(&self) -> [DVec3; 3] {
        let half = if self.perspective { self.half_extent } else { self.half_extent / self.half_extent.y * 0.4 };
        [dvec3(half.x, 0.0, 0.0), dvec3(0.0, half.y, 0.0), DVec3::NEG_Z]
            .map(|axis| self.world_from_view.transform_vector3(axis))
    }
}
