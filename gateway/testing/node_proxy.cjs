// Has Node's `https` module reach the vendors' hosts through the proxy. `NODE_OPTIONS` loads it.
// Node 20 reads no proxy variable, and the vendor's SDK tells axios not to.
const http = require("http");
const https = require("https");
const tls = require("tls");
const vendorHosts = require("./vendor-hosts.json");

const connectDirectly = https.Agent.prototype.createConnection;

https.Agent.prototype.createConnection = function (options, done) {
  if (!vendorHosts.includes(String(options.host).toLowerCase())) {
    return connectDirectly.apply(this, arguments);
  }
  const tunnel = { method: "CONNECT", path: `${options.host}:${options.port}`, agent: false };
  http
    .request(process.env.https_proxy, tunnel)
    .on("connect", (answer, socket) => {
      if (answer.statusCode === 200) return done(null, tls.connect({ ...options, socket }));
      socket.destroy();
      done(new Error(`Tenderbox's proxy answered ${answer.statusCode}. Its log has the cause.`));
    })
    .on("error", done)
    .end();
};
