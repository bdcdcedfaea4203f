// BullMQ and its Redis client, which are installed only where there is a farm.
import { isIP } from "node:net";
import type { Redis } from "ioredis";
import { invalidOption, PeriphonError } from "../../findings/finding.js";

export const QUEUE_NAME = "periphon";
/** How long the server may stay silent. */
const PATIENCE_MS = 10_000;

export interface Connection {
  readonly bullmq: typeof import("bullmq");
  readonly client: Redis;
  /** Without the user and password. */
  readonly address: string;
  /** The error to show for a failure of the server or of the way to it. */
  describe(cause: unknown): PeriphonError;
  /** The client waits for ever for a server that has gone, so this sets a limit. */
  ask<Answer>(request: Promise<Answer>): Promise<Answer>;
}

async function loadPackages() {
  try {
    return await Promise.all([import("bullmq"), import("ioredis")]);
  } catch (cause) {
    const message = "a queue needs the packages bullmq and ioredis, and they cannot both be loaded";
    const remedy = "Install them beside periphon: npm install bullmq@6 ioredis@5.";
    throw new PeriphonError({ code: "queue-not-installed", message, remedy }, { cause });
  }
}

/** The text may hold a password, so no message repeats it. */
export function parseAddress(text: string) {
  try {
    const { protocol, hostname, host, port, pathname, username, password, search, hash } = new URL(text);
    if (/^rediss?:$/.test(protocol) && hostname && /^\/?\d*$/.test(pathname) && !search && !hash) {
      const name = hostname.replace(/^\[|\]$/g, "");
      const options = {
        host: name,
        port: Number(port || 6379),
        db: Number(pathname.slice(1)),
        username: decodeURIComponent(username),
        password: decodeURIComponent(password),
        // Hosted servers route by the name, which Node sends only if asked. An IP address may not be sent as one.
        tls: protocol === "rediss:" ? (isIP(name) ? {} : { servername: name }) : undefined,
      };
      return { address: `${protocol}//${host}${pathname}`, options };
    }
  } catch {
    // The parser's own error quotes the text.
  }
  throw invalidOption(
    "the queue's address is not of the form redis://[user:password@]host[:port][/database]",
    "Percent-encode any punctuation in the password.",
  );
}

export async function connect(url: string): Promise<Connection> {
  const { address, options } = parseAddress(url);
  const [bullmq, { Redis }] = await loadPackages();
  const describe = (cause: unknown) => {
    const text = cause instanceof Error ? cause.message || ("code" in cause ? cause.code : cause.name) : cause;
    const reason = options.password ? String(text).replaceAll(options.password, "***") : String(text);
    // The cause is left off: it can hold the command that carried the password, which --debug would print.
    return new PeriphonError({
      code: "queue-unreachable",
      element: address,
      message: `cannot use the Redis server: ${reason.replace(/\.$/, "")}`,
      remedy: "Check that it runs, and the address and password.",
    });
  };
  const ask = <Answer>(request: Promise<Answer>) =>
    new Promise<Answer>((answer, fail) => {
      const timer = setTimeout(() => fail(describe(`no answer in ${PATIENCE_MS / 1000} s`)), PATIENCE_MS);
      request.then(answer, (cause) => fail(describe(cause))).finally(() => clearTimeout(timer));
    });
  const client = new Redis({ ...options, maxRetriesPerRequest: null });
  try {
    await ask(new Promise((ready, fail) => client.once("ready", ready).on("error", fail)));
  } catch (error) {
    client.disconnect();
    throw error;
  }
  return { bullmq, client, address, describe, ask };
}
