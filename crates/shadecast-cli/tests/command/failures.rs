//! Exit statuses, and what a failure leaves behind.

use crate::sandbox::*;

/// Also checks that the old picture is untouched, and that nothing new is written.
#[track_caller]
fn assert_fails(sandbox: &Sandbox, arguments: &str, status: i32, mention: &str) {
    sandbox.write("out.png", "old");
    let before = sandbox.files();
    let outcome = sandbox.run(arguments);
    assert_eq!(outcome.status, Some(status), "{arguments}: {}", outcome.stderr);
    assert!(outcome.stderr.contains(mention), "{arguments}: {}", outcome.stderr);
    assert!(!outcome.stderr.contains('\u{1b}'), "{arguments}: {:?}", outcome.stderr);
    assert_eq!(outcome.stdout, "");
    assert_eq!(std::fs::read(sandbox.path("out.png")).unwrap(), b"old");
    assert_eq!(sandbox.files(), before);
}

#[test]
fn a_bad_file_is_named_with_status_1() {
    let sandbox = Sandbox::new();
    let whole = plate().to_string();
    sandbox.write("empty.glb", "");
    sandbox.write("cut.gltf", &whole[..whole.len() / 2]);
    sandbox.write("page.gltf", "<html></html>");
    sandbox.write("lonely.gltf", whole.replace("plate.bin", "absent.bin"));
    sandbox.write("bare.gltf", r#"{"asset": {"version": "2.0"}}"#);
    for file in ["absent.gltf", "empty.glb", "cut.gltf", "page.gltf", "lonely.gltf", "bare.gltf"] {
        assert_fails(&sandbox, &format!("render {file} -o out.png"), 1, file);
    }
    for subcommand in ["info", "bench", "audit"] {
        assert_fails(&sandbox, &format!("{subcommand} cut.gltf --json"), 1, "cut.gltf");
    }
    assert_fails(&sandbox, "render red\u{1b}[31m.gltf -o out.png", 1, "red\\u{1b}[31m.gltf");
}

#[test]
fn an_output_that_cannot_be_written_is_named_with_status_1() {
    let sandbox = Sandbox::new();
    std::fs::create_dir(sandbox.path("folder.png")).unwrap();
    for output in ["absent/out.png", "folder.png"] {
        assert_fails(&sandbox, &format!("render plate.gltf -o {output}"), 1, output);
    }
}

#[test]
fn a_wrong_call_has_status_2() {
    let sandbox = Sandbox::new();
    for (options, mention) in [
        ("--size 0x10", "--size"),
        ("--size 99999x10", "--size"),
        ("--samples 0", "--samples"),
        ("--pass normals", "--pass"),
        ("--filter best", "--filter"),
        ("--filter \u{1b}[31m", "--filter"),
        ("--map-size 0", "--map-size"),
        ("--shadow-distance -1", "--shadow-distance"),
        ("--eye 1,2", "--eye"),
        ("--eye nan,0,0", "--eye"),
        ("--eye 1,1,1 --target 1,1,1", "--target"),
        ("--fov 180", "--fov"),
        ("--spot 0,1,0,0,1,0,30", "--spot"),
        ("--light-size -1", "--light-size"),
        ("--light 1", "--light"),
        ("--camera 0", "--camera"),
        ("--demo classic", "--demo"),
        ("--backend cpu --pass cascades", "--backend"),
        ("-o out.txt", "out.txt"),
    ] {
        assert_fails(&sandbox, &format!("render plate.gltf -o out.png {options}"), 2, mention);
    }
    assert_fails(&sandbox, "", 2, "Usage");
    assert_fails(&sandbox, "render", 2, "--output");
    assert_fails(&sandbox, "bench --moving 1.5", 2, "--moving");
    assert_fails(&sandbox, "bench --frames 0", 2, "--frames");
    assert_fails(&sandbox, "audit --backend cpu", 2, "--backend");
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let sandbox = Sandbox::new();
    for arguments in ["info plate.gltf --backend cpu", "render --help", "man", "completions zsh"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let outcome = Outcome::of(sandbox.command(arguments).stdout(writer));
        assert_eq!((outcome.status, outcome.stderr.as_str()), (Some(0), ""));
    }
}
