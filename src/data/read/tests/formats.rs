use std::io::{Cursor, Write};

use rust_xlsxwriter::{Format, Formula, Workbook};

use super::*;
use crate::base::budget::{Budget, MemoryLimit};

const STATA: [&[u8]; 5] = [
    include_bytes!("../../../../tests/data/stata_110.dta"),
    include_bytes!("../../../../tests/data/stata_114.dta"),
    include_bytes!("../../../../tests/data/stata_117.dta"),
    include_bytes!("../../../../tests/data/stata_118.dta"),
    include_bytes!("../../../../tests/data/stata_119.dta"),
];

#[test]
fn each_release_of_stata_is_read_and_a_cut_file_never_in_part() {
    let expected = "north from 1991Q4: 1.1 NaN 3; süd from 1991Q4: 4 5 6.5";
    for file in STATA {
        load(file).gives(expected).quietly();
        for length in (20..file.len()).step_by(7) {
            let result = load(&file[..length]).result;
            assert!(result.starts_with("error") || result == expected, "{length}: {result}");
        }
    }
}

#[test]
fn jmulti_gives_the_first_date_in_brackets() {
    let file = |end: &str| {
        format!(
            "/* sample: 1991Q4 -- {end}\n*/\n<1991 Q4>\n a  b\n1 2E-1\n2 NaN\n3 3\n4 4\n5 5\n6 6\n"
        )
    };
    load(file("1993Q1"))
        .gives("a from 1991Q4: 1 2 3 4 5 6; b from 1991Q4: 0.2 NaN 3 4 5 6")
        .quietly();
    load(file("1998Q4")).warns("gives 1998Q4 as its last date");
    load("<1991 M11>\na b\n1 2\n3\n").refuses("row 4 of the JMulTi file has 1 values");
}

#[test]
fn gretl_has_six_day_weeks_decades_and_texts() {
    let file = |frequency: usize, start: &str, end: &str| {
        format!(
            "<gretldata frequency=\"{frequency}\" startobs=\"{start}\" endobs=\"{end}\" \
             type=\"time-series\"><variables><variable name=\"y\"/><variable \
             name=\"size\"/></variables><observations><obs>1 1</obs><obs>2 \
             2</obs></observations><string-tables><valstrings owner=\"size\">\"small\" \
             \"20\"</valstrings></string-tables></gretldata>"
        )
    };
    load(file(6, "2020-01-11", "2020-01-13")).gives("y from 2020-01-11: 1 2");
    load(file(10, "1790", "1800")).gives(&format!("y from 1790:1: 1 {}2", "NaN ".repeat(9)));
    load(file(4, "1990:1", "1995:4")).refuses("says that it ends at 1995:4");
}

/// A sheet with `y` beside dates that are counts of days, with or without a format for dates.
fn workbook(days: &[f64], is_formatted: bool) -> Workbook {
    let mut workbook = Workbook::new();
    let format =
        if is_formatted { Format::new().set_num_format("yyyy-mm-dd") } else { Format::new() };
    let sheet = workbook.add_worksheet().write_row(0, 0, ["date", "y"]).unwrap();
    for (row, &day) in (1..).zip(days) {
        sheet
            .write_with_format(row, 0, day, &format)
            .unwrap()
            .write(row, 1, f64::from(row) / 100.0)
            .unwrap();
    }
    workbook
}

/// The first days of January to March 2000.
const MONTHS: [f64; 3] = [36526.0, 36557.0, 36586.0];

fn archive(parts: impl IntoIterator<Item = (String, String)>) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in parts {
        archive.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// With a change to its XML that the writer does not offer.
fn edited(mut workbook: Workbook, old: &str, new: &str) -> Vec<u8> {
    let mut parts = zip::ZipArchive::new(Cursor::new(workbook.save_to_buffer().unwrap())).unwrap();
    archive((0..parts.len()).map(|index| {
        let part = parts.by_index(index).unwrap();
        (part.name().unwrap().to_string(), std::io::read_to_string(part).unwrap().replace(old, new))
    }))
}

#[test]
fn a_workbook_may_count_from_1904_or_back_before_1900() {
    for is_formatted in [false, true] {
        let days = MONTHS.map(|day| day - 1462.0);
        load(edited(workbook(&days, is_formatted), "<workbookPr ", "<workbookPr date1904=\"1\" "))
            .gives("y from 2000M1: 0.01 0.02 0.03");
    }
    load(workbook(&[-59.0, -29.0, 1.0], true).save_to_buffer().unwrap())
        .gives("y from 1899M11: 0.01 0.02 0.03");
}

#[test]
fn a_hidden_sheet_is_read_only_on_request() {
    let mut workbook = workbook(&MONTHS, true);
    let hidden = workbook.add_worksheet().set_name("scratch").unwrap().set_very_hidden(true);
    hidden
        .write_column(0, 0, ["2001Q1", "2001Q2", "2001Q3", "2001Q4"])
        .unwrap()
        .write_column(0, 1, [1, 2, 3, 4])
        .unwrap();
    let file = workbook.save_to_buffer().unwrap();
    load(&file).starts("y from 2000M1").quietly();
    load_with(&file, &options(&[Remedy::Sheet("scratch".into())]))
        .gives("value from 2001Q1: 1 2 3 4");
}

#[test]
fn formulas_that_were_never_computed_and_percentages_as_text_are_named() {
    let with_formulas = || {
        let mut workbook = workbook(&MONTHS, true);
        workbook
            .worksheet_from_index(0)
            .unwrap()
            .write_column(1, 2, ["=B2", "=B3"].map(Formula::new))
            .unwrap();
        workbook
    };
    load(with_formulas().save_to_buffer().unwrap()).warns("stored value 0");
    load(edited(with_formulas(), "<v>0</v>", "")).warns("No value is stored for 2 formulas");
    let mut typed = workbook(&MONTHS, true);
    typed.worksheet_from_index(0).unwrap().write(2, 1, "5.2%").unwrap();
    load(typed.save_to_buffer().unwrap())
        .gives("y from 2000M1: 0.01 0.052 0.03")
        .warns("as fractions");
}

#[test]
fn a_workbook_that_cannot_be_read_says_why() {
    load(edited(workbook(&MONTHS, true), "r:id=\"rId1\"", "r:id=\"rId9\""))
        .refuses("Relationship not found");
    load(archive([("data.csv".into(), "1".into())])).refuses("archive of `data.csv`");
}

#[test]
fn a_far_cell_of_an_open_document_is_refused_before_the_sheet_is_filled() {
    let content = "<table:table><table:table-row \
         table:number-rows-repeated=\"30000\"><table:table-cell/></table:table-row><table:table-row><table:table-cell \
         table:number-columns-repeated=\"1000\"/><table:table-cell office:value-type=\"float\" \
         office:value=\"1\"/></table:table-row></table:table>";
    let budget =
        Budget::new(Default::default(), Some(MemoryLimit { megabytes: 900, in_use: || 0 }));
    load_with(
        archive([("content.xml".into(), content.into())]),
        &ReadOptions { budget, ..Default::default() },
    )
    .refuses("row 30,001 and column 1,001");
}
