// The API reference, made in the browser from the server's own OpenAPI file.

import "../styles/reference.css";
import { parse } from "yaml";
import { fill, html } from "../ui/dom";
import { methodBadge, prose, routeArticle, schemaArticle } from "./parts";
import { type Route, Spec } from "./spec";

const spec = new Spec(parse(await (await fetch("openapi.yaml")).text()));
const { info, tags = [], components } = spec.data;
const routes = spec.routes();
const tagOf = (route: Route): string => route.tags?.[0] ?? "Other";
const groups = [...new Set([...tags.map(({ name }) => name), ...routes.map(tagOf)])].map((name) => ({
  name,
  description: tags.find((tag) => tag.name === name)?.description,
  members: routes.filter((route) => tagOf(route) === name),
}));

const contents = html("div", { class: "contents" });
const search = html("input", { type: "search", placeholder: "Search", "aria-label": "Search" });

function listContents(): void {
  const matches = ({ summary, path }: Route): boolean =>
    `${summary} ${path}`.toLowerCase().includes(search.value.toLowerCase());
  const link = (route: Route): HTMLElement =>
    html("a", { href: `#${route.operationId}` }, methodBadge(route.method), route.summary ?? route.path);
  const lists = groups.flatMap(({ name, members }) =>
    members.some(matches) ? [html("h3", {}, name), ...members.filter(matches).map(link)] : [],
  );
  fill(contents, ...lists, html("h3", {}, html("a", { href: "#schemas" }, "Schemas")));
}

search.addEventListener("input", listContents);
listContents();

document.body.append(
  html(
    "nav",
    {},
    html("a", { class: "brand", href: "./" }, html("img", { src: "assets/icon.svg", alt: "" }), info.title),
    search,
    contents,
  ),
  html(
    "main",
    {},
    html("h1", {}, "API reference", html("small", {}, info.version)),
    ...prose(info.description),
    html(
      "p",
      {},
      "Any call may answer with a ",
      html("a", { href: "#schema-Problem" }, "Problem"),
      ". This page is made from ",
      html("a", { href: "openapi.yaml" }, "openapi.yaml"),
      ".",
    ),
    ...groups.flatMap(({ name, description, members }) => [
      html("h2", {}, name),
      ...prose(description),
      ...members.map((route) => routeArticle(spec, route)),
    ]),
    html("h2", { id: "schemas" }, "Schemas"),
    ...Object.entries(components.schemas).map(([name, schema]) => schemaArticle(spec, name, schema)),
  ),
);
document.getElementById(location.hash.slice(1))?.scrollIntoView();
