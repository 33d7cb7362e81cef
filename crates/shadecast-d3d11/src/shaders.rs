//! The HLSL files, and the bytecode that `cargo xtask shaders` builds from them.

macro_rules! files {
    ($($folder:literal: $($name:literal)*;)*) => {
        [$($(($name, include_str!(concat!("../hlsl/", $folder, $name, ".hlsl")))),*),*]
    };
}

/// By name. No two files share one.
const FILES: &[(&str, &str)] = &files! {
    "": "shadecast";
    "lookup/": "bindings" "level9" "reads" "switches" "varyings";
    "passes/": "cover" "drawing" "lines" "mask" "place" "samples" "screen_work" "source" "trial" "work";
    "generated/":
        "bias" "blit" "blur" "blurred" "cascades" "caster" "classic_bias" "color_map" "cutout" "cutouts"
        "edge" "edge_record" "exact" "glass" "globals" "helpers" "instance" "jobs" "light" "linear"
        "marks" "no_color_map" "node" "pcf" "plane" "pose" "quad" "ray" "receiver" "refit" "screen" "self_hit" "sharp"
        "silhouettes" "soft" "stack" "summarise" "tile" "trace" "triangle" "view" "visibility"
        "inline" "packet" "steps" "surface" "tally" "terminator" "volume" "walk" "visibility_buffer"
        "no_visibility_buffer" "antialias" "area" "batch" "classify" "history" "lists" "pixel" "resolve" "tile_bounds" "tiles";
};

/// These files after these defines, with their includes filled in.
pub fn source(names: &[&str], defines: &[(&str, &str)]) -> String {
    let mut whole: String = defines.iter().map(|(name, value)| format!("#define {name} {value}\n")).collect();
    for name in names {
        let (_, text) = FILES.iter().find(|(known, _)| known == name).expect("a listed file");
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
