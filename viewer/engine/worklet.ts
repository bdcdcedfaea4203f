// The entry of the audio thread. Chunks reach it by a port of their own, so a busy page cannot hold them up.
import { ChunkQueue } from "./chunk-queue.js";
import type { Chunk, OutputCommand } from "./messages.js";

declare class AudioWorkletProcessor {
  readonly port: MessagePort;
}
declare function registerProcessor(name: string, processor: new () => AudioWorkletProcessor): void;

class Output extends AudioWorkletProcessor {
  #worker: MessagePort | undefined;
  readonly #queue = new ChunkQueue(
    (chunk) => this.#worker?.postMessage(chunk, [chunk.samples.buffer]),
    (position) => this.port.postMessage(position),
  );

  constructor() {
    super();
    this.port.onmessage = ({ data }: MessageEvent<OutputCommand>) => {
      if (data.type === "stop") this.#queue.stop(data.run);
      else {
        this.#worker = data.port;
        data.port.onmessage = ({ data: chunk }: MessageEvent<Chunk>) => this.#queue.add(chunk);
      }
    };
  }

  process(_inputs: Float32Array[][], [outputs = []]: Float32Array[][]): boolean {
    this.#queue.fill(outputs);
    return true;
  }
}

registerProcessor("periphon-output", Output);
