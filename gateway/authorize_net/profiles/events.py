"""The webhook events of profiles."""

from gateway.authorize_net.profiles.records import Customer, PaymentProfile
from gateway.authorize_net.profiles.repositories import PaymentProfiles
from gateway.authorize_net.webhooks.notifications import prepare, without_blanks
from gateway.authorize_net.webhooks.records import Event
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.fields import JsonObject


def of_customer(work: UnitOfWork, event: Event, customer: Customer) -> None:
    def payload() -> JsonObject:
        entity: JsonObject = {"entityName": "customerProfile", "id": str(customer.public_id)}
        if event is Event.CUSTOMER_DELETED:
            return entity
        return {
            "paymentProfiles": [
                without_blanks({"customerType": each.customer_type, "id": str(each.public_id)})
                for each in work.open(PaymentProfiles).of(customer)
            ],
            "merchantCustomerId": customer.merchant_customer_id,
            "description": customer.description,
            **entity,
        }

    prepare(work, event, payload)


def of_payment_profile(
    work: UnitOfWork, event: Event, customer: Customer, paying: PaymentProfile
) -> None:
    payload: JsonObject = {
        "customerProfileId": customer.public_id,
        "customerType": None if event is Event.PAYMENT_PROFILE_DELETED else paying.customer_type,
        "entityName": "customerPaymentProfile",
        "id": str(paying.public_id),
    }
    prepare(work, event, lambda: payload)
