import { findingOf, type Reply, type Request } from "../engine/messages.js";

/** A worker, with its messages typed. */
export class Engine {
  readonly #worker = new Worker(new URL("worker.js", document.baseURI), { type: "module" });

  constructor(onReply: (reply: Reply) => void) {
    this.#worker.onmessage = ({ data }: MessageEvent<Reply>) => onReply(data);
    this.#worker.onerror = ({ message }) =>
      onReply({ type: "failed", finding: findingOf(message ?? "the page's worker could not be loaded") });
  }

  send(request: Request): void {
    this.#worker.postMessage(request, request.type === "connect" ? [request.port] : []);
  }

  close(): void {
    this.#worker.terminate();
  }
}
