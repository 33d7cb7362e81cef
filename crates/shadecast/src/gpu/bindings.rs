//! The bind group that hosts' shaders read, in the order of `shader/bindings.rs`.

use std::num::NonZeroU64;

use shadecast_core::backend::Failure;
use wgpu::{BindingResource, BindingType};

use super::allocator::{Allocator, Purpose};
use super::frame_data::{self, INPUTS_AT};
use super::helpers::{self, DATA_FORMAT, READERS};
use super::map::{Formats, Map};
use super::owned::Owned;
use crate::shader;

#[derive(Clone, PartialEq)]
pub(crate) struct Resources {
    pub(super) globals: Owned<wgpu::Buffer>,
    pub(super) table: Owned<wgpu::TextureView>,
    pub(super) geometry: Owned<wgpu::TextureView>,
    pub(super) blurred: Owned<wgpu::TextureView>,
    /// The depths and the marks.
    pub(super) atlas: [Owned<wgpu::TextureView>; 2],
    pub(super) cubes: Option<[Owned<wgpu::TextureView>; 2]>,
}

#[derive(Clone)]
pub(crate) struct Bound {
    pub group: wgpu::BindGroup,
    pub resources: Resources,
}

pub(crate) struct Bindings {
    pub layout: wgpu::BindGroupLayout,
    /// Stands in for whatever a frame lacks. All of it together means that there are no lights.
    pub(super) empty: Resources,
    types: Vec<BindingType>,
    nearest: wgpu::Sampler,
    less_equal: wgpu::Sampler,
}

impl Bindings {
    pub(super) fn new(allocator: &Allocator, cubes: bool) -> Result<Self, Failure> {
        let device = &allocator.device;
        let types = shader::binding_types(cubes);
        let data = helpers::texture_descriptor("shadecast nothing", [1; 3], DATA_FORMAT, helpers::UPLOADED);
        let data = allocator.texture(Purpose::Frame, &data)?;
        let formats = Formats { depth: wgpu::TextureFormat::Depth16Unorm, marks: Some(wgpu::TextureFormat::R8Unorm) };
        let nothing = |layers| {
            let Map { depths, marks, .. } = Map::new(allocator, Purpose::Frame, [1, 1, layers], formats)?;
            Ok::<_, Failure>([depths.clone(), marks.unwrap_or(depths)])
        };
        let empty = Resources {
            globals: frame_data::buffer(allocator, 0)?,
            table: data.clone(),
            geometry: data.clone(),
            blurred: data,
            atlas: nothing(1)?,
            cubes: cubes.then(|| nothing(12)).transpose()?,
        };
        let less_equal = device.create_sampler(&wgpu::SamplerDescriptor {
            mag_filter: wgpu::FilterMode::Linear,
            min_filter: wgpu::FilterMode::Linear,
            compare: Some(wgpu::CompareFunction::LessEqual),
            ..Default::default()
        });
        let nearest = device.create_sampler(&Default::default());
        Ok(Self { layout: helpers::layout(device, READERS, &types), empty, types, nearest, less_equal })
    }

    pub fn layout_entries(&self, first_binding: u32) -> Vec<wgpu::BindGroupLayoutEntry> {
        helpers::layout_entries(first_binding, READERS, &self.types)
    }

    pub fn entries<'a>(&'a self, resources: &'a Resources, first_binding: u32) -> Vec<wgpu::BindGroupEntry<'a>> {
        let data =
            [&resources.table, &resources.geometry, &resources.blurred].map(|view| BindingResource::TextureView(view));
        let globals =
            wgpu::BufferBinding { buffer: &resources.globals, offset: 0, size: NonZeroU64::new(INPUTS_AT as u64) };
        let samplers = [&self.nearest, &self.less_equal].map(BindingResource::Sampler);
        let maps = std::iter::once(&resources.atlas).chain(&resources.cubes);
        let maps =
            maps.flat_map(|[depths, marks]| [depths, depths, marks].map(|view| BindingResource::TextureView(view)));
        helpers::entries(
            first_binding,
            [BindingResource::Buffer(globals)].into_iter().chain(data).chain(samplers).chain(maps),
        )
    }

    pub(super) fn bind(&self, device: &wgpu::Device, resources: Resources) -> Bound {
        Bound { group: helpers::bind(device, &self.layout, &self.entries(&resources, 0)), resources }
    }
}
