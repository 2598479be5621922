//! Small pieces of English that messages and reports share.

use std::fmt::Display;

/// "a, b and c", with the given last joiner.
pub fn listed<T: Display>(items: impl IntoIterator<Item = T>, joiner: &str) -> String {
    let mut items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    match items.pop() {
        Some(last) if items.is_empty() => last,
        Some(last) => format!("{} {joiner} {last}", items.join(", ")),
        None => String::new(),
    }
}

/// Like [`listed`] with "and", but cut after `most` items.
pub fn some_of<T: Display>(items: impl IntoIterator<Item = T>, most: usize) -> String {
    let mut items = items.into_iter();
    let mut shown: Vec<String> = items.by_ref().take(most).map(|item| item.to_string()).collect();
    match items.count() {
        0 => {}
        more => shown.push(format!("{more} more")),
    }
    listed(shown, "and")
}

pub fn joined<T: Display>(items: impl IntoIterator<Item = T>, separator: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
}

/// "1 lag", "2 lags".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count), if count == 1 { "" } else { "s" })
}

/// "20,000".
pub fn grouped(count: usize) -> String {
    match count {
        0..1000 => count.to_string(),
        _ => format!("{},{:03}", grouped(count / 1000), count % 1000),
    }
}

/// "5%" for 0.05.
pub fn percent(share: f64) -> String {
    format!("{}%", (share * 1e8).round() / 1e6)
}

/// The candidate that `word` is most likely a slip for.
pub fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word: String = word.to_lowercase().chars().take(100).collect();
    let allowed = (word.chars().count() / 3).max(1);
    candidates
        .into_iter()
        .map(|candidate| (strsim::osa_distance(&word, &candidate.to_lowercase()), candidate))
        .filter(|&(distance, candidate)| {
            let abbreviates = word.len() >= 3 && candidate.to_lowercase().starts_with(&word);
            abbreviates || (distance <= allowed && distance < word.len())
        })
        .min()
        .map(|(_, candidate)| candidate)
}

/// A hint for an unknown name: the nearest one, or else what there is.
pub fn suggestion(word: &str, plural: &str, candidates: &[&str]) -> String {
    match nearest(word, candidates.iter().copied()) {
        Some(near) => format!("did you mean `{near}`?"),
        None if candidates.is_empty() => format!("there are no {plural}"),
        None => {
            let quoted = candidates.iter().map(|name| format!("`{name}`"));
            format!("the {plural} are {}", some_of(quoted, 30))
        }
    }
}

/// Whether the character would drive a terminal, reorder a line or break XML.
pub fn is_harmful(c: char) -> bool {
    let sets_direction = matches!(c, '\u{61c}' | '\u{200e}' | '\u{200f}')
        || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    (c.is_control() && c != '\n' && c != '\t')
        || sets_direction
        || matches!(c, '\u{fffe}' | '\u{ffff}')
}

/// Replaces the harmful characters.
pub fn printable(text: &str) -> String {
    text.chars().map(|c| if is_harmful(c) { '\u{fffd}' } else { c }).collect()
}

/// The start of a long text, ending in an ellipsis.
pub fn shortened(text: &str, most: usize) -> String {
    match text.chars().nth(most) {
        Some(_) => text.chars().take(most.saturating_sub(1)).chain(['…']).collect(),
        None => text.to_string(),
    }
}

/// "¹²" for 12.
pub fn superscript(number: usize) -> String {
    const DIGITS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    number.to_string().bytes().map(|digit| DIGITS[usize::from(digit - b'0')]).collect()
}

/// 2π·cycles/seasons in lowest terms: "0", "π/2", "5π/6".
pub fn angle(cycles: usize, seasons: usize) -> String {
    let divisor = (1..=seasons)
        .rfind(|&d| seasons.is_multiple_of(d) && (2 * cycles).is_multiple_of(d))
        .unwrap_or(1);
    match (2 * cycles / divisor, seasons / divisor) {
        (0, _) => "0".into(),
        (1, 1) => "π".into(),
        (1, below) => format!("π/{below}"),
        (above, below) => format!("{above}π/{below}"),
    }
}

/// "1 − 1.732L + L²".
pub fn polynomial_in_words(coefficients: &[f64]) -> String {
    let mut words = String::new();
    for (lag, &c) in coefficients.iter().enumerate().filter(|(_, c)| **c != 0.0) {
        words += [["", "−"], [" + ", " − "]][usize::from(!words.is_empty())][usize::from(c < 0.0)];
        if lag == 0 || c.abs() != 1.0 {
            words +=
                &if c.fract() == 0.0 { c.abs().to_string() } else { format!("{:.3}", c.abs()) };
        }
        words += &["".into(), "L".into(), format!("L{}", superscript(lag))][lag.min(2)];
    }
    words
}
