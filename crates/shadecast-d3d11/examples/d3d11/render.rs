//! `d3d11 render`: one picture, with no window.

use std::path::PathBuf;

use image::DynamicImage;
use shadecast_d3d11::{Profile, Settings};

use crate::host::{Gpu, Pass, Renderer, Result, Stage};

pub fn usage() -> String {
    let settings = Settings::FIELDS.iter().map(|field| format!("\n  --{} {}", field.name, field.values));
    "Usage: d3d11                               a window on the classic scene
       d3d11 render [SCENE] -o OUT.png     a picture of a model, or of a built-in scene

  --feature-level 9_1|9_2|9_3|10_0|10_1|11_0
  --demo classic|default
  --size WIDTHxHEIGHT
  --pass color|visibility|transmittance
  --light INDEX"
        .to_owned()
        + &settings.collect::<String>()
}

pub struct Call {
    scene: Option<PathBuf>,
    demo: String,
    output: PathBuf,
    level: Profile,
    size: [u32; 2],
    pass: fn(usize) -> Pass,
    light: usize,
    settings: Settings,
}

impl Call {
    pub fn parse(command: &str, options: &[String]) -> Result<Self> {
        if command != "render" {
            return Err(format!("there is no command {command:?}").into());
        }
        let mut call = Self {
            scene: None,
            demo: "classic".to_owned(),
            output: PathBuf::new(),
            level: Profile::Auto,
            size: [1280, 720],
            pass: |_| Pass::Color,
            light: 0,
            settings: Settings::default(),
        };
        let mut words = options.iter().map(String::as_str);
        while let Some(word) = words.next() {
            if word.starts_with('-') {
                let option = word.split_once('=').or_else(|| Some((word, words.next()?)));
                let (name, value) = option.ok_or_else(|| format!("{word:?} needs a value"))?;
                call.set(name.trim_start_matches('-'), value)?;
            } else if call.scene.replace(word.into()).is_some() {
                return Err(format!("{word:?} is a second scene").into());
            }
        }
        if !call.output.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("png")) {
            return Err("-o must name a .png file".into());
        }
        Ok(call)
    }

    fn set(&mut self, name: &str, value: &str) -> Result {
        let refusal = || format!("--{name} cannot be {value:?}");
        match name {
            "o" | "output" => self.output = value.into(),
            "demo" => self.demo = value.to_owned(),
            "feature-level" => {
                self.level =
                    Gpu::LEVELS.into_iter().find(|(level, _)| level.to_string() == value).ok_or_else(refusal)?.0;
            }
            "size" => {
                let side = |text: &str| text.parse().ok().filter(|side| (1..=16384).contains(side));
                self.size = value.split_once('x').and_then(|(x, y)| Some([side(x)?, side(y)?])).ok_or_else(refusal)?;
            }
            "pass" if value == "color" => self.pass = |_| Pass::Color,
            "pass" if value == "visibility" => self.pass = Pass::Visibility,
            "pass" if value == "transmittance" => self.pass = Pass::Transmittance,
            "pass" => return Err(refusal().into()),
            "light" => self.light = value.parse().map_err(|_| refusal())?,
            _ => self.settings.set(name, value)?,
        }
        Ok(())
    }

    pub fn run(self) -> Result {
        let scene = self.scene.as_ref().map_or_else(|| shadecast_scene::demo(&self.demo), shadecast_scene::load)?;
        let gpu = Gpu::open(self.level)?;
        let mut stage = Stage::new(&gpu, scene, self.settings)?;
        if self.light >= stage.lights.len() {
            return Err(format!("there is no light {}: the scene has {}", self.light, stage.lights.len()).into());
        }
        let pass = (self.pass)(self.light);
        let picture = Renderer::new(gpu, &stage.scene)?.picture(&mut stage, self.size, pass)?;
        stage.scene.warnings.iter().for_each(|warning| eprintln!("d3d11: {warning}"));
        stage.shadows.notices().iter().for_each(|notice| eprintln!("d3d11: {notice}"));

        let picture = DynamicImage::from(picture);
        let picture: DynamicImage =
            if pass == Pass::Visibility(self.light) { picture.into_luma8().into() } else { picture.into_rgb8().into() };
        // Written beside the output and then renamed, so that a failure leaves the old file whole.
        let partial = self.output.with_extension(format!("{}.png", std::process::id()));
        let written = picture.save(&partial).and_then(|()| Ok(std::fs::rename(&partial, &self.output)?));
        written.map_err(|why| {
            let _ = std::fs::remove_file(&partial);
            format!("cannot write {:?}: {why}", self.output).into()
        })
    }
}
