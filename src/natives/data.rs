//! Bundled datasets and users' files.

use std::path::Path;

use super::{Arguments, Host, Native};
use crate::data::bundled::{DATASETS, Dataset};
use crate::data::{Panel, Period, read};
use crate::error::Result;
use crate::value::Value;

pub const NATIVES: &[Native] = &[
    ("dataset", |args| Ok(Dataset::find(args.subject()?)?.panel()?.into())),
    ("datasets", datasets),
    ("load", |args| Ok(load(&args.folder.join(args.subject::<&str>()?), args.host)?.into())),
];

pub fn load(path: &Path, host: &Host) -> Result<Panel> {
    read::panel(&host.read(path)?).map_err(|error| error.within(path.display()))
}

fn datasets(_: &Arguments) -> Result<Value> {
    let describe = |dataset: &Dataset| {
        let panel = dataset.panel()?;
        let date = |index| Period::At(panel.calendar(), index).to_string().into();
        Ok(Value::record([
            ("name", dataset.name.into()),
            ("description", dataset.description.into()),
            ("start", date(panel.indices().start)),
            ("end", date(panel.indices().end - 1)),
            ("source", dataset.credit().into()),
        ]))
    };
    Ok(DATASETS.iter().map(describe).collect::<Result<Vec<_>>>()?.into())
}
