//! Makes sure that Linux has graphics adapters and a display, by installing software ones where it has none.

use std::path::PathBuf;

use crate::packages::{MANAGERS, Manager};
use crate::shell::{self, run, succeeds, tool};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Api {
    Vulkan,
    Gl,
}

pub enum Failure {
    /// The program that looks for adapters did not compile.
    Build(String),
    NoAdapter(String),
}

impl Failure {
    pub fn into_message(self) -> String {
        let (Self::Build(message) | Self::NoAdapter(message)) = self;
        message
    }
}

/// Leaves each of `apis` with an adapter, or says how to. Other systems come with their drivers.
pub fn ensure(apis: &[Api], profile: &str) -> Result<(), Failure> {
    if !cfg!(target_os = "linux") {
        return Ok(());
    }
    let shadecast = shell::shadecast(profile).map_err(Failure::Build)?;
    provide(apis, &mut ThisMachine { shadecast }).map_err(Failure::NoAdapter)
}

/// Leaves Linux with what the test of the viewer's window needs, or says how to.
pub fn ensure_display() -> shell::Result {
    if !cfg!(target_os = "linux") {
        return Ok(());
    }
    provide_display(&mut ThisMachine { shadecast: shell::shadecast("dev")? })
}

#[derive(Clone, Copy, PartialEq)]
enum Rights {
    Root,
    PasswordlessSudo,
    None,
}

/// What the decisions need of a machine, so that tests can stand in for one.
trait Machine {
    fn has_adapter(&self, api: Api) -> bool;
    fn has_program(&self, program: &str) -> bool;
    fn has_library(&self, file: &str) -> bool;
    fn rights(&self) -> Rights;
    fn say(&mut self, message: &str);
    /// Runs words that are separated by spaces.
    fn run(&mut self, line: &str) -> shell::Result;
}

fn provide(apis: &[Api], machine: &mut impl Machine) -> shell::Result {
    let missing: Vec<Api> = apis.iter().copied().filter(|&api| !machine.has_adapter(api)).collect();
    if missing.is_empty() {
        return Ok(());
    }
    let problem = format!("no {} adapter works here", names(&missing));
    let parts = "lavapipe and the Vulkan loader for Vulkan, llvmpipe and libEGL for GL";
    install(machine, &problem, ["Mesa's software drivers", parts], |manager| manager.drivers(&missing))?;

    match missing.into_iter().find(|&api| !machine.has_adapter(api)) {
        None => Ok(()),
        Some(api) => Err(format!(
            "Mesa is installed, but still no {} adapter works. To see why, run: cargo run --bin shadecast -- {}",
            names(&[api]),
            probe(api).join(" ")
        )),
    }
}

fn provide_display(machine: &mut impl Machine) -> shell::Result {
    let programs = ["Xvfb", "xdotool"].into_iter().filter(|program| !machine.has_program(program));
    let libraries = ["libxkbcommon-x11.so.0", "libXcursor.so.1", "libXi.so.6", "libX11-xcb.so.1"];
    let missing: Vec<_> = programs.chain(libraries.into_iter().filter(|name| !machine.has_library(name))).collect();
    if missing.is_empty() {
        return Ok(());
    }
    let problem = format!("the viewer's test lacks {}", missing.join(", "));
    let parts = "Xvfb, xdotool, libxkbcommon-x11, libXcursor, libXi and libX11-xcb";
    install(machine, &problem, ["a virtual display", parts], |manager| manager.display.to_owned())
}

/// `parts` says what to look for where the package manager is unknown.
fn install(
    machine: &mut impl Machine,
    problem: &str,
    [what, parts]: [&str; 2],
    packages: impl Fn(&Manager) -> String,
) -> shell::Result {
    let Some(manager) = MANAGERS.iter().find(|manager| machine.has_program(manager.program)) else {
        return Err(format!("{problem}, and the package manager is unknown. Install {what}: {parts}."));
    };

    let rights = machine.rights();
    let (refresh, install) = (manager.refresh_command(), manager.install_command(&packages(manager)));
    let sudo = if rights != Rights::Root && machine.has_program("sudo") { "sudo " } else { "" };
    let by_hand: Vec<_> = refresh.iter().chain([&install]).map(|line| format!("{sudo}{line}")).collect();
    let by_hand =
        format!("run this{}:\n\n    {}\n", if sudo.is_empty() { " as root" } else { "" }, by_hand.join(" && "));
    let prefix = match rights {
        Rights::Root => "",
        Rights::PasswordlessSudo => "sudo -n ",
        Rights::None => return Err(format!("{problem}. To install {what}, {by_hand}")),
    };

    machine.say(&format!("{problem}, so installing {what} with {}", manager.program));
    // One dead repository fails the refresh, though the lists that matter may be fine.
    if let Some(Err(why)) = refresh.map(|refresh| machine.run(&format!("{prefix}{refresh}"))) {
        machine.say(&why);
    }
    machine.run(&format!("{prefix}{install}")).map_err(|why| format!("{why}. Once that is put right, {by_hand}"))
}

fn names(apis: &[Api]) -> String {
    let names = apis.iter().map(|api| match api {
        Api::Vulkan => "Vulkan",
        Api::Gl => "GL",
    });
    names.collect::<Vec<_>>().join(" or ")
}

/// Arguments with which `shadecast` succeeds only if it can open an adapter.
///
/// Driver files prove nothing: distributions ship them for hardware that the machine lacks.
fn probe(api: Api) -> [&'static str; 7] {
    let backend = match api {
        Api::Vulkan => "vulkan",
        Api::Gl => "gl",
    };
    ["info", "--demo", "classic", "--size", "8x8", "--backend", backend]
}

struct ThisMachine {
    shadecast: PathBuf,
}

impl Machine for ThisMachine {
    fn has_adapter(&self, api: Api) -> bool {
        succeeds(tool(&self.shadecast).args(probe(api)))
    }

    fn has_program(&self, program: &str) -> bool {
        shell::installed(program)
    }

    fn has_library(&self, file: &str) -> bool {
        let multiarch = format!("/usr/lib/{}-linux-gnu", std::env::consts::ARCH);
        ["/usr/lib", "/usr/lib64", &multiarch].iter().any(|folder| std::path::Path::new(folder).join(file).exists())
    }

    fn rights(&self) -> Rights {
        if tool("id").arg("-u").output().is_ok_and(|output| output.stdout.trim_ascii() == b"0") {
            Rights::Root
        } else if succeeds(tool("sudo").args(["-n", "true"])) {
            Rights::PasswordlessSudo
        } else {
            Rights::None
        }
    }

    fn say(&mut self, message: &str) {
        eprintln!("xtask: {message}");
    }

    fn run(&mut self, line: &str) -> shell::Result {
        let mut words = line.split(' ');
        run(tool(words.next().unwrap_or_default()).args(words).env("DEBIAN_FRONTEND", "noninteractive"))
    }
}

#[cfg(test)]
mod tests;
