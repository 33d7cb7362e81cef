//! The passes over the host's depth buffer, in their order: the screen pass or the blur, and then the summary.

use shadecast_core::backend::{BufferId, ScreenPlan, Timed};

use super::Gpu;
use super::allocator::Purpose;
use super::bindings::Resources;
use super::blur::BlurInputs;
use super::frame_data;
use super::observe::DepthBuffer;
use super::screen::{ScreenMemory, ScreenRun};
use super::upload::Uploads;
use crate::{Error, Screen};

impl Gpu {
    fn depth_buffer(&self, texture: &wgpu::Texture) -> DepthBuffer {
        DepthBuffer::new(&self.device, texture, &self.pipelines.nearest, self.lookup.gathers)
    }

    pub fn observe_depth(&mut self, encoder: &mut wgpu::CommandEncoder, depth: &wgpu::Texture) -> Result<(), Error> {
        DepthBuffer::check(depth)?;
        let depth = self.depth_buffer(depth);
        let Some(camera) = &self.camera else { return Ok(()) };
        let blurred = self.cameras.get(&camera.id()).and_then(|maps| maps.maps.blurred.as_ref());
        if let Some(textures) = blurred.filter(|_| self.lookup.blurs) {
            if depth.size != camera.size() {
                return Err(Error::Invalid {
                    what: "the depth buffer",
                    why: "for a blur it must be of the camera's size",
                });
            }
            let (lookup, bindings, resources) = (self.lookup, &self.bindings, &self.bound.resources);
            self.blur.record(
                &self.allocator,
                encoder,
                self.timer.span(Timed::Blur),
                BlurInputs { lookup, bindings, resources, depth: &depth, textures },
            );
        }
        self.submissions.watch(encoder);
        self.observer.record(&self.allocator, encoder, &mut self.timer, camera, &depth);
        let timer = self.timer.resources();
        self.allocator
            .hold(encoder, || (self.observer.summary.clone(), blurred.cloned(), timer, self.bound.resources.clone()));
        Ok(())
    }

    /// Runs the screen pass, or with no plan only observes the depth. After an error nothing is recorded.
    pub fn trace_screen(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        screen: &Screen<'_>,
        plan: Option<&ScreenPlan>,
    ) -> Result<(), Error> {
        let Some(plan) = plan else { return self.observe_depth(encoder, screen.depth) };
        let (Some(camera), Some(queue)) = (self.camera, &self.queue) else { return Ok(()) };
        let (allocator, Some(maps)) = (&self.allocator, self.cameras.get_mut(&camera.id())) else { return Ok(()) };
        let size = [self.lookup.geometry_width, plan.rows];
        let memory = ScreenMemory::new(allocator, maps.screen.take(), size).map_err(|it| it.error)?;
        let mut uploads = Uploads::new(&self.device);
        frame_data::stage_screen(plan, &maps.maps.globals, &mut uploads);
        let uploads = uploads.stage(allocator, queue, Purpose::Frame).map_err(|it| it.error)?;
        maps.screen = Some(memory.clone());
        self.bind_camera(camera.id());

        self.submissions.watch(encoder);
        uploads.record(&self.allocator, encoder, &mut self.pipelines.kernels, &mut self.timer);
        let unread = Resources { blurred: self.bindings.empty.blurred.clone(), ..self.bound.resources.clone() };
        let bound = self.bindings.bind(&self.device, unread);
        let smooth_normals = screen.smooth_normals.map(|texture| texture.create_view(&Default::default()));
        let triangles = self.store.buffers.get(&BufferId::Triangles).map(|buffer| &**buffer);
        let run = ScreenRun {
            plan,
            lookup: self.lookup,
            bound: (&self.bindings.layout, &bound.group),
            globals: &bound.resources.globals,
            memory: &memory,
            depth: &self.depth_buffer(screen.depth),
            smooth_normals: smooth_normals.ok_or(&self.bindings.empty.atlas[1]),
            queries: self.store.structures.casters.as_ref().zip(triangles).filter(|_| plan.queries),
            summary: &self.observer.summary,
        };
        self.screen.record(&self.allocator, encoder, &mut self.timer, &run);
        let summary = self.observer.summary.clone();
        self.allocator
            .hold(encoder, || (uploads, memory, summary, self.timer.resources(), self.bound.resources.clone()));
        Ok(())
    }
}
