// Pays with Node's http.get, which ignores proxies, and prints the reply.
require("http").get(`http://secure.authorize.net/gateway/transact.dll?${process.argv[2]}`, (reply) =>
  reply.pipe(process.stdout),
);
