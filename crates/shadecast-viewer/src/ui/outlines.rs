//! What the debug views draw over the picture: frames round maps, frusta, and a key to the tints.

use eframe::egui::{Align2, Color32, Painter, Rect, Stroke, StrokeKind, Vec2, vec2};
use glam::{DVec3, Vec3};
use shadecast::{Filter, MapInfo};
use shadecast_scene::{Light, LightKind};

use super::style;
use crate::controls::Controls;
use crate::lens::Lens;
use crate::pane::Pane;
use crate::session::Session;
use crate::{Show, tiles};

/// Where a picture lies on the canvas.
#[derive(Clone, Copy)]
pub struct Picture {
    pub rect: Rect,
    /// In pixels.
    pub size: [u32; 2],
}

impl Picture {
    fn area(self, [left, top]: [f32; 2], size: Vec2) -> Rect {
        let scale = self.rect.width() / self.size[0] as f32;
        Rect::from_min_size(self.rect.min + vec2(left, top) * scale, size * scale)
    }
}

pub fn show(painter: &Painter, picture: Picture, pane: &Pane, (session, controls): (&Session, &Controls)) {
    let light = &session.scene().lights[controls.light];
    let note =
        |text: &str| style::caption(painter, painter.clip_rect().center(), Align2::CENTER_CENTER, text, style::TEXT);
    match controls.show {
        Show::Maps if pane.tiles.is_empty() => _ = note("This light needs no map for this view."),
        Show::Atlas if pane.tiles.is_empty() => _ = note("No map is in the atlas."),
        Show::Traced if pane.renderer.shadows().filter() != Filter::Exact => {
            _ = note("Only the exact filter casts rays.")
        }
        Show::Maps => frames(painter, picture, pane, |map| (map.part, name(light, map))),
        Show::Atlas => {
            atlas(painter, picture, pane.tiles[0].0.atlas_size);
            frames(painter, picture, pane, |map| (map.light.index(), format!("light {}", map.light.index())));
        }
        Show::Cascades | Show::Frusta => {
            let maps = pane.maps_of(controls.light);
            frusta(painter, picture.rect, &maps, session);
            key(painter, light, &maps);
        }
        Show::Color | Show::Visibility | Show::Traced => {}
    }
}

fn name(light: &Light, map: &MapInfo) -> String {
    match light.kind {
        LightKind::Sun => format!("cascade {}", map.part),
        LightKind::Point => format!("face {}", map.part),
        LightKind::Spot { .. } => format!("map {}", map.slot),
    }
}

/// `title` gives a map's tint and name.
fn frames(painter: &Painter, picture: Picture, pane: &Pane, title: impl Fn(&MapInfo) -> (u32, String)) {
    for (map, [left, top, side]) in &pane.tiles {
        let (area, (tint, name)) = (picture.area([*left as f32, *top as f32], Vec2::splat(*side as f32)), title(map));
        painter.rect_stroke(area, 0.0, Stroke::new(1.5, style::tint(tint)), StrokeKind::Inside);
        if area.width() >= 125.0 {
            let text = format!("{name}, {}²", map.size);
            style::caption(painter, area.min + Vec2::splat(4.0), Align2::LEFT_TOP, text, style::tint(tint));
        }
    }
}

fn atlas(painter: &Painter, picture: Picture, [width, height]: [u32; 2]) {
    let (corner, scale) = tiles::fit([width as f32, height as f32], picture.size);
    let area = picture.area(corner, vec2(width as f32, height as f32) * scale);
    painter.rect_stroke(area, 0.0, Stroke::new(1.0, Color32::from_gray(110)), StrokeKind::Outside);
    let text = format!("{width} × {height} texels");
    style::caption(painter, area.center_bottom() + vec2(0.0, 4.0), Align2::CENTER_TOP, text, style::TEXT);
}

fn frusta(painter: &Painter, rect: Rect, maps: &[MapInfo], session: &Session) {
    let Some(frozen) = &session.frozen else { return };
    let (lens, frozen_lens) = (Lens::new(&session.pilot.camera, rect), Lens::new(&frozen.camera, rect));
    let wireframe = |corners: [DVec3; 8], color| {
        let edges = (0..8).flat_map(|from| [1, 2, 4].map(|bit| [from, from | bit])).filter(|[from, to]| from != to);
        for ends in edges.filter_map(|edge| lens.segment(edge.map(|corner| corners[corner]))) {
            style::line(painter, ends, color);
        }
    };
    for map in maps.iter().rev() {
        wireframe(map.corners.map(|corner| Vec3::from(corner).as_dvec3()), style::tint(map.part));
    }
    wireframe(frozen_lens.frustum(frozen_lens.depth(frozen.pivot())), Color32::WHITE);
    if let Some(eye) = lens.project(frozen.eye()) {
        style::caption(painter, eye + vec2(0.0, 6.0), Align2::CENTER_TOP, "frozen camera", Color32::WHITE);
    }
}

fn key(painter: &Painter, light: &Light, maps: &[MapInfo]) {
    let mut corner = painter.clip_rect().right_bottom() - Vec2::splat(10.0);
    for map in maps.iter().rev() {
        let text = format!("{}, {}²", name(light, map), map.size);
        corner.y = style::caption(painter, corner, Align2::RIGHT_BOTTOM, text, style::tint(map.part)).top() - 3.0;
    }
}
