//! The depth prepass that the plugin adds.

use bevy::core_pipeline::prepass::DepthPrepass;
use bevy::prelude::*;
use bevy_shadecast::{ShadecastRays, diagnostics};

use crate::casters::{ALOFT, sheet};
use crate::lights::three_lights;
use crate::materials::{Custom, Extended, set_fragment};
use crate::support::{Options, Stage, white};

/// Whether the game's own systems saw a prepass in the last frame.
#[derive(Resource, Default)]
struct SeesPrepass(bool);

fn extend(app: &mut App) {
    let look = |cameras: Query<&DepthPrepass>, mut sees: ResMut<SeesPrepass>| sees.0 = !cameras.is_empty();
    app.init_resource::<SeesPrepass>().add_systems(Update, look).add_plugins(MaterialPlugin::<Extended>::default());
}

/// Only the screen pass counts its rays.
fn has_prepass(stage: &mut Stage) -> bool {
    stage.warm_up();
    stage.diagnostic(&diagnostics::RAYS) > 0.0
}

#[test]
fn the_plugins_prepass_matches_rays_with_no_empty_frame_and_is_not_the_games() {
    let mut stage = Stage::new(Options { is_synchronous: false, extend, ..default() });
    three_lights(&mut stage);
    let (camera, casters) = (stage.camera, stage.seen.clone());
    stage.entity(camera).insert(Msaa::Sample4);
    stage.settings().rays = ShadecastRays::Inline;
    stage.calibrate();
    assert!(!has_prepass(&mut stage));

    stage.settings().rays = ShadecastRays::Auto;
    stage.expect("the first frame with a prepass", &casters);
    assert!(has_prepass(&mut stage) && !stage.world().resource::<SeesPrepass>().0);
    stage.expect("a later one", &casters);

    stage.settings().rays = ShadecastRays::Inline;
    stage.warm_up();
    assert!(!stage.entity(camera).contains::<DepthPrepass>());
    stage.expect("with inline rays", &casters);

    stage.settings().rays = ShadecastRays::Auto;
    assert!(has_prepass(&mut stage));
    let mut is_first = true;
    stage.app.add_systems(PreUpdate, move |mut commands: Commands| {
        if std::mem::take(&mut is_first) {
            commands.entity(camera).insert(DepthPrepass);
        }
    });
    stage.frames(1);
    stage.settings().enabled = false;
    stage.frames(2);
    assert!(stage.world().resource::<SeesPrepass>().0, "the game's own prepass was taken away");
}

#[test]
fn whatever_a_prepass_might_break_takes_it_away() {
    type Change = fn(&mut Stage);
    let hazards: [(&str, Change); 3] = [
        ("alpha to coverage", |stage| {
            stage.add_unseen(&sheet(), StandardMaterial { alpha_mode: AlphaMode::AlphaToCoverage, ..white() }, ALOFT);
        }),
        ("another material", |stage| {
            let material = stage.add(Extended { base: white(), extension: Custom {} });
            stage.world().spawn(MeshMaterial3d(material));
        }),
        ("a shader that imports Bevy's", |stage| set_fragment(stage, "return vec4f(1.0);")),
    ];
    for (what, add_hazard) in hazards {
        let mut stage = Stage::new(Options { extend, ..default() });
        stage.add_unseen(&sheet(), white(), ALOFT);
        stage.add_sun();
        assert!(has_prepass(&mut stage), "before {what}");
        add_hazard(&mut stage);
        assert!(!has_prepass(&mut stage), "after {what}");
    }
}
