//! The shader variants that ship as bytecode.

use shadecast_core::backend::{Kernel, Marks, ScreenKernel, Technique, Tier};

use crate::shaders;

/// The library's own shaders read the bias from a constant, so that one variant serves all.
const ANY_BIAS: &str = "shadecast_bias_kind";

pub struct Variant {
    /// The name by which the library looks the variant up.
    pub name: String,
    pub source: String,
    pub entry: &'static str,
    pub target: String,
}

impl Variant {
    /// A 64-bit FNV-1a hash of all that the compiler is given, which shows when bytecode is out of date.
    pub fn stamp(&self) -> [u8; 8] {
        let bytes = [&self.source, self.entry, &self.target].into_iter().flat_map(str::bytes);
        bytes
            .fold(0xcbf2_9ce4_8422_2325_u64, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3))
            .to_le_bytes()
    }
}

/// A shader's stage and entry point.
type Entry = (&'static str, &'static str);

#[derive(Default)]
struct Variants(Vec<Variant>);

impl Variants {
    /// Adds a variant whose source is `files`, joined in order. The shader model is appended to its name.
    fn add(&mut self, name: &str, (stage, entry): Entry, model: &str, files: &[&str], defines: &[(&str, &str)]) {
        let (name, target) = (format!("{name} {model}"), format!("{stage}_{model}"));
        self.0.push(Variant { name, source: shaders::source(files, defines), entry, target });
    }

    /// Adds pixel shaders whose source is wholly generated, each named after its entry point.
    fn add_generated(&mut self, entries: &[&'static str], files: &[&str]) {
        entries.iter().for_each(|entry| self.add(entry, ("ps", entry), "4_0", files, &[]));
    }

    fn add_casters(&mut self) {
        let (level_9, one, layered) = (("LEVEL_9", "1"), ("ONE_INSTANCE", "1"), ("LAYERED", "1"));
        let tinted = ("TINTED", "1");
        let kinds: [(_, _, &[_]); 4] = [
            ("single", "4_0_level_9_1", &[level_9, one]),
            ("instanced", "4_0_level_9_3", &[level_9]),
            ("tiled", "4_0", &[]),
            ("layered", "4_1", &[layered]),
        ];
        for (kind, model, defines) in kinds {
            self.add(&format!("{kind} opaque"), ("vs", "place"), model, &["place"], defines);
            let defines = [defines, &[("CUTOUT", "1")]].concat();
            self.add(&format!("{kind} cutout"), ("vs", "place"), model, &["place"], &defines);
            self.add(
                &format!("{kind} tinted"),
                ("vs", "place"),
                model,
                &["place"],
                &[&defines[..], &[tinted]].concat(),
            );
        }
        self.add("pick_layer", ("gs", "pick_layer"), "4_1", &["place"], &[layered]);
        self.add("pick_tinted_layer", ("gs", "pick_layer"), "4_1", &["place"], &[layered, ("CUTOUT", "1"), tinted]);
        for entry in ["cut_holes", "cut_tinted_holes"] {
            self.add(entry, ("ps", entry), "4_0_level_9_1", &["place"], &[level_9]);
        }
        self.add_generated(&["cut_tinted_holes", "mark_tinted", "absorb"], &["drawing", "mask", "glass"]);
        self.add_generated(&["cut_holes", "mark_rim", "outline_rim"], &["drawing", "mask", "cutouts"]);
    }

    fn add_silhouettes(&mut self) {
        self.add("judge", ("vs", "judge"), "4_0", &["lines"], &[]);
        self.add("draw_line", ("gs", "draw_line"), "4_0", &["lines"], &[]);
        self.add_generated(&["mark_silhouette", "outline_silhouette"], &["lines"]);
    }

    fn add_kernels(&mut self) {
        for entry in Kernel::ALL.map(Kernel::entry_point) {
            self.add(entry, ("cs", entry), "5_0", &["work", "jobs", "pose", "refit"], &[]);
        }
    }

    fn add_screen_pass(&mut self) {
        let files = [
            &["visibility_output", "shadecast", "screen_work", "screen", "summarise", "report"][..],
            &["pages", "counts", "depth", "resolve", "pixel", "tile_bounds", "tiles"],
            &["reproject", "recall", "classify", "hard", "history", "area", "denoise"],
        ];
        for kernel in ScreenKernel::ALL {
            for is_on in [false, true] {
                let (multisampled, glass) = (is_on && kernel.reads_samples(), is_on && kernel.depends_on_glass());
                let mut defines = shaders::defines(Tier::Level10_1, Technique::EXACT, ANY_BIAS, [false, glass, true]);
                defines.push(("MULTISAMPLED", if multisampled { "1" } else { "0" }));
                if !is_on || multisampled || glass {
                    let name = shaders::screen_name(kernel, multisampled, glass);
                    self.add(&name, ("cs", kernel.entry_point()), "5_0", &files.concat(), &defines);
                }
            }
        }
    }

    fn add_rectangles(&mut self) {
        for model in ["4_0_level_9_1", "4_0"] {
            self.add("cover", ("vs", "cover"), model, &["cover"], &[]);
        }
        self.add("cover_tile", ("vs", "cover_tile"), "4_0", &["cover"], &[]);
        self.add("trial", ("ps", "compare"), "4_0_level_9_1", &["trial"], &[]);
        self.add_generated(&["copy_depth", "copy_marks", "clear_marks", "mark_zone"], &["drawing", "source", "blit"]);
    }

    fn add_depth_passes(&mut self) {
        self.add("first_sample", ("ps", "first_sample"), "4_1", &["samples"], &[]);
        self.add_generated(&["summarise"], &["helpers", "source", "screen", "summarise"]);
        let mut add_blur = |name: &str, entry, (tier, model), technique, glass| {
            let defines = shaders::defines(tier, technique, ANY_BIAS, [true, glass, false]);
            self.add(name, ("ps", entry), model, &["shadecast", "source", "screen", "blur"], &defines);
        };
        let levels = [(Tier::Level10_0, "4_0"), (Tier::Level10_1, "4_1")];
        for entry in ["blur_across", "blur_down"] {
            add_blur(entry, entry, levels[0], Technique::ALL[0], false);
        }
        for level @ (tier, _) in levels {
            for &technique in Technique::ALL.iter().filter(|it| it.shader.is_some() && it.needs <= tier) {
                add_blur(&format!("shade {}", technique.filter), "shade", level, technique, false);
                // The marks of edges leave no room for a colour map.
                if technique.marks != Some(Marks::Edges) {
                    add_blur(&format!("shade {} glass", technique.filter), "shade", level, technique, true);
                }
            }
        }
    }
}

pub fn variants() -> Vec<Variant> {
    let mut all = Variants::default();
    all.add_casters();
    all.add_silhouettes();
    all.add_rectangles();
    all.add_depth_passes();
    all.add_kernels();
    all.add_screen_pass();
    all.0
}
