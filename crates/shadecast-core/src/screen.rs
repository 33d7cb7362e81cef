//! What a host gives the screen pass.

/// The camera's depth buffer, for `Shadows::trace_screen`. `T` is the back end's texture, and a reference to one
/// converts to this.
#[derive(Debug)]
#[non_exhaustive]
pub struct Screen<'a, T> {
    /// As given to [`Self::new`].
    pub depth: &'a T,
    /// As given to [`Self::with_smooth_normals`].
    pub smooth_normals: Option<&'a T>,
    /// Set by [`Self::with_flat_shading`].
    pub is_flat_shaded: bool,
    /// As given to [`Self::with_corner`].
    pub corner: [u32; 2],
    /// As given to [`Self::with_jitter`].
    pub jitter: [f32; 2],
}

impl<'a, T> Screen<'a, T> {
    /// `depth` is a buffer that `Shadows::observe_depth` would take, with a texel for each of the camera's pixels.
    /// Shadows are as precise as its depths are, so reversed 32-bit floats are best.
    pub fn new(depth: &'a T) -> Self {
        Self { depth, smooth_normals: None, is_flat_shaded: false, corner: [0; 2], jitter: [0.0; 2] }
    }

    /// The top left pixel of the camera's viewport, where that is only a part of the buffer. The default is (0, 0).
    #[must_use]
    pub fn with_corner(self, corner: [u32; 2]) -> Self {
        Self { corner, ..self }
    }

    /// How far the picture was moved from where the camera's matrices put it, in pixels to the right and down, as for
    /// temporal antialiasing. The default is none.
    #[must_use]
    pub fn with_jitter(self, jitter: [f32; 2]) -> Self {
        Self { jitter, ..self }
    }

    /// Says that every triangle is shaded flat, so that each casts its own shadow, however gently it meets its neighbours.
    /// By default the pass takes a gentle bend for a smooth-shaded surface, and leaves out the shadows of its facets.
    #[must_use]
    pub fn with_flat_shading(self) -> Self {
        Self { is_flat_shaded: true, ..self }
    }

    /// Tells smooth surfaces from flat ones pixel by pixel, and spares the rays of surfaces that face away. The texture has
    /// four channels of floats, one sample, and the depth buffer's size. Each texel is the normal that the lookups get, in
    /// world space, and a w that is 0 where the triangle is shaded flat. By default the pass estimates normals from depth.
    #[must_use]
    pub fn with_smooth_normals(self, smooth_normals: &'a T) -> Self {
        Self { smooth_normals: Some(smooth_normals), ..self }
    }
}

// Deriving `Copy` and `Clone` would require them of `T`.
impl<T> Copy for Screen<'_, T> {}

impl<T> Clone for Screen<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<'a, T> From<&'a T> for Screen<'a, T> {
    fn from(depth: &'a T) -> Self {
        Self::new(depth)
    }
}
