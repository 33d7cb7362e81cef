// Percentage-closer soft shadows (Fernando, 2005): find the blockers, then filter over the disc that the
// light makes at their distance. Blockers much nearer to the receiver than those are filtered by
// themselves, so that a wide penumbra does not wash out a sharp shadow within it.

static const int SHADECAST_SEARCH_TAPS = 40;
static const int SHADECAST_FILTER_TAPS = 64;
static const int SHADECAST_CONTACT_TAPS = 48;
static const float SHADECAST_GOLDEN_ANGLE = 2.39996323;

// Radii are in the view's units: world units for a sun, slopes for the others.
struct ShadecastDisc {
    ShadecastSurface surface;
    // The texels that one unit of radius spans, along x and along y.
    float2 along_x;
    float2 along_y;
    float radius_per_gap;
    float margin;
};

struct ShadecastTap {
    float4 weights;
    // The radius of each texel's penumbra, or 0 where it is open.
    float4 radii;
};

ShadecastTap shadecast_tap(ShadecastDisc disc, int index, float radius) {
    float angle = index * SHADECAST_GOLDEN_ANGLE;
    float2 offset = (disc.along_x * cos(angle) + disc.along_y * sin(angle)) * radius;
    float2 shift = clamp(offset, 1 - disc.margin, disc.margin - 1);
    ShadecastQuad quad = shadecast_quad(disc.surface, floor(disc.surface.texel + shift + 0.5));
    ShadecastTap tap;
    tap.weights = (1 - abs(quad.x - shift.x)) * (1 - abs(quad.y - shift.y));
    tap.radii = quad.lead > 0 ? quad.gap * disc.radius_per_gap : 0;
    return tap;
}

// The radius of the widest penumbra that reaches the receiver, or 0.
float shadecast_penumbra(ShadecastDisc disc, float widest, float texel) {
    float2 sums = 0;
    [loop] for (int i = 0; i < SHADECAST_SEARCH_TAPS; i++) {
        // Dense at the centre, where thin casters matter.
        float along = float(i) / (SHADECAST_SEARCH_TAPS - 1);
        float radius = widest * along * along;
        ShadecastTap tap = shadecast_tap(disc, i, radius);
        float4 radii = min(tap.radii, widest) / widest;
        float4 miss = radius / (tap.radii + texel);
        float4 weights = radii / (1 + miss * miss * miss * miss);
        sums += float2(dot(weights, radii), shadecast_sum(weights));
    }
    return widest * sums.x / max(sums.y, 1e-30);
}

// The light that gets past the blockers with penumbras under `limit`. Those beyond hide them in the map,
// so where they do, the nearest texels that show are taken instead.
float shadecast_contact(ShadecastDisc disc, float radius, float limit) {
    float2 sums = 0;
    [loop] for (int i = 0; i < SHADECAST_CONTACT_TAPS; i++) {
        float along = (i + 0.5) / (SHADECAST_CONTACT_TAPS / 2);
        float spread = along < 1 ? sqrt(along) : pow(abs(4 * limit / radius), along - 1);
        ShadecastTap tap = shadecast_tap(disc, i, radius * spread);
        float weight = along < 1 ? 1 : 0.02 / (spread * spread * spread * spread);
        float4 weights = tap.radii < limit ? tap.weights * weight : 0;
        sums += float2(dot(weights, float4(tap.radii > 0)), shadecast_sum(weights));
    }
    return 1 - sums.x / max(sums.y, 1e-30);
}

float shadecast_soft(ShadecastDisc disc, float radius, float texel) {
    float limit = radius / 4, blocked = 0;
    float2 contact = 0;
    [loop] for (int i = 0; i < SHADECAST_FILTER_TAPS; i++) {
        ShadecastTap tap = shadecast_tap(disc, i, radius * sqrt((i + 0.5) / SHADECAST_FILTER_TAPS));
        float4 close = tap.radii > 0 && tap.radii < limit ? tap.weights : 0;
        blocked += dot(tap.weights, float4(tap.radii >= limit));
        contact += float2(dot(close, tap.radii), shadecast_sum(close));
    }
    float lit = saturate(1 - blocked / SHADECAST_FILTER_TAPS);
    [branch] if (contact.y > 0) {
        lit *= shadecast_contact(disc, max(contact.x / contact.y, min(0.5 * texel, limit)), limit);
    }
    return lit;
}

float shadecast_filter(ShadecastReceiver receiver, ShadecastView view) {
    ShadecastDisc disc;
    disc.surface = shadecast_surface(receiver, view);
    // Off a perspective view's axis, the light's disc is stretched outwards.
    float2 off_axis = receiver.perspective ? receiver.position.xy / receiver.position.z : 0;
    float2 stretch = off_axis / (1 + sqrt(1 + dot(off_axis, off_axis)));
    disc.along_x = (float2(1, 0) + stretch * off_axis.x) * view.scale;
    disc.along_y = (float2(0, 1) + stretch * off_axis.y) * view.scale;
    disc.radius_per_gap = receiver.radius / disc.surface.height_scale;
    disc.margin = view.margin + max(view.room, 0);

    float texel = 1 / min(view.scale.x, view.scale.y);
    float highest = 0.5 + 0.5 * shadecast_towards_light - disc.surface.height;
    float widest = min(highest * disc.radius_per_gap, view.margin * texel);
    float lit = shadecast_bilinear(disc.surface);
    [branch] if (widest > 0.1 * texel) {
        float radius = shadecast_penumbra(disc, widest, texel);
        [branch] if (radius >= 0.1 * texel) {
            lit = lerp(lit, shadecast_soft(disc, radius, texel), smoothstep(0.1, 0.6, radius / texel));
        }
    }
    return lit;
}
