//! Chinese, Japanese and Korean dates and digits, put into forms that the other parsers read.

/// Each era, and the year before its first.
const ERAS: [(&str, u32); 5] =
    [("令和", 2018), ("平成", 1988), ("昭和", 1925), ("民國", 1911), ("民国", 1911)];

/// Longer words come before those that they begin with.
const WORDS: [(&str, &str); 21] = [
    ("上半年", " h1"),
    ("下半年", " h2"),
    ("상반기", " h1"),
    ("하반기", " h2"),
    ("四半期", " q"),
    ("季度", " q"),
    ("季", " q"),
    ("분기", " q"),
    ("月份", " m"),
    ("月期", " m"),
    ("月", " m"),
    ("월", " m"),
    ("周", " w"),
    ("週", " w"),
    ("주", " w"),
    ("年", " "),
    ("년", " "),
    ("日", ""),
    ("일", ""),
    ("第", " "),
    ("제", " "),
];

const NUMERALS: [&str; 12] =
    ["一", "二", "三", "四", "五", "六", "七", "八", "九", "十", "十一", "十二"];

/// With full-width digits and signs as ordinary ones. `None` if there are none.
pub fn narrowed(cell: &str) -> Option<String> {
    const WIDE_OFFSET: u32 = 0xfee0;
    let narrow = |c: char| match c {
        '\u{ff01}'..='\u{ff5e}' => char::from_u32(u32::from(c) - WIDE_OFFSET),
        _ => None,
    };
    if cell.is_ascii() || !cell.chars().any(|c| narrow(c).is_some()) {
        return None;
    }
    Some(cell.chars().map(|c| narrow(c).unwrap_or(c)).collect())
}

/// "2021 5 m" for 2021年5月. `None` if the cell has no character of these scripts.
pub fn in_latin(cell: &str) -> Option<String> {
    if cell.is_ascii() || cell.chars().all(|c| c < '\u{3000}') {
        return None;
    }
    let mut text = narrowed(cell).unwrap_or_else(|| cell.into()).replace("元年", "1年");
    for (era, year_before) in ERAS {
        if let Some(rest) = text.strip_prefix(era) {
            let (year, after) = rest.split_once('年')?;
            text = format!("{}年{after}", year_before + u32::from(year.trim().parse::<u8>().ok()?));
        }
    }
    // A Japanese fiscal year starts in the year that it is called after.
    if let Some((year, after)) = text.split_once("年度") {
        let year: u16 = year.trim().parse().ok()?;
        text = format!("{year}-{} {after}", u32::from(year) + 1);
    }
    if text.ends_with(['日', '일']) {
        text = text.replace(['月', '월'], " ");
    }
    let text = WORDS.iter().fold(text, |text, (word, latin)| text.replace(word, latin));
    let numerals = (1..NUMERALS.len() + 1).zip(NUMERALS).rev();
    Some(
        numerals
            .fold(text, |text, (number, numeral)| text.replace(numeral, &number.to_string()))
            .trim()
            .into(),
    )
}
