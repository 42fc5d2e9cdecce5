//! A plain stream of bytes, as serial ports and TCP give.

use std::io;

use tokio::io::{AsyncRead, AsyncReadExt, AsyncWrite};
use tokio::net::TcpStream;

use super::{Error, WRITE_TIMEOUT};

pub(super) trait Stream: AsyncRead + AsyncWrite + Send + Unpin {}

impl<T: AsyncRead + AsyncWrite + Send + Unpin> Stream for T {}

pub(super) async fn read(stream: &mut dyn Stream) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::with_capacity(1024);
    match stream.read_buf(&mut bytes).await? {
        0 => Err(io::Error::other("it was closed")),
        _ => Ok(bytes),
    }
}

pub(super) async fn tcp(host: &str, port: u16) -> Result<TcpStream, Error> {
    let failed = |cause: String| Error::Tcp { place: format!("{host}:{port}"), cause };
    let connecting = tokio::time::timeout(WRITE_TIMEOUT, TcpStream::connect((host.trim_matches(['[', ']']), port)));
    let stream = connecting.await.map_err(|_| failed("it does not answer".to_owned()))?;
    stream.and_then(|stream| stream.set_nodelay(true).map(|()| stream)).map_err(|error| failed(error.to_string()))
}
