import pytest
from sqlalchemy import bindparam, delete, select, update

from gateway.store.statements import Statement
from gateway.store.tables import merchants

ID, LOGIN = merchants.c.id, merchants.c.login


@pytest.mark.parametrize(
    "clause",
    [
        select(ID).where(ID.in_([1, 2])),
        select(ID).where(ID.not_in([1, 2])),
        select(ID).where(ID.in_(bindparam("ids"))),
        select(LOGIN).where(ID.in_(select(ID).where(LOGIN.in_(["a"])))),
        update(merchants).where(ID.in_([1])).values(login="a"),
        delete(merchants).where(ID.in_([])),
    ],
)
def test_a_statement_with_a_list_of_values_is_refused_when_it_is_built(clause):
    with pytest.raises(ValueError, match=r"in_\(\) a list.*Transaction\.query"):
        Statement(clause)


def test_a_statement_may_look_in_a_subquery(shop):
    wanted = select(ID).where(bindparam("login") == LOGIN)
    statement = Statement(select(LOGIN).where(ID.in_(wanted)))
    with shop.site.gateway.database.reading() as transaction:
        assert transaction.execute(statement, {"login": shop.login}) == [{"login": shop.login}]
