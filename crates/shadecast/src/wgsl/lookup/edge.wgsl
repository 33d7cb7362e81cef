// Weights four texels by the true edges that pass between them, after Sen, Cammarano and Hanrahan,
// "Shadow Silhouette Maps" (2003). Each texel on a silhouette holds the vector to it as a length and an
// angle. That gives a whole line, where the paper keeps a point.

fn shadecast_filter(receiver: ShadecastReceiver, view: ShadecastView) -> f32 {
    let surface = shadecast_surface(receiver, view);
    let corner = floor(surface.texel + 0.5);
    let quad = shadecast_quad(surface, corner);
    let lit = shadecast_lit_texels(surface, quad);
    let marks = shadecast_gather_distances(surface.place, corner);
    let angles = shadecast_gather_angles(surface.place, corner) * 6.2831853;
    let lengths = (marks * 255.0 - 1.0) / 254.0;
    let towards_x = cos(angles);
    let towards_y = sin(angles);

    var weights = shadecast_bilinear_weights(quad) + select(0.0, 0.02, any(marks > vec4f(0.0)));
    for (var i = 0; i < 4; i++) {
        // Signed distances from the edge, of the receiver and of the four texels.
        let own = -(quad.x[i] * towards_x[i] + quad.y[i] * towards_y[i] + lengths[i]);
        let sides = quad.x * towards_x[i] + quad.y * towards_y[i] + own;
        // An edge that parts the lit texels from the dark ones is surely the shadow's outline. Another may
        // be one of two, or hidden.
        let agreement = sides * (2.0 * lit - 1.0);
        let is_outline = all(agreement > vec4f(-0.03)) | all(agreement < vec4f(0.03));
        let cut_off = (sides * own < vec4f(0.0)) & vec4(marks[i] > 0.0);
        weights *= select(vec4f(1.0), vec4f(select(0.2, 1e-3, is_outline)), cut_off);
    }
    return dot(weights, lit) / shadecast_sum(weights);
}
