// Runs a module on Node's WASI, changed to behave as another host does: node hosts.mjs HOST MODULE FOLDER
import { readFileSync } from 'node:fs';
import { WASI } from 'node:wasi';

// Each calls its standard streams character devices, with these rights.
const hosts = {
  deno: { input: 0x2n, output: 0x40n, omitsCutEntry: true },
  bun: { input: 0x8200093n, output: 0x82000d1n, omitsCutEntry: true },
  wasmer: { input: 0x820009bn, output: 0x82000d9n },
  'wasmtime at a terminal': { input: 0x2n, output: 0x40n, inherits: true },
  'node at a terminal': { input: 0x820004an, output: 0x820004an },
};

const [name, module, folder] = process.argv.slice(2);
const host = hosts[name];
const wasi = new WASI({ version: 'preview1', preopens: { '.': folder }, returnOnExit: true });
const calls = wasi.wasiImport;
const memory = () => new DataView(instance.exports.memory.buffer);

function fd_fdstat_get(fd, result) {
  if (fd > 2) return calls.fd_fdstat_get(fd, result);
  const rights = fd === 0 ? host.input : host.output;
  for (const [i, field] of [2n, rights, host.inherits ? rights : 0n].entries()) {
    memory().setBigUint64(result + 8 * i, field, true);
  }
  return 0;
}

function fd_readdir(fd, into, size, cookie, result) {
  const errno = calls.fd_readdir(fd, into, size, cookie, result);
  const used = memory().getUint32(result, true);
  const endOf = (entry) => entry + 24 + memory().getUint32(into + entry + 16, true);
  let whole = 0;
  while (whole + 24 <= used && endOf(whole) <= used) whole = endOf(whole);
  if (host.omitsCutEntry) memory().setUint32(result, whole, true);
  return errno;
}

const imports = { wasi_snapshot_preview1: { ...calls, fd_fdstat_get, fd_readdir } };
const { instance } = await WebAssembly.instantiate(readFileSync(module), imports);
process.exitCode = wasi.start(instance);
