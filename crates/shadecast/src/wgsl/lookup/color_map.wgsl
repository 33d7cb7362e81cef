// Glass for the filters that cast no rays, after Filion and McNaughton, "StarCraft II: Effects and Techniques" (2008).
//
// A texel holds what all the glass in front of the nearest opaque caster absorbs, and the nearness of the first layer. All of
// that falls on any receiver behind the first layer, so only a receiver among the layers is wrong.

// A nearness is a 16-bit float, which may be rounded either way by one part in 1024. This takes that off twice, and undoes
// the scale in `passes/glass.wgsl`.
const SHADECAST_NEARNESS_SCALE = (1.0 - 1.0 / 512.0) / 32768.0;

// What glass lets through, under the tent of `pcf`. For the other filters its radius is 0, which is bilinear.
fn shadecast_filter_glass(receiver: ShadecastReceiver, view: ShadecastView) -> vec3f {
    let plane = shadecast_plane(receiver, view);
    // `select` replaces a sum, which a compiler could reorder so that a lamp's tiny heights are rounded away.
    let nearness = select(1.0 + plane.height, plane.height, SHADECAST_TOWARDS_LIGHT > 0.0);
    let radius = shadecast_globals.pcf_radius + 1.0;
    let bias = plane.error_bound + 2.0 * radius * plane.slope_error;
    let first = floor(plane.texel - radius + 0.5) + 0.5;
    let end = ceil(2.0 * radius);
    // The weighted sum of what is absorbed, and in w the sum of the weights.
    var sum = vec4f(0.0);
    var at = vec2f(0.0);
    loop {
        let offset = first + at - plane.texel;
        let glass = shadecast_read_color_map(plane.tile, first + at);
        let is_above = glass.a * SHADECAST_NEARNESS_SCALE - nearness > max(dot(plane.slope, offset) + bias, 0.0);
        let tent = max(radius - abs(offset), vec2f(0.0));
        sum += vec4f(select(vec3f(0.0), glass.rgb, is_above), 1.0) * (tent.x * tent.y);
        at = select(vec2f(0.0, at.y + 1.0), vec2f(at.x + 1.0, at.y), at.x + 1.0 < end);
        continuing {
            break if at.y >= end;
        }
    }
    return saturate(1.0 - sum.rgb / sum.a);
}
