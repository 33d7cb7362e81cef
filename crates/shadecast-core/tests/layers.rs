//! Imports go one way. Core's modules form layers, and each uses only those in layers below its own. In the back ends
//! and the Bevy plugin, no files import each other in a circle.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::fs;
use std::path::Path;

/// From the bottom up.
const LAYERS: &[&[&str]] = &[
    &["layer_bits", "math", "shared", "texel", "text"],
    &["error"],
    &["camera", "handle", "light", "mask", "screen", "settings"],
    &["mesh_source", "quality", "report"],
    &["config", "shape"],
    &["scene"],
    &["fit", "store"],
    &["maps"],
    &["commands", "level9"],
    &["plan"],
    &["meter", "warm_up"],
    &["driver", "shared_wgsl"],
    &["edit"],
];

/// The folders that are checked for circles, from the repository's root.
const WITHOUT_CIRCLES: [&str; 3] = ["crates/shadecast/src", "crates/shadecast-d3d11/src", "bevy_shadecast/src"];

/// The words and punctuation of Rust source, without comments, strings and characters.
fn tokens(source: &str) -> Vec<&str> {
    let (mut tokens, mut rest) = (Vec::new(), source.trim_start());
    while let Some(first) = rest.chars().next() {
        let is_word = |c: char| c.is_alphanumeric() || c == '_';
        let through = |end: &str, from: usize| rest[from..].find(end).map_or(rest.len(), |at| from + at + end.len());
        let (length, is_code) = match first {
            '/' if rest.starts_with("//") => (through("\n", 2), false),
            '/' if rest.starts_with("/*") => (through("*/", 2), false),
            'r' if rest.starts_with("r#\"") => (through("\"#", 3), false),
            '"' => (string_length(rest), false),
            '\'' if rest[1..].starts_with('\\') => (through("'", 3), false),
            '\'' if rest.chars().nth(2) == Some('\'') => (through("'", 1), false),
            ':' if rest.starts_with("::") => (2, true),
            _ if is_word(first) => (rest.find(|c| !is_word(c)).unwrap_or(rest.len()), true),
            _ => (first.len_utf8(), true),
        };
        tokens.extend(is_code.then_some(&rest[..length]));
        rest = rest[length..].trim_start();
    }
    tokens
}

fn string_length(text: &str) -> usize {
    let mut escaped = true;
    let closes = |c: char| {
        let closes = c == '"' && !escaped;
        escaped = c == '\\' && !escaped;
        closes
    };
    text.find(closes).map_or(text.len(), |at| at + 1)
}

/// The first name of each path in the tree that `tokens` start with: `a` and `c` of `{a::{b}, c}`.
fn heads<'a>(tokens: &[&'a str]) -> Vec<&'a str> {
    if tokens[0] != "{" {
        return vec![tokens[0]];
    }
    let (mut heads, mut depth) = (Vec::new(), 0);
    for pair in tokens.windows(2) {
        depth += i32::from(pair[0] == "{") - i32::from(pair[0] == "}");
        match (depth, pair[0], pair[1]) {
            (0, ..) => break,
            (1, "{" | ",", head) if head != "}" => heads.push(head),
            _ => {}
        }
    }
    heads
}

/// The names that a file takes from the crate's root, by `crate::` or by enough `super::`. `depth` is 1 for the file
/// of a top-level module.
fn names_from_root(source: &str, depth: usize) -> Vec<&str> {
    let (tokens, mut names) = (tokens(source), Vec::new());
    // For each open brace, whether it is that of an inline module.
    let mut braces = Vec::new();
    for (at, token) in tokens.iter().enumerate() {
        match *token {
            "{" => braces.push(at >= 2 && tokens[at - 2] == "mod"),
            "}" => drop(braces.pop()),
            // An alias of the root, such as `use crate as root`, would hide what follows it.
            "crate" if tokens[at + 1] == "as" => names.push("*"),
            "crate" if tokens[at + 1] == "::" => names.extend(heads(&tokens[at + 2..])),
            "super" if at == 0 || tokens[at - 1] != "::" => {
                let climbs = tokens[at..].chunks(2).take_while(|pair| *pair == ["super", "::"]).count();
                let heads = if climbs > 0 { heads(&tokens[at + 2 * climbs..]) } else { Vec::new() };
                if climbs >= depth + braces.iter().filter(|is_module| **is_module).count() {
                    names.extend(heads);
                } else if heads.contains(&"super") {
                    names.push("*");
                }
            }
            _ => {}
        }
    }
    names
}

/// The module behind each name that `lib.rs` exports at its root.
fn exports(root: &str) -> BTreeMap<&str, &str> {
    let (tokens, mut exports) = (tokens(root), BTreeMap::new());
    for (at, window) in tokens.windows(3).enumerate() {
        if let ["use", module, "::"] = *window
            && module != "crate"
        {
            exports.extend(heads(&tokens[at + 3..]).into_iter().map(|name| (name, module)));
        }
    }
    exports
}

/// The modules that a file uses and may not. `path` is from `src`. A name that has no layer, such as `backend` or a
/// glob, could stand for anything, and is never allowed.
fn forbidden_uses(root: &str, path: &str, source: &str) -> BTreeSet<String> {
    let layer = |module: &str| LAYERS.iter().position(|layer| layer.contains(&module));
    let modules: Vec<_> = path.trim_end_matches(".rs").trim_end_matches("/mod").split('/').collect();
    let own = layer(modules[0]).unwrap_or_else(|| panic!("{path} is in no layer"));
    let exports = exports(root);
    let used = names_from_root(source, modules.len()).into_iter().map(|name| *exports.get(name).unwrap_or(&name));
    used.filter(|module| *module != modules[0] && layer(module).is_none_or(|layer| layer >= own))
        .map(str::to_owned)
        .collect()
}

/// The segments of a path, such as `["gpu", "maps"]`.
type Segments<'a> = Vec<&'a str>;

/// A crate's modules, by their paths from its root.
#[derive(Default)]
struct Modules<'a>(BTreeMap<Segments<'a>, Module<'a>>);

#[derive(Default)]
struct Module<'a> {
    file: &'a str,
    /// The path behind each name that a `use` brings in.
    imports: BTreeMap<&'a str, Segments<'a>>,
    /// Every path in the module's code, except those that it only re-exports by name.
    uses: Vec<Segments<'a>>,
}

/// Takes a path or a tree of paths off the front of `tokens`, and returns each path with the name that it binds.
fn take_paths<'a>(tokens: &mut &[&'a str], mut path: Segments<'a>) -> Vec<(&'a str, Segments<'a>)> {
    let first = *tokens.split_off_first().unwrap();
    if first == "{" {
        let mut paths = Vec::new();
        while tokens[0] != "}" {
            paths.extend(take_paths(tokens, path.clone()));
            *tokens = tokens.strip_prefix(&[","]).unwrap_or(tokens);
        }
        *tokens = &tokens[1..];
        return paths;
    }
    path.extend((first != "self" || path.is_empty()).then_some(first));
    let (name, rest) = match **tokens {
        ["::", ref rest @ ..] => {
            *tokens = rest;
            return take_paths(tokens, path);
        }
        ["as", alias, ref rest @ ..] => (alias, rest),
        ref rest => (path[path.len() - 1], rest),
    };
    *tokens = rest;
    vec![(name, path)]
}

/// The number of tokens up to and including the brace that closes the one that `tokens` start with.
fn block_length(tokens: &[&str]) -> usize {
    let mut depth = 0;
    let closes = |token: &&str| {
        depth += i32::from(*token == "{") - i32::from(*token == "}");
        depth == 0
    };
    tokens.iter().position(closes).unwrap() + 1
}

impl<'a> Modules<'a> {
    /// Adds a module and those that it declares. A `#[cfg(test)]` module is added empty, so it closes no circle.
    fn add(&mut self, path: Segments<'a>, file: &'a str, code: &[&'a str], sources: &'a BTreeMap<String, String>) {
        let (mut module, mut rest) = (Module { file, ..Module::default() }, code);
        while !rest.is_empty() {
            // The attributes and the visibility of the item that starts here, last token first.
            let before = code[..code.len() - rest.len()].iter().rev().take_while(|it| ![";", "{", "}"].contains(it));
            let has = |word: &str| before.clone().any(|token| *token == word);
            match *rest {
                ["mod", name, ref body @ ..] => {
                    let (child, length) = ([&path[..], &[name]].concat(), block_length(body));
                    if has("test") && !has("not") {
                        self.add(child, "", &[], sources);
                    } else if body[0] == "{" {
                        self.add(child, file, &body[..length], sources);
                    } else {
                        let names = [".rs", "/mod.rs"].map(|end| child.join("/") + end);
                        let (file, source) = names.iter().find_map(|name| sources.get_key_value(name)).unwrap();
                        self.add(child, file, &tokens(source), sources);
                    }
                    rest = &body[length..];
                }
                ["use", ref tree @ ..] => {
                    rest = tree;
                    for (name, path) in take_paths(&mut rest, Vec::new()) {
                        module.uses.extend((!has("pub") || name == "*").then(|| path.clone()));
                        module.imports.extend((name != "*").then_some((name, path)));
                    }
                }
                // A field or a method may share its name with an import.
                [".", ".", ..] => rest = &rest[2..],
                [".", name, ..] if module.imports.contains_key(name) => rest = &rest[2..],
                ["{", ..] | [_, "as", ..] => {
                    module.uses.push(vec![rest[0]]);
                    rest = &rest[1..];
                }
                _ => module.uses.extend(take_paths(&mut rest, Vec::new()).into_iter().map(|(_, path)| path)),
            }
        }
        self.0.insert(path, module);
    }

    /// The file that defines the item which `path` names in the module `from`. A module is no item, and neither is
    /// anything of another crate. `is_inside` says that earlier segments led to `from`, so any other name is its own.
    fn definer(&self, from: &[&'a str], path: &[&'a str], is_inside: bool) -> Option<&'a str> {
        let (module, (&name, rest)) = (&self.0[from], path.split_first()?);
        let (child, import) = ([from, &[name]].concat(), module.imports.get(name));
        match (name, import) {
            ("crate", _) => self.definer(&[], rest, true),
            ("self", _) => self.definer(from, rest, true),
            ("super", _) => self.definer(from.split_last()?.1, rest, true),
            _ if self.0.contains_key(&child) && (import.is_none() || !rest.is_empty()) => {
                self.definer(&child, rest, true)
            }
            (_, Some(import)) if import[0] == name && !self.0.contains_key(&child) => None,
            (_, Some(import)) => self.definer(from, &[import, rest].concat(), false),
            (_, None) => is_inside.then_some(module.file),
        }
    }
}

/// The shortest circle through each file that is in one, as `a.rs -> b.rs -> a.rs`.
fn circles(sources: &BTreeMap<String, String>) -> BTreeSet<String> {
    let (mut modules, mut used) = (Modules::default(), BTreeMap::<_, BTreeSet<_>>::new());
    modules.add(Vec::new(), "lib.rs", &tokens(&sources["lib.rs"]), sources);
    for (from, module) in &modules.0 {
        let files = module.uses.iter().filter_map(|path| modules.definer(from, path, false));
        used.entry(module.file).or_default().extend(files.filter(|file| *file != module.file));
    }
    let circle_through = |start: &&str| {
        let (mut trails, mut seen) = (VecDeque::from([vec![*start]]), BTreeSet::new());
        loop {
            let mut trail = trails.pop_front()?;
            let next = &used[trail[trail.len() - 1]];
            if next.contains(start) {
                // Starting at the least name lists a circle once, whichever of its files it was found from.
                let least = (0..trail.len()).min_by_key(|&at| trail[at])?;
                trail.rotate_left(least);
                return Some(format!("{} -> {}", trail.join(" -> "), trail[0]));
            }
            trails.extend(next.iter().filter(|file| seen.insert(**file)).map(|file| [&trail[..], &[file]].concat()));
        }
    };
    used.keys().filter_map(circle_through).collect()
}

fn read_sources(folder: &Path, prefix: &str, sources: &mut BTreeMap<String, String>) {
    for entry in fs::read_dir(folder).unwrap().map(Result::unwrap) {
        let name = format!("{prefix}{}", entry.file_name().display());
        if entry.path().is_dir() {
            read_sources(&entry.path(), &format!("{name}/"), sources);
        } else if name.ends_with(".rs") {
            sources.insert(name, fs::read_to_string(entry.path()).unwrap());
        }
    }
}

#[test]
fn no_module_uses_one_in_its_own_layer_or_above() {
    let mut sources = BTreeMap::new();
    read_sources(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), "", &mut sources);
    let root = sources.remove("lib.rs").unwrap();
    let found: BTreeSet<_> = sources.keys().filter_map(|path| path.split(['/', '.']).next()).collect();
    assert_eq!(found, LAYERS.concat().into_iter().collect(), "the modules and their layers differ");
    let faults = sources.iter().map(|(path, source)| (path, forbidden_uses(&root, path, source)));
    let faults: Vec<_> = faults.filter(|(_, modules)| !modules.is_empty()).collect();
    assert!(faults.is_empty(), "these files use modules that are not below them: {faults:#?}");
}

#[test]
fn the_check_sees_every_way_of_naming_a_module() {
    let root =
        "pub use error::Error; pub use plan::{HostDraw, MapInfo}; pub mod backend { pub use crate::plan::Plan; }";
    let cases = [
        ("fit/sun.rs", "use crate::plan::Plan;", Some("plan")),
        ("fit/sun.rs", "use crate::{Error, math::{Aabb, Bounds},\n MapInfo,};", Some("plan")),
        ("fit/sun.rs", "fn f() { crate::trace::g() }", Some("trace")),
        ("fit/sun.rs", "use crate::backend::Plan;", Some("backend")),
        ("fit/sun.rs", "use crate::*;", Some("*")),
        ("fit/sun.rs", "use crate as root;", Some("*")),
        ("fit/sun.rs", "use super::{super::plan::Plan};", Some("*")),
        ("fit/sun.rs", "use super::super::plan::Plan;", Some("plan")),
        ("fit/mod.rs", "use super::HostDraw;", Some("plan")),
        ("error.rs", "const QUOTE: char = '\"'; mod a { use super::super::settings::B; }", Some("settings")),
        ("error.rs", "mod a { use super::*; } use super::light::Light;", Some("light")),
        ("fit/sun.rs", "use super::Request; pub(super) use crate::{Error, fit::Window, scene::Scene};", None),
        ("fit/mod.rs", "/// See [`crate::MapInfo`].\nconst A: &str = \"\\\" crate::plan\";", None),
    ];
    for (path, source, expected) in cases {
        assert_eq!(Vec::from_iter(forbidden_uses(root, path, source)), expected.as_slice(), "{path}: {source}");
    }
}

#[test]
fn no_files_of_a_back_end_or_the_plugin_import_each_other_in_a_circle() {
    let mut found = Vec::new();
    for folder in WITHOUT_CIRCLES {
        let mut sources = BTreeMap::new();
        read_sources(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(folder), "", &mut sources);
        found.extend(circles(&sources).iter().map(|circle| format!("{folder}: {circle}")));
    }
    assert!(found.is_empty(), "these files import each other in a circle: {found:#?}");
}

#[test]
fn the_check_names_each_kind_of_circle() {
    let root = "mod gpu; mod host; pub use {gpu::B, host::Host, other::Error};";
    let siblings = Some("gpu/a.rs -> gpu/b.rs -> gpu/a.rs");
    let parent = Some("gpu/b.rs -> gpu/mod.rs -> gpu/b.rs");
    // Each case has the rest of `gpu/mod.rs`, and all of `gpu/b.rs`. `host.rs` uses `a.rs`, which uses `b.rs`.
    let cases = [
        ("", "use super::a::A;", siblings),
        ("", "use super::{a::{self as first}}; fn f() { first::g::<u8>() }", siblings),
        ("", "fn f() { for _ in 0..crate::gpu::a::COUNT {} }", siblings),
        ("", "mod inner { use super::super::a::*; }", siblings),
        ("", "#[cfg(not(test))] mod real { use crate::gpu::a::A; }", siblings),
        ("pub(crate) use a::A as Renamed;", "use super::Renamed;", siblings),
        ("", "use crate::Host;", Some("gpu/a.rs -> gpu/b.rs -> host.rs -> gpu/a.rs")),
        ("struct Gpu(B);", "use super::Gpu;", parent),
        ("fn f() { b::g() }", "use super::*;", parent),
        ("struct Gpu { b: u8 }", "use super::Gpu; use crate::Error;", None),
        ("", "#[cfg(test)] mod tests { use crate::Host; }", None),
        ("#[cfg(all(windows, test))] mod spy; struct Gpu(B);", "use super::spy::Spy;", None),
    ];
    for (parent, b, expected) in cases {
        let files = [
            ("lib.rs", root),
            ("host.rs", "use crate::gpu::a::A;"),
            ("gpu/mod.rs", &format!("pub mod a; mod b; pub use b::B; {parent}")),
            ("gpu/a.rs", "use crate::B;"),
            ("gpu/b.rs", b),
        ];
        let found = circles(&files.map(|(name, source)| (name.to_owned(), source.to_owned())).into());
        assert_eq!(Vec::from_iter(found), expected.as_slice(), "{parent} with {b}");
    }
}
