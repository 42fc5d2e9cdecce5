//! What the window needs of the desktop around it. Tests put their own in its place.

use std::panic::{self, AssertUnwindSafe};
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use futures::future::BoxFuture;

use super::purpose::Filter;
use crate::art::{Bitmap, Size};
use crate::devices::discovery::{self, Found};
use crate::link::{self, Watch};
use crate::notifications::installed;
use crate::notifications::login::Login;

/// The files that were chosen, which are none if the user cancelled. Nothing if the desktop has no chooser.
pub type Chosen = Option<Vec<PathBuf>>;

pub trait Host: Send + Sync {
    fn choose_to_open(&self, filter: Filter, several: bool) -> BoxFuture<'static, Chosen>;

    fn choose_to_save(&self, filter: Filter, suggestion: PathBuf) -> BoxFuture<'static, Chosen>;

    /// See [`discovery::scan`].
    fn scan(&self, watch: Watch, tell: Box<dyn FnMut(Found) + Send>) -> BoxFuture<'static, Result<(), link::Error>>;

    /// How the program is run in the background.
    fn login(&self) -> Login;

    /// Where the installed apps are described.
    fn app_folders(&self) -> Vec<PathBuf>;

    /// May block.
    fn copy(&self, picture: &Bitmap);

    /// May block.
    fn paste(&self) -> Option<Bitmap>;
}

#[derive(Default)]
pub struct Desktop {
    /// Kept, because on Linux what was copied lasts only as long as this does.
    clipboard: Mutex<Option<arboard::Clipboard>>,
}

impl Desktop {
    fn with_clipboard<T>(&self, work: impl FnOnce(&mut arboard::Clipboard) -> Result<T, arboard::Error>) -> Option<T> {
        let mut clipboard = self.clipboard.lock().unwrap_or_else(PoisonError::into_inner);
        *clipboard = clipboard.take().or_else(|| arboard::Clipboard::new().ok());
        work(clipboard.as_mut()?).inspect_err(|error| tracing::debug!("clipboard: {error}")).ok()
    }
}

/// rfd reports a missing chooser as a cancelled one, but nobody cancels this fast.
async fn chosen(dialog: impl Future<Output = Option<Vec<rfd::FileHandle>>>) -> Chosen {
    const TOO_FAST: Duration = Duration::from_millis(250);
    let start = Instant::now();
    match dialog.await {
        None if start.elapsed() < TOO_FAST => None,
        files => Some(files.into_iter().flatten().map(PathBuf::from).collect()),
    }
}

fn dialog(filter: Filter) -> rfd::AsyncFileDialog {
    // On Linux a filter minds case, and cameras write their extensions in capitals.
    let extensions: Vec<String> =
        filter.extensions.iter().flat_map(|lower| [(*lower).to_owned(), lower.to_uppercase()]).collect();
    rfd::AsyncFileDialog::new().add_filter(filter.name, &extensions)
}

impl Host for Desktop {
    fn choose_to_open(&self, filter: Filter, several: bool) -> BoxFuture<'static, Chosen> {
        let dialog = dialog(filter).add_filter("All files", &["*"]);
        Box::pin(chosen(async move {
            if several { dialog.pick_files().await } else { Some(vec![dialog.pick_file().await?]) }
        }))
    }

    fn choose_to_save(&self, filter: Filter, suggestion: PathBuf) -> BoxFuture<'static, Chosen> {
        let mut dialog = dialog(filter).set_file_name(suggestion.file_name().unwrap_or_default().to_string_lossy());
        if let Some(folder) = suggestion.parent().filter(|folder| folder.is_dir()) {
            dialog = dialog.set_directory(folder);
        }
        Box::pin(chosen(async move { Some(vec![dialog.save_file().await?]) }))
    }

    fn scan(&self, watch: Watch, tell: Box<dyn FnMut(Found) + Send>) -> BoxFuture<'static, Result<(), link::Error>> {
        const SCAN_TIME: Duration = Duration::from_secs(10);
        Box::pin(async move { discovery::scan(SCAN_TIME, &watch, tell).await })
    }

    fn login(&self) -> Login {
        Login::of_user()
    }

    fn app_folders(&self) -> Vec<PathBuf> {
        installed::folders()
    }

    fn copy(&self, picture: &Bitmap) {
        let (Size { width, height }, bytes) = (picture.size(), picture.to_bytes().into());
        self.with_clipboard(|clipboard| {
            clipboard.set_image(arboard::ImageData { width: width as usize, height: height as usize, bytes })
        });
    }

    fn paste(&self) -> Option<Bitmap> {
        let image = self.with_clipboard(arboard::Clipboard::get_image)?;
        Some(Bitmap::from_bytes(Size::new(image.width.try_into().ok()?, image.height.try_into().ok()?), &image.bytes))
    }
}

static STARTED: AtomicBool = AtomicBool::new(false);

/// From here on, a panic is a bug and is reported as one.
pub(super) fn mark_started() {
    STARTED.store(true, Ordering::Relaxed);
}

/// iced and winit panic when a display cannot be reached or lacks a library. This makes that an error.
pub(super) fn catch_start_failure<T>(run: impl FnOnce() -> T) -> Result<T, String> {
    let usual = panic::take_hook();
    panic::set_hook(Box::new(move |panic| {
        if STARTED.load(Ordering::Relaxed) {
            usual(panic);
        }
    }));
    panic::catch_unwind(AssertUnwindSafe(run)).map_err(|panic| match panic.downcast::<String>() {
        Ok(message) if message.contains("Create event loop") => "the display cannot be reached".to_owned(),
        Ok(message) if !STARTED.load(Ordering::Relaxed) => message.replace('\n', " "),
        Ok(message) => panic::resume_unwind(message),
        Err(other) => panic::resume_unwind(other),
    })
}
