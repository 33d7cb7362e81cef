//! Says on the page that the browser has taken the graphics device away, since the canvas can then show nothing.

use std::cell::Cell;

use eframe::WebRunner;
use wasm_bindgen::prelude::*;
use web_sys::HtmlCanvasElement;

use super::page;

thread_local! {
    /// A device's callback must be `Send`, so it cannot hold the runner.
    static RUNNER: Cell<Option<WebRunner>> = const { Cell::new(None) };
}

/// WebGPU reports a loss to the device.
pub fn watch_device(device: &wgpu::Device) {
    device.set_device_lost_callback(|_, _| stop());
}

/// WebGL2 reports a loss to the canvas. A loss of either kind stops `runner`.
pub fn watch_canvas(canvas: &HtmlCanvasElement, runner: WebRunner) -> Result<(), JsValue> {
    RUNNER.set(Some(runner));
    let on_loss = Closure::<dyn Fn()>::new(stop).into_js_value();
    canvas.add_event_listener_with_callback("webglcontextlost", on_loss.unchecked_ref())
}

fn stop() {
    page::say("The browser has taken the graphics device from the viewer. Reload the page.");
    if let Some(runner) = RUNNER.take() {
        runner.destroy();
    }
}
