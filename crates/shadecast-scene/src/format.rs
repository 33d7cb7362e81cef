//! Tells what a file is from its content, since extensions are often wrong.

use crate::{stl, text};

#[derive(Clone, Copy)]
pub(crate) enum Format {
    Gltf,
    Obj,
    Ply,
    BinaryStl,
    TextStl,
}

const OTHER_FORMATS: &[(&[u8], &str)] = &[
    (b"PK\x03\x04", "a ZIP archive (or 3MF, or USDZ)"),
    (b"\x1f\x8b\x08", "a gzip archive"),
    (b"Rar!", "a RAR archive"),
    (b"7z\xbc\xaf", "a 7-Zip archive"),
    (b"Kaydara FBX", "an FBX file"),
    (b"; FBX", "an FBX file"),
    (b"BLENDER", "a Blender file"),
    (b"PXR-USDC", "a USD file"),
    (b"#usda", "a USD file"),
    (b"ISO-10303", "a STEP file"),
    (b"\x89PNG", "a PNG image"),
    (b"\xff\xd8\xff", "a JPEG image"),
];
const NOT_A_MODEL: &str = "not glTF, GLB, OBJ, STL or PLY";

/// `extension` is in lower case. It decides only where the content cannot.
pub(crate) fn detect(bytes: &[u8], extension: &str) -> Result<Format, String> {
    if bytes.starts_with(b"glTF") {
        return Ok(Format::Gltf);
    }
    // A binary STL file may start with anything, even "solid".
    let spare = stl::spare_bytes(bytes);
    if spare == Some(0) {
        return Ok(Format::BinaryStl);
    }
    if let Some((_, name)) = OTHER_FORMATS.iter().find(|(magic, _)| bytes.starts_with(magic)) {
        return Err(format!("it is {name}, {NOT_A_MODEL}"));
    }
    if let Some(what) = stand_in(bytes) {
        return Err(format!("it is {what}"));
    }
    let head = text::decode(&bytes[..bytes.len().min(1 << 16)]);
    let start = head.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\0' | '\u{feff}'));
    let starts = |word: &str| start.get(..word.len()).is_some_and(|first| first.eq_ignore_ascii_case(word));
    let has_line = |words: &[&str]| {
        text::lines(start).any(|(_, line)| words.iter().any(|word| text::keyword(line).0.eq_ignore_ascii_case(word)))
    };
    let is_binary = head.chars().take(134).any(|c| c.is_control() && !c.is_whitespace());
    let is_stl = is_binary
        && (extension == "stl" || starts("solid") || spare.is_some_and(|spare| spare < 4096))
        && !head.replace('\0', "").to_ascii_lowercase().contains("outer loop");
    Ok(match extension {
        _ if start.is_empty() && bytes.len() <= 1 << 16 => return Err("the file is empty".to_owned()),
        _ if text::starts_with_zeros(&head) && !is_stl => {
            return Err(format!("it is {NOT_A_MODEL}, or its text is {}", text::UNREAD_ENCODING));
        }
        _ if starts("{") => Format::Gltf,
        _ if starts("ply") && text::lines(start).next().is_some_and(|(_, line)| line.len() == 3) => Format::Ply,
        _ if has_line(&["facet", "endsolid"]) => Format::TextStl,
        _ if is_stl => Format::BinaryStl,
        _ if starts("solid") => Format::TextStl,
        _ if has_line(&["v", "mtllib"]) => Format::Obj,
        _ if has_line(&["newmtl"]) => return Err("it is an MTL material library: open the OBJ file".to_owned()),
        // The JSON parser's message says what stands before the document, such as a comment.
        "gltf" if start.contains("\"asset\"") => Format::Gltf,
        "obj" if starts("#") => Format::Obj,
        _ => return Err(format!("it is {NOT_A_MODEL}")),
    })
}

/// Names what a failed download leaves in place of a file.
pub(crate) fn stand_in(bytes: &[u8]) -> Option<&'static str> {
    let head = text::decode(&bytes[..bytes.len().min(1024)]);
    match head.trim_start() {
        start if start.starts_with("version https://git-lfs") => {
            Some("a Git LFS pointer: run `git lfs pull` to get the real file")
        }
        start if start.starts_with('<') && !start.contains('\0') => Some("a web page or XML, not the real file"),
        _ => None,
    }
}
