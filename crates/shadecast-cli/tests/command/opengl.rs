//! The state that OpenGL's draws are made with, from the trace that Mesa can write of them.

use crate::sandbox::{FROM_ABOVE, Sandbox};

/// The text of a trace's first pointer, or of its first number, after `marker`.
fn value_after<'a>(call: &'a str, marker: &str) -> &'a str {
    let (_, rest) = call.split_once(marker).unwrap_or_else(|| panic!("no {marker} in {call}"));
    rest.split(['<', '>']).nth(2).unwrap()
}

/// Whether each draw has any clip plane on.
fn draws_are_clipped(trace: &str) -> Vec<bool> {
    let (mut states, mut is_clipped, mut draws) = (std::collections::HashMap::new(), false, Vec::new());
    for call in trace.split("<call ") {
        if call.contains("method='create_rasterizer_state'") {
            states.insert(value_after(call, "<ret>"), value_after(call, "'clip_plane_enable'>") != "0");
        } else if call.contains("method='bind_rasterizer_state'") {
            is_clipped = states.get(value_after(call, "<arg name='state'>")) == Some(&true);
        } else if call.contains("method='draw_vbo'") {
            draws.push(is_clipped);
        }
    }
    draws
}

#[test]
fn clip_planes_are_on_for_the_casters_and_for_no_other_draw() {
    for filter in ["exact", "linear"] {
        let sandbox = Sandbox::new();
        let mut command = sandbox.command(&format!("render {FROM_ABOVE} --backend gl --filter {filter} -o out.png"));
        command.env("GALLIUM_TRACE", sandbox.path("trace.xml")).env("LIBGL_ALWAYS_SOFTWARE", "1");
        assert!(command.status().unwrap().success());
        let trace = std::fs::read_to_string(sandbox.path("trace.xml")).expect("this test needs Mesa's OpenGL");
        let draws = draws_are_clipped(&trace);
        assert!(draws.contains(&true), "{filter}: the casters are not clipped to their tiles");
        assert!(draws.ends_with(&[false; 2]), "{filter}: the renderer's own draws are clipped: {draws:?}");
    }
}
