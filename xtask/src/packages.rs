//! How each Linux distribution installs Mesa and an X server.

use crate::drivers::Api;

pub struct Manager {
    pub program: &'static str,
    /// Arguments that fetch the package lists, if installing does not.
    refresh: Option<&'static str>,
    install: &'static str,
    vulkan: &'static str,
    gl: &'static str,
    /// Xvfb, xdotool, and the libraries that a window loads.
    pub display: &'static str,
}

pub const MANAGERS: &[Manager] = &[
    Manager {
        program: "apt-get",
        refresh: Some("update"),
        install: "install -y --no-install-recommends",
        vulkan: "mesa-vulkan-drivers libvulkan1",
        gl: "libegl1 libegl-mesa0 libgl1-mesa-dri",
        display: "xvfb xdotool libxkbcommon-x11-0 libxcursor1 libxi6 libx11-xcb1",
    },
    Manager {
        program: "dnf",
        refresh: None,
        install: "install -y",
        vulkan: "mesa-vulkan-drivers vulkan-loader",
        gl: "libglvnd-egl mesa-libEGL mesa-dri-drivers",
        display: "xorg-x11-server-Xvfb xdotool libxkbcommon-x11 libXcursor libXi libX11-xcb",
    },
    // Arch does not support fetching the lists without upgrading the whole system, which is for its owner to do.
    Manager {
        program: "pacman",
        refresh: None,
        install: "-S --needed --noconfirm",
        vulkan: "vulkan-swrast vulkan-icd-loader",
        gl: "libglvnd mesa",
        display: "xorg-server-xvfb xdotool libxkbcommon-x11 libxcursor libxi",
    },
    Manager {
        program: "zypper",
        refresh: None,
        install: "--non-interactive install",
        vulkan: "libvulkan_lvp libvulkan1",
        gl: "Mesa-libEGL1 Mesa-dri",
        display: "xorg-x11-server-Xvfb xdotool libxkbcommon-x11-0 libXcursor1 libXi6 libX11-xcb1",
    },
    Manager {
        program: "apk",
        refresh: None,
        install: "add --no-cache",
        vulkan: "mesa-vulkan-swrast vulkan-loader",
        gl: "mesa-egl mesa-dri-gallium",
        display: "xvfb xdotool libxkbcommon-x11 libxcursor libxi",
    },
];

impl Manager {
    pub fn refresh_command(&self) -> Option<String> {
        self.refresh.map(|arguments| format!("{} {arguments}", self.program))
    }

    pub fn install_command(&self, packages: &str) -> String {
        format!("{} {} {packages}", self.program, self.install)
    }

    pub fn drivers(&self, apis: &[Api]) -> String {
        let packages = apis.iter().map(|api| match api {
            Api::Vulkan => self.vulkan,
            Api::Gl => self.gl,
        });
        packages.collect::<Vec<_>>().join(" ")
    }
}
