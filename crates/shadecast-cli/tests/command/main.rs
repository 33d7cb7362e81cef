//! The command, end to end.

mod casting;
mod failures;
mod manual;
mod models;
#[cfg(target_os = "linux")]
mod opengl;
mod pictures;
mod poses;
mod reports;
mod sandbox;
mod settings;
#[cfg(target_os = "linux")]
mod viewer;
