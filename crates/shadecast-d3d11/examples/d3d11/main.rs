//! A Direct3D 11 renderer with shadows: a window on the classic scene, or `render` for a picture of any scene.

#[cfg(windows)]
mod host;
#[cfg(windows)]
mod render;
#[cfg(windows)]
mod window;

use std::process::ExitCode;

#[cfg(windows)]
fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned()).collect();
    let outcome = match arguments.split_first() {
        None => window::run(),
        Some(_) if arguments.iter().any(|word| word == "--help" || word == "-h") => {
            println!("{}", render::usage());
            Ok(())
        }
        Some((command, options)) => match render::Call::parse(command, options) {
            Ok(call) => call.run(),
            Err(why) => {
                eprintln!("d3d11: {why}\n\n{}", render::usage());
                return ExitCode::from(2);
            }
        },
    };
    u8::from(outcome.inspect_err(|why| eprintln!("d3d11: {why}")).is_err()).into()
}

#[cfg(not(windows))]
fn main() -> ExitCode {
    eprintln!("d3d11: this example is for Windows. docs/direct3d11.md says how to run it under Wine.");
    ExitCode::FAILURE
}
