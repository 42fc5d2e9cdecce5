//! USB HID devices that are only written to.

use std::io;

use async_hid::{AsyncHidWrite, Device, DeviceWriter, HidBackend, HidError};
use futures::StreamExt;
use futures::future::BoxFuture;

use super::{Error, UsbId};

pub const REPORT_BYTES: usize = 64;
const REPORT_ID: u8 = 0;

/// What the operating system gives for an open device.
pub trait Handle: Send {
    /// The report's id comes first.
    fn write_report<'a>(&'a mut self, report: &'a [u8]) -> BoxFuture<'a, io::Result<()>>;
}

/// A device that is plugged in.
pub trait Plugged: Send {
    fn id(&self) -> UsbId;
    fn product(&self) -> String;
    fn open(&self) -> BoxFuture<'_, io::Result<Box<dyn Handle>>>;
}

impl Handle for DeviceWriter {
    fn write_report<'a>(&'a mut self, report: &'a [u8]) -> BoxFuture<'a, io::Result<()>> {
        Box::pin(async move { self.write_output_report(report).await.map_err(to_io) })
    }
}

impl Plugged for Device {
    fn id(&self) -> UsbId {
        UsbId { vendor: self.vendor_id, product: self.product_id }
    }

    fn product(&self) -> String {
        self.name.clone()
    }

    fn open(&self) -> BoxFuture<'_, io::Result<Box<dyn Handle>>> {
        Box::pin(async move { Ok(Box::new(self.open_writeable().await.map_err(to_io)?) as Box<dyn Handle>) })
    }
}

fn to_io(error: HidError) -> io::Error {
    match error {
        HidError::Other(cause) => cause.downcast::<io::Error>().map_or_else(io::Error::other, |cause| *cause),
        error => io::Error::other(error.to_string()),
    }
}

/// Each device once, though the system lists it for each of its uses. None where the system has no HID at all.
pub async fn plugged() -> Vec<Device> {
    let backend = HidBackend::default();
    let Ok(devices) = backend.enumerate().await else { return Vec::new() };
    let mut devices: Vec<Device> = devices.collect().await;
    devices.dedup_by(|one, other| one.id == other.id);
    devices
}

/// What tells apart the devices with an id. On Linux it is another each time that one is plugged in.
pub async fn plugs(id: UsbId) -> Vec<String> {
    plugged()
        .await
        .iter()
        .filter(|device| Plugged::id(*device) == id)
        .map(|device| format!("{:?}", device.id))
        .collect()
}

/// Opens the one device with this id, and tells its name.
pub async fn open(all: Vec<impl Plugged>, id: UsbId, wanted: &str) -> Result<(Box<dyn Handle>, String), Error> {
    let mut found: Vec<_> = all.into_iter().filter(|device| device.id() == id).collect();
    if found.len() > 1 {
        return Err(Error::SeveralPlugged { wanted: wanted.to_owned(), count: found.len() });
    }
    let device = found.pop().ok_or_else(|| Error::NotPlugged { wanted: wanted.to_owned(), id })?;
    let (name, opening) = (format!("{} on USB", device.product().trim()), device.open());
    match opening.await {
        Ok(handle) => Ok((handle, name)),
        Err(error) if error.kind() == io::ErrorKind::PermissionDenied => Err(Error::HidForbidden { device: name, id }),
        Err(error) => Err(Error::Lost { device: name, cause: error.to_string() }),
    }
}

/// Sends bytes in whole reports, the last one padded.
pub(super) async fn write(handle: &mut dyn Handle, bytes: &[u8]) -> io::Result<()> {
    for piece in bytes.chunks(REPORT_BYTES) {
        let mut report = [&[REPORT_ID], piece].concat();
        report.resize(1 + REPORT_BYTES, 0);
        handle.write_report(&report).await?;
    }
    Ok(())
}
