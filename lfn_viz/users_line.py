"""Where in a user's own code an error arose."""

import linecache
from traceback import walk_tb


def users_line(error: BaseException) -> str:
    """For an error that the caller has caught from a function of the user's.

    It is the last line of that function's module that was running, and not one within a library.
    """
    (catcher, _), *calls = walk_tb(error.__traceback__)
    calls = [call for call in calls if call[0].f_globals is not catcher.f_globals]
    if not calls or calls[0][0].f_globals.get("__name__", "").startswith("lfn_viz."):
        return ""
    their_names = calls[0][0].f_globals
    frame, number = [call for call in calls if call[0].f_globals is their_names][-1]
    text = linecache.getline(frame.f_code.co_filename, number).strip()
    place = f"\nThat was on line {number} of your code, in {frame.f_code.co_name}"
    return f"{place}: {text}" if text else place
