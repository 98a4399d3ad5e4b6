"""The entry point."""

import io
import sys

import click

from majorant import __version__
from majorant.cli.commands import (
    aging,
    current_status,
    hazard,
    mean,
    panel_count,
    regression,
    shape,
    uniformity,
    workflow,
)


@click.group(
    context_settings={
        "help_option_names": ["-h", "--help"],
        "show_default": True,
        "max_content_width": 100,
    }
)
@click.version_option(__version__)
def majorant() -> None:
    """Shape-constrained and nonparametric inference on your own data.

    FILE is CSV, TSV, a list of numbers, xlsx, xls or ods, perhaps gzipped; - is standard input.
    Each command's --help has an example.
    """


for command in (
    uniformity.uniformity,
    uniformity.trend,
    shape.shape,
    shape.fit,
    aging.aging,
    mean.mean,
    current_status.current_status,
    regression.regression,
    hazard.hazard,
    panel_count.panel_count,
    hazard.density,
    workflow.reproduce,
    workflow.new_study,
    workflow.replay,
    workflow.verify,
    workflow.compile_kernels,
    workflow.example,
):
    majorant.add_command(command)


def main(arguments: list[str] | None = None) -> int:
    """Run a command and return its exit status, which is 2 for bad input."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        status = majorant.main(arguments, "majorant", standalone_mode=False)
    except click.exceptions.NoArgsIsHelpError as error:
        error.show()
    except click.Abort:
        return 130
    except (click.ClickException, ValueError, OSError, MemoryError) as error:
        message = error.format_message() if isinstance(error, click.ClickException) else str(error)
        click.echo(f"majorant: {' '.join(message.split()) or 'out of memory'}", err=True)
    else:
        return status or 0
    return 2
