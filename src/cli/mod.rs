//! The `sezon` program.

mod arguments;
mod format;
mod progress;
mod report;

use std::ffi::OsString;
use std::io::{self, IsTerminal};
use std::path::Path;
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use clap::{CommandFactory, Parser};

use crate::base::budget::Budget;
use crate::base::error::{Error, Result, bail};
use crate::base::limits;
use crate::data::files;
use crate::data::read::ReadOptions;
use crate::natives;

use crate::session::console::{Console, Status, tell};
use crate::session::stdlib::Extent;
use crate::session::{Input, STACK_BYTES, Session, Settings, stdlib};
use crate::{help, lsp, plan, repl, syntax};
use arguments::{Command, CommandLine, Options, Script};
use progress::DelayedBar;

/// Runs the `sezon` program with this process's arguments, and gives its exit status.
/// `memory_in_use` tells the bytes that the process holds; `|| 0` does without the memory limit.
pub fn run_program(memory_in_use: fn() -> usize) -> ExitCode {
    ExitCode::from(run_program_with(std::env::args_os().collect(), memory_in_use))
}

/// The same with these arguments, of which the first is the program's name. It takes over Ctrl-C and may end
/// the process, so it must be all that the process does.
pub fn run_program_with(arguments: Vec<OsString>, memory_in_use: fn() -> usize) -> u8 {
    let CommandLine { command, script, mut options } = CommandLine::parse_from(arguments);
    options.memory_in_use = Some(memory_in_use);
    let mut console = Console::new(options.format);
    let outcome = stacker::grow(STACK_BYTES, || dispatch(command, script, &options, &mut console));
    console.finish();
    outcome.unwrap_or_else(|(error, status)| console.error(&error, status)) as u8
}

type Outcome<T = Status> = Result<T, (Error, Status)>;

fn refused<T>(result: Result<T>) -> Outcome<T> {
    result.map_err(|error| (error, Status::Refused))
}

fn failed<T>(result: Result<T>) -> Outcome<T> {
    result.map_err(|error| (error, Status::Failed))
}

fn dispatch(
    command: Option<Command>,
    bare: Script,
    options: &Options,
    console: &mut Console,
) -> Outcome {
    let interrupt = Arc::new(AtomicBool::new(false));
    let has_bare_script = bare.file.is_some() || bare.code.is_some();
    let command = match command {
        Some(_) if has_bare_script => {
            return refused(Err(
                Error::new("the script goes after the subcommand").hint("write `sezon check FILE`")
            ));
        }
        None if has_bare_script => Command::Run(bare),
        None => {
            let is_interactive = io::stdin().is_terminal();
            if !is_interactive {
                watch_interrupts(&interrupt, false);
            }
            let Start { mut session, bindings, data_scripts } =
                start(options, Extent::Whole, &interrupt, console)?;
            if is_interactive {
                watch_interrupts(&interrupt, true);
            }
            if let Err(failure) =
                session.run_inputs(&bindings, |event, sources| console.event(event, sources))
            {
                return Ok(console.failure(&failure));
            }
            return failed(repl::run(
                session,
                [data_scripts, bindings].concat(),
                console,
                &interrupt,
            ));
        }
        Some(command) => command,
    };
    let script = match &command {
        Command::Help { name } => {
            let page = refused(help::page(&failed(stdlib::checker())?, &name.join(" ")))?;
            return failed(console.show(&page)).map(|()| Status::Success);
        }
        Command::Fmt { files, check } => return format::run(files, *check, console),
        Command::Lsp { .. } => return serve_editor(options, &interrupt, console),
        Command::Completions { .. } | Command::Man => {
            let mut text = Vec::new();
            match command {
                Command::Completions { shell } => {
                    clap_complete::generate(shell, &mut CommandLine::command(), "sezon", &mut text)
                }
                _ => failed(
                    clap_mangen::Man::new(CommandLine::command())
                        .render(&mut text)
                        .map_err(Error::internal),
                )?,
            }
            return failed(console.write(text)).map(|()| Status::Success);
        }
        Command::Run(script)
        | Command::Check(script)
        | Command::Explain(script)
        | Command::Report(script) => script,
    };
    watch_interrupts(&interrupt, false);
    let input = refused(read(script))?;
    let Start { mut session, bindings: mut inputs, data_scripts } =
        start(options, Extent::WithoutStrategies, &interrupt, console)?;
    script.file.iter().for_each(|path| session.host.protect(path));
    let name = input.name.clone();
    inputs.push(input);
    failed(session.widen_library_for(&inputs))?;

    if let Command::Report(_) = command {
        return report::run(session, &inputs, &data_scripts, options.seed, console);
    }
    if let Command::Run(_) = command {
        let outcome = session.run_inputs(&inputs, |event, sources| console.event(event, sources));
        return Ok(outcome.map_or_else(|failure| console.failure(&failure), |()| Status::Success));
    }
    match (session.check_inputs(&inputs), command) {
        (Err(failure), _) => return Ok(console.failure(&failure)),
        (Ok((plan, checker)), Command::Explain(_)) => failed(
            console.write(crate::base::words::printable(&plan::explain(&plan, &checker.sources))),
        )?,
        (Ok(_), _) => tell(&format!("{name}: no errors\n")),
    }
    Ok(Status::Success)
}

/// The names that `--data` and `--let` bind are known in every script, and nothing is run.
fn serve_editor(options: &Options, interrupt: &Arc<AtomicBool>, console: &mut Console) -> Outcome {
    if options.data.iter().any(|path| path == Path::new("-")) {
        return refused(Err(
            Error::new("`--data -` would read the editor's messages").hint("give a file's name")
        ));
    }
    let Start { session, bindings, .. } = start(options, Extent::Whole, interrupt, console)?;
    match session.check_inputs(&bindings) {
        Ok((_, checker)) => {
            Ok(if failed(lsp::serve(checker))? { Status::Success } else { Status::Failed })
        }
        Err(failure) => Ok(console.failure(&failure)),
    }
}

fn read(script: &Script) -> Result<Input> {
    match (&script.code, &script.file) {
        (Some(code), _) => Ok(Input::typed("<code>", code)),
        (_, Some(path)) => read_file(path),
        (None, None) => {
            bail!("no script was given"; "give a file, `-` for standard input, or `-e 'CODE'`")
        }
    }
}

fn read_file(path: &Path) -> Result<Input> {
    if path != Path::new("-") {
        return Input::read(path);
    }
    let bytes =
        files::read_all(io::stdin(), limits::SCRIPT_BYTES, "standard input", &Budget::default())?;
    Ok(Input::typed("<stdin>", &files::script_text(bytes, "standard input")?))
}

struct Start {
    session: Session,
    /// Each `--let` as a statement, still to be checked and run.
    bindings: Vec<Input>,
    /// What `--data` has done, as statements that would do it again.
    data_scripts: Vec<Input>,
}

fn start(
    options: &Options,
    library: Extent,
    interrupt: &Arc<AtomicBool>,
    console: &mut Console,
) -> Outcome<Start> {
    let bindings =
        refused(options.bindings.iter().map(|binding| let_statement(binding)).collect())?;
    let settings = Settings {
        seed: options.seed,
        threads: options.threads.map(usize::from),
        output_folder: options.out.clone().unwrap_or_default(),

        memory_megabytes: options.memory,
        memory_in_use: options.memory_in_use.unwrap_or(|| 0),
        ..Settings::default()
    };
    let host = failed(settings.host(interrupt.clone(), Some(Box::new(DelayedBar::default()))))?;
    console.budget = host.engine.budget().clone();
    let mut session = failed(Session::with_host(host, library))?;
    let data_scripts =
        failed(options.data.iter().map(|path| bind_data(&mut session, path)).collect())?;
    Ok(Start { session, bindings, data_scripts })
}

fn let_statement(binding: &str) -> Result<Input> {
    match binding.split_once('=') {
        Some((name, value)) if crate::source::names::is_name(name.trim()) => {
            Ok(Input::typed("--let", &format!("let {} = {value}", name.trim())))
        }
        _ => {
            bail!(
                "`--let {binding}` is not of the form NAME=EXPR";
                "write, say, --let 'y=log(gnp)'"
            )
        }
    }
}

/// `--data` takes no options, so advice that names one also says where it goes.
fn with_way_to_options(advice: &str) -> String {
    match advice.contains('`') {
        true => format!(
            "{}. Options go with `load`, as in --let 'd=load \"FILE\" frequency 4'",
            advice.trim_end_matches('.')
        ),
        false => advice.into(),
    }
}

fn bind_data(session: &mut Session, path: &Path) -> Result<Input> {
    let options =
        ReadOptions { budget: session.host.engine.budget().clone(), ..Default::default() };
    let bytes = session.host.read(path, true)?;
    let (panel, warnings) =
        natives::load(path, &bytes, &options).map_err(|error| match error.hint.clone() {
            Some(hint) => error.hint(with_way_to_options(&hint)),
            None => error,
        })?;
    for warning in warnings {
        tell(&crate::base::words::printable(&format!(
            "warning: {}\n",
            with_way_to_options(&warning)
        )));
    }
    let mut columns = session.bind_columns(&panel)?;
    // A column called `data` must be taken out last.
    columns.sort_by_key(|(name, _)| name == "data");
    let lines = columns
        .iter()
        .map(|(name, column)| format!("\nlet {name} = data[{}];", syntax::quote(column)));
    let text = format!(
        "let data = load {};{}",
        syntax::quote(&path.to_string_lossy()),
        lines.collect::<String>()
    );
    Ok(Input::typed("--data", &text))
}

/// Ctrl-C asks the running statement to stop. Unless a person is at the REPL, the program ends even if
/// that statement cannot listen, as when it waits for input.
fn watch_interrupts(interrupt: &Arc<AtomicBool>, is_interactive: bool) {
    const TIME_TO_STOP: Duration = Duration::from_millis(500);
    let interrupt = interrupt.clone();
    // Without a handler Ctrl-C ends the program, which is a fair fallback.
    let _ = ctrlc::set_handler(move || {
        interrupt.store(true, Ordering::Relaxed);
        if !is_interactive {
            std::thread::sleep(TIME_TO_STOP);
        }
        // A piped REPL that has stopped its statement has lowered the flag, and goes on.
        if !is_interactive && interrupt.load(Ordering::Relaxed) {
            tell("interrupted\n");
            std::process::exit(Status::Interrupted as i32);
        }
    });
}
