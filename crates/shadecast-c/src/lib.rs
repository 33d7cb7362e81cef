//! The C interface to `shadecast-d3d11`, as a DLL and a static library. On other systems than Windows it is empty.
//!
//! `include/shadecast.h` is its reference. `cargo xtask header` generates that from this crate, with the comments of
//! its public items, which are therefore written for C. The rules that all calls share are in `cbindgen.toml`.

// Every function runs inside `result.rs`'s guard, which turns errors and panics into an `HRESULT`. The host's memory
// is read in `memory.rs`. A pointer to one of the library's objects is a number that `objects.rs` looks up, so a stale
// one is refused and never followed. Settings go by their names, so a new one needs no C. Rust's borrow of `Bound`
// becomes a check at run time.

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
