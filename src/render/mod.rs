//! A result describes itself once, as a document or a figure; the back ends draw from that.

pub mod document;
pub mod figure;
pub mod number;
pub mod svg;
pub mod text;
