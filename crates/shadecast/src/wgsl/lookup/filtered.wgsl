// Shadows from the maps alone. Near its border a cascade blends into the next.

fn shadecast_shade(receiver: ShadecastReceiver, position: vec3f, normal: vec3f) -> f32 {
    var dark = 0.0;
    var weight = 0.0;
    var address = receiver.first_view;
    var done = false;
    loop {
        let view = shadecast_find_view(receiver, address);
        if view.found {
            let share = select(clamp(view.room / (view.size * SHADECAST_BLEND), 1e-3, 1.0), 1.0, receiver.perspective | view.last | !SHADECAST_BLENDS);
            dark += (1.0 - weight) * share * (1.0 - shadecast_filter(receiver, view));
            weight += (1.0 - weight) * share;
        }
        address = view.address + 3u;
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
