//! Runs on every system, since it needs no compiler.

#[path = "../src/shaders.rs"]
mod shaders;
#[path = "../examples/build_shaders/variants.rs"]
mod variants;

use std::collections::BTreeSet;

#[test]
fn the_bytecode_was_built_from_the_present_hlsl() {
    let (variants, built): (_, Vec<_>) = (variants::variants(), shaders::archive().collect());
    assert_eq!(variants.len(), built.len(), "run `cargo xtask shaders`");
    for (variant, [name, stamp, bytecode]) in variants.iter().zip(built) {
        let is_fresh = name == variant.name.as_bytes() && stamp == variant.stamp() && bytecode.starts_with(b"DXBC");
        assert!(is_fresh, "`{}` is stale: run `cargo xtask shaders`", variant.name);
    }
}

#[test]
fn what_hosts_include_keeps_to_its_prefix_and_its_registers() {
    let source = shaders::source(&["shadecast"], &[]);
    let is_in_word = |letter: char| letter.is_alphanumeric() || letter == '_';
    // A declaration starts in the first column, and its name is the last word before any of these.
    let declarations = source.lines().filter(|line| line.starts_with(char::is_alphabetic));
    let heads = declarations.filter_map(|line| line.split(['(', '{', ':', '=']).next());
    let macros = source.lines().filter_map(|line| line.strip_prefix("#define ")?.split(' ').next());
    let names: Vec<_> = heads.filter_map(|head| head.trim_end().rsplit(|letter| !is_in_word(letter)).next()).collect();
    assert!(names.contains(&"shadecast_smooth_visibility") && names.contains(&"shadecast_is_blocked"));
    for name in names.into_iter().chain(macros) {
        assert!(name.to_lowercase().starts_with("shadecast"), "{name}");
    }

    let registers: BTreeSet<_> = source.split("register(").skip(1).filter_map(|rest| rest.split(')').next()).collect();
    assert_eq!(registers, BTreeSet::from(["b12", "b13", "t7", "t8", "t9", "t10", "t11", "t12", "s7", "s8"]));
}
