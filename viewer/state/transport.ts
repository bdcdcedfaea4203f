// Where playing is, and whether it runs.
import { clamp } from "../../layouts/geometry.js";
import type { Controls, Position } from "../engine/messages.js";

export interface TransportHost {
  start(run: number, frame: number): void;
  stop(run: number): void;
  /** The position has jumped. */
  sought(): void;
  /** The loop, or whether it plays, has changed. */
  changed(): void;
}

export class Transport {
  frame = 0;
  playing = false;
  looping = false;
  /** The stretch between the in and out marks, if either is set. */
  range: Controls["loop"];
  underruns = 0;
  #run = 0;

  constructor(
    readonly frameCount: number,
    private readonly host: TransportHost,
  ) {}

  get loop(): Controls["loop"] {
    return this.looping ? (this.range ?? { from: 0, to: this.frameCount }) : undefined;
  }

  play(): void {
    if (this.frame >= this.frameCount) this.seek(this.loop?.from ?? 0);
    this.playing = this.frameCount > 0;
    this.restart();
    this.host.changed();
  }

  pause(): void {
    this.playing = false;
    this.host.stop(this.#run);
    this.host.changed();
  }

  toggle(): void {
    if (this.playing) this.pause();
    else this.play();
  }

  seek(frame: number): void {
    this.frame = clamp(Math.round(frame), 0, this.frameCount);
    this.host.sought();
    this.restart();
  }

  /** Drops what has been rendered ahead. */
  restart(): void {
    this.host.stop(this.#run++);
    if (this.playing) this.host.start(this.#run, this.frame);
  }

  setLooping(looping: boolean): void {
    this.looping = looping;
    this.host.changed();
  }

  /** A mark that would cross the other one sends that to its end of the file. */
  mark(end: "from" | "to", frame = this.frame): void {
    const { from = 0, to = this.frameCount } = this.range ?? {};
    if (end === "from") this.setRange(frame, frame < to ? to : this.frameCount);
    else this.setRange(frame > from ? from : 0, frame);
  }

  setRange(from: number, to: number): void {
    this.range = from < to && to - from < this.frameCount ? { from, to } : undefined;
    this.host.changed();
  }

  follow({ run, frame, ended, starved }: Position): void {
    if (run !== this.#run) return;
    this.frame = frame;
    if (starved) this.underruns++;
    if (ended && this.looping && this.playing) this.seek(this.loop?.from ?? 0);
    else if (ended) this.playing = false;
    if (ended || starved) this.host.changed();
  }
}
