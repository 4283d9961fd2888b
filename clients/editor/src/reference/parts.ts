import { type Child, html } from "../ui/dom";
import type { Payload, Route, Schema, Spec } from "./spec";

const LINE_LETTERS = 88;

/** The descriptions' Markdown is only paragraphs and code spans. */
export function prose(text = ""): HTMLElement[] {
  const spans = (paragraph: string): Child[] =>
    paragraph.split("`").map((part, i) => (i % 2 === 1 ? html("code", {}, part) : part));
  return text
    .split("\n\n")
    .filter((paragraph) => paragraph.trim())
    .map((paragraph) => html("p", {}, ...spans(paragraph)));
}

/** JSON that is broken into lines only where it would be too wide. */
function laidOut(value: unknown, indent = ""): string {
  const line = JSON.stringify(value, null, 1)
    .replace(/([[{])\n\s*|\n\s*([\]}])/g, "$1$2")
    .replace(/\n\s*/g, " ");
  if (indent.length + line.length <= LINE_LETTERS || typeof value !== "object" || value === null) return line;
  const isList = Array.isArray(value);
  const items = Object.entries(value).map(
    ([name, item]) =>
      `${indent}  ${isList ? "" : `${JSON.stringify(name)}: `}${laidOut(item, `${indent}  `)}`,
  );
  return `${isList ? "[" : "{"}\n${items.join(",\n")}\n${indent}${isList ? "]" : "}"}`;
}

function joined(parts: Child[][], separator: string): Child[] {
  return parts.flatMap((part, i) => (i > 0 ? [separator, ...part] : part));
}

function typeOf(schema: Schema = {}): Child[] {
  const name = schema.$ref?.split("/").pop();
  const choices = schema.oneOf ?? schema.anyOf;
  if (name) return [html("a", { href: `#schema-${name}` }, name)];
  if (choices) return joined(choices.map(typeOf), " or ");
  if (schema.allOf) return joined(schema.allOf.map(typeOf), " and ");
  if (schema.enum)
    return joined(
      schema.enum.map((value) => [html("code", {}, String(value))]),
      " ",
    );
  if (schema.items) return ["list of ", ...typeOf(schema.items)];
  if (typeof schema.additionalProperties === "object")
    return ["map of ", ...typeOf(schema.additionalProperties)];
  const { minimum, maximum } = schema;
  const range = minimum !== undefined && maximum !== undefined && `, ${minimum} to ${maximum}`;
  return [[schema.type ?? "any"].flat().join(" or "), range];
}

function row(
  name: string,
  note: Child,
  schema: Schema | undefined,
  description: string | undefined,
): HTMLElement {
  const byDefault =
    schema?.default !== undefined && html("small", {}, `default ${JSON.stringify(schema.default)}`);
  return html(
    "tr",
    {},
    html("th", {}, html("code", {}, name), note && html("small", {}, note)),
    html("td", { class: "type" }, ...typeOf(schema), byDefault),
    html("td", {}, ...prose(description)),
  );
}

/** Objects that have no name of their own are spelt out beneath the field that holds them. */
function fieldRows(spec: Spec, holder: Schema, prefix = ""): HTMLElement[] {
  return spec.fieldsOf(holder).flatMap(({ name, schema, required }) => {
    const inner = schema.items ?? schema;
    return [
      row(prefix + name, required && "required", schema, spec.resolve(schema).description),
      ...(inner.$ref ? [] : fieldRows(spec, inner, `${prefix}${name}${schema.items ? "[]" : ""}.`)),
    ];
  });
}

function table(rows: HTMLElement[]): Child {
  return rows.length > 0 && html("table", {}, ...rows);
}

function payload(spec: Spec, label: string, given: Payload): HTMLElement {
  const { description, content = {} } = spec.resolve(given);
  const forms = Object.entries(content).flatMap(([media, { schema, example, examples = {} }]) => {
    const shown = example ?? Object.values(examples)[0]?.value;
    return [
      html("p", { class: "type" }, `${media}: `, ...typeOf(schema)),
      schema && !schema.$ref && table(fieldRows(spec, schema)),
      shown !== undefined && html("pre", {}, typeof shown === "string" ? shown : laidOut(shown)),
    ];
  });
  return html(
    "div",
    { class: "payload" },
    html("b", {}, label),
    html("div", {}, ...prose(description), ...forms),
  );
}

export function methodBadge(method: string): HTMLElement {
  return html("span", { class: `method ${method}` }, method);
}

export function routeArticle(spec: Spec, route: Route): HTMLElement {
  const parameters = route.parameters.map((one) =>
    row(one.name, one.in === "query" ? one.required && "required" : one.in, one.schema, one.description),
  );
  // Errors are alike everywhere, and are described once under Problem.
  const replies = Object.entries(route.responses).filter(([status]) => !status.endsWith("XX"));
  return html(
    "article",
    { id: route.operationId },
    html("h3", {}, route.summary ?? route.operationId),
    html("p", { class: "route" }, methodBadge(route.method), html("code", {}, route.path)),
    ...prose(route.description),
    table(parameters),
    route.requestBody && payload(spec, "Body", route.requestBody),
    ...replies.map(([status, reply]) => payload(spec, status, reply)),
  );
}

export function schemaArticle(spec: Spec, name: string, schema: Schema): HTMLElement {
  return html(
    "article",
    { id: `schema-${name}` },
    html("h3", {}, name),
    ...prose(schema.description),
    table(fieldRows(spec, schema)) || html("p", { class: "type" }, ...typeOf(schema)),
  );
}
