//! Works the viewer with no window: sends it input, and reads the text that it paints.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use eframe::egui::{self, Event, Key, PointerButton, Pos2, RawInput, Rect, Shape, vec2};
use eframe::egui_wgpu::RenderState;

use crate::pane::Pane;
use crate::{Options, Viewer};

/// Only a failure waits this long.
const PATIENCE: Duration = Duration::from_secs(180);

pub struct User {
    pub viewer: Viewer,
    /// The window's size.
    pub window: egui::Vec2,
    egui: egui::Context,
    /// What the last frame wrote, and where.
    texts: Vec<(String, Rect)>,
}

#[derive(Debug)]
struct Dropped(PathBuf);

impl egui::DroppedFile for Dropped {
    fn path(&self) -> &Path {
        &self.0
    }

    fn bytes(&self) -> Result<Vec<u8>, String> {
        std::fs::read(&self.0).map_err(|error| error.to_string())
    }
}

impl User {
    pub fn new(options: Options) -> Self {
        let config = crate::wgpu_options(wgpu::Backends::PRIMARY);
        let instance = pollster::block_on(config.wgpu_setup.new_instance());
        let painter = pollster::block_on(RenderState::create(&config, &instance, None, Default::default())).unwrap();
        let egui = egui::Context::default();
        let mut viewer = Viewer::on(&egui, painter, options).unwrap();
        viewer.controls.pixel_size = 4;
        let mut user = Self { viewer, window: vec2(1100.0, 800.0), egui, texts: Vec::new() };
        user.settle();
        user
    }

    pub fn wait(&mut self, until: &str, holds: impl Fn(&Self) -> bool) {
        let start = Instant::now();
        loop {
            self.frame(RawInput::default());
            if holds(self) {
                return;
            }
            assert!(start.elapsed() < PATIENCE, "gave up waiting until {until}: {:?}", self.texts);
            std::thread::sleep(Duration::from_millis(5));
        }
    }

    /// Waits for the pictures to be final, which must be without error.
    pub fn settle(&mut self) {
        self.wait("the pictures are final", |user| user.viewer.session.panes().all(Pane::is_final));
        self.viewer.session.panes().for_each(|pane| assert_eq!(pane.error, None));
    }

    /// The first text on show that has `part` in it.
    pub fn read(&self, part: &str) -> Option<&str> {
        self.texts.iter().map(|(text, _)| text.as_str()).find(|text| text.contains(part))
    }

    /// The middle of the topmost text that is exactly this.
    pub fn find(&self, wanted: &str) -> Pos2 {
        let found = self.texts.iter().rfind(|(text, _)| text == wanted);
        found.unwrap_or_else(|| panic!("{wanted:?} is not among {:?}", self.texts)).1.center()
    }

    pub fn canvas(&self) -> Rect {
        self.egui.read_response(egui::Id::unique("canvas")).unwrap().rect
    }

    pub fn point_at(&mut self, at: Pos2) {
        self.send(Event::PointerMoved(at));
    }

    pub fn click(&mut self, text: &str) {
        self.drag(self.find(text), self.find(text));
    }

    /// Picks from the list beside a setting's label.
    pub fn choose(&mut self, label: &str, choice: &str) {
        let list = self.find(label) + vec2(130.0, 0.0);
        self.drag(list, list);
        self.click(choice);
    }

    pub fn drag(&mut self, from: Pos2, to: Pos2) {
        for (pos, pressed) in [(from, true), (to, false)] {
            self.point_at(pos);
            let (button, modifiers) = (PointerButton::Primary, Default::default());
            self.send(Event::PointerButton { pos, button, pressed, modifiers });
        }
        // A list that opens is measured in one frame and shown in the next.
        self.frame(RawInput::default());
        self.frame(RawInput::default());
    }

    pub fn press(&mut self, key: Key) {
        for pressed in [true, false] {
            self.send(Event::Key { key, physical_key: None, pressed, repeat: false, modifiers: Default::default() });
        }
    }

    /// Presses a key with Ctrl, and lets go of Ctrl a frame before the key.
    pub fn press_shortcut(&mut self, key: Key) {
        let event = |pressed, modifiers| Event::Key { key, physical_key: None, pressed, repeat: false, modifiers };
        self.send(event(true, egui::Modifiers::COMMAND));
        self.frame(RawInput::default());
        self.send(event(false, egui::Modifiers::NONE));
    }

    /// Replaces a number on show.
    pub fn retype(&mut self, number: &str, text: &str) {
        self.click(number);
        self.send(Event::Text(text.to_owned()));
        self.press(Key::Enter);
    }

    pub fn drop_files(&mut self, paths: &[PathBuf]) {
        let dropped_files = paths.iter().map(|path| Arc::new(Dropped(path.clone())) as _).collect();
        self.frame(RawInput { dropped_files, ..Default::default() });
        self.wait("the files are read", |user| !matches!(user.viewer.chrome.message, Some(crate::ui::Message::Busy)));
    }

    fn send(&mut self, event: Event) {
        self.frame(RawInput { events: vec![event], ..Default::default() });
    }

    /// Each takes a sixtieth of a second by egui's clock, however slow the machine.
    fn frame(&mut self, input: RawInput) {
        let screen_rect = Some(Rect::from_min_size(Pos2::ZERO, self.window));
        let mut output = self.egui.run_ui(RawInput { screen_rect, ..input }, |ui| self.viewer.frame(ui));
        output.textures_delta.clear();
        self.texts.clear();
        let mut shapes: Vec<_> = output.shapes.into_iter().rev().map(|clipped| clipped.shape).collect();
        while let Some(shape) = shapes.pop() {
            match shape {
                Shape::Text(text) => self.texts.push((text.galley.text().to_owned(), text.visual_bounding_rect())),
                Shape::Vec(inner) => shapes.extend(inner),
                _ => {}
            }
        }
    }
}
