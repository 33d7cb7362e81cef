//! The constants that Rust and the shaders share, and the macro for their records. Each is declared here alone, and its
//! WGSL is generated. There a constant's name starts with `SHADECAST_`.

macro_rules! constants {
    ($($(#[$doc:meta])* $name:ident: $type:ty = $value:expr;)*) => {
        $($(#[$doc])* pub(crate) const $name: $type = $value;)*

        pub(crate) fn constants_wgsl() -> String {
            let suffix = |name_of_type| if name_of_type == "u32" { "u" } else { "" };
            [$(format!("const SHADECAST_{} = {:?}{};\n", stringify!($name), $name, suffix(stringify!($type)))),*].concat()
        }
    };
}

constants! {
    /// The lengths in the table of a light's record, of a view's, and of a cube face's. A face has room for a tight view
    /// and a fallback, so that a shader can find it by its number.
    LIGHT_TEXELS: u32 = SCREEN_TEXEL + 2;
    VIEW_TEXELS: u32 = 3;
    FACE_TEXELS: u32 = 2 * VIEW_TEXELS;
    /// The place in a light's record of the two texels that the screen lookups read.
    SCREEN_TEXEL: u32 = 4;
    /// A light's flags: it has maps, they are perspective, they are a cube's faces, and a frustum or a cone limits them.
    SHADOWED: u32 = 1;
    PERSPECTIVE: u32 = 2;
    FACES: u32 = 4;
    FRUSTUM: u32 = 8;
    CONE: u32 = 16;
    /// The address of a light's first view lies above this many bits of its flags.
    FIRST_VIEW_SHIFT: u32 = 8;
    /// The share of a cascade's side, at each end, over which it blends into the next.
    BLEND: f64 = 1.0 / 48.0;

    /// The side of a tile of the screen, in pixels.
    TILE: u32 = 8;
    /// The slots that share an entry of the visibility buffer, and the lengths of an entry and of a page.
    GROUP_SLOTS: u32 = 16;
    ENTRY_WORDS: u32 = 2;
    PAGE_WORDS: u32 = 17;
    /// A page names its slot in 11 bits.
    MOST_SLOTS: u32 = 2048;
    /// Every unsure tile tests this many spheres at most. Fewer would drop more history between casters that move.
    MOST_SPHERES: u32 = 128;
    /// The words that a workgroup of the screen pass shares.
    SHARED_WORDS: u32 = 512;
    /// The screen pass's counters, whose last values start its report: the entries that are listed, the pages and the links
    /// that were asked for, and the rays.
    LISTED_COUNT: u32 = 0;
    PAGE_COUNT: u32 = 1;
    LINK_COUNT: u32 = 2;
    RAY_COUNT: u32 = 3;
    COUNTERS: u32 = 4;
    /// Its indirect dispatches: with a thread for each block of the listed entries, each block of the pages, or each of their pixels.
    OVER_LISTED: u32 = 0;
    OVER_BLOCKS: u32 = 1;
    OVER_PIXELS: u32 = 2;

    /// A flag in a BVH's link: it leads to a leaf's record. Otherwise it leads to a run of up to four nodes.
    LEAF: u32 = 1 << 31;
    /// In a link to a run, the two bits from here count the nodes after the first.
    RUN_SHIFT: u32 = 29;
    /// A flag in a link: the box is too large for three words, so every ray meets it.
    UNBOUNDED: u32 = 1 << 28;
    /// Flags in a link to a leaf of a BLAS: the leaf has attributes, and it has a second triangle.
    CUTOUT: u32 = 1 << 30;
    PAIR: u32 = 1 << 29;
    /// A flag in a link to a leaf of the TLAS: its caster has gone, or no ray can hit it.
    VACANT: u32 = 1 << 29;

    /// A caster's flag: the triangles that face away from a light cast nothing.
    ONE_SIDED: u32 = 1 << 30;
    /// A caster's flag: the host draws none of the triangles that face away from its camera.
    UNSEEN_BACKS: u32 = 1 << 31;
    /// The places in a caster's record of its mask's header, and of what its volume absorbs, which ends it.
    MASK_TEXEL: u32 = 4;
    VOLUME_TEXEL: u32 = MASK_TEXEL + 1;
    /// The length of a caster's record among the triangles of ray queries.
    RECORD_WORDS: u32 = 4 * (VOLUME_TEXEL + 1);

    /// The flags in a mask's header: it is read without interpolation, the mesh's leaves have colours, alpha has no
    /// cutoff, and channels of red, green and blue follow that of alpha.
    NEAREST: u32 = 16;
    TINTED: u32 = 32;
    BLENDED: u32 = 64;
    COLORED: u32 = 128;

    /// A flag in an edge's fourth word. It is clear at the end of a path, and for an edge that is flat.
    IS_EDGE: u32 = 1 << 31;
    /// A flag for which axes an edge's directions are given in. It is stored, since a GPU may round the edge otherwise.
    AXES_AVOID_Z: u32 = 1 << 30;
    /// The steps of a packed direction to each side of 0.
    DIRECTION_STEPS: f64 = 8191.0;
    /// An edge is flat if its two triangles' unit directions sum to less than this, which is about one packed step.
    FLAT: f64 = 1e-4;
    /// A silhouette's line is pulled towards the light so that its own faces do not hide it: always by this many texel
    /// widths, and by up to this many more for a steep face. More marks hidden edges too, which costs rays.
    LEAST_PULL: f64 = 1.5;
    MOST_SLOPE_PULL: f64 = 16.0;
}

/// One field of a record that shaders read.
#[derive(Clone, Copy, Debug)]
pub struct Field {
    /// Its name in both languages.
    pub name: &'static str,
    /// Its type in WGSL.
    pub wgsl: &'static str,
    /// The byte at which Rust puts it.
    pub offset: usize,
}

/// Declares a structure that shaders read, and lists its [`Field`]s. Each has its Rust type, and then its WGSL type.
macro_rules! record {
    ($(#[$doc:meta])* $access:vis struct $name:ident { $($(#[$of_field:meta])* $field:ident: $type:ty as $wgsl:ident,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, bytemuck::Pod, bytemuck::Zeroable)]
        #[repr(C)]
        #[allow(missing_docs, reason = "some fields are described with their neighbours")]
        $access struct $name { $($(#[$of_field])* pub $field: $type,)* }

        impl $name {
            /// Every field, in order.
            pub const FIELDS: &[$crate::shared::Field] = &[$($crate::shared::Field {
                name: stringify!($field),
                wgsl: stringify!($wgsl),
                offset: std::mem::offset_of!(Self, $field),
            }),*];
        }
    };
}
pub(crate) use record;
