// Form fields: their values, what the user has typed and the server does not have yet, and their errors.
import { asText, getIn, parse, setIn } from './json';
import type { FieldErrors, Json, Values } from './tandem';

export type Field = HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement;

/** When each field was last edited, for as long as the server lacks its value. No render touches such a field. */
export const edits = new WeakMap<Element, number>();

export const isField = (node: unknown): node is Field =>
  node instanceof Element && node.matches('input,select,textarea');

export const nameOf = (field: Field): string => field.dataset.model ?? field.name.replace(/\[(\w+)\]/g, '.$1');

/** Undefined for a field that gives nothing. */
export function valueOf(field: Field): Json | undefined {
  if (field instanceof HTMLSelectElement && field.multiple) {
    return Array.from(field.selectedOptions, option => option.value);
  }

  const { type, value, checked } = field as HTMLInputElement;
  if (type === 'checkbox' && !nameOf(field).endsWith('[]')) {
    return checked;
  }

  const isUnchecked = (type === 'radio' || type === 'checkbox') && !checked;
  if (isUnchecked || ['file', 'submit', 'button', 'reset'].includes(type)) {
    return undefined;
  }

  return type === 'number' || type === 'range' ? numberIn(value) : value;
}

function numberIn(text: string): Json {
  if (text === '') {
    return null;
  }

  // An integer may be too large for a number.
  return /^-?[1-9]\d*$/.test(text) ? parse(text) : Number(text);
}

/** The fields' values as one object. Fields whose name ends in `[]` make a list. */
export function valuesOf(fields: Field[]): Values {
  let values: Json = {};
  for (const field of fields) {
    if (!field.name || field.disabled || field.name === '__RequestVerificationToken') {
      continue;
    }

    const name = nameOf(field);
    const value = valueOf(field);
    if (name.endsWith('[]')) {
      const listName = name.slice(0, -'[]'.length);
      const items = (getIn(values, listName) as Json[] | undefined) ?? [];
      values = setIn(values, listName, value === undefined ? [...items] : [...items, value]);
    } else if (value != null) {
      values = setIn(values, name, value);
    }
  }

  return values as Values;
}

export function fill(field: Field, value: Json | undefined): void {
  if (field instanceof HTMLSelectElement && field.multiple) {
    const selected = Array.isArray(value) ? value.map(asText) : [];
    for (const option of field.options) {
      option.selected = selected.includes(option.value);
    }
  } else if (field instanceof HTMLInputElement && (field.type === 'checkbox' || field.type === 'radio')) {
    field.checked = field.type === 'checkbox' ? value === true : field.value === asText(value);
  } else if (field.value !== asText(value)) {
    field.value = asText(value);
  }
}

/** Puts each message in its `data-error-for` element, or else in a new one after its field. */
export function showErrors(fields: Field[], places: HTMLElement[], errors: FieldErrors): void {
  for (const place of places) {
    if ('added' in place.dataset) {
      place.remove();
    } else {
      place.textContent = errors[place.dataset.errorFor ?? '']?.join(' ') ?? '';
    }
  }

  const namesWithPlace = new Set(places.filter(place => place.isConnected).map(place => place.dataset.errorFor));
  for (const field of fields) {
    const name = nameOf(field);
    const messages = Object.hasOwn(errors, name) ? errors[name] : undefined;
    field.ariaInvalid = messages ? 'true' : null;
    if (messages && !namesWithPlace.has(name)) {
      const place = Object.assign(document.createElement('small'), { textContent: messages.join(' '), role: 'alert' });
      Object.assign(place.dataset, { errorFor: name, added: '' });
      field.after(place);
      namesWithPlace.add(name);
    }
  }
}
