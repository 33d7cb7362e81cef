//! Microsoft's HLSL compiler, which comes with Windows.

#![expect(unsafe_code, reason = "every Direct3D call is unsafe")]

use std::ffi::CString;

use windows::Win32::Graphics::Direct3D::Fxc::{
    D3DCOMPILE_OPTIMIZATION_LEVEL3, D3DCOMPILE_WARNINGS_ARE_ERRORS, D3DCompile,
};
use windows::Win32::Graphics::Direct3D::ID3DBlob;
use windows::core::PCSTR;

pub fn bytes(blob: &ID3DBlob) -> &[u8] {
    // SAFETY: a blob owns this many bytes for as long as it lives.
    unsafe { std::slice::from_raw_parts(blob.GetBufferPointer().cast(), blob.GetBufferSize()) }
}

/// Compiles HLSL, and returns the bytecode or the compiler's messages.
pub fn compile(source: &str, entry: &str, target: &str) -> Result<Vec<u8>, String> {
    let [entry, target] = [entry, target].map(|name| CString::new(name).unwrap_or_default());
    let [entry, target] = [&entry, &target].map(|name| PCSTR(name.as_ptr().cast()));
    let (mut code, mut messages) = (None, None);
    let (text, flags) = (source.as_ptr().cast(), D3DCOMPILE_OPTIMIZATION_LEVEL3 | D3DCOMPILE_WARNINGS_ARE_ERRORS);
    // SAFETY: the source has the length given, and both names end in a zero and outlive the call.
    let outcome = unsafe {
        D3DCompile(
            text,
            source.len(),
            PCSTR::null(),
            None,
            None,
            entry,
            target,
            flags,
            0,
            &mut code,
            Some(&mut messages),
        )
    };
    match (outcome, code, messages) {
        (Ok(()), Some(code), _) => Ok(bytes(&code).to_vec()),
        (_, _, Some(messages)) => Err(String::from_utf8_lossy(bytes(&messages)).trim_end_matches('\0').to_owned()),
        (outcome, ..) => Err(format!("the compiler failed: {outcome:?}")),
    }
}
