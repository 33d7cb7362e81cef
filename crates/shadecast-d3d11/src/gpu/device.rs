//! Creates objects, with typed errors.

#![expect(unsafe_code, reason = "every Direct3D call is unsafe")]

use std::collections::HashMap;
use std::sync::{Mutex, PoisonError};

use shadecast_core::backend::Counted;
use windows::Win32::Graphics::Direct3D::{D3D_FEATURE_LEVEL, D3D11_SRV_DIMENSION_BUFFER};
use windows::Win32::Graphics::Direct3D11::*;
use windows::Win32::Graphics::Dxgi::Common::{DXGI_FORMAT, DXGI_SAMPLE_DESC};
use windows::core::HRESULT;

use super::context::{Buffer, Context};
#[cfg(test)]
use crate::tests::spy;
use crate::{Error, shaders};

pub(crate) struct Device {
    pub raw: ID3D11Device,
    /// The immediate context.
    pub context: Context,
    compute_shaders: Loaded<ID3D11ComputeShader>,
    pixel_shaders: Loaded<ID3D11PixelShader>,
}

/// Shaders by their names, so that each is created once.
type Loaded<T> = Mutex<HashMap<String, T>>;

fn load<T: Clone>(loaded: &Loaded<T>, name: &str, create: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
    let mut loaded = loaded.lock().unwrap_or_else(PoisonError::into_inner);
    if !loaded.contains_key(name) {
        loaded.insert(name.to_owned(), create()?);
    }
    Ok(loaded[name].clone())
}

pub(super) fn texture_desc(
    [width, height]: [u32; 2],
    format: DXGI_FORMAT,
    bind: D3D11_BIND_FLAG,
) -> D3D11_TEXTURE2D_DESC {
    D3D11_TEXTURE2D_DESC {
        Width: width,
        Height: height,
        MipLevels: 1,
        ArraySize: 1,
        Format: format,
        SampleDesc: DXGI_SAMPLE_DESC { Count: 1, Quality: 0 },
        BindFlags: bind.0 as u32,
        ..Default::default()
    }
}

/// Constants are written by mapping them.
fn buffer_desc(bind: D3D11_BIND_FLAG) -> D3D11_BUFFER_DESC {
    let mut desc = D3D11_BUFFER_DESC { BindFlags: bind.0 as u32, ..Default::default() };
    if bind == D3D11_BIND_CONSTANT_BUFFER {
        (desc.Usage, desc.CPUAccessFlags) = (D3D11_USAGE_DYNAMIC, D3D11_CPU_ACCESS_WRITE.0 as u32);
    }
    desc
}

/// Describes a copy of a texture that the CPU can read.
pub(super) fn staging_desc(desc: D3D11_TEXTURE2D_DESC) -> D3D11_TEXTURE2D_DESC {
    D3D11_TEXTURE2D_DESC {
        Usage: D3D11_USAGE_STAGING,
        BindFlags: 0,
        CPUAccessFlags: D3D11_CPU_ACCESS_READ.0 as u32,
        ..desc
    }
}

/// One level, no anisotropy and no limit on the level of detail: all that level 9 allows.
pub(super) fn sampler_desc(filter: D3D11_FILTER, [u, v]: [D3D11_TEXTURE_ADDRESS_MODE; 2]) -> D3D11_SAMPLER_DESC {
    D3D11_SAMPLER_DESC {
        Filter: filter,
        AddressU: u,
        AddressV: v,
        AddressW: u,
        ComparisonFunc: D3D11_COMPARISON_NEVER,
        MaxLOD: D3D11_FLOAT32_MAX,
        ..Default::default()
    }
}

/// Methods that pass a descriptor, after a resource for the views, and get an object back.
macro_rules! creators {
    ($($name:ident($desc:ty $(, $resource:ident)?) -> $made:ty = $call:ident, $what:literal;)*) => {$(
        pub(super) fn $name(&self, $($resource: &ID3D11Resource,)? desc: $desc) -> Result<$made, Error> {
            // SAFETY: the descriptor and the place for the result outlive the call.
            self.make($what, |made| unsafe { self.raw.$call($($resource,)? (&raw const desc).into(), Some(made)) })
        }
    )*};
}

impl Device {
    pub fn new(raw: &ID3D11Device) -> Result<Self, Error> {
        // SAFETY: getters with no arguments.
        let (context, level) = unsafe { (raw.GetImmediateContext(), raw.GetFeatureLevel()) };
        let context = Context { raw: context.map_err(|_| Error::DeviceLost)?, level, counters: Default::default() };
        Ok(Self { raw: raw.clone(), context, compute_shaders: Loaded::default(), pixel_shaders: Loaded::default() })
    }

    pub fn has(&self, level: D3D_FEATURE_LEVEL) -> bool {
        self.context.has(level)
    }

    pub fn check_alive(&self) -> Result<(), Error> {
        // SAFETY: a getter with no arguments.
        let reason = unsafe { self.raw.GetDeviceRemovedReason() };
        #[cfg(test)]
        let reason = reason.and(spy::removed_reason(&self.raw));
        reason.map_err(|_| Error::DeviceLost)
    }

    /// Checks that a host's context is this device's immediate one.
    pub fn check(&self, context: &ID3D11DeviceContext) -> Result<(), Error> {
        match self.check_owns(context) {
            _ if *context == self.context.raw => Ok(()),
            Ok(()) => Err(Error::Invalid { what: "the context", why: "it must be the immediate one" }),
            refusal => refusal,
        }
    }

    pub fn check_owns(&self, child: &ID3D11DeviceChild) -> Result<(), Error> {
        // SAFETY: a getter with no arguments.
        if unsafe { child.GetDevice() }.is_ok_and(|owner| owner == self.raw) { Ok(()) } else { Err(Error::WrongDevice) }
    }

    /// Whether level 9 shaders can compare depths. `None` if the runtime does not know the question.
    pub fn shadow_support(&self) -> Option<bool> {
        #[cfg(test)]
        if let Some(answer) = spy::with(|spy| spy.shadow_support) {
            return answer;
        }
        let mut support = D3D11_FEATURE_DATA_D3D9_SHADOW_SUPPORT::default();
        let (place, size) = ((&raw mut support).cast(), size_of_val(&support) as u32);
        // SAFETY: `place` is `size` bytes of the structure that goes with this feature.
        unsafe { self.raw.CheckFeatureSupport(D3D11_FEATURE_D3D9_SHADOW_SUPPORT, place, size) }.ok()?;
        Some(support.SupportsDepthAsTextureWithLessEqualComparisonFilter.as_bool())
    }

    pub(super) fn refusal(&self, what: &'static str, code: HRESULT) -> Error {
        self.check_alive().err().unwrap_or(Error::Refused { what, code: code.0 })
    }

    fn make<T>(
        &self,
        what: &'static str,
        create: impl FnOnce(*mut Option<T>) -> windows::core::Result<()>,
    ) -> Result<T, Error> {
        let mut made = None;
        let code = create(&raw mut made).err().map_or(HRESULT(0), |error| error.code());
        made.ok_or_else(|| self.refusal(what, code))
    }

    fn bytecode(&self, name: &str) -> &'static [u8] {
        #[cfg(test)]
        spy::with(|spy| spy.shaders.push(name.to_owned()));
        self.context.counters.add(Counted::Pipeline);
        let found = shaders::archive().find(|[known, ..]| *known == name.as_bytes());
        found.unwrap_or_else(|| panic!("`{name}` is not among the built shaders"))[2]
    }

    /// Counts a buffer or a texture, and the upload of any contents.
    fn count_resource(&self, has_contents: bool) {
        self.context.counters.add(Counted::Resource);
        if has_contents {
            self.context.counters.add(Counted::Copy);
        }
    }

    creators! {
        query(D3D11_QUERY_DESC) -> ID3D11Query
            = CreateQuery, "a query";
        sampler(D3D11_SAMPLER_DESC) -> ID3D11SamplerState
            = CreateSamplerState, "a sampler";
        rasteriser(D3D11_RASTERIZER_DESC) -> ID3D11RasterizerState
            = CreateRasterizerState, "a rasteriser state";
        blend_state(D3D11_BLEND_DESC) -> ID3D11BlendState
            = CreateBlendState, "a blend state";
        depth_state(D3D11_DEPTH_STENCIL_DESC) -> ID3D11DepthStencilState
            = CreateDepthStencilState, "a depth state";
        depth_view(D3D11_DEPTH_STENCIL_VIEW_DESC, resource) -> ID3D11DepthStencilView
            = CreateDepthStencilView, "a depth view";
        target_view(D3D11_RENDER_TARGET_VIEW_DESC, resource) -> ID3D11RenderTargetView
            = CreateRenderTargetView, "a target view";
        shader_view(D3D11_SHADER_RESOURCE_VIEW_DESC, resource) -> ID3D11ShaderResourceView
            = CreateShaderResourceView, "a shader view";
    }

    pub(super) fn texture(&self, what: &'static str, desc: D3D11_TEXTURE2D_DESC) -> Result<ID3D11Texture2D, Error> {
        #[cfg(test)]
        spy::creating(&desc).map_err(|code| self.refusal(what, code))?;
        self.count_resource(false);
        // SAFETY: the descriptor and the place for the result outlive the call.
        self.make(what, |made| unsafe { self.raw.CreateTexture2D(&desc, None, Some(made)) })
    }

    /// A texture of one layer, from the texels of each of its levels. Its format has texels of the size of `T`.
    pub(super) fn filled_texture<T>(
        &self,
        what: &'static str,
        desc: D3D11_TEXTURE2D_DESC,
        levels: &[&[T]],
    ) -> Result<ID3D11Texture2D, Error> {
        let desc = D3D11_TEXTURE2D_DESC { MipLevels: levels.len() as u32, ..desc };
        #[cfg(test)]
        spy::creating(&desc).map_err(|code| self.refusal(what, code))?;
        let level = |(index, texels): (usize, &&[T])| {
            let [width, height] = [desc.Width, desc.Height].map(|side| (side >> index).max(1));
            assert_eq!(texels.len(), width as usize * height as usize);
            let pitch = width * size_of::<T>() as u32;
            D3D11_SUBRESOURCE_DATA { pSysMem: texels.as_ptr().cast(), SysMemPitch: pitch, SysMemSlicePitch: 0 }
        };
        let data: Vec<_> = levels.iter().enumerate().map(level).collect();
        self.count_resource(true);
        // SAFETY: `data` has an item for each level, and each holds every row that the device reads.
        self.make(what, |made| unsafe { self.raw.CreateTexture2D(&desc, Some(data.as_ptr()), Some(made)) })
    }

    /// A view of a whole buffer as items of this format.
    pub(super) fn input_view(
        &self,
        buffer: &Buffer,
        format: DXGI_FORMAT,
        item_bytes: usize,
    ) -> Result<ID3D11ShaderResourceView, Error> {
        let mut desc = D3D11_SHADER_RESOURCE_VIEW_DESC { Format: format, ..Default::default() };
        desc.ViewDimension = D3D11_SRV_DIMENSION_BUFFER;
        desc.Anonymous.Buffer.Anonymous2.NumElements = (buffer.bytes / item_bytes) as u32;
        self.shader_view(&buffer.raw, desc)
    }

    /// A view of a whole buffer for compute shaders to write, in items of `item_bytes`.
    pub(super) fn output_view(
        &self,
        buffer: &Buffer,
        format: DXGI_FORMAT,
        item_bytes: usize,
    ) -> Result<ID3D11UnorderedAccessView, Error> {
        let mut desc = D3D11_UNORDERED_ACCESS_VIEW_DESC { Format: format, ..Default::default() };
        desc.ViewDimension = D3D11_UAV_DIMENSION_BUFFER;
        desc.Anonymous.Buffer.NumElements = (buffer.bytes / item_bytes) as u32;
        // SAFETY: the descriptor and the place for the result outlive the call.
        self.make("an unordered-access view", |made| unsafe {
            self.raw.CreateUnorderedAccessView(&buffer.raw, Some(&desc), Some(made))
        })
    }

    pub(super) fn empty_buffer(&self, what: &'static str, bind: D3D11_BIND_FLAG, size: u64) -> Result<Buffer, Error> {
        self.create_buffer(what, buffer_desc(bind), size, None)
    }

    /// A buffer for the counts of an indirect dispatch.
    pub(super) fn counts_buffer(&self, size: u64) -> Result<Buffer, Error> {
        let desc = D3D11_BUFFER_DESC {
            MiscFlags: D3D11_RESOURCE_MISC_DRAWINDIRECT_ARGS.0 as u32,
            ..buffer_desc(D3D11_BIND_UNORDERED_ACCESS)
        };
        self.create_buffer("a buffer", desc, size, None)
    }

    /// A buffer for the processor to read.
    pub(super) fn staging_buffer(&self, size: u64) -> Result<Buffer, Error> {
        let desc = D3D11_BUFFER_DESC {
            Usage: D3D11_USAGE_STAGING,
            CPUAccessFlags: D3D11_CPU_ACCESS_READ.0 as u32,
            ..Default::default()
        };
        self.create_buffer("a buffer", desc, size, None)
    }

    /// Any `contents` are `size` bytes.
    fn create_buffer(
        &self,
        what: &'static str,
        desc: D3D11_BUFFER_DESC,
        size: u64,
        contents: Option<&[u8]>,
    ) -> Result<Buffer, Error> {
        let too_large = Error::TooLarge { what: "a buffer's size in bytes", size, limit: u32::MAX.into() };
        let desc = D3D11_BUFFER_DESC { ByteWidth: u32::try_from(size).or(Err(too_large))?, ..desc };
        #[cfg(test)]
        spy::creating_buffer(&desc).map_err(|code| self.refusal(what, code))?;
        let data =
            contents.map(|bytes| D3D11_SUBRESOURCE_DATA { pSysMem: bytes.as_ptr().cast(), ..Default::default() });
        let data = data.as_ref().map(std::ptr::from_ref);
        self.count_resource(data.is_some() && desc.Usage != D3D11_USAGE_DYNAMIC);
        // SAFETY: the contents are as long as the buffer.
        let raw = self.make(what, |made| unsafe { self.raw.CreateBuffer(&desc, data, Some(made)) })?;
        Ok(Buffer { raw, bytes: size as usize })
    }

    pub(super) fn buffer<T: bytemuck::Pod>(&self, bind: D3D11_BIND_FLAG, items: &[T]) -> Result<Buffer, Error> {
        let bytes: &[u8] = if items.is_empty() { &[0; 16] } else { bytemuck::cast_slice(items) };
        self.create_buffer("a buffer", buffer_desc(bind), bytes.len() as u64, Some(bytes))
    }

    /// A constant buffer that holds `value`: `old`, which was made for the same type, or else a new one.
    pub(super) fn constants<T: bytemuck::Pod>(&self, old: Option<Buffer>, value: T) -> Result<Buffer, Error> {
        let rewritten = old.inspect(|buffer| self.context.write(buffer, &[value]));
        rewritten.map_or_else(|| self.buffer(D3D11_BIND_CONSTANT_BUFFER, &[value]), Ok)
    }

    /// Wraps a buffer of the host's, if it is on this device.
    pub fn adopt(&self, buffer: &ID3D11Buffer) -> Result<Buffer, Error> {
        self.check_owns(buffer)?;
        let mut desc = D3D11_BUFFER_DESC::default();
        // SAFETY: a getter that fills the structure given.
        unsafe { buffer.GetDesc(&raw mut desc) };
        Ok(Buffer { raw: buffer.clone(), bytes: desc.ByteWidth as usize })
    }

    pub(super) fn compute_shader(&self, name: &str) -> Result<ID3D11ComputeShader, Error> {
        // SAFETY: the bytecode is the compiler's.
        let create = |made| unsafe { self.raw.CreateComputeShader(self.bytecode(name), None, Some(made)) };
        load(&self.compute_shaders, name, || self.make("a compute shader", create))
    }

    pub(super) fn vertex_shader(
        &self,
        name: &str,
        inputs: &[D3D11_INPUT_ELEMENT_DESC],
    ) -> Result<(ID3D11VertexShader, ID3D11InputLayout), Error> {
        let code = self.bytecode(name);
        // SAFETY: the bytecode is the compiler's, and the inputs' names are static and end in a zero.
        unsafe {
            let shader = self.make("a vertex shader", |made| self.raw.CreateVertexShader(code, None, Some(made)))?;
            Ok((shader, self.make("an input layout", |made| self.raw.CreateInputLayout(inputs, code, Some(made)))?))
        }
    }

    pub(super) fn geometry_shader(&self, name: &str) -> Result<ID3D11GeometryShader, Error> {
        // SAFETY: the bytecode is the compiler's.
        self.make("a geometry shader", |made| unsafe {
            self.raw.CreateGeometryShader(self.bytecode(name), None, Some(made))
        })
    }

    pub(super) fn pixel_shader(&self, name: &str) -> Result<ID3D11PixelShader, Error> {
        // SAFETY: the bytecode is the compiler's.
        let create = |made| unsafe { self.raw.CreatePixelShader(self.bytecode(name), None, Some(made)) };
        load(&self.pixel_shaders, name, || self.make("a pixel shader", create))
    }
}

/// What a host's view shows.
pub(super) struct Shape {
    pub size: [u32; 2],
    pub samples: u32,
    pub format: DXGI_FORMAT,
}

impl Device {
    /// Refuses a view that is another device's, or is not of a 2D texture.
    pub(super) fn describe(&self, what: &'static str, view: &ID3D11ShaderResourceView) -> Result<Shape, Error> {
        use windows::Win32::Graphics::Direct3D::{D3D11_SRV_DIMENSION_TEXTURE2D, D3D11_SRV_DIMENSION_TEXTURE2DMS};
        use windows::core::Interface;
        self.check_owns(view)?;
        let (mut seen, mut whole) = (D3D11_SHADER_RESOURCE_VIEW_DESC::default(), D3D11_TEXTURE2D_DESC::default());
        // SAFETY: getters that fill the structures given.
        unsafe {
            view.GetDesc(&raw mut seen);
            view.GetResource()
                .and_then(|it| it.cast::<ID3D11Texture2D>())
                .iter()
                .for_each(|it| it.GetDesc(&raw mut whole));
        }
        if ![D3D11_SRV_DIMENSION_TEXTURE2D, D3D11_SRV_DIMENSION_TEXTURE2DMS].contains(&seen.ViewDimension) {
            return Err(Error::Invalid { what, why: "its view is not 2D" });
        }
        Ok(Shape { size: [whole.Width, whole.Height], samples: whole.SampleDesc.Count, format: seen.Format })
    }
}
