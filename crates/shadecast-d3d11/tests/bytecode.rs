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
    assert!(names.contains(&"shadecast_screen_visibility") && names.contains(&"shadecast_trace"));
    for name in names.into_iter().chain(macros) {
        assert!(name.to_lowercase().starts_with("shadecast"), "{name}");
    }

    let registers: BTreeSet<_> = source.split("register(").skip(1).filter_map(|rest| rest.split(')').next()).collect();
    assert_eq!(registers, BTreeSet::from(["b12", "b13", "t7", "t8", "t9", "t10", "t11", "t12", "s7", "s8"]));
}

/// Stages link by register and not by name. A generated pixel shader has its one value in register 0, or a tint's
/// three from there on, before the position. So every hand-written stage must put them there.
#[test]
fn every_signature_has_its_own_value_before_the_position() {
    let bytes = include_bytes!("../src/shaders.bin");
    let word = |at: usize| u32::from_le_bytes(bytes[at..at + 4].try_into().unwrap()) as usize;
    let mut checked = 0;
    for shader in (0..bytes.len()).filter(|at| bytes[*at..].starts_with(b"DXBC")) {
        let chunks = (0..word(shader + 28)).map(|index| shader + word(shader + 32 + 4 * index));
        for signature in chunks.filter(|at| matches!(&bytes[*at..*at + 4], b"ISGN" | b"OSGN")).map(|at| at + 8) {
            // An element has six words: the first locates its name, the second is its index, the fifth its register.
            let register_of = |name: &[u8], index: usize| {
                let mut elements = (0..word(signature)).map(|index| signature + 8 + 24 * index);
                let found =
                    elements.find(|at| bytes[signature + word(*at)..].starts_with(name) && word(at + 4) == index);
                found.map(|at| word(at + 16))
            };
            let values: Vec<_> = [0, 2, 3].into_iter().filter_map(|index| register_of(b"LOC\0", index)).collect();
            if let Some(position) = register_of(b"SV_Position\0", 0).filter(|_| !values.is_empty()) {
                assert_eq!(values, Vec::from_iter(0..position), "the shader at byte {shader}");
                checked += 1;
            }
        }
    }
    assert!(checked > 10, "only {checked} signatures were found");
}
