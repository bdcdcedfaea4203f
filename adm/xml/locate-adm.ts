// Which audioFormatExtended is the document's own, when a vendor's subtree may hold another.
import { isStandardNamespace, type Tag, TagReader } from "./tag-reader.js";

const STANDARD_PLACES = new Set(["ebuCoreMain", "ituADM", "frame", "coreMetadata", "format", "audioFormatExtended"]);

/** How many steps of a path from the root no standard provides for. The root itself may be anything. */
export function strangeSteps(path: readonly Tag[]): number {
  const home = path[0]?.namespace;
  const isStandard = ({ local, namespace }: Tag) =>
    STANDARD_PLACES.has(local) && (namespace === home || isStandardNamespace(namespace));
  return path.slice(1).filter((tag) => !isStandard(tag)).length;
}

/** An empty element yields to one with content in as good a place, but never to one in a stranger place. */
const EMPTY_PENALTY = 0.5;

/** How many elements named audioFormatExtended come before the one in the least strange place. */
export async function locateAdm(texts: AsyncIterable<string>): Promise<number> {
  const best = { ordinal: 0, steps: Infinity };
  let seen = 0;
  let justOpened: typeof best | undefined;
  const weigh = (penalty: number) => {
    if (justOpened && justOpened.steps + penalty < best.steps)
      Object.assign(best, { ordinal: justOpened.ordinal, steps: justOpened.steps + penalty });
    justOpened = undefined;
  };
  const reader = new TagReader({
    open({ local }) {
      weigh(0);
      if (local === "audioFormatExtended") justOpened = { ordinal: seen++, steps: strangeSteps(reader.path) };
    },
    close: () => weigh(EMPTY_PENALTY),
    text() {},
  });
  for await (const text of texts) {
    reader.write(text);
    if (best.steps === 0 || reader.epilogue !== undefined) break;
  }
  return best.ordinal;
}
