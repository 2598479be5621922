//! `test hegy` and `test lm_hegy`.

use super::{LINEAR_REPS, Tested, cautions, options, options_with};
use crate::base::error::{Error, Result};
use crate::base::words::{angle, percent};
use crate::data::Series;
use crate::methods::core::breaks::Break;
use crate::methods::core::stat::Stat;
use crate::methods::core::terms::{Presence, Terms};
use crate::methods::hypotheses::unit_roots::{
    Detrending, Hegy, UnitRootOptions, test_hegy, test_hegy_with_t_ratios,
};
use crate::natives::Arguments;
use crate::natives::cautions::{weak_evidence, with_cautions};
use crate::natives::frequencies::{
    angles, frequency_in_words, p_cells, root_filter_in_words, seasonal_fields,
};
use crate::natives::stat::TestTable;
use crate::render::document::{Cell, Document};
use crate::value::{Fields, Outcome, Summary, Value, fields};

const SEARCH_REPS: usize = 2000;

pub fn hegy(args: &Arguments) -> Result<Value> {
    let shift = args.shift()?;
    let reps = if shift == Break::Searched { SEARCH_REPS } else { LINEAR_REPS };
    let options = UnitRootOptions {
        detrending: args.choice("detrend")?,
        shift,
        ..options(args, reps, args.series()?.frequency())?
    };
    run(&options, args)
}

pub fn lm_hegy(args: &Arguments) -> Result<Value> {
    let terms = Terms::new(Presence::BySeason, Presence::Common);
    let options = options_with(terms, args, LINEAR_REPS, args.series()?.frequency())?;
    run(
        &UnitRootOptions { detrending: Detrending::UnderNull, shift: args.shift()?, ..options },
        args,
    )
}

fn run(options: &UnitRootOptions, args: &Arguments) -> Result<Value> {
    let method = if args.get("t_ratios")? { test_hegy_with_t_ratios } else { test_hegy };
    let test = method(args.series()?, options, args.engine())?;
    let mut cautions = cautions(&test.0, Tested::ZeroAndSeasons, args)?;
    if options.detrending == Detrending::UnderNull {
        cautions.extend(lack_of_power(&test, options, args)?);
    }
    Ok(with_cautions(test, cautions))
}

/// The LM form cumulates from the first year, whose noise then stays as a pattern that the lags absorb. So it keeps
/// seasonal roots that the ordinary test, with the same break, rejects.
fn lack_of_power(lm: &Hegy, options: &UnitRootOptions, args: &Arguments) -> Result<Option<String>> {
    let seasonal_roots = |test: &Hegy| {
        test.unit_roots().into_iter().filter(|&cycles| cycles > 0).collect::<Vec<_>>()
    };
    let mut kept = seasonal_roots(lm);
    if kept.is_empty() {
        return Ok(None);
    }
    let shift = lm.0.break_date.map_or(Break::Absent, Break::From);
    let ordinary = UnitRootOptions { detrending: Detrending::Ols, shift, ..options.clone() };
    let Ok(ordinary) = Error::tolerate(test_hegy(args.series()?, &ordinary, args.engine()))? else {
        return Ok(None);
    };
    kept.retain(|cycles| !seasonal_roots(&ordinary).contains(cycles));
    Ok((!kept.is_empty()).then(|| {
        format!(
            "This test has little power against a fixed pattern. `test hegy` rejects the roots \
             that it keeps at {}, so they are probably not there.",
            angles(&kept, lm.0.series.frequency())
        )
    }))
}

impl Hegy {
    /// For each pair, that of its cosine at 0 or of its sine at 1.
    fn pair_t_ratios(&self, wave: usize) -> Result<Vec<Stat>> {
        if self.t_ratios().is_empty() && self.0.series.frequency() > 2 {
            return Err(Error::new("the test was run without `t_ratios true`"));
        }
        Ok(self.t_ratios().iter().map(|pair| pair[wave]).collect())
    }

    fn filtered(&self) -> Result<Series> {
        self.0
            .series
            .filtered(self.0.series.label().derived(|y| format!("filter({y})")), &self.filter())
    }

    fn verdict(&self) -> String {
        let roots = self.unit_roots();
        let seasons = self.0.series.frequency();
        let others: Vec<usize> =
            (0..=seasons / 2).filter(|cycles| !roots.contains(cycles)).collect();
        let filter = root_filter_in_words(&roots, seasons);
        let level = percent(self.0.options.level);
        let finding = match (&roots[..], &others[..]) {
            ([], _) => {
                return format!(
                    "At {level} a unit root is rejected at every frequency: the series is \
                     stationary around its terms, and needs no filter."
                );
            }
            ([0], _) => format!(
                "At {level} every seasonal unit root is rejected, and the one at 0 is not: \
                 filter with 1 − L, and model the seasons with intercepts."
            ),
            (_, []) => format!(
                "At {level} no unit root is rejected, at any frequency: the filter {filter} \
                 removes them all."
            ),
            _ => format!(
                "At {level} a unit root is rejected at {}, and not at {}: the filter {filter} \
                 removes the rest.",
                angles(&others, seasons),
                angles(&roots, seasons)
            ),
        } + &weak_evidence(&self.0.series);
        let keeps_all_seasonal = others.iter().all(|&cycles| cycles == 0);
        match keeps_all_seasonal && self.seasonal().rejects(self.0.options.level) {
            true => {
                finding
                    + " Taken together the seasonal roots are rejected, so this may \
                         overdifference."
            }
            false => finding,
        }
    }
}

impl Outcome for Hegy {
    fn type_name(&self) -> &'static str {
        "HegyTest"
    }

    fn fields(&self) -> Fields<'_> {
        fields![
            ..fields![zero: self.by_frequency()[0]],
            ..seasonal_fields(&self.by_frequency()[1..], self.0.series.frequency()),
            ..fields![seasonal: self.seasonal(), all: self.all()],
            ..self.0.regression_fields(),
            break_date: self.0.break_date.ok_or_else(|| Error::new("the test has no `break`")),
            unit_roots: self.unit_roots(),
            filter: self.filter(),
            filtered: self.filtered(),
            verdict: self.verdict(),
            cosines: self.pair_t_ratios(0),
            sines: self.pair_t_ratios(1),
        ]
    }

    fn document(&self) -> Document {
        let calendar = self.0.series.calendar();
        let mut tests = TestTable::captioned(format!(
            "Each root is kept unless it is rejected at {}",
            percent(self.0.options.level)
        ));
        for (cycles, stat) in self.by_frequency().iter().enumerate() {
            let kind = if (2 * cycles).is_multiple_of(calendar.frequency()) { "t" } else { "F" };
            tests.add(
                format!("unit root at {}, by {kind}", frequency_in_words(cycles, calendar)),
                stat,
            );
        }
        tests.add("all the seasonal roots, by F", &self.seasonal());
        tests.add("all the roots, by F", &self.all());
        for (cycles, [cosine, sine]) in (1..).zip(self.t_ratios()) {
            let at = angle(cycles, calendar.frequency());
            tests.add(format!("the cosine at {at}, by t"), cosine);
            tests.add(format!("the sine at {at}, by two-sided t"), sine);
        }
        let is_lm = self.0.options.detrending == Detrending::UnderNull;
        self.0.report(if is_lm { "LM-type HEGY test" } else { "HEGY test" }, tests, self.verdict())
    }

    fn summary(&self) -> Summary {
        let seasons = self.0.series.frequency();
        let roots = Some(angles(&self.unit_roots(), seasons)).filter(|roots| !roots.is_empty());
        let mut summary = self.0.summary("HEGY tests");
        summary.cells.extend(p_cells(self.by_frequency(), 0, seasons));
        summary
            .cell("seasonal", Cell::p_value(self.seasonal().p_value()))
            .cell("unit roots", Cell::text(roots.as_deref().unwrap_or("none")))
            .note(self.0.note("The entries for the frequencies"))
    }
}
