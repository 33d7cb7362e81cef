//! What the query of the page's address asks for.

use web_sys::UrlSearchParams;

use super::page::{self, describe};
use crate::{Error, Options};

/// In order of preference.
const BACKENDS: [(&str, wgpu::Backends); 2] =
    [("WebGPU", wgpu::Backends::BROWSER_WEBGPU), ("WebGL2", wgpu::Backends::GL)];

pub struct Request {
    /// The back ends to try, with their names.
    pub backends: Vec<(&'static str, wgpu::Backends)>,
    pub options: Options,
}

impl Request {
    pub fn of_page() -> Result<Self, Error> {
        let query = page::window().and_then(|window| UrlSearchParams::new_with_str(&window.location().search()?));
        Self::parse(&query.map_err(|cause| Error::Other(describe(cause)))?)
    }

    fn parse(query: &UrlSearchParams) -> Result<Self, Error> {
        let mut options = Options::demo(query.get("demo").as_deref().unwrap_or("default"))?;
        let mut backends = Vec::from(BACKENDS);
        for name in query.keys().into_iter().filter_map(|name| name.ok()?.as_string()) {
            let value = query.get(&name).unwrap_or_default();
            match name.as_str() {
                "backend" => backends.retain(|(backend, _)| backend.eq_ignore_ascii_case(&value)),
                "show" => options.show = value.parse()?,
                "compare" => options.compare = value.parse()?,
                "preset" => options.preset = value.parse()?,
                "demo" => {}
                // Other sites add names of their own to links.
                _ if options.settings.get(&name).is_none() => log::warn!("the address has no option {name:?}"),
                _ => options.settings.set(&name, &value)?,
            }
        }
        if backends.is_empty() {
            return Err(Error::Other("the backend is webgpu or webgl2".to_owned()));
        }
        Ok(Self { backends, options })
    }
}
