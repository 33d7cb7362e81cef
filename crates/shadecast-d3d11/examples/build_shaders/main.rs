//! Compiles the library's shaders into the file that its argument names. `cargo xtask shaders` runs it.

#[cfg(windows)]
#[path = "../d3d11/host/compile.rs"]
mod compile;
#[cfg(windows)]
#[expect(dead_code, reason = "the old archive is not read")]
#[path = "../../src/shaders.rs"]
mod shaders;
#[cfg(windows)]
mod variants;

#[cfg(windows)]
fn build() -> Result<(), Box<dyn std::error::Error>> {
    let path = std::env::args_os().nth(1).ok_or("name the file to write")?;
    let (mut archive, mut failures) = (Vec::new(), String::new());
    for variant in variants::variants() {
        match compile::compile(&variant.source, variant.entry, &variant.target) {
            Ok(bytecode) => {
                for field in [variant.name.as_bytes(), &variant.stamp(), &bytecode] {
                    archive.extend((field.len() as u32).to_le_bytes());
                    archive.extend(field);
                }
            }
            Err(why) => failures += &format!("\n{}: {why}", variant.name),
        }
    }
    if failures.is_empty() { Ok(std::fs::write(path, archive)?) } else { Err(failures.into()) }
}

#[cfg(not(windows))]
fn build() -> Result<(), Box<dyn std::error::Error>> {
    Err("Microsoft's compiler is a Windows library: run `cargo xtask shaders`".into())
}

fn main() -> std::process::ExitCode {
    u8::from(build().inspect_err(|why| eprintln!("build_shaders: {why}")).is_err()).into()
}
