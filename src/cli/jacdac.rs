//! `lightloom jacdac`. Scripts rely on these commands: add, but never rename or remove.

mod flags;

use std::time::Duration;

use clap::{Args, Subcommand};
use serde_json::{Value, json};

use self::flags::StripFlags;
use super::arguments::{Stream, Target, one_of};
use super::device::{Device, Flags, Profile, Subcommands};
use super::input::Input;
use super::talk::{self, Answer};
use super::{Error, console};
use crate::devices::jacdac::power::Darkness;
use crate::devices::jacdac::protocol::{self, DeviceId, LightType, Register, Service};
use crate::devices::jacdac::{self, Program, Session, Written, language};
use crate::devices::{self, Job, Kind, Named, Setup};
use crate::disk::DataFolder;
use crate::link::{self, Watch};

#[derive(Debug, Subcommand)]
pub enum Command {
    /// Tell a strip's registers
    Status(Strip),
    /// Change its registers
    Set {
        #[command(flatten)]
        registers: Registers,
        #[command(flatten)]
        strip: Strip,
    },
    /// Run a program that is typed here, or a ready one: rainbow, comet, breathe or chase
    Run {
        /// Light commands, or a ready program's name
        program: String,
        #[command(flatten)]
        flags: StripFlags,
        #[command(flatten)]
        target: Target,
    },
    /// Print a program's bytecode, in hex
    Compile {
        /// Light commands, or a ready program's name
        program: String,
        #[command(flatten)]
        flags: StripFlags,
    },
    /// Print bytecode, given in hex, as a program
    Decompile {
        /// Pairs of hex digits; spaces are passed over
        bytecode: String,
    },
    /// As send, but what the strip or ring cannot play by itself goes on until Ctrl-C
    Stream(Box<Stream>),
}

#[derive(Debug, Args)]
pub struct Strip {
    /// A strip's id, where the bus has several
    #[arg(long, value_name = "ID")]
    strip: Option<DeviceId>,
    #[command(flatten)]
    target: Target,
}

#[derive(Debug, Args)]
#[group(required = true)]
pub struct Registers {
    /// 0 switches the strip off, and stops its program
    #[arg(long, value_name = "0..255")]
    intensity: Option<u8>,
    /// It dims itself to stay within this
    #[arg(long, value_name = "MA")]
    max_power: Option<u16>,
    /// The chips that the strip is made of
    #[arg(long, value_parser = one_of::<LightType>())]
    light_type: Option<LightType>,
    /// How many pixels the strip has
    #[arg(long)]
    pixels: Option<u16>,
    /// Of a matrix
    #[arg(long)]
    columns: Option<u16>,
    /// The passes left to the last program; 0 is for ever
    #[arg(long)]
    repeats: Option<u16>,
}

fn typed(text: &str, flags: &StripFlags) -> Result<Setup, Error> {
    let ready = jacdac::READY.into_iter().find(|(name, _)| name.eq_ignore_ascii_case(text.trim()));
    let (name, text) = ready.unwrap_or(("program", text));
    let mut setup = Setup::Jacdac(jacdac::Setup {
        programs: vec![Program::Written(Written::new(name, text))],
        guessed: true,
        ..Default::default()
    });
    flags.describe(&mut setup).map(|()| setup)
}

impl Device for jacdac::Setup {
    const PROFILE: Profile = Profile {
        about: "What only a Jacdac strip can do: light programs, registers, streaming",
        called: "a Jacdac strip",
        heeds: &[],
        loose_only: None,
        pull: None,
    };

    type Command = Subcommands<Command>;
    type Flags = StripFlags;

    async fn run(arguments: &Self::Command, watch: Watch) -> Result<(), Error> {
        run(&arguments.command, watch).await
    }
}

async fn run(command: &Command, watch: Watch) -> Result<(), Error> {
    let (strip, changes) = match command {
        Command::Status(strip) => (strip, Vec::new()),
        Command::Set { registers: Registers { intensity, max_power, light_type, pixels, columns, repeats }, strip } => {
            let light_type = light_type.map(|kind| kind.code().into());
            let values = [intensity.map(u16::from), *max_power, light_type, *pixels, *columns, *repeats];
            let registers = [
                Register::Intensity,
                Register::MaxPower,
                Register::LightType,
                Register::Pixels,
                Register::Columns,
                Register::Repeats,
            ];
            (
                strip,
                registers.into_iter().zip(values).filter_map(|(register, value)| Some((register, value?))).collect(),
            )
        }
        Command::Run { program, flags, target } => {
            let job = Job::new(typed(program, flags)?, Default::default(), DataFolder::of_user());
            job.check()?;
            return talk::with(&job.setup, target, &watch, async |link| {
                Ok(Answer::sent(job.setup.driver().upload(link, &job).await?))
            })
            .await;
        }
        Command::Compile { program, flags } => {
            let export = typed(program, flags)?.export(&Default::default());
            export.report.of_severity(devices::Severity::Warning).for_each(console::warn);
            console::raw(&export.hex()?);
            return Ok(());
        }
        Command::Decompile { bytecode } => {
            let bytes = link::unhex(&bytecode.split_whitespace().collect::<String>())
                .ok_or_else(|| Error::Usage("bytecode is pairs of hex digits".to_owned()))?;
            let commands = protocol::decode(&bytes)
                .map_err(|at| Error::Failed(format!("byte {} starts no whole light command", at + 1)))?;
            console::say(language::write(&commands));
            return Ok(());
        }
        Command::Stream(arguments) => return stream(arguments, watch).await,
    };
    let setup = Setup::Jacdac(jacdac::Setup { guessed: true, strip: strip.strip, ..Default::default() });
    talk::with(&setup, &strip.target, &watch, async |link| {
        let mut session = Session::greet(link, strip.strip).await?;
        for (register, value) in changes {
            session.change(register, value).await?;
            if (session.service(), register, value) == (Service::Strip, Register::Intensity, 0) {
                console::note("Going dark stops a strip's program. Its last picture comes back with the intensity.");
            }
        }
        let values = session.registers().await?;
        session.choice().iter().for_each(console::warn);
        if let Some(darkness @ Darkness::Limited { .. }) = Darkness::of(&values) {
            console::warn(darkness);
        }
        let facts = Register::ALL.iter().map(|&register| {
            let told = |&value: &u16| {
                if register.tell(value) == value.to_string() { json!(value) } else { json!(register.tell(value)) }
            };
            (register.label().replace(' ', "_"), json!(values.get(&register).map(told)))
        });
        let own = [("id".to_owned(), json!(session.id())), ("service".to_owned(), json!(session.service().label()))];
        Ok(Answer::facts(Value::Object(own.into_iter().chain(facts).collect())))
    })
    .await
}

async fn stream(arguments: &Stream, watch: Watch) -> Result<(), Error> {
    let subject = Input::read(&arguments.source)?.subject(Kind::Jacdac)?;
    subject.print_notes();
    let job = Job { endless: !arguments.once, ..Job::new(subject.device.setup, subject.art, DataFolder::of_user()) };
    if let Some((seconds, watch)) = arguments.seconds.zip(Some(watch.clone())) {
        tokio::spawn(async move {
            tokio::time::sleep(Duration::from_secs(seconds)).await;
            watch.cancel();
        });
    }
    match devices::send(&job, &arguments.to, None, watch).await {
        Ok((outcome, _)) => {
            outcome.warnings.iter().for_each(console::warn);
            console::say(outcome.summary);
        }
        Err(devices::Error::Interrupted { cause, consequence }) if cause.is_cancelled() => {
            console::say(format_args!("Stopped. {consequence}"))
        }
        Err(error) if error.is_cancelled() => console::say("Stopped."),
        Err(error) => return Err(error.into()),
    }
    Ok(())
}
