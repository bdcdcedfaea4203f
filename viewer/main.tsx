// The entry of the page.
import { render } from "preact";
import { App } from "./state/app.js";
import { droppedFiles } from "./state/given-files.js";
import { startPainting } from "./ui/frames.js";
import { listenToKeys } from "./ui/keys.js";
import { Page } from "./ui/page.js";

const app = new App();

const prefersLight = matchMedia("(prefers-color-scheme: light)");
const followSystem = () => app.setTheme(prefersLight.matches ? "light" : "dark");
prefersLight.addEventListener("change", followSystem);
followSystem();

const showDrop = (shown: boolean) => document.body.classList.toggle("dropping", shown);
addEventListener("dragover", (event) => {
  event.preventDefault();
  showDrop(event.dataTransfer?.types.includes("Files") === true);
});
addEventListener("dragleave", ({ relatedTarget }) => showDrop(relatedTarget !== null));
addEventListener("drop", (event) => {
  event.preventDefault();
  showDrop(false);
  if (event.dataTransfer)
    void droppedFiles(event.dataTransfer).then(({ files, folder }) => app.openFiles(files, folder));
});

listenToKeys(() => app.session);
startPainting(app);
render(<Page app={app} />, document.body);
void app.openServed();
