import { button } from "./controls";
import { html } from "./dom";

/** On a phone there is room for the curves or the inspector below the 3D view. These tabs choose which. */
export function paneTabs(): HTMLElement {
  const choose = (chosen: HTMLButtonElement): void => {
    document.body.dataset.pane = chosen.textContent ?? "";
    for (const tab of tabs) tab.ariaPressed = String(tab === chosen);
  };
  const tabs: HTMLButtonElement[] = ["Curves", "Inspector"].map((label, i) =>
    button([label], () => choose(tabs[i])),
  );
  choose(tabs[0]);
  return html("div", { class: "pane-tabs tabs", role: "group", "aria-label": "Lower pane" }, ...tabs);
}
