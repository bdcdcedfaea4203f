// Saves a WAV file with the page's settings, and shows the command that does the same.
import { useEffect, useRef, useState } from "preact/hooks";
import type { Finding } from "../../findings/finding.js";
import { findingOf, HEADPHONES, type SaveOptions } from "../engine/messages.js";
import { commandLine, outputNameOf } from "../state/command-line.js";
import { Engine } from "../state/engine.js";
import type { Session } from "../state/session.js";
import { LAYOUT_CHOICES } from "../state/setup.js";
import { Dialog } from "./dialog.js";
import { FindingText } from "./findings.js";
import { Icon, Select } from "./parts.js";

declare const showSaveFilePicker: ((options: object) => Promise<FileSystemFileHandle>) | undefined;

const FORMATS = [
  { value: undefined, label: "As the master" },
  { value: "s16", label: "16-bit" },
  { value: "s24", label: "24-bit" },
  { value: "f32", label: "32-bit float" },
] as const;

/** A download needs its address until the browser has begun to copy it. */
const DOWNLOAD_MILLISECONDS = 60_000;

function optionsOf(session: Session, layout: string, format: SaveOptions["format"], marked: boolean): SaveOptions {
  const { setup, objectGains, headYaw, transport, clock } = session;
  const range = marked ? transport.range : undefined;
  // Six decimals name the frame at any sample rate.
  const seconds = (frames: number) => Number((frames / clock.sampleRate).toFixed(6));
  return {
    layout,
    format,
    objectGains,
    programme: setup.programme,
    complementaryObjects: [...setup.complementaryObjects],
    method: layout === HEADPHONES ? "ambisonic" : setup.method,
    ...(layout === HEADPHONES && headYaw !== 0 && { rotate: { yaw: -headYaw, pitch: 0, roll: 0 } }),
    ...(layout === HEADPHONES && { lfeGainDb: setup.lfeGainDb }),
    ...(range && { start: seconds(range.from), duration: seconds(range.to - range.from) }),
  };
}

function download(file: Blob, name: string): void {
  const href = URL.createObjectURL(file);
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_MILLISECONDS);
}

/** Undefined where the browser cannot stream to a file; null if the user thought better of it. */
async function pickFile(suggestedName: string): Promise<FileSystemFileHandle | undefined | null> {
  if (typeof showSaveFilePicker === "undefined") return undefined;
  const types = [{ description: "WAVE audio", accept: { "audio/wav": [".wav"] } }];
  return showSaveFilePicker({ suggestedName, types }).catch((error) =>
    error?.name === "AbortError" ? null : undefined,
  );
}

type Status = { share: number } | { saved: string | undefined; findings: readonly Finding[] };

export function RenderDialog({ session, onClose }: { session: Session; onClose(): void }) {
  const { origin, setup, transport, clock } = session;
  const [layout, setLayout] = useState(session.headYaw === 0 ? setup.layout : HEADPHONES);
  const [format, setFormat] = useState<SaveOptions["format"]>(undefined);
  const [marked, setMarked] = useState(false);
  const [status, setStatus] = useState<Status | undefined>(undefined);
  const [copied, setCopied] = useState("");
  const running = useRef<Engine | undefined>(undefined);
  const options = optionsOf(session, layout, format, marked);
  const suggested = outputNameOf(origin, layout);
  const command = commandLine(origin, options, suggested);
  const busy = status !== undefined && "share" in status;

  function cancel() {
    running.current?.send({ type: "cancel" });
    running.current = undefined;
    setStatus(undefined);
  }
  useEffect(() => cancel, []);

  async function save() {
    const handle = await pickFile(suggested);
    if (handle === null) return;
    const name = handle?.name ?? suggested;
    const engine = new Engine((reply) => {
      if (reply.type !== "progress") engine.close();
      if (running.current !== engine) return;
      if (reply.type === "progress") setStatus({ share: reply.share });
      else if (reply.type === "failed") setStatus({ saved: undefined, findings: [reply.finding] });
      else if (reply.type === "saved") {
        if (reply.file) download(reply.file, name);
        setStatus({ saved: name, findings: reply.findings });
      }
    });
    running.current = engine;
    setStatus({ share: 0 });
    engine.send({ type: "save", origin, options, name, handle });
  }

  const outputs = LAYOUT_CHOICES.filter(({ name }) => name === setup.layout || name === HEADPHONES);
  const { range } = transport;
  const stretches = [
    { value: false, label: "The whole master" },
    {
      value: true,
      label: range ? `${clock.format(range.from)} to ${clock.format(range.to)}` : "In to Out",
      disabled: !range,
    },
  ];
  return (
    <Dialog title="Render to a file" onClose={onClose}>
      <fieldset disabled={busy}>
        <Select
          label="Output"
          value={layout}
          choices={outputs.map(({ name, label }) => ({ value: name, label }))}
          onChange={setLayout}
        />
        <Select<SaveOptions["format"]> label="Samples" value={format} choices={FORMATS} onChange={setFormat} />
        <Select label="Stretch" value={marked} choices={stretches} onChange={setMarked} />
      </fieldset>
      {Object.keys(options.objectGains).length > 0 && <p class="caution">Solo, mute and gain apply to the file.</p>}
      {options.rotate && <p class="caution">The turn of the head applies to the file.</p>}
      <div class="command">
        <h3>The same file from the command line</h3>
        <button
          type="button"
          class="link"
          onClick={() => navigator.clipboard?.writeText(command).then(() => setCopied(command))}
        >
          {copied === command ? "Copied" : "Copy"}
        </button>
        <code>{command}</code>
      </div>
      {status &&
        "findings" in status &&
        status.findings.map((finding) => <FindingText key={finding.code} finding={finding} />)}
      <footer>
        <output>
          {status &&
            ("share" in status ? (
              <progress aria-label="Rendered" value={status.share} />
            ) : (
              status.saved && `Saved ${status.saved}`
            ))}
        </output>
        {busy ? (
          <button type="button" onClick={cancel}>
            Cancel
          </button>
        ) : (
          <button
            type="button"
            class="primary"
            onClick={() => save().catch((error) => setStatus({ saved: undefined, findings: [findingOf(error)] }))}
          >
            <Icon name="save" /> Save WAV
          </button>
        )}
      </footer>
    </Dialog>
  );
}
