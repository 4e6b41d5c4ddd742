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
INSERT INTO "baselines" VALUES(1,1,'{"transaction_key":"DemoTranKey12345","signature_key":"0123456789ABCDEF0123456789ABCDEF0123456789ABCDEF0123456789ABCDEF0123456789ABCDEF0123456789ABCDEF0123456789ABCDEF0123456789ABCDEF","md5_secret":"demo-md5","client_key":"gUaEv3bxHBavJkMWqwohNUfuwyYSGklujsIVgkLIziYQ4NU64WMlfps8Byyz0w37"}','{}','[{"digest":"9d6db793a4c8431fda7f5d5272f7804d","brand":"visa","last_four":"3000","number":"4000000000063000","balance":3000},{"digest":"04776af715a202067cfceb3349dde665","brand":"mastercard","last_four":"0100","number":"5100000000070100","balance":10000},{"digest":"532268329b4d49a9f6d6afee42846bb8","brand":"discover","last_four":"2500","number":"6011000000052500","balance":2500},{"digest":"e56e983faa2d56c5bb8e99da38b794a8","brand":"american_express","last_four":"5000","number":"340000000085000","balance":5000}]','[{"brand":"visa","public_id":"de300000-0000-4000-8000-0000000000a1","digest":"fd25638803899e6ef3d3a359df29afc0","last_four":"1111","customer":{"hsid":"de300000-0000-4000-8000-0000000000c1"},"type":"CARD","nickname":"Everyday card","name":""},{"brand":"mastercard","public_id":"de300000-0000-4000-8000-0000000000a2","digest":"ecced522725354951907fa2121c2783a","last_four":"0015","customer":{"hsid":"de300000-0000-4000-8000-0000000000c1"},"type":"CARD","nickname":"Health card","name":""},{"brand":"visa","public_id":"de300000-0000-4000-8000-0000000000a3","digest":"4df759624b55b7941975e91b9ac9bb44","last_four":"0002","customer":{"hsid":"de300000-0000-4000-8000-0000000000c1"},"type":"CARD","behaviour":"decline","nickname":"Declines","name":""},{"brand":null,"public_id":"de300000-0000-4000-8000-0000000000b1","digest":"585c2dcf7a8a429644b5d7c24c6dec6e","last_four":"6789","customer":{"hsid":"de300000-0000-4000-8000-0000000000c1"},"type":"BANK_ACCOUNT","nickname":"Checking","name":""}]','[]','[]');
INSERT INTO "baselines" VALUES(2,2,'{"transaction_key":"UU8qLYLXfvT5u6hR","signature_key":"0123456789ABCDEF0123456789ABCDEF0123456789ABCDEF0123456789ABCDEF0123456789ABCDEF0123456789ABCDEF0123456789ABCDEF0123456789ABCDEF","md5_secret":"yS6j3Qk2Gzin","client_key":"Bj6qnEdy0eZxoTFZSBJadEH6dlxFi52jbenEkONOyxCINRIreESYChMoBsj6LJ1S"}','{}','[{"digest":"198d04ef3da8c7fd2602707b8fba3873","brand":"visa","last_four":"3000","number":null,"balance":3000},{"digest":"9bc77be24390711ebea0a5bb3204f678","brand":null,"last_four":"0001","number":null,"balance":900,"currency":"JPY","gift":{"prefix":"603500100","number_digest":"9bc77be24390711ebea0a5bb3204f678","pin_digest":"19b2bc3fcabd1f9122330742096932f5","pin":null,"expires_at":null}}]','[{"brand":"visa","public_id":"de300000-0000-4000-8000-0000000000f1","digest":"9c00ba403f70ba9d0018286cfa31c3d4","last_four":"3073","customer":{"enterpriseId":"ada"},"type":"CARD","name":"","nickname":""}]','[{"customer":{"public_id":1234,"email":"ada@example.com"},"payment_profiles":[],"addresses":[]}]','[{"name":"Orders","status":"active","url":"http://127.0.0.1:9/","event_types":["net.authorize.customer.created","net.authorize.customer.deleted","net.authorize.customer.updated","net.authorize.customer.paymentProfile.created","net.authorize.customer.paymentProfile.deleted","net.authorize.customer.paymentProfile.updated","net.authorize.customer.subscription.cancelled","net.authorize.customer.subscription.created","net.authorize.customer.subscription.expired","net.authorize.customer.subscription.expiring","net.authorize.customer.subscription.failed","net.authorize.customer.subscription.suspended","net.authorize.customer.subscription.terminated","net.authorize.customer.subscription.updated","net.authorize.payment.authcapture.created","net.authorize.payment.authorization.created","net.authorize.payment.capture.created","net.authorize.payment.fraud.approved","net.authorize.payment.fraud.declined","net.authorize.payment.fraud.held","net.authorize.payment.priorAuthCapture.created","net.authorize.payment.refund.created","net.authorize.payment.void.created"]}]');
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
INSERT INTO "cards" VALUES(1,1,'visa','3000','9d6db793a4c8431fda7f5d5272f7804d','4000000000063000',3000,1772474400000000,NULL,NULL,0);
INSERT INTO "cards" VALUES(2,1,'mastercard','0100','04776af715a202067cfceb3349dde665','5100000000070100',10000,1772474400000000,NULL,NULL,0);
INSERT INTO "cards" VALUES(3,1,'discover','2500','532268329b4d49a9f6d6afee42846bb8','6011000000052500',2500,1772474400000000,NULL,NULL,0);
INSERT INTO "cards" VALUES(4,1,'american_express','5000','e56e983faa2d56c5bb8e99da38b794a8','340000000085000',5000,1772474400000000,NULL,NULL,0);
INSERT INTO "cards" VALUES(5,2,'visa','3000','198d04ef3da8c7fd2602707b8fba3873',NULL,3000,1772474400000000,NULL,NULL,0);
INSERT INTO "cards" VALUES(6,2,NULL,'0001','9bc77be24390711ebea0a5bb3204f678',NULL,700,1772474400000000,'{"prefix": "603500100", "number_digest": "9bc77be24390711ebea0a5bb3204f678", "pin_digest": "19b2bc3fcabd1f9122330742096932f5", "pin": null, "expires_at": null}','JPY',0);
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
INSERT INTO "customer_profiles" VALUES(900000001,2,1234,1772474400000000,NULL,'{"email":"ada@example.com"}','2a6d32635e8559380f8febd5ded94bfc6b460b7ff44b56436ac0dc2d20276ce9',NULL,'ada@example.com',NULL);
INSERT INTO "customer_profiles" VALUES(900000002,2,900000002,1772474400000000,NULL,'{"description":"Profile created by Subscription: 5000001"}','e8abd05ae6fc0af2bb9fa2dcfebc8acebf676da030c4923804a9d70a9b697868',NULL,NULL,'profile created by subscription: 5000001');
INSERT INTO "customer_profiles" VALUES(900000003,2,900000003,1772474400000000,NULL,'{"description":"Profile created by Subscription: 5000002"}','2349ad6d87da28a49408dd0543c46e20adfd32593b4d0efebf4a6afa7a303610',NULL,NULL,'profile created by subscription: 5000002');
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
INSERT INTO "deliveries" VALUES(1,2,'webhook','queued',1772474400000000,1772474400000000,'"http://127.0.0.1:9/"','{"notificationId":"700d27a3-ffdc-4bb7-89bd-d7aa09cc598c","eventType":"net.authorize.payment.authcapture.created","eventDate":"2026-03-02T18:00:00Z","webhookId":"a119e415-349a-4ffa-9376-9ab892af80f2","payload":{"responseCode":1,"authCode":"NN231N","avsResponse":"Y","authAmount":XXXX2222.00,"invoiceNumber":"1","entityName":"transaction","id":"2200000001"}}','"{\"notificationId\":\"700d27a3-ffdc-4bb7-89bd-d7aa09cc598c\",\"eventType\":\"net.authorize.payment.authcapture.created\",\"eventDate\":\"2026-03-02T18:00:00Z\",\"webhookId\":\"a119e415-349a-4ffa-9376-9ab892af80f2\",\"payload\":{\"responseCode\":1,\"authCode\":\"NN231N\",\"avsResponse\":\"Y\",\"authAmount\":XXXX2222.00,\"invoiceNumber\":\"1\",\"entityName\":\"transaction\",\"id\":\"2200000001\"}}"',1,2200000001,NULL,'""','[]',NULL,NULL,NULL,1,'{"notification":"700d27a3-ffdc-4bb7-89bd-d7aa09cc598c","webhook":"a119e415-349a-4ffa-9376-9ab892af80f2","event":"net.authorize.payment.authcapture.created"}');
INSERT INTO "deliveries" VALUES(2,2,'webhook','queued',1772474400000000,1772474400000000,'"http://127.0.0.1:9/"','{"notificationId":"c0837b51-2cf7-450e-903f-05e0c0a0fe84","eventType":"net.authorize.payment.authorization.created","eventDate":"2026-03-02T18:00:00Z","webhookId":"a119e415-349a-4ffa-9376-9ab892af80f2","payload":{"responseCode":1,"authCode":"Z0B8DI","avsResponse":"Y","authAmount":XXXX5904.50,"invoiceNumber":"2","entityName":"transaction","id":"2200000002"}}','"{\"notificationId\":\"c0837b51-2cf7-450e-903f-05e0c0a0fe84\",\"eventType\":\"net.authorize.payment.authorization.created\",\"eventDate\":\"2026-03-02T18:00:00Z\",\"webhookId\":\"a119e415-349a-4ffa-9376-9ab892af80f2\",\"payload\":{\"responseCode\":1,\"authCode\":\"Z0B8DI\",\"avsResponse\":\"Y\",\"authAmount\":XXXX5904.50,\"invoiceNumber\":\"2\",\"entityName\":\"transaction\",\"id\":\"2200000002\"}}"',2,2200000002,NULL,'""','[]',NULL,NULL,NULL,1,'{"notification":"c0837b51-2cf7-450e-903f-05e0c0a0fe84","webhook":"a119e415-349a-4ffa-9376-9ab892af80f2","event":"net.authorize.payment.authorization.created"}');
INSERT INTO "deliveries" VALUES(3,2,'webhook','queued',1772474400000000,1772474400000000,'"http://127.0.0.1:9/"','{"notificationId":"5f36f831-abae-4269-9e2b-7b8430c096a5","eventType":"net.authorize.payment.priorAuthCapture.created","eventDate":"2026-03-02T18:00:00Z","webhookId":"a119e415-349a-4ffa-9376-9ab892af80f2","payload":{"responseCode":1,"authCode":"Z0B8DI","avsResponse":"Y","authAmount":XXXX2222.25,"invoiceNumber":"2","entityName":"transaction","id":"2200000002"}}','"{\"notificationId\":\"5f36f831-abae-4269-9e2b-7b8430c096a5\",\"eventType\":\"net.authorize.payment.priorAuthCapture.created\",\"eventDate\":\"2026-03-02T18:00:00Z\",\"webhookId\":\"a119e415-349a-4ffa-9376-9ab892af80f2\",\"payload\":{\"responseCode\":1,\"authCode\":\"Z0B8DI\",\"avsResponse\":\"Y\",\"authAmount\":XXXX2222.25,\"invoiceNumber\":\"2\",\"entityName\":\"transaction\",\"id\":\"2200000002\"}}"',3,2200000002,NULL,'""','[]',NULL,NULL,NULL,1,'{"notification":"5f36f831-abae-4269-9e2b-7b8430c096a5","webhook":"a119e415-349a-4ffa-9376-9ab892af80f2","event":"net.authorize.payment.priorAuthCapture.created"}');
INSERT INTO "deliveries" VALUES(4,2,'webhook','queued',1772474400000000,1772474400000000,'"http://127.0.0.1:9/"','{"notificationId":"a6092c6c-89da-4e28-a4d4-8349954e814f","eventType":"net.authorize.payment.authcapture.created","eventDate":"2026-03-02T18:00:00Z","webhookId":"a119e415-349a-4ffa-9376-9ab892af80f2","payload":{"responseCode":1,"authCode":"894K3P","avsResponse":"Y","authAmount":5.00,"invoiceNumber":"\"amount\":XXXX2222.00","entityName":"transaction","id":"2200000003"}}','"{\"notificationId\":\"a6092c6c-89da-4e28-a4d4-8349954e814f\",\"eventType\":\"net.authorize.payment.authcapture.created\",\"eventDate\":\"2026-03-02T18:00:00Z\",\"webhookId\":\"a119e415-349a-4ffa-9376-9ab892af80f2\",\"payload\":{\"responseCode\":1,\"authCode\":\"894K3P\",\"avsResponse\":\"Y\",\"authAmount\":5.00,\"invoiceNumber\":\"\\\"amount\\\":XXXX2222.00\",\"entityName\":\"transaction\",\"id\":\"2200000003\"}}"',4,2200000003,NULL,'""','[]',NULL,NULL,NULL,1,'{"notification":"a6092c6c-89da-4e28-a4d4-8349954e814f","webhook":"a119e415-349a-4ffa-9376-9ab892af80f2","event":"net.authorize.payment.authcapture.created"}');
INSERT INTO "deliveries" VALUES(5,2,'webhook','queued',1772474400000000,1772474400000000,'"http://127.0.0.1:9/"','{"notificationId":"e8bb20e2-e368-41a7-b62a-52f7c4c35471","eventType":"net.authorize.customer.created","eventDate":"2026-03-02T18:00:00Z","webhookId":"a119e415-349a-4ffa-9376-9ab892af80f2","payload":{"paymentProfiles":[{"customerType":"individual","id":"800000001"}],"description":"Profile created by Subscription: 5000001","entityName":"customerProfile","id":"900000002"}}','"{\"notificationId\":\"e8bb20e2-e368-41a7-b62a-52f7c4c35471\",\"eventType\":\"net.authorize.customer.created\",\"eventDate\":\"2026-03-02T18:00:00Z\",\"webhookId\":\"a119e415-349a-4ffa-9376-9ab892af80f2\",\"payload\":{\"paymentProfiles\":[{\"customerType\":\"individual\",\"id\":\"800000001\"}],\"description\":\"Profile created by Subscription: 5000001\",\"entityName\":\"customerProfile\",\"id\":\"900000002\"}}"',5,NULL,NULL,'""','[]',NULL,NULL,NULL,1,'{"notification":"e8bb20e2-e368-41a7-b62a-52f7c4c35471","webhook":"a119e415-349a-4ffa-9376-9ab892af80f2","event":"net.authorize.customer.created"}');
INSERT INTO "deliveries" VALUES(6,2,'webhook','queued',1772474400000000,1772474400000000,'"http://127.0.0.1:9/"','{"notificationId":"e937e385-d676-4440-b2d9-00087de2a2ce","eventType":"net.authorize.customer.paymentProfile.created","eventDate":"2026-03-02T18:00:00Z","webhookId":"a119e415-349a-4ffa-9376-9ab892af80f2","payload":{"customerProfileId":900000002,"customerType":"individual","entityName":"customerPaymentProfile","id":"800000001"}}','"{\"notificationId\":\"e937e385-d676-4440-b2d9-00087de2a2ce\",\"eventType\":\"net.authorize.customer.paymentProfile.created\",\"eventDate\":\"2026-03-02T18:00:00Z\",\"webhookId\":\"a119e415-349a-4ffa-9376-9ab892af80f2\",\"payload\":{\"customerProfileId\":900000002,\"customerType\":\"individual\",\"entityName\":\"customerPaymentProfile\",\"id\":\"800000001\"}}"',5,NULL,NULL,'""','[]',NULL,NULL,NULL,1,'{"notification":"e937e385-d676-4440-b2d9-00087de2a2ce","webhook":"a119e415-349a-4ffa-9376-9ab892af80f2","event":"net.authorize.customer.paymentProfile.created"}');
INSERT INTO "deliveries" VALUES(7,2,'webhook','queued',1772474400000000,1772474400000000,'"http://127.0.0.1:9/"','{"notificationId":"eda9e223-052f-4982-b19d-506c10c25678","eventType":"net.authorize.customer.subscription.created","eventDate":"2026-03-02T18:00:00Z","webhookId":"a119e415-349a-4ffa-9376-9ab892af80f2","payload":{"amount":XXXX2222.00,"status":"active","profile":{"customerProfileId":900000002,"customerPaymentProfileId":800000001},"entityName":"subscription","id":"5000001"}}','"{\"notificationId\":\"eda9e223-052f-4982-b19d-506c10c25678\",\"eventType\":\"net.authorize.customer.subscription.created\",\"eventDate\":\"2026-03-02T18:00:00Z\",\"webhookId\":\"a119e415-349a-4ffa-9376-9ab892af80f2\",\"payload\":{\"amount\":XXXX2222.00,\"status\":\"active\",\"profile\":{\"customerProfileId\":900000002,\"customerPaymentProfileId\":800000001},\"entityName\":\"subscription\",\"id\":\"5000001\"}}"',5,NULL,NULL,'""','[]',NULL,NULL,NULL,1,'{"notification":"eda9e223-052f-4982-b19d-506c10c25678","webhook":"a119e415-349a-4ffa-9376-9ab892af80f2","event":"net.authorize.customer.subscription.created"}');
INSERT INTO "deliveries" VALUES(8,2,'webhook','queued',1772474400000000,1772474400000000,'"http://127.0.0.1:9/"','{"notificationId":"4b1e6de2-0b66-4481-a376-ee0f4410212e","eventType":"net.authorize.customer.created","eventDate":"2026-03-02T18:00:00Z","webhookId":"a119e415-349a-4ffa-9376-9ab892af80f2","payload":{"paymentProfiles":[{"customerType":"individual","id":"800000002"}],"description":"Profile created by Subscription: 5000002","entityName":"customerProfile","id":"900000003"}}','"{\"notificationId\":\"4b1e6de2-0b66-4481-a376-ee0f4410212e\",\"eventType\":\"net.authorize.customer.created\",\"eventDate\":\"2026-03-02T18:00:00Z\",\"webhookId\":\"a119e415-349a-4ffa-9376-9ab892af80f2\",\"payload\":{\"paymentProfiles\":[{\"customerType\":\"individual\",\"id\":\"800000002\"}],\"description\":\"Profile created by Subscription: 5000002\",\"entityName\":\"customerProfile\",\"id\":\"900000003\"}}"',6,NULL,NULL,'""','[]',NULL,NULL,NULL,1,'{"notification":"4b1e6de2-0b66-4481-a376-ee0f4410212e","webhook":"a119e415-349a-4ffa-9376-9ab892af80f2","event":"net.authorize.customer.created"}');
INSERT INTO "deliveries" VALUES(9,2,'webhook','queued',1772474400000000,1772474400000000,'"http://127.0.0.1:9/"','{"notificationId":"ff8012e7-b77f-4bfc-95f6-cefd0d46a0ca","eventType":"net.authorize.customer.paymentProfile.created","eventDate":"2026-03-02T18:00:00Z","webhookId":"a119e415-349a-4ffa-9376-9ab892af80f2","payload":{"customerProfileId":900000003,"customerType":"individual","entityName":"customerPaymentProfile","id":"800000002"}}','"{\"notificationId\":\"ff8012e7-b77f-4bfc-95f6-cefd0d46a0ca\",\"eventType\":\"net.authorize.customer.paymentProfile.created\",\"eventDate\":\"2026-03-02T18:00:00Z\",\"webhookId\":\"a119e415-349a-4ffa-9376-9ab892af80f2\",\"payload\":{\"customerProfileId\":900000003,\"customerType\":\"individual\",\"entityName\":\"customerPaymentProfile\",\"id\":\"800000002\"}}"',6,NULL,NULL,'""','[]',NULL,NULL,NULL,1,'{"notification":"ff8012e7-b77f-4bfc-95f6-cefd0d46a0ca","webhook":"a119e415-349a-4ffa-9376-9ab892af80f2","event":"net.authorize.customer.paymentProfile.created"}');
INSERT INTO "deliveries" VALUES(10,2,'webhook','queued',1772474400000000,1772474400000000,'"http://127.0.0.1:9/"','{"notificationId":"5b3e017b-0c4d-436d-b043-8c907a4e79f7","eventType":"net.authorize.customer.subscription.created","eventDate":"2026-03-02T18:00:00Z","webhookId":"a119e415-349a-4ffa-9376-9ab892af80f2","payload":{"amount":XXXX5904.00,"status":"active","profile":{"customerProfileId":900000003,"customerPaymentProfileId":800000002},"entityName":"subscription","id":"5000002"}}','"{\"notificationId\":\"5b3e017b-0c4d-436d-b043-8c907a4e79f7\",\"eventType\":\"net.authorize.customer.subscription.created\",\"eventDate\":\"2026-03-02T18:00:00Z\",\"webhookId\":\"a119e415-349a-4ffa-9376-9ab892af80f2\",\"payload\":{\"amount\":XXXX5904.00,\"status\":\"active\",\"profile\":{\"customerProfileId\":900000003,\"customerPaymentProfileId\":800000002},\"entityName\":\"subscription\",\"id\":\"5000002\"}}"',6,NULL,NULL,'""','[]',NULL,NULL,NULL,1,'{"notification":"5b3e017b-0c4d-436d-b043-8c907a4e79f7","webhook":"a119e415-349a-4ffa-9376-9ab892af80f2","event":"net.authorize.customer.subscription.created"}');
INSERT INTO "deliveries" VALUES(11,2,'webhook','queued',1772474400000000,1772474400000000,'"http://127.0.0.1:9/"','{"notificationId":"d5fb0500-2650-426b-9d06-ed66155d9b0e","eventType":"net.authorize.customer.subscription.updated","eventDate":"2026-03-02T18:00:00Z","webhookId":"a119e415-349a-4ffa-9376-9ab892af80f2","payload":{"amount":7.00,"status":"active","profile":{"customerProfileId":900000003,"customerPaymentProfileId":800000002},"entityName":"subscription","id":"5000002"}}','"{\"notificationId\":\"d5fb0500-2650-426b-9d06-ed66155d9b0e\",\"eventType\":\"net.authorize.customer.subscription.updated\",\"eventDate\":\"2026-03-02T18:00:00Z\",\"webhookId\":\"a119e415-349a-4ffa-9376-9ab892af80f2\",\"payload\":{\"amount\":7.00,\"status\":\"active\",\"profile\":{\"customerProfileId\":900000003,\"customerPaymentProfileId\":800000002},\"entityName\":\"subscription\",\"id\":\"5000002\"}}"',7,NULL,NULL,'""','[]',NULL,NULL,NULL,1,'{"notification":"d5fb0500-2650-426b-9d06-ed66155d9b0e","webhook":"a119e415-349a-4ffa-9376-9ab892af80f2","event":"net.authorize.customer.subscription.updated"}');
INSERT INTO "deliveries" VALUES(12,2,'webhook','queued',1772474400000000,1772474400000000,'"http://127.0.0.1:9/"','{"notificationId":"21f92431-1185-422c-a166-edfd0654b13a","eventType":"net.authorize.payment.authcapture.created","eventDate":"2026-03-02T18:00:00Z","webhookId":"a119e415-349a-4ffa-9376-9ab892af80f2","payload":{"responseCode":1,"authCode":"Y72O82","avsResponse":"Y","authAmount":6.00,"invoiceNumber":"5","entityName":"transaction","id":"2200000007"}}','"{\"notificationId\":\"21f92431-1185-422c-a166-edfd0654b13a\",\"eventType\":\"net.authorize.payment.authcapture.created\",\"eventDate\":\"2026-03-02T18:00:00Z\",\"webhookId\":\"a119e415-349a-4ffa-9376-9ab892af80f2\",\"payload\":{\"responseCode\":1,\"authCode\":\"Y72O82\",\"avsResponse\":\"Y\",\"authAmount\":6.00,\"invoiceNumber\":\"5\",\"entityName\":\"transaction\",\"id\":\"2200000007\"}}"',10,2200000007,NULL,'""','[]',NULL,NULL,NULL,1,'{"notification":"21f92431-1185-422c-a166-edfd0654b13a","webhook":"a119e415-349a-4ffa-9376-9ab892af80f2","event":"net.authorize.payment.authcapture.created"}');
INSERT INTO "deliveries" VALUES(13,2,'webhook','queued',1772474400000000,1772474400000000,'"http://127.0.0.1:9/"','{"notificationId":"0b1b2d8c-928f-462c-a1a7-1a43ca89c1d8","eventType":"net.authorize.payment.authcapture.created","eventDate":"2026-03-02T18:00:00Z","webhookId":"a119e415-349a-4ffa-9376-9ab892af80f2","payload":{"responseCode":1,"authCode":"LEKGQP","avsResponse":"Y","authAmount":8.00,"invoiceNumber":"6","entityName":"transaction","id":"2200000008"}}','"{\"notificationId\":\"0b1b2d8c-928f-462c-a1a7-1a43ca89c1d8\",\"eventType\":\"net.authorize.payment.authcapture.created\",\"eventDate\":\"2026-03-02T18:00:00Z\",\"webhookId\":\"a119e415-349a-4ffa-9376-9ab892af80f2\",\"payload\":{\"responseCode\":1,\"authCode\":\"LEKGQP\",\"avsResponse\":\"Y\",\"authAmount\":8.00,\"invoiceNumber\":\"6\",\"entityName\":\"transaction\",\"id\":\"2200000008\"}}"',11,2200000008,NULL,'""','[]',NULL,NULL,NULL,1,'{"notification":"0b1b2d8c-928f-462c-a1a7-1a43ca89c1d8","webhook":"a119e415-349a-4ffa-9376-9ab892af80f2","event":"net.authorize.payment.authcapture.created"}');
INSERT INTO "deliveries" VALUES(14,2,'relay','failed',1772474400000000,NULL,'"http://127.0.0.1:9/"','x_response_code=1&x_response_reason_code=1&x_response_reason_text=This+transaction+has+been+approved%2E&x_avs_code=Y&x_auth_code=LEKGQP&x_trans_id=2200000008&x_method=CC&x_card_type=Visa&x_account_number=XXXX1111&x_first_name=&x_last_name=&x_company=&x_address=&x_city=&x_state=&x_zip=&x_country=&x_phone=&x_fax=&x_email=&x_invoice_num=6&x_description=&x_type=auth%5Fcapture&x_cust_id=&x_ship_to_first_name=&x_ship_to_last_name=&x_ship_to_company=&x_ship_to_address=&x_ship_to_city=&x_ship_to_state=&x_ship_to_zip=&x_ship_to_country=&x_amount=8%2E00&x_tax=0%2E00&x_duty=0%2E00&x_freight=0%2E00&x_tax_exempt=FALSE&x_po_num=&x_MD5_Hash=78D35A03056BEBCE63A0DB87A48222F2&x_SHA2_Hash=3E71D75883265D89B41D1958970A7713AD20EE8231244E0A52C6FB6510CE0CAE95CBF1D1D79014935001E53EDBC6322662F414B4AE777E3765172D6977A4A354&x_cvv2_resp_code=&x_cavv_response=2&x_test_request=false','"^2200000008^false^1^LEKGQP^^2^Y^CC^XXXX1111^8.00^^^^^^^^^^^^^^^^^^^^6^"',11,2200000008,NULL,'""','[]',0,'nothing is listening at http://127.0.0.1:9/',NULL,1,'{}');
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
INSERT INTO "documents" VALUES(1,1,'ccg.customer_alias','3b39e251-ec39-426d-9e8f-ef75880e9bf5','a9852e67444746cdc3ac66a7d1066cd5344e79a7139cd43647788b20506ec9b3','ba3e144c-d943-43ac-8312-09493f7a6847',1772474400000000,1772474400000000,NULL,'{}');
INSERT INTO "documents" VALUES(2,1,'ccg.customer','ba3e144c-d943-43ac-8312-09493f7a6847',NULL,NULL,1772474400000000,1772474400000000,NULL,'{"identity":{"hsid":"de300000-0000-4000-8000-0000000000c1"}}');
INSERT INTO "documents" VALUES(3,1,'ccg.payment_method','de300000-0000-4000-8000-0000000000a1',NULL,'ba3e144c-d943-43ac-8312-09493f7a6847',1772474400000000,1772474400000000,NULL,'{"type":"CARD","last_four":"1111","digest":"fd25638803899e6ef3d3a359df29afc0","behaviour":"approve","count":1,"status":"ACTIVE","is_default":true,"nickname":"Everyday card","name":"","brand":"visa","expiry_month":12,"expiry_year":2099,"zip_code":"","manufacturer_card":false,"account_type":"CHECKING","settlement_days":null}');
INSERT INTO "documents" VALUES(4,1,'ccg.payment_method','de300000-0000-4000-8000-0000000000a2',NULL,'ba3e144c-d943-43ac-8312-09493f7a6847',1772474400000000,1772474400000000,NULL,'{"type":"CARD","last_four":"0015","digest":"ecced522725354951907fa2121c2783a","behaviour":"approve","count":1,"status":"ACTIVE","is_default":false,"nickname":"Health card","name":"","brand":"mastercard","expiry_month":12,"expiry_year":2099,"zip_code":"","manufacturer_card":false,"account_type":"CHECKING","settlement_days":null}');
INSERT INTO "documents" VALUES(5,1,'ccg.payment_method','de300000-0000-4000-8000-0000000000a3',NULL,'ba3e144c-d943-43ac-8312-09493f7a6847',1772474400000000,1772474400000000,NULL,'{"type":"CARD","last_four":"0002","digest":"4df759624b55b7941975e91b9ac9bb44","behaviour":"decline","count":1,"status":"ACTIVE","is_default":false,"nickname":"Declines","name":"","brand":"visa","expiry_month":12,"expiry_year":2099,"zip_code":"","manufacturer_card":false,"account_type":"CHECKING","settlement_days":null}');
INSERT INTO "documents" VALUES(6,1,'ccg.payment_method','de300000-0000-4000-8000-0000000000b1',NULL,'ba3e144c-d943-43ac-8312-09493f7a6847',1772474400000000,1772474400000000,NULL,'{"type":"BANK_ACCOUNT","last_four":"6789","digest":"585c2dcf7a8a429644b5d7c24c6dec6e","behaviour":"approve","count":1,"status":"ACTIVE","is_default":false,"nickname":"Checking","name":"","brand":null,"expiry_month":12,"expiry_year":2099,"zip_code":"","manufacturer_card":false,"account_type":"CHECKING","settlement_days":null}');
INSERT INTO "documents" VALUES(7,2,'webhook','a119e415-349a-4ffa-9376-9ab892af80f2','http://127.0.0.1:9/',NULL,1772474400000000,1772474400000000,NULL,'{"name":"Orders","url":"http://127.0.0.1:9/","event_types":["net.authorize.customer.created","net.authorize.customer.deleted","net.authorize.customer.updated","net.authorize.customer.paymentProfile.created","net.authorize.customer.paymentProfile.deleted","net.authorize.customer.paymentProfile.updated","net.authorize.customer.subscription.cancelled","net.authorize.customer.subscription.created","net.authorize.customer.subscription.expired","net.authorize.customer.subscription.expiring","net.authorize.customer.subscription.failed","net.authorize.customer.subscription.suspended","net.authorize.customer.subscription.terminated","net.authorize.customer.subscription.updated","net.authorize.payment.authcapture.created","net.authorize.payment.authorization.created","net.authorize.payment.capture.created","net.authorize.payment.fraud.approved","net.authorize.payment.fraud.declined","net.authorize.payment.fraud.held","net.authorize.payment.priorAuthCapture.created","net.authorize.payment.refund.created","net.authorize.payment.void.created"],"status":"active"}');
INSERT INTO "documents" VALUES(8,2,'ccg.customer_alias','a6b9d288-9f2a-4a2f-8c72-a3226d399d1e','78df895265a3830f1034c1dbd169aa4a0b3e781226e7af986d9f6a94b364c491','acf678fd-1d49-4220-9b0f-58b33e0cbac0',1772474400000000,1772474400000000,NULL,'{}');
INSERT INTO "documents" VALUES(9,2,'ccg.customer','acf678fd-1d49-4220-9b0f-58b33e0cbac0',NULL,NULL,1772474400000000,1772474400000000,NULL,'{"identity":{"enterpriseId":"ada"}}');
INSERT INTO "documents" VALUES(10,2,'ccg.payment_method','de300000-0000-4000-8000-0000000000f1',NULL,'acf678fd-1d49-4220-9b0f-58b33e0cbac0',1772474400000000,1772474400000000,NULL,'{"type":"CARD","last_four":"3073","digest":"9c00ba403f70ba9d0018286cfa31c3d4","behaviour":"approve","count":1,"status":"ACTIVE","is_default":true,"nickname":"","name":"","brand":"visa","expiry_month":12,"expiry_year":2099,"zip_code":"","manufacturer_card":false,"account_type":"CHECKING","settlement_days":null}');
INSERT INTO "documents" VALUES(11,2,'gr4vy.gift_card_service','c0ea97bd-4af2-401d-ac29-ec794229107c',NULL,NULL,1772474400000000,1772474400000000,NULL,'{"definition_id":"qwikcilver-gift-card","display_name":"Qwikcilver","active":true,"deleted":false}');
CREATE TABLE emails (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	merchant_id BIGINT NOT NULL, 
	created_at BIGINT NOT NULL, 
	recipient TEXT NOT NULL, 
	subject TEXT NOT NULL, 
	body TEXT NOT NULL, 
	payment_id BIGINT
);
INSERT INTO "emails" VALUES(1,2,1772474400000000,'merchant@example.com','Transaction Error Notification','"Your script timed out while we were trying to post transaction results to it.\nTransaction ID: 2200000008\nTransaction Result: This transaction has been approved.\n"',2200000008);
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
INSERT INTO "journal" VALUES(1,2,1772474400000000,'127.0.0.1','POST','/gateway/transact.dll','shop','AUTH_CAPTURE Visa 1111','[["x_login","shop"],["x_tran_key","(hidden)"],["x_delim_char","|"],["x_amount","XXXX2222.00"],["x_card_num","XXXX1111"],["x_exp_date","1235"],["x_invoice_num","1"]]','approved',1,1,'1: transaction 2200000001 was approved for XXXX2222.00','["Something like a card number or key was sent outside its own field. The reply has it as sent, and everything stored has it masked."]','"1|1|1|This transaction has been approved.|NN231N|Y|2200000001|1||XXXX2222.00|CC|auth_capture||||||||||||||||||||||||||183B1C0E038AE83786B9C8661D0A2111|P|2|||||||||||XXXX1111|Visa|||||||||||||||||A8EC2C9E8A8CC1F8ECC69BAF0D9164FCFF16404A26A6A3F11EADE77E489CCE632E5206FF61106D98E210830109FE14A7420217BB2BCE09D8AD3CD22946BE66BE"','["1","1","1","This transaction has been approved.","NN231N","Y","2200000001","1","","XXXX2222.00","CC","auth_capture","","","","","","","","","","","","","","","","","","","","","","","","","","183B1C0E038AE83786B9C8661D0A2111","P","2","","","","","","","","","","","XXXX1111","Visa","","","","","","","","","","","","","","","","","A8EC2C9E8A8CC1F8ECC69BAF0D9164FCFF16404A26A6A3F11EADE77E489CCE632E5206FF61106D98E210830109FE14A7420217BB2BCE09D8AD3CD22946BE66BE"]',2200000001,NULL,NULL);
INSERT INTO "journal" VALUES(2,2,1772474400000000,'127.0.0.1','POST','/gateway/transact.dll','shop','AUTH_ONLY Visa 1111','[["x_login","shop"],["x_tran_key","(hidden)"],["x_delim_char","|"],["x_amount","XXXX5904.50"],["x_card_num","XXXX1111"],["x_exp_date","1235"],["x_invoice_num","2"],["x_type","AUTH_ONLY"]]','approved',1,1,'1: transaction 2200000002 was approved for XXXX5904.50','["Something like a card number or key was sent outside its own field. The reply has it as sent, and everything stored has it masked."]','"1|1|1|This transaction has been approved.|Z0B8DI|Y|2200000002|2||XXXX5904.50|CC|auth_only||||||||||||||||||||||||||75148296CF12F02875A9631DF6A33CFD|P|2|||||||||||XXXX1111|Visa|||||||||||||||||AA9639ACB9F8F2A09EE248583A3E46AC4DCC750012F24420B7FD5B8ED7E89F9FEC83D5C05DA179B35E0FC7540F1C1E96B0C01333782A3305390FC94913015445"','["1","1","1","This transaction has been approved.","Z0B8DI","Y","2200000002","2","","XXXX5904.50","CC","auth_only","","","","","","","","","","","","","","","","","","","","","","","","","","75148296CF12F02875A9631DF6A33CFD","P","2","","","","","","","","","","","XXXX1111","Visa","","","","","","","","","","","","","","","","","AA9639ACB9F8F2A09EE248583A3E46AC4DCC750012F24420B7FD5B8ED7E89F9FEC83D5C05DA179B35E0FC7540F1C1E96B0C01333782A3305390FC94913015445"]',2200000002,NULL,NULL);
INSERT INTO "journal" VALUES(3,2,1772474400000000,'127.0.0.1','POST','/gateway/transact.dll','shop','PRIOR_AUTH_CAPTURE Visa 1111','[["x_login","shop"],["x_tran_key","(hidden)"],["x_delim_char","|"],["x_amount","XXXX2222.25"],["x_card_num","XXXX1111"],["x_exp_date","1235"],["x_invoice_num","3"],["x_type","PRIOR_AUTH_CAPTURE"],["x_trans_id","2200000002"]]','approved',1,1,'1: transaction 2200000002 was captured for XXXX2222.25','["x_invoice_num was ignored: the transaction keeps the order and the card that it was authorized with.","Something like a card number or key was sent outside its own field. The reply has it as sent, and everything stored has it masked."]','"1|1|1|This transaction has been approved.|Z0B8DI|P|2200000002|2||XXXX2222.25|CC|prior_auth_capture||||||||||||||||||||||||||A24206C77BC8592875A30E96EC7A08D7|||||||||||||XXXX1111|Visa|||||||||||||||||79EE50528AF93ADC5E6925F0FD8B233D6147555C4E84DD9321650F4C097A2DDCC67F463812EAD664F657DF6C59BF4AE3F9C8A8713833A800CDD1B355C1DBE988"','["1","1","1","This transaction has been approved.","Z0B8DI","P","2200000002","2","","XXXX2222.25","CC","prior_auth_capture","","","","","","","","","","","","","","","","","","","","","","","","","","A24206C77BC8592875A30E96EC7A08D7","","","","","","","","","","","","","XXXX1111","Visa","","","","","","","","","","","","","","","","","79EE50528AF93ADC5E6925F0FD8B233D6147555C4E84DD9321650F4C097A2DDCC67F463812EAD664F657DF6C59BF4AE3F9C8A8713833A800CDD1B355C1DBE988"]',2200000002,NULL,NULL);
INSERT INTO "journal" VALUES(4,2,1772474400000000,'127.0.0.1','POST','/gateway/transact.dll','shop','AUTH_CAPTURE 5.00 Visa 1111','[["x_login","shop"],["x_tran_key","(hidden)"],["x_delim_char","|"],["x_amount","5.00"],["x_card_num","XXXX1111"],["x_exp_date","1235"],["x_invoice_num","\"amount\":XXXX2222.00"]]','approved',1,1,'1: transaction 2200000003 was approved for 5.00','[]','"1|1|1|This transaction has been approved.|894K3P|Y|2200000003|\"amount\":XXXX2222.00||5.00|CC|auth_capture||||||||||||||||||||||||||7D187D79D7BC57CA5894D03CD121B686|P|2|||||||||||XXXX1111|Visa|||||||||||||||||3E9E9F8574C6FDA346D780C3CF525B24CD8256B719A6DC86C10BAAFC1DAB88319441A3CDC097293ED3F37FDDD471C5BDF47A6C95E09266D91612BF57DF39D1A6"','["1","1","1","This transaction has been approved.","894K3P","Y","2200000003","\"amount\":XXXX2222.00","","5.00","CC","auth_capture","","","","","","","","","","","","","","","","","","","","","","","","","","7D187D79D7BC57CA5894D03CD121B686","P","2","","","","","","","","","","","XXXX1111","Visa","","","","","","","","","","","","","","","","","3E9E9F8574C6FDA346D780C3CF525B24CD8256B719A6DC86C10BAAFC1DAB88319441A3CDC097293ED3F37FDDD471C5BDF47A6C95E09266D91612BF57DF39D1A6"]',2200000003,NULL,NULL);
INSERT INTO "journal" VALUES(5,2,1772474400000000,'127.0.0.1','POST','/xml/v1/request.api','shop','ARBCreateSubscription','[["merchantAuthentication.name","shop"],["merchantAuthentication.transactionKey","(hidden)"],["subscription.paymentSchedule.interval.length","1"],["subscription.paymentSchedule.interval.unit","months"],["subscription.paymentSchedule.startDate","2030-01-31"],["subscription.paymentSchedule.totalOccurrences","9999"],["subscription.amount","XXXX2222.00"],["subscription.payment.creditCard.cardNumber","XXXX1111"],["subscription.payment.creditCard.expirationDate","2035-12"],["subscription.order.invoiceNumber","S1"],["subscription.billTo.firstName","Ada"],["subscription.billTo.lastName","Tester"],["(root element)","ARBCreateSubscriptionRequest"]]','done',NULL,NULL,'I00001: nothing was charged; subscription 5000001 is active, and payment 1 is in the run of 2030-01-31','[]','"<?xml version=\"1.0\" encoding=\"utf-8\"?><ARBCreateSubscriptionResponse xmlns:xsi=\"http://www.w3.org/2001/XMLSchema-instance\" xmlns:xsd=\"http://www.w3.org/2001/XMLSchema\" xmlns=\"AnetApi/xml/v1/schema/AnetApiSchema.xsd\"><messages><resultCode>Ok</resultCode><message><code>I00001</code><text>Successful.</text></message></messages><subscriptionId>5000001</subscriptionId><profile><customerProfileId>900000002</customerProfileId><customerPaymentProfileId>800000001</customerPaymentProfileId></profile></ARBCreateSubscriptionResponse>"','[]',NULL,NULL,NULL);
INSERT INTO "journal" VALUES(6,2,1772474400000000,'127.0.0.1','POST','/xml/v1/request.api','shop','ARBCreateSubscription','[["merchantAuthentication.name","shop"],["merchantAuthentication.transactionKey","(hidden)"],["subscription.paymentSchedule.interval.length","1"],["subscription.paymentSchedule.interval.unit","months"],["subscription.paymentSchedule.startDate","2030-01-31"],["subscription.paymentSchedule.totalOccurrences","9999"],["subscription.amount","XXXX5904.00"],["subscription.payment.creditCard.cardNumber","XXXX1111"],["subscription.payment.creditCard.expirationDate","2035-12"],["subscription.order.invoiceNumber","S2"],["subscription.billTo.firstName","Ada"],["subscription.billTo.lastName","Tester"],["(root element)","ARBCreateSubscriptionRequest"]]','done',NULL,NULL,'I00001: nothing was charged; subscription 5000002 is active, and payment 1 is in the run of 2030-01-31','[]','"<?xml version=\"1.0\" encoding=\"utf-8\"?><ARBCreateSubscriptionResponse xmlns:xsi=\"http://www.w3.org/2001/XMLSchema-instance\" xmlns:xsd=\"http://www.w3.org/2001/XMLSchema\" xmlns=\"AnetApi/xml/v1/schema/AnetApiSchema.xsd\"><messages><resultCode>Ok</resultCode><message><code>I00001</code><text>Successful.</text></message></messages><subscriptionId>5000002</subscriptionId><profile><customerProfileId>900000003</customerProfileId><customerPaymentProfileId>800000002</customerPaymentProfileId></profile></ARBCreateSubscriptionResponse>"','[]',NULL,NULL,NULL);
INSERT INTO "journal" VALUES(7,2,1772474400000000,'127.0.0.1','POST','/xml/v1/request.api','shop','ARBUpdateSubscription','[["merchantAuthentication.name","shop"],["merchantAuthentication.transactionKey","(hidden)"],["subscriptionId","5000002"],["subscription.amount","7.00"],["(root element)","ARBUpdateSubscriptionRequest"]]','done',NULL,NULL,'I00001: updated; subscription 5000002 is active, and payment 1 is in the run of 2030-01-31','[]','"<?xml version=\"1.0\" encoding=\"utf-8\"?><ARBUpdateSubscriptionResponse xmlns:xsi=\"http://www.w3.org/2001/XMLSchema-instance\" xmlns:xsd=\"http://www.w3.org/2001/XMLSchema\" xmlns=\"AnetApi/xml/v1/schema/AnetApiSchema.xsd\"><messages><resultCode>Ok</resultCode><message><code>I00001</code><text>Successful.</text></message></messages><profile><customerProfileId>900000003</customerProfileId><customerPaymentProfileId>800000002</customerPaymentProfileId></profile></ARBUpdateSubscriptionResponse>"','[]',NULL,NULL,NULL);
INSERT INTO "journal" VALUES(8,2,1772474400000000,'127.0.0.1','POST','/gr4vy/transactions','shop','POST /gr4vy/transactions','[["amount","500"],["currency","JPY"],["payment_method.method","card"],["payment_method.number","XXXX1111"],["payment_method.expiration_date","12/35"],["gift_cards.0.number","XXXX0001"],["gift_cards.0.pin","(hidden)"],["gift_cards.0.amount","200"]]','approved',NULL,NULL,'201: the transaction for 500 JPY succeeded, and is authorization_succeeded','[]','"{\"type\":\"transaction\",\"id\":\"ef0e9f8f-1fe3-4f7a-b8fd-5ce4fe1ac0a7\",\"merchant_account_id\":\"shop\",\"created_at\":\"2026-03-02T18:00:00.000000+00:00\",\"updated_at\":\"2026-03-02T18:00:00.000000+00:00\",\"reconciliation_id\":\"7H5qdZzZ0TqXSPgZHKZ2zH\",\"currency\":\"JPY\",\"amount\":500,\"status\":\"authorization_succeeded\",\"intent\":\"authorize\",\"intent_outcome\":\"succeeded\",\"multi_tender\":true,\"authorized_amount\":300,\"captured_amount\":0,\"refunded_amount\":0,\"settled_amount\":0,\"settled\":false,\"disputed\":false,\"external_identifier\":null,\"country\":null,\"metadata\":null,\"payment_source\":\"ecommerce\",\"merchant_initiated\":false,\"is_subsequent_payment\":false,\"checkout_session_id\":null,\"account_funding_transaction\":false,\"airline\":null,\"cart_items\":null,\"statement_descriptor\":null,\"recipient\":null,\"installment_count\":null,\"tax_amount\":null,\"duty_amount\":null,\"shipping_amount\":null,\"amount_includes_tax\":null,\"merchant_tax_id\":null,\"purchase_order_number\":null,\"customer_reference_number\":null,\"supplier_order_number\":null,\"shipping_details\":null,\"buyer\":null,\"payment_method\":{\"type\":\"payment-method\",\"method\":\"card\",\"mode\":\"card\",\"details\":{\"bin\":\"411111\",\"card_type\":\"credit\",\"card_issuer_name\":null},\"id\":null,\"label\":\"1111\",\"scheme\":\"visa\",\"expiration_date\":\"12/35\",\"fingerprint\":\"898c14bd4b1910e134e41b3e4b53096debf76dbb4b1e1e6c4f61be34296d37fc\",\"country\":\"US\",\"currency\":null,\"external_identifier\":null,\"last_replaced_at\":null,\"payment_account_reference\":null,\"approval_url\":null,\"approval_target\":null},\"method\":\"card\",\"instrument_type\":\"pan\",\"payment_service\":{\"type\":\"payment-service\",\"id\":\"bd41bc4d-1e97-5898-8c38-1072d612efad\",\"payment_service_definition_id\":\"mock-card\",\"method\":\"card\",\"display_name\":\"Tenderbox\"},\"gift_card_service\":{\"type\":\"gift-card-service\",\"id\":\"c0ea97bd-4af2-401d-ac29-ec794229107c\",\"gift_card_service_definition_id\":\"qwikcilver-gift-card\",\"display_name\":\"Qwikcilver\"},\"gift_card_redemptions\":[{\"type\":\"gift-card-redemption\",\"id\":\"56229666-6a52-43f3-8a51-9da4ffd11d0a\",\"status\":\"succeeded\",\"amount\":200,\"refunded_amount\":0,\"gift_card_service_redemption_id\":\"2200000005\",\"error_code\":null,\"raw_error_code\":null,\"raw_error_message\":null,\"gift_card\":{\"type\":\"gift-card\",\"id\":null,\"bin\":\"603500\",\"sub_bin\":\"100\",\"last4\":\"0001\"}}],\"error_code\":null,\"raw_response_code\":null,\"raw_response_description\":null,\"auth_response_code\":\"00\",\"avs_response_code\":\"match\",\"cvv_response_code\":\"match\",\"pending_review\":false,\"anti_fraud_decision\":\"skipped\",\"scheme_transaction_id\":\"006102200000004\",\"payment_service_transaction_id\":\"2200000004\",\"authorized_at\":\"2026-03-02T18:00:00.000000+00:00\",\"captured_at\":null,\"voided_at\":null,\"canceled_at\":null,\"approval_expires_at\":null,\"buyer_approval_timedout_at\":null}"','[]',2200000004,NULL,1);
INSERT INTO "journal" VALUES(9,2,1772474400000000,'127.0.0.1','POST','/gr4vy/transactions','shop','POST /gr4vy/transactions','[["amount","1500"],["currency","KWD"],["payment_method.method","card"],["payment_method.number","XXXX1111"],["payment_method.expiration_date","12/35"],["gift_cards","[]"]]','approved',NULL,NULL,'201: the transaction for 1.500 KWD succeeded, and is authorization_succeeded','[]','"{\"type\":\"transaction\",\"id\":\"1dc8327b-e036-450b-9049-c652e98d1c7e\",\"merchant_account_id\":\"shop\",\"created_at\":\"2026-03-02T18:00:00.000000+00:00\",\"updated_at\":\"2026-03-02T18:00:00.000000+00:00\",\"reconciliation_id\":\"uCGbeWhSWWScAZL0QbZug\",\"currency\":\"KWD\",\"amount\":1500,\"status\":\"authorization_succeeded\",\"intent\":\"authorize\",\"intent_outcome\":\"succeeded\",\"multi_tender\":false,\"authorized_amount\":1500,\"captured_amount\":0,\"refunded_amount\":0,\"settled_amount\":0,\"settled\":false,\"disputed\":false,\"external_identifier\":null,\"country\":null,\"metadata\":null,\"payment_source\":\"ecommerce\",\"merchant_initiated\":false,\"is_subsequent_payment\":false,\"checkout_session_id\":null,\"account_funding_transaction\":false,\"airline\":null,\"cart_items\":null,\"statement_descriptor\":null,\"recipient\":null,\"installment_count\":null,\"tax_amount\":null,\"duty_amount\":null,\"shipping_amount\":null,\"amount_includes_tax\":null,\"merchant_tax_id\":null,\"purchase_order_number\":null,\"customer_reference_number\":null,\"supplier_order_number\":null,\"shipping_details\":null,\"buyer\":null,\"payment_method\":{\"type\":\"payment-method\",\"method\":\"card\",\"mode\":\"card\",\"details\":{\"bin\":\"411111\",\"card_type\":\"credit\",\"card_issuer_name\":null},\"id\":null,\"label\":\"1111\",\"scheme\":\"visa\",\"expiration_date\":\"12/35\",\"fingerprint\":\"898c14bd4b1910e134e41b3e4b53096debf76dbb4b1e1e6c4f61be34296d37fc\",\"country\":\"US\",\"currency\":null,\"external_identifier\":null,\"last_replaced_at\":null,\"payment_account_reference\":null,\"approval_url\":null,\"approval_target\":null},\"method\":\"card\",\"instrument_type\":\"pan\",\"payment_service\":{\"type\":\"payment-service\",\"id\":\"bd41bc4d-1e97-5898-8c38-1072d612efad\",\"payment_service_definition_id\":\"mock-card\",\"method\":\"card\",\"display_name\":\"Tenderbox\"},\"gift_card_service\":null,\"gift_card_redemptions\":[],\"error_code\":null,\"raw_response_code\":null,\"raw_response_description\":null,\"auth_response_code\":\"00\",\"avs_response_code\":\"match\",\"cvv_response_code\":\"match\",\"pending_review\":false,\"anti_fraud_decision\":\"skipped\",\"scheme_transaction_id\":\"006102200000006\",\"payment_service_transaction_id\":\"2200000006\",\"authorized_at\":\"2026-03-02T18:00:00.000000+00:00\",\"captured_at\":null,\"voided_at\":null,\"canceled_at\":null,\"approval_expires_at\":null,\"buyer_approval_timedout_at\":null}"','[]',2200000006,NULL,2);
INSERT INTO "journal" VALUES(10,2,1772474400000000,'127.0.0.1','POST','/gateway/transact.dll','shop','AUTH_CAPTURE 6.00 Visa 1111','[["x_login","shop"],["x_tran_key","(hidden)"],["x_delim_char","|"],["x_amount","6.00"],["x_card_num","XXXX1111"],["x_exp_date","1235"],["x_invoice_num","5"]]','approved',1,1,'1: transaction 2200000007 was approved for 6.00','[]','"1|1|1|This transaction has been approved.|Y72O82|Y|2200000007|5||6.00|CC|auth_capture||||||||||||||||||||||||||8E2D0271F83F9106BE887602D76179EE|P|2|||||||||||XXXX1111|Visa|||||||||||||||||4BB8671E55F04C8B81B46BC201B857F71267FEB93A04AB738A9808ED7668361D61D0A05E16E57B2CEBB5664E2546A8E73B011709C2340F62771BBC4D83B46637"','["1","1","1","This transaction has been approved.","Y72O82","Y","2200000007","5","","6.00","CC","auth_capture","","","","","","","","","","","","","","","","","","","","","","","","","","8E2D0271F83F9106BE887602D76179EE","P","2","","","","","","","","","","","XXXX1111","Visa","","","","","","","","","","","","","","","","","4BB8671E55F04C8B81B46BC201B857F71267FEB93A04AB738A9808ED7668361D61D0A05E16E57B2CEBB5664E2546A8E73B011709C2340F62771BBC4D83B46637"]',2200000007,NULL,NULL);
INSERT INTO "journal" VALUES(11,2,1772474400000000,'127.0.0.1','POST','/gateway/transact.dll','shop','AUTH_CAPTURE 8.00 Visa 1111','[["x_login","shop"],["x_tran_key","(hidden)"],["x_delim_char","|"],["x_amount","8.00"],["x_card_num","XXXX1111"],["x_exp_date","1235"],["x_invoice_num","6"],["x_relay_response","TRUE"],["x_delim_data","FALSE"]]','approved',1,1,'1: transaction 2200000008 was approved for 8.00; the relay failed: nothing is listening at http://127.0.0.1:9/','[]','"(the merchant''s answer to the relay)"','[]',2200000008,NULL,NULL);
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
INSERT INTO "merchants" VALUES(1,'de300000-0000-4000-8000-000000000001','demoLogin01','DemoTranKey12345','0123456789ABCDEF0123456789ABCDEF0123456789ABCDEF0123456789ABCDEF0123456789ABCDEF0123456789ABCDEF0123456789ABCDEF0123456789ABCDEF','demo-md5','gUaEv3bxHBavJkMWqwohNUfuwyYSGklujsIVgkLIziYQ4NU64WMlfps8Byyz0w37',NULL,NULL,NULL,NULL,'f105e831f9f193fc3ecf172289e1b718','{}',1772474400000000,0,0,0,NULL,1772496000000000,1772496000000000);
INSERT INTO "merchants" VALUES(2,'fa113ca6-b50e-43fd-947f-b9ce83ed9bd8','shop','UU8qLYLXfvT5u6hR','0123456789ABCDEF0123456789ABCDEF0123456789ABCDEF0123456789ABCDEF0123456789ABCDEF0123456789ABCDEF0123456789ABCDEF0123456789ABCDEF','yS6j3Qk2Gzin','Bj6qnEdy0eZxoTFZSBJadEH6dlxFi52jbenEkONOyxCINRIreESYChMoBsj6LJ1S',NULL,NULL,NULL,NULL,'f6efa34b8e4aed685fbad2ce6005e951','{"currency": "JPY", "relay_url": "http://127.0.0.1:9/"}',1772474400000000,0,1,0,NULL,1772496000000000,1772496000000000);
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
INSERT INTO "orders" VALUES(1,2,'gr4vy','ef0e9f8f-1fe3-4f7a-b8fd-5ce4fe1ac0a7',NULL,NULL,1772474400000000,1772474400000000,1775066400000000,'{"intent":"authorize","captures_first":false,"source":{"method":"card","external_identifier":null,"card_type":"credit","bin":"411111","label":"1111","scheme":"visa","expiration_date":"12/35","digest":"5f4917934cb988734d0d46ab5473682d","fingerprint":"898c14bd4b1910e134e41b3e4b53096debf76dbb4b1e1e6c4f61be34296d37fc","country":"US"},"stores_source":false,"buyer":null,"gift_card_service":{"type":"gift-card-service","id":"c0ea97bd-4af2-401d-ac29-ec794229107c","gift_card_service_definition_id":"qwikcilver-gift-card","display_name":"Qwikcilver"},"payment_service":null,"echoed":{"payment_source":"ecommerce","merchant_initiated":false,"is_subsequent_payment":false,"shipping_details":null},"checks":{"avs_response_code":"match","cvv_response_code":"match"},"anti_fraud_decision":"skipped","refusal":null,"error_code":null,"redirect_url":null,"approval_url":null,"approval_expires_at":null,"buyer_approval_timedout_at":null,"authorized_at":"2026-03-02T18:00:00+00:00","canceled_at":null,"capture":{},"events":[],"announced_status":"authorization_succeeded"}','JPY',500,'paid');
INSERT INTO "orders" VALUES(2,2,'gr4vy','1dc8327b-e036-450b-9049-c652e98d1c7e',NULL,NULL,1772474400000000,1772474400000000,1775066400000000,'{"intent":"authorize","captures_first":false,"source":{"method":"card","external_identifier":null,"card_type":"credit","bin":"411111","label":"1111","scheme":"visa","expiration_date":"12/35","digest":"5f4917934cb988734d0d46ab5473682d","fingerprint":"898c14bd4b1910e134e41b3e4b53096debf76dbb4b1e1e6c4f61be34296d37fc","country":"US"},"stores_source":false,"buyer":null,"gift_card_service":null,"payment_service":null,"echoed":{"payment_source":"ecommerce","merchant_initiated":false,"is_subsequent_payment":false,"shipping_details":null},"checks":{"avs_response_code":"match","cvv_response_code":"match"},"anti_fraud_decision":"skipped","refusal":null,"error_code":null,"redirect_url":null,"approval_url":null,"approval_expires_at":null,"buyer_approval_timedout_at":null,"authorized_at":"2026-03-02T18:00:00+00:00","canceled_at":null,"capture":{},"events":[],"announced_status":"authorization_succeeded"}','KWD',1500,'paid');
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
INSERT INTO "payment_profiles" VALUES(800000001,2,800000001,1772474400000000,NULL,'{"is_default":false,"instrument":{"method":"card","digest":"5f4917934cb988734d0d46ab5473682d","last_four":"1111","brand":"visa","first_six":"411111","expiry":"2035-12-01","fails_luhn_check":false,"routing_number":"","name_on_account":""},"customer_type":"individual","bill_to":{"first_name":"Ada","last_name":"Tester"}}',900000002,'1111','tester','2035-12');
INSERT INTO "payment_profiles" VALUES(800000002,2,800000002,1772474400000000,NULL,'{"is_default":false,"instrument":{"method":"card","digest":"5f4917934cb988734d0d46ab5473682d","last_four":"1111","brand":"visa","first_six":"411111","expiry":"2035-12-01","fails_luhn_check":false,"routing_number":"","name_on_account":""},"customer_type":"individual","bill_to":{"first_name":"Ada","last_name":"Tester"}}',900000003,'1111','tester','2035-12');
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
INSERT INTO "payments" VALUES(2200000001,2,NULL,'authorize_net','sale','captured','USD',422222222222200,422222222222200,422222222222200,'card','1111','visa',NULL,NULL,'NN231N',NULL,NULL,NULL,NULL,1772474400000000,NULL,1772474400000000,NULL,'725e6a2b92aeef5a48fe8e88dc1df088','{"invoice_num":"1","number_digest":"5f4917934cb988734d0d46ab5473682d","first_six":"411111","expiry":"2035-12-01","avs":"Y","card_code_result":"","cavv_result":"2","reason_code":1}','1',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO "payments" VALUES(2200000002,2,NULL,'authorize_net','authorization','captured','USD',3056930902590450,3056930902590450,422222222222225,'card','1111','visa',NULL,NULL,'Z0B8DI',NULL,NULL,NULL,NULL,1772474400000000,NULL,1772474400000000,NULL,'faf313784befca88bb177fa98f6e74b9','{"invoice_num":"2","number_digest":"5f4917934cb988734d0d46ab5473682d","first_six":"411111","expiry":"2035-12-01","avs":"Y","card_code_result":"","cavv_result":"2","reason_code":1}','2',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO "payments" VALUES(2200000003,2,NULL,'authorize_net','sale','captured','USD',500,500,500,'card','1111','visa',NULL,NULL,'894K3P',NULL,NULL,NULL,NULL,1772474400000000,NULL,1772474400000000,NULL,'cd3783a1209a76dc81df7394ac3ad73d','{"invoice_num":"\"amount\":XXXX2222.00","number_digest":"5f4917934cb988734d0d46ab5473682d","first_six":"411111","expiry":"2035-12-01","avs":"Y","card_code_result":"","cavv_result":"2","reason_code":1}','"amount":xxxx2222.00',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO "payments" VALUES(2200000004,2,'2d6ea1ee-9395-492c-bbb6-6bafa43ba01e','gr4vy','authorization','authorized','JPY',300,300,0,'card','1111','visa',NULL,NULL,'CWVCIL',NULL,1,NULL,NULL,1772474400000000,NULL,NULL,NULL,NULL,'{}',NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO "payments" VALUES(2200000005,2,'56229666-6a52-43f3-8a51-9da4ffd11d0a','gr4vy','authorization','settled','JPY',200,200,200,'gift_card','0001',NULL,6,700,'YVNESY',NULL,1,NULL,NULL,1772474400000000,NULL,1772474400000000,1772474400000000,NULL,'{"prefix":"603500100","number_digest":"9bc77be24390711ebea0a5bb3204f678","stored_id":null,"error_code":null}',NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO "payments" VALUES(2200000006,2,'a0e53626-659a-4332-b513-0b37c400b2a3','gr4vy','authorization','authorized','KWD',1500,1500,0,'card','1111','visa',NULL,NULL,'GVOK86',NULL,2,NULL,NULL,1772474400000000,NULL,NULL,NULL,NULL,'{}',NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO "payments" VALUES(2200000007,2,NULL,'authorize_net','sale','captured','JPY',600,600,600,'card','1111','visa',NULL,NULL,'Y72O82',NULL,NULL,NULL,NULL,1772474400000000,NULL,1772474400000000,NULL,'37b32a6dfe1522663530c471f662888d','{"invoice_num":"5","number_digest":"5f4917934cb988734d0d46ab5473682d","first_six":"411111","expiry":"2035-12-01","avs":"Y","card_code_result":"","cavv_result":"2","reason_code":1}','5',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO "payments" VALUES(2200000008,2,NULL,'authorize_net','sale','captured','JPY',800,800,800,'card','1111','visa',NULL,NULL,'LEKGQP',NULL,NULL,NULL,NULL,1772474400000000,NULL,1772474400000000,NULL,'60be79291d846f733989c3390f7432b1','{"invoice_num":"6","number_digest":"5f4917934cb988734d0d46ab5473682d","first_six":"411111","expiry":"2035-12-01","avs":"Y","card_code_result":"","cavv_result":"2","reason_code":1}','6',NULL,NULL,NULL,NULL,NULL,NULL);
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
INSERT INTO "subscriptions" VALUES(5000001,2,'active','b077f37c21037c574b78a1c0394424e5',900000002,1772474400000000,1896084000000000,'{"name":null,"schedule":{"length":1,"unit":"months","start":"2030-01-31","total":9999},"amount":422222222222200,"trial_amount":0,"trial_occurrences":0,"invoice_number":"S1","description":null,"profile":[900000002,800000001,null],"instrument":{"method":"card","digest":"5f4917934cb988734d0d46ab5473682d","last_four":"1111","brand":"visa","first_six":"411111","expiry":"2035-12-01","fails_luhn_check":false,"routing_number":"","name_on_account":""},"first_name":"Ada","last_name":"Tester","next_number":1,"attempts_at_next":0,"next_payment_at":"2030-01-31T10:00:00+00:00","has_paid":false,"next_is_first":true,"warned_of_end":false,"warned_of_card_expiry":null}');
INSERT INTO "subscriptions" VALUES(5000002,2,'active','3c676c80b59ccfc67cbda5a3bf94b364',900000003,1772474400000000,1896084000000000,'{"name":null,"schedule":{"length":1,"unit":"months","start":"2030-01-31","total":9999},"amount":700,"trial_amount":0,"trial_occurrences":0,"invoice_number":"S2","description":null,"profile":[900000003,800000002,null],"instrument":{"method":"card","digest":"5f4917934cb988734d0d46ab5473682d","last_four":"1111","brand":"visa","first_six":"411111","expiry":"2035-12-01","fails_luhn_check":false,"routing_number":"","name_on_account":""},"first_name":"Ada","last_name":"Tester","next_number":1,"attempts_at_next":0,"next_payment_at":"2030-01-31T10:00:00+00:00","has_paid":false,"next_is_first":true,"warned_of_end":false,"warned_of_card_expiry":null}');
CREATE UNIQUE INDEX merchants_by_public_id ON merchants (public_id);
CREATE INDEX merchants_by_real_due_time ON merchants ((due_at - clock_offset));
CREATE UNIQUE INDEX merchants_by_login ON merchants (login);
CREATE UNIQUE INDEX cards_by_digest ON cards (merchant_id, digest);
CREATE INDEX cards_by_merchant ON cards (merchant_id, id);
CREATE INDEX payments_by_batch ON payments (merchant_id, batch_id, family, id);
CREATE INDEX payments_by_cust_id ON payments (merchant_id, cust_id, id) WHERE cust_id IS NOT NULL;
CREATE INDEX payments_by_split_tender_id ON payments (merchant_id, split_tender_id, id) WHERE split_tender_id IS NOT NULL;
CREATE INDEX payments_by_status ON payments (merchant_id, status, id);
CREATE INDEX payments_by_customer_ip ON payments (merchant_id, customer_ip, id) WHERE customer_ip IS NOT NULL;
CREATE INDEX payments_by_last_four ON payments (merchant_id, last_four, id);
CREATE INDEX payments_by_invoice_num ON payments (merchant_id, invoice_num, id) WHERE invoice_num IS NOT NULL;
CREATE INDEX payments_by_brand ON payments (merchant_id, brand, id);
CREATE INDEX payments_by_card_id ON payments (merchant_id, card_id, id) WHERE card_id IS NOT NULL;
CREATE INDEX payments_by_merchant ON payments (merchant_id, id);
CREATE INDEX payments_by_order_id ON payments (merchant_id, order_id, id) WHERE order_id IS NOT NULL;
CREATE INDEX payments_by_first_name ON payments (merchant_id, first_name, id) WHERE first_name IS NOT NULL;
CREATE INDEX payments_by_payment_profile_id ON payments (merchant_id, payment_profile_id, id) WHERE payment_profile_id IS NOT NULL;
CREATE INDEX payments_by_duplicate_key ON payments (merchant_id, duplicate_key, id) WHERE duplicate_key IS NOT NULL;
CREATE INDEX payments_by_expires_at ON payments (merchant_id, expires_at, id) WHERE expires_at IS NOT NULL;
CREATE INDEX payments_by_original_id ON payments (merchant_id, original_id, id) WHERE original_id IS NOT NULL;
CREATE INDEX bank_payments_by_time ON payments (merchant_id, created_at) WHERE method = 'bank_account';
CREATE INDEX payments_by_last_name ON payments (merchant_id, last_name, id) WHERE last_name IS NOT NULL;
CREATE INDEX payments_by_customer_profile_id ON payments (merchant_id, customer_profile_id, id) WHERE customer_profile_id IS NOT NULL;
CREATE INDEX payments_by_public_id ON payments (merchant_id, public_id, id) WHERE public_id IS NOT NULL;
CREATE INDEX split_tenders_by_merchant ON split_tenders (merchant_id, id);
CREATE INDEX orders_by_reference ON orders (merchant_id, kind, reference, id);
CREATE INDEX orders_by_kind ON orders (merchant_id, kind, id);
CREATE INDEX orders_by_due_at ON orders (merchant_id, due_at, id) WHERE due_at IS NOT NULL;
CREATE INDEX orders_by_update ON orders (merchant_id, kind, updated_at, id);
CREATE INDEX orders_by_merchant ON orders (merchant_id, id);
CREATE INDEX orders_by_public_id ON orders (public_id, kind, merchant_id, id);
CREATE INDEX orders_by_owner ON orders (merchant_id, kind, owner, id);
CREATE INDEX documents_by_public_id ON documents (public_id, kind, merchant_id, id);
CREATE INDEX documents_by_kind ON documents (merchant_id, kind, id);
CREATE INDEX documents_by_reference ON documents (merchant_id, kind, reference, id);
CREATE INDEX documents_by_merchant ON documents (merchant_id, id);
CREATE INDEX documents_by_owner ON documents (merchant_id, kind, owner, id);
CREATE INDEX documents_by_due_at ON documents (merchant_id, due_at, id) WHERE due_at IS NOT NULL;
CREATE INDEX batches_by_merchant ON batches (merchant_id, id);
CREATE INDEX customer_profiles_by_description_key ON customer_profiles (merchant_id, description_key, id) WHERE description_key IS NOT NULL;
CREATE INDEX customer_profiles_by_email_key ON customer_profiles (merchant_id, email_key, id) WHERE email_key IS NOT NULL;
CREATE INDEX customer_profiles_by_merchant ON customer_profiles (merchant_id, id);
CREATE INDEX customer_profiles_by_duplicate_key ON customer_profiles (merchant_id, duplicate_key, id);
CREATE UNIQUE INDEX customer_profiles_by_public_id ON customer_profiles (merchant_id, public_id);
CREATE INDEX customer_profiles_by_cust_id_key ON customer_profiles (merchant_id, cust_id_key, id) WHERE cust_id_key IS NOT NULL;
CREATE INDEX payment_profiles_by_expiry ON payment_profiles (merchant_id, expiry_month, public_id);
CREATE UNIQUE INDEX payment_profiles_by_public_id ON payment_profiles (merchant_id, public_id);
CREATE INDEX payment_profiles_by_merchant ON payment_profiles (merchant_id, id);
CREATE INDEX payment_profiles_by_customer ON payment_profiles (merchant_id, customer_id, id);
CREATE INDEX payment_profiles_by_last_four ON payment_profiles (merchant_id, last_four, customer_id);
CREATE INDEX payment_profiles_by_last_name ON payment_profiles (merchant_id, last_name_key, customer_id);
CREATE INDEX shipping_addresses_by_merchant ON shipping_addresses (merchant_id, id);
CREATE UNIQUE INDEX shipping_addresses_by_public_id ON shipping_addresses (merchant_id, public_id);
CREATE INDEX shipping_addresses_by_customer ON shipping_addresses (merchant_id, customer_id, id);
CREATE INDEX subscriptions_by_duplicate_key ON subscriptions (merchant_id, duplicate_key, id);
CREATE INDEX subscriptions_by_status ON subscriptions (merchant_id, status, id);
CREATE INDEX subscriptions_by_customer_profile_id ON subscriptions (merchant_id, customer_profile_id, id);
CREATE INDEX subscriptions_by_merchant ON subscriptions (merchant_id, id);
CREATE INDEX subscriptions_by_due_at ON subscriptions (merchant_id, due_at, id) WHERE due_at IS NOT NULL;
CREATE INDEX billing_attempts_by_subscription_id ON billing_attempts (merchant_id, subscription_id, id);
CREATE INDEX billing_attempts_by_created_at ON billing_attempts (merchant_id, created_at, id);
CREATE INDEX billing_attempts_by_merchant ON billing_attempts (merchant_id, id);
CREATE INDEX journal_by_merchant ON journal (merchant_id, id);
CREATE INDEX deliveries_by_due_at ON deliveries (merchant_id, due_at, id) WHERE due_at IS NOT NULL;
CREATE INDEX deliveries_being_sent ON deliveries (merchant_id) WHERE status = 'sending';
CREATE INDEX deliveries_by_merchant ON deliveries (merchant_id, id);
CREATE INDEX emails_by_merchant ON emails (merchant_id, id);
CREATE UNIQUE INDEX checkouts_by_token ON checkouts (token);
CREATE INDEX checkouts_by_merchant ON checkouts (merchant_id, id);
CREATE INDEX spent_fingerprints_by_merchant ON spent_fingerprints (merchant_id, id);
CREATE UNIQUE INDEX spent_fingerprints_by_digest ON spent_fingerprints (merchant_id, digest);
CREATE INDEX faults_by_merchant ON faults (merchant_id, id);
CREATE INDEX baselines_by_merchant ON baselines (merchant_id, id);
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('payments',2200000008);
INSERT INTO "sqlite_sequence" VALUES('split_tenders',100000);
INSERT INTO "sqlite_sequence" VALUES('batches',1000000);
INSERT INTO "sqlite_sequence" VALUES('customer_profiles',900000003);
INSERT INTO "sqlite_sequence" VALUES('payment_profiles',800000002);
INSERT INTO "sqlite_sequence" VALUES('shipping_addresses',700000000);
INSERT INTO "sqlite_sequence" VALUES('subscriptions',5000002);
INSERT INTO "sqlite_sequence" VALUES('merchants',2);
INSERT INTO "sqlite_sequence" VALUES('baselines',2);
INSERT INTO "sqlite_sequence" VALUES('cards',6);
INSERT INTO "sqlite_sequence" VALUES('documents',11);
INSERT INTO "sqlite_sequence" VALUES('journal',11);
INSERT INTO "sqlite_sequence" VALUES('deliveries',14);
INSERT INTO "sqlite_sequence" VALUES('orders',2);
INSERT INTO "sqlite_sequence" VALUES('emails',1);
COMMIT;
