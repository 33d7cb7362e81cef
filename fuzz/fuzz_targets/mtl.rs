//! Fuzzes the MTL reader, which only an OBJ file on disk can reach.

#![no_main]

use std::fs;
use std::path::PathBuf;
use std::sync::LazyLock;

use shadecast_scene::{Model, Options};

const MODEL: &str = "mtllib a.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 1\nusemtl a\nf 1/1 2/1 3/1\nusemtl b\nf 3 2 1\n";
/// A TGA image of two texels, one of them clear.
const IMAGE: &[u8] = b"\0\0\x02\0\0\0\0\0\0\0\0\0\x02\0\x01\0\x20\x28\xff\x80\x80\xff\xff\x80\x80\0";

static FOLDER: LazyLock<PathBuf> = LazyLock::new(|| {
    let folder = std::env::temp_dir().join(format!("shadecast-fuzz-{}", std::process::id()));
    fs::create_dir_all(&folder).unwrap();
    for (name, bytes) in [("model.obj", MODEL.as_bytes()), ("a.tga", IMAGE), ("b c.tga", IMAGE)] {
        fs::write(folder.join(name), bytes).unwrap();
    }
    folder
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    fs::write(FOLDER.join("a.mtl"), bytes).unwrap();
    let mut options = Options::default();
    options.root = Some(FOLDER.clone());
    shadecast_fuzz::check(Model::open(FOLDER.join("model.obj"), &options).expect("a bad MTL file is only a warning"));
});
