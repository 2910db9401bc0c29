"""The player in the browser, and the widget that feeds it frames."""
