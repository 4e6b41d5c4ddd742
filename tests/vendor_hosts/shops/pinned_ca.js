// Posts a form with Node's `https`, trusting only a CA file of its own.
const [file, form] = process.argv.slice(2);
const options = { method: "POST", ca: require("fs").readFileSync(file) };
require("https")
  .request("https://secure2.authorize.net/gateway/transact.dll", options, (reply) => reply.pipe(process.stdout))
  .end(form);
