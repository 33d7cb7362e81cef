//! The document round the canvas.

use wasm_bindgen::prelude::*;
use web_sys::{Document, Window};

pub fn window() -> Result<Window, JsValue> {
    Ok(web_sys::window().ok_or("there is no window")?)
}

pub fn document() -> Result<Document, JsValue> {
    Ok(window()?.document().ok_or("there is no page")?)
}

pub fn find<Element: JsCast>(id: &str) -> Result<Element, JsValue> {
    Ok(document()?.get_element_by_id(id).ok_or_else(|| format!("the page has no #{id}"))?.dyn_into()?)
}

pub fn append<Element: JsCast>(tag: &str) -> Result<Element, JsValue> {
    let document = document()?;
    let element = document.create_element(tag)?;
    document.body().ok_or("the page has no body")?.append_child(&element)?;
    Ok(element.dyn_into()?)
}

/// Puts text over the page. Empty text shows nothing.
pub fn say(text: &str) {
    if let Ok(message) = find::<web_sys::Element>("message") {
        message.set_text_content(Some(text));
    }
}

pub fn describe(error: JsValue) -> String {
    let message = error.dyn_ref::<web_sys::js_sys::Error>().map(|error| error.message().into());
    message.or_else(|| error.as_string()).unwrap_or_else(|| format!("{error:?}"))
}
