//! The strip as the project describes it, and the registers of the one that is connected.

use std::collections::BTreeMap;

use futures::future::BoxFuture;
use iced::widget::{Column, column, row, space, text};
use iced::{Center, Element};

use super::{Message as Outer, changed};
use crate::devices::jacdac::power::Darkness;
use crate::devices::jacdac::protocol::{DeviceId, LightType, Register, Service};
use crate::devices::jacdac::{MAX_PIXELS, Session, Setup, Shape};
use crate::devices::{Error, Named};
use crate::link::Link;
use crate::ui::icons::Icon;
use crate::ui::talk::errands::{self, Errands};
use crate::ui::theme::{self, Emphasis, NEAR};
use crate::ui::widgets::{action, checked, dim, group, labelled, level, number, page_title, remark, segments, switch};
use crate::ui::work::{capitalised, sentence};

type Values = BTreeMap<Register, u16>;

#[derive(Debug, Clone)]
pub struct Reading {
    id: DeviceId,
    service: Service,
    values: Values,
}

impl Reading {
    /// What its owner would not expect of it.
    fn caveats(&self) -> impl Iterator<Item = String> {
        let ring = "This has the LED service and runs no programs: what moves plays only while Lightloom sends it.";
        let darkness = Darkness::of(&self.values).map(|darkness| match (darkness, self.service) {
            (Darkness::Off, Service::Strip) => "It is dark, and going dark stops a strip's program.".to_owned(),
            (Darkness::Off, Service::Led) => "It is dark.".to_owned(),
            _ => sentence(darkness),
        });
        (self.service == Service::Led).then(|| ring.to_owned()).into_iter().chain(darkness)
    }
}

/// Reads all registers of a strip, after changing one if that is asked for.
#[derive(Debug, Clone)]
pub struct Errand(pub Option<DeviceId>, pub Option<(Register, u16)>);

impl errands::Errand for Errand {
    type Answer = Reading;

    fn run(self, link: &mut Link) -> BoxFuture<'_, Result<Self::Answer, Error>> {
        Box::pin(async move {
            let mut session = Session::greet(link, self.0).await?;
            if let Some((register, value)) = self.1 {
                session.change(register, value).await?;
            }
            Ok(Reading { id: session.id(), service: session.service(), values: session.registers().await? })
        })
    }

    fn outdates(&self, waiting: &Self) -> bool {
        self.1.map(|(register, _)| register) == waiting.1.map(|(register, _)| register)
    }
}

/// A value to write.
#[derive(Debug, Clone)]
pub struct Message(Register, u16);

#[derive(Default)]
pub struct State {
    read: Option<Reading>,
    typed: Values,
}

impl State {
    pub fn take(&mut self, read: Reading, more_to_come: bool) {
        self.read = Some(read);
        self.typed.retain(|_, _| more_to_come);
    }

    pub fn update(&mut self, Message(register, value): Message) -> Errand {
        self.typed.insert(register, value);
        Errand(self.read.as_ref().map(|read| read.id), Some((register, value)))
    }

    pub fn view<'a>(&'a self, setup: &'a Setup, errands: &'a Errands<Errand>) -> Column<'a, Outer> {
        let read = Outer::Errands(errands::Message::Run(Errand(setup.strip, None)));
        let registers = self.read.as_ref().map(|read @ Reading { id, service, values }| {
            let adopt = changed(setup, "Strip", |setup| {
                setup.pixels =
                    values.get(&Register::Pixels).map_or(setup.pixels, |&pixels| pixels.clamp(1, MAX_PIXELS));
                (setup.intensity, setup.max_power) =
                    (values.get(&Register::Intensity).map(|&it| it as u8), values.get(&Register::MaxPower).copied());
            });
            let rows =
                Register::ALL.iter().map(|&register| self.register(*service, register, values.get(&register).copied()));
            let caveats = read.caveats().map(|words| remark(Icon::TriangleAlert, theme::tones().accent, words));
            group(
                "Registers",
                action(None, "Copy to the project", Emphasis::Normal, Some(adopt)),
                column![labelled("id", text(id.to_string()))].extend(rows).extend(caveats),
            )
        });
        column![
            group("In the project", space(), described(setup)),
            page_title(
                "The connected strip",
                "What is changed here goes to it at once.",
                action(None, if self.read.is_some() { "Read again" } else { "Connect" }, Emphasis::Normal, Some(read))
            ),
            errands.view(None).map(Outer::Errands),
            registers,
        ]
    }

    fn register<'a>(&self, service: Service, register: Register, read: Option<u16>) -> Element<'a, Outer> {
        let write = move |value| Outer::Registers(Message(register, value));
        let control = match (register, read.map(|read| self.typed.get(&register).copied().unwrap_or(read))) {
            (_, None) => dim("This strip has none.").into(),
            (_, Some(value)) if service.set(register).is_none() => text(register.tell(value)).into(),
            (Register::Intensity, Some(value)) => level(0..=u8::MAX, value as u8, move |value| write(value.into())),
            (Register::LightType, Some(value)) => {
                segments(LightType::ALL, LightType::from_code(value as u8), |kind| write(kind.code().into()))
            }
            (_, Some(value)) => number(register.label(), value, 0..=register.most(), write).into(),
        };
        labelled(capitalised(register.label()), control)
    }
}

fn described(setup: &Setup) -> Column<'_, Outer> {
    let shaped = move |shape| changed(setup, "Shape", |setup| setup.shape = shape);
    let square = Shape::Matrix { columns: setup.length().isqrt(), serpentine: false };
    let (name, matrix) = match setup.shape {
        Shape::Strip => ("Strip", None),
        Shape::Ring => ("Ring", None),
        Shape::Matrix { columns, serpentine } => {
            let columns_field = number("Columns", columns, 1..=MAX_PIXELS, move |columns| {
                shaped(Shape::Matrix { columns, serpentine })
            });
            let wiring = switch(
                "Every second row runs back",
                serpentine,
                Some(shaped(Shape::Matrix { columns, serpentine: !serpentine })),
            );
            ("Matrix", Some(labelled("Columns", row![columns_field, wiring].spacing(NEAR).align_y(Center))))
        }
    };
    let shape = move |chosen| match chosen {
        "Strip" => shaped(Shape::Strip),
        "Ring" => shaped(Shape::Ring),
        _ => shaped(if name == chosen { setup.shape } else { square }),
    };
    let optional = |is_set: bool, toggle: Outer, control: Option<Element<'static, Outer>>| {
        row![switch("", is_set, Some(toggle)), control.unwrap_or_else(|| dim("As the strip has it").into())]
            .spacing(NEAR)
            .align_y(Center)
            .height(crate::ui::theme::CONTROL)
    };
    let (own, other) = (setup.clone(), setup.clone());
    let intensity = setup.intensity.map(|value| {
        level(0..=u8::MAX, value, move |value| changed(&own, "Intensity", |setup| setup.intensity = Some(value)))
    });
    let limit = setup.max_power.map(|value| {
        let limit = number("Power limit", value, 0..=u16::MAX, move |value| {
            changed(&other, "Power limit", |setup| setup.max_power = Some(value))
        });
        row![limit, dim("mA")].spacing(NEAR).align_y(Center).into()
    });
    let id = checked("Strip id", setup.strip.map(String::from).unwrap_or_default(), move |text| {
        let id = if text.trim().is_empty() { None } else { Some(text.trim().parse().map_err(sentence)?) };
        Ok(changed(setup, "Strip id", |setup| setup.strip = id))
    });
    column![
        labelled(
            "Pixels",
            number("Pixels", setup.pixels, 1..=MAX_PIXELS, move |pixels| changed(setup, "Pixels", |setup| setup
                .pixels =
                pixels))
        ),
        labelled("Shape", segments(&["Strip", "Ring", "Matrix"], name, shape)),
        matrix,
        labelled(
            "Intensity",
            optional(
                intensity.is_some(),
                changed(setup, "Intensity", |it| it.intensity = it.intensity.xor(Some(128))),
                intensity
            )
        ),
        labelled(
            "Power limit",
            optional(
                limit.is_some(),
                changed(setup, "Power limit", |it| it.max_power = it.max_power.xor(Some(500))),
                limit
            )
        ),
        labelled("Id", id.placeholder("Needed only on a bus with several strips")),
    ]
}
