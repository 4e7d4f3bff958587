//! Templates, message catalogues and assets: embedded, and overridable from a folder.

mod files;
mod messages;
mod overrides;
mod qr;
mod renderer;

pub use self::messages::Messages;
pub use self::qr::qr_code;
pub use self::renderer::{RenderedMail, Renderer, url_part};
