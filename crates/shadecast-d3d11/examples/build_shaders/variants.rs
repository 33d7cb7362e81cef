//! The shader variants that ship as bytecode.

use crate::shaders;

pub struct Variant {
    /// What the library asks for it by.
    pub name: String,
    pub source: String,
    pub entry: &'static str,
    pub target: String,
}

impl Variant {
    /// Changes with anything that the compiler is given (the 64-bit FNV-1a hash).
    pub fn stamp(&self) -> [u8; 8] {
        let bytes = [&self.source, self.entry, &self.target].into_iter().flat_map(str::bytes);
        bytes
            .fold(0xcbf2_9ce4_8422_2325_u64, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3))
            .to_le_bytes()
    }
}

pub fn variants() -> Vec<Variant> {
    let mut all = Vec::new();
    let mut add = |name: &str, file, (stage, entry), model, defines: &[(&str, &str)]| {
        let (name, target) = (format!("{name} {model}"), format!("{stage}_{model}"));
        all.push(Variant { name, source: shaders::source(file, defines), entry, target });
    };
    let (level_9, one, layered) = (("LEVEL_9", "1"), ("ONE_INSTANCE", "1"), ("LAYERED", "1"));
    let casters: [(_, _, &[_]); 4] = [
        ("single", "4_0_level_9_1", &[level_9, one]),
        ("instanced", "4_0_level_9_3", &[level_9]),
        ("tiled", "4_0", &[]),
        ("layered", "4_1", &[layered]),
    ];
    for (kind, model, defines) in casters {
        add(&format!("{kind} opaque"), "casters.hlsl", ("vs", "place"), model, defines);
        let defines = [defines, &[("CUTOUT", "1")]].concat();
        add(&format!("{kind} cutout"), "casters.hlsl", ("vs", "place"), model, &defines);
    }
    for model in ["4_0_level_9_1", "4_0"] {
        add("cut holes", "casters.hlsl", ("ps", "cut_holes"), model, &[]);
        add("cover", "blit.hlsl", ("vs", "cover"), model, &[]);
    }
    add("trial", "trial.hlsl", ("ps", "compare"), "4_0_level_9_1", &[]);
    add("copy depth", "blit.hlsl", ("ps", "copy_depth"), "4_0", &[]);
    add("summarise", "summarise.hlsl", ("ps", "summarise"), "4_0", &[]);
    add("first sample", "blit.hlsl", ("ps", "first_sample"), "4_1", &[("MULTISAMPLED", "1")]);
    add("pick layer", "casters.hlsl", ("gs", "pick_layer"), "4_1", &[layered]);
    add("clear marks", "blit.hlsl", ("ps", "clear_marks"), "4_1", &[]);
    add("copy marks", "blit.hlsl", ("ps", "copy_marks"), "4_1", &[]);
    add("mark cutout", "casters.hlsl", ("ps", "mark_outline"), "4_1", &[]);
    add("judge edge", "silhouettes.hlsl", ("vs", "judge"), "4_1", &[]);
    add("draw edge", "silhouettes.hlsl", ("gs", "draw_line"), "4_1", &[]);
    add("mark edge", "silhouettes.hlsl", ("ps", "mark_outline"), "4_1", &[]);
    add("blur", "blur.hlsl", ("ps", "blur"), "4_0", &[("SHADECAST_LEVEL", "100"), ("SHADECAST_FILTER", "0")]);
    let filters = ["point", "linear", "pcf", "edge", "soft"];
    for (level, model, filters) in [("100", "4_0", &filters[..3]), ("101", "4_1", &filters[..])] {
        for filter in filters {
            let define = format!("SHADECAST_{}", filter.to_uppercase());
            let defines = [("SHADECAST_LEVEL", level), ("SHADECAST_FILTER", &define)];
            add(&format!("shade {filter}"), "blur.hlsl", ("ps", "shade"), model, &defines);
        }
    }
    all
}
