// The large files of the site, each fetched when it is first wanted.

/** Remembers a promise, unless it fails, so that a download can be tried again. */
export function lazily<Result>(start: () => Promise<Result>): () => Promise<Result> {
  let promise: Promise<Result> | undefined;
  return () => {
    promise ??= start().catch((error) => {
      promise = undefined;
      throw error;
    });
    return promise;
  };
}

export async function transform(
  bytes: BufferSource,
  stream: CompressionStream | DecompressionStream,
  limit = Infinity,
) {
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  const reader = new Blob([bytes]).stream().pipeThrough(stream).getReader();
  let size = 0;
  for (let read = await reader.read(); !read.done; read = await reader.read()) {
    size += read.value.length;
    if (size > limit) throw new Error('it is too large');
    chunks.push(read.value);
  }
  return new Uint8Array(await new Blob(chunks).arrayBuffer());
}

export async function fetchUnpacked(name: string): Promise<Uint8Array<ArrayBuffer>> {
  const response = await fetch(new URL(name, import.meta.url)).catch(() => undefined);
  if (!response?.ok)
    throw new Error(`could not fetch ${name}: ${response ? `status ${response.status}` : 'no connection'}`);
  const bytes = new Uint8Array(await response.arrayBuffer());
  // Some servers declare a .gz file as an encoding, and then the browser has unpacked it.
  const isPacked = bytes[0] === 0x1f && bytes[1] === 0x8b;
  return isPacked ? transform(bytes, new DecompressionStream('gzip')) : bytes;
}

export const runtime = lazily(async () =>
  WebAssembly.compile(await fetchUnpacked('runtime.wasm.gz')).catch((cause) => {
    throw new Error(`This browser cannot run plwasm, which needs WebAssembly tail calls (${cause}).`);
  }),
);

export const toolchain = lazily(async () => {
  const [compiler, runtime] = await Promise.all([
    fetchUnpacked('compiler.wasm.gz'),
    fetchUnpacked('runtime-named.wasm.gz'),
  ]);
  return { compiler: await WebAssembly.compile(compiler), runtime };
});

export const startWorker = (name: 'engine' | 'workshop') =>
  new Worker(new URL('worker.js', import.meta.url), { type: 'module', name });

const libraries = new Map<string, () => Promise<string>>();

/** Gives the source of a library. The page's runtime holds almost none. */
export function library(name: string): Promise<string> {
  const file = `library.${name.replaceAll('/', '.')}.pl.gz`;
  const text = libraries.get(name) ?? lazily(async () => new TextDecoder().decode(await fetchUnpacked(file)));
  libraries.set(name, text);
  return text();
}
