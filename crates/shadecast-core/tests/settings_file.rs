//! Settings files, as the library writes them and as people do.

use std::fs;

use shadecast_core::{Bias, Cull, Depth, Error, Filter, Outside, PointMaps, Preset, Profile, Settings};

const VERSION_1: &str = include_str!("fixtures/version-1.toml");

fn version_1() -> Settings {
    let mut settings = Settings::default();
    (settings.filter, settings.map_size, settings.depth) = (Filter::Soft, Some(640), Depth::Bits16);
    (settings.cascades, settings.bias, settings.cull) = (2, Bias::Fixed { depth: 0.5, normal: -1.0 }, Cull::Back);
    (settings.shadow_distance, settings.outside) = (Some(7.5), Outside::Shadow);
    (settings.pcf_radius, settings.blur, settings.budget, settings.cache) = (2.5, 3.0, 9, false);
    (settings.point_maps, settings.profile) = (PointMaps::CubeArray, Profile::Level9_3);
    settings
}

fn load(bytes: impl AsRef<[u8]>) -> Result<Settings, Error> {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("mine.toml"), bytes).unwrap();
    Settings::load(folder.path().join("mine.toml"))
}

#[test]
fn a_version_1_file_opens() {
    assert_eq!(Settings::from_toml(VERSION_1), Ok(version_1()));
}

#[test]
fn values_are_written_in_their_own_types_under_their_help() {
    let text = version_1().to_toml();
    for line in VERSION_1.lines().filter(|line| !line.starts_with('#')) {
        assert!(text.lines().any(|written| written == line), "{line} is not in:\n{text}");
    }
    let comments = text.lines().filter_map(|line| line.strip_prefix('#')).collect::<String>();
    assert!(Settings::FIELDS.iter().all(|field| comments.contains(field.help)), "{text}");
}

#[test]
fn any_numbers_come_back_exactly() {
    let mut random = fastrand::Rng::with_seed(1);
    assert_eq!(Settings::from_toml(&Settings::default().to_toml()), Ok(Settings::default()));
    for _ in 0..300 {
        let mut positive = || f32::from_bits(random.u32(1..f32::INFINITY.to_bits()));
        let mut settings = version_1();
        settings.bias = Bias::Fixed { depth: positive(), normal: -positive() };
        settings.shadow_distance = Some(positive());
        (settings.blur, settings.budget) = (random.f32() * 32.0, random.u32(1..));
        assert_eq!(Settings::from_toml(&settings.to_toml()), Ok(settings));
    }
}

#[test]
fn a_preset_is_saved_beside_the_values_and_caps_them_for_those_who_only_draw() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("mine.toml");
    version_1().save_with_preset(Preset::Low, &path).unwrap();
    assert_eq!(Settings::load_with_preset(&path), Ok((version_1(), Preset::Low)));
    for capped in [Settings::load(&path).unwrap(), Settings::from_toml(&fs::read_to_string(&path).unwrap()).unwrap()] {
        assert_eq!((capped.filter, capped.map_size, capped.blur), (Filter::Linear, Some(512), 0.0));
    }
    assert_eq!(Settings::from_bytes_with_preset(VERSION_1.as_bytes(), "old"), Ok((version_1(), Preset::High)));
    assert!(!version_1().to_toml().contains("preset ="));
}

#[test]
fn settings_are_told_from_other_files_by_their_start() {
    let utf16: Vec<_> = format!("\u{feff}{VERSION_1}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [VERSION_1.as_bytes(), &utf16, b"# Mine\r\r  Map_size=64\rwibble"] {
        assert!(Settings::is_file_start(bytes));
    }
    for text in ["", "# version = 1", "# depth = 2\nv 0 0 0", "version https://git-lfs", "{\"version\": 1}", "x = 1"] {
        assert!(!Settings::is_file_start(text.as_bytes()), "{text}");
    }
}

#[test]
fn absent_keys_keep_their_defaults() {
    let mut expected = Settings::default();
    expected.cascades = 3;
    assert_eq!(Settings::from_toml("cascades = 3"), Ok(expected));
}

#[test]
fn files_open_as_people_save_them() {
    let marked = format!("\u{feff}{VERSION_1}");
    let utf16 = |bytes: fn(u16) -> [u8; 2]| marked.encode_utf16().flat_map(bytes).collect::<Vec<_>>();
    let encodings = [utf16(u16::to_le_bytes), utf16(u16::to_be_bytes), [b"# caf\xE9\n", VERSION_1.as_bytes()].concat()];
    for bytes in encodings {
        assert_eq!(load(bytes), Ok(version_1()));
    }
    let edits = [
        ("\n", "\r\n"),
        ("\n", "\r"),
        ("map-size", "map_size"),
        ("640", "0x280"),
        ("640", "\"640\""),
        ("\"9_3\"", "9_3"),
        ("false", "'off'"),
        ("7.5", "75e-1"),
        ("soft", "SOFT"),
        ("false", "False"),
        ("filter", "Filter"),
    ];
    for (from, to) in edits {
        assert_eq!(load(marked.replace(from, to)), Ok(version_1()), "{to:?}");
    }
}

#[test]
fn a_mistake_is_named_with_its_file_and_line() {
    let mistakes = [
        ("cascdes = 2", "`cascdes`: there is no such setting; did you mean `cascades`?"),
        ("MapSize = 512", "did you mean `map-size`?"),
        ("verison = 1", "did you mean `version`?"),
        ("wibble = 1", "the settings are filter, map-size,"),
        ("filter = \"sotf\"", "not `sotf`; did you mean `soft`?"),
        ("filter = \"SOFTER\"", "did you mean `soft`?"),
        ("cache = FALSY", "`cache = FALSY` is not valid TOML"),
        ("filter = soft", "`filter = soft` is not valid TOML"),
        ("filter = true", "not `true`"),
        ("filter = \"\\u001b[2J\"", "not `\\u{1b}[2J`"),
        ("cascades = 9", "from 1 to 8"),
        ("cascades = 2.5", "not `2.5`"),
        ("cascades = [2]", "not `[2]`"),
        ("blur = 1,5", "is not valid TOML"),
        ("blur = nan", "from 0 to 32"),
        ("pcf_radius = 3", "given twice"),
        ("pcf-radius = 3", "duplicate key"),
        ("[shadows]\nblur = 1", "`shadows` is a table"),
        ("preset = \"lowest\"", "expected low|medium|high"),
        ("preset = 1", "not `1`"),
        ("version = 0", "must be a whole number"),
    ];
    for (line, mention) in mistakes {
        let message = load(format!("# Mine\r\npcf-radius = 2\r\n{line}\r\n")).unwrap_err().to_string();
        assert!(message.contains("mine.toml, line 3: ") && message.contains(mention), "{line}: {message}");
    }
}

#[test]
fn a_newer_version_is_reported_before_its_keys() {
    let message = Settings::from_toml("a-new-key = 1\nversion = 2").unwrap_err().to_string();
    assert!(message.contains("version 2 needs a newer shadecast"), "{message}");
}

#[test]
fn what_is_not_settings_text_is_refused() {
    let unmarked: Vec<_> = VERSION_1.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let utf32 = format!("\u{feff}{VERSION_1}").chars().flat_map(|c| u32::from(c).to_le_bytes()).collect();
    let files = [(unmarked, "not text in UTF-8"), (utf32, "not text in UTF-8"), (vec![b'#'; 2 << 20], "too large")];
    for (bytes, mention) in files {
        let message = load(bytes).unwrap_err().to_string();
        assert!(message.contains("mine.toml") && message.contains(mention), "{message}");
    }
    assert!(Settings::load("absent.toml").unwrap_err().to_string().contains("absent.toml"));
}

#[test]
fn a_save_replaces_the_file_or_leaves_it() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("mine.toml");
    Settings::default().save(&path).unwrap();
    version_1().save(&path).unwrap();

    let mut invalid = Settings::default();
    invalid.cascades = 0;
    assert!(invalid.save(&path).unwrap_err().to_string().contains("cascades"));
    assert!(version_1().save(folder.path()).unwrap_err().to_string().contains("not a regular file"));
    assert!(version_1().save(folder.path().join("absent/mine.toml")).unwrap_err().to_string().contains("mine.toml"));

    assert_eq!(Settings::load(&path), Ok(version_1()));
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}
