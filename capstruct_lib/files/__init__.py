"""Forecasts in from CSV, TSV and xlsx files; valuations out as live workbooks and as charts.

`capstruct_lib.files.upload` has the upload button for Jupyter.
"""

from .forecast_file import ForecastFile
from .plot import write_plot
from .reading import read_forecast
from .workbook import write_workbook

__all__ = ["ForecastFile", "read_forecast", "write_plot", "write_workbook"]
