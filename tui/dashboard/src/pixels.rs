//! The view in real pixels, on terminals that have a way to show them.

use image::{DynamicImage, RgbaImage};
use ratatui::Frame;
use ratatui::layout::{Rect, Size};
use ratatui_image::picker::{Picker, ProtocolType};
use ratatui_image::protocol::Protocol;
use ratatui_image::{Image, Resize};
use serde::Deserialize;
use sondeo_model::{Error, Result};

use crate::views::Plot;

/// Overrides the configuration, which overrides what the terminal answers.
const VARIABLE: &str = "SONDEO_PIXELS";

#[derive(Debug, Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Graphics {
    Kitty,
    Sixel,
    Iterm2,
}

/// A picture that fills the screen but for a line.
pub(crate) struct Pixels {
    image: Protocol,
    graphics: ProtocolType,
}

/// Asks the terminal what it can do. Nothing else may read the keyboard meanwhile.
pub(crate) fn ask_terminal(configured: Option<Graphics>) -> Result<Picker> {
    let chosen = match std::env::var(VARIABLE).ok().filter(|name| !name.is_empty()) {
        None => configured,
        Some(name) => Some(serde_json::from_value(name.as_str().into()).map_err(|_| {
            Error::new(format!("{VARIABLE} is {name}")).remedy("set it to kitty, sixel or iterm2")
        })?),
    };
    let mut picker = Picker::from_query_stdio().unwrap_or_else(|_| Picker::halfblocks());
    match chosen {
        Some(Graphics::Kitty) => picker.set_protocol_type(ProtocolType::Kitty),
        Some(Graphics::Sixel) => picker.set_protocol_type(ProtocolType::Sixel),
        Some(Graphics::Iterm2) => picker.set_protocol_type(ProtocolType::Iterm2),
        None if picker.protocol_type() != ProtocolType::Halfblocks => {}
        None => {
            return Err(Error::new("this terminal offers no kitty, sixel or iTerm2 graphics")
                .remedy(format!("if it has one, name it in {VARIABLE}; or export a picture")));
        }
    }
    Ok(picker)
}

impl Pixels {
    pub(crate) fn of(plot: &Plot, picker: &Picker, screen: Size) -> Result<Self> {
        let (cells, font) =
            (Size::new(screen.width, screen.height.saturating_sub(1)), picker.font_size());
        let room = [(cells.width, font.width), (cells.height, font.height)]
            .map(|(cells, pixels)| u32::from(cells) * u32::from(pixels));
        let ([width, height], bytes) = plot.prepared.to_pixels(&plot.title, room)?;
        let image =
            DynamicImage::from(RgbaImage::from_raw(width, height, bytes).unwrap_or_default());
        let image = picker
            .new_protocol(image, cells, Resize::Fit(None))
            .map_err(|error| Error::new(format!("the picture cannot be sent: {error}")))?;
        Ok(Self { image, graphics: picker.protocol_type() })
    }

    pub(crate) fn draw(&self, frame: &mut Frame<'_>) {
        let area = frame.area();
        let last = area.height.saturating_sub(1);
        frame.render_widget(Image::new(&self.image), Rect { height: last, ..area });
        frame.render_widget(
            format!("{:?} graphics. Any key goes back", self.graphics),
            Rect { y: last, height: area.height - last, ..area },
        );
    }
}
