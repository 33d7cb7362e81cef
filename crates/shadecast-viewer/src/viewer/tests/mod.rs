//! The whole viewer on a real device, with no window.

mod files;
mod user;

use eframe::egui::{Key, vec2};
use glam::DVec3;
use shadecast::{Filter, Settings};
use shadecast_render::{Placed, Staging};

use crate::lens::Lens;
use crate::{Compare, Options, Show};
use user::User;

/// The cube and floor of the classic scene, under a sun and a point light.
fn options() -> Options {
    let mut staging = Staging::default();
    staging.lights = vec![Placed::Sun { azimuth: -40.0, elevation: 50.0 }, Placed::Point(DVec3::new(1.0, 1.0, 1.0))];
    Options::new("cube".to_owned(), crate::inbox::demo("classic").unwrap(), &staging).unwrap()
}

fn drawn_with(user: &User, side: usize) -> &Settings {
    user.viewer.session.pane(side).renderer.shadows().settings()
}

#[test]
fn the_panel_has_every_setting_with_its_help_and_edits_the_chosen_side() {
    let mut user = User::new(options());
    for field in Settings::FIELDS {
        let label = field.name[..1].to_uppercase() + &field.name[1..].replace('-', " ");
        user.point_at(user.find(&label));
        user.wait(field.help, |user| user.read(field.help).is_some());
        user.point_at(user.canvas().center());
        user.wait("the help goes", |user| user.read(field.help).is_none());
    }

    user.choose("Filter", "pcf");
    user.choose("Map size", "fixed");
    user.retype("1024", "300");
    user.retype("1.00", "99");
    user.choose("Bias", "fixed");
    user.retype("1.00", "2.5");
    user.click("Split");
    user.click("Right side");
    user.choose("Profile", "9_3");
    user.click("smooth shadows");
    user.click("low");
    user.settle();
    let [left, right] = [0, 1].map(|side| drawn_with(&user, side));
    assert_eq!((left.filter, left.map_size, left.pcf_radius, left.cascades), (Filter::Pcf, Some(300), 8.0, 4));
    assert_eq!(left.bias, shadecast::Bias::Fixed { depth: 0.001, normal: 2.5 });
    assert_eq!((right.filter, right.profile, right.cascades), (Filter::Point, shadecast::Profile::Level9_3, 2));
    assert_eq!(user.read("Filter in use"), Some("Filter in use: pcf | point"));

    assert_eq!(user.read("Dispatches"), None);
    user.click("details");
    user.wait("the details come", |user| user.read("Dispatches").is_some());
}

#[test]
fn lights_follow_their_handles_and_a_drag_elsewhere_orbits() {
    let mut user = User::new(options());
    let (canvas, camera) = (user.canvas(), user.viewer.session.pilot.camera.clone());
    let lens = Lens::new(&camera, canvas);
    let lamp = |user: &User| lens.project(user.viewer.session.scene().lights[1].position).unwrap();
    let to = lamp(&user) + vec2(-90.0, 40.0);
    user.drag(lamp(&user), to);
    assert!(lamp(&user).distance(to) < 0.1 && user.viewer.controls.light == 1);

    let (zenith, sun) = (canvas.left_bottom() + vec2(56.0, -56.0), user.viewer.session.scene().lights[0].direction);
    user.drag(zenith + crate::lights::Dial::new(&camera).place(sun) * 42.0, zenith);
    assert!(user.viewer.session.scene().lights[0].direction.y < -0.999);
    assert_eq!(user.viewer.session.pilot.camera, camera);

    // A drag that misses the sun's ring still moves the sun, and half way to the rim is 45° high.
    user.viewer.controls.light = 1;
    user.drag(zenith + vec2(-30.0, 0.0), zenith + vec2(0.0, 21.0));
    assert!((user.viewer.session.scene().lights[0].direction.y + 0.5f32.sqrt()).abs() < 1e-3);
    assert!(user.viewer.session.pilot.camera == camera && user.viewer.controls.light == 0);

    let before = user.viewer.session.pilot.clone();
    user.drag(canvas.left_center() + vec2(20.0, 0.0), canvas.left_center() + vec2(120.0, 0.0));
    let after = &user.viewer.session.pilot;
    assert!(after.eye().distance(before.eye()) > 0.5 && after.pivot().distance(before.pivot()) < 1e-6);
    user.press(Key::Home);
    assert_eq!(user.viewer.session.pilot.camera, camera);

    user.click("Model and camera");
    user.click("Reset lights");
    assert_eq!(user.viewer.session.scene().lights[0].direction, sun);
}

#[test]
fn a_spot_aims_where_its_target_is_dragged_and_keeps_that_aim_as_it_moves() {
    let (mut staging, position) = (Staging::default(), DVec3::new(2.0, 5.0, 2.0));
    staging.lights = vec![Placed::Spot { position, target: DVec3::new(1.0, 0.0, 0.0), half_angle: 40.0 }];
    let mut user = User::new(Options::new(String::new(), crate::inbox::demo("classic").unwrap(), &staging).unwrap());
    let lens = Lens::new(&user.viewer.session.pilot.camera, user.canvas());
    let target = |user: &User| user.viewer.session.spot_target.unwrap();
    let [lamp, from] = [position, target(&user)].map(|point| lens.project(point).unwrap());
    user.drag(from, from + vec2(-150.0, -30.0));
    user.drag(lamp, lamp + vec2(-60.0, 20.0));

    let spot = &user.viewer.session.scene().lights[0];
    let on_axis = spot.position + spot.direction.as_dvec3() * spot.position.distance(target(&user));
    assert!(lens.project(spot.position).unwrap().distance(lamp + vec2(-60.0, 20.0)) < 0.1);
    assert!(lens.project(on_axis).unwrap().distance(from + vec2(-150.0, -30.0)) < 0.1);
}

#[test]
fn in_flight_a_drag_turns_on_the_spot_and_w_goes_ahead() {
    let mut user = User::new(options());
    let (before, edge) = (user.viewer.session.pilot.clone(), user.canvas().left_center());
    user.click("Model and camera");
    user.click("Fly");
    user.drag(edge + vec2(20.0, 0.0), edge + vec2(220.0, 0.0));
    let turned = user.viewer.session.pilot.clone();
    let rightwards = (turned.pivot() - before.pivot()).dot(before.camera.world_from_view.x_axis.truncate());
    assert!(turned.eye().distance(before.eye()) < 1e-9 && rightwards > 1.0);

    user.press_shortcut(Key::D);
    assert_eq!(user.viewer.session.pilot.eye(), turned.eye(), "a shortcut moved the camera");
    user.press(Key::W);
    let step = user.viewer.session.pilot.eye() - turned.eye();
    assert!(step.normalize().abs_diff_eq((turned.pivot() - turned.eye()).normalize(), 1e-6));
}

#[test]
fn a_notice_goes_when_its_cause_does() {
    let mut options = options();
    (options.settings.map_size, options.settings.budget) = (Some(1 << 20), 1);
    let mut user = User::new(options);
    user.wait("the notice shows", |user| user.read("past the device's limit").is_some());
    user.choose("Map size", "auto");
    user.settle();
    assert_eq!(user.read("past the device's limit"), None);
}

#[test]
fn the_count_of_wrong_pixels_follows_the_settings_and_the_camera() {
    let mut options = options();
    (options.compare, options.settings.map_size) = (Compare::Truth, Some(16));
    let mut user = User::new(options);
    let count = |user: &mut User| {
        user.wait("the pixels are counted", |user| user.read(" wrong of ").is_some());
        let words: Vec<_> = user.read(" wrong of ").unwrap().split(' ').map(|word| word.replace(',', "")).collect();
        [0, 3].map(|index| words[index].parse::<u32>().unwrap())
    };
    let [exact, scored] = count(&mut user);
    user.click("smooth shadows");
    let [point, _] = count(&mut user);
    assert!(scored > 2000 && exact <= 2 && point > 30, "{exact} and {point} of {scored}");

    assert!(user.read("Split's left side · point").is_some());

    user.viewer.controls.sides[1].settings.map_size = Some(16);
    user.click("blocky shadows");
    user.click("Right side");
    assert!(count(&mut user)[0] > 30 && user.read("Split's right side · linear").is_some());
    user.click("Left side");
    assert_eq!(count(&mut user), [exact, scored]);

    user.viewer.session.pilot.zoom(0.5);
    assert!(count(&mut user)[1] < scored / 2);
}

#[test]
fn every_view_draws_and_frozen_frusta_stay_while_the_camera_moves() {
    let mut options = options();
    options.compare = Compare::Settings;
    let mut user = User::new(options);
    let camera = user.viewer.session.pilot.camera.clone();
    for (number, &show) in (1..).zip(Show::ALL) {
        user.press(Key::from_name(&number.to_string()).unwrap());
        user.settle();
        let left = &user.viewer.session.left;
        let tiles = match show {
            Show::Maps => left.maps_of(0).len(),
            Show::Atlas => left.maps_of(0).len() + left.maps_of(1).len(),
            _ => 0,
        };
        assert!(user.viewer.controls.show == show && left.tiles.len() == tiles && !left.maps_of(1).is_empty());
        if show == Show::Frusta {
            let maps = left.maps_of(0);
            user.viewer.session.pilot.zoom(0.3);
            user.settle();
            assert_eq!(user.viewer.session.left.maps_of(0), maps);
            assert!(user.read("frozen camera").is_some());
        }
    }
    assert_eq!(user.viewer.session.pilot.camera, camera);
    assert!(user.viewer.session.history.samples.iter().any(|sample| sample.stats.draw_calls > 0));
}
