"""The `fieldlog` command."""

import io
import sys

import click

from fieldlog import __version__
from fieldlog.cli import contests, logs, operate, places, results, routes, sharing
from fieldlog.cli.output import warn
from fieldlog.model.errors import FieldlogError


class _Commands(click.Group):
    def invoke(self, context: click.Context) -> object:
        """An error is one sentence, never a traceback."""
        try:
            return super().invoke(context)
        except (click.exceptions.Exit, click.Abort, BrokenPipeError):
            raise
        except click.ClickException as error:
            warn(error.format_message())
            sys.exit(error.exit_code)
        except FieldlogError as error:
            warn(str(error))
        except Exception as error:
            from fieldlog.model.bugs import bug_file, record_bug

            record_bug(error)
            warn(f"An internal error ({type(error).__name__}) is recorded in {bug_file()}; please report it.")
        sys.exit(1)


@click.group(
    cls=_Commands, invoke_without_command=True, context_settings={"help_option_names": ["-h", "--help"]}
)
@click.version_option(__version__, prog_name="fieldlog")
@click.pass_context
def fieldlog(context: click.Context) -> None:
    """A contest logger for mobiles and rovers.

    With no command, it resumes the last log, or the first time shows a set-up screen.
    """
    if not context.invoked_subcommand:
        operate.resume()


for command in (
    *(operate.demo, operate.run, operate.doctor),
    *(logs.new, logs.edit, logs.import_, logs.recover, contests.contests),
    *(sharing.share, sharing.join),
    *(results.score, results.check, results.export),
    *(places.where, routes.route, places.counties),
):
    fieldlog.add_command(command)


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a name with an accent, on a console without one
    fieldlog(prog_name="fieldlog")
