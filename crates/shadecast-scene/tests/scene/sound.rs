//! What every loaded scene must be. The fuzz targets check it too.

use shadecast_scene::{AlphaMode, Scene};

/// Checks what the documentation of `Scene` promises.
pub fn assert_sound(scene: &Scene) {
    for mesh in &scene.meshes {
        let vertices = mesh.positions.len();
        assert!(mesh.material < scene.materials.len());
        assert!(mesh.indices.len().is_multiple_of(3) && mesh.indices.iter().all(|&index| (index as usize) < vertices));
        assert!(mesh.uvs.len() == vertices && [0, vertices].contains(&mesh.normals.len()));
        assert!(mesh.colors.as_ref().is_none_or(|colors| colors.len() == vertices));
        assert!(mesh.second_uvs.as_ref().is_none_or(|uvs| uvs.len() == vertices));
        assert!(mesh.positions.as_flattened().iter().chain(mesh.uvs.as_flattened()).all(|x| x.is_finite()));
        assert!(
            mesh.normals.iter().all(|&normal| (normal.iter().map(|x| x * x).sum::<f32>() - 1.0).abs() < 1e-3),
            "{}",
            mesh.name
        );
    }
    for m in &scene.materials {
        let textures = [
            m.base_color_texture,
            m.metallic_roughness_texture,
            m.normal_texture,
            m.occlusion_texture,
            m.emissive_texture,
        ];
        assert!(textures.iter().flatten().all(|texture| texture.image < scene.images.len()));
        assert!(m.base_color.iter().chain(&m.emissive).chain([&m.metallic, &m.roughness]).all(|x| x.is_finite()));
        assert!(!matches!(m.alpha_mode, AlphaMode::Mask { cutoff } if !cutoff.is_finite()));
    }
    assert!(scene.images.iter().all(|image| image.rgba.len() == (image.width * image.height * 4) as usize));
    assert!(scene.instances.iter().all(|i| i.mesh < scene.meshes.len() && i.world_from_mesh.is_finite()));
    assert!(
        scene.lights.iter().all(|l| l.position.is_finite() && l.direction.is_normalized() && l.intensity.is_finite())
    );
    assert!(scene.cameras.iter().all(|camera| (camera.world_from_view.determinant() - 1.0).abs() < 1e-9));
    assert!(scene.warnings.iter().all(|warning| !warning.contains(char::is_control)));
}
