// What FarFetch asks of the platform for each call, with no library: a signal, and a body that is
// read in chunks so that it could be limited.

const decoder = new TextDecoder();

/** @type {import('../types.js').Post} */
export async function post(url, data) {
  const response = await fetch(url, {
    method: 'POST',
    headers: { 'Content-Type': 'application/json' },
    body: JSON.stringify(data),
    signal: new AbortController().signal,
  });
  if (!response.ok || !response.body) throw new Error(`Status ${response.status}`);
  const reader = response.body.getReader();
  const chunks = [];
  for (let read = await reader.read(); !read.done; read = await reader.read()) {
    chunks.push(read.value);
  }
  const bytes = chunks.length === 1 ? chunks[0] : await new Blob(chunks).bytes();
  return JSON.parse(decoder.decode(bytes));
}
