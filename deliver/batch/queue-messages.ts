// What a worker's two threads say to each other. One renders; the other talks to Redis.
import type { Problem } from "../../findings/finding.js";
import type { Outcome } from "./job.js";

export type FromQueue =
  | { readonly type: "ready" }
  | { readonly type: "job"; readonly data: unknown }
  | { readonly type: "lock-lost" }
  /** The worker goes on after `trouble`, and ends with `failed` or `closed`. */
  | { readonly type: "trouble" | "failed"; readonly problem: Problem }
  | { readonly type: "closed" };

/** A job whose lock was lost has no outcome. */
export type ToQueue = { readonly type: "outcome"; readonly outcome: Outcome | undefined } | { readonly type: "stop" };
