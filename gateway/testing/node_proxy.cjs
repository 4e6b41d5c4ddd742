// Has Node's `https` module and `fetch` reach the vendors' hosts through the proxy. `NODE_OPTIONS` loads it.
// Node 20 reads no proxy variable, and the vendor's SDK tells axios not to.
const http = require("http");
const https = require("https");
const { Readable } = require("stream");
const tls = require("tls");

const patterns = require("./vendor-hosts.json").map((host) => host.replaceAll(".", "\\.").replace("*", ".*"));
const vendorHost = new RegExp(`^(${patterns.join("|")})$`, "i");

const connectDirectly = https.Agent.prototype.createConnection;

https.Agent.prototype.createConnection = function (options, done) {
  if (!vendorHost.test(options.host)) {
    return connectDirectly.apply(this, arguments);
  }
  const tunnel = { method: "CONNECT", path: `${options.host}:${options.port}`, agent: false };
  http
    .request(process.env.https_proxy.replace(/^socks5h:/, "http:"), tunnel) // One port speaks both.
    .on("connect", (answer, socket) => {
      if (answer.statusCode === 200) return done(null, tls.connect({ ...options, socket }));
      socket.destroy();
      done(new Error(`Tenderbox's proxy answered ${answer.statusCode}. Its log has the cause.`));
    })
    .on("error", done)
    .end();
};

// `fetch` has connections of its own, so its calls to a vendor are made with `https` instead.
const fetchDirectly = globalThis.fetch;

async function fetchThroughProxy(input, options) {
  const host = /^https:\/\/([^/:?#]+)/i.exec(input?.url ?? input)?.[1];
  if (!vendorHost.test(host)) return fetchDirectly(input, options);
  const request = new Request(input, options);
  const body = Buffer.from(await request.arrayBuffer());
  const { method, signal } = request;
  const answer = await new Promise((resolve, reject) => {
    const headers = { ...Object.fromEntries(request.headers), "content-length": body.length };
    https.request(request.url, { method, headers, signal }, resolve).on("error", reject).end(body);
  });
  const isEmpty = [204, 304].includes(answer.statusCode);
  if (isEmpty) answer.resume();
  return new Response(isEmpty ? null : Readable.toWeb(answer), { status: answer.statusCode, headers: answer.headers });
}

if (fetchDirectly) globalThis.fetch = fetchThroughProxy;
