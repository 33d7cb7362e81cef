//! The HLSL files, and the bytecode that `cargo xtask shaders` builds from them.

use shadecast_core::backend::{ScreenKernel, Technique, Tier};

macro_rules! files {
    ($($folder:literal: $($name:literal)*;)*) => {
        [$($(($name, include_str!(concat!("../hlsl/", $folder, $name, ".hlsl")))),*),*]
    };
}

/// The hand-written files, by name. No two files share one, in any folder.
const BY_HAND: &[(&str, &str)] = &files! {
    "": "shadecast";
    "lookup/": "bindings" "level9" "reads" "switches" "varyings";
    "passes/": "cover" "drawing" "lines" "mask" "place" "samples" "screen_work" "source" "trial" "visibility_output" "work";
};
const GENERATED: &[(&str, &str)] = &include!("../hlsl/generated/files.in");

/// The defines that pick a variant of `shadecast.hlsl`. `bias` is the value of `SHADECAST_BIAS`.
pub fn defines(
    tier: Tier,
    technique: Technique,
    bias: &'static str,
    [blurs, glass, screen]: [bool; 3],
) -> Vec<(&'static str, &'static str)> {
    let level = match tier {
        Tier::Level9_1 | Tier::Level9_3 => "90",
        Tier::Level10_0 => "100",
        Tier::Level10_1 => "101",
    };
    let (_, filter) = technique.shader.expect("a technique that hosts can include");
    let switches = [("SHADECAST_BLUR", blurs), ("SHADECAST_GLASS", glass), ("SHADECAST_SCREEN", screen)];
    let choices = [("SHADECAST_LEVEL", level), ("SHADECAST_FILTER", filter), ("SHADECAST_BIAS", bias)];
    [choices, switches.map(|(name, is_on)| (name, if is_on { "1" } else { "0" }))].concat()
}

/// The name of a kernel's variant for a depth buffer and a scene. Most kernels have one for all.
pub fn screen_name(kernel: ScreenKernel, is_multisampled: bool, has_glass: bool) -> String {
    let variant = match () {
        () if is_multisampled && kernel.reads_samples() => " multisampled",
        () if has_glass && kernel.depends_on_glass() => " glass",
        () => "",
    };
    format!("{}{variant}", kernel.entry_point())
}

/// These files after these defines, with their includes filled in.
pub fn source(names: &[&str], defines: &[(&str, &str)]) -> String {
    let mut whole: String = defines.iter().map(|(name, value)| format!("#define {name} {value}\n")).collect();
    for name in names {
        let (_, text) = BY_HAND.iter().chain(GENERATED).find(|(known, _)| known == name).expect("a listed file");
        for line in text.lines() {
            let included = line.strip_prefix("#include \"").and_then(|path| path.strip_suffix(".hlsl\""));
            match included.and_then(|path| path.rsplit('/').next()) {
                Some(name) => whole += &source(&[name], &[]),
                None => whole.extend([line, "\n"]),
            }
        }
    }
    whole
}

/// Each variant's name, the stamp of what it was compiled from, and its bytecode. In the file, each of the three
/// follows its length in four bytes.
pub fn archive() -> impl Iterator<Item = [&'static [u8]; 3]> {
    let mut rest: &[u8] = include_bytes!("shaders.bin");
    let mut field = move || {
        let (length, after) = rest.split_first_chunk()?;
        let bytes;
        (bytes, rest) = after.split_at_checked(u32::from_le_bytes(*length) as usize)?;
        Some(bytes)
    };
    std::iter::from_fn(move || Some([field()?, field()?, field()?]))
}
