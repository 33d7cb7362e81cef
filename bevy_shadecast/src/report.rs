//! What the render world tells the main world and the log.

use std::fmt::Display;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use bevy::ecs::entity::EntityHashSet;
use bevy::log::Level;
use bevy::platform::collections::HashSet;
use bevy::prelude::*;
use shadecast::Stats;

/// A handle to the state that the main world and the render world share.
#[derive(Resource, Clone, Default)]
pub(crate) struct Report(Arc<Mutex<Contents>>);

#[derive(Default)]
pub(crate) struct Contents {
    logged: HashSet<String>,
    /// Whether the plugin has handed every light back to Bevy for good.
    pub has_given_up: bool,
    /// Whether a camera with a depth prepass, multisampled or not, would get the screen pass.
    pub has_screen_pass: bool,
    /// Whether the app has ever had a material or a shader that a depth prepass might break.
    pub forbids_prepass: bool,
    /// The casters that only Bevy can draw, if they have changed.
    pub bevy_casters: Option<EntityHashSet>,
    /// The figures of the last frame that was drawn, until they are taken.
    pub figures: Option<Figures>,
}

/// One frame's statistics. The render world collects them in this resource, and reports them when the frame ends.
#[derive(Resource, Default)]
pub(crate) struct Figures {
    pub cameras: Vec<Stats>,
    pub casters: usize,
    pub waiting_casters: usize,
}

impl Report {
    pub fn contents(&self) -> MutexGuard<'_, Contents> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn warn(&self, message: impl Display) {
        self.log_once(Level::WARN, message, None);
    }

    /// Logs a warning once, with the first entity that it is about.
    pub fn warn_about(&self, entity: Entity, message: impl Display) {
        self.log_once(Level::WARN, message, Some(entity));
    }

    pub fn error(&self, message: impl Display) {
        self.log_once(Level::ERROR, message, None);
    }

    /// Logs the error of a call that only a bug in this crate could make fail.
    pub fn check(&self, result: Result<(), shadecast::Error>) {
        if let Err(error) = result {
            self.error(error);
        }
    }

    /// Gives every light back to Bevy for good. Call it when something would otherwise lose its shadows.
    pub fn give_up(&self, level: Level, why: impl Display) {
        self.contents().has_given_up = true;
        self.log_once(level, format_args!("Bevy's own shadows stay in use: {why}"), None);
    }

    fn log_once(&self, level: Level, message: impl Display, entity: Option<Entity>) {
        let message = message.to_string();
        if !self.contents().logged.insert(message.clone()) {
            return;
        }
        let example = entity.map(|entity| format!(" (entity {entity})")).unwrap_or_default();
        if level == Level::ERROR {
            error!(target: "bevy_shadecast", "{message}{example}");
        } else {
            warn!(target: "bevy_shadecast", "{message}{example}");
        }
    }
}
