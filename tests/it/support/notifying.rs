//! A desktop's notification service and its apps, on a private bus.

use std::collections::HashMap;
use std::sync::atomic::{AtomicU32, Ordering};

use tokio::runtime::Runtime;
use zbus::zvariant::{DynamicType, OwnedValue, Value};
use zbus::{Connection, Message, interface};

use super::bus::Bus;

const NAME: &str = "org.freedesktop.Notifications";
const PATH: &str = "/org/freedesktop/Notifications";
const SHELL: &str = "org.gnome.Shell";
pub const GTK: &str = "org.gtk.Notifications";
pub const PORTAL: &str = "org.freedesktop.impl.portal.Notification";

type Notify = (String, u32, String, String, String, Vec<String>, HashMap<String, OwnedValue>, i32);

/// GNOME's service hands each call on to the shell, and answers when that has.
struct Service {
    hands_on: bool,
    last: AtomicU32,
}

#[interface(name = "org.freedesktop.Notifications")]
impl Service {
    #[expect(clippy::too_many_arguments, reason = "the specification has them")]
    async fn notify(
        &self,
        #[zbus(connection)] bus: &Connection,
        app: String,
        replaces: u32,
        icon: String,
        title: String,
        text: String,
        actions: Vec<String>,
        hints: HashMap<String, OwnedValue>,
        time: i32,
    ) -> u32 {
        if self.hands_on {
            tokio::time::sleep(std::time::Duration::from_millis(350)).await;
            let call: Notify = (app, replaces, icon, title, text, actions, hints, time);
            return bus
                .call_method(Some(SHELL), PATH, Some(NAME), "Notify", &call)
                .await
                .unwrap()
                .body()
                .deserialize()
                .unwrap();
        }
        if replaces == 0 { self.last.fetch_add(1, Ordering::Relaxed) + 1 } else { replaces }
    }
}

pub struct Desktop {
    service: Connection,
    app: Connection,
    _shell: Connection,
    runtime: Runtime,
    pub bus: Bus,
}

impl Desktop {
    pub fn start(is_gnome: bool) -> Self {
        let (bus, runtime) = (Bus::start(), Runtime::new().unwrap());
        let connect = |name: &'static str, hands_on| {
            let builder = zbus::connection::Builder::address(bus.address.as_str()).unwrap().name(name).unwrap();
            runtime.block_on(builder.serve_at(PATH, Service { hands_on, last: 0.into() }).unwrap().build()).unwrap()
        };
        Self {
            service: connect(NAME, is_gnome),
            app: connect("org.example.App", false),
            _shell: connect(SHELL, false),
            runtime,
            bus,
        }
    }

    /// Gives its number.
    pub fn notify(&self, app: &str, entry: &str, replaces: u32) -> u32 {
        let hints = HashMap::from([("desktop-entry", Value::from(entry))]);
        let body = (app, replaces, "", "Secret title", "Secret text", Vec::<&str>::new(), hints, -1);
        let answer = self.runtime.block_on(self.app.call_method(Some(NAME), PATH, Some(NAME), "Notify", &body));
        answer.unwrap().body().deserialize().unwrap()
    }

    pub fn dismiss(&self, number: u32) {
        self.runtime
            .block_on(self.service.emit_signal(None::<&str>, PATH, NAME, "NotificationClosed", &(number, 2_u32)))
            .unwrap();
    }

    /// As an app does, without waiting for an answer.
    pub fn call(&self, interface: &str, method: &str, body: &(impl serde::Serialize + DynamicType)) {
        let call = Message::method_call(PATH, method)
            .and_then(|call| call.destination(SHELL)?.interface(interface)?.build(body));
        self.runtime.block_on(self.app.send(&call.unwrap())).unwrap();
    }

    pub fn add(&self, interface: &str, app: &str) {
        self.call(
            interface,
            "AddNotification",
            &(app, "Secret id", HashMap::from([("title", Value::from("Secret title"))])),
        );
    }

    pub fn withdraw(&self, interface: &str, app: &str) {
        self.call(interface, "RemoveNotification", &(app, "Secret id"));
    }

    pub fn close(&self, number: u32) {
        self.call(NAME, "CloseNotification", &number);
    }
}
