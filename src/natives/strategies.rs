//! Steps that the standard library's strategies need, and that no command offers.

use super::Native;
use super::effects::request;
use crate::base::error::Error;
use crate::methods::hypotheses::troubles::seasonal_moving_average;
use crate::methods::prepare::prepare_for_test;
use crate::value::Value;

pub const NATIVES: &[Native] = &[
    ("_all_effects", |args| {
        let prepared =
            prepare_for_test(args.series()?, &request(args)?, args.get("with")?, args.engine())?;
        Ok(prepared.terms().and(&prepared.hidden).into())
    }),
    ("_has_seasonal_moving_average", |args| {
        Ok(seasonal_moving_average(args.series()?, args.engine())?.is_some().into())
    }),
    ("_failure", |args| {
        Ok(args.failure.ok_or_else(|| Error::internal("nothing has failed"))?.into())
    }),
    ("_absent", |args| Ok(Value::Absent(Error::new(args.subject::<&str>()?).into()))),
    ("_checked_level", |args| Ok(args.level()?.into())),
];
