"""Start-up: open and migrate the database and apply the config file, or say why that failed."""

from collections.abc import Callable
from datetime import datetime

from gateway.config import Config
from gateway.errors import Conflict, StartupError
from gateway.services import config_file
from gateway.services.gateway import Gateway
from gateway.services.hooks import VendorHooks
from gateway.store import migrations
from gateway.store.database import Database, cause_of
from gateway.store.sqlite import Sqlite


def open_gateway(
    config: Config, database: Database, hooks: VendorHooks, real_time: Callable[[], datetime]
) -> Gateway:
    configured = config_file.read(config.config_file, hooks) if config.config_file else []
    account = config_file.account_in_options(config)
    url = database.engine.url
    name = url.database if isinstance(database, Sqlite) else url.set("postgresql", query={})
    try:
        with database.writing(exclusive=True) as transaction:
            is_new = migrations.prepare(transaction.connection)
            if config.id_seed and (is_new or config.start_from):
                migrations.skip_ids(transaction.connection, config.id_seed)
            if is_new:
                config_file.create_demo_merchant(transaction, real_time(), hooks)
            for merchant in configured:
                config_file.apply(transaction, real_time(), hooks, merchant)
            if account:
                config_file.apply_account(transaction, real_time(), hooks, account)
    except Conflict as conflict:
        problem = f"{config.config_file}: {conflict}"
    except StartupError as error:
        problem = f"The database {name} {error}"
    except database.errors as error:
        problem = f"Cannot use the database {name}: {cause_of(error)}."
    else:
        logins = dict.fromkeys(each["login"] for each in (*configured, account) if each)
        return Gateway(config, database, hooks, real_time, tuple(logins))
    database.close()
    raise StartupError(problem)
