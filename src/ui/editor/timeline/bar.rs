//! The timeline as a whole, and the bar along its top.

use std::time::Duration;

use iced::widget::{column, container, row};
use iced::{Center, Element};

use super::grid::Grid;
use super::{FRAME_FIELD, Message};
use crate::art::generate::Effect;
use crate::art::{Drawing, Millis, Spot};
use crate::devices::count;
use crate::ui::commands::{Action, Command, Commands, Tool};
use crate::ui::editor::{Editor, Message as Outer, Touch};
use crate::ui::icons::Icon;
use crate::ui::theme::{self, CONTROL, Emphasis};
use crate::ui::widgets::{SPLITTER, action, clipped, dim, number, splitter, strong, tip};

/// Until its height is dragged, it grows with the layers between these.
const ROWS: (usize, usize) = (3, 5);
const MOST_ONION: u8 = 9;

impl Editor {
    /// `timing` is how long the device shows each frame, and `room` the most height that it may take.
    pub fn timeline_view<'a>(
        &'a self,
        drawing: &'a Drawing,
        timing: Option<&'a [Duration]>,
        room: f32,
        commands: Commands,
    ) -> Element<'a, Outer> {
        let mut metrics = self.timeline.metrics(drawing);
        let height_for = |rows| SPLITTER + CONTROL + metrics.height_for(rows);
        let height = self
            .timeline
            .height
            .unwrap_or(height_for(drawing.layers.len().clamp(ROWS.0, ROWS.1)))
            .min(room)
            .max(height_for(1));
        metrics.size.height = height - SPLITTER - CONTROL;
        let grid =
            Element::new(Grid { editor: self, drawing, timing }).map(|pointer| Outer::Timeline(Message::Grid(pointer)));
        let parts = column![
            splitter("Timeline height", height, |height| Outer::Timeline(Message::Height(height))),
            self.bar(drawing, timing, commands),
            row![self.names_view(drawing, &metrics, commands), grid],
        ];
        container(parts).height(height).style(theme::filled(theme::tones().panel)).into()
    }

    fn bar<'a>(&self, drawing: &Drawing, timing: Option<&[Duration]>, commands: Commands) -> Element<'a, Outer> {
        let buttons = |actions: &[Action]| row(actions.iter().map(|&action| commands.button(action)));
        let (playing, length) = (self.player.is_playing(), drawing.frames.len());
        let play = commands.styled(
            Action::Play.into(),
            if playing { Icon::Pause } else { Icon::Play },
            Emphasis::lit_if(playing),
            CONTROL,
        );
        let frame =
            number(FRAME_FIELD, self.at.frame + 1, 1..=length, |number| Outer::Timeline(Message::GoTo(number - 1)));
        let set = drawing.frames[self.at.frame].duration.get();
        let duration =
            number("Duration", set, 1..=Millis::MAX, |millis| Outer::Timeline(Message::Duration(Millis::new(millis))));
        let seconds = drawing.durations().sum::<Duration>().as_secs_f32();
        let about =
            match timing.and_then(|timing| timing.get(self.at.frame)).filter(|_| !playing).map(Duration::as_millis) {
                Some(0) => "the device skips it".to_owned(),
                Some(shown) if shown.abs_diff(set.into()) > 1 => format!("plays {shown} ms"),
                _ => format!("{seconds:.1} s"),
            };
        let words = match self.reach(drawing) {
            Some(reach) => strong(reach).size(theme::SMALL).color(theme::tones().accent),
            None => dim(format!("· {about}")),
        };
        let onion = number("Onion range", self.onion_range, 1..=MOST_ONION, |range| {
            Outer::Timeline(Message::OnionRange(range))
        });
        let motion = action(None, "Move along…", Emphasis::Quiet, commands.message(Command::Generate(Effect::Motion)))
            .padding([0, 6]);
        let bar = row![
            play,
            tip(frame.width(if length < 100 { 34 } else { 48 }), Command::from(Action::GoToFrame).tooltip()),
            container(dim(format!("of {length}"))).padding([0, 6]),
            clipped(words),
            buttons(&[
                Action::AddFrame,
                Action::DuplicateFrames,
                Action::DeleteFrames,
                Action::Link,
                Action::Unlink,
                Action::Key
            ]),
            tip(motion, "Make the layer come in, cross, bounce or go round; or another effect"),
            buttons(&[Action::AddTag, Action::Thumbnails, Action::OnionSkin]),
            tip(onion.width(28), "How many frames to either side show through"),
            tip(
                row![duration.width(52), dim("ms")].spacing(4).padding([0, 4]).align_y(Center),
                "How long the chosen frames are shown"
            ),
        ];
        bar.padding([0, 4]).height(CONTROL).align_y(Center).into()
    }

    /// How many cels the tool in hand would change, if that is more than one.
    fn reach(&self, drawing: &Drawing) -> Option<String> {
        let moves = self.tools.tool == Tool::Move && self.selection.is_none();
        let open: Vec<Spot> = self.open_cels(drawing, if moves { Touch::Position } else { Touch::Pixels });
        let reached = if moves { drawing.moving_with(&open) } else { drawing.with_linked(&open) }.len();
        if open.is_empty() {
            return (self.timeline.block.count() > 1)
                .then(|| format!("{} chosen", count(self.timeline.block.count(), "cel")));
        }
        let linked = if reached > open.len() { " linked" } else { "" };
        let is_telling = (reached > 1 || self.timeline.block.count() > 1) && !self.player.is_playing();
        is_telling.then(|| format!("Editing {}", count(reached, "cel").replacen(' ', &format!("{linked} "), 1)))
    }
}
