//! A window on the classic scene, with the cube turning.

#![expect(unsafe_code, reason = "every Win32 and Direct3D call is unsafe")]

use std::time::{Duration, Instant};

use glam::DMat4;
use shadecast_d3d11::{Depth, Error, Filter, Profile, Settings};
use windows::Win32::Foundation::{HWND, LPARAM, LRESULT, RECT, WPARAM};
use windows::Win32::Graphics::Dxgi::Common::*;
use windows::Win32::Graphics::Dxgi::*;
use windows::Win32::System::LibraryLoader::GetModuleHandleW;
use windows::Win32::UI::WindowsAndMessaging::*;
use windows::core::{HSTRING, Interface, w};

use crate::host::{Gpu, Pass, Renderer, Result, Stage, Target};

const KEYS: &str = "S smoothing, M map size, D depth, L feature level, X lose the device, Esc quit";
const ESCAPE: u8 = 0x1b;
const CUBE: usize = 1;

/// The objects that must be made again after a device is lost.
struct Screen {
    renderer: Renderer,
    chain: IDXGISwapChain,
    target: Option<Target>,
}

impl Screen {
    fn new(window: HWND, gpu: Gpu, stage: &Stage) -> Result<Self> {
        let desc = DXGI_SWAP_CHAIN_DESC {
            BufferDesc: DXGI_MODE_DESC {
                Width: 8,
                Height: 8,
                Format: DXGI_FORMAT_R8G8B8A8_UNORM_SRGB,
                ..Default::default()
            },
            SampleDesc: DXGI_SAMPLE_DESC { Count: 1, Quality: 0 },
            BufferUsage: DXGI_USAGE_RENDER_TARGET_OUTPUT,
            BufferCount: 1,
            OutputWindow: window,
            Windowed: true.into(),
            ..Default::default()
        };
        let mut chain = None;
        // SAFETY: the window is alive, and the descriptor outlives the call.
        unsafe {
            let factory: IDXGIFactory = gpu.device.cast::<IDXGIDevice>()?.GetAdapter()?.GetParent()?;
            factory.CreateSwapChain(&gpu.device, &desc, &mut chain).ok()?;
        }
        Ok(Self { renderer: Renderer::new(gpu, &stage.scene)?, chain: chain.ok_or("no swap chain")?, target: None })
    }

    fn show(&mut self, stage: &mut Stage, size: [u32; 2]) -> Result {
        let target = match self.target.take().filter(|target| target.size == size) {
            Some(target) => target,
            // SAFETY: the old target is dropped and unbound, so nothing refers to the old buffers.
            None => unsafe {
                self.renderer.gpu.context.ClearState();
                self.chain.ResizeBuffers(0, size[0], size[1], DXGI_FORMAT_UNKNOWN, Default::default())?;
                Target::around(&self.renderer.gpu, self.chain.GetBuffer(0)?, size)?
            },
        };
        self.renderer.draw(stage, self.target.insert(target), Pass::Color)?;
        // SAFETY: takes no pointers.
        Ok(unsafe { self.chain.Present(1, Default::default()) }.ok()?)
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        // SAFETY: takes no pointers. Unbound, the swap chain can go, and the window can take another.
        unsafe { self.renderer.gpu.context.ClearState() }
    }
}

fn is_device_loss(error: &(dyn std::error::Error + 'static)) -> bool {
    let code = error.downcast_ref::<windows::core::Error>().map(windows::core::Error::code);
    error.downcast_ref() == Some(&Error::DeviceLost)
        || matches!(code, Some(DXGI_ERROR_DEVICE_REMOVED | DXGI_ERROR_DEVICE_RESET))
}

/// The item after `current`, or the first.
fn after<T: Copy + PartialEq>(items: &[T], current: T) -> T {
    items[items.iter().position(|item| *item == current).map_or(0, |index| (index + 1) % items.len())]
}

pub fn run() -> Result {
    let (window, gpu, mut settings) = (open_window()?, Gpu::open(Profile::Auto)?, Settings::default());
    (settings.filter, settings.map_size) = (Filter::Linear, Some(1024));
    let levels: Vec<_> = Gpu::LEVELS.iter().map(|(level, _)| *level).skip_while(|level| *level != gpu.level).collect();
    let mut stage = Stage::new(&gpu, shadecast_scene::demo("classic")?, settings.clone())?;
    let (mut level, mut screen) = (gpu.level, Some(Screen::new(window, gpu, &stage)?));
    let (start, resting, mut title) = (Instant::now(), stage.scene.instances[CUBE].world_from_mesh, String::new());

    while let Some(keys) = pressed_keys() {
        for key in keys {
            match key {
                b'S' => settings.filter = after(&[Filter::Linear, Filter::Point], settings.filter),
                b'M' => settings.map_size = after(&[256, 512, 1024, 2048].map(Some), settings.map_size),
                b'D' => {
                    settings.depth = after(&[Depth::Auto, Depth::Bits16, Depth::Bits24, Depth::Bits32], settings.depth)
                }
                b'L' => (level, screen) = (after(&levels, level), None),
                b'X' => screen = None,
                ESCAPE => return Ok(()),
                _ => {}
            }
        }
        let size = client_size(window)?;
        if size.contains(&0) {
            std::thread::sleep(Duration::from_millis(50));
            continue;
        }
        let mut frame = || -> Result {
            if screen.is_none() {
                let gpu = Gpu::open(level)?;
                stage.shadows.rebuild(&gpu.device)?;
                screen = Some(Screen::new(window, gpu, &stage)?);
            }
            stage.shadows.set_settings(settings.clone())?;
            stage.place(CUBE, resting * DMat4::from_rotation_y(0.5 * start.elapsed().as_secs_f64()))?;
            screen.as_mut().map_or(Ok(()), |screen| screen.show(&mut stage, size))
        };
        match frame() {
            Err(error) if is_device_loss(&*error) => screen = None,
            outcome => outcome?,
        }

        let (filter, depth, texels) = (stage.shadows.filter(), stage.shadows.depth(), settings.map_size.unwrap_or(0));
        let state = format!("shadecast: level {level}, {filter}, {texels} texels, {depth} bits ({KEYS})");
        if state != title {
            title = state;
            println!("{title}");
            // SAFETY: the text outlives the call.
            unsafe { SetWindowTextW(window, &HSTRING::from(&title)) }?;
        }
    }
    Ok(())
}

extern "system" fn handle(window: HWND, message: u32, word: WPARAM, long: LPARAM) -> LRESULT {
    // SAFETY: the system gives a live window, and the arguments that go with the message.
    unsafe {
        if message == WM_CLOSE {
            PostQuitMessage(0);
            return LRESULT(0);
        }
        DefWindowProcW(window, message, word, long)
    }
}

fn open_window() -> Result<HWND> {
    let (name, style, any) = (w!("shadecast"), WS_OVERLAPPEDWINDOW | WS_VISIBLE, CW_USEDEFAULT);
    // SAFETY: the name is static, and the class outlives the call that registers it.
    unsafe {
        let (module, cursor) = (GetModuleHandleW(None)?.into(), LoadCursorW(None, IDC_ARROW)?);
        let class = WNDCLASSW {
            lpfnWndProc: Some(handle),
            hInstance: module,
            hCursor: cursor,
            lpszClassName: name,
            ..Default::default()
        };
        RegisterClassW(&class);
        Ok(CreateWindowExW(Default::default(), name, name, style, any, any, 960, 600, None, None, Some(module), None)?)
    }
}

/// Handles the waiting messages. `None` once the window is closed.
fn pressed_keys() -> Option<Vec<u8>> {
    let (mut message, mut keys) = (MSG::default(), Vec::new());
    // SAFETY: the message outlives both calls.
    unsafe {
        while PeekMessageW(&mut message, None, 0, 0, PM_REMOVE).as_bool() {
            match message.message {
                WM_QUIT => return None,
                WM_KEYDOWN => keys.push(message.wParam.0 as u8),
                _ => {}
            }
            DispatchMessageW(&message);
        }
    }
    Some(keys)
}

fn client_size(window: HWND) -> Result<[u32; 2]> {
    let mut area = RECT::default();
    // SAFETY: the window is alive, and the rectangle outlives the call.
    unsafe { GetClientRect(window, &mut area) }?;
    Ok([area.right, area.bottom].map(|side| side.max(0) as u32))
}
