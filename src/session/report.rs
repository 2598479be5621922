//! A result in words, in each format.

use crate::render::document::{Block, Document};
use crate::render::{html, latex, markdown, text};

/// What the program prints for a value.
#[derive(Debug, Clone)]
pub struct Report(pub(super) Document);

impl Report {
    /// In lines of at most 100 characters.
    pub fn text(&self) -> String {
        text::render(&self.0)
    }

    /// As GitHub reads it.
    pub fn markdown(&self) -> String {
        markdown::render(&self.0)
    }

    /// A `<section>` without styles, with its plots inside it.
    pub fn html(&self) -> String {
        html::render(&self.0)
    }

    /// For the body of a document that uses the package booktabs.
    pub fn latex(&self) -> String {
        latex::render(&self.0)
    }

    /// The SVG, if this is the report of a `plot`.
    pub fn plot(&self) -> Option<&str> {
        self.0.0.iter().find_map(|block| match block {
            Block::Plot { svg, .. } => Some(&**svg),
            _ => None,
        })
    }
}
