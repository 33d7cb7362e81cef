//! Opening models, and saving and loading settings.

use std::path::PathBuf;

use eframe::egui::{Key, vec2};
use shadecast::{Filter, Preset, Settings};
use tempfile::TempDir;

use super::{User, drawn_with, options};
use crate::ui::Message;

/// A triangle that slides from x = 0 to 4 in two seconds, or in one in its second animation, and a camera.
/// Its buffer holds three corners, two times and two places.
const SLIDE: &str = r#"{
    "asset": {"version": "2.0"}, "scene": 0, "scenes": [{"nodes": [0, 1]}],
    "nodes": [{"mesh": 0}, {"camera": 0, "translation": [2, 1, 8]}],
    "cameras": [{"type": "perspective", "perspective": {"yfov": 0.7, "znear": 0.1}}],
    "meshes": [{"primitives": [{"attributes": {"POSITION": 0}}]}],
    "animations": [{"name": "slide", "samplers": [{"input": 1, "output": 2}],
        "channels": [{"sampler": 0, "target": {"node": 0, "path": "translation"}}]},
        {"samplers": [{"input": 3, "output": 2}],
        "channels": [{"sampler": 0, "target": {"node": 0, "path": "translation"}}]}],
    "accessors": [
        {"bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC3", "min": [0, 0, 0], "max": [1, 1, 0]},
        {"bufferView": 0, "byteOffset": 36, "componentType": 5126, "count": 2, "type": "SCALAR"},
        {"bufferView": 0, "byteOffset": 44, "componentType": 5126, "count": 2, "type": "VEC3"},
        {"bufferView": 0, "byteOffset": 8, "componentType": 5126, "count": 2, "type": "SCALAR"}],
    "bufferViews": [{"buffer": 0, "byteLength": 68}], "buffers": [{"uri": "slide.bin", "byteLength": 68}]
}"#;
const SLIDE_BUFFER: [u8; 17] = [0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 2, 0, 0, 0, 4, 0, 0];

const TRIANGLE: &[u8] = b"v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3";

fn write(folder: &TempDir, name: &str, contents: &[u8]) -> PathBuf {
    std::fs::write(folder.path().join(name), contents).unwrap();
    folder.path().join(name)
}

#[test]
fn a_bad_file_shows_its_error_and_changes_nothing_and_a_good_one_plays() {
    let (mut user, folder) = (User::new(options()), tempfile::tempdir().unwrap());
    let write = |name: &str, contents: &[u8]| write(&folder, name, contents);
    let bad =
        [("cut.gltf", "{", "cut.gltf"), ("dot.obj", "v 0 0 0", "dot.obj"), ("typo.toml", "filtre = 1", "`filter`")];
    for (name, contents, cause) in bad {
        user.drop_files(&[write(name, contents.as_bytes())]);
        user.wait(cause, |user| user.read(cause).is_some());
        assert_eq!((user.viewer.session.world.name.as_str(), drawn_with(&user, 0)), ("cube", &Settings::default()));
    }

    user.drop_files(&[write("look.toml", b"cascades = 2")]);
    user.press(Key::L);
    write("slide.bin", &SLIDE_BUFFER.map(|value| f32::from(value).to_le_bytes()).concat());
    user.drop_files(&[write("slide.gltf", SLIDE.as_bytes())]);
    let slid = |user: &User| user.viewer.session.scene().instances[0].world_from_mesh.w_axis.x;
    user.wait("the triangle slides", |user| slid(user) > 0.2);
    user.click("Pause");
    let paused_at = slid(&user);
    user.settle();
    assert!(slid(&user) == paused_at && (paused_at - 2.0 * user.viewer.session.world.playback.time).abs() < 1e-5);
    assert_eq!(drawn_with(&user, 0).cascades, 2);
    assert!(user.viewer.session.world.shows_ground, "a camera in the file cost it its floor");

    user.viewer.session.world.playback.time = 1.5;
    user.click("0: slide");
    user.click("Animation 1");
    assert_eq!(user.viewer.session.world.playback.time, 1.0);
}

#[test]
fn settings_that_were_saved_under_any_name_and_a_preset_come_back_as_they_were() {
    let (mut user, folder) = (User::new(options()), tempfile::tempdir().unwrap());
    let panel = |user: &User| {
        let side = &user.viewer.controls.sides[0];
        (side.settings.filter, side.settings.budget, side.preset)
    };
    user.choose("Filter", "pcf");
    user.retype("256", "100");
    user.click("low");
    for name in ["my look", "look.v2", "look.obj"] {
        let path = folder.path().join(name);
        user.viewer.chrome.settings_path = path.display().to_string();
        user.click("Save");
        let for_hosts = Settings::load(&path).unwrap();
        assert_eq!((for_hosts.filter, for_hosts.budget), (Filter::Linear, 16));

        user.click("Reset");
        assert_eq!(panel(&user), (Filter::Auto, 256, Preset::High));
        user.click("Load");
        assert_eq!(panel(&user), (Filter::Pcf, 100, Preset::Low), "{name}");
        user.click("Reset");
        user.drop_files(&[path]);
        assert_eq!(panel(&user), (Filter::Pcf, 100, Preset::Low), "{name}");
    }

    user.drop_files(&[write(&folder, "empty.obj", b"# Nothing yet")]);
    assert!(user.read("no triangles").is_some() && panel(&user) == (Filter::Pcf, 100, Preset::Low));
}

#[test]
fn a_model_and_settings_that_are_dropped_together_each_apply_or_say_why_not() {
    let (mut user, folder) = (User::new(options()), tempfile::tempdir().unwrap());
    let mut drop = |files: &[(&str, &[u8])]| {
        user.drop_files(&Vec::from_iter(files.iter().map(|(name, contents)| write(&folder, name, contents))));
        user.settle();
        let complaint = match &user.viewer.chrome.message {
            Some(Message::Error(text) | Message::Warning(text)) => text.clone(),
            _ => String::new(),
        };
        let model = user.viewer.session.world.name.rsplit(['/', '\\']).next().unwrap().to_owned();
        (format!("{model} {}", drawn_with(&user, 0).cascades), complaint)
    };
    assert_eq!(drop(&[("a.obj", TRIANGLE), ("a.toml", b"cascades = 2")]), ("a.obj 2".to_owned(), String::new()));
    let (state, complaint) = drop(&[("typo", b"version = 1\ncascdes = 3"), ("b.obj", TRIANGLE)]);
    assert!(state == "b.obj 2" && complaint.contains("typo, line 2"), "{state}: {complaint}");
    let (state, complaint) = drop(&[("cut.gltf", b"{"), ("c.toml", b"cascades = 3"), ("d.toml", b"cascades = 1")]);
    assert!(state == "b.obj 3" && complaint.contains("cut.gltf") && complaint.contains("d.toml is left out"));
}

#[test]
fn save_and_load_are_in_reach_in_a_low_window() {
    let (mut user, folder) = (User::new(options()), tempfile::tempdir().unwrap());
    let path = folder.path().join("look.toml");
    (user.window, user.viewer.chrome.settings_path) = (vec2(1000.0, 480.0), path.display().to_string());
    user.click("Split");
    user.click("Save");
    assert!(path.is_file());
    write(&folder, "look.toml", b"cascades = 3");
    user.click("Load");
    assert_eq!(user.viewer.controls.sides[0].settings.cascades, 3);
}
