//! The root of the window. It passes on the keys and what happens to the window itself, and keeps input in order:
//! no key counts during a drag, and nothing acts on a view that earlier input has put out of date.

use std::collections::VecDeque;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use iced::advanced::widget::{Operation, Tree};
use iced::advanced::{Clipboard, Layout, Shell, Widget};
use iced::keyboard::key::Named;
use iced::keyboard::{self, Key, Modifiers};
use iced::{Element, Event, Rectangle, Renderer, Size, Theme, mouse, window};

use super::field::{Leave, Leaving};
use super::keyboard::{Holder, Keyboard};
use super::reveal::reveal;
use crate::ui::keys::Press;

#[derive(Debug, Clone)]
pub enum Input {
    Key {
        press: Press,
        typing: bool,
    },
    Modifiers(Modifiers),
    /// Whether the space bar is down.
    Space(bool),
    /// A mouse button went down, wherever.
    Clicked(iced::Point),
    Resized(Size),
    /// Whether a file is being held over the window.
    Hovering(bool),
    Dropped(PathBuf),
    CloseRequested,
    /// The window may have been minimised, or have come back. iced has no event for either.
    MayHaveMoved,
    Alarm(Instant),
}

pub struct Inputs<'a, M> {
    content: Element<'a, M>,
    on_input: fn(Input) -> M,
    keyboard: &'a Keyboard,
    /// When to send [`Input::Alarm`]. Without one, nothing wakes the window.
    alarm: Option<Instant>,
    /// Whether what moves by itself stands still.
    frozen: bool,
    age: Age,
}

/// What has happened since the view was made.
#[derive(Clone, Copy, PartialEq)]
enum Age {
    New,
    /// The last input was a letter for a field, which takes more of them as it is.
    Typing,
    Used,
    /// A field has given its value, which the other controls know nothing of.
    Outdated,
}

#[derive(Default)]
struct State {
    granted: Keyboard,
    size: Size,
    /// While the window lacks the focus: when it was last asked whether it is minimised.
    asked: Option<Instant>,
    /// The mouse button that is down.
    held: Option<mouse::Button>,
    /// For the next view.
    waiting: VecDeque<(Event, mouse::Cursor)>,
}

/// All that it takes to pass an event to the content.
struct Passage<'a, 'b, M> {
    tree: &'a mut Tree,
    layout: Layout<'a>,
    renderer: &'a Renderer,
    clipboard: &'a mut dyn Clipboard,
    shell: &'a mut Shell<'b, M>,
    viewport: &'a Rectangle,
}

impl<'a, M> Inputs<'a, M> {
    pub fn new(
        content: Element<'a, M>,
        on_input: fn(Input) -> M,
        keyboard: &'a Keyboard,
        alarm: Option<Instant>,
    ) -> Self {
        Self { content, on_input, keyboard, alarm, frozen: false, age: Age::New }
    }

    pub fn frozen(self, frozen: bool) -> Self {
        Self { frozen, ..self }
    }

    fn search(&mut self, way: &mut Passage<'_, '_, M>, operation: &mut dyn Operation) {
        self.content.as_widget_mut().operate(way.tree, way.layout, way.renderer, operation);
    }

    /// Tells whether the event was captured, and whether it led to any message.
    fn pass(&mut self, way: &mut Passage<'_, '_, M>, event: &Event, cursor: mouse::Cursor) -> (bool, bool) {
        let mut messages = Vec::new();
        let mut shell = Shell::new(&mut messages);
        let content = self.content.as_widget_mut();
        content.update(way.tree, event, way.layout, cursor, way.renderer, way.clipboard, &mut shell, way.viewport);
        let outcome = (shell.is_event_captured(), !shell.is_empty());
        if self.frozen {
            Shell::replace_redraw_request(&mut shell, window::RedrawRequest::Wait);
        }
        way.shell.merge(shell, std::convert::identity);
        outcome
    }

    /// A key may be meant for a field that the messages before it are about to make.
    fn holds_back(&self, event: &Event, shell: &Shell<'_, M>) -> bool {
        match self.age {
            Age::New | Age::Typing => false,
            Age::Used => {
                matches!(event, Event::Keyboard(keyboard::Event::KeyPressed { repeat: false, .. })) && !shell.is_empty()
            }
            Age::Outdated => true,
        }
    }

    fn take(&mut self, state: &mut State, way: &mut Passage<'_, '_, M>, event: &Event, cursor: mouse::Cursor) {
        if !state.admits(event) {
            return;
        }
        if let Some(leaving) = leaving(event) {
            let mut leave = Leave { leaving, found: false };
            self.search(way, &mut leave);
            let nudge = Event::Window(window::Event::RedrawRequested(Instant::now()));
            match if leave.found { self.pass(way, &nudge, cursor) } else { (false, false) } {
                (true, _) if leaving != Leaving::Window => return,
                (_, true) => {
                    self.age = Age::Outdated;
                    return state.waiting.push_front((event.clone(), cursor));
                }
                _ => {}
            }
        }
        let mut holder = Holder::default();
        if let Event::Keyboard(keyboard::Event::KeyPressed { .. }) = event {
            self.search(way, &mut holder);
        }
        if matches!(event, Event::Keyboard(keyboard::Event::KeyPressed { .. }) | Event::Mouse(_)) {
            self.age = if holder.typing && leaving(event).is_none() { Age::Typing } else { Age::Used };
        }
        let inputs = self.inputs(event, cursor, holder.typing, way.shell);
        // A control with the keys has the first call on one.
        let taken = holder.on_control && self.pass(way, event, cursor).0;
        inputs.into_iter().filter(|_| !taken).for_each(|input| way.shell.publish((self.on_input)(input)));
        if !holder.on_control {
            self.pass(way, event, cursor);
        }
    }

    fn inputs(&self, event: &Event, cursor: mouse::Cursor, typing: bool, shell: &mut Shell<'_, M>) -> Vec<Input> {
        use keyboard::Event::{KeyPressed, KeyReleased, ModifiersChanged};
        match event {
            Event::Keyboard(KeyPressed { key: Key::Named(Named::Space), repeat, .. }) => {
                Vec::from_iter((!typing && !repeat).then_some(Input::Space(true)))
            }
            Event::Keyboard(KeyPressed { key, modified_key, physical_key, modifiers, .. }) => {
                vec![Input::Key { press: Press::new(key, modified_key, *physical_key, *modifiers), typing }]
            }
            Event::Keyboard(KeyReleased { key: Key::Named(Named::Space), .. }) => vec![Input::Space(false)],
            Event::Keyboard(ModifiersChanged(modifiers)) => vec![Input::Modifiers(*modifiers)],
            Event::Mouse(mouse::Event::ButtonPressed(_)) => vec![Input::Clicked(cursor.position().unwrap_or_default())],
            Event::Window(window::Event::Unfocused) => vec![Input::Space(false), Input::Modifiers(Modifiers::empty())],
            Event::Window(window::Event::Opened { size, .. } | window::Event::Resized(size)) => {
                vec![Input::Resized(*size)]
            }
            Event::Window(window::Event::FileHovered(_)) => vec![Input::Hovering(true)],
            Event::Window(window::Event::FilesHoveredLeft) => vec![Input::Hovering(false)],
            Event::Window(window::Event::FileDropped(path)) => {
                vec![Input::Hovering(false), Input::Dropped(path.clone())]
            }
            Event::Window(window::Event::CloseRequested) => vec![Input::CloseRequested],
            Event::Window(window::Event::RedrawRequested(now)) => {
                self.alarm.filter(|alarm| alarm > now).into_iter().for_each(|alarm| shell.request_redraw_at(alarm));
                Vec::from_iter(self.alarm.filter(|alarm| alarm <= now).map(|_| Input::Alarm(*now)))
            }
            _ => Vec::new(),
        }
    }
}

impl State {
    /// Whether to find out if the window is minimised: when the focus changes, and now and then as it is drawn without.
    fn asks(&mut self, event: &Event) -> bool {
        const INTERVAL: Duration = Duration::from_millis(500);
        self.asked = match event {
            Event::Window(window::Event::Focused) => None,
            Event::Window(window::Event::Unfocused) => Some(Instant::now()),
            Event::Window(window::Event::RedrawRequested(now))
                if self.asked.is_some_and(|asked| *now >= asked + INTERVAL) =>
            {
                Some(*now)
            }
            _ => return false,
        };
        true
    }

    /// While a button is down, no other button counts, and no key but those that steer or cancel a drag.
    fn admits(&mut self, event: &Event) -> bool {
        match event {
            Event::Mouse(mouse::Event::ButtonPressed(button)) => *self.held.get_or_insert(*button) == *button,
            Event::Mouse(mouse::Event::ButtonReleased(button)) => {
                self.held.take_if(|held| held == button);
                self.held.is_none()
            }
            Event::Keyboard(keyboard::Event::KeyPressed { key, .. }) => {
                self.held.is_none() || matches!(key, Key::Named(Named::Escape))
            }
            // The release may go to another window.
            Event::Window(window::Event::Unfocused) => {
                self.held = None;
                true
            }
            _ => true,
        }
    }
}

/// How an event ends the typing in a field, if it does.
fn leaving(event: &Event) -> Option<Leaving> {
    match event {
        Event::Mouse(mouse::Event::ButtonPressed(_)) => Some(Leaving::Pointer),
        Event::Window(window::Event::CloseRequested | window::Event::FileDropped(_)) => Some(Leaving::Window),
        Event::Keyboard(keyboard::Event::KeyPressed { key, physical_key, modifiers, .. }) => {
            let is_command = modifiers.command()
                && !modifiers.alt()
                && key.to_latin(*physical_key).is_some_and(|letter| !"acvxyz".contains(letter.to_ascii_lowercase()));
            (is_command || matches!(key, Key::Named(Named::Enter | Named::Tab | Named::F1))).then_some(Leaving::Key)
        }
        _ => None,
    }
}

impl<M> Widget<M, Theme, Renderer> for Inputs<'_, M> {
    forward!(state(State), size, diff, layout, operate, draw, mouse_interaction, overlay(M));

    fn update(
        &mut self,
        tree: &mut Tree,
        event: &Event,
        layout: Layout<'_>,
        cursor: mouse::Cursor,
        renderer: &Renderer,
        clipboard: &mut dyn Clipboard,
        shell: &mut Shell<'_, M>,
        viewport: &Rectangle,
    ) {
        let state: &mut State = tree.state.downcast_mut();
        let way = &mut Passage { tree: &mut tree.children[0], layout, renderer, clipboard, shell, viewport };
        let is_input = matches!(event, Event::Keyboard(_) | Event::Mouse(_) | Event::InputMethod(_));
        if is_input {
            state.waiting.push_back((event.clone(), cursor));
        }
        if self.age == Age::New {
            let keyboard = self.keyboard;
            let moved = std::mem::replace(&mut state.granted, keyboard.clone()) != *keyboard;
            if moved {
                keyboard.grant(|operation| self.search(way, operation));
            }
            let resized = std::mem::replace(&mut state.size, layout.bounds().size()) != layout.bounds().size();
            reveal(moved, resized, |operation| self.search(way, operation));
        }
        while state.waiting.front().is_some_and(|(event, _)| !self.holds_back(event, way.shell))
            && let Some((event, cursor)) = state.waiting.pop_front()
        {
            self.take(state, way, &event, cursor);
        }
        if self.age == Age::New {
            self.age = Age::Used;
        }
        if !is_input {
            self.take(state, way, event, cursor);
        }
        if state.asks(event) {
            way.shell.publish((self.on_input)(Input::MayHaveMoved));
        }
        if !state.waiting.is_empty() {
            way.shell.request_redraw();
        }
    }
}
