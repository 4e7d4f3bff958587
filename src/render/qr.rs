//! QR codes, for setting up an authenticator app.

use qrcode::QrCode;
use qrcode::render::svg;

/// An `<svg>` element that is safe to put in a page unescaped: it holds shapes, never the text.
pub fn qr_code(text: &str) -> anyhow::Result<String> {
    let document =
        QrCode::new(text).map_err(anyhow::Error::msg)?.render::<svg::Color<'_>>().build();
    Ok(document.split_once("?>").map_or(document.as_str(), |(_, element)| element).to_owned())
}
