//! The passes over the host's depth buffer, in their order: the screen pass or the blur, and then the summary.

use shadecast_core::backend::{BufferId, ScreenPlan};

use super::Gpu;
use super::allocator::Purpose;
use super::blur::BlurInputs;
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
                &self.device,
                encoder,
                BlurInputs { lookup, bindings, resources, depth: &depth, textures },
            );
        }
        self.submissions.watch(encoder);
        self.observer.record(&self.allocator, encoder, camera, &depth);
        self.allocator
            .hold(encoder, || (self.observer.summary.clone(), blurred.cloned(), self.bound.resources.clone()));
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
        let memory = ScreenMemory::new(allocator, maps.screen.take(), plan, self.lookup.geometry_width)
            .map_err(|it| it.error)?;
        let Some(batches) =
            allocator.uniform_array(queue, "shadecast screen batches", &plan.batches).map_err(|it| it.error)?
        else {
            return Ok(());
        };
        let mut uploads = Uploads::new(&self.device);
        uploads.write_buffer((maps.maps.globals.clone(), 0), vec![plan.globals].into());
        uploads.write_buffer((memory.work.clone(), 0), ScreenPlan::COUNTERS.to_vec().into());
        uploads.write_texels(&memory.visibility, 0, plan.records.clone().into());
        let uploads = uploads.stage(allocator, queue, Purpose::Frame).map_err(|it| it.error)?;
        maps.screen = Some(memory.clone());
        self.bind_camera(camera.id());

        self.submissions.watch(encoder);
        uploads.record(&self.device, encoder, &mut self.pipelines.kernels);
        let given = self.depth_buffer(screen.depth);
        let resolved = memory.resolved.as_ref().map(|view| self.depth_buffer(view.texture()));
        let depth = resolved.as_ref().unwrap_or(&given);
        let smooth_normals = screen.smooth_normals.map(|texture| texture.create_view(&Default::default()));
        let triangles = self.store.buffers.get(&BufferId::Triangles).map(|buffer| &**buffer);
        let run = ScreenRun {
            plan,
            camera: camera.id(),
            lookup: self.lookup,
            bound: (&self.bindings.layout, &self.bound.group),
            memory: &memory,
            depths: [&given, depth],
            smooth_normals: smooth_normals.ok_or(&self.bindings.empty.atlas[1]),
            queries: self.store.structures.casters.as_ref().zip(triangles).filter(|_| plan.queries),
            batches: &batches,
        };
        self.screen.record(&self.allocator, encoder, &run);
        if plan.summarises {
            self.observer.record(&self.allocator, encoder, &camera, depth);
        }
        let summary = self.observer.summary.clone();
        self.allocator.hold(encoder, || (uploads, batches, memory, summary, self.bound.resources.clone()));
        Ok(())
    }
}
