"""Runs one call of PyPI's `python-authorizenet`, which refuses any element outside the schema."""

import json
import sys

import authorizenet as api

url, login, key, action, *arguments = sys.argv[1:]
assert url.startswith("http://127.0.0.1:")
client = api.Client(login_id=login, transaction_key=key, base_url=url)


def pay(amount, number, group=None):
    card = api.CreditCardType(card_number=number, expiration_date="2035-12")
    partial = api.SettingType(setting_name="allowPartialAuth", setting_value="true")
    order = api.TransactionRequestType(
        transaction_type="authCaptureTransaction",
        amount=amount,
        payment=api.PaymentType(credit_card=card),
        split_tender_id=group,
        transaction_settings=api.ArrayOfSetting(setting=[partial]),
    )
    reply = client.transactions.create(api.CreateTransactionRequest(transaction_request=order))
    response = reply.transaction_response
    members = response.split_tender_payments.split_tender_payment if group else []
    return {
        "id": response.trans_id,
        "code": response.response_code,
        "group": response.split_tender_id,
        "members": [member.approved_amount for member in members],
    }


def update(group, status):
    request = api.UpdateSplitTenderGroupRequest(split_tender_id=group, split_tender_status=status)
    return client.transactions.update_split_tender_group(request).messages.message[0].code


def status_of(entry):
    request = api.GetTransactionDetailsRequest(trans_id=entry.trans_id)
    return client.transactions.get(request).transaction.transaction_status


def batches():
    request = api.GetSettledBatchListRequest(include_statistics=True)
    return client.batches.list_settled(request).batch_list.batch


def members(batch):
    request = api.GetTransactionListRequest(batch_id=batch.batch_id)
    return client.transactions.list(request).transactions.transaction


def reconcile():
    [batch] = batches()
    again = client.batches.get_statistics(api.GetBatchStatisticsRequest(batch_id=batch.batch_id))
    return {
        "charged": [str(each.charge_amount) for each in again.batch.statistics.statistic],
        "listed": {each.trans_id: str(each.settle_amount) for each in members(batch)},
        "statuses": [status_of(each) for each in members(batch)],
    }


def read_everything():
    unsettled = client.transactions.list_unsettled(api.GetUnsettledTransactionListRequest())
    settled = [entry for batch in batches() for entry in members(batch)]
    return [status_of(entry) for entry in (*unsettled.transactions.transaction, *settled)]


actions = {"pay": pay, "update": update, "reconcile": reconcile, "read": read_everything}
print(json.dumps(actions[action](*arguments)))
