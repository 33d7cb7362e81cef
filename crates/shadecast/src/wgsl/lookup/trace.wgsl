// Any-hit rays through a two-level tree with no stack: each node names the one to go to when it is missed.
// The records are laid out in shadecast-core's `trace/records.rs`.

fn shadecast_geometry_texel(address: u32) -> vec4u {
    return textureLoad(shadecast_geometry, vec2u(address % SHADECAST_HEAP_WIDTH, address / SHADECAST_HEAP_WIDTH), 0);
}

fn shadecast_inverse(direction: vec3f) -> vec3f {
    let least = 1e-15 * dot(abs(direction), vec3f(1.0));
    return 1.0 / select(direction, vec3f(least), abs(direction) < vec3f(least));
}

fn shadecast_meets_box(low: vec4u, high: vec4u, start: vec3f, inverse: vec3f, reach: f32) -> bool {
    let a = (bitcast<vec3f>(low.xyz) - start) * inverse;
    let b = (bitcast<vec3f>(high.xyz) - start) * inverse;
    let enter = min(a, b);
    let leave = max(a, b);
    return max(max(enter.x, enter.y), max(enter.z, 0.0)) <= min(min(leave.x, leave.y), min(leave.z, reach)) * 1.000001;
}

// Rows that take a point to the ray's own space: across it, and along it in steps of `direction`. A vertex
// lands in the same place for each of its triangles, so no ray slips between them (Woop, Benthin and Wald,
// "Watertight Ray/Triangle Intersection", 2013).
fn shadecast_ray_axes(direction: vec3f) -> mat3x3f {
    let size = abs(direction);
    let longest = select(select(vec3f(0.0, 0.0, 1.0), vec3f(0.0, 1.0, 0.0), size.y > size.z), vec3f(1.0, 0.0, 0.0), size.x > max(size.y, size.z));
    let along = longest / dot(longest, direction);
    return mat3x3f(longest.zxy - along * dot(longest.zxy, direction), longest.yzx - along * dot(longest.yzx, direction), along);
}

fn shadecast_wrap(coordinate: f32, mode: u32) -> f32 {
    let mirrored = 1.0 - abs(2.0 * fract(0.5 * coordinate) - 1.0);
    return select(select(mirrored, saturate(coordinate), mode == 1u), fract(coordinate), mode == 0u);
}

// Whether a cut-out triangle is solid at these barycentric weights.
fn shadecast_is_solid(triangle: u32, kind: u32, cutoff: f32, weights: vec3f) -> bool {
    let first = bitcast<vec4f>(shadecast_geometry_texel(triangle + 3u));
    let second = shadecast_geometry_texel(triangle + 4u);
    let uv = first.xy * weights.x + first.zw * weights.y + bitcast<vec2f>(second.xy) * weights.z;
    let size = vec2u(second.w & 0xffffu, second.w >> 16u);
    let at = vec2f(shadecast_wrap(uv.x, (kind >> 3u) & 3u), shadecast_wrap(uv.y, (kind >> 5u) & 3u)) * vec2f(size) + 0.5;
    let word = u32(at.y) * (size.x + 1u) + u32(at.x);
    let words = shadecast_geometry_texel(second.z + word / 4u);
    let pair = select(words.xy, words.zw, (word & 2u) != 0u);
    let bytes = (vec4u(select(pair.x, pair.y, (word & 1u) != 0u)) >> vec4u(0u, 8u, 16u, 24u)) & vec4u(255u);
    let alphas = vec4f(bytes) / 255.0;
    let blend = select(fract(at), step(vec2f(0.5), fract(at)), (kind & 4u) != 0u);
    let rows = mix(alphas.xz, alphas.yw, blend.x);
    return mix(rows.x, rows.y, blend.y) >= cutoff;
}

// Along the camera's line of sight to a position, in either direction.
fn shadecast_sight(position: vec3f) -> vec3f {
    let forward = transpose(shadecast_globals.clip_from_position)[2].xyz;
    return normalize(select(forward, position - shadecast_globals.eye, shadecast_globals.pixel_size.y > 0.0));
}

// About how wide a triangle with these two sides looks along `sight`, in world units. `rows` take the world to its space.
fn shadecast_apparent_width(first: vec3f, second: vec3f, rows: mat3x3f, sight: vec3f) -> f32 {
    let across = cross(sight * rows, first);
    return abs(dot(across, second)) / max(length(rows * across) + length(rows * cross(sight * rows, second)), 1e-30);
}

// The loops nest from the rarest work inwards, so that lanes which run in step do each kind together.
// A triangle with the normal `own_normal`, and within `sliver` of the start, is the one that the ray leaves. That
// allowance shrinks as the triangle widens past a pixel, so that a sheet which lies just over the receiver casts.
fn shadecast_is_blocked(position: vec3f, direction: vec3f, reach: f32, own_normal: vec3f, sliver: f32) -> bool {
    let world_start = position + shadecast_globals.origin;
    let world_inverse = shadecast_inverse(direction);
    var outer = shadecast_globals.ray_root;
    var inner = 0u;
    var rows: mat3x3f;
    var start: vec3f;
    var inverse: vec3f;
    var axes: mat3x3f;
    var rounding: vec3f;
    var triangle: u32;
    var a: vec4u;
    var b: vec4u;
    var c: vec4u;
    var weights: vec3f;
    var blocked = false;
    loop {
        var hit = false;
        while !hit & ((outer | inner) != 0u) {
            if inner == 0u {
                var caster = 0u;
                while (outer != 0u) & (caster == 0u) {
                    let low = shadecast_geometry_texel(outer);
                    let high = shadecast_geometry_texel(outer + 1u);
                    let meets = shadecast_meets_box(low, high, world_start, world_inverse, reach);
                    caster = select(0u, outer, meets & (high.w != 0u));
                    outer = select(low.w, outer + 2u, meets & (high.w == 0u));
                }
                if caster != 0u {
                    let x = bitcast<vec4f>(shadecast_geometry_texel(caster + 2u));
                    let y = bitcast<vec4f>(shadecast_geometry_texel(caster + 3u));
                    let z = bitcast<vec4f>(shadecast_geometry_texel(caster + 4u));
                    let rest = shadecast_geometry_texel(caster + 5u);
                    rows = mat3x3f(x.xyz, y.xyz, z.xyz);
                    start = ((shadecast_globals.origin - vec3f(x.w, y.w, z.w)) + position) * rows;
                    inverse = shadecast_inverse(direction * rows);
                    axes = shadecast_ray_axes(direction * rows);
                    rounding = bitcast<vec3f>(rest.xyz);
                    inner = rest.w;
                }
            }
            while !hit & (inner != 0u) {
                loop {
                    triangle = inner;
                    a = shadecast_geometry_texel(inner);
                    b = shadecast_geometry_texel(inner + 1u);
                    inner = select(a.w, inner + 2u, (b.w == 0u) & shadecast_meets_box(a, b, start, inverse, reach));
                    continuing {
                        break if (b.w != 0u) | (inner == 0u);
                    }
                }
                c = shadecast_geometry_texel(triangle + 2u);
                let p = (bitcast<vec3f>(a.xyz) - start) * axes;
                let q = (bitcast<vec3f>(b.xyz) - start) * axes;
                let r = (bitcast<vec3f>(c.xyz) - start) * axes;
                let areas = vec3f(q.x * r.y - q.y * r.x, r.x * p.y - r.y * p.x, p.x * q.y - p.y * q.x);
                weights = areas / (areas.x + areas.y + areas.z);
                let along = dot(weights, vec3f(p.z, q.z, r.z));
                hit = (b.w != 0u) & all(weights >= vec3f(0.0)) & (along > 0.0) & (along < reach);
            }
        }
        if !hit {
            break;
        }
        // A triangle whose plane is within rounding of the start is the receiver's own, or its neighbour.
        let corner = bitcast<vec3f>(a.xyz);
        let first = bitcast<vec3f>(b.xyz) - corner;
        let second = bitcast<vec3f>(c.xyz) - corner;
        let normal = cross(first, second);
        let height = abs(dot(normal, start - corner));
        let world_normal = rows * normal;
        let along_own = abs(dot(world_normal, own_normal));
        let pixels = shadecast_apparent_width(first, second, rows, shadecast_sight(position)) * SHADECAST_SLIVER / sliver;
        let is_own = (height * max(pixels, 1.0) < sliver * along_own) & (dot(abs(cross(world_normal, own_normal)), vec3f(1.0)) < 0.05 * along_own);
        let is_apart = !is_own & (height > 4.0 * SHADECAST_EPSILON * dot(abs(normal), rounding));
        blocked = is_apart;
        if is_apart & (b.w != 1u) {
            blocked = shadecast_is_solid(triangle, b.w, bitcast<f32>(c.w), weights);
        }
        if blocked {
            break;
        }
    }
    return blocked;
}
