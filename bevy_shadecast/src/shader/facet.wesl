// The triangle being shaded, which Bevy's shaders do not know.

import bevy_pbr::render::mesh_view_bindings::view;

// In place of a depth that is not known.
const NO_DEPTH = -1.0;

// Half the angle across the coarsest facet whose terminator is smoothed, in radians: a sphere of 12 sides has it.
// More would move contact shadows on finer meshes.
const FACET_ANGLE = 0.26;
// Bounds a facet where the surface hardly curves.
const FACET_PIXELS = 64.0;
// A facet whose cosine to the light is under this is taken to face away, since the next one may hide it.
const GRAZING = 0.01;
// Normals that turn by less across a pixel are one normal and its rounding.
const FLAT = 1e-5;
// The most that interpolation is taken to move a position, over its distance from the origin: 32 steps of a float.
const INTERPOLATION_ROUNDING = 4e-6;

struct Facet {
    // On the side of the smooth normal. It is 0 until the facet is noted.
    normal: vec3f,
    smooth_normal: vec3f,
    // How far a smooth mesh's facet may reach from its middle, in world units, going by the curvature. A flat one has 0.
    width: f32,
    // How far a pixel reaches on it, in world units.
    footprint: f32,
    // From Bevy's position to a better one.
    correction: vec3f,
}

var<private> noted: Facet;

fn pixel_of(position: vec3f) -> vec2f {
    let clip = view.clip_from_world * vec4f(position, 1.0);
    let pixel = (clip.xy / clip.w * vec2f(0.5, -0.5) + 0.5) * view.main_pass_viewport.zw;
    return view.main_pass_viewport.xy + clamp(pixel, vec2f(0.5), view.main_pass_viewport.zw - 0.5);
}

// Along the world's axes.
fn from_eye(frag_coord: vec3f) -> vec3f {
    let screen = (frag_coord.xy - view.main_pass_viewport.xy) / view.main_pass_viewport.zw;
    let in_view = view.view_from_clip * vec4f(screen * vec2f(2.0, -2.0) + vec2f(-1.0, 1.0), frag_coord.z, 1.0);
    return (view.world_from_view * vec4f(in_view.xyz / in_view.w, 0.0)).xyz;
}

@if(DEFERRED_LIGHTING_PIPELINE && DEPTH_PREPASS)
fn neighbour(pixel: vec2f) -> vec3f {
    let inside = clamp(pixel, view.main_pass_viewport.xy, view.main_pass_viewport.xy + view.main_pass_viewport.zw - 0.25);
    let depth = bevy_pbr::prepass::utils::prepass_depth(vec4f(inside, 0.0, 0.0), 0u);
    return vec3f(pixel, select(NO_DEPTH, depth, all(inside == pixel)));
}

// A derivative of the G-buffer would span creases and outlines. Depth is affine across a triangle, so the step is to the side
// whose two neighbours are more nearly in line with the pixel (Wu, "Accurate Normal Reconstruction from Depth Buffer", 2020).
@if(DEFERRED_LIGHTING_PIPELINE && DEPTH_PREPASS)
fn step_in_gbuffer(frag_coord: vec3f, axis: vec2f) -> vec3f {
    let before = neighbour(frag_coord.xy - axis);
    let after = neighbour(frag_coord.xy + axis);
    let beyond = vec2f(neighbour(frag_coord.xy - 2.0 * axis).z, neighbour(frag_coord.xy + 2.0 * axis).z);
    let bends = abs(2.0 * vec2f(before.z, after.z) - beyond - frag_coord.z);
    return from_eye(select(before, after, bends.y < bends.x)) - from_eye(frag_coord);
}

// Only the first call counts.
@diagnostic(off, derivative_uniformity)
fn note(position: vec3f, normal: vec3f, frag_coord: vec3f) {
    @if(DEFERRED_LIGHTING_PIPELINE && DEPTH_PREPASS)
    let steps = mat2x3f(step_in_gbuffer(frag_coord, vec2f(1.0, 0.0)), step_in_gbuffer(frag_coord, vec2f(0.0, 1.0)));
    @else
    let steps = steps_on_triangle(position, frag_coord);

    let smooth_normal = normalize(normal);
    let lengths = vec2f(length(steps[0]), length(steps[1]));
    let across = cross(steps[0] / lengths.x, steps[1] / lengths.y);
    let is_known = all(lengths > vec2f(0.0)) & (dot(across, across) > 0.0);
    let either_side = select(smooth_normal, normalize(across), is_known);

    // The radius of curvature is the step over the turn, along the axis that curves more.
    let turns = vec2f(length(dpdx(smooth_normal)), length(dpdy(smooth_normal)));
    let reaches = FACET_ANGLE * lengths / max(turns, vec2f(FLAT));
    let width = min(min(reaches.x, reaches.y), FACET_PIXELS * min(lengths.x, lengths.y));

    if all(noted.normal == vec3f(0.0)) {
        let oriented = select(either_side, -either_side, dot(either_side, smooth_normal) < 0.0);
        noted = Facet(oriented, smooth_normal, select(0.0, width, any(turns > vec2f(FLAT))), lengths.x + lengths.y, vec3f(0.0));
    }
}

// Bevy's position is at the pixel's centre, which under multisampling may be off the triangle. Far from
// the origin, interpolation also moves it off its plane. A centroid that is measured from the eye has neither fault. If the
// two are far apart, the material has moved its position on purpose.
fn correct(position: vec3f, centroid_from_eye: vec4f) {
    // Every vertex has a w of 1. Some drivers scale a centroid by the centre's perspective, which this undoes.
    let correction = centroid_from_eye.xyz / centroid_from_eye.w - (position - view.world_position);
    noted.correction = select(vec3f(0.0), correction, length(correction) < noted.footprint + INTERPOLATION_ROUNDING * length(position));
}

// From one pixel to the next. A position from depth is the more precise far from the origin, and a world position under
// an orthographic camera with a long range. Each is rounded in proportion to its size.
@diagnostic(off, derivative_uniformity)
fn steps_on_triangle(position: vec3f, frag_coord: vec3f) -> mat2x3f {
    let by_depth = from_eye(frag_coord);
    let is_orthographic = view.clip_from_view[3].w == 1.0;
    let depth_size = select(0.0, abs(view.view_from_clip[2].z), is_orthographic);
    let prefers_depth = (frag_coord.z > 0.0) & (depth_size <= length(position));
    return mat2x3f(select(dpdx(position), dpdx(by_depth), prefers_depth), select(dpdy(position), dpdy(by_depth), prefers_depth));
}

// A smooth mesh is shaded as lit a little past where its facets turn from a light. There this is the angle by which the
// facet has turned, in radians. Elsewhere it is 0.
fn turned_away(to_light: vec3f) -> f32 {
    let angle = GRAZING - dot(noted.normal, to_light);
    let shaded = dot(noted.smooth_normal, to_light);
    return select(0.0, angle, (angle > 0.0) & (shaded > 0.0) & (angle + shaded < 2.0 * FACET_ANGLE));
}
