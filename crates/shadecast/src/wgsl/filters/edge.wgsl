// Weights four texels by the true edges that pass between them, after Sen, Cammarano and Hanrahan,
// "Shadow Silhouette Maps" (2003). Each texel on a silhouette holds the vector to it as a length and an
// angle. That gives a whole line, where the paper keeps a point.
//
// A texel on the other side of an edge from the receiver loses weight, so the receiver takes the answer of those on its
// own side. `edge_has_at_most_half_the_wrong_pixels_of_linear_on_a_small_map` pins the constants.

// The error in texels of a distance from an edge: a step of the 8-bit angle, at a texel's distance.
const SHADECAST_EDGE_ERROR = 0.03;
// What is left of a texel's weight beyond an edge that is surely the shadow's outline, and beyond one that may be
// hidden or one of several. Neither is 0, so that some weight is always left.
const SHADECAST_BEYOND_OUTLINE = 1e-3;
const SHADECAST_BEYOND_OTHER_EDGE = 0.2;
// Near an edge each texel gets this much more weight, so that even the farthest can win. It must be well over
// SHADECAST_BEYOND_OUTLINE. More blurs the edge.
const SHADECAST_LEAST_WEIGHT = 0.02;

fn shadecast_filter(receiver: ShadecastReceiver, view: ShadecastView) -> f32 {
    let plane = shadecast_plane(receiver, view);
    let corner = shadecast_nearest_corner(plane);
    let quad = shadecast_quad(plane, corner);
    let lit = shadecast_lit_texels(plane, quad);
    let edges = shadecast_gather_edges(plane.tile, corner);
    let has_edge = edges.lengths > vec4f(0.0);
    let distances = (edges.lengths * 255.0 - 1.0) / 254.0;
    let towards_x = cos(edges.angles * SHADECAST_TAU);
    let towards_y = sin(edges.angles * SHADECAST_TAU);

    var weights = shadecast_bilinear_weights(quad) + select(0.0, SHADECAST_LEAST_WEIGHT, any(has_edge));
    for (var i = 0; i < 4; i++) {
        // Signed distances from texel i's edge, of the receiver and of the four texels.
        let own_side = -(quad.x[i] * towards_x[i] + quad.y[i] * towards_y[i] + distances[i]);
        let sides = quad.x * towards_x[i] + quad.y * towards_y[i] + own_side;
        // The outline is the edge that parts the lit texels from the dark ones.
        let agreement = sides * (2.0 * lit - 1.0);
        let is_outline = all(agreement > vec4f(-SHADECAST_EDGE_ERROR)) | all(agreement < vec4f(SHADECAST_EDGE_ERROR));
        let is_beyond = (sides * own_side < vec4f(0.0)) & vec4(edges.lengths[i] > 0.0);
        weights *= select(vec4f(1.0), vec4f(select(SHADECAST_BEYOND_OTHER_EDGE, SHADECAST_BEYOND_OUTLINE, is_outline)), is_beyond);
    }
    return dot(weights, lit) / shadecast_sum(weights);
}
