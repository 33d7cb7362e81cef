//! The banner that reports on files.

use std::time::Duration;

use eframe::egui::{Align2, Area, Color32, Frame, Id, Label, Rect, RichText, Sense, Ui, vec2};
use web_time::Instant;

use super::style;

/// How long good news stays.
const LIFE: Duration = Duration::from_secs(3);

pub(crate) enum Message {
    /// A file is being read.
    Busy,
    Done(String, Instant),
    /// This and an error stay until they are dismissed.
    Warning(String),
    Error(String),
}

impl Message {
    pub fn done(text: String) -> Self {
        Self::Done(text, Instant::now())
    }

    /// One message with the lines of both, as grave as the graver.
    pub fn and(self, other: Self) -> Self {
        let text = format!("{}\n{}", self.text(), other.text());
        match (self, other) {
            (Self::Error(_), _) | (_, Self::Error(_)) => Self::Error(text),
            (Self::Warning(_), _) | (_, Self::Warning(_)) => Self::Warning(text),
            _ => Self::done(text),
        }
    }

    fn text(&self) -> &str {
        match self {
            Self::Busy => "Opening…",
            Self::Done(text, _) | Self::Warning(text) | Self::Error(text) => text,
        }
    }
}

pub fn show(ui: &Ui, canvas: Rect, message: &mut Option<Message>) {
    message.take_if(|message| matches!(message, Message::Done(_, since) if since.elapsed() >= LIFE));
    let Some(shown) = message.as_ref() else { return };
    let fill = match shown {
        Message::Busy => style::SHADE,
        Message::Done(_, since) => {
            ui.ctx().request_repaint_after(LIFE.saturating_sub(since.elapsed()));
            style::SHADE
        }
        Message::Warning(_) => Color32::from_rgb(104, 74, 16),
        Message::Error(_) => Color32::from_rgb(140, 32, 36),
    };
    let area =
        Area::new(Id::unique("message")).pivot(Align2::CENTER_TOP).fixed_pos(canvas.center_top() + vec2(0.0, 44.0));
    // What goes by itself must not be in the way of a drag.
    let stays = matches!(shown, Message::Warning(_) | Message::Error(_));
    let banner = area.interactable(stays).sense(Sense::click()).show(ui.ctx(), |ui| {
        ui.set_max_width((canvas.width() - 60.0).clamp(100.0, 640.0));
        let label = Label::new(RichText::new(shown.text()).color(Color32::from_gray(240))).wrap();
        Frame::new().fill(fill).corner_radius(5).inner_margin(9).show(ui, |ui| ui.add(label));
    });
    if banner.response.on_hover_text("Click or press Escape to dismiss.").clicked() {
        *message = None;
    }
}
