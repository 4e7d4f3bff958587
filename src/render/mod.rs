//! Templates, message catalogues and assets: embedded, and overridable from a folder.
//!
//! This folder turns values into HTML and email text, and chooses a language. It may use `domain`
//! and `config`, and knows nothing of requests or the store.

mod files;
mod logo;
mod messages;
mod overrides;
mod qr;
mod renderer;

pub use self::files::overridable_files;
pub use self::messages::Messages;
pub use self::qr::qr_code;
pub use self::renderer::{RenderedMail, Renderer, url_part};
