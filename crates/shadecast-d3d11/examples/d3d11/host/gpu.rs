//! The device, and the objects that the renderer makes on it.

#![expect(unsafe_code, reason = "every Direct3D call is unsafe")]

use shadecast_d3d11::Profile;
use windows::Win32::Graphics::Direct3D::*;
use windows::Win32::Graphics::Direct3D11::*;
use windows::Win32::Graphics::Dxgi::Common::*;

use super::Result;

#[derive(Clone)]
pub struct Gpu {
    pub device: ID3D11Device,
    pub context: ID3D11DeviceContext,
    pub level: Profile,
}

/// Calls a function that hands its result back through a pointer.
pub fn make<T>(create: impl FnOnce(Option<*mut Option<T>>) -> windows::core::Result<()>) -> Result<T> {
    let mut made = None;
    create(Some(&raw mut made))?;
    Ok(made.ok_or("the device made no object")?)
}

fn texture_desc([width, height]: [u32; 2], format: DXGI_FORMAT, bind: D3D11_BIND_FLAG) -> D3D11_TEXTURE2D_DESC {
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

impl Gpu {
    pub const LEVELS: [(Profile, D3D_FEATURE_LEVEL); 6] = [
        (Profile::Level11_0, D3D_FEATURE_LEVEL_11_0),
        (Profile::Level10_1, D3D_FEATURE_LEVEL_10_1),
        (Profile::Level10_0, D3D_FEATURE_LEVEL_10_0),
        (Profile::Level9_3, D3D_FEATURE_LEVEL_9_3),
        (Profile::Level9_2, D3D_FEATURE_LEVEL_9_2),
        (Profile::Level9_1, D3D_FEATURE_LEVEL_9_1),
    ];

    /// Opens a device of this level, or of the highest for [`Profile::Auto`]. Without hardware it uses WARP.
    pub fn open(wanted: Profile) -> Result<Self> {
        for driver in [D3D_DRIVER_TYPE_HARDWARE, D3D_DRIVER_TYPE_WARP] {
            for (level, number) in
                Self::LEVELS.into_iter().filter(|(level, _)| [*level, Profile::Auto].contains(&wanted))
            {
                let (module, flags, version) = (Default::default(), Default::default(), D3D11_SDK_VERSION);
                // SAFETY: the list of levels and the place for the result outlive the call.
                let create = |made| unsafe {
                    D3D11CreateDevice(None, driver, module, flags, Some(&[number]), version, made, None, None)
                };
                if let Ok(device) = make::<ID3D11Device>(create) {
                    // SAFETY: a getter with no arguments.
                    return Ok(Self { context: unsafe { device.GetImmediateContext() }?, device, level });
                }
            }
        }
        Err(format!("no Direct3D 11 device has feature level {wanted}").into())
    }

    pub fn is_level_9(&self) -> bool {
        matches!(self.level, Profile::Level9_1 | Profile::Level9_2 | Profile::Level9_3)
    }

    pub fn buffer(&self, bind: D3D11_BIND_FLAG, numbers: &[f32]) -> Result<ID3D11Buffer> {
        let desc = D3D11_BUFFER_DESC {
            ByteWidth: size_of_val(numbers).try_into()?,
            BindFlags: bind.0 as u32,
            ..Default::default()
        };
        let data = D3D11_SUBRESOURCE_DATA { pSysMem: numbers.as_ptr().cast(), ..Default::default() };
        // SAFETY: the numbers are as long as the buffer.
        make(|made| unsafe { self.device.CreateBuffer(&desc, Some(&data), made) })
    }

    /// Uploads an image. At level 9 its sides are resized to powers of two, since no other image can repeat there.
    pub fn image(&self, image: &shadecast_scene::Image) -> Result<ID3D11ShaderResourceView> {
        let mut pixels =
            image::RgbaImage::from_raw(image.width, image.height, image.rgba.clone()).ok_or("a broken image")?;
        let fit = |side: u32| if self.is_level_9() { side.next_power_of_two().min(2048) } else { side.min(8192) };
        let size = [image.width, image.height].map(fit);
        if size != [image.width, image.height] {
            pixels = image::imageops::resize(&pixels, size[0], size[1], image::imageops::Triangle);
        }
        let desc = texture_desc(size, DXGI_FORMAT_R8G8B8A8_UNORM_SRGB, D3D11_BIND_SHADER_RESOURCE);
        let data =
            D3D11_SUBRESOURCE_DATA { pSysMem: pixels.as_ptr().cast(), SysMemPitch: 4 * size[0], SysMemSlicePitch: 0 };
        // SAFETY: the pixels fill the texture, and the descriptors outlive the calls.
        unsafe {
            let texture = make(|made| self.device.CreateTexture2D(&desc, Some(&data), made))?;
            make(|made| self.device.CreateShaderResourceView(&texture, None, made))
        }
    }
}

/// A picture and its depth buffer.
pub struct Target {
    pub size: [u32; 2],
    pub color: ID3D11RenderTargetView,
    pub depth: ID3D11DepthStencilView,
    /// A view of the depth buffer for shaders, or `None` at level 9, which cannot read one.
    pub readable_depth: Option<ID3D11ShaderResourceView>,
    texture: ID3D11Texture2D,
}

impl Target {
    pub fn new(gpu: &Gpu, size: [u32; 2], srgb: bool) -> Result<Self> {
        let format = if srgb { DXGI_FORMAT_R8G8B8A8_UNORM_SRGB } else { DXGI_FORMAT_R8G8B8A8_UNORM };
        let desc = texture_desc(size, format, D3D11_BIND_RENDER_TARGET);
        // SAFETY: the descriptor outlives the call.
        let texture = make(|made| unsafe { gpu.device.CreateTexture2D(&desc, None, made) });
        Self::around(
            gpu,
            texture.map_err(|why| format!("cannot make a picture of {}x{}: {why}", size[0], size[1]))?,
            size,
        )
    }

    pub fn around(gpu: &Gpu, texture: ID3D11Texture2D, size: [u32; 2]) -> Result<Self> {
        let (stored, drawn, bind) = match gpu.is_level_9() {
            true => (DXGI_FORMAT_D24_UNORM_S8_UINT, DXGI_FORMAT_D24_UNORM_S8_UINT, D3D11_BIND_DEPTH_STENCIL),
            false => {
                (DXGI_FORMAT_R32_TYPELESS, DXGI_FORMAT_D32_FLOAT, D3D11_BIND_DEPTH_STENCIL | D3D11_BIND_SHADER_RESOURCE)
            }
        };
        let drawn = D3D11_DEPTH_STENCIL_VIEW_DESC {
            Format: drawn,
            ViewDimension: D3D11_DSV_DIMENSION_TEXTURE2D,
            ..Default::default()
        };
        let read = D3D11_SHADER_RESOURCE_VIEW_DESC {
            Format: DXGI_FORMAT_R32_FLOAT,
            ViewDimension: D3D11_SRV_DIMENSION_TEXTURE2D,
            Anonymous: D3D11_SHADER_RESOURCE_VIEW_DESC_0 {
                Texture2D: D3D11_TEX2D_SRV { MostDetailedMip: 0, MipLevels: 1 },
            },
        };
        let device = &gpu.device;
        // SAFETY: the descriptors outlive the calls.
        unsafe {
            let depths = make(|made| device.CreateTexture2D(&texture_desc(size, stored, bind), None, made))?;
            let readable = || make(|made| device.CreateShaderResourceView(&depths, Some(&read), made));
            Ok(Self {
                size,
                color: make(|made| device.CreateRenderTargetView(&texture, None, made))?,
                depth: make(|made| device.CreateDepthStencilView(&depths, Some(&drawn), made))?,
                readable_depth: (!gpu.is_level_9()).then(readable).transpose()?,
                texture,
            })
        }
    }

    /// Waits for the device, and reads the picture back.
    pub fn read(&self, gpu: &Gpu) -> Result<image::RgbaImage> {
        let (mut desc, mut mapped) = (D3D11_TEXTURE2D_DESC::default(), D3D11_MAPPED_SUBRESOURCE::default());
        // SAFETY: each pixel read is inside the texture, which stays mapped until the last is copied.
        unsafe {
            self.texture.GetDesc(&mut desc);
            (desc.Usage, desc.BindFlags, desc.CPUAccessFlags) =
                (D3D11_USAGE_STAGING, 0, D3D11_CPU_ACCESS_READ.0 as u32);
            let staging = make(|made| gpu.device.CreateTexture2D(&desc, None, made))?;
            gpu.context.CopyResource(&staging, &self.texture);
            gpu.context.Map(&staging, 0, D3D11_MAP_READ, 0, Some(&mut mapped))?;
            let pixel =
                |x: u32, y: u32| mapped.pData.byte_add((y * mapped.RowPitch + 4 * x) as usize).cast::<[u8; 4]>();
            let picture = image::RgbaImage::from_fn(desc.Width, desc.Height, |x, y| pixel(x, y).read().into());
            gpu.context.Unmap(&staging, 0);
            Ok(picture)
        }
    }
}
