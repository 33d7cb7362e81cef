//! Uses the site in browsers that have WebGPU, only WebGL2, and neither.

use std::fs;
use std::ops::RangeInclusive;
use std::path::Path;

use crate::browser::{Browser, Modifier, WEBGL2, WEBGPU};
use crate::screenshot::{Score, Screenshot};
use crate::stage::{self, Light, Paint};
use crate::{Result, server};

const NO_WEBGPU: &str = "--disable-features=WebGPUService";

/// How far the shadow's edge may be from its place, on average, in pixels.
type Tolerance = RangeInclusive<f64>;
const EXACT: Tolerance = 0.0..=0.05;
const CLOSE: Tolerance = 0.0..=0.6;
/// The tone curve makes most of a penumbra count as lit.
const BLURRED: Tolerance = 0.6..=2.0;
const BLOCKY: Tolerance = 3.0..=20.0;
/// Captions and the divider hide some of the floor.
const MARKED: Tolerance = 0.0..=1.0;

/// Browsers have shader compilers of their own, so every filter is here. The last case shows that a miss is noticed.
const CASES: [(&str, Light, &str, Tolerance); 10] = [
    ("auto-sun", Light::Sun, "filter = \"auto\"", EXACT),
    ("auto-point", Light::Point, "filter = \"auto\"", EXACT),
    ("cascades", Light::SunWithPoint, "cascades = 4", EXACT),
    ("cube-faces", Light::PointWithSun, "cascades = 4", EXACT),
    ("edge", Light::Spot, "filter = \"edge\"", CLOSE),
    ("pcf", Light::Point, "filter = \"pcf\"", CLOSE),
    ("soft", Light::Sun, "filter = \"soft\"", CLOSE),
    ("area", Light::Sun, "filter = \"area\"\narea-rays = 16", CLOSE),
    ("blur", Light::Spot, "filter = \"linear\"\nblur = 2", BLURRED),
    ("blocky", Light::Spot, "filter = \"point\"\nmap-size = 32", BLOCKY),
];

const MESSAGE: &str = "document.getElementById('message').innerText";
const LOST: &str = "The browser has taken the graphics device from the viewer. Reload the page.";

pub fn check(site: &Path, screenshots: &Path) -> Result {
    // The default scene would take a software driver minutes.
    let address = server::start(site)? + "?demo=classic";
    fs::create_dir_all(screenshots)?;

    let mut browser = Browser::start(&[&WEBGL2[..], &WEBGPU].concat())?;
    Visit::start(&mut browser, &address, "WebGPU", screenshots)?.check()?;
    Visit::start(&mut browser, &format!("{address}&backend=WebGL2&filter=PCF&show=Color"), "WebGL2", screenshots)?
        .check_loss()?;
    expect_refusal(&mut browser, &format!("{address}&filter=<b>"), "The address")?;
    browser.expect(&format!("String({MESSAGE}.includes('<b>'))"), "true")?;
    drop(browser);

    let mut browser = Browser::start(&[&WEBGL2[..], &[NO_WEBGPU]].concat())?;
    Visit::start(&mut browser, &address, "WebGL2", screenshots)?.check()?;
    drop(browser);

    let mut browser = Browser::start(&[NO_WEBGPU, "--disable-webgl"])?;
    expect_refusal(&mut browser, &address, "The viewer needs WebGPU or WebGL2")?;
    browser.screenshot(&screenshots.join("neither.png"))
}

fn expect_refusal(browser: &mut Browser, url: &str, start: &str) -> Result {
    browser.visit(url)?;
    browser.wait_for(|browser| Ok(browser.expect(MESSAGE, start)))
}

/// The viewer, running on one back end.
struct Visit<'a> {
    browser: &'a mut Browser,
    backend: &'a str,
    screenshots: &'a Path,
    /// It changes with each scene, so that the picture of the one before cannot pass.
    paint: Paint,
}

impl<'a> Visit<'a> {
    fn start(browser: &'a mut Browser, url: &str, backend: &'a str, screenshots: &'a Path) -> Result<Self> {
        browser.visit(url)?;
        browser.wait_for(|browser| Ok(browser.expect(&format!("String({MESSAGE}.startsWith('Loading'))"), "false")))?;
        browser.expect(&format!("{MESSAGE} || document.title"), &format!("shadecast on {backend}"))?;
        Ok(Self { browser, backend, screenshots, paint: Paint::Magenta })
    }

    fn check(mut self) -> Result {
        for (name, light, settings, tolerance) in CASES {
            // The paint marks the shadow at pixels' centres.
            let settings = format!("{settings}\nantialias = 0");
            self.browser.choose_files(&[("given.toml", settings.clone().into())])?;
            self.expect_saved(&settings)?;
            self.paint = self.paint.other();
            self.browser.drop_files(&stage::files(light, self.paint))?;
            self.expect_shadow(name, &tolerance, false)?;
            // Later frames fit the maps to the depth buffer, and copy what has not moved.
            self.browser.let_frames_pass(6)?;
            self.report(name, &tolerance, false)?;
        }

        // Marks are of neither paint. So this passes once the traced side is right, and they cover the other's misses.
        self.browser.press(Modifier::None, " ")?;
        self.browser.press(Modifier::Shift, "C")?;
        self.report("truth", &MARKED, false)?;

        self.browser.drop_files(&[("broken.glb", b"glTF, cut short".into())])?;
        self.report("bad-file", &MARKED, true)?;

        // Settings are known by their content, in UTF-16 too, and count beside a model.
        let settings = "preset = \"low\"\nfilter = \"pcf\"\nbudget = 100";
        let utf16 = format!("\u{feff}{settings}").encode_utf16().flat_map(u16::to_le_bytes).collect();
        self.browser.drop_files(&[&stage::files(Light::Sun, self.paint)[..], &[("my look", utf16)]].concat())?;
        self.expect_saved(settings)?;
        self.check_loss()
    }

    /// Takes the device away as a browser does when its driver restarts.
    fn check_loss(self) -> Result {
        let lose = match self.backend {
            "WebGPU" => "getContext('webgpu').getConfiguration().device.destroy()",
            _ => "getContext('webgl2').getExtension('WEBGL_lose_context').loseContext()",
        };
        self.browser.evaluate(&format!("document.querySelector('canvas').{lose}"))?;
        self.browser.wait_for(|browser| Ok(browser.expect(MESSAGE, LOST)))?;
        self.browser.press(Modifier::None, "f")?;
        self.browser.let_frames_pass(3)?;
        self.browser.screenshot(&self.screenshots.join(format!("{}-lost.png", self.backend)))?;
        self.browser.wait_for(|browser| browser.expect(MESSAGE, LOST).map(Ok))
    }

    /// Waits until the settings that the viewer saves include these.
    fn expect_saved(&mut self, settings: &str) -> Result {
        let path = self.browser.downloads().join("shadows.toml");
        self.browser.wait_for(|browser| {
            browser.press(Modifier::Control, "s")?;
            let saved = browser.wait_for(|_| match fs::read_to_string(&path) {
                // The browser may hold the name with an empty file.
                Ok(text) if !text.is_empty() => Ok(Ok(text)),
                _ => Ok(Err("no settings were downloaded".into())),
            })?;
            fs::remove_file(&path)?;
            let agrees = settings.lines().all(|given| saved.lines().any(|line| line.starts_with(given)));
            Ok(if agrees { Ok(()) } else { Err(format!("gave the viewer\n{settings}\nand it saved\n{saved}").into()) })
        })
    }

    fn report(&mut self, name: &str, tolerance: &Tolerance, with_error: bool) -> Result {
        let verdict = self.expect_shadow(name, tolerance, with_error)?;
        eprintln!("site: {}, {name}: {verdict}", self.backend);
        Ok(())
    }

    fn expect_shadow(&mut self, name: &str, tolerance: &Tolerance, with_error: bool) -> Result<String> {
        let (path, paint) = (self.screenshots.join(format!("{}-{name}.png", self.backend)), self.paint);
        let judge = |screenshot: Screenshot| {
            if screenshot.shows_error() != with_error {
                return Err(if with_error { "no error is shown" } else { "an error is shown" }.into());
            }
            let Score { wrong, shadowed } = screenshot.score(paint)?;
            // The shadow is about square.
            let offset = wrong as f64 / (4.0 * (shadowed as f64).sqrt());
            let verdict =
                format!("{wrong} wrong pixels with {shadowed} in shadow, so the edge is {offset:.2} pixels out");
            if tolerance.contains(&offset) { Ok(verdict) } else { Err(verdict.into()) }
        };
        let verdict = self.browser.wait_for(|browser| {
            browser.screenshot(&path)?;
            Ok(judge(Screenshot::read(&path)?))
        });
        verdict.map_err(|why| format!("{}, {name}: {why}\nSee {}", self.backend, path.display()).into())
    }
}
