import type { Report, SurfaceReport } from "@keyrail/client";
import type { App } from "../app";
import { keyrail } from "../connection";
import { ROOT } from "../model/document";
import { Feed } from "../model/feed";
import type { Workspace } from "../model/workspace";
import { changeDetector } from "../redraw";
import { button, icon } from "./controls";
import { brief, type Child, fill, html, setText } from "./dom";
import type { Field } from "./fields";
import { deleteOpen } from "./files";
import { DocumentForm, KeyForm, suggestionLists } from "./forms";

const PEAKS = { speed: "Top speed", acceleration: "Top acceleration", angular_speed: "Fastest turn" };

/** A titled list of fields, which is rebuilt only when the form's shape changes. */
class Section {
  readonly #title = html("h3");
  readonly #body = html("div", { class: "fields" });
  readonly element = html("section", {}, this.#title, this.#body);
  readonly #shapeChanged = changeDetector();
  #fields: Field[] = [];

  constructor(private readonly hint = "") {}

  paint(title: string, workspace: Workspace, form: KeyForm | DocumentForm): void {
    setText(this.#title, title);
    if (this.#shapeChanged(workspace, workspace.channel.name, form.shape)) {
      this.#fields = form.fields();
      const hint = this.#fields.length === 0 && html("p", { class: "hint" }, this.hint);
      fill(this.#body, hint, ...this.#fields.map(({ element }) => element));
    }
    for (const field of this.#fields) field.refresh();
  }
}

function fact(label: string, value: Child): HTMLElement {
  return html("div", { class: "fact" }, html("span", {}, label), value);
}

function motionFacts(workspace: Workspace, report: Report): Child[] {
  const at = (text: string, time: number): HTMLElement =>
    button([text, html("small", {}, `at ${time.toFixed(2)} s`)], () => workspace.goTo(time));
  const peaks = Object.entries(PEAKS).map(([name, label]) => {
    const peak = report.peaks[name as keyof typeof PEAKS];
    const text =
      name === "angular_speed"
        ? `${brief(((peak?.value ?? 0) * 180) / Math.PI, 3)}°/s`
        : brief(peak?.value ?? 0, 3);
    return peak && fact(label, at(text, peak.time));
  });
  const flaws = report.warnings.map(({ time, detail, cure }) =>
    button(
      [icon("warning"), html("span", {}, detail, html("small", {}, cure))],
      () => workspace.goTo(time),
      "warning",
    ),
  );
  const { clearance } = report;
  return [
    fact("Length", brief(report.length)),
    ...peaks,
    clearance && fact("Closest to the set", at(brief(clearance.gap, 3), clearance.time)),
    ...flaws,
    flaws.length === 0 && fact("Warnings", "none"),
  ];
}

function placeholder(workspace: Workspace): Child {
  if (workspace.withholdsReport)
    return button(["Measure and look for flaws"], () => workspace.askForReport(), "outlined");
  return !workspace.report.error && html("p", { class: "hint" }, "Measuring…");
}

function surfaceFacts({ bounds, seams }: SurfaceReport, faces: number | undefined): Child[] {
  return [
    fact("Size", bounds?.max.map((most, c) => brief(most - bounds.min[c], 3)).join(" × ") ?? "empty"),
    faces !== undefined && fact("Faces drawn", faces.toLocaleString("en")),
    fact("Seams", String(seams.length)),
    fact("Creased seams", String(seams.filter(({ geometric }) => geometric < 1).length)),
    html("p", { class: "hint" }, "To fly through it, open a camera and choose this as its set."),
  ];
}

export class Inspector {
  readonly #keys = new Section("Click a key to edit it, or double-click the graph to add one.");
  readonly #document = new Section();
  readonly #report = html("div", { class: "facts" });
  readonly #surfaceReport = new Feed<SurfaceReport>();
  readonly #formsChanged = changeDetector();
  readonly #reportChanged = changeDetector();
  readonly element: HTMLElement;

  constructor(private readonly app: App) {
    this.element = html(
      "aside",
      { class: "inspector", "aria-label": "Inspector" },
      this.#keys.element,
      html("section", {}, html("h3", {}, "Report"), this.#report),
      this.#document.element,
      html(
        "footer",
        {},
        button(["Delete document"], () => deleteOpen(app), "danger"),
      ),
      ...suggestionLists(),
    );
  }

  paint(): void {
    const { workspace } = this.app;
    this.#keys.element.hidden = this.#document.element.hidden = !workspace;
    if (workspace) this.#paintMotion(workspace);
    else this.#paintSurface();
  }

  #paintMotion(workspace: Workspace): void {
    const { document, selection, channel, report, session, playhead } = workspace;
    // While paused, always refresh: after a refused entry, its field must show the stored value again.
    if (this.#formsChanged(workspace, document, selection, channel) || !playhead.isPlaying) {
      const { length } = workspace.selectedKeys();
      const kind = workspace.isCamera ? "Camera" : "Track";
      this.#keys.paint(length > 1 ? `${length} keys` : "Key", workspace, new KeyForm(workspace));
      this.#document.paint(
        channel.owner === ROOT ? kind : `${channel.label} track`,
        workspace,
        new DocumentForm(workspace),
      );
    }
    if (
      !this.#reportChanged(workspace, report.value, report.error, session.warnings, workspace.withholdsReport)
    )
      return;
    const notes = [
      ...session.warnings.map(({ detail }) => detail),
      ...(report.error ? [report.error.message] : []),
    ];
    fill(
      this.#report,
      ...(report.value ? motionFacts(workspace, report.value) : [placeholder(workspace)]),
      ...notes.map((note) => html("p", { class: "hint ignored" }, note)),
    );
  }

  #paintSurface(): void {
    const { set, mesh } = this.app;
    const report = this.#surfaceReport;
    report.want([set, mesh.value], async () => (set ? keyrail.surfaces.report(set) : undefined));
    if (!this.#reportChanged(report.value, mesh.value)) return;
    fill(this.#report, ...(report.value ? surfaceFacts(report.value, mesh.value?.faces.length) : []));
  }
}
