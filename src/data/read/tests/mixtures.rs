//! Known panels in random mixtures of layouts and spellings. Each reads back exactly, or is refused.

use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use super::*;

const NAMES: [&str; 4] = ["north", "süd", "east coast", "west"];
const MONTHS: [&str; 3] = [
    "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec",
    "janeiro fevereiro março abril maio junho julho agosto setembro outubro novembro dezembro",
    "styczeń luty marzec kwiecień maj czerwiec lipiec sierpień wrzesień październik listopad \
     grudzień",
];

type Rows = Vec<Vec<String>>;

#[derive(Debug)]
struct Sample {
    frequency: usize,
    /// The index of the first period, and each member's values in hundredths.
    first: usize,
    members: Vec<Vec<Option<i32>>>,
    /// Each is taken modulo the number of choices that it makes.
    layout: usize,
    date: usize,
    separator: usize,
    missing: usize,
    flag: usize,
    surroundings: usize,
    has_decimal_comma: bool,
    is_newest_first: bool,
}

fn samples() -> impl Strategy<Value = Sample> {
    let values = |(count, length): (usize, usize)| {
        let value =
            prop::option::weighted(0.93, prop_oneof![-900..9000, 150_000..250_000, -50..50]);
        prop::collection::vec(prop::collection::vec(value, length), count)
    };
    let members = (1..=NAMES.len(), 14..40usize).prop_flat_map(values);
    (any::<[bool; 3]>(), 1950..2020usize, 0..12usize, members, any::<[u16; 6]>()).prop_map(
        |([is_monthly, has_decimal_comma, is_newest_first], year, season, mut members, choices)| {
            // Only a number that one mark alone can read tells the marks apart, and a series has no gap at its ends.
            members.iter_mut().for_each(|values| {
                let last = values.len() - 1;
                (values[0], values[last]) = (Some(125), values[last].or(Some(250)));
            });
            let [layout, date, separator, missing, flag, surroundings] = choices.map(usize::from);
            let frequency = if is_monthly { 12 } else { 4 };
            let first = year * frequency + season % frequency;
            Sample {
                frequency,
                first,
                members,
                layout,
                date,
                separator,
                missing,
                flag,
                surroundings,
                has_decimal_comma,
                is_newest_first,
            }
        },
    )
}

fn pick<T: Clone>(choice: usize, choices: &[T]) -> T {
    choices[choice % choices.len()].clone()
}

fn row(labels: &[&str], cells: impl IntoIterator<Item = String>) -> Vec<String> {
    labels.iter().map(|label| label.to_string()).chain(cells).collect()
}

impl Sample {
    fn expected(&self) -> Vec<String> {
        let (year, season) = self.year_and_season(0);
        let member = |(values, name): (&Vec<Option<i32>>, &str)| {
            let values =
                values.iter().map(|value| value.map_or(f64::NAN, |value| f64::from(value) / 100.0));
            format!(
                "{name} from {year}{}{season}: {}",
                if self.frequency == 4 { 'Q' } else { 'M' },
                joined(values, " ")
            )
        };
        self.members.iter().zip(NAMES).map(member).collect()
    }

    fn times(&self) -> Vec<usize> {
        let length = self.members[0].len();
        (0..length).map(|t| if self.is_newest_first { length - 1 - t } else { t }).collect()
    }

    fn year_and_season(&self, t: usize) -> (usize, usize) {
        ((self.first + t) / self.frequency, (self.first + t) % self.frequency + 1)
    }

    fn label(&self, season: usize) -> String {
        match self.frequency {
            4 => pick(
                self.date,
                &[format!("Q{season}"), format!("{season}. Quartal"), format!("{season}분기")],
            ),
            _ => pick(self.date, &MONTHS).split(' ').nth(season - 1).unwrap().into(),
        }
    }

    fn date(&self, t: usize) -> String {
        let (year, season) = self.year_and_season(t);
        let (month, code) =
            if self.frequency == 4 { (3 * season - 2, ["Q", "K"]) } else { (season, ["M", "MM"]) };
        let before = jiff::civil::date(year as i16, month as i8, 1).yesterday().unwrap();
        let spellings = [
            format!("{year}{}{season}", code[0]),
            format!("{year}-{}{season:02}", code[1]),
            format!("{} {year}", self.label(season)),
            format!("{year}-{month:02}"),
            format!("{year}{month:02}"),
            format!("{year}年{month}月"),
            format!("{year}-{month:02}-01"),
            format!("01.{month:02}.{year}"),
            format!("{month}/1/{year}"),
            format!("{before}T23:00:00Z"),
            format!("{year}-{month:02}-01 - {year}-{month:02}-28"),
        ];
        pick(self.date / 3, &spellings)
    }

    fn value(&self, member: usize, t: usize) -> String {
        let Some(value) = self.members[member].get(t).copied().flatten() else {
            return pick(self.missing, &["", "NA", ":", "***", "---", ".."]).into();
        };
        let flag = if t % 5 == 4 { pick(self.flag, &["", "", " p", "*", "#", " (e)"]) } else { "" };
        format!("{:.2}{flag}", f64::from(value) / 100.0)
            .replace('.', if self.has_decimal_comma { "," } else { "." })
    }

    fn rows(&self) -> Rows {
        let times = self.times();
        let count = self.members.len();
        let names = || NAMES[..count].iter().map(|name| name.to_string());
        let values_at = |t: usize| (0..count).map(move |member| self.value(member, t));
        let each_row = || {
            (0..count)
                .flat_map(|member| times.iter().enumerate().map(move |(k, &t)| (member, k, t)))
        };
        let once =
            |text: &str, is_first: bool| if is_first { text.to_string() } else { String::new() };
        let (header, body): (Vec<String>, Rows) = match self.layout % 10 {
            1 => (
                row(&["year", "period"], names()),
                times
                    .iter()
                    .map(|&t| {
                        let (year, season) = self.year_and_season(t);
                        row(&[&year.to_string(), &self.label(season)], values_at(t))
                    })
                    .collect(),
            ),
            2 => (
                row(&["name"], times.iter().map(|&t| self.date(t))),
                (0..count)
                    .map(|member| {
                        row(&[NAMES[member]], times.iter().map(|&t| self.value(member, t)))
                    })
                    .collect(),
            ),
            3 | 4 if count > 1 => (
                row(&["table", "region", "date", "value"], []),
                each_row()
                    .map(|(member, k, t)| {
                        row(
                            &[
                                "81000",
                                &once(NAMES[member], k == 0 || self.layout % 10 == 3),
                                &self.date(t),
                            ],
                            [self.value(member, t)],
                        )
                    })
                    .collect(),
            ),
            5 if count > 1 => (
                row(&["date", "region", "value"], []),
                times
                    .iter()
                    .flat_map(|&t| {
                        (0..count).map(move |member| {
                            row(
                                &[&once(&self.date(t), member == 0), NAMES[member]],
                                [self.value(member, t)],
                            )
                        })
                    })
                    .collect(),
            ),
            6 => return self.grids(),
            // Side by side, where every other table runs the other way.
            7 => (
                names().flat_map(|name| ["date".into(), name, String::new()]).collect(),
                (0..times.len())
                    .map(|k| {
                        let table = |member: usize| {
                            let t = if member.is_multiple_of(2) { k } else { times.len() - 1 - k };
                            [self.date(t), self.value(member, t), String::new()]
                        };
                        (0..count).flat_map(table).collect()
                    })
                    .collect(),
            ),
            // One below the other.
            8 => {
                return each_row()
                    .flat_map(|(member, k, t)| {
                        let header = (k == 0).then(|| row(&["date", NAMES[member]], []));
                        header.into_iter().chain([row(&[&self.date(t)], [self.value(member, t)])])
                    })
                    .collect();
            }
            _ => (
                row(&["date"], names()),
                times.iter().map(|&t| row(&[&self.date(t)], values_at(t))).collect(),
            ),
        };
        [vec![header], body].concat()
    }

    /// Years against seasons, with the member's name in the corner or, for several, in a column.
    fn grids(&self) -> Rows {
        let has_key = self.members.len() > 1;
        let corner: &[&str] = if has_key { &["region", "year"] } else { &NAMES[..1] };
        let mut years: Vec<usize> =
            self.times().iter().map(|&t| self.year_and_season(t).0).collect();
        years.dedup();
        let mut rows = vec![row(corner, (1..=self.frequency).map(|season| self.label(season)))];
        for (member, &year) in
            (0..self.members.len()).flat_map(|member| years.iter().map(move |year| (member, year)))
        {
            let value = |season: usize| {
                self.value(member, (year * self.frequency + season).wrapping_sub(self.first))
            };
            rows.push(row(
                &[NAMES[member], &year.to_string()][usize::from(!has_key)..],
                (0..self.frequency).map(value),
            ));
        }
        rows
    }

    fn text(&self) -> String {
        let separator = pick(self.separator, &[",", ";", "\t", "|", "  "]);
        let quoted = |cell: &String| match cell.contains(&separator[..1])
            || (cell.is_empty() && separator == "  ")
        {
            true => format!("\"{cell}\""),
            false => cell.clone(),
        };
        let table = joined(
            self.rows().iter().map(|cells| joined(cells.iter().map(quoted), separator)),
            "\n",
        );
        let above = pick(
            self.surroundings,
            &[
                "",
                "Sales by region, 2015=100\n\n",
                "# made 2024-03-01\n# 3 of 12\n",
                "/* 1990 1\n2 */\n",
            ],
        );
        let below = pick(self.surroundings / 4, &["", "\n", "\n\nSource: the office, 2024\n"]);
        format!("{above}{table}{below}")
            .replace('\n', pick(self.surroundings / 12, &["\n", "\r\n"]))
    }
}

#[test]
fn a_panel_reads_back_exactly_or_is_refused() {
    const CASES: usize = 1500;
    let mut runner = TestRunner::deterministic();
    let mut refused = Vec::new();
    for _ in 0..CASES {
        let sample = samples().new_tree(&mut runner).unwrap().current();
        let text = sample.text();
        let result = load(sample.text()).result;
        if result.starts_with("error") {
            refused.push(format!("{result}\n{text}"));
        } else {
            assert_eq!(result, sample.expected().join("; "), "{text}");
        }
    }
    // Refusing everything would pass too.
    assert!(refused.len() < CASES / 50, "{} refused, as in {}", refused.len(), refused[0]);
}
