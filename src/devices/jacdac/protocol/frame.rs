//! Frames on the bus, and the packets in them. Numbers are little-endian.

use std::fmt;
use std::str::FromStr;

use crc::{CRC_16_IBM_3740, Crc};
use serde::{Deserialize, Serialize};

use super::NOT_IMPLEMENTED;
use crate::devices::bytes::Bytes;
use crate::link;

static CRC: Crc<u16> = Crc::<u16>::new(&CRC_16_IBM_3740);

const COMMAND: u8 = 1;
const ACKNOWLEDGE: u8 = 2;
const TO_CLASS: u8 = 4;
const ACKNOWLEDGEMENT: u8 = 0x3F;
/// In an announcement's flags.
const ACKNOWLEDGES: u32 = 0x100;
const BRIDGE_CLASS: u32 = 0x18F6_1A4A;
/// The bytes of all the packets in a frame, with their headers.
const ROOM: usize = 240;
const PACKET_HEADER: usize = 4;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct DeviceId(pub [u8; 8]);

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Packet {
    pub service: u8,
    pub command: u16,
    pub data: Vec<u8>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Frame {
    flags: u8,
    pub device: DeviceId,
    pub packets: Vec<Packet>,
}

impl Packet {
    /// The command that it reports as not implemented, if it is such a report.
    pub fn refuses(&self) -> Option<u16> {
        self.data.first_chunk().copied().map(u16::from_le_bytes).filter(|_| self.command == NOT_IMPLEMENTED)
    }
}

impl Frame {
    pub fn command(device: DeviceId, packet: Packet, acknowledged: bool) -> Self {
        Self::commands(device, vec![packet], acknowledged)
    }

    /// A device handles them with nothing else between.
    pub fn commands(device: DeviceId, packets: Vec<Packet>, acknowledged: bool) -> Self {
        Self { flags: if acknowledged { COMMAND | ACKNOWLEDGE } else { COMMAND }, device, packets }
    }

    pub fn holds(packets: &[Packet]) -> bool {
        packets.iter().map(|packet| PACKET_HEADER + packet.data.len().next_multiple_of(4)).sum::<usize>() <= ROOM
    }

    pub fn report(device: DeviceId, packet: Packet) -> Self {
        Self { flags: 0, device, packets: vec![packet] }
    }

    /// That of a device that acknowledges, with the classes of its services from the first on.
    pub fn announcement(device: DeviceId, classes: &[u32]) -> Self {
        let data = [ACKNOWLEDGES | 0xF].iter().chain(classes).flat_map(|word| word.to_le_bytes()).collect();
        Self::report(device, Packet { service: 0, command: 0, data })
    }

    /// A USB bridge forwards nothing until it has this.
    pub fn opening_the_bridge() -> Self {
        let [a, b, c, d] = BRIDGE_CLASS.to_le_bytes();
        let packet = Packet { service: 0x3D, command: 0x81, data: Vec::new() };
        Self {
            flags: 0x40 | TO_CLASS | COMMAND,
            device: DeviceId([a, b, c, d, 0xAA, 0xAA, 0xAA, 0xAA]),
            packets: vec![packet],
        }
    }

    pub const fn is_command(&self) -> bool {
        self.flags & COMMAND != 0
    }

    /// What the device answers to this one, if it asks for that.
    pub fn acknowledgement(&self) -> Option<Packet> {
        (self.flags & ACKNOWLEDGE != 0).then(|| Packet {
            service: ACKNOWLEDGEMENT,
            command: CRC.checksum(&self.body()),
            data: Vec::new(),
        })
    }

    /// What the device reports if it does not implement one of this frame's packets.
    pub fn refusal(&self, packet: &Packet) -> Packet {
        let data = [packet.command.to_le_bytes(), CRC.checksum(&self.body()).to_le_bytes()].concat();
        Packet { service: packet.service, command: NOT_IMPLEMENTED, data }
    }

    /// If it is an announcement: whether the device acknowledges, and the index of its first service of a class.
    pub fn announces(&self, class: u32) -> Option<(bool, u8)> {
        let packet =
            self.packets.iter().find(|packet| !self.is_command() && (packet.service, packet.command) == (0, 0))?;
        let words = Bytes(&packet.data).all(|bytes| bytes.array().map(u32::from_le_bytes))?;
        Some((words.first()? & ACKNOWLEDGES != 0, words.iter().skip(1).position(|&other| other == class)? as u8 + 1))
    }

    fn body(&self) -> Vec<u8> {
        let mut packets = Vec::new();
        for Packet { service, command, data } in &self.packets {
            packets.resize(packets.len().next_multiple_of(4), 0);
            packets.extend([&[data.len() as u8, *service], &command.to_le_bytes(), data.as_slice()].concat());
        }
        [&[packets.len() as u8, self.flags], &self.device.0[..], &packets].concat()
    }

    pub fn bytes(&self) -> Vec<u8> {
        let body = self.body();
        [&CRC.checksum(&body).to_le_bytes(), body.as_slice()].concat()
    }

    /// Nothing unless its CRC is right. Bytes after its end are padding.
    pub fn read(bytes: &[u8]) -> Option<Self> {
        let (crc, rest) = bytes.split_first_chunk()?;
        let body = &mut Bytes(
            rest.get(..10 + usize::from(*rest.first()?)).filter(|body| CRC.checksum(body).to_le_bytes() == *crc)?,
        );
        let ([_, flags], device) = (body.array()?, DeviceId(body.array()?));
        let packets = body.all(|bytes| {
            let ([length, service], command) = (bytes.array()?, u16::from_le_bytes(bytes.array()?));
            let data = bytes.take(length.into())?.to_vec();
            bytes.take((data.len().next_multiple_of(4) - data.len()).min(bytes.0.len()));
            Some(Packet { service: service & 0x3F, command, data })
        });
        Some(Self { flags, device, packets: packets? })
    }
}

impl fmt::Display for DeviceId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&link::hex(&self.0))
    }
}

impl FromStr for DeviceId {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        link::unhex(text.trim())
            .and_then(|bytes| bytes.try_into().ok())
            .map(Self)
            .ok_or_else(|| format!("a device's id is 16 hex digits, not {text:?}"))
    }
}

impl TryFrom<String> for DeviceId {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        text.parse()
    }
}

impl From<DeviceId> for String {
    fn from(id: DeviceId) -> Self {
        id.to_string()
    }
}
