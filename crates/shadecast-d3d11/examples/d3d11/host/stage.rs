//! A scene, and its casters and lights in the shadow library. Both outlive a lost device.

use std::collections::HashMap;

use bytemuck::cast_slice;
use glam::{DMat4, DVec3, DVec4, Vec3, dvec4};
use shadecast_d3d11::{
    Attribute, Camera, CasterId, Frustum, Light, LightId, Mask, MeshSource, Settings, Shadows, Wrap,
};
use shadecast_scene::{AlphaMode, LightKind, Material, Projection, Scene};

use super::{Gpu, Result};

pub struct Stage {
    pub scene: Scene,
    pub shadows: Shadows,
    pub lights: Vec<LightId>,
    casters: Vec<CasterId>,
}

/// The least texture alpha at which a material is drawn. Above 1, none of it is drawn.
pub fn cutoff(material: &Material) -> f32 {
    match material.alpha_mode {
        AlphaMode::Mask { cutoff } if cutoff > 0.0 => cutoff / material.base_color[3],
        AlphaMode::Blend => 0.5 / material.base_color[3],
        _ => 0.0,
    }
    .min(2.0)
}

impl Stage {
    /// A scene with no camera gets one that frames it, and one with no light gets a sun.
    pub fn new(gpu: &Gpu, mut scene: Scene, settings: Settings) -> Result<Self> {
        scene.instances.retain(|instance| instance.visible);
        if scene.cameras.is_empty() {
            let (centre, radius) =
                scene.bounds().map_or((DVec3::ZERO, 1.0), |all| (all.center(), all.radius().max(1e-9)));
            let lens = Projection::Perspective { vertical_fov: 0.8, near: 0.1 * radius as f32, far: None };
            scene.cameras.push(shadecast_scene::Camera::looking_at(centre + DVec3::splat(1.5 * radius), centre, lens));
        }
        if scene.lights.is_empty() {
            scene.lights.push(shadecast_scene::Light::sun(Vec3::new(1.0, -2.0, -1.0)));
        }

        let mut shadows = Shadows::new(&gpu.device, settings)?;
        let (mut meshes, mut masks) = (Vec::new(), HashMap::new());
        for mesh in &scene.meshes {
            let material = &scene.materials[mesh.material];
            let translucency = material.translucency();
            let is_glass = translucency.transmits() || translucency.cutoff.is_none();
            let positions = Attribute::new(cast_slice(&mesh.positions), 0, 12);
            let mut source = MeshSource::new(positions).with_indices_u32(&mesh.indices);
            if !material.double_sided {
                source = source.with_unseen_backs();
            }
            if is_glass || cutoff(material) > 0.0 {
                let cutoff = if is_glass { translucency.cutoff } else { Some(cutoff(material)) };
                let known = masks.get(&mesh.material).copied();
                let mask = known.map_or_else(|| add_mask(&mut shadows, &scene, material, cutoff), Ok)?;
                masks.insert(mesh.material, mask);
                source = source.with_cutout(Attribute::new(cast_slice(&mesh.uvs), 0, 8), mask);
                let colors = mesh.colors.as_ref().map(|colors| Attribute::new(cast_slice(colors), 0, 16));
                source = colors.map_or(source, |colors| source.with_vertex_colors(colors));
            }
            if is_glass {
                source = source.with_glass(translucency.color);
                source = if mesh.is_backed { source.with_one_side() } else { source };
            }
            if let Some(volume) = material.volume.filter(|_| translucency.transmits()) {
                source = source.with_volume(volume.color, volume.distance, volume.thickness);
            }
            meshes.push(shadows.add_mesh_from(source)?);
        }
        let mut casters = Vec::new();
        for instance in &scene.instances {
            casters.push(shadows.add_caster(meshes[instance.mesh], instance.world_from_mesh.as_mat4())?);
        }
        let lights = scene.lights.iter().map(|light| Ok(shadows.add_light(convert(light))?)).collect::<Result<_>>()?;
        Ok(Self { scene, shadows, lights, casters })
    }

    pub fn place(&mut self, instance: usize, world_from_mesh: DMat4) -> Result {
        self.scene.instances[instance].world_from_mesh = world_from_mesh;
        Ok(self.shadows.set_transform(self.casters[instance], world_from_mesh.as_mat4())?)
    }

    /// Shaders' positions are measured from here, so that a scene far from the world's origin stays steady.
    pub fn origin(&self) -> DVec3 {
        self.scene.cameras[0].world_from_view.w_axis.truncate().as_vec3().as_dvec3()
    }

    /// The library's camera, and the matrix from shaders' positions to clip space, with reversed depth.
    pub fn camera(&self, size: [u32; 2]) -> (Camera, DMat4) {
        let (camera, aspect) = (&self.scene.cameras[0], f64::from(size[0]) / f64::from(size[1]));
        let lens =
            |half_height: f64, z, w| DMat4::from_cols(DVec4::X / (half_height * aspect), DVec4::Y / half_height, z, w);
        let clip_from_view = match camera.projection {
            Projection::Perspective { vertical_fov, near, far } => {
                let (near, far) = (f64::from(near), far.map_or(f64::INFINITY, f64::from));
                let (slope, half_height) = (near / (far - near), (f64::from(vertical_fov) / 2.0).tan());
                lens(half_height, dvec4(0.0, 0.0, slope, -1.0), DVec4::Z * near * (1.0 + slope))
            }
            Projection::Orthographic { half_height, near, far, .. } => {
                let depth = f64::from(far) - f64::from(near);
                lens(half_height.abs().into(), DVec4::Z / depth, dvec4(0.0, 0.0, f64::from(far) / depth, 1.0))
            }
        };
        let view = (DMat4::from_translation(-self.origin()) * camera.world_from_view).inverse();
        let camera = Camera::new(view.as_mat4(), clip_from_view.as_mat4(), size).with_origin(self.origin().as_vec3());
        (camera, clip_from_view * view)
    }
}

fn add_mask(
    shadows: &mut Shadows,
    scene: &Scene,
    material: &Material,
    cutoff: Option<f32>,
) -> Result<shadecast_d3d11::MaskId> {
    let (image, sampler) = scene.translucency_image(material);
    let wrap = sampler.wrap.map(|wrap| match wrap {
        shadecast_scene::Wrap::Repeat => Wrap::Repeat,
        shadecast_scene::Wrap::Clamp => Wrap::Clamp,
        shadecast_scene::Wrap::Mirror => Wrap::Mirror,
    });
    let mask = Mask::from_rgba(image.width, image.height, &image.rgba, cutoff).with_wrap(wrap);
    Ok(shadows.add_mask(mask.with_nearest(sampler.nearest))?)
}

fn convert(light: &shadecast_scene::Light) -> Light {
    let position = light.position.as_vec3();
    let mut converted = match light.kind {
        LightKind::Sun => Light::sun(light.direction),
        LightKind::Point => Light::point(position),
        LightKind::Spot { outer_angle, .. } => Light::spot(position, light.direction, outer_angle),
    };
    if let Some(range) = light.range.filter(|_| light.kind != LightKind::Sun) {
        converted = converted.with_range(range);
    }
    if let Some(size) = light.size {
        converted = converted.with_size(size);
    }
    if let (Some(frustum), LightKind::Spot { .. }) = (light.frustum, light.kind) {
        converted =
            converted.with_frustum(Frustum::perspective(frustum.up, frustum.field_of_view, frustum.near, frustum.far));
    }
    converted.with_shadows(light.shadows)
}
