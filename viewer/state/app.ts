// What the page holds: no master, one that is being opened, or a session.
import type { Finding } from "../../findings/finding.js";
import type { Origin, Reply } from "../engine/messages.js";
import { fileNameOf } from "./command-line.js";
import { Engine } from "./engine.js";
import { originOfFiles } from "./given-files.js";
import { Session, type Signals } from "./session.js";
import { Signal } from "./signal.js";

export type Theme = "light" | "dark";

export class App implements Signals {
  readonly changed = new Signal();
  readonly moved = new Signal();
  theme: Theme = "dark";
  session: Session | undefined;
  /** The name of what is being opened. The session goes on until that has worked. */
  opening: string | undefined;
  refused: { readonly origin: Origin; readonly finding: Finding } | undefined;
  /** The master that is being opened, was refused, or else is open. */
  #latest: Origin | undefined;
  #current: Engine | undefined;
  #next: Engine | undefined;

  setTheme(theme: Theme): void {
    this.theme = theme;
    this.changed.emit();
  }

  /** `periphon view` names its master in master.json; in the static folder that holds null. */
  async openServed(): Promise<void> {
    const origin: Origin | null = await fetch("master.json")
      .then((response) => response.json())
      .catch(() => null);
    if (origin) this.open(origin);
  }

  openFiles(files: readonly File[], folder?: string): void {
    const origin = originOfFiles(files, folder, this.#latest);
    if (origin) this.open(origin);
  }

  open(origin: Origin, thenPlay = false): void {
    this.#latest = origin;
    let session: Session | undefined;
    const engine = this.#begin(fileNameOf(origin.path), (reply) => {
      if (session) {
        session.receive(reply);
        if (reply.type === "ready" && thenPlay) session.transport.play();
        thenPlay &&= reply.type !== "ready";
      } else if (reply.type === "opened") {
        this.session?.close();
        this.#current?.close();
        session = new Session(origin, reply.overview, engine, this);
        [this.session, this.#current, this.#next] = [session, engine, undefined];
        this.#end(undefined);
      } else if (reply.type === "failed") this.#end({ origin, finding: reply.finding });
    });
    engine.send({ type: "open", origin });
  }

  openExample(): void {
    const originOf = (audio: Blob) => ({ path: "demo/master.wav", audio, options: {} });
    this.#begin("the example", (reply) => {
      if (reply.type === "example") this.open(originOf(reply.file), true);
      else if (reply.type === "failed") this.#end({ origin: originOf(new Blob()), finding: reply.finding });
    }).send({ type: "example" });
  }

  dismiss(): void {
    this.#latest = this.session?.origin;
    this.#end(undefined);
  }

  #begin(name: string, onReply: (reply: Reply) => void): Engine {
    this.#next?.close();
    this.#next = new Engine(onReply);
    this.opening = name;
    this.refused = undefined;
    this.changed.emit();
    return this.#next;
  }

  #end(refused: App["refused"]): void {
    this.#next?.close();
    this.#next = undefined;
    this.opening = undefined;
    this.refused = refused;
    this.changed.emit();
  }
}
