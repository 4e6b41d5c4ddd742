BEGIN TRANSACTION;
CREATE TABLE alembic_version (version_num VARCHAR(32) PRIMARY KEY);
INSERT INTO "alembic_version" VALUES('0010');
CREATE TABLE baselines (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	merchant_id BIGINT NOT NULL, 
	keys TEXT NOT NULL, 
	settings TEXT NOT NULL, 
	cards TEXT NOT NULL, 
	wallet_methods TEXT NOT NULL, 
	profiles TEXT NOT NULL, 
	webhooks TEXT NOT NULL
);
INSERT INTO "baselines" VALUES(1,1,'{"transaction_key":"DemoTranKey12345","signature_key":"0123456789ABCDEF0123456789ABCDEF0123456789ABCDEF0123456789ABCDEF0123456789ABCDEF0123456789ABCDEF0123456789ABCDEF0123456789ABCDEF","md5_secret":"demo-md5","client_key":"Bx9pJHN2Jylf0CVqX5yuFmz96hex0EPKQMIbzQW1uPmR6D7nQdmA2V0QlARA8rFZ"}','{}','[{"digest":"d034eaa5e2bcf906399cec23834bf085","brand":"visa","last_four":"3000","number":"4000000000063000","balance":3000},{"digest":"868adee6ac1481252b63661986018f47","brand":"mastercard","last_four":"0100","number":"5100000000070100","balance":10000},{"digest":"3e3408ff420e25cc0acb4a9ce114a778","brand":"discover","last_four":"2500","number":"6011000000052500","balance":2500},{"digest":"1ecb2452dc0e90df88ed1473ffd7cfdf","brand":"american_express","last_four":"5000","number":"340000000085000","balance":5000}]','[{"brand":"visa","public_id":"de300000-0000-4000-8000-0000000000a1","digest":"71f0d9a40435a696ec988f5d51350cd2","last_four":"1111","customer":{"hsid":"de300000-0000-4000-8000-0000000000c1"},"type":"CARD","nickname":"Everyday card","name":""},{"brand":"mastercard","public_id":"de300000-0000-4000-8000-0000000000a2","digest":"a9ece7b8f310b5ef700a8ea649f62a8f","last_four":"0015","customer":{"hsid":"de300000-0000-4000-8000-0000000000c1"},"type":"CARD","nickname":"Health card","name":""},{"brand":"visa","public_id":"de300000-0000-4000-8000-0000000000a3","digest":"fff5ad54515d72e88451de170d27036f","last_four":"0002","customer":{"hsid":"de300000-0000-4000-8000-0000000000c1"},"type":"CARD","behaviour":"decline","nickname":"Declines","name":""},{"brand":null,"public_id":"de300000-0000-4000-8000-0000000000b1","digest":"9b905cceb3c8436fcf5a66170a916eb6","last_four":"6789","customer":{"hsid":"de300000-0000-4000-8000-0000000000c1"},"type":"BANK_ACCOUNT","nickname":"Checking","name":""}]','[]','[]');
INSERT INTO "baselines" VALUES(2,2,'{"transaction_key":"YCc5fGG0szVWmiMT","signature_key":"87238065F8C90DC058C419C99BC196199F4F3AA7D64CE8312683860650F2DFF3106CD2B3225EDEC50A56133B2F305774CEC0AAE1D5430B7015262C10B58FE71E","md5_secret":"7xe7RBwDmbJo","client_key":"oOtMiYWIfDrnze2Bb62ebsQDa189uyW4YuHfXRUq3l5c27li27OMBn6IfOuyBkwR"}','{}','[]','[]','[]','[]');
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
INSERT INTO "cards" VALUES(1,1,'visa','3000','d034eaa5e2bcf906399cec23834bf085','4000000000063000',3000,1772474400000000,NULL,NULL,0);
INSERT INTO "cards" VALUES(2,1,'mastercard','0100','868adee6ac1481252b63661986018f47','5100000000070100',10000,1772474400000000,NULL,NULL,0);
INSERT INTO "cards" VALUES(3,1,'discover','2500','3e3408ff420e25cc0acb4a9ce114a778','6011000000052500',2500,1772474400000000,NULL,NULL,0);
INSERT INTO "cards" VALUES(4,1,'american_express','5000','1ecb2452dc0e90df88ed1473ffd7cfdf','340000000085000',5000,1772474400000000,NULL,NULL,0);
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
INSERT INTO "customer_profiles" VALUES(900000001,2,900000001,1894730400000000,NULL,'{"merchant_customer_id":"XXXX1111"}','5fdf0eec96bd1b22f51dee1eba54adaaa101a9670d1bff5f70f831b4d7012edd','XXXX1111',NULL,NULL);
INSERT INTO "customer_profiles" VALUES(900000002,2,900000002,1894730400000000,NULL,'{"merchant_customer_id":"XXXX0015"}','781e63bf6c7b5623dbd43b7c3ad7ee870703d1c90e0c797206f3ea9db396832f','XXXX0015',NULL,NULL);
INSERT INTO "customer_profiles" VALUES(900000003,2,900000003,1894730400000000,NULL,'{"merchant_customer_id":"CID-(hidden)"}','ee9f35066a6bad861b55a6bd26f191f8fc547f69006429645afe7ef9c4d36fb2','cid-(hidden)',NULL,NULL);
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
INSERT INTO "documents" VALUES(1,1,'ccg.customer_alias','6d7ac823-4113-48bf-8310-d271eb43f6cf','a9852e67444746cdc3ac66a7d1066cd5344e79a7139cd43647788b20506ec9b3','5f9ba95e-4b12-418f-835e-b30faf1b2518',1772474400000000,1772474400000000,NULL,'{}');
INSERT INTO "documents" VALUES(2,1,'ccg.customer','5f9ba95e-4b12-418f-835e-b30faf1b2518',NULL,NULL,1772474400000000,1772474400000000,NULL,'{"identity":{"hsid":"de300000-0000-4000-8000-0000000000c1"}}');
INSERT INTO "documents" VALUES(3,1,'ccg.payment_method','de300000-0000-4000-8000-0000000000a1',NULL,'5f9ba95e-4b12-418f-835e-b30faf1b2518',1772474400000000,1772474400000000,NULL,'{"type":"CARD","last_four":"1111","digest":"71f0d9a40435a696ec988f5d51350cd2","behaviour":"approve","count":1,"status":"ACTIVE","is_default":true,"nickname":"Everyday card","name":"","brand":"visa","expiry_month":12,"expiry_year":2099,"zip_code":"","manufacturer_card":false,"account_type":"CHECKING","settlement_days":null}');
INSERT INTO "documents" VALUES(4,1,'ccg.payment_method','de300000-0000-4000-8000-0000000000a2',NULL,'5f9ba95e-4b12-418f-835e-b30faf1b2518',1772474400000000,1772474400000000,NULL,'{"type":"CARD","last_four":"0015","digest":"a9ece7b8f310b5ef700a8ea649f62a8f","behaviour":"approve","count":1,"status":"ACTIVE","is_default":false,"nickname":"Health card","name":"","brand":"mastercard","expiry_month":12,"expiry_year":2099,"zip_code":"","manufacturer_card":false,"account_type":"CHECKING","settlement_days":null}');
INSERT INTO "documents" VALUES(5,1,'ccg.payment_method','de300000-0000-4000-8000-0000000000a3',NULL,'5f9ba95e-4b12-418f-835e-b30faf1b2518',1772474400000000,1772474400000000,NULL,'{"type":"CARD","last_four":"0002","digest":"fff5ad54515d72e88451de170d27036f","behaviour":"decline","count":1,"status":"ACTIVE","is_default":false,"nickname":"Declines","name":"","brand":"visa","expiry_month":12,"expiry_year":2099,"zip_code":"","manufacturer_card":false,"account_type":"CHECKING","settlement_days":null}');
INSERT INTO "documents" VALUES(6,1,'ccg.payment_method','de300000-0000-4000-8000-0000000000b1',NULL,'5f9ba95e-4b12-418f-835e-b30faf1b2518',1772474400000000,1772474400000000,NULL,'{"type":"BANK_ACCOUNT","last_four":"6789","digest":"9b905cceb3c8436fcf5a66170a916eb6","behaviour":"approve","count":1,"status":"ACTIVE","is_default":false,"nickname":"Checking","name":"","brand":null,"expiry_month":12,"expiry_year":2099,"zip_code":"","manufacturer_card":false,"account_type":"CHECKING","settlement_days":null}');
INSERT INTO "documents" VALUES(7,2,'ccg.customer_alias','49d1077d-5c92-49f3-ac9f-0934b403fffe','72d126df8dcb22b1b75476766b337d5eea77a4eb6a8dbab75b0b63c0e4b01096','89d23de4-a887-44dd-8709-23f36f7edcd6',1894730400000000,1894730400000000,NULL,'{}');
INSERT INTO "documents" VALUES(8,2,'ccg.customer','89d23de4-a887-44dd-8709-23f36f7edcd6',NULL,NULL,1894730400000000,1894730400000000,NULL,'{"identity":{"hsid":"5c0e7a52-93d1-4b68-a2f4-7e1b0d6c8f10"}}');
INSERT INTO "documents" VALUES(9,2,'ccg.payment_method','7a770647-d935-49d1-9330-20625359340e',NULL,'89d23de4-a887-44dd-8709-23f36f7edcd6',1894730400000000,1894730400000000,NULL,'{"type":"CARD","last_four":"0558","digest":"4fca78412fe2ebe52e1a0b11e60f922c","behaviour":"approve","count":1,"status":"ACTIVE","is_default":true,"nickname":"","name":"","brand":"visa","expiry_month":12,"expiry_year":2099,"zip_code":"","manufacturer_card":false,"account_type":"CHECKING","settlement_days":null}');
INSERT INTO "documents" VALUES(10,2,'gr4vy.buyer','8e71736d-9927-47e2-a98d-ded9c0900e4d','XXXX1111bdzwi',NULL,1894730400000000,1894730400000000,NULL,'{"display_name":null,"account_number":null,"billing_details":null}');
INSERT INTO "documents" VALUES(11,2,'gr4vy.buyer','60278160-81b0-4a09-8153-68aceeee6114','XXXX0015aysuv',NULL,1894730400000000,1894730400000000,NULL,'{"display_name":null,"account_number":null,"billing_details":null}');
INSERT INTO "documents" VALUES(12,2,'gr4vy.buyer','d3bc59d4-1ae3-43d2-a0a6-a70223a20e12','CID-(hidden)',NULL,1894730400000000,1894730400000000,NULL,'{"display_name":null,"account_number":null,"billing_details":null}');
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
INSERT INTO "faults" VALUES(1,2,'http_error',1,'{"invoice":"XXXX1111"}',NULL,503,NULL,1894730400000000);
INSERT INTO "faults" VALUES(2,2,'http_error',1,'{"invoice":"XXXX0015"}',NULL,503,NULL,1894730400000000);
INSERT INTO "faults" VALUES(3,2,'http_error',1,'{"invoice":"CID-(hidden)"}',NULL,503,NULL,1894730400000000);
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
INSERT INTO "merchants" VALUES(1,'de300000-0000-4000-8000-000000000001','demoLogin01','DemoTranKey12345','0123456789ABCDEF0123456789ABCDEF0123456789ABCDEF0123456789ABCDEF0123456789ABCDEF0123456789ABCDEF0123456789ABCDEF0123456789ABCDEF','demo-md5','Bx9pJHN2Jylf0CVqX5yuFmz96hex0EPKQMIbzQW1uPmR6D7nQdmA2V0QlARA8rFZ',NULL,NULL,NULL,NULL,'3cfb804013b178d4a338cb611402c578','{}',1772474400000000,0,0,0,NULL,1772496000000000,1772496000000000);
INSERT INTO "merchants" VALUES(2,'a29b8c6a-30f5-4673-bd7a-a83dd587f9ae','shop','YCc5fGG0szVWmiMT','87238065F8C90DC058C419C99BC196199F4F3AA7D64CE8312683860650F2DFF3106CD2B3225EDEC50A56133B2F305774CEC0AAE1D5430B7015262C10B58FE71E','7xe7RBwDmbJo','oOtMiYWIfDrnze2Bb62ebsQDa189uyW4YuHfXRUq3l5c27li27OMBn6IfOuyBkwR',NULL,NULL,NULL,NULL,'03896b4585d82d52b135f5fc7d6d5b21','{}',1772474400000000,1,0,122256000000000,1894665600000000,1894752000000000,1894752000000000);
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
INSERT INTO "orders" VALUES(1,2,'ccg','df27431b-540d-4dab-807b-b1801dbbcb00','XXXX0002rrgzw','89d23de4-a887-44dd-8709-23f36f7edcd6',1894730400000000,1894730400000000,NULL,'{"status":"COMPLETED","is_pre_auth":false,"mixes_payment_types":false,"customer":{"hsid":"5c0e7a52-93d1-4b68-a2f4-7e1b0d6c8f10"},"echoed":{"consent":{"merchantConsentId":"terms-4","collectionTimestamp":"2030-01-15T17:59:00Z","collectionDetails":{"type":"WEB","web":{"ipAddress":"203.0.113.9","userAgent":"A"}}}},"source":null,"session_id":null,"upset":null,"submissions":1,"passing_faults":0,"act_at":null,"lapses_at":null,"paid_at":"2030-01-15T18:00:00+00:00","to_capture":{},"error":null,"is_abandoned":false,"is_v1":false,"announced_status":"COMPLETED"}','USD',6500,'paid');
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
INSERT INTO "payment_profiles" VALUES(800000001,2,800000001,1894730400000000,NULL,'{"is_default":false,"instrument":{"method":"card","digest":"35edcf16f2e8d03e633047bb134cf198","last_four":"1111","brand":"visa","first_six":"411111","expiry":"2035-12-01","fails_luhn_check":false,"routing_number":"","name_on_account":""},"bill_to":{"first_name":"Ada","last_name":"Tester","address":"1 Main St","zip":"98004"}}',900000001,'1111','tester','2035-12');
INSERT INTO "payment_profiles" VALUES(800000002,2,800000002,1894730400000000,NULL,'{"is_default":false,"instrument":{"method":"card","digest":"35edcf16f2e8d03e633047bb134cf198","last_four":"1111","brand":"visa","first_six":"411111","expiry":"2035-12-01","fails_luhn_check":false,"routing_number":"","name_on_account":""},"bill_to":{"first_name":"Ada","last_name":"Tester","address":"1 Main St","zip":"98004"}}',900000002,'1111','tester','2035-12');
INSERT INTO "payment_profiles" VALUES(800000003,2,800000003,1894730400000000,NULL,'{"is_default":false,"instrument":{"method":"card","digest":"35edcf16f2e8d03e633047bb134cf198","last_four":"1111","brand":"visa","first_six":"411111","expiry":"2035-12-01","fails_luhn_check":false,"routing_number":"","name_on_account":""},"bill_to":{"first_name":"Ada","last_name":"Tester","address":"1 Main St","zip":"98004"}}',900000003,'1111','tester','2035-12');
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
	customer_ip TEXT, 
	customer_profile_id TEXT, 
	payment_profile_id TEXT
);
INSERT INTO "payments" VALUES(2200000001,2,NULL,'authorize_net','sale','captured','USD',1000,1000,1000,'card','1111','visa',NULL,NULL,'KWLZ2T',NULL,NULL,NULL,NULL,1894730400000000,NULL,1894730400000000,NULL,'3e971d08e26a7975e729e13ddf3a0c5f','{"invoice_num":"1","cust_id":"XXXX1111","number_digest":"35edcf16f2e8d03e633047bb134cf198","first_six":"411111","expiry":"2035-12-01","avs":"Y","card_code_result":"","cavv_result":"2","reason_code":1}','1','xxxx1111',NULL,NULL,NULL,NULL,NULL);
INSERT INTO "payments" VALUES(2200000002,2,NULL,'authorize_net','sale','captured','USD',1000,1000,1000,'card','1111','visa',NULL,NULL,'ILZEZQ',NULL,NULL,NULL,NULL,1894730400000000,NULL,1894730400000000,NULL,'c6784e20e1bbeb2a394621da38dcf4a9','{"invoice_num":"2","cust_id":"XXXX0015","number_digest":"35edcf16f2e8d03e633047bb134cf198","first_six":"411111","expiry":"2035-12-01","avs":"Y","card_code_result":"","cavv_result":"2","reason_code":1}','2','xxxx0015',NULL,NULL,NULL,NULL,NULL);
INSERT INTO "payments" VALUES(2200000003,2,NULL,'authorize_net','sale','captured','USD',1000,1000,1000,'card','1111','visa',NULL,NULL,'FE4XMR',NULL,NULL,NULL,NULL,1894730400000000,NULL,1894730400000000,NULL,'1fa4965837126d0dd94b91b992a8d234','{"invoice_num":"3","cust_id":"CID-(hidden)","number_digest":"35edcf16f2e8d03e633047bb134cf198","first_six":"411111","expiry":"2035-12-01","avs":"Y","card_code_result":"","cavv_result":"2","reason_code":1}','3','cid-(hidden)',NULL,NULL,NULL,NULL,NULL);
INSERT INTO "payments" VALUES(2200000004,2,'e3ddbb2f-5476-44bc-9260-1c762d6f0816','ccg','authorization','settled','USD',6500,6500,6500,'card','0558','visa',NULL,NULL,'WVC5X3',NULL,1,NULL,NULL,1894730400000000,NULL,1894730400000000,1894730400000000,NULL,'{"method":{"id":"7a770647-d935-49d1-9330-20625359340e","nickname":null,"default":true,"isDefault":true,"paymentMethodDetails":{"type":"CARD","last4":"0558","cardBrand":"VISA","expiryMonth":12,"expiryYear":2099,"nameOnCard":null,"zipCode":null,"manufacturerCard":false,"cardCategories":[],"status":"ACTIVE"}},"error":null,"status":"COMPLETED"}',NULL,NULL,NULL,NULL,NULL,NULL,NULL);
CREATE TABLE shipping_addresses (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	merchant_id BIGINT NOT NULL, 
	public_id BIGINT, 
	created_at BIGINT NOT NULL, 
	known_at BIGINT, 
	details TEXT NOT NULL, 
	customer_id BIGINT NOT NULL
);
CREATE TABLE spent_fingerprints (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	merchant_id BIGINT NOT NULL, 
	digest TEXT NOT NULL
);
CREATE TABLE split_tenders (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	merchant_id BIGINT NOT NULL, 
	status TEXT NOT NULL, 
	total BIGINT NOT NULL, 
	created_at BIGINT NOT NULL, 
	closed_at BIGINT
);
CREATE TABLE subscriptions (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	merchant_id BIGINT NOT NULL, 
	status TEXT NOT NULL, 
	duplicate_key TEXT NOT NULL, 
	customer_profile_id BIGINT NOT NULL, 
	created_at BIGINT NOT NULL, 
	due_at BIGINT, 
	details TEXT NOT NULL
);
CREATE UNIQUE INDEX merchants_by_public_id ON merchants (public_id);
CREATE UNIQUE INDEX merchants_by_login ON merchants (login);
CREATE INDEX merchants_by_real_due_time ON merchants ((due_at - clock_offset));
CREATE INDEX cards_by_merchant ON cards (merchant_id, id);
CREATE UNIQUE INDEX cards_by_digest ON cards (merchant_id, digest);
CREATE INDEX payments_by_public_id ON payments (merchant_id, public_id, id) WHERE public_id IS NOT NULL;
CREATE INDEX payments_by_batch ON payments (merchant_id, batch_id, family, id);
CREATE INDEX payments_by_cust_id ON payments (merchant_id, cust_id, id) WHERE cust_id IS NOT NULL;
CREATE INDEX payments_by_customer_ip ON payments (merchant_id, customer_ip, id) WHERE customer_ip IS NOT NULL;
CREATE INDEX payments_by_status ON payments (merchant_id, status, id);
CREATE INDEX payments_by_expires_at ON payments (merchant_id, expires_at, id) WHERE expires_at IS NOT NULL;
CREATE INDEX payments_by_invoice_num ON payments (merchant_id, invoice_num, id) WHERE invoice_num IS NOT NULL;
CREATE INDEX payments_by_last_four ON payments (merchant_id, last_four, id);
CREATE INDEX payments_by_brand ON payments (merchant_id, brand, id);
CREATE INDEX payments_by_merchant ON payments (merchant_id, id);
CREATE INDEX payments_by_card_id ON payments (merchant_id, card_id, id) WHERE card_id IS NOT NULL;
CREATE INDEX payments_by_split_tender_id ON payments (merchant_id, split_tender_id, id) WHERE split_tender_id IS NOT NULL;
CREATE INDEX payments_by_first_name ON payments (merchant_id, first_name, id) WHERE first_name IS NOT NULL;
CREATE INDEX payments_by_duplicate_key ON payments (merchant_id, duplicate_key, id) WHERE duplicate_key IS NOT NULL;
CREATE INDEX payments_by_payment_profile_id ON payments (merchant_id, payment_profile_id, id) WHERE payment_profile_id IS NOT NULL;
CREATE INDEX payments_by_order_id ON payments (merchant_id, order_id, id) WHERE order_id IS NOT NULL;
CREATE INDEX bank_payments_by_time ON payments (merchant_id, created_at) WHERE method = 'bank_account';
CREATE INDEX payments_by_last_name ON payments (merchant_id, last_name, id) WHERE last_name IS NOT NULL;
CREATE INDEX payments_by_original_id ON payments (merchant_id, original_id, id) WHERE original_id IS NOT NULL;
CREATE INDEX payments_by_customer_profile_id ON payments (merchant_id, customer_profile_id, id) WHERE customer_profile_id IS NOT NULL;
CREATE INDEX split_tenders_by_merchant ON split_tenders (merchant_id, id);
CREATE INDEX orders_by_update ON orders (merchant_id, kind, updated_at, id);
CREATE INDEX orders_by_merchant ON orders (merchant_id, id);
CREATE INDEX orders_by_due_at ON orders (merchant_id, due_at, id) WHERE due_at IS NOT NULL;
CREATE INDEX orders_by_public_id ON orders (public_id, kind, merchant_id, id);
CREATE INDEX orders_by_owner ON orders (merchant_id, kind, owner, id);
CREATE INDEX orders_by_reference ON orders (merchant_id, kind, reference, id);
CREATE INDEX orders_by_kind ON orders (merchant_id, kind, id);
CREATE INDEX documents_by_due_at ON documents (merchant_id, due_at, id) WHERE due_at IS NOT NULL;
CREATE INDEX documents_by_public_id ON documents (public_id, kind, merchant_id, id);
CREATE INDEX documents_by_kind ON documents (merchant_id, kind, id);
CREATE INDEX documents_by_reference ON documents (merchant_id, kind, reference, id);
CREATE INDEX documents_by_merchant ON documents (merchant_id, id);
CREATE INDEX documents_by_owner ON documents (merchant_id, kind, owner, id);
CREATE INDEX batches_by_merchant ON batches (merchant_id, id);
CREATE UNIQUE INDEX customer_profiles_by_public_id ON customer_profiles (merchant_id, public_id);
CREATE INDEX customer_profiles_by_merchant ON customer_profiles (merchant_id, id);
CREATE INDEX customer_profiles_by_cust_id_key ON customer_profiles (merchant_id, cust_id_key, id) WHERE cust_id_key IS NOT NULL;
CREATE INDEX customer_profiles_by_description_key ON customer_profiles (merchant_id, description_key, id) WHERE description_key IS NOT NULL;
CREATE INDEX customer_profiles_by_email_key ON customer_profiles (merchant_id, email_key, id) WHERE email_key IS NOT NULL;
CREATE INDEX customer_profiles_by_duplicate_key ON customer_profiles (merchant_id, duplicate_key, id);
CREATE INDEX payment_profiles_by_customer ON payment_profiles (merchant_id, customer_id, id);
CREATE INDEX payment_profiles_by_last_four ON payment_profiles (merchant_id, last_four, customer_id);
CREATE INDEX payment_profiles_by_last_name ON payment_profiles (merchant_id, last_name_key, customer_id);
CREATE INDEX payment_profiles_by_expiry ON payment_profiles (merchant_id, expiry_month, public_id);
CREATE UNIQUE INDEX payment_profiles_by_public_id ON payment_profiles (merchant_id, public_id);
CREATE INDEX payment_profiles_by_merchant ON payment_profiles (merchant_id, id);
CREATE INDEX shipping_addresses_by_merchant ON shipping_addresses (merchant_id, id);
CREATE INDEX shipping_addresses_by_customer ON shipping_addresses (merchant_id, customer_id, id);
CREATE UNIQUE INDEX shipping_addresses_by_public_id ON shipping_addresses (merchant_id, public_id);
CREATE INDEX subscriptions_by_status ON subscriptions (merchant_id, status, id);
CREATE INDEX subscriptions_by_merchant ON subscriptions (merchant_id, id);
CREATE INDEX subscriptions_by_due_at ON subscriptions (merchant_id, due_at, id) WHERE due_at IS NOT NULL;
CREATE INDEX subscriptions_by_duplicate_key ON subscriptions (merchant_id, duplicate_key, id);
CREATE INDEX subscriptions_by_customer_profile_id ON subscriptions (merchant_id, customer_profile_id, id);
CREATE INDEX billing_attempts_by_subscription_id ON billing_attempts (merchant_id, subscription_id, id);
CREATE INDEX billing_attempts_by_merchant ON billing_attempts (merchant_id, id);
CREATE INDEX billing_attempts_by_created_at ON billing_attempts (merchant_id, created_at, id);
CREATE INDEX journal_by_merchant ON journal (merchant_id, id);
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
INSERT INTO "sqlite_sequence" VALUES('payments',2200000004);
INSERT INTO "sqlite_sequence" VALUES('split_tenders',100000);
INSERT INTO "sqlite_sequence" VALUES('batches',1000000);
INSERT INTO "sqlite_sequence" VALUES('customer_profiles',900000003);
INSERT INTO "sqlite_sequence" VALUES('payment_profiles',800000003);
INSERT INTO "sqlite_sequence" VALUES('shipping_addresses',700000000);
INSERT INTO "sqlite_sequence" VALUES('subscriptions',5000000);
INSERT INTO "sqlite_sequence" VALUES('merchants',2);
INSERT INTO "sqlite_sequence" VALUES('baselines',2);
INSERT INTO "sqlite_sequence" VALUES('cards',4);
INSERT INTO "sqlite_sequence" VALUES('documents',12);
INSERT INTO "sqlite_sequence" VALUES('journal',12);
INSERT INTO "sqlite_sequence" VALUES('faults',3);
INSERT INTO "sqlite_sequence" VALUES('orders',1);
COMMIT;
