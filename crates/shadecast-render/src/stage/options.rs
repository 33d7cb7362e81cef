//! How a model is to be staged.

use glam::DVec3;
use shadecast_scene::Up;

use crate::Shading;

/// How a model is posed, lit and framed. Positions are in the file's axes.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Staging {
    /// The picture's width and height in pixels. Default: 1280 by 720.
    pub size: [u32; 2],
    /// The axis that the model was loaded with as up. Default: Y.
    pub up: Up,
    /// Whether a floor is added under the model. Default: false.
    pub ground: bool,
    /// The shading model. Default: physically based.
    pub shading: Shading,
    /// What a camera that frames the model must hold. Default: the still model.
    pub motion: Motion,
    /// The moment of the animation, in seconds. Default: the pose in which the file was saved.
    pub time: Option<f64>,
    /// An animation's name or index. Default: the first, with any that move other things.
    pub animation: Option<String>,
    /// One of the file's cameras. Default: its first, unless `eye` or `target` is set.
    pub camera: Option<usize>,
    /// Where the camera stands. Default: where it frames the model.
    pub eye: Option<DVec3>,
    /// What it looks at. Default: the middle of the model.
    pub target: Option<DVec3>,
    /// The vertical field of view in degrees. Default: the file's, else 50 with `eye` and 35 without.
    pub fov: Option<f64>,
    /// Lights in place of the file's. Default: none, and a file with no lights gets a sun.
    pub lights: Vec<Placed>,
    /// Every light's diameter: degrees for a sun, world units for the others. Default: each light's own.
    pub light_size: Option<f64>,
    /// Names of nodes, meshes and materials that cast no shadow. A star stands for any text. Default: none.
    pub no_cast: Vec<String>,
    /// Whether bulbs, skies, outlines and painted shadows cast as all else does. Default: false.
    pub cast_all: bool,
}

impl Default for Staging {
    fn default() -> Self {
        Self {
            size: [1280, 720],
            up: Up::Y,
            ground: false,
            shading: Shading::Pbr,
            motion: Motion::Still,
            time: None,
            animation: None,
            camera: None,
            eye: None,
            target: None,
            fov: None,
            lights: Vec::new(),
            light_size: None,
            no_cast: Vec::new(),
            cast_all: false,
        }
    }
}

impl Staging {
    pub(super) fn in_world(&self, in_file: DVec3) -> DVec3 {
        self.up.world_from_file().transform_point3(in_file)
    }
}

/// What the view must hold, besides the model as it is posed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Motion {
    /// Nothing more.
    Still,
    /// Every moment of the animation.
    Animation,
    /// Every side.
    Turntable,
}

/// A light whose strength is set to suit the model. Angles are in degrees.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Placed {
    /// A sun.
    Sun {
        /// From +Z towards +X.
        azimuth: f64,
        /// Above the horizon.
        elevation: f64,
    },
    /// A point light at this position.
    Point(DVec3),
    /// A spot.
    Spot {
        /// Where it is.
        position: DVec3,
        /// What it aims at.
        target: DVec3,
        /// From its axis to its edge.
        half_angle: f64,
    },
}
