//! Meshes with a skin and morph targets.

use std::rc::Rc;

use glam::{Mat4, Quat, Vec3};
use shadecast::MeshSource;

use super::{Mesh, Random};

/// Every vertex has a weight for each, in two sets of four.
pub const JOINTS: usize = 8;

#[derive(Debug)]
pub struct Figure {
    pub rest: Mesh,
    pub weights: Vec<[f32; JOINTS]>,
    pub targets: [Vec<[f32; 3]>; 3],
    /// Where the rest pose lies in its own space. The joints bring it back to the origin.
    bind_offset: Vec3,
}

#[derive(Clone, Debug)]
pub struct Pose {
    pub figure: Rc<Figure>,
    pub joints: [Mat4; JOINTS],
    pub morph_weights: [f32; 3],
}

impl Figure {
    /// The joints are a chain along X from -1 to 1, and each vertex blends up to six. The middle target moves nothing.
    pub fn new(mesh: Mesh, bind_offset: Vec3) -> Rc<Self> {
        let weights = |[x, ..]: &[f32; 3]| {
            let nearness: [f32; JOINTS] =
                std::array::from_fn(|joint| (0.8 - (x - Self::pivot(joint).x).abs()).max(0.0));
            nearness.map(|weight| weight / nearness.iter().sum::<f32>())
        };
        let target = |offset: fn(Vec3) -> Vec3| mesh.positions.iter().map(|at| offset((*at).into()).into()).collect();
        Rc::new(Self {
            weights: mesh.positions.iter().map(weights).collect(),
            targets: [target(|at| at.with_x(0.0) * 0.5), vec![], target(|at| Vec3::Y * 0.3 * (4.0 * at.x).sin())],
            rest: mesh.mapped(|at| at + bind_offset),
            bind_offset,
        })
    }

    /// A closed body, 2 m long.
    pub fn worm(bind_offset: Vec3) -> Rc<Self> {
        Self::new(Mesh::sphere(8, 12).mapped(|at| Vec3::new(at.y, 0.3 * at.z, 0.3 * at.x)), bind_offset)
    }

    fn pivot(joint: usize) -> Vec3 {
        Vec3::X * (2.0 * joint as f32 / (JOINTS - 1) as f32 - 1.0)
    }

    /// Calls `add` with the whole of it.
    pub fn with_source<T>(&self, source: MeshSource<'_>, add: impl FnOnce(MeshSource<'_>) -> T) -> T {
        let sets = [0, 4].into_iter().flat_map(|first| self.weights.iter().map(move |weights| (first, weights)));
        let four = |(first, weights): (usize, &[f32; JOINTS])| {
            ([0, 1, 2, 3].map(|at| (first + at) as u16), [0, 1, 2, 3].map(|at| weights[first + at]))
        };
        let (joints, weights): (Vec<_>, Vec<_>) = sets.map(four).unzip();
        add(source.with_skin(JOINTS, &joints, &weights).with_morph_targets(&self.targets.each_ref().map(Vec::as_slice)))
    }
}

impl Pose {
    pub fn random(figure: &Rc<Figure>, random: &mut Random) -> Self {
        let mut chain = Mat4::IDENTITY;
        let joints = std::array::from_fn(|joint| {
            let (pivot, turn) = (Figure::pivot(joint), Quat::from_scaled_axis(random.point(0.3, -0.3, 0.3).as_vec3()));
            chain *= Mat4::from_rotation_translation(turn, pivot) * Mat4::from_translation(-pivot);
            chain * Mat4::from_translation(-figure.bind_offset)
        });
        let morph_weights = [(); 3].map(|()| (random.between(-0.6, 1.0) * random.below(2) as f64) as f32);
        Self { figure: figure.clone(), joints, morph_weights }
    }

    /// A vertex before its joints.
    pub fn morphed(&self, vertex: usize) -> Vec3 {
        let offsets =
            self.figure.targets.iter().map(|offsets| offsets.get(vertex).map_or(Vec3::ZERO, |it| (*it).into()));
        offsets
            .zip(self.morph_weights)
            .fold(self.figure.rest.positions[vertex].into(), |at, (by, weight)| at + by * weight)
    }

    /// By the formula, in double precision.
    pub fn mesh(self) -> Mesh {
        let position = |vertex: usize| {
            let moved =
                self.joints.iter().map(|joint| joint.as_dmat4().transform_point3(self.morphed(vertex).as_dvec3()));
            let terms = moved.zip(self.figure.weights[vertex]).map(|(at, weight)| at * f64::from(weight));
            terms.sum::<glam::DVec3>().as_vec3().into()
        };
        let positions = (0..self.figure.weights.len()).map(position).collect();
        Mesh { positions, pose: Some(self.clone()), ..self.figure.rest.clone() }
    }
}
