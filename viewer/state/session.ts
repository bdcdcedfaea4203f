// One open master: its settings, its worker and its sound device.
import type { Item } from "../../adm/select/item.js";
import type { Finding } from "../../findings/finding.js";
import { wrapAzimuth } from "../../layouts/geometry.js";
import type { Layout } from "../../layouts/layout.js";
import { getLayout } from "../../layouts/named-layouts.js";
import { findingOf, type Origin, type Overview, type Reply, type Setup } from "../engine/messages.js";
import { Clock } from "./clock.js";
import { buildTree, type Marks, NO_MARKS, objectGainsOf, type Row } from "./content-tree.js";
import type { Engine } from "./engine.js";
import { Meters } from "./meters.js";
import { DEFAULT_SETUP, reconcile } from "./setup.js";
import type { Signal } from "./signal.js";
import { SoundDevice } from "./sound-device.js";
import { Transport } from "./transport.js";

/** `changed` redraws the page; `moved` only what follows the audio. */
export interface Signals {
  readonly changed: Signal;
  readonly moved: Signal;
}

export class Session {
  readonly transport: Transport;
  setup = DEFAULT_SETUP;
  layout: Layout = getLayout(DEFAULT_SETUP.layout);
  clock: Clock;
  items: readonly Item[] = [];
  tree = buildTree([]);
  selected: Row | undefined;
  marks = NO_MARKS;
  objectGains: Readonly<Record<string, number>> = {};
  /** Degrees to the left. */
  headYaw = 0;
  /** dB; it changes only what is heard. */
  volume = 0;
  meters = new Meters();
  /** What stopped the last set-up or run. */
  failure: Finding | undefined;
  #renderFindings: readonly Finding[] = [];
  readonly #device: SoundDevice | undefined;
  readonly #deviceFailure: Finding | undefined;

  constructor(
    readonly origin: Origin,
    readonly overview: Overview,
    private readonly engine: Engine,
    private readonly signals: Signals,
  ) {
    this.clock = new Clock(overview.format.sampleRate, 0, overview.frameRate);
    this.transport = new Transport(overview.frameCount, {
      start: (run, frame) => this.#start(run, frame),
      stop: (run) => this.#device?.stop(run),
      sought: () => this.resetMeters(),
      changed: () => this.#control(),
    });
    try {
      this.#device = new SoundDevice(overview.format.sampleRate, (position) => {
        this.transport.follow(position);
        signals.moved.emit();
      });
      engine.send({ type: "connect", port: this.#device.port });
    } catch (error) {
      this.#deviceFailure = findingOf(error);
      this.failure = this.#deviceFailure;
    }
    engine.send({ type: "set-up", setup: this.setup });
  }

  get deviceChannels(): number {
    return this.#device?.channelCount ?? 0;
  }

  get onHeadphones(): boolean {
    return this.setup.monitor !== "loudspeakers";
  }

  /** The master's and the render's, each once. */
  get findings(): Finding[] {
    const all = [...(this.failure ? [this.failure] : []), ...this.#renderFindings, ...this.overview.findings];
    return [...new Map(all.map((finding) => [`${finding.code} ${finding.element}`, finding])).values()];
  }

  receive(reply: Reply): void {
    if (reply.type === "levels") {
      this.meters.take(reply.levels, reply.loudness);
      this.signals.moved.emit();
      return;
    }
    if (reply.type === "selected") {
      this.items = reply.items;
      this.tree = buildTree(reply.items);
      this.clock = new Clock(this.clock.sampleRate, reply.timeReference, this.clock.frameRate);
      const objects = reply.items.filter((item) => item.type === "Objects");
      const [first] = [...objects.filter(({ blocks }) => blocks.length > 1), ...objects, ...reply.items];
      this.selected = first && this.tree.rowOf.get(first);
    } else if (reply.type === "ready") {
      this.#renderFindings = reply.findings;
      this.failure = this.#deviceFailure;
    } else if (reply.type === "failed") this.#fail(reply.finding);
    this.signals.changed.emit();
  }

  change(changes: Partial<Setup>): void {
    this.setup = reconcile(this.setup, changes, this.deviceChannels);
    this.layout = getLayout(this.setup.layout);
    this.meters = new Meters();
    if (!this.onHeadphones) this.headYaw = 0;
    if ("programme" in changes || "complementaryObjects" in changes) {
      this.items = [];
      this.tree = buildTree([]);
      this.selected = undefined;
      this.marks = NO_MARKS;
    }
    this.engine.send({ type: "set-up", setup: this.setup });
    this.#control();
    this.transport.restart();
  }

  select(row: Row | undefined): void {
    this.selected = row;
    this.signals.changed.emit();
  }

  toggle(mark: "solo" | "mute", id: string): void {
    const ids = new Set(this.marks[mark]);
    if (!ids.delete(id)) ids.add(id);
    this.setMarks({ ...this.marks, [mark]: ids });
  }

  setGain(id: string, decibels: number): void {
    this.setMarks({ ...this.marks, gains: new Map(this.marks.gains).set(id, decibels) });
  }

  setMarks(marks: Marks): void {
    this.marks = marks;
    this.#control();
  }

  turnHead(degrees: number): void {
    if (!this.onHeadphones) return;
    const whole = Math.round(degrees);
    this.headYaw = (Math.abs(whole) > 180 ? wrapAzimuth(whole) : whole) || 0;
    this.#control();
  }

  setVolume(decibels: number): void {
    this.volume = decibels;
    this.#device?.setVolume(decibels);
    this.signals.changed.emit();
  }

  resetMeters(): void {
    this.meters = new Meters();
    this.engine.send({ type: "reset-loudness" });
    this.signals.moved.emit();
  }

  close(): void {
    this.#device?.close();
  }

  #control(): void {
    this.objectGains = objectGainsOf(this.tree, this.marks);
    const { objectGains, headYaw, transport } = this;
    this.engine.send({ type: "control", controls: { objectGains, headYaw, loop: transport.loop } });
    this.signals.changed.emit();
  }

  #start(run: number, frame: number): void {
    if (this.#deviceFailure) this.#fail(this.#deviceFailure);
    const channelCount = this.onHeadphones ? 2 : this.layout.channels.length;
    this.#device?.start(channelCount).catch((error) => this.#fail(findingOf(error)));
    this.engine.send({ type: "play", run, frame });
  }

  #fail(finding: Finding): void {
    this.failure = finding;
    if (this.transport.playing) this.transport.pause();
  }
}
