//! The interactive session.

mod completion;
mod editor;
mod highlight;
mod transcript;

use std::cell::RefCell;
use std::path::Path;
use std::rc::Rc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::base::error::{Error, Result, bail};
use crate::base::limits;
use crate::base::words::suggestion;

use crate::render::document::{Cell, Document, Table};
use crate::session::console::{Console, Status, tell};
use crate::session::{Input, Session};

use crate::help;
use editor::{Line, Lines};

const COMMANDS: [(&str, &str, &str); 6] = [
    (":help", "[NAME]", "list the commands, or explain one"),
    (":vars", "", "list your variables and functions"),
    (":type", "EXPR", "show the type of an expression without running it"),
    (":load", "FILE", "run a script and keep what it defines"),
    (":save", "FILE", "write all that has succeeded as a script"),
    (":quit", "", "leave; so does Ctrl-D"),
];

struct Repl<'a> {
    /// Shared with the editor, which completes names from it.
    session: Rc<RefCell<Session>>,
    transcript: transcript::Transcript,
    console: &'a mut Console,
}

/// `earlier` has run already, and belongs at the start of a saved script.
pub fn run(
    session: Session,
    earlier: Vec<Input>,
    console: &mut Console,
    interrupt: &AtomicBool,
) -> Result<Status> {
    let session = Rc::new(RefCell::new(session));
    let mut lines = Lines::open(session.clone())?;
    if lines.is_interactive() {
        tell(&format!(
            "sezon {}. Type :help for help, Tab to complete, Ctrl-D to leave.\n",
            env!("CARGO_PKG_VERSION")
        ));
    }
    let mut repl = Repl { session, transcript: transcript::Transcript::new(earlier), console };
    let mut has_failed = false;
    let mut was_interrupted = false;
    while let Some(entry) = read_entry(&mut lines)? {
        if matches!(entry.trim(), ":quit" | ":q") {
            break;
        }
        if lines.is_interactive() {
            interrupt.store(false, Ordering::Relaxed);
        }
        repl.console.start_afresh();
        let status = repl
            .answer(entry.trim())
            .unwrap_or_else(|error| repl.console.error(&error, Status::Failed));
        if status == Status::Interrupted {
            was_interrupted = true;
            interrupt.store(false, Ordering::Relaxed);
        }
        has_failed |= status != Status::Success;
        if repl.console.is_closed {
            return Ok(Status::Success);
        }
    }
    if (was_interrupted || interrupt.load(Ordering::Relaxed)) && !lines.is_interactive() {
        return Ok(Status::Interrupted);
    }
    // A person has seen each error; a program that pipes input needs the status.
    Ok(if has_failed && !lines.is_interactive() { Status::Failed } else { Status::Success })
}

/// Reads lines until they make a whole input. `None` at the end of the input.
fn read_entry(lines: &mut Lines) -> Result<Option<String>> {
    let mut entry = String::new();
    loop {
        match lines.next(!entry.is_empty())? {
            Line::End if entry.is_empty() => return Ok(None),
            Line::End => break,
            Line::Cancelled => entry.clear(),
            // At a terminal, an empty line asks for what is wrong with the input so far.
            Line::Text(line)
                if line.trim().is_empty() && (entry.is_empty() || lines.is_interactive()) =>
            {
                break;
            }
            Line::Text(line) => {
                entry += &line;
                if entry.len() as u64 > limits::SCRIPT_BYTES {
                    bail!(
                        "this input is larger than the limit of {} MB",
                        limits::SCRIPT_BYTES >> 20
                    );
                }
                if entry.trim_start().starts_with(':') || !Session::is_unfinished(&entry) {
                    break;
                }
                entry.push('\n');
            }
        }
    }
    lines.remember(entry.trim_end());
    Ok(Some(entry))
}

impl Repl<'_> {
    fn answer(&mut self, entry: &str) -> Result<Status> {
        if !entry.starts_with(':') {
            return Ok(self.submit(Input::typed("<input>", entry)));
        }
        let (command, argument) = entry
            .split_once(char::is_whitespace)
            .map_or((entry, ""), |(command, rest)| (command, rest.trim()));
        let path = Path::new(argument.trim_end_matches(';').trim_matches('"'));
        let document = match (command, argument) {
            (":help", "") => help::page(self.session.borrow().checker(), "")?.then(commands()),
            (":help", name) => {
                help::page(self.session.borrow().checker(), name.trim_end_matches(';'))?
            }
            (":vars", _) => self.session.borrow().table_of_variables(),
            (":type" | ":load" | ":save", "") => {
                bail!("`{command}` needs something after it"; "`:help` shows what")
            }
            (":type", code) => match self.session.borrow().last_type(code) {
                Ok(ty) => Document::plain(ty.to_string()),
                Err(failure) => return Ok(self.console.failure(&failure)),
            },
            (":load", _) => {
                let input = Input::read(path)?;
                self.session.borrow().host.protect(path);
                return Ok(self.submit(input));
            }
            (":save", _) => {
                Document::plain(format!("wrote {}", self.transcript.save(path)?.display()))
            }
            _ => {
                let hint =
                    suggestion(command, "commands of the REPL", &COMMANDS.map(|(name, ..)| name));
                return Err(Error::new(format!("unknown command `{command}`")).hint(hint));
            }
        };
        self.console.show(&document).map(|()| Status::Success)
    }

    fn submit(&mut self, input: Input) -> Status {
        let outcome =
            self.session.borrow_mut().run_inputs(std::slice::from_ref(&input), |event, sources| {
                self.console.event(event, sources)
            });
        if let Err(failure) = outcome {
            return self.console.failure(&failure);
        }
        self.transcript.add(input);
        Status::Success
    }
}

fn commands() -> Document {
    let mut table = Table::default().captioned("In the REPL");
    for (name, argument, meaning) in COMMANDS {
        table.row(format!("{name} {argument}"), [Cell::text(meaning)]);
    }
    Document::default().table(table)
}
