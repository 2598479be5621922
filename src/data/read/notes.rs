//! What the reader tells the user of its decisions.

/// What was decided on the way.
#[derive(Debug, Clone, Default)]
pub struct Notes {
    pub(super) all: Vec<String>,
    /// The notes that rest on a convention and could be wrong, which the user should always see.
    pub cautions: Vec<String>,
}

impl Notes {
    pub(super) fn tell(&mut self, note: impl Into<String>) {
        let note = note.into();
        if !self.all.contains(&note) {
            self.all.push(note);
        }
    }

    pub(super) fn caution(&mut self, note: String) {
        if !self.cautions.contains(&note) {
            self.tell(&note);
            self.cautions.push(note);
        }
    }
}
