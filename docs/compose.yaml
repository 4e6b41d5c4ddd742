# An unchanged PHP shop that pays through Tenderbox. Put the shop's files in ./shop, and run:
#     docker compose -f docs/compose.yaml up
services:
  tenderbox:
    build: ..
    command:
      - serve
      - --proxy-port=8297
      - --trust-network=172.29.95.0/24
      - --allow-host=tenderbox
      - --login=oldShop
      - --transaction-key=MadeUpKey1234567
    environment: &admin
      TENDERBOX_ADMIN_TOKEN: choose-one
    ports: ["127.0.0.1:8295:8295"]
    volumes: ["data:/data"]

  # Writes the certificates that the shop is to trust, and ends.
  certificates:
    build: ..
    command: [env, --url=http://tenderbox:8295, --folder=/data]
    environment: *admin
    volumes: ["certificates:/data"]
    depends_on:
      tenderbox: {condition: service_healthy}

  shop:
    image: php:8.2-cli
    command: php -S 0.0.0.0:8000 -t /shop
    # `tenderbox env --format compose` prints these, and those of other runtimes.
    environment:
      https_proxy: http://tenderbox:8297
      no_proxy: localhost,127.0.0.1,::1,tenderbox
      SSL_CERT_FILE: /tenderbox/ca-bundle.pem
      CURL_CA_BUNDLE: /tenderbox/ca-bundle.pem
      PHP_INI_SCAN_DIR: :/tenderbox/php
    ports: ["127.0.0.1:8000:8000"]
    volumes: ["./shop:/shop:ro", "certificates:/tenderbox:ro"]
    depends_on:
      certificates: {condition: service_completed_successfully}

networks:
  default:
    ipam:
      config: [{subnet: 172.29.95.0/24}]

volumes:
  data:
  certificates:
