//! The C interface to `shadecast-d3d11`, as a DLL and a static library. On other systems than Windows it is empty.
//!
//! `include/shadecast.h` is its reference. `cargo xtask header` generates that from this crate, with the comments of
//! its public items, which are therefore written for C. The rules that all calls share are in `cbindgen.toml`.

#![cfg(windows)]
#![expect(unsafe_code, reason = "every function has a fixed symbol, and most read through a C caller's pointers")]

mod com;
mod handles;
mod memory;
mod mesh_desc;
mod objects;
mod texts;

// The header lists functions in the order of these modules. The blank lines keep rustfmt from sorting them.
mod shadows;

mod result;

mod settings;

mod masks;
mod meshes;

mod casters;
mod lights;

mod frame;

mod binding;
mod reports;
