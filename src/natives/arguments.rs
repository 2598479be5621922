//! What a native is given, and the checks on ranges that types cannot make.

use std::cell::{RefCell, RefMut};
use std::ops::RangeInclusive;
use std::path::Path;

use super::Host;
use super::choices::{Choice, PValue, Search};
use crate::base::budget::Budget;
use crate::base::error::{Error, Result, bail};
use crate::base::limits;
use crate::base::words::grouped;
use crate::data::Series;
use crate::methods::core::breaks::Break;
use crate::methods::core::lags::Lags;
use crate::methods::core::simulation;
use crate::methods::core::simulation::Thresholds;
use crate::numeric::monte_carlo::{Engine, Stream};
use crate::plan::Signature;
use crate::value::{FromValue, Value};

pub struct Arguments<'a> {
    signature: &'a Signature,
    /// One for each parameter.
    pub values: Vec<Value>,
    pub host: &'a Host,
    /// This is the folder of the script that makes the call.
    pub folder: &'a Path,
    /// Inside parallel work, the member or replication.
    pub job: Option<&'a str>,
    /// Inside the `else` of a `try`, what went wrong.
    pub failure: Option<&'a str>,
    stream: RefCell<&'a mut Stream>,
    warnings: RefCell<Vec<String>>,
}

impl<'a> Arguments<'a> {
    pub fn new(
        signature: &'a Signature,
        values: Vec<Value>,
        host: &'a Host,
        stream: &'a mut Stream,
        folder: &'a Path,
        job: Option<&'a str>,
    ) -> Self {
        Self {
            signature,
            values,
            host,
            folder,
            job,
            failure: None,
            stream: RefCell::new(stream),
            warnings: RefCell::default(),
        }
    }

    pub fn after_failure(self, failure: Option<&'a str>) -> Self {
        Self { failure, ..self }
    }

    pub fn engine(&self) -> &Engine {
        &self.host.engine
    }

    pub fn budget(&self) -> &Budget {
        self.host.engine.budget()
    }

    /// The script's own random stream. Simulated p-values must not use it.
    pub fn stream(&self) -> RefMut<'_, Stream> {
        RefMut::map(self.stream.borrow_mut(), |stream| &mut **stream)
    }

    pub fn warn(&self, warning: String) {
        self.warnings.borrow_mut().push(warning);
    }

    /// Writes a file into the output folder, and gives its path.
    pub fn write(&self, name: &str, extensions: &[&str], contents: &[u8]) -> Result<String> {
        let trouble = self.host.trouble_with_name(name);
        let path = self.host.write(name, extensions, contents)?;
        self.warnings.borrow_mut().extend(trouble);
        Ok(path.to_string_lossy().into_owned())
    }

    pub fn into_values_and_warnings(self) -> (Vec<Value>, Vec<String>) {
        (self.values, self.warnings.into_inner())
    }

    pub fn subject<'v, T: FromValue<'v>>(&'v self) -> Result<T> {
        self.values[0].get()
    }

    pub fn series(&self) -> Result<&Series> {
        self.subject()
    }

    fn position_of(&self, name: &str) -> Result<usize> {
        let position =
            self.signature.parameters.iter().position(|parameter| *parameter.name == *name);
        position.ok_or_else(|| Error::internal(format!("`{name}` is not declared")))
    }

    pub fn declares(&self, name: &str) -> bool {
        self.position_of(name).is_ok()
    }

    pub fn get<'v, T: FromValue<'v>>(&'v self, name: &str) -> Result<T> {
        self.values[self.position_of(name)?].get()
    }

    /// What the word that was given means; `None` if a value was given in place of a word.
    pub fn optional_choice<T: Choice>(&self, name: &str) -> Result<Option<T>> {
        let meaning = |word: &str| {
            T::from_word(word)
                .ok_or_else(|| Error::internal(format!("`{name} {word}` has no meaning")))
        };
        let position = self.position_of(name)?;
        for declared in self.signature.parameters[position].ty.choices() {
            meaning(declared)?;
        }
        match &self.values[position] {
            Value::Choice(word) => meaning(word).map(Some),
            _ => Ok(None),
        }
    }

    pub fn choice<T: Choice>(&self, name: &str) -> Result<T> {
        self.optional_choice(name)?
            .ok_or_else(|| Error::internal(format!("`{name}` is not a choice")))
    }

    /// `None` for a choice such as `auto`.
    pub fn optional_count(
        &self,
        name: &str,
        allowed: RangeInclusive<usize>,
    ) -> Result<Option<usize>> {
        let Some(given) = self.get::<Option<i64>>(name)? else { return Ok(None) };
        match usize::try_from(given) {
            Ok(count) if allowed.contains(&count) => Ok(Some(count)),
            Ok(count) if count > *allowed.end() => {
                bail!("`{name}` is {given}, past the limit of {}", grouped(*allowed.end()))
            }
            _ => bail!("`{name}` must be at least {}, not {given}", allowed.start()),
        }
    }

    pub fn count(&self, name: &str, allowed: RangeInclusive<usize>) -> Result<usize> {
        self.optional_count(name, allowed)?
            .ok_or_else(|| Error::internal(format!("`{name}` is a choice")))
    }

    /// A probability strictly between 0 and 1.
    pub fn level(&self) -> Result<f64> {
        match self.share("level")? {
            level if level > 0.5 => {
                bail!(
                    "a test at `level {level}` would reject most true nulls";
                    "the level is the share of false rejections: write 0.05 for 95% confidence"
                )
            }
            level => Ok(level),
        }
    }

    /// An option that lies between 0 and 1, such as the `level` of an interval.
    pub fn share(&self, name: &str) -> Result<f64> {
        match self.get(name)? {
            level if 0.0 < level && level < 1.0 => Ok(level),
            level => {
                bail!(
                    "`{name}` must lie between 0 and 1, not {}", Value::Number(level);
                    "write 5% as 0.05"
                )
            }
        }
    }

    /// Enough replications for a p-value to fall below `level`.
    pub fn thresholds(&self) -> Result<Thresholds> {
        Ok(Thresholds { lowest: self.get("lowest")?, highest: self.get("highest")? })
    }

    pub fn reps(&self) -> Result<usize> {
        self.reps_or(0)
    }

    /// `automatic` stands for `reps auto`.
    pub fn reps_or(&self, automatic: usize) -> Result<usize> {
        let reps = self.optional_count("reps", 1..=limits::REPLICATIONS)?.unwrap_or(automatic);
        let level = self.level()?;
        if 1.0 / (reps + 1) as f64 > level {
            bail!(
                "with `reps {reps}` no p-value can be as small as the level of {level}";
                "use at least {} replications", (1.0 / level).ceil() - 1.0
            );
        }
        Ok(reps)
    }

    /// The same, where `auto` is `usual` or as many as are affordable.
    pub fn affordable_reps(&self, usual: usize, length: usize, seasons: usize) -> Result<usize> {
        self.reps_or(simulation::affordable_reps(usual, length, seasons, self.level()?))
    }

    /// `None` for `reps auto`.
    pub fn optional_reps(&self) -> Result<Option<usize>> {
        self.get::<Option<i64>>("reps")?.map(|_| self.reps()).transpose()
    }

    /// A list of numbers, or each row of a matrix.
    pub fn rows(&self, name: &str) -> Result<Vec<Vec<f64>>> {
        match self.get::<&Value>(name)? {
            Value::Matrix(matrix) => {
                Ok(matrix.row_iter().map(|row| row.iter().copied().collect()).collect())
            }
            Value::Choice(_) => Ok(Vec::new()),
            list => Ok(vec![list.get()?]),
        }
    }

    /// The subject and then the series of a variadic parameter.
    pub fn with_regressors(&self, name: &str) -> Result<Vec<Series>> {
        Ok([self.all_series("y")?, self.all_series(name)?].concat())
    }

    /// The coefficients of a lag polynomial, from lag 0.
    pub fn polynomial(&self, name: &str) -> Result<Vec<f64>> {
        let coefficients: Vec<f64> = self.get(name)?;
        if coefficients.iter().any(|c| c.is_nan()) || coefficients.iter().all(|&c| c == 0.0) {
            bail!(
                "a filter needs a coefficient that is not zero, and none that is missing";
                "1 − L² is written [1, 0, -1]"
            );
        }
        if coefficients.len() > 2 * limits::ORDER + 1 {
            bail!("this filter is past the limit of {} lags", grouped(2 * limits::ORDER));
        }
        Ok(coefficients)
    }

    /// Whether the signature in use promises an Int, which an empty list cannot show.
    pub fn gives_int(&self) -> bool {
        self.signature.result == crate::plan::Type::Int
    }

    /// The option `break`.
    pub fn shift(&self) -> Result<Break> {
        Ok(match self.optional_choice("break")? {
            Some(Search::Auto) => Break::Searched,
            Some(Search::Off) => Break::Absent,
            None => Break::From(self.get("break")?),
        })
    }

    /// The replications of `pvalue simulated`; `None` for `pvalue asymptotic`.
    pub fn reps_if_simulated(&self) -> Result<Option<usize>> {
        match self.choice("pvalue")? {
            PValue::Simulated => self.reps().map(Some),
            PValue::Asymptotic => Ok(None),
        }
    }

    /// From the option of this name, the same with `max_` before it, and `criterion`.
    pub fn lags(&self, name: &str) -> Result<Lags> {
        let max = self.optional_count(&format!("max_{name}"), 0..=limits::ORDER)?;
        let automatic = Lags::Auto { max, criterion: self.choice("criterion")? };
        Ok(self.optional_count(name, 0..=limits::ORDER)?.map_or(automatic, Lags::Fixed))
    }

    /// The series in a parameter, variadic or not, with panels and lists taken apart.
    pub fn all_series(&self, name: &str) -> Result<Vec<Series>> {
        let mut all = Vec::new();
        let given = self.get::<&Value>(name)?;
        for value in given.get::<&[Value]>().unwrap_or(std::slice::from_ref(given)) {
            match value {
                Value::Series(y) => all.push((**y).clone()),
                Value::Panel(panel) => all.extend_from_slice(panel.members()),
                Value::ByMember(members) => {
                    for name in members.names() {
                        match members.get(name) {
                            Ok(y) => all.push(y.get::<&Series>()?.renamed(name)),
                            Err(error) => self.warn(format!("left out, since {error}")),
                        }
                    }
                }
                list => all.extend(list.get::<Vec<&Series>>()?.into_iter().cloned()),
            }
        }
        Ok(all)
    }
}
