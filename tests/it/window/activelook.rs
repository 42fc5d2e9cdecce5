//! The designer for glasses, and the font editor.

use iced::mouse::Button;
use lightloom::art::font::Font;
use lightloom::art::{Point, Rect, Size};
use lightloom::devices::activelook::protocol::Id;
use lightloom::devices::activelook::{Element, Layout, Setup};
use lightloom::{devices, ui};

use super::start;
use crate::support::Home;
use crate::support::window::Window;

pub fn new_glasses() -> (Home, Window) {
    let home = Home::new();
    let mut window = start(&home);
    window.click("ActiveLook glasses");
    (home, window)
}

impl Window {
    pub fn glasses(&self) -> &Setup {
        let devices::Setup::ActiveLook(setup) = &self.app.document().project().devices[0].setup else { panic!() };
        setup
    }

    pub fn layout(&self) -> &Layout {
        &self.glasses().layouts[0]
    }

    pub fn font(&self) -> &Font {
        &self.app.document().project().art.fonts[0]
    }

    /// To a pixel of the glasses' screen.
    pub fn aim_at(&mut self, (x, y): (i32, i32)) -> &mut Self {
        let stage = self.find("Stage");
        self.point_at(stage.position() + iced::Vector::new(x as f32 + 0.5, y as f32 + 0.5) * (stage.width / 304.0))
    }

    pub fn pull(&mut self, from: (i32, i32), to: (i32, i32)) -> &mut Self {
        self.aim_at(from).button(Button::Left, true).aim_at(to).button(Button::Left, false)
    }
}

#[test]
fn a_region_is_moved_snapped_resized_and_nudged_and_esc_cancels() {
    let (_home, mut window) = new_glasses();
    let region = |x, y, width, height| Rect::new(Point::new(x, y), Size::new(width, height));
    assert_eq!(window.pull((240, 50), (243, 65)).layout().region, region(30, 40, 244, 64));
    assert_eq!(window.click("Snap").pull((240, 60), (243, 60)).layout().region, region(33, 40, 244, 64));
    assert_eq!(window.pull((33, 40), (53, 44)).layout().region, region(53, 44, 224, 60));
    assert_eq!(window.layout().value_at, Point::new(36, 4), "the value stays where it was on the screen");
    assert_eq!(window.press("ArrowLeft").press("Shift+ArrowDown").layout().region.at, Point::new(52, 54));
    window.aim_at((240, 80)).button(Button::Left, true).aim_at((200, 150)).press("Escape").button(Button::Left, false);
    assert_eq!(window.enter("Size x", "100").layout().region, region(52, 54, 100, 60));
    window.fill("Try a value", "123456").sees("is cut off");
}

#[test]
fn every_tool_adds_its_element_as_one_step() {
    let (_home, mut window) = new_glasses();
    window.click("Snap");
    for tool in
        ["a text", "an image or animation", "a line", "a polyline", "a rectangle", "a circle", "a point", "a gauge"]
    {
        window.click(&format!("Add {tool}")).pull((200, 50), (220, 70));
    }
    let (from, to) = (Point::new(170, 25), Point::new(190, 45));
    let elements = &window.layout().elements;
    assert!(matches!(
        elements[..],
        [
            Element::Text { .. },
            Element::Image { .. },
            Element::Line { .. },
            Element::Polyline { .. },
            Element::Rectangle { .. },
            Element::Circle { radius: 20, .. },
            Element::Point { .. },
            Element::Gauge { .. }
        ]
    ));
    assert!(elements[2..5].iter().all(|element| element.points() == [from, to]));
    assert_eq!(window.glasses().gauges[0].centre, Point::new(200, 50));
    assert!(window.press("Ctrl+z").glasses().gauges.is_empty());
    window.click("Circle").fill("Radius", "9").click("Filled").click("Later").press("Ctrl+d");
    assert!(matches!(
        window.layout().elements[5..],
        [Element::Point { .. }, Element::Circle { radius: 9, filled: true, .. }, Element::Circle { .. }]
    ));
    assert_eq!(window.press("Delete").layout().elements.len(), 7);
}

#[test]
fn a_layout_is_dragged_onto_a_page_which_is_sent() {
    let (_home, mut window) = new_glasses();
    window.click("Pages tab").click("New page").click("Layouts tab").click("New layout").click("Pages tab");
    let listed = window.find("Layout 2").center();
    window.point_at(listed).button(Button::Left, true).aim_at((150, 197)).button(Button::Left, false);
    assert_eq!(window.glasses().pages[0].layouts[1].at, Some(Point::new(30, 167)));
    window.pull((150, 197), (150, 70)).sees("overlap").press("Ctrl+z").click("Send").sees("Sent 3 items");
}

#[test]
fn a_font_is_made_and_its_glyphs_are_retouched_widened_and_replaced() {
    let (_home, mut window) = new_glasses();
    window.click("Fonts tab").click("New font…").click("Make the font").click("Glyph 7");
    assert_eq!(window.glasses().fonts[0].id, Id(4));
    let (before, middle) = (window.font().clone(), window.find("Canvas").center());
    window.point_at(middle + iced::Vector::new(-90.0, 20.0)).button(Button::Left, true).button(Button::Left, false);
    assert_eq!(
        before.glyphs[&'7'].difference(&window.font().glyphs[&'7']).map(|area| area.size),
        Some(Size::new(1, 1))
    );
    assert_eq!(window.press("Ctrl+z").font(), &before);
    assert_eq!(window.enter("Glyph width", "40").font().glyphs[&'7'].size(), Size::new(40, 48));
    window
        .click("Glyph ;")
        .click("Flag")
        .click("Glyph <")
        .fill("Letter", "ü")
        .click("Put it here")
        .sees("This glyph, bytes");
    assert!(
        [';', '<']
            .iter()
            .all(|slot| !window.font().glyphs[slot].is_clear() && window.font().glyphs[slot].size().height == 48)
    );
}

#[test]
fn the_settings_tab_selects_shows_and_deletes_only_after_asking() {
    let home = Home::new();
    let mut window =
        Window::open(&home.path("data"), Some(home.example("running")), iced::Size::new(ui::SIZE.width, 1200.0));
    window.click("Send").click("Settings tab").sees("Battery 100 %").sees("version 1");
    window.click("Gesture").click("Read again").click("Show").sees("The virtual glasses");
    let glasses = || {
        lightloom::disk::DataFolder::at(home.path("data"))
            .load::<Option<devices::activelook::Emulator>>("virtual/activelook-4.x.ron")
            .unwrap()
            .unwrap()
    };
    window.click("Delete lightloom").click("Cancel");
    assert!(glasses().settings.gesture && glasses().configurations.len() == 1);
    window.click("Delete lightloom").click("Delete");
    assert!(glasses().configurations.is_empty());
}

#[test]
fn only_glasses_that_can_be_renamed_are_offered_a_name() {
    for (firmware, is_offered) in [("Three", true), ("Four", false)] {
        let home = Home::new();
        let project = format!("(version: 1, devices: [(name: \"Glasses\", setup: ActiveLook(firmware: {firmware}))])");
        let size = iced::Size::new(ui::SIZE.width, 1200.0);
        let mut window = Window::open(&home.path("data"), Some(home.write("a.ron", project)), size);
        window.click("Settings tab").sees("Battery 100 %");
        assert_eq!(window.shows("Rename"), is_offered, "{firmware}");
    }
}
