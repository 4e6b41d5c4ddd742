BEGIN TRANSACTION;
CREATE TABLE alembic_version (version_num VARCHAR(32) PRIMARY KEY);
INSERT INTO "alembic_version" VALUES('0007');
CREATE TABLE baselines (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	merchant_id BIGINT NOT NULL, 
	keys TEXT NOT NULL, 
	settings TEXT NOT NULL, 
	cards TEXT NOT NULL, 
	wallet_methods TEXT NOT NULL
);
INSERT INTO "baselines" VALUES(1,1,'{"transaction_key":"DemoTranKey12345","signature_key":"0123456789ABCDEF0123456789ABCDEF0123456789ABCDEF0123456789ABCDEF0123456789ABCDEF0123456789ABCDEF0123456789ABCDEF0123456789ABCDEF","md5_secret":"demo-md5"}','{}','[{"digest":"5ba10cb94ad4f81abbed0d9cd2225462","brand":"visa","last_four":"3000","number":"4000000000063000","balance":3000},{"digest":"613dcf35975fbcc97ab86aafde34deb6","brand":"mastercard","last_four":"0100","number":"5100000000070100","balance":10000},{"digest":"306b3c0e0eb5864ff1158a8ce43cba7e","brand":"discover","last_four":"2500","number":"6011000000052500","balance":2500},{"digest":"974995b8f2de6c0e136f5c31625ec7ad","brand":"american_express","last_four":"5000","number":"340000000085000","balance":5000}]','[{"brand":"visa","public_id":"de300000-0000-4000-8000-0000000000a1","digest":"7351330831b241f5e4cca9d2636f0d18","last_four":"1111","customer":{"hsid":"de300000-0000-4000-8000-0000000000c1"},"type":"CARD","nickname":"Everyday card","name":""},{"brand":"mastercard","public_id":"de300000-0000-4000-8000-0000000000a2","digest":"e21b42e83dbfa0e5756e29da2cd3d370","last_four":"0015","customer":{"hsid":"de300000-0000-4000-8000-0000000000c1"},"type":"CARD","nickname":"Health card","name":""},{"brand":"visa","public_id":"de300000-0000-4000-8000-0000000000a3","digest":"0c0abb326036c3f014f0c6f1c4cd6b43","last_four":"0002","customer":{"hsid":"de300000-0000-4000-8000-0000000000c1"},"type":"CARD","behaviour":"decline","nickname":"Declines","name":""},{"brand":null,"public_id":"de300000-0000-4000-8000-0000000000b1","digest":"1d88738377d7ce1b1c5a6ea689ccb9be","last_four":"6789","customer":{"hsid":"de300000-0000-4000-8000-0000000000c1"},"type":"BANK_ACCOUNT","nickname":"Checking","name":""}]');
INSERT INTO "baselines" VALUES(2,2,'{"transaction_key":"67T6J20gxHF9NJ8L","signature_key":"8F9B379BB8FCD595F736C811A6F27C8EEF42A2EF34AD6CE1064E1B31A72BDF9481370B60EE834D48720765C0F5587F588F8BFCB4C26151D689D5B3B2A1B505B1","md5_secret":"1W7nDeZqVjMk"}','{}','[]','[]');
CREATE TABLE batches (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	merchant_id BIGINT NOT NULL, 
	method TEXT NOT NULL, 
	settled_at BIGINT NOT NULL, 
	charge_count INTEGER NOT NULL, 
	charge_total TEXT NOT NULL, 
	refund_count INTEGER NOT NULL, 
	refund_total TEXT NOT NULL, 
	void_count INTEGER NOT NULL, 
	decline_count INTEGER NOT NULL, 
	by_brand TEXT NOT NULL
);
INSERT INTO "batches" VALUES(1000001,2,'bank_account',1894730400000000,1,'800',0,'0',0,0,'{"":{"charge_count":1,"charge_total":800}}');
INSERT INTO "batches" VALUES(1000002,2,'card',1894730400000000,1,'2000',0,'0',0,0,'{"visa":{"charge_count":1,"charge_total":2000}}');
CREATE TABLE cards (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	merchant_id BIGINT NOT NULL, 
	brand TEXT, 
	last_four TEXT NOT NULL, 
	digest TEXT NOT NULL, 
	number TEXT, 
	balance BIGINT NOT NULL, 
	created_at BIGINT NOT NULL, 
	gift TEXT, 
	CONSTRAINT cards_are_never_overdrawn CHECK (balance >= 0)
);
INSERT INTO "cards" VALUES(1,1,'visa','3000','5ba10cb94ad4f81abbed0d9cd2225462','4000000000063000',3000,1772474400000000,NULL);
INSERT INTO "cards" VALUES(2,1,'mastercard','0100','613dcf35975fbcc97ab86aafde34deb6','5100000000070100',10000,1772474400000000,NULL);
INSERT INTO "cards" VALUES(3,1,'discover','2500','306b3c0e0eb5864ff1158a8ce43cba7e','6011000000052500',2500,1772474400000000,NULL);
INSERT INTO "cards" VALUES(4,1,'american_express','5000','974995b8f2de6c0e136f5c31625ec7ad','340000000085000',5000,1772474400000000,NULL);
INSERT INTO "cards" VALUES(5,2,'visa','5945','9a6bc25aaec5632e1a29a5475b38fc00','4000000950585945',0,1894730400000000,NULL);
INSERT INTO "cards" VALUES(6,2,NULL,'2761','4a559cc9acce39a084f6dd4e026574d5','6035001004576182761',1900,1894730400000000,'{"prefix": "603500100", "number_digest": "4a559cc9acce39a084f6dd4e026574d5", "pin_digest": "bec89b8e07c66fd20e0dc07da25db7a5", "pin": "2032", "currency": null, "expires_at": null}');
INSERT INTO "cards" VALUES(7,2,'visa','8329','b2ce199047c349cac2b46580ba021369',NULL,7100,1894730400000000,NULL);
CREATE TABLE checkouts (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	merchant_id BIGINT NOT NULL, 
	token TEXT NOT NULL, 
	status TEXT NOT NULL, 
	created_at BIGINT NOT NULL, 
	order_fields TEXT NOT NULL, 
	fingerprint TEXT, 
	split_tender_id BIGINT, 
	payment_count INTEGER NOT NULL, 
	answer TEXT NOT NULL
);
INSERT INTO "checkouts" VALUES(1,2,'SKdNeLDZjB68O-Z-sLWDT4zL','finished',1894730400000000,'[["x_login","shop"],["x_fp_hash","d6c55cc57205feccae4807306249e7202a570d0db6695541b33b5fdc1d071fcd642f7981658fd4ee95826f0a59ef30ca836b275bce00a1711dca9ee48bf311e5"],["x_amount","100.00"],["x_invoice_num","S1"],["x_fp_sequence","1"],["x_fp_timestamp","1894730400"],["x_show_form","PAYMENT_FORM"],["x_first_name",""],["x_last_name",""],["x_company",""],["x_address",""],["x_city",""],["x_state",""],["x_zip",""],["x_country",""],["x_email",""],["x_phone",""],["x_fax",""],["x_ship_to_first_name",""],["x_ship_to_last_name",""],["x_ship_to_company",""],["x_ship_to_address",""],["x_ship_to_city",""],["x_ship_to_state",""],["x_ship_to_zip",""],["x_ship_to_country",""]]',NULL,NULL,0,'"<!doctype html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n<title>Receipt \u00b7 Test Merchant</title>\n<link rel=\"icon\" href=\"data:,\">\n<style>\n* { box-sizing: border-box; }\nbody {\n  margin: 0 0 2rem;\n  color: var(--text, #1c2330);\n  background: var(--background, #f3f4f7) var(--background-image, none);\n  font: var(--size, 16px) / 1.45 var(--font, system-ui, sans-serif);\n  overflow-wrap: anywhere;\n}\na { color: var(--link, #1f56c4); }\nsmall { font-size: .82em; font-weight: normal; opacity: .75; }\n:focus-visible { outline: 2px solid var(--link, #1f56c4); outline-offset: 2px; }\n\n.emulator { margin: 0 0 1.25rem; padding: .5rem 1rem; color: #3d2c00; background: #ffe9a8; font: 14px/1.4 system-ui, sans-serif; text-align: center; }\n.outside, #divPage { max-width: 580px; margin: 0 auto; }\n#divPage { padding: 1.5rem; border: 1px solid #8884; border-radius: 10px; background: var(--background, #fff); }\n.logo { max-width: 100%; max-height: 6rem; }\nh1 { margin: 0; font-size: 1.35em; }\nh2 {\n  display: flex; justify-content: space-between; align-items: baseline; gap: 1rem;\n  margin: 1.5rem 0 .75rem; padding-bottom: .3rem; border-bottom: 1px solid #8884;\n  color: var(--heading, inherit);\n  font-family: var(--heading-font, inherit); font-size: var(--heading-size, 1em);\n  font-style: var(--heading-style, normal); font-weight: var(--heading-weight, 600);\n}\n.notice { padding: .7rem .9rem; border-left: 4px solid #1f56c4; border-radius: 4px; color: #12306e; background: #e9f0ff; }\n.failure { border-color: #b3261e; color: #7a1711; background: #fdeceb; }\n\ntable { width: 100%; border-collapse: collapse; }\nth, td { padding: .2rem 0; text-align: left; vertical-align: top; }\nth { font-weight: normal; }\n.facts th { width: 11.5rem; padding-right: 1rem; opacity: .75; }\n.items { margin-top: .75rem; }\n.items th { font-size: .85em; opacity: .75; }\n.items td { border-top: 1px solid #8883; }\n.items small { display: block; }\n.number, .sums td { padding-left: 1rem; text-align: right; white-space: nowrap; font-variant-numeric: tabular-nums; }\n.sums { margin-top: .75rem; }\n.total > * { font-size: 1.15em; font-weight: 600; }\n.addresses { display: grid; grid-template-columns: repeat(auto-fit, minmax(13rem, 1fr)); column-gap: 1.5rem; }\n.addresses p { margin: 0; }\n\n.fields { display: grid; grid-template-columns: 1fr 1fr; gap: .7rem 1rem; }\n.fields:has(.field) + .fields:has(.field), div + .fields:has(.field), .facts + .fields:has(.field) { margin-top: .7rem; }\n.wide { grid-column: 1 / -1; }\n.field { min-width: 0; }\n.field label, .label { display: block; margin-bottom: .15rem; font-size: .88em; }\n.field input, .field select { width: 100%; min-height: 2.5rem; padding: .4rem .6rem; border: 1px solid #858d9c; border-radius: 6px; color: #1c2330; background: #fff; font: inherit; }\n.field [aria-invalid] { border: 2px solid #b3261e; }\n.share { display: grid; grid-template-columns: 1fr 8rem; align-items: center; gap: 0 1rem; margin-bottom: .5rem; }\n.share label { font-size: 1em; }\n.share small { display: block; }\n.share input { text-align: right; }\n.share input:disabled { opacity: .4; }\n.share .error { grid-column: 1 / -1; }\n.error { color: #b3261e; font-size: .88em; }\n.choices { display: flex; flex-wrap: wrap; gap: .25rem 1.25rem; margin: 0 0 .75rem; padding: 0; border: 0; }\n.choices legend { padding: 0; font-size: .88em; }\n.copy { display: block; margin-bottom: .75rem; }\n.brands { margin: 0 0 .75rem; }\n.brands span { padding: .05rem .4rem; border: 1px solid #8886; border-radius: 4px; font-size: .72em; white-space: nowrap; }\n/* The form needs no script: these follow the radio buttons and the check box. */\nform:has(#x_method_cc:checked) #divBankAccountInformation,\nform:has(#x_method_echeck:checked) #divCreditCardInformation,\nform:has(#cbCopyBill:checked) #divShippingInformation .fields { display: none; }\n\nbutton, #btnSubmit { min-height: 2.6rem; padding: .4rem 1.1rem; border: 1px solid #858d9c; border-radius: 6px; color: #1c2330; background: #fff; font: inherit; cursor: pointer; }\n#btnSubmit { padding-inline: 2.5rem; border-color: #1f56c4; color: #fff; background: #1f56c4; font-weight: 600; }\n#tdSubmit { display: flex; flex-wrap: wrap; align-items: center; gap: 1rem; margin-top: 1.5rem; }\n#divReceiptLink { margin: 0 0 1rem; text-align: center; }\n\n.test-cards { margin: 1rem 0; padding: .9rem; border: 1px dashed #b58900; border-radius: 10px; color: #3d2c00; background: #fff9e6; font: 14px/1.35 system-ui, sans-serif; }\n.test-cards h2 { margin: 0 0 .5rem; padding: 0; border: 0; color: inherit; font: inherit; font-weight: 600; }\n.test-cards button { width: 100%; margin-bottom: .4rem; padding: .35rem .6rem; border-color: #d9c27a; text-align: left; }\n.test-cards small { display: block; font-size: .92em; }\n.test-cards p { margin: .2rem 0 0; }\n@media (min-width: 1060px) {\n  .test-cards { position: fixed; top: 3.5rem; left: calc(50% + 310px); width: 205px; max-height: calc(100vh - 4.5rem); margin: 0; overflow: auto; }\n}\n@media (max-width: 600px) {\n  #divPage { padding: 1rem; border-inline: 0; border-radius: 0; }\n  .outside { padding-inline: 1rem; }\n  .facts th { width: 40%; }\n}\n@media print { .test-cards, #divReceiptLink { display: none; } }:root {  }\n</style>\n</head>\n<body>\n<p class=\"emulator\" role=\"note\">\n  <strong>Tenderbox</strong> is an emulator. No money moves, so never enter a real card.\n</p>\n<div class=\"outside\"></div>\n<main id=\"divPage\">\n  <div id=\"divMerchantHeader\">\n    \n  </div>\n<h1 id=\"divThankYou\">Thank you for your order!</h1>\n<p id=\"divReceiptMsg\">You may print this receipt page for your records.</p>\n\n<section>\n  <h2>Order Information</h2>\n  <table id=\"tableOrderInformation\" class=\"facts\">\n    <tr><th scope=\"row\">Merchant</th><td>Test Merchant</td></tr>\n    \n    <tr><th scope=\"row\">Date/Time</th><td>15-Jan-2030 10:00:00 AM PT</td></tr>\n    <tr><th scope=\"row\">Invoice Number</th><td>S1</td></tr>\n    \n  </table>\n</section>\n\n<div class=\"addresses\">\n</div>\n\n\n<table class=\"sums\"><tr class=\"total\"><th scope=\"row\">Total:</th><td id=\"spanTotal\">US $100.00</td></tr>\n</table>\n\n<section class=\"tender\">\n  <h2>Visa ****1111 <small>US $100.00</small></h2>\n  <table class=\"facts\">\n    <tr><th scope=\"row\">Date/Time</th><td>15-Jan-2030 10:00:00 AM PT</td></tr>\n    <tr><th scope=\"row\">Transaction ID</th><td>2200000004</td></tr>\n    <tr><th scope=\"row\">Authorization Code</th><td>XIXC8F</td></tr>\n    <tr><th scope=\"row\">Payment Method</th><td>Visa</td></tr>\n  </table>\n</section>\n<div id=\"divMerchantFooter\"></div>\n</main>\n<div class=\"outside\"></div>\n</body>\n</html>"');
CREATE TABLE deliveries (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	merchant_id BIGINT NOT NULL, 
	kind TEXT NOT NULL, 
	status TEXT NOT NULL, 
	created_at BIGINT NOT NULL, 
	due_at BIGINT, 
	url TEXT NOT NULL, 
	body TEXT NOT NULL, 
	hashed_text TEXT NOT NULL, 
	journal_entry_id BIGINT, 
	payment_id BIGINT, 
	answer_status INTEGER, 
	answer TEXT NOT NULL, 
	redirects TEXT NOT NULL, 
	duration_ms INTEGER, 
	failure TEXT, 
	order_id BIGINT, 
	attempt INTEGER NOT NULL, 
	details TEXT NOT NULL
);
INSERT INTO "deliveries" VALUES(1,2,'silent_post','queued',1894730400000000,1772474400000000,'"http://127.0.0.1:9/"','x_response_code=4&x_response_reason_code=295&x_response_reason_text=The+amount+of+this+request+was+only+partially+approved+on+the+given+prepaid+card%2E+An+additional+payment+is+required+to+fulfill+the+balance+of+this+transaction%2E&x_avs_code=Y&x_auth_code=QNA00Z&x_trans_id=2200000005&x_method=CC&x_card_type=Visa&x_account_number=XXXX5945&x_split_tender_id=100001&x_split_tender_status=held&x_prepaid_requested_amount=100%2E00&x_prepaid_balance_on_card=0%2E00&x_first_name=&x_last_name=&x_company=&x_address=&x_city=&x_state=&x_zip=&x_country=&x_phone=&x_fax=&x_email=&x_invoice_num=A1&x_description=&x_type=auth%5Fcapture&x_cust_id=&x_ship_to_first_name=&x_ship_to_last_name=&x_ship_to_company=&x_ship_to_address=&x_ship_to_city=&x_ship_to_state=&x_ship_to_zip=&x_ship_to_country=&x_amount=30%2E00&x_tax=0%2E00&x_duty=0%2E00&x_freight=0%2E00&x_tax_exempt=FALSE&x_po_num=&x_MD5_Hash=1D29D39325C21005F59364F8D1816318&x_SHA2_Hash=61D96D6610F6DD3FFFDC00D61D1AA542AAA8E270856944C33534B856AE3DDCEA4CA0F1032D7E15602188993BD2515B4A1BE72A4EA89E0C4F778C53B3F20E3670&x_cvv2_resp_code=&x_cavv_response=2&x_test_request=false','"^2200000005^false^4^QNA00Z^^2^Y^CC^XXXX5945^30.00^^^^^^^^^^^^^^^^^^^^A1^"',6,2200000005,NULL,'""','[]',NULL,NULL,NULL,1,'{}');
INSERT INTO "deliveries" VALUES(2,2,'wallet_webhook','queued',1894730400000000,1772474400000000,'"http://127.0.0.1:9/"','{"name":"PAYMENT_SUCCEEDED","source":null,"payload":{"id":"dac28668-9fba-40e5-bcb6-abd51b74afcf","merchantTransactionId":"visit-1","amount":6500,"authorizedAmount":6500,"capturedAmount":6500,"description":null,"paymentDateUtc":"2030-01-15T18:00:00.000Z","currencyCode":"USD","status":"COMPLETED","authorizeCard":false,"partialAuthorization":false,"metadata":{},"consent":{"merchantConsentId":"terms-4","collectionTimestamp":"2030-01-15T17:59:00Z","collectionDetails":{"type":"WEB","web":{"ipAddress":"203.0.113.9","userAgent":"A"}}},"agent":null,"merchant":{"id":"6c48abc8-7e80-4885-9f68-7d6516298623"},"customer":{"id":"30c99516-7ac1-4260-9556-261f556f3670"},"error":null,"paymentAllocations":[{"id":"5b4d7f71-38c9-4550-8055-6249831817e9","amount":6500,"authorizedAmount":6500,"capturedAmount":6500,"status":"COMPLETED","vendorPaymentId":"2200000009","paymentMethod":{"id":"fc30a4a3-132f-4fa4-9160-c1588f2f33b9","nickname":null,"default":true,"isDefault":true,"paymentMethodDetails":{"type":"CARD","last4":"8329","cardBrand":"VISA","expiryMonth":12,"expiryYear":2099,"nameOnCard":null,"zipCode":null,"manufacturerCard":false,"cardCategories":[],"status":"ACTIVE"}}}],"merchantId":"6c48abc8-7e80-4885-9f68-7d6516298623"}}','""',11,NULL,NULL,'""','[]',NULL,NULL,3,1,'{"event":"PAYMENT_SUCCEEDED"}');
INSERT INTO "deliveries" VALUES(3,2,'wallet_webhook','queued',1894730400000000,1772474400000000,'"http://127.0.0.1:9/"','{"name":"REFUND_SUCCESS","source":null,"payload":{"id":"156b75e0-ec31-4d82-addf-9fd48d4d2ba5","status":"COMPLETED","merchantTransactionId":"visit-2","reason":null,"metadata":{},"agent":null,"merchant":{"id":"6c48abc8-7e80-4885-9f68-7d6516298623"},"payment":{"id":"dac28668-9fba-40e5-bcb6-abd51b74afcf","merchantTransactionId":"visit-1","amount":6500,"authorizedAmount":6500,"capturedAmount":6500,"description":null,"paymentDateUtc":"2030-01-15T18:00:00.000Z"},"refundAllocations":[{"id":"793c7b24-93fd-4a26-94f6-33926111f0ca","amount":100,"status":"COMPLETED","paymentAllocation":{"id":"5b4d7f71-38c9-4550-8055-6249831817e9","paymentMethod":{"id":"fc30a4a3-132f-4fa4-9160-c1588f2f33b9","nickname":null,"default":true,"isDefault":true,"paymentMethodDetails":{"type":"CARD","last4":"8329","cardBrand":"VISA","expiryMonth":12,"expiryYear":2099,"nameOnCard":null,"zipCode":null,"manufacturerCard":false,"cardCategories":[],"status":"ACTIVE"}}}}],"merchantId":"6c48abc8-7e80-4885-9f68-7d6516298623"}}','""',14,NULL,NULL,'""','[]',NULL,NULL,3,1,'{"event":"REFUND_SUCCESS"}');
CREATE TABLE documents (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	merchant_id BIGINT NOT NULL, 
	kind TEXT NOT NULL, 
	public_id TEXT NOT NULL, 
	reference TEXT, 
	owner TEXT, 
	created_at BIGINT NOT NULL, 
	updated_at BIGINT NOT NULL, 
	due_at BIGINT, 
	details TEXT NOT NULL
);
INSERT INTO "documents" VALUES(1,1,'ccg.customer_alias','e02d7378-fe7c-472a-8e9c-dc7975d32186','a9852e67444746cdc3ac66a7d1066cd5344e79a7139cd43647788b20506ec9b3','3e173a65-bc18-42d7-81e6-ee0f86af6258',1772474400000000,1772474400000000,NULL,'{}');
INSERT INTO "documents" VALUES(2,1,'ccg.customer','3e173a65-bc18-42d7-81e6-ee0f86af6258',NULL,NULL,1772474400000000,1772474400000000,NULL,'{"identity":{"hsid":"de300000-0000-4000-8000-0000000000c1"}}');
INSERT INTO "documents" VALUES(3,1,'ccg.payment_method','de300000-0000-4000-8000-0000000000a1',NULL,'3e173a65-bc18-42d7-81e6-ee0f86af6258',1772474400000000,1772474400000000,NULL,'{"type":"CARD","last_four":"1111","digest":"7351330831b241f5e4cca9d2636f0d18","behaviour":"approve","count":1,"status":"ACTIVE","is_default":true,"nickname":"Everyday card","name":"","brand":"visa","expiry_month":12,"expiry_year":2099,"zip_code":"","manufacturer_card":false,"account_type":"CHECKING","settlement_days":null}');
INSERT INTO "documents" VALUES(4,1,'ccg.payment_method','de300000-0000-4000-8000-0000000000a2',NULL,'3e173a65-bc18-42d7-81e6-ee0f86af6258',1772474400000000,1772474400000000,NULL,'{"type":"CARD","last_four":"0015","digest":"e21b42e83dbfa0e5756e29da2cd3d370","behaviour":"approve","count":1,"status":"ACTIVE","is_default":false,"nickname":"Health card","name":"","brand":"mastercard","expiry_month":12,"expiry_year":2099,"zip_code":"","manufacturer_card":false,"account_type":"CHECKING","settlement_days":null}');
INSERT INTO "documents" VALUES(5,1,'ccg.payment_method','de300000-0000-4000-8000-0000000000a3',NULL,'3e173a65-bc18-42d7-81e6-ee0f86af6258',1772474400000000,1772474400000000,NULL,'{"type":"CARD","last_four":"0002","digest":"0c0abb326036c3f014f0c6f1c4cd6b43","behaviour":"decline","count":1,"status":"ACTIVE","is_default":false,"nickname":"Declines","name":"","brand":"visa","expiry_month":12,"expiry_year":2099,"zip_code":"","manufacturer_card":false,"account_type":"CHECKING","settlement_days":null}');
INSERT INTO "documents" VALUES(6,1,'ccg.payment_method','de300000-0000-4000-8000-0000000000b1',NULL,'3e173a65-bc18-42d7-81e6-ee0f86af6258',1772474400000000,1772474400000000,NULL,'{"type":"BANK_ACCOUNT","last_four":"6789","digest":"1d88738377d7ce1b1c5a6ea689ccb9be","behaviour":"approve","count":1,"status":"ACTIVE","is_default":false,"nickname":"Checking","name":"","brand":null,"expiry_month":12,"expiry_year":2099,"zip_code":"","manufacturer_card":false,"account_type":"CHECKING","settlement_days":null}');
INSERT INTO "documents" VALUES(7,2,'gr4vy.buyer','438e88b5-f1ba-458f-8f5f-f3793e5f5305',NULL,NULL,1894730400000000,1894730400000000,NULL,'{"display_name":null,"account_number":null,"billing_details":null}');
INSERT INTO "documents" VALUES(8,2,'gr4vy.gift_card_service','3e007f5a-4ee0-468e-a7ff-9ec607fbfb1b',NULL,NULL,1894730400000000,1894730400000000,NULL,'{"definition_id":"qwikcilver-gift-card","display_name":"Qwikcilver","active":true,"deleted":false}');
INSERT INTO "documents" VALUES(9,2,'gr4vy.payment_method','2976b005-3858-4b1a-88b2-cf3d9c679508',NULL,'438e88b5-f1ba-458f-8f5f-f3793e5f5305',1894730400000000,1894730400000000,NULL,'{"usage_count":1,"last_used_at":"2030-01-15T18:00:00+00:00","cit_usage_count":1,"cit_last_used_at":"2030-01-15T18:00:00+00:00","source":{"method":"card","label":"1111","scheme":"visa","expiration_date":"12/35","fingerprint":"2bff12ec8c4d128a5ecfdd377750b685","card_type":"credit","external_identifier":null}}');
INSERT INTO "documents" VALUES(10,2,'ccg.customer_alias','35cefb66-cedc-444f-aa2b-08898e7a39e3','72d126df8dcb22b1b75476766b337d5eea77a4eb6a8dbab75b0b63c0e4b01096','30c99516-7ac1-4260-9556-261f556f3670',1894730400000000,1894730400000000,NULL,'{}');
INSERT INTO "documents" VALUES(11,2,'ccg.customer','30c99516-7ac1-4260-9556-261f556f3670',NULL,NULL,1894730400000000,1894730400000000,NULL,'{"identity":{"hsid":"5c0e7a52-93d1-4b68-a2f4-7e1b0d6c8f10"}}');
INSERT INTO "documents" VALUES(12,2,'ccg.payment_method','fc30a4a3-132f-4fa4-9160-c1588f2f33b9',NULL,'30c99516-7ac1-4260-9556-261f556f3670',1894730400000000,1894730400000000,NULL,'{"type":"CARD","last_four":"8329","digest":"b2ce199047c349cac2b46580ba021369","behaviour":"approve","count":1,"status":"ACTIVE","is_default":true,"nickname":"","name":"","brand":"visa","expiry_month":12,"expiry_year":2099,"zip_code":"","manufacturer_card":false,"account_type":"CHECKING","settlement_days":null}');
INSERT INTO "documents" VALUES(13,2,'ccg.refund','156b75e0-ec31-4d82-addf-9fd48d4d2ba5','visit-2','dac28668-9fba-40e5-bcb6-abd51b74afcf',1894730400000000,1894730400000000,NULL,'{"status":"COMPLETED","order_id":3,"shares":[{"id":"793c7b24-93fd-4a26-94f6-33926111f0ca","amount":100,"status":"COMPLETED","method":{"id":"fc30a4a3-132f-4fa4-9160-c1588f2f33b9","nickname":null,"default":true,"isDefault":true,"paymentMethodDetails":{"type":"CARD","last4":"8329","cardBrand":"VISA","expiryMonth":12,"expiryYear":2099,"nameOnCard":null,"zipCode":null,"manufacturerCard":false,"cardCategories":[],"status":"ACTIVE"}},"allocation_id":"5b4d7f71-38c9-4550-8055-6249831817e9","error":null}],"echoed":{},"source":null,"upset":null}');
INSERT INTO "documents" VALUES(14,2,'ccg.payment_method','d9eb07b6-0e3d-42e8-a5ab-a9e7ffb34202',NULL,'30c99516-7ac1-4260-9556-261f556f3670',1894730400000000,1894730400000000,NULL,'{"type":"BANK_ACCOUNT","last_four":"8242","digest":"ae72e7aebfcac5b85a2fc13a197d01e2","behaviour":"approve","count":1,"status":"ACTIVE","is_default":false,"nickname":"","name":"","brand":null,"expiry_month":12,"expiry_year":2099,"zip_code":"","manufacturer_card":false,"account_type":"CHECKING","settlement_days":null}');
INSERT INTO "documents" VALUES(15,2,'ccg.session','fa2d7a44-cbb4-4241-91bf-08acb35158f9','visit-4','30c99516-7ac1-4260-9556-261f556f3670',1894730400000000,1894730400000000,1894731300000000,'{"status":"CREATED","wanted":{"currencyCode":"USD","merchantTransactionId":"visit-4","amount":9000,"authorizeCard":false,"mixesPaymentTypes":false},"customer":{"hsid":"5c0e7a52-93d1-4b68-a2f4-7e1b0d6c8f10"},"source":null,"expires_at":"2030-01-15T18:15:00+00:00","order_id":null}');
CREATE TABLE emails (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	merchant_id BIGINT NOT NULL, 
	created_at BIGINT NOT NULL, 
	recipient TEXT NOT NULL, 
	subject TEXT NOT NULL, 
	body TEXT NOT NULL, 
	payment_id BIGINT
);
CREATE TABLE faults (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	merchant_id BIGINT NOT NULL, 
	action TEXT NOT NULL, 
	times INTEGER, 
	"match" TEXT NOT NULL, 
	reason_code INTEGER, 
	status INTEGER, 
	seconds FLOAT, 
	created_at BIGINT NOT NULL
);
INSERT INTO "faults" VALUES(1,2,'reason',1,'{"invoice":"later"}',19,NULL,NULL,1894730400000000);
CREATE TABLE journal (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	merchant_id BIGINT NOT NULL, 
	created_at BIGINT NOT NULL, 
	caller TEXT NOT NULL, 
	method TEXT NOT NULL, 
	path TEXT NOT NULL, 
	login TEXT NOT NULL, 
	summary TEXT NOT NULL, 
	request TEXT NOT NULL, 
	verdict TEXT NOT NULL, 
	response_code INTEGER, 
	reason_code INTEGER, 
	explanation TEXT NOT NULL, 
	remarks TEXT NOT NULL, 
	reply TEXT NOT NULL, 
	reply_values TEXT NOT NULL, 
	payment_id BIGINT, 
	split_tender_id BIGINT, 
	order_id BIGINT
);
INSERT INTO "journal" VALUES(1,2,1894730400000000,'127.0.0.1','POST','/gateway/transact.dll','shop','AUTH_CAPTURE 8.00 Bank Account 9012','[["x_login","shop"],["x_tran_key","(hidden)"],["x_delim_char","|"],["x_amount","8.00"],["x_invoice_num","1"],["x_method","ECHECK"],["x_bank_aba_code","121042882"],["x_bank_acct_num","XXXX9012"]]','approved',1,1,'1: transaction 2200000001 was approved for 8.00','[]','"1|1|1|This transaction has been approved.||P|2200000001|1||8.00|ECHECK|auth_capture||||||||||||||||||||||||||356201BA02ECBFF0937EE8412D78026C|||||||||||||XXXX9012|Bank Account|||||||||||||||||9C37B0266C936A7DBEF38A8E6608121079D799E6016D99F7027A6DBAE933733936430983807E97BD7CE52BD6ACBEA977B82D646B7ABD87A80C219CD4C6F318E8"','["1","1","1","This transaction has been approved.","","P","2200000001","1","","8.00","ECHECK","auth_capture","","","","","","","","","","","","","","","","","","","","","","","","","","356201BA02ECBFF0937EE8412D78026C","","","","","","","","","","","","","XXXX9012","Bank Account","","","","","","","","","","","","","","","","","9C37B0266C936A7DBEF38A8E6608121079D799E6016D99F7027A6DBAE933733936430983807E97BD7CE52BD6ACBEA977B82D646B7ABD87A80C219CD4C6F318E8"]',2200000001,NULL,NULL);
INSERT INTO "journal" VALUES(2,2,1894730400000000,'127.0.0.1','POST','/gateway/transact.dll','shop','AUTH_CAPTURE 20.00 Visa 1111','[["x_login","shop"],["x_tran_key","(hidden)"],["x_delim_char","|"],["x_amount","20.00"],["x_card_num","XXXX1111"],["x_exp_date","1235"],["x_invoice_num","2"],["x_last_name","M\udcfcller"]]','approved',1,1,'1: transaction 2200000002 was approved for 20.00','[]','"1|1|1|This transaction has been approved.|UE6ZXV|Y|2200000002|2||20.00|CC|auth_capture|||M\udcfcller|||||||||||||||||||||||82E1A2268E947B163BA6823D4AB70940|P|2|||||||||||XXXX1111|Visa|||||||||||||||||29E982E0E425C4222B8D2ED97350A636D28B758B688498A51F1AF06F5FABBEC6F992BCAAB2EBC65AC181DA6F6FC3EA32E1D16F5933F71DBAD96A3791BA8A4176"','["1","1","1","This transaction has been approved.","UE6ZXV","Y","2200000002","2","","20.00","CC","auth_capture","","","M\udcfcller","","","","","","","","","","","","","","","","","","","","","","","82E1A2268E947B163BA6823D4AB70940","P","2","","","","","","","","","","","XXXX1111","Visa","","","","","","","","","","","","","","","","","29E982E0E425C4222B8D2ED97350A636D28B758B688498A51F1AF06F5FABBEC6F992BCAAB2EBC65AC181DA6F6FC3EA32E1D16F5933F71DBAD96A3791BA8A4176"]',2200000002,NULL,NULL);
INSERT INTO "journal" VALUES(3,2,1894730400000000,'127.0.0.1','POST','/gateway/transact.dll','shop','CREDIT 5.00 Visa 1111','[["x_login","shop"],["x_tran_key","(hidden)"],["x_delim_char","|"],["x_type","CREDIT"],["x_trans_id","2200000002"],["x_amount","5.00"],["x_card_num","XXXX1111"],["x_invoice_num","3"]]','approved',1,1,'1: transaction 2200000003 refunds 5.00 of transaction 2200000002 once it settles','[]','"1|1|1|This transaction has been approved.||P|2200000003|3||5.00|CC|credit||||||||||||||||||||||||||EEE6427B350A9AFC01F98F9E336407A2|||||||||||||XXXX1111|Visa|||||||||||||||||781A29C7C78334B7FA8E3563403BC05F4630536B826F5ADF6AFA315697CFF5D8CEA8980DAF924F3822EF710F3613485D78390647BD20D7667592126527724421"','["1","1","1","This transaction has been approved.","","P","2200000003","3","","5.00","CC","credit","","","","","","","","","","","","","","","","","","","","","","","","","","EEE6427B350A9AFC01F98F9E336407A2","","","","","","","","","","","","","XXXX1111","Visa","","","","","","","","","","","","","","","","","781A29C7C78334B7FA8E3563403BC05F4630536B826F5ADF6AFA315697CFF5D8CEA8980DAF924F3822EF710F3613485D78390647BD20D7667592126527724421"]',2200000003,NULL,NULL);
INSERT INTO "journal" VALUES(4,2,1894730400000000,'127.0.0.1','POST','/gateway/transact.dll','shop','AUTH_CAPTURE 100.00','[["x_login","shop"],["x_fp_hash","d6c55cc57205feccae4807306249e7202a570d0db6695541b33b5fdc1d071fcd642f7981658fd4ee95826f0a59ef30ca836b275bce00a1711dca9ee48bf311e5"],["x_amount","100.00"],["x_invoice_num","S1"],["x_fp_sequence","1"],["x_fp_timestamp","1894730400"],["x_show_form","PAYMENT_FORM"]]','shown',NULL,NULL,'the payment form was shown','[]','"(the payment form)"','[]',NULL,NULL,NULL);
INSERT INTO "journal" VALUES(5,2,1894730400000000,'127.0.0.1','POST','/gateway/transact.dll','shop','AUTH_CAPTURE 100.00 Visa 1111','[["x_login","shop"],["x_fp_hash","d6c55cc57205feccae4807306249e7202a570d0db6695541b33b5fdc1d071fcd642f7981658fd4ee95826f0a59ef30ca836b275bce00a1711dca9ee48bf311e5"],["x_amount","100.00"],["x_invoice_num","S1"],["x_fp_sequence","1"],["x_fp_timestamp","1894730400"],["x_show_form","PAYMENT_FORM"],["x_first_name",""],["x_last_name",""],["x_company",""],["x_address",""],["x_city",""],["x_state",""],["x_zip",""],["x_country",""],["x_email",""],["x_phone",""],["x_fax",""],["x_ship_to_first_name",""],["x_ship_to_last_name",""],["x_ship_to_company",""],["x_ship_to_address",""],["x_ship_to_city",""],["x_ship_to_state",""],["x_ship_to_zip",""],["x_ship_to_country",""],["x_card_num","XXXX1111"],["x_exp_date","1235"],["x_card_code",""],["x_method","CC"],["x_method_available","true"]]','approved',1,1,'1: transaction 2200000004 was approved for 100.00','[]','"(the receipt page)"','[]',2200000004,NULL,NULL);
INSERT INTO "journal" VALUES(6,2,1894730400000000,'127.0.0.1','POST','/xml/v1/request.api','shop','AUTH_CAPTURE 100.00 Visa 5945','[["merchantAuthentication.name","shop"],["merchantAuthentication.transactionKey","(hidden)"],["transactionRequest.transactionType","authCaptureTransaction"],["transactionRequest.amount","100"],["transactionRequest.payment.creditCard.cardNumber","XXXX5945"],["transactionRequest.payment.creditCard.expirationDate","2035-12"],["transactionRequest.order.invoiceNumber","A1"],["transactionRequest.transactionSettings.allowPartialAuth","true"]]','held',4,295,'295: transaction 2200000005 was approved for 30.00 of 100.00; prepaid card 5945 held no more; split tender 100001 is held with 70.00 due','[]','"<?xml version=\"1.0\" encoding=\"utf-8\"?><createTransactionResponse xmlns:xsi=\"http://www.w3.org/2001/XMLSchema-instance\" xmlns:xsd=\"http://www.w3.org/2001/XMLSchema\" xmlns=\"AnetApi/xml/v1/schema/AnetApiSchema.xsd\"><messages><resultCode>Ok</resultCode><message><code>I00001</code><text>Successful.</text></message></messages><transactionResponse><responseCode>4</responseCode><authCode>QNA00Z</authCode><avsResultCode>Y</avsResultCode><cvvResultCode>P</cvvResultCode><cavvResultCode>2</cavvResultCode><transId>2200000005</transId><refTransID /><transHash>1D29D39325C21005F59364F8D1816318</transHash><testRequest>0</testRequest><accountNumber>XXXX5945</accountNumber><accountType>Visa</accountType><splitTenderId>100001</splitTenderId><prePaidCard><requestedAmount>100.00</requestedAmount><approvedAmount>30.00</approvedAmount><balanceOnCard>0.00</balanceOnCard></prePaidCard><messages><message><code>295</code><description>The amount of this request was only partially approved on the given prepaid card. An additional payment is required to fulfill the balance of this transaction.</description></message></messages><transHashSha2>B27E6F20598EACBD0EB543C0DF0F050F9996FA8990BD7327F7348181B42A7BF0BF6A4C0D4BAB2626667B492CD6EDE724FE47D2ABE5687893D27A6C7A7E669EDB</transHashSha2></transactionResponse></createTransactionResponse>"','[]',2200000005,100001,NULL);
INSERT INTO "journal" VALUES(7,2,1894730400000000,'127.0.0.1','POST','/gr4vy/buyers','shop','POST /gr4vy/buyers','[]','done',NULL,NULL,'201: the buyer was added','[]','"{\"type\":\"buyer\",\"id\":\"438e88b5-f1ba-458f-8f5f-f3793e5f5305\",\"merchant_account_id\":\"shop\",\"created_at\":\"2030-01-15T18:00:00.000000+00:00\",\"updated_at\":\"2030-01-15T18:00:00.000000+00:00\",\"reconciliation_id\":\"23TchC4iW2lm7uzUUgK4e5\",\"display_name\":null,\"external_identifier\":null,\"account_number\":null,\"billing_details\":null}"','[]',NULL,NULL,NULL);
INSERT INTO "journal" VALUES(8,2,1894730400000000,'127.0.0.1','POST','/gr4vy/transactions','shop','POST /gr4vy/transactions','[["amount","900"],["currency","AUD"],["payment_method.method","card"],["payment_method.number","XXXX1111"],["payment_method.expiration_date","12/35"],["gift_cards.0.number","XXXX2761"],["gift_cards.0.pin","(hidden)"],["gift_cards.0.amount","100"],["buyer_id","438e88b5-f1ba-458f-8f5f-f3793e5f5305"],["store","true"]]','approved',NULL,NULL,'201: the transaction for 9.00 AUD succeeded, and is authorization_succeeded','[]','"{\"type\":\"transaction\",\"id\":\"42bf76f3-806d-406c-86d6-f89dc6afadb9\",\"merchant_account_id\":\"shop\",\"created_at\":\"2030-01-15T18:00:00.000000+00:00\",\"updated_at\":\"2030-01-15T18:00:00.000000+00:00\",\"reconciliation_id\":\"21wzZkitHfg5SidDW1bk5Z\",\"currency\":\"AUD\",\"amount\":900,\"status\":\"authorization_succeeded\",\"intent\":\"authorize\",\"intent_outcome\":\"succeeded\",\"multi_tender\":true,\"authorized_amount\":800,\"captured_amount\":0,\"refunded_amount\":0,\"settled_amount\":0,\"settled\":false,\"disputed\":false,\"account_funding_transaction\":false,\"external_identifier\":null,\"country\":null,\"metadata\":null,\"payment_source\":\"ecommerce\",\"merchant_initiated\":false,\"is_subsequent_payment\":false,\"buyer\":{\"type\":\"buyer\",\"id\":\"438e88b5-f1ba-458f-8f5f-f3793e5f5305\",\"merchant_account_id\":\"shop\",\"created_at\":\"2030-01-15T18:00:00.000000+00:00\",\"updated_at\":\"2030-01-15T18:00:00.000000+00:00\",\"reconciliation_id\":\"23TchC4iW2lm7uzUUgK4e5\",\"display_name\":null,\"external_identifier\":null,\"account_number\":null,\"billing_details\":null},\"payment_method\":{\"type\":\"payment-method\",\"method\":\"card\",\"mode\":\"card\",\"details\":{\"bin\":null,\"card_type\":\"credit\",\"card_issuer_name\":null},\"id\":\"2976b005-3858-4b1a-88b2-cf3d9c679508\",\"label\":\"1111\",\"scheme\":\"visa\",\"expiration_date\":\"12/35\",\"fingerprint\":\"2bff12ec8c4d128a5ecfdd377750b685\",\"country\":null,\"currency\":null,\"external_identifier\":null,\"last_replaced_at\":null,\"payment_account_reference\":null,\"approval_url\":null,\"approval_target\":null},\"method\":\"card\",\"instrument_type\":\"pan\",\"payment_service\":{\"type\":\"payment-service\",\"id\":\"eecb71ce-ae5a-5797-8cc5-9ee40c1c4cad\",\"payment_service_definition_id\":\"mock-card\",\"method\":\"card\",\"display_name\":\"Tenderbox\"},\"gift_card_service\":{\"type\":\"gift-card-service\",\"id\":\"3e007f5a-4ee0-468e-a7ff-9ec607fbfb1b\",\"gift_card_service_definition_id\":\"qwikcilver-gift-card\",\"display_name\":\"Qwikcilver\"},\"gift_card_redemptions\":[{\"type\":\"gift-card-redemption\",\"id\":\"d8ea3a5c-0a77-499d-a179-ec982b1ec69a\",\"status\":\"succeeded\",\"amount\":100,\"refunded_amount\":0,\"gift_card_service_redemption_id\":\"2200000007\",\"error_code\":null,\"raw_error_code\":null,\"raw_error_message\":null,\"gift_card\":{\"type\":\"gift-card\",\"id\":null,\"bin\":\"603500\",\"sub_bin\":\"100\",\"last4\":\"2761\"}}],\"error_code\":null,\"raw_response_code\":null,\"raw_response_description\":null,\"auth_response_code\":\"00\",\"avs_response_code\":\"match\",\"cvv_response_code\":\"match\",\"pending_review\":false,\"anti_fraud_decision\":\"skipped\",\"scheme_transaction_id\":\"1ROZX8\",\"payment_service_transaction_id\":\"2200000006\",\"authorized_at\":\"2030-01-15T18:00:00.000000+00:00\",\"captured_at\":null,\"voided_at\":null,\"canceled_at\":null,\"approval_expires_at\":null,\"buyer_approval_timedout_at\":null}"','[]',NULL,NULL,1);
INSERT INTO "journal" VALUES(9,2,1894730400000000,'127.0.0.1','POST','/gr4vy/transactions','shop','POST /gr4vy/transactions','[["amount","900"],["currency","AUD"],["payment_method.method","paypal"],["payment_method.country","AU"],["payment_method.currency","AUD"],["payment_method.redirect_url","http://127.0.0.1/back?cart=7"],["gift_cards","[]"]]','held',NULL,NULL,'201: the transaction for 9.00 AUD waits for the buyer at its approval_url','[]','"{\"type\":\"transaction\",\"id\":\"63a97333-f16a-43a8-8e8f-be2ef1fb6fa2\",\"merchant_account_id\":\"shop\",\"created_at\":\"2030-01-15T18:00:00.000000+00:00\",\"updated_at\":\"2030-01-15T18:00:00.000000+00:00\",\"reconciliation_id\":\"323g70hCvTH7Yg14eJDu66\",\"currency\":\"AUD\",\"amount\":900,\"status\":\"buyer_approval_pending\",\"intent\":\"authorize\",\"intent_outcome\":\"pending\",\"multi_tender\":false,\"authorized_amount\":0,\"captured_amount\":0,\"refunded_amount\":0,\"settled_amount\":0,\"settled\":false,\"disputed\":false,\"account_funding_transaction\":false,\"external_identifier\":null,\"country\":null,\"metadata\":null,\"payment_source\":\"ecommerce\",\"merchant_initiated\":false,\"is_subsequent_payment\":false,\"buyer\":null,\"payment_method\":{\"type\":\"payment-method\",\"method\":\"paypal\",\"mode\":\"redirect\",\"details\":null,\"id\":null,\"label\":null,\"scheme\":null,\"expiration_date\":null,\"fingerprint\":null,\"country\":\"AU\",\"currency\":\"AUD\",\"external_identifier\":null,\"last_replaced_at\":null,\"payment_account_reference\":null,\"approval_url\":\"http://localhost/gr4vy/approvals/shop/63a97333-f16a-43a8-8e8f-be2ef1fb6fa2\",\"approval_target\":\"any\"},\"method\":\"paypal\",\"instrument_type\":\"redirect\",\"payment_service\":{\"type\":\"payment-service\",\"id\":\"eecb71ce-ae5a-5797-8cc5-9ee40c1c4cad\",\"payment_service_definition_id\":\"mock-card\",\"method\":\"paypal\",\"display_name\":\"Tenderbox\"},\"gift_card_service\":null,\"gift_card_redemptions\":[],\"error_code\":null,\"raw_response_code\":null,\"raw_response_description\":null,\"auth_response_code\":null,\"avs_response_code\":null,\"cvv_response_code\":null,\"pending_review\":false,\"anti_fraud_decision\":\"skipped\",\"scheme_transaction_id\":null,\"payment_service_transaction_id\":null,\"authorized_at\":null,\"captured_at\":null,\"voided_at\":null,\"canceled_at\":null,\"approval_expires_at\":\"2030-01-15T19:00:00.000000+00:00\",\"buyer_approval_timedout_at\":null}"','[]',NULL,NULL,2);
INSERT INTO "journal" VALUES(10,2,1894730400000000,'127.0.0.1','POST','/ccg/v2/payments','shop','POST /ccg/v2/payments','[["merchantTransactionId","visit-1"],["amount","6500"],["customer.hsid","5c0e7a52-93d1-4b68-a2f4-7e1b0d6c8f10"],["paymentAllocations.0.paymentMethodId","fc30a4a3-132f-4fa4-9160-c1588f2f33b9"],["paymentAllocations.0.amount","6500"],["consent.merchantConsentId","terms-4"],["consent.collectionTimestamp","2030-01-15T17:59:00Z"],["consent.collectionDetails.type","WEB"],["consent.collectionDetails.web.ipAddress","203.0.113.9"],["consent.collectionDetails.web.userAgent","A"]]','done',NULL,NULL,'202: the payment of 65.00 USD was accepted','[]','"{\"url\":\"http://localhost/ccg/v2/payments/dac28668-9fba-40e5-bcb6-abd51b74afcf\",\"data\":{\"id\":\"dac28668-9fba-40e5-bcb6-abd51b74afcf\",\"merchantTransactionId\":\"visit-1\",\"amount\":6500,\"authorizedAmount\":0,\"capturedAmount\":0,\"description\":null,\"paymentDateUtc\":null,\"currencyCode\":\"USD\",\"status\":\"INITIATED\",\"authorizeCard\":false,\"partialAuthorization\":false,\"metadata\":{},\"consent\":{\"merchantConsentId\":\"terms-4\",\"collectionTimestamp\":\"2030-01-15T17:59:00Z\",\"collectionDetails\":{\"type\":\"WEB\",\"web\":{\"ipAddress\":\"203.0.113.9\",\"userAgent\":\"A\"}}},\"agent\":null,\"merchant\":{\"id\":\"6c48abc8-7e80-4885-9f68-7d6516298623\"},\"customer\":{\"id\":\"30c99516-7ac1-4260-9556-261f556f3670\"},\"error\":null,\"paymentAllocations\":[{\"id\":\"5b4d7f71-38c9-4550-8055-6249831817e9\",\"amount\":6500,\"authorizedAmount\":0,\"capturedAmount\":0,\"status\":\"INITIATED\",\"vendorPaymentId\":null,\"paymentMethod\":{\"id\":\"fc30a4a3-132f-4fa4-9160-c1588f2f33b9\",\"nickname\":null,\"default\":true,\"isDefault\":true,\"paymentMethodDetails\":{\"type\":\"CARD\",\"last4\":\"8329\",\"cardBrand\":\"VISA\",\"expiryMonth\":12,\"expiryYear\":2099,\"nameOnCard\":null,\"zipCode\":null,\"manufacturerCard\":false,\"cardCategories\":[],\"status\":\"ACTIVE\"}}}]}}"','[]',NULL,NULL,3);
INSERT INTO "journal" VALUES(11,2,1894730400000000,'','','','shop','Processed a wallet payment','[]','approved',NULL,NULL,'the payment of 65.00 USD is COMPLETED: 65.00 on card 8329 is COMPLETED','[]','""','[]',NULL,NULL,3);
INSERT INTO "journal" VALUES(12,2,1894730400000000,'127.0.0.1','GET','/ccg/v2/payments/dac28668-9fba-40e5-bcb6-abd51b74afcf','shop','GET /ccg/v2/payments/dac28668-9fba-40e5-bcb6-abd51b74afcf','[]','done',NULL,NULL,'200: the payment of 65.00 USD is COMPLETED: 65.00 on card 8329 is COMPLETED','[]','"{\"url\":\"http://localhost/ccg/v2/payments/dac28668-9fba-40e5-bcb6-abd51b74afcf\",\"data\":{\"id\":\"dac28668-9fba-40e5-bcb6-abd51b74afcf\",\"merchantTransactionId\":\"visit-1\",\"amount\":6500,\"authorizedAmount\":6500,\"capturedAmount\":6500,\"description\":null,\"paymentDateUtc\":\"2030-01-15T18:00:00.000Z\",\"currencyCode\":\"USD\",\"status\":\"COMPLETED\",\"authorizeCard\":false,\"partialAuthorization\":false,\"metadata\":{},\"consent\":{\"merchantConsentId\":\"terms-4\",\"collectionTimestamp\":\"2030-01-15T17:59:00Z\",\"collectionDetails\":{\"type\":\"WEB\",\"web\":{\"ipAddress\":\"203.0.113.9\",\"userAgent\":\"A\"}}},\"agent\":null,\"merchant\":{\"id\":\"6c48abc8-7e80-4885-9f68-7d6516298623\"},\"customer\":{\"id\":\"30c99516-7ac1-4260-9556-261f556f3670\"},\"error\":null,\"paymentAllocations\":[{\"id\":\"5b4d7f71-38c9-4550-8055-6249831817e9\",\"amount\":6500,\"authorizedAmount\":6500,\"capturedAmount\":6500,\"status\":\"COMPLETED\",\"vendorPaymentId\":\"2200000009\",\"paymentMethod\":{\"id\":\"fc30a4a3-132f-4fa4-9160-c1588f2f33b9\",\"nickname\":null,\"default\":true,\"isDefault\":true,\"paymentMethodDetails\":{\"type\":\"CARD\",\"last4\":\"8329\",\"cardBrand\":\"VISA\",\"expiryMonth\":12,\"expiryYear\":2099,\"nameOnCard\":null,\"zipCode\":null,\"manufacturerCard\":false,\"cardCategories\":[],\"status\":\"ACTIVE\"}}}]}}"','[]',NULL,NULL,3);
INSERT INTO "journal" VALUES(13,2,1894730400000000,'127.0.0.1','POST','/ccg/v2/refunds','shop','POST /ccg/v2/refunds','[["merchantTransactionId","visit-2"],["paymentId","dac28668-9fba-40e5-bcb6-abd51b74afcf"],["refundAllocations.0.paymentAllocationId","5b4d7f71-38c9-4550-8055-6249831817e9"],["refundAllocations.0.amount","100"]]','done',NULL,NULL,'202: the refund of 1.00 is PENDING','[]','"{\"url\":\"http://localhost/ccg/v2/refunds/156b75e0-ec31-4d82-addf-9fd48d4d2ba5\",\"data\":{\"id\":\"156b75e0-ec31-4d82-addf-9fd48d4d2ba5\",\"status\":\"INITIATED\",\"merchantTransactionId\":\"visit-2\",\"reason\":null,\"metadata\":{},\"agent\":null,\"merchant\":{\"id\":\"6c48abc8-7e80-4885-9f68-7d6516298623\"},\"payment\":{\"id\":\"dac28668-9fba-40e5-bcb6-abd51b74afcf\",\"merchantTransactionId\":\"visit-1\",\"amount\":6500,\"authorizedAmount\":6500,\"capturedAmount\":6500,\"description\":null,\"paymentDateUtc\":\"2030-01-15T18:00:00.000Z\"},\"refundAllocations\":[{\"id\":\"793c7b24-93fd-4a26-94f6-33926111f0ca\",\"amount\":100,\"status\":\"INITIATED\",\"paymentAllocation\":{\"id\":\"5b4d7f71-38c9-4550-8055-6249831817e9\",\"paymentMethod\":{\"id\":\"fc30a4a3-132f-4fa4-9160-c1588f2f33b9\",\"nickname\":null,\"default\":true,\"isDefault\":true,\"paymentMethodDetails\":{\"type\":\"CARD\",\"last4\":\"8329\",\"cardBrand\":\"VISA\",\"expiryMonth\":12,\"expiryYear\":2099,\"nameOnCard\":null,\"zipCode\":null,\"manufacturerCard\":false,\"cardCategories\":[],\"status\":\"ACTIVE\"}}}}]}}"','[]',NULL,NULL,3);
INSERT INTO "journal" VALUES(14,2,1894730400000000,'','','','shop','Processed a refund','[]','approved',NULL,NULL,'the refund of 1.00 is COMPLETED','[]','""','[]',NULL,NULL,3);
INSERT INTO "journal" VALUES(15,2,1894730400000000,'127.0.0.1','GET','/ccg/v2/refunds/156b75e0-ec31-4d82-addf-9fd48d4d2ba5','shop','GET /ccg/v2/refunds/156b75e0-ec31-4d82-addf-9fd48d4d2ba5','[]','done',NULL,NULL,'200: the refund of 1.00 is COMPLETED','[]','"{\"url\":\"http://localhost/ccg/v2/refunds/156b75e0-ec31-4d82-addf-9fd48d4d2ba5\",\"data\":{\"id\":\"156b75e0-ec31-4d82-addf-9fd48d4d2ba5\",\"status\":\"COMPLETED\",\"merchantTransactionId\":\"visit-2\",\"reason\":null,\"metadata\":{},\"agent\":null,\"merchant\":{\"id\":\"6c48abc8-7e80-4885-9f68-7d6516298623\"},\"payment\":{\"id\":\"dac28668-9fba-40e5-bcb6-abd51b74afcf\",\"merchantTransactionId\":\"visit-1\",\"amount\":6500,\"authorizedAmount\":6500,\"capturedAmount\":6500,\"description\":null,\"paymentDateUtc\":\"2030-01-15T18:00:00.000Z\"},\"refundAllocations\":[{\"id\":\"793c7b24-93fd-4a26-94f6-33926111f0ca\",\"amount\":100,\"status\":\"COMPLETED\",\"paymentAllocation\":{\"id\":\"5b4d7f71-38c9-4550-8055-6249831817e9\",\"paymentMethod\":{\"id\":\"fc30a4a3-132f-4fa4-9160-c1588f2f33b9\",\"nickname\":null,\"default\":true,\"isDefault\":true,\"paymentMethodDetails\":{\"type\":\"CARD\",\"last4\":\"8329\",\"cardBrand\":\"VISA\",\"expiryMonth\":12,\"expiryYear\":2099,\"nameOnCard\":null,\"zipCode\":null,\"manufacturerCard\":false,\"cardCategories\":[],\"status\":\"ACTIVE\"}}}}]}}"','[]',NULL,NULL,3);
INSERT INTO "journal" VALUES(16,2,1894730400000000,'127.0.0.1','POST','/ccg/v2/payments','shop','POST /ccg/v2/payments','[["merchantTransactionId","visit-3"],["amount","9000"],["customer.hsid","5c0e7a52-93d1-4b68-a2f4-7e1b0d6c8f10"],["paymentAllocations.0.paymentMethodId","fc30a4a3-132f-4fa4-9160-c1588f2f33b9"],["paymentAllocations.0.amount","6500"],["paymentAllocations.1.paymentMethodId","d9eb07b6-0e3d-42e8-a5ab-a9e7ffb34202"],["paymentAllocations.1.amount","2500"],["consent.merchantConsentId","terms-4"],["consent.collectionTimestamp","2030-01-15T17:59:00Z"],["consent.collectionDetails.type","WEB"],["consent.collectionDetails.web.ipAddress","203.0.113.9"],["consent.collectionDetails.web.userAgent","A"]]','done',NULL,NULL,'202: the payment of 90.00 USD was accepted','[]','"{\"url\":\"http://localhost/ccg/v2/payments/6c1183e5-a5b3-47b4-b57d-2aea4bcbc237\",\"data\":{\"id\":\"6c1183e5-a5b3-47b4-b57d-2aea4bcbc237\",\"merchantTransactionId\":\"visit-3\",\"amount\":9000,\"authorizedAmount\":0,\"capturedAmount\":0,\"description\":null,\"paymentDateUtc\":null,\"currencyCode\":\"USD\",\"status\":\"INITIATED\",\"authorizeCard\":false,\"partialAuthorization\":false,\"metadata\":{},\"consent\":{\"merchantConsentId\":\"terms-4\",\"collectionTimestamp\":\"2030-01-15T17:59:00Z\",\"collectionDetails\":{\"type\":\"WEB\",\"web\":{\"ipAddress\":\"203.0.113.9\",\"userAgent\":\"A\"}}},\"agent\":null,\"merchant\":{\"id\":\"6c48abc8-7e80-4885-9f68-7d6516298623\"},\"customer\":{\"id\":\"30c99516-7ac1-4260-9556-261f556f3670\"},\"error\":null,\"paymentAllocations\":[{\"id\":\"553ee8c7-2f79-4bfa-ac6d-2f886652d876\",\"amount\":6500,\"authorizedAmount\":0,\"capturedAmount\":0,\"status\":\"INITIATED\",\"vendorPaymentId\":null,\"paymentMethod\":{\"id\":\"fc30a4a3-132f-4fa4-9160-c1588f2f33b9\",\"nickname\":null,\"default\":true,\"isDefault\":true,\"paymentMethodDetails\":{\"type\":\"CARD\",\"last4\":\"8329\",\"cardBrand\":\"VISA\",\"expiryMonth\":12,\"expiryYear\":2099,\"nameOnCard\":null,\"zipCode\":null,\"manufacturerCard\":false,\"cardCategories\":[],\"status\":\"ACTIVE\"}}},{\"id\":\"180bb258-f2fd-4b80-9fce-8001654f0620\",\"amount\":2500,\"authorizedAmount\":0,\"capturedAmount\":0,\"status\":\"INITIATED\",\"vendorPaymentId\":null,\"paymentMethod\":{\"id\":\"d9eb07b6-0e3d-42e8-a5ab-a9e7ffb34202\",\"nickname\":null,\"default\":false,\"isDefault\":false,\"paymentMethodDetails\":{\"type\":\"BANK_ACCOUNT\",\"last4\":\"8242\",\"nameOnAccount\":null,\"accountType\":\"CHECKING\",\"status\":\"ACTIVE\"}}}]}}"','[]',NULL,NULL,4);
INSERT INTO "journal" VALUES(17,2,1894730400000000,'','','','shop','Processed a wallet payment','[]','held',NULL,NULL,'the payment of 90.00 USD is ACCEPTED: 65.00 on card 8329 is AUTHORIZED; 25.00 on bank account 8242 is ACCEPTED','[]','""','[]',NULL,NULL,4);
INSERT INTO "journal" VALUES(18,2,1894730400000000,'127.0.0.1','GET','/ccg/v2/payments/6c1183e5-a5b3-47b4-b57d-2aea4bcbc237','shop','GET /ccg/v2/payments/6c1183e5-a5b3-47b4-b57d-2aea4bcbc237','[]','done',NULL,NULL,'200: the payment of 90.00 USD is ACCEPTED: 65.00 on card 8329 is AUTHORIZED; 25.00 on bank account 8242 is ACCEPTED','[]','"{\"url\":\"http://localhost/ccg/v2/payments/6c1183e5-a5b3-47b4-b57d-2aea4bcbc237\",\"data\":{\"id\":\"6c1183e5-a5b3-47b4-b57d-2aea4bcbc237\",\"merchantTransactionId\":\"visit-3\",\"amount\":9000,\"authorizedAmount\":6500,\"capturedAmount\":0,\"description\":null,\"paymentDateUtc\":null,\"currencyCode\":\"USD\",\"status\":\"ACCEPTED\",\"authorizeCard\":false,\"partialAuthorization\":false,\"metadata\":{},\"consent\":{\"merchantConsentId\":\"terms-4\",\"collectionTimestamp\":\"2030-01-15T17:59:00Z\",\"collectionDetails\":{\"type\":\"WEB\",\"web\":{\"ipAddress\":\"203.0.113.9\",\"userAgent\":\"A\"}}},\"agent\":null,\"merchant\":{\"id\":\"6c48abc8-7e80-4885-9f68-7d6516298623\"},\"customer\":{\"id\":\"30c99516-7ac1-4260-9556-261f556f3670\"},\"error\":null,\"paymentAllocations\":[{\"id\":\"553ee8c7-2f79-4bfa-ac6d-2f886652d876\",\"amount\":6500,\"authorizedAmount\":6500,\"capturedAmount\":0,\"status\":\"AUTHORIZED\",\"vendorPaymentId\":\"2200000011\",\"paymentMethod\":{\"id\":\"fc30a4a3-132f-4fa4-9160-c1588f2f33b9\",\"nickname\":null,\"default\":true,\"isDefault\":true,\"paymentMethodDetails\":{\"type\":\"CARD\",\"last4\":\"8329\",\"cardBrand\":\"VISA\",\"expiryMonth\":12,\"expiryYear\":2099,\"nameOnCard\":null,\"zipCode\":null,\"manufacturerCard\":false,\"cardCategories\":[],\"status\":\"ACTIVE\"}}},{\"id\":\"180bb258-f2fd-4b80-9fce-8001654f0620\",\"amount\":2500,\"authorizedAmount\":0,\"capturedAmount\":0,\"status\":\"ACCEPTED\",\"vendorPaymentId\":\"2200000012\",\"paymentMethod\":{\"id\":\"d9eb07b6-0e3d-42e8-a5ab-a9e7ffb34202\",\"nickname\":null,\"default\":false,\"isDefault\":false,\"paymentMethodDetails\":{\"type\":\"BANK_ACCOUNT\",\"last4\":\"8242\",\"nameOnAccount\":null,\"accountType\":\"CHECKING\",\"status\":\"ACTIVE\"}}}]}}"','[]',NULL,NULL,4);
INSERT INTO "journal" VALUES(19,2,1894730400000000,'127.0.0.1','POST','/ccg/v2/sessions','shop','POST /ccg/v2/sessions','[["payment.merchantTransactionId","visit-4"],["payment.amount","9000"],["customer.hsid","5c0e7a52-93d1-4b68-a2f4-7e1b0d6c8f10"]]','done',NULL,NULL,'200: the PAYMENT_WITH_WALLET session is CREATED','[]','"{\"url\":\"http://localhost/ccg/v2/sessions/fa2d7a44-cbb4-4241-91bf-08acb35158f9\",\"data\":{\"checkoutSessionId\":\"fa2d7a44-cbb4-4241-91bf-08acb35158f9\",\"sessionId\":\"fa2d7a44-cbb4-4241-91bf-08acb35158f9\",\"hostedUrl\":\"http://localhost/ccg/checkout/shop/fa2d7a44-cbb4-4241-91bf-08acb35158f9\",\"status\":\"CREATED\",\"mode\":\"PAYMENT_WITH_WALLET\",\"expiresAt\":\"2030-01-15T18:15:00.000Z\",\"merchant\":{\"id\":\"6c48abc8-7e80-4885-9f68-7d6516298623\"},\"customer\":{\"id\":\"30c99516-7ac1-4260-9556-261f556f3670\"},\"payment\":null}}"','[]',NULL,NULL,NULL);
CREATE TABLE merchants (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	public_id TEXT NOT NULL, 
	login TEXT NOT NULL, 
	transaction_key TEXT NOT NULL, 
	signature_key TEXT NOT NULL, 
	md5_secret TEXT NOT NULL, 
	old_transaction_key TEXT, 
	old_transaction_key_until BIGINT, 
	old_signature_key TEXT, 
	old_signature_key_until BIGINT, 
	digest_key TEXT NOT NULL, 
	settings TEXT NOT NULL, 
	created_at BIGINT NOT NULL, 
	has_faults BIGINT NOT NULL, 
	clock_offset BIGINT NOT NULL, 
	last_cutoff_at BIGINT, 
	next_cutoff_at BIGINT NOT NULL, 
	due_at BIGINT NOT NULL
);
INSERT INTO "merchants" VALUES(1,'de300000-0000-4000-8000-000000000001','demoLogin01','DemoTranKey12345','0123456789ABCDEF0123456789ABCDEF0123456789ABCDEF0123456789ABCDEF0123456789ABCDEF0123456789ABCDEF0123456789ABCDEF0123456789ABCDEF','demo-md5',NULL,NULL,NULL,NULL,'9ab297d0d39012798ab9f84344008bef','{}',1772474400000000,0,0,NULL,1772496000000000,1772496000000000);
INSERT INTO "merchants" VALUES(2,'6c48abc8-7e80-4885-9f68-7d6516298623','shop','67T6J20gxHF9NJ8L','8F9B379BB8FCD595F736C811A6F27C8EEF42A2EF34AD6CE1064E1B31A72BDF9481370B60EE834D48720765C0F5587F588F8BFCB4C26151D689D5B3B2A1B505B1','1W7nDeZqVjMk',NULL,NULL,NULL,NULL,'8206c17458051c56949bdc1e3a6fbaf9','{"silent_post_url": "http://127.0.0.1:9/", "email_merchant": true, "wallet_webhook_url": "http://127.0.0.1:9/"}',1772474400000000,1,122256000000000,1894665600000000,1894752000000000,1894731300000000);
CREATE TABLE orders (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	merchant_id BIGINT NOT NULL, 
	kind TEXT NOT NULL, 
	public_id TEXT NOT NULL, 
	reference TEXT, 
	owner TEXT, 
	created_at BIGINT NOT NULL, 
	updated_at BIGINT NOT NULL, 
	due_at BIGINT, 
	details TEXT NOT NULL, 
	currency TEXT NOT NULL, 
	total BIGINT NOT NULL, 
	outcome TEXT NOT NULL
);
INSERT INTO "orders" VALUES(1,2,'gr4vy','42bf76f3-806d-406c-86d6-f89dc6afadb9',NULL,'438e88b5-f1ba-458f-8f5f-f3793e5f5305',1894730400000000,1894730400000000,NULL,'{"intent":"authorize","captures_first":false,"source":{"method":"card","label":"1111","scheme":"visa","expiration_date":"12/35","fingerprint":"2bff12ec8c4d128a5ecfdd377750b685","card_type":"credit","external_identifier":null,"id":"2976b005-3858-4b1a-88b2-cf3d9c679508"},"stores_source":true,"buyer":{"type":"buyer","id":"438e88b5-f1ba-458f-8f5f-f3793e5f5305","merchant_account_id":"shop","created_at":"2030-01-15T18:00:00.000000+00:00","updated_at":"2030-01-15T18:00:00.000000+00:00","reconciliation_id":"23TchC4iW2lm7uzUUgK4e5","display_name":null,"external_identifier":null,"account_number":null,"billing_details":null},"gift_card_service":{"type":"gift-card-service","id":"3e007f5a-4ee0-468e-a7ff-9ec607fbfb1b","gift_card_service_definition_id":"qwikcilver-gift-card","display_name":"Qwikcilver"},"echoed":{"country":null,"metadata":null,"payment_source":"ecommerce","merchant_initiated":false,"is_subsequent_payment":false},"checks":{"avs_response_code":"match","cvv_response_code":"match"},"anti_fraud_decision":"skipped","refusal":null,"error_code":null,"redirect_url":null,"approval_url":null,"approval_expires_at":null,"buyer_approval_timedout_at":null,"authorized_at":"2030-01-15T18:00:00+00:00","canceled_at":null,"announced_status":"authorization_succeeded"}','AUD',900,'paid');
INSERT INTO "orders" VALUES(2,2,'gr4vy','63a97333-f16a-43a8-8e8f-be2ef1fb6fa2',NULL,NULL,1894730400000000,1894730400000000,1894734000000000,'{"intent":"authorize","captures_first":false,"source":{"method":"paypal","country":"AU","currency":"AUD"},"stores_source":false,"buyer":null,"gift_card_service":null,"echoed":{"country":null,"metadata":null,"payment_source":"ecommerce","merchant_initiated":false,"is_subsequent_payment":false},"checks":{},"anti_fraud_decision":"skipped","refusal":null,"error_code":null,"redirect_url":"http://127.0.0.1/back?cart=7","approval_url":"http://localhost/gr4vy/approvals/shop/63a97333-f16a-43a8-8e8f-be2ef1fb6fa2","approval_expires_at":"2030-01-15T19:00:00+00:00","buyer_approval_timedout_at":null,"authorized_at":null,"canceled_at":null,"announced_status":null}','AUD',900,'pending');
INSERT INTO "orders" VALUES(3,2,'ccg','dac28668-9fba-40e5-bcb6-abd51b74afcf','visit-1','30c99516-7ac1-4260-9556-261f556f3670',1894730400000000,1894730400000000,NULL,'{"status":"COMPLETED","is_pre_auth":false,"mixes_payment_types":false,"customer":{"hsid":"5c0e7a52-93d1-4b68-a2f4-7e1b0d6c8f10"},"echoed":{"consent":{"merchantConsentId":"terms-4","collectionTimestamp":"2030-01-15T17:59:00Z","collectionDetails":{"type":"WEB","web":{"ipAddress":"203.0.113.9","userAgent":"A"}}}},"source":null,"session_id":null,"upset":null,"submissions":1,"passing_faults":0,"act_at":null,"lapses_at":null,"paid_at":"2030-01-15T18:00:00+00:00","to_capture":{},"error":null,"is_abandoned":false,"is_v1":false,"announced_status":"COMPLETED"}','USD',6500,'paid');
INSERT INTO "orders" VALUES(4,2,'ccg','6c1183e5-a5b3-47b4-b57d-2aea4bcbc237','visit-3','30c99516-7ac1-4260-9556-261f556f3670',1894730400000000,1894730400000000,1894989600000000,'{"status":"ACCEPTED","is_pre_auth":false,"mixes_payment_types":false,"customer":{"hsid":"5c0e7a52-93d1-4b68-a2f4-7e1b0d6c8f10"},"echoed":{"consent":{"merchantConsentId":"terms-4","collectionTimestamp":"2030-01-15T17:59:00Z","collectionDetails":{"type":"WEB","web":{"ipAddress":"203.0.113.9","userAgent":"A"}}}},"source":null,"session_id":null,"upset":null,"submissions":1,"passing_faults":0,"act_at":null,"lapses_at":null,"paid_at":null,"to_capture":{},"error":null,"is_abandoned":false,"is_v1":false,"announced_status":null}','USD',9000,'pending');
CREATE TABLE payments (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	merchant_id BIGINT NOT NULL, 
	public_id TEXT, 
	family TEXT NOT NULL, 
	kind TEXT NOT NULL, 
	status TEXT NOT NULL, 
	currency TEXT NOT NULL, 
	requested BIGINT NOT NULL, 
	authorized BIGINT NOT NULL, 
	captured BIGINT NOT NULL, 
	method TEXT NOT NULL, 
	last_four TEXT NOT NULL, 
	brand TEXT, 
	card_id BIGINT, 
	balance_after BIGINT, 
	authorization_code TEXT NOT NULL, 
	split_tender_id BIGINT, 
	order_id BIGINT, 
	original_id BIGINT, 
	batch_id BIGINT, 
	created_at BIGINT NOT NULL, 
	expires_at BIGINT, 
	captured_at BIGINT, 
	ended_at BIGINT, 
	duplicate_key TEXT, 
	details TEXT NOT NULL, 
	invoice_num TEXT, 
	cust_id TEXT, 
	last_name TEXT, 
	first_name TEXT, 
	customer_ip TEXT
);
INSERT INTO "payments" VALUES(2200000001,2,NULL,'authorize_net','sale','settled','USD',800,800,800,'bank_account','9012',NULL,NULL,NULL,'',NULL,NULL,NULL,1000001,1894730400000000,NULL,1894730400000000,1894730400000000,'7c646e8717b4c43b47c45934117e723e','{"invoice_num":"1","routing_last_four":"2882","bank_acct_type":"CHECKING","echeck_type":"WEB","reason_code":1}','1',NULL,NULL,NULL,NULL);
INSERT INTO "payments" VALUES(2200000002,2,NULL,'authorize_net','sale','settled','USD',2000,2000,2000,'card','1111','visa',NULL,NULL,'UE6ZXV',NULL,NULL,NULL,1000002,1894730400000000,NULL,1894730400000000,1894730400000000,'0f5586e9af2ed4e0a3ef51b0635a5201','{"invoice_num":"2","last_name":"M\udcfcller","avs":"Y","card_code_result":"","cavv_result":"2","reason_code":1}','2',NULL,'müller',NULL,NULL);
INSERT INTO "payments" VALUES(2200000003,2,NULL,'authorize_net','refund','captured','USD',500,500,500,'card','1111','visa',NULL,NULL,'',NULL,NULL,2200000002,NULL,1894730400000000,NULL,1894730400000000,NULL,'4f93d37c2e808946d327080b31492e67','{"invoice_num":"3","reason_code":1}','3',NULL,NULL,NULL,NULL);
INSERT INTO "payments" VALUES(2200000004,2,NULL,'authorize_net','sale','captured','USD',10000,10000,10000,'card','1111','visa',NULL,NULL,'XIXC8F',NULL,NULL,NULL,NULL,1894730400000000,NULL,1894730400000000,NULL,'269d63d26752616b617b6b97a6930eeb','{"invoice_num":"S1","avs":"Y","card_code_result":"","cavv_result":"2","reason_code":1}','s1',NULL,NULL,NULL,NULL);
INSERT INTO "payments" VALUES(2200000005,2,NULL,'authorize_net','sale','held','USD',10000,3000,0,'card','5945','visa',5,0,'QNA00Z',100001,NULL,NULL,NULL,1894730400000000,1897322400000000,NULL,NULL,'c0d893a07080ad9d2e85fa531e9b538f','{"invoice_num":"A1","avs":"Y","card_code_result":"","cavv_result":"2","reason_code":295}','a1',NULL,NULL,NULL,NULL);
INSERT INTO "payments" VALUES(2200000006,2,'e219a985-1e09-4bdd-a408-67ad7d196a90','gr4vy','authorization','authorized','AUD',800,800,0,'card','1111','visa',NULL,NULL,'1ROZX8',NULL,1,NULL,NULL,1894730400000000,NULL,NULL,NULL,NULL,'{}',NULL,NULL,NULL,NULL,NULL);
INSERT INTO "payments" VALUES(2200000007,2,'d8ea3a5c-0a77-499d-a179-ec982b1ec69a','gr4vy','authorization','settled','AUD',100,100,100,'gift_card','2761',NULL,6,1900,'OXZ3RO',NULL,1,NULL,NULL,1894730400000000,NULL,1894730400000000,1894730400000000,NULL,'{"prefix":"603500100","stored_id":null,"error_code":null}',NULL,NULL,NULL,NULL,NULL);
INSERT INTO "payments" VALUES(2200000008,2,'2854c39d-5281-4dce-b2e0-cfd5dc89b0c1','gr4vy','authorization','pending','AUD',900,0,0,'online_account','',NULL,NULL,NULL,'',NULL,2,NULL,NULL,1894730400000000,NULL,NULL,NULL,NULL,'{}',NULL,NULL,NULL,NULL,NULL);
INSERT INTO "payments" VALUES(2200000009,2,'5b4d7f71-38c9-4550-8055-6249831817e9','ccg','authorization','settled','USD',6500,6500,6500,'card','8329','visa',7,13500,'TYP0G4',NULL,3,NULL,NULL,1894730400000000,NULL,1894730400000000,1894730400000000,NULL,'{"method":{"id":"fc30a4a3-132f-4fa4-9160-c1588f2f33b9","nickname":null,"default":true,"isDefault":true,"paymentMethodDetails":{"type":"CARD","last4":"8329","cardBrand":"VISA","expiryMonth":12,"expiryYear":2099,"nameOnCard":null,"zipCode":null,"manufacturerCard":false,"cardCategories":[],"status":"ACTIVE"}},"error":null,"status":"COMPLETED","refunds_claimed":100}',NULL,NULL,NULL,NULL,NULL);
INSERT INTO "payments" VALUES(2200000010,2,'21127f60-70e8-472d-bc63-9341dca5a564','ccg','refund','settled','USD',100,100,100,'card','8329','visa',7,NULL,'',NULL,3,2200000009,NULL,1894730400000000,NULL,1894730400000000,1894730400000000,NULL,'{}',NULL,NULL,NULL,NULL,NULL);
INSERT INTO "payments" VALUES(2200000011,2,'553ee8c7-2f79-4bfa-ac6d-2f886652d876','ccg','authorization','authorized','USD',6500,6500,0,'card','8329','visa',7,7100,'54FM8G',NULL,4,NULL,NULL,1894730400000000,NULL,NULL,NULL,NULL,'{"method":{"id":"fc30a4a3-132f-4fa4-9160-c1588f2f33b9","nickname":null,"default":true,"isDefault":true,"paymentMethodDetails":{"type":"CARD","last4":"8329","cardBrand":"VISA","expiryMonth":12,"expiryYear":2099,"nameOnCard":null,"zipCode":null,"manufacturerCard":false,"cardCategories":[],"status":"ACTIVE"}},"error":null,"status":"AUTHORIZED"}',NULL,NULL,NULL,NULL,NULL);
INSERT INTO "payments" VALUES(2200000012,2,'180bb258-f2fd-4b80-9fce-8001654f0620','ccg','authorization','submitted','USD',2500,0,0,'bank_account','8242',NULL,NULL,NULL,'',NULL,4,NULL,NULL,1894730400000000,NULL,NULL,NULL,NULL,'{"method":{"id":"d9eb07b6-0e3d-42e8-a5ab-a9e7ffb34202","nickname":null,"default":false,"isDefault":false,"paymentMethodDetails":{"type":"BANK_ACCOUNT","last4":"8242","nameOnAccount":null,"accountType":"CHECKING","status":"ACTIVE"}},"error":null,"status":"ACCEPTED","resolves_on":"2030-01-18T18:00:00+00:00"}',NULL,NULL,NULL,NULL,NULL);
CREATE TABLE spent_fingerprints (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	merchant_id BIGINT NOT NULL, 
	digest TEXT NOT NULL
);
INSERT INTO "spent_fingerprints" VALUES(1,2,'4629132a5660a1cd3f57a4ead33e23ad');
CREATE TABLE split_tenders (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	merchant_id BIGINT NOT NULL, 
	status TEXT NOT NULL, 
	total BIGINT NOT NULL, 
	created_at BIGINT NOT NULL, 
	closed_at BIGINT
);
INSERT INTO "split_tenders" VALUES(100001,2,'held',10000,1894730400000000,NULL);
CREATE UNIQUE INDEX merchants_by_login ON merchants (login);
CREATE INDEX merchants_by_real_due_time ON merchants ((due_at - clock_offset));
CREATE UNIQUE INDEX merchants_by_public_id ON merchants (public_id);
CREATE UNIQUE INDEX cards_by_digest ON cards (merchant_id, digest);
CREATE INDEX cards_by_merchant ON cards (merchant_id, id);
CREATE INDEX payments_by_original_id ON payments (merchant_id, original_id, id) WHERE original_id IS NOT NULL;
CREATE INDEX payments_by_batch ON payments (merchant_id, batch_id, family, id);
CREATE INDEX payments_by_merchant ON payments (merchant_id, id);
CREATE INDEX payments_by_first_name ON payments (merchant_id, first_name, id) WHERE first_name IS NOT NULL;
CREATE INDEX bank_payments_by_time ON payments (merchant_id, created_at) WHERE method = 'bank_account';
CREATE INDEX payments_by_last_four ON payments (merchant_id, last_four, id);
CREATE INDEX payments_by_public_id ON payments (merchant_id, public_id, id) WHERE public_id IS NOT NULL;
CREATE INDEX payments_by_card_id ON payments (merchant_id, card_id, id) WHERE card_id IS NOT NULL;
CREATE INDEX payments_by_last_name ON payments (merchant_id, last_name, id) WHERE last_name IS NOT NULL;
CREATE INDEX payments_by_customer_ip ON payments (merchant_id, customer_ip, id) WHERE customer_ip IS NOT NULL;
CREATE INDEX payments_by_duplicate_key ON payments (merchant_id, duplicate_key, id) WHERE duplicate_key IS NOT NULL;
CREATE INDEX payments_by_order_id ON payments (merchant_id, order_id, id) WHERE order_id IS NOT NULL;
CREATE INDEX payments_by_brand ON payments (merchant_id, brand, id);
CREATE INDEX payments_by_invoice_num ON payments (merchant_id, invoice_num, id) WHERE invoice_num IS NOT NULL;
CREATE INDEX payments_by_expires_at ON payments (merchant_id, expires_at, id) WHERE expires_at IS NOT NULL;
CREATE INDEX payments_by_split_tender_id ON payments (merchant_id, split_tender_id, id) WHERE split_tender_id IS NOT NULL;
CREATE INDEX payments_by_status ON payments (merchant_id, status, id);
CREATE INDEX payments_by_cust_id ON payments (merchant_id, cust_id, id) WHERE cust_id IS NOT NULL;
CREATE INDEX split_tenders_by_merchant ON split_tenders (merchant_id, id);
CREATE INDEX orders_by_owner ON orders (merchant_id, kind, owner, id);
CREATE INDEX orders_by_due_at ON orders (merchant_id, due_at, id) WHERE due_at IS NOT NULL;
CREATE INDEX orders_by_reference ON orders (merchant_id, kind, reference, id);
CREATE INDEX orders_by_merchant ON orders (merchant_id, id);
CREATE INDEX orders_by_public_id ON orders (public_id, kind, merchant_id, id);
CREATE INDEX orders_by_update ON orders (merchant_id, kind, updated_at, id);
CREATE INDEX orders_by_kind ON orders (merchant_id, kind, id);
CREATE INDEX documents_by_public_id ON documents (public_id, kind, merchant_id, id);
CREATE INDEX documents_by_due_at ON documents (merchant_id, due_at, id) WHERE due_at IS NOT NULL;
CREATE INDEX documents_by_reference ON documents (merchant_id, kind, reference, id);
CREATE INDEX documents_by_owner ON documents (merchant_id, kind, owner, id);
CREATE INDEX documents_by_merchant ON documents (merchant_id, id);
CREATE INDEX documents_by_kind ON documents (merchant_id, kind, id);
CREATE INDEX batches_by_merchant ON batches (merchant_id, id);
CREATE INDEX journal_by_merchant ON journal (merchant_id, id);
CREATE INDEX deliveries_by_merchant ON deliveries (merchant_id, id);
CREATE INDEX deliveries_by_due_at ON deliveries (merchant_id, due_at, id) WHERE due_at IS NOT NULL;
CREATE INDEX emails_by_merchant ON emails (merchant_id, id);
CREATE UNIQUE INDEX checkouts_by_token ON checkouts (token);
CREATE INDEX checkouts_by_merchant ON checkouts (merchant_id, id);
CREATE INDEX spent_fingerprints_by_merchant ON spent_fingerprints (merchant_id, id);
CREATE UNIQUE INDEX spent_fingerprints_by_digest ON spent_fingerprints (merchant_id, digest);
CREATE INDEX faults_by_merchant ON faults (merchant_id, id);
CREATE INDEX baselines_by_merchant ON baselines (merchant_id, id);
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('payments',2200000012);
INSERT INTO "sqlite_sequence" VALUES('split_tenders',100001);
INSERT INTO "sqlite_sequence" VALUES('batches',1000002);
INSERT INTO "sqlite_sequence" VALUES('merchants',2);
INSERT INTO "sqlite_sequence" VALUES('baselines',2);
INSERT INTO "sqlite_sequence" VALUES('cards',7);
INSERT INTO "sqlite_sequence" VALUES('documents',15);
INSERT INTO "sqlite_sequence" VALUES('journal',19);
INSERT INTO "sqlite_sequence" VALUES('checkouts',1);
INSERT INTO "sqlite_sequence" VALUES('spent_fingerprints',1);
INSERT INTO "sqlite_sequence" VALUES('deliveries',3);
INSERT INTO "sqlite_sequence" VALUES('orders',4);
INSERT INTO "sqlite_sequence" VALUES('faults',1);
COMMIT;
