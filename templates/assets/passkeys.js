// Brings to life each form with data-passkey="get" or "create": asks the server for a prompt, the
// browser for a passkey, and sends the form with the answer. Such forms stay hidden where there are no passkeys.
(() => {
  if (!window.PublicKeyCredential) return;

  const toBytes = (text) => Uint8Array.from(atob(text.replaceAll("-", "+").replaceAll("_", "/")), (c) => c.charCodeAt(0));
  const toText = (bytes) =>
    btoa(String.fromCharCode(...new Uint8Array(bytes))).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");

  function decode(options) {
    options.challenge = toBytes(options.challenge);
    for (const item of [options.user ?? [], options.allowCredentials ?? [], options.excludeCredentials ?? []].flat()) {
      item.id = toBytes(item.id);
    }
    return options;
  }

  function encode({ id, rawId, type, response: given }) {
    const response = {};
    for (const name of ["clientDataJSON", "attestationObject", "authenticatorData", "signature", "userHandle"]) {
      if (name in given) response[name] = given[name] ? toText(given[name]) : null;
    }
    return JSON.stringify({ id, rawId: toText(rawId), type, response });
  }

  async function fetchPrompt(form) {
    const body = new URLSearchParams(new FormData(form));
    const answer = await fetch(form.dataset.prompt, { method: "POST", body, redirect: "error" });
    if (!answer.ok) throw new Error(`no prompt: ${answer.status}`);
    return answer.json();
  }

  // A browser runs one request at a time, so each replaces the last.
  let running;

  async function send(form, prompt, mediation) {
    running?.abort();
    running = new AbortController();
    const request = { publicKey: decode(prompt.options), mediation, signal: running.signal };
    form.elements.credential.value = encode(await navigator.credentials[form.dataset.passkey](request));
    form.elements.ceremony.value = prompt.ceremony;
    // The page's tick boxes stand in its main form, and count for this one too.
    for (const box of document.querySelectorAll("[type=checkbox]")) {
      if (form.elements[box.name]) form.elements[box.name].value = box.checked ? "on" : "";
    }
    form.submit();
  }

  // A prompt lasts 15 minutes, and a login page may stay open for longer.
  let renewal;

  async function offerAutofill(form) {
    if (!("autofill" in form.dataset) || !(await PublicKeyCredential.isConditionalMediationAvailable?.())) return;
    renewal = setTimeout(() => offerAutofill(form), 10 * 60_000);
    await fetchPrompt(form).then((prompt) => send(form, prompt, "conditional")).catch(() => {});
  }

  // A second press while the first is under way would create a second passkey.
  let isBusy = false;
  addEventListener("pageshow", () => (isBusy = false));

  for (const form of document.querySelectorAll("form[data-passkey]")) {
    form.hidden = false;
    form.addEventListener("submit", async (event) => {
      event.preventDefault();
      if (isBusy) return;
      isBusy = true;
      clearTimeout(renewal);
      // With no prompt the sign-in has probably expired, which the answer to the bare form will say.
      const prompt = await fetchPrompt(form).catch(() => form.submit());
      if (!prompt) return;
      await send(form, prompt).catch((error) => {
        isBusy = false;
        if (error.name === "AbortError") return;
        form.querySelector(".wrong").textContent = form.dataset[error.name === "InvalidStateError" ? "known" : "failed"];
        offerAutofill(form);
      });
    });
    offerAutofill(form);
  }
  for (const note of document.querySelectorAll("[data-no-passkeys]")) note.hidden = true;
})();
