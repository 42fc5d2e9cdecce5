//! A strip with its firmware's habits: it loses programs that come too fast, repeats ended ones, and dims itself.

use std::time::Duration;

use lightloom::devices::jacdac::protocol::{self, DARK, Register, Rgb, Service};
use lightloom::devices::jacdac::{self, Emulator, Session, language};
use lightloom::devices::{Job, Outcome};
use lightloom::link::Link;
use lightloom::project::Project;
use tokio::time::{Instant, sleep};

use super::{RED, bench, noise, picture, strip, wheel, written};
use crate::support::Home;
use crate::support::bench::{Bench, Fault};

/// The strip goes by the clock only while somebody listens.
async fn listen(link: &mut Link, millis: u64) {
    let until = Instant::now() + Duration::from_millis(millis);
    while link.read(until).await.unwrap().is_some() {}
}

/// Sends, and gives the strip the time to finish.
fn played(bench: &Bench<Emulator>, project: &Project) -> Outcome {
    let outcome = bench.send(project).unwrap();
    bench.talk(None, async |link| listen(link, 1000).await);
    outcome
}

/// The LEDs after some work, at each of 22 moments between two of the strip's own refreshes.
fn at_every_phase(pixels: u16, work: impl AsyncFn(&mut Link)) -> impl Iterator<Item = Vec<Rgb>> {
    (0..22).map(move |phase| {
        let bench = bench(Service::Strip, pixels);
        let job = bench.job(&written("setall #010101 show", 1));
        bench.talk(None, async |link| {
            job.setup.driver().upload(link, &job).await.unwrap();
            sleep(Duration::from_millis(100 + 3 * phase)).await;
            work(link).await;
            listen(link, 400).await;
        });
        bench.line().device.lit()
    })
}

#[test]
fn a_picture_a_loop_and_a_stream_arrive_whole_whenever_they_are_sent() {
    for length in [300, 1500] {
        let still = strip([(noise(0, length), 50)]);
        let streamed = strip([2, 1, 0].map(|seed| (noise(seed, length), 1)));
        for project in [still, wheel(length), streamed] {
            let job = bench(Service::Strip, 1).job(&project);
            let send = async |link: &mut Link| drop(job.setup.driver().upload(link, &job).await.unwrap());
            let wrong = at_every_phase(length as u16, send).filter(|lit| *lit != noise(0, length)).count();
            assert_eq!(wrong, 0, "{length} pixels");
        }
    }
}

#[test]
fn live_pictures_arrive_whole_however_fast_they_come() {
    let project = strip([(noise(0, 300), 50)]);
    let pictures = [2, 1, 0].map(|seed| picture(&noise(seed, 300)));
    let draw = async |link: &mut Link| {
        let mut before = None;
        for picture in &pictures {
            project.devices[0].setup.driver().show(link, picture, before.replace(picture)).await.unwrap();
        }
    };
    assert_eq!(at_every_phase(300, draw).filter(|lit| *lit != noise(0, 300)).count(), 0);
}

#[test]
fn frames_that_a_strip_is_too_slow_for_are_counted() {
    let outcome = played(&bench(Service::Strip, 300), &strip((0..10).map(|seed| (noise(seed, 300), 10))));
    assert!(outcome.warnings.iter().any(|warning| warning.message.contains("of 10 pictures")), "{outcome:?}");
}

/// A program of so many bytes that adds 1 to each pixel's blue.
fn counting(bytes: usize, ending: &str) -> String {
    let text = format!("tmpmode 1 setall #000001 {ending}");
    let length = protocol::encode(&language::parse(&text, "", None).commands).len();
    "mode ".repeat(bytes - length) + &text
}

#[test]
fn a_program_of_any_length_runs_exactly_as_often_as_it_is_told() {
    for bytes in [12, 228, 229, 236] {
        for (repeats, ending) in [(1, "show 20"), (2, "show 0"), (7, "show 20"), (7, "")] {
            let bench = bench(Service::Strip, 30);
            // One that has ended, and would show if it ran again.
            played(&bench, &written("tmpmode 1 setall #010000", 1));
            played(&bench, &written(&counting(bytes, ending), repeats));
            assert_eq!(bench.line().device.lit(), [[1, 0, repeats as u8]; 30], "{bytes} bytes, {ending:?}");
        }
        let bench = bench(Service::Strip, 30);
        played(&bench, &written(&counting(bytes, "show 20"), 0));
        assert!(bench.line().device.lit()[0][2] > 40, "{bytes} bytes, for ever");
    }
}

#[test]
fn the_preview_repeats_the_longest_program_too() {
    let home = Home::new();
    home.write("p.light", counting(236, "show 20"));
    home.run("render p.light --pixels 2 --repeats 5 --flat -o p.gif").ok();
    let blues: Vec<u8> = home.read_picture("p.gif").pictures().map(|(picture, _)| picture.pixels()[0].b).collect();
    assert_eq!(blues, [1, 2, 3, 4, 5]);
}

#[test]
fn a_counted_program_is_right_or_said_to_be_in_doubt_when_an_answer_is_lost() {
    for (bytes, at) in [12, 236].into_iter().flat_map(|bytes| (0..8).map(move |at| (bytes, at))) {
        let bench = bench(Service::Strip, 30);
        let job = bench.job(&written(&counting(bytes, "show 20"), 3));
        let outcome = bench.run(&job, Some((at, Fault::AnswerLost))).unwrap();
        bench.talk(None, async |link| listen(link, 1000).await);
        let doubted = outcome.warnings.iter().any(|warning| warning.message.contains("more often"));
        assert_eq!(bench.line().device.lit()[0] != [0, 0, 3], doubted, "{bytes} bytes, packet {at}");
    }
}

#[test]
fn intensity_0_is_dark_and_the_picture_comes_back() {
    for service in Service::ALL {
        let bench = bench(service, 30);
        played(&bench, &written("setall #ff0000", 1));
        for (intensity, colour) in [(0, DARK), (255, RED)] {
            bench.talk(None, async |link| {
                Session::greet(link, None).await.unwrap().change(Register::Intensity, intensity).await.unwrap();
                listen(link, 100).await;
            });
            assert_eq!(bench.line().device.lit(), [colour; 30], "{service:?}");
        }
    }
}

#[test]
fn a_strip_that_is_dark_for_its_limit_or_its_intensity_is_reported_with_the_remedy() {
    for (register, value, remedy) in [(Register::MaxPower, 200, "--max-power"), (Register::Intensity, 0, "--intensity")]
    {
        let bench = bench(Service::Strip, 300);
        bench.line().device.registers.insert(register, value);
        let streamed = strip([1, 2].map(|seed| (noise(seed, 300), 100)));
        for project in [&written("setall #ff0000", 1), &streamed] {
            let outcome = played(&bench, project);
            assert!(outcome.warnings.iter().any(|warning| warning.message.contains(remedy)), "{outcome:?}");
            assert_eq!(bench.line().device.lit(), [DARK; 300]);
        }
        // These two have no end at which to tell.
        let endless = Job { endless: true, ..bench.job(&streamed) };
        assert!(bench.run(&endless, None).unwrap_err().to_string().contains(remedy));
        let live = bench.talk(None, async |link| endless.setup.driver().show(link, &picture(&[RED; 300]), None).await);
        assert!(live.unwrap_err().to_string().contains(remedy));

        let mut mended = written("setall #ff0000", 1);
        mended.change(0, |setup: &mut jacdac::Setup, _| (setup.intensity, setup.max_power) = (Some(255), Some(5000)));
        assert_eq!(played(&bench, &mended).warnings, []);
        assert_eq!(bench.line().device.lit(), [RED; 300]);
    }
}

#[test]
fn the_commands_tell_of_a_strip_that_is_dimmed_to_nothing() {
    let home = Home::new();
    home.write("p.light", "setall #ff0000");
    for line in ["set --pixels 300 --max-power 200", "status", "run chase", "stream p.light"] {
        let said = home.run(&format!("jacdac {line} --to virtual")).ok().err;
        assert!(said.contains("limit of 200 mA dims it to nothing") && said.contains("293 mA"), "{line}: {said}");
    }
    assert_eq!(home.run("jacdac set --max-power 2000 --to virtual").ok().err, "");
}
