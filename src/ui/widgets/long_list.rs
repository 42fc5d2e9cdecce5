//! A scrolling list of which only the rows in sight are made, however many there are.

use std::ops::Range;

use iced::advanced::widget::{Operation, Tree};
use iced::advanced::{Clipboard, Layout, Shell, Widget, layout};
use iced::widget::{container, keyed_column, space};
use iced::{Element, Event, Fill, Length, Padding, Rectangle, Renderer, Size, Theme, mouse};

use super::reveal::Chosen;
use super::scrolling;

/// How many rows are made beyond each end of those in sight.
const SPARE: usize = 3;
/// How many are made before it is known which are in sight.
const AT_FIRST: usize = 20;

struct Rows<'a, M> {
    count: usize,
    height: f32,
    chosen: Option<usize>,
    make: Box<dyn Fn(usize) -> Element<'a, M> + 'a>,
    content: Element<'a, M>,
    made: Option<Range<usize>>,
}

#[derive(Default)]
struct State {
    wanted: Option<Range<usize>>,
    chosen: Chosen,
}

/// `make` gives a row of just that `height`.
pub fn long_list<'a, M: 'a>(
    count: usize,
    height: f32,
    chosen: Option<usize>,
    make: impl Fn(usize) -> Element<'a, M> + 'a,
) -> Element<'a, M> {
    let rows = Rows { count, height, chosen, make: Box::new(make), content: space().into(), made: None };
    scrolling(Element::new(rows)).into()
}

impl<'a, M: 'a> Widget<M, Theme, Renderer> for Rows<'a, M> {
    forward!(state(State), draw, mouse_interaction, overlay(M));

    fn size(&self) -> Size<Length> {
        Size::new(Fill, Length::Shrink)
    }

    fn diff(&self, _: &mut Tree) {}

    fn layout(&mut self, tree: &mut Tree, renderer: &Renderer, limits: &layout::Limits) -> layout::Node {
        let wanted = tree.state.downcast_ref::<State>().wanted.clone().unwrap_or(0..AT_FIRST);
        let wanted = wanted.start.min(self.count)..wanted.end.min(self.count);
        if self.made.replace(wanted.clone()) != Some(wanted.clone()) {
            let unmade = Padding::ZERO
                .top(wanted.start as f32 * self.height)
                .bottom((self.count - wanted.end) as f32 * self.height);
            let rows = keyed_column(wanted.map(|index| (index, (self.make)(index)))).width(Fill);
            self.content = container(rows).padding(unmade).into();
            tree.children[0].diff(&self.content);
        }
        self.content.as_widget_mut().layout(&mut tree.children[0], renderer, limits)
    }

    fn operate(&mut self, tree: &mut Tree, layout: Layout<'_>, renderer: &Renderer, operation: &mut dyn Operation) {
        let all = layout.bounds();
        let row = |index| (index, Rectangle { y: all.y + index as f32 * self.height, height: self.height, ..all });
        tree.state.downcast_mut::<State>().chosen.offer(self.chosen.map(row), operation);
        self.content.as_widget_mut().operate(&mut tree.children[0], layout, renderer, operation);
    }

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
        let content = self.content.as_widget_mut();
        content.update(&mut tree.children[0], event, layout, cursor, renderer, clipboard, shell, viewport);
        let row_at = |y: f32| ((y - layout.bounds().y) / self.height) as usize;
        let wanted =
            row_at(viewport.y).saturating_sub(SPARE)..row_at(viewport.y + viewport.height).saturating_add(1 + SPARE);
        if tree.state.downcast_mut::<State>().wanted.replace(wanted.clone()) != Some(wanted) {
            shell.invalidate_layout();
            shell.request_redraw();
        }
    }
}
