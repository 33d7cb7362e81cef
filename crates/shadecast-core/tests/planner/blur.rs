//! The blur's textures, and the notices for lights that stay sharp.

use glam::dvec3;
use shadecast_core::Notice;

use crate::host::{Frame, Host};
use crate::world::{Eye, Lamp, World};

fn host(lights: u32, options: &str) -> Host {
    let mut world = World::default();
    for _ in 0..lights {
        world.add_lamp(Lamp::Sun { direction: dvec3(0.0, -1.0, 0.0) });
    }
    Host::new(world, options)
}

fn reasons(frame: &Frame) -> Vec<&'static str> {
    let why = |notice: &Notice| if let Notice::Unblurred { why, .. } = notice { Some(*why) } else { None };
    frame.notices.iter().filter_map(why).collect()
}

#[test]
fn each_eight_lights_get_a_picture_while_four_pictures_and_one_texture_hold_them() {
    let too_many = Some("there are too many lights or pixels");
    let cases = [
        ("blur=0", 3, [800, 600], 0, None),
        ("blur=2", 0, [800, 600], 0, None),
        ("blur=2", 8, [800, 600], 1, None),
        ("blur=2", 9, [800, 600], 2, None),
        ("blur=2", 32, [800, 2048], 4, None),
        ("blur=2", 33, [800, 600], 4, too_many),
        ("blur=2", 32, [800, 2049], 3, too_many),
        ("blur=2", 1, [8193, 600], 0, too_many),
        ("blur=2 profile=webgl2", 9, [1920, 1080], 1, too_many),
        ("blur=2 profile=9_3", 1, [800, 600], 0, Some("level 9 cannot read depth")),
    ];
    for (options, lights, [width, height], pictures, why) in cases {
        let frame = host(lights, options).frame(Eye::new([0.0, 2.0, 5.0], [0.0; 3]).camera_of_size([width, height]));
        let expected = (pictures > 0).then_some((pictures, [width, height * pictures]));
        assert_eq!(frame.blur.map(|blur| (blur.pictures, blur.size)), expected, "{options}, {lights} lights");
        assert_eq!(reasons(&frame), why.as_slice(), "{options}, {lights} lights");
    }
}

#[test]
fn a_frame_with_no_depth_buffer_is_reported_by_the_next() {
    let (mut host, camera) = (host(1, "blur=2"), Eye::new([0.0, 2.0, 5.0], [0.0; 3]).camera());
    assert!(reasons(&host.frame(camera)).is_empty());
    assert_eq!(reasons(&host.frame(camera)), ["the last frame had no depth buffer"]);
    host.planner.depth_shown();
    assert!(reasons(&host.frame(camera)).is_empty());
}
