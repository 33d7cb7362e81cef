//! Tells a model from the specks that scans and careless edits leave far away from it.
//!
//! Everything is weighed by area, so neither the unit of length nor how finely a part is divided matters.

use glam::{DMat4, DVec3, Vec3};

use crate::shown::area_scale;
use crate::{Bounds, Instance, Mesh, Scene};

/// The share of the area that may lie past each side of the core, and the most that all strays may have.
const FRINGE: f64 = 0.05;
/// In diagonals of the core: nothing nearer to it is a stray. To frame that much leaves the model large enough to see.
const NEAR: f64 = 4.0;
/// The most that strays may measure, as the root of their area over their distance: a few pixels, were they framed.
const SPECK: f64 = 1.0 / 200.0;
/// A mesh with more instances than this is taken whole, so that the work grows with the file and not with the copies.
const MAX_COPIES: usize = 8;

/// What a picture of a scene is of.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Subject {
    /// A world-space box round every triangle that draws something, but the strays.
    pub bounds: Bounds,
    /// How many triangles are strays.
    pub strays: u64,
}

impl Subject {
    /// The vertices within its box that draw something, in world space. `scene` is the one that it is of.
    pub fn points(&self, scene: &Scene) -> Vec<DVec3> {
        let mut points = Vec::new();
        for Instance { mesh, world_from_mesh, .. } in scene.shown() {
            let mesh = &scene.meshes[*mesh];
            let mut is_drawn = vec![false; mesh.positions.len()];
            mesh.shown_triangles().flatten().for_each(|vertex| is_drawn[vertex as usize] = true);
            let drawn = mesh.positions.iter().zip(is_drawn).filter(|(_, is_drawn)| *is_drawn);
            points.extend(drawn.map(|(position, _)| world_from_mesh.transform_point3(Vec3::from(*position).into())));
        }
        points.retain(|point| point.clamp(self.bounds.min, self.bounds.max) == *point);
        points
    }
}

impl Scene {
    /// The triangles that draw something, without any strays, or `None` if nothing is drawn.
    ///
    /// A part draws nothing if it is hidden, clear all over, or scaled to under 1/500 by its node, a joint or a morph
    /// target.
    ///
    /// Strays may be in any mesh. They lie over four times the model's size away from it. Those at a like distance
    /// together measure under about 1/200 of that distance, taking the root of their area. All strays together have
    /// under 5% of the area.
    pub fn subject(&self) -> Option<Subject> {
        let (shown, wholes) = (self.shown(), self.wholes());
        let pieces = || self.pieces(&shown, &wholes);
        let Some(core) = Core::of(pieces) else { return self.bounds().map(|bounds| Subject { bounds, strays: 0 }) };

        // Shell 0 holds what is near. Each of the others reaches twice as far as the one before.
        let mut shells = [None::<Piece>; 64];
        let near = NEAR * 2.0 * core.bounds.radius();
        pieces().for_each(|piece| {
            let doublings = ((gap(&core.bounds, &piece.bounds) / near) as u64).checked_ilog2();
            let shell = &mut shells[doublings.map_or(0, |doublings| (doublings as usize + 1).min(63))];
            *shell = Some(shell.map_or(piece, |shell| shell.join(piece)));
        });

        let (mut strays, mut stray_area) = (0, 0.0);
        for (index, slot) in shells.iter_mut().enumerate().skip(1).rev() {
            let Some(shell) = *slot else { continue };
            let reach = near * 2f64.powi(index as i32);
            stray_area += shell.area;
            if shell.area.sqrt() > SPECK * reach || stray_area > FRINGE * core.area {
                break;
            }
            strays += shell.triangles;
            *slot = None;
        }
        shells.into_iter().flatten().reduce(Piece::join).map(|rest| Subject { bounds: rest.bounds, strays })
    }

    /// Each mesh as one piece in its own space, if it has too many instances to be taken by the triangle.
    fn wholes(&self) -> Vec<Option<Piece>> {
        let mut copies = vec![0; self.meshes.len()];
        self.instances.iter().for_each(|instance| copies[instance.mesh] += 1);
        let whole = |mesh| triangles(mesh, &DMat4::IDENTITY).reduce(Piece::join);
        self.meshes.iter().zip(copies).map(|(mesh, copies)| (copies > MAX_COPIES).then(|| whole(mesh))?).collect()
    }

    fn pieces(&self, shown: &[&Instance], wholes: &[Option<Piece>]) -> impl Iterator<Item = Piece> {
        shown.iter().flat_map(|instance| {
            let whole = wholes[instance.mesh].map(|whole| whole.placed(&instance.world_from_mesh));
            let parts = whole.is_none().then(|| triangles(&self.meshes[instance.mesh], &instance.world_from_mesh));
            whole.into_iter().chain(parts.into_iter().flatten())
        })
    }
}

fn triangles(mesh: &Mesh, transform: &DMat4) -> impl Iterator<Item = Piece> {
    let place = |index: u32| transform.transform_point3(Vec3::from(mesh.positions[index as usize]).as_dvec3());
    // A transform may flatten a triangle to a line, which keeps only the area that rounding gives it.
    let has_area = |piece: &Piece| piece.area > 1e-12 * piece.bounds.min.distance_squared(piece.bounds.max);
    mesh.shown_triangles().map(move |triangle| Piece::triangle(triangle.map(place))).filter(has_area)
}

/// The distance between two boxes.
fn gap(a: &Bounds, b: &Bounds) -> f64 {
    (a.min - b.max).max(b.min - a.max).max(DVec3::ZERO).length()
}

/// One or more triangles.
#[derive(Clone, Copy)]
pub(crate) struct Piece {
    bounds: Bounds,
    area: f64,
    triangles: u64,
}

impl Piece {
    pub fn triangle([a, b, c]: [DVec3; 3]) -> Self {
        let bounds = Bounds { min: a.min(b).min(c), max: a.max(b).max(c) };
        Self { bounds, area: (b - a).cross(c - a).length() / 2.0, triangles: 1 }
    }

    fn join(self, other: Self) -> Self {
        let bounds = Bounds { min: self.bounds.min.min(other.bounds.min), max: self.bounds.max.max(other.bounds.max) };
        Self { bounds, area: self.area + other.area, triangles: self.triangles + other.triangles }
    }

    fn placed(self, transform: &DMat4) -> Self {
        let area = self.area * area_scale(transform);
        let corners = self.bounds.corners().map(|corner| transform.transform_point3(corner));
        Self { bounds: Bounds::around(corners.into_iter()).unwrap_or(self.bounds), area, ..self }
    }
}

/// Where most of a model's area is.
pub(crate) struct Core {
    pub bounds: Bounds,
    /// The area of the whole model.
    area: f64,
}

impl Core {
    /// From pieces picked at even steps of area, or `None` if there is no area.
    pub fn of<I: Iterator<Item = Piece>>(pieces: impl Fn() -> I) -> Option<Self> {
        const SAMPLES: usize = 1000;
        let area = Some(pieces().map(|piece| piece.area).sum::<f64>()).filter(|area| area.is_normal())?;
        let (mut samples, mut passed, step) = (Vec::with_capacity(SAMPLES), 0.0, area / SAMPLES as f64);
        pieces().for_each(|piece| {
            passed += piece.area;
            while samples.len() < SAMPLES && (samples.len() as f64 + 0.5) * step < passed {
                samples.push(piece.bounds);
            }
        });
        let lowest = |value: &dyn Fn(&Bounds) -> f64| {
            let mut values: Vec<_> = samples.iter().map(value).collect();
            *values.select_nth_unstable_by((samples.len() as f64 * FRINGE) as usize, f64::total_cmp).1
        };
        let min = [0, 1, 2].map(|axis| lowest(&|bounds| bounds.min[axis]));
        let max = [0, 1, 2].map(|axis| -lowest(&|bounds| -bounds.max[axis]));
        Some(Self { bounds: Bounds { min: min.into(), max: max.into() }, area })
    }
}
