//! The draw calls of a pass, in the order in which every back end makes them.

use std::ops::Range;

use super::{Draw, Pass, Target};
use crate::config::Marks;
use crate::maps::Tile;
use crate::mask::Tint;
use crate::settings::Cull;

/// What a draw call does, which decides its shaders and its state.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    /// Resets the depths of whole tiles.
    ClearDepths,
    /// Resets the marks of whole tiles.
    ClearMarks,
    /// Copies the depths of whole tiles.
    CopyDepths,
    /// Copies the marks of whole tiles.
    CopyMarks,
    /// Draws the depths of an opaque mesh.
    Opaque {
        /// The faces to leave out.
        cull: Cull,
        /// Whether its instances are in several tiles, and must each be kept to their own.
        shares_viewport: bool,
    },
    /// Draws the depths of [`Pass::clipped_triangles`].
    ClippedTriangles,
    /// Draws the depths of a cut-out.
    Cutout(Cull),
    /// Marks the rims of a cut-out's holes.
    Rims(Cull),
    /// Draws the depths of a cut-out with vertex colours.
    TintedCutout(Cull),
    /// Marks a mesh with vertex colours, or draws glass into the colour map.
    TintedMarks(Cull),
    /// Marks a mesh's silhouettes.
    Silhouettes,
    /// Marks where there may be a caster that was left to rays.
    Proxies,
    /// Marks where there may be a caster that no ray can hit.
    Zone,
}

impl Op {
    /// Whether it draws into the texture of marks.
    pub fn writes_marks(self) -> bool {
        let outlines = matches!(self, Self::Silhouettes | Self::Proxies | Self::Rims(_) | Self::TintedMarks(_));
        outlines || matches!(self, Self::ClearMarks | Self::CopyMarks | Self::Zone)
    }

    /// Whether it writes depths, given [`Config::marks_write_depth`](crate::backend::Config::marks_write_depth).
    pub fn writes_depths(self, marks_write_depth: bool) -> bool {
        !self.writes_marks() || (marks_write_depth && matches!(self, Self::Silhouettes | Self::Proxies | Self::Rims(_)))
    }

    /// Whether it covers whole rectangles with no depth test, and does not draw instances.
    pub fn is_blit(self) -> bool {
        matches!(self, Self::ClearDepths | Self::ClearMarks | Self::CopyDepths | Self::CopyMarks | Self::Zone)
    }

    /// The entry point of its fragment shader, if it needs one.
    pub fn fragment_shader(self, marks: Option<Marks>) -> Option<&'static str> {
        let outlines = marks == Some(Marks::Edges);
        match self {
            Self::ClearDepths | Self::ClippedTriangles | Self::Opaque { shares_viewport: false, .. } => None,
            Self::ClearMarks => Some("clear_marks"),
            Self::CopyDepths => Some("copy_depth"),
            Self::CopyMarks => Some("copy_marks"),
            Self::Opaque { .. } => Some("keep_to_tile"),
            Self::Cutout(_) => Some("cut_holes"),
            Self::Rims(_) => Some(if outlines { "outline_rim" } else { "mark_rim" }),
            Self::Silhouettes => Some(if outlines { "outline_silhouette" } else { "mark_silhouette" }),
            Self::TintedCutout(_) => Some("cut_tinted_holes"),
            Self::TintedMarks(_) => Some(if marks == Some(Marks::ColorMap) { "absorb" } else { "mark_tinted" }),
            Self::Proxies => Some("mark_silhouette"),
            Self::Zone => Some("mark_zone"),
        }
    }

    /// The faces that it leaves out, if it draws a mesh's triangles.
    pub fn cull(self) -> Option<Cull> {
        match self {
            Self::Opaque { cull, .. } | Self::Cutout(cull) | Self::Rims(cull) => Some(cull),
            Self::TintedCutout(cull) | Self::TintedMarks(cull) => Some(cull),
            _ => None,
        }
    }
}

/// What a call draws.
#[derive(Clone, Copy, Debug)]
pub enum Subject<'a> {
    /// A stretch of [`Commands::blits`](super::Commands::blits).
    Blits(&'a Range<u32>),
    /// A mesh's triangles.
    Triangles(&'a Draw),
    /// A stretch of [`Commands::instances`](super::Commands::instances), each of which is one triangle.
    ClippedTriangles(&'a Range<u32>),
    /// A mesh's edges.
    Edges(&'a Draw),
}

/// One of the library's draw calls.
#[derive(Clone, Copy, Debug)]
pub struct Call<'a> {
    /// What it does.
    pub op: Op,
    /// `None` for the whole target.
    pub viewport: Option<Tile>,
    /// What it draws.
    pub subject: Subject<'a>,
}

impl Pass {
    /// The library's calls: first all that draw depths, and then all that draw `marks`.
    pub fn calls<'a>(&'a self, marks: Option<Marks>) -> Vec<Call<'a>> {
        let blits = |op, blits: &'a Range<u32>, viewport| {
            (!blits.is_empty()).then_some(Call { op, viewport, subject: Subject::Blits(blits) })
        };
        let triangles = |op, draw: &'a Draw| Call { op, viewport: draw.viewport, subject: Subject::Triangles(draw) };
        let clipped = |op, instances| Call { op, viewport: None, subject: Subject::ClippedTriangles(instances) };
        let edges =
            |draw: &'a Draw| Call { op: Op::Silhouettes, viewport: draw.viewport, subject: Subject::Edges(draw) };
        let opaque = |draw: &'a Draw| Op::Opaque {
            cull: draw.cull,
            shares_viewport: draw.viewport.is_none() && self.target == Target::Atlas,
        };
        let with_tint = |tint| self.draws.iter().filter(move |draw| !draw.indices.is_empty() && draw.tint == tint);
        let (cutouts, opaques): (Vec<_>, Vec<_>) = with_tint(None).partition(|draw| draw.mask.is_some());
        let tinted_marks = |tint| with_tint(Some(tint)).map(|draw| triangles(Op::TintedMarks(draw.cull), draw));

        let mut calls = Vec::from_iter(blits(Op::ClearDepths, &self.clears, None));
        calls.extend(blits(Op::CopyDepths, &self.copies, None));
        // Opaque casters go first, so that cut-outs behind them need no shading.
        calls.extend(self.clipped_triangles.iter().map(|it| clipped(Op::ClippedTriangles, it)));
        calls.extend(opaques.into_iter().map(|draw| triangles(opaque(draw), draw)));
        calls.extend(cutouts.iter().map(|draw| triangles(Op::Cutout(draw.cull), draw)));
        calls.extend(with_tint(Some(Tint::Cutout)).map(|draw| triangles(Op::TintedCutout(draw.cull), draw)));
        if let Some(marks) = marks {
            calls.extend(blits(Op::ClearMarks, &self.clears, None));
            calls.extend(blits(Op::CopyMarks, &self.copies, None));
            calls.extend(tinted_marks(Tint::Glass));
            calls.extend(tinted_marks(Tint::Cutout).filter(|_| marks == Marks::Rays));
            let rims = cutouts.iter().map(|draw| triangles(Op::Rims(draw.cull), draw));
            calls.extend(rims.filter(|_| marks != Marks::ColorMap));
            calls.extend(self.draws.iter().filter(|draw| !draw.edges.is_empty()).map(edges));
            calls.extend(self.proxies.iter().map(|it| clipped(Op::Proxies, it)));
            calls.extend(self.zones.iter().filter_map(|it| blits(Op::Zone, &it.blits, Some(it.viewport))));
        }
        calls
    }
}
