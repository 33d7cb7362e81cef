//! Fuzzes the PLY reader.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| shadecast_fuzz::load(bytes, "model.ply"));
