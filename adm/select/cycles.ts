import { PeriphonError } from "../../findings/finding.js";

/** Told from its lowest ID, so that a cycle reads the same wherever it was entered. */
export function cycleError(kind: "object" | "pack", members: readonly { id: string }[]): PeriphonError {
  const ids = members.map(({ id }) => id);
  const first = ids.indexOf([...ids].sort()[0] ?? "");
  const round = [...ids.slice(first), ...ids.slice(0, first + 1)];
  return new PeriphonError({
    ...(kind === "object" ? { code: "object-cycle" } : { code: "pack-cycle" }),
    element: round[0],
    message: `the ${kind} holds itself, in a cycle: ${round.join(" → ")}`,
    remedy: "Remove one of these references.",
  });
}
