// The ray-triangle test of Woop, Benthin and Wald, "Watertight Ray/Triangle Intersection" (2013).
//
// The corners are sheared into a space in which the ray is the z axis. A vertex lands in the same place for each of
// its triangles, and an edge gets the same test from both sides, so no ray slips between them.

// A vector times this matrix has x and y across the ray, and z along it in steps of `direction`.
fn shadecast_ray_axes(direction: vec3f) -> mat3x3f {
    let size = abs(direction);
    let y_or_z = select(vec3f(0.0, 0.0, 1.0), vec3f(0.0, 1.0, 0.0), size.y > size.z);
    let longest = select(y_or_z, vec3f(1.0, 0.0, 0.0), size.x > max(size.y, size.z));
    let along = longest / dot(longest, direction);
    return mat3x3f(longest.zxy - along * dot(longest.zxy, direction), longest.yzx - along * dot(longest.yzx, direction), along);
}

// Whether the z axis crosses the triangle p q r, between 0 and `t_max`.
//
// The axis passes to the left of the edge from q to r if q.x r.y - q.y r.x > 0. The neighbouring triangle works out
// the same two products the other way round. If a compiler fuses the subtraction with one of them, only the other is
// rounded, and both triangles can find the ray outside. So the products are compared, and not subtracted.
fn shadecast_cross_triangle(p: vec3f, q: vec3f, r: vec3f, t_max: f32) -> bool {
    let left = vec3f(q.x * r.y, r.x * p.y, p.x * q.y);
    let right = vec3f(q.y * r.x, r.y * p.x, p.y * q.x);
    let is_inside = all(left >= right) | all(left <= right);

    let areas = left - right;
    let area = areas.x + areas.y + areas.z;
    let t = dot(areas / area, vec3f(p.z, q.z, r.z));
    return is_inside & (area != 0.0) & (t > 0.0) & (t < t_max);
}
