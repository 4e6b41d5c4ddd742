"""Runs one call of PyPI's `python-authorizenet`, which refuses any element outside the schema."""

import json
import sys

import authorizenet as api
from xsdata.models.datatype import XmlDate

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


def profiles(number):
    """Make each call whose reply has elements of its own, so that all are held to the schema."""
    card = api.CreditCardType(card_number=number, expiration_date="2035-12")
    address = api.CustomerAddressType(first_name="Ada", zip="98004")
    paying = api.CustomerPaymentProfileType(
        bill_to=address, payment=api.PaymentType(credit_card=card), default_payment_profile=True
    )
    customer = api.CustomerProfileType(email="ada@example.test", payment_profiles=[paying])
    customers, cards = client.customer_profiles, client.customer_payment_profiles
    made = customers.create(
        api.CreateCustomerProfileRequest(profile=customer, validation_mode="testMode")
    )
    owner = {"customer_profile_id": made.customer_profile_id}
    ids = owner | {
        "customer_payment_profile_id": made.customer_payment_profile_id_list.numeric_string[0]
    }
    addresses = client.customer_shipping_addresses
    added = addresses.create(api.CreateCustomerShippingAddressRequest(**owner, address=address))
    addresses.get(
        api.GetCustomerShippingAddressRequest(
            **owner, customer_address_id=added.customer_address_id
        )
    )
    transaction = api.ProfileTransactionType(
        profile_trans_auth_capture=api.ProfileTransAuthCaptureType(amount="100", **ids)
    )
    first = customers.create_transaction(
        api.CreateCustomerProfileTransactionRequest(
            transaction=transaction, extra_options="x_allow_partial_auth=true"
        )
    )
    order = api.TransactionRequestType(
        transaction_type="authCaptureTransaction",
        amount="1",
        profile=api.CustomerProfilePaymentType(**owner),
    )
    second = client.transactions.create(api.CreateTransactionRequest(transaction_request=order))
    history = client.transactions.list_for_customer(
        api.GetTransactionListForCustomerRequest(**owner)
    )
    status_of(history.transactions.transaction[0])
    cards.get(api.GetCustomerPaymentProfileRequest(**ids, include_issuer_info=True))
    cards.validate(api.ValidateCustomerPaymentProfileRequest(**ids, validation_mode="testMode"))
    cards.list(
        api.GetCustomerPaymentProfileListRequest(
            search_type="cardsExpiringInMonth", month="2035-12"
        )
    )
    customers.get_ids(api.GetCustomerProfileIdsRequest())
    [found] = customers.get(api.GetCustomerProfileRequest(**owner)).profile.payment_profiles
    customers.delete(api.DeleteCustomerProfileRequest(**owner))
    codes = [first.direct_response[0], second.transaction_response.response_code]
    return {"mask": found.payment.credit_card.card_number, "codes": codes}


def subscribe():
    interval = api.PaymentScheduleType.Interval(length=1, unit="months")
    card = api.CreditCardType(card_number="4111111111111111", expiration_date="2035-12")
    terms = api.ArbsubscriptionType(
        payment_schedule=api.PaymentScheduleType(
            interval=interval, start_date=XmlDate(2030, 2, 1), total_occurrences=12
        ),
        amount="9",
        payment=api.PaymentType(credit_card=card),
        bill_to=api.NameAndAddressType(first_name="Ada", last_name="Tester"),
    )
    calls = client.subscriptions
    made = {
        "subscription_id": calls.create(
            api.ArbcreateSubscriptionRequest(subscription=terms)
        ).subscription_id
    }
    calls.update(
        api.ArbupdateSubscriptionRequest(
            **made, subscription=api.ArbsubscriptionType(name="Tea club")
        )
    )
    calls.list(api.ArbgetSubscriptionListRequest(search_type="subscriptionActive"))
    calls.cancel(api.ArbcancelSubscriptionRequest(**made))
    name = calls.get(api.ArbgetSubscriptionRequest(**made)).subscription.name
    return {
        "name": name,
        "status": calls.get_status(api.ArbgetSubscriptionStatusRequest(**made)).status.value,
    }


actions = {
    "profiles": profiles,
    "subscribe": subscribe,
    "pay": pay,
    "update": update,
    "reconcile": reconcile,
    "read": read_everything,
}
print(json.dumps(actions[action](*arguments)))
