//! Numbers for people. JSON keeps every digit instead.

const MISSING: &str = "missing";

fn magnitude(value: f64) -> i32 {
    if value == 0.0 { 0 } else { value.abs().log10().floor() as i32 }
}

/// Blank if missing, and never "-0.000".
pub fn fixed(value: f64, decimals: usize) -> String {
    if !value.is_finite() {
        return String::new();
    }
    if value.abs() >= 1e15 {
        return format!("{value:.decimals$e}");
    }
    let text = format!("{value:.decimals$}");
    match text.strip_prefix('-') {
        Some(zero) if zero.bytes().all(|byte| matches!(byte, b'0' | b'.')) => zero.to_string(),
        _ => text,
    }
}

/// At least `digits` significant digits; blank if missing.
pub fn significant(value: f64, digits: usize) -> String {
    match magnitude(value) {
        _ if !value.is_finite() => String::new(),
        power @ -4..=9 => fixed(value, (digits as i32 - 1 - power).max(0) as usize),
        _ => format!("{value:.*e}", digits - 1),
    }
}

/// A value that a script printed: seven digits, without trailing zeros.
pub fn general(value: f64) -> String {
    if value.is_nan() {
        return MISSING.into();
    }
    let text = significant(value, 7);
    let (digits, exponent) = text.split_at(text.find('e').unwrap_or(text.len()));
    let digits = if digits.contains('.') {
        digits.trim_end_matches('0').trim_end_matches('.')
    } else {
        digits
    };
    format!("{digits}{exponent}")
}

/// "c − 0.853·y", from weights and what they multiply.
pub fn combination_in_words(
    terms: impl IntoIterator<Item = (f64, impl std::fmt::Display)>,
) -> String {
    let mut words = String::new();
    for (weight, name) in terms.into_iter().filter(|(weight, _)| *weight != 0.0) {
        words +=
            [["", "−"], [" + ", " − "]][usize::from(!words.is_empty())][usize::from(weight < 0.0)];
        words += &match general(significant(weight.abs(), 4).parse().unwrap_or(weight.abs())) {
            one if one == "1" => name.to_string(),
            size => format!("{size}·{name}"),
        };
    }
    if words.is_empty() { "0".into() } else { words }
}

#[derive(Debug, Clone, Copy)]
pub struct PValue {
    pub p: f64,
    /// No simulated sample was as extreme, so more of them might give a lower value.
    pub is_at_floor: bool,
}

impl From<f64> for PValue {
    fn from(p: f64) -> Self {
        Self { p, is_at_floor: false }
    }
}

/// "0.0312", "<0.0001" or "≤0.005".
pub fn p_value(value: impl Into<PValue>) -> String {
    match value.into() {
        PValue { p: ..0.0001, .. } => "<0.0001".into(),
        PValue { p, is_at_floor: true } => format!("≤{}", fixed(p, 4).trim_end_matches('0')),
        PValue { p, .. } => fixed(p, 4),
    }
}

/// "p = 0.0312", "p < 0.0001" or "p ≤ 0.005".
pub fn p_clause(value: impl Into<PValue>) -> String {
    let text = p_value(value);
    let mut rest = text.chars();
    match rest.next() {
        None => "no p-value".into(),
        Some(sign @ ('<' | '≤')) => format!("p {sign} {}", rest.as_str()),
        Some(_) => format!("p = {text}"),
    }
}

/// Writes numbers of one kind with the same decimals: enough for `digits` of the largest, and
/// no more than any of them has.
pub fn aligned<'a>(
    values: impl IntoIterator<Item = &'a f64> + Clone,
    digits: usize,
) -> impl Fn(f64) -> String {
    let present = || values.clone().into_iter().filter(|value| value.is_finite());
    let power = magnitude(present().fold(0.0, |largest: f64, value| largest.max(value.abs())));
    let most = (digits as i32 - 1 - power).clamp(0, 12);
    let is_enough = |decimals: &i32| {
        present()
            .map(|value| value * 10f64.powi(*decimals))
            .all(|x| (x - x.round()).abs() <= 1e-12 * x.abs())
    };
    let decimals = (0..most).find(is_enough).unwrap_or(most) as usize;
    move |value| {
        if (-4..=9).contains(&power) { fixed(value, decimals) } else { significant(value, digits) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_read_naturally() {
        let shown = [14.0, 0.1 + 0.2, -1e-9, 1234567.89, 1e20, -0.0, f64::NAN].map(general);
        assert_eq!(shown, ["14", "0.3", "-1e-9", "1234568", "1e20", "0", "missing"]);
        assert_eq!(fixed(-0.0001, 3), "0.000");
        assert_eq!([0.00004, 0.0312].map(p_clause), ["p < 0.0001", "p = 0.0312"]);
        assert_eq!(p_clause(PValue { p: 0.005, is_at_floor: true }), "p ≤ 0.005");
        assert_eq!(aligned(&[40.2, 113.0], 6)(113.0), "113.0");
    }
}
