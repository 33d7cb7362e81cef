//! Turns core's table of the lookup's variants into HLSL's `#if`s.

use shadecast_core::backend::{Lookup, Part, Switch, Technique};

use crate::translate::heading;

/// The WGSL file and the define of each technique that hosts can include.
fn shaders() -> impl Iterator<Item = (&'static str, &'static str)> {
    Technique::ALL.iter().filter_map(|technique| technique.shader)
}

/// The values of `SHADECAST_FILTER`.
pub fn filters() -> String {
    let defines = shaders().enumerate().map(|(value, (_, name))| format!("#define {name} {value}\n"));
    heading("shadecast-core's `Technique::ALL`") + "\n" + &defines.collect::<String>()
}

pub fn lookup() -> String {
    let part = |part: &Part| match part {
        Part::Bindings => "#include \"../lookup/bindings.hlsl\"\n".to_owned(),
        Part::Reads => "#include \"../lookup/reads.hlsl\"\n".to_owned(),
        Part::Filter => {
            shaders().map(|(file, name)| include(&[format!("SHADECAST_FILTER == {name}")], &[file])).collect()
        }
        // A switch that Direct3D 11 lacks is always off.
        Part::Files(states, _) if states.iter().any(|(switch, is_on)| *is_on && test(*switch).is_none()) => {
            String::new()
        }
        Part::Files(states, files) => {
            let condition = |&(switch, is_on)| Some(format!("{}{}", if is_on { "" } else { "!" }, test(switch)?));
            include(&Vec::from_iter(states.iter().filter_map(condition)), files)
        }
    };
    heading("shadecast-core's `Lookup::PARTS`") + "\n" + &Lookup::PARTS.iter().map(part).collect::<String>()
}

/// The preprocessor's expression for a switch.
fn test(switch: Switch) -> Option<&'static str> {
    match switch {
        Switch::Traces => Some("(SHADECAST_FILTER == SHADECAST_EXACT)"),
        Switch::Glass => Some("SHADECAST_GLASS"),
        Switch::Blurs => Some("SHADECAST_BLUR"),
        Switch::ScreenPass => Some("SHADECAST_SCREEN"),
        Switch::Queries | Switch::ScreenOnly => None,
    }
}

fn include(conditions: &[String], files: &[&str]) -> String {
    let lines = files.iter().map(|file| format!("#include \"{}.hlsl\"\n", file.rsplit('/').next().unwrap_or(file)));
    let lines: String = lines.collect();
    if conditions.is_empty() { lines } else { format!("#if {}\n{lines}#endif\n", conditions.join(" && ")) }
}
