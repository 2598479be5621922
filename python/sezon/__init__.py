"""Tests, models and forecasts for seasonal time series.

Every command of the sezon language is a function here, which takes and gives pandas objects:

    y = sezon.log(sezon.dataset("us_production")["production"])
    sezon.test_hegy(y, lags=4).seasonal.p
    sezon.forecast(y, horizon=8).median

`sezon.run` runs a whole script, and `sezon.configure` sets the seed and the threads.
"""

from typing import TYPE_CHECKING

from ._errors import DataError as DataError
from ._errors import Error as Error
from ._errors import LimitError as LimitError
from ._errors import NumericalError as NumericalError
from ._errors import ScriptError as ScriptError
from ._errors import SezonWarning as SezonWarning
from ._native import VERSION
from ._sessions import configure as configure

__version__ = VERSION

if TYPE_CHECKING:
    from ._commands import *  # noqa: F403
    from ._results import ByMember as ByMember
    from ._results import Record as Record
    from ._results import Result as Result
    from ._scripts import Run as Run
    from ._scripts import run as run
else:
    # The rest needs pandas, which would add a third of a second to each start of the program.
    def __getattr__(name: str) -> object:
        if name == "__all__":
            import builtins

            # `from sezon import *` leaves Python's own `sum`, `len` and the like alone.
            return [one for one in __dir__() if one[0] != "_" and not hasattr(builtins, one)]
        if not name.startswith("_") and name != "kernel":
            from ._library import public_names

            globals().update(public_names())
        if name not in globals():
            raise AttributeError(f"module 'sezon' has no attribute '{name}'")
        return globals()[name]

    def __dir__() -> list[str]:
        __getattr__("run")
        return sorted(name for name in globals() if name not in ("TYPE_CHECKING", "VERSION"))
