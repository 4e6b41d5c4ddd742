"""Random traffic, checked after every step against a model that shares no code with the gateway.

The model keeps its own balances by adding and subtracting as the rules say, predicts each reply's
code, and knows each payment's status.
"""

import csv
import re
from dataclasses import dataclass, field
from decimal import Decimal
from urllib.parse import urlencode

from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)

from tests.support.console import Console
from tests.support.profile_shop import ProfileShop
from tests.support.shop import BANK, HOUR, VISA

LIVE = ("held", "authorized", "captured", "settled", "settlement_error")
CLOSED = (
    "settled",
    "settlement_error",
    "returned",
)  # Its batch has closed, so it cannot be voided.
ECHECK = "eCheck"  # This stands in for a card number.
amounts = st.sampled_from([60, 30, 10, 5, 1])
picks = st.integers(0, 99)


@dataclass
class Entry:
    id: str
    kind: str
    status: str
    amount: int
    card: str
    born: int
    group: "Group | None" = None
    original: "Entry | None" = None
    issuer_hold: int = 0
    due: int | None = None  # The issuer's hold ends at this hour, or the bank returns it.
    authorized: int = field(init=False)  # `amount` falls with a capture for less, and this stays.

    def __post_init__(self):
        self.authorized = self.amount


@dataclass(eq=False)
class Group:
    id: str
    total: int
    status: str = "held"


class Shopping(RuleBasedStateMachine):
    def __init__(self, site):
        super().__init__()
        self.shop = site.new_shop(duplicate_window=0, refund_window_days=3650)
        self.api, self.console = ProfileShop(self.shop), Console(site, self.shop.login)
        self.hour = 10  # On the merchant's wall clock. Phoenix has no daylight saving.
        self.shop.configure(time_zone="America/Phoenix", cutoff_time="17:00")
        self.entries, self.groups, self.failures = [], [], []

    @initialize(
        funds=st.lists(st.sampled_from([3, 12, 40]), min_size=3, max_size=3),
        hold_days=st.sampled_from([1, 0, 20]),
        decision=st.sampled_from(["approve", "decline", None]),
    )
    def issue_cards_and_open_an_order(self, funds, hold_days, decision):
        self.shop.configure(issuer_hold_days=hold_days, enhanced_ccv_filter=bool(decision))
        self.hold_hours, self.review_decision = 24 * hold_days, decision
        self.balances = {self.shop.card(each)["number"]: each for each in funds}
        self.funded = sum(funds)
        self.profiles = {number: self.api.store(number) for number in (VISA, *self.balances)}
        self.pays_from_profiles = False
        self.charge(self.number(0), 60, False, 1, None, False)

    @rule()
    def change_between_posted_and_stored_cards(self):
        self.pays_from_profiles = not self.pays_from_profiles

    def pick(self, among, index):
        return among[-1 - index % len(among)]

    def number(self, index):
        return self.pick([VISA, *self.balances], index)

    def members(self, group, *statuses):
        return [each for each in self.entries if each.group is group and each.status in statuses]

    def give_back(self, entry, amount):
        if entry.card in self.balances:
            self.balances[entry.card] += amount

    def reverse(self, entry, amount):
        if self.hold_hours and entry.card in self.balances:
            entry.issuer_hold, entry.due = amount, self.hour + self.hold_hours
        else:
            self.give_back(entry, amount)

    def end(self, entry, status):
        entry.status = status
        if entry.kind != "CREDIT":
            (self.reverse if status == "voided" else self.give_back)(entry, entry.amount)
        if entry.group and not self.members(entry.group, *LIVE, "returned"):
            entry.group.status = "voided"

    def expect(self, code, send):
        """Whatever is not an approval or a decline must leave every payment as it was."""
        before = self.shop.items("/transactions?limit=1000")
        reply = send()
        assert reply.code == code
        if code not in ("1/1", "4/295", "4/253", "2/2", "2/65"):
            assert self.shop.items("/transactions?limit=1000") == before
        return reply

    @rule(card=picks, amount=amounts, only=st.booleans(), partial=st.sampled_from([1, 1, 0]))
    def start_an_order(self, card, amount, only, partial):
        self.charge(self.number(card), amount, only, partial, None, False)

    @precondition(lambda self: self.groups)
    @rule(group=picks, card=picks, amount=amounts, only=st.booleans(), mismatch=st.booleans())
    def pay_towards_an_order(self, group, card, amount, only, mismatch):
        self.charge(self.number(card), amount, only, 1, self.pick(self.groups, group), mismatch)

    @precondition(lambda self: any(group.status == "held" for group in self.groups))
    @rule(index=picks, only=st.booleans(), off_by=st.sampled_from([0, 0, -1, 1]))
    def pay_what_is_due(self, index, only, off_by):
        group = self.pick([group for group in self.groups if group.status == "held"], index)
        due = group.total - sum(each.amount for each in self.members(group, "held"))
        self.charge(VISA, max(due + off_by, 1), only, 0, group, False)

    @rule(card=picks, amount=amounts)
    def mistype_the_card_code(self, card, amount):
        self.charge(self.number(card), amount, False, 1, None, True)

    @rule(amount=amounts, group=picks)
    def pay_by_echeck(self, amount, group):
        self.charge(ECHECK, amount, False, 0, self.pick([None, *self.groups], group), False)

    def charge(self, number, amount, only, partial, group, mismatch):
        kind = "AUTH_ONLY" if only else "AUTH_CAPTURE"
        approved = min(amount, self.balances.get(number, amount))
        decision = mismatch and self.review_decision
        if group and group.status != "held":
            code = "3/298"
        elif approved == 0 or (approved < amount and (decision or not partial)):
            code = "2/2"
        elif decision:
            code = "4/253"
        else:
            code = "2/65" if mismatch else "4/295" if approved < amount else "1/1"
        fields = {"card_code": 901 if mismatch else None, "split_tender_id": group and group.id}
        fields |= {"allow_partial_auth": partial}
        reply = self.expect(code, lambda: self.send_charge(kind, number, amount, fields))
        if code == "4/253":
            self.shop.control("POST", f"/transactions/{reply.id}/review", {"decision": decision})
        if code.startswith("2") or (code, decision) == ("4/253", "decline"):
            self.entries.append(
                entry := Entry(reply.id, kind, "declined", amount, number, self.hour)
            )
            if code != "2/2":
                self.give_back(entry, -approved)
                self.reverse(entry, approved)
        elif code != "3/298":
            if code == "4/295" and not group:
                self.groups.append(group := Group(reply.split_id, amount))
            entry = Entry(reply.id, kind, "held", approved, number, self.hour, group)
            self.entries.append(entry)
            self.give_back(entry, -approved)
            held = self.members(group, "held")
            if not group or sum(each.amount for each in held) >= group.total:
                for each in held:
                    each.status = "authorized" if each.kind == "AUTH_ONLY" else "captured"
                if group:
                    group.status = "completed"

    def send_charge(self, kind, number, amount, fields):
        if number == ECHECK:
            return self.shop.sale(amount, **BANK | fields)
        if not self.pays_from_profiles:
            return self.shop.sale(amount, type=kind, card_num=number, **fields)
        options = urlencode({f"x_{name}": value for name, value in fields.items() if value})
        element = "AuthOnly" if kind == "AUTH_ONLY" else "AuthCapture"
        return self.api.charge(self.profiles[number], amount, options, element).direct

    @precondition(lambda self: self.entries)
    @rule(index=picks, amount=amounts)
    def capture(self, index, amount):
        entry = self.pick(self.entries, index)
        code = "1/311" if entry.status in ("captured", *CLOSED) else "3/16"
        if entry.kind == "CREDIT":
            code = "3/16"
        elif entry.status == "authorized":
            code = "1/1" if amount <= entry.amount else "3/47"
        self.expect(code, lambda: self.shop.capture(entry.id, amount=amount))
        if code == "1/1":
            self.give_back(entry, entry.amount - amount)
            entry.status, entry.amount = "captured", amount

    @precondition(lambda self: self.entries)
    @rule(index=picks)
    def void(self, index):
        entry = self.pick(self.entries, index)
        code = (
            "1/1" if entry.status in LIVE[:3] else "1/310" if entry.status == "voided" else "3/16"
        )
        self.expect(code, lambda: self.shop.void(entry.id))
        if code == "1/1":
            self.end(entry, "voided")

    @precondition(lambda self: self.entries)
    @rule(index=picks, amount=amounts)
    def refund_anything(self, index, amount):
        self.refund(self.pick(self.entries, index), amount)

    @precondition(lambda self: any(each.status == "settled" for each in self.entries))
    @rule(index=picks, parts=st.lists(st.sampled_from([1, 2, 3]), min_size=2, max_size=4))
    def refund_a_settled_payment_in_parts(self, index, parts):
        entry = self.pick([each for each in self.entries if each.status == "settled"], index)
        for part in parts:
            self.refund(entry, max(entry.amount // part, 1))

    def refund(self, entry, amount):
        refunded = sum(e.amount for e in self.entries if e.original is entry and e.status in LIVE)
        code = "3/54"
        if entry.status == "settled" and entry.kind != "CREDIT":
            code = "1/1" if refunded + amount <= entry.amount else "3/55"
        is_unsettled = entry.status not in (*CLOSED, "returned_item")
        if entry.card == ECHECK and entry.kind != "CREDIT" and is_unsettled:
            code = "3/16"
        paid_by = BANK if entry.card == ECHECK else {"card_num": entry.card}
        reply = self.expect(code, lambda: self.shop.refund(entry.id, amount, **paid_by))
        if code == "1/1":
            credit = Entry(reply.id, "CREDIT", "captured", amount, entry.card, self.hour)
            credit.original = entry
            self.entries.append(credit)

    @precondition(lambda self: self.groups)
    @rule(index=picks)
    def capture_group(self, index):
        group = self.pick(self.groups, index)
        waiting = self.members(group, "held", "authorized")
        code = "3/16" if group.status == "voided" else "1/1" if waiting else "1/311"
        self.expect(code, lambda: self.shop.capture(split_tender_id=group.id))
        for each in waiting:
            each.status, group.status = "captured", "completed"

    @precondition(lambda self: self.groups)
    @rule(index=picks)
    def void_group(self, index):
        group = self.pick(self.groups, index)
        settled = self.members(group, *CLOSED)
        code = "1/310" if group.status == "voided" else "3/16" if settled else "1/1"
        self.expect(code, lambda: self.shop.void(split_tender_id=group.id))
        if code == "1/1":
            for each in self.members(group, *LIVE):
                self.end(each, "voided")

    @rule()
    def settle_now(self):
        self.shop.settle()
        self.settle()

    def settle(self):
        for each in self.entries:
            if each.status == "captured":
                each.status = "settled"
                self.give_back(each, each.amount if each.kind == "CREDIT" else 0)

    @precondition(lambda self: any(each.status == "captured" for each in self.entries))
    @rule()
    def fail_a_settlement(self):
        stuck = [each for each in self.entries if each.status == "captured"]
        self.failures.append((self.shop.fail_settlement(), stuck, self.hour))
        for each in stuck:
            each.status = "settlement_error"

    @precondition(lambda self: self.failures)
    @rule()
    def reset_a_failed_settlement(self):
        batches, stuck, hour = self.failures.pop()
        is_in_time = self.hour - hour <= 720
        for batch in batches:
            answer = self.shop.call("POST", f"/batches/{batch['id']}/reset")
            assert answer.status == (200 if is_in_time else 409)
        for each in stuck if is_in_time else ():
            each.status = "captured"

    @precondition(lambda self: any(each.card == ECHECK for each in self.entries))
    @rule(index=picks, days=st.sampled_from([0, 1]), settles_first=st.booleans())
    def return_an_echeck(self, index, days, settles_first):
        if settles_first:
            self.settle_now()
        entry = self.pick([each for each in self.entries if each.card == ECHECK], index)
        body = {"code": "R01", "after_days": days}
        answer = self.shop.call("POST", f"/transactions/{entry.id}/return", body)
        assert answer.status == (200 if entry.status == "settled" and not entry.due else 409)
        if answer.status == 200:
            entry.due = self.hour + 24 * days
            self.end_holds_and_return_echecks()

    def end_holds_and_return_echecks(self):
        for each in [each for each in self.entries if each.due and each.due <= self.hour]:
            self.give_back(each, each.issuer_hold)
            each.issuer_hold, each.due = 0, None
            if each.card == ECHECK:
                each.status, item = "returned", self.shop.transaction(each.id)["returned_item_id"]
                self.entries.append(
                    Entry(item, each.kind, "returned_item", each.amount, ECHECK, self.hour)
                )
        self.entries.sort(key=lambda each: each.id)

    @rule(hours=st.sampled_from([5, 24, 360, 720]))
    def let_time_pass(self, hours):
        self.shop.advance(hours * HOUR)
        if (self.hour + hours - 16) // 24 > (self.hour - 16) // 24:
            self.settle()
        self.hour += hours
        self.end_holds_and_return_echecks()
        for each in self.entries:
            if each.status in ("held", "authorized") and self.hour - each.born >= 720:
                for lapsed in self.members(each.group, "held") if each.status == "held" else [each]:
                    self.end(lapsed, "expired")

    def download(self, extension, dialect):
        lines = self.console.open(f"download.{extension}").html.splitlines()
        return {row["Transaction ID"]: row for row in csv.DictReader(lines, dialect=dialect)}

    def listed_by_xml(self):
        pages = [self.api.call("getUnsettledTransactionList")]
        for batch in self.shop.items("/batches"):
            pages.append(self.api.call("getTransactionList", batchId=batch["id"]))
        return {each["transId"]: each for page in pages for each in page.get("transactions", ())}

    def teardown(self):
        """Every report shows each transaction's amounts as the model has them."""
        expanded, tabbed = self.download("csv", "excel"), self.download("txt", "excel-tab")
        listed = self.listed_by_xml()
        for entry in self.entries:
            xml, control = self.api.details(entry.id), self.shop.transaction(entry.id)
            row, page = expanded[entry.id], self.console.open(f"transactions/{entry.id}").html
            facts = dict(re.findall(r"<dt>([\w ]+)</dt><dd>([\d.]+)</dd>", page))
            figure = re.search(r'class="figure">-?([\d.]+)', page)[1]
            amounts = [control["amount"], row["Total Amount"], figure]
            assert {*amounts, tabbed[entry.id]["Total Amount"]} == {f"{entry.amount}.00"}
            authorized = [xml["authAmount"], row["Authorization Amount"]]
            authorized += [] if entry.status == "declined" else [control["authorized"]]
            assert {*authorized, facts["Authorization Amount"]} == {f"{entry.authorized}.00"}
            settling = [xml["settleAmount"], listed.get(entry.id, xml)["settleAmount"]]
            settling += [row["Settlement Amount"], facts["Settlement Amount"]]
            expected = entry.amount if entry.status in (*LIVE, "returned", "returned_item") else 0
            assert {*settling, control["settlement_amount"]} == {f"{expected}.00"}

    @invariant()
    def the_ledger_agrees_with_the_model_and_with_itself(self):
        payments = self.shop.items("/transactions?limit=1000")[::-1]
        groups = {each["id"]: each["status"] for each in self.shop.items("/split-tenders")}
        cards = {each["number"]: Decimal(each["balance"]) for each in self.shop.items("/cards")}
        assert [(each["id"], each["status"], Decimal(each["amount"])) for each in payments] == (
            [(each.id, each.status, each.amount) for each in self.entries]
        )
        assert groups == {group.id: group.status for group in self.groups}
        assert cards == self.balances

        def total(statuses, keep):
            return sum(
                Decimal(p["amount"]) for p in payments if p["status"] in statuses and keep(p)
            )

        spent = total(LIVE, lambda p: p["card_id"] and p["kind"] != "refund")
        returned = total(["settled"], lambda p: p["card_id"] and p["kind"] == "refund")
        held = sum(Decimal(each["issuer_hold"]) for each in payments)
        assert sum(cards.values()) + spent + held - returned == self.funded
        for charge in payments:
            refunds = total(LIVE, lambda p, charge=charge: p["original_id"] == charge["id"])
            assert refunds <= Decimal(charge["captured"])
            if groups.get(charge["split_tender_id"]) == "held":
                assert charge["status"] in ("held", "voided")


def test_money_is_conserved_and_every_reply_is_as_the_model_predicts(site, database):
    examples = 35 if database == "sqlite" else 8  # The rules are the same, and the queries few.
    run_state_machine_as_test(
        lambda: Shopping(site), settings=settings(max_examples=examples, stateful_step_count=35)
    )
