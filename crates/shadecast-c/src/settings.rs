//! Settings go by their names, so that a new one needs nothing here.

use std::ffi::{CString, c_char};
use std::mem::MaybeUninit;
use std::sync::LazyLock;
use std::time::Duration;

use shadecast_d3d11::{Governor, Preset, Settings};
use windows::Win32::Graphics::Dxgi::DXGI_ERROR_NOT_FOUND;
use windows::core::HRESULT;

use crate::memory::{fill, growable, output, text};
use crate::result::{Failure, Result, guard};
use crate::shadows::{ShadecastShadows, State, with_state};
use crate::texts::c_string;

/// The state behind presets and the governor, which the back end leaves to its host.
#[derive(Clone)]
pub(crate) struct Quality {
    /// The settings that the host asked for, before the preset caps them.
    asked: Settings,
    pub preset: Preset,
    /// The target frame time, and the governor that holds it.
    governor: Option<(Duration, Governor)>,
}

impl Quality {
    pub fn new(asked: Settings) -> Self {
        Self { asked, preset: Preset::High, governor: None }
    }
}

/// Applies a change to the settings or the preset, and keeps it only if the back end accepts the result.
fn change(state: &mut State, change: impl FnOnce(&mut Quality) -> Result) -> Result {
    let mut quality = state.quality.clone();
    change(&mut quality)?;
    state.edit()?.set_settings(quality.asked.limited_to(quality.preset))?;
    state.quality = quality;
    Ok(())
}

/// Describes one setting, for a menu or a console. Its text is valid for as long as the library is loaded.
#[repr(C)]
pub struct ShadecastSettingInfo {
    /// The structure's `sizeof`.
    pub struct_size: u32,
    /// The library sets it to 0.
    pub reserved: u32,
    /// The setting's name, such as "map-size".
    pub name: *const c_char,
    /// The values that it takes, such as "auto|TEXELS". Capitals stand for a number.
    pub values: *const c_char,
    /// What it does, with its unit and default.
    pub help: *const c_char,
}
growable!(ShadecastSettingInfo, help);

/// Describes setting number `index`, from 0. Past the last it gives DXGI_ERROR_NOT_FOUND.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shadecast_enum_settings(index: u32, info: *mut ShadecastSettingInfo) -> HRESULT {
    static FIELDS: LazyLock<Vec<[CString; 3]>> = LazyLock::new(|| {
        Settings::FIELDS.iter().map(|field| [field.name, field.values, field.help].map(c_string)).collect()
    });
    let describe = || {
        let past = || Failure::new(DXGI_ERROR_NOT_FOUND, format!("there are {} settings", FIELDS.len()));
        let [name, values, help] = FIELDS.get(index as usize).ok_or_else(past)?.each_ref().map(|text| text.as_ptr());
        Ok(ShadecastSettingInfo { struct_size: 0, reserved: 0, name, values, help })
    };
    // SAFETY: the header asks for a structure of the size that it states.
    guard(|| unsafe { fill(info, "info", describe) })
}

/// Changes one setting, such as "filter" to "linear", or "map-size" to "1024". After a change, everything is lit until
/// the next `shadecast_prepare`, and the shader key may differ.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shadecast_set_setting(
    shadows: *mut ShadecastShadows,
    name: *const c_char,
    value: *const c_char,
) -> HRESULT {
    with_state(shadows, |state| {
        // SAFETY: the header asks for text that ends in a zero.
        let (name, value) = unsafe { (text(name, "name")?, text(value, "value")?) };
        change(state, |quality| Ok(quality.asked.set(&name, &value)?))
    })
}

/// One setting as it was asked for. `shadecast_get_info` and the notices say what is in use.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shadecast_get_setting(
    shadows: *mut ShadecastShadows,
    name: *const c_char,
    value: Option<&mut MaybeUninit<*const c_char>>,
) -> HRESULT {
    with_state(shadows, |state| {
        // SAFETY: the header asks for text that ends in a zero.
        let (name, place) = (unsafe { text(name, "name") }?, output(value, "value")?);
        let Some(value) = state.quality.asked.get(&name) else {
            // Setting an unknown name gives the error that suggests the nearest known one.
            return Ok(Settings::default().set(&name, "")?);
        };
        place.write(state.texts.keep(value));
        Ok(())
    })
}

/// Replaces all settings with those in the text of a settings file, which is TOML: "filter = 'soft'\nmap-size = 1024".
/// Settings that the text leaves out get their defaults.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shadecast_set_settings(shadows: *mut ShadecastShadows, settings: *const c_char) -> HRESULT {
    with_state(shadows, |state| {
        // SAFETY: the header asks for text that ends in a zero.
        let settings = unsafe { text(settings, "settings") }?;
        change(state, |quality| {
            quality.asked = Settings::from_toml(&settings)?;
            Ok(())
        })
    })
}

/// All settings as they were asked for, as the text of a settings file.
#[unsafe(no_mangle)]
pub extern "C" fn shadecast_get_settings(
    shadows: *mut ShadecastShadows,
    settings: Option<&mut MaybeUninit<*const c_char>>,
) -> HRESULT {
    with_state(shadows, |state| {
        output(settings, "settings")?.write(state.texts.keep(state.quality.asked.to_toml()));
        Ok(())
    })
}

/// Caps what the settings may cost, without changing them: "low", "medium", or "high", which is the default and no cap.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shadecast_set_preset(shadows: *mut ShadecastShadows, preset: *const c_char) -> HRESULT {
    with_state(shadows, |state| {
        // SAFETY: the header asks for text that ends in a zero.
        let preset = unsafe { text(preset, "preset") }?;
        change(state, |quality| {
            (quality.preset, quality.governor) = (preset.parse()?, None);
            Ok(())
        })
    })
}

/// Steps between the presets to hold a frame time. Call it once a frame, before `shadecast_prepare`, with the time that
/// the last frame's work took, without any wait for the display. Both times are in seconds.
///
/// It steps down when the median of 31 frames is over the target, and up when that would leave a tenth of the target
/// free. It starts from "high", and does so again with a new target or after `shadecast_set_preset`.
#[unsafe(no_mangle)]
pub extern "C" fn shadecast_govern(shadows: *mut ShadecastShadows, target_time: f32, frame_time: f32) -> HRESULT {
    let duration = |seconds: f32, name| {
        let refusal = |_| Failure::invalid(format!("`{name}` is {seconds}, which is not a time in seconds"));
        Duration::try_from_secs_f32(seconds).map_err(refusal)
    };
    with_state(shadows, |state| {
        let (target, frame) = (duration(target_time, "target_time")?, duration(frame_time, "frame_time")?);
        change(state, |quality| {
            quality.governor.take_if(|(old_target, _)| *old_target != target);
            let (_, governor) = quality.governor.get_or_insert_with(|| (target, Governor::new(target)));
            governor.observe(frame);
            quality.preset = governor.preset();
            Ok(())
        })
    })
}
