//! Showing the canvas on the device while it is drawn on. One picture is on its way at a time, and the next is
//! whatever the canvas shows when that has arrived.

use iced::Task;

use crate::art::Bitmap;
use crate::devices::{Kind, Line, Route};
use crate::link::{Address, Watch};
use crate::ui::editor::Editor;
use crate::ui::work::{Latest, sentence};

#[derive(Debug, Clone)]
pub struct Message(Result<(), String>);

#[derive(Default)]
pub struct Live {
    on: Option<Watch>,
    kind: Option<Kind>,
    showing: Latest<(Address, Bitmap)>,
}

impl Live {
    pub fn is_on(&self) -> bool {
        self.on.is_some()
    }

    pub fn is_on_for(&self, kind: Kind) -> bool {
        self.is_on() && self.kind == Some(kind)
    }

    pub fn toggle(&mut self) {
        if self.is_on() { self.stop() } else { self.on = Some(Watch::default()) }
    }

    pub fn stop(&mut self) {
        self.on.take().iter().for_each(Watch::cancel);
        self.showing.forget();
    }

    pub fn update(&mut self, Message(result): Message) -> Result<(), String> {
        self.showing.finish();
        result.inspect_err(|_| self.stop())
    }

    /// Without an editor it pauses.
    pub fn settle(&mut self, way: Option<(&Line, Route)>, editor: Option<&Editor>) -> Task<Message> {
        let kind = way.as_ref().map(|(_, route)| route.setup.kind());
        let Some((line, route)) = way.filter(|_| std::mem::replace(&mut self.kind, kind) == kind) else {
            self.stop();
            return Task::none();
        };
        let (Some(watch), Some(editor)) = (self.on.clone(), editor) else {
            self.showing.forget();
            return Task::none();
        };
        let (line, picture) = (line.clone(), editor.in_focus(route.setup.target()));
        if !self.showing.start((route.address.clone(), picture.clone())) {
            return Task::none();
        }
        Task::future(async move {
            Message(match line.show(&route, picture, watch).await {
                Err(error) if !error.is_cancelled() => Err(sentence(error)),
                _ => Ok(()),
            })
        })
    }
}
