"""`tenderbox serve`, with two routes added to compare a sale with."""

import secrets
import sqlite3
import threading

from flask import request

from gateway import server
from gateway.app import create_app
from gateway.cli import main
from gateway.store import sqlite


def empty():
    request.get_data()
    return ""


def sql_alone(path):
    """The storage work of a sale, written by hand, with no parsing, rules, reply or log."""
    connection = sqlite3.connect(path, isolation_level=None, check_same_thread=False)
    sqlite.configure(connection)
    connection.executescript("""
        CREATE TABLE IF NOT EXISTS sales (id INTEGER PRIMARY KEY AUTOINCREMENT, key, details);
        CREATE TABLE IF NOT EXISTS journal (id INTEGER PRIMARY KEY AUTOINCREMENT, entry);
        CREATE INDEX IF NOT EXISTS sales_by_key ON sales (key);
    """)
    writers = threading.Lock()

    def view():
        key = secrets.token_hex(16)
        with writers:
            connection.execute("BEGIN IMMEDIATE")
            for _merchant_card_and_duplicate in range(3):
                connection.execute("SELECT * FROM sales WHERE key = ?", [key]).fetchall()
            connection.execute("INSERT INTO sales VALUES (NULL, ?, ?)", [key, "d" * 400])
            connection.execute("INSERT INTO journal VALUES (NULL, ?)", ["j" * 1600])
            connection.execute("COMMIT")
        return empty()

    return view


def create_app_with_baselines(config, **options):
    app = create_app(config, **options)
    app.add_url_rule("/empty", "empty", empty, methods=["POST"])
    app.add_url_rule("/sql", "sql", sql_alone(config.instance / "alone.db"), methods=["POST"])
    return app


if __name__ == "__main__":
    server.create_app = create_app_with_baselines
    main()
