//! A device that runs out of memory.
//!
//! A software driver's video memory is its process's, so a cap on the address space makes it refuse for real. wgpu
//! reports no refusal on OpenGL, so these run on Vulkan alone.

use std::process::Command;

use shadecast::{Error, Notice, PointMaps};

use crate::support::*;

const MIB: u64 = 1 << 20;

fn open_in_child() -> Option<Gpu> {
    let variables = [
        // The software driver, even where there is a real one.
        ("VK_LOADER_DRIVERS_SELECT", "*lvp*,*swiftshader*"),
        // A second arena would give `malloc` room that is already counted.
        ("MALLOC_ARENA_MAX", "1"),
        // A panic hangs if there is no memory for its backtrace.
        ("RUST_BACKTRACE", "0"),
    ];
    is_child_with(&variables).then(|| Gpu::open(wgpu::Backends::VULKAN, Device::Full))
}

/// Prepares a frame while the process can grow by no more than `room` bytes.
fn prepare_within(room: u64, host: &mut Host, view: &View) -> Result<(), Error> {
    let set_limit = |limit: &str| {
        let arguments = [format!("--pid={}", std::process::id()), format!("--as={limit}:")];
        assert!(Command::new("prlimit").args(arguments).status().expect("util-linux has prlimit").success());
    };
    let status = std::fs::read_to_string("/proc/self/status").unwrap();
    let kibibytes = status.split("VmSize:").nth(1).and_then(|rest| rest.split_whitespace().next()).unwrap();
    set_limit(&(kibibytes.parse::<u64>().unwrap() * 1024 + room).to_string());
    let result = host.shadows.prepare(&host.gpu.device, &host.gpu.queue, &view.camera());
    set_limit("unlimited");
    result
}

#[test]
fn refused_maps_lower_the_budget_with_a_notice() {
    let Some(gpu) = open_in_child() else { return };
    let [_, point, spot] = Lamp::one_of_each();
    for (lamp, point_maps) in [(spot, PointMaps::Atlas), (point, PointMaps::CubeArray)] {
        let (scene, view) = (Scene::yard([lamp]), View::default().small());
        let large = settings_with(Filter::Auto, |it| {
            (it.map_size, it.budget, it.point_maps) = (Some(8192), 2048, point_maps);
        });
        let mut host = Host::new(&gpu, &scene, large.clone());
        prepare_within(100 * MIB, &mut host, &view).unwrap();

        // The lower budget lasts, and is the largest of its halvings that fits.
        Truth::of(&scene, &view).assert_matches("refused maps", &host.frame(&view)[0]);
        let (bytes, notices) = (host.shadows.stats().map_bytes, host.shadows.notices());
        assert!((16 * MIB..128 * MIB).contains(&bytes), "{bytes}");
        let is_lowered = |notice: &Notice| matches!(notice, Notice::BudgetLowered { wanted: 2048, .. });
        assert!(notices.iter().any(is_lowered), "{notices:?}");
        assert_eq!(host.shadows.settings(), &large);
    }
}

#[test]
fn a_mesh_that_cannot_be_held_is_an_error_and_later_frames_recover() {
    let Some(gpu) = open_in_child() else { return };
    let (scene, view) = (Scene::yard([Lamp::one_of_each()[2]]), View::default().small());
    let truth = Truth::of(&scene, &view);
    let mut host = Host::new(&gpu, &scene, settings(Filter::Linear));
    let before = host.frame(&view).remove(0);

    // 84 MiB of vertices and indices, under the floor.
    let corner = |index: u32| [(index % 2048) as f32, -1.0 - (index % 3) as f32, (index / 2048) as f32];
    let (positions, indices): (Vec<_>, Vec<_>) = (0..6 << 20).map(|index| (corner(index), index)).unzip();
    host.shadows.add_mesh(&positions, &indices).unwrap();
    // The second has room for the buffers, and not for the staging buffers that fill them.
    for room in [48 * MIB, 128 * MIB] {
        let result = prepare_within(room, &mut host, &view);
        assert!(matches!(result, Err(Error::Refused { what: "memory for a mesh", .. })), "{room}: {result:?}");
    }

    let after = host.frame(&view).remove(0);
    truth.assert_matches("with room again", &after);
    after.assert_resembles("with room again", &before);
    assert_eq!(host.shadows.notices(), []);
}
