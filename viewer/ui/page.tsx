// The whole page: the top bar, and under it either the welcome or a session's panels.
import { useEffect, useLayoutEffect, useReducer, useRef, useState } from "preact/hooks";
import { printable } from "../../findings/describe.js";
import { PALETTES } from "../draw/palette.js";
import type { App } from "../state/app.js";
import { fileNameOf } from "../state/command-line.js";
import type { Session } from "../state/session.js";
import { LAYOUT_CHOICES } from "../state/setup.js";
import { ContentList } from "./content-list.js";
import { FindingsPanel, FindingText } from "./findings.js";
import { Inspector } from "./inspector.js";
import { KeysDialog } from "./keys.js";
import { LoudnessPanel, MeterPanel } from "./meter-panels.js";
import { Icon, IconButton, Select } from "./parts.js";
import { RenderDialog } from "./render-dialog.js";
import { PlanPanel, RoomPanel } from "./room-view.js";
import { MasterName, Settings } from "./top-bar.js";
import { TransportBar } from "./transport-bar.js";

function Workspace({ app, session }: { app: App; session: Session }) {
  const palette = PALETTES[app.theme];
  return (
    <>
      <main class="workspace">
        <RoomPanel session={session} palette={palette} />
        <MeterPanel session={session} />
        <ContentList session={session} palette={palette} />
        <Inspector session={session} />
        <PlanPanel session={session} palette={palette} />
        <LoudnessPanel session={session} />
        <FindingsPanel findings={session.findings} />
      </main>
      <TransportBar session={session} />
    </>
  );
}

function Welcome({ app, choose }: { app: App; choose(): void }) {
  return (
    <main class="welcome">
      <div>
        <img src="icon.svg" alt="" width={72} height={72} />
        <h1>{app.opening ? `Opening ${printable(app.opening)}…` : "Drop an ADM master here"}</h1>
        <p>
          See its objects move, hear it on headphones, and render it to any layout. The file stays on this computer.
        </p>
        <div class="actions">
          <button type="button" class="primary" onClick={choose}>
            <Icon name="open" /> Choose a file
          </button>
          <button type="button" onClick={() => app.openExample()}>
            <Icon name="play" /> Play the example
          </button>
        </div>
        <small>BW64, RF64 and WAV, Dolby Atmos masters and Serial ADM</small>
      </div>
    </main>
  );
}

/** What is being opened, or why it could not be. */
function Notice({ app }: { app: App }) {
  const { refused, opening, session } = app;
  if (opening && session) return <output class="notice">Opening {printable(opening)}…</output>;
  if (!refused) {
    return session?.failure ? (
      <div class="notice refused" role="alert">
        <FindingText finding={session.failure} />
      </div>
    ) : null;
  }
  const { origin, finding } = refused;
  const layouts = [
    { value: "", label: "Choose a layout" },
    ...LAYOUT_CHOICES.map(({ name, label }) => ({ value: name, label })),
  ];
  return (
    <div class="notice refused" role="alert">
      <div>
        <h2>{printable(fileNameOf(origin.path))} cannot be opened</h2>
        <FindingText finding={finding} />
      </div>
      {(finding.code === "adm-missing" || origin.options.inputLayout) && (
        <Select
          label="Take its tracks as"
          value=""
          choices={layouts}
          onChange={(inputLayout) => app.open({ ...origin, options: { ...origin.options, inputLayout } })}
        />
      )}
      <IconButton icon="close" label="Dismiss" onClick={() => app.dismiss()} />
    </div>
  );
}

export function Page({ app }: { app: App }) {
  const [, refresh] = useReducer((count: number, _: undefined) => count + 1, 0);
  const [dialog, setDialog] = useState<"render" | "keys" | undefined>(undefined);
  const picker = useRef<HTMLInputElement>(null);
  const { session, theme } = app;
  useLayoutEffect(() => app.changed.listen(() => refresh(undefined)), []);
  useLayoutEffect(() => document.documentElement.setAttribute("data-theme", theme), [theme]);
  useEffect(() => {
    document.title = session ? `${fileNameOf(session.origin.path)} · periphon` : "periphon";
  }, [session]);

  const choose = () => picker.current?.click();
  const close = () => setDialog(undefined);
  const other = theme === "dark" ? "light" : "dark";
  return (
    <>
      <header class="top">
        <div class="brand">
          <img src="icon.svg" alt="" width={24} height={24} /> <span>periphon</span>
        </div>
        {session && <MasterName session={session} />}
        {session && <Settings session={session} />}
        <div class="actions">
          <input
            ref={picker}
            type="file"
            aria-label="Master"
            hidden
            multiple
            onChange={({ currentTarget }) => {
              app.openFiles(Array.from(currentTarget.files ?? []));
              currentTarget.value = "";
            }}
          />
          <IconButton icon="open" label="Open a master" onClick={choose} />
          <IconButton icon="keys" label="Keyboard shortcuts" onClick={() => setDialog("keys")} />
          <IconButton icon="theme" label={`Use the ${other} theme`} onClick={() => app.setTheme(other)} />
          {session && (
            <button type="button" class="primary" onClick={() => setDialog("render")}>
              <Icon name="save" /> Render
            </button>
          )}
        </div>
      </header>
      <Notice app={app} />
      {session ? <Workspace key={session} app={app} session={session} /> : <Welcome app={app} choose={choose} />}
      {dialog === "keys" && <KeysDialog onClose={close} />}
      {dialog === "render" && session && <RenderDialog key={session} session={session} onClose={close} />}
    </>
  );
}
