// Shadows from the maps alone: `shadecast_filter` in the view that holds the receiver. Near its border a cascade
// blends into the next.

// The share that this view takes of the weight left by earlier views. It is never 0, in case no later view is found.
fn shadecast_view_share(receiver: ShadecastReceiver, view: ShadecastView) -> f32 {
    let takes_all = receiver.perspective | view.last | !SHADECAST_BLENDS_CASCADES;
    return select(clamp(view.room / (view.size * SHADECAST_BLEND), 1e-3, 1.0), 1.0, takes_all);
}

fn shadecast_shade(given: ShadecastReceiver, surface: ShadecastSurface) -> vec3f {
    // A map cannot tell the receiver's own mesh from other casters, so the bias takes in how far the host may draw from it.
    let off_triangle = select(0.0, SHADECAST_OFF_TRIANGLE_PIXELS / SHADECAST_INTERPOLATION_PIXELS, shadecast_globals.packets != 0u);
    var receiver = given;
    receiver.rounding_error += off_triangle * given.interpolation_error + shadecast_globals.tolerance;
    var dark = vec3f(0.0);
    var weight = 0.0;
    var address = receiver.first_view;
    var done = false;
    loop {
        let view = shadecast_find_view(receiver, address);
        if view.found {
            let share = (1.0 - weight) * shadecast_view_share(receiver, view);
            dark += share * (1.0 - shadecast_filter(receiver, view) * shadecast_filter_glass(receiver, view));
            weight += share;
        }
        address = view.address + SHADECAST_VIEW_TEXELS;
        done = view.last | (weight > 0.9999);
        continuing {
            break if done;
        }
    }
    return saturate(1.0 - dark / max(weight, 1e-6));
}

fn shadecast_needs_ray(receiver: ShadecastReceiver) -> bool {
    return false;
}
