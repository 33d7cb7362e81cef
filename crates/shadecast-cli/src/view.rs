//! `shadecast view`.

use shadecast_viewer::{Error, Options};

use crate::args::{self, Backend, Call};
use crate::backend;
use crate::console::Failure;
use crate::stage::{self, Motion, misuse};

pub fn run(call: &Call, view: &args::View) -> Result<(), Failure> {
    let common = &call.common;
    if common.backend == Backend::Cpu {
        return Err(misuse("view draws on the GPU, so it cannot take --backend cpu: try --compare truth"));
    }
    let (name, model) = stage::load(common, stage::only_model(call)?)?;
    let staged = Options::new(name, model, &stage::staging(call, Motion::Animation));
    let mut options =
        staged.map_err(|error| if let Error::Render(why) = error { misuse(why) } else { error.into() })?;
    stage::check_light(options.scene(), view.light)?;
    (options.settings, options.preset) = (call.uncapped.clone(), call.preset);
    (options.show, options.compare, options.light) = (view.pass, view.compare, view.light);
    options.files = stage::file_options(common);
    if let Some(path) = &common.settings {
        options.settings_path = path.display().to_string();
    }
    Ok(shadecast_viewer::run(options, common.size, backend::backends(common.backend))?)
}
