//! An X server of the test's own, with one window on it.

use std::io::{BufRead, BufReader};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use image::{Rgb, RgbImage};

use crate::sandbox::Sandbox;

/// Only a failure waits this long.
const PATIENCE: Duration = Duration::from_secs(180);
const MISSING: &str = "Xvfb and xdotool are needed: `cargo xtask test` installs them";

/// A child that ends with the test.
struct Process(Child);

impl Drop for Process {
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}

pub struct Desktop {
    program: Process,
    _server: Process,
    display: String,
    /// The server keeps its screen in this file.
    screen: PathBuf,
}

impl Desktop {
    /// Starts the command in a window that fills the screen, and gives it the keyboard.
    pub fn new(sandbox: &Sandbox, arguments: &str) -> Self {
        let mut server = Command::new("Xvfb");
        server.args(["-displayfd", "1", "-nolisten", "tcp", "-noreset", "-nocursor"]);
        server.args(["-screen", "0", "900x560x24", "-fbdir"]);
        let mut server = Process(server.arg(sandbox.path("")).stdout(Stdio::piped()).spawn().expect(MISSING));
        let mut number = String::new();
        BufReader::new(server.0.stdout.as_mut().unwrap()).read_line(&mut number).unwrap();
        let display = format!(":{}", number.trim().parse::<u32>().expect("Xvfb did not start"));

        let mut command = sandbox.command(&format!("{arguments} --size 900x560"));
        command.env("DISPLAY", &display).env("WINIT_X11_SCALE_FACTOR", "1").env_remove("WAYLAND_DISPLAY");
        let program = Process(command.spawn().unwrap());
        let mut desktop = Self { program, _server: server, display, screen: sandbox.path("Xvfb_screen0") };
        let focus = ["search", "--onlyvisible", "--name", " - shadecast$", "windowmove", "0", "0", "windowfocus"];
        desktop.wait("the window opens", |desktop| desktop.xdotool(&focus).then_some(()));
        desktop
    }

    /// Sends input with xdotool's words.
    pub fn send(&self, words: &str) {
        assert!(self.xdotool(&words.split(' ').collect::<Vec<_>>()), "xdotool {words}");
    }

    pub fn has_title(&self, title: &str) -> bool {
        self.xdotool(&["search", "--name", &format!("^{title}$")])
    }

    /// Asks until there is an answer. Failing that, it keeps a picture of the screen.
    pub fn wait<T>(&mut self, until: &str, mut answer: impl FnMut(&Self) -> Option<T>) -> T {
        let start = Instant::now();
        loop {
            assert_eq!(self.program.0.try_wait().unwrap(), None, "the viewer ended before {until}");
            if let Some(answer) = answer(self) {
                return answer;
            }
            if start.elapsed() > PATIENCE {
                let path = concat!(env!("CARGO_TARGET_TMPDIR"), "/viewer-failure.png");
                self.screen().save(path).unwrap();
                panic!("gave up waiting until {until}: see {path}");
            }
            std::thread::sleep(Duration::from_millis(100));
        }
    }

    /// The file is an X window dump: a header of big-endian words, a colour map, then rows of BGRX.
    pub fn screen(&self) -> RgbImage {
        let dump = std::fs::read(&self.screen).unwrap();
        let word = |index: usize| u32::from_be_bytes(dump.as_chunks().0[index]);
        let (start, stride) = (word(0) + 12 * word(19), word(12));
        RgbImage::from_fn(word(4), word(5), |x, y| {
            Rgb([2, 1, 0].map(|channel| dump[(start + y * stride + 4 * x + channel) as usize]))
        })
    }

    fn xdotool(&self, arguments: &[&str]) -> bool {
        Command::new("xdotool").args(arguments).env("DISPLAY", &self.display).output().expect(MISSING).status.success()
    }
}
