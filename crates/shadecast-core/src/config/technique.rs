//! What each filter is made of. The rest of the library asks a [`Technique`], and names no filter.

use super::Tier;
use crate::settings::Filter;

/// How a lookup combines a map's texels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Filtering {
    /// It does not: the map answers where it is sure, and rays answer elsewhere.
    None,
    /// It compares one texel.
    Nearest,
    /// It compares the four nearest texels.
    Bilinear,
    /// It compares the texels within [`Settings::pcf_radius`](crate::Settings::pcf_radius).
    Radius,
    /// It spans the penumbra that the light's size gives, so maps need a margin for that.
    Penumbra,
}

/// What the texture beside a map's depths holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Marks {
    /// Whether rays must decide, because a silhouette or glass may cross the texel.
    Rays,
    /// The vector to the nearest silhouette.
    Edges,
    /// What glass absorbs, and how near the light it comes.
    ColorMap,
}

/// One way of turning maps into shadows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Technique {
    /// Its name in the settings.
    pub filter: Filter,
    /// How it combines texels.
    pub filtering: Filtering,
    /// Its WGSL file, and the value of `SHADECAST_FILTER` that picks it in HLSL. A technique that runs only in the
    /// screen pass has neither.
    pub shader: Option<(&'static str, &'static str)>,
    /// The marks that it needs in any scene.
    pub marks: Option<Marks>,
    /// The least hardware that runs it.
    pub needs: Tier,
    /// What takes its place where it cannot run.
    pub(super) fallback: Filter,
    /// The texels across one pixel past which a map gains little. Filters that blur their texels need fewer.
    pub(super) texels_per_pixel: f64,
}

const LINEAR: Technique = Technique {
    filter: Filter::Linear,
    filtering: Filtering::Bilinear,
    shader: Some(("filters/linear", "SHADECAST_LINEAR")),
    marks: None,
    needs: Tier::Level9_1,
    fallback: Filter::Linear,
    texels_per_pixel: 4.0,
};

impl Technique {
    /// One for each filter but [`Filter::Auto`].
    pub const ALL: &[Self] = &[
        Self {
            filter: Filter::Point,
            filtering: Filtering::Nearest,
            shader: Some(("filters/linear", "SHADECAST_POINT")),
            ..LINEAR
        },
        LINEAR,
        Self {
            filter: Filter::Pcf,
            filtering: Filtering::Radius,
            shader: Some(("filters/pcf", "SHADECAST_PCF")),
            needs: Tier::Level10_0,
            texels_per_pixel: 0.7,
            ..LINEAR
        },
        Self {
            filter: Filter::Edge,
            shader: Some(("filters/edge", "SHADECAST_EDGE")),
            marks: Some(Marks::Edges),
            needs: Tier::Level10_1,
            ..LINEAR
        },
        Self {
            filter: Filter::Soft,
            filtering: Filtering::Penumbra,
            shader: Some(("filters/soft", "SHADECAST_SOFT")),
            marks: None,
            needs: Tier::Level10_1,
            fallback: Filter::Pcf,
            texels_per_pixel: 2.0,
        },
        Self::EXACT,
        Self {
            filter: Filter::Area,
            filtering: Filtering::Penumbra,
            shader: None,
            marks: Some(Marks::Rays),
            needs: Tier::Level10_1,
            fallback: Filter::Soft,
            texels_per_pixel: 0.7,
        },
    ];

    /// The technique whose lookup casts rays. The screen pass's kernels are built on it.
    pub const EXACT: Self = Self {
        filter: Filter::Exact,
        filtering: Filtering::None,
        shader: Some(("filters/exact", "SHADECAST_EXACT")),
        marks: Some(Marks::Rays),
        needs: Tier::Level10_0,
        ..LINEAR
    };

    pub(super) fn of(filter: Filter) -> Self {
        Self::ALL.iter().copied().find(|technique| technique.filter == filter).unwrap_or(LINEAR)
    }

    /// Whether it casts rays.
    pub fn traces(&self) -> bool {
        self.marks == Some(Marks::Rays)
    }

    /// Whether its rays spread over the lights' areas, which only the screen pass can do.
    pub(crate) fn samples_lights(&self) -> bool {
        self.traces() && self.filtering == Filtering::Penumbra
    }
}
