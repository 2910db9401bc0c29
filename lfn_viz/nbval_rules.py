"""An editable install of 0.3.1 names this as its plugin, until it is installed again."""

from _lfn_viz_nbval import pytest_runtest_call  # noqa: F401
