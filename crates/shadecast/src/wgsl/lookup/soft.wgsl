// Percentage-closer soft shadows (Fernando, 2005): find the blockers, then filter over the disc that the
// light makes at their distance. Blockers much nearer to the receiver than those are filtered by
// themselves, so that a wide penumbra does not wash out a sharp shadow within it.

const SHADECAST_SEARCH_TAPS = 40;
const SHADECAST_FILTER_TAPS = 64;
const SHADECAST_CONTACT_TAPS = 48;
const SHADECAST_GOLDEN_ANGLE = 2.39996323;

// Radii are in the view's units: world units for a sun, slopes for the others.
struct ShadecastDisc {
    surface: ShadecastSurface,
    texels_from_radius: mat2x2f,
    radius_per_gap: f32,
    margin: f32,
}

struct ShadecastTap {
    weights: vec4f,
    // The radius of each texel's penumbra, or 0 where it is open.
    radii: vec4f,
}

fn shadecast_tap(disc: ShadecastDisc, index: i32, radius: f32) -> ShadecastTap {
    let angle = f32(index) * SHADECAST_GOLDEN_ANGLE;
    let offset = disc.texels_from_radius * (vec2f(cos(angle), sin(angle)) * radius);
    let shift = clamp(offset, vec2f(1.0 - disc.margin), vec2f(disc.margin - 1.0));
    let quad = shadecast_quad(disc.surface, floor(disc.surface.texel + shift + 0.5));
    let weights = (1.0 - abs(quad.x - shift.x)) * (1.0 - abs(quad.y - shift.y));
    return ShadecastTap(weights, select(vec4f(0.0), quad.gap * disc.radius_per_gap, quad.lead > vec4f(0.0)));
}

// The radius of the widest penumbra that reaches the receiver, or 0.
fn shadecast_penumbra(disc: ShadecastDisc, widest: f32, texel: f32) -> f32 {
    var sums = vec2f(0.0);
    for (var i = 0; i < SHADECAST_SEARCH_TAPS; i++) {
        // Dense at the centre, where thin casters matter.
        let along = f32(i) / f32(SHADECAST_SEARCH_TAPS - 1);
        let radius = widest * along * along;
        let tap = shadecast_tap(disc, i, radius);
        let radii = min(tap.radii, vec4f(widest)) / widest;
        let miss = radius / (tap.radii + texel);
        let weights = radii / (1.0 + miss * miss * miss * miss);
        sums += vec2f(dot(weights, radii), shadecast_sum(weights));
    }
    return widest * sums.x / max(sums.y, 1e-30);
}

// The light that gets past the blockers with penumbras under `limit`. Those beyond hide them in the map,
// so where they do, the nearest texels that show are taken instead.
fn shadecast_contact(disc: ShadecastDisc, radius: f32, limit: f32) -> f32 {
    var sums = vec2f(0.0);
    let half = f32(SHADECAST_CONTACT_TAPS / 2);
    for (var i = 0; i < SHADECAST_CONTACT_TAPS; i++) {
        let along = (f32(i) + 0.5) / half;
        let spread = select(pow(4.0 * limit / radius, along - 1.0), sqrt(along), along < 1.0);
        let tap = shadecast_tap(disc, i, radius * spread);
        let weight = select(0.02 / (spread * spread * spread * spread), 1.0, along < 1.0);
        let weights = select(vec4f(0.0), tap.weights * weight, tap.radii < vec4f(limit));
        sums += vec2f(dot(weights, vec4f(tap.radii > vec4f(0.0))), shadecast_sum(weights));
    }
    return 1.0 - sums.x / max(sums.y, 1e-30);
}

fn shadecast_filter(receiver: ShadecastReceiver, view: ShadecastView) -> f32 {
    let surface = shadecast_surface(receiver, view);
    let hard = shadecast_bilinear(surface, shadecast_nearest_quad(surface));
    // Off a perspective view's axis, the light's disc is stretched outwards.
    let off_axis = select(vec2f(0.0), receiver.point.xy / receiver.point.z, receiver.perspective);
    let stretch = off_axis / (1.0 + sqrt(1.0 + dot(off_axis, off_axis)));
    let texels_from_radius =
        mat2x2f((vec2f(1.0, 0.0) + stretch * off_axis.x) * view.scale, (vec2f(0.0, 1.0) + stretch * off_axis.y) * view.scale);
    let disc = ShadecastDisc(surface, texels_from_radius, receiver.radius / surface.height_scale, view.margin + max(view.room, 0.0));

    let texel = 1.0 / min(view.scale.x, view.scale.y);
    let highest = 0.5 + 0.5 * SHADECAST_TOWARDS_LIGHT - surface.height;
    let widest = min(highest * disc.radius_per_gap, view.margin * texel);
    if !(widest > 0.1 * texel) {
        return hard;
    }
    let radius = shadecast_penumbra(disc, widest, texel);
    if radius < 0.1 * texel {
        return hard;
    }

    let limit = radius / 4.0;
    var blocked = 0.0;
    var contact = vec2f(0.0);
    for (var i = 0; i < SHADECAST_FILTER_TAPS; i++) {
        let tap = shadecast_tap(disc, i, radius * sqrt((f32(i) + 0.5) / f32(SHADECAST_FILTER_TAPS)));
        let close = select(vec4f(0.0), tap.weights, (tap.radii > vec4f(0.0)) & (tap.radii < vec4f(limit)));
        blocked += dot(tap.weights, vec4f(tap.radii >= vec4f(limit)));
        contact += vec2f(dot(close, tap.radii), shadecast_sum(close));
    }
    var lit = saturate(1.0 - blocked / f32(SHADECAST_FILTER_TAPS));
    if contact.y > 0.0 {
        lit *= shadecast_contact(disc, max(contact.x / contact.y, min(0.5 * texel, limit)), limit);
    }
    return mix(hard, lit, smoothstep(0.1, 0.6, radius / texel));
}
