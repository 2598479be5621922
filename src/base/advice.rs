//! What to do about a failure, in pieces, so that those which the user cannot follow can be left out.

use std::borrow::Cow;

use super::words::listed;

/// Remedies in a row that begin with this verb share it: "use a longer sample or fewer lags".
const SHARED_VERB: &str = "use ";

/// One thing to try, worded as a clause that can stand alone.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Advice {
    text: Cow<'static, str>,
    role: Role,
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Role {
    Remark,
    Plain,
    Changes(&'static str, Change),
}

/// What a piece of advice would do to its option.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Change {
    Any,
    Set(&'static str),
    /// `present` is the value in use, where the method knows it. Under `auto` nothing else does.
    Lower {
        least: usize,
        present: Option<usize>,
    },
}

impl Advice {
    pub const LONGER_SAMPLE: Self =
        Self { text: Cow::Borrowed("use a longer sample"), role: Role::Plain };
    pub const FEWER_LAGS: Self = Self::lower("lags", "use fewer lags");
    pub const FEWER_TERMS: Self = Self::lower("with", "use fewer terms");
    pub const FEWER_EFFECTS: Self = Self::lower("effects", "use fewer effects");
    pub const SMALLER_BANDWIDTH: Self = Self::lower("bandwidth", "use a smaller bandwidth");
    pub const LOWER_ORDER: Self = Self::lower("order", "use a lower order").down_to(1);

    /// A remedy that suits every command.
    pub fn plain(text: impl Into<Cow<'static, str>>) -> Self {
        Self { text: text.into(), role: Role::Plain }
    }

    /// An explanation that goes with the remedies, and is no alternative to them.
    pub fn remark(text: impl Into<Cow<'static, str>>) -> Self {
        Self { text: text.into(), role: Role::Remark }
    }

    /// A remedy for the commands that have this option.
    pub fn option(option: &'static str, text: impl Into<Cow<'static, str>>) -> Self {
        Self { text: text.into(), role: Role::Changes(option, Change::Any) }
    }

    /// A remedy for the commands that have this option, unless it has this value already.
    pub fn set(option: &'static str, value: &'static str) -> Self {
        let text = format!("{SHARED_VERB}`{option} {value}`").into();
        Self { text, role: Role::Changes(option, Change::Set(value)) }
    }

    /// A remedy for the commands that have this option, unless it is 0 already.
    pub const fn lower(option: &'static str, text: &'static str) -> Self {
        let change = Change::Lower { least: 0, present: None };
        Self { text: Cow::Borrowed(text), role: Role::Changes(option, change) }
    }

    /// Gives the least value of an option that is to be lowered.
    pub const fn down_to(mut self, value: usize) -> Self {
        if let Role::Changes(_, Change::Lower { least, .. }) = &mut self.role {
            *least = value;
        }
        self
    }

    /// Gives the present value of an option that is to be lowered.
    pub fn than(mut self, value: usize) -> Self {
        if let Role::Changes(_, Change::Lower { present, .. }) = &mut self.role {
            *present = Some(value);
        }
        self
    }

    pub fn worded(self, text: &'static str) -> Self {
        Self { text: text.into(), ..self }
    }

    /// The option that it concerns, and what it would do to it.
    pub fn change(&self) -> Option<(&'static str, Change)> {
        match self.role {
            Role::Changes(option, change) => Some((option, change)),
            Role::Remark | Role::Plain => None,
        }
    }

    /// Whether it would lower what the method knows to be at its least.
    fn is_exhausted(&self) -> bool {
        match self.role {
            Role::Changes(_, Change::Lower { least, present: Some(present) }) => present <= least,
            _ => false,
        }
    }
}

/// All the advice of one error.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Hint(Vec<Advice>);

impl Hint {
    pub fn pieces(&self) -> &[Advice] {
        &self.0
    }

    /// The pieces as one sentence, if there are any.
    pub fn text(&self) -> Option<String> {
        let are_alternatives =
            |a: &Advice, b: &Advice| a.role != Role::Remark && b.role != Role::Remark;
        let clauses: Vec<String> = self.0.chunk_by(are_alternatives).map(alternatives).collect();
        (!clauses.is_empty()).then(|| clauses.join("; "))
    }
}

fn alternatives(remedies: &[Advice]) -> String {
    fn object(advice: &Advice) -> Option<&str> {
        advice.text.strip_prefix(SHARED_VERB)
    }
    let clause = |run: &[Advice]| match run {
        [only] => only.text.to_string(),
        _ => format!("{SHARED_VERB}{}", listed(run.iter().filter_map(object), "or")),
    };
    let runs = remedies.chunk_by(|a, b| object(a).is_some() && object(b).is_some());
    runs.map(clause).collect::<Vec<_>>().join(", or ")
}

impl FromIterator<Advice> for Hint {
    fn from_iter<I: IntoIterator<Item = Advice>>(pieces: I) -> Self {
        Self(pieces.into_iter().filter(|piece| !piece.is_exhausted()).collect())
    }
}

impl<const N: usize> From<[Advice; N]> for Hint {
    fn from(pieces: [Advice; N]) -> Self {
        pieces.into_iter().collect()
    }
}

impl From<Advice> for Hint {
    fn from(piece: Advice) -> Self {
        [piece].into()
    }
}

impl From<&str> for Hint {
    fn from(text: &str) -> Self {
        Advice::plain(text.to_string()).into()
    }
}

impl From<&String> for Hint {
    fn from(text: &String) -> Self {
        text.as_str().into()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pieces_are_joined_as_alternatives_after_their_remark() {
        let hint = Hint::from([
            Advice::remark("the model may be explosive"),
            Advice::LONGER_SAMPLE,
            Advice::LOWER_ORDER,
            Advice::set("variance", "common"),
            Advice::plain("check the data"),
        ]);
        assert_eq!(
            hint.text().unwrap(),
            "the model may be explosive; use a longer sample, a lower order or `variance common`, \
             or check the data"
        );
    }

    #[test]
    fn what_is_at_its_least_is_not_to_be_lowered() {
        let text = |advice: Advice| Hint::from(advice).text();
        assert_eq!(text(Advice::FEWER_LAGS.than(1)).unwrap(), "use fewer lags");
        assert_eq!(text(Advice::FEWER_LAGS.than(0)), None);
        assert_eq!(text(Advice::FEWER_LAGS.than(1).down_to(1)), None);
    }
}
