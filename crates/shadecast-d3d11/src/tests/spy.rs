//! Injects a device's failures into this thread, and records what the library asks of it.

use std::cell::RefCell;

use windows::Win32::Foundation::E_OUTOFMEMORY;
use windows::Win32::Graphics::Direct3D11::*;
use windows::Win32::Graphics::Dxgi::DXGI_ERROR_DEVICE_REMOVED;
use windows::core::HRESULT;

use super::bound_state::State;

pub struct Call {
    pub count: u32,
    pub indexed: bool,
    pub instances: Option<u32>,
    pub state: State,
}

#[derive(Default)]
pub struct Spy {
    /// Stands in for the driver's answer.
    pub shadow_support: Option<Option<bool>>,
    pub refuses: Option<fn(&D3D11_TEXTURE2D_DESC) -> bool>,
    /// The most bytes that it grants a buffer that shaders read.
    pub most_geometry_bytes: Option<u32>,
    pub lost: Option<ID3D11Device>,
    /// As level 9_1 does with a draw that it cannot make.
    pub skips_draws: bool,
    pub shaders: Vec<String>,
    pub textures: Vec<D3D11_TEXTURE2D_DESC>,
    /// Recorded only while this is set, since each keeps its device alive.
    pub calls: Option<Vec<Call>>,
}

thread_local! {
    // Never dropped: Direct3D objects must not be released while a thread is ending.
    static SPY: std::mem::ManuallyDrop<RefCell<Spy>> = Default::default();
}

pub fn with<T>(action: impl FnOnce(&mut Spy) -> T) -> T {
    SPY.with(|spy| action(&mut spy.borrow_mut()))
}

pub fn removed_reason(device: &ID3D11Device) -> windows::core::Result<()> {
    if with(|spy| spy.lost.as_ref() == Some(device)) { DXGI_ERROR_DEVICE_REMOVED.ok() } else { Ok(()) }
}

pub fn creating(desc: &D3D11_TEXTURE2D_DESC) -> Result<(), HRESULT> {
    with(|spy| {
        spy.textures.push(*desc);
        if spy.refuses.is_some_and(|refuses| refuses(desc)) { Err(E_OUTOFMEMORY) } else { Ok(()) }
    })
}

pub fn creating_buffer(desc: &D3D11_BUFFER_DESC) -> Result<(), HRESULT> {
    let most =
        with(|spy| spy.most_geometry_bytes).filter(|_| desc.BindFlags & D3D11_BIND_SHADER_RESOURCE.0 as u32 != 0);
    if most.is_some_and(|most| desc.ByteWidth > most) { Err(E_OUTOFMEMORY) } else { Ok(()) }
}

/// Whether the draw goes ahead. In every test, no draw may read what it writes.
pub fn drawing(context: &ID3D11DeviceContext, count: u32, indexed: bool, instances: Option<u32>) -> bool {
    let state = State::of(context);
    let outputs = state.outputs();
    assert!(!outputs.is_empty(), "a draw has no target");
    assert!(!state.inputs().iter().any(|input| outputs.contains(input)), "a texture is both input and output");
    with(|spy| {
        if let Some(calls) = &mut spy.calls {
            calls.push(Call { count, indexed, instances, state });
        }
        !spy.skips_draws
    })
}
