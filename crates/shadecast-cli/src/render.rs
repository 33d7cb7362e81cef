//! `shadecast render`.

use shadecast_render::{Pass, Renderer, Tracer};

use crate::args::{self, Backend, Call};
use crate::backend;
use crate::console::{Console, Failure};
use crate::output::Output;
use crate::stage::Stage;

pub fn run(call: &Call, options: &args::Render, console: &mut Console) -> Result<(), Failure> {
    let output = Output::new(&options.output)?;
    let pass = match options.pass {
        args::Pass::Color => Pass::Color,
        args::Pass::Visibility => Pass::Visibility,
        args::Pass::ShadowMap => Pass::ShadowMap,
        args::Pass::Cascades => Pass::Cascades,
        args::Pass::Traced => Pass::Traced,
    };
    if call.common.backend == Backend::Cpu && !matches!(pass, Pass::Color | Pass::Visibility) {
        return Err(Failure::Usage("--backend cpu has no maps: it draws --pass color or --pass visibility".to_owned()));
    }
    let mut stage = Stage::new(call, console)?.with_triangles()?;
    stage.show_light(options.light)?;
    stage.frame.pass = pass;
    stage.frame.samples = options.samples;

    let picture = match backend::gpu_or_cpu(call.common.backend, console)? {
        Some(gpu) => {
            let mut renderer = Renderer::new(gpu, stage.scene, call.settings.clone())?;
            let picture = renderer.picture(&stage.frame);
            console.notice(renderer.notices());
            picture?
        }
        None => Tracer::new(stage.scene, call.settings.clone()).picture(&stage.frame)?,
    };
    output.write(&picture)
}
