//! Tells a wordmark, which shows the site's name itself, from a symbol, which needs the name beside it.

use roxmltree::{Document, ParsingOptions};

/// How many times as wide as high a wordmark is at least.
const WORDMARK_ASPECT: f64 = 2.0;

/// Returns the `viewBox`'s width and height, or else those of the attributes, whatever their unit is.
fn svg_size(bytes: &[u8]) -> Option<(f64, f64)> {
    let options = ParsingOptions { allow_dtd: true, ..ParsingOptions::default() };
    let document = Document::parse_with_options(str::from_utf8(bytes).ok()?, options).ok()?;
    let svg = document.root_element();
    let number = |text: &str| text.trim_end_matches(char::is_alphabetic).parse().ok();
    let Some(view_box) = svg.attribute("viewBox") else {
        return number(svg.attribute("width")?).zip(number(svg.attribute("height")?));
    };
    let mut size = view_box.split([' ', ',']).filter(|part| !part.is_empty()).skip(2);
    number(size.next()?).zip(number(size.next()?))
}

/// An image whose size cannot be read counts as a symbol, so that the name is never missing.
pub(super) fn is_wordmark(image: &[u8]) -> bool {
    let raster_size = imagesize::blob_size(image).ok();
    let size = raster_size.map(|size| (size.width as f64, size.height as f64));
    size.or_else(|| svg_size(image))
        .is_some_and(|(width, height)| width >= WORDMARK_ASPECT * height)
}
