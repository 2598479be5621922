//! The feasts that have a name, from the Gregorian, Julian, Chinese, Islamic, Hebrew and Hindu calendars.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::sync::{Mutex, PoisonError};

use calendrical_calculations::chinese_based::{Chinese, YearBounds};
use calendrical_calculations::rata_die::RataDie;
use calendrical_calculations::{gregorian, hebrew_keviyah, islamic, julian};
use jiff::ToSpan;
use jiff::civil::{Date, Weekday, date};

use crate::data::day_number;

/// The Hebrew year that begins in the autumn of the year 0.
const HEBREW_ERA: i32 = 3761;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Feast {
    Easter,
    OrthodoxEaster,
    Christmas,
    Thanksgiving,
    ChineseNewYear,
    Ramadan,
    EidAlFitr,
    EidAlAdha,
    RoshHashanah,
    Diwali,
}

impl Feast {
    pub const ALL: [Self; 10] = [
        Self::Easter,
        Self::OrthodoxEaster,
        Self::Christmas,
        Self::Thanksgiving,
        Self::ChineseNewYear,
        Self::Ramadan,
        Self::EidAlFitr,
        Self::EidAlAdha,
        Self::RoshHashanah,
        Self::Diwali,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Easter => "easter",
            Self::OrthodoxEaster => "orthodox_easter",
            Self::Christmas => "christmas",
            Self::Thanksgiving => "thanksgiving",
            Self::ChineseNewYear => "chinese_new_year",
            Self::Ramadan => "ramadan",
            Self::EidAlFitr => "eid_al_fitr",
            Self::EidAlAdha => "eid_al_adha",
            Self::RoshHashanah => "rosh_hashanah",
            Self::Diwali => "diwali",
        }
    }

    pub fn in_words(self) -> &'static str {
        match self {
            Self::Easter => "Easter",
            Self::OrthodoxEaster => "the Orthodox Easter",
            Self::Christmas => "Christmas",
            Self::Thanksgiving => "Thanksgiving",
            Self::ChineseNewYear => "the Chinese New Year",
            Self::Ramadan => "the start of Ramadan",
            Self::EidAlFitr => "Eid al-Fitr",
            Self::EidAlAdha => "Eid al-Adha",
            Self::RoshHashanah => "Rosh Hashanah",
            Self::Diwali => "Diwali",
        }
    }

    /// In any case, and with blanks or hyphens for the underscores.
    pub fn named(name: &str) -> Option<Self> {
        let name = name.to_lowercase().replace([' ', '-'], "_");
        Self::ALL.into_iter().find(|feast| feast.name() == name)
    }

    /// The years for which the dates are sound.
    pub fn years(self) -> RangeInclusive<i16> {
        match self {
            Self::Easter | Self::OrthodoxEaster | Self::Christmas | Self::RoshHashanah => {
                1583..=4099
            }
            // The law that fixed the fourth Thursday.
            Self::Thanksgiving => 1942..=4099,
            Self::ChineseNewYear
            | Self::Ramadan
            | Self::EidAlFitr
            | Self::EidAlAdha
            | Self::Diwali => 1900..=2100,
        }
    }

    /// Its first day, or two for an Islamic feast that comes round again in December. The astronomy is slow, so
    /// each year is worked out once.
    pub fn dates(self, year: i16) -> Vec<Date> {
        static KNOWN: Mutex<BTreeMap<(Feast, i16), Vec<Date>>> = Mutex::new(BTreeMap::new());
        if !self.years().contains(&year) {
            return Vec::new();
        }
        let mut known = KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
        known.entry((self, year)).or_insert_with(|| self.work_out(year)).clone()
    }

    fn work_out(self, year: i16) -> Vec<Date> {
        let day = match self {
            Self::Ramadan => return islamic_dates(year, 9, 1),
            Self::EidAlFitr => return islamic_dates(year, 10, 1),
            Self::EidAlAdha => return islamic_dates(year, 12, 10),
            Self::Easter => easter_sunday(year),
            Self::OrthodoxEaster => civil(julian::easter(year.into())),
            Self::Christmas => Some(date(year, 12, 25)),
            Self::Thanksgiving => date(year, 11, 1).nth_weekday_of_month(4, Weekday::Thursday).ok(),
            Self::ChineseNewYear => {
                let midyear = gregorian::fixed_from_gregorian(year.into(), 7, 1);
                civil(YearBounds::compute::<Chinese>(midyear).new_year)
            }
            Self::RoshHashanah => civil(
                hebrew_keviyah::YearInfo::compute_for(i32::from(year) + HEBREW_ERA).new_year(),
            ),
            Self::Diwali => diwali(year),
        };
        day.into_iter().collect()
    }
}

fn civil(day: RataDie) -> Option<Date> {
    let (year, month, day) = gregorian::gregorian_from_fixed(day).ok()?;
    Date::new(year.try_into().ok()?, month as i8, day as i8).ok()
}

pub fn easter_sunday(year: i16) -> Option<Date> {
    civil(gregorian::easter(year.into()))
}

/// By the rule of the Umm al-Qura calendar. Where the new moon must be sighted, a feast may come a day later.
fn islamic_dates(year: i16, month: u8, day: u8) -> Vec<Date> {
    let new_year = gregorian::fixed_from_gregorian(year.into(), 1, 1);
    let current = islamic::tabular_year_from_fixed(new_year, islamic::ISLAMIC_EPOCH_FRIDAY);
    // The astronomy is needed only where the arithmetical calendar, which is out by two days at most, comes near.
    let is_near = |&hijri: &i32| {
        (-3..=369).contains(
            &islamic::fixed_from_tabular_islamic(hijri, month, day, islamic::ISLAMIC_EPOCH_FRIDAY)
                .since(new_year),
        )
    };
    let dates = (current - 1..=current + 2)
        .filter(is_near)
        .filter_map(|hijri| civil(islamic::fixed_from_saudi_islamic(hijri, month, day)));
    dates.filter(|date| date.year() == year).collect()
}

/// The first evening in the last thirtieth of the lunar month that ends while the sun is in sidereal Libra.
fn diwali(year: i16) -> Option<Date> {
    const SIDEREAL_YEAR: f64 = 365.25636;
    /// Times are in days since noon on 1 January 2000. This one is the sun's entry into Libra in that year.
    const LIBRA_2000: f64 = 289.45;
    /// Half past six in India.
    const EVENING: f64 = 0.04;
    const LAST_THIRTIETH: f64 = 12.0;
    let origin = date(2000, 1, 1);
    let libra = LIBRA_2000 + SIDEREAL_YEAR * f64::from(year - 2000);
    let new_moons_before = (moon_from_sun(libra) / 360.0).floor();
    let begins = 360.0 * (new_moons_before + 1.0) - LAST_THIRTIETH;
    let evening = |day: Date| (day_number(day) - day_number(origin)) as f64 + EVENING;
    date(year, 10, 1).series(1.day()).find(|&day| moon_from_sun(evening(day)) >= begins)
}

/// In degrees, counted on through the months, to about a quarter of a degree (Meeus 1991, chapters 45 and 46).
fn moon_from_sun(days: f64) -> f64 {
    let mean = 297.8502 + 12.190_749_12 * days;
    let sun_anomaly = 357.5291 + 0.985_600_28 * days;
    let moon_anomaly = 134.9634 + 13.064_992_95 * days;
    let sin = |degrees: f64| degrees.to_radians().sin();
    mean + 6.289 * sin(moon_anomaly) - 2.100 * sin(sun_anomaly)
        + 1.274 * sin(2.0 * mean - moon_anomaly)
        + 0.658 * sin(2.0 * mean)
        + 0.214 * sin(2.0 * moon_anomaly)
        - 0.035 * sin(mean)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_feasts_fall_on_their_known_dates() {
        let known = [
            (Feast::Easter, "1818-03-22 1943-04-25 1954-04-18 1981-04-19 2024-03-31 2038-04-25"),
            (Feast::OrthodoxEaster, "2016-05-01 2024-05-05 2025-04-20"),
            (Feast::Thanksgiving, "2012-11-22 2024-11-28"),
            (Feast::ChineseNewYear, "1985-02-20 2004-01-22 2023-01-22 2027-02-06"),
            (Feast::Ramadan, "2016-06-06 2020-04-24 2024-03-11"),
            (Feast::EidAlFitr, "2021-05-13 2023-04-21 2024-04-10"),
            (Feast::EidAlAdha, "2019-08-11 2023-06-28 2024-06-16"),
            (Feast::RoshHashanah, "2005-10-04 2013-09-05 2024-10-03"),
            (Feast::Diwali, "2001-11-14 2009-10-17 2013-11-03 2020-11-14 2024-10-31 2028-10-17"),
        ];
        for (feast, dates) in known {
            for day in dates.split(' ').map(|day| day.parse::<Date>().unwrap()) {
                assert_eq!(feast.dates(day.year()), [day], "{feast:?}");
            }
        }
    }

    #[test]
    fn ramadan_begins_twice_in_2030() {
        let months: Vec<i8> = Feast::Ramadan.dates(2030).iter().map(|day| day.month()).collect();
        assert_eq!(months, [1, 12]);
    }
}
