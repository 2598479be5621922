//! Any text as ASCII that pdflatex sets in its default fonts.

use unicode_normalization::char::decompose_canonical;

const GREEK: &str = "αalpha βbeta γgamma δdelta εvarepsilon ζzeta ηeta θtheta ιiota κkappa \
    λlambda μmu µmu νnu ξxi πpi ρrho σsigma ςvarsigma τtau υupsilon φphi χchi ψpsi ωomega ΓGamma \
    ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΦPhi ΨPsi ΩOmega";
const MATHS: &str = "±pm ×times ÷div ·cdot ≤leq ≥geq ≠neq ≈approx √surd ∞infty →rightarrow \
    ⌊lfloor ⌋rfloor ′prime °circ |vert \\backslash {lbrace }rbrace";
const LETTERS: &str = "ßss æae ÆAE œoe ŒOE øo ØO łl ŁL ıi §S ¶P £pounds ©copyright …ldots";
const ACCENTS: &str = "\u{300}` \u{301}' \u{302}^ \u{303}~ \u{304}= \u{306}u \u{307}. \u{308}\" \
    \u{30a}r \u{30b}H \u{30c}v \u{323}d \u{326}c \u{327}c";

/// In a list of words that each begin with a character, the rest of the word for `c`.
fn look_up(list: &'static str, c: char) -> Option<&'static str> {
    list.split(' ').find_map(|entry| entry.strip_prefix(c))
}

pub fn escaped(text: &str) -> String {
    let mut latex = String::new();
    let characters = text.chars().collect::<Vec<_>>();
    for (at, &c) in characters.iter().enumerate() {
        let is_sign = || {
            characters.get(at + 1).is_some_and(char::is_ascii_digit)
                && (at == 0 || " ([".contains(characters[at - 1]))
        };
        latex += &match c {
            '-' if is_sign() => "$-$".into(),
            // Braces keep these from forming ligatures, or an optional argument after a row.
            '[' | ']' | '*' | '`' => format!("{{{c}}}"),
            '-' if at > 0 && characters[at - 1] == '-' => "{-}".into(),
            '&' | '%' | '$' | '#' | '_' => format!("\\{c}"),
            '~' | '^' => format!("\\{c}{{}}"),
            '<' | '>' => format!("${c}$"),
            _ => character(c),
        };
    }
    // TeX reads no line of more than 200,000 characters.
    if latex.len() > 10_000 {
        textwrap::fill(
            &latex,
            textwrap::Options::new(1000)
                .break_words(false)
                .word_splitter(textwrap::WordSplitter::NoHyphenation),
        )
    } else {
        latex
    }
}

fn character(c: char) -> String {
    let digit = |digits: &str| digits.chars().position(|digit| digit == c);
    if let Some(name) = look_up(GREEK, c).or(look_up(MATHS, c)) {
        return format!("$\\{name}$");
    }
    match (c, look_up(LETTERS, c), digit("⁰¹²³⁴⁵⁶⁷⁸⁹"), digit("₀₁₂₃₄₅₆₇₈₉"))
    {
        (_, Some(name), ..) => format!("{{\\{name}}}"),
        (_, _, Some(digit), _) => format!("$^{digit}$"),
        (.., Some(digit)) => format!("$_{digit}$"),
        ('−', ..) => "$-$".into(),
        ('–', ..) => "--".into(),
        ('—', ..) => "---".into(),
        ('"' | '“' | '”' | '„', ..) => "''".into(),
        ('‘' | '’', ..) => "'".into(),
        ('€', ..) => "EUR".into(),
        _ if c.is_whitespace() => " ".into(),
        _ if c.is_ascii_graphic() => c.into(),
        _ => accented(c).unwrap_or_else(|| format!("{{\\footnotesize U+{:04X}}}", u32::from(c))),
    }
}

fn accented(c: char) -> Option<String> {
    let mut parts = Vec::new();
    decompose_canonical(c, |part| parts.push(part));
    let (&base, marks) = parts.split_first().filter(|(base, _)| base.is_ascii_alphabetic())?;
    // A mark that the fonts lack is dropped, since the bare letter reads better than a code.
    Some(
        marks
            .iter()
            .find_map(|&mark| look_up(ACCENTS, mark))
            .map_or(base.into(), |accent| format!("\\{accent}{{{base}}}")),
    )
}
