// The entry of the worker, which does all reading and rendering. The page starts one for each master and each save.
import { writeExample } from "periphon-example";
import { selectItems } from "../../adm/select/select-items.js";
import { BlobSink } from "./blob-sink.js";
import { type Chunk, type Controls, findingOf, type Reply, type Request, type Setup } from "./messages.js";
import { overviewOf, startOf } from "./overview.js";
import { Playback } from "./playback.js";
import { Players } from "./players.js";
import { save } from "./save.js";
import { type OpenMaster, openMaster } from "./sources.js";

const reply = (message: Reply) => self.postMessage(message);
const saving = new AbortController();
let opened: OpenMaster | undefined;
let playback: Playback | undefined;
let output: MessagePort | undefined;
let selection: string | undefined;

async function setUp(file: OpenMaster, setup: Setup): Promise<void> {
  playback?.stop();
  playback = undefined;
  const content = { programme: setup.programme, complementaryObjects: [...setup.complementaryObjects] };
  if (JSON.stringify(content) !== selection) {
    selection = undefined;
    const items = selectItems(file.master, content);
    reply({ type: "selected", items, timeReference: await startOf(file, setup.programme) });
    selection = JSON.stringify(content);
  }
  const players = new Players(file, setup);
  const send = (chunk: Chunk) => output?.postMessage(chunk, [chunk.samples.buffer]);
  playback = new Playback(players, file.master.format.sampleRate, send, reply);
  reply({ type: "ready", findings: players.findings });
}

function control(controls: Controls): void {
  if (!playback) return;
  playback.players.control(controls);
  playback.loop = controls.loop;
}

async function handle(request: Request): Promise<void> {
  switch (request.type) {
    case "example": {
      const sink = new BlobSink();
      await writeExample(sink);
      return reply({ type: "example", file: sink.finish() });
    }
    case "open":
      opened = await openMaster(request.origin);
      return reply({ type: "opened", overview: overviewOf(opened.master) });
    case "connect":
      output = request.port;
      output.onmessage = ({ data }: MessageEvent<Chunk>) => playback?.takeBack(data);
      return;
    case "set-up":
      return opened && setUp(opened, request.setup);
    case "control":
      return control(request.controls);
    case "play":
      return playback?.play(request.run, request.frame);
    case "reset-loudness":
      return playback?.resetLoudness();
    case "save": {
      const onProgress = (share: number) => reply({ type: "progress", share });
      const job = { ...request, ...(await openMaster(request.origin)), signal: saving.signal, onProgress };
      return reply({ type: "saved", ...(await save(job, request.handle)) });
    }
  }
}

let queue = Promise.resolve();
self.onmessage = ({ data }: MessageEvent<Request>) => {
  if (data.type === "cancel") saving.abort();
  else queue = queue.then(() => handle(data)).catch((error) => reply({ type: "failed", finding: findingOf(error) }));
};
