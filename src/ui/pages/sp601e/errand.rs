//! What is done on a connected controller.

use std::time::Duration;

use futures::future::BoxFuture;

use crate::devices::Error;
use crate::devices::sp601e::protocol::{Request, Status};
use crate::devices::sp601e::{Lights, Session};
use crate::link::Link;
use crate::ui::talk::errands;

/// After each change, so that a dragged slider sends about ten of its positions a second and no more.
const PAUSE: Duration = Duration::from_millis(80);

#[derive(Debug, Clone)]
pub enum Errand {
    Read,
    Show(Lights),
    Give(Request),
}

impl errands::Errand for Errand {
    type Answer = Option<Status>;

    fn run(self, link: &mut Link) -> BoxFuture<'_, Result<Self::Answer, Error>> {
        Box::pin(async move {
            let mut session = Session::greet(link).await?;
            match self {
                Self::Read => {}
                Self::Give(Request::Rename(name)) => {
                    return session.perform(&[Request::Rename(name)]).await.map(|()| None);
                }
                Self::Give(request) => session.perform(&[request]).await?,
                Self::Show(lights) => {
                    session.show(&lights).await?;
                    tokio::time::sleep(PAUSE).await;
                }
            }
            Ok(Some(session.status))
        })
    }

    fn done(&self) -> Option<&'static str> {
        matches!(self, Self::Give(Request::Rename(_)))
            .then_some("The name was sent. The controller cannot tell whether it took it.")
    }

    fn outdates(&self, waiting: &Self) -> bool {
        matches!((self, waiting), (Self::Show(_), Self::Show(_)))
    }
}
