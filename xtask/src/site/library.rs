//! Runs the tests in `xtask/web-host`, which use the library on WebGPU with no viewer.

use std::path::Path;

use crate::browser::{Browser, WEBGL2, WEBGPU};
use crate::{Result, server};

const TESTS: [&str; 4] = [
    "skins_and_vertex_buffers_are_deformed_on_the_device",
    "a_lost_device_is_an_error_and_a_rebuild_restores_the_shadow",
    "what_is_replaced_is_destroyed_once_no_work_needs_it",
    "refused_memory_is_a_notice_or_an_error_and_later_frames_are_right",
];

pub fn check(site: &Path) -> Result {
    let address = server::start(site)?;
    let mut browser = Browser::start(&[&WEBGL2[..], &WEBGPU].concat())?;
    browser.visit(&address)?;
    let features =
        browser.evaluate("navigator.gpu.requestAdapter().then((it) => [...it.features].sort().join(' '))")?;
    eprintln!("site: WebGPU's features are {features}");
    let mut failures = 0;
    for test in TESTS {
        browser.visit(&address)?;
        let verdict = browser.evaluate(&format!("runTest('{test}')"))?;
        let verdict = verdict.as_str().unwrap_or("failed: it threw an exception");
        eprintln!("site: {test} {verdict}");
        let complaints = browser.take_complaints();
        complaints.iter().for_each(|complaint| eprintln!("site: the console says: {complaint}"));
        failures += usize::from(!verdict.starts_with("passed") || !complaints.is_empty());
    }
    if failures == 0 { Ok(()) } else { Err(format!("{failures} of the library's tests failed").into()) }
}
