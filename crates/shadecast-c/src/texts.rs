//! Keeps the text that hosts hold pointers to.

use std::collections::{HashMap, HashSet};
use std::ffi::{CString, c_char};

use windows::Win32::Graphics::Direct3D::D3D_SHADER_MACRO;

/// Converts text for C. Zero bytes are left out, since they would cut it short.
pub(crate) fn c_string(text: &str) -> CString {
    CString::new(text.replace('\0', "")).unwrap_or_default()
}

/// Each text is kept once, however often it is asked for.
#[derive(Default)]
pub(crate) struct Texts {
    strings: HashSet<CString>,
    /// `D3D_SHADER_MACRO`s as addresses, since pointers cannot move to another thread.
    macros: HashMap<Vec<(&'static str, &'static str)>, Vec<[usize; 2]>>,
}

impl Texts {
    pub fn keep(&mut self, text: impl ToString) -> *const c_char {
        let text = c_string(&text.to_string());
        if !self.strings.contains(&text) {
            self.strings.insert(text.clone());
        }
        self.strings.get(&text).map_or(c"".as_ptr(), |kept| kept.as_ptr())
    }

    /// Keeps a list of macros, and ends it in a pair of nulls, as `D3DCompile` wants.
    pub fn keep_macros(&mut self, defines: Vec<(&'static str, &'static str)>) -> *const D3D_SHADER_MACRO {
        let pairs = defines.iter().map(|(name, value)| [name, value].map(|text| self.keep(text).expose_provenance()));
        let list = pairs.chain([[0; 2]]).collect();
        self.macros.entry(defines).or_insert(list).as_ptr().cast()
    }
}
