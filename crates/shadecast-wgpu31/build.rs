//! Tells the shared source which wgpu it is built against. A Cargo feature would let a host choose the wrong one.

fn main() {
    println!("cargo::rustc-cfg=since_wgpu_31");
    println!("cargo::rerun-if-changed=build.rs");
}
