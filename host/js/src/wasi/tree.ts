import { Errno, SystemError } from './errno.js';

/** A machine's files, which live in memory. Paths start from the root, with or without a slash. */
export interface Files {
  /** Returns a copy of a file's bytes. Throws if there is no such file. */
  read(path: string): Uint8Array;
  /** Returns a file's UTF-8 text. Throws if there is no such file. */
  readText(path: string): string;
  /** Makes or replaces a file, and makes the folders that it needs. */
  write(path: string, contents: string | Uint8Array): void;
  /** Deletes a file or an empty folder. */
  remove(path: string): void;
  /** Returns the names in a folder. */
  list(path?: string): string[];
}

let inodesMade = 0;

class Inode {
  readonly inode = ++inodesMade;
  modified = Date.now();
}

export class Folder extends Inode {
  readonly entries = new Map<string, File | Folder>();
}

export class File extends Inode {
  /** The contents, and then zeros. */
  buffer = new Uint8Array(0);
  size = 0;
  /** Its names and open descriptors. The last to go frees its space. */
  holders = 1;

  get contents(): Uint8Array {
    return this.buffer.subarray(0, this.size);
  }
}

/** What an entry costs beside its name and contents, so that empty files fill the tree too. */
const entryOverhead = 256;

function stepsOf(path: string): string[] {
  const steps: string[] = [];
  for (const step of path.split('/')) {
    if (step === '..') steps.pop();
    else if (step !== '' && step !== '.') steps.push(step);
  }
  return steps;
}

/** A file system with a bounded size. Its methods throw SystemError. */
export class Tree implements Files {
  readonly root = new Folder();
  #room: number;

  constructor(capacity: number) {
    this.#room = capacity;
  }

  read(path: string): Uint8Array {
    return this.file(path).contents.slice();
  }

  readText(path: string): string {
    return new TextDecoder().decode(this.file(path).contents);
  }

  write(path: string, contents: string | Uint8Array): void {
    const steps = stepsOf(path);
    for (let n = 1; n < steps.length; n++) {
      const folder = steps.slice(0, n).join('/');
      if (!this.find(folder)) this.add(folder, new Folder());
    }
    const bytes = typeof contents === 'string' ? new TextEncoder().encode(contents) : contents;
    const file = this.find(path) ? this.file(path) : this.add(path, new File());
    this.resize(file, bytes.length);
    file.buffer.set(bytes);
  }

  remove(path: string): void {
    const node = this.node(path);
    if (node instanceof Folder && node.entries.size > 0) throw new SystemError(Errno.NotEmpty, path);
    this.#detach(path);
    this.release(node);
  }

  list(path = '/'): string[] {
    return [...this.folder(path).entries.keys()];
  }

  find(path: string): File | Folder | undefined {
    let node: File | Folder | undefined = this.root;
    for (const step of stepsOf(path)) {
      if (node instanceof File) throw new SystemError(Errno.NotDirectory, path);
      node = node?.entries.get(step);
    }
    return node;
  }

  node(path: string): File | Folder {
    const node = this.find(path);
    if (!node) throw new SystemError(Errno.NoEntry, path);
    return node;
  }

  file(path: string): File {
    const node = this.node(path);
    if (node instanceof Folder) throw new SystemError(Errno.IsDirectory, path);
    return node;
  }

  folder(path: string): Folder {
    const node = this.node(path);
    if (node instanceof File) throw new SystemError(Errno.NotDirectory, path);
    return node;
  }

  add<Node extends File | Folder>(path: string, node: Node): Node {
    if (this.find(path)) throw new SystemError(Errno.Exists, path);
    const [parent, name] = this.#place(path);
    this.#spend(entryOverhead + name.length);
    parent.entries.set(name, node);
    parent.modified = Date.now();
    return node;
  }

  rename(from: string, to: string): void {
    const node = this.node(from);
    const replaced = this.find(to);
    if (replaced === node) return;
    if (`${stepsOf(to).join('/')}/`.startsWith(`${stepsOf(from).join('/')}/`) || node === this.root) {
      throw new SystemError(Errno.Invalid, to);
    }
    if (replaced) {
      if (node instanceof File) this.file(to);
      else this.folder(to);
      this.remove(to);
    }
    // The old name goes first, so that a full tree has room for the new one.
    this.#detach(from);
    try {
      this.add(to, node);
    } catch (error) {
      this.add(from, node);
      throw error;
    }
  }

  resize(file: File, size: number): void {
    this.#spend(size - file.size);
    if (size > file.buffer.length || size < file.size) {
      const buffer = new Uint8Array(size > file.size ? Math.max(size, 2 * file.size) : size);
      buffer.set(file.contents.subarray(0, size));
      file.buffer = buffer;
    }
    file.size = size;
    file.modified = Date.now();
  }

  release(node: File | Folder): void {
    if (node instanceof File && --node.holders === 0) this.resize(node, 0);
  }

  /** Adds a copy of everything in another tree. */
  copy(source: Tree): void {
    const folders = [''];
    for (const folder of folders) {
      for (const [name, node] of source.folder(folder).entries) {
        const path = `${folder}/${name}`;
        if (node instanceof File) {
          this.write(path, node.contents);
        } else {
          this.add(path, new Folder());
          folders.push(path);
        }
      }
    }
  }

  #place(path: string): [parent: Folder, name: string] {
    const steps = stepsOf(path);
    const name = steps.pop();
    if (name === undefined) throw new SystemError(Errno.Invalid, path);
    return [this.folder(steps.join('/')), name];
  }

  #detach(path: string): void {
    const [parent, name] = this.#place(path);
    parent.entries.delete(name);
    parent.modified = Date.now();
    this.#spend(-entryOverhead - name.length);
  }

  #spend(bytes: number): void {
    if (bytes > this.#room) throw new SystemError(Errno.NoSpace);
    this.#room -= bytes;
  }
}
