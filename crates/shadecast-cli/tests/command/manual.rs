//! `completions` and `man`, against the help.

use crate::sandbox::*;

/// Each subcommand in the help, with the long options in its own help.
fn options_by_subcommand(sandbox: &Sandbox) -> Vec<(String, Vec<String>)> {
    let help = sandbox.succeed("--help").stdout;
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let names = listed.map_while(|line| line.split_whitespace().next()).filter(|name| *name != "help");
    let options = |name: &str| {
        let help = sandbox.succeed(&format!("{name} -h")).stdout;
        let lines = help.lines().filter(|line| line.trim_start().starts_with('-'));
        let options = lines.filter_map(|line| line.split_whitespace().find(|word| word.starts_with("--")));
        (name.to_owned(), options.filter(|option| *option != "--help").map(String::from).collect())
    };
    let all: Vec<(_, Vec<_>)> = names.map(options).collect();
    assert!(all.len() >= 6 && all[0].0 == "render" && all[0].1.len() > 30, "{all:?}");
    all
}

#[test]
fn the_man_page_gives_each_subcommands_options() {
    let sandbox = Sandbox::new();
    let page = sandbox.succeed("man").stdout.replace("\\-", "-");
    assert!(page.lines().any(|line| line.starts_with(".TH shadecast 1")));
    let section =
        |title: &str| page.split("\n.SH ").find(|section| section.starts_with(&format!("\"{title}\""))).expect(title);
    for (name, options) in options_by_subcommand(&sandbox) {
        let text = [section(&format!("SHADECAST {}", name.to_uppercase())), section("SHARED OPTIONS")].concat();
        for option in options {
            assert_eq!(text.matches(&format!("\\fB{option}\\fR")).count(), 1, "{name} {option}");
        }
    }
}

#[test]
fn every_shells_script_has_every_option() {
    let sandbox = Sandbox::new();
    let subcommands = options_by_subcommand(&sandbox);
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        let script = sandbox.succeed(&format!("completions {shell}")).stdout;
        for option in subcommands.iter().flat_map(|(_, options)| options) {
            let spelt = if shell == "fish" { option.replacen("--", "-l ", 1) } else { option.clone() };
            assert!(script.contains(&spelt), "{shell} lacks {option}");
        }
    }
    assert_eq!(sandbox.run("completions dos").status, Some(2));
}

#[cfg(target_os = "linux")]
#[test]
fn bash_completes_subcommands_options_and_values() {
    let sandbox = Sandbox::new();
    sandbox.write("script", sandbox.succeed("completions bash").stdout);
    let ask = r#"source "$0"; COMP_WORDS=(shadecast "$@"); COMP_CWORD=$#
        _shadecast shadecast "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"; echo "${COMPREPLY[@]}""#;
    for (typed, offered) in [("ren", "render"), ("audit --max", "--max-wrong"), ("info --filter e", "exact edge")] {
        let mut bash = std::process::Command::new("bash");
        let outcome = Outcome::of(bash.args(["-c", ask]).arg(sandbox.path("script")).args(typed.split(' ')));
        assert_eq!(outcome.stdout.trim_end(), offered, "{}", outcome.stderr);
    }
}
