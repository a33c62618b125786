//! The one way for a grammar's text onto the page.

use univocal_core::model::spelling::printable;

/// `text` as the content of an HTML or SVG element, or of a quoted attribute, on one line.
pub(super) fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for character in printable(text).chars() {
        match character {
            '&' => escaped += "&amp;",
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '"' => escaped += "&quot;",
            '\'' => escaped += "&#39;",
            _ => escaped.push(character),
        }
    }
    escaped
}
