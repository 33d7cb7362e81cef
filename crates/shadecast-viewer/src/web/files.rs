//! Files in a browser: they arrive by a drop or a dialog, and leave as downloads.

use std::path::Path;

use eframe::egui;
use shadecast::Settings;
use shadecast_scene::{Model, Options};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::js_sys::{Uint8Array, encode_uri_component};
use web_sys::{File, HtmlAnchorElement, HtmlInputElement};

use super::page::{self, describe};
use crate::Error;
use crate::controls::Side;
use crate::inbox::{Delivery, Inbox, Opened, Role, roles};

/// A page has 4 GiB of memory at most, and running out of it cannot be caught.
const MOST_MEBIBYTES: f64 = 512.0;

pub(crate) fn open_dropped(files: Vec<egui::DroppedFileHandle>, options: &Options, inbox: &Inbox) {
    open(files.iter().filter_map(|file| file.web_file().cloned()).collect(), options, inbox);
}

/// Shows the browser's dialog, and opens what is chosen.
pub(crate) fn pick(options: &Options, inbox: &Inbox) {
    let picker = match page::find::<HtmlInputElement>("picker") {
        Ok(picker) => picker,
        Err(cause) => return inbox.post([Err(Error::Other(describe(cause)))]),
    };
    let (options, inbox, source) = (options.clone(), inbox.clone(), picker.clone());
    let on_change = Closure::<dyn Fn()>::new(move || {
        let chosen = source.files().map(|list| (0..list.length()).filter_map(|index| list.get(index)).collect());
        // Or the same file could not be chosen twice.
        source.set_value("");
        open(chosen.unwrap_or_default(), &options, &inbox);
    });
    picker.set_onchange(Some(on_change.into_js_value().unchecked_ref()));
    picker.click();
}

pub(crate) fn save_settings(side: &Side, name: &str) -> Result<(), Error> {
    let link: HtmlAnchorElement = page::append("a").map_err(|cause| Error::Other(describe(cause)))?;
    let text = side.settings.to_toml_with_preset(side.preset);
    link.set_href(&format!("data:application/toml,{}", encode_uri_component(&text)));
    link.set_download(name);
    link.click();
    link.remove();
    Ok(())
}

fn open(files: Vec<File>, options: &Options, inbox: &Inbox) {
    if !files.is_empty() {
        let (options, inbox) = (options.clone(), inbox.clone());
        spawn_local(async move {
            inbox.post(read_all(&files).await.map_or_else(|error| vec![Err(error)], |files| load(files, &options)));
        });
    }
}

fn load(files: Vec<(String, Vec<u8>)>, options: &Options) -> Delivery {
    let roles = roles(files.iter().map(|(name, bytes)| (Path::new(name), &bytes[..])));
    let (mut outcomes, mut model, mut side_files) = (Vec::new(), None, Vec::new());
    for ((name, bytes), role) in files.into_iter().zip(roles) {
        match role {
            Role::Model => model = Some((name, bytes)),
            Role::Settings => outcomes.push(match Settings::from_bytes_with_preset(&bytes, &name) {
                Ok((settings, preset)) => Ok(Opened::Settings(name, settings, preset)),
                Err(error) => Err(error.into()),
            }),
            Role::Side => side_files.push((name, bytes)),
            Role::Skipped => outcomes.push(Ok(Opened::Skipped(name))),
        }
    }
    outcomes.extend(model.map(|(name, bytes)| {
        let model = Model::from_bytes_with_side_files(&bytes, &name, side_files, options)?;
        Ok(Opened::Model(name, Box::new(model)))
    }));
    outcomes
}

/// Each file's name and contents.
async fn read_all(files: &[File]) -> Result<Vec<(String, Vec<u8>)>, Error> {
    let mebibytes = files.iter().map(|file| file.size()).sum::<f64>() / f64::from(1 << 20);
    if mebibytes > MOST_MEBIBYTES {
        let why = format!("a page opens at most {MOST_MEBIBYTES} MiB, and this is {mebibytes:.0}");
        return Err(Error::Other(format!("{why}. Use `shadecast view`.")));
    }
    let mut contents = Vec::new();
    for file in files {
        contents.push((file.name(), read(file).await?));
    }
    Ok(contents)
}

async fn read(file: &File) -> Result<Vec<u8>, Error> {
    match JsFuture::from(file.array_buffer()).await {
        Ok(buffer) => Ok(Uint8Array::new(&buffer).to_vec()),
        Err(cause) => Err(Error::Other(format!("cannot read {}: {}", file.name(), describe(cause)))),
    }
}
