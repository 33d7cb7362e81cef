//! The command line.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Arg, ArgMatches, Args, FromArgMatches, Subcommand, ValueEnum, value_parser};
use glam::DVec3;
use shadecast::{Filter, Preset, Settings};
use shadecast_render::Frame;
use shadecast_viewer::{Compare, Show};

use crate::console::Failure;
use crate::manual::Manual;
use crate::values::{self, Frames, Placed};

/// A parsed call.
pub struct Call {
    pub command: Command,
    pub common: Common,
    pub settings: Settings,
    /// The settings before the preset lowers them.
    pub uncapped: Settings,
    /// That of `--preset`, or else of the settings file.
    pub preset: Preset,
    /// In the order given.
    pub lights: Vec<Placed>,
}

#[derive(Subcommand)]
pub enum Command {
    /// Draw a picture
    Render(Render),
    /// Explore the shadows in a window
    View(View),
    /// Compare the shadows with ray-traced ones
    Audit(Audit),
    /// Time frames with and without shadows
    Bench(Bench),
    /// Describe the adapter, the shadow maps and the scene
    Info(Info),
}

#[derive(Args)]
pub struct Render {
    /// The picture to write: .png, .jpg or .exr. {name} stands for the model and {frame} for the frame's number.
    /// For several models it may be a folder
    #[arg(short, long, value_name = "FILE")]
    pub output: PathBuf,
    /// What the picture shows
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    pub pass: Pass,
    /// The light that passes other than color show
    #[arg(long, value_name = "INDEX", default_value_t = 0)]
    pub light: usize,
    /// Samples in each pixel of the color pass
    #[arg(long, value_name = "N", default_value_t = 8, value_parser = value_parser!(u32).range(1..=i64::from(Frame::MAX_SAMPLES)))]
    pub samples: u32,
    /// Leave out the sky. The shadow on --ground stays, in the alpha channel
    #[arg(long)]
    pub transparent: bool,
    /// Draw these frames of the animation or the turntable to numbered files: FIRST..LAST from 0, a count, or all
    #[arg(long, value_name = "RANGE", help_heading = "Animation", value_parser = values::frames)]
    pub frames: Option<Frames>,
    /// Frames in a second of the animation
    #[arg(long, value_name = "RATE", help_heading = "Animation", default_value_t = 24.0, value_parser = values::positive, allow_negative_numbers = true)]
    pub fps: f64,
    /// Go once round the model in N frames, with its pose held
    #[arg(long, value_name = "N", help_heading = "Animation", value_parser = value_parser!(u32).range(1..))]
    pub turntable: Option<u32>,
    /// First draw the N frames before --time, 1/60 s apart, as a game would
    #[arg(long, value_name = "N", help_heading = "Animation", default_value_t = 0)]
    pub lead_in: u32,
}

#[derive(Args)]
pub struct View {
    /// What the window shows at first
    #[arg(long, default_value_t, ignore_case = true, value_parser = PossibleValuesParser::new(Show::ALL.iter().map(|show| show.name())).try_map(|name| name.parse::<Show>()))]
    pub pass: Show,
    /// What is right of the divider at first: nothing, other settings, or the ray-traced truth
    #[arg(long, value_name = "WITH", default_value_t, ignore_case = true, value_parser = PossibleValuesParser::new(Compare::ALL.iter().map(|compare| compare.name())).try_map(|name| name.parse::<Compare>()))]
    pub compare: Compare,
    /// The light that is chosen at first
    #[arg(long, value_name = "INDEX", default_value_t = 0)]
    pub light: usize,
}

#[derive(Args)]
pub struct Audit {
    /// Write a picture of the differences: red is too dark, blue too light, yellow a stain
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Score only this light [default: all]
    #[arg(long, value_name = "INDEX")]
    pub light: Option<usize>,
    /// Fail if any light has more than N wrong pixels in 10,000
    #[arg(long, value_name = "N", value_parser = values::not_negative, allow_negative_numbers = true)]
    pub max_wrong: Option<f64>,
    /// First draw the N frames before --time, 1/60 s apart, as a game would
    #[arg(long, value_name = "N", help_heading = "Animation", default_value_t = 0)]
    pub lead_in: u32,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub struct Bench {
    /// How many pairs of frames to time
    #[arg(long, value_name = "N", default_value_t = 15, value_parser = value_parser!(u32).range(1..))]
    pub frames: u32,
    /// The share of the casters that moves in each frame
    #[arg(long, value_name = "FRACTION", default_value_t = 0.0, value_parser = values::fraction, allow_negative_numbers = true)]
    pub moving: f64,
    /// Play the file's animation, 1/60 s from pair to pair
    #[arg(long, help_heading = "Animation")]
    pub animate: bool,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub struct Info {
    /// Print JSON
    #[arg(long)]
    pub json: bool,
    /// Print only the WGSL that a renderer would include with these settings
    #[arg(long, conflicts_with = "json")]
    pub wgsl: bool,
}

// The options that every subcommand takes. A doc comment here would replace their descriptions.
#[derive(Args)]
pub struct Common {
    /// A glTF, GLB, OBJ, STL or PLY file; render takes several [default: the built-in scene]
    #[arg(value_name = "SCENE")]
    pub scenes: Vec<PathBuf>,
    /// A built-in scene, in place of a file
    #[arg(long, value_name = "NAME", conflicts_with = "scenes", ignore_case = true, value_parser = PossibleValuesParser::new(shadecast_scene::DEMOS))]
    pub demo: Option<String>,
    /// Read no texture, buffer or material library outside this folder
    #[arg(long, value_name = "DIR")]
    pub root: Option<PathBuf>,
    /// The file's axis that points up. Positions in other options are in the file's axes
    #[arg(long, value_enum, default_value_t, ignore_case = true, conflicts_with = "demo")]
    pub up: Up,
    /// Add a floor under the model, to catch its shadow
    #[arg(long)]
    pub ground: bool,
    /// The picture's size in pixels
    #[arg(long, value_name = "WIDTHxHEIGHT", default_value = "1280x720", value_parser = values::size)]
    pub size: [u32; 2],
    /// The shading model
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    pub shading: Shading,
    /// The graphics API, or cpu for the ray tracer
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    pub backend: Backend,
    /// A TOML file of shadow settings. The other shadow options override it
    #[arg(long, value_name = "FILE", help_heading = "Shadows")]
    pub settings: Option<PathBuf>,
    /// A cap on what shadows cost, which lowers the other shadow options [default: the settings file's, else high]
    #[arg(long, value_name = "low|medium|high", help_heading = "Shadows")]
    preset: Option<Preset>,
    /// A node, mesh or material that casts no shadow. * stands for any text. It repeats
    #[arg(long, value_name = "NAME", help_heading = "Shadows")]
    pub no_cast: Vec<String>,
    /// Let bulbs, skies, outlines and painted shadows cast as all else does
    #[arg(long, help_heading = "Shadows")]
    pub cast_all: bool,

    /// The moment of the animation [default: the pose in which the file was saved]
    #[arg(long, value_name = "SECONDS", help_heading = "Animation", value_parser = values::not_negative, allow_negative_numbers = true)]
    pub time: Option<f64>,
    /// The animation to play, by name or index [default: the first, with any that move other things]
    #[arg(long, value_name = "NAME", help_heading = "Animation")]
    pub animation: Option<String>,

    /// One of the file's cameras [default: its first, else one that frames the model]
    #[arg(long, value_name = "INDEX", help_heading = "Camera", conflicts_with_all = ["eye", "target"])]
    pub camera: Option<usize>,
    /// Where the camera stands
    #[arg(long, value_name = "X,Y,Z", help_heading = "Camera", value_parser = values::position, allow_hyphen_values = true)]
    pub eye: Option<DVec3>,
    /// What it looks at [default: the middle of the model]
    #[arg(long, value_name = "X,Y,Z", help_heading = "Camera", value_parser = values::position, allow_hyphen_values = true)]
    pub target: Option<DVec3>,
    /// The vertical field of view [default: the file's, else 50 with --eye and 35 without]
    #[arg(long, value_name = "DEGREES", help_heading = "Camera", value_parser = values::field_of_view, allow_negative_numbers = true)]
    pub fov: Option<f64>,

    /// A sun, in degrees from +Z towards +X and above the horizon. Lights repeat, and replace the file's
    #[arg(long, value_name = "AZIMUTH,ELEVATION", help_heading = "Lights", value_parser = values::sun, allow_hyphen_values = true)]
    sun: Vec<Placed>,
    /// A point light
    #[arg(long, value_name = "X,Y,Z", help_heading = "Lights", value_parser = values::point, allow_hyphen_values = true)]
    point: Vec<Placed>,
    /// A spot: its position, its target, and the angle from its axis to its edge
    #[arg(long, value_name = "X,Y,Z,TX,TY,TZ,DEGREES", help_heading = "Lights", value_parser = values::spot, allow_hyphen_values = true)]
    spot: Vec<Placed>,
    /// Every light's diameter: degrees for a sun, world units for the others. It makes `--filter auto` mean `area`
    #[arg(long, value_name = "DIAMETER", help_heading = "Lights", value_parser = values::not_negative, allow_negative_numbers = true)]
    pub light_size: Option<f64>,
}

impl Common {
    pub fn asks_for_soft_shadows(&self) -> bool {
        self.light_size.is_some_and(|size| size > 0.0)
    }
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
pub enum Pass {
    #[default]
    Color,
    Visibility,
    Transmittance,
    ShadowMap,
    Cascades,
    Traced,
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
pub enum Up {
    #[default]
    Y,
    Z,
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
pub enum Shading {
    #[default]
    Pbr,
    Phong,
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
pub enum Backend {
    #[default]
    Auto,
    Vulkan,
    Metal,
    Dx12,
    Gl,
    Cpu,
}

impl Call {
    /// Reads the settings file, if there is one.
    pub fn new(matches: &ArgMatches) -> Result<Self, Failure> {
        let command = Command::from_arg_matches(matches)?;
        let options = matches.subcommand().map_or(matches, |(_, options)| options);
        let common = Common::from_arg_matches(options)?;
        let file = common.settings.as_ref().map(Settings::load_with_preset).transpose()?;
        let (saved, saved_preset) = file.unwrap_or((Settings::default(), Preset::High));
        let mut preset = common.preset.unwrap_or(saved_preset);
        let mut uncapped = overridden(saved.clone(), options, &common)?;
        if common.preset.is_none() {
            // Options override all of the file, so its preset gives way to one that it would lower.
            let asked = overridden(saved.limited_to(preset), options, &common)?;
            if asked != uncapped.limited_to(preset) {
                (uncapped, preset) = (asked, Preset::High);
            }
        }
        let lights = lights_in_order(options);
        Ok(Self { command, settings: uncapped.limited_to(preset), uncapped, preset, common, lights })
    }
}

fn overridden(mut settings: Settings, options: &ArgMatches, common: &Common) -> Result<Settings, Failure> {
    for field in Settings::FIELDS {
        if let Some(text) = options.get_one::<String>(field.name) {
            settings.set(field.name, text)?;
        }
    }
    if settings.filter == Filter::Auto && common.asks_for_soft_shadows() {
        settings.filter = Filter::Area;
    }
    Ok(settings)
}

pub fn definition() -> clap::Command {
    let root = Command::augment_subcommands(clap::Command::new("shadecast"))
        .version(env!("CARGO_PKG_VERSION"))
        .subcommand_required(true)
        .arg_required_else_help(true);
    Manual::augment_subcommands(root.mut_subcommands(with_scene_options)).about("Draws, checks and times shadows")
}

pub fn with_scene_options(command: clap::Command) -> clap::Command {
    Common::augment_args(command).args(shadow_flags()).args_override_self(true)
}

/// One for each of the library's settings.
fn shadow_flags() -> impl Iterator<Item = Arg> {
    Settings::FIELDS.iter().map(|field| {
        let check = |text: &str| Settings::default().set(field.name, text).map(|()| text.to_owned());
        Arg::new(field.name)
            .long(field.name)
            .value_name(field.values)
            .help(field.help.trim_end_matches('.'))
            .help_heading("Shadows")
            .allow_negative_numbers(true)
            .value_parser(check)
    })
}

fn lights_in_order(options: &ArgMatches) -> Vec<Placed> {
    let given =
        |id| options.indices_of(id).into_iter().flatten().zip(options.get_many::<Placed>(id).into_iter().flatten());
    let mut lights: Vec<_> = ["sun", "point", "spot"].into_iter().flat_map(given).collect();
    lights.sort_by_key(|(index, _)| *index);
    lights.into_iter().map(|(_, light)| *light).collect()
}

#[test]
fn the_definition_is_consistent() {
    definition().debug_assert();
}

#[test]
fn every_choice_is_taken_in_capitals_and_a_near_miss_is_not() {
    let mut choices = vec![vec!["completions".to_owned(), "bash".to_owned()]];
    for (name, rest) in [("render", "-o a.png"), ("view", "")] {
        let call = |option: &str, value: &str| {
            format!("{name} {rest} --{option} {value}").split_whitespace().map(String::from).collect()
        };
        choices.extend([call("preset", "low"), call("filter", "soft"), call("cache", "off")]);
        choices.extend((name == "render").then(|| call("frames", "all")));
        for arg in definition().find_subcommand(name).unwrap().get_arguments() {
            let values = arg.get_possible_values().into_iter().filter(|_| arg.get_action().takes_values());
            choices.extend(values.map(|value| call(arg.get_long().unwrap(), value.get_name())));
        }
    }
    assert!(choices.len() > 40);
    for mut words in choices {
        let value = words.pop().unwrap().to_uppercase();
        let is_taken = |value: &str| {
            let words = ["shadecast"].into_iter().chain(words.iter().map(String::as_str)).chain([value]);
            definition().try_get_matches_from(words).is_ok()
        };
        assert!(is_taken(&value) && !is_taken(&format!("{value}S")), "{words:?} {value}");
    }
}
