//! Reads what a setting takes from its declaration, so that the panel needs no list of its own.

use shadecast::{SettingInfo, Settings};

/// A form with numbers in it, such as `TEXELS` or `fixed:DEPTH,NORMAL`.
#[derive(Debug, PartialEq)]
pub(crate) struct Template {
    /// Up to and with the colon, or empty.
    pub prefix: &'static str,
    pub placeholders: Vec<&'static str>,
}

pub(crate) struct Syntax {
    name: &'static str,
    pub words: Vec<&'static str>,
    pub template: Option<Template>,
}

impl Syntax {
    pub fn of(field: &SettingInfo) -> Self {
        let (forms, words): (Vec<_>, _) = field.values.split('|').partition(|form| form.contains(char::is_uppercase));
        let template = forms.first().map(|&form: &&'static str| {
            let (prefix, rest) = form.split_at(form.find(':').map_or(0, |colon| colon + 1));
            Template { prefix, placeholders: rest.split(',').collect() }
        });
        Self { name: field.name, words, template }
    }

    /// The numbers in the setting's value, or none if it is a word.
    pub fn numbers(&self, settings: &Settings) -> Vec<f64> {
        let text = settings.get(self.name).unwrap_or_default();
        let rest = self.template.as_ref().and_then(|template| text.strip_prefix(template.prefix));
        rest.into_iter().flat_map(|rest| rest.split(',')).filter_map(|number| number.parse().ok()).collect()
    }

    /// Returns whether the setting took them.
    pub fn set_numbers(&self, settings: &mut Settings, numbers: &[f64]) -> bool {
        let prefix = self.template.as_ref().map_or("", |template| template.prefix);
        let numbers: Vec<_> = numbers.iter().map(f64::to_string).collect();
        settings.set(self.name, &format!("{prefix}{}", numbers.join(","))).is_ok()
    }

    /// Changes from a word to numbers that are a fair start. `distance` suits the scene.
    pub fn start_numbers(&self, settings: &mut Settings, distance: f64) -> bool {
        let start = |placeholder: &&str| match *placeholder {
            "TEXELS" => 1024.0,
            "DISTANCE" => distance,
            "DEPTH" => 0.001,
            _ => 1.0,
        };
        let numbers: Vec<_> = self.template.iter().flat_map(|template| &template.placeholders).map(start).collect();
        self.set_numbers(settings, &numbers)
    }

    /// Whether the number at `index` must be whole.
    pub fn is_whole(&self, settings: &Settings, index: usize) -> bool {
        let number = self.numbers(settings)[index];
        [0.5, -0.5].iter().all(|step| !self.set_number(&mut settings.clone(), index, number.round() + step))
    }

    /// Moves the number at `index` to `wanted`, or as near as the setting allows.
    pub fn move_number(&self, settings: &mut Settings, index: usize, wanted: f64) {
        let steps = if self.is_whole(settings, index) { 1.0 } else { 100.0 };
        let (mut taken, mut refused) = (self.numbers(settings)[index], wanted);
        if self.set_number(settings, index, wanted) || !wanted.is_finite() {
            return;
        }
        // The library knows the range, and says only yes or no.
        for _ in 0..64 {
            let middle = (taken + refused) / 2.0;
            let is_taken = self.set_number(settings, index, (middle * steps).round() / steps);
            *if is_taken { &mut taken } else { &mut refused } = middle;
        }
    }

    fn set_number(&self, settings: &mut Settings, index: usize, number: f64) -> bool {
        let mut numbers = self.numbers(settings);
        numbers[index] = number;
        self.set_numbers(settings, &numbers)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn syntax(name: &str) -> Syntax {
        Syntax::of(Settings::FIELDS.iter().find(|field| field.name == name).unwrap())
    }

    #[test]
    fn every_setting_takes_all_that_the_panel_offers_for_it() {
        for field in Settings::FIELDS {
            let (syntax, mut settings) = (Syntax::of(field), Settings::default());
            if let Some(template) = &syntax.template {
                assert!(syntax.words.is_empty() || syntax.start_numbers(&mut settings, 12.5), "{}", field.name);
                assert_eq!(syntax.numbers(&settings).len(), template.placeholders.len(), "{}", field.name);
            }
            for word in &syntax.words {
                settings.set(field.name, word).unwrap();
                assert!(syntax.numbers(&settings).is_empty(), "{}", field.name);
            }
        }
        let fixed = Template { prefix: "fixed:", placeholders: vec!["DEPTH", "NORMAL"] };
        assert_eq!((syntax("bias").words, syntax("bias").template), (vec!["auto", "angle"], Some(fixed)));
    }

    #[test]
    fn a_number_stops_at_the_end_of_its_range() {
        let moves = [
            ("cascades", 100.0, "8"),
            ("cascades", -3.0, "1"),
            ("cascades", 2.0, "2"),
            ("blur", 1e9, "32"),
            ("blur", 0.125, "0.125"),
            ("blur", f64::NAN, "0.125"),
            ("map-size", 0.0, "16"),
        ];
        let mut settings = Settings::default();
        settings.map_size = Some(512);
        for (name, wanted, expected) in moves {
            syntax(name).move_number(&mut settings, 0, wanted);
            assert_eq!(settings.get(name).unwrap(), expected, "{name} to {wanted}");
        }
    }
}
