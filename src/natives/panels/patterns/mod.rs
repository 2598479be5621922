//! `test common_pattern` and `test pattern`.

mod report;

use report::{CommonPatternTest, PatternTest};

use super::Source;
use crate::base::error::Result;
use crate::base::words::joined;
use crate::methods::hypotheses::troubles;
use crate::methods::hypotheses::troubles::Trouble;
use crate::methods::multivariate::panels::{
    PValues, PanelModel, test_common_pattern, test_pattern,
};
use crate::natives::Arguments;
use crate::natives::cautions::{CLEAN_FIRST, cautions, screen, with_cautions};
use crate::natives::choices::{PValue, PatternPart};
use crate::numeric::monte_carlo::Engine;
use crate::render::number::{combination_in_words, fixed};
use crate::value::Value;

fn p_values(args: &Arguments) -> Result<PValues> {
    Ok(match args.choice("pvalue")? {
        PValue::Asymptotic => PValues::Asymptotic,
        PValue::Simulated => PValues::Simulated(args.optional_reps()?),
    })
}

fn panel_cautions(model: &PanelModel, engine: &Engine) -> Result<Vec<String>> {
    let with_fixed_patterns =
        model.members.iter().filter(|member| member.roots.is_empty()).map(|member| &member.series);
    let found = screen(
        with_fixed_patterns,
        |y, together| troubles::drifting_pattern(y, together, engine),
        engine,
    )?;
    let remedy = |trouble| match trouble {
        Trouble::DriftingPattern => Some(
            "Intercepts that average a drifting pattern seem more precise than they are: \
                 leave out the members for which `test tam_reinsel` rejects."
                .into(),
        ),
        Trouble::Outlier { .. } => Some(CLEAN_FIRST.into()),
        _ => None,
    };
    let mut cautions = cautions(found, remedy);
    cautions.extend(model.residual_correlation().map(|typical| {
        format!(
            "The members' shocks are correlated, typically by {}. The joint p-values take them as \
         independent and can be far off; those of single members in `test pattern` still hold. \
         Subtracting the members' average from each removes a common shock.",
            fixed(typical, 2)
        )
    }));
    Ok(cautions)
}

pub fn common(args: &Arguments) -> Result<Value> {
    let model: &PanelModel = args.subject()?;
    let test = CommonPatternTest {
        level: args.level()?,
        shares_variance: model.common.is_some(),
        test: test_common_pattern(model, p_values(args)?, args.engine())?,
        source: Source::of(model),
    };
    Ok(with_cautions(test, panel_cautions(model, args.engine())?))
}

pub fn linear(args: &Arguments) -> Result<Value> {
    let model: &PanelModel = args.subject()?;
    let weights = args.rows("weights")?;
    let source = Source::of(model);
    let is_centred = match args.choice("of")? {
        PatternPart::Deviations => true,
        PatternPart::Intercepts => false,
    };
    let test = test_pattern(model, &weights, is_centred, p_values(args)?, args.engine())?;
    let equations = weights.iter().map(|row| {
        combination_in_words(row.iter().copied().zip(source.calendar.season_names())) + " = 0"
    });
    let restriction = format!(
        "{}, in each member's intercepts{}",
        joined(equations, "; "),
        if is_centred { " less their mean" } else { "" }
    );
    let test = PatternTest { source, test, restriction, level: args.level()? };
    Ok(with_cautions(test, panel_cautions(model, args.engine())?))
}
