//! Are the seasonal intercepts of one series, or of several, constant? (Canova and Hansen 1992, 1995)

use super::effects::with_effects;
use super::stage::{Stage, p_values};
use super::statistic::{Covariance, Kernel, Statistics};
use crate::base::advice::{Advice, Hint};
use crate::base::error::{Result, bail};
use crate::base::limits;
use crate::data::{Period, Series};
use crate::methods::core::breaks::{Break, TRIMMED, require_searchable};
use crate::methods::core::estimates::residual_series;
use crate::methods::core::pattern::season_values;
use crate::methods::core::regressors::Column;
use crate::methods::core::sample::{
    common_span, require_length, require_random_part, require_seasons,
};
use crate::methods::core::stat::Stat;
use crate::methods::core::terms::{Event, Presence, Terms};
use crate::methods::prepare::{Prepared, Request};
use crate::numeric::dense::largest_magnitude;
use crate::numeric::fourier::waves;
use crate::numeric::lanes::Sparse;
use crate::numeric::least_squares::LEAST_DEGREES_OF_FREEDOM;
use crate::numeric::monte_carlo::Engine;
use crate::numeric::polynomial::unit_root_filter;
use crate::numeric::summary::position_of_least;

/// The years on either side of a break.
const SHORTEST_REGIME: usize = 2;

#[derive(Debug, Clone)]
pub struct CanovaHansenOptions {
    /// 0 or 1; more could absorb the seasonal unit roots of the alternative.
    pub lags: usize,
    /// Seasonal intercepts are always added.
    pub terms: Terms,
    /// Only for one series.
    pub request: Request,
    /// By default round(S(n/100)^¼).
    pub bandwidth: Option<usize>,
    pub kernel: Kernel,
    pub covariance: Covariance,
    /// Before testing a frequency, filter out unit roots at all the others (Hylleberg and Pagan 1997).
    pub prefilter: bool,
    /// Only for one series.
    pub shift: Break,
    /// `None` for asymptotic p-values.
    pub reps: Option<usize>,
}

#[derive(Debug, Clone)]
pub struct CanovaHansen {
    /// Over the dates that they share.
    pub members: Vec<Series>,
    pub options: CanovaHansenOptions,
    /// It records how the first member was prepared.
    pub prepared: Prepared,
    /// The first date with the new seasonal means.
    pub break_date: Option<Period>,
    pub bandwidth: usize,
    /// Each member has its residuals here, without a prefilter.
    pub residuals: Vec<Series>,
    pub left_out: Vec<String>,
    pub seasons: Vec<Stat>,
    pub all_seasons: Stat,
    /// From one cycle a year up.
    pub by_frequency: Vec<Stat>,
    pub seasonal: Stat,
}

pub fn test_canova_hansen(
    members: &[Series],
    options: &CanovaHansenOptions,
    engine: &Engine,
) -> Result<CanovaHansen> {
    members.iter().try_for_each(|y| require_seasons(y, "the Canova–Hansen test"))?;
    let terms = options.terms.and(&Terms::new(Presence::BySeason, Presence::Absent));
    let Some(first) = members.first() else { bail!("no series was given") };
    let (prepared, all_terms) =
        with_effects(first, &terms, &options.request, options.lags, engine)?;
    let given_options = CanovaHansenOptions { terms, ..options.clone() };
    let mut options = CanovaHansenOptions { terms: all_terms, ..options.clone() };
    let presample = if options.prefilter { 0 } else { options.lags };
    let covered = members.iter().map(|y| options.terms.covered(y, presample));
    let members = common_span(&covered.collect::<Result<Vec<_>>>()?)?;
    let y = &members[0];
    let seasons = members[0].frequency();
    let rows = y.len().saturating_sub(options.lags);
    let bandwidth = options
        .bandwidth
        .unwrap_or((seasons as f64 * (rows as f64 / 100.0).powf(0.25)).round() as usize);
    require_enough(&members, &options, bandwidth)?;

    let break_at = break_position(y, &options, engine)?;
    let break_date = break_at.map(|position| y.period(position));
    if let Some(date) = break_date {
        options.terms = options.terms.and(&Terms::event(Event::SeasonalShift, date));
    }
    let mut stages = stages(&members, &options, bandwidth)?;
    stages[0].statistics.rows_before_break = break_at.map(|position| position - options.lags);
    let mut statistics = Vec::new();
    let mut residuals = Vec::new();
    for stage in &stages {
        engine.check_interrupt()?;
        let stage_residuals =
            members.iter().map(|y| stage.residuals(y)).collect::<Result<Vec<_>>>()?;
        if residuals.is_empty() {
            residuals = members
                .iter()
                .zip(&stage_residuals)
                .map(|(y, stage_residuals)| dated(y, stage_residuals, options.covariance))
                .collect::<Result<_>>()?;
        }
        statistics.extend(stage.statistics_of(&stage_residuals)?);
    }
    let mut stats = p_values(&stages, &members, &statistics, options.reps, engine)?;
    stats[..seasons].rotate_right(y.season(options.lags));
    Ok(CanovaHansen {
        seasons: stats[..seasons].to_vec(),
        all_seasons: stats[seasons],
        seasonal: stats[seasons + 1],
        by_frequency: stats.split_off(seasons + 2),
        left_out: stages[0].terms.left_out.clone(),
        residuals,
        bandwidth,
        options: given_options,
        prepared,
        break_date,
        members,
    })
}

/// A searched break is where the residual sum of squares is least. Its p-values are those of a known
/// date: a real break is dated well, and without one the test is conservative (Busetti and Harvey 2003).
fn break_position(
    y: &Series,
    options: &CanovaHansenOptions,
    engine: &Engine,
) -> Result<Option<usize>> {
    if options.shift == Break::Absent {
        return Ok(None);
    } else if options.prefilter {
        bail!(
            "the prefilter would spread the break over other dates";
            [Advice::option("prefilter", "leave `prefilter` out, and test `diff(y)`")]
        );
    }
    let rows = y.len() - options.lags;
    let shortest = SHORTEST_REGIME * y.frequency();
    require_length(
        y,
        options.lags + 2 * shortest + 1,
        "the Canova–Hansen test with a break",
        "use a longer sample",
    )?;
    let positions = |shortest: usize| options.lags + shortest..=y.len() - shortest;
    if let Break::From(date) = options.shift {
        let position = y.position_of(date).map_err(|error| error.within("the break"))?;
        let allowed = positions(shortest);
        if !allowed.contains(&position) {
            bail!(
                "a break at {date} leaves less than two {}s on one side", y.calendar().cycle_name();
                "give a date from {} to {}", y.period(*allowed.start()), y.period(*allowed.end())
            );
        }
        return Ok(Some(position));
    }
    require_searchable(y)?;
    let rss = |position: usize| {
        engine.check_interrupt()?;
        let mut regressors = options
            .terms
            .and(&Terms::event(Event::SeasonalShift, y.period(position)))
            .columns(y, options.lags)?;
        regressors.common.extend(
            (options.lags > 0).then(|| Column::new("lag 1".into(), y.values()[..rows].to_vec())),
        );
        Ok(regressors.fit(y, &y.values()[options.lags..])?.rss)
    };
    let searched = positions(shortest.max((TRIMMED * rows as f64).ceil() as usize));
    let all = searched.clone().map(rss).collect::<Result<Vec<f64>>>()?;
    Ok(Some(searched.start() + position_of_least(all)))
}

fn require_enough(
    members: &[Series],
    options: &CanovaHansenOptions,
    bandwidth: usize,
) -> Result<()> {
    let count = members.len();
    let seasons = members[0].frequency();
    if count * seasons > limits::FREQUENCY {
        bail!(
            "{count} series of {seasons} seasons are past the limit of {} intercepts in one test",
            limits::FREQUENCY;
            "test fewer series together"
        );
    }
    if options.prefilter && options.terms.events().next().is_some() {
        bail!(
            "the prefilter would spread an outlier or a shift over other dates";
            [
                Advice::option(
                    "effects",
                    "give an outlier or a level shift with `effects`, which are filtered too",
                ),
            ]
        );
    }
    let coefficients = options.terms.count(seasons) + options.lags;
    let rows =
        ((count + 2) * seasons).max(coefficients + LEAST_DEGREES_OF_FREEDOM).max(bandwidth + 3);
    let method = match count {
        1 => format!("the Canova–Hansen test with bandwidth {bandwidth}"),
        _ => format!("the Canova–Hansen test of {count} series with bandwidth {bandwidth}"),
    };
    let fewer_series = (count > 1).then(|| Advice::plain("use fewer series"));
    let remedies = [
        Some(Advice::LONGER_SAMPLE),
        fewer_series,
        Some(Advice::SMALLER_BANDWIDTH.than(bandwidth)),
    ];
    members.iter().try_for_each(Series::require_no_gaps)?;
    require_length(
        &members[0],
        rows + options.lags + if options.prefilter { seasons } else { 0 },
        &method,
        remedies.into_iter().flatten().collect::<Hint>(),
    )?;
    members.iter().try_for_each(require_random_part)
}

/// Together they test each season, all seasons, all seasonal frequencies, and each of those.
fn stages(
    members: &[Series],
    options: &CanovaHansenOptions,
    bandwidth: usize,
) -> Result<Vec<Stage>> {
    let y = &members[0];
    let seasons = members[0].frequency();
    let statistics =
        Statistics::new(members.len(), seasons, options.covariance, options.kernel, bandwidth);
    let stage = |filter: Vec<f64>, hypotheses| {
        let terms = options.terms.filtered_but_for_events(&filter)?;
        Ok(Stage {
            terms: terms.columns(y, filter.len() - 1 + options.lags)?,
            filter: Sparse::new(0, filter),
            lags: options.lags,
            statistics: statistics.testing(hypotheses),
        })
    };
    let dummies: Vec<Sparse> = (0..seasons).map(Sparse::unit).collect();
    let by_season = dummies.iter().map(|dummy| vec![dummy.clone()]).chain([dummies.clone()]);
    let deviations = (1..seasons).map(|season| Sparse::difference(season, season - 1)).collect();
    let wave =
        |cycles| waves(cycles, seasons).into_iter().map(|wave| Sparse::new(0, wave)).collect();
    if !options.prefilter {
        return Ok(vec![stage(
            vec![1.0],
            by_season.chain([deviations]).chain((1..=seasons / 2).map(wave)).collect(),
        )?]);
    }
    let others =
        |cycles| unit_root_filter((0..=seasons / 2).filter(|&other| other != cycles), seasons);
    let each = (1..=seasons / 2).map(|cycles| stage(others(cycles), vec![wave(cycles)]));
    [stage(vec![1.0], by_season.collect()), stage(vec![1.0, -1.0], vec![deviations])]
        .into_iter()
        .chain(each)
        .collect()
}

/// The residuals as a series, if each season has the variance that `covariance` divides by.
fn dated(y: &Series, residuals: &[f64], covariance: Covariance) -> Result<Series> {
    let series = residual_series(y, residuals)?;
    let rounding = 1e-9 * largest_magnitude(residuals);
    let is_exact = |season: &usize| largest_magnitude(&season_values(&series, *season)) < rounding;
    if let Some(season) =
        (0..y.frequency()).find(is_exact).filter(|_| covariance != Covariance::Pooled)
    {
        bail!(
            "{} does not vary in {}, so that season has no variance of its own",
            y.name(),
            y.calendar().season_name(season);
            [Advice::set("covariance", "pooled")]
        );
    }
    Ok(series)
}
