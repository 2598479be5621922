use jiff::ToSpan;
use jiff::civil::date;

use super::*;
use crate::data::Period;
use crate::data::read::values::stamp;
use crate::data::read::{Duplicates, FiscalName};

#[test]
fn the_spellings_of_one_period_agree() {
    let quarters = "1992-Q3|1992 q3|Q3 1992|1992-T3|3. Quartal 1992|3e trimestre \
         1992|III/1992|3Q1992|1992:Q3|1992K3|1992 3e kwartaal|3º trimestre 1992|III квартал \
         1992|1992年第三季度|1992년 3분기|1992.3/4|Jul-Sep 1992|1992 Jul.-Sep.|1992/ 7- \
         9.|1992年7～9月期|Jul 1992 - Sep 1992|1992M07-1992M09";
    let months = "1992M03|Mar 1992|März 1992|mars 1992|marzo de 1992|1992 MAR|199203|Mrz. 1992|março \
         1992|maart 1992|marzec 1992|maaliskuu 1992|Март 1992|Μάρτιος 1992|1992. \
         március|1992MM03|1992年3月|１９９２年３月|平成4年3月|1992년 3월|Tháng 3/1992";
    let days = "1992-03-30T00:00:00Z|30 March 1992|Mar 30th, 1992|1992/3/30 0:00|19920330|Mon, \
         30-Mar-1992|1992M03D30|1992年3月30日|30 III \
         1992|1992-03-30/1992-04-05|30.03.-05.04.1992|30 Mar 1992 to 5 Apr 1992|1992-W14|1992V14";
    for (spellings, frequency, period) in
        [(quarters, 4, "1992Q3"), (months, 12, "1992M3"), (days, 52, "1992-03-30")]
    {
        for cell in spellings.split('|') {
            let reading = load_with(dated([cell]), &options(&[Remedy::Frequency(frequency)]));
            assert_eq!(reading.result, format!("y from {period}: 1"), "{cell}");
        }
    }
    for cell in [
        "1992Q5",
        "2020=100",
        "jui 1992",
        "1991 to 2025",
        "12:30:15",
        "-1992",
        "1.234.567",
        "2021年1-2月",
        "1992 Nov-Jan",
    ] {
        assert_eq!(stamp::parse(cell), None, "{cell}");
    }
}

#[test]
fn the_column_settles_what_one_date_leaves_open() {
    let roman = "I II III IV V VI".split(' ').map(|month| format!("1992 {month}"));
    load(dated(roman)).gives("y from 1992M1: 1 2 3 4 5 6").quietly();
    let dutch = seasons(1992..=1993, 4).map(|(year, quarter)| format!("{year}KW0{quarter}"));
    load(dated(dutch)).starts("y from 1992Q1: 1 2 3 4 5").warns("read as quarters");
    load(dated(["21/01/30", "21/01/31", "21/02/01"]))
        .starts("y from 2021-01-30: 1 2 3")
        .warns("year first");
    let half_converted = ["2020-11-01", "2020-12-01", "13/01/2020", "14/01/2020"];
    load(dated(half_converted)).gives("y from 2020-01-11: 1 2 3 4").warns("swapped back");
    load(dated(["Nov-Jan 1992", "Dec-Feb 1992", "Jan-Mar 1992"]))
        .gives("y from 1992M1: 1 2 3")
        .warns("last month");
    load(dated(["1992-03-28 - 1992-04-03", "1992-04-04 - 1992-04-10"]))
        .gives("y from 1992-04-03: 1 2");
}

#[test]
fn month_13_and_week_99_are_no_seasons() {
    for spelling in
        [|year, month| format!("{year}{month:02}"), |year, month| format!("{year}M{month:02}")]
    {
        let file = dated(seasons(1992..=1993, 13).map(|(year, month)| spelling(year, month)));
        load(&file)
            .starts("y from 1992M1: 1 2 3 4 5 6 7 8 9 10 11 12 14")
            .warns("annual and monthly");
        load_with(&file, &options(&[Remedy::Frequency(1)])).gives("y from 1992:1: 13 26");
    }
    load(dated(["2020W52", "2020W53", "2020W99", "2021W01"]))
        .gives("y from 2020-12-21: 1 2 4")
        .warns("2020W99");
}

#[test]
fn week_53_tells_iso_weeks_from_those_of_the_us() {
    let file = |year: i32| format!("year,week,y\n{year},52,1\n{year},53,2\n{},1,3\n", year + 1);
    load(file(2015)).gives("y from 2015-12-21: 1 2 3").quietly();
    load(file(2014)).gives("y from 2014-12-21: 1 2 3").quietly();
    load(file(2017)).refuses("neither the ISO nor the US");
    load("year,week,y\n2017,52,1\n2018,1,2\n").gives("y from 2017:52: 1 2");
}

#[test]
fn a_fiscal_year_needs_its_start_unless_the_months_show_it() {
    let quarters = dated(["2004-05 Q3", "2004-05 Q4", "2005-06 Q1"]);
    load(&quarters).refuses("from April, add `year_starts 2`");
    load_with(&quarters, &options(&[Remedy::YearStarts(2)])).gives("y from 2004Q4: 1 2 3");
    load_with(&quarters, &options(&[Remedy::YearStarts(3)])).gives("y from 2005Q1: 1 2 3");
    for file in [
        dated(["Nov 1999-00", "Dec 1999-00", "Jan 1999-00"]),
        "year,month,y\n1999/2000,Nov,1\n,Dec,2\n,Jan,3\n".into(),
        "y,Nov,Dec,Jan\n1999-00,1,2,3\n".into(),
    ] {
        load(file).gives("y from 1999M11: 1 2 3").quietly();
    }
    let grid = "y,Q1,Q2,Q3,Q4\n2004-05,1,2,3,4\n2005-06,5,6,,\n";
    load_with(grid, &options(&[Remedy::YearStarts(2)])).gives("y from 2004Q2: 1 2 3 4 5 6");
    load(dated(["2004-05", "2005-06", "2006-07"]))
        .gives("y from 2004:1: 1 2 3")
        .warns("Fiscal years");
}

#[test]
fn a_fiscal_year_of_one_number_may_be_called_after_either_end() {
    let by = |name| options(&[Remedy::YearStarts(4), Remedy::FiscalYears(name)]);
    let in_order = "year,quarter,y\n2005,4,1\n2005,1,2\n2005,2,3\n2005,3,4\n2006,4,5\n";
    for file in
        [&dated(["FY2005 Q1", "FY2005 Q2", "FY2005 Q3", "FY2005 Q4", "FY2006 Q1"]), in_order]
    {
        load(file).refuses("fiscal_years by_end`").refuses("fiscal_years by_start`");
        load_with(file, &by(FiscalName::ByEnd)).gives("y from 2004Q4: 1 2 3 4 5");
        load_with(file, &by(FiscalName::ByStart)).gives("y from 2005Q4: 1 2 3 4 5");
    }
}

#[test]
fn local_midnights_in_utc_move_to_their_day_but_closing_times_stay() {
    let berlin = dated([
        "2005-02-28 23:00:00+00:00",
        "2005-03-31 22:00:00+00:00",
        "2005-04-30 22:00:00+00:00",
    ]);
    load(&berlin).gives("y from 2005M3: 1 2 3").warns("UTC");
    load_with(&berlin, &ReadOptions { are_local_midnights: Some(false), ..Default::default() })
        .starts("y from 2005M2")
        .quietly();
    load(dated(["2019-01-31T21:00:00Z", "2019-02-28T21:00:00Z"]))
        .starts("y from 2019M1")
        .warns("`clock local_midnight`");
    load(dated((7..=11).map(|day| format!("2024-01-{day:02}T15:00:00Z"))))
        .starts("y from 2024-01-08")
        .warns("UTC");
    load(dated((8..=12).map(|day| format!("2024-01-{day:02}T21:00:00Z"))))
        .starts("y from 2024-01-08")
        .quietly();
}

#[test]
fn a_week_may_have_six_days() {
    let days = date(2024, 1, 1)
        .series(1.day())
        .take(20)
        .filter(|day| day.weekday().to_monday_one_offset() < 7);
    let file = dated(days);
    load(&file).starts("y from 2024-01-01: 1 2 3 4 5 6 NaN 7").warns("`frequency 6`");
    let six = options(&[Remedy::Frequency(6)]);
    load_with(&file, &six).gives(&format!("y from 2024-01-01: {}", counting(18))).quietly();
    load_with(dated(["2024-01-01", "2024-03-01"]), &six).gives("y from 2024:1: 1 2");
}

#[test]
fn times_of_day_are_combined_only_on_request_and_within_each_series() {
    let file = "time,shop,sales\n2024-01-06 09:00,a,1\n2024-01-06 09:00,b,10\n2024-01-06 3:00 \
         PM,a,2\n2024-01-06 15:00,b,\n2024-01-07 09:00,a,4\n2024-01-07 09:00,b,40\n";
    load(file).refuses("hours are not read").refuses("`duplicates sum` or `duplicates mean`");
    let by = |rule| load_with(file, &options(&[Remedy::Duplicates(rule)]));
    by(Duplicates::Sum).gives("a from 2024-01-06: 3 4; b from 2024-01-06: 10 40");
    by(Duplicates::Mean).gives("a from 2024-01-06: 1.5 4; b from 2024-01-06: 10 40");
}

#[test]
fn start_never_overrides_dates_silently() {
    let start = options(&[Remedy::Start(Period::from_literal("2019Q4").unwrap())]);
    let with_start = |dates: &[&str]| load_with(dated(dates), &start);
    with_start(&["2019Q4", "2020Q1"]).gives("y from 2019Q4: 1 2").quietly();
    with_start(&["2001Q1", "2001Q2"]).gives("y from 2019Q4: 1 2").warns("overrode");
    with_start(&["2020 zz2", "2020 zz1", "2019 zz4"])
        .gives("y from 2019Q4: 3 2 1")
        .warns("backwards");
    with_start(&["2020Q1", "2019Q4", "2020Q2"]).refuses("no order");
    assert!(
        !load(dated(["2020 zz2", "2020 zz1"]))
            .refuses("looks like a date")
            .result
            .contains("start")
    );
}
