// The browser's audio output, at the master's own sample rate.

import { PeriphonError } from "../../findings/finding.js";
import { fromDecibels } from "../../render/dsp/gain-vector.js";
import type { OutputCommand, Position } from "../engine/messages.js";

/** The most that Web Audio promises. */
const MOST_CHANNELS = 32;

export class SoundDevice {
  readonly channelCount: number;
  /** The worker's end of the line to the audio thread. */
  readonly port: MessagePort;
  readonly #context: AudioContext;
  readonly #volume: GainNode;
  readonly #node: Promise<AudioWorkletNode>;

  constructor(sampleRate: number, onPosition: (position: Position) => void) {
    try {
      this.#context = new AudioContext({ sampleRate });
    } catch {
      const message = `this browser cannot play audio at ${sampleRate} Hz`;
      throw new PeriphonError({ code: "playback-unavailable", message, remedy: "Render the master to a file." });
    }
    const { port1, port2 } = new MessageChannel();
    this.port = port1;
    this.channelCount = Math.max(2, Math.min(this.#context.destination.maxChannelCount, MOST_CHANNELS));
    this.#volume = new GainNode(this.#context);
    this.#volume.connect(this.#context.destination);
    this.#node = this.#createNode(port2, onPosition);
    // `start` reports the failure.
    this.#node.catch(() => undefined);
  }

  async #createNode(port: MessagePort, onPosition: (position: Position) => void): Promise<AudioWorkletNode> {
    if (!this.#context.audioWorklet) {
      const message = "browsers play a page's own audio only over https or from localhost";
      throw new PeriphonError({ code: "playback-unavailable", message, remedy: "Open the page by such an address." });
    }
    await this.#context.audioWorklet.addModule(new URL("worklet.js", document.baseURI));
    const shape = { numberOfInputs: 0, outputChannelCount: [this.channelCount] };
    const node = new AudioWorkletNode(this.#context, "periphon-output", shape);
    node.port.onmessage = ({ data }: MessageEvent<Position>) => onPosition(data);
    node.port.postMessage({ type: "connect", port } satisfies OutputCommand, [port]);
    node.connect(this.#volume);
    return node;
  }

  /** Browsers allow this only in answer to a click or a key. */
  async start(channelCount: number): Promise<void> {
    const { destination } = this.#context;
    const wanted = Math.min(channelCount, destination.maxChannelCount);
    destination.channelInterpretation = "discrete";
    if (wanted > 0 && destination.channelCount !== wanted) destination.channelCount = wanted;
    await Promise.all([this.#context.resume(), this.#node]);
  }

  stop(run: number): void {
    const command: OutputCommand = { type: "stop", run };
    this.#node.then(({ port }) => port.postMessage(command)).catch(() => undefined);
  }

  setVolume(decibels: number): void {
    this.#volume.gain.setTargetAtTime(fromDecibels(decibels), this.#context.currentTime, 0.01);
  }

  close(): void {
    void this.#context.close();
  }
}
