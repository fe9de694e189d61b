// Uploads a file with tus-js-client through a relay that dies inside the second chunk, then resumes on another node.
import { readFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { Upload } from 'tus-js-client';

const [first, second, key, path] = process.argv.slice(2);
const file = readFileSync(path);
let budget = 1_500_000;

const relay = createServer(client => {
  const server = connect(Number(new URL(first).port), '127.0.0.1');
  server.on('error', () => client.destroy()).pipe(client);
  client
    .on('error', () => server.destroy())
    .on('data', data => {
      server.write(data.subarray(0, Math.max(0, budget)));
      if ((budget -= data.length) <= 0) {
        server.end();
        client.destroy();
      }
    });
});
await new Promise(listening => relay.listen(0, '127.0.0.1', listening));

const send = options =>
  new Promise(ended => {
    const upload = new Upload(file, {
      chunkSize: 1 << 20,
      headers: { Authorization: `Bearer ${key}` },
      metadata: { filename: '../../etc/passwd' },
      onError: error => ended({ url: upload.url, error }),
      onSuccess: () => ended({ url: upload.url }),
      ...options,
    });
    upload.start();
  });

const cut = await send({
  endpoint: `http://127.0.0.1:${relay.address().port}/api/components/avatar:me/uploads`,
  retryDelays: null,
});
let resumedAt;
const done = await send({
  uploadUrl: second + new URL(cut.url).pathname,
  onAfterResponse: (request, response) => {
    resumedAt = request.getMethod() === 'HEAD' ? Number(response.getHeader('Upload-Offset')) : resumedAt;
  },
});
if (!cut.error || done.error) {
  throw done.error ?? new Error('The first attempt was not cut off.');
}

console.log(JSON.stringify({ url: done.url, resumedAt }));
process.exit(0);
