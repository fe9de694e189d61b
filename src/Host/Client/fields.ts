// Form fields: their values, what the user has typed and the server does not have yet, and their errors.
import { asText, getIn, parse, setIn } from './json';
import type { FieldErrors, Json, Values } from './tandem';

export type Field = HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement;

/** When each field was last edited, from its first edit until the server has its value. No render touches such a field. */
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

  return ['file', 'submit', 'button', 'reset'].includes(type) || ((type === 'radio' || type === 'checkbox') && !checked)
    ? undefined
    : type !== 'number' && type !== 'range'
      ? value
      : value === ''
        ? null
        : /^-?[1-9]\d*$/.test(value)
          ? parse(value)
          : Number(value);
}

export function valuesOf(fields: Field[]): Values {
  return fields
    .filter(field => field.name && !field.disabled && field.name !== '__RequestVerificationToken')
    .reduce<Json>((values, field) => {
      const [name, value] = [nameOf(field), valueOf(field)];
      const list = name.slice(0, -2);
      return name.endsWith('[]')
        ? setIn(values, list, [
            ...((getIn(values, list) as Json[] | undefined) ?? []),
            ...(value === undefined ? [] : [value]),
          ])
        : value == null
          ? values
          : setIn(values, name, value);
    }, {}) as Values;
}

export function fill(field: Field, value: Json | undefined): void {
  if (field instanceof HTMLSelectElement && field.multiple) {
    Array.from(field.options).forEach(
      option => (option.selected = Array.isArray(value) && value.map(asText).includes(option.value)),
    );
  } else if (field instanceof HTMLInputElement && (field.type === 'checkbox' || field.type === 'radio')) {
    field.checked = field.type === 'checkbox' ? value === true : field.value === asText(value);
  } else if (field.value !== asText(value)) {
    field.value = asText(value);
  }
}

/** Puts each message in its `data-error-for` element, or else in a new one after its field. */
export function showErrors(fields: Field[], places: HTMLElement[], errors: FieldErrors): void {
  places.forEach(place =>
    'added' in place.dataset
      ? place.remove()
      : (place.textContent = errors[place.dataset.errorFor ?? '']?.join(' ') ?? ''),
  );
  const shown = new Set(places.filter(place => place.isConnected).map(place => place.dataset.errorFor));
  for (const field of fields) {
    const name = nameOf(field);
    const messages = Object.hasOwn(errors, name) ? errors[name] : undefined;
    field.ariaInvalid = messages ? 'true' : null;
    if (messages && !shown.has(name)) {
      const place = Object.assign(document.createElement('small'), { textContent: messages.join(' '), role: 'alert' });
      Object.assign(place.dataset, { errorFor: name, added: '' });
      field.after(place);
      shown.add(name);
    }
  }
}
