// The keyboard: one table gives both what the keys do and their help.
import type { Session } from "../state/session.js";
import { Dialog } from "./dialog.js";

interface Shortcut {
  /** As `KeyboardEvent.key` has them, in lower case. Of two, the first goes back and the second forth. */
  readonly keys: readonly string[];
  readonly shown: string;
  readonly help: string;
  act(session: Session, direction: number, event: KeyboardEvent): void;
}

const HEAD_STEP_DEGREES = 15;

function moveSelection(session: Session, direction: number): void {
  const { rows } = session.tree;
  const row = rows[(session.selected ? rows.indexOf(session.selected) : -1) + direction];
  if (row) session.select(row);
}

const SHORTCUTS: readonly Shortcut[] = [
  { keys: [" "], shown: "Space", help: "Play or pause", act: ({ transport }) => transport.toggle() },
  {
    keys: ["arrowleft", "arrowright"],
    shown: "← →",
    help: "One second back or on; ten with Shift",
    act: ({ transport, clock }, direction, { shiftKey }) =>
      transport.seek(transport.frame + direction * (shiftKey ? 10 : 1) * clock.sampleRate),
  },
  {
    keys: [",", "."],
    shown: ", .",
    help: "One frame back or on",
    act: ({ transport, clock }, direction) => transport.seek(transport.frame + direction * clock.step),
  },
  {
    keys: ["home", "end"],
    shown: "Home End",
    help: "Go to the start or the end",
    act: ({ transport }, direction) => transport.seek(direction * transport.frameCount),
  },
  { keys: ["l"], shown: "L", help: "Loop", act: ({ transport }) => transport.setLooping(!transport.looping) },
  {
    keys: ["i", "o"],
    shown: "I O",
    help: "Start or end the loop here",
    act: ({ transport }, direction) => transport.mark(direction < 0 ? "from" : "to"),
  },
  { keys: ["arrowup", "arrowdown"], shown: "↑ ↓", help: "Select the object before or after", act: moveSelection },
  {
    keys: ["s", "m"],
    shown: "S M",
    help: "Solo or mute the selection",
    act: (session, direction) =>
      session.selected?.id && session.toggle(direction < 0 ? "solo" : "mute", session.selected.id),
  },
  {
    keys: ["a", "d"],
    shown: "A D",
    help: "Turn the head left or right",
    act: (session, direction) => session.turnHead(session.headYaw - direction * HEAD_STEP_DEGREES),
  },
  { keys: ["w"], shown: "W", help: "Face the front", act: (session) => session.turnHead(0) },
];

/** Whether the key is one that the focused control needs for itself. */
function belongsToControl({ target, key }: KeyboardEvent, reachedByKeyboard: boolean): boolean {
  if (!(target instanceof Element)) return false;
  if (target.closest("dialog") || target.matches(".timecode input")) return true;
  // After a click on Solo or a choice of layout, Space must still play.
  if (key === " ") return reachedByKeyboard && target.matches("button, select");
  if (target.matches(".timeline input")) return false;
  return target.matches("input, select, .scroll") && /^(Arrow|Home$|End$|[.,]$)/.test(key);
}

export function listenToKeys(sessionOf: () => Session | undefined): void {
  let reachedByKeyboard = false;
  addEventListener("pointerdown", () => {
    reachedByKeyboard = false;
  });
  addEventListener("keydown", (event) => {
    reachedByKeyboard ||= event.key === "Tab";
    const [session, key] = [sessionOf(), event.key.toLowerCase()];
    const shortcut = SHORTCUTS.find(({ keys }) => keys.includes(key));
    if (!session || !shortcut || event.ctrlKey || event.metaKey || event.altKey) return;
    if (belongsToControl(event, reachedByKeyboard)) return;
    event.preventDefault();
    // Some browsers click a focused button when Space comes up, even so.
    if (key === " " && event.target instanceof HTMLButtonElement) event.target.blur();
    shortcut.act(session, shortcut.keys[0] === key ? -1 : 1, event);
  });
}

export function KeysDialog({ onClose }: { onClose(): void }) {
  return (
    <Dialog title="Keyboard" onClose={onClose}>
      <dl class="keys">
        {SHORTCUTS.map(({ shown, help }) => (
          <div key={shown}>
            <dt>
              {shown.split(" ").map((key) => (
                <kbd key={key}>{key}</kbd>
              ))}
            </dt>
            <dd>{help}</dd>
          </div>
        ))}
      </dl>
    </Dialog>
  );
}
