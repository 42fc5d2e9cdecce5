//! What iced needs of a renderer and its compositor, so that the window is painted by [`Painter`].

use std::num::NonZeroU32;

use iced::advanced::graphics::compositor::{self, Information, SurfaceError};
use iced::advanced::graphics::{self, Viewport};
use iced::advanced::renderer::{self, Headless};
use iced::advanced::{image, text};
use iced::{Background, Color, Font, Pixels, Point, Rectangle, Transformation};

use super::{Painter, Sheet};
use crate::art::{Rect, Size};

/// iced's own, whose layers the widgets draw into. iced picks the compositor by the renderer's type.
pub struct Renderer(pub(super) iced::Renderer);

type Display = Box<dyn compositor::Display>;

pub struct Compositor {
    context: softbuffer::Context<Display>,
    settings: graphics::Settings,
}

pub struct Surface {
    /// Nothing if the display has refused it.
    window: Option<softbuffer::Surface<Display, Box<dyn compositor::Window>>>,
    painter: Painter,
}

impl compositor::Default for Renderer {
    type Compositor = Compositor;
}

impl graphics::Compositor for Compositor {
    type Renderer = Renderer;
    type Surface = Surface;

    async fn with_backend(
        settings: graphics::Settings,
        display: impl compositor::Display,
        _: impl compositor::Window,
        _: graphics::Shell,
        _: Option<&str>,
    ) -> Result<Self, graphics::Error> {
        let context = softbuffer::Context::new(Box::new(display) as Display);
        Ok(Self { context: context.map_err(|error| graphics::Error::BackendError(error.to_string()))?, settings })
    }

    fn create_renderer(&self) -> Renderer {
        Renderer(iced::Renderer::new(self.settings.default_font, self.settings.default_text_size))
    }

    fn create_surface<W: compositor::Window + Clone>(&mut self, window: W, width: u32, height: u32) -> Surface {
        let window = softbuffer::Surface::new(&self.context, Box::new(window) as _);
        let window = window.inspect_err(|error| tracing::error!("nothing can be drawn in the window: {error}")).ok();
        let mut surface = Surface { window, painter: Painter::default() };
        self.configure_surface(&mut surface, width, height);
        surface
    }

    fn configure_surface(&mut self, surface: &mut Surface, width: u32, height: u32) {
        if let (Some(window), Some(width), Some(height)) =
            (&mut surface.window, NonZeroU32::new(width), NonZeroU32::new(height))
            && let Err(error) = window.resize(width, height)
        {
            tracing::error!("nothing can be drawn in a window of {width} by {height}: {error}");
            surface.window = None;
        }
        surface.painter.forget();
    }

    fn information(&self) -> Information {
        Information { adapter: "CPU".to_owned(), backend: "Lightloom".to_owned() }
    }

    fn present(
        &mut self,
        renderer: &mut Renderer,
        surface: &mut Surface,
        viewport: &Viewport,
        background: Color,
        on_pre_present: impl FnOnce(),
    ) -> Result<(), SurfaceError> {
        let Some(window) = &mut surface.window else { return Ok(()) };
        let mut buffer = window.buffer_mut().map_err(|_| SurfaceError::Lost)?;
        let size = Size::new(viewport.physical_width(), viewport.physical_height());
        if buffer.len() != size.area() {
            return Err(SurfaceError::Outdated);
        }
        let (sheet, age) = (Sheet { size, scale: viewport.scale_factor(), background }, buffer.age().into());
        let painted = surface.painter.paint(&mut renderer.0, sheet, &mut buffer, age);
        on_pre_present();
        // iced does not tell when the window has been uncovered. That is what a frame with no change may be for.
        let areas: Vec<_> =
            if painted.is_empty() { vec![size.rect()] } else { painted }.into_iter().filter_map(for_display).collect();
        buffer.present_with_damage(&areas).map_err(|_| SurfaceError::Lost)
    }

    fn screenshot(&mut self, renderer: &mut Renderer, viewport: &Viewport, background: Color) -> Vec<u8> {
        renderer.screenshot(viewport.physical_size(), viewport.scale_factor(), background)
    }
}

fn for_display(Rect { at, size }: Rect) -> Option<softbuffer::Rect> {
    Some(softbuffer::Rect {
        x: at.x as u32,
        y: at.y as u32,
        width: NonZeroU32::new(size.width)?,
        height: NonZeroU32::new(size.height)?,
    })
}

impl Headless for Renderer {
    async fn new(font: Font, text_size: Pixels, _: Option<&str>) -> Option<Self> {
        Some(Self(iced::Renderer::new(font, text_size)))
    }

    fn name(&self) -> String {
        self.0.name()
    }

    fn screenshot(&mut self, size: iced::Size<u32>, scale: f32, background: Color) -> Vec<u8> {
        self.0.screenshot(size, scale, background)
    }
}

/// Writes methods that only call those of the same names on the renderer within.
macro_rules! pass_on {
    ($(fn $name:ident($($argument:ident: $kind:ty),*);)*) => {
        $(fn $name(&mut self, $($argument: $kind),*) {
            self.0.$name($($argument),*);
        })*
    };
}

impl renderer::Renderer for Renderer {
    pass_on! {
        fn start_layer(bounds: Rectangle);
        fn end_layer();
        fn start_transformation(transformation: Transformation);
        fn end_transformation();
        fn fill_quad(quad: renderer::Quad, background: impl Into<Background>);
        fn reset(bounds: Rectangle);
        fn allocate_image(handle: &image::Handle, then: impl FnOnce(Result<image::Allocation, image::Error>) + Send + 'static);
    }
}

impl text::Renderer for Renderer {
    type Font = Font;
    type Paragraph = graphics::text::Paragraph;
    type Editor = graphics::text::Editor;

    const ICON_FONT: Font = iced::Renderer::ICON_FONT;
    const CHECKMARK_ICON: char = iced::Renderer::CHECKMARK_ICON;
    const ARROW_DOWN_ICON: char = iced::Renderer::ARROW_DOWN_ICON;
    const ICED_LOGO: char = iced::Renderer::ICED_LOGO;
    const SCROLL_UP_ICON: char = iced::Renderer::SCROLL_UP_ICON;
    const SCROLL_DOWN_ICON: char = iced::Renderer::SCROLL_DOWN_ICON;
    const SCROLL_LEFT_ICON: char = iced::Renderer::SCROLL_LEFT_ICON;
    const SCROLL_RIGHT_ICON: char = iced::Renderer::SCROLL_RIGHT_ICON;

    fn default_font(&self) -> Font {
        self.0.default_font()
    }

    fn default_size(&self) -> Pixels {
        self.0.default_size()
    }

    pass_on! {
        fn fill_paragraph(text: &Self::Paragraph, position: Point, colour: Color, clip: Rectangle);
        fn fill_editor(editor: &Self::Editor, position: Point, colour: Color, clip: Rectangle);
        fn fill_text(text: text::Text, position: Point, colour: Color, clip: Rectangle);
    }
}
