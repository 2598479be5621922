//! `seasonal_vecm`.

mod report;

use super::options;
use crate::base::error::{Result, bail};
use crate::methods::multivariate::systems::{VecmOptions, seasonal_vecm};
use crate::natives::Arguments;
use crate::value::Value;

pub fn adapter(args: &Arguments) -> Result<Value> {
    let rank = |rank: i64| match usize::try_from(rank) {
        Ok(rank) => Ok(rank),
        Err(_) => bail!("a rank must be at least 0, not {rank}"),
    };
    let ranks = args
        .get::<Option<Vec<i64>>>("ranks")?
        .map(|all| all.into_iter().map(rank).collect())
        .transpose()?;
    let options = VecmOptions {
        system: options(args)?,
        ranks,
        restricts_intercepts: super::restricts_intercepts(args)?,
    };
    Ok(seasonal_vecm(&args.all_series("members")?, &options, args.engine())?.into())
}
