//! The public `Session`, as a Rust program uses it.

use std::time::Duration;

use serde_json::Value as Json;
use sezon::session::{
    Contents, Error, ErrorKind, Output, Period, Series, Session, Settings, Value,
};

use crate::sezon;

fn session() -> Session {
    Session::new(Settings::default()).unwrap()
}

fn text_of(value: &Value) -> String {
    value.report().unwrap().text().trim_end().into()
}

#[test]
fn it_gives_the_digits_and_the_words_of_the_program_on_any_number_of_threads() -> Result<(), Error>
{
    let command = "test hegy log(y) reps 500";
    let script = format!("let y = dataset(\"uk_gas\").gas; {command}");
    let json = sezon(&["--seed", "7", "--format", "json", "-e", &script], "").succeeds().json();
    let text = sezon(&["--seed", "7", "-e", &script], "").succeeds().output;
    for threads in [1, 3] {
        let mut settings = Settings::default();
        (settings.seed, settings.threads) = (7, Some(threads));
        let mut session = Session::new(settings)?;
        session.bind("y", Series::bundled("uk_gas", "gas")?)?;
        let test = session.evaluate(command)?;
        assert_eq!(serde_json::from_str::<Json>(&test.json()?).unwrap(), json[0]["value"]);
        assert_eq!(test.report()?.text(), text);
        let Contents::Number(p) = test.field("seasonal")?.field("p")?.contents()? else { panic!() };
        assert_eq!(p, json[0]["value"]["seasonal"]["p"]);
    }
    Ok(())
}

#[test]
fn series_of_every_calendar_keep_their_dates() -> Result<(), Error> {
    let friday = Period::on_day(2021, 1, 1)?;
    let mut session = session();
    let cases = [
        (Period::new(2020, 4, 4)?, 4, "2021Q2"),
        (Period::new(2020, 365, 365)?, 365, "2021:2"),
        (friday, 7, "2021-01-03"),
        (friday, 6, "2021-01-04"),
        (friday, 5, "2021-01-05"),
        (friday, 52, "2021-01-15"),
    ];
    for (start, frequency, end) in cases {
        session.bind("y", Series::starting("y", start, frequency, &[1.0, f64::NAN, 3.0])?)?;
        assert_eq!(text_of(&session.evaluate("end(y)")?), end);
        let Contents::Series(back) = session.evaluate("2 * y")?.contents()? else { panic!() };
        assert_eq!((back.start().to_string(), back.frequency()), (start.to_string(), frequency));
    }
    let fiscal = Series::new("y", 12, (2020, 5), &[1.0])?.with_year_starting_in(4)?;
    assert_eq!((fiscal.start().year_starts(), fiscal.start().season()), (4, 5));
    session.bind("y", fiscal)?;
    assert_eq!(text_of(&session.evaluate("season(start(y))")?), "2");
    Ok(())
}

#[test]
fn models_lists_and_records_pass_between_sessions() -> Result<(), Error> {
    let model = session().evaluate("par log(dataset(\"uk_gas\").gas) order 1")?;
    let mut other = session();
    other.bind("m", model)?;
    other.bind("xs", Value::list([Value::from(1), Value::from(2.5)])?)?;
    other.bind("r", Value::record([("n".into(), 3.into())])?)?;
    assert_eq!(text_of(&other.evaluate("len((forecast m horizon r.n).mean) + sum(xs)")?), "6.5");
    assert_eq!(other.type_of("xs")?, "List<Number>");
    assert!(Value::list([Value::from(1), Value::from("a")]).is_err());
    assert!(other.bind("let", 1).is_err());
    Ok(())
}

#[test]
fn a_failure_has_a_kind_a_line_and_a_hint_and_is_undone() -> Result<(), Error> {
    let mut session = session();
    session.run("let n = 1;", |_| {})?;
    let cases = [
        ("n = 2;\nforcast n;", ErrorKind::Script, "forecast"),
        ("n = 2;\ndataset(\"uk_gaz\");", ErrorKind::Data, "uk_gas"),
        ("n = 2;\nload \"-\";", ErrorKind::Data, "a file's name"),
        ("n = 2;\nfn f(k: Int) -> Int { f(k) } f(1);", ErrorKind::Limit, "stops calling"),
    ];
    for (source, kind, hint) in cases {
        let error = session.evaluate(source).unwrap_err();
        assert_eq!((error.kind(), error.line()), (kind, Some(2)), "{source}");
        assert!(error.hint().unwrap().contains(hint) && error.report().contains(hint));
    }
    assert_eq!(text_of(&session.evaluate("n")?), "1");
    session.clear()?;
    assert!(session.variables().is_empty());
    Ok(())
}

#[test]
fn an_interrupt_stops_one_run_only() -> Result<(), Error> {
    let mut session = session();
    let interrupter = session.interrupter();
    let endless = "let n = 1; print n; replicate 1000000 { len([0 for i in 1..1000000]) };";
    let outcome = session.run(endless, |_| {
        let interrupter = interrupter.clone();
        std::thread::spawn(move || {
            std::thread::sleep(Duration::from_millis(20));
            interrupter.interrupt();
        });
    });
    assert_eq!(outcome.unwrap_err().kind(), ErrorKind::Interrupted);
    assert!(session.variables().is_empty());
    assert_eq!(text_of(&session.evaluate("1 + 1")?), "2");
    Ok(())
}

#[test]
fn warnings_and_plots_are_handed_over_and_no_file_is_written() -> Result<(), Error> {
    let folder = tempfile::tempdir().unwrap();
    let mut settings = Settings::default();
    (settings.output_folder, settings.embeds_plots) = (folder.path().into(), true);
    let mut session = Session::new(settings)?;
    let mut outputs = Vec::new();
    session.set_input(b"date,y\n2020Q1,1\n2020Q2,3\n2020Q3,2\n".into());
    session.run("plot load(\"-\").y[2019Q1..];", |output| outputs.push(output))?;
    let [Output::Warning(warning), Output::Value(plot)] = &outputs[..] else {
        panic!("{outputs:?}")
    };
    assert!(warning.contains("outside the sample"));
    assert!(plot.report()?.plot().unwrap().contains("<svg") && !text_of(plot).contains("wrote"));
    assert_eq!(folder.path().read_dir().unwrap().count(), 0);
    Ok(())
}

#[test]
fn deep_source_is_safe_on_a_thread_with_a_small_stack() {
    let deep = format!("{}1", "1 + ".repeat(390));
    let work = move || text_of(&session().evaluate(&deep).unwrap());
    let thread = std::thread::Builder::new().stack_size(128 << 10).spawn(work).unwrap();
    assert_eq!(thread.join().unwrap(), "391");
}

#[test]
fn code_is_completed_and_described_without_running_it() {
    let mut session = session();
    session.run("let d = panel(rename(dataset(\"uk_gas\").gas, \"heat\"));", |_| {}).unwrap();
    assert_eq!(session.complete("log(d.", ")").words, ["heat"]);
    let before = "let größe = dataset(\"uk_gas\").gas;\r\npar grö";
    let completions = session.complete(before, " order 1;");
    assert_eq!((&before[completions.start..], completions.words), ("grö", vec!["größe".into()]));
    assert_eq!(session.describe(before, "ße;").unwrap().text().trim(), "größe: Series");
    assert!(Session::is_unfinished("if true {") && !Session::is_unfinished("1 +* 2"));
}
