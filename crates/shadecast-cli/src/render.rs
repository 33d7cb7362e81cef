//! `shadecast render`.

use std::path::Path;

use image::ImageFormat;
use shadecast_render::{Gpu, Pass, key_illuminance};

use crate::args::{self, Backend, Call};
use crate::console::{Console, Failure};
use crate::headless::HeadlessRenderer;
use crate::output::{self, Output};
use crate::stage::{Motion, Stage};
use crate::{backend, names, sequence};

pub fn run(call: &Call, options: &args::Render, console: &mut Console) -> Result<(), Failure> {
    let models = &call.common.scenes;
    let outputs = names::outputs(&options.output, models)?;
    let format = output::format_of(&outputs[0])?;
    let pass = pass(call, options, format)?;
    let mut job = Job { call, options, pass, format, motion: sequence::motion(options)?, device: None, console };
    if models.len() < 2 {
        return job.model(models.first().map(AsRef::as_ref), &outputs[0], [0, 1]);
    }

    let mut failures = 0;
    for (index, (model, output)) in models.iter().zip(&outputs).enumerate() {
        if let Err(Failure::Failed(why) | Failure::Usage(why)) = job.model(Some(model), output, [index, models.len()]) {
            let name = model.display().to_string();
            job.console.error(if why.contains(&name) { why } else { format!("{name}: {why}") });
            failures += 1;
        }
    }
    match failures {
        0 => Ok(()),
        _ => Err(Failure::Failed(format!("{failures} of {} models could not be drawn", models.len()))),
    }
}

fn pass(call: &Call, options: &args::Render, format: ImageFormat) -> Result<Pass, Failure> {
    let pass = match options.pass {
        args::Pass::Color => Pass::Color,
        args::Pass::Visibility => Pass::Visibility,
        args::Pass::Transmittance => Pass::Transmittance,
        args::Pass::ShadowMap => Pass::ShadowMap,
        args::Pass::Cascades => Pass::Cascades,
        args::Pass::Traced => Pass::Traced,
    };
    let needs_maps = !matches!(pass, Pass::Color | Pass::Visibility | Pass::Transmittance);
    let why = if call.common.backend == Backend::Cpu && needs_maps {
        "--backend cpu has no maps: it draws --pass color, visibility or transmittance"
    } else if options.transparent && format == ImageFormat::Jpeg {
        "--transparent needs a .png or an .exr: JPEG has no alpha channel"
    } else if options.transparent && pass != Pass::Color {
        "--transparent applies only to --pass color"
    } else {
        return Ok(pass);
    };
    Err(Failure::Usage(why.to_owned()))
}

struct Job<'a> {
    call: &'a Call,
    options: &'a args::Render,
    pass: Pass,
    format: ImageFormat,
    motion: Motion,
    /// Once it has been looked for. The inner `None` is the ray tracer.
    device: Option<Option<Gpu>>,
    console: &'a mut Console,
}

impl Job<'_> {
    fn model(&mut self, path: Option<&Path>, output: &Path, [index, count]: [usize; 2]) -> Result<(), Failure> {
        let still = (self.motion == Motion::Still).then(|| Output::new(output)).transpose()?;
        self.console.progress(&path.unwrap_or(output).to_string_lossy(), index, count);
        let mut stage = Stage::open(self.call, path, self.motion, self.console)?.with_triangles()?;
        stage.show_light(self.options.light)?;
        stage.frame.pass = self.pass;
        stage.frame.samples = self.options.samples;
        stage.frame.transparent = self.options.transparent;
        stage.frame.linear = self.format == ImageFormat::OpenExr;
        let Some(output) = still else { return self.frames(stage, output, [index, count]) };

        let mut renderer = HeadlessRenderer::new(self.device()?, stage.scene, self.call.settings.clone())?;
        renderer.lead_in(&stage.script, &stage.frame, self.call.common.time, self.options.lead_in)?;
        let picture = renderer.picture(&stage.frame);
        self.console.notice(renderer.notices());
        output.write(&picture?)
    }

    fn frames(&mut self, stage: Stage, output: &Path, [index, count]: [usize; 2]) -> Result<(), Failure> {
        let Stage { name, scene, mut frame, script, .. } = stage;
        let start = self.call.common.time.unwrap_or(0.0);
        let numbers = sequence::numbers(self.options, script.duration() - start)?;
        let (first, total) = (*numbers.start(), numbers.clone().count());
        Output::new(&names::numbered(output, first))?;

        // Brightness is set once, so that it does not flicker: on frame 0 even if that is not drawn, or when lamps come on later.
        frame.key_illuminance = Some(if self.motion == Motion::Animation {
            script.key_illuminance(&scene)
        } else {
            key_illuminance(&scene)
        });
        let later = script.brighter_time(&scene).filter(|_| self.motion == Motion::Animation);
        let mut renderer = HeadlessRenderer::new(self.device()?, scene, self.call.settings.clone())?;
        if self.pass == Pass::Color {
            later.map_or(Ok(()), |time| renderer.pose(&script, &mut frame, time))?;
            frame.exposure = Some(renderer.exposure(&frame)?);
        }
        let opening = frame.camera.world_from_view;
        for number in numbers {
            let done = index * total + (number - first) as usize;
            self.console.progress(&format!("{name}, frame {number}"), done, count * total);
            let time = start + f64::from(number) / self.options.fps;
            match self.options.turntable {
                Some(steps) => frame.camera.world_from_view = sequence::turn(script.pivot, number, steps) * opening,
                None => renderer.pose(&script, &mut frame, time)?,
            }
            renderer.forget_frames()?;
            let animation_time = self.options.turntable.is_none().then_some(time);
            renderer.lead_in(&script, &frame, animation_time, self.options.lead_in)?;
            let picture = renderer.picture(&frame);
            self.console.notice(renderer.notices());
            Output::new(&names::numbered(output, number))?.write(&picture?)?;
        }
        Ok(())
    }

    /// The device, which all models share unless one of them has made it fail.
    fn device(&mut self) -> Result<Option<Gpu>, Failure> {
        let device = match self.device.take() {
            Some(device) if device.as_ref().is_none_or(|gpu| gpu.wait().is_ok()) => device,
            _ => backend::gpu_or_cpu(self.call.common.backend, self.console)?,
        };
        Ok(self.device.insert(device).clone())
    }
}
