//! Which parts of a surface are solid.

use shadecast_scene::{AlphaMode, Material, Texture};

/// The part of a material that casts shadows, and that every pass but blended colour draws.
#[derive(Clone, Copy)]
pub(crate) enum Coverage {
    Solid,
    Empty,
    /// Solid where the texture's alpha, at mip level 0, is at least `cutoff`.
    Cutout {
        texture: Texture,
        cutoff: f32,
    },
}

impl Coverage {
    pub fn of(material: &Material) -> Self {
        let cutoff = match material.alpha_mode {
            AlphaMode::Mask { cutoff } => cutoff,
            AlphaMode::Blend => 0.5,
            _ => return Self::Solid,
        };
        let alpha = material.base_color[3];
        match material.base_color_texture {
            _ if alpha < cutoff => Self::Empty,
            Some(texture) if cutoff > 0.0 => Self::Cutout { texture, cutoff: cutoff / alpha },
            _ => Self::Solid,
        }
    }
}
