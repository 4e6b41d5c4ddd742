// Pays with a card and a gift card through Gr4vy's TypeScript SDK, and refunds both.
// Without a URL as its second argument, the SDK calls the vendor's own host.
const { generateKeyPairSync } = require("crypto");
const { Gr4vy, withToken } = require("@gr4vy/sdk");

const [merchantAccountId, serverURL] = process.argv.slice(2);
const key = generateKeyPairSync("ec", { namedCurve: "secp521r1" });
const privateKey = key.privateKey.export({ type: "pkcs8", format: "pem" });
const gr4vy = new Gr4vy({ id: "wpay", serverURL, merchantAccountId, bearerAuth: withToken({ privateKey }) });

async function main() {
  const buyer = await gr4vy.buyers.create({ displayName: "Zoë" });
  const stored = await gr4vy.giftCards.create({ number: "6035001000000000017", pin: "07500", buyerId: buyer.id });
  const paid = await gr4vy.transactions.create({
    amount: 5000,
    currency: "AUD",
    intent: "capture",
    buyerId: buyer.id,
    paymentMethod: { method: "card", number: "4111111111111111", expirationDate: "12/35" },
    giftCards: [{ id: stored.id, amount: 1800 }],
    cartItems: [{ name: "Tea", quantity: 1, unitAmount: 5000 }],
  });
  const refunds = await gr4vy.transactions.refunds.all.create(paid.id);
  await gr4vy.giftCards.delete(stored.id);
  console.log(paid.intentOutcome, paid.capturedAmount, refunds.items.length);
}

main();
