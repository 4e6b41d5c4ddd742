BEGIN TRANSACTION;
CREATE TABLE alembic_version (version_num VARCHAR(32) PRIMARY KEY);
INSERT INTO "alembic_version" VALUES('0012');
CREATE TABLE baselines (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	merchant_id BIGINT NOT NULL, 
	keys TEXT NOT NULL, 
	entries TEXT NOT NULL, 
	settings TEXT NOT NULL
);
INSERT INTO "baselines" VALUES(1,1,'{"transaction_key":"DemoTranKey12345","signature_key":"0123456789ABCDEF0123456789ABCDEF0123456789ABCDEF0123456789ABCDEF0123456789ABCDEF0123456789ABCDEF0123456789ABCDEF0123456789ABCDEF","md5_secret":"demo-md5","client_key":"7DanXgadXJesVxtxiILtNAzzAww5L0m5AdzSWqCcobqXAKpM1hwenUoAoj8KV8Kq"}','{"cards":[{"digest":"d57fa23e5f5b3e1179676267a1af0f0f","brand":"visa","last_four":"3000","number":"4000000000063000","balance":3000},{"digest":"6421168678d3162e02ece8537a5318f3","brand":"mastercard","last_four":"0100","number":"5100000000070100","balance":10000},{"digest":"5fb8a71925420bc49aa6c76fdb5a65e8","brand":"discover","last_four":"2500","number":"6011000000052500","balance":2500},{"digest":"b5687f823c630c89e8127ee506cb6488","brand":"american_express","last_four":"5000","number":"340000000085000","balance":5000}],"transactions":[],"profiles":[],"subscriptions":[],"webhooks":[],"gift_cards":[],"wallet_methods":[{"brand":"visa","name":"","nickname":"Everyday card","public_id":"de300000-0000-4000-8000-0000000000a1","digest":"21b76a187b6ae9e745a6a4c744498333","last_four":"1111","customer":{"hsid":"de300000-0000-4000-8000-0000000000c1"},"type":"CARD"},{"brand":"mastercard","name":"","nickname":"Health card","public_id":"de300000-0000-4000-8000-0000000000a2","digest":"2be7a5d4758713cbcab5d00699b82563","last_four":"0015","customer":{"hsid":"de300000-0000-4000-8000-0000000000c1"},"type":"CARD"},{"brand":"visa","name":"","nickname":"Declines","public_id":"de300000-0000-4000-8000-0000000000a3","digest":"3b9af57793ee3811a33695787d319724","last_four":"0002","customer":{"hsid":"de300000-0000-4000-8000-0000000000c1"},"type":"CARD","behaviour":"decline"},{"brand":null,"name":"","nickname":"Checking","public_id":"de300000-0000-4000-8000-0000000000b1","digest":"cc032b6f3035f152b6733f2050e3ffe0","last_four":"6789","customer":{"hsid":"de300000-0000-4000-8000-0000000000c1"},"type":"BANK_ACCOUNT"}]}','{}');
INSERT INTO "baselines" VALUES(2,2,'{"transaction_key":"98BI4rQPPCLRZJuA","signature_key":"E9325420A5C7DF4D3456E3DBC07BC2699ED0EC0B8F21BF829A849FAFDE138E50B26319CB481D8CE7DFA200132B42C7F58066C89E51294F950331775869169210","md5_secret":"z4nrChTZsgr9","client_key":"sk3NfNsnAlf9jq95NkYMTeE2lzfMm18TBOW1dlvmImbRMTNc3TnfprOsW1aQeVOg"}','{}','{}');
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
CREATE TABLE billing_attempts (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	merchant_id BIGINT NOT NULL, 
	subscription_id BIGINT NOT NULL, 
	created_at BIGINT NOT NULL, 
	amount BIGINT NOT NULL, 
	number INTEGER NOT NULL, 
	attempt INTEGER NOT NULL, 
	outcome TEXT NOT NULL, 
	response TEXT NOT NULL, 
	payment_id BIGINT
);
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
	currency TEXT, 
	is_bank_account BIGINT NOT NULL, 
	CONSTRAINT cards_are_never_overdrawn CHECK (balance >= 0)
);
INSERT INTO "cards" VALUES(1,1,'visa','3000','d57fa23e5f5b3e1179676267a1af0f0f','4000000000063000',3000,1772474400000000,NULL,NULL,0);
INSERT INTO "cards" VALUES(2,1,'mastercard','0100','6421168678d3162e02ece8537a5318f3','5100000000070100',10000,1772474400000000,NULL,NULL,0);
INSERT INTO "cards" VALUES(3,1,'discover','2500','5fb8a71925420bc49aa6c76fdb5a65e8','6011000000052500',2500,1772474400000000,NULL,NULL,0);
INSERT INTO "cards" VALUES(4,1,'american_express','5000','b5687f823c630c89e8127ee506cb6488','340000000085000',5000,1772474400000000,NULL,NULL,0);
INSERT INTO "cards" VALUES(5,2,'visa','9301','343af0f0cc0377b73e8a06c8e1cc6d0f','4000002910879301',500,1894730400000000,NULL,'USD',0);
INSERT INTO "cards" VALUES(6,2,'visa','3279','032db08fcfd545fb8c2d814f7e339e95','4000004266273279',0,1894730400000000,NULL,'USD',0);
INSERT INTO "cards" VALUES(7,2,NULL,'9684','3bd013ee6ab43849f0f2b4c62c5dfe44','6035001008054769684',1900,1894730400000000,'{"prefix": "603500100", "number_digest": "3bd013ee6ab43849f0f2b4c62c5dfe44", "pin_digest": "333a89d7bbcab777be8060c0d8403cb1", "pin": "1574", "expires_at": null}','AUD',0);
INSERT INTO "cards" VALUES(8,2,'visa','1090','6e9c42e5c8ed3c29f896d39c2655adba',NULL,7100,1894730400000000,NULL,'USD',0);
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
INSERT INTO "checkouts" VALUES(1,2,'IFPd4OYpbIwhVgbfU6qbtn3I','finished',1894730400000000,'[["x_login","shop"],["x_fp_hash","6bb329ef7ec8586c3199f23065f51fa1b858c6d38a170eca59e9329aa9e300af99416de212a55483385d6a9ef4d58603c9761bc19c39c54dc0ca4ce1433ce0c5"],["x_amount","100.00"],["x_invoice_num","S1"],["x_fp_sequence","1"],["x_fp_timestamp","1894730400"],["x_show_form","PAYMENT_FORM"],["x_first_name",""],["x_last_name",""],["x_company",""],["x_address",""],["x_city",""],["x_state",""],["x_zip",""],["x_country",""],["x_email",""],["x_phone",""],["x_fax",""],["x_ship_to_first_name",""],["x_ship_to_last_name",""],["x_ship_to_company",""],["x_ship_to_address",""],["x_ship_to_city",""],["x_ship_to_state",""],["x_ship_to_zip",""],["x_ship_to_country",""]]',NULL,NULL,0,'"<!doctype html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n<title>Receipt \u00b7 Test Merchant</title>\n<link rel=\"icon\" href=\"data:,\">\n<style>\n* { box-sizing: border-box; }\n[hidden] { display: none !important; }\nbody {\n  margin: 0 0 2rem;\n  color: var(--text, #1c2330);\n  background: var(--background, #f3f4f7) var(--background-image, none);\n  font: var(--size, 16px) / 1.45 var(--font, system-ui, sans-serif);\n  overflow-wrap: anywhere;\n}\na { color: var(--link, #1f56c4); }\nsmall { font-size: .82em; font-weight: normal; opacity: .75; }\n:focus-visible { outline: 2px solid var(--link, #1f56c4); outline-offset: 2px; }\n\n.emulator { margin: 0 0 1.25rem; padding: .5rem 1rem; color: #3d2c00; background: #ffe9a8; font: 14px/1.4 system-ui, sans-serif; text-align: center; }\n.outside, #divPage { max-width: 580px; margin: 0 auto; }\n#divPage { padding: 1.5rem; border: 1px solid #8884; border-radius: 10px; background: var(--background, #fff); }\n.logo { max-width: 100%; max-height: 6rem; }\nh1 { margin: 0; font-size: 1.35em; }\nh2 {\n  display: flex; justify-content: space-between; align-items: baseline; gap: 1rem;\n  margin: 1.5rem 0 .75rem; padding-bottom: .3rem; border-bottom: 1px solid #8884;\n  color: var(--heading, inherit);\n  font-family: var(--heading-font, inherit); font-size: var(--heading-size, 1em);\n  font-style: var(--heading-style, normal); font-weight: var(--heading-weight, 600);\n}\n.notice { padding: .7rem .9rem; border-left: 4px solid #1f56c4; border-radius: 4px; color: #12306e; background: #e9f0ff; }\n.failure { border-color: #b3261e; color: #7a1711; background: #fdeceb; }\n\ntable { width: 100%; border-collapse: collapse; }\nth, td { padding: .2rem 0; text-align: left; vertical-align: top; }\nth { font-weight: normal; }\n.facts th { width: 11.5rem; padding-right: 1rem; opacity: .75; }\n.items { margin-top: .75rem; }\n.items th { font-size: .85em; opacity: .75; }\n.items td { border-top: 1px solid #8883; }\n.items small { display: block; }\n.number, .sums td { padding-left: 1rem; text-align: right; white-space: nowrap; font-variant-numeric: tabular-nums; }\n.sums { margin-top: .75rem; }\n.total > * { font-size: 1.15em; font-weight: 600; }\n.addresses { display: grid; grid-template-columns: repeat(auto-fit, minmax(13rem, 1fr)); column-gap: 1.5rem; }\n.addresses p { margin: 0; }\n\n.fields { display: grid; grid-template-columns: 1fr 1fr; gap: .7rem 1rem; }\n.fields:has(.field) + .fields:has(.field), div + .fields:has(.field), .facts + .fields:has(.field) { margin-top: .7rem; }\n.wide { grid-column: 1 / -1; }\n.field { min-width: 0; }\n.field label, .label { display: block; margin-bottom: .15rem; font-size: .88em; }\n.field input, .field select { width: 100%; min-height: 2.5rem; padding: .4rem .6rem; border: 1px solid #858d9c; border-radius: 6px; color: #1c2330; background: #fff; font: inherit; }\n.field [aria-invalid] { border: 2px solid #b3261e; }\n.share { display: grid; grid-template-columns: 1fr 8rem; align-items: center; gap: 0 1rem; margin-bottom: .5rem; }\n.share label { font-size: 1em; }\n.share small { display: block; }\n.share input { text-align: right; }\n.share input:disabled { opacity: .4; }\n.share .error { grid-column: 1 / -1; }\n.error { color: #b3261e; font-size: .88em; }\n.choices { display: flex; flex-wrap: wrap; gap: .25rem 1.25rem; margin: 0 0 .75rem; padding: 0; border: 0; }\n.choices legend { padding: 0; font-size: .88em; }\n.stacked { flex-direction: column; }\n.save { display: block; margin-top: .75rem; }\n.record { display: flex; justify-content: space-between; align-items: center; gap: 1rem; margin-bottom: .75rem; }\n.record form { flex: none; }\n.dialog { margin-top: 1rem; }\n.copy { display: block; margin-bottom: .75rem; }\n.brands { margin: 0 0 .75rem; }\n.brands span { padding: .05rem .4rem; border: 1px solid #8886; border-radius: 4px; font-size: .72em; white-space: nowrap; }\n/* The form needs no script: these follow the radio buttons and the check box. */\nform:has(#x_method_cc:checked) #divBankAccountInformation,\nform:has(#x_method_echeck:checked) #divCreditCardInformation,\nform:has(.stored:checked) .for-new-payment,\nform:has(#cbCopyBill:checked) #divShippingInformation .fields { display: none; }\n\nbutton, .button, #btnSubmit { min-height: 2.6rem; padding: .4rem 1.1rem; border: 1px solid #858d9c; border-radius: 6px; color: #1c2330; background: #fff; font: inherit; cursor: pointer; }\n.button { display: inline-flex; align-items: center; text-decoration: none; }\n#btnSubmit, .primary { padding-inline: 2.5rem; border-color: var(--accent, #1f56c4); color: #fff; background: var(--accent, #1f56c4); font-weight: 600; }\n#tdSubmit { display: flex; flex-wrap: wrap; align-items: center; gap: 1rem; margin-top: 1.5rem; }\n#divReceiptLink { margin: 0 0 1rem; text-align: center; }\n\n.test-cards { margin: 1rem 0; padding: .9rem; border: 1px dashed #b58900; border-radius: 10px; color: #3d2c00; background: #fff9e6; font: 14px/1.35 system-ui, sans-serif; }\n.test-cards h2 { margin: 0 0 .5rem; padding: 0; border: 0; color: inherit; font: inherit; font-weight: 600; }\n.test-cards button { width: 100%; margin-bottom: .4rem; padding: .35rem .6rem; border-color: #d9c27a; text-align: left; }\n.test-cards small { display: block; font-size: .92em; }\n.in-a-row { display: flex; gap: .4rem; margin-bottom: 0; }\n.in-a-row button { margin: 0; }\n.test-cards p { margin: .2rem 0 0; }\n@media (min-width: 1060px) {\n  .test-cards { position: fixed; top: 3.5rem; left: calc(50% + 310px); width: 205px; max-height: calc(100vh - 4.5rem); margin: 0; overflow: auto; }\n}\n@media (max-width: 600px) {\n  #divPage { padding: 1rem; border-inline: 0; border-radius: 0; }\n  .outside { padding-inline: 1rem; }\n  .facts th { width: 40%; }\n}\n@media print { .test-cards, #divReceiptLink { display: none; } }:root {  }\n</style>\n</head>\n<body>\n<p class=\"emulator\" role=\"note\">\n  <strong>Tenderbox</strong> is an emulator. No money moves, so never enter a real card.\n</p>\n<div class=\"outside\"></div>\n<main id=\"divPage\">\n  <div id=\"divMerchantHeader\">\n    \n  </div>\n<h1 id=\"divThankYou\">Thank you for your order!</h1>\n<p id=\"divReceiptMsg\">You may print this receipt page for your records.</p>\n\n<section>\n  <h2>Order Information</h2>\n  <table id=\"tableOrderInformation\" class=\"facts\">\n    <tr><th scope=\"row\">Merchant</th><td>Test Merchant</td></tr>\n    \n    <tr><th scope=\"row\">Date/Time</th><td>15-Jan-2030 10:00:00 AM PT</td></tr>\n    <tr><th scope=\"row\">Invoice Number</th><td>S1</td></tr>\n    \n  </table>\n</section>\n\n<div class=\"addresses\">\n</div>\n\n\n<table class=\"sums\"><tr class=\"total\"><th scope=\"row\">Total:</th><td id=\"spanTotal\">US $100.00</td></tr>\n</table>\n\n<section class=\"tender\">\n  <h2>Visa ****1111 <small>US $100.00</small></h2>\n  <table class=\"facts\">\n    <tr><th scope=\"row\">Date/Time</th><td>15-Jan-2030 10:00:00 AM PT</td></tr>\n    <tr><th scope=\"row\">Transaction ID</th><td>2200000004</td></tr>\n    <tr><th scope=\"row\">Authorization Code</th><td>DMKFKS</td></tr>\n    <tr><th scope=\"row\">Payment Method</th><td>Visa</td></tr>\n  </table>\n</section>\n<div id=\"divMerchantFooter\"></div>\n</main>\n<div class=\"outside\"></div>\n</body>\n</html>"');
CREATE TABLE customer_profiles (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	merchant_id BIGINT NOT NULL, 
	public_id BIGINT, 
	created_at BIGINT NOT NULL, 
	known_at BIGINT, 
	details TEXT NOT NULL, 
	duplicate_key TEXT NOT NULL, 
	cust_id_key TEXT, 
	email_key TEXT, 
	description_key TEXT
);
INSERT INTO "customer_profiles" VALUES(900000001,2,900000001,1894730400000000,NULL,'{"description":"Profile created by Subscription: 5000001"}','e8abd05ae6fc0af2bb9fa2dcfebc8acebf676da030c4923804a9d70a9b697868',NULL,NULL,'profile created by subscription: 5000001');
INSERT INTO "customer_profiles" VALUES(900000002,2,900000002,1894730400000000,NULL,'{"merchant_customer_id":"C1"}','28cfd7ac0ed8908d73485c22f988a726095a64f59c3036896b227ba4240a87ae','c1',NULL,NULL);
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
	details TEXT NOT NULL, 
	retry_at BIGINT
);
INSERT INTO "deliveries" VALUES(1,2,'silent_post','queued',1894730400000000,1772474400000000,'"http://127.0.0.1:9/"','x_response_code=4&x_response_reason_code=295&x_response_reason_text=The+amount+of+this+request+was+only+partially+approved+on+the+given+prepaid+card%2E+An+additional+payment+is+required+to+fulfill+the+balance+of+this+transaction%2E&x_avs_code=Y&x_auth_code=KPR1RX&x_trans_id=2200000006&x_method=CC&x_card_type=Visa&x_prepaid_balance_on_card=0%2E00&x_prepaid_requested_amount=100%2E00&x_account_number=XXXX3279&x_first_name=&x_last_name=&x_company=&x_address=&x_city=&x_state=&x_zip=&x_country=&x_phone=&x_fax=&x_email=&x_invoice_num=A1&x_description=&x_type=auth%5Fcapture&x_cust_id=&x_ship_to_first_name=&x_ship_to_last_name=&x_ship_to_company=&x_ship_to_address=&x_ship_to_city=&x_ship_to_state=&x_ship_to_zip=&x_ship_to_country=&x_amount=30%2E00&x_tax=0%2E00&x_duty=0%2E00&x_freight=0%2E00&x_tax_exempt=FALSE&x_po_num=&x_MD5_Hash=0416B3A04D6FBB8E11B515249276DA10&x_SHA2_Hash=0B02DB9C1971D1D78DB4C1263B1006E5EE8D2C6DB47257AFD3A2F68086E6DEA28BD4F838FDD0AA0C486BB1D6DF6DDF5AFBFCCF41412ADED35886DB17082D2148&x_cvv2_resp_code=&x_cavv_response=2&x_test_request=false&x_split_tender_id=100001&x_split_tender_status=held','"^2200000006^false^4^KPR1RX^^2^Y^CC^XXXX3279^30.00^^^^^^^^^^^^^^^^^^^^A1^"',10,2200000006,NULL,'""','[]',NULL,NULL,NULL,1,'{}',NULL);
INSERT INTO "deliveries" VALUES(2,2,'wallet_webhook','queued',1894730400000000,1772474400000000,'"http://127.0.0.1:9/"','{"name":"PAYMENT_SUCCEEDED","source":null,"payload":{"id":"64cfb00d-d1f8-4279-9e8e-4b2f992e6bf3","merchantTransactionId":"visit-1","amount":6500,"authorizedAmount":6500,"capturedAmount":6500,"description":null,"paymentDateUtc":"2030-01-15T18:00:00.000Z","currencyCode":"USD","status":"COMPLETED","authorizeCard":false,"partialAuthorization":false,"metadata":{},"consent":{"merchantConsentId":"terms-4","collectionTimestamp":"2030-01-15T17:59:00Z","collectionDetails":{"type":"WEB","web":{"ipAddress":"203.0.113.9","userAgent":"A"}}},"agent":null,"merchant":{"id":"d6977108-ef07-42cd-996e-7d7b2afaeeff"},"customer":{"id":"c1cadf92-e912-400e-a9a6-26612226bb8f"},"error":null,"paymentAllocations":[{"id":"f650a6b9-248d-4e7a-9fe3-a2895a489745","amount":6500,"authorizedAmount":6500,"capturedAmount":6500,"status":"COMPLETED","vendorPaymentId":"2200000010","paymentMethod":{"id":"c3fbc249-d214-44f5-83dd-61321c324652","nickname":null,"default":true,"isDefault":true,"paymentMethodDetails":{"type":"CARD","last4":"1090","cardBrand":"VISA","expiryMonth":12,"expiryYear":2099,"nameOnCard":null,"zipCode":null,"manufacturerCard":false,"cardCategories":[],"status":"ACTIVE"}}}],"merchantId":"d6977108-ef07-42cd-996e-7d7b2afaeeff"}}','""',15,NULL,NULL,'""','[]',NULL,NULL,3,1,'{"event":"PAYMENT_SUCCEEDED"}',NULL);
INSERT INTO "deliveries" VALUES(3,2,'wallet_webhook','queued',1894730400000000,1772474400000000,'"http://127.0.0.1:9/"','{"name":"REFUND_SUCCESS","source":null,"payload":{"id":"13ae5a3f-598c-4ed4-8d37-ce60b7df6f03","status":"COMPLETED","merchantTransactionId":"visit-2","reason":null,"metadata":{},"agent":null,"merchant":{"id":"d6977108-ef07-42cd-996e-7d7b2afaeeff"},"payment":{"id":"64cfb00d-d1f8-4279-9e8e-4b2f992e6bf3","merchantTransactionId":"visit-1","amount":6500,"authorizedAmount":6500,"capturedAmount":6500,"description":null,"paymentDateUtc":"2030-01-15T18:00:00.000Z"},"refundAllocations":[{"id":"0dc3609b-2014-4f1b-98b8-fea64436feaf","amount":100,"status":"COMPLETED","paymentAllocation":{"id":"f650a6b9-248d-4e7a-9fe3-a2895a489745","paymentMethod":{"id":"c3fbc249-d214-44f5-83dd-61321c324652","nickname":null,"default":true,"isDefault":true,"paymentMethodDetails":{"type":"CARD","last4":"1090","cardBrand":"VISA","expiryMonth":12,"expiryYear":2099,"nameOnCard":null,"zipCode":null,"manufacturerCard":false,"cardCategories":[],"status":"ACTIVE"}}}}],"merchantId":"d6977108-ef07-42cd-996e-7d7b2afaeeff"}}','""',18,NULL,NULL,'""','[]',NULL,NULL,3,1,'{"event":"REFUND_SUCCESS"}',NULL);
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
INSERT INTO "documents" VALUES(1,1,'ccg.customer_alias','6ec3fe66-1f3f-4fb7-9d95-32cfbfcf7f88','a9852e67444746cdc3ac66a7d1066cd5344e79a7139cd43647788b20506ec9b3','e1762d0f-d615-4fb3-939c-d317a3795636',1772474400000000,1772474400000000,NULL,'{}');
INSERT INTO "documents" VALUES(2,1,'ccg.customer','e1762d0f-d615-4fb3-939c-d317a3795636',NULL,NULL,1772474400000000,1772474400000000,NULL,'{"identity":{"hsid":"de300000-0000-4000-8000-0000000000c1"}}');
INSERT INTO "documents" VALUES(3,1,'ccg.payment_method','de300000-0000-4000-8000-0000000000a1',NULL,'e1762d0f-d615-4fb3-939c-d317a3795636',1772474400000000,1772474400000000,NULL,'{"type":"CARD","last_four":"1111","digest":"21b76a187b6ae9e745a6a4c744498333","behaviour":"approve","count":1,"status":"ACTIVE","is_default":true,"nickname":"Everyday card","name":"","brand":"visa","expiry_month":12,"expiry_year":2099,"zip_code":"","manufacturer_card":false,"account_type":"CHECKING","settlement_days":null}');
INSERT INTO "documents" VALUES(4,1,'ccg.payment_method','de300000-0000-4000-8000-0000000000a2',NULL,'e1762d0f-d615-4fb3-939c-d317a3795636',1772474400000000,1772474400000000,NULL,'{"type":"CARD","last_four":"0015","digest":"2be7a5d4758713cbcab5d00699b82563","behaviour":"approve","count":1,"status":"ACTIVE","is_default":false,"nickname":"Health card","name":"","brand":"mastercard","expiry_month":12,"expiry_year":2099,"zip_code":"","manufacturer_card":false,"account_type":"CHECKING","settlement_days":null}');
INSERT INTO "documents" VALUES(5,1,'ccg.payment_method','de300000-0000-4000-8000-0000000000a3',NULL,'e1762d0f-d615-4fb3-939c-d317a3795636',1772474400000000,1772474400000000,NULL,'{"type":"CARD","last_four":"0002","digest":"3b9af57793ee3811a33695787d319724","behaviour":"decline","count":1,"status":"ACTIVE","is_default":false,"nickname":"Declines","name":"","brand":"visa","expiry_month":12,"expiry_year":2099,"zip_code":"","manufacturer_card":false,"account_type":"CHECKING","settlement_days":null}');
INSERT INTO "documents" VALUES(6,1,'ccg.payment_method','de300000-0000-4000-8000-0000000000b1',NULL,'e1762d0f-d615-4fb3-939c-d317a3795636',1772474400000000,1772474400000000,NULL,'{"type":"BANK_ACCOUNT","last_four":"6789","digest":"cc032b6f3035f152b6733f2050e3ffe0","behaviour":"approve","count":1,"status":"ACTIVE","is_default":false,"nickname":"Checking","name":"","brand":null,"expiry_month":12,"expiry_year":2099,"zip_code":"","manufacturer_card":false,"account_type":"CHECKING","settlement_days":null}');
INSERT INTO "documents" VALUES(7,2,'gr4vy.buyer','48b00708-14bd-4cc6-9c58-7a48e3d4d851',NULL,NULL,1894730400000000,1894730400000000,NULL,'{"display_name":null,"account_number":null,"billing_details":null}');
INSERT INTO "documents" VALUES(8,2,'gr4vy.gift_card_service','5df4f0f0-8821-4df3-8147-f2beb4901a87',NULL,NULL,1894730400000000,1894730400000000,NULL,'{"definition_id":"qwikcilver-gift-card","display_name":"Qwikcilver","active":true,"deleted":false}');
INSERT INTO "documents" VALUES(9,2,'gr4vy.payment_method','6ef26e7a-3450-4ce2-b5e3-75e6c2c74aa2',NULL,'48b00708-14bd-4cc6-9c58-7a48e3d4d851',1894730400000000,1894730400000000,NULL,'{"usage_count":1,"last_used_at":"2030-01-15T18:00:00+00:00","cit_usage_count":1,"cit_last_used_at":"2030-01-15T18:00:00+00:00","source":{"method":"card","external_identifier":null,"card_type":"credit","bin":"411111","label":"1111","scheme":"visa","expiration_date":"12/35","digest":"cdebd4b587cec124764b9a481a18117e","fingerprint":"a5a49e69e7b33e7bd6824c59fb3f3ce545df2158aaf57fe8bec70c01ac2e8276","country":"US"},"status":"succeeded","scheme_references":{"scheme_transaction_id":"001502200000007","scheme_transaction_id_scheme":"visa"},"redirect_url":null,"approval_url":null}');
INSERT INTO "documents" VALUES(10,2,'ccg.customer_alias','0bcbe042-413a-4cac-85b2-4951b888f0a0','72d126df8dcb22b1b75476766b337d5eea77a4eb6a8dbab75b0b63c0e4b01096','c1cadf92-e912-400e-a9a6-26612226bb8f',1894730400000000,1894730400000000,NULL,'{}');
INSERT INTO "documents" VALUES(11,2,'ccg.customer','c1cadf92-e912-400e-a9a6-26612226bb8f',NULL,NULL,1894730400000000,1894730400000000,NULL,'{"identity":{"hsid":"5c0e7a52-93d1-4b68-a2f4-7e1b0d6c8f10"}}');
INSERT INTO "documents" VALUES(12,2,'ccg.payment_method','c3fbc249-d214-44f5-83dd-61321c324652',NULL,'c1cadf92-e912-400e-a9a6-26612226bb8f',1894730400000000,1894730400000000,NULL,'{"type":"CARD","last_four":"1090","digest":"6e9c42e5c8ed3c29f896d39c2655adba","behaviour":"approve","count":1,"status":"ACTIVE","is_default":true,"nickname":"","name":"","brand":"visa","expiry_month":12,"expiry_year":2099,"zip_code":"","manufacturer_card":false,"account_type":"CHECKING","settlement_days":null}');
INSERT INTO "documents" VALUES(13,2,'ccg.refund','13ae5a3f-598c-4ed4-8d37-ce60b7df6f03','visit-2','64cfb00d-d1f8-4279-9e8e-4b2f992e6bf3',1894730400000000,1894730400000000,NULL,'{"status":"COMPLETED","order_id":3,"shares":[{"id":"0dc3609b-2014-4f1b-98b8-fea64436feaf","amount":100,"status":"COMPLETED","method":{"id":"c3fbc249-d214-44f5-83dd-61321c324652","nickname":null,"default":true,"isDefault":true,"paymentMethodDetails":{"type":"CARD","last4":"1090","cardBrand":"VISA","expiryMonth":12,"expiryYear":2099,"nameOnCard":null,"zipCode":null,"manufacturerCard":false,"cardCategories":[],"status":"ACTIVE"}},"allocation_id":"f650a6b9-248d-4e7a-9fe3-a2895a489745","error":null}],"echoed":{},"source":null,"upset":null}');
INSERT INTO "documents" VALUES(14,2,'ccg.payment_method','13fe77de-4af8-40a7-8d9a-92f4eb1ed18a',NULL,'c1cadf92-e912-400e-a9a6-26612226bb8f',1894730400000000,1894730400000000,NULL,'{"type":"BANK_ACCOUNT","last_four":"9034","digest":"c8c69e31e13476e6b8f7e077ad69337b","behaviour":"approve","count":1,"status":"ACTIVE","is_default":false,"nickname":"","name":"","brand":null,"expiry_month":12,"expiry_year":2099,"zip_code":"","manufacturer_card":false,"account_type":"CHECKING","settlement_days":null}');
INSERT INTO "documents" VALUES(15,2,'ccg.session','fd8864dd-9ac7-4538-b74d-f294ba7725e8','visit-4','c1cadf92-e912-400e-a9a6-26612226bb8f',1894730400000000,1894730400000000,1894731300000000,'{"status":"CREATED","wanted":{"currencyCode":"USD","merchantTransactionId":"visit-4","amount":9000,"authorizeCard":false,"mixesPaymentTypes":false},"customer":{"hsid":"5c0e7a52-93d1-4b68-a2f4-7e1b0d6c8f10"},"source":null,"expires_at":"2030-01-15T18:15:00+00:00","order_id":null}');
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
	order_id BIGINT, 
	has_failed_post BIGINT NOT NULL
);
INSERT INTO "journal" VALUES(1,2,1894730400000000,'127.0.0.1','POST','/gateway/transact.dll','shop','AUTH_CAPTURE 8.00 Bank Account 9012','[["x_login","shop"],["x_tran_key","(hidden)"],["x_delim_char","|"],["x_amount","8.00"],["x_invoice_num","1"],["x_method","ECHECK"],["x_bank_aba_code","121042882"],["x_bank_acct_num","XXXX9012"]]','approved',1,1,'1: transaction 2200000001 was approved for 8.00','[]','"1|1|1|This transaction has been approved.||P|2200000001|1||8.00|ECHECK|auth_capture||||||||||||||||||||||||||5E7A8AC0495A820948C99F860B3337B9|||||||||||||XXXX9012|Bank Account|||||||||||||||||02708B8A193DE4A68A5B87CE89A6AD1354FC07383DC3FB2B063DD1A9CBEFD957F39BCF45DD2E19DC81E25C546D2DAF5B5AB9E27780F9ADC2261FB9B14E9852D5"','["1","1","1","This transaction has been approved.","","P","2200000001","1","","8.00","ECHECK","auth_capture","","","","","","","","","","","","","","","","","","","","","","","","","","5E7A8AC0495A820948C99F860B3337B9","","","","","","","","","","","","","XXXX9012","Bank Account","","","","","","","","","","","","","","","","","02708B8A193DE4A68A5B87CE89A6AD1354FC07383DC3FB2B063DD1A9CBEFD957F39BCF45DD2E19DC81E25C546D2DAF5B5AB9E27780F9ADC2261FB9B14E9852D5"]',2200000001,NULL,NULL,0);
INSERT INTO "journal" VALUES(2,2,1894730400000000,'127.0.0.1','POST','/gateway/transact.dll','shop','AUTH_CAPTURE 20.00 Visa 1111','[["x_login","shop"],["x_tran_key","(hidden)"],["x_delim_char","|"],["x_amount","20.00"],["x_card_num","XXXX1111"],["x_exp_date","1235"],["x_invoice_num","2"],["x_last_name","M\udcfcller"]]','approved',1,1,'1: transaction 2200000002 was approved for 20.00','["There is text outside ASCII in x_last_name. The real gateway works in ISO-8859-1, and hashes that encoding''s bytes: a shop that hashes UTF-8 may fail to verify the x_SHA2_Hash of a relay or Silent Post. It may also refuse a line item with such text (reason 270). Here the bytes are kept and hashed as they came."]','"1|1|1|This transaction has been approved.|CGQGNW|Y|2200000002|2||20.00|CC|auth_capture|||M\udcfcller|||||||||||||||||||||||F59AF63103905433E4D5F962AAA4043E|P|2|||||||||||XXXX1111|Visa|||||||||||||||||306445670F23C1D16D523DEB9C24ABE56F6FAE77BBF43E9BD38E99054929EE2357AF8A3152390A7B3DEA1CD0ACD5727619116075EF30D178D045426E629B8BDF"','["1","1","1","This transaction has been approved.","CGQGNW","Y","2200000002","2","","20.00","CC","auth_capture","","","M\udcfcller","","","","","","","","","","","","","","","","","","","","","","","F59AF63103905433E4D5F962AAA4043E","P","2","","","","","","","","","","","XXXX1111","Visa","","","","","","","","","","","","","","","","","306445670F23C1D16D523DEB9C24ABE56F6FAE77BBF43E9BD38E99054929EE2357AF8A3152390A7B3DEA1CD0ACD5727619116075EF30D178D045426E629B8BDF"]',2200000002,NULL,NULL,0);
INSERT INTO "journal" VALUES(3,2,1894730400000000,'127.0.0.1','POST','/gateway/transact.dll','shop','CREDIT 5.00 Visa 1111','[["x_login","shop"],["x_tran_key","(hidden)"],["x_delim_char","|"],["x_type","CREDIT"],["x_trans_id","2200000002"],["x_amount","5.00"],["x_card_num","XXXX1111"],["x_invoice_num","3"]]','approved',1,1,'1: transaction 2200000003 refunds 5.00 of transaction 2200000002 once it settles','[]','"1|1|1|This transaction has been approved.||P|2200000003|3||5.00|CC|credit||||||||||||||||||||||||||36194A53A24B59192E0FD86D8DE21D5A|||||||||||||XXXX1111|Visa|||||||||||||||||4B127347165A7D8B675F92F41BF0F03BFBB1EA56E4DEF66210A673DB81A9181062B1FE64BDFE42EB947670CE523AE8E59F06CFCC2CC06283BD91F4E55516D051"','["1","1","1","This transaction has been approved.","","P","2200000003","3","","5.00","CC","credit","","","","","","","","","","","","","","","","","","","","","","","","","","36194A53A24B59192E0FD86D8DE21D5A","","","","","","","","","","","","","XXXX1111","Visa","","","","","","","","","","","","","","","","","4B127347165A7D8B675F92F41BF0F03BFBB1EA56E4DEF66210A673DB81A9181062B1FE64BDFE42EB947670CE523AE8E59F06CFCC2CC06283BD91F4E55516D051"]',2200000003,NULL,NULL,0);
INSERT INTO "journal" VALUES(4,2,1894730400000000,'127.0.0.1','POST','/gateway/transact.dll','shop','AUTH_CAPTURE 100.00','[["x_login","shop"],["x_fp_hash","6bb329ef7ec8586c3199f23065f51fa1b858c6d38a170eca59e9329aa9e300af99416de212a55483385d6a9ef4d58603c9761bc19c39c54dc0ca4ce1433ce0c5"],["x_amount","100.00"],["x_invoice_num","S1"],["x_fp_sequence","1"],["x_fp_timestamp","1894730400"],["x_show_form","PAYMENT_FORM"]]','shown',NULL,NULL,'the payment form was shown','[]','"(the payment form)"','[]',NULL,NULL,NULL,0);
INSERT INTO "journal" VALUES(5,2,1894730400000000,'127.0.0.1','POST','/gateway/transact.dll','shop','AUTH_CAPTURE 100.00 Visa 1111','[["x_login","shop"],["x_fp_hash","6bb329ef7ec8586c3199f23065f51fa1b858c6d38a170eca59e9329aa9e300af99416de212a55483385d6a9ef4d58603c9761bc19c39c54dc0ca4ce1433ce0c5"],["x_amount","100.00"],["x_invoice_num","S1"],["x_fp_sequence","1"],["x_fp_timestamp","1894730400"],["x_show_form","PAYMENT_FORM"],["x_first_name",""],["x_last_name",""],["x_company",""],["x_address",""],["x_city",""],["x_state",""],["x_zip",""],["x_country",""],["x_email",""],["x_phone",""],["x_fax",""],["x_ship_to_first_name",""],["x_ship_to_last_name",""],["x_ship_to_company",""],["x_ship_to_address",""],["x_ship_to_city",""],["x_ship_to_state",""],["x_ship_to_zip",""],["x_ship_to_country",""],["x_card_num","XXXX1111"],["x_exp_date","1235"],["x_card_code",""],["x_method","CC"],["x_method_available","true"]]','approved',1,1,'1: transaction 2200000004 was approved for 100.00','[]','"(the receipt page)"','[]',2200000004,NULL,NULL,0);
INSERT INTO "journal" VALUES(6,2,1894730400000000,'127.0.0.1','POST','/xml/v1/request.api','shop','ARBCreateSubscription','[["merchantAuthentication.name","shop"],["merchantAuthentication.transactionKey","(hidden)"],["subscription.paymentSchedule.interval.length","1"],["subscription.paymentSchedule.interval.unit","months"],["subscription.paymentSchedule.startDate","2030-01-31"],["subscription.paymentSchedule.totalOccurrences","9999"],["subscription.amount","10.00"],["subscription.payment.creditCard.cardNumber","XXXX1111"],["subscription.payment.creditCard.expirationDate","2035-12"],["subscription.order.invoiceNumber","S1"],["subscription.billTo.firstName","Ada"],["subscription.billTo.lastName","Tester"],["(root element)","ARBCreateSubscriptionRequest"]]','done',NULL,NULL,'I00001: nothing was charged; subscription 5000001 is active, and payment 1 is in the run of 2030-01-31','[]','"<?xml version=\"1.0\" encoding=\"utf-8\"?><ARBCreateSubscriptionResponse xmlns:xsi=\"http://www.w3.org/2001/XMLSchema-instance\" xmlns:xsd=\"http://www.w3.org/2001/XMLSchema\" xmlns=\"AnetApi/xml/v1/schema/AnetApiSchema.xsd\"><messages><resultCode>Ok</resultCode><message><code>I00001</code><text>Successful.</text></message></messages><subscriptionId>5000001</subscriptionId><profile><customerProfileId>900000001</customerProfileId><customerPaymentProfileId>800000001</customerPaymentProfileId></profile></ARBCreateSubscriptionResponse>"','[]',NULL,NULL,NULL,0);
INSERT INTO "journal" VALUES(7,2,1894730400000000,'127.0.0.1','POST','/xml/v1/request.api','shop','createCustomerProfile','[["merchantAuthentication.name","shop"],["merchantAuthentication.transactionKey","(hidden)"],["profile.merchantCustomerId","C1"],["profile.paymentProfiles.billTo.firstName","Ada"],["profile.paymentProfiles.billTo.lastName","Tester"],["profile.paymentProfiles.billTo.address","1 Main St"],["profile.paymentProfiles.billTo.zip","98004"],["profile.paymentProfiles.payment.creditCard.cardNumber","XXXX9301"],["profile.paymentProfiles.payment.creditCard.expirationDate","2035-12"],["(root element)","createCustomerProfileRequest"]]','done',NULL,NULL,'I00001: stored customer profile 900000002, payment profile 800000002','[]','"<?xml version=\"1.0\" encoding=\"utf-8\"?><createCustomerProfileResponse xmlns:xsi=\"http://www.w3.org/2001/XMLSchema-instance\" xmlns:xsd=\"http://www.w3.org/2001/XMLSchema\" xmlns=\"AnetApi/xml/v1/schema/AnetApiSchema.xsd\"><messages><resultCode>Ok</resultCode><message><code>I00001</code><text>Successful.</text></message></messages><customerProfileId>900000002</customerProfileId><customerPaymentProfileIdList><numericString>800000002</numericString></customerPaymentProfileIdList><customerShippingAddressIdList /><validationDirectResponseList /></createCustomerProfileResponse>"','[]',NULL,NULL,NULL,0);
INSERT INTO "journal" VALUES(8,2,1894730400000000,'127.0.0.1','POST','/xml/v1/request.api','shop','createCustomerShippingAddress','[["merchantAuthentication.name","shop"],["merchantAuthentication.transactionKey","(hidden)"],["customerProfileId","900000002"],["address.city","Oslo"],["(root element)","createCustomerShippingAddressRequest"]]','done',NULL,NULL,'I00001: stored shipping address 700000001','[]','"<?xml version=\"1.0\" encoding=\"utf-8\"?><createCustomerShippingAddressResponse xmlns:xsi=\"http://www.w3.org/2001/XMLSchema-instance\" xmlns:xsd=\"http://www.w3.org/2001/XMLSchema\" xmlns=\"AnetApi/xml/v1/schema/AnetApiSchema.xsd\"><messages><resultCode>Ok</resultCode><message><code>I00001</code><text>Successful.</text></message></messages><customerProfileId>900000002</customerProfileId><customerAddressId>700000001</customerAddressId></createCustomerShippingAddressResponse>"','[]',NULL,NULL,NULL,0);
INSERT INTO "journal" VALUES(9,2,1894730400000000,'127.0.0.1','POST','/xml/v1/request.api','shop','AUTH_ONLY 4.00 Visa 9301','[["merchantAuthentication.name","shop"],["merchantAuthentication.transactionKey","(hidden)"],["transaction.profileTransAuthOnly.amount","4.00"],["transaction.profileTransAuthOnly.customerProfileId","900000002"],["transaction.profileTransAuthOnly.customerPaymentProfileId","800000002"],["transaction.profileTransAuthOnly.order.invoiceNumber","P2"],["(root element)","createCustomerProfileTransactionRequest"]]','approved',1,1,'1: transaction 2200000005 was approved for 4.00; prepaid card 9301 has 5.00 left','["The SHA-512 hash is empty: the real gateway gives none for a payment from a profile."]','"<?xml version=\"1.0\" encoding=\"utf-8\"?><createCustomerProfileTransactionResponse xmlns:xsi=\"http://www.w3.org/2001/XMLSchema-instance\" xmlns:xsd=\"http://www.w3.org/2001/XMLSchema\" xmlns=\"AnetApi/xml/v1/schema/AnetApiSchema.xsd\"><messages><resultCode>Ok</resultCode><message><code>I00001</code><text>Successful.</text></message></messages><directResponse>1,1,1,This transaction has been approved.,DKBNOK,Y,2200000005,P2,,4.00,CC,auth_only,C1,Ada,Tester,,1 Main St,,,98004,,,,,,,,,,,,,,,,,,9D8D0256958D252E5726349A8DB58FFF,P,2,,,,,,,,,,,XXXX9301,Visa,,4.00,5.00,,,,,,,,,,,,,,</directResponse></createCustomerProfileTransactionResponse>"','[]',2200000005,NULL,NULL,0);
INSERT INTO "journal" VALUES(10,2,1894730400000000,'127.0.0.1','POST','/xml/v1/request.api','shop','AUTH_CAPTURE 100.00 Visa 3279','[["merchantAuthentication.name","shop"],["merchantAuthentication.transactionKey","(hidden)"],["transactionRequest.transactionType","authCaptureTransaction"],["transactionRequest.amount","100"],["transactionRequest.payment.creditCard.cardNumber","XXXX3279"],["transactionRequest.payment.creditCard.expirationDate","2035-12"],["transactionRequest.order.invoiceNumber","A1"],["transactionRequest.transactionSettings.allowPartialAuth","true"],["(root element)","createTransactionRequest"]]','held',4,295,'295: transaction 2200000006 was approved for 30.00 of 100.00; prepaid card 3279 had only 30.00; split tender 100001 is held with 70.00 due','[]','"<?xml version=\"1.0\" encoding=\"utf-8\"?><createTransactionResponse xmlns:xsi=\"http://www.w3.org/2001/XMLSchema-instance\" xmlns:xsd=\"http://www.w3.org/2001/XMLSchema\" xmlns=\"AnetApi/xml/v1/schema/AnetApiSchema.xsd\"><messages><resultCode>Ok</resultCode><message><code>I00001</code><text>Successful.</text></message></messages><transactionResponse><responseCode>4</responseCode><authCode>KPR1RX</authCode><avsResultCode>Y</avsResultCode><cvvResultCode>P</cvvResultCode><cavvResultCode>2</cavvResultCode><transId>2200000006</transId><refTransID /><transHash>0416B3A04D6FBB8E11B515249276DA10</transHash><testRequest>0</testRequest><accountNumber>XXXX3279</accountNumber><accountType>Visa</accountType><splitTenderId>100001</splitTenderId><prePaidCard><requestedAmount>100.00</requestedAmount><approvedAmount>30.00</approvedAmount><balanceOnCard>0.00</balanceOnCard></prePaidCard><messages><message><code>295</code><description>The amount of this request was only partially approved on the given prepaid card. An additional payment is required to fulfill the balance of this transaction.</description></message></messages><transHashSha2>C722BC5803EE8A9983DE91E4572B8DEF3BAD3CD60B48F8C5CF89B9E51AC72C0C5E19B7944745BDAD35E49760298C806BFD3B9D957DB5DFE4FB465A71F2263018</transHashSha2></transactionResponse></createTransactionResponse>"','[]',2200000006,100001,NULL,0);
INSERT INTO "journal" VALUES(11,2,1894730400000000,'127.0.0.1','POST','/gr4vy/buyers','shop','POST /gr4vy/buyers','[]','done',NULL,NULL,'201: the buyer was added','[]','"{\"type\":\"buyer\",\"id\":\"48b00708-14bd-4cc6-9c58-7a48e3d4d851\",\"merchant_account_id\":\"shop\",\"created_at\":\"2030-01-15T18:00:00.000000+00:00\",\"updated_at\":\"2030-01-15T18:00:00.000000+00:00\",\"reconciliation_id\":\"2D9tK4uv0hNv3u2KcHaltJ\",\"display_name\":null,\"external_identifier\":null,\"account_number\":null,\"billing_details\":null}"','[]',NULL,NULL,NULL,0);
INSERT INTO "journal" VALUES(12,2,1894730400000000,'127.0.0.1','POST','/gr4vy/transactions','shop','POST /gr4vy/transactions','[["amount","900"],["currency","AUD"],["payment_method.method","card"],["payment_method.number","XXXX1111"],["payment_method.expiration_date","12/35"],["gift_cards.0.number","XXXX9684"],["gift_cards.0.pin","(hidden)"],["gift_cards.0.amount","100"],["buyer_id","48b00708-14bd-4cc6-9c58-7a48e3d4d851"],["store","true"]]','approved',NULL,NULL,'201: the transaction for 9.00 AUD succeeded, and is authorization_succeeded','[]','"{\"type\":\"transaction\",\"id\":\"c0fc76c1-f182-48b0-bdf2-e11d83629a3f\",\"merchant_account_id\":\"shop\",\"created_at\":\"2030-01-15T18:00:00.000000+00:00\",\"updated_at\":\"2030-01-15T18:00:00.000000+00:00\",\"reconciliation_id\":\"5s9tzX9TzL1V9gF4QTH2NT\",\"currency\":\"AUD\",\"amount\":900,\"status\":\"authorization_succeeded\",\"intent\":\"authorize\",\"intent_outcome\":\"succeeded\",\"multi_tender\":true,\"authorized_amount\":800,\"captured_amount\":0,\"refunded_amount\":0,\"settled_amount\":0,\"settled\":false,\"disputed\":false,\"external_identifier\":null,\"country\":null,\"metadata\":null,\"payment_source\":\"ecommerce\",\"merchant_initiated\":false,\"is_subsequent_payment\":false,\"checkout_session_id\":null,\"account_funding_transaction\":false,\"airline\":null,\"cart_items\":null,\"statement_descriptor\":null,\"recipient\":null,\"installment_count\":null,\"tax_amount\":null,\"duty_amount\":null,\"shipping_amount\":null,\"amount_includes_tax\":null,\"merchant_tax_id\":null,\"purchase_order_number\":null,\"customer_reference_number\":null,\"supplier_order_number\":null,\"shipping_details\":null,\"buyer\":{\"type\":\"buyer\",\"id\":\"48b00708-14bd-4cc6-9c58-7a48e3d4d851\",\"merchant_account_id\":\"shop\",\"created_at\":\"2030-01-15T18:00:00.000000+00:00\",\"updated_at\":\"2030-01-15T18:00:00.000000+00:00\",\"reconciliation_id\":\"2D9tK4uv0hNv3u2KcHaltJ\",\"display_name\":null,\"external_identifier\":null,\"account_number\":null,\"billing_details\":null},\"payment_method\":{\"type\":\"payment-method\",\"method\":\"card\",\"mode\":\"card\",\"details\":{\"bin\":\"411111\",\"card_type\":\"credit\",\"card_issuer_name\":null},\"id\":\"6ef26e7a-3450-4ce2-b5e3-75e6c2c74aa2\",\"label\":\"1111\",\"scheme\":\"visa\",\"expiration_date\":\"12/35\",\"fingerprint\":\"a5a49e69e7b33e7bd6824c59fb3f3ce545df2158aaf57fe8bec70c01ac2e8276\",\"country\":\"US\",\"currency\":null,\"external_identifier\":null,\"last_replaced_at\":null,\"payment_account_reference\":null,\"approval_url\":null,\"approval_target\":null},\"method\":\"card\",\"instrument_type\":\"pan\",\"payment_service\":{\"type\":\"payment-service\",\"id\":\"f9559896-b223-5aad-bb7a-ccbcd45251bf\",\"payment_service_definition_id\":\"mock-card\",\"method\":\"card\",\"display_name\":\"Tenderbox\"},\"gift_card_service\":{\"type\":\"gift-card-service\",\"id\":\"5df4f0f0-8821-4df3-8147-f2beb4901a87\",\"gift_card_service_definition_id\":\"qwikcilver-gift-card\",\"display_name\":\"Qwikcilver\"},\"gift_card_redemptions\":[{\"type\":\"gift-card-redemption\",\"id\":\"1c2d4767-3109-4b00-891b-08facaa30690\",\"status\":\"succeeded\",\"amount\":100,\"refunded_amount\":0,\"gift_card_service_redemption_id\":\"2200000008\",\"error_code\":null,\"raw_error_code\":null,\"raw_error_message\":null,\"gift_card\":{\"type\":\"gift-card\",\"id\":null,\"bin\":\"603500\",\"sub_bin\":\"100\",\"last4\":\"9684\"}}],\"error_code\":null,\"raw_response_code\":null,\"raw_response_description\":null,\"auth_response_code\":\"00\",\"avs_response_code\":\"match\",\"cvv_response_code\":\"match\",\"pending_review\":false,\"anti_fraud_decision\":\"skipped\",\"scheme_transaction_id\":\"001502200000007\",\"payment_service_transaction_id\":\"2200000007\",\"authorized_at\":\"2030-01-15T18:00:00.000000+00:00\",\"captured_at\":null,\"voided_at\":null,\"canceled_at\":null,\"approval_expires_at\":null,\"buyer_approval_timedout_at\":null}"','[]',2200000007,NULL,1,0);
INSERT INTO "journal" VALUES(13,2,1894730400000000,'127.0.0.1','POST','/gr4vy/transactions','shop','POST /gr4vy/transactions','[["amount","900"],["currency","AUD"],["payment_method.method","paypal"],["payment_method.country","AU"],["payment_method.currency","AUD"],["payment_method.redirect_url","http://127.0.0.1/back?cart=7"],["gift_cards","[]"]]','held',NULL,NULL,'201: the transaction for 9.00 AUD waits for the buyer at its approval_url','[]','"{\"type\":\"transaction\",\"id\":\"c64aba71-eea6-42d5-96f5-0ea507fd6793\",\"merchant_account_id\":\"shop\",\"created_at\":\"2030-01-15T18:00:00.000000+00:00\",\"updated_at\":\"2030-01-15T18:00:00.000000+00:00\",\"reconciliation_id\":\"62AdA9CvUbrAXPyQg3obsB\",\"currency\":\"AUD\",\"amount\":900,\"status\":\"buyer_approval_pending\",\"intent\":\"authorize\",\"intent_outcome\":\"pending\",\"multi_tender\":false,\"authorized_amount\":0,\"captured_amount\":0,\"refunded_amount\":0,\"settled_amount\":0,\"settled\":false,\"disputed\":false,\"external_identifier\":null,\"country\":null,\"metadata\":null,\"payment_source\":\"ecommerce\",\"merchant_initiated\":false,\"is_subsequent_payment\":false,\"checkout_session_id\":null,\"account_funding_transaction\":false,\"airline\":null,\"cart_items\":null,\"statement_descriptor\":null,\"recipient\":null,\"installment_count\":null,\"tax_amount\":null,\"duty_amount\":null,\"shipping_amount\":null,\"amount_includes_tax\":null,\"merchant_tax_id\":null,\"purchase_order_number\":null,\"customer_reference_number\":null,\"supplier_order_number\":null,\"shipping_details\":null,\"buyer\":null,\"payment_method\":{\"type\":\"payment-method\",\"method\":\"paypal\",\"mode\":\"redirect\",\"details\":null,\"id\":null,\"label\":null,\"scheme\":null,\"expiration_date\":null,\"fingerprint\":null,\"country\":\"AU\",\"currency\":\"AUD\",\"external_identifier\":null,\"last_replaced_at\":null,\"payment_account_reference\":null,\"approval_url\":\"http://localhost/gr4vy/approvals/shop/c64aba71-eea6-42d5-96f5-0ea507fd6793\",\"approval_target\":\"any\"},\"method\":\"paypal\",\"instrument_type\":\"redirect\",\"payment_service\":{\"type\":\"payment-service\",\"id\":\"f9559896-b223-5aad-bb7a-ccbcd45251bf\",\"payment_service_definition_id\":\"mock-card\",\"method\":\"paypal\",\"display_name\":\"Tenderbox\"},\"gift_card_service\":null,\"gift_card_redemptions\":[],\"error_code\":null,\"raw_response_code\":null,\"raw_response_description\":null,\"auth_response_code\":null,\"avs_response_code\":null,\"cvv_response_code\":null,\"pending_review\":false,\"anti_fraud_decision\":\"skipped\",\"scheme_transaction_id\":null,\"payment_service_transaction_id\":null,\"authorized_at\":null,\"captured_at\":null,\"voided_at\":null,\"canceled_at\":null,\"approval_expires_at\":\"2030-01-15T19:00:00.000000+00:00\",\"buyer_approval_timedout_at\":null}"','[]',2200000009,NULL,2,0);
INSERT INTO "journal" VALUES(14,2,1894730400000000,'127.0.0.1','POST','/ccg/v2/payments','shop','POST /ccg/v2/payments','[["merchantTransactionId","visit-1"],["amount","6500"],["customer.hsid","5c0e7a52-93d1-4b68-a2f4-7e1b0d6c8f10"],["paymentAllocations.0.paymentMethodId","c3fbc249-d214-44f5-83dd-61321c324652"],["paymentAllocations.0.amount","6500"],["consent.merchantConsentId","terms-4"],["consent.collectionTimestamp","2030-01-15T17:59:00Z"],["consent.collectionDetails.type","WEB"],["consent.collectionDetails.web.ipAddress","203.0.113.9"],["consent.collectionDetails.web.userAgent","A"]]','done',NULL,NULL,'202: the payment of 65.00 USD was accepted','[]','"{\"url\":\"http://localhost/ccg/v2/payments/64cfb00d-d1f8-4279-9e8e-4b2f992e6bf3\",\"data\":{\"id\":\"64cfb00d-d1f8-4279-9e8e-4b2f992e6bf3\",\"merchantTransactionId\":\"visit-1\",\"amount\":6500,\"authorizedAmount\":0,\"capturedAmount\":0,\"description\":null,\"paymentDateUtc\":null,\"currencyCode\":\"USD\",\"status\":\"INITIATED\",\"authorizeCard\":false,\"partialAuthorization\":false,\"metadata\":{},\"consent\":{\"merchantConsentId\":\"terms-4\",\"collectionTimestamp\":\"2030-01-15T17:59:00Z\",\"collectionDetails\":{\"type\":\"WEB\",\"web\":{\"ipAddress\":\"203.0.113.9\",\"userAgent\":\"A\"}}},\"agent\":null,\"merchant\":{\"id\":\"d6977108-ef07-42cd-996e-7d7b2afaeeff\"},\"customer\":{\"id\":\"c1cadf92-e912-400e-a9a6-26612226bb8f\"},\"error\":null,\"paymentAllocations\":[{\"id\":\"f650a6b9-248d-4e7a-9fe3-a2895a489745\",\"amount\":6500,\"authorizedAmount\":0,\"capturedAmount\":0,\"status\":\"INITIATED\",\"vendorPaymentId\":null,\"paymentMethod\":{\"id\":\"c3fbc249-d214-44f5-83dd-61321c324652\",\"nickname\":null,\"default\":true,\"isDefault\":true,\"paymentMethodDetails\":{\"type\":\"CARD\",\"last4\":\"1090\",\"cardBrand\":\"VISA\",\"expiryMonth\":12,\"expiryYear\":2099,\"nameOnCard\":null,\"zipCode\":null,\"manufacturerCard\":false,\"cardCategories\":[],\"status\":\"ACTIVE\"}}}]}}"','[]',2200000010,NULL,3,0);
INSERT INTO "journal" VALUES(15,2,1894730400000000,'','','','shop','Processed a wallet payment','[]','approved',NULL,NULL,'the payment of 65.00 USD is COMPLETED: 65.00 on card 1090 is COMPLETED','[]','""','[]',2200000010,NULL,3,0);
INSERT INTO "journal" VALUES(16,2,1894730400000000,'127.0.0.1','GET','/ccg/v2/payments/64cfb00d-d1f8-4279-9e8e-4b2f992e6bf3','shop','GET /ccg/v2/payments/64cfb00d-d1f8-4279-9e8e-4b2f992e6bf3','[]','done',NULL,NULL,'200: the payment of 65.00 USD is COMPLETED: 65.00 on card 1090 is COMPLETED','[]','"{\"url\":\"http://localhost/ccg/v2/payments/64cfb00d-d1f8-4279-9e8e-4b2f992e6bf3\",\"data\":{\"id\":\"64cfb00d-d1f8-4279-9e8e-4b2f992e6bf3\",\"merchantTransactionId\":\"visit-1\",\"amount\":6500,\"authorizedAmount\":6500,\"capturedAmount\":6500,\"description\":null,\"paymentDateUtc\":\"2030-01-15T18:00:00.000Z\",\"currencyCode\":\"USD\",\"status\":\"COMPLETED\",\"authorizeCard\":false,\"partialAuthorization\":false,\"metadata\":{},\"consent\":{\"merchantConsentId\":\"terms-4\",\"collectionTimestamp\":\"2030-01-15T17:59:00Z\",\"collectionDetails\":{\"type\":\"WEB\",\"web\":{\"ipAddress\":\"203.0.113.9\",\"userAgent\":\"A\"}}},\"agent\":null,\"merchant\":{\"id\":\"d6977108-ef07-42cd-996e-7d7b2afaeeff\"},\"customer\":{\"id\":\"c1cadf92-e912-400e-a9a6-26612226bb8f\"},\"error\":null,\"paymentAllocations\":[{\"id\":\"f650a6b9-248d-4e7a-9fe3-a2895a489745\",\"amount\":6500,\"authorizedAmount\":6500,\"capturedAmount\":6500,\"status\":\"COMPLETED\",\"vendorPaymentId\":\"2200000010\",\"paymentMethod\":{\"id\":\"c3fbc249-d214-44f5-83dd-61321c324652\",\"nickname\":null,\"default\":true,\"isDefault\":true,\"paymentMethodDetails\":{\"type\":\"CARD\",\"last4\":\"1090\",\"cardBrand\":\"VISA\",\"expiryMonth\":12,\"expiryYear\":2099,\"nameOnCard\":null,\"zipCode\":null,\"manufacturerCard\":false,\"cardCategories\":[],\"status\":\"ACTIVE\"}}}]}}"','[]',2200000010,NULL,3,0);
INSERT INTO "journal" VALUES(17,2,1894730400000000,'127.0.0.1','POST','/ccg/v2/refunds','shop','POST /ccg/v2/refunds','[["merchantTransactionId","visit-2"],["paymentId","64cfb00d-d1f8-4279-9e8e-4b2f992e6bf3"],["refundAllocations.0.paymentAllocationId","f650a6b9-248d-4e7a-9fe3-a2895a489745"],["refundAllocations.0.amount","100"]]','done',NULL,NULL,'202: the refund of 1.00 is PENDING','[]','"{\"url\":\"http://localhost/ccg/v2/refunds/13ae5a3f-598c-4ed4-8d37-ce60b7df6f03\",\"data\":{\"id\":\"13ae5a3f-598c-4ed4-8d37-ce60b7df6f03\",\"status\":\"INITIATED\",\"merchantTransactionId\":\"visit-2\",\"reason\":null,\"metadata\":{},\"agent\":null,\"merchant\":{\"id\":\"d6977108-ef07-42cd-996e-7d7b2afaeeff\"},\"payment\":{\"id\":\"64cfb00d-d1f8-4279-9e8e-4b2f992e6bf3\",\"merchantTransactionId\":\"visit-1\",\"amount\":6500,\"authorizedAmount\":6500,\"capturedAmount\":6500,\"description\":null,\"paymentDateUtc\":\"2030-01-15T18:00:00.000Z\"},\"refundAllocations\":[{\"id\":\"0dc3609b-2014-4f1b-98b8-fea64436feaf\",\"amount\":100,\"status\":\"INITIATED\",\"paymentAllocation\":{\"id\":\"f650a6b9-248d-4e7a-9fe3-a2895a489745\",\"paymentMethod\":{\"id\":\"c3fbc249-d214-44f5-83dd-61321c324652\",\"nickname\":null,\"default\":true,\"isDefault\":true,\"paymentMethodDetails\":{\"type\":\"CARD\",\"last4\":\"1090\",\"cardBrand\":\"VISA\",\"expiryMonth\":12,\"expiryYear\":2099,\"nameOnCard\":null,\"zipCode\":null,\"manufacturerCard\":false,\"cardCategories\":[],\"status\":\"ACTIVE\"}}}}]}}"','[]',2200000010,NULL,3,0);
INSERT INTO "journal" VALUES(18,2,1894730400000000,'','','','shop','Processed a refund','[]','approved',NULL,NULL,'the refund of 1.00 is COMPLETED','[]','""','[]',2200000011,NULL,3,0);
INSERT INTO "journal" VALUES(19,2,1894730400000000,'127.0.0.1','GET','/ccg/v2/refunds/13ae5a3f-598c-4ed4-8d37-ce60b7df6f03','shop','GET /ccg/v2/refunds/13ae5a3f-598c-4ed4-8d37-ce60b7df6f03','[]','done',NULL,NULL,'200: the refund of 1.00 is COMPLETED','[]','"{\"url\":\"http://localhost/ccg/v2/refunds/13ae5a3f-598c-4ed4-8d37-ce60b7df6f03\",\"data\":{\"id\":\"13ae5a3f-598c-4ed4-8d37-ce60b7df6f03\",\"status\":\"COMPLETED\",\"merchantTransactionId\":\"visit-2\",\"reason\":null,\"metadata\":{},\"agent\":null,\"merchant\":{\"id\":\"d6977108-ef07-42cd-996e-7d7b2afaeeff\"},\"payment\":{\"id\":\"64cfb00d-d1f8-4279-9e8e-4b2f992e6bf3\",\"merchantTransactionId\":\"visit-1\",\"amount\":6500,\"authorizedAmount\":6500,\"capturedAmount\":6500,\"description\":null,\"paymentDateUtc\":\"2030-01-15T18:00:00.000Z\"},\"refundAllocations\":[{\"id\":\"0dc3609b-2014-4f1b-98b8-fea64436feaf\",\"amount\":100,\"status\":\"COMPLETED\",\"paymentAllocation\":{\"id\":\"f650a6b9-248d-4e7a-9fe3-a2895a489745\",\"paymentMethod\":{\"id\":\"c3fbc249-d214-44f5-83dd-61321c324652\",\"nickname\":null,\"default\":true,\"isDefault\":true,\"paymentMethodDetails\":{\"type\":\"CARD\",\"last4\":\"1090\",\"cardBrand\":\"VISA\",\"expiryMonth\":12,\"expiryYear\":2099,\"nameOnCard\":null,\"zipCode\":null,\"manufacturerCard\":false,\"cardCategories\":[],\"status\":\"ACTIVE\"}}}}]}}"','[]',2200000010,NULL,3,0);
INSERT INTO "journal" VALUES(20,2,1894730400000000,'127.0.0.1','POST','/ccg/v2/payments','shop','POST /ccg/v2/payments','[["merchantTransactionId","visit-3"],["amount","9000"],["customer.hsid","5c0e7a52-93d1-4b68-a2f4-7e1b0d6c8f10"],["paymentAllocations.0.paymentMethodId","c3fbc249-d214-44f5-83dd-61321c324652"],["paymentAllocations.0.amount","6500"],["paymentAllocations.1.paymentMethodId","13fe77de-4af8-40a7-8d9a-92f4eb1ed18a"],["paymentAllocations.1.amount","2500"],["consent.merchantConsentId","terms-4"],["consent.collectionTimestamp","2030-01-15T17:59:00Z"],["consent.collectionDetails.type","WEB"],["consent.collectionDetails.web.ipAddress","203.0.113.9"],["consent.collectionDetails.web.userAgent","A"]]','done',NULL,NULL,'202: the payment of 90.00 USD was accepted','[]','"{\"url\":\"http://localhost/ccg/v2/payments/cb0382c8-852f-4fb3-94c6-57b684cde632\",\"data\":{\"id\":\"cb0382c8-852f-4fb3-94c6-57b684cde632\",\"merchantTransactionId\":\"visit-3\",\"amount\":9000,\"authorizedAmount\":0,\"capturedAmount\":0,\"description\":null,\"paymentDateUtc\":null,\"currencyCode\":\"USD\",\"status\":\"INITIATED\",\"authorizeCard\":false,\"partialAuthorization\":false,\"metadata\":{},\"consent\":{\"merchantConsentId\":\"terms-4\",\"collectionTimestamp\":\"2030-01-15T17:59:00Z\",\"collectionDetails\":{\"type\":\"WEB\",\"web\":{\"ipAddress\":\"203.0.113.9\",\"userAgent\":\"A\"}}},\"agent\":null,\"merchant\":{\"id\":\"d6977108-ef07-42cd-996e-7d7b2afaeeff\"},\"customer\":{\"id\":\"c1cadf92-e912-400e-a9a6-26612226bb8f\"},\"error\":null,\"paymentAllocations\":[{\"id\":\"7245896c-bc80-4a68-b08e-d1890c47a576\",\"amount\":6500,\"authorizedAmount\":0,\"capturedAmount\":0,\"status\":\"INITIATED\",\"vendorPaymentId\":null,\"paymentMethod\":{\"id\":\"c3fbc249-d214-44f5-83dd-61321c324652\",\"nickname\":null,\"default\":true,\"isDefault\":true,\"paymentMethodDetails\":{\"type\":\"CARD\",\"last4\":\"1090\",\"cardBrand\":\"VISA\",\"expiryMonth\":12,\"expiryYear\":2099,\"nameOnCard\":null,\"zipCode\":null,\"manufacturerCard\":false,\"cardCategories\":[],\"status\":\"ACTIVE\"}}},{\"id\":\"9cf69356-89a4-43a1-a447-1248fbaaefb3\",\"amount\":2500,\"authorizedAmount\":0,\"capturedAmount\":0,\"status\":\"INITIATED\",\"vendorPaymentId\":null,\"paymentMethod\":{\"id\":\"13fe77de-4af8-40a7-8d9a-92f4eb1ed18a\",\"nickname\":null,\"default\":false,\"isDefault\":false,\"paymentMethodDetails\":{\"type\":\"BANK_ACCOUNT\",\"last4\":\"9034\",\"nameOnAccount\":null,\"accountType\":\"CHECKING\",\"status\":\"ACTIVE\"}}}]}}"','[]',2200000012,NULL,4,0);
INSERT INTO "journal" VALUES(21,2,1894730400000000,'','','','shop','Processed a wallet payment','[]','held',NULL,NULL,'the payment of 90.00 USD is ACCEPTED: 65.00 on card 1090 is AUTHORIZED; 25.00 on bank account 9034 is ACCEPTED','[]','""','[]',2200000012,NULL,4,0);
INSERT INTO "journal" VALUES(22,2,1894730400000000,'127.0.0.1','GET','/ccg/v2/payments/cb0382c8-852f-4fb3-94c6-57b684cde632','shop','GET /ccg/v2/payments/cb0382c8-852f-4fb3-94c6-57b684cde632','[]','done',NULL,NULL,'200: the payment of 90.00 USD is ACCEPTED: 65.00 on card 1090 is AUTHORIZED; 25.00 on bank account 9034 is ACCEPTED','[]','"{\"url\":\"http://localhost/ccg/v2/payments/cb0382c8-852f-4fb3-94c6-57b684cde632\",\"data\":{\"id\":\"cb0382c8-852f-4fb3-94c6-57b684cde632\",\"merchantTransactionId\":\"visit-3\",\"amount\":9000,\"authorizedAmount\":6500,\"capturedAmount\":0,\"description\":null,\"paymentDateUtc\":null,\"currencyCode\":\"USD\",\"status\":\"ACCEPTED\",\"authorizeCard\":false,\"partialAuthorization\":false,\"metadata\":{},\"consent\":{\"merchantConsentId\":\"terms-4\",\"collectionTimestamp\":\"2030-01-15T17:59:00Z\",\"collectionDetails\":{\"type\":\"WEB\",\"web\":{\"ipAddress\":\"203.0.113.9\",\"userAgent\":\"A\"}}},\"agent\":null,\"merchant\":{\"id\":\"d6977108-ef07-42cd-996e-7d7b2afaeeff\"},\"customer\":{\"id\":\"c1cadf92-e912-400e-a9a6-26612226bb8f\"},\"error\":null,\"paymentAllocations\":[{\"id\":\"7245896c-bc80-4a68-b08e-d1890c47a576\",\"amount\":6500,\"authorizedAmount\":6500,\"capturedAmount\":0,\"status\":\"AUTHORIZED\",\"vendorPaymentId\":\"2200000012\",\"paymentMethod\":{\"id\":\"c3fbc249-d214-44f5-83dd-61321c324652\",\"nickname\":null,\"default\":true,\"isDefault\":true,\"paymentMethodDetails\":{\"type\":\"CARD\",\"last4\":\"1090\",\"cardBrand\":\"VISA\",\"expiryMonth\":12,\"expiryYear\":2099,\"nameOnCard\":null,\"zipCode\":null,\"manufacturerCard\":false,\"cardCategories\":[],\"status\":\"ACTIVE\"}}},{\"id\":\"9cf69356-89a4-43a1-a447-1248fbaaefb3\",\"amount\":2500,\"authorizedAmount\":0,\"capturedAmount\":0,\"status\":\"ACCEPTED\",\"vendorPaymentId\":\"2200000013\",\"paymentMethod\":{\"id\":\"13fe77de-4af8-40a7-8d9a-92f4eb1ed18a\",\"nickname\":null,\"default\":false,\"isDefault\":false,\"paymentMethodDetails\":{\"type\":\"BANK_ACCOUNT\",\"last4\":\"9034\",\"nameOnAccount\":null,\"accountType\":\"CHECKING\",\"status\":\"ACTIVE\"}}}]}}"','[]',2200000012,NULL,4,0);
INSERT INTO "journal" VALUES(23,2,1894730400000000,'127.0.0.1','POST','/ccg/v2/sessions','shop','POST /ccg/v2/sessions','[["payment.merchantTransactionId","visit-4"],["payment.amount","9000"],["customer.hsid","5c0e7a52-93d1-4b68-a2f4-7e1b0d6c8f10"]]','done',NULL,NULL,'200: the PAYMENT_WITH_WALLET session is CREATED','[]','"{\"url\":\"http://localhost/ccg/v2/sessions/fd8864dd-9ac7-4538-b74d-f294ba7725e8\",\"data\":{\"checkoutSessionId\":\"fd8864dd-9ac7-4538-b74d-f294ba7725e8\",\"sessionId\":\"fd8864dd-9ac7-4538-b74d-f294ba7725e8\",\"hostedUrl\":\"http://localhost/ccg/checkout/shop/fd8864dd-9ac7-4538-b74d-f294ba7725e8\",\"status\":\"CREATED\",\"mode\":\"PAYMENT_WITH_WALLET\",\"expiresAt\":\"2030-01-15T18:15:00.000Z\",\"merchant\":{\"id\":\"d6977108-ef07-42cd-996e-7d7b2afaeeff\"},\"customer\":{\"id\":\"c1cadf92-e912-400e-a9a6-26612226bb8f\"},\"payment\":null}}"','[]',NULL,NULL,NULL,0);
CREATE TABLE merchants (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	public_id TEXT NOT NULL, 
	login TEXT NOT NULL, 
	transaction_key TEXT NOT NULL, 
	signature_key TEXT NOT NULL, 
	md5_secret TEXT NOT NULL, 
	client_key TEXT NOT NULL, 
	old_transaction_key TEXT, 
	old_transaction_key_until BIGINT, 
	old_signature_key TEXT, 
	old_signature_key_until BIGINT, 
	digest_key TEXT NOT NULL, 
	settings TEXT NOT NULL, 
	created_at BIGINT NOT NULL, 
	has_faults BIGINT NOT NULL, 
	has_webhooks BIGINT NOT NULL, 
	clock_offset BIGINT NOT NULL, 
	last_cutoff_at BIGINT, 
	next_cutoff_at BIGINT NOT NULL, 
	due_at BIGINT NOT NULL
);
INSERT INTO "merchants" VALUES(1,'de300000-0000-4000-8000-000000000001','demoLogin01','DemoTranKey12345','0123456789ABCDEF0123456789ABCDEF0123456789ABCDEF0123456789ABCDEF0123456789ABCDEF0123456789ABCDEF0123456789ABCDEF0123456789ABCDEF','demo-md5','7DanXgadXJesVxtxiILtNAzzAww5L0m5AdzSWqCcobqXAKpM1hwenUoAoj8KV8Kq',NULL,NULL,NULL,NULL,'73aa3ef24740fb3dca5206d96df9d019','{}',1772474400000000,0,0,0,NULL,1772496000000000,1772496000000000);
INSERT INTO "merchants" VALUES(2,'d6977108-ef07-42cd-996e-7d7b2afaeeff','shop','98BI4rQPPCLRZJuA','E9325420A5C7DF4D3456E3DBC07BC2699ED0EC0B8F21BF829A849FAFDE138E50B26319CB481D8CE7DFA200132B42C7F58066C89E51294F950331775869169210','z4nrChTZsgr9','sk3NfNsnAlf9jq95NkYMTeE2lzfMm18TBOW1dlvmImbRMTNc3TnfprOsW1aQeVOg',NULL,NULL,NULL,NULL,'da06a57b933b82347f13aa4c89e056cb','{"silent_post_url": "http://127.0.0.1:9/", "email_merchant": true, "wallet_webhook_url": "http://127.0.0.1:9/"}',1772474400000000,1,0,122256000000000,1894665600000000,1894752000000000,1894731300000000);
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
INSERT INTO "orders" VALUES(1,2,'gr4vy','c0fc76c1-f182-48b0-bdf2-e11d83629a3f',NULL,'48b00708-14bd-4cc6-9c58-7a48e3d4d851',1894730400000000,1894730400000000,1897322400000000,'{"intent":"authorize","captures_first":false,"source":{"method":"card","external_identifier":null,"card_type":"credit","bin":"411111","label":"1111","scheme":"visa","expiration_date":"12/35","digest":"cdebd4b587cec124764b9a481a18117e","fingerprint":"a5a49e69e7b33e7bd6824c59fb3f3ce545df2158aaf57fe8bec70c01ac2e8276","country":"US","id":"6ef26e7a-3450-4ce2-b5e3-75e6c2c74aa2"},"stores_source":true,"buyer":{"type":"buyer","id":"48b00708-14bd-4cc6-9c58-7a48e3d4d851","merchant_account_id":"shop","created_at":"2030-01-15T18:00:00.000000+00:00","updated_at":"2030-01-15T18:00:00.000000+00:00","reconciliation_id":"2D9tK4uv0hNv3u2KcHaltJ","display_name":null,"external_identifier":null,"account_number":null,"billing_details":null},"gift_card_service":{"type":"gift-card-service","id":"5df4f0f0-8821-4df3-8147-f2beb4901a87","gift_card_service_definition_id":"qwikcilver-gift-card","display_name":"Qwikcilver"},"payment_service":null,"echoed":{"payment_source":"ecommerce","merchant_initiated":false,"is_subsequent_payment":false,"shipping_details":null},"checks":{"avs_response_code":"match","cvv_response_code":"match"},"anti_fraud_decision":"skipped","refusal":null,"error_code":null,"redirect_url":null,"approval_url":null,"approval_expires_at":null,"buyer_approval_timedout_at":null,"authorized_at":"2030-01-15T18:00:00+00:00","canceled_at":null,"capture":{},"events":[],"announced_status":"authorization_succeeded"}','AUD',900,'paid');
INSERT INTO "orders" VALUES(2,2,'gr4vy','c64aba71-eea6-42d5-96f5-0ea507fd6793',NULL,NULL,1894730400000000,1894730400000000,1894734000000000,'{"intent":"authorize","captures_first":false,"source":{"method":"paypal","external_identifier":null,"country":"AU","currency":"AUD"},"stores_source":false,"buyer":null,"gift_card_service":null,"payment_service":null,"echoed":{"payment_source":"ecommerce","merchant_initiated":false,"is_subsequent_payment":false,"shipping_details":null},"checks":{},"anti_fraud_decision":"skipped","refusal":null,"error_code":null,"redirect_url":"http://127.0.0.1/back?cart=7","approval_url":"http://localhost/gr4vy/approvals/shop/c64aba71-eea6-42d5-96f5-0ea507fd6793","approval_expires_at":"2030-01-15T19:00:00+00:00","buyer_approval_timedout_at":null,"authorized_at":null,"canceled_at":null,"capture":{},"events":[],"announced_status":null}','AUD',900,'pending');
INSERT INTO "orders" VALUES(3,2,'ccg','64cfb00d-d1f8-4279-9e8e-4b2f992e6bf3','visit-1','c1cadf92-e912-400e-a9a6-26612226bb8f',1894730400000000,1894730400000000,NULL,'{"status":"COMPLETED","is_pre_auth":false,"mixes_payment_types":false,"customer":{"hsid":"5c0e7a52-93d1-4b68-a2f4-7e1b0d6c8f10"},"echoed":{"consent":{"merchantConsentId":"terms-4","collectionTimestamp":"2030-01-15T17:59:00Z","collectionDetails":{"type":"WEB","web":{"ipAddress":"203.0.113.9","userAgent":"A"}}}},"source":null,"session_id":null,"upset":null,"submissions":1,"passing_faults":0,"act_at":null,"lapses_at":null,"paid_at":"2030-01-15T18:00:00+00:00","to_capture":{},"error":null,"is_abandoned":false,"is_v1":false,"announced_status":"COMPLETED"}','USD',6500,'paid');
INSERT INTO "orders" VALUES(4,2,'ccg','cb0382c8-852f-4fb3-94c6-57b684cde632','visit-3','c1cadf92-e912-400e-a9a6-26612226bb8f',1894730400000000,1894730400000000,1894989600000000,'{"status":"ACCEPTED","is_pre_auth":false,"mixes_payment_types":false,"customer":{"hsid":"5c0e7a52-93d1-4b68-a2f4-7e1b0d6c8f10"},"echoed":{"consent":{"merchantConsentId":"terms-4","collectionTimestamp":"2030-01-15T17:59:00Z","collectionDetails":{"type":"WEB","web":{"ipAddress":"203.0.113.9","userAgent":"A"}}}},"source":null,"session_id":null,"upset":null,"submissions":1,"passing_faults":0,"act_at":null,"lapses_at":null,"paid_at":null,"to_capture":{},"error":null,"is_abandoned":false,"is_v1":false,"announced_status":null}','USD',9000,'pending');
CREATE TABLE payment_profiles (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	merchant_id BIGINT NOT NULL, 
	public_id BIGINT, 
	created_at BIGINT NOT NULL, 
	known_at BIGINT, 
	details TEXT NOT NULL, 
	customer_id BIGINT NOT NULL, 
	last_four TEXT NOT NULL, 
	last_name_key TEXT, 
	expiry_month TEXT
);
INSERT INTO "payment_profiles" VALUES(800000001,2,800000001,1894730400000000,NULL,'{"is_default":false,"instrument":{"method":"card","digest":"cdebd4b587cec124764b9a481a18117e","last_four":"1111","brand":"visa","first_six":"411111","expiry":"2035-12-01","fails_luhn_check":false,"routing_number":"","name_on_account":""},"customer_type":"individual","bill_to":{"first_name":"Ada","last_name":"Tester"}}',900000001,'1111','tester','2035-12');
INSERT INTO "payment_profiles" VALUES(800000002,2,800000002,1894730400000000,NULL,'{"is_default":false,"instrument":{"method":"card","digest":"343af0f0cc0377b73e8a06c8e1cc6d0f","last_four":"9301","brand":"visa","first_six":"400000","expiry":"2035-12-01","fails_luhn_check":false,"routing_number":"","name_on_account":""},"bill_to":{"first_name":"Ada","last_name":"Tester","address":"1 Main St","zip":"98004"}}',900000002,'9301','tester','2035-12');
CREATE TABLE payments (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	merchant_id BIGINT NOT NULL, 
	public_id TEXT, 
	family TEXT NOT NULL, 
	is_batched BIGINT NOT NULL, 
	kind TEXT NOT NULL, 
	status TEXT NOT NULL, 
	currency TEXT NOT NULL, 
	decimals INTEGER NOT NULL, 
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
	customer_ip TEXT, 
	customer_profile_id TEXT, 
	payment_profile_id TEXT
);
INSERT INTO "payments" VALUES(-1939899999999,2,NULL,'authorize_net',1,'authorization','authorized','USD',2,1200,1200,0,'card','0027','visa',NULL,NULL,'',NULL,NULL,NULL,NULL,1894730400000000,1897322400000000,NULL,NULL,NULL,'{"reason_code":1}',NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO "payments" VALUES(2200000001,2,NULL,'authorize_net',1,'sale','settled','USD',2,800,800,800,'bank_account','9012',NULL,NULL,NULL,'',NULL,NULL,NULL,1000001,1894730400000000,NULL,1894730400000000,1894730400000000,'3356491e8c8e951c901ce8488a8773b7','{"invoice_num":"1","routing_last_four":"2882","bank_acct_type":"CHECKING","echeck_type":"WEB","number_digest":"f3bf172bfaa6ff488d2850b068a0d134","routing_number":"121042882","reason_code":1}','1',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO "payments" VALUES(2200000002,2,NULL,'authorize_net',1,'sale','settled','USD',2,2000,2000,2000,'card','1111','visa',NULL,NULL,'CGQGNW',NULL,NULL,NULL,1000002,1894730400000000,NULL,1894730400000000,1894730400000000,'96d81b5a2aa7bb79b14b719b61ee0a84','{"last_name":"M\udcfcller","invoice_num":"2","number_digest":"cdebd4b587cec124764b9a481a18117e","first_six":"411111","expiry":"2035-12-01","avs":"Y","card_code_result":"","cavv_result":"2","reason_code":1}','2',NULL,'müller',NULL,NULL,NULL,NULL);
INSERT INTO "payments" VALUES(2200000003,2,NULL,'authorize_net',1,'refund','captured','USD',2,500,500,500,'card','1111','visa',NULL,NULL,'',NULL,NULL,2200000002,NULL,1894730400000000,NULL,1894730400000000,NULL,'4a8704646fe810cd977d88163c3b874e','{"invoice_num":"3","reason_code":1}','3',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO "payments" VALUES(2200000004,2,NULL,'authorize_net',1,'sale','captured','USD',2,10000,10000,10000,'card','1111','visa',NULL,NULL,'DMKFKS',NULL,NULL,NULL,NULL,1894730400000000,NULL,1894730400000000,NULL,'ad438174ed21632c1e5ba671c8daa119','{"invoice_num":"S1","number_digest":"cdebd4b587cec124764b9a481a18117e","first_six":"411111","expiry":"2035-12-01","avs":"Y","card_code_result":"","cavv_result":"2","reason_code":1}','s1',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO "payments" VALUES(2200000005,2,NULL,'authorize_net',1,'authorization','authorized','USD',2,400,400,0,'card','9301','visa',5,500,'DKBNOK',NULL,NULL,NULL,NULL,1894730400000000,1897322400000000,NULL,NULL,'948d279d561ed91c0bace943367d6d84','{"first_name":"Ada","last_name":"Tester","address":"1 Main St","zip":"98004","invoice_num":"P2","cust_id":"C1","customer_profile_id":900000002,"payment_profile_id":800000002,"number_digest":"343af0f0cc0377b73e8a06c8e1cc6d0f","first_six":"400000","expiry":"2035-12-01","avs":"Y","card_code_result":"","cavv_result":"2","reason_code":1}','p2','c1','tester','ada',NULL,'900000002','800000002');
INSERT INTO "payments" VALUES(2200000006,2,NULL,'authorize_net',1,'sale','held','USD',2,10000,3000,0,'card','3279','visa',6,0,'KPR1RX',100001,NULL,NULL,NULL,1894730400000000,1897322400000000,NULL,NULL,'a815a801308699fe721790e2744a8169','{"invoice_num":"A1","number_digest":"032db08fcfd545fb8c2d814f7e339e95","first_six":"400000","expiry":"2035-12-01","avs":"Y","card_code_result":"","cavv_result":"2","reason_code":295}','a1',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO "payments" VALUES(2200000007,2,'6483486f-8dc7-44f3-abed-9ab5a1c8f049','gr4vy',0,'authorization','authorized','AUD',2,800,800,0,'card','1111','visa',NULL,NULL,'7CQ4F7',NULL,1,NULL,NULL,1894730400000000,NULL,NULL,NULL,NULL,'{}',NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO "payments" VALUES(2200000008,2,'1c2d4767-3109-4b00-891b-08facaa30690','gr4vy',0,'authorization','settled','AUD',2,100,100,100,'gift_card','9684',NULL,7,1900,'W0380S',NULL,1,NULL,NULL,1894730400000000,NULL,1894730400000000,1894730400000000,NULL,'{"prefix":"603500100","number_digest":"3bd013ee6ab43849f0f2b4c62c5dfe44","stored_id":null,"error_code":null}',NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO "payments" VALUES(2200000009,2,'f481908a-389c-446e-ba89-41b5c5adac48','gr4vy',0,'authorization','pending','AUD',2,900,0,0,'online_account','',NULL,NULL,NULL,'',NULL,2,NULL,NULL,1894730400000000,NULL,NULL,NULL,NULL,'{}',NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO "payments" VALUES(2200000010,2,'f650a6b9-248d-4e7a-9fe3-a2895a489745','ccg',0,'authorization','settled','USD',2,6500,6500,6500,'card','1090','visa',8,13500,'RMAESA',NULL,3,NULL,NULL,1894730400000000,NULL,1894730400000000,1894730400000000,NULL,'{"method":{"id":"c3fbc249-d214-44f5-83dd-61321c324652","nickname":null,"default":true,"isDefault":true,"paymentMethodDetails":{"type":"CARD","last4":"1090","cardBrand":"VISA","expiryMonth":12,"expiryYear":2099,"nameOnCard":null,"zipCode":null,"manufacturerCard":false,"cardCategories":[],"status":"ACTIVE"}},"error":null,"status":"COMPLETED","refunds_claimed":100}',NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO "payments" VALUES(2200000011,2,'2d611f98-f4ed-46ad-a82a-cf3a858cbd45','ccg',0,'refund','settled','USD',2,100,100,100,'card','1090','visa',8,NULL,'',NULL,3,2200000010,NULL,1894730400000000,NULL,1894730400000000,1894730400000000,NULL,'{}',NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO "payments" VALUES(2200000012,2,'7245896c-bc80-4a68-b08e-d1890c47a576','ccg',0,'authorization','authorized','USD',2,6500,6500,0,'card','1090','visa',8,7100,'JZQV2L',NULL,4,NULL,NULL,1894730400000000,NULL,NULL,NULL,NULL,'{"method":{"id":"c3fbc249-d214-44f5-83dd-61321c324652","nickname":null,"default":true,"isDefault":true,"paymentMethodDetails":{"type":"CARD","last4":"1090","cardBrand":"VISA","expiryMonth":12,"expiryYear":2099,"nameOnCard":null,"zipCode":null,"manufacturerCard":false,"cardCategories":[],"status":"ACTIVE"}},"error":null,"status":"AUTHORIZED"}',NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO "payments" VALUES(2200000013,2,'9cf69356-89a4-43a1-a447-1248fbaaefb3','ccg',0,'authorization','submitted','USD',2,2500,0,0,'bank_account','9034',NULL,NULL,NULL,'',NULL,4,NULL,NULL,1894730400000000,NULL,NULL,NULL,NULL,'{"method":{"id":"13fe77de-4af8-40a7-8d9a-92f4eb1ed18a","nickname":null,"default":false,"isDefault":false,"paymentMethodDetails":{"type":"BANK_ACCOUNT","last4":"9034","nameOnAccount":null,"accountType":"CHECKING","status":"ACTIVE"}},"error":null,"status":"ACCEPTED","resolves_on":"2030-01-18T18:00:00+00:00"}',NULL,NULL,NULL,NULL,NULL,NULL,NULL);
CREATE TABLE shipping_addresses (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	merchant_id BIGINT NOT NULL, 
	public_id BIGINT, 
	created_at BIGINT NOT NULL, 
	known_at BIGINT, 
	details TEXT NOT NULL, 
	customer_id BIGINT NOT NULL
);
INSERT INTO "shipping_addresses" VALUES(700000001,2,700000001,1894730400000000,NULL,'{"is_default":false,"address":{"city":"Oslo"}}',900000002);
CREATE TABLE spent_fingerprints (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	merchant_id BIGINT NOT NULL, 
	digest TEXT NOT NULL, 
	spent_at BIGINT NOT NULL
);
INSERT INTO "spent_fingerprints" VALUES(1,2,'f93c075f214c48707c6daa8f9816d850',1772474400000000);
CREATE TABLE split_tenders (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	merchant_id BIGINT NOT NULL, 
	status TEXT NOT NULL, 
	total BIGINT NOT NULL, 
	created_at BIGINT NOT NULL, 
	closed_at BIGINT
);
INSERT INTO "split_tenders" VALUES(100001,2,'held',10000,1894730400000000,NULL);
CREATE TABLE subscriptions (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	merchant_id BIGINT NOT NULL, 
	status TEXT NOT NULL, 
	duplicate_key TEXT NOT NULL, 
	customer_profile_id BIGINT NOT NULL, 
	created_at BIGINT NOT NULL, 
	due_at BIGINT, 
	details TEXT NOT NULL, 
	name_key TEXT, 
	last_name_key TEXT, 
	first_name_key TEXT, 
	last_four TEXT, 
	expiry_month TEXT, 
	last_month TEXT, 
	amount_key BIGINT, 
	next_number_key BIGINT
);
INSERT INTO "subscriptions" VALUES(5000001,2,'active','5b0242d35af958a28eee66317d9a2af8',900000001,1894730400000000,1896084000000000,'{"name":null,"schedule":{"length":1,"unit":"months","start":"2030-01-31","total":9999},"amount":1000,"trial_amount":0,"trial_occurrences":0,"invoice_number":"S1","description":null,"profile":[900000001,800000001,null],"instrument":{"method":"card","digest":"cdebd4b587cec124764b9a481a18117e","last_four":"1111","brand":"visa","first_six":"411111","expiry":"2035-12-01","fails_luhn_check":false,"routing_number":"","name_on_account":""},"first_name":"Ada","last_name":"Tester","next_number":1,"attempts_at_next":0,"next_payment_at":"2030-01-31T10:00:00+00:00","has_paid":false,"next_is_first":true,"warned_of_end":false,"warned_of_card_expiry":null}','','tester','ada','1111','2035-12',NULL,1000,1);
CREATE UNIQUE INDEX merchants_by_public_id ON merchants (public_id);
CREATE INDEX merchants_by_real_due_time ON merchants ((due_at - clock_offset));
CREATE UNIQUE INDEX merchants_by_login ON merchants (login);
CREATE UNIQUE INDEX cards_by_digest ON cards (merchant_id, digest);
CREATE INDEX cards_by_merchant ON cards (merchant_id, id);
CREATE INDEX payments_by_merchant ON payments (merchant_id, id);
CREATE INDEX payments_by_invoice_num ON payments (merchant_id, invoice_num, id) WHERE invoice_num IS NOT NULL;
CREATE INDEX payments_by_split_tender_id ON payments (merchant_id, split_tender_id, id) WHERE split_tender_id IS NOT NULL;
CREATE INDEX payments_by_first_name ON payments (merchant_id, first_name, id) WHERE first_name IS NOT NULL;
CREATE INDEX payments_by_brand ON payments (merchant_id, brand, id);
CREATE INDEX payments_by_order_id ON payments (merchant_id, order_id, id) WHERE order_id IS NOT NULL;
CREATE INDEX payments_by_payment_profile_id ON payments (merchant_id, payment_profile_id, id) WHERE payment_profile_id IS NOT NULL;
CREATE INDEX payments_by_duplicate_key ON payments (merchant_id, duplicate_key, id) WHERE duplicate_key IS NOT NULL;
CREATE INDEX payments_by_last_name ON payments (merchant_id, last_name, id) WHERE last_name IS NOT NULL;
CREATE INDEX payments_by_batch ON payments (merchant_id, batch_id, is_batched, id);
CREATE INDEX payments_by_expires_at ON payments (merchant_id, expires_at, id) WHERE expires_at IS NOT NULL;
CREATE INDEX payments_by_original_id ON payments (merchant_id, original_id, id) WHERE original_id IS NOT NULL;
CREATE INDEX payments_by_customer_profile_id ON payments (merchant_id, customer_profile_id, id) WHERE customer_profile_id IS NOT NULL;
CREATE INDEX payments_by_status ON payments (merchant_id, status, id);
CREATE INDEX bank_payments_by_time ON payments (merchant_id, created_at) WHERE method = 'bank_account';
CREATE INDEX payments_by_last_four ON payments (merchant_id, last_four, id);
CREATE INDEX payments_by_cust_id ON payments (merchant_id, cust_id, id) WHERE cust_id IS NOT NULL;
CREATE INDEX payments_by_card_id ON payments (merchant_id, card_id, id) WHERE card_id IS NOT NULL;
CREATE INDEX payments_by_customer_ip ON payments (merchant_id, customer_ip, id) WHERE customer_ip IS NOT NULL;
CREATE INDEX payments_by_public_id ON payments (merchant_id, public_id, id) WHERE public_id IS NOT NULL;
CREATE INDEX split_tenders_by_merchant ON split_tenders (merchant_id, id);
CREATE INDEX orders_by_update ON orders (merchant_id, kind, updated_at, id);
CREATE INDEX orders_by_public_id ON orders (public_id, kind, merchant_id, id);
CREATE INDEX orders_by_merchant ON orders (merchant_id, id);
CREATE INDEX orders_by_due_at ON orders (merchant_id, due_at, id) WHERE due_at IS NOT NULL;
CREATE INDEX orders_by_owner ON orders (merchant_id, kind, owner, id);
CREATE INDEX orders_by_reference ON orders (merchant_id, kind, reference, id);
CREATE INDEX orders_by_kind ON orders (merchant_id, kind, id);
CREATE INDEX documents_by_merchant ON documents (merchant_id, id);
CREATE INDEX documents_by_owner ON documents (merchant_id, kind, owner, id);
CREATE INDEX documents_by_due_at ON documents (merchant_id, due_at, id) WHERE due_at IS NOT NULL;
CREATE INDEX documents_by_public_id ON documents (public_id, kind, merchant_id, id);
CREATE INDEX documents_by_kind ON documents (merchant_id, kind, id);
CREATE INDEX documents_by_reference ON documents (merchant_id, kind, reference, id);
CREATE INDEX batches_by_merchant ON batches (merchant_id, id);
CREATE INDEX batches_by_settled_at ON batches (merchant_id, settled_at, id);
CREATE UNIQUE INDEX customer_profiles_by_public_id ON customer_profiles (merchant_id, public_id);
CREATE INDEX customer_profiles_by_merchant ON customer_profiles (merchant_id, id);
CREATE INDEX customer_profiles_by_duplicate_key ON customer_profiles (merchant_id, duplicate_key, id);
CREATE INDEX customer_profiles_by_cust_id_key ON customer_profiles (merchant_id, cust_id_key, id) WHERE cust_id_key IS NOT NULL;
CREATE INDEX customer_profiles_by_email_key ON customer_profiles (merchant_id, email_key, id) WHERE email_key IS NOT NULL;
CREATE INDEX customer_profiles_by_description_key ON customer_profiles (merchant_id, description_key, id) WHERE description_key IS NOT NULL;
CREATE UNIQUE INDEX payment_profiles_by_public_id ON payment_profiles (merchant_id, public_id);
CREATE INDEX payment_profiles_by_customer ON payment_profiles (merchant_id, customer_id, id);
CREATE INDEX payment_profiles_by_merchant ON payment_profiles (merchant_id, id);
CREATE INDEX payment_profiles_by_last_four ON payment_profiles (merchant_id, last_four, customer_id);
CREATE INDEX payment_profiles_by_last_name ON payment_profiles (merchant_id, last_name_key, customer_id);
CREATE INDEX payment_profiles_by_expiry ON payment_profiles (merchant_id, expiry_month, public_id);
CREATE INDEX shipping_addresses_by_merchant ON shipping_addresses (merchant_id, id);
CREATE INDEX shipping_addresses_by_customer ON shipping_addresses (merchant_id, customer_id, id);
CREATE UNIQUE INDEX shipping_addresses_by_public_id ON shipping_addresses (merchant_id, public_id);
CREATE INDEX subscriptions_by_due_at ON subscriptions (merchant_id, due_at, id) WHERE due_at IS NOT NULL;
CREATE INDEX subscriptions_by_status ON subscriptions (merchant_id, status, id);
CREATE INDEX subscriptions_by_customer_profile_id ON subscriptions (merchant_id, customer_profile_id, id);
CREATE INDEX subscriptions_by_duplicate_key ON subscriptions (merchant_id, duplicate_key, id);
CREATE INDEX subscriptions_by_merchant ON subscriptions (merchant_id, id);
CREATE INDEX billing_attempts_by_created_at ON billing_attempts (merchant_id, created_at, id);
CREATE INDEX billing_attempts_by_subscription_id ON billing_attempts (merchant_id, subscription_id, id);
CREATE INDEX billing_attempts_by_merchant ON billing_attempts (merchant_id, id);
CREATE INDEX journal_by_merchant ON journal (merchant_id, id);
CREATE INDEX deliveries_by_retry_at ON deliveries (merchant_id, retry_at, id) WHERE retry_at IS NOT NULL;
CREATE INDEX deliveries_being_sent ON deliveries (merchant_id) WHERE status = 'sending';
CREATE INDEX deliveries_by_due_at ON deliveries (merchant_id, due_at, id) WHERE due_at IS NOT NULL;
CREATE INDEX deliveries_by_merchant ON deliveries (merchant_id, id);
CREATE INDEX emails_by_merchant ON emails (merchant_id, id);
CREATE UNIQUE INDEX checkouts_by_token ON checkouts (token);
CREATE INDEX checkouts_by_merchant ON checkouts (merchant_id, id);
CREATE UNIQUE INDEX spent_fingerprints_by_digest ON spent_fingerprints (merchant_id, digest);
CREATE INDEX spent_fingerprints_by_merchant ON spent_fingerprints (merchant_id, id);
CREATE INDEX faults_by_merchant ON faults (merchant_id, id);
CREATE INDEX baselines_by_merchant ON baselines (merchant_id, id);
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('payments',2200000013);
INSERT INTO "sqlite_sequence" VALUES('split_tenders',100001);
INSERT INTO "sqlite_sequence" VALUES('batches',1000002);
INSERT INTO "sqlite_sequence" VALUES('customer_profiles',900000002);
INSERT INTO "sqlite_sequence" VALUES('payment_profiles',800000002);
INSERT INTO "sqlite_sequence" VALUES('shipping_addresses',700000001);
INSERT INTO "sqlite_sequence" VALUES('subscriptions',5000001);
INSERT INTO "sqlite_sequence" VALUES('merchants',2);
INSERT INTO "sqlite_sequence" VALUES('baselines',2);
INSERT INTO "sqlite_sequence" VALUES('cards',8);
INSERT INTO "sqlite_sequence" VALUES('documents',15);
INSERT INTO "sqlite_sequence" VALUES('journal',23);
INSERT INTO "sqlite_sequence" VALUES('checkouts',1);
INSERT INTO "sqlite_sequence" VALUES('spent_fingerprints',1);
INSERT INTO "sqlite_sequence" VALUES('deliveries',3);
INSERT INTO "sqlite_sequence" VALUES('orders',4);
INSERT INTO "sqlite_sequence" VALUES('faults',1);
COMMIT;
