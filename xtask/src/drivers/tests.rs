use super::{Api, Machine, Rights, provide, provide_display};

const BOTH: &[Api] = &[Api::Vulkan, Api::Gl];

struct Fake {
    adapters: Vec<Api>,
    after_install: Vec<Api>,
    /// And libraries.
    programs: Vec<&'static str>,
    rights: Rights,
    /// A command with this word in it fails.
    failing: Option<&'static str>,
    log: Vec<String>,
}

fn bare(programs: &[&'static str], rights: Rights) -> Fake {
    let programs = programs.to_vec();
    Fake { adapters: vec![], after_install: BOTH.to_vec(), programs, rights, failing: None, log: vec![] }
}

impl Machine for Fake {
    fn has_adapter(&self, api: Api) -> bool {
        self.adapters.contains(&api)
    }

    fn has_program(&self, program: &str) -> bool {
        self.programs.contains(&program)
    }

    fn has_library(&self, file: &str) -> bool {
        self.programs.contains(&file)
    }

    fn rights(&self) -> Rights {
        self.rights
    }

    fn say(&mut self, message: &str) {
        self.log.push(format!("# {message}"));
    }

    fn run(&mut self, line: &str) -> Result<(), String> {
        self.log.push(line.to_owned());
        if self.failing.is_some_and(|word| line.contains(word)) {
            return Err("it failed".to_owned());
        }
        if !line.ends_with("update") {
            self.adapters = self.after_install.clone();
        }
        Ok(())
    }
}

#[test]
fn a_machine_with_the_adapters_asked_for_is_left_alone() {
    let mut machine = Fake { adapters: vec![Api::Vulkan], ..bare(&["apt-get"], Rights::Root) };
    assert_eq!(provide(&[Api::Vulkan], &mut machine), Ok(()));
    assert!(machine.log.is_empty());
}

#[test]
fn root_is_told_first_and_gets_only_what_is_missing() {
    let mut machine = Fake { adapters: vec![Api::Gl], ..bare(&["apt-get", "sudo"], Rights::Root) };
    assert_eq!(provide(BOTH, &mut machine), Ok(()));
    let expected = [
        "# no Vulkan adapter works here, so installing Mesa's software drivers with apt-get",
        "apt-get update",
        "apt-get install -y --no-install-recommends mesa-vulkan-drivers libvulkan1",
    ];
    assert_eq!(machine.log, expected);
}

#[test]
fn each_distribution_uses_its_own_manager_through_sudo_that_never_prompts() {
    for (manager, vulkan, gl) in [
        ("apt-get", "mesa-vulkan-drivers", "libegl1"),
        ("dnf", "mesa-vulkan-drivers", "mesa-libEGL"),
        ("pacman", "vulkan-swrast", "libglvnd"),
        ("zypper", "libvulkan_lvp", "Mesa-libEGL1"),
        ("apk", "mesa-vulkan-swrast", "mesa-egl"),
    ] {
        let mut machine = bare(&[manager, "sudo"], Rights::PasswordlessSudo);
        assert_eq!(provide(BOTH, &mut machine), Ok(()));
        assert!(machine.log[1..].iter().all(|line| line.starts_with(&format!("sudo -n {manager} "))));
        let install = machine.log.last().unwrap();
        assert!(install.contains(vulkan) && install.contains(gl), "{install}");
    }
}

#[test]
fn without_the_right_nothing_runs_and_the_command_is_given() {
    let mut machine = bare(&["apt-get", "sudo"], Rights::None);
    let message = provide(&[Api::Gl], &mut machine).unwrap_err();
    let command = "sudo apt-get update && sudo apt-get install -y --no-install-recommends libegl1 libegl-mesa0 \
                   libgl1-mesa-dri\n";
    assert!(message.ends_with(command), "{message}");
    assert!(machine.log.is_empty());

    let message = provide(&[Api::Vulkan], &mut bare(&["dnf"], Rights::None)).unwrap_err();
    assert!(message.ends_with("as root:\n\n    dnf install -y mesa-vulkan-drivers vulkan-loader\n"), "{message}");
}

#[test]
fn an_unknown_distribution_is_told_what_to_look_for() {
    let mut machine = bare(&["sudo"], Rights::Root);
    assert!(provide(BOTH, &mut machine).unwrap_err().contains("lavapipe"));
    assert!(machine.log.is_empty());
}

#[test]
fn a_failed_refresh_is_survived_and_a_failed_install_is_not() {
    let failing = |word| Fake { failing: Some(word), ..bare(&["apt-get"], Rights::Root) };
    assert_eq!(provide(BOTH, &mut failing("update")), Ok(()));
    assert!(provide(BOTH, &mut failing("install")).unwrap_err().contains("apt-get install"));
}

#[test]
fn drivers_that_install_but_give_no_adapter_are_an_error() {
    let mut machine = Fake { after_install: vec![Api::Vulkan], ..bare(&["apk"], Rights::Root) };
    assert!(provide(BOTH, &mut machine).unwrap_err().contains("still no GL adapter"));
}

#[test]
fn a_display_is_installed_only_if_a_part_of_it_is_missing() {
    let all =
        ["apt-get", "Xvfb", "xdotool", "libXcursor.so.1", "libXi.so.6", "libX11-xcb.so.1", "libxkbcommon-x11.so.0"];
    let mut whole = bare(&all, Rights::Root);
    assert_eq!((provide_display(&mut whole), whole.log.len()), (Ok(()), 0));

    let mut machine = bare(&all[..6], Rights::Root);
    assert_eq!(provide_display(&mut machine), Ok(()));
    assert!(machine.log[0].contains("lacks libxkbcommon-x11.so.0, so"), "{:?}", machine.log);
    assert!(machine.log[2].contains("install -y --no-install-recommends xvfb xdotool libxkbcommon-x11-0"));
}
