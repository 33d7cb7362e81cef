//! Starts the viewer in a browser, in the page `web/index.html`.

mod address;
mod files;
mod loss;
mod page;

use std::cell::Cell;
use std::rc::Rc;

use wasm_bindgen::prelude::*;
use web_sys::HtmlCanvasElement;

use crate::Viewer;
use address::Request;
pub(crate) use files::{open_dropped, pick, save_settings};
use page::describe;

#[wasm_bindgen(start)]
fn start() {
    // Nothing else sets a logger, so this cannot fail.
    _ = eframe::WebLogger::init(log::LevelFilter::Warn);
    std::panic::set_hook(Box::new(|panic| page::say(&format!("The viewer has stopped. Reload the page.\n\n{panic}"))));
    wasm_bindgen_futures::spawn_local(async { page::say(&run().await.err().unwrap_or_default()) });
}

/// The error is for the page to show.
async fn run() -> Result<(), String> {
    let Request { backends, options } =
        Request::of_page().map_err(|why| format!("The address has a mistake: {why}"))?;
    // An attempt takes these only once it has a device.
    let options = Rc::new(Cell::new(Some(options)));
    let (runner, mut causes) = (eframe::WebRunner::new(), String::new());
    for &(name, backends) in &backends {
        // A canvas keeps the first kind of context that it gave, so each attempt has its own.
        let canvas: HtmlCanvasElement = page::append("canvas").map_err(describe)?;
        let web =
            eframe::WebOptions { wgpu_options: crate::wgpu_options(backends), dithering: false, ..Default::default() };
        let lent = Rc::clone(&options);
        let create: eframe::AppCreator = Box::new(move |context| {
            let viewer = Viewer::new(context, lent.take().ok_or("it has started before")?)?;
            context.wgpu_render_state.iter().for_each(|painter| loss::watch_device(&painter.device));
            Ok(Box::new(viewer))
        });
        match runner.start(canvas.clone(), web, create).await {
            Ok(()) => {
                loss::watch_canvas(&canvas, runner).map_err(describe)?;
                page::document().map_err(describe)?.set_title(&format!("shadecast on {name}"));
                return canvas.focus().map_err(describe);
            }
            Err(cause) => causes += &format!("\n\n{name}: {}", describe(cause)),
        }
        canvas.remove();
        let unused = options.take().ok_or_else(|| format!("The viewer could not show the scene.{causes}"))?;
        options.set(Some(unused));
    }
    let names: Vec<_> = backends.iter().map(|(name, _)| *name).collect();
    Err(format!(
        "The viewer needs {}, which it could not start in this browser. Turning on hardware acceleration in the \
         browser's settings may help.{causes}",
        names.join(" or ")
    ))
}
