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
use crate::inbox::{Inbox, Opened, is_settings, main_file};

/// A page has 4 GiB of memory at most, and running out of it cannot be caught.
const MOST_MEBIBYTES: f64 = 512.0;

pub(crate) fn open_dropped(files: Vec<egui::DroppedFileHandle>, options: &Options, inbox: &Inbox) {
    open(files.iter().filter_map(|file| file.web_file().cloned()).collect(), options, inbox);
}

/// Shows the browser's dialog, and opens what is chosen.
pub(crate) fn pick(options: &Options, inbox: &Inbox) {
    let picker = match page::find::<HtmlInputElement>("picker") {
        Ok(picker) => picker,
        Err(cause) => return inbox.post(Err(Error::Other(describe(cause)))),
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

pub(crate) fn save_settings(settings: &Settings, name: &str) -> Result<(), Error> {
    let link: HtmlAnchorElement = page::append("a").map_err(|cause| Error::Other(describe(cause)))?;
    link.set_href(&format!("data:application/toml,{}", encode_uri_component(&settings.to_toml())));
    link.set_download(name);
    link.click();
    link.remove();
    Ok(())
}

fn open(files: Vec<File>, options: &Options, inbox: &Inbox) {
    if !files.is_empty() {
        let (options, inbox) = (options.clone(), inbox.clone());
        spawn_local(async move { inbox.post(load(files, &options).await) });
    }
}

async fn load(mut files: Vec<File>, options: &Options) -> Result<Opened, Error> {
    let names: Vec<_> = files.iter().map(File::name).collect();
    let mebibytes = files.iter().map(|file| file.size()).sum::<f64>() / f64::from(1 << 20);
    let main = files.remove(main_file(&names.iter().map(Path::new).collect::<Vec<_>>()));
    let name = main.name();
    if mebibytes > MOST_MEBIBYTES {
        return Err(Error::Other(format!("{name}: a page opens at most {MOST_MEBIBYTES} MiB. Use `shadecast view`.")));
    }

    let bytes = read(&main).await?;
    if is_settings(name.as_ref()) {
        return match Settings::from_toml(&String::from_utf8_lossy(&bytes)) {
            Ok(settings) => Ok(Opened::Settings(name, settings)),
            Err(why) => Err(Error::Other(format!("{name}: {why}"))),
        };
    }
    let mut side_files = Vec::new();
    for file in files {
        side_files.push((file.name(), read(&file).await?));
    }
    let model = Model::from_bytes_with_side_files(&bytes, &name, side_files, options)?;
    Ok(Opened::Model(name, Box::new(model)))
}

async fn read(file: &File) -> Result<Vec<u8>, Error> {
    match JsFuture::from(file.array_buffer()).await {
        Ok(buffer) => Ok(Uint8Array::new(&buffer).to_vec()),
        Err(cause) => Err(Error::Other(format!("cannot read {}: {}", file.name(), describe(cause)))),
    }
}
