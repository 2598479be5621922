//! Adapters from values to typed Rust calls, and the reports of their results.
//!
//! A native's name, options, defaults and fields are declared in `stdlib/`. One adapter serves
//! all the signatures of a name.

mod adjustment;
mod admissible;
mod arguments;
mod arima;
mod cautions;
mod choices;
mod data;
mod decisions;
mod descriptive;
mod effects;
mod forecast;
mod frequencies;
mod host;
mod kinds;
mod linear_quadratic;
mod lists;
mod math;
mod model_table;
mod models;
mod panels;
mod periodic;
mod plot;
mod regress;
mod reports;
mod residuals;
mod save;
mod series;
mod simulate;
mod spectral;
mod stability;
mod stat;
mod state_space;
mod strategies;
mod systems;
mod terms;
mod treated;
mod unit_roots;

use std::sync::OnceLock;

pub use arguments::Arguments;
pub use data::load;
pub use forecast::map_forecasts;
pub use host::Host;

use crate::base::error::Result;
use crate::value::Value;

type Native = (&'static str, fn(&Arguments) -> Result<Value>);

/// A static that held this code would be compiled into the unit tests, which need none of it.
fn all() -> &'static [Native] {
    static ALL: OnceLock<Vec<Native>> = OnceLock::new();
    ALL.get_or_init(|| {
        [
            adjustment::NATIVES,
            admissible::NATIVES,
            arima::NATIVES,
            decisions::NATIVES,
            panels::NATIVES,
            data::NATIVES,
            descriptive::NATIVES,
            forecast::NATIVES,
            frequencies::NATIVES,
            linear_quadratic::NATIVES,
            lists::NATIVES,
            math::NATIVES,
            model_table::NATIVES,
            simulate::NATIVES,
            periodic::NATIVES,
            plot::NATIVES,
            regress::NATIVES,
            reports::NATIVES,
            residuals::NATIVES,
            save::NATIVES,
            series::NATIVES,
            stability::NATIVES,
            state_space::NATIVES,
            spectral::NATIVES,
            strategies::NATIVES,
            kinds::NATIVES,
            systems::NATIVES,
            terms::NATIVES,
            unit_roots::NATIVES,
        ]
        .concat()
    })
}

pub fn find(name: &str) -> Option<usize> {
    all().iter().position(|(known, _)| *known == name)
}

pub fn run(id: usize, arguments: &Arguments) -> Result<Value> {
    all()[id].1(arguments)
}
