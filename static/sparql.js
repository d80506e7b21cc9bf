// Adds an editor and a running state to the query page, which works without them.
"use strict";
(() => {
  const LONGEST_ADDRESS = 6000;
  const form = document.getElementById("query-form");
  const field = document.getElementById("query");
  const running = document.getElementById("running");
  const waiting = document.getElementById("waiting");

  form.addEventListener("submit", () => {
    form.method = new URLSearchParams(new FormData(form)).toString().length > LONGEST_ADDRESS ? "post" : "get";
    running.textContent = running.dataset.text;
  });
  addEventListener("pageshow", () => (running.textContent = ""));

  if (waiting) {
    const promise = waiting.querySelector("[hidden]");
    const retry = setTimeout(() => form.requestSubmit(), 5000);
    promise.hidden = false;
    form.addEventListener("focusin", () => {
      clearTimeout(retry);
      promise.hidden = true;
    });
  }

  if (!window.ace) return;
  ace.config.set("useStrictCSP", true);
  const box = Object.assign(document.createElement("div"), { className: "editor" });
  field.after(box);
  field.hidden = true;
  field.required = false;
  const editor = ace.edit(box, {
    value: field.value,
    mode: "ace/mode/sparql",
    theme: { cssClass: "ace-query" },
    minLines: 11,
    maxLines: 30,
    wrap: true,
    showPrintMargin: false,
    showFoldWidgets: false,
    useWorker: false,
    textInputAriaLabel: field.labels[0].textContent,
  });
  editor.textInput.getElement().setAttribute("aria-label", field.labels[0].textContent);
  editor.commands.removeCommands(["indent", "outdent"]); // So that Tab moves on, as everywhere else.
  editor.commands.addCommand({ name: "run", bindKey: { win: "Ctrl-Enter", mac: "Cmd-Enter" }, exec: () => form.requestSubmit() });
  editor.on("change", () => (field.value = editor.getValue()));
})();
