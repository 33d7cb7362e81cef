//! Runs on every system, since it needs no compiler.

#[path = "../src/shaders.rs"]
mod shaders;
#[path = "../examples/build_shaders/variants.rs"]
mod variants;

#[test]
fn the_bytecode_was_built_from_the_present_hlsl() {
    let (variants, built): (_, Vec<_>) = (variants::variants(), shaders::archive().collect());
    assert_eq!(variants.len(), built.len(), "run `cargo xtask shaders`");
    for (variant, [name, stamp, bytecode]) in variants.iter().zip(built) {
        let is_fresh = name == variant.name.as_bytes() && stamp == variant.stamp() && bytecode.starts_with(b"DXBC");
        assert!(is_fresh, "`{}` is stale: run `cargo xtask shaders`", variant.name);
    }
}
