//! A small host renderer, scenes for it, and the ray tracer that judges its pictures.

mod figure;
mod gpu;
mod host;
mod mesh;
mod own_casters;
mod pane;
mod passes;
mod picture;
mod random;
mod rays;
mod scene;
mod truth;
mod view;

pub use glam::{DMat4, DQuat, DVec3, dvec3};
pub use shadecast::{Filter, Settings};

pub use figure::{Figure, JOINTS, Pose};
#[cfg(target_os = "linux")]
pub use gpu::is_child_with;
pub use gpu::{Device, Gpu, each_backend, each_gpu, each_gpu_with, wants_ray_queries};
pub use host::{Feedback, Host};
pub use mesh::{Cutout, Mesh, source};
pub use pane::Pane;
pub use passes::{Probe, texture_descriptor};
pub use picture::{Picture, Sample};
pub use random::Random;
pub use rays::{Surface, Tracer};
pub use scene::{Lamp, Object, Scene};
pub use truth::{Answer, Truth};
pub use view::{Part, View};

/// The default filter, which casts rays, and one that has the map alone.
pub const DEFAULT_AND_LINEAR: [Filter; 2] = [Filter::Auto, Filter::Linear];

pub const EVERY_FILTER: [Filter; 7] =
    [Filter::Exact, Filter::Edge, Filter::Pcf, Filter::Soft, Filter::Linear, Filter::Point, Filter::Area];

/// The default settings with `filter`, but for pixels' centres, at which a [`Truth`] is traced.
pub fn settings(filter: Filter) -> Settings {
    settings_with(filter, |_| {})
}

pub fn settings_with(filter: Filter, change: impl FnOnce(&mut Settings)) -> Settings {
    let mut settings = Settings::default();
    (settings.filter, settings.antialias) = (filter, 0);
    change(&mut settings);
    settings
}

/// Draws a still picture of each light with each of `settings`, first without depth feedback and then with it.
pub fn each_still(
    gpu: &Gpu,
    scene: &Scene,
    view: &View,
    settings: &[Settings],
    mut check: impl FnMut(&mut Host, &[Picture]),
) {
    for settings in settings {
        let mut host = Host::new(gpu, scene, settings.clone());
        for feedback in Feedback::BOTH {
            host.feedback = feedback;
            let pictures = host.still(view);
            check(&mut host, &pictures);
        }
    }
}

/// Requires that every light casts a visible shadow, and that the default and linear filters and the screen pass all
/// draw it right.
#[track_caller]
pub fn assert_matches_rays(case: &str, scene: &Scene, view: &View) {
    let truths = Truth::of_each_light(scene, view);
    truths.iter().for_each(|truth| truth.assert_has_light_and_shadow(case));
    each_gpu(|gpu| assert_matches_truths(case, gpu, scene, view, &truths));
}

pub fn assert_matches_truths(case: &str, gpu: &Gpu, scene: &Scene, view: &View, truths: &[Truth]) {
    each_still(gpu, scene, view, &DEFAULT_AND_LINEAR.map(settings), |host, pictures| {
        assert_eq!(pictures.len(), truths.len());
        truths.iter().zip(pictures).for_each(|(truth, picture)| truth.assert_matches(case, picture));
        if (host.shadows.filter(), host.feedback) == (Filter::Exact, Feedback::With) {
            host.feedback = Feedback::Screen;
            let pictures = host.frame(&View { reversed: true, ..*view });
            truths.iter().zip(pictures).for_each(|(truth, picture)| truth.assert_matches(case, &picture));
        }
    });
}
