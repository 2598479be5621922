//! The time of day after a date.

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub struct Clock {
    /// The minutes since midnight.
    pub minute: u16,
    pub is_utc: bool,
}

/// The date before a time such as "T00:00:00Z" or " 0:00", and that time.
fn split(cell: &str) -> Option<(&str, &str)> {
    const SHORTEST_DATE: usize = "1/1/20".len();
    // SAS writes 01JAN2019:00:00:00.
    let is_sas =
        cell.len() > 17 && cell.as_bytes()[9] == b':' && cell.as_bytes()[2].is_ascii_uppercase();
    if is_sas {
        return cell.split_once(':');
    }
    let before_hour = cell[..cell.find(':')?].trim_end_matches(|c: char| c.is_ascii_digit());
    let date = before_hour.strip_suffix([' ', 'T']).filter(|date| date.len() >= SHORTEST_DATE)?;
    let time = &cell[before_hour.len()..];
    // Otherwise the cells after a time would pass for part of it under a wrong separator.
    let is_time =
        time.bytes().all(|byte| byte.is_ascii_alphanumeric() || b":.+- /_[]()".contains(&byte))
            && !time.split(' ').skip(1).any(|word| word.starts_with(|c: char| c.is_ascii_digit()));
    is_time.then_some((date, time))
}

pub fn without_time(cell: &str) -> &str {
    split(cell).map_or(cell, |(date, _)| date)
}

pub fn parse(cell: &str) -> Option<Clock> {
    let (_, time) = split(cell)?;
    let (hour, rest) = time.split_once(':')?;
    let hour: u8 = hour.parse().ok()?;
    let minute: u8 = rest.get(..2)?.parse().ok()?;
    let ends_in = |endings: &[&str]| endings.iter().any(|ending| time.ends_with(ending));
    let hour = match (ends_in(&["AM", "am"]), ends_in(&["PM", "pm"])) {
        (true, _) => hour % 12,
        (_, true) => hour % 12 + 12,
        _ => hour,
    };
    Some(Clock {
        minute: u16::from(hour) * 60 + u16::from(minute),
        is_utc: ends_in(&["Z", "+00:00", "+0000", "+00", "UTC", "GMT"]),
    })
}
