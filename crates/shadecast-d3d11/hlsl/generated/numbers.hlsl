// Generated from shadecast's `lookup/numbers.wgsl` by `cargo xtask shaders`. Do not edit.
