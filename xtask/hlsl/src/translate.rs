//! Runs naga on a module, and takes one file's part of the result.

use std::collections::BTreeSet;

use naga::back::hlsl;
use naga::valid::{Capabilities, ValidationFlags, Validator};

use crate::sources::Sources;
use crate::{Files, Result};

/// The starts of the names that naga gives to its own functions. Hosts are promised that ours start with `shadecast`.
const HELPERS: [&str; 3] = ["naga_", "Construct", "ZeroValue"];

pub fn translate(sources: &Sources) -> Result<Files> {
    // Each file's own items, and what naga wrote for all of them.
    let mut own_items = Vec::new();
    let mut helpers = BTreeSet::new();
    for (path, text) in &sources.0 {
        let names = declared_names(text);
        let module = write_module(&sources.module_with(path), &names).map_err(|why| format!("{path}: {why}"))?;
        let (made_up, items): (Vec<_>, Vec<_>) = split(&module).into_iter().partition(Item::is_helper);
        helpers.extend(made_up);
        own_items.push((path, items.into_iter().filter(|item| names.contains(item.owner())).collect::<Vec<_>>()));
    }
    helpers.retain(|helper| own_items.iter().flat_map(|(_, items)| items).any(|item| item.calls(helper)));

    let mut files = Files::new();
    for (path, items) in own_items {
        // A structure's constructor goes where the structure is.
        let mut all = Vec::new();
        for item in items {
            let constructor = helpers.extract_if(.., |helper| helper.name == format!("Construct{}", item.name)).next();
            all.extend([item].into_iter().chain(constructor));
        }
        let stem = path.rsplit('/').next().unwrap_or(path).trim_end_matches(".wgsl");
        if files.insert(format!("{stem}.hlsl"), file(&format!("shadecast's `{path}`"), &all)).is_some() {
            return Err(format!("{path}: another file has the same name"));
        }
    }
    files.insert("helpers.hlsl".to_owned(), file("WGSL's built-in operations", &Vec::from_iter(helpers)));
    Ok(files)
}

/// The functions, structures and constants that a WGSL file declares.
fn declared_names(wgsl: &str) -> BTreeSet<&str> {
    let after_keyword = |line| ["fn ", "struct ", "const "].iter().find_map(|keyword| str::strip_prefix(line, keyword));
    wgsl.lines().filter_map(after_keyword).filter_map(|rest| words(rest).next()).collect()
}

fn words(text: &str) -> impl DoubleEndedIterator<Item = &str> {
    text.split(|letter: char| !is_in_word(letter)).filter(|word| !word.is_empty())
}

fn is_in_word(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_'
}

/// The HLSL of a whole module. Only the functions in `wanted` keep the names of their variables: naga numbers those
/// that repeat, and an edit to one file should not renumber the others.
fn write_module(wgsl: &str, wanted: &BTreeSet<&str>) -> Result<String> {
    let mut module = naga::front::wgsl::parse_str(wgsl).map_err(|error| error.emit_to_string(wgsl))?;
    // Direct3D's vertex shaders are written by hand.
    module.entry_points.retain(|entry| entry.stage != naga::ShaderStage::Vertex && wanted.contains(&*entry.name));
    for (_, function) in module.functions.iter_mut() {
        if !function.name.as_deref().is_some_and(|name| wanted.contains(name)) {
            function.named_expressions.clear();
            function.arguments.iter_mut().for_each(|argument| argument.name = Some("unnamed".to_owned()));
            function.local_variables.iter_mut().for_each(|(_, local)| local.name = Some("unnamed".to_owned()));
        }
    }
    let mut validator = Validator::new(ValidationFlags::all(), Capabilities::default());
    let info = validator.validate(&module).map_err(|error| error.emit_to_string(wgsl))?;
    let options = hlsl::Options {
        shader_model: hlsl::ShaderModel::V5_0,
        fake_missing_bindings: true,
        // Direct3D 11 defines what an index out of range reads, and every loop here ends.
        restrict_indexing: false,
        force_loop_bounding: false,
        ..Default::default()
    };
    let (mut text, all_entry_points) = (String::new(), hlsl::PipelineOptions::default());
    let written = hlsl::Writer::new(&mut text, &options, &all_entry_points).write(&module, &info, None);
    written.map_err(|error| error.to_string())?;
    Ok(text)
}

/// One declaration in naga's output.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Item {
    name: String,
    lines: Vec<String>,
}

impl Item {
    fn is_helper(&self) -> bool {
        HELPERS.iter().any(|start| self.name.starts_with(start))
    }

    /// The name of the WGSL declaration that it came from.
    fn owner(&self) -> &str {
        self.name.strip_prefix("FragmentInput_").unwrap_or(&self.name)
    }

    fn calls(&self, other: &Self) -> bool {
        self.lines.iter().flat_map(|line| words(line)).any(|word| word == other.name)
    }
}

/// naga indents everything within a declaration but its braces. A compute shader has an attribute before it.
fn split(hlsl: &str) -> Vec<Item> {
    let (mut items, mut attribute) = (Vec::<Item>::new(), None);
    for line in hlsl.lines().filter(|line| !line.is_empty()) {
        match items.last_mut() {
            _ if line.starts_with('[') => attribute = Some(line.to_owned()),
            Some(item) if line.starts_with([' ', '{', '}']) => item.lines.push(line.to_owned()),
            _ => {
                let head = line.split(['(', '{', '=', ':']).next().unwrap_or(line);
                let name = words(head).next_back().unwrap_or_default().to_owned();
                items.push(Item { name, lines: attribute.take().into_iter().chain([line.to_owned()]).collect() });
            }
        }
    }
    items
}

pub fn heading(origin: &str) -> String {
    format!("// Generated from {origin} by `cargo xtask shaders`. Do not edit.\n")
}

fn file(origin: &str, items: &[Item]) -> String {
    let mut text = heading(origin);
    for item in items {
        text += "\n";
        text.extend(item.lines.iter().map(|line| with_attribute(&with_prefixes(line)) + "\n"));
    }
    text
}

fn with_prefixes(line: &str) -> String {
    let prefixed = |piece: &str| match HELPERS.iter().any(|start| piece.starts_with(start)) {
        true => format!("shadecast_{piece}"),
        false => piece.to_owned(),
    };
    line.split_inclusive(|letter| !is_in_word(letter)).map(prefixed).collect()
}

/// Left to itself, Microsoft's compiler unrolls loops and runs both sides of a branch.
fn with_attribute(line: &str) -> String {
    let (indent, statement) = line.split_at(line.len() - line.trim_start().len());
    match words(statement).next().filter(|word| statement.starts_with(word)) {
        Some("while") => format!("{indent}[loop] {statement}"),
        Some("if") => format!("{indent}[branch] {statement}"),
        _ => line.to_owned(),
    }
}
