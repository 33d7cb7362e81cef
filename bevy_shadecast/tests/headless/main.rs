//! Renders through Bevy with no window, and compares each pixel with a ray or a formula. One program holds all tests, since
//! linking Bevy takes longer than most of them.

mod cameras;
mod casters;
mod fallbacks;
mod lights;
mod materials;
mod prepass;
mod support;
