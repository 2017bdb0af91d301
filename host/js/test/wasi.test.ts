import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Errno } from '../dist/wasi/errno.js';
import { Memory } from '../dist/wasi/memory.js';
import { type Options, System } from '../dist/wasi/system.js';

const [root, result, vector, data] = [3, 8, 64, 4096];
const [read, write] = [1n << 1n, 1n << 6n];
const [create, directory] = [1, 2];

/** Makes calls as a module would. */
function host(options: Options = { files: { 'd/a': 'A', 'd/b': 'B', 'd/c': 'C' } }) {
  const memory = new Memory(new WebAssembly.Memory({ initial: 4 }));
  const system = new System(options);
  const calls = system.imports(() => memory).wasi_snapshot_preview1 as Record<string, (...args: unknown[]) => Errno>;
  let free = 1024;
  function call(name: string, ...args: (number | bigint | string)[]): Errno | undefined {
    const placed = args.flatMap((arg) => {
      if (typeof arg !== 'string') return [arg];
      memory.bytes(free, arg.length).set(Buffer.from(arg));
      free += arg.length;
      return [free - arg.length, arg.length];
    });
    return calls[name]?.(...placed);
  }
  const tryOpen = (name: string, flags: number, rights: bigint, fdFlags = 0) =>
    call('path_open', root, 1, name, flags, rights, 0n, fdFlags, result);
  function open(...args: Parameters<typeof tryOpen>): number {
    assert.equal(tryOpen(...args), Errno.Success);
    return memory.u32(result);
  }
  function transfer(name: string, fd: number, size: number) {
    memory.setU32(vector, data);
    memory.setU32(vector + 4, size);
    return call(name, fd, vector, 1, result);
  }
  return { memory, system, call, tryOpen, open, transfer };
}

test('a descriptor does only what it was opened for, and says what that is', () => {
  const { memory, system, call, open, transfer } = host();
  assert.equal(transfer('fd_write', open('d/a', 0, read), 1), Errno.BadDescriptor);
  assert.equal(system.files.readText('d/a'), 'A');
  const appender = open('d/a', 0, write, 1);
  assert.equal(transfer('fd_read', appender, 1), Errno.BadDescriptor);
  call('fd_fdstat_get', appender, data);
  assert.deepEqual([memory.u32(data) >> 16, memory.u64(data + 8) & (read | write)], [1, write]);
});

test('an empty write does not lengthen a file', () => {
  const { system, call, open, transfer } = host();
  const fd = open('d/a', 0, write);
  assert.equal(call('fd_seek', fd, 1n << 60n, 0, result), Errno.Invalid);
  assert.equal(call('fd_seek', fd, 100n, 0, result), Errno.Success);
  assert.equal(transfer('fd_write', fd, 0), Errno.Success);
  assert.equal(system.files.readText('d/a'), 'A');
});

test('a bad path is refused, and changes nothing', () => {
  const { system, call, tryOpen } = host();
  assert.equal(tryOpen('', 0, read), Errno.NoEntry);
  assert.equal(tryOpen('/d/a', 0, read), Errno.NotCapable);
  assert.equal(tryOpen('d/../../d/a', 0, read), Errno.NotCapable);
  assert.equal(tryOpen('d/new', create | directory, read), Errno.Invalid);
  assert.equal(tryOpen('d', create, read), Errno.IsDirectory);
  assert.equal(call('path_unlink_file', root, 'd/a/'), Errno.NotDirectory);
  assert.equal(call('path_rename', root, 'd/a', root, 'none/a'), Errno.NoEntry);
  assert.deepEqual(system.files.list('d').sort(), ['a', 'b', 'c']);
});

test('a file can be renamed when the tree is full', () => {
  const { system, call } = host({ memoryLimit: 300, files: { a: 'A' } });
  assert.equal(call('path_rename', root, 'a', root, 'b'), Errno.Success);
  assert.equal(system.files.readText('b'), 'A');
});

test('deleting while listing skips no entry', () => {
  const { memory, call, open } = host();
  const fd = open('d', directory, 0n);
  let names = '';
  for (let cookie = 0n; call('fd_readdir', fd, data, 25, cookie, result) === 0 && memory.u32(result) > 0; ) {
    names += memory.text(data + 24, 1);
    cookie = memory.u64(data);
    call('path_unlink_file', fd, memory.text(data + 24, 1));
  }
  assert.equal(names, 'abc');
});

test('the other calls check their arguments', () => {
  const { memory, system, call } = host();
  assert.equal(call('fd_prestat_dir_name', 1, data, 8), Errno.BadDescriptor);
  assert.equal(call('fd_prestat_dir_name', root, data, 0), Errno.NameTooLong);
  assert.equal(call('clock_time_get', 9, 0n, result), Errno.Invalid);
  assert.equal(call('poll_oneoff', data, data, 0, result), Errno.Invalid);
  memory.setU64(data, 0, 0, 1, 5_000_000_000, 0, 1); // a moment long past
  call('poll_oneoff', data, data + 48, 1, result);
  assert.equal(system.wait, 0);
  assert.equal(call('random_get', data, 100_000), Errno.Success);
  assert.notEqual(memory.u64(data + 99_992), 0n);
});
