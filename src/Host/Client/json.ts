import type { Json, Values } from './tandem';

// Stands before the digits of a bigint while it passes through the built-in functions as a string.
const mark = `~${Math.random().toString(36).slice(2)}~`;

export function parse(text: string): Json {
  const marked = /\d{16}/.test(text)
    ? text.replace(/"(?:[^"\\]|\\.)*"|-?\d[\d.eE+-]*/g, token =>
        /^-?\d+$/.test(token) && !Number.isSafeInteger(Number(token)) ? `"${mark}${token}"` : token,
      )
    : text;
  return JSON.parse(
    marked,
    marked === text
      ? undefined
      : (_, value: unknown) =>
          typeof value === 'string' && value.startsWith(mark) ? BigInt(value.slice(mark.length)) : value,
  ) as Json;
}

export function stringify(value: unknown): string {
  return JSON.stringify(value ?? null, (_, member: unknown) =>
    typeof member === 'bigint' ? mark + String(member) : member,
  ).replace(new RegExp(`"${mark}(-?\\d+)"`, 'g'), '$1');
}

export const same = (a: unknown, b: unknown): boolean =>
  a === b || (typeof a === 'object' && typeof b === 'object' && stringify(a) === stringify(b));

export function getIn(value: Json | undefined, path = ''): Json | undefined {
  return path
    .split('.')
    .filter(Boolean)
    .reduce(
      (parent, name) =>
        parent && typeof parent === 'object' && Object.hasOwn(parent, name) ? (parent as Values)[name] : undefined,
      value,
    );
}

/** A copy with the value at the path. */
export function setIn(parent: Json | undefined, path: string, value: Json): Json {
  if (path === '') {
    return value;
  }

  const [name = '', ...rest] = path.split('.');
  const child = setIn(getIn(parent, name), rest.join('.'), value);
  const container = parent ?? (/^\d{1,4}$/.test(name) ? [] : {});
  return Array.isArray(container) && /^\d+$/.test(name)
    ? Object.assign([...container], { [name]: child })
    : { ...(typeof container === 'object' ? container : {}), [name]: child };
}

export const asText = (value: Json | undefined): string =>
  value == null ? '' : typeof value === 'object' ? stringify(value) : String(value);

export const matches = (pattern: string, name: string): boolean =>
  new RegExp(`^${pattern.replace(/[^\w*]/g, '\\$&').replaceAll('*', '.*')}$`, 's').test(name);
