// Draws the OpenAPI document as one form for each route, and sends what is typed into it.
(async () => {
  const { base } = document.currentScript.dataset;
  const api = await (await fetch(document.querySelector("#source").href)).json();

  function element(tag, properties, ...children) {
    const made = Object.assign(document.createElement(tag), properties);
    made.append(...children);
    return made;
  }

  const copyOf = (id) => document.getElementById(id).content.firstElementChild.cloneNode(true);

  /** The fields of an object's schema, through references and combinations. */
  function fieldsOf(schema = {}) {
    if (schema.$ref) return fieldsOf(api.components.schemas[schema.$ref.split("/").pop()]);
    const parts = schema.allOf ?? schema.oneOf ?? (schema.items && [schema.items]);
    if (parts) return parts.flatMap((part) => fieldsOf(part));
    return Object.entries(schema.properties ?? {}).map(([name, field]) => ({
      name,
      description: field.description,
      isFlag: [field.type].flat().includes("boolean"),
      isJson: [field.type].flat().some((type) => ["array", "object"].includes(type)),
      required: schema.required?.includes(name),
    }));
  }

  function input(operation, field) {
    const id = `${operation.operationId}-${field.name}`;
    const type = field.isFlag ? "checkbox" : /password|secret/.test(field.name) ? "password" : "text";
    const box = element("input", { id, type, name: field.name, required: field.required && !field.isFlag, autocomplete: "off" });
    const label = element("label", { htmlFor: id }, field.name, element("span", { className: "muted" }, (field.isJson ? " as JSON" : "") + (field.required ? "" : " optional")));
    if (field.isFlag) return element("div", { className: "check" }, box, label);
    return element("div", { className: "field" }, label, box, element("p", { className: "small muted" }, field.description ?? ""));
  }

  function answer([status, { description, content = {} }]) {
    const names = fieldsOf(Object.values(content)[0]?.schema).map(({ name }) => name);
    const shape = element("code", { className: "muted" }, names.join(", "));
    return element("p", {}, element("strong", {}, status === "default" ? "Otherwise" : status), ` ${description} `, shape);
  }

  async function send(method, path, fields, contentType, form) {
    const [query, body, headers] = [new URLSearchParams(), {}, {}];
    for (const { name, isFlag, isJson, in: place } of fields) {
      const value = isFlag ? form.elements[name].checked : form.elements[name].value;
      if (!value) continue;
      if (place === "path") path = path.replace(`{${name}}`, encodeURIComponent(value));
      else if (place === "query") query.set(name, value);
      else body[name] = isJson ? JSON.parse(value) : value;
    }
    const token = document.querySelector("#bearer").value.trim().replace(/^Bearer\s+/i, "");
    if (token) headers.Authorization = `Bearer ${token}`;
    const request = { method, headers, credentials: token ? "omit" : "same-origin" };
    if (method !== "GET") {
      headers["Content-Type"] = contentType;
      request.body = contentType === "application/json" ? JSON.stringify(body) : new URLSearchParams(body);
    }
    const response = await fetch(`${base}${path}?${query}`, request);
    const shown = [...response.headers].filter(([name]) => /^(x-auth-|www-auth|retry-)/.test(name));
    const text = await response.text();
    const pretty = text && JSON.stringify(JSON.parse(text), null, 2);
    return [`${response.status} ${response.statusText}`, ...shown.map((header) => header.join(": ")), pretty].join("\n");
  }

  function draw(method, path, operation) {
    const [contentType, { schema }] = Object.entries(operation.requestBody?.content ?? { "application/json": {} })[0];
    const fields = [...(operation.parameters ?? []), ...fieldsOf(schema)];
    const item = copyOf("operation");
    const parts = item.querySelectorAll("summary > *");
    [method, path, operation.summary].forEach((text, index) => (parts[index].textContent = text));
    item.querySelector(".inputs").append(...fields.map((field) => input(operation, field)));
    item.querySelector(".answers").append(...Object.entries(operation.responses).map(answer));
    item.querySelector("form").onsubmit = async (event) => {
      event.preventDefault();
      item.querySelector("output").textContent = await send(method, path, fields, contentType, event.target).catch(String);
    };
    return item;
  }

  const groups = new Map();
  for (const [path, operations] of Object.entries(api.paths)) {
    for (const [method, operation] of Object.entries(operations)) {
      const [tag] = operation.tags;
      if (!groups.has(tag)) groups.set(tag, document.querySelector("main").appendChild(copyOf("group")));
      groups.get(tag).querySelector("h2").textContent = tag;
      groups.get(tag).querySelector("ul").append(draw(method.toUpperCase(), path, operation));
    }
  }
})();
