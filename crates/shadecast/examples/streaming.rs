//! Prepares a large mesh on a loading thread, adds it between two frames, and fails if any frame then takes more CPU time
//! than a fiftieth of the preparation.
//!
//! Run it with `cargo run --release -p shadecast --example streaming`.

use std::error::Error;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use glam::camera::rh::{proj::directx::perspective, view::look_at_mat4};
use glam::{Mat4, Vec3, vec3};
use shadecast::{Attribute, Camera, Light, MeshSource, PreparedMesh, Settings, Shadows};

/// The cells along each side of the terrain, which has twice its square in triangles.
const SIDE: u32 = 500;
const SHARE: u32 = 50;
/// The frames that are timed after the mesh has arrived. They include the one in which it becomes static.
const LATER_FRAMES: u32 = 100;

/// Hills 100 m across, and the time that it took to prepare them.
fn terrain(side: u32) -> Result<(PreparedMesh, Duration), shadecast::Error> {
    let place = |at: u32| 100.0 * at as f32 / side as f32 - 50.0;
    let corners = (0..=side).flat_map(|z| (0..=side).map(move |x| (place(x), place(z))));
    let positions: Vec<_> =
        corners.map(|(x, z)| [x, 3.0 * (0.2 * x).sin() * (0.3 * z).cos() + 0.2 * (x * z).sin(), z]).collect();
    let cells = (0..side).flat_map(|z| (0..side).map(move |x| z * (side + 1) + x));
    let indices: Vec<_> =
        cells.flat_map(|first| [0, side + 1, 1, 1, side + 1, side + 2].map(|step| first + step)).collect();

    let start = Instant::now();
    let source = MeshSource::new(Attribute::new(bytemuck::cast_slice(&positions), 0, 12)).with_indices_u32(&indices);
    Ok((PreparedMesh::new(source)?, start.elapsed()))
}

fn main() -> Result<ExitCode, Box<dyn Error>> {
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
    let adapter = pollster::block_on(instance.request_adapter(&Default::default()))?;
    let required_features = adapter.features() & Shadows::FEATURES;
    let (device, queue) = pollster::block_on(
        adapter.request_device(&wgpu::DeviceDescriptor { required_features, ..Default::default() }),
    )?;
    let mut shadows = Shadows::new(&device, Settings::default())?;
    shadows.add_light(Light::sun([1.0, -1.0, 0.5]))?;
    let view_from_world = look_at_mat4(vec3(0.0, 30.0, 70.0), Vec3::ZERO, Vec3::Y);
    let camera = Camera::new(view_from_world, perspective(1.0, 16.0 / 9.0, 0.1, 500.0), [1280, 720]);

    // Adds any mesh, and draws a frame. Returns the time of the library's calls, and of finishing what they recorded.
    let frame = |shadows: &mut Shadows, mesh: Option<PreparedMesh>| -> Result<Duration, Box<dyn Error>> {
        let start = Instant::now();
        if let Some(mesh) = mesh {
            let id = shadows.add_prepared_mesh(mesh)?;
            shadows.add_caster(id, Mat4::IDENTITY)?;
        }
        shadows.prepare(&device, &queue, &camera)?;
        let mut encoder = device.create_command_encoder(&Default::default());
        shadows.render(&mut encoder);
        let (commands, time) = (encoder.finish(), start.elapsed());
        queue.submit([commands]);
        device.poll(wgpu::PollType::wait_indefinitely())?;
        Ok(time)
    };
    // A level that is already playing, with its pipelines built.
    frame(&mut shadows, Some(terrain(20)?.0))?;
    frame(&mut shadows, None)?;

    let (mesh, preparing) = std::thread::spawn(|| terrain(SIDE)).join().map_err(|_| "the loading thread failed")??;
    let mut times = vec![frame(&mut shadows, Some(mesh))?];
    while shadows.stats().pending_bytes > 0 {
        times.push(frame(&mut shadows, None)?);
    }
    let frames = times.len();
    for _ in 0..LATER_FRAMES {
        times.push(frame(&mut shadows, None)?);
    }

    let (index, worst) = times.into_iter().enumerate().max_by_key(|(_, time)| *time).ok_or("no frame was drawn")?;
    println!("On {} ({})", adapter.get_info().name, adapter.get_info().backend);
    println!("{} triangles took {preparing:.1?} to prepare, and {frames} frames to upload.", 2 * SIDE * SIDE);
    println!(
        "The longest frame, number {}, took {worst:.2?}: 1/{:.0} of that.",
        index + 1,
        preparing.div_duration_f64(worst)
    );
    Ok(if worst * SHARE <= preparing { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
