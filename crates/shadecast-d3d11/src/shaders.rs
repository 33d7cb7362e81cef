//! The HLSL files, and the bytecode that `cargo xtask shaders` builds from them.

macro_rules! files {
    ($($path:literal),* $(,)?) => {
        [$(($path, include_str!(concat!("../hlsl/", $path)))),*]
    };
}

const FILES: &[(&str, &str)] = &files![
    "shadecast.hlsl",
    "lookup/bindings.hlsl",
    "lookup/blurred.hlsl",
    "lookup/edge.hlsl",
    "lookup/filters.hlsl",
    "lookup/level9.hlsl",
    "lookup/pcf.hlsl",
    "lookup/soft.hlsl",
    "lookup/surface.hlsl",
    "lookup/view.hlsl",
    "lookup/visibility.hlsl",
    "passes/blit.hlsl",
    "passes/blur.hlsl",
    "passes/casters.hlsl",
    "passes/instance.hlsl",
    "passes/screen.hlsl",
    "passes/silhouettes.hlsl",
    "passes/summarise.hlsl",
    "passes/trial.hlsl",
];

/// A file after these defines, with its includes filled in. No two files share a name.
pub fn source(name: &str, defines: &[(&str, &str)]) -> String {
    let file_name = |path: &'static str| path.rsplit('/').next();
    let (_, text) = FILES.iter().find(|(path, _)| file_name(path) == name.rsplit('/').next()).expect("a listed file");
    let mut whole: String = defines.iter().map(|(name, value)| format!("#define {name} {value}\n")).collect();
    for line in text.lines() {
        match line.strip_prefix("#include ") {
            Some(path) => whole += &source(path.trim_matches('"'), &[]),
            None => whole.extend([line, "\n"]),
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
