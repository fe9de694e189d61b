// A tus client. It uses XMLHttpRequest, since fetch tells nothing of a body's progress.
import type { Core } from '../modules';
import type { Problem, Uploads } from '../tandem';

const chunkBytes = 1 << 20;
const maxFailuresWithoutProgress = 8;
const scanPollMs = 500;
const staleTokenCode = 'SEC001';

const sleep = (ms: number): Promise<void> => new Promise(resolve => setTimeout(resolve, ms));

/** One file on its way to the server. After a failure it resumes from what the server has. */
class Upload {
  private url = '';
  private offset = 0;
  /** False after a failure, when the server may have more or less than `offset`. */
  private isOffsetConfirmed = false;
  private failures = 0;

  constructor(
    private readonly core: Core,
    private readonly endpoint: string,
    private readonly file: File,
    private readonly onProgress?: (sent: number, total: number) => void,
  ) {}

  /** Resolves to the upload's URL once the server has all of the file and has found it clean. */
  async run(): Promise<string> {
    while (true) {
      try {
        const status = this.readReply(await this.sendNextRequest());
        if (status === 'clean') {
          this.onProgress?.(this.file.size, this.file.size);
          return this.url;
        }

        await sleep(status === 'quarantined' ? scanPollMs : 0);
      } catch (failure) {
        await this.recoverFrom(failure);
      }
    }
  }

  private sendNextRequest(): Promise<XMLHttpRequest> {
    const { file, offset } = this;
    if (!this.url) {
      const encodedName = btoa(String.fromCharCode(...new TextEncoder().encode(file.name)));
      const headers = { 'Upload-Length': String(file.size), 'Upload-Metadata': `filename ${encodedName}` };
      return this.send('POST', this.endpoint, headers);
    }

    if (!this.isOffsetConfirmed || offset === file.size) {
      return this.send('HEAD', this.url, {});
    }

    const headers = { 'Upload-Offset': String(offset), 'Content-Type': 'application/offset+octet-stream' };
    return this.send('PATCH', this.url, headers, file.slice(offset, offset + chunkBytes));
  }

  /** Returns the upload's status. */
  private readReply(xhr: XMLHttpRequest): string | null {
    const serverOffset = Number(xhr.getResponseHeader('Upload-Offset'));
    if (serverOffset > this.offset) {
      this.failures = 0;
    }

    this.url ||= new URL(xhr.getResponseHeader('Location') ?? '', this.endpoint).href;
    this.offset = serverOffset;
    this.isOffsetConfirmed = true;
    return xhr.getResponseHeader('Upload-Status');
  }

  private async recoverFrom(failure: unknown): Promise<void> {
    if (navigator.onLine) {
      this.failures++;
    }

    // A 409 says that the offset was wrong, which the next HEAD mends.
    const { status, code } = failure as Problem;
    const isRefused = status >= 400 && status < 500 && status !== 409 && code !== staleTokenCode;
    if (isRefused || this.failures > maxFailuresWithoutProgress) {
      throw failure;
    }

    this.isOffsetConfirmed = false;
    await sleep(500 * (1 + this.failures));
    await this.core.credentials(code === staleTokenCode).catch(() => undefined);
  }

  private async send(
    method: string,
    url: string,
    headers: Record<string, string>,
    chunk?: Blob,
  ): Promise<XMLHttpRequest> {
    const credentials = await this.core.credentials().catch(() => ({}));
    const xhr = new XMLHttpRequest();
    xhr.open(method, url);
    xhr.withCredentials = true;
    for (const [name, value] of Object.entries<string>({ ...credentials, 'Tus-Resumable': '1.0.0', ...headers })) {
      xhr.setRequestHeader(name, value);
    }

    if (chunk) {
      xhr.upload.onprogress = event => this.onProgress?.(this.offset + event.loaded, this.file.size);
    }

    await new Promise(ended => {
      xhr.onloadend = ended;
      xhr.send(chunk);
    });
    if (xhr.status < 200 || xhr.status >= 300) {
      throw this.errorOf(xhr);
    }

    return xhr;
  }

  private errorOf(xhr: XMLHttpRequest): Error {
    const problem = this.core.problemOf(xhr.status, xhr.responseText, null);
    const error = Object.assign(new Error(problem.message), problem);

    // The reply to a HEAD has no body that could say why.
    if (xhr.status === 415 && !problem.detail) {
      error.message = 'The file was rejected.';
    }

    return error;
  }
}

export default (core: Core): Uploads => ({
  async upload(component, file, onProgress) {
    const endpoint = `${core.settings.base}${core.pathOf(component)}/uploads`;
    return new Upload(core, endpoint, file, onProgress).run();
  },
});
