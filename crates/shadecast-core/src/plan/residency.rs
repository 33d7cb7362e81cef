//! Brings the store up to date with the scene. The store only reads the scene, so what its work means for the casters is
//! passed on here.

use crate::config::Config;
use crate::scene::Scene;
use crate::store::{Effort, Full, Step, Store};

/// Also advances the scene to the next plan. After an error the store is of no more use.
pub(super) fn update(store: &mut Store, scene: &mut Scene, config: &Config) -> Result<Vec<Step>, Full> {
    store.take_newly_built(scene).into_iter().for_each(|slot| scene.touch_users(slot));
    store.take_changes(scene.take_changed_meshes(), scene);
    store.efforts().find(|effort| attempt(store, scene, config, *effort).is_ok()).ok_or(Full)?;
    Ok(store.finish(config))
}

fn attempt(store: &mut Store, scene: &mut Scene, config: &Config, effort: Effort) -> Result<(), Full> {
    for slot in store.make_room(scene, config, effort) {
        scene.touch_users(slot);
    }
    store.update_meshes(scene, config)?;
    let arrived = store.stream(scene);
    if !arrived.is_empty() {
        arrived.into_iter().for_each(|slot| scene.reveal(slot));
        // Posed meshes wait until the mesh that they share has arrived.
        store.take_changes(scene.take_changed_meshes(), scene);
        store.update_meshes(scene, config)?;
    }
    scene.advance();
    store.update_casters(scene, config)
}
