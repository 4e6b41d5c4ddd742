// A shop on react-acceptjs, which has the vendor's hosts built in. The page's `config` picks a flow.
import React from "react";
import { createRoot } from "react-dom/client";
import { AcceptHosted, HostedForm, useAcceptJs } from "react-acceptjs";

const { flow, authData, environment, token } = window.config;
const report = (result) => (window.result = result);

function OwnForm() {
  const { dispatchData, loading } = useAcceptJs({ authData, environment });
  const cardData = { cardNumber: "4111111111111111", month: "04", year: "45", cardCode: "123" };
  return <button disabled={loading} onClick={() => dispatchData({ cardData }).then(report)}>Check out</button>;
}

const flows = {
  hook: <OwnForm />,
  dialog: <HostedForm authData={authData} environment={environment} onSubmit={report} buttonText="Check out" />,
  hosted: (
    <AcceptHosted formToken={token} environment={environment} integration="iframe" onTransactionResponse={report}>
      <AcceptHosted.Button>Check out</AcceptHosted.Button>
      <AcceptHosted.IFrameBackdrop />
      <AcceptHosted.IFrameContainer><AcceptHosted.IFrame /></AcceptHosted.IFrameContainer>
    </AcceptHosted>
  ),
};
createRoot(document.getElementById("shop")).render(flows[flow]);
