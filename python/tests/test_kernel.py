"""The Jupyter kernel, through Jupyter's own clients."""

import subprocess
import sys

import jupyter_kernel_test
import nbformat
import pytest
from jupyter_client.manager import start_new_kernel
from nbclient import NotebookClient


@pytest.fixture(scope="module", autouse=True)
def installed_kernel(tmp_path_factory):
    prefix = tmp_path_factory.mktemp("jupyter")
    subprocess.run(
        [sys.executable, "-m", "sezon.kernel", "install", "--prefix", prefix], check=True
    )
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("JUPYTER_PATH", str(prefix / "share/jupyter"))
        patch.setenv("JUPYTER_RUNTIME_DIR", str(prefix / "runtime"))
        yield


class TestProtocol(jupyter_kernel_test.KernelTests):
    kernel_name = language_name = "sezon"
    file_extension = ".szn"
    code_hello_world = 'print "hello, world";'
    code_stderr = 'let y = dataset("uk_gas").gas[1900Q1..];'
    code_generate_error = 'fail("on purpose")'
    code_execute_result = [{"code": "6 * 7", "result": "42"}]
    code_display_data = [{"code": 'plot dataset("uk_gas").gas', "mime": "image/svg+xml"}]
    code_inspect_sample = "forecast"
    completion_samples = [{"text": "test periodic_i", "matches": {"periodic_integration"}}]
    complete_code_samples = ["1 + 1", "let x = 1;", ":help par"]
    incomplete_code_samples = ["for i in 1..3 {", "1 +"]


@pytest.fixture
def kernel():
    manager, client = start_new_kernel(kernel_name="sezon")
    yield manager, client
    client.stop_channels()
    manager.shutdown_kernel(now=True)


def run(client, code, on_output=lambda: None):
    """The status, and the text of each output."""
    texts = []

    def collect(message):
        content = message["content"]
        if text := content.get("data", {}).get("text/plain") or content.get("text"):
            texts.append(text.strip())
            on_output()

    reply = client.execute_interactive(code, output_hook=collect, timeout=60)
    return reply["content"]["status"], texts


def test_a_cell_that_fails_or_is_interrupted_is_undone(kernel):
    manager, client = kernel
    assert run(client, "let n = 1;") == ("ok", [])
    assert run(client, "n = 2; n; assert false;") == ("error", ["2"])
    endless = "n = 3; n; replicate 1000000 { len([0 for i in 1..1000000]) };"
    assert run(client, endless, manager.interrupt_kernel) == ("error", ["3"])
    assert run(client, "n") == ("ok", ["1"])
    assert run(client, ":type [n]") == ("ok", ["List<Int>"])


def test_completion_and_help_know_the_cell_and_the_cells_before_it(kernel):
    _, client = kernel
    run(client, 'let d = dataset("finland_money");')
    code = 'let m = par d.money title "🙂"; d.mo + 1'
    content = client.complete(code, len(code) - 4, reply=True, timeout=30)["content"]
    assert (content["matches"], code[content["cursor_start"] :]) == (["money"], "mo + 1")
    content = client.inspect(code, code.index("par") + 1, reply=True, timeout=30)["content"]
    assert "periodic autoregression" in content["data"]["text/plain"].lower()


@pytest.mark.parametrize("name", ["tour.ipynb", "pandas.ipynb"])
def test_an_example_notebook_shows_tables_and_plots_and_writes_no_file(project, name):
    folder = project / "examples"
    files, notebook = set(folder.iterdir()), nbformat.read(folder / name, as_version=4)
    NotebookClient(notebook, timeout=120, resources={"metadata": {"path": folder}}).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    shown = "".join(str(output.get("data")) for output in outputs)
    assert "<table>" in shown and "<svg" in shown
    assert set(folder.iterdir()) == files
