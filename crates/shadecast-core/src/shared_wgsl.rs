//! The WGSL that is generated from Rust's declarations.

use crate::plan::{Globals, ScreenConstants};
use crate::shared::{self, Field};
use crate::store::Job;

/// Each file's name, as if it were in the WGSL folder, and its text.
pub fn shared_wgsl() -> [(&'static str, String); 4] {
    let structure = |name: &str, fields: &[Field]| {
        let lines: String = fields.iter().map(|field| format!("    {}: {},\n", field.name, field.wgsl)).collect();
        format!("struct {name} {{\n{lines}}}\n")
    };
    // A job is read a word at a time, and its morph targets follow it.
    let words = Job::FIELDS.iter().map(|field| (field.name, field.offset)).chain([("morphs", size_of::<Job>())]);
    let job = words.map(|(name, offset)| format!("const JOB_{} = {}u;\n", name.to_uppercase(), offset / 4));
    [
        ("shared/constants", shared::constants_wgsl()),
        ("shared/globals", structure("ShadecastGlobals", Globals::FIELDS)),
        ("shared/screen_constants", structure("ScreenConstants", ScreenConstants::FIELDS)),
        ("shared/job", job.collect()),
    ]
}
