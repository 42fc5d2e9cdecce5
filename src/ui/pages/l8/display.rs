//! Driving the L8's display directly. Nothing here is stored.

use iced::widget::{Column, column, container, mouse_area, row};
use iced::{Center, Element, mouse};

use super::{Errand, Message, Scene, library};
use crate::art::{Bitmap, Point, Rgba};
use crate::devices::Named;
use crate::devices::l8::protocol::{
    BadText, Character, Led, LightMode, Matrix, NativeApp, Percent, Request, ShiftDirection, Text, TextSpeed, Trigger,
};
use crate::ui::icons::Icon;
use crate::ui::theme::{APART, Emphasis, NEAR};
use crate::ui::widgets::{
    action, checked, choice, colour_choice, dim, field, group, labelled, labelled_choice, level, one_character,
    page_title, segments, swatch, switch, warning,
};
use crate::ui::work::sentence;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Native {
    Dice,
    Party,
    Light,
    Sensor,
}

impl std::fmt::Display for Native {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        std::fmt::Debug::fmt(self, f)
    }
}

#[derive(Debug, Clone)]
pub struct Form {
    colour: Rgba,
    back_light: Rgba,
    text: String,
    speed: TextSpeed,
    looped: bool,
    character: char,
    direction: ShiftDirection,
    shift: u8,
    native: Native,
    mode: LightMode,
    step: u8,
    inverted: bool,
    trigger: Trigger,
    threshold: u8,
}

impl Default for Form {
    fn default() -> Self {
        Self {
            colour: Rgba::from_nibbles([15, 8, 0]),
            back_light: Rgba::from_nibbles([0, 4, 15]),
            text: "Hello".to_owned(),
            speed: TextSpeed::Medium,
            looped: true,
            character: 'A',
            direction: ShiftDirection::Left,
            shift: 0,
            native: Native::Dice,
            mode: LightMode::Multicolour,
            step: 20,
            inverted: false,
            trigger: Trigger::Proximity,
            threshold: 50,
        }
    }
}

impl Form {
    fn with(&self, change: impl FnOnce(&mut Self)) -> Message {
        let mut form = self.clone();
        change(&mut form);
        Message::Display(form)
    }

    pub(super) fn view<'a>(&'a self, scene: Scene<'a>) -> Column<'a, Message> {
        let stop = action(Some(Icon::CircleStop), "Stop", Emphasis::Normal, scene.run(Errand::Stop));
        let colours = column![
            labelled(
                "Colour",
                colour_choice("Display colour", self.colour, crate::devices::l8::MODEL.target.depth, |colour| self
                    .with(|form| form.colour = colour))
            ),
            labelled(
                "Back light",
                colour_choice(
                    "Display back light",
                    self.back_light,
                    crate::devices::l8::MODEL.target.depth,
                    |colour| self.with(|form| form.back_light = colour)
                )
            ),
        ];
        let title =
            page_title("Display", "These show on the L8 at once, in the colours chosen here. Nothing is stored.", stop);
        column![
            title,
            colours.spacing(NEAR),
            self.leds(scene),
            self.scrolling_text(scene),
            self.letter(scene),
            self.app(scene)
        ]
    }

    fn leds<'a>(&self, scene: Scene<'a>) -> Element<'a, Message> {
        let screen = scene.remote.status().and_then(|status| status.screen()).cloned().unwrap_or_default().picture();
        let led = |x: u8, y: u8| {
            let set =
                |colour: Rgba| scene.run(Led::new(y, x).map(|led| Errand::Show(Request::SetLed(led, colour.into()))));
            let patch = mouse_area(
                container(swatch(screen.get(Point::new(x.into(), y.into())).on_black(), 16.0, false))
                    .id(format!("LED {x} {y}")),
            );
            match set(self.colour).zip(set(Rgba::BLACK)) {
                Some((on, off)) => {
                    patch.on_press(on).on_right_press(off).interaction(mouse::Interaction::Pointer).into()
                }
                None => patch.into(),
            }
        };
        let grid = column((0..8).map(|y| row((0..8).map(|x| led(x, y))).spacing(2).into())).spacing(2);
        let button = |label, errand| action(None, label, Emphasis::Normal, scene.run(errand));
        let drawings: Vec<_> = scene.art.showable().map(|drawing| (drawing, drawing.name.clone())).collect();
        let drawing = scene.remote.status().map(|_| {
            labelled_choice(drawings, None, |drawing| Message::Run(library::show(drawing)))
                .placeholder("Show a drawing")
        });
        let fill = Errand::Show(Request::SetMatrix(Matrix::of(&Bitmap::filled(Matrix::SIZE, self.colour))));
        let back = |colour: Rgba| Errand::Set(Request::SetSuperLed(colour.into()));
        let controls = column![
            dim("Click an LED to light it; the right button turns it off."),
            row![button("Fill", fill), button("All off", Errand::Show(Request::MatrixOff)), drawing]
                .spacing(NEAR)
                .wrap(),
            row![button("Super LED on", back(self.back_light)), button("Super LED off", back(Rgba::BLACK))]
                .spacing(NEAR)
                .wrap(),
        ];
        let grab = action(Some(Icon::Camera), "Grab into a drawing", Emphasis::Normal, scene.run(Errand::Grab));
        group("LEDs", grab, column![row![grid, controls.spacing(NEAR)].spacing(APART)])
    }

    fn scrolling_text<'a>(&'a self, scene: Scene<'a>) -> Element<'a, Message> {
        let request = self.text.clone().try_into().map(|text| {
            Request::Text(Text { text, colour: self.colour.into(), speed: self.speed, looped: self.looped })
        });
        let options = row![
            segments(TextSpeed::ALL, self.speed, |speed| self.with(|form| form.speed = speed)),
            switch("Loop", self.looped, Some(self.with(|form| form.looped ^= true)))
        ];
        let form = column![
            labelled(
                "Text",
                field("Scrolling text", self.text.as_str(), |text| self.with(|form| form.text = text.to_owned()))
            ),
            labelled("Speed", options.spacing(APART).align_y(Center)),
        ];
        sending(scene, "Scrolling text", "Scroll", request, form)
    }

    fn letter<'a>(&'a self, scene: Scene<'a>) -> Element<'a, Message> {
        let typed = |text: &str| one_character(text).map(|character| self.with(|form| form.character = character));
        let shift = row![
            segments(ShiftDirection::ALL, self.direction, |direction| self.with(|form| form.direction = direction)),
            container(level(0..=Character::MAX_SHIFT, self.shift, |shift| self.with(|form| form.shift = shift)))
                .max_width(160),
        ];
        let form = column![
            labelled("Character", checked("Character", self.character, typed).width(44).eager()),
            labelled("Moved", shift.spacing(APART).align_y(Center))
        ];
        sending(
            scene,
            "One character",
            "Show",
            Character::new(self.character, self.direction, self.shift).map(Request::Character),
            form,
        )
    }

    fn app<'a>(&'a self, scene: Scene<'a>) -> Element<'a, Message> {
        let (app, settings) = match self.native {
            Native::Dice => (NativeApp::Dice(self.colour.into()), column![dim("Shake the L8 to roll.")]),
            Native::Party => (NativeApp::Party, column![dim("The lights follow the music in the room.")]),
            Native::Light => (
                NativeApp::Light { mode: self.mode, hundredths_a_step: self.step, inverted_back_light: self.inverted },
                column![
                    labelled(
                        "Colours",
                        choice(LightMode::ALL, Some(self.mode), |mode| self.with(|form| form.mode = mode))
                    ),
                    labelled("Step, 1/100 s", level(1..=u8::MAX, self.step, |step| self.with(|form| form.step = step))),
                    labelled(
                        "",
                        switch(
                            "Opposite colour at the back",
                            self.inverted,
                            Some(self.with(|form| form.inverted ^= true))
                        )
                    ),
                ],
            ),
            Native::Sensor => (
                NativeApp::Sensor {
                    trigger: self.trigger,
                    threshold: Percent::new(self.threshold),
                    matrix: self.colour.into(),
                    back_light: self.back_light.into(),
                },
                column![
                    labelled(
                        "Lights on",
                        segments(Trigger::ALL, self.trigger, |trigger| self.with(|form| form.trigger = trigger))
                    ),
                    labelled(
                        "Threshold, %",
                        level(0..=100, self.threshold, |threshold| self.with(|form| form.threshold = threshold))
                    ),
                ],
            ),
        };
        let apps = segments(&[Native::Dice, Native::Party, Native::Light, Native::Sensor], self.native, |native| {
            self.with(|form| form.native = native)
        });
        sending(
            scene,
            "The L8's own apps",
            "Run",
            Ok(Request::RunApp(app)),
            column![labelled("App", apps), settings.spacing(NEAR)],
        )
    }
}

fn sending<'a>(
    scene: Scene<'a>,
    title: &'a str,
    verb: &'a str,
    request: Result<Request, BadText>,
    form: Column<'a, Message>,
) -> Element<'a, Message> {
    let flaw = request.as_ref().err().map(|flaw| warning(sentence(flaw)));
    group(
        title,
        action(Some(Icon::Play), verb, Emphasis::Normal, scene.run(request.ok().map(Errand::Show))),
        form.push(flaw),
    )
}
