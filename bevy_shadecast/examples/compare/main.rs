//! A walker, coloured glass and three lights. The space bar switches between Bevy's shadows and shadecast's, and F makes
//! shadecast's soft.

mod walker;

use bevy::prelude::*;
use bevy_shadecast::{ShadecastFilter, ShadecastPlugin, ShadecastSettings};

fn main() {
    App::new()
        .add_plugins((DefaultPlugins, ShadecastPlugin::default()))
        .add_systems(Startup, (spawn_yard, spawn_lights, spawn_camera, walker::spawn))
        .add_systems(Update, (switch, walker::walk))
        .run();
}

fn switch(keys: Res<ButtonInput<KeyCode>>, mut settings: ResMut<ShadecastSettings>, mut label: Single<&mut Text>) {
    if keys.just_pressed(KeyCode::Space) {
        settings.enabled = !settings.enabled;
    }
    if keys.just_pressed(KeyCode::KeyF) {
        let is_soft = settings.filter == ShadecastFilter::Area;
        settings.filter = if is_soft { ShadecastFilter::Auto } else { ShadecastFilter::Area };
    }
    if settings.is_changed() {
        label.0 = format!("{}\nSpace: switch   F: soft", if settings.enabled { "shadecast" } else { "Bevy's shadows" });
    }
}

fn spawn_camera(mut commands: Commands) {
    let eye = Transform::from_xyz(1.5, 3.2, 5.0).looking_at(vec3(0.0, 0.3, 0.0), Vec3::Y);
    commands.spawn((Camera3d::default(), eye));
    commands.spawn((Text::default(), Node { margin: px(12).into(), ..default() }));
}

fn spawn_lights(mut commands: Commands) {
    let sun = DirectionalLight { illuminance: 2500.0, shadow_maps_enabled: true, ..default() };
    commands.spawn((sun, Transform::from_xyz(-2.0, 2.6, -3.0).looking_at(Vec3::ZERO, Vec3::Y)));

    let (color, intensity) = (Color::srgb(1.0, 0.7, 0.4), 120_000.0);
    let lamp = PointLight { color, intensity, radius: 0.1, shadow_maps_enabled: true, ..default() };
    commands.spawn((lamp, Transform::from_xyz(2.6, 1.4, 0.6)));

    let (color, intensity) = (Color::srgb(0.5, 0.7, 1.0), 500_000.0);
    let spot = SpotLight { color, intensity, radius: 0.15, outer_angle: 0.5, shadow_maps_enabled: true, ..default() };
    commands.spawn((spot, Transform::from_xyz(-3.5, 3.0, 3.0).looking_at(Vec3::ZERO, Vec3::Y)));
}

fn spawn_yard(
    mut commands: Commands,
    mut meshes: ResMut<Assets<Mesh>>,
    mut materials: ResMut<Assets<StandardMaterial>>,
) {
    let mut add = |mesh: Mesh, material: StandardMaterial, at: Vec3| {
        commands.spawn((
            Mesh3d(meshes.add(mesh)),
            MeshMaterial3d(materials.add(material)),
            Transform::from_translation(at),
        ));
    };
    let matt =
        |grey| StandardMaterial { base_color: Color::srgb(grey, grey, grey), perceptual_roughness: 1.0, ..default() };
    add(Plane3d::default().mesh().size(100.0, 100.0).build(), matt(0.8), Vec3::ZERO);

    for nth in 0..16_u8 {
        add(Cylinder::new(0.008, 1.4).into(), matt(0.3), vec3(0.6 + 0.14 * f32::from(nth), 0.7, -1.8));
    }
    add(Cuboid::new(2.2, 0.03, 0.03).into(), matt(0.3), vec3(1.65, 1.4, -1.8));
    for (radius, x) in [(0.2, 1.2), (0.08, 1.6), (0.03, 1.85)] {
        add(Sphere::new(radius).into(), matt(0.9), vec3(x, radius, 1.9));
    }

    for (color, x) in
        [(Color::srgb(1.0, 0.4, 0.3), -3.0), (Color::srgb(1.0, 0.9, 0.3), -2.3), (Color::srgb(0.4, 0.8, 1.0), -1.6)]
    {
        let glass = StandardMaterial { base_color: color, alpha_mode: AlphaMode::Multiply, unlit: true, ..default() };
        add(Cuboid::new(0.65, 1.5, 0.02).into(), glass, vec3(x, 0.75, -1.2));
    }
}
