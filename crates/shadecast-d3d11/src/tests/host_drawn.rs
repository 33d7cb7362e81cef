//! Casters that the host draws through the callback.

use windows::Win32::Graphics::Direct3D11::*;
use windows::Win32::Graphics::Dxgi::Common::DXGI_FORMAT_R32G32B32_FLOAT;
use windows::core::s;

use super::host::compile::compile;
use super::host::{Pass, Target};
use super::scenes::{self, CUBE, yard};
use super::{Host, PATHS, SIZE};
use crate::{HostDraw, Notice};

const SHADER: &str = "column_major float4x4 clip_from_mesh;
float4 main(float3 position : POSITION) : SV_Position { return mul(clip_from_mesh, float4(position, 1)); }";

#[test]
fn the_host_draws_its_own_caster_for_every_kind_of_light_at_every_level() {
    let code = compile(SHADER, "main", "vs_4_0_level_9_1").unwrap();
    for level in PATHS {
        // The library is given no cube, and then only its box.
        let (mut without_cube, cube) = (yard(), yard().instances[CUBE]);
        without_cube.instances.remove(CUBE);
        let Host { mut stage, mut renderer } = Host::new(level, without_cube, "");
        let mesh = stage.shadows.add_host_mesh([-0.5; 3], [0.5; 3]).unwrap();
        let caster = stage.shadows.add_caster(mesh, cube.world_from_mesh.as_mat4()).unwrap();
        stage.scene.instances.push(cube);

        let (gpu, shape) = (&renderer.gpu, &stage.scene.meshes[CUBE]);
        let corners: Vec<_> = shape.indices.iter().flat_map(|index| shape.positions[*index as usize]).collect();
        let vertices = Some(gpu.buffer(D3D11_BIND_VERTEX_BUFFER, &corners).unwrap());
        let constants = gpu.buffer(D3D11_BIND_CONSTANT_BUFFER, &[0.0; 16]).unwrap();
        let (name, format) = (s!("POSITION"), DXGI_FORMAT_R32G32B32_FLOAT);
        let input = D3D11_INPUT_ELEMENT_DESC { SemanticName: name, Format: format, ..Default::default() };
        let (context, mut shader, mut layout) = (gpu.context.clone(), None, None);
        // SAFETY: the bytecode is the compiler's, and the input's name is static and ends in a zero.
        unsafe {
            gpu.device.CreateVertexShader(&code, None, Some(&mut shader)).unwrap();
            gpu.device.CreateInputLayout(&[input], &code, Some(&mut layout)).unwrap();
        }
        let cast = |draw: &HostDraw| {
            assert_eq!((draw.mesh, draw.caster), (mesh, caster));
            // SAFETY: live interfaces, a matrix as long as its buffer, and one item for each count of 1.
            unsafe {
                context.UpdateSubresource(&constants, 0, None, draw.clip_from_mesh.as_ptr().cast(), 0, 0);
                context.VSSetConstantBuffers(0, Some(&[Some(constants.clone())]));
                context.VSSetShader(shader.as_ref(), None);
                context.IASetInputLayout(layout.as_ref());
                context.IASetVertexBuffers(0, 1, Some(&vertices), Some(&12), Some(&0));
                context.Draw(corners.len() as u32 / 3, 0);
            }
        };

        let target = Target::new(gpu, SIZE, false).unwrap();
        for light in 0..3 {
            renderer.draw_with(&mut stage, &target, Pass::Visibility(light), cast).unwrap();
            let picture: Vec<_> = target.read(&renderer.gpu).unwrap().pixels().map(|pixel| pixel[0]).collect();
            let wrong = scenes::wrong_share(&stage.scene, light, &picture);
            assert!(wrong <= 0.006, "{wrong} wrong: light {light}, {level}");
        }
        let mut host = Host { stage, renderer };
        host.draw_maps();
        assert!(host.stage.shadows.notices().contains(&Notice::HostMeshesUndrawn));
    }
}
