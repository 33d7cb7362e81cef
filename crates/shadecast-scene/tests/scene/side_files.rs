//! Where a model's textures are looked for, and where they are not.

use std::fs;
use std::path::Path;

use shadecast_scene::{Model, Options, Scene};

use crate::model::{assert_one_warning, png};

/// Opens `upload/source/a.obj`, whose texture is `name`, with images at `places`.
fn open(name: &[u8], places: &[&str], root: Option<&str>, arrange: impl Fn(&Path)) -> Scene {
    let folder = tempfile::tempdir().unwrap();
    let write = |path: &str, bytes: &[u8]| {
        let path = folder.path().join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    };
    write("upload/source/a.obj", b"mtllib a.mtl\nusemtl a\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3");
    write("upload/source/a.mtl", &[b"newmtl a\nmap_Kd ", name].concat());
    places.iter().for_each(|place| write(place, &png(1, 1, &[1, 2, 3, 255])));
    arrange(folder.path());
    let mut options = Options::default();
    options.root = root.map(|root| folder.path().join(root));
    Model::open(folder.path().join("upload/source/a.obj"), &options).unwrap().scene
}

#[test]
fn side_files_in_memory_are_matched_by_name_and_the_disk_is_left_alone() {
    let folder = tempfile::tempdir().unwrap();
    let (on_disk, image) = (folder.path().join("Old Bark.png"), png(1, 1, &[1, 2, 3, 255]));
    fs::write(&on_disk, &image).unwrap();
    let library = ("A.MTL".to_owned(), format!("newmtl a\nmap_Kd {}", on_disk.display()).into_bytes());
    let open = |side_files: Vec<_>| {
        let model = b"mtllib a.mtl\nusemtl a\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3";
        Model::from_bytes_with_side_files(model, "a.obj", side_files, &Options::default()).unwrap().scene
    };

    let scene = open(vec![library.clone(), ("old bark.png".to_owned(), image)]);
    assert_eq!(scene.images[0].rgba, [1, 2, 3, 255]);
    assert!(scene.warnings.is_empty(), "{:?}", scene.warnings);

    let scene = open(vec![library]);
    assert!(scene.images.is_empty());
    assert_one_warning(&scene, "no such file came with the model");
}

#[test]
fn a_texture_that_has_moved_is_found_with_a_warning() {
    for (name, place) in [
        ("C:\\Users\\Kim\\Desktop\\bark.png", "upload/source/bark.png"),
        ("/home/kim/maps/bark.png", "upload/source/Maps/bark.png"),
        ("bark.png", "upload/source/images/bark.png"),
        ("bark.png", "upload/textures/BARK.png"),
    ] {
        let scene = open(name.as_bytes(), &[place], Some("upload"), |_| {});
        assert_eq!(scene.images.len(), 1, "{name}");
        assert_one_warning(&scene, "is not where the model says");
    }
}

#[test]
fn a_name_in_a_windows_code_page_gets_a_warning_that_says_so() {
    for name in [&b"\xe9t\xe9.png"[..], b"%E9t%E9.png"] {
        assert_one_warning(&open(name, &["upload/source/été.png"], None, |_| {}), "not in UTF-8");
    }
    assert_eq!(open("été.png".as_bytes(), &["upload/source/été.png"], None, |_| {}).images.len(), 1);
}

#[cfg(target_os = "linux")]
#[test]
fn a_name_that_has_lost_letters_does_not_find_another_file() {
    use std::os::unix::ffi::OsStrExt;
    let other = std::ffi::OsStr::from_bytes(b"upload/source/\xe8.png");
    let rename = |top: &Path| fs::rename(top.join("a.png"), top.join(other)).unwrap();
    assert_one_warning(&open(b"\xe9.png", &["a.png"], None, rename), "not in UTF-8");
}

#[test]
fn another_models_texture_or_one_of_two_is_not_guessed_at() {
    for places in [["upload/oak/bark.png", "upload/oak/oak.obj"], ["upload/2k/bark.png", "upload/4k/bark.png"]] {
        assert_one_warning(&open(b"bark.png", &places, None, |_| {}), "no such file");
    }
}

#[test]
fn a_file_outside_the_root_looks_the_same_as_none() {
    for name in ["../../private/key.png", "..%2f..%2fprivate/key.png", "..\\..\\PRIVATE\\key.png"] {
        assert_eq!(open(name.as_bytes(), &["private/key.png"], None, |_| {}).images.len(), 1);
        let confined = open(name.as_bytes(), &["private/key.png"], Some("upload"), |_| {});
        assert_one_warning(&confined, "inside the root folder");
        assert_eq!(confined, open(name.as_bytes(), &[], Some("upload"), |_| {}));
    }
    assert!(open(b"bark.png", &["upload/textures/bark.png"], Some("upload/source"), |_| {}).images.is_empty());
}

#[cfg(unix)]
#[test]
fn a_link_does_not_lead_out_of_the_root() {
    let link = |top: &Path| std::os::unix::fs::symlink(top.join("private"), top.join("upload/source/maps")).unwrap();
    assert_eq!(open(b"maps/key.png", &["private/key.png"], None, link).images.len(), 1);
    assert!(open(b"maps/key.png", &["private/key.png"], Some("upload"), link).images.is_empty());
}
