import type { SurfaceReport } from "@keyrail/client";
import type { App } from "../app";
import { keyrail } from "../connection";
import { isDependent } from "../model/channels";
import { Feed } from "../model/feed";
import type { Workspace } from "../model/workspace";
import { changeDetector } from "../redraw";
import { button } from "./controls";
import { DirectForm } from "./direct-form";
import { type Child, fill, html, setText } from "./dom";
import type { Field, Form } from "./fields";
import { CurveForm, DocumentForm, suggestionLists } from "./forms";
import { KeyForm } from "./key-form";
import { cleanUpButtons, motionFacts, surfaceFacts } from "./report";
import { ShotForm } from "./shot-form";
import { TrialForm } from "./trial-form";
import { plain, plainError } from "./wording";

/** A titled list of fields, which is rebuilt only when the form's shape changes. */
class Section {
  readonly #title = html("h3");
  readonly #body = html("div", { class: "fields" });
  readonly element = html("section", {}, this.#title, this.#body);
  readonly #shapeChanged = changeDetector();
  #fields: Field[] = [];

  paint(workspace: Workspace | undefined, form: Form | undefined): void {
    this.element.hidden = !form;
    if (!form) return;
    setText(this.#title, form.title);
    if (this.#shapeChanged(workspace, form.constructor, form.shape)) this.#rebuild(form);
    for (const field of this.#fields) field.refresh();
  }

  /** The focus goes to the new control that has the same name as the one that had it. */
  #rebuild(form: Form): void {
    const focused = this.#body.contains(document.activeElement)
      ? document.activeElement?.ariaLabel
      : undefined;
    this.#fields = form.fields();
    const hint = this.#fields.length === 0 && html("p", { class: "hint" }, form.hint);
    fill(this.#body, hint, ...this.#fields.map(({ element }) => element));
    for (const field of this.#fields) field.refresh();
    const controls = [...this.#body.querySelectorAll<HTMLElement>("[aria-label]")];
    controls.find(({ ariaLabel }) => ariaLabel === focused)?.focus();
  }
}

function placeholder(workspace: Workspace): Child {
  if (workspace.withholdsReport)
    return button(["Measure and look for flaws"], () => workspace.askForReport(), "outlined");
  return !workspace.report.error && html("p", { class: "hint" }, "Measuring…");
}

export class Inspector {
  readonly #sections = Array.from({ length: 4 }, () => new Section());
  readonly #report = html("div", { class: "facts" });
  readonly #tools = html("div", { class: "actions tools" });
  readonly #surfaceReport = new Feed<SurfaceReport>();
  readonly #formsChanged = changeDetector();
  readonly #reportChanged = changeDetector();
  readonly #toolsChanged = changeDetector();
  readonly #trialChanged = changeDetector();
  readonly element: HTMLElement;

  constructor(private readonly app: App) {
    const [first, ...others] = this.#sections.map(({ element }) => element);
    this.element = html(
      "aside",
      { class: "inspector", "aria-label": "Inspector" },
      first,
      html("section", {}, html("h3", {}, "Report"), this.#report, this.#tools),
      ...others,
      ...suggestionLists(),
    );
  }

  paint(): void {
    const { workspace } = this.app;
    // While paused, always refresh: after a refused entry, its field must show the stored value again.
    if (
      this.#formsChanged(
        workspace,
        workspace?.document,
        workspace?.picks,
        workspace?.shot,
        workspace?.trial?.settings,
      ) ||
      !workspace?.playhead.isPlaying
    ) {
      const forms = workspace ? this.#formsOf(workspace) : [];
      for (const [i, section] of this.#sections.entries()) section.paint(workspace, forms[i]);
    }
    if (this.#trialChanged(workspace?.trial) && workspace?.trial)
      this.#sections[0].element.scrollIntoView({ block: "nearest" });
    this.#paintTools(workspace);
    if (workspace) this.#paintReport(workspace);
    else this.#paintSurface();
  }

  #formsOf(workspace: Workspace): (Form | undefined)[] {
    const { trial, document, isCamera } = workspace;
    if (trial) return [new TrialForm(workspace, trial)];
    return [
      document.shots ? new ShotForm(this.app, workspace) : new KeyForm(workspace),
      new DocumentForm(workspace),
      isCamera ? new DirectForm(this.app, workspace) : undefined,
      isDependent(document) && workspace.channel.source !== "keys" ? undefined : new CurveForm(workspace),
    ];
  }

  #paintTools(workspace: Workspace | undefined): void {
    const { trial, span, document = {} } = workspace ?? {};
    if (this.#toolsChanged(workspace, trial, span?.from === span?.to, isDependent(document)))
      fill(this.#tools, ...(workspace ? cleanUpButtons(workspace) : []));
  }

  #paintReport(workspace: Workspace): void {
    const { report, session, trial, withholdsReport } = workspace;
    if (!this.#reportChanged(workspace, report.value, report.error, session.warnings, withholdsReport, trial))
      return;
    const notes = [
      ...(trial ? [] : session.warnings.map(({ detail }) => plain(detail))),
      ...(report.error ? [plainError(report.error)] : []),
    ];
    fill(
      this.#report,
      ...(report.value ? motionFacts(this.app, workspace, report.value) : [placeholder(workspace)]),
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
