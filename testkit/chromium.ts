// Headless Chromium, driven through the DevTools protocol on a pipe.
import { spawn } from "node:child_process";
import { once } from "node:events";

const FLAGS = [
  "--headless",
  "--disable-gpu",
  "--disable-background-networking",
  "--disable-component-update",
  "--no-first-run",
  "--remote-debugging-pipe",
  // Chromium will not start its sandbox as root.
  ...(process.getuid?.() === 0 ? ["--no-sandbox"] : []),
];

/** `profile` is a folder for the browser's own files. */
export async function launchChromium(profile: string) {
  const child = spawn("chromium", [...FLAGS, `--user-data-dir=${profile}`], {
    stdio: ["ignore", "ignore", "ignore", "pipe", "pipe"],
  });
  await once(child, "spawn");
  const exited = once(child, "exit");
  const listeners = new Set<(message) => void>();
  let unread = "";
  child.stdio[4].setEncoding("utf8").on("data", (text) => {
    const messages = (unread + text).split("\0");
    unread = messages.pop();
    for (const message of messages) for (const listener of listeners) listener(JSON.parse(message));
  });

  const next = (matches) =>
    new Promise((resolve, reject) => {
      listeners.add((message) => matches(message) && resolve(message));
      exited.then(([code]) => reject(new Error(`Chromium ended with ${code}`)));
    });

  let lastId = 0;
  async function send(method, params = {}, sessionId = undefined) {
    const id = ++lastId;
    child.stdio[3].write(`${JSON.stringify({ id, method, params, sessionId })}\0`);
    const { result, error } = await next((message) => message.id === id);
    if (error) throw new Error(`${method}: ${error.message}`);
    return result;
  }

  /** Loads a page, evaluates an expression in it, and tells what the page asked for and complained of. */
  async function visit(url: string, expression: string) {
    const { targetId } = await send("Target.createTarget", { url: "about:blank" });
    const { sessionId } = await send("Target.attachToTarget", { targetId, flatten: true });
    const [requests, errors] = [[], []];
    listeners.add(({ method, params, sessionId: from }) => {
      if (from !== sessionId) return;
      if (method === "Network.requestWillBeSent") requests.push(params.request.url);
      if (method === "Log.entryAdded") errors.push(params.entry.text);
      if (method === "Runtime.exceptionThrown") errors.push(params.exceptionDetails.exception?.description);
    });
    for (const domain of ["Page", "Network", "Log", "Runtime"]) await send(`${domain}.enable`, {}, sessionId);
    const loaded = next((message) => message.sessionId === sessionId && message.method === "Page.loadEventFired");
    await Promise.all([loaded, send("Page.navigate", { url }, sessionId)]);
    const evaluation = { expression, awaitPromise: true, returnByValue: true };
    const { result, exceptionDetails } = await send("Runtime.evaluate", evaluation, sessionId);
    if (exceptionDetails) errors.push(result.description);
    await send("Target.closeTarget", { targetId });
    return { value: result.value, requests, errors };
  }

  async function close() {
    child.stdio[3].write(`${JSON.stringify({ id: ++lastId, method: "Browser.close" })}\0`);
    await exited;
  }

  return { visit, close };
}
