// The server's validation rules. Each gives a message, or nothing if the value is fine.
import { getIn, same } from '../json';
import type { Json } from '../tandem';

export type Check = (value: Json | undefined, option: Json | undefined, data: Json) => string | false | undefined;

export const isBlank = (value: Json | undefined): boolean =>
  value == null || (typeof value === 'string' && value.trim() === '');

const textOf = (value: Json | undefined): string | undefined =>
  typeof value === 'string' || typeof value === 'number' || typeof value === 'bigint' ? String(value) : undefined;

// Pasted text brings full-width digits, no-break spaces, typographic dashes and invisible direction marks.
const tidy = (value: Json | undefined): string =>
  (textOf(value) ?? '')
    .normalize('NFKC')
    .replace(/\p{Cf}/gu, '')
    .replace(/[\p{Pd}\u2212]/gu, '-')
    .trim();

const numberOf = (value: Json | undefined): number =>
  /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d{1,3})?$/i.test(tidy(value)) ? Number(tidy(value)) : NaN;

const postalCodes: Record<string, RegExp | undefined> = {
  DE: /^(DE?-)?\d{5}$/i,
  US: /^\d{5}(-?\d{4})?$/,
  FR: /^(FR?-)?\d{5}$/i,
  UK: /^(GIR0AA|[A-Z]{1,2}\d[A-Z\d]?\d[A-Z]{2})$/i,
};

function isEmail(text: string): boolean {
  const [local = '', domain = '', ...rest] = text.split('@');
  const labels = domain.split('.');
  return (
    text.length <= 254 &&
    local.length <= 64 &&
    rest.length === 0 &&
    local.split('.').every(part => /^[\p{L}\p{M}\p{N}!#$%&'’*+/=?^_`{|}~-]+$/u.test(part)) &&
    labels.length > 1 &&
    labels.every(label => /^(?!-)[\p{L}\p{M}\p{N}-]{1,63}(?<!-)$/u.test(label)) &&
    !/\.\d+$/.test(domain)
  );
}

function isPhone(text: string): boolean {
  const number =
    text.length <= 50
      ? /^((?:\+ ?|\(\+\d{1,3}\))?(?:[\d ./-]|\([\d ]{1,7}\))*\d)(?: ?(?:x|ext\.?|#) ?\d{1,6})?$/i.exec(text)?.[1]
      : undefined;
  return /^\d{6,15}$/.test(number?.replace('(0)', '').replace(/^0+/, '').replace(/\D/g, '') ?? '');
}

const numeric =
  (isValid: (number: number, limit: number) => boolean, message: (limit: number) => string): Check =>
  (value, option) =>
    isNaN(numberOf(value))
      ? 'Must be a number.'
      : !isValid(numberOf(value), numberOf(option)) && message(numberOf(option));

const length =
  (bound: string, isValid: (length: number, limit: number) => boolean): Check =>
  (value, option) => {
    const [limit, text] = [numberOf(option), textOf(value)];
    const count = Array.isArray(value)
      ? value.length
      : text === undefined
        ? undefined
        : [...new Intl.Segmenter().segment(text)].length;
    return count === undefined
      ? 'Must be text or a list.'
      : !isValid(count, limit) &&
          `Must have at ${bound} ${limit} ${Array.isArray(value) ? 'item' : 'character'}${limit === 1 ? '' : 's'}.`;
  };

/** By name, in lower case. */
export const rules = new Map(
  Object.entries<Check>({
    required: value => (isBlank(value) || (Array.isArray(value) && value.length === 0)) && 'This is required.',
    email: value => !isEmail(tidy(value)) && 'Must be an email address.',
    url: value =>
      !(/^https?:\/\/[^\s\\]+$/i.test(tidy(value)) && URL.canParse(tidy(value))) &&
      'Must be a URL that starts with https:// or http://.',
    phone: value => !isPhone(tidy(value)) && 'Must be a phone number.',
    postalcode: (value, country) =>
      !(country ? [postalCodes[tidy(country).toUpperCase().replace('GB', 'UK')]] : Object.values(postalCodes)).some(
        form => form?.test(tidy(value).replaceAll(' ', '')),
      ) && 'Must be a postal code.',
    number: numeric(
      () => true,
      () => '',
    ),
    integer: numeric(Number.isInteger, () => 'Must be a whole number.'),
    min: numeric(
      (number, limit) => number >= limit,
      limit => `Must be at least ${limit}.`,
    ),
    max: numeric(
      (number, limit) => number <= limit,
      limit => `Must be at most ${limit}.`,
    ),
    minlength: length('least', (count, limit) => count >= limit),
    maxlength: length('most', (count, limit) => count <= limit),
    pattern: (value, pattern) =>
      !(textOf(value) !== undefined && regExpOf(textOf(pattern) ?? '').test(textOf(value) ?? '')) &&
      'Does not have the required format.',
    equals: (value, field, data) =>
      !same(value, getIn(data, textOf(field))) &&
      !(isBlank(value) && isBlank(getIn(data, textOf(field)))) &&
      `Must be the same as '${textOf(field) ?? ''}'.`,
  }),
);

// An input's pattern is written for the flag v. A schema's may be valid only with a laxer one.
function regExpOf(pattern: string, [flags, ...laxer]: string[] = ['v', 'u', '']): RegExp {
  try {
    return new RegExp(pattern, flags);
  } catch (error) {
    if (laxer.length === 0) {
      throw error;
    }

    return regExpOf(pattern, laxer);
  }
}
