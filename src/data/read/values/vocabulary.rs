//! The words of dates and headings, in English, German, French and Spanish.

/// Any beginning of these with at least three letters names the month, if it names no other.
const MONTHS: [&str; 12] = [
    "january januar janner jaenner janvier enero",
    "february februar fevrier febrero",
    "march marz maerz mrz mars marzo",
    "april avril abril",
    "may mai mayo",
    "june juni juin junio",
    "july juli juillet julio",
    "august aout agosto",
    "september septembre septiembre setiembre",
    "october oktober octobre octubre",
    "november novembre noviembre",
    "december dezember decembre diciembre",
];

/// Words that stand beside a season's number, with the seasons in a year.
const KINDS: [(u16, &str); 4] = [
    (4, "q t k qtr quarter quartal vierteljahr vj trim trimestre"),
    (12, "m month monat mois mes"),
    (2, "h s half halbjahr hj sem semester semestre"),
    (52, "w kw week woche semaine semana"),
];

const FILLERS: &str = "de del of st nd rd th er re eme e o p r y mon tue wed thu fri sat sun monday tuesday wednesday thursday friday saturday sunday";
const YEARS: &str = "year years yr jahr annee an ano anio";
const DAYS: &str = "day tag jour dia";
const TIMES: &str = "date dates datum fecha time zeit zeitraum temps tiempo period periode periodo per season saison obs timestamp";
const TOTALS: &str = "annual year total average avg mean sum jahr insgesamt summe jahresdurchschnitt durchschnitt annee annuel moyenne anual promedio media";
const VALUES: &str = "value values val wert valeur valor observation";
const FLAGS: &str = "flag flags status footnote footnotes note notes symbol comment comments conf";

/// Lower case, without accents.
pub fn plain(word: &str) -> String {
    let letter = |c: char| {
        "äáàâéèêíîöóôüúûñº"
            .chars()
            .zip("aaaaeeeiiooouuuno".chars())
            .find(|(marked, _)| *marked == c)
            .map_or(c, |(_, bare)| bare)
    };
    match word.is_ascii() {
        true => word.to_ascii_lowercase(),
        false => word
            .to_lowercase()
            .chars()
            .filter(|c| !('\u{300}'..'\u{370}').contains(c))
            .map(letter)
            .collect(),
    }
}

fn has(list: &str, word: &str) -> bool {
    list.split(' ').any(|known| known == word)
}

/// This and the next three take [`plain`] words. Months are counted from 1.
pub fn month(word: &str) -> Option<u16> {
    let mut named = (1..).zip(MONTHS).filter(|(_, names)| {
        word.len() >= 3 && names.split(' ').any(|name| name.starts_with(word))
    });
    named.next().filter(|_| named.next().is_none()).map(|(month, _)| month)
}

pub fn kind(word: &str) -> Option<u16> {
    KINDS.iter().find(|(_, words)| has(words, word)).map(|(frequency, _)| *frequency)
}

pub fn roman_quarter(word: &str) -> Option<u16> {
    (1..)
        .zip(["i", "ii", "iii", "iv"])
        .find(|(_, numeral)| *numeral == word)
        .map(|(quarter, _)| quarter)
}

pub fn is_filler(word: &str) -> bool {
    has(FILLERS, word)
}

fn words(heading: &str) -> Vec<String> {
    plain(heading)
        .split(|c: char| !c.is_alphabetic())
        .filter(|word| !word.is_empty())
        .map(String::from)
        .collect()
}

/// The seasons in a year that a heading such as "Quarter" speaks of.
pub fn kind_of_heading(heading: &str) -> Option<u16> {
    match &words(heading)[..] {
        [word] if !["t", "k", "h", "s", "w"].contains(&word.as_str()) => kind(word),
        _ => None,
    }
}

pub fn names_days(heading: &str) -> bool {
    matches!(&words(heading)[..], [word] if has(DAYS, word))
}

/// "date", "TIME_PERIOD", "observation_date", "Jahr", but not "Release date" or "Retail sales per year".
pub fn names_time(heading: &str) -> bool {
    let is_time = |word: &String| {
        [YEARS, DAYS, TIMES].iter().any(|list| has(list, word))
            || (word.len() > 2 && kind(word).is_some())
    };
    let words = words(heading);
    words.iter().any(is_time)
        && words.iter().all(|word| {
            is_time(word)
                || has("observation ref reference end ending calendar of frequency first in", word)
        })
}

pub fn names_total(label: &str) -> bool {
    words(label).iter().any(|word| has(TOTALS, word)) || ["M13", "Q05", "S03"].contains(&label)
}

pub fn names_value(heading: &str) -> bool {
    matches!(&words(heading)[..], [word] | [_, word] if has(VALUES, word) && ["obs", "data", word].contains(&words(heading)[0].as_str()))
}

pub fn names_flag(heading: &str) -> bool {
    words(heading).iter().any(|word| has(FLAGS, word))
}

pub fn names_code(heading: &str) -> bool {
    words(heading).last().is_some_and(|word| has("id code key unit member group", word))
}
