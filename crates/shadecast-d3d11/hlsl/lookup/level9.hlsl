// One view in each pass, in few enough instructions to leave room for the host's shading at level 9_1.

cbuffer ShadecastLevel9Pass : register(b12) {
    // Rows. The light's space has x right, y down and z away from it. A view's is that, turned to a cube face.
    float4 shadecast_light_from_position[3];
    float4 shadecast_view_from_light[3];
    // The scale and offset from the view's x and y, over z in perspective, to the atlas.
    float4 shadecast_grid;
    // The scale and offset from z, or 1 / z, to biased depth. Then 1 for perspective, and 1 for a cube face.
    float4 shadecast_depth;
    // The depth that a slope of 1 gains over the kernel's radius, along x and y. Then the offset along the normal.
    float4 shadecast_slope_bias;
    // How far a point may be off its mesh, by rounding and by a tolerance: everywhere, and for each unit of its distance.
    float4 shadecast_rounding;
    // The eye, and 1 over the shadow distance.
    float4 shadecast_eye;
    // For each axis, the centres of four views' boxes, and the squares of half their sizes.
    float4 shadecast_box_centres[3];
    float4 shadecast_box_squares[3];
    // What lying in each box does to this pass's share: -1 for an earlier view, and 1 for its own.
    float4 shadecast_claims;
    // The centre of the tile in the atlas, and the squares of half the span of its texels' centres.
    float4 shadecast_tile;
    // The light's range, cone and planes: factors of distance and of z, and constants. Inside, no sum is negative.
    float4 shadecast_domain[3];
    // The squares of half the width and height of the light's frustum.
    float4 shadecast_frustum;
    // The share before any claim, and the visibility outside the light's domain.
    float4 shadecast_shares;
    // For the angle bias: 1 for perspective, 1 for a sun, and the line in the cosine that, over sqrt(1 - cosine),
    // is ten times the bias.
    float4 shadecast_angle;
};

struct ShadecastVaryings {
    // The place in the atlas and the depth, before the division by w.
    float4 clip : TEXCOORD4;
    // The point in the view's space, and the distance of its plane from the light, negative if it faces away.
    float4 place : TEXCOORD5;
    // The distances inside the cube face's four sides.
    float4 sides : TEXCOORD6;
    // The point from the eye, scaled so that its square grows by 1 over the last tenth of the shadow distance. Then the divisor of `place`.
    float4 from_eye : TEXCOORD7;
};

float3 shadecast_transform(float4 rows[3], float4 value) {
    return float3(dot(rows[0], value), dot(rows[1], value), dot(rows[2], value));
}

ShadecastVaryings shadecast_project(float3 position, float3 normal) {
    float perspective = shadecast_depth.z;
    float3 in_light = shadecast_transform(shadecast_light_from_position, float4(position, 1));
    float3 place = shadecast_transform(shadecast_view_from_light, float4(in_light, 0));
    float3 turned = shadecast_transform(shadecast_light_from_position, float4(normal, 0));
    turned = shadecast_transform(shadecast_view_from_light, float4(turned, 0));
    float facing = -(perspective * dot(turned, place) + (1 - perspective) * turned.z);
    float w = perspective * place.z + (1 - perspective);

    // Both offsets are linear over a flat triangle, so that interpolation gives each pixel its own.
    float rounding = shadecast_rounding.x + shadecast_rounding.y * (length(in_light) + dot(abs(normal), abs(position)));
    float3 lifted = place + turned * (shadecast_slope_bias.z * w + rounding);
    float rise = min(dot(abs(turned.xy), shadecast_slope_bias.xy) / max(facing, 1e-20 + 0.02 * (1 - perspective)), 1);
    float lifted_w = perspective * lifted.z + (1 - perspective);
    float depth = shadecast_depth.x * (perspective + (1 - perspective) * lifted.z) + (shadecast_depth.y - rise) * lifted_w;

    // The axes are stretched unevenly, or a whole diagonal of a symmetric scene would lie in two faces.
    float3 cube = shadecast_transform(shadecast_view_from_light, float4(in_light * float3(1, 1.00001, 1.00002), 0));
    ShadecastVaryings varyings;
    varyings.clip = float4(lifted.xy * shadecast_grid.xy + shadecast_grid.zw * lifted_w, depth, lifted_w);
    // A face that is edge-on, to within the error of its normal, counts as facing away.
    varyings.place = float4(place, facing - 1e-3 * w * dot(turned, turned));
    varyings.sides = (cube.z + float4(cube.xy, -cube.xy)) * shadecast_depth.w;
    varyings.from_eye = float4((position - shadecast_eye.xyz) * (shadecast_eye.w * rsqrt(0.19)), w);
    return varyings;
}

float shadecast_visibility(ShadecastVaryings varyings) {
    float2 flat = varyings.place.xy / varyings.from_eye.w;
    float4 x = flat.x - shadecast_box_centres[0];
    float4 y = flat.y - shadecast_box_centres[1];
    float4 z = varyings.place.z - shadecast_box_centres[2];
    float4 beyond = max(max(x * x - shadecast_box_squares[0], y * y - shadecast_box_squares[1]), z * z - shadecast_box_squares[2]);
    float4 claims = beyond >= 0 ? 0 : shadecast_claims;
    float share = saturate(dot(varyings.sides >= 0 ? claims : -2, 1) + shadecast_shares.x);

    float nearness = rsqrt(dot(varyings.place.xyz, varyings.place.xyz));
#if SHADECAST_BIAS != SHADECAST_ANGLE_BIAS
    float3 map = varyings.clip.xyz / varyings.clip.w;
#else
    // The point was not lifted, so one division serves both.
    float3 map = varyings.clip.xyz / varyings.from_eye.w;
    float cosine = saturate(varyings.place.w * (nearness * shadecast_angle.x + shadecast_angle.y));
    map.z += 0.1 * saturate((shadecast_angle.z + shadecast_angle.w * cosine) * rsqrt(1.000001 - cosine));
#endif
    float lit = shadecast_atlas.SampleCmpLevelZero(shadecast_less_equal, map.xy, saturate(map.z));
    // Beyond the last view no shadow falls.
    float2 from_centre = map.xy - shadecast_tile.xy;
    float2 off_tile = from_centre * from_centre - shadecast_tile.zw;
    lit = max(off_tile.x, off_tile.y) >= 0 ? 1 : lit;
    lit = varyings.place.w >= 0 ? lit : 0;

    float3 inside = shadecast_domain[0].xyz / nearness + (varyings.place.z * shadecast_domain[1].xyz + shadecast_domain[2].xyz);
    inside.xy = min(inside.xy, shadecast_frustum.xy - flat * flat);
    float faded = saturate(dot(varyings.from_eye.xyz, varyings.from_eye.xyz) - 0.81 / 0.19);
    return share * lerp(lit, shadecast_shares.y, min(min(inside.x, inside.y), inside.z) >= 0 ? faded : 1);
}

float3 shadecast_transmittance(ShadecastVaryings varyings) {
    return shadecast_visibility(varyings);
}
