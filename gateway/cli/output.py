"""Printing JSON, for the commands that offer it."""

import json

import click

json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON, for a script.")


def echo_json(value: object) -> None:
    click.echo(json.dumps(value, indent=2))
