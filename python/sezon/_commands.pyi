# Made from the standard library's declarations by `python -m sezon._stubs`. Do not edit.
# mypy: disable-error-code="overload-overlap, overload-cannot-match"

import datetime
import os
from collections.abc import Sequence
from typing import Any, Literal, NoReturn, TypeAlias, overload

import numpy as np
import numpy.typing as npt
import pandas as pd

from ._results import ByMember, Record, Result

_Series: TypeAlias = pd.Series[Any]
_Date: TypeAlias = pd.Period | datetime.date | str | Result
_Array: TypeAlias = npt.NDArray[Any] | pd.Index[Any]
_Int: TypeAlias = int | np.integer[Any]

class Terms(Result): ...

class Plottable(Result):
    """A result that `plot` can draw."""

class Stat(Result):
    """One test statistic with its p-value."""
    statistic: float
    """The value of the test statistic."""
    p: float
    """The p-value. A simulated p-value is (1 + the number of draws at least as extreme)/(1 + the number of draws)."""
    critical_1: float
    """The critical value at 1%."""
    critical_5: float
    """The critical value at 5%."""
    critical_10: float
    """The critical value at 10%."""
    distribution: str
    """Where the p-value comes from, in words."""

class Forecaster(Plottable):
    """Anything that `forecast` and `compare` accept: a model, a combination of models, or an ensemble."""

class SystemModel(Plottable):
    """A model of several series, which `forecast`, `compare`, `simulate` and `test residuals` accept."""

class Model(Forecaster):
    """The fields common to every fitted model."""
    nobs: int
    """The number of observations fitted. Those that serve only as lags are not counted."""
    rss: float
    """The residual sum of squares, unweighted."""
    loglik: float
    """The Gaussian log-likelihood of the data. After a transformation it includes the Jacobian."""
    aic: float
    """The Akaike information criterion, −2·loglik + 2·parameters, where variances count as parameters. Compare only models fitted to the same observations."""
    bic: float
    """The Bayesian (Schwarz) information criterion, −2·loglik + ln(nobs)·parameters."""
    residuals: pd.Series[float]
    fitted: pd.Series[float]
    """The fitted values: each observation as the model predicts it, in the units of the data."""
    coefficient_names: list[str]
    coefficients: list[float]
    """The estimated coefficients, in the order of `coefficient_names`."""
    se: list[float]
    """The standard errors of the coefficients."""
    p_values: list[float]
    """The two-sided p-value for each coefficient being zero."""
    effects: list[Record]
    """The estimates of the terms given in `effects`, in the same order."""
    outliers: list[Record]
    """The outliers that `outliers auto` found, in date order. The kind is \"outlier\", \"shift\", \"temporary\" or \"seasonal_outlier\"."""
    linearized: pd.Series[float]
    """The series with its effects and any detected outliers removed."""
    transform: str
    """The transformation that was given or chosen: \"none\", \"log\", \"sqrt\", or the Box–Cox λ. Coefficients, effects and residuals are on the transformed scale."""

class Forecast(Plottable):
    """Point forecasts with their intervals. A forecast can be shifted and scaled by a number, as in `f * 100 - 1`, and `exp(f)` undoes a logarithm."""
    mean: pd.Series[float]
    """The mean forecast. After logarithms it is the lognormal mean exp(m + se²/2). With a negative Box–Cox λ no mean exists, and this is its second-order approximation. An ensemble has one point forecast, which is also its `median`."""
    se: pd.Series[float]
    """The standard errors of the forecasts."""
    lower: pd.Series[float]
    """The lower ends of the forecast intervals."""
    upper: pd.Series[float]
    """The upper ends of the forecast intervals."""
    median: pd.Series[float]
    """The median forecast, below which half of the outcomes lie. It differs from `mean` after a transformation: after logarithms it is exp(m)."""
    level: float
    """The coverage of the forecast intervals: the share of outcomes that each should contain."""

class SystemForecast(Plottable):
    """The forecasts of several series. Each panel has a member for each series."""
    mean: pd.DataFrame
    """The mean forecasts."""
    se: pd.DataFrame
    """The standard errors of the forecasts."""
    lower: pd.DataFrame
    """The lower ends of the forecast intervals."""
    upper: pd.DataFrame
    """The upper ends of the forecast intervals."""
    median: pd.DataFrame
    """The median forecasts."""
    level: float
    """The coverage of the forecast intervals: the share of outcomes that each should contain."""
    each: ByMember
    """The forecast of each series on its own."""

class File(Result):
    """A file that was written."""
    path: str

class SeriesSummary(Result):
    nobs: int
    """The number of values that are present."""
    gaps: int
    """The number of missing values inside the series."""
    mean: float
    sd: float
    """The standard deviation, with n − 1 in the denominator."""
    min: float
    lower_quartile: float
    median: float
    upper_quartile: float
    max: float
    seasonal_share: float
    """The share of the variance of the changes that a fixed seasonal pattern accounts for, as an adjusted R²."""

class HpFilter(Plottable):
    """The result of `hp_filter`. `save` writes the series, its trend and its cycle as the columns of a CSV file."""
    trend: pd.Series[float]
    """The smooth trend. It also has values at the dates where the series has gaps."""
    cycle: pd.Series[float]
    """The cycle: the series minus its trend."""
    lambda_: float
    """The smoothing parameter that was used."""
    cautions: list[str]
    """A warning if the cycle contains a seasonal pattern. Otherwise it is empty."""

class SeasonTable(Plottable):
    years: list[int]
    """The year of each row. For daily data it is the number of the week, counted from 1."""
    seasons: list[str]
    """The name of the season in each column."""
    values: npt.NDArray[np.float64]
    """The table, with a row for each year and a column for each season."""
    means: list[float]
    """The mean of each season over the whole sample. It is missing for a season with no values."""

class Correlogram(Plottable):
    values: list[float]
    """The correlations, from lag 1."""
    band: float
    """The half-width of the 95% band for white noise, 1.96/√n."""
    ljung_box: Stat
    """The Ljung–Box test that all the autocorrelations up to the last lag are zero."""

class PeriodicCorrelogram(Plottable):
    values: npt.NDArray[np.float64]
    """The autocorrelations, with a row for each lag and a column for the season of the later observation."""
    band: float
    """The half-width of the 95% band for white noise, 1.96/√years."""

class Spectrum(Plottable):
    cycles: list[float]
    """The Fourier frequencies above zero, in cycles a year (cycles a week, for daily data)."""
    periodogram: list[float]
    """The periodogram: the squared modulus of the Fourier transform of the demeaned series, divided by 2πn."""
    density: list[float]
    """The estimated spectral density: the periodogram smoothed with a triangular window."""
    bandwidth: int
    """The number of periodogram ordinates on each side of the smoothing window's centre."""

class CointegratingRank(Result):
    """The trace tests of the cointegrating rank at one frequency."""
    eigenvalues: list[float]
    """The squared canonical correlations λ, largest first."""
    trace: list[Stat]
    """The trace tests of rank 0, 1, … The statistic is −n·Σ ln(1 − λ) over the smaller λ, and is doubled at frequencies strictly between 0 and π."""
    rank: int
    """The cointegrating rank: the first rank that is not rejected."""
    vectors: list[list[float]]
    """For each eigenvalue, the coefficients β₀ of the cointegrating vector β₀ + β₁L, which applies to the series after the unit roots at the other frequencies are filtered out. The vectors up to the rank are normalised so that each has a 1 where the others have 0."""
    lagged_vectors: list[list[float]]
    """The coefficients β₁ on the lagged series in each cointegrating vector β₀ + β₁L. They are zero at frequencies 0 and π."""

class SeasonalCointegrationTest(Result):
    zero: CointegratingRank
    """The rank tests at zero frequency."""
    nyquist: CointegratingRank
    """The rank tests at frequency π, which exists for an even number of seasons."""
    pairs: list[CointegratingRank]
    """The rank tests at each seasonal frequency below π (1, 2, … cycles a year)."""
    lags: int
    """The number of lags used."""
    nobs: int
    """The number of observations used."""
    ranks: list[int]
    """The cointegrating rank at 0, 1, … cycles a year."""
    verdict: str
    """The conclusion, in words."""
    cautions: list[str]
    """Warnings about assumptions that the data appear to violate, with what to run instead. Usually empty."""

class EghlTest(Plottable):
    zero: Stat
    """The left-tailed t test of no cointegration at zero frequency."""
    nyquist: Stat
    """The left-tailed t test of no cointegration at frequency π, which exists for an even number of seasons."""
    pairs: list[Stat]
    """The F test of no cointegration at each seasonal frequency below π (1, 2, … cycles a year)."""
    cointegrated: list[int]
    """The frequencies, in cycles a year, at which the hypothesis of no cointegration is rejected."""
    vectors: list[list[float]]
    """The coefficients β₀ of the cointegrating vector β₀ + β₁L at 0, 1, … cycles a year. The coefficient of `y` is 1."""
    lagged_vectors: list[list[float]]
    """The coefficients β₁ on the lagged series in each cointegrating vector β₀ + β₁L. They are zero at frequencies 0 and π."""
    lags: list[int]
    """The number of lags used at each frequency."""
    residuals: pd.DataFrame
    """The residuals of the first-step regression at each frequency."""
    verdict: str
    """The conclusion, in words."""
    cautions: list[str]
    """Warnings about assumptions that the data appear to violate, with what to run instead. Usually empty."""

class SeasonalVecm(SystemModel):
    zero: Record
    """The cointegrating vectors at zero frequency, as in `CointegratingRank`, with each one's loadings (adjustment coefficients) in every equation."""
    nyquist: Record
    """The cointegrating vectors and their loadings at frequency π, which exists for an even number of seasons."""
    pairs: list[Record]
    """The cointegrating vectors and their loadings at each seasonal frequency below π (1, 2, … cycles a year). Each vector has two sets of loadings, on the real and on the imaginary part of β′Σ exp(−iωi)·X[t − i]."""
    lags: int
    """The number of lags used."""
    nobs: int
    """The number of observations used."""
    ranks: list[int]
    """The cointegrating rank at 0, 1, … cycles a year."""
    loglik: float
    """The Gaussian log-likelihood."""
    aic: float
    """The Akaike information criterion."""
    bic: float
    """The Bayesian (Schwarz) information criterion."""
    covariance: npt.NDArray[np.float64]
    """The covariance matrix of the shocks, estimated by maximum likelihood."""
    phi: list[npt.NDArray[np.float64]]
    """The coefficient matrices of the vector autoregression in levels, from lag 1, with a row for each equation."""
    root_moduli: list[float]
    """The moduli of the eigenvalues of the companion matrix, largest first. A modulus of 1 is a unit root."""
    residuals: pd.DataFrame
    equilibrium_errors: pd.DataFrame
    """The equilibrium errors: each cointegrating vector applied to its filtered series, after removing the intercepts and any trend."""
    vectors_se: list[list[list[float]]]
    """The standard errors of the cointegrating vectors at 0, 1, … cycles a year. They are 0 for an entry that the normalisation fixes. They are valid in long samples; `test vectors` is reliable in short samples too."""
    lagged_vectors_se: list[list[list[float]]]
    """The standard errors of the lagged parts of the cointegrating vectors at 0, 1, … cycles a year."""

class SystemEquation(Forecaster):
    member: str
    """The name of the series that is forecast."""
    residuals: pd.Series[float]

class VectorTest(Stat):
    restrictions: int
    """The number of restrictions tested."""
    model: SeasonalVecm
    """The model estimated with the restriction imposed."""
    verdict: str
    """The conclusion, in words."""
    cautions: list[str]
    """Warnings about assumptions that the data appear to violate, with what to run instead. Usually empty."""

class SeasonRankTest(Result):
    eigenvalues: list[float]
    """The squared canonical correlations, largest first."""
    trace: list[Stat]
    """The trace tests of rank 0, 1, …, S − 1, where S is the number of seasons."""
    rank: int
    """The cointegrating rank: the first rank that is not rejected."""
    lags: int
    """The number of lags used, in years."""
    nobs: int
    """The number of years used."""
    differences: Stat
    """The likelihood-ratio test, at rank S − 1, that the cointegrating relations are the differences between the seasons."""
    class_: str
    """The kind of series found: \"stationary\", \"integrated\", \"periodically_integrated\", \"multiple_roots\" or \"seasonally_integrated\"."""
    verdict: str
    """The conclusion, in words."""
    cautions: list[str]
    """Warnings about assumptions that the data appear to violate, with what to run instead. Usually empty."""

class PeriodicCointegrationTest(Result):
    seasons: list[Stat]
    """For each season, the Wald test of no cointegration, meaning that the lagged levels have zero coefficients. The statistic is not divided by the number of restrictions."""
    all: Stat
    """The Wald test of no cointegration in any season."""
    beta: npt.NDArray[np.float64]
    """The long-run coefficients, with a row for each regressor and a column for each season. Each is minus the regressor's coefficient divided by that of `y`."""
    adjustment: list[float]
    """The adjustment coefficient of each season: its coefficient on y[t − S]."""
    lags: int
    """The number of lags used."""
    nobs: int
    """The number of observations used."""
    equal_vectors: Stat
    """The likelihood-ratio test that all seasons have the same cointegrating vector. Its p-value comes from at most 2,000 samples of the restricted model. It needs cointegration in some season, or in all seasons together."""
    common_beta: list[float]
    """The long-run coefficients when all seasons have the same cointegrating vector."""
    class_: str
    """The kind of cointegration found: \"none\", \"partial\", \"full\" or \"nonperiodic\"."""
    verdict: str
    """The conclusion, in words."""
    cautions: list[str]
    """Warnings about assumptions that the data appear to violate, with what to run instead. Usually empty."""

class PeriodicEcm(Model):
    adjustment: list[float]
    """The adjustment coefficient of each season: its coefficient on y[t − S]. It is 0 in a season without an error-correction term."""
    adjustment_se: list[float]
    """The standard errors of `adjustment`."""
    beta: npt.NDArray[np.float64]
    """The long-run coefficients, with a row for each regressor and a column for each season. They are missing in a season without an error-correction term."""
    beta_se: npt.NDArray[np.float64]
    """The standard errors of `beta`."""
    seasons: list[int]
    """The seasons that have an error-correction term (the lagged levels)."""
    lags: int
    """The number of lags used."""
    cautions: list[str]
    """Warnings about assumptions that the data appear to violate, with what to run instead. Usually empty."""

class CommonSeasonalsTest(Result):
    eigenvalues: list[float]
    """The squared canonical correlations, largest first."""
    trace: list[Stat]
    """The trace tests of rank 0, 1, …"""
    rank: int
    """The number of distinct seasonal patterns: the first rank that is not rejected."""
    lags: int
    """The number of lags used."""
    nobs: int
    """The number of observations used."""
    cofeatures: list[list[float]]
    """The linear combinations of the series that have no seasonal intercepts, at the rank that was found."""
    verdict: str
    """The conclusion, in words."""
    cautions: list[str]
    """Warnings about assumptions that the data appear to violate, with what to run instead. Usually empty."""

class Regression(Model):
    r_squared: float
    """R², measured about the mean if there is an intercept, and otherwise about zero."""
    adjusted_r_squared: float
    """R² adjusted for the degrees of freedom."""
    sigma: float
    """The residual standard error, √(RSS/(n − k))."""
    durbin_watson: float
    """The Durbin–Watson statistic for first-order autocorrelation in the residuals."""
    joint: Stat
    """The F test that the coefficients of all the explanatory series are zero: the Wald statistic divided by their number."""
    slopes: npt.NDArray[np.float64]
    """The seasonal slopes, with the option `slopes`. There is a row for each explanatory series and a column for each season."""
    slopes_se: npt.NDArray[np.float64]
    """The standard errors of `slopes`."""
    equal_slopes: Stat
    """The F test that the slopes are the same in all seasons, computed without any smoothing."""

class ResidualTests(Plottable):
    normality: Stat
    """The Jarque–Bera test of normality."""
    serial_one: Stat
    """The F test for first-order autocorrelation. It adds one lag of the residuals to the regressors, with zeros before the sample."""
    serial_year: Stat
    """The F test for autocorrelation up to one year. It adds a year of lags of the residuals to the regressors."""
    periodic_serial: Stat
    """The F test for periodic autocorrelation. It adds one lag of the residuals, with its own coefficient in each season, to the regressors."""
    arch_one: Stat
    """The F test for first-order ARCH. It adds one lag to the regression of the squared residuals on a constant."""
    arch_year: Stat
    """The F test for ARCH up to one year. It adds a year of lags to the regression of the squared residuals on a constant."""
    periodic_variance: Stat
    """The F test for seasonal heteroskedasticity, which tests for seasonal intercepts in the unweighted squared residuals."""
    ljung_box: Stat
    """The Ljung–Box test for autocorrelation, with one degree of freedom fewer for each lag of the model. The χ² distribution is noncentral where seasonal terms bias the autocorrelations."""
    largest_date: pd.Period
    """The date of the largest residual."""
    largest_size: float
    """The size of the largest residual, in standard deviations."""
    verdict: str
    """The conclusion, in words."""
    cautions: list[str]
    """Warnings about assumptions that the data appear to violate, with what to run instead. Usually empty."""

class PeriodicProcess(Result):
    """A periodic autoregression with known parameters, from which `simulate` can draw samples."""
    phi: npt.NDArray[np.float64]
    """The autoregressive coefficients, with a row for each lag and a column for each season."""
    sigma: list[float]
    """The standard deviation of the shocks in each season."""
    root_moduli: list[float]
    """The moduli of the eigenvalues of the product of the seasons' companion matrices, largest first. A modulus of 1 is a unit root."""

class PeriodicLq(Plottable):
    rules: list[npt.NDArray[np.float64]]
    """For each season, the matrix F of the decision rule u = −Fx, with a row for each control and a column for each state."""
    values: list[npt.NDArray[np.float64]]
    """For each season, the matrix P of the value function: x′Px is the cost of starting in that season, excluding the part that the shocks add."""
    transitions: list[npt.NDArray[np.float64]]
    """For each season, the transition matrix A − BF of the states under the decision rule."""
    root_moduli: list[float]
    """The moduli of the eigenvalues of the product of the transition matrices over a year, largest first."""
    names: list[str]
    """The names of the states, followed by those of the controls."""

class ModelTable(Result):
    """A table of estimates. Each matrix has a row for each coefficient and a column for each model."""
    names: list[str]
    """The headings of the columns, one for each model."""
    coefficient_names: list[str]
    coefficients: npt.NDArray[np.float64]
    se: npt.NDArray[np.float64]
    """The standard errors of the coefficients."""
    p_values: npt.NDArray[np.float64]

class PeriodicModel(Model):
    """The fields common to `par` and `piar` models."""
    order: int
    """The number of autoregressive lags."""
    phi: npt.NDArray[np.float64]
    """The autoregressive coefficients, with a row for each lag and a column for each season."""
    phi_se: npt.NDArray[np.float64]
    """The standard errors of `phi`."""
    sigma: list[float]
    """The standard deviation of the residuals in each season, √(RSS/n)."""
    root_moduli: list[float]
    """The moduli of the eigenvalues of the product of the seasons' companion matrices, largest first. A modulus of 1 is a unit root."""
    vector_form: list[npt.NDArray[np.float64]]
    """The matrices Φ₀, Φ₁, … of the annual vector form Φ₀Y[T] = Φ₁Y[T−1] + … + E[T], where Y[T] holds the seasons of year T."""
    impact: npt.NDArray[np.float64]
    """The effect of a shock in each season (column) on each season of the next year (row)."""
    terms: Terms
    """The deterministic terms of the model."""
    ma: npt.NDArray[np.float64]
    """The moving-average coefficients θ in 1 + θ₁L + …, with the option `ma`. There is a row for each lag of the shocks and a column for each season."""
    ma_se: npt.NDArray[np.float64]
    """The standard errors of `ma`."""

class Par(PeriodicModel):
    ...

class Piar(PeriodicModel):
    roots: int
    """The number of unit roots imposed."""
    alpha: list[float]
    """With one unit root, the coefficients of the periodic differencing filter 1 − alpha[s]·L that removes it."""
    lr: float
    """The likelihood-ratio statistic against the unrestricted `par` model; `test periodic_integration` gives its p-value. With `growth linear` it is larger by the statistic of `no_quadratic_trend`."""
    long_run_impact: npt.NDArray[np.float64]
    """The permanent effect of a shock in each season (column) on each season (row)."""

class PeriodicVar(SystemModel):
    order: int
    """The number of autoregressive lags."""
    nobs: int
    """The number of observations used."""
    phi: list[list[npt.NDArray[np.float64]]]
    """The coefficient matrices for each season and each lag, with a row for each equation and a column for each series."""
    phi_se: list[list[npt.NDArray[np.float64]]]
    """The standard errors of `phi`."""
    covariance: npt.NDArray[np.float64]
    """The covariance matrix of the shocks, estimated by maximum likelihood."""
    root_moduli: list[float]
    """The moduli of the eigenvalues of the product of the seasons' companion matrices, largest first. A modulus of 1 is a unit root."""
    loglik: float
    """The Gaussian log-likelihood."""
    aic: float
    """The Akaike information criterion."""
    bic: float
    """The Bayesian (Schwarz) information criterion."""
    residuals: pd.DataFrame
    cautions: list[str]
    """Warnings about assumptions that the data appear to violate, with what to run instead. Usually empty."""

class PeriodicityTest(Stat):
    """The result of `test periodicity`. `p` comes from the F distribution, which is valid only for a stationary series with a constant variance."""
    simulated_p: float
    """The p-value simulated from a nonperiodic model of the data. The verdict uses this p-value."""
    verdict: str
    """The conclusion, in words."""
    cautions: list[str]
    """Warnings about assumptions that the data appear to violate, with what to run instead. Usually empty."""

class PeriodicIntegrationTest(Result):
    lr: list[Stat]
    """The likelihood-ratio tests for 1, 2, … unit roots. Each statistic is n times the logarithm of the ratio of the weighted RSS with that many unit roots to the weighted RSS with none."""
    tau: Stat
    """The left-tailed test for one unit root. The statistic is √lr[1], with a negative sign if the largest root is below 1."""
    alpha: list[float]
    """The coefficients of the periodic differencing filter 1 − alpha[s]·L of the model with one unit root."""
    root_one: Stat
    """The test that the single unit root is the ordinary root 1. It uses χ²(S − 1) with S seasons, which rejects too often in short samples."""
    simulated_root_one: Stat
    """The test that the single unit root is the ordinary root 1, with a simulated p-value. This test decides the class."""
    root_minus_one: Stat
    """The test that the single unit root is −1, for an even number of seasons S. It uses χ²(S − 1)."""
    no_quadratic_trend: Stat
    """The χ²(1) test that the seasonal trends cause no quadratic growth, for a model with `seasonal_trend`."""
    common_trend: Stat
    """The test that all seasons follow one linear trend, for a model with `seasonal_trend`. Its p-value is simulated."""
    nonperiodic_roots: Stat
    """For the class \"multiple_roots\", the test that the q unit roots are ordinary seasonal ones. It uses χ²(q(S − q))."""
    nonperiodic_cycles: list[int]
    """The frequencies, in cycles a year, of the ordinary unit roots that fit best."""
    unit_roots: int
    """The number of unit roots: the first number that is not rejected, testing downwards. `tau` is the test for one root."""
    class_: str
    """The kind of series found: \"stationary\", \"integrated\", \"root_minus_one\", \"periodically_integrated\", \"multiple_roots\" or \"seasonally_integrated\"."""
    verdict: str
    """The conclusion, in words."""
    model: Par
    """The model that was tested."""
    cautions: list[str]
    """Warnings about assumptions that the data appear to violate, with what to run instead. Usually empty."""

class SeasonalCycleTest(Plottable):
    """The result of `test seasonal_cycle`. `p` comes from the F distribution, which is valid for a fixed seasonal pattern with a constant variance."""
    statistic: float
    """The F statistic."""
    p: float
    """The p-value from the F distribution, which is valid for a fixed seasonal pattern with a constant variance."""
    critical_1: float
    """The critical value at 1%."""
    critical_5: float
    """The critical value at 5%."""
    critical_10: float
    """The critical value at 10%."""
    distribution: str
    """Where the p-value comes from, in words."""
    simulated_p: float
    """The p-value simulated from a nonperiodic model of the data, as in `test periodicity`. The verdict uses this p-value."""
    sensitivities: list[float]
    """Each season's coefficient on the growth over the past year, minus the mean of those coefficients."""
    sensitivities_se: list[float]
    """The standard errors of `sensitivities`."""
    nobs: int
    """The number of observations used."""
    residuals: pd.Series[float]
    effects: list[Record]
    """The estimates of the terms given in `effects`, in the same order."""
    outliers: list[Record]
    """The outliers that `outliers auto` found, in date order. The kind is \"outlier\", \"shift\", \"temporary\" or \"seasonal_outlier\"."""
    linearized: pd.Series[float]
    """The series with its effects and any detected outliers removed."""
    verdict: str
    """The conclusion, in words."""
    cautions: list[str]
    """Warnings about assumptions that the data appear to violate, with what to run instead. Usually empty."""

class ImpliedArma(Plottable):
    seasonal_ar: list[float]
    """The seasonal autoregressive coefficients, on y[t − S], y[t − 2S], …"""
    ma: list[float]
    """The moving-average coefficients θ in 1 + θ₁L + …"""
    sigma: float
    """The standard deviation of the shocks of the implied model."""
    variance_ratio: float
    """The variance of the implied model's shocks divided by the mean variance of the periodic model's shocks. It measures the cost of ignoring periodicity."""

class HegyTest(Result):
    zero: Stat
    """The left-tailed t test for a unit root at zero frequency."""
    nyquist: Stat
    """The left-tailed t test for a unit root at frequency π, which exists for an even number of seasons."""
    pairs: list[Stat]
    """The F test for a pair of unit roots at each seasonal frequency below π (1, 2, … cycles a year)."""
    seasonal: Stat
    """The joint F test for unit roots at all the seasonal frequencies."""
    all: Stat
    """The joint F test for unit roots at all frequencies, including zero."""
    lags: int
    """The number of lags used."""
    nobs: int
    """The number of observations used."""
    residuals: pd.Series[float]
    """The residuals of the test regression."""
    effects: list[Record]
    """The estimates of the terms given in `effects`, in the same order."""
    outliers: list[Record]
    """The outliers that `outliers auto` found, in date order. The kind is \"outlier\", \"shift\", \"temporary\" or \"seasonal_outlier\"."""
    linearized: pd.Series[float]
    """The series with its effects and any detected outliers removed."""
    break_date: pd.Period
    """The date of the structural break: the first date with the new seasonal means."""
    unit_roots: list[int]
    """The frequencies, in cycles a year, at which a unit root is not rejected; 0 is the long run."""
    filter: list[float]
    """The coefficients, from lag 0, of the differencing filter that removes the unit roots in `unit_roots`."""
    filtered: pd.Series[float]
    """The series `linearized` after applying `filter`."""
    verdict: str
    """The conclusion, in words."""
    cosines: list[Stat]
    """With `t_ratios true`, the left-tailed t test of the cosine sum at each seasonal frequency below π (1, 2, … cycles a year). For quarterly data it is the test of π₃."""
    sines: list[Stat]
    """With `t_ratios true`, the two-sided t test of the sine sum at each seasonal frequency below π (1, 2, … cycles a year). For quarterly data it is the test of π₄."""
    cautions: list[str]
    """Warnings about assumptions that the data appear to violate, with what to run instead. Usually empty."""

class KoopVanDijkTest(Plottable):
    root_probability: list[float]
    """The posterior probability of a unit root of any kind, at 0, 1, … cycles a year."""
    kinds: npt.NDArray[np.float64]
    """The posterior probabilities of no unit root, of drifting intercepts, of an autoregressive unit root, and of both, with a row for each frequency. The split between the last three is unreliable."""
    unit_roots: list[int]
    """The frequencies, in cycles a year, at which a unit root is more likely than not."""
    filter: list[float]
    """The coefficients, from lag 0, of the differencing filter that removes the unit roots in `unit_roots`."""
    lags: int
    """The number of lags used."""
    nobs: int
    """The number of observations used."""
    residuals: pd.Series[float]
    """The residuals of the HEGY regression."""
    effects: list[Record]
    """The estimates of the terms given in `effects`, in the same order."""
    outliers: list[Record]
    """The outliers that `outliers auto` found, in date order. The kind is \"outlier\", \"shift\", \"temporary\" or \"seasonal_outlier\"."""
    linearized: pd.Series[float]
    """The series with its effects and any detected outliers removed."""
    verdict: str
    """The conclusion, in words."""
    cautions: list[str]
    """Warnings about assumptions that the data appear to violate, with what to run instead. Usually empty."""

class UnitRootTest(Stat):
    lags: int
    """The number of lags used."""
    nobs: int
    """The number of observations used."""
    residuals: pd.Series[float]
    """The residuals of the test regression."""
    effects: list[Record]
    """The estimates of the terms given in `effects`, in the same order."""
    outliers: list[Record]
    """The outliers that `outliers auto` found, in date order. The kind is \"outlier\", \"shift\", \"temporary\" or \"seasonal_outlier\"."""
    linearized: pd.Series[float]
    """The series with its effects and any detected outliers removed."""
    verdict: str
    """The conclusion, in words."""
    cautions: list[str]
    """Warnings about assumptions that the data appear to violate, with what to run instead. Usually empty."""

class OcsbTest(Result):
    zero: Stat
    """The t test of Δ_S y[t − 1], whose null hypothesis is that the first difference is needed."""
    seasonal: Stat
    """The t test of Δy[t − S], whose null hypothesis is that the seasonal difference is needed."""
    all: Stat
    """The joint F test, whose null hypothesis is that both differences are needed."""
    lags: int
    """The number of lags used."""
    nobs: int
    """The number of observations used."""
    residuals: pd.Series[float]
    """The residuals of the test regression."""
    effects: list[Record]
    """The estimates of the terms given in `effects`, in the same order."""
    outliers: list[Record]
    """The outliers that `outliers auto` found, in date order. The kind is \"outlier\", \"shift\", \"temporary\" or \"seasonal_outlier\"."""
    linearized: pd.Series[float]
    """The series with its effects and any detected outliers removed."""
    verdict: str
    """The conclusion, in words."""
    cautions: list[str]
    """Warnings about assumptions that the data appear to violate, with what to run instead. Usually empty."""

class KpssTest(Stat):
    bandwidth: int
    """The number of lags in the long-run variance."""
    nobs: int
    """The number of observations used."""
    effects: list[Record]
    """The estimates of the terms given in `effects`, in the same order."""
    outliers: list[Record]
    """The outliers that `outliers auto` found, in date order. The kind is \"outlier\", \"shift\", \"temporary\" or \"seasonal_outlier\"."""
    linearized: pd.Series[float]
    """The series with its effects and any detected outliers removed."""
    verdict: str
    """The conclusion, in words."""
    cautions: list[str]
    """Warnings about assumptions that the data appear to violate, with what to run instead. Usually empty."""

class CanovaHansenTest(Plottable):
    seasons: list[Stat]
    """For each season, the test that its intercept is stable."""
    all_seasons: Stat
    """The test that all the seasonal intercepts are stable, and therefore the overall mean too."""
    nyquist: Stat
    """The test of stability at frequency π, which exists for an even number of seasons."""
    pairs: list[Stat]
    """The test of stability at each seasonal frequency below π (1, 2, … cycles a year)."""
    seasonal: Stat
    """The joint test at all the seasonal frequencies: that the seasons' deviations from the overall mean are stable."""
    bandwidth: int
    """The number of lags in the long-run covariance."""
    nobs: int
    """The number of observations used."""
    effects: list[Record]
    """The estimates of the terms given in `effects`, in the same order."""
    outliers: list[Record]
    """The outliers that `outliers auto` found, in date order. The kind is \"outlier\", \"shift\", \"temporary\" or \"seasonal_outlier\"."""
    linearized: pd.Series[float]
    """The series with its effects and any detected outliers removed."""
    break_date: pd.Period
    """The date of the structural break: the first date with the new seasonal means."""
    unstable: list[int]
    """The frequencies, in cycles a year, at which stability is rejected."""
    verdict: str
    """The conclusion, in words."""
    cautions: list[str]
    """Warnings about assumptions that the data appear to violate, with what to run instead. Usually empty."""

class CanerTest(Plottable):
    seasons: list[Stat]
    """For each season, the test that its intercept is stable."""
    all_seasons: Stat
    """The test that all the seasonal intercepts are stable, and therefore the overall mean too."""
    nyquist: Stat
    """The test of stability at frequency π, which exists for an even number of seasons."""
    pairs: list[Stat]
    """The test of stability at each seasonal frequency below π (1, 2, … cycles a year)."""
    seasonal: Stat
    """The joint test at all the seasonal frequencies, whose statistic is the sum of theirs."""
    order: int
    """The number of autoregressive lags."""
    phi: list[float]
    """The autoregressive coefficients, from lag 1."""
    nobs: int
    """The number of observations used."""
    effects: list[Record]
    """The estimates of the terms given in `effects`, in the same order."""
    outliers: list[Record]
    """The outliers that `outliers auto` found, in date order. The kind is \"outlier\", \"shift\", \"temporary\" or \"seasonal_outlier\"."""
    linearized: pd.Series[float]
    """The series with its effects and any detected outliers removed."""
    unstable: list[int]
    """The frequencies, in cycles a year, at which stability is rejected."""
    verdict: str
    """The conclusion, in words."""
    cautions: list[str]
    """Warnings about assumptions that the data appear to violate, with what to run instead. Usually empty."""

class TamReinselTest(Stat):
    seasonal_ma: float
    """The estimate of the seasonal MA coefficient. It is −1 for a fixed pattern, and 0 for a seasonal random walk."""
    nobs: int
    """The number of observations used."""
    effects: list[Record]
    """The estimates of the terms given in `effects`, in the same order."""
    outliers: list[Record]
    """The outliers that `outliers auto` found, in date order. The kind is \"outlier\", \"shift\", \"temporary\" or \"seasonal_outlier\"."""
    linearized: pd.Series[float]
    """The series with its effects and any detected outliers removed."""
    verdict: str
    """The conclusion, in words."""
    cautions: list[str]
    """Warnings about assumptions that the data appear to violate, with what to run instead. Usually empty."""

class Seasonality(Plottable):
    frequencies: list[Record]
    """For each seasonal frequency, the p-values of the unit root test and of the stability test, and the finding: \"fixed\", \"unit root\", \"conflict\" (a unit root and a fixed pattern are both rejected) or \"cannot tell\"."""
    hegy: HegyTest
    """The HEGY test for seasonal unit roots."""
    canova_hansen: CanovaHansenTest
    """The Canova–Hansen test of seasonal stability."""
    verdict: str
    """The conclusion, in words."""
    tam_reinsel: TamReinselTest
    """The Tam–Reinsel test of a fixed pattern at all frequencies together."""
    effects: list[Record]
    """The estimates of the terms given in `effects`, in the same order, and of the calendar effects that were chosen."""
    outliers: list[Record]
    """The outliers that `outliers auto` found, in date order. The kind is \"outlier\", \"shift\", \"temporary\" or \"seasonal_outlier\"."""
    linearized: pd.Series[float]
    """The series with its effects and any detected outliers removed."""
    cautions: list[str]
    """What could change the conclusion. Each test also has its own `cautions`."""
    probabilities: Record
    """The probability of each kind of seasonality. They sum to one, and none is ever 0 or 1."""
    kind: str
    """The likeliest kind: \"none\", \"fixed\", \"drifting\" or \"periodic\"."""
    confidence: str
    """\"high\" if the probability of the kind is 0.9 or more, \"moderate\" from 0.7, and else \"low\"."""
    transform: str
    """The scale of the tests and of the estimates of the effects: \"log\" or \"none\"."""

class Arima(Model):
    order: list[int]
    """The non-seasonal orders [p, d, q]."""
    seasonal_order: list[int]
    """The seasonal orders [P, D, Q]."""
    filter: list[float]
    """The coefficients, from lag 0, of the whole differencing filter: the given filter times the differences."""
    ar: list[float]
    """The autoregressive coefficients from lag 1, with zeros at omitted lags."""
    ma: list[float]
    """The moving-average coefficients θ in 1 + θ₁L + …, with zeros at omitted lags."""
    seasonal_ar: list[float]
    """The seasonal autoregressive coefficients."""
    seasonal_ma: list[float]
    """The seasonal moving-average coefficients."""
    sigma2: float
    """The maximum-likelihood estimate of the variance of the shocks."""
    sigma: float
    """The standard deviation of the shocks: the square root of `sigma2`."""
    overdifferenced: bool
    """Whether a moving-average root lies on the unit circle, which is a sign of overdifferencing."""
    terms: Terms
    """The deterministic terms of the model."""

class StateSpaceModel(Model):
    """The fields common to the state-space models, which are estimated by the Kalman filter. Their residuals are the prediction errors after the diffuse start, scaled to a common variance."""
    smoothed: pd.Series[float]
    """The series without its irregular component, estimated from all the data, including at dates with missing values."""
    smoothed_se: pd.Series[float]
    """The standard errors of `smoothed`."""
    movement: list[Record]
    """For each component with shocks, the p-value for the hypothesis that their variance is zero: half the χ² tail probability of the likelihood ratio. For the cycle, whose period is searched for, it is the whole tail of χ²(4), an approximation. A model with over 14 variances tests only those that are estimated as zero."""
    marginal_loglik: float
    """The marginal log-likelihood (Francke, Koopman and de Vos 2010). Unlike `loglik`, the diffuse likelihood, it does not depend on how the initial state is parametrised, so use it and its criteria to compare models."""
    marginal_aic: float
    """The Akaike information criterion from the marginal log-likelihood."""
    marginal_bic: float
    """The Bayesian (Schwarz) information criterion from the marginal log-likelihood."""

class Structural(StateSpaceModel):
    """A fitted structural time series model. After a transformation, the trend and the adjusted series are in the units of the data. So are the seasonal and irregular components, except that after logarithms they are factors. The slope and the variances remain on the transformed scale."""
    trend: pd.Series[float]
    """The trend component."""
    seasonal: pd.Series[float]
    """The seasonal component."""
    irregular: pd.Series[float]
    """The irregular component."""
    adjusted: pd.Series[float]
    """The seasonally adjusted series: the series without its seasonal component."""
    slope: pd.Series[float]
    """The slope of the trend at each date."""
    variances: Record
    """The variances of the shocks to each component."""
    cycle: pd.Series[float]
    """The cycle component, with `cycle true`. After logarithms it is a factor."""
    cycle_period: float
    """The period of the cycle, in observations."""
    cycle_damping: float
    """The damping factor of the cycle: the share of its amplitude that remains after one observation."""
    cycle_variance: float
    """The variance of the shocks to the cycle."""

class Evolving(StateSpaceModel):
    trend: pd.Series[float]
    """The component at zero frequency, without the deterministic terms."""
    seasonal: pd.Series[float]
    """The sum of the components at the seasonal frequencies. With ρ below 1, it excludes the fixed seasonal intercepts."""
    irregular: pd.Series[float]
    """The irregular component."""
    adjusted: pd.Series[float]
    """The seasonally adjusted series: the series minus `seasonal`."""
    rho: list[float]
    """The autoregressive coefficient ρ at 0, 1, … cycles a year."""
    variances: list[float]
    """The variances of the shocks at 0, 1, … cycles a year."""
    irregular_variance: float
    """The variance of the irregular component."""

class Tvp(StateSpaceModel):
    paths: pd.DataFrame
    """The path of each time-varying coefficient, estimated from all the data."""
    paths_se: pd.DataFrame
    """The standard errors of `paths`."""
    variances: list[float]
    """The variance of the shocks to each coefficient in `paths`."""
    irregular_variance: float
    """The variance of the regression's error."""
    rho: list[float]
    """The autoregressive coefficient ρ of each coefficient in `paths`."""

class Adjustment(Plottable):
    """The result of a seasonal adjustment. The components are in the units of the data and add up to the series. If logarithms were taken, their product is the series, and all but the trend are factors. `save` writes them as the columns of a CSV file."""
    adjusted: pd.Series[float]
    """The seasonally adjusted series: the series without its seasonal and calendar components."""
    seasonal: pd.Series[float]
    """The seasonal component, with any shifts of the seasonal pattern, seasonal outliers, and sine and cosine terms among the effects."""
    trend: pd.Series[float]
    """The trend, with the level shifts and ramps."""
    irregular: pd.Series[float]
    """The irregular component, with the outliers, the temporary changes and by default the regressors."""
    calendar: pd.Series[float]
    """The calendar component: the effects of trading days, leap years, Easter and other holidays."""
    model: Arima
    """The fitted ARIMA model. It holds the estimates of the effects and outliers, and can forecast the series."""
    transform: str
    """The transformation used: \"log\" if the components multiply, and \"none\" if they add."""
    filled: list[pd.Period]
    """The dates that had no value. At these dates the components hold the model's expected values, given all the data."""
    adjusted_se: pd.Series[float]
    """The standard errors of the adjusted series, with `method seats`. They treat the model and its effects as known, and any missing values as observed."""
    trend_se: pd.Series[float]
    """The standard errors of the trend, with `method seats`. They treat the model and its effects as known, and any missing values as observed."""
    has_seasonality: bool
    """Whether seasonality was found by the QS test, a spectral peak or the F test for a fixed pattern, each at 1%. If not, `adjusted` is the series itself."""
    qs_before: Stat
    """The QS test for seasonality before adjustment. It tests for positive autocorrelation at lags of one and two years, in the changes of the series without its effects."""
    qs_after: Stat
    """The QS test for seasonality that remains after adjustment."""
    peaks_before: list[int]
    """The frequencies, in cycles a year, of the spectral peaks before adjustment: where the periodogram of the changes of the series without its effects stands out from its neighbours."""
    peaks_after: list[int]
    """The frequencies, in cycles a year, of the spectral peaks that remain after adjustment."""
    has_residual_seasonality: bool
    """Whether the QS test or a spectral peak finds seasonality that remains after adjustment."""
    revisions: pd.Series[float]
    """The revision of each of the latest adjusted values since it was the newest observation, with the model held fixed. If logarithms were taken, it is in percent."""
    periodically_integrated: bool
    """Whether the models of `analyze` give periodic dynamics a probability of at least 90%, and find a unit root in them. That is weighed for up to 12 seasons."""
    verdict: str
    """The conclusion, in words."""
    cautions: list[str]
    """Reasons not to trust this adjustment, with what to run instead. Usually empty."""

class Ets(Model):
    """A fitted exponential smoothing model. Its smoothing parameters have no standard errors, since they often lie on a boundary. With multiplicative errors, the residuals are the relative errors times the geometric mean of the predictions."""
    form: Record
    """The forms of the error, the trend and the seasonal component, as given or chosen."""
    alpha: float
    """The smoothing parameter of the level: the share of each error that is added to it."""
    beta: float
    """The smoothing parameter of the slope: the share of each error that is added to it."""
    gamma: float
    """The smoothing parameter of the seasonal component: the share of each error that is added to that season's state."""
    phi: float
    """The damping parameter: the share of a damped slope that remains one period later."""
    sigma: float
    """The standard deviation of the errors. Multiplicative errors are shares of the prediction."""
    aicc: float
    """The AIC with the small-sample correction, by which the form is chosen."""
    level: pd.Series[float]
    """The level after each observation, on the scale of the model."""
    slope: pd.Series[float]
    """The slope after each observation, on the scale of the model."""
    seasonal: pd.Series[float]
    """The seasonal state after each observation, on the scale of the model."""

class Theta(Model):
    """A fitted Theta model. Its residuals and its likelihood are those of the exponential smoothing, which has no drift."""
    alpha: float
    """The smoothing parameter of the level: the share of each error that is added to it."""
    drift: float
    """The drift: half the slope of the least-squares line through the seasonally adjusted series."""
    sigma: float
    """The standard deviation of the errors in the seasonally adjusted series."""
    pattern: list[float]
    """The seasonal factor, or the additive seasonal term, of each season."""

class Ensemble(Forecaster):
    members: list[Record]
    """The methods in the ensemble. Each weight is that member's average share in the median forecasts of the next two years."""
    left_out: list[Record]
    """The methods that could not be fitted, or whose forecasts lay far outside the range of the data."""
    outliers: list[Record]
    """The outliers that were removed from the series before the members were fitted. The estimates are in logarithms if logarithms fit better."""
    holidays: list[str]
    """The holidays and recurring events that the forecasts allow for, given or found, as a script writes them."""
    closed_days: list[str]
    """The holidays on which the series was zero each time, and is forecast as zero."""

class Combination(Forecaster):
    members: list[str]
    """A description of each model in the combination."""
    method: str
    """How the forecasts are combined: \"mean\" or \"median\"."""

class SeasonalNaive(Model):
    sigma: float
    """The root mean square of the changes over one year."""

class Comparison(Plottable):
    """A comparison of forecast accuracy. Each matrix has a column for each forecast horizon."""
    models: list[str]
    """A description of each model."""
    rmse: npt.NDArray[np.float64]
    """The root mean squared error (RMSE), with a row for each model and a column for each horizon."""
    mae: npt.NDArray[np.float64]
    """The mean absolute error (MAE), with a row for each model and a column for each horizon."""
    theil_u: npt.NDArray[np.float64]
    """Theil's U: the RMSE divided by that of a no-change forecast. It is missing where the no-change forecast is perfect."""
    dm_statistic: npt.NDArray[np.float64]
    """The Diebold–Mariano statistic, with a row for each later model against the first. A negative value favours the first. It is missing where the forecasts are identical or too few."""
    dm_p: npt.NDArray[np.float64]
    """The two-sided p-value of the Diebold–Mariano test, from Student's t distribution."""
    errors: list[pd.DataFrame]
    """The forecast errors (actual values minus forecasts) of each model, for each horizon."""
    best: int
    """The number of the best model: the one whose RMSE, relative to the lowest at each horizon, is lowest on average."""
    verdict: str
    """The conclusion, in words."""
    mase: npt.NDArray[np.float64]
    """The mean absolute scaled error: the MAE divided by the mean absolute change over one year in the data before the holdout. It is missing if there is no such change."""
    coverage: npt.NDArray[np.float64]
    """The share of outcomes that lay inside their forecast intervals."""
    interval_score: npt.NDArray[np.float64]
    """The interval score: the mean width of the intervals, plus 2/(1 − coverage) times the distance by which any outcome lies outside (Gneiting and Raftery 2007). Lower is better."""
    dm_one_sided_p: npt.NDArray[np.float64]
    """The one-sided p-value of the Diebold–Mariano test, whose alternative is that the first model is more accurate."""
    cautions: list[str]
    """Reasons not to trust the tests, such as too few errors. Usually empty."""

class DieboldMarianoTest(Result):
    statistic: float
    """The Diebold–Mariano statistic. It is negative if the first errors are smaller."""
    p: float
    """The two-sided p-value, from Student's t distribution."""
    nobs: int
    """The number of observations used."""
    bartlett: bool
    """Whether Bartlett weights were needed to make the estimated variance positive."""
    verdict: str
    """The conclusion, in words."""
    one_sided_p: float
    """The one-sided p-value, whose alternative is that the first forecasts are more accurate. Choose which comes first before you see the errors."""
    cautions: list[str]
    """Warnings about assumptions that the data appear to violate, with what to run instead. Usually empty."""

class PanelModel(Plottable):
    """The fields common to both panel models. Each matrix has a row for each member."""
    members: list[str]
    """The names of the members of the panel."""
    intercepts: npt.NDArray[np.float64]
    """The seasonal intercepts, with a row for each member and a column for each season. Random effects are shrunk towards their mean."""
    patterns: npt.NDArray[np.float64]
    """The seasonal patterns: each member's intercepts minus their mean."""
    nobs: int
    """The number of observations used."""
    rss: float
    """The residual sum of squares."""
    residuals: pd.DataFrame

class IndividualDynamics(PanelModel):
    orders: list[int]
    """The autoregressive order of each member."""
    phi: npt.NDArray[np.float64]
    """The autoregressive coefficients, with a row for each member and a column for each lag. They are zero beyond a member's order."""
    unit_roots: list[list[int]]
    """For each member, the frequencies, in cycles a year, at which a unit root was found."""
    t_ratios: npt.NDArray[np.float64]
    """The t ratios τ₁, τ₂ and τ₃ of `decide_roots`, with a row for each member."""
    r_squared: list[float]
    """The R² of each member's regression for the first differences."""
    ljung_box_p: list[float]
    """The p-value of the Ljung–Box test for autocorrelation in each member's residuals."""
    theta: float
    """The random-effects weight σ²/(σ² + years × the variance of the effects), for a member with the mean number of observations. It is 0 for fixed effects."""

class CommonDynamics(PanelModel):
    order: int
    """The number of lags of the first difference."""
    phi: list[float]
    """The common autoregressive coefficients, from lag 1."""
    phi_se: list[float]
    """The standard errors of `phi`."""
    sigma: float
    """The standard deviation of the shocks."""
    theta: float
    """The random-effects weight σ²/(σ² + years × the variance of the effects). It is 0 for fixed effects."""
    unit_roots: list[int]
    """The frequencies, in cycles a year, at which a unit root was found."""

class CommonPattern(Plottable):
    intercepts: list[float]
    """The common intercept of each season."""
    pattern: list[float]
    """The common seasonal pattern: the intercepts minus their mean."""
    pattern_se: list[float]
    """The standard errors of `pattern`."""
    theta: float
    """The random-effects weight σ²/(σ² + observations × the variance of the members' means)."""
    sigma: float
    """The standard deviation of the shocks."""

class CommonPatternTest(Plottable):
    nyquist: Stat
    """The η test of equal intercepts at frequency π, which exists for an even number of seasons."""
    pairs: list[Stat]
    """The η test of equal intercepts at each seasonal frequency below π (1, 2, … cycles a year)."""
    all: Stat
    """The η test of equal intercepts at all the seasonal frequencies together."""
    pairwise_nyquist: npt.NDArray[np.float64]
    """The χ² p-value for equal intercepts at frequency π, for each pair of members. It is missing where either has a unit root. With common dynamics it assumes one variance for all members, as Franses and Kunst (1999) do."""
    pairwise_pairs: list[npt.NDArray[np.float64]]
    """The χ² p-values for equal intercepts for each pair of members, as in `pairwise_nyquist`, with one matrix for each seasonal frequency below π."""
    members: list[str]
    """The names of the members of the panel."""
    verdict: str
    """The conclusion, in words."""
    cautions: list[str]
    """Warnings about assumptions that the data appear to violate, with what to run instead. Usually empty."""

class PatternTest(Stat):
    restrictions: int
    """The number of restrictions tested."""
    by_member: list[Record]
    """The Wald χ² test for each member for which the restriction is binding."""
    verdict: str
    """The conclusion, in words."""
    cautions: list[str]
    """Warnings about assumptions that the data appear to violate, with what to run instead. Usually empty."""

class Clusters(Plottable):
    groups: list[list[str]]
    """The names of the members in each group."""
    membership: list[int]
    """The number of each member's group."""
    centres: npt.NDArray[np.float64]
    """The mean seasonal pattern of each group, with a row for each group."""
    heights: list[float]
    """The heights at which the branches of the dendrogram join, in increasing order."""
    silhouette: float
    """The silhouette, which measures how much nearer the members are to their own group than to the next (Rousseeuw 1987). It is at most 1."""
    verdict: str
    """The conclusion, in words."""

class Intercepts(Plottable):
    members: list[str]
    """The names of the members of the panel."""
    intercepts: npt.NDArray[np.float64]
    """The seasonal intercepts, with a row for each of `members` and a column for each season."""
    seasons: list[int]
    """The chosen season and the one that it is compared with, which is the next season unless you give another."""
    correlation: float
    """The correlation across members between the intercepts of the two `seasons`."""

class RootBounds(Plottable):
    bounds: list[float]
    """The decision bounds for the t ratios τ₁, τ₂ and τ₃."""
    risks: list[float]
    """For each t ratio, the share of simulated samples that fall on the wrong side of its bound."""
    t_values: list[float]
    """The midpoints of the bins of `density_differences`."""
    density_differences: npt.NDArray[np.float64]
    """A row for each t ratio, holding its density under unit roots minus its density under deterministic seasonality."""

class RootDecision(Plottable):
    t_ratios: list[float]
    """The t ratios τ₁, τ₂ and τ₃."""
    bounds: list[float]
    """The decision bounds for the t ratios τ₁, τ₂ and τ₃."""
    unit_roots: list[int]
    """The frequencies of the seasonal unit roots found, in cycles a year: 1 for the roots ±i, and 2 for the root −1."""
    borderline: bool
    """Whether moving the bounds by up to 10% would change the decision."""
    nobs: int
    """The number of observations used."""
    verdict: str
    """The conclusion, in words."""
    cautions: list[str]
    """Warnings about assumptions that the data appear to violate, with what to run instead. Usually empty."""

class ClassBounds(Plottable):
    bounds: list[float]
    """The decision bounds for the statistics c₁, c₂ and, for a pair of series, c₃."""
    risk: float
    """The mean loss at these bounds."""
    classes: list[str]
    """The names of the classes, in the order of the rows and columns of `confusion` and `loss`."""
    confusion: npt.NDArray[np.float64]
    """The number of simulated samples from each true class (row) that lead to each decision (column)."""
    loss: npt.NDArray[np.float64]
    """The loss from each decision, with a row for each true class and a column for each decision."""

class Classification(Plottable):
    statistics: list[float]
    """The statistics c₁, c₂ and, for a pair of series, c₃."""
    bounds: list[float]
    """The decision bound for each statistic."""
    class_: str
    """The chosen class, named as in `class_bounds` and `pair_bounds`."""
    code: list[int]
    """The two numbers by which Kunst identifies the class."""
    borderline: bool
    """Whether a statistic that lies within 10% of its bound could change the class. c₃ is compared in logarithms."""
    risk: float
    """The mean loss at the bounds, if they were simulated."""
    nobs: int
    """The number of observations used."""
    verdict: str
    """The conclusion, in words."""
    cautions: list[str]
    """Warnings about assumptions that the data appear to violate, with what to run instead. Usually empty."""

class Admissibility(Result):
    admissible: bool
    """Whether the model avoids combining a seasonal unit root with unrestricted intercepts at the same frequency."""
    unit_roots: list[int]
    """The frequencies of the seasonal unit roots, in cycles a year. For `piar`, they are the frequencies nearest to its roots."""
    drifting: list[int]
    """The frequencies in `unit_roots` at which unrestricted intercepts cause a drift."""
    yearly_changes: list[float]
    """For each season, the change over one year in the forecasts 50 years ahead, or 1,000 periods ahead if that is sooner."""
    verdict: str
    """The conclusion, in words."""

class Analysis(Model):
    class_: str
    """The class that the tests choose within the `kind`. For no pattern or a fixed one it is \"deterministic_seasonality\". For a drifting one it is \"seasonal_unit_roots\" (unit roots at some frequencies) or \"seasonally_integrated\" (at all of them). With periodic dynamics it is \"periodically_stationary\", or another `class` of `test periodic_integration`."""
    steps: list[Record]
    """The steps of the analysis, each with its evidence and its decision."""
    comparison: Comparison
    """The comparison of the candidate models' forecasts. Its first model is the one that the tests chose. A very short series has no comparison."""
    model: Model
    """The recommended single model. You can give the analysis itself to any command that needs a model, and this model is used, except in `forecast` and `compare`."""
    script: str
    """A script that fits the recommended model again."""
    verdict: str
    confidence: str
    """\"high\" if the probability of the kind is 0.9 or more, \"moderate\" from 0.7, and else \"low\"."""
    cautions: list[str]
    """What could change the kind. Usually empty."""
    forecaster: Ensemble
    """The forecasting method that `forecast` and `compare` use. It is `ensemble`, with a periodic model as an additional member if the tests chose that model and it forecast best."""
    probabilities: Record
    """The probability of each kind of seasonality. They sum to one, and none is ever 0 or 1."""
    kind: str
    """The likeliest kind: \"none\", \"fixed\", \"drifting\" or \"periodic\"."""

class Cointegration(Result):
    classes: list[str]
    """The class of each series: \"stationary\", \"integrated\", \"periodically_integrated\", \"seasonally_integrated\", or \"some_roots\" for any other set of unit roots."""
    possible: list[str]
    """The kinds of cointegration that the classes allow, among \"long_run\", \"seasonal\", \"full_periodic\" and \"partial_periodic\"; or \"common_seasonals\" if neither series has a seasonal or periodic unit root."""
    found: list[str]
    """The kinds in `possible` that the tests find."""
    cointegrated: list[int]
    """The frequencies, in cycles a year, at which the series are cointegrated."""
    verdict: str
    """The conclusion, in words."""
    cautions: list[str]
    """The warnings from the tests on the pair of series."""

class FrequencyResponse(Plottable):
    weights: list[float]
    """The weights of the filter."""
    cycles: list[float]
    """A grid of frequencies, in cycles a year."""
    gain: list[float]
    """The gain at each frequency: the factor by which the filter multiplies the amplitude of a cycle."""

class CrossSpectrum(Plottable):
    cycles: list[float]
    """The Fourier frequencies above zero, in cycles a year."""
    coherence: list[float]
    """The squared coherency at each frequency: the share of the variance of `y` that `x` explains."""
    gain: list[float]
    """The gain at each frequency: the amplitude of the cycle in `y` for a cycle of amplitude 1 in `x`."""
    phase: list[float]
    """The phase at each frequency, in radians. It is positive where `y` lags behind `x`."""
    threshold: float
    """The coherence that unrelated series exceed at about one frequency in twenty."""
    bandwidth: int
    """The number of periodogram ordinates on each side of the smoothing window's centre."""

class BandRegression(Result):
    coefficient_names: list[str]
    coefficients: list[float]
    """The estimated coefficients, in the order of `coefficient_names`."""
    se: list[float]
    """The standard errors of the coefficients, using the degrees of freedom of the ordinates that are kept."""
    p_values: list[float]
    r_squared: float
    kept: int
    """The number of real Fourier ordinates kept. A frequency strictly between 0 and π has two."""
    dropped: int
    """The number of real Fourier ordinates dropped."""
    seasonal_coefficients: list[float]
    """The coefficients estimated from the dropped ordinates alone."""
    stability: Stat
    """Chow's F test that the coefficients are the same for the kept and the dropped ordinates."""
    verdict: str
    """The conclusion, in words."""

class LongMemory(Plottable):
    d: float
    """The estimated order of fractional integration."""
    se: float
    """The standard error of `d`."""
    lower: float
    """The lower end of the normal confidence interval for d, with coverage 1 − `level`."""
    upper: float
    """The upper end of the normal confidence interval for d, with coverage 1 − `level`."""
    p: float
    """The two-sided p-value for d = 0."""
    cycles: int
    """The frequency at which d was estimated, in cycles a year."""
    bandwidth: int
    """The number of periodogram ordinates used on each side of the frequency."""
    verdict: str
    """The conclusion, in words."""

class SeasonalMemory(Plottable):
    d: list[float]
    """The estimated order of fractional integration at 0, 1, … cycles a year."""
    se: list[float]
    """The standard errors of `d`."""
    frequencies: list[LongMemory]
    """The full result of `long_memory` at each frequency."""
    verdict: str
    """The conclusion, in words."""

class RobinsonTest(Result):
    zero: Stat
    """The two-sided score test of the order at zero frequency, with the other orders unrestricted. The statistic is positive if the order is higher than the given one."""
    nyquist: Stat
    """The two-sided score test of the order at frequency π, which exists for an even number of seasons."""
    pairs: list[Stat]
    """The two-sided score test of the order at each seasonal frequency below π (1, 2, … cycles a year)."""
    common: Stat
    """The two-sided score test against an equal change in all the orders."""
    all: Stat
    """The joint test of all the orders."""
    d: list[float]
    """The orders of integration that were tested, at 0, 1, … cycles a year."""
    ar: list[float]
    """The Yule–Walker coefficients of the autoregression of the filtered series."""
    nobs: int
    """The number of observations used."""
    residuals: pd.Series[float]
    """The residuals of the autoregression of the filtered series, after the first year."""
    effects: list[Record]
    """The estimates of the terms given in `effects`, in the same order."""
    outliers: list[Record]
    """The outliers that `outliers auto` found, in date order. The kind is \"outlier\", \"shift\", \"temporary\" or \"seasonal_outlier\"."""
    linearized: pd.Series[float]
    """The series with its effects and any detected outliers removed."""
    verdict: str
    """The conclusion, in words."""
    cautions: list[str]
    """Warnings about assumptions that the data appear to violate, with what to run instead. Usually empty."""

class SeasonalFractional(Model):
    d: list[float]
    """The estimated order of fractional integration at 0, 1, … cycles a year."""
    d_se: list[float]
    """The standard errors of `d`. A standard error is missing if its order lies on a bound."""
    ar: list[float]
    """The autoregressive coefficients, from lag 1."""
    sigma: float
    """The standard deviation of the shocks."""
    on_boundary: list[int]
    """The frequencies, in cycles a year, at which the estimated order lies on a bound of the search."""
    cautions: list[str]
    """Warnings about assumptions that the data appear to violate, with what to run instead. Usually empty."""

constant: Terms
missing: float
none: Terms
pi: float
seasonal: Terms
seasonal_trend: Terms
trend: Terms

def dataset(name: str) -> pd.DataFrame:
    """Loads one of the public example datasets that come with sezon."""

def datasets() -> list[Record]:
    """Lists the example datasets that come with sezon, with their sources."""

def load(path: str | os.PathLike[str] | _Series | pd.DataFrame, sheet: str | _Int | Literal["auto"] | None = 'auto', encoding: str | Literal["auto"] | None = 'auto', separator: str | Literal["auto"] | None = 'auto', decimal: Literal["point", "comma", "auto"] | None = 'auto', rows: range | Literal["all"] | None = 'all', layout: Literal["wide", "long", "across", "grid", "auto"] | None = 'auto', header: _Int | Literal["none", "auto"] | None = 'auto', time: str | _Int | Sequence[str] | _Array | Sequence[_Int] | _Array | Literal["auto"] | None = 'auto', key: str | _Int | Sequence[str] | _Array | Sequence[_Int] | _Array | Literal["auto"] | None = 'auto', columns: str | _Int | Sequence[str] | _Array | Sequence[_Int] | _Array | Literal["auto"] | None = 'auto', dates: Literal["day_first", "month_first", "auto"] | None = 'auto', first_year: _Int | Literal["auto"] | None = 'auto', frequency: _Int | Literal["auto"] | None = 'auto', start: _Date | Literal["auto"] | None = 'auto', year_starts: _Int | Literal["auto"] | None = 'auto', missing: Sequence[str] | _Array | None = [], dash: Literal["missing", "zero", "auto"] | None = 'auto', duplicates: Literal["refuse", "first", "last", "sum", "mean"] | None = 'refuse', fiscal_years: Literal["by_start", "by_end", "auto"] | None = 'auto', missing_codes: Literal["auto", "none"] | None = 'auto', clock: Literal["as_written", "local_midnight", "auto"] | None = 'auto') -> pd.DataFrame:
    """Reads (imports) a data file as it was published: CSV or other text, an Excel or other workbook, a Stata, gretl or JMulTi file, or saved JSON."""

def plot(*values: _Series | pd.DataFrame | Plottable | ByMember, to: str | Literal["auto"] | os.PathLike[str] | None = 'auto', title: str | Literal["auto"] | None = 'auto', layout: Literal["auto", "overlay", "grid"] | None = 'auto') -> File:
    """Draws a chart (graph) of series, panels or results, as an SVG file in the output folder."""

def save(value: Any, to: str | os.PathLike[str]) -> File:
    """Writes (exports) a value to a CSV, JSON, Markdown, LaTeX or HTML file in the output folder."""

def series(values: Sequence[float] | _Array | pd.Series[Any], start: _Date, frequency: _Int | Literal["auto"] | None = 'auto') -> pd.Series[float]:
    """Creates a time series from a list of numbers and a start date."""

def panel(*members: _Series | pd.DataFrame | Sequence[_Series] | _Array | ByMember) -> pd.DataFrame:
    """Collects series of the same frequency in a panel. Each keeps its name and its own sample period."""

@overload
def rename(y: _Series, name: str) -> pd.Series[float]:
    """Gives a series a new name."""
@overload
def rename(y: pd.DataFrame, name: str) -> pd.DataFrame:
    """Gives a series a new name."""

@overload
def name(y: _Series) -> str:
    """The name of a series."""
@overload
def name(y: pd.DataFrame) -> _Series:
    """The name of a series."""

@overload
def names(x: pd.DataFrame) -> list[str]:
    """The names of the members of a panel, or of the results computed for each member."""
@overload
def names(x: ByMember) -> list[str]:
    """The names of the members of a panel, or of the results computed for each member."""

@overload
def values(y: _Series) -> list[float]:
    """The values of a series as a list, without their dates."""
@overload
def values(y: pd.DataFrame) -> ByMember:
    """The values of a series as a list, without their dates."""

@overload
def dates(y: _Series) -> list[pd.Period]:
    """The dates of a series."""
@overload
def dates(y: pd.DataFrame) -> ByMember:
    """The dates of a series."""

@overload
def start(y: _Series) -> pd.Period:
    """The date of the first observation."""
@overload
def start(y: pd.DataFrame) -> _Series:
    """The date of the first observation."""

@overload
def end(y: _Series) -> pd.Period:
    """The date of the last observation."""
@overload
def end(y: pd.DataFrame) -> _Series:
    """The date of the last observation."""

def frequency(y: _Series | pd.DataFrame) -> int:
    """The number of seasons: 4 for quarterly data, 12 for monthly, 7 or 5 for daily, and 52 for weekly."""

@overload
def diff(y: _Series, periods: _Int | None = 1) -> pd.Series[float]:
    """Differences a series: the change over `periods` periods, such as the first difference or the seasonal difference."""
@overload
def diff(y: pd.DataFrame, periods: _Int | None = 1) -> pd.DataFrame:
    """Differences a series: the change over `periods` periods, such as the first difference or the seasonal difference."""

@overload
def lag(y: _Series, periods: _Int | None = 1) -> pd.Series[float]:
    """Lags a series by `periods` periods. A negative number gives a lead."""
@overload
def lag(y: pd.DataFrame, periods: _Int | None = 1) -> pd.DataFrame:
    """Lags a series by `periods` periods. A negative number gives a lead."""

@overload
def filter(y: _Series, coefficients: Sequence[float] | _Array) -> pd.Series[float]:
    """Applies a linear filter (a lag polynomial), such as a moving average: Σ coefficients[i + 1]·y[t − i]."""
@overload
def filter(y: pd.DataFrame, coefficients: Sequence[float] | _Array) -> pd.DataFrame:
    """Applies a linear filter (a lag polynomial), such as a moving average: Σ coefficients[i + 1]·y[t − i]."""

def root_filter(cycles: Sequence[_Int] | _Array, frequency: _Int) -> list[float]:
    """The coefficients, from lag 0, of the differencing filter that removes unit roots at the given frequencies."""

@overload
def cumsum(y: _Series) -> pd.Series[float]:
    """The cumulative sum of a series."""
@overload
def cumsum(y: pd.DataFrame) -> pd.DataFrame:
    """The cumulative sum of a series."""

@overload
def aggregate(y: _Series, frequency: _Int, method: Literal["mean", "sum", "first", "last"] | None = 'mean', gaps: Literal["missing", "skip"] | None = 'missing') -> pd.Series[float]:
    """Converts a series to a lower frequency, such as monthly to quarterly or annual."""
@overload
def aggregate(y: pd.DataFrame, frequency: _Int, method: Literal["mean", "sum", "first", "last"] | None = 'mean', gaps: Literal["missing", "skip"] | None = 'missing') -> pd.DataFrame:
    """Converts a series to a lower frequency, such as monthly to quarterly or annual."""

def period(year: _Int, season: _Int) -> pd.Period:
    """Makes a date from a year and a season, for data of any frequency. For annual data, write `period(1992, 1)`."""

def date(text: str) -> pd.Period:
    """Makes a date from text written year-month-day, for daily and weekly data."""

def year(date: _Date) -> int:
    """The year of a date."""

def season(date: _Date) -> int:
    """The season of a date (its quarter, month or day of the week), counted from Q1, January or Monday."""

def month(date: _Date) -> int:
    """The month of a date, from 1 for January. For a quarter it is its first month."""

def day(date: _Date) -> int:
    """The day of the month of a date in daily or weekly data. For a month or a quarter it is 1."""

@overload
def log(x: float) -> float:
    """The natural logarithm. A value that is not positive causes an error, which reports its date."""
@overload
def log(x: _Series) -> pd.Series[float]:
    """The natural logarithm. A value that is not positive causes an error, which reports its date."""
@overload
def log(x: pd.DataFrame) -> pd.DataFrame:
    """The natural logarithm. A value that is not positive causes an error, which reports its date."""
@overload
def log(x: Sequence[float] | _Array) -> list[float]:
    """The natural logarithm. A value that is not positive causes an error, which reports its date."""

@overload
def exp(x: float) -> float:
    """The exponential function. It also turns a forecast of logarithms into a forecast of levels."""
@overload
def exp(x: _Series) -> pd.Series[float]:
    """The exponential function. It also turns a forecast of logarithms into a forecast of levels."""
@overload
def exp(x: pd.DataFrame) -> pd.DataFrame:
    """The exponential function. It also turns a forecast of logarithms into a forecast of levels."""
@overload
def exp(x: Sequence[float] | _Array) -> list[float]:
    """The exponential function. It also turns a forecast of logarithms into a forecast of levels."""
@overload
def exp(x: Forecast) -> Forecast:
    """The exponential function. It also turns a forecast of logarithms into a forecast of levels."""
@overload
def exp(x: ByMember) -> ByMember:
    """The exponential function. It also turns a forecast of logarithms into a forecast of levels."""
@overload
def exp(x: SystemForecast) -> SystemForecast:
    """The exponential function. It also turns a forecast of logarithms into a forecast of levels."""
@overload
def exp(x: ByMember) -> ByMember:
    """The exponential function. It also turns a forecast of logarithms into a forecast of levels."""

@overload
def sqrt(x: float) -> float:
    """The square root."""
@overload
def sqrt(x: _Series) -> pd.Series[float]:
    """The square root."""
@overload
def sqrt(x: pd.DataFrame) -> pd.DataFrame:
    """The square root."""
@overload
def sqrt(x: Sequence[float] | _Array) -> list[float]:
    """The square root."""

@overload
def abs(x: _Int) -> int:
    """The absolute value."""
@overload
def abs(x: float) -> float:
    """The absolute value."""
@overload
def abs(x: _Series) -> pd.Series[float]:
    """The absolute value."""
@overload
def abs(x: pd.DataFrame) -> pd.DataFrame:
    """The absolute value."""
@overload
def abs(x: Sequence[float] | _Array) -> list[float]:
    """The absolute value."""

@overload
def sin(x: float) -> float:
    """The sine of an angle in radians."""
@overload
def sin(x: _Series) -> pd.Series[float]:
    """The sine of an angle in radians."""
@overload
def sin(x: pd.DataFrame) -> pd.DataFrame:
    """The sine of an angle in radians."""

@overload
def cos(x: float) -> float:
    """The cosine of an angle in radians."""
@overload
def cos(x: _Series) -> pd.Series[float]:
    """The cosine of an angle in radians."""
@overload
def cos(x: pd.DataFrame) -> pd.DataFrame:
    """The cosine of an angle in radians."""

@overload
def round(x: float) -> int:
    """Rounds to the nearest whole number, or to a given number of decimal places."""
@overload
def round(x: float, decimals: _Int) -> float:
    """Rounds to the nearest whole number, or to a given number of decimal places."""

def floor(x: float) -> int:
    """Rounds down to the largest whole number that is not above `x`."""

def is_missing(x: float) -> bool:
    """Whether a number is missing."""

@overload
def len(x: Sequence[Any] | _Array) -> int:
    """The length: the number of items in a list, of periods in a series, or of characters in a text."""
@overload
def len(x: _Series) -> int:
    """The length: the number of items in a list, of periods in a series, or of characters in a text."""
@overload
def len(x: pd.DataFrame) -> _Series:
    """The length: the number of items in a list, of periods in a series, or of characters in a text."""
@overload
def len(x: str) -> int:
    """The length: the number of items in a list, of periods in a series, or of characters in a text."""

@overload
def sum(x: Sequence[_Int] | _Array) -> int:
    """The sum, leaving out missing values."""
@overload
def sum(x: Sequence[float] | _Array | _Series) -> float:
    """The sum, leaving out missing values."""
@overload
def sum(x: pd.DataFrame) -> _Series:
    """The sum, leaving out missing values."""

@overload
def mean(x: Sequence[float] | _Array | Sequence[bool] | _Array | _Series) -> float:
    """The mean (average), leaving out missing values. For true and false values, it is the share that are true."""
@overload
def mean(x: pd.DataFrame) -> _Series:
    """The mean (average), leaving out missing values. For true and false values, it is the share that are true."""

@overload
def sd(x: Sequence[float] | _Array | _Series) -> float:
    """The standard deviation, with n − 1 in the denominator, leaving out missing values."""
@overload
def sd(x: pd.DataFrame) -> _Series:
    """The standard deviation, with n − 1 in the denominator, leaving out missing values."""

@overload
def quantile(x: Sequence[float] | _Array | _Series, share: float) -> float:
    """A quantile (percentile), such as the median: the value below which a given share of the data lies."""
@overload
def quantile(x: pd.DataFrame, share: float) -> _Series:
    """A quantile (percentile), such as the median: the value below which a given share of the data lies."""

@overload
def min(x: Sequence[_Int] | _Array) -> int:
    """The minimum of a list, of a series or of two numbers, leaving out missing values."""
@overload
def min(x: Sequence[float] | _Array | _Series) -> float:
    """The minimum of a list, of a series or of two numbers, leaving out missing values."""
@overload
def min(x: pd.DataFrame) -> _Series:
    """The minimum of a list, of a series or of two numbers, leaving out missing values."""
@overload
def min(x: _Int, other: _Int) -> int:
    """The minimum of a list, of a series or of two numbers, leaving out missing values."""
@overload
def min(x: float, other: float) -> float:
    """The minimum of a list, of a series or of two numbers, leaving out missing values."""

@overload
def max(x: Sequence[_Int] | _Array) -> int:
    """The maximum of a list, of a series or of two numbers, leaving out missing values."""
@overload
def max(x: Sequence[float] | _Array | _Series) -> float:
    """The maximum of a list, of a series or of two numbers, leaving out missing values."""
@overload
def max(x: pd.DataFrame) -> _Series:
    """The maximum of a list, of a series or of two numbers, leaving out missing values."""
@overload
def max(x: _Int, other: _Int) -> int:
    """The maximum of a list, of a series or of two numbers, leaving out missing values."""
@overload
def max(x: float, other: float) -> float:
    """The maximum of a list, of a series or of two numbers, leaving out missing values."""

@overload
def sort(x: Sequence[_Int] | _Array) -> list[int]:
    """Sorts a list in increasing order."""
@overload
def sort(x: Sequence[float] | _Array) -> list[float]:
    """Sorts a list in increasing order."""
@overload
def sort(x: Sequence[str] | _Array) -> list[str]:
    """Sorts a list in increasing order."""

def concat(first: Sequence[Any] | _Array, second: Sequence[Any] | _Array) -> list[Any]:
    """Concatenates two lists: appends the second to the first."""

def join(texts: Sequence[str] | _Array, separator: str | None = ', ') -> str:
    """Joins a list of texts into one text, with `separator` between them."""

def matrix(rows: Sequence[Sequence[float]] | _Array) -> npt.NDArray[np.float64]:
    """Makes a matrix from the list of its rows."""

def rows(m: Sequence[Sequence[float]] | _Array) -> list[list[float]]:
    """The rows of a matrix."""

def columns(m: Sequence[Sequence[float]] | _Array) -> list[list[float]]:
    """The columns of a matrix."""

def random_normal(count: _Int) -> list[float]:
    """Independent random draws from the standard normal distribution."""

def random_uniform(count: _Int) -> list[float]:
    """Independent random draws from the uniform distribution between 0 and 1."""

def fail(message: str) -> NoReturn:
    """Stops with an error message. When a command runs on each member of a panel, only the current member fails."""

def outlier(date: _Date) -> Terms:
    """An impulse dummy for an outlier: 1 at one date and 0 elsewhere."""

def shift(date: _Date) -> Terms:
    """A step dummy for a level shift or structural break: 0 before a date and 1 from that date on."""

def seasonal_shift(date: _Date) -> Terms:
    """A structural break in the seasonal pattern: a change in every season's intercept from a date on."""

def seasonal_outlier(date: _Date) -> Terms:
    """A seasonal outlier: a lasting change in one season. It is 1 at a date and in the same season of every later year."""

def temporary(date: _Date, decay: float | Literal["auto"] | None = 'auto') -> Terms:
    """A dummy for a temporary change that dies out: 0 before a date, 1 at that date, and decay^k after k periods."""

def ramp(first: _Date, last: _Date) -> Terms:
    """A gradual level shift: 0 up to the first date, rising linearly to 1 at the last date, and 1 afterwards."""

def trading_days(country: str | Literal["none"] | None = 'none') -> Terms:
    """Six regressors for trading-day calendar effects: the numbers of Mondays, …, Saturdays in the period, each minus the number of Sundays."""

def working_days(country: str | Literal["none"] | None = 'none') -> Terms:
    """One regressor for the working-day calendar effect: the number of days from Monday to Friday in the period, minus 2.5 times the number of Saturdays and Sundays."""

def leap_year() -> Terms:
    """A regressor for the leap-year calendar effect: the length of February minus 28.25 in the period that contains it, and 0 elsewhere."""

def easter(days: _Int | None = 8) -> Terms:
    """A regressor for the Easter holiday effect: the share of the days before Easter Sunday that fall in the period, minus the mean of that share over 1600 to 2099."""

def holiday(dates: Sequence[_Date] | _Array | Sequence[str] | _Array | str, before: _Int | None = 0, after: _Int | None = 0) -> Terms:
    """A regressor for holidays and feasts, such as Christmas, Diwali or the Chinese New Year: the share of the window around each date that falls in the period."""

def holiday_dates(name: str, year: _Int) -> list[str]:
    """The dates of a country's public holidays, or of a feast such as Christmas, in one year."""

def fourier(period: float, pairs: _Int) -> Terms:
    """Fourier terms for a smooth cycle of any period: the cosine and the sine of 2πjt/period, for j from 1 to `pairs`."""

@overload
def regressor(x: _Series, part: Literal["irregular", "calendar", "trend", "seasonal"] | None = 'irregular') -> Terms:
    """Uses another series as an explanatory (exogenous) variable, with one coefficient. The sample is limited to the dates that it covers."""
@overload
def regressor(x: pd.DataFrame, part: Literal["irregular", "calendar", "trend", "seasonal"] | None = 'irregular') -> ByMember:
    """Uses another series as an explanatory (exogenous) variable, with one coefficient. The sample is limited to the dates that it covers."""

@overload
def summary(y: _Series) -> SeriesSummary:
    """Summary statistics: the span, the gaps, the mean, the spread, the quartiles and the importance of seasonality."""
@overload
def summary(y: pd.DataFrame) -> ByMember:
    """Summary statistics: the span, the gaps, the mean, the spread, the quartiles and the importance of seasonality."""

@overload
def hp_filter(y: _Series, lambda_: float | Literal["auto"] | None = 'auto') -> HpFilter:
    """The Hodrick–Prescott filter, which decomposes a series into a smooth trend and a business cycle."""
@overload
def hp_filter(y: pd.DataFrame, lambda_: float | Literal["auto"] | None = 'auto') -> ByMember:
    """The Hodrick–Prescott filter, which decomposes a series into a smooth trend and a business cycle."""

@overload
def by_season(y: _Series) -> SeasonTable:
    """Tabulates a series by year and season. Its plot has one line for each season, across the years."""
@overload
def by_season(y: pd.DataFrame) -> ByMember:
    """Tabulates a series by year and season. Its plot has one line for each season, across the years."""

@overload
def recursive_seasonals(y: _Series) -> SeasonTable:
    """Recursive seasonal means: the mean of each season from the data up to each year (Canova and Hansen 1992, Figure 1)."""
@overload
def recursive_seasonals(y: pd.DataFrame) -> ByMember:
    """Recursive seasonal means: the mean of each season from the data up to each year (Canova and Hansen 1992, Figure 1)."""

@overload
def acf(y: _Series, lags: _Int | Literal["auto"] | None = 'auto') -> Correlogram:
    """The autocorrelation function (correlogram) of a series, with the Ljung–Box test for serial correlation."""
@overload
def acf(y: pd.DataFrame, lags: _Int | Literal["auto"] | None = 'auto') -> ByMember:
    """The autocorrelation function (correlogram) of a series, with the Ljung–Box test for serial correlation."""

@overload
def pacf(y: _Series, lags: _Int | Literal["auto"] | None = 'auto') -> Correlogram:
    """The partial autocorrelation function of a series, computed by the Durbin–Levinson recursion."""
@overload
def pacf(y: pd.DataFrame, lags: _Int | Literal["auto"] | None = 'auto') -> ByMember:
    """The partial autocorrelation function of a series, computed by the Durbin–Levinson recursion."""

@overload
def periodic_acf(y: _Series, lags: _Int | Literal["auto"] | None = 'auto') -> PeriodicCorrelogram:
    """The periodic autocorrelation function: the autocorrelations of each season, using each season's own mean and variance."""
@overload
def periodic_acf(y: pd.DataFrame, lags: _Int | Literal["auto"] | None = 'auto') -> ByMember:
    """The periodic autocorrelation function: the autocorrelations of each season, using each season's own mean and variance."""

@overload
def spectrum(y: _Series, bandwidth: _Int | Literal["auto"] | None = 'auto') -> Spectrum:
    """The periodogram of a series and a smoothed estimate of its spectrum (spectral density)."""
@overload
def spectrum(y: pd.DataFrame, bandwidth: _Int | Literal["auto"] | None = 'auto') -> ByMember:
    """The periodogram of a series and a smoothed estimate of its spectrum (spectral density)."""

def test_seasonal_cointegration(*members: _Series | pd.DataFrame | Sequence[_Series] | _Array, lags: _Int | Literal["auto"] | None = 'auto', max_lags: _Int | Literal["auto"] | None = 'auto', criterion: Literal["aic", "bic"] | None = 'bic', with_: Terms | str | None = 'seasonal', reps: _Int | Literal["auto"] | None = 'auto', level: float | None = 0.05, intercepts: Literal["restricted", "unrestricted"] | None = 'unrestricted') -> SeasonalCointegrationTest:
    """Tests for seasonal cointegration: Johansen-type trace tests of the cointegrating rank at zero frequency and at each seasonal frequency."""

def test_eghl(y: _Series | pd.DataFrame, *x: _Series | pd.DataFrame | Sequence[_Series] | _Array, lags: _Int | Literal["auto"] | None = 'auto', max_lags: _Int | Literal["auto"] | None = 'auto', criterion: Literal["aic", "bic"] | None = 'bic', with_: Terms | str | None = 'seasonal', reps: _Int | Literal["auto"] | None = 'auto', level: float | None = 0.05) -> EghlTest:
    """The two-step, Engle–Granger-type test for cointegration at zero frequency and at each seasonal frequency (Engle, Granger, Hylleberg and Lee 1993)."""

def seasonal_vecm(*members: _Series | pd.DataFrame | Sequence[_Series] | _Array, ranks: Sequence[_Int] | _Array | Literal["auto"] | None = 'auto', intercepts: Literal["restricted", "unrestricted"] | None = 'restricted', lags: _Int | Literal["auto"] | None = 'auto', max_lags: _Int | Literal["auto"] | None = 'auto', criterion: Literal["aic", "bic"] | None = 'bic', with_: Terms | str | None = 'seasonal', reps: _Int | Literal["auto"] | None = 'auto', level: float | None = 0.05) -> SeasonalVecm:
    """Fits a seasonal vector error-correction model (VECM) for cointegrated series by maximum likelihood. Its plot shows the equilibrium errors."""

@overload
def equation(model: SystemModel, member: str | _Int | None = 1) -> SystemEquation:
    """Selects one series of a multivariate model, to forecast or compare it on its own. The other series are forecast along with it."""
@overload
def equation(model: ByMember, member: str | _Int | None = 1) -> ByMember:
    """Selects one series of a multivariate model, to forecast or compare it on its own. The other series are forecast along with it."""

@overload
def test_vectors(model: SeasonalVecm, weights: Sequence[float] | _Array | Sequence[Sequence[float]] | _Array | Literal["none"] | None = 'none', synchronous: bool | None = False, cycles: _Int | Sequence[_Int] | _Array | Literal["all"] | None = 'all', pvalue: Literal["simulated", "asymptotic"] | None = 'simulated', reps: _Int | None = 2000, level: float | None = 0.05) -> VectorTest:
    """The likelihood-ratio test of a linear restriction on all the cointegrating vectors at the chosen frequencies."""
@overload
def test_vectors(model: ByMember, weights: Sequence[float] | _Array | Sequence[Sequence[float]] | _Array | Literal["none"] | None = 'none', synchronous: bool | None = False, cycles: _Int | Sequence[_Int] | _Array | Literal["all"] | None = 'all', pvalue: Literal["simulated", "asymptotic"] | None = 'simulated', reps: _Int | None = 2000, level: float | None = 0.05) -> ByMember:
    """The likelihood-ratio test of a linear restriction on all the cointegrating vectors at the chosen frequencies."""

@overload
def test_season_rank(y: _Series, lags: _Int | Literal["auto"] | None = 'auto', max_lags: _Int | Literal["auto"] | None = 'auto', criterion: Literal["aic", "bic"] | None = 'bic', reps: _Int | Literal["auto"] | None = 'auto', level: float | None = 0.05) -> SeasonRankTest:
    """Johansen's trace test for cointegration among the seasons of one series, each treated as an annual series (Franses 1994)."""
@overload
def test_season_rank(y: pd.DataFrame, lags: _Int | Literal["auto"] | None = 'auto', max_lags: _Int | Literal["auto"] | None = 'auto', criterion: Literal["aic", "bic"] | None = 'bic', reps: _Int | Literal["auto"] | None = 'auto', level: float | None = 0.05) -> ByMember:
    """Johansen's trace test for cointegration among the seasons of one series, each treated as an annual series (Franses 1994)."""

def test_periodic_cointegration(y: _Series | pd.DataFrame, *x: _Series | pd.DataFrame | Sequence[_Series] | _Array, lags: _Int | Literal["auto"] | None = 'auto', max_lags: _Int | Literal["auto"] | None = 'auto', criterion: Literal["aic", "bic"] | None = 'bic', with_: Terms | str | None = 'seasonal', reps: _Int | Literal["auto"] | None = 'auto', level: float | None = 0.05) -> PeriodicCointegrationTest:
    """Tests for periodic cointegration, that is, for cointegration season by season (Boswijk and Franses 1995)."""

@overload
def periodic_ecm(y: _Series, *x: _Series | pd.DataFrame | Sequence[_Series] | _Array, lags: _Int | Literal["auto"] | None = 'auto', max_lags: _Int | Literal["auto"] | None = 'auto', criterion: Literal["aic", "bic"] | None = 'bic', with_: Terms | str | None = 'seasonal', seasons: Sequence[_Int] | _Array | Literal["all", "cointegrated"] | None = 'all', future: Literal["auto", "given", "forecast"] | None = 'auto', reps: _Int | Literal["auto"] | None = 'auto', level: float | None = 0.05, transform: float | Literal["none", "log", "sqrt", "auto"] | None = 'none') -> PeriodicEcm:
    """Fits a periodic error-correction model (ECM): the regression of `test periodic_cointegration`, with the same options and estimates."""
@overload
def periodic_ecm(y: pd.DataFrame, *x: _Series | pd.DataFrame | Sequence[_Series] | _Array, lags: _Int | Literal["auto"] | None = 'auto', max_lags: _Int | Literal["auto"] | None = 'auto', criterion: Literal["aic", "bic"] | None = 'bic', with_: Terms | str | None = 'seasonal', seasons: Sequence[_Int] | _Array | Literal["all", "cointegrated"] | None = 'all', future: Literal["auto", "given", "forecast"] | None = 'auto', reps: _Int | Literal["auto"] | None = 'auto', level: float | None = 0.05, transform: float | Literal["none", "log", "sqrt", "auto"] | None = 'none') -> ByMember:
    """Fits a periodic error-correction model (ECM): the regression of `test periodic_cointegration`, with the same options and estimates."""
@overload
def periodic_ecm(y: pd.DataFrame, lags: _Int | Literal["auto"] | None = 'auto', max_lags: _Int | Literal["auto"] | None = 'auto', criterion: Literal["aic", "bic"] | None = 'bic', with_: Terms | str | None = 'seasonal', seasons: Sequence[_Int] | _Array | Literal["all", "cointegrated"] | None = 'all', future: Literal["auto", "given", "forecast"] | None = 'auto', reps: _Int | Literal["auto"] | None = 'auto', level: float | None = 0.05, transform: float | Literal["none", "log", "sqrt", "auto"] | None = 'none') -> PeriodicEcm:
    """Fits a periodic error-correction model (ECM): the regression of `test periodic_cointegration`, with the same options and estimates."""

def test_common_seasonals(*members: _Series | pd.DataFrame | Sequence[_Series] | _Array, lags: _Int | Literal["auto"] | None = 'auto', max_lags: _Int | Literal["auto"] | None = 'auto', criterion: Literal["aic", "bic"] | None = 'bic', band: _Int | None = 0, with_: Terms | str | None = 'constant', pvalue: Literal["simulated", "asymptotic"] | None = 'simulated', reps: _Int | Literal["auto"] | None = 'auto', level: float | None = 0.05) -> CommonSeasonalsTest:
    """Tests for common seasonal features: finds how many fixed seasonal patterns several series share (Engle and Hylleberg 1996)."""

@overload
def regress(y: _Series, *x: _Series | pd.DataFrame | Sequence[_Series] | _Array, with_: Terms | str | None = 'constant', se: Literal["classic", "white", "hac"] | None = 'classic', bandwidth: _Int | Literal["auto"] | None = 'auto', transform: float | Literal["none", "log", "sqrt", "auto"] | None = 'none', slopes: Literal["common", "seasonal", "smooth"] | None = 'common', harmonics: _Int | Literal["all"] | None = 'all') -> Regression:
    """Linear regression of one series on others by ordinary least squares (OLS), over the dates that they share."""
@overload
def regress(y: pd.DataFrame, *x: _Series | pd.DataFrame | Sequence[_Series] | _Array, with_: Terms | str | None = 'constant', se: Literal["classic", "white", "hac"] | None = 'classic', bandwidth: _Int | Literal["auto"] | None = 'auto', transform: float | Literal["none", "log", "sqrt", "auto"] | None = 'none', slopes: Literal["common", "seasonal", "smooth"] | None = 'common', harmonics: _Int | Literal["all"] | None = 'all') -> ByMember:
    """Linear regression of one series on others by ordinary least squares (OLS), over the dates that they share."""

@overload
def test_residuals(model: Model, lags: _Int | Literal["auto"] | None = 'auto', level: float | None = 0.05) -> ResidualTests:
    """Residual diagnostics: tests a model's residuals for autocorrelation (serial correlation), heteroskedasticity, ARCH and normality."""
@overload
def test_residuals(model: ByMember, lags: _Int | Literal["auto"] | None = 'auto', level: float | None = 0.05) -> ByMember:
    """Residual diagnostics: tests a model's residuals for autocorrelation (serial correlation), heteroskedasticity, ARCH and normality."""
@overload
def test_residuals(model: SystemModel, lags: _Int | Literal["auto"] | None = 'auto', level: float | None = 0.05) -> ByMember:
    """Residual diagnostics: tests a model's residuals for autocorrelation (serial correlation), heteroskedasticity, ARCH and normality."""
@overload
def test_residuals(model: ByMember, lags: _Int | Literal["auto"] | None = 'auto', level: float | None = 0.05) -> ByMember:
    """Residual diagnostics: tests a model's residuals for autocorrelation (serial correlation), heteroskedasticity, ARCH and normality."""

def periodic_process(phi: Sequence[Sequence[float]] | _Array, sigma: float | Sequence[float] | _Array | None = 1, intercept: float | Sequence[float] | _Array | None = 0, slope: float | Sequence[float] | _Array | None = 0, start: _Date | Literal["auto"] | None = 'auto', burn_in: _Int | None = 0) -> PeriodicProcess:
    """Specifies a periodic autoregression with known parameters, for simulation."""

def periodic_lq(a: Sequence[Sequence[float]] | _Array | Sequence[Sequence[Sequence[float]] | _Array] | _Array, b: Sequence[Sequence[float]] | _Array | Sequence[Sequence[Sequence[float]] | _Array] | _Array, q: Sequence[Sequence[float]] | _Array | Sequence[Sequence[Sequence[float]] | _Array] | _Array, r: Sequence[Sequence[float]] | _Array | Sequence[Sequence[Sequence[float]] | _Array] | _Array, n: Sequence[Sequence[float]] | _Array | Sequence[Sequence[Sequence[float]] | _Array] | _Array | Literal["none"] | None = 'none', c: Sequence[Sequence[float]] | _Array | Sequence[Sequence[Sequence[float]] | _Array] | _Array | Literal["none"] | None = 'none', beta: float | None = 1, frequency: _Int | Literal["auto"] | None = 'auto', names: Sequence[str] | _Array | Literal["auto"] | None = 'auto', initial: Sequence[float] | _Array | Literal["auto"] | None = 'auto', start: _Date | Literal["auto"] | None = 'auto') -> PeriodicLq:
    """Solves a linear-quadratic dynamic optimisation model whose costs and technology vary by season and repeat each year (Todd 1990)."""

@overload
def simulate(model: Model | PeriodicProcess, length: _Int | Literal["auto"] | None = 'auto') -> pd.Series[float]:
    """Simulates a random sample, with normal shocks, from a fitted model or from a model with given parameters."""
@overload
def simulate(model: ByMember, length: _Int | Literal["auto"] | None = 'auto') -> pd.DataFrame:
    """Simulates a random sample, with normal shocks, from a fitted model or from a model with given parameters."""
@overload
def simulate(model: SystemModel | PeriodicLq, length: _Int | Literal["auto"] | None = 'auto') -> pd.DataFrame:
    """Simulates a random sample, with normal shocks, from a fitted model or from a model with given parameters."""
@overload
def simulate(model: ByMember, length: _Int | Literal["auto"] | None = 'auto') -> ByMember:
    """Simulates a random sample, with normal shocks, from a fitted model or from a model with given parameters."""

def table(*models: Model | Sequence[Model] | _Array | ByMember, names: Sequence[str] | _Array | None = [], decimals: _Int | None = 3) -> ModelTable:
    """Makes a regression table as in a journal: several models side by side, with standard errors and significance stars."""

@overload
def par(y: _Series, order: _Int | Literal["auto"] | None = 'auto', max_order: _Int | Literal["auto"] | None = 'auto', criterion: Literal["bic", "aic"] | None = 'bic', with_: Terms | str | None = 'seasonal_trend', variance: Literal["common", "periodic"] | None = 'common', harmonics: _Int | Literal["all"] | None = 'all', effects: Terms | str | None = 'none', outliers: Literal["none", "auto"] | None = 'none', transform: float | Literal["none", "log", "sqrt", "auto"] | None = 'none', ma: _Int | None = 0, calendar: Literal["none", "auto"] | None = 'none') -> Par:
    """Fits a periodic autoregression (PAR), in which every season has its own lag coefficients."""
@overload
def par(y: pd.DataFrame, order: _Int | Literal["auto"] | None = 'auto', max_order: _Int | Literal["auto"] | None = 'auto', criterion: Literal["bic", "aic"] | None = 'bic', with_: Terms | str | None = 'seasonal_trend', variance: Literal["common", "periodic"] | None = 'common', harmonics: _Int | Literal["all"] | None = 'all', effects: Terms | str | None = 'none', outliers: Literal["none", "auto"] | None = 'none', transform: float | Literal["none", "log", "sqrt", "auto"] | None = 'none', ma: _Int | None = 0, calendar: Literal["none", "auto"] | None = 'none') -> ByMember:
    """Fits a periodic autoregression (PAR), in which every season has its own lag coefficients."""

@overload
def piar(y: _Series, order: _Int | Literal["auto"] | None = 'auto', roots: _Int | None = 1, max_order: _Int | Literal["auto"] | None = 'auto', criterion: Literal["bic", "aic"] | None = 'bic', with_: Terms | str | None = 'seasonal_trend', variance: Literal["common", "periodic"] | None = 'common', harmonics: _Int | Literal["all"] | None = 'all', growth: Literal["quadratic", "linear"] | None = 'quadratic', effects: Terms | str | None = 'none', outliers: Literal["none", "auto"] | None = 'none', transform: float | Literal["none", "log", "sqrt", "auto"] | None = 'none', calendar: Literal["none", "auto"] | None = 'none') -> Piar:
    """Fits a periodically integrated autoregression (PIAR): a periodic autoregression with unit roots imposed."""
@overload
def piar(y: pd.DataFrame, order: _Int | Literal["auto"] | None = 'auto', roots: _Int | None = 1, max_order: _Int | Literal["auto"] | None = 'auto', criterion: Literal["bic", "aic"] | None = 'bic', with_: Terms | str | None = 'seasonal_trend', variance: Literal["common", "periodic"] | None = 'common', harmonics: _Int | Literal["all"] | None = 'all', growth: Literal["quadratic", "linear"] | None = 'quadratic', effects: Terms | str | None = 'none', outliers: Literal["none", "auto"] | None = 'none', transform: float | Literal["none", "log", "sqrt", "auto"] | None = 'none', calendar: Literal["none", "auto"] | None = 'none') -> ByMember:
    """Fits a periodically integrated autoregression (PIAR): a periodic autoregression with unit roots imposed."""

def periodic_var(*members: _Series | pd.DataFrame | Sequence[_Series] | _Array, order: _Int | Literal["auto"] | None = 'auto', max_order: _Int | Literal["auto"] | None = 'auto', criterion: Literal["bic", "aic"] | None = 'bic', with_: Terms | str | None = 'seasonal_trend') -> PeriodicVar:
    """Fits a periodic vector autoregression (VAR) to several series (Brendstrup and others 2001, section 2.2.3)."""

@overload
def test_periodicity(model: Par | _Series, level: float | None = 0.05, reps: _Int | Literal["auto"] | None = 'auto') -> PeriodicityTest:
    """The F test for periodicity: whether the autoregressive coefficients are the same in all seasons."""
@overload
def test_periodicity(model: pd.DataFrame | ByMember, level: float | None = 0.05, reps: _Int | Literal["auto"] | None = 'auto') -> ByMember:
    """The F test for periodicity: whether the autoregressive coefficients are the same in all seasons."""
@overload
def test_periodicity(model: PeriodicVar, level: float | None = 0.05, reps: _Int | Literal["auto"] | None = 'auto') -> PeriodicityTest:
    """The F test for periodicity: whether the autoregressive coefficients are the same in all seasons."""
@overload
def test_periodicity(model: ByMember, level: float | None = 0.05, reps: _Int | Literal["auto"] | None = 'auto') -> ByMember:
    """The F test for periodicity: whether the autoregressive coefficients are the same in all seasons."""

@overload
def test_periodic_integration(model: Par | _Series, reps: _Int | None = 2000, level: float | None = 0.05) -> PeriodicIntegrationTest:
    """Tests for periodic integration: how many unit roots a periodic autoregression has, and of what kind."""
@overload
def test_periodic_integration(model: pd.DataFrame | ByMember, reps: _Int | None = 2000, level: float | None = 0.05) -> ByMember:
    """Tests for periodic integration: how many unit roots a periodic autoregression has, and of what kind."""

@overload
def test_seasonal_cycle(y: _Series, reps: _Int | Literal["auto"] | None = 'auto', level: float | None = 0.05, effects: Terms | str | None = 'none', outliers: Literal["none", "auto"] | None = 'none', calendar: Literal["none", "auto"] | None = 'none') -> SeasonalCycleTest:
    """Tests whether the seasonal pattern changes with the business cycle."""
@overload
def test_seasonal_cycle(y: pd.DataFrame, reps: _Int | Literal["auto"] | None = 'auto', level: float | None = 0.05, effects: Terms | str | None = 'none', outliers: Literal["none", "auto"] | None = 'none', calendar: Literal["none", "auto"] | None = 'none') -> ByMember:
    """Tests whether the seasonal pattern changes with the business cycle."""

@overload
def implied_arma(model: PeriodicModel | PeriodicProcess) -> ImpliedArma:
    """The ARMA model that a periodic model implies when its periodicity is ignored."""
@overload
def implied_arma(model: ByMember) -> ByMember:
    """The ARMA model that a periodic model implies when its periodicity is ignored."""

@overload
def test_hegy(y: _Series, lags: _Int | Literal["auto"] | None = 'auto', max_lags: _Int | Literal["auto"] | None = 'auto', criterion: Literal["aic", "bic", "maic"] | None = 'aic', with_: Terms | str | None = 'seasonal + trend', break_: _Date | Literal["auto", "none"] | None = 'none', detrend: Literal["ols", "gls"] | None = 'ols', se: Literal["classic", "white"] | None = 'classic', pvalue: Literal["simulated", "bootstrap", "wild"] | None = 'simulated', reps: _Int | Literal["auto"] | None = 'auto', level: float | None = 0.05, effects: Terms | str | None = 'none', outliers: Literal["none", "auto"] | None = 'none', t_ratios: bool | None = False, calendar: Literal["none", "auto"] | None = 'none') -> HegyTest:
    """The HEGY test for seasonal unit roots: tests for a unit root at zero frequency and at each seasonal frequency."""
@overload
def test_hegy(y: pd.DataFrame, lags: _Int | Literal["auto"] | None = 'auto', max_lags: _Int | Literal["auto"] | None = 'auto', criterion: Literal["aic", "bic", "maic"] | None = 'aic', with_: Terms | str | None = 'seasonal + trend', break_: _Date | Literal["auto", "none"] | None = 'none', detrend: Literal["ols", "gls"] | None = 'ols', se: Literal["classic", "white"] | None = 'classic', pvalue: Literal["simulated", "bootstrap", "wild"] | None = 'simulated', reps: _Int | Literal["auto"] | None = 'auto', level: float | None = 0.05, effects: Terms | str | None = 'none', outliers: Literal["none", "auto"] | None = 'none', t_ratios: bool | None = False, calendar: Literal["none", "auto"] | None = 'none') -> ByMember:
    """The HEGY test for seasonal unit roots: tests for a unit root at zero frequency and at each seasonal frequency."""

@overload
def test_lm_hegy(y: _Series, break_: _Date | Literal["none"] | None = 'none', lags: _Int | Literal["auto"] | None = 'auto', max_lags: _Int | Literal["auto"] | None = 'auto', criterion: Literal["aic", "bic", "maic"] | None = 'aic', se: Literal["classic", "white"] | None = 'classic', pvalue: Literal["simulated", "bootstrap", "wild"] | None = 'simulated', reps: _Int | Literal["auto"] | None = 'auto', level: float | None = 0.05, effects: Terms | str | None = 'none', outliers: Literal["none", "auto"] | None = 'none', t_ratios: bool | None = False, calendar: Literal["none", "auto"] | None = 'none') -> HegyTest:
    """The Lagrange multiplier (LM) form of the HEGY seasonal unit root test, which is robust to a structural break in the seasonal means."""
@overload
def test_lm_hegy(y: pd.DataFrame, break_: _Date | Literal["none"] | None = 'none', lags: _Int | Literal["auto"] | None = 'auto', max_lags: _Int | Literal["auto"] | None = 'auto', criterion: Literal["aic", "bic", "maic"] | None = 'aic', se: Literal["classic", "white"] | None = 'classic', pvalue: Literal["simulated", "bootstrap", "wild"] | None = 'simulated', reps: _Int | Literal["auto"] | None = 'auto', level: float | None = 0.05, effects: Terms | str | None = 'none', outliers: Literal["none", "auto"] | None = 'none', t_ratios: bool | None = False, calendar: Literal["none", "auto"] | None = 'none') -> ByMember:
    """The Lagrange multiplier (LM) form of the HEGY seasonal unit root test, which is robust to a structural break in the seasonal means."""

@overload
def test_koop_van_dijk(y: _Series, lags: _Int | Literal["auto"] | None = 'auto', max_lags: _Int | Literal["auto"] | None = 'auto', criterion: Literal["aic", "bic"] | None = 'bic', with_: Terms | str | None = 'seasonal + trend', effects: Terms | str | None = 'none', outliers: Literal["none", "auto"] | None = 'none', calendar: Literal["none", "auto"] | None = 'none') -> KoopVanDijkTest:
    """A Bayesian test that gives the posterior probability of a unit root at each frequency, with neither a unit root nor stationarity as the null hypothesis."""
@overload
def test_koop_van_dijk(y: pd.DataFrame, lags: _Int | Literal["auto"] | None = 'auto', max_lags: _Int | Literal["auto"] | None = 'auto', criterion: Literal["aic", "bic"] | None = 'bic', with_: Terms | str | None = 'seasonal + trend', effects: Terms | str | None = 'none', outliers: Literal["none", "auto"] | None = 'none', calendar: Literal["none", "auto"] | None = 'none') -> ByMember:
    """A Bayesian test that gives the posterior probability of a unit root at each frequency, with neither a unit root nor stationarity as the null hypothesis."""

@overload
def test_adf(y: _Series, lags: _Int | Literal["auto"] | None = 'auto', max_lags: _Int | Literal["auto"] | None = 'auto', criterion: Literal["aic", "bic", "maic"] | None = 'aic', with_: Terms | str | None = 'trend', detrend: Literal["ols", "gls"] | None = 'ols', se: Literal["classic", "white"] | None = 'classic', pvalue: Literal["simulated", "bootstrap", "wild"] | None = 'simulated', reps: _Int | Literal["auto"] | None = 'auto', level: float | None = 0.05, effects: Terms | str | None = 'none', outliers: Literal["none", "auto"] | None = 'none', calendar: Literal["none", "auto"] | None = 'none') -> UnitRootTest:
    """The augmented Dickey–Fuller (ADF) test for a unit root at zero frequency, against stationarity."""
@overload
def test_adf(y: pd.DataFrame, lags: _Int | Literal["auto"] | None = 'auto', max_lags: _Int | Literal["auto"] | None = 'auto', criterion: Literal["aic", "bic", "maic"] | None = 'aic', with_: Terms | str | None = 'trend', detrend: Literal["ols", "gls"] | None = 'ols', se: Literal["classic", "white"] | None = 'classic', pvalue: Literal["simulated", "bootstrap", "wild"] | None = 'simulated', reps: _Int | Literal["auto"] | None = 'auto', level: float | None = 0.05, effects: Terms | str | None = 'none', outliers: Literal["none", "auto"] | None = 'none', calendar: Literal["none", "auto"] | None = 'none') -> ByMember:
    """The augmented Dickey–Fuller (ADF) test for a unit root at zero frequency, against stationarity."""

@overload
def test_dhf(y: _Series, lags: _Int | Literal["auto"] | None = 'auto', max_lags: _Int | Literal["auto"] | None = 'auto', criterion: Literal["aic", "bic", "maic"] | None = 'aic', with_: Terms | str | None = 'seasonal + trend', se: Literal["classic", "white"] | None = 'classic', pvalue: Literal["simulated", "bootstrap", "wild"] | None = 'simulated', reps: _Int | Literal["auto"] | None = 'auto', level: float | None = 0.05, effects: Terms | str | None = 'none', outliers: Literal["none", "auto"] | None = 'none', calendar: Literal["none", "auto"] | None = 'none') -> UnitRootTest:
    """The Dickey–Hasza–Fuller (DHF) test for unit roots at zero and all the seasonal frequencies together (Dickey, Hasza and Fuller 1984)."""
@overload
def test_dhf(y: pd.DataFrame, lags: _Int | Literal["auto"] | None = 'auto', max_lags: _Int | Literal["auto"] | None = 'auto', criterion: Literal["aic", "bic", "maic"] | None = 'aic', with_: Terms | str | None = 'seasonal + trend', se: Literal["classic", "white"] | None = 'classic', pvalue: Literal["simulated", "bootstrap", "wild"] | None = 'simulated', reps: _Int | Literal["auto"] | None = 'auto', level: float | None = 0.05, effects: Terms | str | None = 'none', outliers: Literal["none", "auto"] | None = 'none', calendar: Literal["none", "auto"] | None = 'none') -> ByMember:
    """The Dickey–Hasza–Fuller (DHF) test for unit roots at zero and all the seasonal frequencies together (Dickey, Hasza and Fuller 1984)."""

@overload
def test_ocsb(y: _Series, lags: _Int | Literal["auto"] | None = 'auto', max_lags: _Int | Literal["auto"] | None = 'auto', criterion: Literal["aic", "bic", "maic"] | None = 'aic', with_: Terms | str | None = 'seasonal', se: Literal["classic", "white"] | None = 'classic', pvalue: Literal["simulated", "bootstrap", "wild"] | None = 'simulated', reps: _Int | Literal["auto"] | None = 'auto', level: float | None = 0.05, effects: Terms | str | None = 'none', outliers: Literal["none", "auto"] | None = 'none', calendar: Literal["none", "auto"] | None = 'none') -> OcsbTest:
    """The OCSB unit root test of whether a series needs both the first difference and the seasonal difference."""
@overload
def test_ocsb(y: pd.DataFrame, lags: _Int | Literal["auto"] | None = 'auto', max_lags: _Int | Literal["auto"] | None = 'auto', criterion: Literal["aic", "bic", "maic"] | None = 'aic', with_: Terms | str | None = 'seasonal', se: Literal["classic", "white"] | None = 'classic', pvalue: Literal["simulated", "bootstrap", "wild"] | None = 'simulated', reps: _Int | Literal["auto"] | None = 'auto', level: float | None = 0.05, effects: Terms | str | None = 'none', outliers: Literal["none", "auto"] | None = 'none', calendar: Literal["none", "auto"] | None = 'none') -> ByMember:
    """The OCSB unit root test of whether a series needs both the first difference and the seasonal difference."""

@overload
def test_kpss(y: _Series, with_: Terms | str | None = 'trend', bandwidth: _Int | Literal["auto"] | None = 'auto', reps: _Int | Literal["auto"] | None = 'auto', level: float | None = 0.05, effects: Terms | str | None = 'none', outliers: Literal["none", "auto"] | None = 'none', calendar: Literal["none", "auto"] | None = 'none') -> KpssTest:
    """The KPSS test of stationarity, against the alternative of a unit root at zero frequency."""
@overload
def test_kpss(y: pd.DataFrame, with_: Terms | str | None = 'trend', bandwidth: _Int | Literal["auto"] | None = 'auto', reps: _Int | Literal["auto"] | None = 'auto', level: float | None = 0.05, effects: Terms | str | None = 'none', outliers: Literal["none", "auto"] | None = 'none', calendar: Literal["none", "auto"] | None = 'none') -> ByMember:
    """The KPSS test of stationarity, against the alternative of a unit root at zero frequency."""

@overload
def test_canova_hansen(y: _Series, lags: _Int | None = 0, with_: Terms | str | None = 'seasonal', bandwidth: _Int | Literal["auto"] | None = 'auto', kernel: Literal["bartlett", "parzen"] | None = 'bartlett', covariance: Literal["full", "pooled", "seasonal"] | None = 'full', prefilter: bool | None = False, pvalue: Literal["simulated", "asymptotic"] | None = 'simulated', reps: _Int | Literal["auto"] | None = 'auto', level: float | None = 0.05, effects: Terms | str | None = 'none', outliers: Literal["none", "auto"] | None = 'none', break_: _Date | Literal["auto", "none"] | None = 'none', calendar: Literal["none", "auto"] | None = 'none') -> CanovaHansenTest:
    """The Canova–Hansen test of seasonal stability: whether the seasonal pattern is fixed (deterministic), by season and by frequency."""
@overload
def test_canova_hansen(y: pd.DataFrame, lags: _Int | None = 0, with_: Terms | str | None = 'seasonal', bandwidth: _Int | Literal["auto"] | None = 'auto', kernel: Literal["bartlett", "parzen"] | None = 'bartlett', covariance: Literal["full", "pooled", "seasonal"] | None = 'full', prefilter: bool | None = False, pvalue: Literal["simulated", "asymptotic"] | None = 'simulated', reps: _Int | Literal["auto"] | None = 'auto', level: float | None = 0.05, effects: Terms | str | None = 'none', outliers: Literal["none", "auto"] | None = 'none', break_: _Date | Literal["auto", "none"] | None = 'none', calendar: Literal["none", "auto"] | None = 'none') -> ByMember:
    """The Canova–Hansen test of seasonal stability: whether the seasonal pattern is fixed (deterministic), by season and by frequency."""

def test_canova_hansen_system(*members: _Series | pd.DataFrame | Sequence[_Series] | _Array, lags: _Int | None = 0, with_: Terms | str | None = 'seasonal', bandwidth: _Int | Literal["auto"] | None = 'auto', kernel: Literal["bartlett", "parzen"] | None = 'bartlett', covariance: Literal["full", "pooled", "seasonal"] | None = 'full', prefilter: bool | None = False, pvalue: Literal["simulated", "asymptotic"] | None = 'simulated', reps: _Int | Literal["auto"] | None = 'auto', level: float | None = 0.05) -> CanovaHansenTest:
    """The Canova–Hansen test of seasonal stability for several series: whether their seasonal patterns are all fixed."""

@overload
def test_caner(y: _Series, order: _Int | Literal["auto"] | None = 'auto', with_: Terms | str | None = 'seasonal', reps: _Int | None = 2000, level: float | None = 0.05, effects: Terms | str | None = 'none', outliers: Literal["none", "auto"] | None = 'none', calendar: Literal["none", "auto"] | None = 'none') -> CanerTest:
    """Caner's test of seasonal stability: whether the seasonal pattern is fixed, using an autoregression instead of a long-run variance."""
@overload
def test_caner(y: pd.DataFrame, order: _Int | Literal["auto"] | None = 'auto', with_: Terms | str | None = 'seasonal', reps: _Int | None = 2000, level: float | None = 0.05, effects: Terms | str | None = 'none', outliers: Literal["none", "auto"] | None = 'none', calendar: Literal["none", "auto"] | None = 'none') -> ByMember:
    """Caner's test of seasonal stability: whether the seasonal pattern is fixed, using an autoregression instead of a long-run variance."""

@overload
def test_tam_reinsel(y: _Series, order: Sequence[_Int] | _Array | Literal["auto"] | None = [0, 1, 1], reps: _Int | None = 2000, level: float | None = 0.05, effects: Terms | str | None = 'none', outliers: Literal["none", "auto"] | None = 'none', calendar: Literal["none", "auto"] | None = 'none') -> TamReinselTest:
    """The Tam–Reinsel test of seasonal stability: whether the seasonal pattern is fixed, against the alternative that it drifts slowly as in the airline model."""
@overload
def test_tam_reinsel(y: pd.DataFrame, order: Sequence[_Int] | _Array | Literal["auto"] | None = [0, 1, 1], reps: _Int | None = 2000, level: float | None = 0.05, effects: Terms | str | None = 'none', outliers: Literal["none", "auto"] | None = 'none', calendar: Literal["none", "auto"] | None = 'none') -> ByMember:
    """The Tam–Reinsel test of seasonal stability: whether the seasonal pattern is fixed, against the alternative that it drifts slowly as in the airline model."""

@overload
def seasonality(y: _Series, lags: _Int | Literal["auto"] | None = 'auto', with_: Terms | str | None = 'seasonal + trend', reps: _Int | Literal["auto"] | None = 'auto', level: float | None = 0.05, effects: Terms | str | None = 'none', outliers: Literal["none", "auto"] | None = 'none', calendar: Literal["none", "auto"] | None = 'auto', transform: Literal["auto", "none", "log"] | None = 'auto') -> Seasonality:
    """Says whether seasonality is absent, fixed (deterministic), drifting (stochastic) or periodic, with probabilities, and tests each frequency with the HEGY unit root test and the Canova–Hansen and Tam–Reinsel stability tests."""
@overload
def seasonality(y: pd.DataFrame, lags: _Int | Literal["auto"] | None = 'auto', with_: Terms | str | None = 'seasonal + trend', reps: _Int | Literal["auto"] | None = 'auto', level: float | None = 0.05, effects: Terms | str | None = 'none', outliers: Literal["none", "auto"] | None = 'none', calendar: Literal["none", "auto"] | None = 'auto', transform: Literal["auto", "none", "log"] | None = 'auto') -> ByMember:
    """Says whether seasonality is absent, fixed (deterministic), drifting (stochastic) or periodic, with probabilities, and tests each frequency with the HEGY unit root test and the Canova–Hansen and Tam–Reinsel stability tests."""

@overload
def arima(y: _Series, order: Sequence[_Int] | _Array | Literal["auto", "implied"] | None = 'implied', seasonal: Sequence[_Int] | _Array | Literal["auto", "implied"] | None = 'implied', filter: Sequence[float] | _Array | Literal["none"] | None = 'none', ar_lags: Sequence[_Int] | _Array | None = [], ma_lags: Sequence[_Int] | _Array | None = [], with_: Terms | str | Literal["auto"] | None = 'auto', criterion: Literal["bic", "aic"] | None = 'bic', effects: Terms | str | None = 'none', outliers: Literal["none", "auto"] | None = 'none', transform: float | Literal["none", "log", "sqrt", "auto"] | None = 'none') -> Arima:
    """Fits a seasonal ARIMA (SARIMA, Box–Jenkins) model by exact Gaussian maximum likelihood."""
@overload
def arima(y: pd.DataFrame, order: Sequence[_Int] | _Array | Literal["auto", "implied"] | None = 'implied', seasonal: Sequence[_Int] | _Array | Literal["auto", "implied"] | None = 'implied', filter: Sequence[float] | _Array | Literal["none"] | None = 'none', ar_lags: Sequence[_Int] | _Array | None = [], ma_lags: Sequence[_Int] | _Array | None = [], with_: Terms | str | Literal["auto"] | None = 'auto', criterion: Literal["bic", "aic"] | None = 'bic', effects: Terms | str | None = 'none', outliers: Literal["none", "auto"] | None = 'none', transform: float | Literal["none", "log", "sqrt", "auto"] | None = 'none') -> ByMember:
    """Fits a seasonal ARIMA (SARIMA, Box–Jenkins) model by exact Gaussian maximum likelihood."""

@overload
def structural(y: _Series, trend: Literal["local_linear", "local_level", "smooth"] | None = 'local_linear', seasonal: Literal["dummy", "trigonometric", "none"] | None = 'dummy', with_: Terms | str | None = 'none', effects: Terms | str | None = 'none', outliers: Literal["none", "auto"] | None = 'none', transform: float | Literal["none", "log", "sqrt", "auto"] | None = 'none', cycle: bool | None = False, cycle_periods: Sequence[float] | _Array | Literal["auto"] | None = 'auto') -> Structural:
    """Fits a structural (unobserved components) model: a decomposition of a series into trend, seasonal and irregular components, each with its own shocks."""
@overload
def structural(y: pd.DataFrame, trend: Literal["local_linear", "local_level", "smooth"] | None = 'local_linear', seasonal: Literal["dummy", "trigonometric", "none"] | None = 'dummy', with_: Terms | str | None = 'none', effects: Terms | str | None = 'none', outliers: Literal["none", "auto"] | None = 'none', transform: float | Literal["none", "log", "sqrt", "auto"] | None = 'none', cycle: bool | None = False, cycle_periods: Sequence[float] | _Array | Literal["auto"] | None = 'auto') -> ByMember:
    """Fits a structural (unobserved components) model: a decomposition of a series into trend, seasonal and irregular components, each with its own shocks."""

@overload
def evolving(y: _Series, rho: float | Literal["auto"] | None = 'auto', irregular: bool | None = False, with_: Terms | str | None = 'seasonal + trend', effects: Terms | str | None = 'none', outliers: Literal["none", "auto"] | None = 'none', transform: float | Literal["none", "log", "sqrt", "auto"] | None = 'none') -> Evolving:
    """Fits a model of evolving seasonality: sine and cosine terms at each frequency, whose coefficients follow autoregressions."""
@overload
def evolving(y: pd.DataFrame, rho: float | Literal["auto"] | None = 'auto', irregular: bool | None = False, with_: Terms | str | None = 'seasonal + trend', effects: Terms | str | None = 'none', outliers: Literal["none", "auto"] | None = 'none', transform: float | Literal["none", "log", "sqrt", "auto"] | None = 'none') -> ByMember:
    """Fits a model of evolving seasonality: sine and cosine terms at each frequency, whose coefficients follow autoregressions."""

@overload
def tvp(y: _Series, *x: _Series | pd.DataFrame | Sequence[_Series] | _Array, with_: Terms | str | None = 'constant', intercept: Literal["varying", "fixed"] | None = 'varying', transform: float | Literal["none", "log", "sqrt", "auto"] | None = 'none', rho: float | Literal["auto"] | None = 1) -> Tvp:
    """Fits a regression with time-varying parameters, which follow random walks or revert to a mean."""
@overload
def tvp(y: pd.DataFrame, *x: _Series | pd.DataFrame | Sequence[_Series] | _Array, with_: Terms | str | None = 'constant', intercept: Literal["varying", "fixed"] | None = 'varying', transform: float | Literal["none", "log", "sqrt", "auto"] | None = 'none', rho: float | Literal["auto"] | None = 1) -> ByMember:
    """Fits a regression with time-varying parameters, which follow random walks or revert to a mean."""

@overload
def interpolate(model: StateSpaceModel | _Series) -> pd.Series[float]:
    """Fills the gaps of a series: each missing value is imputed by its expected value given all the observations."""
@overload
def interpolate(model: pd.DataFrame | ByMember) -> pd.DataFrame:
    """Fills the gaps of a series: each missing value is imputed by its expected value given all the observations."""

@overload
def adjust(y: _Series, method: Literal["seats", "x11", "stl"] | None = 'seats', order: Sequence[_Int] | _Array | Literal["auto"] | None = 'auto', seasonal: Sequence[_Int] | _Array | Literal["auto"] | None = 'auto', effects: Terms | str | None = 'none', transform: Literal["auto", "none", "log"] | None = 'auto', outliers: Literal["auto", "none"] | None = 'auto', calendar: Literal["auto", "none"] | None = 'auto', window: _Int | Literal["auto"] | None = 'auto', robust: bool | None = False, periods: Sequence[_Int] | _Array | Literal["auto"] | None = 'auto', country: str | Literal["none"] | None = 'none') -> Adjustment:
    """Seasonal adjustment by SEATS, X-11 or STL: removes the seasonal pattern and the calendar effects from a series, and says whether the adjustment is appropriate."""
@overload
def adjust(y: pd.DataFrame, method: Literal["seats", "x11", "stl"] | None = 'seats', order: Sequence[_Int] | _Array | Literal["auto"] | None = 'auto', seasonal: Sequence[_Int] | _Array | Literal["auto"] | None = 'auto', effects: Terms | str | None = 'none', transform: Literal["auto", "none", "log"] | None = 'auto', outliers: Literal["auto", "none"] | None = 'auto', calendar: Literal["auto", "none"] | None = 'auto', window: _Int | Literal["auto"] | None = 'auto', robust: bool | None = False, periods: Sequence[_Int] | _Array | Literal["auto"] | None = 'auto', country: str | Literal["none"] | None = 'none') -> ByMember:
    """Seasonal adjustment by SEATS, X-11 or STL: removes the seasonal pattern and the calendar effects from a series, and says whether the adjustment is appropriate."""

@overload
def ets(y: _Series, error: Literal["additive", "multiplicative", "auto"] | None = 'auto', trend: Literal["none", "additive", "damped", "auto"] | None = 'auto', seasonal: Literal["none", "additive", "multiplicative", "auto"] | None = 'auto', alpha: float | Literal["auto"] | None = 'auto', beta: float | Literal["auto"] | None = 'auto', gamma: float | Literal["auto"] | None = 'auto', phi: float | Literal["auto"] | None = 'auto', effects: Terms | str | None = 'none', outliers: Literal["none", "auto"] | None = 'none', transform: float | Literal["none", "log", "sqrt", "auto"] | None = 'none') -> Ets:
    """Fits an exponential smoothing model (ETS, including Holt–Winters) in state-space form (Hyndman and others 2008)."""
@overload
def ets(y: pd.DataFrame, error: Literal["additive", "multiplicative", "auto"] | None = 'auto', trend: Literal["none", "additive", "damped", "auto"] | None = 'auto', seasonal: Literal["none", "additive", "multiplicative", "auto"] | None = 'auto', alpha: float | Literal["auto"] | None = 'auto', beta: float | Literal["auto"] | None = 'auto', gamma: float | Literal["auto"] | None = 'auto', phi: float | Literal["auto"] | None = 'auto', effects: Terms | str | None = 'none', outliers: Literal["none", "auto"] | None = 'none', transform: float | Literal["none", "log", "sqrt", "auto"] | None = 'none') -> ByMember:
    """Fits an exponential smoothing model (ETS, including Holt–Winters) in state-space form (Hyndman and others 2008)."""

@overload
def theta(y: _Series, seasonal: Literal["none", "additive", "multiplicative", "auto"] | None = 'auto', effects: Terms | str | None = 'none', outliers: Literal["none", "auto"] | None = 'none', transform: float | Literal["none", "log", "sqrt", "auto"] | None = 'none') -> Theta:
    """The Theta forecasting method: simple exponential smoothing of the seasonally adjusted series, with half of its trend slope as a drift."""
@overload
def theta(y: pd.DataFrame, seasonal: Literal["none", "additive", "multiplicative", "auto"] | None = 'auto', effects: Terms | str | None = 'none', outliers: Literal["none", "auto"] | None = 'none', transform: float | Literal["none", "log", "sqrt", "auto"] | None = 'none') -> ByMember:
    """The Theta forecasting method: simple exponential smoothing of the seasonally adjusted series, with half of its trend slope as a drift."""

@overload
def ensemble(y: _Series, effects: Terms | str | None = 'none', outliers: Literal["none", "auto"] | None = 'auto', country: str | Literal["none"] | None = 'none') -> Ensemble:
    """Automatic forecasting: combines several methods to predict any series of two or more values. `forecast y` uses it if no model has been fitted to the series."""
@overload
def ensemble(y: pd.DataFrame, effects: Terms | str | None = 'none', outliers: Literal["none", "auto"] | None = 'auto', country: str | Literal["none"] | None = 'none') -> ByMember:
    """Automatic forecasting: combines several methods to predict any series of two or more values. `forecast y` uses it if no model has been fitted to the series."""

def combine(*models: Forecaster | _Series | Sequence[Forecaster | _Series] | _Array, method: Literal["mean", "median"] | None = 'mean') -> Combination:
    """Forecast combination: averages the forecasts of several models of one series. The result can be given to `forecast` and `compare`."""

@overload
def forecast(model: Forecaster | _Series, horizon: _Int | Literal["auto"] | None = 'auto', level: float | None = 0.95, intervals: Literal["normal", "bootstrap"] | None = 'normal', reps: _Int | None = 2000, data: _Series | Literal["auto"] | None = 'auto') -> Forecast:
    """Forecasts (predicts) future values with prediction intervals, from the latest model fitted to the series or else from `ensemble`. Its plot is a fan chart."""
@overload
def forecast(model: pd.DataFrame | ByMember, horizon: _Int | Literal["auto"] | None = 'auto', level: float | None = 0.95, intervals: Literal["normal", "bootstrap"] | None = 'normal', reps: _Int | None = 2000, data: _Series | Literal["auto"] | None = 'auto') -> ByMember:
    """Forecasts (predicts) future values with prediction intervals, from the latest model fitted to the series or else from `ensemble`. Its plot is a fan chart."""
@overload
def forecast(model: SystemModel, horizon: _Int | Literal["auto"] | None = 'auto', level: float | None = 0.95, intervals: Literal["normal", "bootstrap"] | None = 'normal', reps: _Int | None = 2000) -> SystemForecast:
    """Forecasts (predicts) future values with prediction intervals, from the latest model fitted to the series or else from `ensemble`. Its plot is a fan chart."""
@overload
def forecast(model: ByMember, horizon: _Int | Literal["auto"] | None = 'auto', level: float | None = 0.95, intervals: Literal["normal", "bootstrap"] | None = 'normal', reps: _Int | None = 2000) -> ByMember:
    """Forecasts (predicts) future values with prediction intervals, from the latest model fitted to the series or else from `ensemble`. Its plot is a fan chart."""

@overload
def seasonal_naive(y: _Series, transform: float | Literal["none", "log", "sqrt", "auto"] | None = 'none') -> SeasonalNaive:
    """The seasonal naive model, a benchmark for forecasts in which each season repeats its last value."""
@overload
def seasonal_naive(y: pd.DataFrame, transform: float | Literal["none", "log", "sqrt", "auto"] | None = 'none') -> ByMember:
    """The seasonal naive model, a benchmark for forecasts in which each season repeats its last value."""

def compare(*models: Forecaster | _Series | SystemModel | Sequence[Forecaster | _Series] | _Array, holdout: _Int | Literal["auto"] | None = 'auto', horizon: _Int | Literal["auto"] | None = 'auto', level: float | None = 0.05, coverage: float | None = 0.95) -> Comparison:
    """Compares the out-of-sample forecast accuracy of several models over the last periods of a series (a backtest)."""

@overload
def test_diebold_mariano(first: _Series, second: _Series, horizon: _Int | None = 1, level: float | None = 0.05) -> DieboldMarianoTest:
    """The Diebold–Mariano test of equal forecast accuracy: whether two sets of forecast errors have the same mean square."""
@overload
def test_diebold_mariano(first: pd.DataFrame, second: _Series, horizon: _Int | None = 1, level: float | None = 0.05) -> ByMember:
    """The Diebold–Mariano test of equal forecast accuracy: whether two sets of forecast errors have the same mean square."""
@overload
def test_diebold_mariano(first: Sequence[float] | _Array, second: Sequence[float] | _Array, horizon: _Int | None = 1, level: float | None = 0.05) -> DieboldMarianoTest:
    """The Diebold–Mariano test of equal forecast accuracy: whether two sets of forecast errors have the same mean square."""

def panel_individual(*members: _Series | pd.DataFrame | Sequence[_Series] | _Array, order: _Int | Literal["auto"] | None = 'auto', max_order: _Int | Literal["auto"] | None = 'auto', criterion: Literal["aic", "bic"] | None = 'aic', restrict: bool | None = True, root_lags: _Int | None = 2, bounds: Sequence[float] | _Array | Literal["simulated", "published"] | None = 'simulated', reps: _Int | Literal["auto"] | None = 'auto', effects: Literal["fixed", "random"] | None = 'fixed') -> IndividualDynamics:
    """Fits a panel data model in which the first difference of each member has its own lag coefficients and seasonal intercepts."""

def panel_common(*members: _Series | pd.DataFrame | Sequence[_Series] | _Array, order: _Int | Literal["auto"] | None = 'auto', max_order: _Int | Literal["auto"] | None = 'auto', criterion: Literal["aic", "bic"] | None = 'aic', effects: Literal["fixed", "random"] | None = 'fixed', restrict: bool | None = True, root_lags: _Int | None = 2, bounds: Sequence[float] | _Array | Literal["simulated", "published"] | None = 'simulated', reps: _Int | Literal["auto"] | None = 'auto') -> CommonDynamics:
    """Fits a panel data model with fixed or random effects, in which the members' first differences have common lag coefficients and their own seasonal intercepts."""

@overload
def common_pattern(model: PanelModel) -> CommonPattern:
    """Estimates one seasonal pattern for all members of a panel, allowing their mean growth to differ by a random effect."""
@overload
def common_pattern(model: ByMember) -> ByMember:
    """Estimates one seasonal pattern for all members of a panel, allowing their mean growth to differ by a random effect."""

@overload
def test_common_pattern(model: PanelModel, pvalue: Literal["simulated", "asymptotic"] | None = 'simulated', reps: _Int | Literal["auto"] | None = 'auto', level: float | None = 0.05) -> CommonPatternTest:
    """Tests whether the members of a panel have the same seasonal intercepts. Its plot is a heat map of the pairwise tests."""
@overload
def test_common_pattern(model: ByMember, pvalue: Literal["simulated", "asymptotic"] | None = 'simulated', reps: _Int | Literal["auto"] | None = 'auto', level: float | None = 0.05) -> ByMember:
    """Tests whether the members of a panel have the same seasonal intercepts. Its plot is a heat map of the pairwise tests."""

@overload
def test_pattern(model: PanelModel, weights: Sequence[float] | _Array | Sequence[Sequence[float]] | _Array, of: Literal["deviations", "intercepts"] | None = 'deviations', pvalue: Literal["simulated", "asymptotic"] | None = 'simulated', reps: _Int | Literal["auto"] | None = 'auto', level: float | None = 0.05) -> PatternTest:
    """Tests a linear restriction on the seasonal pattern in a panel: that a weighted sum of each member's seasonal intercepts is zero."""
@overload
def test_pattern(model: ByMember, weights: Sequence[float] | _Array | Sequence[Sequence[float]] | _Array, of: Literal["deviations", "intercepts"] | None = 'deviations', pvalue: Literal["simulated", "asymptotic"] | None = 'simulated', reps: _Int | Literal["auto"] | None = 'auto', level: float | None = 0.05) -> ByMember:
    """Tests a linear restriction on the seasonal pattern in a panel: that a weighted sum of each member's seasonal intercepts is zero."""

@overload
def cluster(model: PanelModel, groups: _Int | Literal["auto"] | None = 'auto', by: Literal["pattern", "shape"] | None = 'pattern') -> Clusters:
    """Cluster analysis: groups the members of a panel by their seasonal patterns. Its plot is the dendrogram."""
@overload
def cluster(model: ByMember, groups: _Int | Literal["auto"] | None = 'auto', by: Literal["pattern", "shape"] | None = 'pattern') -> ByMember:
    """Cluster analysis: groups the members of a panel by their seasonal patterns. Its plot is the dendrogram."""

@overload
def scatter_intercepts(model: PanelModel, seasons: Sequence[_Int] | _Array | Literal["auto"] | None = 'auto') -> Intercepts:
    """Compares the intercepts of two seasons across the members of a panel. Its plot is a scatter plot that labels each member."""
@overload
def scatter_intercepts(model: ByMember, seasons: Sequence[_Int] | _Array | Literal["auto"] | None = 'auto') -> ByMember:
    """Compares the intercepts of two seasons across the members of a panel. Its plot is a scatter plot that labels each member."""

@overload
def sorted_intercepts(model: PanelModel, season: _Int | Literal["auto"] | None = 'auto') -> Intercepts:
    """Sorts the members of a panel by their intercept in one season."""
@overload
def sorted_intercepts(model: ByMember, season: _Int | Literal["auto"] | None = 'auto') -> ByMember:
    """Sorts the members of a panel by their intercept in one season."""

def root_bounds(length: _Int, members: _Int | None = 1, lags: _Int | None = 2, reps: _Int | Literal["auto"] | None = 'auto') -> RootBounds:
    """Simulates the decision bounds that `decide_roots` and `decide_panel_roots` use to find seasonal unit roots."""

@overload
def decide_roots(y: _Series, lags: _Int | None = 2, bounds: Sequence[float] | _Array | Literal["simulated", "published"] | None = 'simulated', reps: _Int | Literal["auto"] | None = 'auto') -> RootDecision:
    """Decides which seasonal unit roots a quarterly series has, using decision bounds instead of a fixed significance level."""
@overload
def decide_roots(y: pd.DataFrame, lags: _Int | None = 2, bounds: Sequence[float] | _Array | Literal["simulated", "published"] | None = 'simulated', reps: _Int | Literal["auto"] | None = 'auto') -> ByMember:
    """Decides which seasonal unit roots a quarterly series has, using decision bounds instead of a fixed significance level."""

def decide_panel_roots(*members: _Series | pd.DataFrame | Sequence[_Series] | _Array, lags: _Int | None = 2, bounds: Sequence[float] | _Array | Literal["simulated", "published"] | None = 'simulated', reps: _Int | Literal["auto"] | None = 'auto') -> RootDecision:
    """Decides which seasonal unit roots a panel of quarterly series has, by the rule of `decide_roots`."""

def class_bounds(length: _Int, lags: _Int | None = 0, loss: Sequence[Sequence[float]] | _Array | Literal["auto"] | None = 'auto', reps: _Int | Literal["auto"] | None = 'auto') -> ClassBounds:
    """Simulates the decision bounds of `classify` that minimise the expected loss."""

def pair_bounds(length: _Int, lags: _Int | None = 0, priority: Literal["rank", "deterministic"] | None = 'rank', errors: Literal["normal", "cauchy"] | None = 'normal', cointegrated: float | None = 0, loss: Sequence[Sequence[float]] | _Array | Literal["auto"] | None = 'auto', reps: _Int | Literal["auto"] | None = 'auto') -> ClassBounds:
    """Simulates the decision bounds of `classify_pair` that minimise the expected loss."""

@overload
def classify(y: _Series, lags: _Int | None = 0, bounds: Sequence[float] | _Array | Literal["simulated", "published"] | None = 'simulated', loss: Sequence[Sequence[float]] | _Array | Literal["auto"] | None = 'auto', reps: _Int | Literal["auto"] | None = 'auto') -> Classification:
    """Decides whether the seasonality of a quarterly series is stochastic, deterministic or absent (Kunst 1997)."""
@overload
def classify(y: pd.DataFrame, lags: _Int | None = 0, bounds: Sequence[float] | _Array | Literal["simulated", "published"] | None = 'simulated', loss: Sequence[Sequence[float]] | _Array | Literal["auto"] | None = 'auto', reps: _Int | Literal["auto"] | None = 'auto') -> ByMember:
    """Decides whether the seasonality of a quarterly series is stochastic, deterministic or absent (Kunst 1997)."""

def classify_pair(*pair: _Series | pd.DataFrame, lags: _Int | None = 0, bounds: Sequence[float] | _Array | Literal["simulated", "published"] | None = 'simulated', priority: Literal["rank", "deterministic"] | None = 'rank', errors: Literal["normal", "cauchy"] | None = 'normal', cointegrated: float | None = 0, loss: Sequence[Sequence[float]] | _Array | Literal["auto"] | None = 'auto', reps: _Int | Literal["auto"] | None = 'auto') -> Classification:
    """Decides the seasonal cointegrating rank of two quarterly series, and whether they have seasonal intercepts."""

@overload
def admissible(model: Model | PanelModel | SeasonalVecm) -> Admissibility:
    """Checks whether a model makes the seasons diverge permanently, by combining a seasonal unit root with unrestricted intercepts at the same frequency."""
@overload
def admissible(model: ByMember) -> ByMember:
    """Checks whether a model makes the seasons diverge permanently, by combining a seasonal unit root with unrestricted intercepts at the same frequency."""

@overload
def analyze(y: _Series, with_: Terms | str | None = 'seasonal_trend', holdout: _Int | Literal["auto"] | None = 'auto', level: float | None = 0.05, effects: Terms | str | None = 'none', outliers: Literal["none", "auto"] | None = 'auto', country: str | Literal["none"] | None = 'none', calendar: Literal["none", "auto"] | None = 'auto', transform: Literal["auto", "none", "log"] | None = 'auto') -> Analysis:
    """Says which kind of seasonality a series has and how sure that is, recommends a model, and prepares a method for forecasting it."""
@overload
def analyze(y: pd.DataFrame, with_: Terms | str | None = 'seasonal_trend', holdout: _Int | Literal["auto"] | None = 'auto', level: float | None = 0.05, effects: Terms | str | None = 'none', outliers: Literal["none", "auto"] | None = 'auto', country: str | Literal["none"] | None = 'none', calendar: Literal["none", "auto"] | None = 'auto', transform: Literal["auto", "none", "log"] | None = 'auto') -> ByMember:
    """Says which kind of seasonality a series has and how sure that is, recommends a model, and prepares a method for forecasting it."""

@overload
def cointegration(y: _Series, x: _Series, lags: _Int | Literal["auto"] | None = 'auto', with_: Terms | str | None = 'seasonal', level: float | None = 0.05, outliers: Literal["none", "auto"] | None = 'auto') -> Cointegration:
    """Tests two series for cointegration: classifies each by its unit roots, says which kinds of cointegration (long-run, seasonal or periodic) are then possible, and tests for those."""
@overload
def cointegration(y: pd.DataFrame, x: _Series, lags: _Int | Literal["auto"] | None = 'auto', with_: Terms | str | None = 'seasonal', level: float | None = 0.05, outliers: Literal["none", "auto"] | None = 'auto') -> ByMember:
    """Tests two series for cointegration: classifies each by its unit roots, says which kinds of cointegration (long-run, seasonal or periodic) are then possible, and tests for those."""

@overload
def bandpass(y: _Series, periods: Sequence[float] | _Array | Literal["auto"] | None = 'auto', leads: _Int | Literal["auto"] | None = 'auto') -> pd.Series[float]:
    """The band-pass filter of Baxter and King (1999): keeps the cycles whose period lies in a given band, such as the business cycle."""
@overload
def bandpass(y: pd.DataFrame, periods: Sequence[float] | _Array | Literal["auto"] | None = 'auto', leads: _Int | Literal["auto"] | None = 'auto') -> pd.DataFrame:
    """The band-pass filter of Baxter and King (1999): keeps the cycles whose period lies in a given band, such as the business cycle."""

@overload
def bandstop(y: _Series, periods: Sequence[float] | _Array | Literal["seasonal"] | None = 'seasonal', leads: _Int | Literal["auto"] | None = 'auto', half_width: float | None = 0.2) -> pd.Series[float]:
    """A band-stop filter: removes the bands around the seasonal frequencies, or the cycles that `bandpass` would keep."""
@overload
def bandstop(y: pd.DataFrame, periods: Sequence[float] | _Array | Literal["seasonal"] | None = 'seasonal', leads: _Int | Literal["auto"] | None = 'auto', half_width: float | None = 0.2) -> pd.DataFrame:
    """A band-stop filter: removes the bands around the seasonal frequencies, or the cycles that `bandpass` would keep."""

@overload
def bandpass_response(y: _Series, periods: Sequence[float] | _Array | Literal["auto"] | None = 'auto', leads: _Int | Literal["auto"] | None = 'auto') -> FrequencyResponse:
    """The frequency response (gain) of the `bandpass` filter with these options. Its plot also shows the ideal filter."""
@overload
def bandpass_response(y: pd.DataFrame, periods: Sequence[float] | _Array | Literal["auto"] | None = 'auto', leads: _Int | Literal["auto"] | None = 'auto') -> ByMember:
    """The frequency response (gain) of the `bandpass` filter with these options. Its plot also shows the ideal filter."""

@overload
def bandstop_response(y: _Series, periods: Sequence[float] | _Array | Literal["seasonal"] | None = 'seasonal', leads: _Int | Literal["auto"] | None = 'auto', half_width: float | None = 0.2) -> FrequencyResponse:
    """The frequency response (gain) of the `bandstop` filter with these options. Its plot also shows the ideal filter."""
@overload
def bandstop_response(y: pd.DataFrame, periods: Sequence[float] | _Array | Literal["seasonal"] | None = 'seasonal', leads: _Int | Literal["auto"] | None = 'auto', half_width: float | None = 0.2) -> ByMember:
    """The frequency response (gain) of the `bandstop` filter with these options. Its plot also shows the ideal filter."""

def frequency_response(coefficients: Sequence[float] | _Array, frequency: _Int) -> FrequencyResponse:
    """The frequency response (gain) of any lag polynomial, such as the filter that `test hegy` gives."""

@overload
def cross_spectrum(y: _Series, x: _Series, bandwidth: _Int | Literal["auto"] | None = 'auto') -> CrossSpectrum:
    """The cross-spectrum of two series: their coherence, gain and phase, which show how they move together at each frequency."""
@overload
def cross_spectrum(y: pd.DataFrame, x: _Series, bandwidth: _Int | Literal["auto"] | None = 'auto') -> ByMember:
    """The cross-spectrum of two series: their coherence, gain and phase, which show how they move together at each frequency."""

@overload
def band_regress(y: _Series, *x: _Series | pd.DataFrame | Sequence[_Series] | _Array, width: _Int | None = 1, level: float | None = 0.05, drop: Sequence[float] | _Array | Sequence[Sequence[float]] | _Array | Literal["seasonal"] | None = 'seasonal') -> BandRegression:
    """Band spectrum regression: least squares on the Fourier ordinates, leaving out zero frequency and the seasonal bands (Engle 1974)."""
@overload
def band_regress(y: pd.DataFrame, *x: _Series | pd.DataFrame | Sequence[_Series] | _Array, width: _Int | None = 1, level: float | None = 0.05, drop: Sequence[float] | _Array | Sequence[Sequence[float]] | _Array | Literal["seasonal"] | None = 'seasonal') -> ByMember:
    """Band spectrum regression: least squares on the Fourier ordinates, leaving out zero frequency and the seasonal bands (Engle 1974)."""

@overload
def long_memory(y: _Series, cycles: _Int | None = 0, bandwidth: _Int | Literal["auto"] | None = 'auto', method: Literal["gph", "whittle"] | None = 'gph', with_: Terms | str | None = 'constant', level: float | None = 0.05) -> LongMemory:
    """Estimates long memory: the order d of fractional integration at one frequency ω (Arteche and Robinson 2000)."""
@overload
def long_memory(y: pd.DataFrame, cycles: _Int | None = 0, bandwidth: _Int | Literal["auto"] | None = 'auto', method: Literal["gph", "whittle"] | None = 'gph', with_: Terms | str | None = 'constant', level: float | None = 0.05) -> ByMember:
    """Estimates long memory: the order d of fractional integration at one frequency ω (Arteche and Robinson 2000)."""

@overload
def seasonal_memory(y: _Series, bandwidth: _Int | Literal["auto"] | None = 'auto', method: Literal["gph", "whittle"] | None = 'gph', with_: Terms | str | None = 'constant', level: float | None = 0.05) -> SeasonalMemory:
    """Estimates long memory (fractional integration) at zero frequency and at every seasonal frequency, by `long_memory`."""
@overload
def seasonal_memory(y: pd.DataFrame, bandwidth: _Int | Literal["auto"] | None = 'auto', method: Literal["gph", "whittle"] | None = 'gph', with_: Terms | str | None = 'constant', level: float | None = 0.05) -> ByMember:
    """Estimates long memory (fractional integration) at zero frequency and at every seasonal frequency, by `long_memory`."""

@overload
def test_robinson(y: _Series, d: float | Sequence[float] | _Array | None = 1, order: _Int | Literal["auto"] | None = 0, with_: Terms | str | None = 'seasonal + trend', reps: _Int | Literal["auto"] | None = 'auto', level: float | None = 0.05, effects: Terms | str | None = 'none', outliers: Literal["none", "auto"] | None = 'none', calendar: Literal["none", "auto"] | None = 'none') -> RobinsonTest:
    """Robinson's test of given orders of fractional integration (long memory), at zero frequency and at each seasonal frequency."""
@overload
def test_robinson(y: pd.DataFrame, d: float | Sequence[float] | _Array | None = 1, order: _Int | Literal["auto"] | None = 0, with_: Terms | str | None = 'seasonal + trend', reps: _Int | Literal["auto"] | None = 'auto', level: float | None = 0.05, effects: Terms | str | None = 'none', outliers: Literal["none", "auto"] | None = 'none', calendar: Literal["none", "auto"] | None = 'none') -> ByMember:
    """Robinson's test of given orders of fractional integration (long memory), at zero frequency and at each seasonal frequency."""

@overload
def seasonal_fractional(y: _Series, order: _Int | Literal["auto"] | None = 0, with_: Terms | str | None = 'seasonal + trend', effects: Terms | str | None = 'none', outliers: Literal["none", "auto"] | None = 'none', transform: float | Literal["none", "log", "sqrt", "auto"] | None = 'none') -> SeasonalFractional:
    """Fits a seasonal long-memory model, with an order of fractional integration at zero frequency and at each seasonal frequency."""
@overload
def seasonal_fractional(y: pd.DataFrame, order: _Int | Literal["auto"] | None = 0, with_: Terms | str | None = 'seasonal + trend', effects: Terms | str | None = 'none', outliers: Literal["none", "auto"] | None = 'none', transform: float | Literal["none", "log", "sqrt", "auto"] | None = 'none') -> ByMember:
    """Fits a seasonal long-memory model, with an order of fractional integration at zero frequency and at each seasonal frequency."""
