// Adds up what the hits do to a packet's rays. Each hit multiplies the light, so their order does not matter.

// Glass whose texture coordinates change by under this many texels across a pixel is read once for all rays. More would
// alias its pattern, and less cost reads.
const SHADECAST_EVEN_TEXELS = 0.25;
// Ten bits of 1 for each of red, green and blue.
const SHADECAST_WHITE = 0x3fffffffu;

struct ShadecastTally {
    // The rays that nothing has stopped for certain.
    open: u32,
    doubt: ShadecastDoubt,
    // What glass has left of the first four rays and of the last four, packed to spare registers.
    first_tints: vec4u,
    last_tints: vec4u,
    paths: ShadecastPaths,
}

// The texture coordinates and colours at the corners of a cut-out's or glass's triangle.
struct ShadecastAttributes {
    u: vec3f,
    v: vec3f,
    // A column for each corner. They are opaque black for a mesh that has none.
    colors: mat3x4f,
    // The absorption of the caster's volume, as `volume.wgsl` describes it, or 0.
    volume: vec3f,
}

fn shadecast_new_tally(ray: ShadecastRay) -> ShadecastTally {
    return ShadecastTally(shadecast_rays_of(ray), ShadecastDoubt(0u, 0u, false, false), vec4u(SHADECAST_WHITE), vec4u(SHADECAST_WHITE), ShadecastPaths(0u, vec3f(0.0), vec3f(0.0)));
}

// The rays whose hits still matter.
fn shadecast_live_rays(tally: ShadecastTally) -> u32 {
    return tally.open | select(0u, tally.paths.rays, SHADECAST_HAS_VOLUMES);
}

// One channel of four tints, from 0 to 1023.
fn shadecast_channel(tints: vec4u, shift: u32) -> vec4f {
    return vec4f((tints >> vec4u(shift)) & vec4u(1023u));
}

fn shadecast_tinted(tints: vec4u, rays: u32, share: vec3f) -> vec4u {
    let red = vec4u(shadecast_channel(tints, 0u) * share.r + 0.5);
    let green = vec4u(shadecast_channel(tints, 10u) * share.g + 0.5);
    let blue = vec4u(shadecast_channel(tints, 20u) * share.b + 0.5);
    // WebGL2 cannot select integers by a vector.
    return tints + ((red | (green << vec4u(10u)) | (blue << vec4u(20u))) - tints) * vec4u(shadecast_has_rays(rays));
}

fn shadecast_tint(rays: u32, share: vec3f, tally: ptr<function, ShadecastTally>) {
    (*tally).first_tints = shadecast_tinted((*tally).first_tints, rays, share);
    (*tally).last_tints = shadecast_tinted((*tally).last_tints, rays >> 4u, share);
}

// The tally of a finished walk, with what volumes have absorbed among its tints.
fn shadecast_after_volumes(ray: ShadecastRay, walked: ShadecastTally) -> ShadecastTally {
    var tally = walked;
    if SHADECAST_HAS_VOLUMES & (tally.paths.rays != 0u) {
        shadecast_tint(tally.paths.rays, shadecast_unabsorbed(tally.paths, ray), &tally);
    }
    return tally;
}

// Interpolates as offsets from the first corner, so that three equal values give exactly that value.
fn shadecast_uv_at(attributes: ShadecastAttributes, weights: vec3f) -> vec2f {
    return vec2f(attributes.u.x + dot(attributes.u.yz - attributes.u.x, weights.yz), attributes.v.x + dot(attributes.v.yz - attributes.v.x, weights.yz));
}

fn shadecast_color_at(attributes: ShadecastAttributes, weights: vec3f) -> vec4f {
    let first = attributes.colors[0];
    let color = first + (attributes.colors[1] - first) * weights.y + (attributes.colors[2] - first) * weights.z;
    return color * vec4f(exp(min(attributes.volume, vec3f(0.0))), 1.0);
}

// The barycentric weights of the ray that starts at a place in the footprint.
fn shadecast_weights_at(edges: mat3x3f, start: vec3f) -> vec3f {
    let areas = abs(start * edges);
    return areas / max(areas.x + areas.y + areas.z, SHADECAST_TINY);
}

// Whether glass lets about the same light through all over the footprint.
fn shadecast_is_even(header: vec4u, attributes: ShadecastAttributes, edges: mat3x3f) -> bool {
    // The first two columns of `changes` are how the corners' weights change across and down.
    let changes = transpose(edges);
    let area = abs(dot(changes[2], vec3f(1.0)));
    let u = abs(vec2f(dot(changes[0], attributes.u - attributes.u.x), dot(changes[1], attributes.u - attributes.u.x)));
    let v = abs(vec2f(dot(changes[0], attributes.v - attributes.v.x), dot(changes[1], attributes.v - attributes.v.x)));
    let texels = vec2f(u.x + u.y, v.x + v.y) * vec2f(shadecast_mask_size(header) - 1u);
    let is_continuous = (header.z & (SHADECAST_BLENDED | SHADECAST_NEAREST)) == SHADECAST_BLENDED;
    return SHADECAST_HAS_GLASS & is_continuous & (max(texels.x, texels.y) <= SHADECAST_EVEN_TEXELS * area);
}

// Takes some rays through a cut-out or glass, and returns those that it stops wholly. A volume takes all that are `crossing`.
fn shadecast_pass_mask(ray: ShadecastRay, hit: ShadecastHit, facet: ShadecastFacet, attributes: ShadecastAttributes, rays: u32, crossing: u32, tally: ptr<function, ShadecastTally>) -> u32 {
    if SHADECAST_HAS_VOLUMES & any(attributes.volume > vec3f(0.0)) {
        (*tally).paths = shadecast_cross_volume((*tally).paths, ray, facet, attributes.volume, crossing);
    }
    let edges = shadecast_edge_functions(facet.corners, facet.footprint, ray.convergence, 1.0);
    let is_even = shadecast_is_even(hit.header, attributes, edges);
    var stopped = 0u;
    var left = rays;
    while left != 0u {
        let weights = shadecast_weights_at(edges, shadecast_start_of(shadecast_lowest_bit(left)));
        let share = shadecast_let_through(hit.header, shadecast_uv_at(attributes, weights), shadecast_color_at(attributes, weights));
        let taken = select(shadecast_lowest_bit(left), left, is_even);
        let stops = all(share == vec3f(0.0));
        stopped |= select(0u, taken, stops);
        if SHADECAST_HAS_GLASS & !stops {
            shadecast_tint(taken, share, tally);
        }
        left &= ~taken;
    }
    return stopped | select(0u, shadecast_rays_where((*tally).first_tints == vec4u(0u), (*tally).last_tints == vec4u(0u)), SHADECAST_HAS_GLASS);
}

// Stops some rays at a hit, unless it may be one that a smooth surface would not have.
fn shadecast_stop(ray: ShadecastRay, hit: ShadecastHit, facet: ShadecastFacet, rays: u32, tally: ptr<function, ShadecastTally>) {
    var is_doubted = false;
    if shadecast_is_grazed(ray.may_be_smooth, dot(ray.normal, ray.direction)) {
        var doubt = (*tally).doubt;
        is_doubted = shadecast_doubts(ray, hit, facet, rays & (*tally).open, &doubt);
        (*tally).doubt = doubt;
    }
    (*tally).open &= ~select(rays, 0u, is_doubted);
}

// The sum of the light of those among the first four rays that are in a set.
fn shadecast_sum_of_four(tints: vec4u, rays: u32) -> vec3f {
    let shares = vec4f(shadecast_has_rays(rays));
    let colored = vec3f(dot(shares, shadecast_channel(tints, 0u)), dot(shares, shadecast_channel(tints, 10u)), dot(shares, shadecast_channel(tints, 20u)));
    return select(vec3f(shadecast_sum(shares)), colored / 1023.0, SHADECAST_HAS_GLASS);
}

// The sum of the light of the open rays in a set.
fn shadecast_light_of(tally: ShadecastTally, rays: u32) -> vec3f {
    return shadecast_sum_of_four(tally.first_tints, tally.open & rays) + shadecast_sum_of_four(tally.last_tints, (tally.open & rays) >> 4u);
}
