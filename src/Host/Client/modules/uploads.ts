// A tus client. It uses XMLHttpRequest, since fetch tells nothing of a body's progress.
import type { Core } from '../modules';
import type { Problem, Uploads } from '../tandem';

const chunkBytes = 1 << 20;

export default (core: Core): Uploads => {
  async function send(
    method: string,
    url: string,
    headers: Record<string, string>,
    body?: Blob,
    onSent?: (bytes: number) => void,
  ): Promise<XMLHttpRequest> {
    const [xhr, all] = [
      new XMLHttpRequest(),
      { ...(await core.credentials().catch(() => ({}))), 'Tus-Resumable': '1.0.0', ...headers },
    ];
    xhr.open(method, url);
    xhr.withCredentials = true;
    Object.entries<string>(all).forEach(([name, value]) => xhr.setRequestHeader(name, value));
    xhr.upload.onprogress = event => onSent?.(event.loaded);
    await new Promise(ended => {
      xhr.onloadend = ended;
      xhr.send(body);
    });
    if (xhr.status < 200 || xhr.status >= 300) {
      const problem = core.problemOf(xhr.status, xhr.responseText, null);
      throw Object.assign(
        new Error(problem.message),
        problem,
        xhr.status === 415 && !problem.detail && { message: 'The file was rejected.' },
      );
    }

    return xhr;
  }

  return {
    async upload(component, file, onProgress) {
      const name = btoa(String.fromCharCode(...new TextEncoder().encode(file.name)));
      const endpoint = `${core.settings.base}${core.pathOf(component)}/uploads`;
      for (let url = '', offset = 0, isKnown = false, failures = 0; ;) {
        try {
          const xhr: XMLHttpRequest = !url
            ? await send('POST', endpoint, {
                'Upload-Length': String(file.size),
                'Upload-Metadata': `filename ${name}`,
              })
            : !isKnown || offset === file.size
              ? await send('HEAD', url, {})
              : await send(
                  'PATCH',
                  url,
                  { 'Upload-Offset': String(offset), 'Content-Type': 'application/offset+octet-stream' },
                  file.slice(offset, offset + chunkBytes),
                  sent => onProgress?.(offset + sent, file.size),
                );
          const [reached, status] = [
            Number(xhr.getResponseHeader('Upload-Offset')),
            xhr.getResponseHeader('Upload-Status'),
          ];
          url ||= new URL(xhr.getResponseHeader('Location') ?? '', endpoint).href;
          [failures, offset, isKnown] = [reached > offset ? 0 : failures, reached, true];
          if (status === 'clean') {
            onProgress?.(file.size, file.size);
            return url;
          }

          await new Promise(resolve => setTimeout(resolve, status === 'quarantined' ? 500 : 0));
        } catch (failure) {
          const { status, code } = failure as Problem;
          if (
            (navigator.onLine && ++failures > 8) ||
            (status >= 400 && status < 500 && status !== 409 && code !== 'SEC001')
          ) {
            throw failure;
          }

          isKnown = false;
          await new Promise(resolve => setTimeout(resolve, 500 * (1 + failures)));
          await core.credentials(code === 'SEC001').catch(() => undefined);
        }
      }
    },
  };
};
