//! `sezon report`: a script, its prose and its results as one HTML page.

use std::path::Path;

use super::{Outcome, failed};
use crate::render::document::Document;
use crate::render::html;
use crate::run::Event;
use crate::session::console::{Console, Status};
use crate::session::{Input, Session};

#[derive(Default)]
struct Page {
    body: String,
    /// The first heading of the prose.
    title: Option<String>,
    /// The bytes of the script that are on the page, and those that have begun to run.
    shown: usize,
    begun: usize,
}

/// The last of `inputs` is the script; `data` are the statements that stand for `--data`.
pub fn run(
    mut session: Session,
    inputs: &[Input],
    data: &[Input],
    seed: u64,
    console: &mut Console,
) -> Outcome {
    let script = &inputs[inputs.len() - 1];
    let bindings = &inputs[..inputs.len() - 1];
    let text = crate::source::diagnostics::as_lexed(&script.text);
    let mut page = Page::default();
    session.host.embeds_plots = true;
    let outcome = session.run_inputs(inputs, |event, sources| {
        match &event {
            Event::Begin(span) if sources.of(*span).name == script.name => {
                // A statement takes the comment on its last line with it.
                let end = span.end - sources.of(*span).base;
                let rest = text.get(end..).and_then(|rest| rest.lines().next()).unwrap_or("");
                let is_comment = rest
                    .trim_start_matches([';', ' ', '\t'])
                    .chars()
                    .next()
                    .is_none_or(|c| c == '#');
                page.begun = end + if is_comment { rest.len() } else { 0 };
            }
            Event::Begin(_) => {}
            Event::Show { value, .. } => {
                page.add(&text, &html::render(&value.document_within(&console.budget)?))
            }
            Event::Warning(warning) => {
                page.add(
                    &text,
                    &format!(
                        "<p class=\"warning\">Warning: {}</p>\n",
                        html::prose(&warning.error.message)
                    ),
                );
                return console.event(event, sources);
            }
        }
        Ok(())
    });
    if let Err(failure) = outcome {
        return Ok(console.failure(&failure));
    }
    page.begun = text.len();
    page.add(&text, "");

    let stem = if script.name.starts_with('<') {
        "report".into()
    } else {
        Path::new(&script.name).file_stem().unwrap_or_default().to_string_lossy()
    };
    let heading = if page.title.is_none() {
        format!("<h1>{}</h1>\n", html::escaped(&stem))
    } else {
        String::new()
    };
    let given: Vec<String> = data
        .iter()
        .chain(bindings)
        .map(|input| {
            format!(
                " Given: <code>{}</code>",
                html::escaped(input.text.lines().next().unwrap_or(""))
            )
        })
        .collect();
    let footer = format!(
        "<footer>Made by sezon {} with seed {seed}.{}</footer>\n",
        env!("CARGO_PKG_VERSION"),
        given.concat()
    );
    let whole =
        html::page(page.title.as_deref().unwrap_or(&stem), &[heading, page.body, footer].concat());
    let path = failed(session.host.write(&format!("{stem}.html"), &["html"], whole.as_bytes()))?;
    failed(console.show(&Document::plain(format!("wrote {}", path.display()))))
        .map(|()| Status::Success)
}

impl Page {
    /// Adds the script as far as it has run, and then `result`.
    fn add(&mut self, script: &str, result: &str) {
        let lines: Vec<&str> = script.get(self.shown..self.begun).unwrap_or("").lines().collect();
        self.shown = self.shown.max(self.begun);
        let is_prose = |line: &str| line.starts_with("##");
        for group in lines.chunk_by(|a, b| is_prose(a) == is_prose(b)) {
            if is_prose(group[0]) {
                self.add_prose(&group.iter().map(|line| line[2..].trim()).collect::<Vec<_>>());
            } else if group.iter().any(|line| !line.trim().is_empty()) {
                self.body += &format!(
                    "<pre class=\"script\">{}</pre>\n",
                    html::escaped(group.join("\n").trim_matches('\n'))
                );
            }
        }
        self.body += result;
    }

    /// A blank line ends a paragraph, and a line that begins with `#` is a heading.
    fn add_prose(&mut self, lines: &[&str]) {
        let is_text = |line: &str| !line.is_empty() && !line.starts_with('#');
        for group in
            lines.chunk_by(|a, b| is_text(a) && is_text(b)).filter(|group| !group[0].is_empty())
        {
            let text = group.join(" ");
            let (tag, text) = match text
                .strip_prefix('#')
                .map(|heading| heading.trim_start_matches(['#', ' ']))
            {
                Some(heading) if self.title.is_none() && self.body.is_empty() => {
                    ("h1", self.title.insert(heading.into()).as_str())
                }
                Some(heading) => ("h2", heading),
                None => ("p", text.as_str()),
            };
            self.body += &format!("<{tag}>{}</{tag}>\n", html::prose(text));
        }
    }
}
