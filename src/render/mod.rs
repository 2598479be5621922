//! A result describes itself once, as a document or a figure; the back ends draw from that.

pub mod document;
pub mod figure;
pub mod html;
pub mod latex;
pub mod markdown;
pub mod number;
pub mod svg;
mod table_layout;
pub mod text;
