// Weights four texels by the true edges that pass between them, after Sen, Cammarano and Hanrahan,
// "Shadow Silhouette Maps" (2003). Each texel on a silhouette holds the vector to it as a length and an
// angle. That gives a whole line, where the paper keeps a point.

float shadecast_filter(ShadecastReceiver receiver, ShadecastView view) {
    ShadecastSurface surface = shadecast_surface(receiver, view);
    float2 corner = floor(surface.texel + 0.5);
    ShadecastQuad quad = shadecast_quad(surface, corner);
    float4 lit = shadecast_lit_texels(surface, quad);
    float4 bits = round(shadecast_gather(shadecast_atlas_marks, shadecast_cubes_marks, surface.place, corner) * 65535);
    float4 marks = floor(bits / 256);
    float4 lengths = (marks - 1) / 254;
    float4 towards_x, towards_y;
    sincos((bits - 256 * marks) * (6.2831853 / 255), towards_y, towards_x);

    float4 weights = shadecast_bilinear_weights(quad) + (any(marks > 0) ? 0.02 : 0);
    [unroll] for (int i = 0; i < 4; i++) {
        // Signed distances from the edge, of the receiver and of the four texels.
        float own = -(quad.x[i] * towards_x[i] + quad.y[i] * towards_y[i] + lengths[i]);
        float4 sides = quad.x * towards_x[i] + quad.y * towards_y[i] + own;
        // An edge that parts the lit texels from the dark ones is surely the shadow's outline. Another may
        // be one of two, or hidden.
        float4 agreement = sides * (2 * lit - 1);
        bool is_outline = all(agreement > -0.03) || all(agreement < 0.03);
        weights *= sides * own < 0 && marks[i] > 0 ? (is_outline ? 1e-3 : 0.2) : 1;
    }
    return dot(weights, lit) / shadecast_sum(weights);
}
