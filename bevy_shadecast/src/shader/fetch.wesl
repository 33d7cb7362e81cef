
// Appended to Bevy's `shadows.wesl`, whose functions are renamed `map_…`. Stubs replace them while Bevy draws no map.

@if(SHADECAST_ALONE)
fn map_point_shadow(light_id: u32, position: vec4<f32>, normal: vec3<f32>, pixel: vec2<f32>) -> f32 {
    return 1.0;
}

@if(SHADECAST_ALONE)
fn map_spot_shadow(light_id: u32, position: vec4<f32>, normal: vec3<f32>, near_z: f32, pixel: vec2<f32>) -> f32 {
    return 1.0;
}

@if(SHADECAST_ALONE)
fn map_directional_shadow(light_id: u32, position: vec4<f32>, normal: vec3<f32>, view_z: f32, pixel: vec2<f32>) -> f32 {
    return 1.0;
}

// Materials that do their own lighting call Bevy's original names, which now include shadecast's shadows.

fn fetch_point_shadow(light_id: u32, position: vec4<f32>, normal: vec3<f32>, pixel: vec2<f32>) -> f32 {
    @if(!SHADECAST)
    return map_point_shadow(light_id, position, normal, pixel);
    @if(SHADECAST) {
        let source = bevy_shadecast::lighting::lamp(light_id, position.xyz);
        var lit = bevy_shadecast::lighting::visibility(source, position.xyz, normal);
        if source.has_map {
            lit *= map_point_shadow(light_id, position, normal, pixel);
        }
        return lit;
    }
}

fn fetch_spot_shadow(light_id: u32, position: vec4<f32>, normal: vec3<f32>, near_z: f32, pixel: vec2<f32>) -> f32 {
    @if(!SHADECAST)
    return map_spot_shadow(light_id, position, normal, near_z, pixel);
    @if(SHADECAST) {
        let source = bevy_shadecast::lighting::lamp(light_id, position.xyz);
        var lit = bevy_shadecast::lighting::visibility(source, position.xyz, normal);
        if source.has_map {
            lit *= map_spot_shadow(light_id, position, normal, near_z, pixel);
        }
        return lit;
    }
}

fn fetch_directional_shadow(light_id: u32, position: vec4<f32>, normal: vec3<f32>, view_z: f32, pixel: vec2<f32>) -> f32 {
    @if(!SHADECAST)
    return map_directional_shadow(light_id, position, normal, view_z, pixel);
    @if(SHADECAST) {
        let source = bevy_shadecast::lighting::sun(light_id);
        var lit = bevy_shadecast::lighting::visibility(source, position.xyz, normal);
        if source.has_map {
            lit *= map_directional_shadow(light_id, position, normal, view_z, pixel);
        }
        return lit;
    }
}
