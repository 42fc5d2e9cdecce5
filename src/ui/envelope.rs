//! A message for a device's page, which the rest of the window carries without knowing whose it is.

use std::any::Any;
use std::fmt::Debug;

use crate::devices::Kind;

/// The messages of one page.
pub trait Addressed: Clone + Debug + Send + 'static {
    const KIND: Kind;
}

trait Letter: Any + Debug + Send {
    fn kind(&self) -> Kind;

    fn copy(&self) -> Box<dyn Letter>;
}

impl<M: Addressed> Letter for M {
    fn kind(&self) -> Kind {
        M::KIND
    }

    fn copy(&self) -> Box<dyn Letter> {
        Box::new(self.clone())
    }
}

#[derive(Debug)]
pub struct Envelope(Box<dyn Letter>);

impl Envelope {
    pub fn new(message: impl Addressed) -> Self {
        Self(Box::new(message))
    }

    pub fn kind(&self) -> Kind {
        self.0.kind()
    }

    /// Nothing if it is another page's.
    pub fn open<M: Addressed>(self) -> Option<M> {
        let letter: Box<dyn Any> = self.0;
        letter.downcast().ok().map(|message| *message)
    }
}

impl Clone for Envelope {
    fn clone(&self) -> Self {
        Self(self.0.copy())
    }
}
