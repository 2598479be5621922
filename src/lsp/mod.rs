//! `sezon lsp`: the language server, on standard input and output. It never runs a script.

mod answers;
mod documents;
mod locations;
mod positions;

use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use serde_json::{Value as Json, json};

use crate::base::error::{Error, Result};
use crate::check::Checker;
use documents::Documents;

/// The protocol's number for sending the whole text with each change.
const WHOLE_TEXT: u8 = 1;

/// `checker` holds what is declared before any script begins. Tells whether the editor asked for the end.
pub fn serve(checker: Checker) -> Result<bool> {
    let (connection, threads) = Connection::stdio();
    let was_shut_down = converse(&connection, Documents::new(checker))?;
    drop(connection);
    threads.join().map_err(broken)?;
    Ok(was_shut_down)
}

fn broken(error: impl std::fmt::Display) -> Error {
    Error::new(format!("the conversation with the editor broke off: {error}"))
        .hint("`sezon lsp` is for an editor to start; docs/editors.md tells how")
}

fn converse(connection: &Connection, mut documents: Documents) -> Result<bool> {
    let (id, _) = connection.initialize_start().map_err(broken)?;
    connection.initialize_finish(id, introduction()).map_err(broken)?;
    let send = |message: Message| connection.sender.send(message).map_err(broken);
    let mut was_shut_down = false;
    for message in &connection.receiver {
        match message {
            Message::Request(request) if request.method == "shutdown" => {
                was_shut_down = true;
                send(Response::new_ok(request.id, Json::Null).into())?;
            }
            Message::Request(request) => send(respond(request, &documents).into())?,
            Message::Notification(Notification { method, .. }) if method == "exit" => break,
            Message::Notification(Notification { method, params }) => {
                for uri in take_note(&method, &params, &mut documents) {
                    let method = "textDocument/publishDiagnostics".into();
                    send(
                        Notification { method, params: answers::diagnostics(&uri, &documents) }
                            .into(),
                    )?;
                }
            }
            Message::Response(_) => {}
        }
    }
    Ok(was_shut_down)
}

fn introduction() -> Json {
    json!({
        "serverInfo": {"name": "sezon", "version": env!("CARGO_PKG_VERSION")},
        "capabilities": {
            "textDocumentSync": {"openClose": true, "change": WHOLE_TEXT},
            "completionProvider": {"triggerCharacters": [".", "\""]},
            "hoverProvider": true,
            "definitionProvider": true,
            "documentFormattingProvider": true,
        },
    })
}

fn respond(Request { id, method, params }: Request, documents: &Documents) -> Response {
    let answer = match method.as_str() {
        "textDocument/completion" => answers::completion,
        "textDocument/hover" => answers::hover,
        "textDocument/definition" => answers::definition,
        "textDocument/formatting" => answers::formatting,
        _ => {
            let message = format!("sezon does not answer `{method}`");
            return Response::new_err(id, ErrorCode::MethodNotFound as i32, message);
        }
    };
    let document = params["textDocument"]["uri"].as_str().and_then(|uri| documents.get(uri));
    Response::new_ok(id, document.and_then(|document| answer(document, &params)))
}

/// Gives the documents whose errors may have changed.
fn take_note(method: &str, params: &Json, documents: &mut Documents) -> Vec<String> {
    let document = &params["textDocument"];
    let Some(uri) = document["uri"].as_str() else { return Vec::new() };
    let text = match method {
        "textDocument/didOpen" => &document["text"],
        "textDocument/didChange" => params["contentChanges"]
            .as_array()
            .and_then(|all| all.last())
            .map_or(&Json::Null, |last| &last["text"]),
        "textDocument/didClose" => return documents.close(uri),
        _ => return Vec::new(),
    };
    text.as_str()
        .map(|text| documents.set(uri, text, document["version"].as_i64()))
        .unwrap_or_default()
}
