//! Reads cameras and `KHR_lights_punctual` lights: the things that are a place and a direction.

use std::collections::BTreeSet;
use std::f32::consts::{FRAC_PI_4, PI};

use glam::{DMat4, DVec3};

use super::schema::{self, Document, Node, Real};
use super::{item, label};
use crate::limits::Budget;
use crate::rig::Mounted;
use crate::rig::track::Property;
use crate::{Camera, Light, LightKind, Projection, Rig, Scene};

/// Adds the cameras and lights to the rig, which puts them in the scene when it poses it.
pub(super) fn add(document: &Document, budget: &Budget, rig: &mut Rig, scene: &mut Scene) -> Result<(), String> {
    let kind = Kind { noun: "camera", list: &document.cameras, on_node: |node| node.camera, name: |c| &c.name };
    rig.cameras = kind.place(document, budget, rig, scene, camera)?;
    let list = &document.extensions.punctual.lights;
    let kind = Kind { noun: "light", list, on_node: |node| node.extensions.punctual.light, name: |l| &l.name };
    rig.lights = kind.place(document, budget, rig, scene, light)?;
    Ok(())
}

/// Where the file keeps its cameras, or its lights.
struct Kind<'a, T> {
    noun: &'static str,
    list: &'a [T],
    on_node: fn(&Node) -> Option<usize>,
    name: fn(&T) -> &Option<String>,
}

impl<T> Kind<'_, T> {
    /// Converts each use in the order of `list`, and warns once for each entry that cannot be used.
    fn place<U>(
        &self,
        document: &Document,
        budget: &Budget,
        rig: &Rig,
        scene: &mut Scene,
        convert: fn(&T, DMat4) -> Result<U, &'static str>,
    ) -> Result<Vec<Mounted<U>>, String> {
        let nodes = rig.placements.iter().map(|at| at.node).enumerate();
        let mut uses: Vec<_> =
            nodes.filter_map(|(at, node)| Some(((self.on_node)(&document.nodes[node])?, at, node))).collect();
        uses.sort_unstable();
        let places = if uses.is_empty() { Vec::new() } else { rig.places(&grown(rig)) };

        let mut placed = Vec::new();
        let mut reported = BTreeSet::new();
        for (index, at, node) in uses {
            let node = || label("node", node, &document.nodes[node].name);
            let source = item(self.list, index, self.noun).map_err(|why| format!("{}: {why}", node()))?;
            budget.spend(2, size_of::<U>() + (self.name)(source).as_ref().map_or(0, String::len))?;
            let pose = places[at].rigid().ok_or("it is scaled by 0");
            match pose.and_then(|pose| convert(source, pose)) {
                Ok(saved) => placed.push(Mounted { placement: at, source: index, saved }),
                Err(why) if reported.insert(index) => {
                    let culprit = label(self.noun, index, (self.name)(source));
                    scene.warn(format!("{culprit} on {} is left out: {why}", node()));
                }
                Err(_) => {}
            }
        }
        Ok(placed)
    }
}

/// The nodes as they were saved, but with a scale of 1 in place of each 0 that an animation changes.
fn grown(rig: &Rig) -> Vec<crate::rig::Node> {
    let mut nodes = rig.nodes.clone();
    let channels = rig.animations.iter().flat_map(|animation| &animation.channels);
    for channel in channels.filter(|channel| channel.property == Property::Scale) {
        let node = &mut nodes[channel.owner];
        node.scale = DVec3::select(node.scale.cmpeq(DVec3::ZERO), DVec3::ONE, node.scale);
        if let Some(matrix) = node.matrix.take_if(|matrix| matrix.determinant() == 0.0) {
            node.translation = matrix.w_axis.truncate();
        }
    }
    nodes
}

fn camera(camera: &schema::Camera, world_from_view: DMat4) -> Result<Camera, &'static str> {
    let number = |value: Option<Real>| value.map(Real::as_f32).filter(|x| x.is_finite());
    let projection = match (&camera.perspective, &camera.orthographic) {
        (Some(lens), other) if other.is_none() || camera.kind.as_deref() != Some("orthographic") => {
            let vertical_fov = number(lens.yfov).filter(|&fov| fov > 0.0 && fov < PI);
            let near = number(lens.znear).filter(|&near| near > 0.0).ok_or("its znear is not above 0")?;
            Projection::Perspective {
                vertical_fov: vertical_fov.ok_or("its yfov is not between 0 and π")?,
                near,
                // Some exporters write 0 for no far plane.
                far: number(lens.zfar).filter(|&far| far > near),
            }
        }
        (_, Some(lens)) => {
            let half =
                |value| number(value).map(f32::abs).filter(|&half| half > 0.0).ok_or("it has no width or height");
            let near = number(lens.znear).ok_or("it has no znear")?;
            let far = number(lens.zfar).filter(|&far| far > near).ok_or("its zfar is not beyond its znear")?;
            Projection::Orthographic { half_width: half(lens.xmag)?, half_height: half(lens.ymag)?, near, far }
        }
        _ => return Err("it is neither perspective nor orthographic"),
    };
    Ok(Camera { name: camera.name.clone().unwrap_or_default(), world_from_view, projection })
}

fn light(light: &schema::Light, world_from_light: DMat4) -> Result<Light, &'static str> {
    let kind = match light.kind.as_str() {
        "directional" => LightKind::Sun,
        "point" => LightKind::Point,
        "spot" => {
            let outer_angle = light.spot.outer_cone_angle.map_or(FRAC_PI_4, Real::as_f32).clamp(0.0, PI);
            let inner_angle = light.spot.inner_cone_angle.map_or(0.0, Real::as_f32).clamp(0.0, outer_angle);
            LightKind::Spot { inner_angle, outer_angle }
        }
        _ => return Err("its type is not directional, point or spot"),
    };
    let color = light.color.map_or([1.0; 3], |color| color.map(Real::as_f32));
    let intensity = light.intensity.as_f32();
    if !color.iter().chain([&intensity]).all(|x| x.is_finite() && *x >= 0.0) {
        return Err("its colour or intensity is negative, NaN or infinite");
    }
    let range = light.range.map(Real::as_f32).filter(|&range| range > 0.0 && range.is_finite());
    Ok(Light {
        name: light.name.clone().unwrap_or_default(),
        color,
        intensity,
        range: range.filter(|_| kind != LightKind::Sun),
        ..Light::new(kind, world_from_light.w_axis.truncate(), -world_from_light.z_axis.truncate().as_vec3())
    })
}
