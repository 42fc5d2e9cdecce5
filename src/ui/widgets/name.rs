//! A name on one line. One that does not fit is shortened so that it can still be told from its neighbours.

use std::rc::Rc;

use iced::advanced::text::{self, Paragraph as _};
use iced::advanced::widget::Tree;
use iced::advanced::{Layout, Widget, layout};
use iced::widget::{container, space};
use iced::{Color, Element, Length, Renderer, Size, Theme, alignment};

use super::tip;
use crate::ui::theme;

type Paragraph = <Renderer as text::Renderer>::Paragraph;

/// No line has room for more characters than this.
const LONGEST: usize = 160;
const SHORTEST: usize = 3;

/// The names in one list.
#[derive(Clone, Default, PartialEq)]
pub struct Names(Rc<[String]>);

impl Names {
    pub fn of(names: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        Self(names.into_iter().map(|name| on_one_line(name.as_ref())).collect())
    }

    pub fn all(&self) -> &[String] {
        &self.0
    }

    pub fn label<'a, M: 'a>(&self, whole: impl AsRef<str>) -> Name<'a, M> {
        let whole = on_one_line(whole.as_ref());
        Name { whole, among: self.clone(), colour: None, width: Length::Fill, tipped: true, content: space().into() }
    }

    /// A name cut to so many characters: in its middle, or else around where it first differs from its likes.
    pub fn shortened(&self, whole: &str, most: usize) -> String {
        let name: Vec<char> = on_one_line(whole).chars().collect();
        let most = most.max(SHORTEST);
        if name.len() <= most {
            return name.into_iter().collect();
        }
        let tail = (most - 1) * 2 / 5;
        let head = most - 1 - tail;
        let (start, end): (String, String) =
            (name[..head].iter().collect(), name[name.len() - tail..].iter().collect());
        let likes = self.0.iter().filter(|other| other.starts_with(&start) && other.ends_with(&end));
        let shared = |other: &String| other.chars().zip(&name).take_while(|(theirs, ours)| theirs == *ours).count();
        let differs_at = likes.filter(|other| !other.chars().eq(name.iter().copied())).map(shared).max();
        let Some(differs_at) = differs_at else { return format!("{start}…{end}") };
        let head = (most - 2) / 3;
        let room = most - 2 - head;
        let from = differs_at.saturating_sub(room / 2).min(name.len() - room - 1).max(head);
        let rest = &name[from..];
        let (rest, more) = if rest.len() > room + 1 { (&rest[..room], Some('…')) } else { (rest, None) };
        name[..head]
            .iter()
            .copied()
            .chain((from > head).then_some('…'))
            .chain(rest.iter().copied())
            .chain(more)
            .collect()
    }
}

fn on_one_line(name: &str) -> String {
    name.replace(char::is_control, " ")
}

/// A name that has no neighbours, cut to so many characters.
pub fn shortened(name: &str, most: usize) -> String {
    Names::default().shortened(name, most)
}

pub fn name<'a, M: 'a>(whole: impl AsRef<str>) -> Name<'a, M> {
    Names::default().label(whole)
}

pub(super) fn width_of(words: &str, size: u32) -> f32 {
    let text = text::Text {
        content: words,
        bounds: Size::INFINITE,
        size: size.into(),
        line_height: text::LineHeight::default(),
        font: theme::REGULAR,
        align_x: text::Alignment::Default,
        align_y: alignment::Vertical::Top,
        shaping: text::Shaping::default(),
        wrapping: text::Wrapping::None,
    };
    Paragraph::with_text(text).min_width()
}

pub struct Name<'a, M> {
    whole: String,
    among: Names,
    colour: Option<Color>,
    width: Length,
    tipped: bool,
    content: Element<'a, M>,
}

impl<M> Name<'_, M> {
    pub fn color(self, colour: Color) -> Self {
        Self { colour: Some(colour), ..self }
    }

    pub fn width(self, width: impl Into<Length>) -> Self {
        Self { width: width.into(), ..self }
    }

    /// For one inside something that tells the whole name by itself.
    pub fn untipped(self) -> Self {
        Self { tipped: false, ..self }
    }

    fn fitted(&self, room: f32) -> String {
        let fits = |words: &str| width_of(words, theme::TEXT_SIZE) <= room;
        let length = self.whole.chars().count();
        if length <= LONGEST && fits(&self.whole) {
            return self.whole.clone();
        }
        let lengths: Vec<usize> = (SHORTEST..length.min(LONGEST)).collect();
        let fitting = lengths.partition_point(|&most| fits(&self.among.shortened(&self.whole, most)));
        self.among.shortened(&self.whole, SHORTEST + fitting.saturating_sub(1))
    }
}

#[derive(Default)]
struct State {
    of: (String, f32, Names),
    shown: String,
}

impl<'a, M: 'a> Widget<M, Theme, Renderer> for Name<'a, M> {
    forward!(state(State), operate, update(M), draw, mouse_interaction, overlay(M));

    fn size(&self) -> Size<Length> {
        Size::new(self.width, Length::Shrink)
    }

    fn diff(&self, _: &mut Tree) {}

    fn layout(&mut self, tree: &mut Tree, renderer: &Renderer, limits: &layout::Limits) -> layout::Node {
        let (State { of, shown }, room) = (tree.state.downcast_mut(), limits.width(self.width).max().width);
        if (&of.0, of.1) != (&self.whole, room) || (*shown != self.whole && of.2 != self.among) {
            (*of, *shown) = ((self.whole.clone(), room, self.among.clone()), self.fitted(room));
        }
        let words = iced::widget::text(shown.clone()).color_maybe(self.colour).wrapping(text::Wrapping::None);
        let line = container(words).width(self.width).clip(true);
        self.content = if self.tipped && *shown != self.whole { tip(line, self.whole.clone()) } else { line.into() };
        tree.children[0].diff(&self.content);
        self.content.as_widget_mut().layout(&mut tree.children[0], renderer, limits)
    }
}

impl<'a, M: 'a> From<Name<'a, M>> for Element<'a, M> {
    fn from(name: Name<'a, M>) -> Self {
        Self::new(name)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cut<const N: usize>(names: [&str; N], most: usize) -> [String; N] {
        names.map(|name| Names::of(names).shortened(name, most))
    }

    #[test]
    fn a_name_keeps_its_end() {
        assert_eq!(
            cut(["Walking to the left 1", "Walking to the left 2", "Sun"], 12),
            ["Walking…ft 1", "Walking…ft 2", "Sun"]
        );
    }

    #[test]
    fn names_that_differ_in_the_middle_show_where() {
        let names = ["Dashboard with speed in large digits", "Dashboard with pulse in large digits"];
        assert_eq!(cut(names, 16), ["Dash…with speed…", "Dash…with pulse…"]);
    }

    #[test]
    fn names_that_differ_in_one_letter_stay_apart_wherever_that_is() {
        for (most, at) in (5..30).flat_map(|most| (0..30).map(move |at| (most, at))) {
            let names =
                ['1', '2'].map(|odd| (0..30).map(|index| if index == at { odd } else { 'é' }).collect::<String>());
            let [one, other] = cut([&names[0], &names[1]], most);
            assert!(one != other && one.chars().count() <= most, "{one} and {other}, of {most} letters");
        }
    }
}
