//! Runs every command that takes data on awkward data. The calls are made from the library's
//! declarations, so a new command is covered as soon as it is declared.

use std::collections::BTreeMap;

use rayon::prelude::*;
use serde_json::Value as Json;
use sezon::session::{Contents, ErrorKind, Session, Value};

use crate::declared::{self, accepts, items, name};

#[derive(Clone, Copy, PartialEq)]
enum Expect {
    /// Every command works.
    Results,
    /// A command may refuse, with one of these words.
    Refusals(&'static [&'static str]),
    /// The same, and there is nothing random to find a p-value or a likelihood for.
    NoInference(&'static [&'static str]),
}

const SHORT: &[&str] =
    &["needs", "at least", "too few", "no complete", "have no dates", "fewer than"];
const EXACT: &[&str] = &["constant", "exact", "collinear", "no random part", "all the same"];

/// `v` is a list of values with a drifting level and a seasonal pattern.
struct Case {
    name: &'static str,
    values: &'static str,
    length: usize,
    frequency: usize,
    first_season: usize,
    expect: Expect,
}

const fn case(name: &'static str, values: &'static str, expect: Expect) -> Case {
    Case { name, values, length: 80, frequency: 4, first_season: 1, expect }
}

const fn at_frequency(name: &'static str, frequency: usize, length: usize) -> Case {
    let causes =
        &["annual", "quarterly", "needs", "past the limit", "aggregated", "fewer than two"];
    Case { frequency, length, ..case(name, "v", Expect::Refusals(causes)) }
}

const ORDINARY: Case = case("ordinary", "v", Expect::Results);

const CASES: &[Case] = &[
    Case { length: 1, ..case("one value", "v", Expect::NoInference(SHORT)) },
    Case { length: 2, ..case("two values", "v", Expect::Refusals(SHORT)) },
    Case { length: 7, ..case("too short", "v", Expect::Refusals(SHORT)) },
    Case { length: 18, ..case("barely enough", "v", Expect::Refusals(SHORT)) },
    case("constant", "[5 for x in v]", Expect::NoInference(EXACT)),
    case("zero", "[0 for x in v]", Expect::NoInference(&["constant", "exact", "zero", "positive"])),
    case("exactly linear", "[3 + 0.1 * t for t in 1..80]", Expect::NoInference(EXACT)),
    case(
        "exactly periodic",
        "[[3.1, 1, 4, 1.5][t % 4 + 1] for t in 1..80]",
        Expect::NoInference(EXACT),
    ),
    case(
        "nearly all zero",
        "[if t == 41 { 1 } else { 0 } for t in 1..80]",
        Expect::Refusals(&[
            "exact",
            "collinear",
            "positive",
            "zero",
            "constant",
            "converge",
            "does not vary",
        ]),
    ),
    case(
        "gaps inside",
        "[if t % 37 == 0 { missing } else { v[t] } for t in 1..80]",
        Expect::Refusals(&["gap", "no value at"]),
    ),
    Case {
        length: 84,
        ..case(
            "gaps at the ends",
            "[if t < 3 or t > 82 { missing } else { v[t] } for t in 1..84]",
            Expect::Results,
        )
    },
    at_frequency("annual", 1, 60),
    at_frequency("half-yearly", 2, 60),
    at_frequency("frequency 5", 5, 103),
    at_frequency("frequency 7", 7, 101),
    at_frequency("monthly", 12, 110),
    at_frequency("frequency 52", 52, 170),
];

/// Options beside the defaults, by the name of the command or else of the option.
fn setting(command: &str, option: &str) -> Option<&'static str> {
    Some(match (command, option) {
        (_, "reps") => "39",
        (_, "to") => "\"result.csv\"",
        ("seasonal_vecm", "ranks") => "[1 for cycles in 0..floor(frequency(y) / 2)]",
        ("test pattern", "weights") => "[s for s in 1..frequency(y)]",
        ("test vectors", "weights") | ("filter", "coefficients") => "[1, -1]",
        ("panel_individual" | "panel_common", "restrict") => "false",
        // Estimating 27 roots of weekly data takes half a minute.
        ("evolving", "rho") => "if frequency(y) > 12 { 1 } else { auto }",
        ("compare", "holdout") => "6",
        ("compare", "horizon") => "2",
        ("aggregate", "frequency") => "1",
        ("rename", "name") => "\"z\"",
        ("quantile", "share") => "0.5",
        _ => return None,
    })
    .filter(|_| (command, option) != ("plot", "to"))
}

/// One way to call a command.
struct Form {
    command: &'static str,
    parameters: &'static [Json],
    result: &'static Json,
}

/// Each call of `form` on the series, or on an earlier result of the type that it takes.
fn calls(form: &Form, results: &[(String, &str)]) -> Vec<String> {
    let Some(first) = form.parameters.first() else { return Vec::new() };
    let is_variadic = first["is_variadic"] == true;
    let mut subjects: Vec<String> = match &first["type"] {
        ty if accepts(ty, "Series") && is_variadic => vec!["y, x".into()],
        ty if accepts(ty, "Series") || accepts(ty, "T") => vec!["y".into()],
        ty if accepts(ty, "Panel") => vec!["panel(y, x)".into()],
        wanted => {
            let suitable = results.iter().filter(|(_, ty)| accepts(wanted, ty));
            let others = if is_variadic { ", of_seasonal_naive" } else { "" };
            suitable.map(|(variable, _)| format!("{variable}{others}")).collect()
        }
    };
    for parameter in &form.parameters[1..] {
        let argument = match setting(form.command, name(parameter)) {
            Some(value) => format!(", {}: {value}", name(parameter)),
            None if !parameter["default"].is_null() || subjects.is_empty() => continue,
            None if accepts(&parameter["type"], "Series") => ", x".into(),
            None => panic!("`{}` needs a setting for `{}`", form.command, name(parameter)),
        };
        subjects.iter_mut().for_each(|subject| *subject += &argument);
    }
    subjects.iter().map(|arguments| format!("{}({arguments})", form.command)).collect()
}

/// Every number in a value, under the name of the field that holds it.
fn numbers(value: &Value, field: &str, all: &mut Vec<(String, f64)>) {
    match value.contents().unwrap() {
        Contents::Number(number) => all.push((field.into(), number)),
        Contents::Matrix(rows) => {
            all.extend(rows.iter().flatten().map(|&number| (field.into(), number)))
        }
        Contents::List(items) => items.iter().for_each(|item| numbers(item, field, all)),
        Contents::Record(fields) => {
            fields.iter().for_each(|(name, field)| numbers(field, name, all))
        }
        _ => {
            for field in declared::fields(value.type_name()).into_iter().map(name) {
                match value.field(field) {
                    Ok(part) => numbers(&part, field, all),
                    Err(error) => assert_ne!(error.kind(), ErrorKind::Internal, "{error}"),
                }
            }
        }
    }
}

type Outcomes = BTreeMap<String, Result<Vec<(String, f64)>, String>>;

/// The numbers of a result whose report and plot are sound.
fn examined(
    value: &Value,
    call: &str,
    session: &mut Session,
    faults: &mut Vec<String>,
) -> Vec<(String, f64)> {
    let mut shown = value.report().unwrap().text();
    let mut all = Vec::new();
    let is_result = !declared::lineage(value.type_name()).is_empty();
    if is_result && shown.lines().any(|line| line.chars().count() > 100) {
        faults.push(format!("{call} is too wide:\n{shown}"));
    }
    if declared::descends_from(value.type_name(), "Plottable") {
        session.bind("result", value.clone()).unwrap();
        match session.evaluate("plot result") {
            Ok(plot) => shown += plot.report().unwrap().plot().unwrap(),
            Err(error) => assert_eq!(error.kind(), ErrorKind::Data, "{call}: {error}"),
        }
    }
    if shown.split(|c: char| !c.is_alphabetic()).any(|word| ["NaN", "inf"].contains(&word)) {
        faults.push(format!("{call} shows a number that is not finite"));
    }
    numbers(value, "", &mut all);
    all
}

fn forms() -> Vec<Form> {
    let of_command = |command: &'static Json| {
        items(&command["forms"]).iter().map(|form| Form {
            command: name(command),
            parameters: items(&form["parameters"]),
            result: &form["result"][0],
        })
    };
    let mut all: Vec<Form> = declared::commands().iter().flat_map(of_command).collect();
    // Those that take results come after those that give them.
    let takes_series =
        |first: &Json| accepts(&first["type"], "Series") || accepts(&first["type"], "T");
    all.sort_by_key(|form| !form.parameters.first().is_none_or(takes_series));
    all
}

fn run(case: &Case, scale: f64, seed: usize, faults: &mut Vec<String>) -> Outcomes {
    let folder = tempfile::tempdir().unwrap();
    let Case { length, frequency, first_season, values, .. } = case;
    let mut session = declared::session_in(folder.path());
    let start = format!("start: period(1990, {first_season}), frequency: {frequency}");
    let data = format!(
        "let skipped = random_normal({seed});
        let walk = cumsum(series(random_normal({length}), {start}));
        let noise = random_normal({length});
        let v = [50 + values(walk)[t] + 3 * sin(t % {frequency} * 2) + noise[t] for t in 1..{length}];
        let y = {scale:e} * series({values}, {start});
        let ahead = {length} + 2 * {frequency};
        let x = {scale:e} * series(concat(values(walk), [0 for t in 1..2 * {frequency}]), {start})
            + {scale:e} * series(random_normal(ahead), {start});"
    );
    session.evaluate(&data).unwrap();
    let mut results = Vec::<(String, &str)>::new();
    let mut outcomes = Outcomes::new();
    for form in forms() {
        let variable = format!("of_{}", form.command.replace(' ', "_"));
        let has_baseline = results.iter().any(|(known, _)| known == "of_seasonal_naive");
        for call in calls(&form, &results)
            .into_iter()
            .filter(|call| has_baseline || !call.contains(", of_seasonal_naive"))
        {
            let outcome = session.evaluate(&format!("let {variable} = {call}; {variable};"));
            match &outcome {
                Ok(_)
                    if form.result["kind"] == "Named"
                        && results.iter().all(|(known, _)| *known != variable) =>
                {
                    results.push((variable.clone(), name(form.result)))
                }
                Err(error) if error.kind() == ErrorKind::Script => panic!("{call}: {error}"),
                _ => {}
            }
            let found = outcome.map(|value| examined(&value, &call, &mut session, faults));
            outcomes.insert(call, found.map_err(|error| error.to_string()));
        }
    }
    outcomes
}

/// Fields that are documented as missing where they do not apply, and the values of a series.
const MAY_BE_MISSING: &[&str] = &[
    "se",
    "p_values",
    "phi_se",
    "d_se",
    "coefficients",
    "dm_statistic",
    "dm_p",
    "dm_one_sided_p",
    "theil_u",
    "mase",
    "values",
    "means",
    "",
];

/// These are sound for a series with no random part: they only describe it, or `x` has one.
const NEED_NO_RANDOM_PART: &[&str] =
    &["acf(", "regress", "tvp", "diebold_mariano", "seasonal_naive"];

fn judge(case: &Case, outcomes: &Outcomes, faults: &mut Vec<String>) {
    for (call, outcome) in outcomes {
        let fault = match (outcome, case.expect) {
            (Err(_), Expect::Results) if call.starts_with("exp(") => None,
            (Err(message), Expect::Results) => Some(message.clone()),
            (Err(message), Expect::Refusals(causes) | Expect::NoInference(causes)) => {
                let is_named = causes
                    .iter()
                    .chain(&["too large to represent", "positive", "negative"])
                    .any(|cause| message.contains(cause));
                (!is_named || message.contains("internal")).then(|| message.clone())
            }
            (Ok(numbers), expect) => numbers.iter().find_map(|(field, number)| {
                let is_inference = matches!(expect, Expect::NoInference(_))
                    && ["p", "loglik", "d", "statistics", "t_ratios"].contains(&&**field);
                let is_wrong = (number.is_nan() && !MAY_BE_MISSING.contains(&&**field))
                    || (field == "p" && !(0.0..=1.0).contains(number))
                    || (is_inference
                        && !NEED_NO_RANDOM_PART.iter().any(|sound| call.contains(sound)));
                is_wrong.then(|| format!("`{field}` is {number}"))
            }),
        };
        faults.extend(fault.map(|fault| format!("{call}: {fault}")));
    }
}

fn assert_no_faults(each: impl ParallelIterator<Item = (String, Vec<String>)>) {
    let report: String = each
        .flat_map_iter(|(name, faults)| {
            faults.into_iter().map(move |fault| format!("{name}: {fault}\n"))
        })
        .collect();
    assert!(report.is_empty(), "{report}");
}

#[test]
fn every_command_gives_a_finite_result_or_names_the_cause() {
    assert_no_faults(CASES.par_iter().with_max_len(1).map(|case| {
        let mut faults = Vec::new();
        judge(case, &run(case, 1.0, 0, &mut faults), &mut faults);
        (case.name.to_string(), faults)
    }));
}

#[test]
fn an_empty_series_cannot_be_made() {
    let mut session = Session::new(Default::default()).unwrap();
    let ways = [
        "series([], start: 1990Q1)",
        "series([missing, missing], start: 1990Q1)",
        "series([1], start: 1990Q1)[1995Q1..]",
        "diff(series([1], start: 1990Q1))",
    ];
    for (way, cause) in
        ways.into_iter().zip(["no observations", "no observations", "1990Q1", "at least 2"])
    {
        let message = session.evaluate(way).unwrap_err().to_string();
        assert!(message.contains(cause), "{way}: {message}");
    }
}

/// The fields that have no units.
const UNIT_FREE: &[&str] = &[
    "statistic",
    "statistics",
    "t_ratios",
    "eigenvalues",
    "d",
    "phi",
    "root_moduli",
    "ar",
    "ma",
    "theil_u",
    "dm_statistic",
    "r_squared",
    "beta",
    "vectors",
    "cofeatures",
    "silhouette",
    "correlation",
    "gain",
    "alpha",
];

/// These take whole calendar years, weights by the number of the season, or the days in each period.
const DEPEND_ON_THE_CALENDAR: &[&str] = &["test season_rank(", "test pattern(", "adjust("];

/// A change of units must keep each number in its place. A new first season may move them.
#[test]
fn units_change_no_statistic_and_the_first_season_only_permutes_them() {
    let changes = [(0, 2e12, 1), (1, 2e-16, 1), (0, 1.0, 2), (1, 1.0, 3), (2, 7.0, 4)];
    assert_no_faults(changes.into_par_iter().map(|(seed, scale, first_season)| {
        let changed = Case { first_season, ..ORDINARY };
        let mut faults = Vec::new();
        let before = run(&ORDINARY, 1.0, seed, &mut faults);
        let after = run(&changed, scale, seed, &mut faults);
        judge(&ORDINARY, &before, &mut faults);
        judge(&changed, &after, &mut faults);
        for (call, before) in before.iter().filter(|(call, _)| {
            first_season == 1 || !DEPEND_ON_THE_CALENDAR.iter().any(|item| call.contains(item))
        }) {
            let (Ok(before), Some(Ok(after))) = (before, after.get(call)) else { continue };
            for field in
                UNIT_FREE.iter().chain(&["p"]).filter(|field| first_season == 1 || **field != "p")
            {
                let [before, after] = [before, after].map(|all| {
                    let mut values: Vec<f64> = all
                        .iter()
                        .filter(|(name, _)| name == field)
                        .map(|(_, number)| *number)
                        .collect();
                    if first_season > 1 {
                        values.sort_by(f64::total_cmp);
                    }
                    values
                });
                let is_near = |(a, b): (&f64, &f64)| {
                    (a - b).abs() <= 1e-3 * (1.0 + a.abs()) || (a.is_nan() && b.is_nan())
                };
                if before.len() != after.len() || !before.iter().zip(&after).all(is_near) {
                    faults.push(format!("{call}: `{field}` is {before:.4?}, then {after:.4?}"));
                }
            }
        }
        (format!("times {scale:e} from season {first_season}"), faults)
    }));
}
