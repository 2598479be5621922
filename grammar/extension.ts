// Starts `sezon lsp` for VS Code.

import { window, workspace } from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

let client: LanguageClient | undefined;

export async function activate(): Promise<void> {
  const settings = workspace.getConfiguration("sezon");
  const command = settings.get<string>("path", "sezon");
  const args = ["lsp", ...settings.get<string[]>("flags", [])];
  const documentSelector = ["file", "untitled"].map((scheme) => ({ scheme, language: "sezon" }));
  client = new LanguageClient("sezon", { command, args }, { documentSelector });
  try {
    await client.start();
  } catch {
    client = undefined;
    await window.showErrorMessage(`Cannot start "${command}". Install sezon, or set sezon.path to the program.`);
  }
}

export async function deactivate(): Promise<void> {
  await client?.stop();
}
