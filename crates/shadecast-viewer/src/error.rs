//! Why the viewer could not do something.

/// Why the viewer could not start, or open or save a file.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A model could not be read.
    #[error(transparent)]
    Model(#[from] shadecast_scene::Error),
    /// Settings could not be read or written.
    #[error(transparent)]
    Settings(#[from] shadecast::Error),
    /// A scene could not be staged or drawn.
    #[error(transparent)]
    Render(#[from] shadecast_render::Error),
    /// The system gave no window.
    #[error("cannot open a window: {0}")]
    Window(String),
    /// Anything else.
    #[error("{0}")]
    Other(String),
}
