//! Serves the site's files to this machine alone.

use std::path::Path;
use std::{fs, thread};

use tiny_http::{Header, Response, Server};

use crate::Result;

const FILES: [(&str, &str); 6] = [
    ("index.html", "text/html"),
    ("loader.js", "text/javascript"),
    ("viewer.js", "text/javascript"),
    ("viewer_bg.wasm", "application/wasm"),
    ("host.js", "text/javascript"),
    ("host_bg.wasm", "application/wasm"),
];

/// Serves on a free port until the program ends, and returns the page's address.
pub fn start(site: &Path) -> Result<String> {
    let server = Server::http("127.0.0.1:0").map_err(|cause| format!("cannot listen on 127.0.0.1: {cause}"))?;
    let (address, site) = (format!("http://{}/", server.server_addr()), site.to_owned());
    thread::spawn(move || {
        for request in server.incoming_requests() {
            let response = find(&site, request.url()).unwrap_or_else(|| Response::empty(404).boxed());
            // A browser may hang up at any time.
            let _ = request.respond(response);
        }
    });
    Ok(address)
}

fn find(site: &Path, url: &str) -> Option<tiny_http::ResponseBox> {
    let wanted = url.split('?').next()?.strip_prefix('/')?;
    let (name, kind) = FILES.into_iter().find(|(name, _)| wanted.is_empty() || *name == wanted)?;
    let file = fs::File::open(site.join(name)).ok()?;
    Some(Response::from_file(file).with_header(Header::from_bytes("Content-Type", kind).ok()?).boxed())
}
