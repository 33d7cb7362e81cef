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
}

pub fn show(ui: &Ui, canvas: Rect, message: &mut Option<Message>) {
    message.take_if(|message| matches!(message, Message::Done(_, since) if since.elapsed() >= LIFE));
    let (text, fill) = match message.as_ref() {
        None => return,
        Some(Message::Busy) => ("Opening…", style::SHADE),
        Some(Message::Done(text, since)) => {
            ui.ctx().request_repaint_after(LIFE.saturating_sub(since.elapsed()));
            (text.as_str(), style::SHADE)
        }
        Some(Message::Warning(text)) => (text.as_str(), Color32::from_rgb(104, 74, 16)),
        Some(Message::Error(text)) => (text.as_str(), Color32::from_rgb(140, 32, 36)),
    };
    let area =
        Area::new(Id::unique("message")).pivot(Align2::CENTER_TOP).fixed_pos(canvas.center_top() + vec2(0.0, 44.0));
    // What goes by itself must not be in the way of a drag.
    let stays = matches!(message, Some(Message::Warning(_) | Message::Error(_)));
    let banner = area.interactable(stays).sense(Sense::click()).show(ui.ctx(), |ui| {
        ui.set_max_width((canvas.width() - 60.0).clamp(100.0, 640.0));
        let label = Label::new(RichText::new(text).color(Color32::from_gray(240))).wrap();
        Frame::new().fill(fill).corner_radius(5).inner_margin(9).show(ui, |ui| ui.add(label));
    });
    if banner.response.on_hover_text("Click or press Escape to dismiss.").clicked() {
        *message = None;
    }
}
