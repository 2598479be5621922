//! The words of dates and headings, but for the names of the months. No locale data has these.

use std::collections::HashMap;
use std::sync::LazyLock;

use unicode_normalization::UnicodeNormalization;

/// Words that stand beside a season's number, with the seasons in a year.
const KINDS: [(u16, &str); 4] = [
    (
        4,
        "q t k qtr quarter quartal quart vierteljahr vj trim trimestre trimestrul kv kvartal \
         kvartali kwartaal kwartal ctvrtleti stvrtrok negyedev neljannes vuosineljannes \
         ketvirtis ketv ceturksnis cetrtletje tromjesecje ceyrek τριμηνο квартал кв тримесечие \
         triwulan quy 季度 四半期 분기",
    ),
    (
        12,
        "m mm month monat mois mes mese maand manad maned maaned kuukausi kuu miesiac mesic \
         mesiac mesec honap luna ay μηνας месяц месец місяць bulan thang 月 月份 월",
    ),
    (2, "h s half halbjahr hj sem semester semestre halvar полугодие"),
    (
        52,
        "w u wk kw week epiweek woche kalenderwoche semaine semana settimana vecka uge uke \
         viikko tydzien tyden hafta неделя minggu tuan 周 週 주",
    ),
];

const FILLERS: &str = "de del di of st nd rd th er re eme e o a p r y d jj г года ο nam \
    mon tue wed thu fri sat sun monday tuesday wednesday thursday friday saturday sunday";
const YEARS: &str =
    "year years yr yyyy jahr annee an ano anio anno jaar vuosi aasta год година tahun 年 年份 연도";
const DAYS: &str = "day dd tag jour dia giorno dag 日";
const TIMES: &str = "date dates datum fecha time zeit zeitraum temps tiempo period \
    periode periodo perioden per season saison obs timestamp yyyymm yyyyww yyyymmdd \
    yyyyq tarih дата период 时间 時間 日期 年月 시점 날짜";
const TOTALS: &str = "annual year total average avg mean sum jahr insgesamt summe \
    jahresdurchschnitt durchschnitt annee annuel moyenne anual promedio media totale \
    totaal итого всего 合计 合計 全年 합계";
const VALUES: &str = "value values val wert valeur valor observation";
const FLAGS: &str = "flag flags status footnote footnotes note notes symbol comment comments conf";
/// These mark a column of dates that say when a value became known, or anything else but its period.
const OTHER_DATES: &str = "release released update updated published publication revised \
    revision vintage realtime created modified ship shipped due delivery expiry maturity";
const ROMAN: [&str; 12] =
    ["i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii"];

/// Lower case, without accents.
pub fn plain(word: &str) -> String {
    if word.is_ascii() {
        return word.to_ascii_lowercase();
    }
    let lower = word.to_lowercase();
    let letters = lower.nfkd().filter(|c| !('\u{300}'..'\u{370}').contains(c));
    // These have no accent that comes off.
    let bare = letters.map(|c| match c {
        'ı' => 'i',
        'ł' => 'l',
        other => other,
    });
    bare.nfc().collect()
}

fn has(list: &str, word: &str) -> bool {
    list.split(' ').any(|known| known == word)
}

/// This and the next two take [`plain`] words.
pub fn kind(word: &str) -> Option<u16> {
    static FREQUENCIES: LazyLock<HashMap<&str, u16>> = LazyLock::new(|| {
        KINDS
            .iter()
            .flat_map(|&(frequency, words)| words.split(' ').map(move |word| (word, frequency)))
            .collect()
    });
    match word {
        // The commonest by far, in every row of a long file.
        "q" => Some(4),
        "m" => Some(12),
        _ => FREQUENCIES.get(word).copied(),
    }
}

pub fn roman(word: &str) -> Option<u8> {
    (1..).zip(ROMAN).find(|(_, numeral)| *numeral == word).map(|(number, _)| number)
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
    let mut words = words(heading);
    words.retain(|word| !has("no nr num number of year iso mmwr epi calendar fiscal", word));
    match &words[..] {
        [word] if has("mo mon", word) => Some(12),
        [word] if !has("t k h s w u", word) => kind(word),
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
            || ((word.len() > 3 || has("qtr mes sem", word)) && kind(word).is_some())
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
    match &words(heading)[..] {
        [word] => has(VALUES, word),
        [first, word] => has(VALUES, word) && ["obs", "data", word].contains(&first.as_str()),
        _ => false,
    }
}

pub fn names_flag(heading: &str) -> bool {
    words(heading).iter().any(|word| has(FLAGS, word))
}

pub fn names_code(heading: &str) -> bool {
    words(heading).last().is_some_and(|word| has("id code key unit member group", word))
}

pub fn names_other_date(heading: &str) -> bool {
    words(heading).iter().any(|word| has(OTHER_DATES, word))
}

pub fn names_fiscal_year(heading: &str) -> bool {
    words(heading).iter().any(|word| has("fiscal financial fy", word))
}

/// Whether a line that begins so is a comment.
pub fn begins_comment(cell: &str) -> bool {
    cell.starts_with(['#', '%']) || cell.starts_with("//")
}

/// Less strict than [`names_time`], for a column whose values are dates already.
pub fn hints_at_time(heading: &str) -> bool {
    words(heading).iter().any(|word| names_time(word) || has("decimal dec frac t", word))
}

/// As in "Series End".
pub fn names_end(label: &str) -> bool {
    matches!(&words(label)[..], [.., last] if last == "end") || words(label) == ["end", "date"]
}
