//! The viewer's real window, worked by keyboard and mouse and judged by the pixels on the screen.

mod desktop;

use std::ops::Range;

use image::{GenericImageView, GrayImage, Rgb, RgbImage};
use shadecast::{Filter, Settings};

use crate::sandbox::*;
use desktop::Desktop;

/// A slanted plate on a thin leg.
const TABLE: &str = "v -1 1 -0.6\nv -0.7 1.2 1\nv 1 0.9 0.7\nv 0.8 1.1 -1\nv 0 0 0\nv 0 1 0\nv 0.05 1 0\n\
                     f 1 2 3\nf 1 3 4\nf 5 7 6\n";
/// The rows at the canvas's top and bottom in which captions, banners and the dial lie.
const COVERED: [u32; 2] = [110, 105];

/// Where the picture is on the screen.
#[derive(Clone, Copy, PartialEq)]
struct Canvas {
    top: u32,
    width: u32,
    height: u32,
}

impl Canvas {
    /// In the shadow view, with its corners lit, it is the box round all that is white.
    fn find(screen: &RgbImage) -> Option<Self> {
        let is_white = |x, y| screen[(x, y)] == Rgb([255; 3]);
        let top = (0..screen.height()).find(|&y| is_white(0, y))?;
        let width = (0..screen.width()).rfind(|&x| is_white(x, top))? + 1;
        let height = (top..screen.height()).rfind(|&y| is_white(0, y))? + 1 - top;
        (width > 400 && height > 400).then_some(Self { top, width, height })
    }

    fn cut(self, desktop: &Desktop) -> RgbImage {
        desktop.screen().view(0, self.top, self.width, self.height).to_image()
    }

    /// Pixels in these columns and the uncovered rows.
    fn count(self, columns: Range<u32>, is_counted: impl Fn((u32, u32)) -> bool) -> usize {
        columns
            .flat_map(|x| (COVERED[0]..self.height - COVERED[1]).map(move |y| (x, y)))
            .filter(|&at| is_counted(at))
            .count()
    }

    fn differing(self, columns: Range<u32>, picture: &RgbImage, expected: &GrayImage) -> usize {
        self.count(columns, |at| picture[at].0.iter().any(|level| level.abs_diff(expected[at][0]) > 24))
    }

    fn grey(self, columns: Range<u32>, picture: &RgbImage) -> usize {
        self.count(columns, |at| picture[at].0.iter().all(|level| (30..225).contains(level)))
    }
}

fn open(desktop: &Desktop, path: &str) {
    desktop.send(&format!("key ctrl+o type {path}"));
    desktop.send("key Return");
}

#[test]
fn the_window_opens_a_scene_changes_the_filter_moves_the_divider_and_saves_and_reloads_settings() {
    let sandbox = Sandbox::new();
    sandbox.write("table.obj", TABLE);
    sandbox.write("broken.gltf", "{");
    sandbox.write("look.toml", "map-size = 24\ncascades = 1\nantialias = 0");
    let mut desktop = Desktop::new(&sandbox, "view plate.gltf --pass visibility --settings look.toml");
    desktop.wait("the first scene is drawn", |desktop| Canvas::find(&desktop.screen()));

    open(&desktop, "table.obj");
    desktop.wait("the model opens", |desktop| desktop.has_title("table.obj - shadecast").then_some(()));
    let canvas = desktop.wait("it is drawn", |desktop| Canvas::find(&desktop.screen()));
    let (Canvas { width, height, .. }, all) = (canvas, || 0..canvas.width);
    let truth = sandbox
        .render(&format!("table.obj --ground --pass visibility --antialias 0 --backend cpu --size {width}x{height}"));
    let truth = truth.into_luma8();
    assert!(canvas.count(all(), |at| truth[at][0] == 0) > 5000);
    let until = |desktop: &mut Desktop, what: &str, holds: &dyn Fn(&RgbImage) -> bool| {
        desktop.wait(what, |desktop| Some(canvas.cut(desktop)).filter(holds))
    };
    let is_true = |picture: &RgbImage| canvas.differing(all(), picture, &truth) < 30;
    until(&mut desktop, "the shadow is the ray tracer's", &is_true);

    open(&desktop, "broken.gltf");
    let has_banner = |picture: &RgbImage| picture.pixels().filter(|pixel| pixel.0 == [140, 32, 36]).count() > 2000;
    until(&mut desktop, "an error shows over the same scene", &|picture| has_banner(picture) && is_true(picture));
    desktop.send("key Escape");
    until(&mut desktop, "the error goes", &|picture| !has_banner(picture));

    let is_blocky =
        |picture: &RgbImage| canvas.differing(all(), picture, &truth) > 500 && canvas.grey(all(), picture) == 0;
    let is_blurred = |picture: &RgbImage| canvas.grey(all(), picture) > 2000;
    desktop.send("key shift+f");
    until(&mut desktop, "the point filter is blocky", &is_blocky);
    desktop.send("key shift+f");
    until(&mut desktop, "the linear filter is blurred", &is_blurred);

    desktop.send("key ctrl+s");
    let saved = || Settings::load(sandbox.path("look.toml")).ok().filter(|saved| saved.filter == Filter::Linear);
    assert_eq!(desktop.wait("the settings are saved", |_| saved()).map_size, Some(24));
    desktop.send("key f f");
    until(&mut desktop, "the exact filter is back", &is_true);
    desktop.send("key ctrl+l");
    until(&mut desktop, "the saved filter is back", &is_blurred);

    // The right side's map is fine enough to be nearly true. Its colour tells whether the divider is held.
    let divider = |picture: &RgbImage, color: [u8; 3]| all().find(|&x| picture[(x, COVERED[0])].0 == color);
    let (free, held) = ([255, 184, 77], [110, 200, 255]);
    desktop.send("key c");
    let mut x = desktop.wait("the divider shows", |desktop| divider(&canvas.cut(desktop), free));
    let y = canvas.top + COVERED[0] + 20;
    for (to, is_left_blurred) in [(width / 20, false), (width / 2, true), (width * 19 / 20, true)] {
        desktop.send(&format!("mousemove {x} {y} mousedown 1"));
        until(&mut desktop, "the divider is held", &|picture| divider(picture, held).is_some());
        desktop.send(&format!("mousemove {to} {y}"));
        until(&mut desktop, "it follows", &|picture| divider(picture, held).is_some_and(|x| x.abs_diff(to) < 3));
        desktop.send("mouseup 1");
        until(&mut desktop, "each side has its own settings", &|picture| {
            let [left, right] = [0..to - 15, to + 15..width].map(|columns| canvas.differing(columns, picture, &truth));
            divider(picture, free).is_some() && (left > 1500) == is_left_blurred && right < 1000
        });
        x = to;
    }

    desktop.send("key c");
    until(&mut desktop, "the wrong pixels are marked, and they are wrong", &|picture| {
        let marked = |color, true_level| canvas.count(all(), |at| picture[at].0 == color && truth[at][0] == true_level);
        let (red, blue) = ([255, 0, 0], [0, 96, 255]);
        marked(red, 255) + marked(blue, 0) > 300 && marked(red, 0) + marked(blue, 255) == 0
    });
}

#[test]
fn a_call_that_cannot_open_a_window_says_why() {
    let sandbox = Sandbox::new();
    sandbox.write("empty.obj", "v 0 0 0\n");
    let calls = [
        ("view --demo classic", 1, "DISPLAY"),
        ("view --backend cpu", 2, "--compare truth"),
        ("view plate.gltf --light 1", 2, "--light 1"),
        ("view plate.gltf --camera 0", 2, "--camera 0"),
        ("view missing.glb", 1, "missing.glb"),
        ("view empty.obj", 1, "empty.obj"),
    ];
    for (arguments, status, cause) in calls {
        let outcome = Outcome::of(sandbox.command(arguments).env_remove("DISPLAY"));
        assert!(outcome.status == Some(status) && outcome.stderr.contains(cause), "{arguments}: {}", outcome.stderr);
    }
}
