//! A text editor with its lines' numbers, in a pane that scrolls and follows the cursor.

use iced::advanced::text::highlighter::PlainText;
use iced::advanced::widget::{Operation, Tree};
use iced::advanced::{Layout, Widget};
use iced::widget::text::Wrapping;
use iced::widget::text_editor::{Content, TextEditor};
use iced::widget::{column, container, row, stack, text};
use iced::{Color, Element, Fill, Padding, Renderer, Right, Theme};

use super::reveal::Chosen;
use super::scrolling;
use crate::ui::theme::{self, NEAR};

const GUTTER: f32 = 30.0;

/// The number of the line that the cursor is in.
struct Current<'a, M> {
    line: usize,
    content: Element<'a, M>,
}

impl<M> Widget<M, Theme, Renderer> for Current<'_, M> {
    forward!(state(Chosen), size, diff, layout, draw);

    fn operate(&mut self, tree: &mut Tree, layout: Layout<'_>, _: &Renderer, operation: &mut dyn Operation) {
        tree.state.downcast_mut::<Chosen>().offer(Some((self.line, layout.bounds())), operation);
    }
}

pub fn numbered<'a, M: Clone + 'a>(
    editor: TextEditor<'a, PlainText, M>,
    content: &Content,
    height: f32,
) -> Element<'a, M> {
    let (current, margins) = (content.cursor().position.line, Padding::new(NEAR).right(2.0 * NEAR));
    let editor = editor.wrapping(Wrapping::WordOrGlyph).min_height(height - 2.0 * NEAR).style(theme::editor);
    // An unseen copy of each line wraps as that does, and so keeps the next number level with its line.
    let line = |(index, line): (usize, iced::widget::text_editor::Line)| {
        let colour = if index == current { theme::tones().text } else { theme::tones().faint };
        let number =
            Element::from(text(index + 1).color(colour).width(GUTTER - NEAR).align_x(Right).wrapping(Wrapping::None));
        let number = if index == current { Element::new(Current { line: index, content: number }) } else { number };
        let copy = text(line.text.into_owned()).color(Color::TRANSPARENT).wrapping(Wrapping::WordOrGlyph).width(Fill);
        row![number, copy].spacing(NEAR).into()
    };
    let numbers = container(column(content.lines().enumerate().map(line))).padding(margins);
    scrolling(stack![editor.padding(margins.left(NEAR + GUTTER)), numbers]).height(height).into()
}
