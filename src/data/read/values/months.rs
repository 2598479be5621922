//! The names of the months, from the locale data of the GNU C library.

use std::collections::HashMap;
use std::sync::LazyLock;

use super::vocabulary::plain;

/// The full and the short names of each locale, with the forms that stand alone where those differ.
macro_rules! names {
    ($($locale:ident)*) => {
        [$({
            use pure_rust_locales::$locale::LC_TIME::{AB_ALT_MON, ABMON, ALT_MON, MON};
            [Some(MON), Some(ABMON), ALT_MON, AB_ALT_MON]
        }),*]
    };
}

/// Spellings that no locale lists.
const VARIANTS: [(&str, u16); 4] = [("jaenner", 1), ("maerz", 3), ("mrz", 3), ("setiembre", 9)];
const SHORTEST_NAME: usize = 3;

/// Each plain word and its month, or `None` for one that could be several.
static MONTHS: LazyLock<HashMap<String, Option<u16>>> = LazyLock::new(|| {
    let common = names!(en_GB de_DE de_AT fr_FR es_ES pt_BR it_IT nl_NL);
    // Croatian is left out, since its October is November in Polish and Czech.
    let others = names!(
        bg_BG ca_ES cs_CZ da_DK el_GR et_EE fi_FI hu_HU id_ID is_IS lt_LT lv_LV mk_MK ms_MY nb_NO
        pl_PL ro_RO ru_RU sk_SK sl_SI sq_AL sr_RS sv_SE tr_TR uk_UA
    );
    let spelt_out = |locales: &[[Option<&[&str]>; 4]]| -> Vec<(String, u16)> {
        let lists = locales.iter().flatten().flatten();
        // A name may come with an article, as in "de gener", or with a full stop.
        let word = |name: &str| {
            plain(name.split([' ', '’', '.']).rfind(|part| !part.is_empty()).unwrap_or(name))
        };
        lists.flat_map(|names| names.iter().copied().map(word).zip(1..)).collect()
    };
    let mut common = spelt_out(&common);
    common.extend(VARIANTS.map(|(name, month)| (name.into(), month)));
    // Names in the common languages may be cut short anywhere, as in "Sept" and "janv", and win any
    // clash.
    let beginnings = common.iter().flat_map(|(name, month)| {
        (SHORTEST_NAME..=name.len()).filter_map(|end| Some((name.get(..end)?.to_string(), *month)))
    });
    let mut months = without_clashes(spelt_out(&others));
    months.extend(without_clashes(beginnings));
    months
});

fn without_clashes(names: impl IntoIterator<Item = (String, u16)>) -> HashMap<String, Option<u16>> {
    let mut months = HashMap::new();
    for (name, month) in names.into_iter().filter(|(name, _)| name.len() >= SHORTEST_NAME) {
        let known = months.entry(name).or_insert(Some(month));
        *known = known.filter(|&known| known == month);
    }
    months
}

/// The month, counted from 1, that a [`plain`] word names.
pub fn named(word: &str) -> Option<u16> {
    (word.len() >= SHORTEST_NAME).then(|| *MONTHS.get(word)?)?
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_language_takes_the_name_of_another_for_a_different_month() {
        let locales = names!(
            en_GB de_DE de_AT fr_FR es_ES pt_BR it_IT nl_NL bg_BG cs_CZ da_DK el_GR et_EE fi_FI
            hu_HU id_ID is_IS lt_LT lv_LV mk_MK ms_MY nb_NO pl_PL ro_RO ru_RU sk_SK sl_SI sq_AL
            sr_RS sv_SE tr_TR uk_UA
        );
        for [full, short, alone, _] in locales {
            let month = |name: &str| named(&plain(name.trim_matches(['.', ' '])));
            for (expected, name) in
                [full, alone].into_iter().flatten().flat_map(|names| (1..).zip(names))
            {
                assert_eq!(month(name), Some(expected), "{name}");
            }
            for (expected, name) in (1..).zip(short.unwrap()) {
                assert!(month(name).is_none_or(|found| found == expected), "{name}");
            }
        }
    }
}
