//! The protocol against the examples in the SLCP specification.

use super::*;
use crate::link::unhex;

fn bytes(example: &str) -> Vec<u8> {
    unhex(&example.replace('-', "")).unwrap()
}

fn name(text: &str) -> AppName {
    AppName::truncated(text)
}

#[test]
fn requests_are_the_specifications_examples() {
    let white = Colour::new([15; 3]);
    let steps = [0, 1].map(|frame| Step { frame: Slot(frame), time: Tenths(3.try_into().unwrap()) });
    let text = Text {
        text: "Hello".to_owned().try_into().unwrap(),
        colour: Colour::new([7, 8, 9]),
        speed: TextSpeed::Slow,
        looped: true,
    };
    let light = NativeApp::Light { mode: LightMode::Multicolour, hundredths_a_step: 0x30, inverted_back_light: false };
    let hover = NativeApp::Sensor {
        trigger: Trigger::Proximity,
        threshold: Percent::new(50),
        matrix: white,
        back_light: white,
    };
    let examples = [
        ("43-03-00-0F-0F-0F", Request::SetLed(Led::new(3, 0).unwrap(), white)),
        ("4B-0F-0F-0F", Request::SetSuperLed(white)),
        ("6C-02", Request::Read(Shelf::L8ies, Slot(2))),
        ("6E-02", Request::ShowL8y(Slot(2))),
        ("6F-02", Request::Delete(Shelf::L8ies, Slot(2))),
        ("72-02", Request::Read(Shelf::Frames, Slot(2))),
        ("77-02-00-03-01-03", Request::Store(Item::Animation(steps.to_vec().try_into().unwrap()))),
        ("79-02", Request::Read(Shelf::Animations, Slot(2))),
        ("7B-02", Request::Delete(Shelf::Animations, Slot(2))),
        ("7C-03-01", Request::Play { animation: Slot(3), looped: true }),
        ("7F-6D-43", Request::Character(Character::new('m', ShiftDirection::Right, 3).unwrap())),
        ("80-02", Request::SetOrientation(Orientation::Down)),
        ("83-01-02-07-08-09-48-65-6C-6C-6F", Request::Text(text)),
        ("98-03", Request::Delete(Shelf::Apps, Slot(3))),
        (
            "99-08-77-68-61-74-73-61-70-70-00-04",
            Request::Notify { app: name("whatsapp"), event: Event::Added, category: Category::Social },
        ),
        ("99-00-02-01", Request::Notify { app: name(""), event: Event::Removed, category: Category::IncomingCall }),
        ("81-00-0F-00-00", Request::RunApp(NativeApp::Dice(Colour::new([0, 0, 15])))),
        ("81-01", Request::RunApp(NativeApp::Party)),
        ("81-02-01-30-00", Request::RunApp(light)),
        ("81-03-0F-0F-0F-0F-0F-0F-32-00", Request::RunApp(hover)),
    ];
    for (example, request) in examples {
        assert_eq!(request.payload(), bytes(example), "{request:?}");
        assert_eq!(Request::decode(&bytes(example)), Some(request));
    }
}

#[test]
fn responses_are_the_specifications_examples() {
    let level = |raw, percent, unasked| Level { raw, percent: Percent::new(percent), unasked };
    let motion = Motion {
        axes: [2, 0, -19],
        face_up: true,
        orientation: Some(Orientation::Right),
        tapped: true,
        shaking: false,
    };
    let readings = [
        ("47-10-68-64", Reading::Battery(Battery { millivolts: 4200, percent: Percent::new(100) })),
        ("49-01-2B", Reading::Temperature(299)),
        ("4D-02-00-2D-02-05-01-00", Reading::Motion(motion)),
        ("51-41-CC-19-00", Reading::Ambient(level(16844, 25, false))),
        ("53-73-2A-63-01", Reading::Proximity(level(29482, 99, true))),
        ("63-01", Reading::Button(true)),
        ("65-02-B8", Reading::Noise(696)),
        ("67-13-EC", Reading::UsbVoltage(5100)),
        ("69-00-2B", Reading::ProcessorTemperature(43)),
        ("76-0C", Reading::Charging(Some(Charging::Complete))),
        ("8B-01", Reading::Orientation(Some(Orientation::Up))),
    ];
    let others = [
        ("6B-08", Response::Stored(Shelf::L8ies, Slot(8))),
        ("71-01", Response::Stored(Shelf::Frames, Slot(1))),
        ("78-0C", Response::Stored(Shelf::Animations, Slot(12))),
        ("8D-0A", Response::Count(Shelf::L8ies, 10)),
        ("8F-02", Response::Count(Shelf::Animations, 2)),
        ("91-02", Response::Count(Shelf::Frames, 2)),
        // The specification's text reads this as twelve.
        ("96-0B", Response::Count(Shelf::Apps, 11)),
    ];
    for (example, response) in
        readings.map(|(example, reading)| (example, Response::Reading(reading))).into_iter().chain(others)
    {
        assert_eq!(response.payload(), bytes(example), "{response:?}");
        assert_eq!(Response::decode(&bytes(example)), Some(response));
    }
    assert_eq!(motion.gravity().map(|g| (g * 10.0).round() as i32), [1, 0, -9]);
}

#[test]
fn versions_are_written_as_the_maker_writes_them() {
    let Some(Response::Reading(Reading::Versions(versions))) =
        Response::decode(&bytes("61-01-08-2B-01-0F-01-07-05-02"))
    else {
        panic!()
    };
    assert_eq!(versions.parts().map(|(_, version)| version), ["1.08.43", "1.15", "1.07", "5.02"]);
}

#[test]
fn an_apps_colour_goes_as_rgb_and_comes_back_as_bgr() {
    let app =
        Item::App(App { name: name("a"), icon: Matrix::default(), back_light: Colour::new([1, 2, 3]), enabled: true });
    assert!(Request::Store(app.clone()).payload().ends_with(&[1, 2, 3, 1]));
    assert!(Response::Item(app).payload().ends_with(&[3, 2, 1, 1]));
}

#[test]
fn matrix_off_and_enable_need_the_byte_that_the_specification_omits() {
    assert_eq!([Request::decode(&[0x45]), Request::decode(&[0x97, 2])], [None, None]);
    assert_eq!(Request::decode(&[0x97, 2, 1]), Some(Request::EnableApp(Slot(2), true)));
}

#[test]
fn frames_are_found_among_noise_and_in_pieces() {
    let mut damaged = Request::Count(Shelf::Apps).frame();
    damaged[3] ^= 1;
    let stream =
        [&[0x00, 0xAA, 0xAA][..], &damaged, &bytes("AA-55-01-01-07"), &[0x55], &Request::StopApp.frame()].concat();
    let mut decoder = Decoder::default();
    let mut found = Vec::new();
    for byte in stream {
        decoder.push(&[byte]);
        found.extend(decoder.next_payload());
    }
    assert_eq!(found, [[0x01], [0x82]]);
}

#[test]
fn a_long_name_is_cut_between_characters() {
    assert_eq!(name(&format!("a{}", "é".repeat(20))).to_string(), format!("a{}", "é".repeat(15)));
}
