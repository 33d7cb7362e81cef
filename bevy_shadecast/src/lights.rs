//! Gives Bevy's extracted lights to shadecast, and tells the shader which is which.

use bevy::camera::visibility::RenderLayers;
use bevy::ecs::entity::EntityHashMap;
use bevy::pbr::{ExtractedDirectionalLight, ExtractedPointLight, prepare_lights};
use bevy::prelude::*;
use bevy::render::sync_world::MainEntity;
use bevy::render::{Render, RenderSystems};
use shadecast::{Error, Light, LightId, Shadows};

use crate::backend::Backend;
use crate::division::Division;
use crate::report::Report;

/// The low bits of a light's depth bias, which carry its shadecast index plus one, or 0, to `lighting.wesl`. Bevy
/// reorders its lights in each frame, so the index must travel with the light. The bias changes by under 1%.
const INDEX_BITS: u32 = 0xffff;

/// The lights that shadecast serves and some camera can see, by their entities in the main world.
#[derive(Resource, Default)]
pub(crate) struct Lights(EntityHashMap<Served>);

struct Served {
    id: LightId,
    light: Light,
    layers: RenderLayers,
}

impl Lights {
    /// Turns off the shadows of lights that share no `RenderLayers` with a camera, so that it draws no maps for them.
    pub fn choose_for_camera(&self, shadows: &mut Shadows, layers: &RenderLayers) -> Result<(), Error> {
        self.0.values().try_for_each(|it| shadows.set_light(it.id, it.light.with_shadows(it.layers.intersects(layers))))
    }

    pub fn entity(&self, id: LightId) -> Option<Entity> {
        self.0.iter().find(|(_, served)| served.id == id).map(|(entity, _)| *entity)
    }
}

pub(crate) fn install(render_app: &mut SubApp) {
    let system =
        take_over.after(RenderSystems::ExtractCommands).before(prepare_lights).before(RenderSystems::CreateViews);
    render_app.init_resource::<Lights>().add_systems(Render, system);
}

/// Adds served lights to shadecast, and turns off their Bevy maps unless some caster needs them. The edits need no
/// undoing, since Bevy extracts a light again in each frame in which it draws a map for it.
fn take_over(
    division: Res<Division>,
    mut backend: Option<ResMut<Backend>>,
    mut lights: ResMut<Lights>,
    mut lamps: Query<(&MainEntity, &mut ExtractedPointLight, Option<&RenderLayers>)>,
    mut suns: Query<(&MainEntity, &mut ExtractedDirectionalLight, Option<&RenderLayers>)>,
    report: Res<Report>,
) {
    let mut gone = std::mem::take(&mut lights.0);
    // Returns the depth bias to give Bevy's light, and whether Bevy may draw a map for it.
    let mut serve = |entity: Entity, light: &dyn Fn() -> Light, layers: Option<&RenderLayers>, bias: f32| {
        let Some(&layer) = division.lights.get(&entity) else { return (with_index(bias, None), true) };
        let light = light().with_layers(layer);
        let placed = backend.as_mut().map(|backend| match gone.get(&entity) {
            Some(served) => backend.shadows.set_light(served.id, light).map(|()| served.id),
            None => backend.shadows.add_light(light),
        });
        let id = placed.and_then(|placed| {
            placed.inspect_err(|error| report.warn_about(entity, format_args!("a light has no shadow: {error}"))).ok()
        });
        if let Some(id) = id {
            gone.remove(&entity);
            lights.0.insert(entity, Served { id, light, layers: layers.unwrap_or_default().clone() });
        }
        (with_index(bias, id), division.has_bevy_casters)
    };
    // A light is written only if it differs, since Bevy redoes its work on one that is marked as changed.
    macro_rules! take_over {
        ($lights:ident, $describe:ident) => {
            for (entity, mut light, layers) in &mut $lights {
                let (bias, may_draw) = serve(entity.id(), &|| $describe(&light), layers, light.shadow_depth_bias);
                if bias.to_bits() != light.shadow_depth_bias.to_bits() || (light.shadow_maps_enabled && !may_draw) {
                    light.shadow_depth_bias = bias;
                    light.shadow_maps_enabled &= may_draw;
                }
            }
        };
    }
    if division.is_active {
        take_over!(lamps, lamp);
        take_over!(suns, sun);
    }
    if let Some(backend) = &mut backend {
        gone.values().for_each(|served| report.check(backend.shadows.remove_light(served.id)));
    }
}

fn lamp(lamp: &ExtractedPointLight) -> Light {
    let position = lamp.transform.translation().to_array();
    let light = match lamp.spot_light_angles {
        Some((_, outer_angle)) => Light::spot(position, direction(&lamp.transform), outer_angle),
        None => Light::point(position),
    };
    light.with_range(lamp.range).with_size(2.0 * lamp.radius)
}

fn sun(sun: &ExtractedDirectionalLight) -> Light {
    Light::sun(direction(&sun.transform)).with_size(sun.sun_disk_angular_size)
}

fn direction(light: &GlobalTransform) -> [f32; 3] {
    (-light.affine().matrix3.z_axis).to_array()
}

fn with_index(bias: f32, light: Option<LightId>) -> f32 {
    // A GPU may flush a subnormal bias to zero, which would erase the index.
    let normal = if bias.is_normal() { bias } else { f32::MIN_POSITIVE };
    let index = light.map(|light| light.index() + 1).filter(|index| *index <= INDEX_BITS);
    f32::from_bits(normal.to_bits() & !INDEX_BITS | index.unwrap_or(0))
}
