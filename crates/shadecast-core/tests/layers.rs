//! The crate's modules form layers: each uses only those in layers below its own, so there is no cycle.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// From the bottom up.
const LAYERS: &[&[&str]] = &[
    &["layer_masks", "math", "texel", "text"],
    &["error"],
    &["camera", "handle", "light", "mask", "screen", "settings"],
    &["mesh_source", "quality", "report"],
    &["config", "shape"],
    &["scene"],
    &["fit", "store"],
    &["maps"],
    &["commands", "level9"],
    &["plan"],
    &["edit"],
];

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
