//! Real-time shadows for wgpu that match a ray tracer, with no bias to tune.
