// Percentage-closer soft shadows, or PCSS (Fernando, 2005): find the blockers, then filter over the disc that the
// light makes at their distance. Blockers much nearer to the receiver than those are filtered by themselves, so that
// a wide penumbra does not wash out a contact shadow within it.
//
// Radii are in the view's units: world units for a sun, and slopes for the others.

// Each tap is a gather. More taps cost time and leave less noise: `a_suns_penumbra_matches_many_rays`.
const SHADECAST_SEARCH_TAPS = 40;
const SHADECAST_FILTER_TAPS = 64;
const SHADECAST_CONTACT_TAPS = 48;
// Taps this far apart in angle cover a disc evenly (Vogel, "A Better Way to Construct the Sunflower Head", 1979).
const SHADECAST_GOLDEN_ANGLE = 2.39996323;
// A blocker whose penumbra is under this share of the main one makes a contact shadow. More sends more pixels through
// the second filter: `a_high_casters_edge_leaves_no_halo_in_a_low_casters_shadow`.
const SHADECAST_CONTACT_SHARE = 0.25;
// The radii in texels between which a penumbra takes over from the bilinear filter, whose own blur is half a texel.
const SHADECAST_HARD_RADIUS = 0.1;
const SHADECAST_SOFT_RADIUS = 0.6;

// The light's disc, as the receiver sees it in a map.
struct ShadecastDisc {
    plane: ShadecastPlane,
    // The texels that one unit of radius spans, along the disc's two axes.
    x_axis: vec2f,
    y_axis: vec2f,
    // The radius of the penumbra of a blocker that is one unit of height above the plane.
    radius_per_height: f32,
    // The texels that can be read to each side without leaving the tile.
    kernel_radius: f32,
}

struct ShadecastTap {
    weights: vec4f,
    // The radius of each texel's penumbra, or 0 where it lets the light through.
    radii: vec4f,
}

fn shadecast_disc(receiver: ShadecastReceiver, view: ShadecastView, plane: ShadecastPlane) -> ShadecastDisc {
    // Off a perspective view's axis, at the slopes s, the disc is stretched outwards by sqrt(1 + |s|²). That is the
    // matrix I + s sᵀ / (1 + sqrt(1 + |s|²)).
    let off_axis = select(vec2f(0.0), receiver.point.xy / receiver.point.z, receiver.perspective);
    let stretch = off_axis / (1.0 + sqrt(1.0 + dot(off_axis, off_axis)));
    // Taps in one pattern everywhere would draw bands along edges, and blotches where the search meets a thin caster. So
    // it turns from one cell to the next (Roberts, 2018). Cells of up to half a texel are laid out from the light's
    // anchor, and not from the view, so the grain holds still as the camera moves.
    let projected = select(receiver.point.xy, off_axis, receiver.perspective);
    let cell = floor(64.0 * fract(projected * exp2(ceil(log2(view.scale)) - 5.0)));
    let turn = 6.2831853 * fract(dot(cell, vec2f(0.7548777, 0.5698403)));
    let along = vec2f(cos(turn), sin(turn));
    let across = vec2f(-along.y, along.x);
    let x_axis = (along + stretch * dot(off_axis, along)) * view.scale;
    let y_axis = (across + stretch * dot(off_axis, across)) * view.scale;
    return ShadecastDisc(plane, x_axis, y_axis, receiver.light_radius / plane.height_scale, view.margin + max(view.room, 0.0));
}

fn shadecast_tap(disc: ShadecastDisc, index: i32, radius: f32) -> ShadecastTap {
    let angle = f32(index) * SHADECAST_GOLDEN_ANGLE;
    let offset = (disc.x_axis * cos(angle) + disc.y_axis * sin(angle)) * radius;
    let shift = clamp(offset, vec2f(1.0 - disc.kernel_radius), vec2f(disc.kernel_radius - 1.0));
    let quad = shadecast_quad(disc.plane, floor(disc.plane.texel + shift + 0.5));
    let weights = (1.0 - abs(quad.x - shift.x)) * (1.0 - abs(quad.y - shift.y));
    return ShadecastTap(weights, select(vec4f(0.0), quad.above_plane * disc.radius_per_height, quad.above_both > vec4f(0.0)));
}

// The blocker search: the radius of the penumbra that the receiver is in, or 0. It is a mean of the blockers' radii r,
// weighted by r / (1 + (d / r)⁴) at a distance d. So wide penumbrae count most, and those that fall short hardly at all.
fn shadecast_penumbra(disc: ShadecastDisc, widest: f32, texel: f32) -> f32 {
    var weighted = 0.0;
    var total = 0.0;
    for (var i = 0; i < SHADECAST_SEARCH_TAPS; i++) {
        // Dense at the centre, where thin casters matter.
        let along = f32(i) / f32(SHADECAST_SEARCH_TAPS - 1);
        let radius = widest * along * along;
        let tap = shadecast_tap(disc, i, radius);
        let radii = min(tap.radii, vec4f(widest)) / widest;
        let shortfall = radius / (tap.radii + texel);
        let weights = radii / (1.0 + shortfall * shortfall * shortfall * shortfall);
        weighted += dot(weights, radii);
        total += shadecast_sum(weights);
    }
    return widest * weighted / max(total, SHADECAST_TINY);
}

// The light that gets past the contact blockers: those with penumbrae under `limit`, of about `radius`.
//
// A map holds only the blocker nearest to the light, so a higher one may hide them over the whole disc. Half the taps
// therefore spiral outwards from it. They weigh so little that they matter only when all the inner ones are hidden.
// `estimate` serves if they all are.
fn shadecast_contact(disc: ShadecastDisc, radius: f32, limit: f32, estimate: f32) -> f32 {
    var blocked = 0.0;
    var total = 0.0;
    for (var i = 0; i < SHADECAST_CONTACT_TAPS; i++) {
        let along = (f32(i) + 0.5) / f32(SHADECAST_CONTACT_TAPS / 2);
        let outwards = pow(abs(limit / (SHADECAST_CONTACT_SHARE * radius)), along - 1.0);
        let spread = select(outwards, sqrt(along), along < 1.0);
        let tap = shadecast_tap(disc, i, radius * spread);
        let weight = select(0.02 / (spread * spread * spread * spread), 1.0, along < 1.0);
        let weights = select(vec4f(0.0), tap.weights * weight, tap.radii < vec4f(limit));
        blocked += dot(weights, vec4f(tap.radii > vec4f(0.0)));
        total += shadecast_sum(weights);
    }
    return select(estimate, 1.0 - blocked / max(total, SHADECAST_TINY), total > 0.0);
}

// The lit fraction of a penumbra of this radius.
fn shadecast_filter_disc(disc: ShadecastDisc, radius: f32, texel: f32) -> f32 {
    let limit = radius * SHADECAST_CONTACT_SHARE;
    var blocked = 0.0;
    var contact_radii = 0.0;
    var contacts = 0.0;
    for (var i = 0; i < SHADECAST_FILTER_TAPS; i++) {
        let tap = shadecast_tap(disc, i, radius * sqrt((f32(i) + 0.5) / f32(SHADECAST_FILTER_TAPS)));
        let contact_weights = select(vec4f(0.0), tap.weights, (tap.radii > vec4f(0.0)) & (tap.radii < vec4f(limit)));
        blocked += dot(tap.weights, vec4f(tap.radii >= vec4f(limit)));
        contact_radii += dot(contact_weights, tap.radii);
        contacts += shadecast_sum(contact_weights);
    }
    var lit = saturate(1.0 - blocked / f32(SHADECAST_FILTER_TAPS));
    if contacts > 0.0 {
        let estimate = saturate(1.0 - contacts / max(f32(SHADECAST_FILTER_TAPS) - blocked, contacts));
        lit *= shadecast_contact(disc, max(contact_radii / contacts, min(0.5 * texel, limit)), limit, estimate);
    }
    return lit;
}

fn shadecast_filter(receiver: ShadecastReceiver, view: ShadecastView) -> f32 {
    let plane = shadecast_plane(receiver, view);
    let disc = shadecast_disc(receiver, view, plane);
    let texel = 1.0 / min(view.scale.x, view.scale.y);
    // No blocker is above the near plane, and no penumbra may reach past the margin.
    let to_near_plane = 0.5 + 0.5 * SHADECAST_TOWARDS_LIGHT - plane.height;
    let widest = min(to_near_plane * disc.radius_per_height, view.margin * texel);

    var lit = shadecast_bilinear(plane, shadecast_quad(plane, shadecast_nearest_corner(plane)));
    if widest > SHADECAST_HARD_RADIUS * texel {
        let radius = shadecast_penumbra(disc, widest, texel);
        if radius >= SHADECAST_HARD_RADIUS * texel {
            let softness = smoothstep(SHADECAST_HARD_RADIUS, SHADECAST_SOFT_RADIUS, radius / texel);
            lit = mix(lit, shadecast_filter_disc(disc, radius, texel), softness);
        }
    }
    // The receiver's own plane is in no penumbra, but hides the part of the disc that is under it.
    let height = receiver.cosine * select(1.0, length(receiver.point), receiver.perspective);
    return min(lit, select(1.0, shadecast_share_above(height, receiver.light_radius), any(receiver.normal != vec3f(0.0))));
}
