"""`sezon lsp`, driven by a real client."""

import os
import sysconfig
from pathlib import Path
from urllib.parse import unquote, urlparse

import pytest
import pytest_lsp
from lsprotocol import types
from pytest_lsp import ClientServerConfig, LanguageClient, client_capabilities

SERVER = [str(Path(sysconfig.get_path("scripts"), "sezon")), "lsp", "--let", "given=1"]


@pytest.fixture(autouse=True)
def own_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))


@pytest_lsp.fixture(config=ClientServerConfig(server_command=SERVER))
async def client(lsp_client: LanguageClient):
    capabilities = client_capabilities("visual-studio-code")
    await lsp_client.initialize_session(types.InitializeParams(capabilities=capabilities))
    yield
    await lsp_client.shutdown_session()


class Script:
    """An open document. Places in it are counted as an editor counts them."""

    def __init__(self, client, name="größe 1.szn"):
        self.client, self.uri, self.version = client, Path(name).absolute().as_uri(), 0
        self.document = types.TextDocumentIdentifier(self.uri)

    async def write(self, text):
        """Gives the marked text and the message of each error."""
        self.text, self.version = text, self.version + 1
        if self.version == 1:
            item = types.TextDocumentItem(self.uri, "sezon", 1, text)
            self.client.text_document_did_open(types.DidOpenTextDocumentParams(item))
        else:
            document = types.VersionedTextDocumentIdentifier(version=self.version, uri=self.uri)
            change = types.TextDocumentContentChangeWholeDocument(text)
            self.client.text_document_did_change(
                types.DidChangeTextDocumentParams(document, [change])
            )
        return await self.errors()

    async def errors(self):
        # Messages are answered in turn, so the errors have come once a request has its answer.
        await self.hover("")
        return [(self.within(one.range), one.message) for one in self.client.diagnostics[self.uri]]

    def within(self, place):
        line = self.text.splitlines()[place.start.line].encode("utf-16-le")
        return line[2 * place.start.character : 2 * place.end.character].decode("utf-16-le")

    def after(self, words):
        lines = self.text[: self.text.index(words) + len(words)].split("\n")
        position = types.Position(len(lines) - 1, len(lines[-1].encode("utf-16-le")) // 2)
        return {"text_document": self.document, "position": position}

    async def hover(self, words):
        return await self.client.text_document_hover_async(types.HoverParams(**self.after(words)))

    async def definition(self, words):
        request = types.DefinitionParams(**self.after(words))
        return await self.client.text_document_definition_async(request)

    async def completions(self, words):
        request = types.CompletionParams(**self.after(words))
        return (await self.client.text_document_completion_async(request)).items

    async def formatting(self):
        request = types.DocumentFormattingParams(self.document, types.FormattingOptions(4, True))
        return await self.client.text_document_formatting_async(request)


@pytest.mark.parametrize(("start", "line_end"), [("", "\n"), ("\ufeff", "\r\n")])
async def test_errors_are_marked_in_place_past_an_open_brace_and_emoji(client, start, line_end):
    script = Script(client)
    lines = ['print "🙂é"; print größe;', "for i in 1..3 {", "    print i;", 'forcast("𝛑");']
    errors = await script.write(start + line_end.join(lines))
    assert [marked for marked, _ in errors] == ["größe", "{", "forcast"]
    assert "did you mean `forecast`" in errors[2][1]
    assert await script.write("print given;") == []


async def test_completes_commands_options_choices_and_fields_in_unfinished_text(client):
    script = Script(client)
    await script.write(
        'let y = dataset("uk_gas").gas;\nlet m = par y criterion ;\nlet m = par y;\n'
        'if true {\n    print "🙂"; pia;\n    test hegy y la;\n    m.ph'
    )
    for words, expected in [
        ("criterion ", ["aic", "bic"]),
        ("pia", ["piar"]),
        ("y la", ["lags"]),
        ("m.ph", ["phi", "phi_se"]),
    ]:
        assert [item.label for item in await script.completions(words)] == expected
    (item,) = await script.completions("pia")
    assert script.within(item.text_edit.range) == "pia" and "periodic" in item.documentation.value


async def test_hover_gives_types_and_help_in_spite_of_errors(client):
    script = Script(client)
    await script.write('oops(;\nlet é = par dataset("uk_gas").gas order 2;\nprint "🙂"; é.aic + z')
    for words, marked, expected in [
        ("let é", "é", "é: Par"),
        ("= pa", "par", "periodic autoregression"),
        ("gas ord", "order", "order: Int | auto = auto"),
        (".ai", "aic", "Akaike"),
    ]:
        hover = await script.hover(words)
        assert script.within(hover.range) == marked
        assert expected.lower() in hover.contents.value.lower()


async def test_goes_to_a_variable_an_imported_function_and_the_library(client):
    Path("my tools.szn").write_text("\nfn twice(x: Int) { 2 * x }\n")
    script = Script(client)
    await script.write('import "my tools.szn";\nlet n = 1;\n"🙂"; let n = 2;\nsqrt(twice(n));')
    variable = await script.definition("twice(n")
    assert (variable.uri, variable.range.start) == (script.uri, types.Position(2, 10))
    for words, declaration in [("sqrt(tw", "fn twice("), ("sq", "fn sqrt(x: Number)")]:
        found = await script.definition(words)
        lines = Path(unquote(urlparse(found.uri).path)).read_text(encoding="utf-8").splitlines()
        assert lines[found.range.start.line].startswith(declaration)


async def test_an_import_is_checked_as_it_stands_in_the_editor(client):
    Path("tools.szn").write_text("let k = 1;")
    script, tools = Script(client), Script(client, "tools.szn")
    assert await script.write('import "tools.szn";\nk + 1;') == []
    await tools.write("let k = 1;\nnothing;")
    ((marked, message),) = await script.errors()
    assert marked == 'import "tools.szn";' and "tools.szn:2: unknown name" in message


async def test_formats_a_sound_script_and_runs_nothing(client):
    script = Script(client)
    await script.write('save   1+1 to "ran.json";\r\n')
    (edit,) = await script.formatting()
    assert edit.new_text == 'save 1 + 1 to "ran.json";\r\n'
    assert edit.range.end == types.Position(1, 0)
    await script.write("let x =  ;")
    assert await script.formatting() is None
    assert os.listdir() == []
