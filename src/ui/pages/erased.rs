//! Any device's page, with the types of its setup and messages put away.

use iced::widget::Id;
use iced::{Element, Task};

use crate::art::font::Font;
use crate::art::{Art, Bitmap, Size};
use crate::devices::{Job, Meter, OfKind, Setup};
use crate::ui::deed::{FontOrder, Item};
use crate::ui::envelope::Envelope;
use crate::ui::keys::Press;
use crate::ui::page::{Context, Desk, Event, Page, Sight};
use crate::ui::purpose::Export;

type Part<'a> = Option<Element<'a, Envelope>>;

/// As [`Page`]. Given a setup of another kind, it has nothing to show or say.
pub trait AnyPage {
    fn update(&mut self, message: Envelope, desk: Desk<'_>) -> Option<Event>;
    fn settle(&mut self, context: &Context<'_>) -> Task<Envelope>;
    fn view<'a>(&'a self, sight: Sight<'a, Setup>) -> Part<'a>;
    fn screen<'a>(&'a self, setup: &'a Setup, room: Size) -> Part<'a>;
    fn panel<'a>(&'a self, setup: &'a Setup) -> Part<'a>;
    fn inspector<'a>(&'a self, setup: &'a Setup, art: &'a Art) -> Part<'a>;
    fn tabs(&self) -> Vec<(String, Envelope)>;
    fn press(&self, press: Press, setup: &Setup) -> Option<Envelope>;
    fn summary(&self) -> Option<String>;
    fn meters(&self) -> Option<&[Meter]>;
    fn job(&mut self, project: Job, in_sight: bool) -> Job;
    fn in_place_of_send(&self) -> Option<Envelope>;
    fn welcome(&mut self, setup: &Setup) -> Option<Id>;
    fn exports(&self) -> Vec<Export>;
    fn users(&self, setup: &Setup, art: &Art, item: Item) -> Vec<String>;
    fn new_font(&self) -> Option<FontOrder>;
    fn weigh_font(&self, setup: &Setup, font: &Font, glyph: Option<&Bitmap>) -> Vec<Meter>;
    fn needs_line(&self) -> bool;
    fn note_sent(&mut self, delivered: bool);
    fn reset(&mut self);
    fn stop(&mut self);
}

impl<P: Page> AnyPage for P {
    fn update(&mut self, message: Envelope, desk: Desk<'_>) -> Option<Event> {
        Page::update(self, message.open()?, desk)
    }

    fn settle(&mut self, context: &Context<'_>) -> Task<Envelope> {
        Page::settle(self, context).map(Envelope::new)
    }

    fn view<'a>(&'a self, Sight { setup, art, preview, sending }: Sight<'a, Setup>) -> Part<'a> {
        Some(Page::view(self, Sight { setup: P::Setup::of(setup)?, art, preview, sending }).map(Envelope::new))
    }

    fn screen<'a>(&'a self, setup: &'a Setup, room: Size) -> Part<'a> {
        Some(Page::screen(self, P::Setup::of(setup)?, room)?.map(Envelope::new))
    }

    fn panel<'a>(&'a self, setup: &'a Setup) -> Part<'a> {
        Some(Page::panel(self, P::Setup::of(setup)?)?.map(Envelope::new))
    }

    fn inspector<'a>(&'a self, setup: &'a Setup, art: &'a Art) -> Part<'a> {
        Some(Page::inspector(self, P::Setup::of(setup)?, art)?.map(Envelope::new))
    }

    fn tabs(&self) -> Vec<(String, Envelope)> {
        Page::tabs(self).into_iter().map(|(name, turn)| (name, Envelope::new(turn))).collect()
    }

    fn press(&self, press: Press, setup: &Setup) -> Option<Envelope> {
        Page::press(self, press, P::Setup::of(setup)?).map(Envelope::new)
    }

    fn summary(&self) -> Option<String> {
        Page::summary(self)
    }

    fn job(&mut self, project: Job, in_sight: bool) -> Job {
        Page::job(self, project, in_sight)
    }

    fn meters(&self) -> Option<&[Meter]> {
        Page::meters(self)
    }

    fn in_place_of_send(&self) -> Option<Envelope> {
        Page::in_place_of_send(self).map(Envelope::new)
    }

    fn welcome(&mut self, setup: &Setup) -> Option<Id> {
        Page::welcome(self, P::Setup::of(setup)?)
    }

    fn exports(&self) -> Vec<Export> {
        Page::exports(self)
    }

    fn users(&self, setup: &Setup, art: &Art, item: Item) -> Vec<String> {
        P::Setup::of(setup).map(|setup| Page::users(self, setup, art, item)).unwrap_or_default()
    }

    fn new_font(&self) -> Option<FontOrder> {
        Page::new_font(self)
    }

    fn weigh_font(&self, setup: &Setup, font: &Font, glyph: Option<&Bitmap>) -> Vec<Meter> {
        P::Setup::of(setup).map(|setup| Page::weigh_font(self, setup, font, glyph)).unwrap_or_default()
    }

    fn needs_line(&self) -> bool {
        Page::needs_line(self)
    }

    fn note_sent(&mut self, delivered: bool) {
        Page::note_sent(self, delivered);
    }

    fn reset(&mut self) {
        Page::reset(self);
    }

    fn stop(&mut self) {
        Page::stop(self);
    }
}
