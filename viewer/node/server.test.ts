import { once } from "node:events";
import { mkdirSync } from "node:fs";
import { request } from "node:http";
import { afterAll, expect, test } from "vitest";
import { scratch } from "../../testkit/render.js";
import { servedMaster } from "./served-master.js";
import { serve } from "./server.js";

const { path, write } = scratch({ "master.wav": "0123456789", "secret.txt": "secret", "adm.xml": "<adm/>" });
mkdirSync(path("page"));
write("page/index.html", "the page");
write("page/master.json", "null");

const server = await serve(path("page"), await servedMaster(path("master.wav"), { adm: path("adm.xml") }));
const { port, pathname, hostname } = new URL(server.url);
afterAll(() => server.close());

/** The path goes out as it is given, which `fetch` would not allow. */
async function ask(target, headers = {}, method = "GET", at = port) {
  const [response] = await once(request({ host: hostname, port: at, path: target, headers, method }).end(), "response");
  return { status: response.statusCode, body: (await response.toArray()).join(""), headers: response.headers };
}

test("the address is on loopback, and its token is new each time", async () => {
  const other = await serve(path("page"), undefined);
  const address = new URL(other.url);
  expect(server.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/[0-9a-f]{32}\/$/);
  expect(address.pathname).not.toBe(pathname);
  expect((await ask(`${address.pathname}master.json`, {}, "GET", address.port)).body).toBe("null");
  expect((await ask(`${address.pathname}master`, {}, "GET", address.port)).status).toBe(404);
  await other.close();
});

test("it serves the page, the master and its metadata", async () => {
  expect(await ask(pathname, { host: `localhost:${port}` })).toMatchObject({ status: 200, body: "the page" });
  const { audio, adm } = JSON.parse((await ask(`${pathname}master.json`)).body);
  expect(await ask(pathname + audio.url)).toMatchObject({ status: 200, body: "0123456789" });
  expect((await ask(pathname + adm.bytes.url)).body).toBe("<adm/>");
  expect(await ask(pathname + audio.url, {}, "HEAD")).toMatchObject({ body: "", headers: { "content-length": "10" } });
});

test.each([
  ["bytes=2-4", "234", "bytes 2-4/10"],
  ["bytes=7-", "789", "bytes 7-9/10"],
  ["bytes=-2", "89", "bytes 8-9/10"],
  ["bytes=8-99", "89", "bytes 8-9/10"],
])("the range %s", async (range, body, given) => {
  const expected = { status: 206, body, headers: { "content-range": given } };
  expect(await ask(`${pathname}master`, { range })).toMatchObject(expected);
});

test.each(["bytes=10-", "bytes=5-2", "bytes=-", "bytes=-0", "bytes=0-1,3-4", "all"])("%s is refused", async (range) => {
  expect((await ask(`${pathname}master`, { range })).status).toBe(416);
});

test("another host, a wrong token, another file and another method are refused", async () => {
  for (const host of [
    "example.invalid",
    `example.invalid:${port}`,
    `localhost.example.invalid:${port}`,
    "localhost:1",
  ]) {
    expect((await ask(`${pathname}master`, { host })).status).toBe(403);
  }
  const outside = [
    "../secret.txt",
    "..%2fsecret.txt",
    "secret.txt",
    "master.wav",
    path("secret.txt"),
    "%",
    "__proto__",
  ];
  for (const target of ["/", "/master", `/${"0".repeat(32)}/master`, ...outside.map((name) => pathname + name)]) {
    expect((await ask(target)).status, target).toBe(404);
  }
  expect((await ask(`${pathname}master`, {}, "PUT")).status).toBe(405);
});

test("a port in use and a missing master are named", async () => {
  await expect(serve(path("page"), undefined, Number(port))).rejects.toMatchObject({ code: "listen-failed" });
  await expect(servedMaster(path("missing.wav"), {})).rejects.toMatchObject({ code: "read-failed" });
});

test("a master that has been exported again is no longer served", async () => {
  write("master.wav", "another export");
  expect((await ask(`${pathname}master`, { range: "bytes=0-1" })).status).toBe(409);
});
