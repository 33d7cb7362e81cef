//! Why a picture could not be drawn.

/// Why a picture could not be drawn.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// No graphics adapter was found.
    #[error("no graphics adapter was found")]
    NoAdapter,
    /// The device refused a call, ran out of memory or was lost.
    #[error("the graphics device failed: {0}")]
    Device(String),
    /// The shadow library refused its input.
    #[error(transparent)]
    Shadows(#[from] shadecast::Error),
    /// The frame or the scene cannot be drawn as asked.
    #[error("{0}")]
    Invalid(String),
}
