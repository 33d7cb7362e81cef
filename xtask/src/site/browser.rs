//! Headless Chromium, driven by the DevTools protocol through a pair of pipes.

use std::fs::{self, File};
use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};
use std::{env, thread};

use base64::prelude::{BASE64_STANDARD, Engine};
use serde_json::{Value, json};
use tempfile::TempDir;

use crate::Result;

/// Only a failure waits this long, so it can allow for a very busy machine.
const PATIENCE: Duration = Duration::from_secs(300);
/// Small, since the drivers are slow.
const WINDOW: [u32; 2] = [480, 440];

const FLAGS: [&str; 9] = [
    "--headless",
    "--remote-debugging-pipe",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-quic",
    "--disable-sync",
    "--disable-dev-shm-usage",
    // It would take a slow software driver for a hung one.
    "--disable-gpu-watchdog",
];

/// Software drivers, so that every machine tests the same thing.
pub const WEBGL2: [&str; 2] = ["--use-angle=swiftshader", "--enable-unsafe-swiftshader"];
pub const WEBGPU: [&str; 4] = [
    "--enable-unsafe-webgpu",
    "--use-webgpu-adapter=swiftshader",
    "--enable-features=Vulkan",
    "--use-vulkan=swiftshader",
];

/// Chromium reads descriptor 3 and writes 4. It has no sandbox for root, and will not start until told so.
const LAUNCH: &str = r#"[ "$(id -u)" = 0 ] && set -- "$@" --no-sandbox; exec "$@" 3<&0 4>&1 </dev/null >&2"#;

/// Warnings that tell of no fault. The others count, since that is how graphics errors are reported.
const HARMLESS: [&str; 5] = [
    "only be shown with a user activation",
    "Failed to create WebGPU Context Provider",
    "Software rasterizer detected",
    "No available adapters",
    "GPU stall due to ReadPixels",
];

pub type NamedFile = (&'static str, Vec<u8>);

/// With the protocol's numbers.
#[derive(Clone, Copy)]
pub enum Modifier {
    None = 0,
    Control = 2,
    Shift = 8,
}

pub struct Browser {
    process: Child,
    commands: ChildStdin,
    messages: Receiver<Value>,
    last_id: u64,
    session: Option<Value>,
    /// The errors and warnings in the console so far.
    complaints: Vec<String>,
    /// The element whose file dialog is open.
    dialog: Option<Value>,
    folder: TempDir,
}

impl Browser {
    pub fn start(flags: &[&str]) -> Result<Self> {
        let folder = tempfile::tempdir()?;
        let mut command = Command::new("sh");
        command.args(["-c", LAUNCH, "sh"]).arg(env::var_os("CHROMIUM").unwrap_or("chromium".into()));
        command.args(FLAGS).args(flags).arg(format!("--user-data-dir={}", folder.path().join("profile").display()));
        command.arg("about:blank").stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut process = command.stderr(File::create(folder.path().join("log"))?).spawn()?;

        let (commands, output) = process.stdin.take().zip(process.stdout.take()).ok_or("Chromium has no pipes")?;
        let (sender, messages) = mpsc::channel();
        thread::spawn(move || {
            let texts = BufReader::new(output).split(0).map_while(std::io::Result::ok);
            texts.filter_map(|text| serde_json::from_slice(&text).ok()).try_for_each(|message| sender.send(message))
        });
        let mut browser =
            Self { process, commands, messages, last_id: 0, session: None, complaints: vec![], dialog: None, folder };
        browser.open_tab()?;
        Ok(browser)
    }

    fn open_tab(&mut self) -> Result {
        self.call("Browser.setDownloadBehavior", json!({ "behavior": "allow", "downloadPath": self.downloads() }))?;
        let tab = self.call("Target.createTarget", json!({ "url": "about:blank" }))?;
        let attached = self.call("Target.attachToTarget", json!({ "targetId": tab["targetId"], "flatten": true }))?;
        self.session = Some(attached["sessionId"].clone());
        for domain in ["Runtime", "Log", "Page"] {
            self.call(&format!("{domain}.enable"), json!({}))?;
        }
        self.call("Page.setInterceptFileChooserDialog", json!({ "enabled": true }))?;
        self.call("Emulation.setFocusEmulationEnabled", json!({ "enabled": true }))?;
        let screen = json!({ "width": WINDOW[0], "height": WINDOW[1], "deviceScaleFactor": 1, "mobile": false });
        self.call("Emulation.setDeviceMetricsOverride", screen).map(drop)
    }

    /// Returns once the page has replaced the one before.
    pub fn visit(&mut self, url: &str) -> Result {
        self.evaluate("window.isOld = true")?;
        match self.call("Page.navigate", json!({ "url": url }))?["errorText"].as_str() {
            Some(why) => Err(format!("cannot load {url}: {why}").into()),
            None => self.wait_for(|browser| Ok(browser.expect("!window.isOld && document.readyState", "complete"))),
        }
    }

    /// The value of a JavaScript expression, or of its promise.
    pub fn evaluate(&mut self, expression: &str) -> Result<Value> {
        let mut reply = self.call(
            "Runtime.evaluate",
            json!({ "expression": expression, "returnByValue": true, "awaitPromise": true }),
        )?;
        Ok(reply["result"]["value"].take())
    }

    /// Requires that a JavaScript expression gives text that starts with `start`.
    pub fn expect(&mut self, expression: &str, start: &str) -> Result {
        match self.evaluate(expression)? {
            Value::String(text) if text.starts_with(start) => Ok(()),
            other => Err(format!("{expression} is {other}, and should start with {start:?}").into()),
        }
    }

    /// The errors and warnings in the console since the last call.
    pub fn take_complaints(&mut self) -> Vec<String> {
        std::mem::take(&mut self.complaints)
    }

    /// Returns once the page has had this many turns to draw.
    pub fn let_frames_pass(&mut self, count: usize) -> Result {
        (0..count).try_for_each(|_| self.evaluate("new Promise(requestAnimationFrame)").map(drop))
    }

    pub fn press(&mut self, modifier: Modifier, key: &str) -> Result {
        for step in ["rawKeyDown", "keyUp"] {
            self.call("Input.dispatchKeyEvent", json!({ "type": step, "key": key, "modifiers": modifier as u8 }))?;
        }
        Ok(())
    }

    /// Where the page's downloads go.
    pub fn downloads(&self) -> PathBuf {
        self.folder.path().join("downloads")
    }

    /// Presses Ctrl+O until the page opens a file dialog, and answers it. A press allows a dialog for only five
    /// seconds, which a frame may outlast on a busy machine.
    pub fn choose_files(&mut self, files: &[NamedFile]) -> Result {
        self.dialog = None;
        let element = self.wait_for(|browser| {
            browser.press(Modifier::Control, "o")?;
            Ok(browser.dialog.take().ok_or("no file dialog has opened".into()))
        })?;
        self.call("DOM.setFileInputFiles", json!({ "files": self.write(files)?, "backendNodeId": element })).map(drop)
    }

    /// Drops files on the middle of the page.
    pub fn drop_files(&mut self, files: &[NamedFile]) -> Result {
        let paths = self.write(files)?;
        let data = json!({ "items": [], "files": paths, "dragOperationsMask": 1 });
        for step in ["dragEnter", "dragOver", "drop"] {
            let event = json!({ "type": step, "x": WINDOW[0] / 2, "y": WINDOW[1] / 2, "data": data });
            self.call("Input.dispatchDragEvent", event)?;
        }
        Ok(())
    }

    /// Each lot has its own folder, since the page may still be reading the last.
    fn write(&self, files: &[NamedFile]) -> Result<Vec<PathBuf>> {
        let folder = tempfile::tempdir_in(self.folder.path())?.keep();
        files.iter().try_for_each(|(name, bytes)| fs::write(folder.join(name), bytes))?;
        Ok(files.iter().map(|(name, _)| folder.join(name)).collect())
    }

    /// Writes a PNG file.
    pub fn screenshot(&mut self, path: &Path) -> Result {
        let reply = self.call("Page.captureScreenshot", json!({ "format": "png" }))?;
        Ok(fs::write(path, BASE64_STANDARD.decode(reply["data"].as_str().unwrap_or_default())?)?)
    }

    /// Repeats `attempt` until its inner result is good. An outer error, or anything in the console, ends the wait.
    pub fn wait_for<T>(&mut self, mut attempt: impl FnMut(&mut Self) -> Result<Result<T>>) -> Result<T> {
        let start = Instant::now();
        loop {
            let outcome = attempt(self)?;
            if !self.complaints.is_empty() {
                return Err(format!("the console says:\n{}", self.complaints.join("\n")).into());
            }
            if outcome.is_ok() || start.elapsed() > PATIENCE {
                return outcome;
            }
            thread::sleep(Duration::from_millis(300));
        }
    }

    fn call(&mut self, method: &str, parameters: Value) -> Result<Value> {
        self.last_id += 1;
        let mut request = json!({ "id": self.last_id, "method": method, "params": parameters });
        if let Some(session) = &self.session {
            request["sessionId"] = session.clone();
        }
        self.commands.write_all(format!("{request}\0").as_bytes()).map_err(|cause| self.silence(method, &cause))?;
        loop {
            let mut message = self.messages.recv_timeout(PATIENCE).map_err(|cause| self.silence(method, &cause))?;
            if message["method"] == "Page.fileChooserOpened" {
                self.dialog = Some(message["params"]["backendNodeId"].take());
            } else if message["id"] != self.last_id {
                self.complaints.extend(complaint(&message));
            } else if let Some(error) = message.get("error") {
                return Err(format!("{method} failed: {error}").into());
            } else {
                return Ok(message["result"].take());
            }
        }
    }

    fn silence(&self, method: &str, cause: &dyn std::error::Error) -> String {
        let log = fs::read_to_string(self.folder.path().join("log")).unwrap_or_default();
        let log: Vec<_> = log.lines().filter(|line| !line.contains("dbus")).collect();
        format!("Chromium did not answer {method}: {cause}\n{}", log.join("\n"))
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        // Asking first lets it end its other processes, which still write to the folder.
        self.session = None;
        if self.call("Browser.close", json!({})).is_err() {
            let _ = self.process.kill();
        }
        let _ = self.process.wait();
    }
}

fn complaint(event: &Value) -> Option<String> {
    let details = &event["params"];
    let (level, text) = match event["method"].as_str()? {
        "Runtime.exceptionThrown" => return Some(details["exceptionDetails"].to_string()),
        "Runtime.consoleAPICalled" => (&details["type"], &details["args"][0]["value"]),
        "Log.entryAdded" => (&details["entry"]["level"], &details["entry"]["text"]),
        _ => return None,
    };
    let text = text.as_str().map_or_else(|| details.to_string(), str::to_owned);
    let is_harmless = HARMLESS.iter().any(|harmless| text.contains(harmless));
    (level == "error" || level == "assert" || (level == "warning" && !is_harmless)).then_some(text)
}
